//! Passing on what the types of a program say about printing its values.
//!
//! An empty string and an empty list are the same value, and only a type tells how to print it. To
//! *reify* a type is to make a [`TypeRep`] of it, which is still there when the program runs.

use std::mem;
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
/// Nor does a type get one if its text is longer than this.
const LONGEST_TYPE: usize = 2000;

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
        let store = &self.checker.store;
        let head = store.head(of)?;
        let written = TypePrinter::new(store, &[]).whole(of, LONGEST_TYPE).ok()?;
        if self.known.contains_key(&written) || self.type_reps.len() == MOST_TYPE_REPS {
            return self.known.get(&written).copied();
        }
        let (sort, constructors) = self.structure(of, head)?;
        // It is known before its fields are reified, since they may lead back to it.
        let id = TypeRepId(self.type_reps.len() as u32);
        self.type_reps.push(TypeRep {
            name: type_rep_name(&written),
            sort,
            fields: Vec::new(),
        });
        self.known.insert(written, id);
        for fields in constructors {
            let fields = fields
                .iter()
                .map(|&field| deep(|| self.type_rep(field)))
                .collect();
            self.type_reps[id.0 as usize].fields.push(fields);
        }
        Some(id)
    }

    /// What sort of value has the type `of`, and the types of the fields of each constructor.
    fn structure(&mut self, of: Type, head: TypeConstructor) -> Option<(Sort, Vec<Vec<Type>>)> {
        let store = &mut self.checker.store;
        let arguments = store.arguments(store.resolve(of));
        Some(match head {
            TypeConstructor::Arrow | TypeConstructor::Char => return None,
            TypeConstructor::Int => (Sort::Number, Vec::new()),
            TypeConstructor::Data(DataDeclaration::Bool) => (Sort::Truth, Vec::new()),
            TypeConstructor::Data(DataDeclaration::List) => {
                let element = arguments[0];
                if store.head(element) == Some(TypeConstructor::Char) {
                    (Sort::Text, Vec::new())
                } else {
                    (Sort::Data, vec![Vec::new(), vec![element, of]])
                }
            }
            TypeConstructor::Data(DataDeclaration::Tuple(_)) => {
                (Sort::Data, vec![arguments.to_vec()])
            }
            TypeConstructor::Data(declaration) => {
                let mut data = self.checker.data_types.get(&declaration)?.clone();
                let parameters = store.arguments(data.whole);
                let mut given = parameters.into_iter().zip(arguments).collect();
                for field in data.fields.iter_mut().flatten() {
                    *field = store.copy(*field, Level::TOP, &mut given);
                }
                (Sort::Data, data.fields)
            }
        })
    }

    /// The uses of `show` and `print` whose argument can hold a string.
    fn showings(&mut self) -> FxHashMap<NodeId, TypeRepId> {
        let mut found = FxHashMap::default();
        for (node, function) in mem::take(&mut self.checker.showings) {
            let shown = self.checker.store.parameter_of(function);
            if let Some(type_rep) = self.type_rep(shown) {
                found.insert(node, type_rep);
            }
        }
        let has_text = can_hold_text(&self.type_reps);
        found.retain(|_, type_rep| has_text[type_rep.0 as usize]);
        found
    }
}

fn type_rep_name(written: &str) -> Name {
    let is_one_word = !written.contains(' ') || written.starts_with(['(', '[']);
    if is_one_word {
        Name::new(&format!("@{written}"))
    } else {
        Name::new(&format!("@({written})"))
    }
}

/// For each type, whether it is a string or has one somewhere inside.
fn can_hold_text(type_reps: &[TypeRep]) -> Vec<bool> {
    let mut has_text: Vec<bool> = type_reps
        .iter()
        .map(|type_rep| type_rep.sort == Sort::Text)
        .collect();
    loop {
        let has_text_field = |id: usize| {
            let mut fields = type_reps[id].fields.iter().flatten().flatten();
            fields.any(|field| has_text[field.0 as usize])
        };
        match (0..type_reps.len()).find(|&id| !has_text[id] && has_text_field(id)) {
            Some(id) => has_text[id] = true,
            None => return has_text,
        }
    }
}

/// Gives each use of `show` and `print` among `showings` its type.
fn pass_types(program: &mut Program, showings: &FxHashMap<NodeId, TypeRepId>) {
    if showings.is_empty() {
        return;
    }
    let style: Rc<Style> = program.style.clone();
    let pass = |term: Term| {
        let Some(&type_rep) = showings.get(&term.site().node) else {
            return term;
        };
        let span = term.span();
        match term.node() {
            Node::Atom(Atom::Prim(Prim::Show)) => {
                let show_as = Term::atom(Prim::ShowAs, span);
                let argument = Term::atom(Constructor::of_type_rep(type_rep, &style), span);
                Term::app(show_as, argument, span)
            }
            Node::Atom(Atom::Con(print)) if print.data_type == DataDeclaration::Action => {
                let typed_print = Constructor {
                    type_rep: Some(type_rep),
                    ..(**print).clone()
                };
                Term::atom(Arc::new(typed_print), span)
            }
            _ => term,
        }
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
    for entry in &mut program.entries {
        entry.term = entry.term.bottom_up(&pass);
    }
}
