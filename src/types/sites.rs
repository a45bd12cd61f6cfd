//! The types of the parts of a program, and of the parts of a state.

use rustc_hash::FxHashMap;

use super::print::Printer;
use super::{Checker, MOST_NODES};
use crate::scene::{Key, Outline, PartId, PartKind};
use crate::source::Span;
use crate::term::{Atom, Name, Prim, Term, deep};

/// A state is typed as a tree of at most this many nodes. What is beyond may have any type.
const MOST_PARTS: usize = 20_000;
/// The spans of that tree count its nodes from here, which is past every file.
const FIRST_PART: u32 = 1 << 31;

#[derive(Default)]
pub struct Sites {
    terms: FxHashMap<Span, String>,
    defined: FxHashMap<Name, Vec<(Span, String)>>,
    binders: FxHashMap<(Span, Name), String>,
}

impl Sites {
    pub fn of_term(&self, span: Span) -> Option<&str> {
        self.terms.get(&span).map(String::as_str)
    }

    /// Of the definition of `name` that `span` has a part in.
    pub fn of_definition(&self, name: Name, span: Span) -> Option<&str> {
        let touching = self
            .defined
            .get(&name)?
            .iter()
            .rev()
            .find(|(body, _)| span.contains(*body) || body.contains(span));
        touching.map(|(_, written)| written.as_str())
    }

    pub fn of_binder(&self, construct: Span, name: Name) -> Option<&str> {
        self.binders.get(&(construct, name)).map(String::as_str)
    }
}

impl Checker {
    /// The types in all that has been checked. Within one definition, a variable keeps its name.
    pub fn sites(&self) -> Sites {
        let mut found = Sites::default();
        let ends = self.owners.iter().skip(1).copied().chain([self.counts()]);
        for (start, end) in self.owners.iter().zip(ends) {
            let (terms, binders) = (
                &self.sites[start[0]..end[0]],
                &self.binders[start[1]..end[1]],
            );
            let mut printer = Printer::new(
                &self.store,
                &terms.iter().filter_map(|&(_, of)| of).collect::<Vec<_>>(),
            );
            // Of the rounds of an iteration, the last counts. Of terms with one span, the outermost does.
            let last_round = terms
                .iter()
                .rposition(|(span, _)| *span == terms[0].0 && terms[0].1.is_some())
                .filter(|_| self.settings.algorithm == super::Algorithm::Iterative);
            for &(span, of) in terms[last_round.unwrap_or(0)..].iter().chain(terms) {
                if let Some(of) = of.filter(|_| !found.terms.contains_key(&span)) {
                    found.terms.insert(span, printer.short(of));
                }
            }
            for &(span, name, of) in &self.defined[start[2]..end[2]] {
                found
                    .defined
                    .entry(name)
                    .or_default()
                    .push((span, printer.short(of)));
            }
            found.binders.extend(
                binders
                    .iter()
                    .map(|&(span, name, of)| ((span, name), printer.short(of))),
            );
        }
        found
    }

    /// The type of each node of a state, or `None` if the state has none.
    pub fn of_state(&mut self, outline: &Outline) -> Option<FxHashMap<Key, String>> {
        let mut keys = Vec::new();
        let term = unfolded(outline, Outline::ROOT, &mut Vec::new(), &mut keys);
        let marks = self.counts();
        self.store.allow(MOST_NODES / 4);
        self.free = Some(FxHashMap::default());
        let is_typed = self.expression(&term).is_ok();
        let sites = self.sites.split_off(marks[0]);
        self.binders.truncate(marks[1]);
        self.defined.truncate(marks[2]);
        self.owners.pop();
        let mut printer = Printer::new(&self.store, &[]);
        let mut types = FxHashMap::default();
        for (span, of) in sites.into_iter().filter(|_| is_typed) {
            if let Some((Some(key), of)) = span
                .start
                .checked_sub(FIRST_PART)
                .and_then(|part| keys.get(part as usize))
                .zip(of)
            {
                types.entry(*key).or_insert_with(|| printer.short(of));
            }
        }
        is_typed.then_some(types)
    }
}

/// The part as a term with its sharing undone. `above` are the parts around it.
fn unfolded(
    outline: &Outline,
    id: PartId,
    above: &mut Vec<PartId>,
    keys: &mut Vec<Option<Key>>,
) -> Term {
    let (id, start) = (outline.direct(id), FIRST_PART + keys.len() as u32);
    let span = Span { start, end: start };
    let is_known = keys.len() < MOST_PARTS && !(outline[id].tag.is_some() && above.contains(&id));
    let is_leaf = outline.children(id).is_empty();
    keys.push(Some(outline[id].key).filter(|_| {
        is_known
            && (!is_leaf || matches!(outline[id].kind, PartKind::Var { .. } | PartKind::Atom(_)))
    }));
    above.push(id);
    let mut children: Vec<Term> = outline
        .children(id)
        .iter()
        .filter(|_| is_known)
        .map(|&child| deep(|| unfolded(outline, child, above, keys)))
        .collect();
    above.pop();
    match &outline[id].kind {
        PartKind::Var { name, .. } => Term::var(*name, span),
        PartKind::Atom(atom) => Term::atom(atom.clone(), span),
        PartKind::App if is_known => Term::app(children.remove(0), children.remove(0), span),
        PartKind::Lam(parameter) if is_known => Term::lam(*parameter, children.remove(0), span),
        PartKind::Form(shape) if is_known => Term::form(shape.clone(), children, span),
        _ => Term::atom(Atom::Prim(Prim::Error), span),
    }
}
