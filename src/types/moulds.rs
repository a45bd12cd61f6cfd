//! Passing on what the types of a program say about printing its values.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::print::Printer;
use super::store::{Head, Level, Type};
use super::terms::Typed;
use crate::term::{
    Atom, Constructor, DefinitionId, Family, Mould, MouldId, Name, Node, NodeId, Origin, Prim,
    Program, Sort, Style, Term, deep,
};

/// A nested data type has endlessly many instances, so only this many get a mould.
const MOST_MOULDS: usize = 500;

/// Gives each entry of `program` what is known of its type, which is among `types`. If the program
/// `is_the_checked_one`, and no encoding of it, each `show` and `print` gets the same.
pub fn reify(
    checker: &mut Checker,
    types: Vec<Typed>,
    program: &mut Program,
    is_the_checked_one: bool,
) {
    let mut caster = Caster {
        checker,
        moulds: Vec::new(),
        known: FxHashMap::default(),
    };
    for (entry, of) in program.entries.iter_mut().zip(types) {
        entry.output.mould = of.ok().and_then(|of| caster.mould(of));
    }
    let showings = if is_the_checked_one {
        caster.showings()
    } else {
        FxHashMap::default()
    };
    Rc::make_mut(&mut program.style).moulds = caster.moulds;
    pass_types(program, &showings);
}

struct Caster<'a> {
    checker: &'a mut Checker,
    moulds: Vec<Mould>,
    /// By the type's text.
    known: FxHashMap<String, MouldId>,
}

impl Caster<'_> {
    fn mould(&mut self, of: Type) -> Option<MouldId> {
        let store = &mut self.checker.store;
        let (head, arguments) = (store.head(of)?, store.arguments(store.resolve(of)));
        let written = Printer::new(store, &[]).whole(of, 2000).ok()?;
        if self.known.contains_key(&written) || self.moulds.len() == MOST_MOULDS {
            return self.known.get(&written).copied();
        }
        let (sort, fields) = match head {
            Head::Arrow | Head::Char => return None,
            Head::Int => (Sort::Number, Vec::new()),
            Head::Data(Family::Bool) => (Sort::Truth, Vec::new()),
            Head::Data(Family::List) if store.head(arguments[0]) == Some(Head::Char) => {
                (Sort::Text, Vec::new())
            }
            Head::Data(Family::List) => (Sort::Data, vec![Vec::new(), vec![arguments[0], of]]),
            Head::Data(Family::Tuple(_)) => (Sort::Data, vec![arguments.to_vec()]),
            Head::Data(family) => {
                let mut data = self.checker.data_types.get(&family)?.clone();
                let mut given = store
                    .arguments(data.whole)
                    .into_iter()
                    .zip(arguments)
                    .collect();
                data.fields
                    .iter_mut()
                    .flatten()
                    .for_each(|field| *field = store.copy(*field, Level::TOP, &mut given));
                (Sort::Data, data.fields)
            }
        };
        let is_one_word = !written.contains(' ') || written.starts_with(['(', '[']);
        let name = Name::new(&if is_one_word {
            format!("@{written}")
        } else {
            format!("@({written})")
        });
        let id = MouldId(self.moulds.len() as u32);
        self.moulds.push(Mould {
            name,
            sort,
            fields: Vec::new(),
        });
        self.known.insert(written, id);
        self.moulds[id.0 as usize].fields = fields
            .iter()
            .map(|fields| {
                fields
                    .iter()
                    .map(|&field| deep(|| self.mould(field)))
                    .collect()
            })
            .collect();
        Some(id)
    }

    /// The uses of `show` and `print` whose argument can hold a string.
    fn showings(&mut self) -> FxHashMap<NodeId, MouldId> {
        let sites = std::mem::take(&mut self.checker.showings);
        let mut found: FxHashMap<NodeId, MouldId> = sites
            .into_iter()
            .filter_map(|(node, function)| {
                Some((node, self.mould(self.checker.store.arguments(function)[0])?))
            })
            .collect();
        let mut has_text: Vec<bool> = self
            .moulds
            .iter()
            .map(|mould| mould.sort == Sort::Text)
            .collect();
        while let Some(next) = (0..self.moulds.len()).find(|&id| {
            !has_text[id]
                && self.moulds[id]
                    .fields
                    .iter()
                    .flatten()
                    .flatten()
                    .any(|field| has_text[field.0 as usize])
        }) {
            has_text[next] = true;
        }
        found.retain(|_, mould| has_text[mould.0 as usize]);
        found
    }
}

/// Gives each of those uses its type.
fn pass_types(program: &mut Program, showings: &FxHashMap<NodeId, MouldId>) {
    if showings.is_empty() {
        return;
    }
    let style: Rc<Style> = program.style.clone();
    let pass = |term: Term| match (term.node(), showings.get(&term.site().node), term.span()) {
        (Node::Atom(Atom::Prim(Prim::Show)), Some(&mould), span) => Term::app(
            Term::atom(Prim::ShowAs, span),
            Term::atom(Constructor::of_mould(mould, &style), span),
            span,
        ),
        (Node::Atom(Atom::Con(print)), Some(&mould), span) if print.family == Family::Action => {
            Term::atom(
                Arc::new(Constructor {
                    mould: Some(mould),
                    ..(**print).clone()
                }),
                span,
            )
        }
        _ => term,
    };
    for position in 0..program.definitions().len() {
        let definition = &program.definitions()[position];
        if definition.origin != Origin::Library {
            program.replace_body(
                DefinitionId(position as u32),
                definition.body.bottom_up(&pass),
            );
        }
    }
    program
        .entries
        .iter_mut()
        .for_each(|entry| entry.term = entry.term.bottom_up(&pass));
}
