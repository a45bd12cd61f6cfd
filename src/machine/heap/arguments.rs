//! The arguments of one call, as pattern matching and the built-ins of `values` see them.
//!
//! An argument is usually a cell. An operand of `a + b` is evaluated *in place* instead: its value
//! is in the control or on the stack, and never gets a cell.

use super::HeapMachine;
use super::cell::{HeapAddress, HeapContent, Value, ValueHead};
use crate::machine::values::{Fields, Seen, Values};
use crate::term::{Atom, Constructor, Prim, Style};

/// Addresses that no cell has, which stand for the first, second and third operand in place.
const IN_PLACE: [HeapAddress; 3] = [
    HeapAddress(u64::MAX),
    HeapAddress(u64::MAX - 1),
    HeapAddress(u64::MAX - 2),
];

/// Which operand in place the address stands for, from 0, if it stands for one.
pub fn operand_position(at: HeapAddress) -> Option<usize> {
    let position = (u64::MAX - at.0) as usize;
    (position < IN_PLACE.len()).then_some(position)
}

pub struct Arguments<'a> {
    machine: &'a HeapMachine,
    cells: &'a [HeapAddress],
    /// The values of those operands in place that are evaluated.
    evaluated: [Option<&'a Value>; 2],
}

impl<'a> Arguments<'a> {
    pub fn in_cells(machine: &'a HeapMachine, cells: &'a [HeapAddress]) -> Self {
        Arguments {
            machine,
            cells,
            evaluated: [None; 2],
        }
    }

    pub fn in_place(machine: &'a HeapMachine, first: &'a Value, second: Option<&'a Value>) -> Self {
        Arguments {
            machine,
            cells: &IN_PLACE,
            evaluated: [Some(first), second],
        }
    }

    pub fn inspect_first(&self) -> Seen<'_, HeapAddress> {
        self.inspect(self.argument(0))
    }

    fn value_at(&self, at: HeapAddress) -> Option<&Value> {
        if let Some(position) = operand_position(at) {
            return self.evaluated.get(position).copied().flatten();
        }
        match &self.machine.heaps.read(at).content {
            HeapContent::Value(value) => Some(value),
            HeapContent::Thunk(..) | HeapContent::BlackHole(_) => None,
        }
    }
}

impl Values for Arguments<'_> {
    type Ref = HeapAddress;

    fn inspect<'a>(&'a self, at: &'a HeapAddress) -> Seen<'a, HeapAddress> {
        let Some(Value { head, pointers }) = self.value_at(*at) else {
            return Seen::Unevaluated;
        };
        match head {
            ValueHead::Atom(Atom::Int(n)) => Seen::Int(n.clone()),
            ValueHead::Atom(Atom::Real(x)) => Seen::Real(*x),
            ValueHead::Atom(Atom::Char(c)) => Seen::Char(*c),
            ValueHead::Atom(Atom::Con(constructor)) if pointers.len() == constructor.arity() => {
                Seen::Data(constructor, pointers.iter().collect())
            }
            ValueHead::Atom(Atom::Prim(Prim::Fail)) => Seen::Fail,
            ValueHead::Atom(Atom::Free(_)) => Seen::Neutral,
            _ => Seen::Function,
        }
    }

    fn data<'a>(
        &'a self,
        at: &'a HeapAddress,
    ) -> Option<(&'a Constructor, Fields<'a, HeapAddress>)> {
        let Value { head, pointers } = self.value_at(*at)?;
        match head {
            ValueHead::Atom(Atom::Con(constructor)) if pointers.len() == constructor.arity() => {
                Some((constructor, pointers.iter().collect()))
            }
            _ => None,
        }
    }

    fn argument(&self, position: usize) -> &HeapAddress {
        &self.cells[position]
    }

    fn hold(&self, at: &HeapAddress) -> HeapAddress {
        *at
    }

    fn quote(&self, at: &HeapAddress) -> String {
        self.machine.written(&self.machine.cell_as_term(*at), 40)
    }

    fn style(&self) -> &Style {
        &self.machine.program.style
    }
}
