//! What a program says about types, with every name in it resolved.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cause, DataDeclaration, Name, NodeId, NodeIds, deep};
use crate::source::{Diagnostic, Span};

/// A place in [`Declarations::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub u32);

/// A type constructor or a type variable, applied to arguments.
#[derive(Clone, Debug)]
pub struct WrittenType {
    pub head: TypeHead,
    pub arguments: Rc<[WrittenType]>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeHead {
    Variable(Name),
    Declared(TypeId),
    BuiltIn(BuiltInType),
    Arrow,
    List,
    Tuple(usize),
    /// A name that means nothing. That is an error only if types are checked.
    Unknown(Rc<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltInType {
    Int,
    Char,
    Bool,
    String,
    Io,
    Ordering,
}

impl BuiltInType {
    pub fn name(self) -> &'static str {
        match self {
            BuiltInType::Int => "Int",
            BuiltInType::Char => "Char",
            BuiltInType::Bool => "Bool",
            BuiltInType::String => "String",
            BuiltInType::Io => "IO",
            BuiltInType::Ordering => "Ordering",
        }
    }
}

impl Drop for WrittenType {
    fn drop(&mut self) {
        let arguments = std::mem::take(&mut self.arguments);
        deep(move || drop(arguments));
    }
}

/// The classes of the Prelude, by what stands in for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// These four work on any data, by its structure.
    Eq,
    Ord,
    Show,
    Enum,
    /// `Num`, `Real` and `Integral` mean `Int`.
    Num,
    /// `Foldable`, `Functor` and `Traversable` mean lists.
    Container,
    /// `Applicative` and `Monad` mean `IO`.
    Monad,
    /// `read` gives an `Int`.
    Read,
    /// None of its methods is in the library.
    Other,
}

impl Class {
    /// Whether its built-ins would silently give another value than an instance of the user's.
    pub fn is_structural(self) -> bool {
        matches!(self, Class::Eq | Class::Ord | Class::Show | Class::Enum)
    }
}

/// `forall a. C a => type`
#[derive(Clone, Debug)]
pub struct Signature {
    /// The variables after `forall`, which the signatures inside the definition may use.
    pub scoped: Vec<Name>,
    pub context: Vec<Constraint>,
    pub body: WrittenType,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub class: Class,
    pub variable: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    /// The same, but qualified if the plain name means another type in the user's file.
    pub spelling: Name,
    pub parameters: Vec<Name>,
    pub definition: TypeDefinition,
}

#[derive(Clone, Debug)]
pub enum TypeDefinition {
    /// The fields of each constructor.
    Data(DataDeclaration, Vec<Vec<WrittenType>>),
    Synonym(WrittenType),
    /// Nothing that is lowered mentions it.
    SetAside,
}

/// An instance of a class of the Prelude. All are set aside, and so is whatever would use one.
#[derive(Clone, Debug)]
pub struct Instance {
    pub class: Class,
    pub head: TypeHead,
    pub cause: Cause,
}

/// The patterns of one clause.
#[derive(Clone, Debug, Default)]
pub struct WrittenPatterns {
    pub spans: Vec<Span>,
    /// `(p :: T)`, by how many patterns [`super::Pattern::walk`] meets in the clause before `p`.
    pub signatures: Vec<(usize, WrittenType)>,
}

/// Terms have no place for types, so these tables find a term by its node.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// Gives ids that no term of the program has.
    pub nodes: NodeIds,
    pub types: Vec<TypeDeclaration>,
    pub instances: Vec<Instance>,
    /// By the term that the name is bound to.
    pub signatures: FxHashMap<NodeId, Signature>,
    /// `e :: T`, innermost first.
    pub annotations: FxHashMap<NodeId, Vec<Signature>>,
    /// The terms that L's `let` binds.
    pub monomorphic: FxHashSet<NodeId>,
    pub patterns: FxHashMap<NodeId, WrittenPatterns>,
    /// The uses of library functions that GHC gives a more general type, by a class.
    pub overloaded: FxHashMap<NodeId, Class>,
}

/// A place in [`super::Style::type_reps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeRepId(pub u32);

/// What a type says about writing out a value that the value itself cannot: that an empty list is a
/// string, or that `λf x. x` is a number.
#[derive(Clone, Debug)]
pub struct TypeRep {
    /// The type, as a type application: `@[Char]`.
    pub name: Name,
    pub sort: Sort,
    /// For each constructor, the type representation of each field that has one.
    pub fields: Vec<Vec<Option<TypeRepId>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Truth,
    Text,
    Data,
}
