//! The types of the parts of a program, and of the parts of a state, as text for the screen.
//! A *site* is the place of a term in the program.

use rustc_hash::FxHashMap;

use super::print::TypePrinter;
use super::store::Type;
use super::{Algorithm, Checker, MOST_NODES};
use crate::scene::{Key, Outline, PartId, PartKind};
use crate::source::Span;
use crate::term::{Atom, Name, NodeId, NodeIds, Prim, Site, Term, deep};

/// A state is typed as a tree of at most this many nodes. What is beyond may have any type.
const MOST_PARTS: usize = 20_000;

/// The types in a program, by where they belong.
#[derive(Default)]
pub struct Sites {
    terms: FxHashMap<Span, String>,
    defined: FxHashMap<Name, Vec<(Span, String)>>,
    bodies: FxHashMap<NodeId, String>,
    binders: FxHashMap<(NodeId, usize), String>,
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

    /// Of the name that the term at `body` is bound to.
    pub fn of_body(&self, body: NodeId) -> Option<&str> {
        self.bodies.get(&body).map(String::as_str)
    }

    /// Of the name at `position` among those that `construct` binds.
    pub fn of_binder(&self, construct: NodeId, position: usize) -> Option<&str> {
        self.binders.get(&(construct, position)).map(String::as_str)
    }
}

impl Checker {
    /// The types in all that has been checked. Within one definition, a variable keeps its name.
    pub fn sites(&self) -> Sites {
        let mut found = Sites::default();
        let ends = self.owners.iter().skip(1).copied().chain([self.counts()]);
        for (&start, end) in self.owners.iter().zip(ends) {
            let [first_site, first_binder, first_defined] = start;
            let [end_site, end_binder, end_defined] = end;
            let terms = &self.sites[first_site..end_site];
            let types: Vec<Type> = terms.iter().filter_map(|&(_, of)| of).collect();
            let mut printer = TypePrinter::new(&self.store, &types);
            for &(site, of) in self.last_round(terms).iter().chain(terms) {
                if let Some(of) = of
                    && !found.terms.contains_key(&site.span)
                {
                    // Writing every type gives the variables letters in the order they are met.
                    let written = printer.short(of);
                    if site.node != NodeId::NONE {
                        found.terms.insert(site.span, written);
                    }
                }
            }
            for &(body, name, of) in &self.defined[first_defined..end_defined] {
                let written = printer.short_qualified(&self.context_of(of), of.of);
                found.bodies.insert(body.node, written.clone());
                found
                    .defined
                    .entry(name)
                    .or_default()
                    .push((body.span, written));
            }
            for &(construct, position, of) in &self.binders[first_binder..end_binder] {
                found.binders.insert(
                    (construct, position),
                    printer.short_qualified(&self.context_of(of), of.of),
                );
            }
        }
        found
    }

    /// Of the rounds of an iteration, the last counts. Each starts at the same site.
    fn last_round<'a>(&self, terms: &'a [(Site, Option<Type>)]) -> &'a [(Site, Option<Type>)] {
        if self.settings.algorithm == Algorithm::Iterative
            && let Some((first, Some(_))) = terms.first()
            && let Some(start) = terms.iter().rposition(|(site, _)| site == first)
        {
            &terms[start..]
        } else {
            terms
        }
    }

    /// The type of each node of a state, or `None` if the state has none.
    pub fn of_state(&mut self, outline: &Outline) -> Option<FxHashMap<Key, String>> {
        let mut unfolding = Unfolding {
            outline,
            nodes: self.program.declarations.nodes.clone(),
            above: Vec::new(),
            keys: FxHashMap::default(),
            count: 0,
        };
        let term = unfolding.term(Outline::ROOT);
        let marks @ [first_site, ..] = self.counts();
        self.store.allow(MOST_NODES / 4);
        self.free = Some(FxHashMap::default());
        self.originals = self.specialised.clone();
        let is_typed = self.expression(&term).is_ok();
        self.originals = None;
        let sites = self.sites.split_off(first_site);
        self.forget_since(marks);
        if !is_typed {
            return None;
        }
        let mut printer = TypePrinter::new(&self.store, &[]);
        let mut types = FxHashMap::default();
        for (site, of) in sites {
            if let (Some(&key), Some(of)) = (unfolding.keys.get(&site.node), of) {
                types.entry(key).or_insert_with(|| printer.short(of));
            }
        }
        Some(types)
    }
}

/// Turns the parts of a state into a term with its sharing undone.
struct Unfolding<'a> {
    outline: &'a Outline,
    nodes: NodeIds,
    /// The parts around the current one.
    above: Vec<PartId>,
    keys: FxHashMap<NodeId, Key>,
    count: usize,
}

impl Unfolding<'_> {
    fn term(&mut self, id: PartId) -> Term {
        let outline = self.outline;
        let id = outline.direct(id);
        let site = self.nodes.site(Span::NONE);
        let closes_cycle = || outline[id].tag.is_some() && self.above.contains(&id);
        let is_known = self.count < MOST_PARTS && !closes_cycle();
        self.count += 1;
        let is_leaf = outline.children(id).is_empty();
        if is_known
            && (!is_leaf || matches!(outline[id].kind, PartKind::Var { .. } | PartKind::Atom(_)))
        {
            self.keys.insert(site.node, outline[id].key);
        }
        let mut children = Vec::new();
        if is_known {
            self.above.push(id);
            for &child in outline.children(id) {
                children.push(deep(|| self.term(child)));
            }
            self.above.pop();
        }
        match &outline[id].kind {
            PartKind::Var { name, .. } => Term::var(*name, site),
            PartKind::Atom(atom) => Term::atom(atom.clone(), site),
            PartKind::App if is_known => {
                let function = children.remove(0);
                let argument = children.remove(0);
                Term::app(function, argument, site)
            }
            PartKind::Lam(parameter) if is_known => Term::lam(*parameter, children.remove(0), site),
            PartKind::Form(shape) if is_known => Term::form(shape.clone(), children, site),
            // `ERROR` has any type.
            _ => Term::atom(Atom::Prim(Prim::Error), site),
        }
    }
}
