//! Arithmetic on numbers that are already there costs less than a thunk, and cannot fail unseen. So
//! it is tried first, and if it succeeds the instruction that would build the thunk is skipped.

use super::{Emitter, as_immediate, as_prim, is_leaf};
use crate::eval::arithmetic::Arithmetic;
use crate::eval::code::{Op, Slot};
use crate::term::Term;

/// The most nodes in a term that is tried. That is eight operations.
const LARGEST_TRIED: u64 = 33;

fn as_arithmetic(term: &Term) -> Option<(Arithmetic, &Term, &Term)> {
    let (head, arguments) = term.spine();
    match arguments[..] {
        [left, right] => Some((Arithmetic::of(as_prim(head)?)?, left, right)),
        _ => None,
    }
}

fn is_all_arithmetic(term: &Term) -> bool {
    let is_operand = |operand| is_leaf(operand) || is_all_arithmetic(operand);
    as_arithmetic(term).is_some_and(|(_, left, right)| is_operand(left) && is_operand(right))
}

impl Emitter<'_, '_> {
    /// The next instruction must be the one that puts a thunk for `term` in `to`.
    pub(super) fn speculate(&mut self, term: &Term, to: Slot) {
        if term.size() <= LARGEST_TRIED && is_all_arithmetic(term) {
            self.try_operation(term, to, 1);
        }
    }

    fn try_operation(&mut self, term: &Term, to: Slot, skip: u8) {
        let Some((op, left, right)) = as_arithmetic(term) else {
            return;
        };
        let left = self.try_operand(left);
        let instruction = match as_immediate(right) {
            Some(right) => Op::SpeculateWith {
                op,
                to,
                left,
                right,
                skip,
            },
            None => Op::Speculate {
                op,
                to,
                left,
                right: self.try_operand(right),
                skip,
            },
        };
        self.emit(instruction, term.span());
    }

    fn try_operand(&mut self, term: &Term) -> Slot {
        if is_leaf(term) {
            return self.lazy(term);
        }
        let slot = self.take_slots(1);
        self.try_operation(term, slot, 0);
        slot
    }
}
