//! What a machine that rewrites the user's own terms lets a calculation see.
//!
//! The *path* is the nodes from the root down to the next redex, and a *depth* is a place on it.

use crate::scene::{Excerpt, Key};

pub trait Followed {
    /// The child positions that lead from the node at `depth` to the next redex.
    fn route_from(&self, depth: usize) -> Vec<usize>;

    /// What a graph knows the node at `depth` by.
    fn identity_at(&self, depth: usize) -> Option<Key>;

    /// The node at `depth`, with all that is at most `levels` below it or below the path.
    fn around_path(&self, depth: usize, levels: usize) -> Excerpt;

    /// The whole subterm at `depth`, unless it has more than `most` nodes.
    fn subterm(&self, depth: usize, most: usize) -> Option<Excerpt>;

    /// Which clause the next step applies, if it applies one, and the node that each of its
    /// variables stands for.
    fn next_clause(&self) -> Option<(usize, Vec<Option<Key>>)>;

    /// The nodes that the last step cut loose. Their keys may be used again.
    fn cut_loose(&self) -> Vec<Key>;
}
