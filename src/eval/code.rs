//! The compiled program: instructions over the slots of a frame.
//!
//! A *body* is the code of one function or thunk. Its *frame* holds the arguments, then what the
//! closure has captured, then the locals, each in a *slot*. An instruction that needs a slot's
//! value and finds a thunk there has it evaluated, and is then tried again.

use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::word::{BodyId, ConstructorId, ObjectKind, Word};
use crate::source::Span;
use crate::term::{
    Constructor, DataDeclaration, Integer, Name, Prim, Real, Shape, Term, TypeRepId,
};

/// A place in a frame.
pub type Slot = u32;
/// A place in [`Code::ops`].
pub type Pc = u32;

/// A run of [`Code::slots`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Slots {
    pub start: u32,
    pub length: u32,
}

/// Where a value goes: to a slot, or back to the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(pub Slot);

impl Target {
    pub const RETURN: Target = Target(Slot::MAX);
}

/// The built-ins that are done in place on small integers and reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    IntAdd,
    IntSubtract,
    IntMultiply,
    Divide,
    Div,
    Mod,
}

/// The orderings in which a comparison holds, as bits: less, equal, greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison(pub u8);

/// An instruction. Those named `…With` have a literal for their right operand, and a test that
/// fails jumps to `otherwise`.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move {
        to: Slot,
        from: Slot,
    },
    Load {
        to: Slot,
        word: Word,
    },
    /// A top-level constant, a large integer or a real.
    Global {
        to: Slot,
        index: u32,
    },
    Allocate {
        to: Slot,
        kind: ObjectKind,
        id: u32,
        fields: Slots,
    },
    /// The two halves of that, for objects that point at each other.
    Reserve {
        to: Slot,
        kind: ObjectKind,
        id: u32,
        length: u32,
    },
    Fill {
        object: Slot,
        fields: Slots,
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
    /// The arguments are in the slots from `base` on, which become the callee's frame.
    Call {
        body: BodyId,
        base: Slot,
        count: u32,
        target: Target,
    },
    /// The same for a function that is not known until now, and may take more arguments or fewer.
    Apply {
        function: Slot,
        base: Slot,
        count: u32,
        target: Target,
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
        right: i32,
    },
    /// The same if the operands are small integers already, and then the next instruction is
    /// skipped.
    Speculate {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: Slot,
    },
    SpeculateWith {
        op: Arithmetic,
        to: Slot,
        left: Slot,
        right: i32,
    },
    /// On small integers these skip the `Branch` that follows. Otherwise they leave the built-in's
    /// result for it.
    Compare {
        holds: Comparison,
        left: Slot,
        right: Slot,
        otherwise: Pc,
    },
    CompareWith {
        holds: Comparison,
        left: Slot,
        right: i32,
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
        arguments: Slots,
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
    pub frame_size: u32,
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
    pub live: Vec<Slots>,
    pub slots: Vec<Slot>,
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
    #[inline(always)]
    pub fn list(&self, slots: Slots) -> &[Slot] {
        &self.slots[slots.start as usize..][..slots.length as usize]
    }

    pub fn add_list(&mut self, slots: impl IntoIterator<Item = Slot>) -> Slots {
        let start = self.slots.len();
        self.slots.extend(slots);
        Slots {
            start: start as u32,
            length: (self.slots.len() - start) as u32,
        }
    }
}

impl Arithmetic {
    pub fn of(prim: Prim) -> Option<Arithmetic> {
        Some(match prim {
            Prim::Add => Arithmetic::Add,
            Prim::Subtract => Arithmetic::Subtract,
            Prim::Multiply => Arithmetic::Multiply,
            Prim::IntAdd => Arithmetic::IntAdd,
            Prim::IntSubtract => Arithmetic::IntSubtract,
            Prim::IntMultiply => Arithmetic::IntMultiply,
            Prim::Divide => Arithmetic::Divide,
            Prim::Div => Arithmetic::Div,
            Prim::Mod => Arithmetic::Mod,
            _ => return None,
        })
    }

    pub fn prim(self) -> Prim {
        match self {
            Arithmetic::Add => Prim::Add,
            Arithmetic::Subtract => Prim::Subtract,
            Arithmetic::Multiply => Prim::Multiply,
            Arithmetic::IntAdd => Prim::IntAdd,
            Arithmetic::IntSubtract => Prim::IntSubtract,
            Arithmetic::IntMultiply => Prim::IntMultiply,
            Arithmetic::Divide => Prim::Divide,
            Arithmetic::Div => Prim::Div,
            Arithmetic::Mod => Prim::Mod,
        }
    }

    /// `None` if the built-in itself must do it. A result that fits a word has not wrapped.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<Word> {
        Word::int(match self {
            Arithmetic::Add | Arithmetic::IntAdd => a + b,
            Arithmetic::Subtract | Arithmetic::IntSubtract => a - b,
            Arithmetic::Multiply | Arithmetic::IntMultiply => a.checked_mul(b)?,
            Arithmetic::Divide | Arithmetic::Div if b > 0 => a.div_euclid(b),
            Arithmetic::Mod if b > 0 => a.rem_euclid(b),
            Arithmetic::Divide | Arithmetic::Div | Arithmetic::Mod => return None,
        })
    }

    /// `None` if it is only for whole numbers.
    #[inline(always)]
    pub fn apply_to_reals(self, a: Real, b: Real) -> Option<Real> {
        Some(a.with_value(match self {
            Arithmetic::Add => a.value() + b.value(),
            Arithmetic::Subtract => a.value() - b.value(),
            Arithmetic::Multiply => a.value() * b.value(),
            Arithmetic::Divide => a.value() / b.value(),
            _ => return None,
        }))
    }
}

impl Comparison {
    pub const EQUAL: Comparison = Comparison(0b010);
    /// In the order of their bits, from `0b001` to `0b110`.
    const ALL: [Prim; 6] = [
        Prim::Less,
        Prim::Equal,
        Prim::LessOrEqual,
        Prim::Greater,
        Prim::NotEqual,
        Prim::GreaterOrEqual,
    ];

    pub fn of(prim: Prim) -> Option<Comparison> {
        Comparison::ALL
            .iter()
            .position(|&other| other == prim)
            .map(|place| Comparison(place as u8 + 1))
    }

    pub fn prim(self) -> Prim {
        Comparison::ALL[usize::from(self.0) - 1]
    }

    #[inline(always)]
    pub fn holds<T: Ord>(self, a: T, b: T) -> bool {
        let bit = a.cmp(&b) as i8 + 1;
        (self.0 >> bit) & 1 == 1
    }

    /// Only `/=` holds of NaN.
    pub fn holds_of_reals(self, a: Real, b: Real) -> bool {
        match a.value().partial_cmp(&b.value()) {
            Some(ordering) => self.holds(ordering, Ordering::Equal),
            None => self.prim() == Prim::NotEqual,
        }
    }
}
