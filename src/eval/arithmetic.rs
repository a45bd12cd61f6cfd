//! Arithmetic and comparison on values, as far as they can be done in place. Wherever a function
//! here gives `None`, the built-in itself must do the work, or fail.

use std::cmp::Ordering;

use super::code::{Code, ConstructorTag};
use super::heap::Heap;
use super::word::Word;
use crate::term::Prim;

/// How many pairs of fields a comparison of data looks at in place.
const MOST_COMPARED: u32 = 64;

/// The built-ins of two operands that have an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    IntAdd,
    Subtract,
    IntSubtract,
    Multiply,
    IntMultiply,
    Divide,
    Div,
    Mod,
    Quot,
    Rem,
    Compare,
}

impl Arithmetic {
    /// Each with its built-in, in the order above.
    const ALL: [(Arithmetic, Prim); 12] = [
        (Arithmetic::Add, Prim::Add),
        (Arithmetic::IntAdd, Prim::IntAdd),
        (Arithmetic::Subtract, Prim::Subtract),
        (Arithmetic::IntSubtract, Prim::IntSubtract),
        (Arithmetic::Multiply, Prim::Multiply),
        (Arithmetic::IntMultiply, Prim::IntMultiply),
        (Arithmetic::Divide, Prim::Divide),
        (Arithmetic::Div, Prim::Div),
        (Arithmetic::Mod, Prim::Mod),
        (Arithmetic::Quot, Prim::Quot),
        (Arithmetic::Rem, Prim::Rem),
        (Arithmetic::Compare, Prim::Compare),
    ];

    pub fn of(prim: Prim) -> Option<Arithmetic> {
        let found = Arithmetic::ALL.iter().find(|(_, other)| *other == prim);
        found.map(|&(op, _)| op)
    }

    pub fn prim(self) -> Prim {
        Arithmetic::ALL[self as usize].1
    }

    /// For operands and a result that need no object.
    #[inline(always)]
    pub fn on_words(self, code: &Code, left: Word, right: Word) -> Option<Word> {
        match (left.as_int(), right.as_int()) {
            (Some(a), Some(b)) => self.on_integers(code, a, b),
            _ => Word::double(self.on_reals(left.as_double()?, right.as_double()?)?),
        }
    }

    /// A result that fits a word has not wrapped.
    #[inline(always)]
    fn on_integers(self, code: &Code, a: i64, b: i64) -> Option<Word> {
        use Arithmetic::*;
        // The commonest come first, since the `match` compiles to a jump through a table.
        if matches!(self, Add | IntAdd | Subtract | IntSubtract) {
            let is_addition = matches!(self, Add | IntAdd);
            return Word::int(if is_addition { a + b } else { a - b });
        }
        std::hint::cold_path();
        match self {
            Multiply | IntMultiply => Word::int(a.checked_mul(b)?),
            Divide | Div if b > 0 => Word::int(a.div_euclid(b)),
            Mod if b > 0 => Word::int(a.rem_euclid(b)),
            Quot if b > 0 => Word::int(a / b),
            Rem if b > 0 => Word::int(a % b),
            Compare => Some(ordering_word(code, a.cmp(&b))),
            _ => None,
        }
    }

    #[inline(always)]
    fn on_reals(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Arithmetic::Add => Some(a + b),
            Arithmetic::Subtract => Some(a - b),
            Arithmetic::Multiply => Some(a * b),
            Arithmetic::Divide => Some(a / b),
            _ => None,
        }
    }

    /// For any reals, and for `compare` on any values. It is kept out of the hot loop.
    #[inline(never)]
    pub fn on_objects(
        self,
        code: &Code,
        tags: &[ConstructorTag],
        heap: &mut Heap,
        [left, right]: [Word; 2],
    ) -> Option<Word> {
        if self == Arithmetic::Compare {
            return Some(ordering_word(code, order(tags, heap, left, right)?));
        }
        let a = heap.as_real(left)?;
        let result = self.on_reals(a.value(), heap.as_real(right)?.value())?;
        Some(heap.real(a.with_value(result)))
    }
}

#[inline(always)]
fn ordering_word(code: &Code, ordering: Ordering) -> Word {
    code.orderings[(ordering as i8 + 1) as usize]
}

/// The orderings in which a comparison holds, as bits: less, equal, greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison(u8);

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
    pub fn holds(self, ordering: Ordering) -> bool {
        (self.0 >> (ordering as i8 + 1)) & 1 == 1
    }

    /// For numbers that need no object.
    #[inline(always)]
    pub fn on_words(self, left: Word, right: Word) -> Option<bool> {
        let doubles = || left.as_double()?.partial_cmp(&right.as_double()?);
        Some(self.holds(left.compare_ints(right).or_else(doubles)?))
    }

    #[inline(never)]
    pub fn on_objects(
        self,
        tags: &[ConstructorTag],
        heap: &Heap,
        [left, right]: [Word; 2],
    ) -> Option<bool> {
        Some(self.holds(order(tags, heap, left, right)?))
    }
}

/// How two values compare, if a short look at what is evaluated already can tell.
fn order(tags: &[ConstructorTag], heap: &Heap, left: Word, right: Word) -> Option<Ordering> {
    let mut budget = MOST_COMPARED;
    order_within(tags, heap, left, right, &mut budget)
}

fn order_within(
    tags: &[ConstructorTag],
    heap: &Heap,
    left: Word,
    right: Word,
    budget: &mut u32,
) -> Option<Ordering> {
    if let Some(a) = left.as_int() {
        return Some(a.cmp(&right.as_int()?));
    }
    if let Some(a) = left.as_code_point() {
        return Some(a.cmp(&right.as_code_point()?));
    }
    if let Some(a) = heap.as_real(left) {
        return a.value().partial_cmp(&heap.as_real(right)?.value());
    }
    let (this, these) = heap.as_data(left)?;
    let (that, those) = heap.as_data(right)?;
    let [this, that] = [this, that].map(|id| tags[id.0 as usize]);
    if this.data_type != that.data_type {
        return None;
    }
    if this.index != that.index {
        return Some(this.index.cmp(&that.index));
    }
    for (&a, &b) in these.iter().zip(those) {
        *budget = budget.checked_sub(1)?;
        let ordering = order_within(tags, heap, heap.resolve(a), heap.resolve(b), budget)?;
        if ordering.is_ne() {
            return Some(ordering);
        }
    }
    Some(Ordering::Equal)
}
