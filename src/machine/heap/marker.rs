//! The mark (Grange's figure 3.19), which can stop after any cell and go on later.
//!
//! It reads the heaps as they stood at the swap. What was out of reach then stays out of reach, and
//! what is made later is in the live heap, so nothing that the machine does meanwhile concerns it.

use std::collections::VecDeque;

use super::cell::HeapAddress;
use super::constants::ConstantFinder;
use super::heaps::{AtSwap, Marking};
use super::table::AddressSet;

#[derive(Clone)]
pub struct Marker {
    /// Nearest to the roots first, so that the mark spreads outwards. The first is never marked.
    pending: VecDeque<HeapAddress>,
    marked: AddressSet,
    constants: ConstantFinder,
}

impl Marker {
    pub fn new(roots: Vec<HeapAddress>, constants: ConstantFinder) -> Marker {
        Marker {
            pending: roots.into(),
            marked: AddressSet::default(),
            constants,
        }
    }

    /// The cell that is marked next, unless the mark is complete.
    pub fn upcoming(&self) -> Option<HeapAddress> {
        self.pending.front().copied()
    }

    pub fn has_marked(&self, at: HeapAddress) -> bool {
        self.marked.contains(at)
    }

    pub fn count(&self) -> usize {
        self.marked.count()
    }

    /// Marks one cell, and says which.
    pub fn mark_one(&mut self, heaps: &AtSwap) -> Option<HeapAddress> {
        let at = self.pending.pop_front()?;
        self.marked.insert(at);
        if let Some(cell) = heaps.newest(at) {
            self.pending.extend(cell.content.pointers());
            self.constants
                .search_content(&cell.content, &mut self.pending);
        }
        while self.upcoming().is_some_and(|next| self.has_marked(next)) {
            self.pending.pop_front();
        }
        Some(at)
    }

    /// Marks all that is left, and finds the idle cells that will never be read again.
    pub fn finish(mut self, heaps: &AtSwap) -> Marking {
        while self.mark_one(heaps).is_some() {}
        heaps.marking(&self.marked)
    }

    pub fn bytes(&self) -> usize {
        self.pending.capacity() * size_of::<HeapAddress>() + self.marked.bytes()
    }
}
