//! What takes up room in a layout: each label and length of wire *claims* some columns of a band.

use super::{Columns, Edge, Layout, Route, VisiblePart, label_band, wire_band};
use crate::scene::VertexId;

pub(super) struct Claim {
    pub band: usize,
    pub columns: Columns,
    /// The vertex that it moves with.
    pub owner: VertexId,
    /// It is the end of a lane to this vertex.
    pub lane_to: Option<VertexId>,
}

impl Claim {
    fn new(band: usize, columns: Columns, owner: VertexId) -> Claim {
        Claim {
            band,
            columns,
            owner,
            lane_to: None,
        }
    }
}

impl Layout {
    pub(super) fn claims(&self, view: &VisiblePart) -> Vec<Claim> {
        let mut claims = Vec::new();
        for &vertex in &self.order {
            let placed = &self[vertex];
            let wire = Columns::only(placed.x);
            let label = Columns::of_label(placed.reach, placed.x);
            claims.push(Claim::new(wire_band(placed.level), wire, vertex));
            claims.push(Claim::new(label_band(placed.level), label, vertex));
        }
        for edge in &self.edges {
            self.add_edge_claims(view, edge, &mut claims);
        }
        claims
    }

    fn add_edge_claims(&self, view: &VisiblePart, edge: &Edge, claims: &mut Vec<Claim>) {
        let &Edge { from, to, x, .. } = edge;
        let next_level = self[from].level + 1;
        let target_level = self[to].level;
        let wire = Columns::only(x);
        match edge.route {
            Route::Tree | Route::Lane => {
                for band in wire_band(next_level)..=label_band(target_level - 1) {
                    claims.push(Claim::new(band, wire, from));
                }
                claims.push(Claim {
                    lane_to: Some(to),
                    ..Claim::new(wire_band(target_level), wire, from)
                });
            }
            Route::Loop(column) => {
                let arrow = Columns::between(column, self[to].x);
                claims.push(Claim::new(wire_band(next_level), wire, from));
                claims.push(Claim::new(label_band(target_level), arrow, to));
                for band in label_band(target_level)..=wire_band(next_level) {
                    claims.push(Claim::new(band, Columns::only(column), to));
                }
            }
            Route::Tag => {
                let tag = Columns::of_label((view.tag)(to), x);
                claims.push(Claim::new(wire_band(next_level), tag, from));
                claims.push(Claim::new(label_band(next_level), tag, from));
            }
        }
    }
}
