//! The choices that mending tries: where it starts, and what it changes in one to get another.

use rustc_hash::FxHashMap;

use super::fitter::{Choice, Fitter};
use super::mending::Candidate;
use crate::draw::label::{Dress, Look};
use crate::scene::{VertexId, VertexKind};

impl Fitter<'_> {
    /// With every text whole and every use wired, and the way to the action written or drawn. A
    /// picture that needs all its wires at once is many changes away from the grown one.
    pub(super) fn fresh_starts(&self, grown: &Choice) -> [Choice; 2] {
        [false, true].map(|draws_the_way| {
            let look = |id: VertexId| {
                let vertex = &self.diagram()[id];
                let is_a_step =
                    self.labeller.is_on_the_way[id.0] && vertex.kind != VertexKind::Form;
                if !self.may_open(id) {
                    Look::Closed
                } else if draws_the_way && is_a_step || self.framing.opened.contains(&vertex.key) {
                    Look::Open
                } else {
                    Look::Wrapped
                }
            };
            Choice {
                top: grown.top,
                looks: (0..grown.looks.len()).map(VertexId).map(look).collect(),
                cuts: FxHashMap::default(),
                leans: FxHashMap::default(),
                is_tight: true,
            }
        })
    }

    /// The choices that differ in one thing: the top, the tightness, or the dress of a vertex.
    pub(super) fn neighbours(&self, candidate: &Candidate) -> Vec<Choice> {
        let choice = &candidate.choice;
        let mut neighbours = vec![Choice {
            is_tight: !choice.is_tight,
            ..choice.clone()
        }];
        let later = self
            .next_cell(choice.top)
            .filter(|_| candidate.columns_over > 0);
        for top in self.parents[choice.top.0].into_iter().chain(later) {
            neighbours.push(Choice {
                top,
                ..choice.clone()
            });
        }
        for &vertex in &candidate.shown {
            let is_asked_for = self.framing.opened.contains(&self.diagram()[vertex].key);
            if is_asked_for || !self.may_open(vertex) {
                continue;
            }
            let mut labels = vec![self.label(vertex, self.dress(choice, vertex))];
            for dress in self.other_dresses(candidate, vertex) {
                let label = self.label(vertex, dress);
                if labels.iter().all(|known| !known.looks_like(&label)) {
                    neighbours.push(self.dressed(choice, vertex, dress));
                    labels.push(label);
                }
            }
        }
        neighbours
    }

    fn next_cell(&self, cell: VertexId) -> Option<VertexId> {
        let is_cell = |vertex: VertexId| self.diagram()[vertex].kind == VertexKind::ListCell;
        let tail = *self.diagram()[cell].children.last()?;
        (is_cell(cell) && is_cell(tail) && self.parents[tail.0] == Some(cell)).then_some(tail)
    }

    /// Those that could mend what is most wrong: the height, then the width, then the label's loss.
    fn other_dresses(&self, candidate: &Candidate, vertex: VertexId) -> Vec<Dress> {
        let kind = self.diagram()[vertex].kind;
        let is_box = self.labeller.draws_cells && kind == VertexKind::ListCell;
        let can_be_text = self.labeller.can_be_text(vertex) && !is_box;
        let apart = Dress::from(if kind == VertexKind::Form {
            Look::Split
        } else {
            Look::Open
        });
        let current = self.dress(&candidate.choice, vertex);
        let mut dresses = Vec::new();
        if candidate.rows_over > 0 {
            if can_be_text && current.look > Look::Written {
                dresses.push(Look::Written.into());
            }
        } else if candidate.columns_over > 0 {
            dresses.push(apart);
            if can_be_text {
                dresses.extend(narrower(current, candidate.columns_over));
            }
        } else if self.loss_of_a_label(vertex, &self.label(vertex, current)) > 0 {
            dresses.push(apart);
            if can_be_text {
                dresses.extend([Look::Written, Look::Wrapped].map(Dress::from));
            }
        }
        dresses
    }

    /// What comes into sight below the vertex is whole, and has all its wires.
    fn dressed(&self, choice: &Choice, vertex: VertexId, dress: Dress) -> Choice {
        let mut dressed = choice.clone();
        dressed.looks[vertex.0] = dress.look;
        dressed.cuts.insert(vertex, dress.cuts);
        dressed.leans.insert(vertex, dress.lean);
        for link in &self.label(vertex, dress).links {
            if dressed.looks[link.to.0] == Look::Closed && self.may_open(link.to) {
                dressed.looks[link.to.0] = Look::Wrapped;
            }
        }
        dressed
    }
}

/// The ways for a vertex to help a picture that is `columns` too wide.
fn narrower(current: Dress, columns: usize) -> Vec<Dress> {
    if current.look == Look::Open {
        return vec![Look::Wrapped.into()];
    }
    let mut dresses = Vec::new();
    for shift in [-(columns as i32), columns as i32] {
        dresses.push(Dress {
            lean: current.lean + shift,
            ..current
        });
    }
    for cuts in current.cuts + 1..=Dress::MOST_CUTS {
        dresses.extend([Look::Wrapped, Look::Written].map(|look| Dress {
            look,
            cuts,
            ..current
        }));
    }
    dresses
}
