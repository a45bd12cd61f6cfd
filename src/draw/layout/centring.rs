//! The third pass: slides each shared vertex, with its subtree, towards the middle of its lanes, as
//! far as nothing is in the way.

use super::{Claim, GAP, Layout, NodeId, Route, VisiblePart};
use crate::draw::label::Exit;

impl Layout {
    pub(super) fn centre_shared_vertices(&mut self, part: &VisiblePart) {
        for node in self.order.clone() {
            let Some(middle) = self
                .middle_of_lanes(node)
                .filter(|&middle| middle != self[node].x)
            else {
                continue;
            };
            let hangs_from_it = |other| self.ancestors(NodeId(other)).any(|above| above == node);
            let is_in_subtree: Vec<bool> = (0..self.nodes.len()).map(hangs_from_it).collect();
            let (mut moving, mut fixed): (Vec<Claim>, Vec<Claim>) = self
                .claims(part)
                .into_iter()
                .partition(|claim| is_in_subtree[claim.owner.0]);
            // Its own lanes are not in its way, and its arrowhead goes with it.
            fixed.retain(|claim| claim.lane_to != Some(node));
            moving.push(Claim {
                row: self[node].row - 1,
                columns: super::Columns::only(self[node].x),
                owner: node,
                lane_to: None,
            });
            let mut shift = middle - self[node].x;
            for claim in &moving {
                for other in fixed.iter().filter(|other| other.row == claim.row) {
                    shift = short_of(claim, shift, other);
                }
            }
            self.slide(shift, |other| is_in_subtree[other.0]);
        }
    }

    /// `None` for a vertex that has only its stem, or that stands in a list.
    fn middle_of_lanes(&self, node: NodeId) -> Option<i32> {
        if self.edges[self[node].stem?].exit == Exit::Side {
            return None;
        }
        let edges = self[node].incoming.iter().map(|&edge| &self.edges[edge]);
        let lanes = edges.filter(|edge| matches!(edge.route, Route::Stem | Route::Lane));
        let columns: Vec<i32> = lanes.map(|edge| edge.x).collect();
        let middle = (columns.iter().min()? + columns.iter().max()?).div_euclid(2);
        (columns.len() > 1).then_some(middle)
    }
}

/// As much of `shift` as keeps `moving` clear of `fixed`.
fn short_of(moving: &Claim, shift: i32, fixed: &Claim) -> i32 {
    if fixed.columns.left > moving.columns.right {
        shift.min((fixed.columns.left - moving.columns.right - GAP - 1).max(0))
    } else {
        shift.max((fixed.columns.right - moving.columns.left + GAP + 1).min(0))
    }
}
