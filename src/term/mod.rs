//! The core term that every functional notation is lowered to.
//!
//! A [`Node`] is one level of a term, whatever its children are: the tree machine fills it with
//! [`Term`]s and the graph machine with addresses. A `Term` is immutable and reference counted, so
//! a substitution shares every subterm it does not touch.
//!
//! The language is close to the enriched lambda calculus (Leombruni 3.3.7). Start with `node.rs`
//! for what a term can be, then `form.rs` for `let` and patterns, and `substitute.rs` for what a
//! β-reduction does to a tree.

pub mod allocation_count;
mod atom;
pub mod budget;
mod build;
pub mod child;
mod church;
mod classes;
mod data;
mod declarations;
mod escape;
mod facts;
mod form;
mod free;
mod groups;
mod integer;
pub mod journal;
mod name;
mod node;
mod notation;
mod prim;
mod program;
mod real;
mod set_aside;
mod site;
mod stack;
mod stored;
mod strictness;
mod substitute;
mod sugar;
mod walk;

pub use atom::Atom;
pub use church::{MAX_NUMERAL, numeral_too_large};
pub use classes::{
    ClassDeclaration, ClassId, Constraint, Dependency, InstanceDeclaration, InstanceId,
    InstanceMethods, Membership, Method, MethodId, StandardClass,
};
pub use data::{Constructor, ConstructorDeclaration, DataDeclaration, IoAction};
pub use declarations::{
    BuiltInType, Declarations, Discipline, FileSettings, Signature, Sort, TypeDeclaration,
    TypeDefinition, TypeHead, TypeId, TypeRep, TypeRepId, WrittenPatterns, WrittenType,
};
pub use escape::{ESCAPES, escaped, quoted};
pub use facts::Facts;
pub use form::{Clause, Form, Match, MatchStyle, Pattern, Shape, ShapeKind};
pub use groups::{binding_groups, dependency_groups};
pub use integer::{Integer, TooLarge};
pub use name::Name;
pub use node::{Lambda, Node};
pub use notation::{Associativity, Fixity, Notation, Paradigm, Style};
pub use prim::Prim;
pub use program::{Definition, DefinitionId, Entry, Manner, Origin, Output, Overloaded, Program};
pub use real::{Precision, Real};
pub use set_aside::{Cause, Feature, SetAsideReason};
pub use site::{NodeId, NodeIds, Site};
pub use stack::{SHALLOW, deep};
pub use stored::Term;
pub use substitute::{Renaming, Substitution};
pub use sugar::{BindingRole, Bindings, BoundName, Keyword, Sugar, Sugars};
