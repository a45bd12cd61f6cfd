//! A value in 64 bits, and the header of an object in the heap.
//!
//! The lowest bits of a value say what the rest is:
//!
//! | Bits  | The rest                                                        |
//! |-------|-----------------------------------------------------------------|
//! | `1`   | a small integer                                                 |
//! | `000` | the place of a *suspension*: a thunk, or what it has become     |
//! | `100` | the place of an object that is a value                          |
//! | `010` | a `Double` of ordinary size                                     |
//! | `110` | a *symbol*: its sort in three more bits, and a number on top    |
//!
//! So whether a word is a value shows without a look at the heap. A `Double` is stored by
//! self-tagging: it is rotated so that three bits of its exponent are the lowest.
//!
//! A header has the object's kind in its lowest 4 bits, its length in the next 28, and the id of
//! its body or constructor in the highest 32.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(u64);

const SUSPENSION: u64 = 0b000;
const OBJECT: u64 = 0b100;
const DOUBLE: u64 = 0b010;
const CONSTANT: u8 = 0b000_110;
const FUNCTION: u8 = 0b001_110;
const CHAR: u8 = 0b010_110;
const BOUND: u8 = 0b011_110;
const FREE: u8 = 0b100_110;
const FAIL: u8 = 0b101_110;

/// Adding this to the bits of a `Double` turns three of its exponent into the tag, if it is zero,
/// infinite, or between about 10⁻¹⁹ and 10¹⁹.
const DOUBLE_BIAS: u64 = (1 + 2 * DOUBLE) << 58;
const DOUBLE_ROTATION: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId(pub u32);

/// What a word is. Its lowest bits say which.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unpacked {
    Int(i64),
    Double(f64),
    Pointer(usize),
    /// A constructor without fields.
    Constant(ConstructorId),
    /// A function that has captured nothing.
    Function(BodyId),
    Char(char),
    /// The variable of the lambda at this depth of the result.
    Bound(u32),
    /// A free variable, by its place among those of the program.
    Free(u32),
    Fail,
}

impl Word {
    pub const FALSE: Word = Word::constant(ConstructorId(0));
    pub const TRUE: Word = Word::constant(ConstructorId(1));
    pub const FAIL: Word = Word::symbol(FAIL, 0);

    #[inline]
    const fn symbol(sort: u8, number: u32) -> Word {
        Word((number as u64) << 32 | sort as u64)
    }

    /// `None` if the number needs more than 63 bits.
    #[inline(always)]
    pub fn int(n: i64) -> Option<Word> {
        n.checked_add(n).map(|doubled| Word(doubled as u64 | 1))
    }

    /// `None` if the number needs an object.
    #[inline(always)]
    pub fn double(x: f64) -> Option<Word> {
        let biased = x.to_bits().wrapping_add(DOUBLE_BIAS);
        let bits = biased.rotate_left(DOUBLE_ROTATION);
        (bits & 7 == DOUBLE).then_some(Word(bits))
    }

    #[inline(always)]
    pub fn pointer(at: usize, kind: ObjectKind) -> Word {
        let tag = if kind < ObjectKind::Data {
            SUSPENSION
        } else {
            OBJECT
        };
        Word((at as u64) << 3 | tag)
    }

    #[inline]
    pub const fn constant(id: ConstructorId) -> Word {
        Word::symbol(CONSTANT, id.0)
    }

    #[inline]
    pub fn boolean(truth: bool) -> Word {
        if truth { Word::TRUE } else { Word::FALSE }
    }

    pub fn function(id: BodyId) -> Word {
        Word::symbol(FUNCTION, id.0)
    }

    #[inline]
    pub fn char(c: char) -> Word {
        Word::symbol(CHAR, c.into())
    }

    pub fn bound(depth: u32) -> Word {
        Word::symbol(BOUND, depth)
    }

    pub fn free(place: u32) -> Word {
        Word::symbol(FREE, place)
    }

    /// Bits that are no value: a link, or what follows the header of a real.
    #[inline(always)]
    pub const fn of_bits(bits: u64) -> Word {
        Word(bits)
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 as i64 >> 1)
    }

    /// How the two compare, if both are small integers. Their tags make no difference to that.
    #[inline(always)]
    pub fn compare_ints(self, other: Word) -> Option<Ordering> {
        (self.0 & other.0 & 1 == 1).then(|| (self.0 as i64).cmp(&(other.0 as i64)))
    }

    #[inline(always)]
    pub fn as_double(self) -> Option<f64> {
        (self.0 & 7 == DOUBLE).then(|| self.untagged_double())
    }

    #[inline(always)]
    fn untagged_double(self) -> f64 {
        let biased = self.0.rotate_right(DOUBLE_ROTATION);
        f64::from_bits(biased.wrapping_sub(DOUBLE_BIAS))
    }

    /// The place of a suspension or of a value.
    #[inline(always)]
    pub fn as_pointer(self) -> Option<usize> {
        (self.0 & 3 == 0).then_some((self.0 >> 3) as usize)
    }

    #[inline(always)]
    pub fn as_suspension(self) -> Option<usize> {
        (self.0 & 7 == SUSPENSION).then_some((self.0 >> 3) as usize)
    }

    #[inline(always)]
    pub fn as_object(self) -> Option<usize> {
        (self.0 & 7 == OBJECT).then_some((self.0 >> 3) as usize)
    }

    #[inline(always)]
    pub fn is_value(self) -> bool {
        self.as_suspension().is_none()
    }

    #[inline(always)]
    fn as_symbol(self, sort: u8) -> Option<u32> {
        (self.0 as u8 == sort).then_some(self.id())
    }

    #[inline(always)]
    pub fn as_constant(self) -> Option<ConstructorId> {
        self.as_symbol(CONSTANT).map(ConstructorId)
    }

    #[inline(always)]
    pub fn as_function(self) -> Option<BodyId> {
        self.as_symbol(FUNCTION).map(BodyId)
    }

    /// The number of the character.
    #[inline(always)]
    pub fn as_code_point(self) -> Option<u32> {
        self.as_symbol(CHAR)
    }

    #[inline(always)]
    pub fn unpack(self) -> Unpacked {
        if let Some(n) = self.as_int() {
            return Unpacked::Int(n);
        }
        if let Some(at) = self.as_pointer() {
            return Unpacked::Pointer(at);
        }
        match self.0 as u8 {
            CONSTANT => Unpacked::Constant(ConstructorId(self.id())),
            FUNCTION => Unpacked::Function(BodyId(self.id())),
            CHAR => Unpacked::Char(char::from_u32(self.id()).unwrap_or_default()),
            BOUND => Unpacked::Bound(self.id()),
            FREE => Unpacked::Free(self.id()),
            FAIL => Unpacked::Fail,
            _ => Unpacked::Double(self.untagged_double()),
        }
    }

    #[inline(always)]
    pub fn header(kind: ObjectKind, id: u32, length: usize) -> Word {
        Word(u64::from(id) << 32 | (length as u64) << 4 | kind as u64)
    }

    #[inline(always)]
    pub fn kind(self) -> ObjectKind {
        use ObjectKind::*;
        match self.0 & 15 {
            0 => Thunk,
            1 => Indirection,
            2 => BlackHole,
            3 => Data,
            4 => Closure,
            5 => Partial,
            6 => Neutral,
            7 => Big,
            8 => Real,
            _ => Moved,
        }
    }

    #[inline(always)]
    pub fn has_kind(self, kind: ObjectKind) -> bool {
        self.0 & 15 == kind as u64
    }

    #[inline(always)]
    pub fn id(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// How many words of the object follow its header and hold values.
    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 as u32 >> 4) as usize
    }
}

/// Copies `words` to the start of `to`. The usual lengths are written out, since a call of `memcpy`
/// costs more than they do.
#[inline(always)]
pub fn copy(words: &[Word], to: &mut [Word]) {
    copy_with(words, to, |word| word);
}

/// The same for the word that each of `sources` stands for.
#[inline(always)]
pub fn copy_with<T: Copy>(sources: &[T], to: &mut [Word], word: impl Fn(T) -> Word) {
    let to = &mut to[..sources.len()];
    if let [first, second, ..] = *sources {
        to[0] = word(first);
        to[1] = word(second);
        if let [_, _, third, ..] = *sources {
            to[2] = word(third);
            for place in 3..sources.len() {
                to[place] = word(sources[place]);
            }
        }
    } else if let [only] = *sources {
        to[0] = word(only);
    }
}

/// Every object has room for at least one word after its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ObjectKind {
    /// A body and what it has captured.
    Thunk,
    /// A thunk that has been evaluated, and its value.
    Indirection,
    BlackHole,
    /// A constructor and its fields. This and those after it are values.
    Data,
    Closure,
    /// A function and too few arguments.
    Partial,
    /// A variable, or another of these, and one argument.
    Neutral,
    /// A place in the table of large integers.
    Big,
    /// One that is not a word. Its id is the precision. The word after the header holds the bits,
    /// and is not counted in the length, so that the collector does not take it for a value.
    Real,
    /// During a collection: it is now where its first word says.
    Moved,
}
