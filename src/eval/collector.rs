//! A generational collector that copies the live objects.
//!
//! A *minor* collection looks only at the young objects, and a *major* one at all. Either way a
//! survivor from the nursery becomes aged, and any other becomes old. If the nursery's became old
//! at once, so would the unevaluated end of each stream, and its update would keep the rest of the
//! stream alive.
//!
//! A collection is [`Collection::start`], then [`Collection::keep`] for each root, then
//! [`Collection::finish`]. The survivors are copied to two buffers, and from there back to the heap.

use std::mem;
use std::ops::Range;

use super::heap::{Bigs, Heap, NURSERY};
use super::word::{ObjectKind, Word};

/// The survivors that go to one generation.
struct Survivors {
    /// The place in the heap that the first is going to have.
    start: usize,
    words: Vec<Word>,
    /// The fields of those before this place have been kept in their turn.
    scanned: usize,
    bigs: Bigs,
}

impl Survivors {
    fn new(start: usize, words: Vec<Word>, bigs: Bigs) -> Survivors {
        Survivors {
            start,
            words,
            scanned: 0,
            bigs,
        }
    }

    /// The places in `words` of the fields of the next object that is not scanned yet.
    #[inline(always)]
    fn next_fields(&mut self) -> Option<Range<usize>> {
        let length = self.words.get(self.scanned)?.length();
        let first = self.scanned + 1;
        self.scanned = first + length.max(1);
        Some(first..first + length)
    }
}

pub struct Collection<'a> {
    heap: &'a mut Heap,
    pub is_major: bool,
    /// Objects before `old.start` stay where they are.
    old: Survivors,
    aged: Survivors,
}

impl Collection<'_> {
    pub fn start(heap: &mut Heap) -> Collection<'_> {
        let is_major = heap.old_size() > heap.old_threshold;
        let [mut old_words, aged_words] = mem::take(&mut heap.spares);
        // This leaves room for all that can become old.
        let aged_start = heap.young_start + heap.aged_words;
        let old = if is_major {
            heap.remembered.clear();
            _ = old_words.try_reserve(aged_start);
            Survivors::new(0, old_words, Bigs::default())
        } else {
            Survivors::new(heap.young_start, old_words, mem::take(&mut heap.old_bigs))
        };
        Collection {
            heap,
            is_major,
            old,
            aged: Survivors::new(aged_start, aged_words, Bigs::default()),
        }
    }

    /// Whether a word that has been kept points at an object that stays young.
    #[inline(always)]
    pub fn is_young(&self, kept: Word) -> bool {
        kept.as_pointer().is_some_and(|at| at >= self.aged.start)
    }

    /// Copies the object that `word` points to, unless that is done already, and gives its new
    /// address. Indirections are left behind.
    #[inline(always)]
    pub fn keep(&mut self, mut word: Word) -> Word {
        while let Some(at) = word.as_pointer()
            && at >= self.old.start
        {
            let header = self.heap.words[at];
            if header.has_kind(ObjectKind::Moved) {
                return self.heap.words[at + 1];
            }
            if !header.has_kind(ObjectKind::Indirection) {
                return self.copy(at, header);
            }
            word = self.heap.words[at + 1];
        }
        word
    }

    #[inline(always)]
    fn copy(&mut self, at: usize, mut header: Word) -> Word {
        let survivors = if at < self.heap.nursery_start {
            &mut self.old
        } else {
            &mut self.aged
        };
        if header.has_kind(ObjectKind::Big) {
            header = survivors.bigs.add(self.heap.big(at));
        }
        let new = Word::pointer(survivors.start + survivors.words.len(), header.kind());
        let object = &mut self.heap.words[at..=at + header.length().max(1)];
        survivors.words.push(header);
        for &field in &object[1..] {
            survivors.words.push(field);
        }
        object[0] = Word::header(ObjectKind::Moved, 0, 0);
        object[1] = new;
        new
    }

    /// Keeps what old objects point at. A field may be listed twice, so all are read before any is
    /// written.
    fn keep_remembered(&mut self) {
        let fields = mem::take(&mut self.heap.remembered);
        let kept: Vec<Word> = fields
            .iter()
            .map(|&field| self.keep(self.heap.words[field]))
            .collect();
        for (field, word) in fields.into_iter().zip(kept) {
            self.heap.words[field] = word;
            if self.is_young(word) {
                self.heap.remembered.push(field);
            }
        }
    }

    /// Keeps what the survivors point at, until that adds no more of them.
    fn scan(&mut self) {
        loop {
            while let Some(fields) = self.aged.next_fields() {
                for field in fields {
                    self.aged.words[field] = self.keep(self.aged.words[field]);
                }
            }
            if self.old.scanned == self.old.words.len() {
                return;
            }
            while let Some(fields) = self.old.next_fields() {
                for field in fields {
                    let word = self.keep(self.old.words[field]);
                    self.old.words[field] = word;
                    if self.is_young(word) {
                        self.heap.remembered.push(self.old.start + field);
                    }
                }
            }
        }
    }

    /// Every collection has `roots` to look at, and a major one also `frames`. The next of each
    /// kind is put off for long enough to pay for that.
    pub fn finish(mut self, roots: usize, frames: usize) {
        self.keep_remembered();
        self.scan();
        let Collection {
            heap,
            is_major,
            mut old,
            mut aged,
        } = self;
        heap.young_start = old.start + old.words.len();
        heap.words[old.start..heap.young_start].copy_from_slice(&old.words);
        heap.top = aged.start;
        heap.claim(aged.words.len()).copy_from_slice(&aged.words);
        heap.aged_words = aged.words.len();
        heap.nursery_start = heap.top;
        heap.old_bigs = old.bigs;
        heap.young_bigs = aged.bigs;
        heap.threshold = heap.nursery_start + NURSERY.max(roots);
        if is_major {
            heap.old_threshold = 3 * heap.old_size() + NURSERY.max(frames);
            let room = heap.old_threshold + 4 * NURSERY;
            _ = heap
                .words
                .try_reserve(room.saturating_sub(heap.words.len()));
        }
        old.words.clear();
        aged.words.clear();
        heap.spares = [old.words, aged.words];
    }
}
