//! The objects. Each is a header followed by its fields.
//!
//! They lie in one row, by age: the *old* ones, then the *aged* ones, which have survived one
//! collection, then the *nursery*. The last two are *young*. Only a thunk is ever overwritten, so
//! that is the one way for the program to make an old object point at a young one.

use super::code::Slot;
use super::word::{ConstructorId, ObjectKind, Word, copy_with};
use crate::term::{Integer, Precision, Real};

/// How many words are allocated between two collections. They fit a cache.
pub const NURSERY: usize = 1 << 16;

/// How many words the heap grows by.
const GROWTH: usize = 1 << 12;

/// The integers of one generation that do not fit in a word.
#[derive(Default)]
pub struct Bigs {
    pub numbers: Vec<Integer>,
    /// Roughly how many words they take.
    pub words: usize,
}

impl Bigs {
    /// Gives the header of its object.
    pub fn add(&mut self, n: &Integer) -> Word {
        self.words += n.bits() as usize / 64 + 8;
        self.numbers.push(n.clone());
        Word::header(ObjectKind::Big, self.numbers.len() as u32 - 1, 0)
    }
}

#[derive(Default)]
pub struct Heap {
    /// The objects, and after them room for more.
    pub words: Vec<Word>,
    /// Where the next object goes.
    pub top: usize,
    /// Where the old objects end.
    pub young_start: usize,
    /// How many words the aged objects take. There may be a gap before them.
    pub aged_words: usize,
    pub nursery_start: usize,
    /// The places of the fields of old objects that may point at young ones.
    pub remembered: Vec<usize>,
    pub old_bigs: Bigs,
    pub young_bigs: Bigs,
    /// The top at which a collection is due.
    pub threshold: usize,
    /// The size of the old generation at which it is collected too.
    pub old_threshold: usize,
    /// The collector's buffers, which are empty between collections.
    pub spares: [Vec<Word>; 2],
}

impl Heap {
    pub fn new() -> Heap {
        Heap {
            words: Vec::with_capacity(4 * NURSERY),
            threshold: NURSERY,
            old_threshold: NURSERY,
            ..Heap::default()
        }
    }

    #[inline(always)]
    pub fn allocate(&mut self, kind: ObjectKind, id: u32, fields: &[Word]) -> Word {
        self.allocate_with(kind, id, fields, |field| field)
    }

    /// An object whose fields are those slots of `frame`.
    #[inline(always)]
    pub fn capture(&mut self, kind: ObjectKind, id: u32, slots: &[Slot], frame: &[Word]) -> Word {
        self.allocate_with(kind, id, slots, |slot| frame[slot as usize])
    }

    /// An object whose fields are filled in later, but before the next collection.
    pub fn reserve(&mut self, kind: ObjectKind, id: u32, length: usize) -> Word {
        let at = self.top;
        self.claim(1 + length.max(1))[0] = Word::header(kind, id, length);
        Word::pointer(at, kind)
    }

    #[inline(always)]
    fn allocate_with<T: Copy>(
        &mut self,
        kind: ObjectKind,
        id: u32,
        sources: &[T],
        field: impl Fn(T) -> Word,
    ) -> Word {
        let at = self.top;
        // An indirection or a forwarding address needs one word after the header.
        let object = self.claim(1 + sources.len().max(1));
        object[0] = Word::header(kind, id, sources.len());
        copy_with(sources, &mut object[1..], field);
        Word::pointer(at, kind)
    }

    /// The next `count` words. What they hold is left over from earlier objects.
    #[inline(always)]
    pub fn claim(&mut self, count: usize) -> &mut [Word] {
        let at = self.top;
        self.top += count;
        if self.top > self.words.len() {
            self.grow();
        }
        &mut self.words[at..at + count]
    }

    #[cold]
    fn grow(&mut self) {
        self.words.resize(self.top + GROWTH, Word::FAIL);
    }

    /// Gives a suspension a new header and one field.
    #[inline(always)]
    pub fn overwrite(&mut self, suspension: Word, header: Word, field: Word) {
        if let Some(at) = suspension.as_suspension() {
            self.words[at + 1] = field;
            self.words[at] = header;
            if at < self.young_start {
                self.remembered.push(at + 1);
            }
        }
    }

    pub fn integer(&mut self, n: &Integer) -> Word {
        if let Integer::Small(small) = n
            && let Some(word) = Word::int(*small)
        {
            return word;
        }
        let words_before = self.young_bigs.words;
        let header = self.young_bigs.add(n);
        let words = self.young_bigs.words - words_before;
        self.threshold = self.threshold.saturating_sub(words);
        self.allocate(ObjectKind::Big, header.id(), &[])
    }

    /// The number of the [`ObjectKind::Big`] at this place.
    pub fn big(&self, at: usize) -> &Integer {
        let bigs = if at < self.young_start {
            &self.old_bigs
        } else {
            &self.young_bigs
        };
        &bigs.numbers[self.words[at].id() as usize]
    }

    pub fn real(&mut self, x: Real) -> Word {
        if x.precision() == Precision::Double
            && let Some(word) = Word::double(x.value())
        {
            return word;
        }
        let at = self.top;
        let object = self.claim(2);
        object[0] = Word::header(ObjectKind::Real, x.precision() as u32, 0);
        object[1] = Word::of_bits(x.value().to_bits());
        Word::pointer(at, ObjectKind::Real)
    }

    #[inline(always)]
    pub fn as_real(&self, word: Word) -> Option<Real> {
        if let Some(x) = word.as_double() {
            return Some(Real::double(x));
        }
        let at = word.as_object()?;
        let header = self.words[at];
        if !header.has_kind(ObjectKind::Real) {
            return None;
        }
        let is_float = header.id() == Precision::Float as u32;
        let precision = if is_float {
            Precision::Float
        } else {
            Precision::Double
        };
        Some(Real::new(
            f64::from_bits(self.words[at + 1].bits()),
            precision,
        ))
    }

    /// The constructor and the fields, if `value` is data.
    #[inline(always)]
    pub fn as_data(&self, value: Word) -> Option<(ConstructorId, &[Word])> {
        let Some(at) = value.as_object() else {
            return Some((value.as_constant()?, &[]));
        };
        let header = self.words[at];
        let is_data = header.has_kind(ObjectKind::Data);
        is_data.then(|| (ConstructorId(header.id()), self.fields(at)))
    }

    #[inline(always)]
    pub fn fields(&self, at: usize) -> &[Word] {
        &self.words[at + 1..][..self.words[at].length()]
    }

    /// The kind of the object that `word` points to, if it is a pointer.
    #[inline(always)]
    pub fn kind_of(&self, word: Word) -> Option<ObjectKind> {
        word.as_pointer().map(|at| self.words[at].kind())
    }

    /// The fields of the object that `word` points to, or none if it is not a pointer.
    #[inline(always)]
    pub fn fields_of(&self, word: Word) -> &[Word] {
        match word.as_pointer() {
            Some(at) => self.fields(at),
            None => &[],
        }
    }

    /// The value that `word` has been found to have, or else `word`.
    #[inline(always)]
    pub fn resolve(&self, word: Word) -> Word {
        match word.as_suspension() {
            Some(at) if self.words[at].has_kind(ObjectKind::Indirection) => self.words[at + 1],
            _ => word,
        }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.top > self.threshold
    }

    /// The size of the old generation, in words.
    pub fn old_size(&self) -> usize {
        self.young_start + self.old_bigs.words
    }

    /// What the heap takes by the next collection, with room to copy all that is old.
    pub fn bytes(&self) -> usize {
        let objects = self.threshold.max(self.top) + self.young_start;
        let bigs = self.old_bigs.words + self.young_bigs.words;
        (objects + 2 * bigs) * size_of::<Word>()
    }
}
