//! Passing on what the types of a program say about printing its values.
//!
//! An empty string and an empty list are the same value, and only a type tells how to print it. To
//! *reify* a type is to make a [`TypeRep`] of it, which is still there when the program runs.

use rustc_hash::FxHashMap;

use super::Checker;
use super::print::TypePrinter;
use super::store::{Level, Type, TypeConstructor};
use crate::source::Span;
use crate::term::{DataDeclaration, Name, Sort, TypeRep, TypeRepId, deep};

/// A nested data type has endlessly many instances, so only this many get a type representation.
const MOST_TYPE_REPS: usize = 500;
/// Nor does a type get one if its text is longer than this.
const LONGEST_TYPE: usize = 2000;

#[derive(Default)]
pub struct Reifier {
    pub type_reps: Vec<TypeRep>,
    /// By the type's text.
    known: FxHashMap<String, TypeRepId>,
}

impl Reifier {
    pub fn type_rep(&mut self, checker: &mut Checker, of: Type) -> Option<TypeRepId> {
        let store = &checker.store;
        let head = store.head(of)?;
        let written = TypePrinter::new(store, &[]).whole(of, LONGEST_TYPE).ok()?;
        if self.known.contains_key(&written) || self.type_reps.len() == MOST_TYPE_REPS {
            return self.known.get(&written).copied();
        }
        let (sort, constructors) = structure(checker, of, head)?;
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
                .map(|&field| deep(|| self.type_rep(checker, field)))
                .collect();
            self.type_reps[id.0 as usize].fields.push(fields);
        }
        Some(id)
    }

    /// The same, if the type is a string or has one somewhere inside.
    pub fn type_rep_with_text(&mut self, checker: &mut Checker, of: Type) -> Option<TypeRepId> {
        let whole = self.type_rep(checker, of)?;
        let mut reached = vec![whole];
        let mut next = 0;
        while let Some(type_rep) = reached.get(next).map(|id| &self.type_reps[id.0 as usize]) {
            if type_rep.sort == Sort::Text {
                return Some(whole);
            }
            next += 1;
            for field in type_rep.fields.iter().flatten().flatten() {
                if !reached.contains(field) {
                    reached.push(*field);
                }
            }
        }
        None
    }
}

/// What sort of value has the type `of`, and the types of the fields of each constructor.
fn structure(
    checker: &mut Checker,
    of: Type,
    head: TypeConstructor,
) -> Option<(Sort, Vec<Vec<Type>>)> {
    let store = &mut checker.store;
    let arguments = store.arguments(store.resolve(of));
    Some(match head {
        TypeConstructor::Arrow
        | TypeConstructor::Apply
        | TypeConstructor::Char
        | TypeConstructor::Double
        | TypeConstructor::Float => return None,
        TypeConstructor::Int | TypeConstructor::Integer => (Sort::Number, Vec::new()),
        TypeConstructor::Data(DataDeclaration::Bool) => (Sort::Truth, Vec::new()),
        TypeConstructor::Data(DataDeclaration::List) => {
            let element = *arguments.first()?;
            if store.head(element) == Some(TypeConstructor::Char) {
                (Sort::Text, Vec::new())
            } else {
                (Sort::Data, vec![Vec::new(), vec![element, of]])
            }
        }
        TypeConstructor::Data(DataDeclaration::Tuple(_)) => (Sort::Data, vec![arguments.to_vec()]),
        TypeConstructor::Data(declaration) => {
            let mut data = checker.data_types.get(&declaration)?.clone();
            let parameters = store.arguments(data.whole);
            let mut given = parameters.into_iter().zip(arguments).collect();
            for field in data.fields.iter_mut().flatten() {
                *field = store.copy(*field, Level::TOP, &mut given);
            }
            (Sort::Data, data.fields)
        }
    })
}

fn type_rep_name(written: &str) -> Name {
    let is_one_word = !written.contains(' ') || written.starts_with(['(', '[']);
    if is_one_word {
        Name::new(&format!("@{written}"))
    } else {
        Name::new(&format!("@({written})"))
    }
}

impl Checker {
    pub fn list_of(&mut self, element: Type) -> Type {
        self.store
            .built(TypeConstructor::LIST, &[element], Span::NONE)
    }
}
