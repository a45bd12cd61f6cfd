//! Rearranging a grown picture so that it hides less.
//!
//! Growing never takes a move back, so it may shorten a text or drop a wire while rows are free. What
//! a choice hides is its *loss*. Mending searches the choices nearby, the most promising first, for
//! one that fits and has less.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::fitter::{Choice, Fitter};
use crate::draw::label::{Dress, Label, Look};
use crate::draw::layout::{Layout, Placed, Route};
use crate::scene::{VertexId, VertexKind};

/// The search ends when it has laid out this many vertices in all, so that a frame stays quick.
const MOST_PLACED: usize = 7000;
/// Laying wires takes far longer, so only a few choices get that far.
const MOST_WIRED: usize = 8;

// The losses.
/// A use of a shared vertex that is out of sight, and one of a vertex that the step has to do with.
const HIDDEN_USE: usize = 20;
const HIDDEN_USE_OF_A_CENTRE: usize = 45;
/// A use that is written but has no wire, and one whose vertex is not drawn either.
const UNWIRED_USE: usize = 12;
const UNDEFINED_NAME: usize = 30;
/// A shortened text loses this, and more for each character, up to a limit.
const SHORTENED: usize = 10;
const MOST_CHARACTERS: usize = 60;
const CHARACTERS_A_POINT: usize = 2;
/// For a text whose start is left out, since nothing then says what it is.
const HEADLESS: usize = 15;
/// For a hole where a node could be drawn.
const HOLE: usize = 7;
const EXTRA_LINE: usize = 2;
const EARLIER_CELL: usize = 7;
const LEVEL_ABOVE: usize = 30;
/// For each change to the grown picture, so that none is made for nothing.
const CHANGE: usize = 1;

// A choice that is too large may be on the way to one that fits.
const COLUMN_TOO_MANY: usize = 2;
const ROW_TOO_MANY: usize = 9;

/// A choice with its wires laid and its note written.
struct Verdict {
    loss: usize,
    choice: Choice,
}

/// A choice that the search has come to.
struct Candidate {
    choice: Choice,
    shown: Vec<VertexId>,
    changes: usize,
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
        for (least, candidate) in self.fitting_near(grown).into_iter().take(MOST_WIRED) {
            if least < best.loss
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
        if !wiring.failed.is_empty() || !self.fits(&choice, &layout) {
            return None;
        }
        let edges = layout.edges.iter();
        let unwired = edges.filter(|edge| edge.route == Route::Named).count();
        let loss = self.loss(&choice, &layout)
            + UNWIRED_USE * unwired
            + self.loss_of_the_note(&choice, &layout, &wiring)
            + CHANGE * changes;
        Some(Verdict { loss, choice })
    }

    /// The choices that fit before they are wired, each with its loss so far, the least first.
    fn fitting_near(&self, start: Choice) -> Vec<(usize, Candidate)> {
        let layout = self.layout(&start);
        let mut needed = self.labeller.centres.to_vec();
        needed.retain(|&centre| layout.shows(centre));
        let mut seen = FxHashSet::default();
        seen.insert(self.signature(&start, &layout));
        let mut candidates = vec![Candidate {
            choice: start,
            shown: layout.nodes.iter().map(|placed| placed.vertex).collect(),
            changes: 0,
        }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut losses = vec![None];
        let mut placed = 0;
        while placed < MOST_PLACED
            && let Some(Reverse((_, index))) = queue.pop()
        {
            let changes = candidates[index].changes + 1;
            for choice in self.neighbours(&candidates[index]) {
                if placed >= MOST_PLACED {
                    break;
                }
                let layout = self.layout(&choice);
                placed += layout.nodes.len();
                if needed.iter().any(|&centre| !layout.shows(centre))
                    || !seen.insert(self.signature(&choice, &layout))
                {
                    continue;
                }
                let loss = self.loss(&choice, &layout) + CHANGE * changes;
                let excess = self.excess(&choice, &layout);
                queue.push(Reverse((loss + excess, candidates.len())));
                losses.push((excess == 0).then_some(loss));
                candidates.push(Candidate {
                    choice,
                    shown: layout.nodes.iter().map(|placed| placed.vertex).collect(),
                    changes,
                });
            }
        }
        let mut fitting: Vec<(usize, Candidate)> = losses
            .into_iter()
            .zip(candidates)
            .filter_map(|(loss, candidate)| Some((loss?, candidate)))
            .collect();
        fitting.sort_by_key(|&(loss, _)| loss);
        fitting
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

    fn excess(&self, choice: &Choice, layout: &Layout) -> usize {
        let (width, height) = layout.size();
        let (columns, rows) = self.room(choice);
        COLUMN_TOO_MANY * width.saturating_sub(columns) + ROW_TOO_MANY * height.saturating_sub(rows)
    }

    fn loss(&self, choice: &Choice, layout: &Layout) -> usize {
        let mut loss = 0;
        for above in self.ancestors(choice.top) {
            loss += match self.diagram()[above].kind {
                VertexKind::ListCell => EARLIER_CELL,
                _ => LEVEL_ABOVE,
            };
        }
        for (vertex, users) in self.hidden_users(layout) {
            let is_centre = self.labeller.centres.contains(&vertex);
            loss += users
                * if is_centre {
                    HIDDEN_USE_OF_A_CENTRE
                } else {
                    HIDDEN_USE
                };
        }
        for placed in &layout.nodes {
            loss += self.loss_of_a_label(placed.vertex, &placed.label);
            for &mentioned in &placed.label.mentions {
                loss += if layout.shows(mentioned) {
                    UNWIRED_USE
                } else {
                    UNDEFINED_NAME
                };
            }
        }
        loss
    }

    fn loss_of_a_label(&self, vertex: VertexId, label: &Label) -> usize {
        let mut loss = EXTRA_LINE * label.more_lines.len();
        if label.is_shortened() {
            loss += SHORTENED + label.left_out.min(MOST_CHARACTERS) / CHARACTERS_A_POINT;
        }
        let mut symbols = label.body.iter().map(|glyph| glyph.symbol);
        if symbols.find(|&symbol| symbol != ' ') == Some('…') {
            loss += HEADLESS;
        }
        if label.has_hole() && self.diagram()[vertex].kind == VertexKind::Node {
            loss += HOLE;
        }
        loss
    }

    /// The choices that differ in one thing: the top, the tightness, or the dress of a vertex.
    fn neighbours(&self, Candidate { choice, shown, .. }: &Candidate) -> Vec<Choice> {
        let mut neighbours = vec![Choice {
            is_tight: !choice.is_tight,
            ..choice.clone()
        }];
        for top in self.parents[choice.top.0]
            .into_iter()
            .chain(self.next_cell(choice.top))
        {
            neighbours.push(Choice {
                top,
                ..choice.clone()
            });
        }
        for &vertex in shown {
            let is_asked_for = self.framing.opened.contains(&self.diagram()[vertex].key);
            if is_asked_for || !self.may_open(vertex) {
                continue;
            }
            for dress in self.other_dresses(choice, vertex) {
                neighbours.push(self.dressed(choice, vertex, dress));
            }
        }
        neighbours
    }

    fn next_cell(&self, cell: VertexId) -> Option<VertexId> {
        let is_cell = |vertex: &VertexId| self.diagram()[*vertex].kind == VertexKind::ListCell;
        let tail = *self.diagram()[cell].children.last()?;
        Some(tail)
            .filter(|tail| is_cell(&cell) && is_cell(tail) && self.parents[tail.0] == Some(cell))
    }

    /// Those that give a vertex another label than it has, and than one another.
    fn other_dresses(&self, choice: &Choice, vertex: VertexId) -> Vec<Dress> {
        let mut dresses = Vec::new();
        if self.diagram()[vertex].kind == VertexKind::Form {
            dresses.push(Look::Split.into());
        } else {
            dresses.push(Look::Open.into());
        }
        let is_box =
            self.labeller.draws_cells && self.diagram()[vertex].kind == VertexKind::ListCell;
        if self.labeller.can_be_text(vertex) && !is_box {
            for cuts in 0..=Dress::MOST_CUTS {
                for look in [Look::Written, Look::Wrapped] {
                    dresses.push(Dress { look, cuts });
                }
            }
        }
        let mut labels = vec![self.label(vertex, self.dress(choice, vertex))];
        dresses.retain(|&dress| {
            let label = self.label(vertex, dress);
            let is_new = labels.iter().all(|known| !known.looks_like(&label));
            labels.push(label);
            is_new
        });
        dresses
    }

    /// What comes into sight below the vertex has all its wires.
    fn dressed(&self, choice: &Choice, vertex: VertexId, dress: Dress) -> Choice {
        let mut dressed = choice.clone();
        dressed.looks[vertex.0] = dress.look;
        dressed.cuts.insert(vertex, dress.cuts);
        for link in &self.label(vertex, dress).links {
            if dressed.looks[link.to.0] == Look::Closed {
                dressed.looks[link.to.0] = Look::Written;
            }
        }
        dressed
    }
}
