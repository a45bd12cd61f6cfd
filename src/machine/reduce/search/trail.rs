//! The way from the focus back to the last step, so that a scene can mark that step's result
//! although the search has moved on.

use super::Search;
use crate::machine::reduce::Store;

/// Further than this, the last step is out of sight.
const LONGEST_TRAIL: usize = 64;

/// Up to depth `fork`, then down by `moves`, last move first.
#[derive(Clone, Default)]
pub struct Trail {
    fork: usize,
    moves: Vec<usize>,
}

impl Search {
    /// Starts a new trail at the focus, where a step has just been taken.
    #[inline]
    pub fn note_step(&mut self, store: &impl Store) {
        // The old vector is used again, so that a step allocates nothing here.
        let trail = self.trail.get_or_insert_default();
        trail.moves.clear();
        trail.fork = store.depth();
        self.least = store.depth();
    }

    /// The focus has come up to `depth` from its child at position `child`.
    #[inline]
    pub(super) fn extend_trail(&mut self, depth: usize, child: usize) {
        match &mut self.trail {
            Some(trail) if depth >= trail.fork => {}
            Some(trail) if trail.moves.len() < LONGEST_TRAIL => {
                trail.moves.push(child);
                trail.fork -= 1;
            }
            _ => self.trail = None,
        }
    }

    pub fn lose_trail(&mut self) {
        self.trail = None;
    }

    /// The route to the last step from the node at depth `top`, given the `route` to the focus.
    pub fn way_back(&self, top: usize, route: &[usize]) -> Option<Vec<usize>> {
        let Trail { fork, moves } = self.trail.as_ref()?;
        let to_fork = &route[..fork.checked_sub(top)?];
        Some(to_fork.iter().chain(moves.iter().rev()).copied().collect())
    }
}
