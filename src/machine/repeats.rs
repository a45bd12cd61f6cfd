//! Proof of a loop: a deterministic machine that meets a state twice never ends.
//!
//! Comparing a state costs its size, so states are sampled on a budget. It is generous enough at
//! first that a small run is checked at every step, and then grows with the work done. A loop has
//! only so many states, so the samples come to hold one twice.

use rustc_hash::FxHashMap;

use super::Machine;

const FIRST_BUDGET: i64 = 100_000;
/// The samples are forgotten when they hold more numbers than this.
const MOST_KEPT: usize = 1 << 22;

pub struct Repeats {
    /// The step at which each sampled state was met.
    seen: FxHashMap<Vec<u32>, u64>,
    /// How many numbers those states hold in all.
    kept: usize,
    /// In eighths of a node. A state that turns out longer than its size said leaves a debt.
    budget: i64,
}

impl Default for Repeats {
    fn default() -> Self {
        Repeats {
            seen: FxHashMap::default(),
            kept: 0,
            budget: 8 * FIRST_BUDGET,
        }
    }
}

impl Repeats {
    /// The earlier step at which the machine was in this same state, if one is known.
    #[inline]
    pub fn observe(&mut self, machine: &dyn Machine, step: u64) -> Option<u64> {
        self.budget += 1;
        if self.budget < 0 || (self.budget as u64) / 8 < machine.size().saturating_add(16) {
            return None;
        }
        let state = machine.fingerprint()?;
        // A large state is dear out of proportion, since it does not fit a cache.
        let size = machine.size().max(state.len() as u64 / 2);
        self.budget -= (8 * (16 + size) * (1 + size / 4096).min(16)) as i64;
        if let Some(&earlier) = self.seen.get(&state) {
            return Some(earlier);
        }
        if self.kept > MOST_KEPT {
            self.seen.clear();
            self.kept = 0;
        }
        self.kept += state.len();
        self.seen.insert(state, step);
        None
    }
}
