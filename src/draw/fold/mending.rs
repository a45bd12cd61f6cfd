//! Rearranging a grown picture so that it hides less.
//!
//! Growing never takes a move back, so it may shorten a text or drop a wire while rows are free. What
//! a choice hides is its *loss*. Mending searches the choices nearby, the most promising first, for
//! one that fits and has less.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fitter::{Choice, Fitter};
use super::loss::loss_of_the_wires;
use crate::draw::label::Look;
use crate::draw::layout::{Layout, Placed, Wiring};
use crate::scene::VertexId;

/// The search ends when it has laid out this many vertices in all, so that a frame stays quick.
const MOST_PLACED: usize = 4000;
const MOST_OF_A_SHAPE: usize = 3;
/// Laying wires takes far longer, so only a few choices get that far.
const MOST_WIRED: usize = 6;
/// It ends sooner when this many choices fit and hide nothing.
const ENOUGH_WHOLE: usize = 5;
const MOST_VERTICES: usize = 150;
const MOST_LEFT_OUT: usize = 200;
/// A loss, or a gain, that is not worth the time.
const TOLERATED: usize = 3;

/// The loss for each change to the grown picture, so that none is made for nothing.
const CHANGE: usize = 1;
/// How many changes it counts as to start afresh.
const FRESH_START: usize = 4;

// A choice that is too large may be on the way to one that fits.
const COLUMN_TOO_MANY: usize = 2;
const ROW_TOO_MANY: usize = 9;

/// A choice with its wires laid.
pub(super) struct Wired {
    pub(super) choice: Choice,
    pub(super) layout: Layout,
    pub(super) wiring: Wiring,
}

/// A choice that the search has come to.
pub(super) struct Candidate {
    pub(super) choice: Choice,
    pub(super) shown: Vec<VertexId>,
    changes: usize,
    loss: usize,
    /// By how much it is too large.
    pub(super) columns_over: usize,
    pub(super) rows_over: usize,
}

impl Candidate {
    fn excess(&self) -> usize {
        COLUMN_TOO_MANY * self.columns_over + ROW_TOO_MANY * self.rows_over
    }
}

/// Counts the choices that draw the same vertices. Only a few of each are pursued, or the search
/// would spend itself on shifting the texts of a picture that cannot fit.
#[derive(Default)]
struct Shapes(FxHashMap<Vec<VertexId>, usize>);

impl Shapes {
    fn admits(&mut self, candidate: &Candidate) -> bool {
        let count = self.0.entry(candidate.shown.clone()).or_default();
        *count += 1;
        *count <= MOST_OF_A_SHAPE
    }
}

impl Fitter<'_> {
    /// The picture that hides least, starting from one that fits.
    pub(super) fn mended(&self, grown: Wired) -> Wired {
        if !self.is_worth_mending(&grown.layout) {
            return grown;
        }
        let mut least = self.whole_loss(&grown);
        if least <= TOLERATED {
            return grown;
        }
        let mut shapes = Shapes::default();
        let mut fitting = self.fitting_near(grown.choice.clone());
        fitting.retain(|candidate| shapes.admits(candidate));
        let mut best = grown;
        for candidate in fitting.into_iter().take(MOST_WIRED) {
            if candidate.loss + TOLERATED >= least {
                break;
            }
            let Some(wired) = self.wired_within_room(candidate.choice) else {
                continue;
            };
            let loss = self.whole_loss(&wired) + CHANGE * candidate.changes;
            if loss < least {
                least = loss;
                best = wired;
            }
        }
        best
    }

    /// No arrangement helps a state that is far too large for its pane, and its texts are slow to
    /// write. A picture that lacks a centre is drawn again with shorter texts.
    fn is_worth_mending(&self, layout: &Layout) -> bool {
        let left_out: usize = layout
            .nodes
            .iter()
            .map(|placed| placed.label.left_out)
            .sum();
        let mut centres = self.labeller.centres.iter();
        self.diagram().vertices.len() <= MOST_VERTICES
            && left_out <= MOST_LEFT_OUT
            && centres.all(|&centre| layout.shows(centre))
    }

    fn wired_within_room(&self, choice: Choice) -> Option<Wired> {
        let (layout, wiring) = self.wired(&choice);
        let (width, height) = layout.least_size();
        let (columns, rows) = self.room(&choice);
        let fits = wiring.failed.is_empty() && width <= columns && height <= rows;
        fits.then_some(Wired {
            choice,
            layout,
            wiring,
        })
    }

    fn whole_loss(
        &self,
        Wired {
            choice,
            layout,
            wiring,
        }: &Wired,
    ) -> usize {
        self.loss(choice, layout)
            + self.loss_of_the_note(choice, layout, wiring)
            + loss_of_the_wires(wiring)
    }

    /// The choices that fit before they are wired, the least loss first.
    fn fitting_near(&self, grown: Choice) -> Vec<Candidate> {
        let needed = self.labeller.centres;
        let fresh = self
            .fresh_starts(&grown)
            .map(|choice| (choice, FRESH_START));
        let mut untried = Vec::from(fresh);
        untried.push((grown, 0));
        let mut seen = FxHashSet::default();
        let mut candidates: Vec<Candidate> = Vec::new();
        let mut queue = BinaryHeap::new();
        let mut shapes = Shapes::default();
        let mut placed = 0;
        let mut whole = 0;
        while placed < MOST_PLACED && whole < ENOUGH_WHOLE {
            let Some((choice, changes)) = untried.pop() else {
                let Some(Reverse((_, index))) = queue.pop() else {
                    break;
                };
                let nearest: &Candidate = &candidates[index];
                if !shapes.admits(nearest) {
                    continue;
                }
                let neighbours = self.neighbours(nearest).into_iter();
                untried.extend(neighbours.map(|choice| (choice, nearest.changes + 1)));
                continue;
            };
            let layout = self.layout(&choice);
            placed += layout.nodes.len();
            if needed.iter().all(|&centre| layout.shows(centre))
                && seen.insert(self.signature(&choice, &layout))
            {
                let candidate = self.candidate(choice, &layout, changes);
                queue.push(Reverse((
                    candidate.loss + candidate.excess(),
                    candidates.len(),
                )));
                if candidate.loss + candidate.excess() == CHANGE * changes {
                    whole += 1;
                }
                candidates.push(candidate);
            }
        }
        candidates.retain(|candidate| candidate.excess() == 0 && candidate.changes > 0);
        candidates.sort_by_key(|candidate| candidate.loss);
        candidates
    }

    fn candidate(&self, choice: Choice, layout: &Layout, changes: usize) -> Candidate {
        let (least, height) = layout.least_size();
        // A cycle seldom needs all of the margin that is kept for it.
        let width = least.midpoint(layout.size().0);
        let (columns, rows) = self.room(&choice);
        Candidate {
            shown: layout.nodes.iter().map(|placed| placed.vertex).collect(),
            changes,
            loss: self.loss(&choice, layout) + CHANGE * changes,
            columns_over: width.saturating_sub(columns),
            rows_over: height.saturating_sub(rows),
            choice,
        }
    }

    /// What tells one picture from another: each vertex, its column and the size of its label.
    fn signature(&self, choice: &Choice, layout: &Layout) -> Vec<(VertexId, Look, i32, usize)> {
        let of_vertex = |placed: &Placed| {
            let look = self.dress(choice, placed.vertex).look;
            let column = placed.x + placed.label.start();
            (placed.vertex, look, column, placed.label.body.len())
        };
        layout.nodes.iter().map(of_vertex).collect()
    }
}
