//! The common cases of the built-ins that have no instruction. They spare the general rules of
//! `machine::values`, and must agree with them.

use super::arithmetic::{Arithmetic, Comparison};
use super::code::Code;
use super::heap::Heap;
use super::word::{BodyId, ConstructorId, ObjectKind, Unpacked, Word};
use crate::term::{Prim, Real};

/// The value of `prim`, whose arguments start `frame`. `None` leaves it to the general rule.
#[inline(never)]
pub fn built_in(heap: &mut Heap, code: &Code, prim: Prim, frame: &[Word]) -> Option<Word> {
    match frame[..prim.arity()] {
        [only] => unary(heap, code, prim, heap.resolve(only)),
        [left, right] => binary(heap, code, prim, heap.resolve(left), heap.resolve(right)),
        _ => None,
    }
}

fn unary(heap: &mut Heap, code: &Code, prim: Prim, argument: Word) -> Option<Word> {
    match (prim, argument.unpack()) {
        (Prim::ToInt | Prim::ToInteger | Prim::FromEnum, Unpacked::Int(_)) => Some(argument),
        (Prim::Negate | Prim::IntNegate, Unpacked::Int(n)) => Word::int(-n),
        (Prim::Succ, Unpacked::Int(n)) => Word::int(n + 1),
        (Prim::IsZero, Unpacked::Int(n)) => Some(Word::boolean(n == 0)),
        (Prim::ToDouble, Unpacked::Int(n)) => Word::double(n as f64),
        (Prim::EnumFrom, Unpacked::Int(n)) => {
            Some(range(heap, code, prim, argument, &[Word::int(n + 1)?]))
        }
        (Prim::FromEnum, Unpacked::Char(c)) => Word::int(u32::from(c).into()),
        (Prim::Negate, Unpacked::Double(x)) => Word::double(-x),
        (Prim::Abs, Unpacked::Double(x)) => Word::double(x.abs()),
        (Prim::Sqrt, Unpacked::Double(x)) => Some(heap.real(Real::double(x.sqrt()))),
        _ => None,
    }
}

fn binary(heap: &mut Heap, code: &Code, prim: Prim, left: Word, right: Word) -> Option<Word> {
    if prim == Prim::EnumFromTo {
        let from = left.as_int()?;
        if from > right.as_int()? {
            return None;
        }
        return Some(range(
            heap,
            code,
            prim,
            left,
            &[Word::int(from + 1)?, right],
        ));
    }
    match Arithmetic::of(prim) {
        Some(op) => op.on_words(code, left, right),
        None => Comparison::of(prim)?
            .on_words(left, right)
            .map(Word::boolean),
    }
}

/// `first : prim bounds`
fn range(heap: &mut Heap, code: &Code, prim: Prim, first: Word, bounds: &[Word]) -> Word {
    let rest = thunk(heap, code, prim, bounds);
    cons_cell(heap, code, first, rest)
}

/// A frame has the arguments of a built-in where it has what a thunk captured.
#[inline(never)]
pub fn thunk(heap: &mut Heap, code: &Code, prim: Prim, arguments: &[Word]) -> Word {
    let BodyId(body) = code.built_ins[prim as usize];
    heap.allocate(ObjectKind::Thunk, body, arguments)
}

pub fn cons_cell(heap: &mut Heap, code: &Code, head: Word, tail: Word) -> Word {
    let cons = code.cons.map_or(0, |ConstructorId(id)| id);
    heap.allocate(ObjectKind::Data, cons, &[head, tail])
}
