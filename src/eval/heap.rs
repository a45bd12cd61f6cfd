//! The objects, and a two-space collector that copies the live ones.
//!
//! An object is a header followed by its fields. A collection is [`Heap::flip`], then
//! [`Heap::keep`] for each root, then [`Heap::finish`], which scans the copies for more to copy.

use super::word::{ObjectKind, Word};
use crate::term::{Integer, Precision, Real};

/// The heap is collected when it has this many words, or more once much survives. It fits a cache.
const SMALLEST_SPACE: usize = 1 << 16;

pub struct Heap {
    pub words: Vec<Word>,
    /// The other space, which is empty between collections.
    spare: Vec<Word>,
    /// The integers that do not fit in a word. They too have a second space.
    pub bigs: Vec<Integer>,
    old_bigs: Vec<Integer>,
    /// Roughly how many words those take.
    big_words: usize,
    /// The length at which a collection is due.
    pub threshold: usize,
}

impl Heap {
    pub fn new() -> Heap {
        Heap {
            words: Vec::new(),
            spare: Vec::new(),
            bigs: Vec::new(),
            old_bigs: Vec::new(),
            big_words: 0,
            threshold: SMALLEST_SPACE,
        }
    }

    #[inline(always)]
    pub fn allocate(
        &mut self,
        kind: ObjectKind,
        id: u32,
        fields: impl ExactSizeIterator<Item = Word>,
    ) -> Word {
        let at = self.words.len();
        let length = fields.len();
        self.words.push(Word::header(kind, id, length));
        for field in fields {
            self.words.push(field);
        }
        // An indirection or a forwarding address needs one word after the header.
        if length == 0 {
            self.words.push(Word::FAIL);
        }
        Word::pointer(at)
    }

    pub fn integer(&mut self, n: &Integer) -> Word {
        if let Integer::Small(small) = n
            && let Some(word) = Word::int(*small)
        {
            return word;
        }
        let words = n.bits() as usize / 64 + 8;
        self.big_words += words;
        self.threshold = self.threshold.saturating_sub(words);
        self.bigs.push(n.clone());
        self.allocate(ObjectKind::Big, self.bigs.len() as u32 - 1, [].into_iter())
    }

    #[inline(always)]
    pub fn real(&mut self, x: Real) -> Word {
        let at = self.words.len();
        let header = Word::header(ObjectKind::Real, x.precision() as u32, 0);
        self.words.extend([header, Word::of_bits(x.value())]);
        Word::pointer(at)
    }

    /// The real that `word` points to, if it points to one.
    #[inline(always)]
    pub fn as_real(&self, word: Word) -> Option<Real> {
        let at = word.as_pointer()?;
        let header = self.words[at];
        if header.kind() != ObjectKind::Real {
            return None;
        }
        let is_float = header.id() == Precision::Float as u32;
        let precision = if is_float {
            Precision::Float
        } else {
            Precision::Double
        };
        Some(Real::new(self.words[at + 1].as_bits(), precision))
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
        match word.as_pointer() {
            Some(at) if self.words[at].kind() == ObjectKind::Indirection => self.words[at + 1],
            _ => word,
        }
    }

    #[inline(always)]
    pub fn is_value(&self, word: Word) -> bool {
        word.as_pointer()
            .is_none_or(|at| self.words[at].kind() >= ObjectKind::Data)
    }

    /// Starts a collection. Each root must then go through [`Heap::keep`].
    pub fn flip(&mut self) {
        std::mem::swap(&mut self.words, &mut self.spare);
        std::mem::swap(&mut self.bigs, &mut self.old_bigs);
        self.big_words = 0;
    }

    /// Copies the object that `word` points to, unless that is done already, and gives its new
    /// address. Indirections are left behind.
    #[inline(always)]
    pub fn keep(&mut self, mut word: Word) -> Word {
        while let Some(at) = word.as_pointer() {
            let header = self.spare[at];
            let new = Word::pointer(self.words.len());
            match header.kind() {
                ObjectKind::Moved => return self.spare[at + 1],
                ObjectKind::Indirection => {
                    word = self.spare[at + 1];
                    continue;
                }
                ObjectKind::Big => {
                    let n = self.old_bigs[header.id() as usize].clone();
                    self.integer(&n);
                }
                _ => {
                    for &field in &self.spare[at..=at + header.length().max(1)] {
                        self.words.push(field);
                    }
                }
            }
            self.spare[at] = Word::header(ObjectKind::Moved, 0, 0);
            self.spare[at + 1] = new;
            return new;
        }
        word
    }

    /// Copies what the roots lead to. `scanned` is how many roots there were.
    pub fn finish(&mut self, scanned: usize) {
        let mut next = 0;
        while let Some(&header) = self.words.get(next) {
            for field in next + 1..=next + header.length() {
                self.words[field] = self.keep(self.words[field]);
            }
            next += 1 + header.length().max(1);
        }
        self.spare.clear();
        self.old_bigs.clear();
        self.threshold =
            self.words.len() + SMALLEST_SPACE.max(2 * self.words.len() + scanned + self.big_words);
        _ = self
            .words
            .try_reserve(self.threshold + 1024 - self.words.len());
    }

    /// What both spaces take by the next collection, if as much survives as did the last.
    pub fn bytes(&self) -> usize {
        (self.threshold.max(self.words.len()) + self.words.len() + 2 * self.big_words)
            * size_of::<Word>()
    }
}
