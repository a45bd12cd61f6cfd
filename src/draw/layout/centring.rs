//! The third pass: slides each shared vertex, with its subtree, midway between its lanes if nothing
//! is in the way.

use rustc_hash::FxHashSet;

use super::claims::Claim;
use super::{GAP, Layout, VisiblePart};
use crate::scene::VertexId;

impl Layout {
    pub(super) fn centre_shared_vertices(&mut self, view: &VisiblePart) {
        for vertex in self.order.clone() {
            let Some(middle) = self.middle_of_lanes(vertex) else {
                continue;
            };
            let shift = middle - self[vertex].x;
            if shift == 0 {
                continue;
            }
            let subtree = self.subtree(vertex);
            let (moving, mut fixed): (Vec<Claim>, Vec<Claim>) = self
                .claims(view)
                .into_iter()
                .partition(|claim| subtree.contains(&claim.owner));
            // Its own lanes are not in its way, since its bus joins them.
            fixed.retain(|claim| claim.lane_to != Some(vertex));
            let is_blocked = |claim| fixed.iter().any(|other| runs_into(claim, shift, other));
            if !moving.iter().any(is_blocked) {
                self.slide(shift, |other| subtree.contains(&other));
            }
        }
    }

    fn middle_of_lanes(&self, vertex: VertexId) -> Option<i32> {
        let columns = || self.lanes_to(vertex).map(|edge| self.edges[edge].x);
        Some((columns().min()? + columns().max()?).div_euclid(2))
    }

    fn subtree(&self, root: VertexId) -> FxHashSet<VertexId> {
        let hangs_from_root = |&vertex: &VertexId| self.ancestors(vertex).any(|at| at == root);
        self.order.iter().copied().filter(hangs_from_root).collect()
    }
}

/// Whether `moving` would touch `fixed` anywhere on its way.
fn runs_into(moving: &Claim, shift: i32, fixed: &Claim) -> bool {
    let left = moving.columns.left + shift.min(0) - GAP + 1;
    let right = moving.columns.right + shift.max(0) + GAP - 1;
    moving.band == fixed.band && left <= fixed.columns.right && fixed.columns.left <= right
}
