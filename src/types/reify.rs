//! Passing on what the types of a program say about printing its values.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::print::TypePrinter;
use super::store::{Level, Type, TypeConstructor};
use super::terms::TypedTerm;
use crate::term::{
    Atom, Constructor, DataDeclaration, DefinitionId, Name, Node, NodeId, Origin, Prim, Program,
    Sort, Style, Term, TypeRep, TypeRepId, deep,
};

/// A nested data type has endlessly many instances, so only this many get a type representation.
const MOST_TYPE_REPS: usize = 500;

/// Gives each entry of `program` what is known of its type, which is among `types`. If the program
/// `is_the_checked_one`, and no encoding of it, each `show` and `print` gets the same.
pub fn reify(
    checker: &mut Checker,
    types: Vec<TypedTerm>,
    program: &mut Program,
    is_the_checked_one: bool,
) {
    let mut reifier = Reifier {
        checker,
        type_reps: Vec::new(),
        known: FxHashMap::default(),
    };
    for (entry, of) in program.entries.iter_mut().zip(types) {
        entry.output.type_rep = of.ok().and_then(|of| reifier.type_rep(of));
    }
    let showings = if is_the_checked_one {
        reifier.showings()
    } else {
        FxHashMap::default()
    };
    Rc::make_mut(&mut program.style).type_reps = reifier.type_reps;
    pass_types(program, &showings);
}

struct Reifier<'a> {
    checker: &'a mut Checker,
    type_reps: Vec<TypeRep>,
    /// By the type's text.
    known: FxHashMap<String, TypeRepId>,
}

impl Reifier<'_> {
    fn type_rep(&mut self, of: Type) -> Option<TypeRepId> {
        let store = &mut self.checker.store;
        let (head, arguments) = (store.head(of)?, store.arguments(store.resolve(of)));
        let written = TypePrinter::new(store, &[]).whole(of, 2000).ok()?;
        if self.known.contains_key(&written) || self.type_reps.len() == MOST_TYPE_REPS {
            return self.known.get(&written).copied();
        }
        let (sort, fields) = match head {
            TypeConstructor::Arrow | TypeConstructor::Char => return None,
            TypeConstructor::Int => (Sort::Number, Vec::new()),
            TypeConstructor::Data(DataDeclaration::Bool) => (Sort::Truth, Vec::new()),
            TypeConstructor::Data(DataDeclaration::List)
                if store.head(arguments[0]) == Some(TypeConstructor::Char) =>
            {
                (Sort::Text, Vec::new())
            }
            TypeConstructor::Data(DataDeclaration::List) => {
                (Sort::Data, vec![Vec::new(), vec![arguments[0], of]])
            }
            TypeConstructor::Data(DataDeclaration::Tuple(_)) => {
                (Sort::Data, vec![arguments.to_vec()])
            }
            TypeConstructor::Data(family) => {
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
        let id = TypeRepId(self.type_reps.len() as u32);
        self.type_reps.push(TypeRep {
            name,
            sort,
            fields: Vec::new(),
        });
        self.known.insert(written, id);
        self.type_reps[id.0 as usize].fields = fields
            .iter()
            .map(|fields| {
                fields
                    .iter()
                    .map(|&field| deep(|| self.type_rep(field)))
                    .collect()
            })
            .collect();
        Some(id)
    }

    /// The uses of `show` and `print` whose argument can hold a string.
    fn showings(&mut self) -> FxHashMap<NodeId, TypeRepId> {
        let sites = std::mem::take(&mut self.checker.showings);
        let mut found: FxHashMap<NodeId, TypeRepId> = sites
            .into_iter()
            .filter_map(|(node, function)| {
                Some((
                    node,
                    self.type_rep(self.checker.store.arguments(function)[0])?,
                ))
            })
            .collect();
        let mut has_text: Vec<bool> = self
            .type_reps
            .iter()
            .map(|type_rep| type_rep.sort == Sort::Text)
            .collect();
        while let Some(next) = (0..self.type_reps.len()).find(|&id| {
            !has_text[id]
                && self.type_reps[id]
                    .fields
                    .iter()
                    .flatten()
                    .flatten()
                    .any(|field| has_text[field.0 as usize])
        }) {
            has_text[next] = true;
        }
        found.retain(|_, type_rep| has_text[type_rep.0 as usize]);
        found
    }
}

/// Gives each of those uses its type.
fn pass_types(program: &mut Program, showings: &FxHashMap<NodeId, TypeRepId>) {
    if showings.is_empty() {
        return;
    }
    let style: Rc<Style> = program.style.clone();
    let pass = |term: Term| match (term.node(), showings.get(&term.site().node), term.span()) {
        (Node::Atom(Atom::Prim(Prim::Show)), Some(&type_rep), span) => Term::app(
            Term::atom(Prim::ShowAs, span),
            Term::atom(Constructor::of_type_rep(type_rep, &style), span),
            span,
        ),
        (Node::Atom(Atom::Con(print)), Some(&type_rep), span)
            if print.family == DataDeclaration::Action =>
        {
            Term::atom(
                Arc::new(Constructor {
                    type_rep: Some(type_rep),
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
