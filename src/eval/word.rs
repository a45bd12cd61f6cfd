//! A value in 64 bits, and the header of an object in the heap.
//!
//! The lowest bits of a value say what the rest is:
//!
//! | Bits    | The rest                             |
//! |---------|--------------------------------------|
//! | `1`     | a small integer                      |
//! | `000`   | the place of an object in the heap   |
//! | `010`   | a constructor without fields         |
//! | `100`   | a function that has captured nothing |
//! | `00110` | a character                          |
//! | `01110` | a bound variable of the result       |
//! | `10110` | a free variable                      |
//! | `11110` | nothing: this is `FAIL`              |
//!
//! A header has the object's kind in its lowest 4 bits, its length in the next 28, and the id of
//! its body or constructor in the highest 32.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId(pub u32);

/// What a word is. Its lowest bits say which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unpacked {
    Int(i64),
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
    pub const FAIL: Word = Word(0b11110);

    /// `None` if the number needs more than 63 bits.
    #[inline(always)]
    pub fn int(n: i64) -> Option<Word> {
        n.checked_add(n).map(|doubled| Word(doubled as u64 | 1))
    }

    #[inline(always)]
    pub fn pointer(at: usize) -> Word {
        Word((at as u64) << 3)
    }

    pub const fn constant(id: ConstructorId) -> Word {
        Word((id.0 as u64) << 3 | 0b010)
    }

    pub fn function(id: BodyId) -> Word {
        Word(u64::from(id.0) << 3 | 0b100)
    }

    pub fn char(c: char) -> Word {
        Word((c as u64) << 5 | 0b00110)
    }

    pub fn bound(depth: u32) -> Word {
        Word(u64::from(depth) << 5 | 0b01110)
    }

    pub fn free(place: u32) -> Word {
        Word(u64::from(place) << 5 | 0b10110)
    }

    /// What follows the header of a real.
    #[inline(always)]
    pub fn of_bits(value: f64) -> Word {
        Word(value.to_bits())
    }

    #[inline(always)]
    pub fn as_bits(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 as i64 >> 1)
    }

    #[inline(always)]
    pub fn as_pointer(self) -> Option<usize> {
        (self.0 & 7 == 0).then_some((self.0 >> 3) as usize)
    }

    #[inline(always)]
    pub fn unpack(self) -> Unpacked {
        let above_three_bits = (self.0 >> 3) as u32;
        let above_five_bits = (self.0 >> 5) as u32;
        match self.0 & 7 {
            0b000 => Unpacked::Pointer((self.0 >> 3) as usize),
            0b010 => Unpacked::Constant(ConstructorId(above_three_bits)),
            0b100 => Unpacked::Function(BodyId(above_three_bits)),
            0b110 => match above_three_bits & 3 {
                0 => Unpacked::Char(char::from_u32(above_five_bits).unwrap_or_default()),
                1 => Unpacked::Bound(above_five_bits),
                2 => Unpacked::Free(above_five_bits),
                _ => Unpacked::Fail,
            },
            _ => Unpacked::Int(self.0 as i64 >> 1),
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
    pub fn id(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// How many words of the object follow its header and hold values.
    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 as u32 >> 4) as usize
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
    /// Its id is the precision. The word after the header holds the bits, and is not counted in the
    /// length, so that the collector does not take it for a value.
    Real,
    /// During a collection: it is now where its first word says.
    Moved,
}
