//! The code that the heap machine runs (Grange 3.4.3).
//!
//! An *environment* is a row of addresses, and a variable is a slot of it. A closure keeps only the
//! slots that it uses, so that it holds nothing else alive. The list of those is its *trimmer*.

use std::iter;
use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::constants::Mentions;
use crate::term::{Atom, DefinitionId, Name, Prim, Shape, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodeId(pub u32);

/// A place in an environment.
#[derive(Clone, Copy, Debug)]
pub struct EnvironmentSlot(pub usize);

/// The places of one environment that make up a closure's.
pub type Trimmer = Box<[EnvironmentSlot]>;

/// Code together with what it takes from the environment where it stands.
#[derive(Clone)]
pub struct Closure {
    pub trimmer: Trimmer,
    pub code: CodeId,
}

/// What a `let` binds or a call passes. Anything but a variable needs a cell.
#[derive(Clone)]
pub enum Operand {
    Variable(EnvironmentSlot),
    Constant(DefinitionId),
    Fresh(Closure),
}

#[derive(Clone)]
pub enum ClosureOp {
    Variable(EnvironmentSlot),
    /// A top-level name that is not a function, and so has a cell.
    Constant(DefinitionId),
    Atom(Atom),
    /// A lambda or clauses, whose code is a [`ClosureOp::Lambda`] or [`ClosureOp::Clauses`].
    Function(Closure),
    /// The body's environment is this code's, and then the argument.
    Lambda(CodeId),
    /// The patterns, and the body of each clause.
    Clauses(Rc<Shape>, Vec<CodeId>),
    /// A function and its arguments.
    Apply(CodeId, Vec<Operand>),
    /// A constructor and its fields.
    Construct(Atom, Vec<Operand>),
    /// A built-in whose first operand is evaluated in place, while the others wait in a trimmed
    /// environment.
    BuiltIn {
        prim: Prim,
        first: CodeId,
        trimmer: Trimmer,
        others: Vec<CodeId>,
    },
    /// What is bound, and the body, whose environment is longer by that.
    Let(Operand, CodeId),
    LetRec(Vec<Closure>, CodeId),
}

/// The names of an environment's places, last first.
#[derive(Clone, Default)]
pub struct EnvironmentNames(Option<Rc<NamedSlot>>);

struct NamedSlot {
    name: Name,
    slot: EnvironmentSlot,
    outer: EnvironmentNames,
}

/// A loop, since dropping a long list by recursion would overflow the stack.
impl Drop for EnvironmentNames {
    fn drop(&mut self) {
        while let Some(mut last) = self.0.take().and_then(Rc::into_inner) {
            self.0 = last.outer.0.take();
        }
    }
}

impl EnvironmentNames {
    /// These names, and then `names`.
    pub fn with(&self, names: &[Name]) -> EnvironmentNames {
        let mut outer = self.clone();
        for &name in names {
            let slot = EnvironmentSlot(outer.0.as_ref().map_or(0, |last| last.slot.0 + 1));
            outer = EnvironmentNames(Some(Rc::new(NamedSlot { name, slot, outer })));
        }
        outer
    }

    /// Last first, so that a name comes before any that it hides.
    pub fn places(&self) -> impl Iterator<Item = (Name, EnvironmentSlot)> {
        iter::successors(self.0.as_deref(), |place| place.outer.0.as_deref())
            .map(|place| (place.name, place.slot))
    }

    pub fn find(&self, name: Name) -> Option<EnvironmentSlot> {
        self.places()
            .find(|&(bound, _)| bound == name)
            .map(|(_, slot)| slot)
    }
}

#[derive(Clone)]
pub struct ClosureCode {
    pub op: ClosureOp,
    /// What it was compiled from, and the names of its environment, for showing it.
    pub term: Term,
    pub scope: EnvironmentNames,
}

/// Data that is used as a function, and so stands for its Church encoding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    Numeral(u32),
    Boolean(bool),
}

/// All the code of one run.
#[derive(Clone)]
pub struct Compiled {
    pub codes: Vec<ClosureCode>,
    pub definitions: FxHashMap<DefinitionId, CodeId>,
    /// The collector reads this, perhaps on its own thread.
    pub mentions: Arc<Mentions>,
    /// The Church encodings that have been needed so far.
    pub encodings: FxHashMap<Encoding, CodeId>,
    /// Without trimming, a closure keeps the whole of its environment.
    pub trims: bool,
    /// `f x`, in an environment of those two.
    pub apply: CodeId,
    pub entry: CodeId,
}

impl Index<CodeId> for Compiled {
    type Output = ClosureCode;

    fn index(&self, id: CodeId) -> &ClosureCode {
        &self.codes[id.0 as usize]
    }
}

impl Compiled {
    pub fn definition(&self, id: DefinitionId) -> CodeId {
        self.definitions[&id]
    }

    pub fn known_encoding(&self, encoding: Encoding) -> Option<CodeId> {
        self.encodings.get(&encoding).copied()
    }
}
