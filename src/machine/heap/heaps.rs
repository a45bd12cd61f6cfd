//! The live heap and the idle one (Grange 3.4.3), and the swap between them.
//!
//! The machine writes only the live heap, and reads whichever copy of a cell is newest. The
//! collector removes cells only from the idle heap. So the two never change the same table, and can
//! work at the same time. [`Heaps::swap`] exchanges the roles; no cell moves between the heaps.
//!
//! One address can therefore have a copy in each heap. For `let x = 2 * 3 in x + x`:
//!
//! | After | Heap A | Heap B |
//! |---|---|---|
//! | the `let` | live: `#1` is the thunk `2 * 3` | idle: empty |
//! | a swap, and its collection | idle: `#1` is the thunk | live: empty |
//! | the update of `x` | idle: `#1` is the thunk, now *superseded* | live: `#1` is `6` |

use std::mem;
use std::sync::Arc;

use super::cell::{HeapAddress, HeapCell, HeapContent, Stamp};
use super::table::{AddressSet, CellTable};
use crate::scene::HeapRole;

/// Both heaps as they stood at the last swap, until the idle one is pruned. The collector reads
/// this while the machine goes on.
#[derive(Clone, Default)]
pub struct AtSwap {
    live: Arc<CellTable>,
    idle: Arc<CellTable>,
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

impl Marking {
    /// The cells that pruning removes.
    pub fn condemned(&self) -> impl Iterator<Item = HeapAddress> {
        self.unreachable.iter().chain(&self.superseded).copied()
    }
}

impl AtSwap {
    pub fn newest(&self, at: HeapAddress) -> Option<&HeapCell> {
        match (self.live.get(at), self.idle.get(at)) {
            (Some(live), Some(idle)) => Some(if live.stamp > idle.stamp { live } else { idle }),
            (only, None) | (None, only) => only,
        }
    }

    /// Whether the newest copy of a cell was in the heap that is now idle.
    pub fn is_newest_idle(&self, at: HeapAddress) -> bool {
        let stamp = |cell: Option<&HeapCell>| cell.map(|cell| cell.stamp);
        stamp(self.idle.get(at)) > stamp(self.live.get(at))
    }

    /// Finds the cells of the idle heap that will never be read again.
    pub fn marking(&self, reachable: &AddressSet) -> Marking {
        let mut marking = Marking {
            survivors: reachable.count(),
            ..Marking::default()
        };
        for (at, idle) in self.idle.iter() {
            if !reachable.contains(at) {
                marking.unreachable.push(at);
            } else if let Some(live) = self.live.get(at)
                && live.stamp > idle.stamp
            {
                marking.superseded.push(at);
            }
        }
        marking
    }
}

/// The idle heap is `at_swap.idle`. The live heap is `at_swap.live` with `written` laid over it.
#[derive(Clone, Default)]
pub struct Heaps {
    pub at_swap: AtSwap,
    /// The part of the live heap that was written since the swap. It is kept apart so that the
    /// collector needs no lock.
    written: CellTable,
    /// How many of those replace a cell that the live heap had at the swap.
    rewritten: usize,
    /// The last address that was handed out before the swap, and the last of all.
    last_before_swap: u64,
    last: u64,
    /// How many writes there have been, which gives each its stamp.
    clock: u64,
    pub swaps: u64,
    pub freed: u64,
}

impl Heaps {
    /// The swap: `(live, idle)  →  (idle, live)`.
    ///
    /// The heap that the machine has been writing becomes idle, so its garbage can be collected.
    /// The machine goes on in the other, with whatever that one's last collection left in it. That
    /// collection must have finished.
    pub fn swap(&mut self) {
        self.merge_writes_into_live();
        mem::swap(&mut self.at_swap.live, &mut self.at_swap.idle);
        self.last_before_swap = self.last;
        self.swaps += 1;
    }

    /// Makes the two parts of the live heap one table.
    fn merge_writes_into_live(&mut self) {
        Arc::make_mut(&mut self.at_swap.live).absorb(mem::take(&mut self.written));
        self.rewritten = 0;
    }

    /// Removes from the idle heap what the marking found to be of no more use.
    pub fn prune(&mut self, marking: &Marking) {
        let idle = Arc::make_mut(&mut self.at_swap.idle);
        let before = idle.count();
        idle.remove_all(&marking.condemned().collect());
        self.freed += (before - idle.count()) as u64;
    }

    /// A new address, which has no cell until it is written.
    pub fn fresh(&mut self) -> HeapAddress {
        self.last += 1;
        HeapAddress(self.last)
    }

    pub fn allocate(&mut self, content: HeapContent) -> HeapAddress {
        let at = self.fresh();
        self.write(at, content);
        at
    }

    /// Writes to the live heap. A copy in the idle heap stays, but its stamp is now the older.
    pub fn write(&mut self, at: HeapAddress, content: HeapContent) {
        self.clock += 1;
        let cell = HeapCell {
            stamp: Stamp(self.clock),
            content,
        };
        let is_first_write = self.written.insert(at, cell);
        if is_first_write && at.0 <= self.last_before_swap && self.at_swap.live.get(at).is_some() {
            self.rewritten += 1;
        }
    }

    /// The newest copy. There is one for any address that the machine can still reach.
    pub fn read(&self, at: HeapAddress) -> &HeapCell {
        self.written
            .get(at)
            .or_else(|| self.at_swap.newest(at))
            .expect("the collector keeps every reachable cell")
    }

    pub fn copy(&self, at: HeapAddress, role: HeapRole) -> Option<&HeapCell> {
        match role {
            HeapRole::Live => self.live_copy(at),
            HeapRole::Idle => self.idle_copy(at),
        }
    }

    pub fn live_copy(&self, at: HeapAddress) -> Option<&HeapCell> {
        self.written.get(at).or_else(|| self.at_swap.live.get(at))
    }

    pub fn idle_copy(&self, at: HeapAddress) -> Option<&HeapCell> {
        self.at_swap.idle.get(at)
    }

    /// Every address that has a copy anywhere, some more than once.
    pub fn addresses(&self) -> impl Iterator<Item = HeapAddress> {
        let tables = [&self.written, &self.at_swap.live, &self.at_swap.idle];
        tables
            .into_iter()
            .flat_map(CellTable::iter)
            .map(|(at, _)| at)
    }

    pub fn live_count(&self) -> usize {
        self.written.count() + self.at_swap.live.count() - self.rewritten
    }

    pub fn idle_count(&self) -> usize {
        self.at_swap.idle.count()
    }

    pub fn made_since_swap(&self) -> usize {
        (self.last - self.last_before_swap) as usize
    }

    pub fn last_address(&self) -> HeapAddress {
        HeapAddress(self.last)
    }

    /// The stamp of the latest write.
    pub fn now(&self) -> Stamp {
        Stamp(self.clock)
    }

    pub fn bytes(&self) -> usize {
        self.written.bytes() + self.at_swap.live.bytes() + self.at_swap.idle.bytes()
    }

    pub fn unshared_bytes(&self) -> usize {
        let at_swap = [&self.at_swap.live, &self.at_swap.idle].into_iter();
        let own = at_swap.filter(|table| Arc::strong_count(table) == 1);
        self.written.unshared_bytes() + own.map(|table| table.unshared_bytes()).sum::<usize>()
    }
}
