//! The compiled program: instructions over the slots of a frame.
//!
//! A *body* is the code of one function or thunk. Its *frame* holds the arguments, then what the
//! closure has captured, then the locals, each in a *slot*. An instruction that needs a slot's
//! value and finds a thunk there has it evaluated, and is then tried again.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Comparison};
use super::word::{BodyId, ConstructorId, ObjectKind, Word};
use crate::source::Span;
use crate::term::{
    Constructor, DataDeclaration, Integer, Name, Prim, Real, Shape, Term, TypeRepId,
};

/// A place in a frame.
pub type Slot = u32;
/// A place in [`Code::ops`].
pub type Pc = u32;

/// One of the copies that put the arguments of a call in their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub to: Slot,
    pub from: Slot,
}

/// Where a value goes: to a slot, or back to the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(pub Slot);

impl Target {
    pub const RETURN: Target = Target(Slot::MAX);
}

/// An instruction. Those named `…With` have a literal for their right operand, and a test that
/// fails jumps to `otherwise`.
#[derive(Debug)]
pub enum Op {
    Move {
        to: Slot,
        from: Slot,
    },
    Load {
        to: Slot,
        word: Word,
    },
    /// A top-level constant, or a number that needs an object.
    Global {
        to: Slot,
        index: u32,
    },
    Allocate {
        to: Slot,
        kind: ObjectKind,
        id: u32,
        fields: Box<[Slot]>,
    },
    /// Allocates data, and returns it.
    Construct {
        id: u32,
        fields: Box<[Slot]>,
    },
    /// The two halves of `Allocate`, for objects that point at each other.
    Reserve {
        to: Slot,
        kind: ObjectKind,
        id: u32,
        length: u32,
    },
    Fill {
        object: Slot,
        fields: Box<[Slot]>,
    },
    Evaluate {
        slot: Slot,
    },
    Return {
        slot: Slot,
    },
    Jump {
        to: Pc,
    },
    /// After the moves, `count` arguments follow the slot `link`, and are the start of the callee's
    /// frame. The result comes back in that slot.
    Call {
        entry: Pc,
        link: Slot,
        count: u32,
        moves: Box<[Move]>,
    },
    /// The callee takes over this frame, so its arguments go to the first slots.
    TailCall {
        entry: Pc,
        count: u32,
        moves: Box<[Move]>,
    },
    /// The same two for a function that is not known until now, and may take more arguments or
    /// fewer.
    Apply {
        function: Slot,
        link: Slot,
        count: u32,
        moves: Box<[Move]>,
    },
    TailApply {
        function: Slot,
        count: u32,
        moves: Box<[Move]>,
    },
    Calculate {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: Slot,
    },
    CalculateWith {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: Word,
    },
    /// The same if the operands are numbers already, and then `skip` instructions are skipped.
    /// Otherwise it gives `FAIL`, which is no number for the next one either.
    Speculate {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: Slot,
        skip: u8,
    },
    SpeculateWith {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: Word,
        skip: u8,
    },
    /// What can be compared in place skips the `Branch` that follows. Otherwise these leave the
    /// built-in's result for it.
    Compare {
        holds: Comparison,
        left: Slot,
        right: Slot,
        otherwise: Pc,
    },
    CompareWith {
        holds: Comparison,
        left: Slot,
        right: Word,
        otherwise: Pc,
    },
    Branch {
        slot: Slot,
        prim: Prim,
        otherwise: Pc,
    },
    /// If the slot was built by the constructor, its fields go to the slots from `first` on.
    MatchData {
        slot: Slot,
        id: ConstructorId,
        first: Slot,
        otherwise: Pc,
    },
    MatchWord {
        slot: Slot,
        word: Word,
        otherwise: Pc,
    },
    /// No clause matches these arguments, or one of them is of the wrong kind.
    Mismatch {
        shape: u32,
        arguments: Box<[Slot]>,
        to: Slot,
    },
    /// The whole body of a built-in that is not done in place.
    BuiltIn {
        prim: Prim,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Body {
    pub entry: Pc,
    pub arity: u32,
}

/// What a body was compiled from.
#[derive(Clone, Default)]
pub struct BodySource {
    pub term: Option<Term>,
    pub captured: Vec<Name>,
    /// Empty unless it is lambdas, which a result can show.
    pub parameters: Vec<Name>,
}

pub enum Global {
    Thunk(BodyId),
    Number(Integer),
    Real(Real),
}

#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    pub spans: Vec<Span>,
    /// For each instruction at which a frame can wait, the slots that are still needed, in rising
    /// order.
    pub live: Vec<Box<[Slot]>>,
    /// For each of those instructions, the slot after the last that is live.
    pub live_ends: Vec<Slot>,
    /// The most slots that any body has.
    pub largest_frame: usize,
    /// For each pattern's instruction, the `Mismatch` of its clauses.
    pub mismatches: FxHashMap<Pc, Pc>,
    pub bodies: Vec<Body>,
    pub sources: Vec<BodySource>,
    pub globals: Vec<Global>,
    pub shapes: Vec<Rc<Shape>>,
    pub free: Vec<Name>,
    /// By the built-in's number.
    pub built_ins: Vec<BodyId>,
    /// `f x`, for the applications that built-ins make.
    pub application: Option<BodyId>,
    /// `λn f x. fⁿ x`, for a number that is applied.
    pub numeral: Option<BodyId>,
    /// `λx y. y` and `λx y. x`, for a boolean that is applied.
    pub selectors: Vec<BodyId>,
    /// `LT`, `EQ` and `GT`.
    pub orderings: Vec<Word>,
    /// `:`, for the lists that built-ins make.
    pub cons: Option<ConstructorId>,
    /// The expression to evaluate.
    pub entry: Option<BodyId>,
}

/// What a pattern tells constructors apart by. One constructor has several ids if it is used at
/// several types, but only one tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ConstructorTag {
    /// Its data type, as the id of the first constructor of that type that was met.
    pub data_type: u32,
    /// Its place in the declaration.
    pub index: u32,
}

/// The constructors that have been met. Built-ins make more while the program runs.
#[derive(Default)]
pub struct Constructors {
    pub all: Vec<Arc<Constructor>>,
    pub tags: Vec<ConstructorTag>,
    ids: FxHashMap<(DataDeclaration, Name, Option<TypeRepId>), ConstructorId>,
    data_types: FxHashMap<DataDeclaration, u32>,
}

impl Constructors {
    pub fn id(&mut self, constructor: &Arc<Constructor>) -> ConstructorId {
        let key = (
            constructor.data_type,
            constructor.name,
            constructor.type_rep,
        );
        *self.ids.entry(key).or_insert_with(|| {
            let next = self.all.len() as u32;
            self.tags.push(ConstructorTag {
                data_type: *self.data_types.entry(constructor.data_type).or_insert(next),
                index: constructor.index as u32,
            });
            self.all.push(constructor.clone());
            ConstructorId(next)
        })
    }
}

impl Code {
    /// The first slot that is free while a frame waits at `pc`.
    #[inline(always)]
    pub fn first_free(&self, pc: Pc) -> usize {
        self.live_ends[pc as usize] as usize
    }

    /// Where a pattern's instruction goes if it meets a value of the wrong kind.
    #[cold]
    pub fn mismatch_of(&self, pc: Pc) -> Pc {
        self.mismatches[&pc]
    }
}
