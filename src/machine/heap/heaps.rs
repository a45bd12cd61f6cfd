//! The live heap and the idle one (Grange 3.4.3).
//!
//! The machine writes only the live heap, and reads whichever copy of a cell is newest. Nothing is
//! ever moved from one heap to the other. A swap only exchanges their roles, and the collector only
//! removes cells from the idle one.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{HeapAddress, HeapCell, HeapContent, Stamp};

pub type Cells = FxHashMap<HeapAddress, HeapCell>;

/// Both heaps as they stood at the last swap. The collector reads this while the machine goes on.
#[derive(Clone, Default)]
pub struct AtSwap {
    live: Arc<Cells>,
    idle: Arc<Cells>,
}

/// What the collector found out about the idle heap.
#[derive(Clone, Debug, Default)]
pub struct Marking {
    pub unreachable: Vec<HeapAddress>,
    /// Reachable, but with a newer copy in the live heap.
    pub superseded: Vec<HeapAddress>,
    /// How many cells are reachable, in either heap.
    pub survivors: usize,
}

impl AtSwap {
    fn newest(&self, at: HeapAddress) -> Option<&HeapCell> {
        match (self.live.get(&at), self.idle.get(&at)) {
            (Some(live), Some(idle)) => Some(if live.stamp > idle.stamp { live } else { idle }),
            (only, None) | (None, only) => only,
        }
    }

    /// Grange's figure 3.19: follows the newest copy of each cell from the roots.
    pub fn mark(&self, mut pending: Vec<HeapAddress>) -> Marking {
        let mut reachable = FxHashSet::default();
        while let Some(at) = pending.pop() {
            if reachable.insert(at) {
                pending.extend(
                    self.newest(at)
                        .map_or(&[][..], |cell| cell.content.pointers()),
                );
            }
        }
        let mut marking = Marking {
            survivors: reachable.len(),
            ..Marking::default()
        };
        for (&at, cell) in self.idle.iter() {
            if !reachable.contains(&at) {
                marking.unreachable.push(at);
            } else if self
                .live
                .get(&at)
                .is_some_and(|live| live.stamp > cell.stamp)
            {
                marking.superseded.push(at);
            }
        }
        marking
    }
}

#[derive(Clone, Default)]
pub struct Heaps {
    pub at_swap: AtSwap,
    /// The part of the live heap that was written since the swap. It is kept apart so that the
    /// collector needs no lock.
    written: Cells,
    /// How many of those replace a cell that the live heap had at the swap.
    rewritten: usize,
    /// The last address that was handed out before the swap, and the last of all.
    old: u64,
    last: u64,
    clock: u64,
    extra_bytes: usize,
    pub swaps: u64,
    pub freed: u64,
}

impl Heaps {
    pub fn fresh(&mut self) -> HeapAddress {
        self.last += 1;
        HeapAddress(self.last)
    }

    pub fn allocate(&mut self, content: HeapContent) -> HeapAddress {
        let at = self.fresh();
        self.write(at, content);
        at
    }

    pub fn write(&mut self, at: HeapAddress, content: HeapContent) {
        self.clock += 1;
        self.extra_bytes += content.extra_bytes();
        match self.written.insert(
            at,
            HeapCell {
                stamp: Stamp(self.clock),
                content,
            },
        ) {
            Some(replaced) => self.extra_bytes -= replaced.content.extra_bytes(),
            None => {
                self.rewritten +=
                    usize::from(at.0 <= self.old && self.at_swap.live.contains_key(&at))
            }
        }
    }

    /// The newest copy. There is one for any address that the machine can still reach.
    pub fn read(&self, at: HeapAddress) -> &HeapCell {
        self.written
            .get(&at)
            .or_else(|| self.at_swap.newest(at))
            .expect("the collector keeps every reachable cell")
    }

    pub fn live_copy(&self, at: HeapAddress) -> Option<&HeapCell> {
        self.written.get(&at).or_else(|| self.at_swap.live.get(&at))
    }

    pub fn idle_copy(&self, at: HeapAddress) -> Option<&HeapCell> {
        self.at_swap.idle.get(&at)
    }

    /// Every address that has a copy anywhere, some more than once.
    pub fn addresses(&self) -> impl Iterator<Item = HeapAddress> {
        self.written
            .keys()
            .chain(self.at_swap.live.keys())
            .chain(self.at_swap.idle.keys())
            .copied()
    }

    pub fn live_count(&self) -> usize {
        self.written.len() + self.at_swap.live.len() - self.rewritten
    }

    pub fn idle_count(&self) -> usize {
        self.at_swap.idle.len()
    }

    pub fn made_since_swap(&self) -> usize {
        (self.last - self.old) as usize
    }

    pub fn last_address(&self) -> HeapAddress {
        HeapAddress(self.last)
    }

    /// The stamp of the latest write.
    pub fn now(&self) -> Stamp {
        Stamp(self.clock)
    }

    pub fn bytes(&self) -> usize {
        (self.written.capacity() + self.at_swap.live.capacity() + self.at_swap.idle.capacity())
            * (size_of::<(HeapAddress, HeapCell)>() + 1)
            + self.extra_bytes
    }

    /// The collector must have finished.
    pub fn swap(&mut self) {
        let live = Arc::make_mut(&mut self.at_swap.live);
        for (at, cell) in self.written.drain() {
            self.extra_bytes -= live
                .insert(at, cell)
                .map_or(0, |replaced| replaced.content.extra_bytes());
        }
        shrink(&mut self.written, (self.last - self.old) as usize);
        std::mem::swap(&mut self.at_swap.live, &mut self.at_swap.idle);
        (self.old, self.rewritten, self.swaps) = (self.last, 0, self.swaps + 1);
    }

    pub fn prune(&mut self, marking: &Marking) {
        let idle = Arc::make_mut(&mut self.at_swap.idle);
        let before = idle.len();
        for at in marking.unreachable.iter().chain(&marking.superseded) {
            self.extra_bytes -= idle.remove(at).map_or(0, |cell| cell.content.extra_bytes());
        }
        self.freed += (before - idle.len()) as u64;
        shrink(idle, before);
    }
}

/// Going through a table costs its capacity, so one that is far too large gives some back.
fn shrink(cells: &mut Cells, recent: usize) {
    if cells.capacity() > 8 * recent + 64 {
        cells.shrink_to(2 * recent);
    }
}
