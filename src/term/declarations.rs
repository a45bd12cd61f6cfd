//! What a program says about types, as it was written.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Family, Name, Origin, deep};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct WrittenType {
    pub former: Former,
    pub arguments: Rc<[WrittenType]>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Former {
    /// A type, a synonym, a class or a variable.
    Named(Name),
    Arrow,
    /// `context => type`
    Context,
    List,
    Tuple,
}

impl WrittenType {
    pub fn new(former: Former, arguments: impl Into<Rc<[WrittenType]>>, span: Span) -> WrittenType {
        WrittenType {
            former,
            arguments: arguments.into(),
            span,
        }
    }
}

impl Drop for WrittenType {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        deep(move || drop(arguments));
    }
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub meaning: Meaning,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    /// The fields of each constructor.
    Data(Family, Vec<Vec<WrittenType>>),
    Synonym(WrittenType),
}

/// A name with the term that it is bound to. The name may since have gained primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binding(&'static str, Span);

impl Binding {
    pub fn of(name: Name, body: &super::Term) -> Binding {
        Binding(
            name.stem().split('↓').next().unwrap_or_default(),
            body.span(),
        )
    }
}

/// Terms have no place for types, so these tables find a term by its span.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub types: Vec<TypeDeclaration>,
    pub signatures: FxHashMap<Binding, WrittenType>,
    /// `e :: T`
    pub annotations: FxHashMap<Span, WrittenType>,
    /// Those of L's `let`.
    pub monomorphic: FxHashSet<Binding>,
    /// Where the patterns of each clause are.
    pub patterns: FxHashMap<Span, Vec<Span>>,
}

/// A place in [`super::Style::moulds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MouldId(pub u32);

/// What a type says about writing out a value that the value itself cannot: that an empty list is a
/// string, or that `λf x. x` is a number.
#[derive(Clone, Debug)]
pub struct Mould {
    /// The type, as a type application: `@[Char]`.
    pub name: Name,
    pub sort: Sort,
    /// For each constructor, the mould of each field that has one.
    pub fields: Vec<Vec<Option<MouldId>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Truth,
    Text,
    Data,
}
