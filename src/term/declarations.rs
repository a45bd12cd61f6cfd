//! What a program says about types, with every name in it resolved.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Cause, ClassDeclaration, Constraint, Constructor, DataDeclaration, DefinitionId,
    InstanceDeclaration, Membership, Name, NodeId, NodeIds, Origin, deep,
};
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
    Integer,
    Double,
    Float,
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
            BuiltInType::Integer => "Integer",
            BuiltInType::Double => "Double",
            BuiltInType::Float => "Float",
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

/// `forall a. C a => type`
#[derive(Clone, Debug)]
pub struct Signature {
    /// The variables after `forall`, which the signatures inside the definition may use.
    pub scoped: Vec<Name>,
    pub context: Vec<Constraint>,
    pub body: WrittenType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    /// The same, but qualified if the plain name means another type in the user's file.
    pub spelling: Name,
    pub parameters: Vec<Name>,
    pub definition: TypeDefinition,
    pub constructors: Vec<Arc<Constructor>>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum TypeDefinition {
    /// The fields of each constructor.
    Data(DataDeclaration, Vec<Vec<WrittenType>>),
    Synonym(WrittenType),
    /// Nothing that is lowered mentions it.
    SetAside,
}

/// Which types a program is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Discipline {
    /// Those of Sabel 5: a literal is an `Int`, which has no bounds, and `==` takes anything.
    #[default]
    Plain,
    /// Those of Haskell.
    Classes,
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
    pub classes: Vec<ClassDeclaration>,
    pub instances: Vec<InstanceDeclaration>,
    pub members: FxHashMap<DefinitionId, Membership>,
    /// The definitions of the Prelude's own modules, by name. The latest of a name counts.
    pub library: FxHashMap<Name, DefinitionId>,
    pub discipline: Discipline,
    pub file: FileSettings,
    /// By the term that the name is bound to.
    pub signatures: FxHashMap<NodeId, Signature>,
    /// `e :: T`, innermost first.
    pub annotations: FxHashMap<NodeId, Vec<Signature>>,
    /// The terms that L's `let` binds.
    pub monomorphic: FxHashSet<NodeId>,
    pub patterns: FxHashMap<NodeId, WrittenPatterns>,
    /// The string literals that `OverloadedStrings` applies to.
    pub overloaded_strings: FxHashSet<NodeId>,
}

/// What the user's file says about how it is typed.
#[derive(Clone, Debug, Default)]
pub struct FileSettings {
    /// `default (Int, Float)`
    pub defaults: Option<Vec<WrittenType>>,
    pub has_extended_defaults: bool,
    pub lifts_monomorphism_restriction: bool,
    /// Why an instance may exist that is not known: its head could not be read.
    pub unread_instance: Option<Cause>,
    /// Why a use that would decide a type may be missing: something is set aside.
    pub set_aside: Option<Cause>,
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
