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
use crate::draw::layout::{Layout, Placed};
use crate::scene::VertexId;

/// The search ends when it has laid out this many vertices in all, so that a frame stays quick.
const MOST_PLACED: usize = 7000;
const MOST_OF_A_SHAPE: usize = 4;
/// Laying wires takes far longer, so only a few choices get that far.
const MOST_WIRED: usize = 10;

/// The loss for each change to the grown picture, so that none is made for nothing.
const CHANGE: usize = 1;
/// How many changes it counts as to start afresh.
const FRESH_START: usize = 4;

// A choice that is too large may be on the way to one that fits.
const COLUMN_TOO_MANY: usize = 2;
const ROW_TOO_MANY: usize = 9;

/// A choice with its wires laid and its note written.
struct Verdict {
    loss: usize,
    choice: Choice,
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
    /// The choice that hides least, starting from one that fits.
    pub(super) fn mended(&self, grown: Choice) -> Choice {
        let Some(mut best) = self.verdict(grown.clone(), 0) else {
            return grown;
        };
        if best.loss == 0 {
            return grown;
        }
        let mut shapes = Shapes::default();
        let fitting = self.fitting_near(grown).into_iter();
        for candidate in fitting
            .filter(|candidate| shapes.admits(candidate))
            .take(MOST_WIRED)
        {
            if candidate.loss < best.loss
                && let Some(verdict) = self.verdict(candidate.choice, candidate.changes)
                && verdict.loss < best.loss
            {
                best = verdict;
            }
        }
        best.choice
    }

    /// `None` if it does not fit once it is wired.
    fn verdict(&self, choice: Choice, changes: usize) -> Option<Verdict> {
        let (layout, wiring) = self.wired(&choice);
        let (width, height) = layout.least_size();
        let (columns, rows) = self.room(&choice);
        if !wiring.failed.is_empty() || width > columns || height > rows {
            return None;
        }
        let loss = self.loss(&choice, &layout)
            + self.loss_of_the_note(&choice, &layout, &wiring)
            + loss_of_the_wires(&wiring)
            + CHANGE * changes;
        Some(Verdict { loss, choice })
    }

    /// The choices that fit before they are wired, the least loss first.
    fn fitting_near(&self, grown: Choice) -> Vec<Candidate> {
        let layout = self.layout(&grown);
        let mut needed = self.labeller.centres.to_vec();
        needed.retain(|&centre| layout.shows(centre));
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
        while placed < MOST_PLACED {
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
