//! What a heap holds: cells, each with a thunk, a value or a black hole in it.
//!
//! One address can have a copy in each heap. Every copy has a timestamp, its *stamp*, and the one
//! with the later stamp counts (Grange 3.4.3).

use std::fmt;

use smallvec::SmallVec;

use super::code::CodeId;
use crate::term::{Atom, Integer};

/// Addresses count up from 1 and are never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HeapAddress(pub u64);

impl fmt::Display for HeapAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The number of writes before this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(pub u64);

/// Up to this many pointers need no allocation of their own.
const INLINE_POINTERS: usize = 3;

/// An environment, the arguments of a function, or the fields of a constructor.
pub type Pointers = SmallVec<[HeapAddress; INLINE_POINTERS]>;

#[derive(Clone, Debug)]
pub enum ValueHead {
    Atom(Atom),
    /// A lambda or clauses, and how many of the pointers are its environment.
    Closure(CodeId, u32),
}

impl ValueHead {
    pub fn environment_length(&self) -> usize {
        match self {
            ValueHead::Atom(_) => 0,
            ValueHead::Closure(_, length) => *length as usize,
        }
    }
}

/// A head and what it has been applied to so far. A closure's environment comes first.
#[derive(Clone, Debug)]
pub struct Value {
    pub head: ValueHead,
    pub pointers: Pointers,
}

impl Value {
    pub fn atom(atom: impl Into<Atom>) -> Value {
        Value {
            head: ValueHead::Atom(atom.into()),
            pointers: Pointers::new(),
        }
    }

    pub fn closure(code: CodeId, environment: Pointers) -> Value {
        Value {
            head: ValueHead::Closure(code, environment.len() as u32),
            pointers: environment,
        }
    }

    pub fn data(constructor: Atom, fields: Pointers) -> Value {
        Value {
            head: ValueHead::Atom(constructor),
            pointers: fields,
        }
    }

    pub fn environment(&self) -> &[HeapAddress] {
        &self.pointers[..self.head.environment_length()]
    }

    pub fn arguments(&self) -> &[HeapAddress] {
        &self.pointers[self.head.environment_length()..]
    }
}

#[derive(Clone, Debug)]
pub enum HeapContent {
    /// Code that has not been run yet, and its environment.
    Thunk(CodeId, Pointers),
    Value(Value),
    /// A thunk that is being evaluated. It points at nothing, so it keeps nothing alive. Its code is
    /// kept only to be shown.
    BlackHole(CodeId),
}

impl HeapContent {
    pub fn pointers(&self) -> &[HeapAddress] {
        match self {
            HeapContent::Thunk(_, pointers) | HeapContent::Value(Value { pointers, .. }) => {
                pointers
            }
            HeapContent::BlackHole(_) => &[],
        }
    }

    /// The memory that it holds outside its cell.
    pub fn extra_bytes(&self) -> usize {
        match self {
            HeapContent::Value(Value {
                head: ValueHead::Atom(Atom::Int(big @ Integer::Big(_))),
                ..
            }) => big.bits() as usize / 8,
            _ if self.pointers().len() > INLINE_POINTERS => size_of_val(self.pointers()),
            _ => 0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct HeapCell {
    pub stamp: Stamp,
    pub content: HeapContent,
}
