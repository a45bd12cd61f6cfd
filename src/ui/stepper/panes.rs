//! The panes of the stepping screen: which views they start with, and which has the focus.

use super::Stepper;
use crate::ui::lane::Lane;
use crate::ui::view::View;

/// Its place among the panes of a single lane.
pub const UPPER_SIDE_PANE: usize = 2;

pub struct Pane {
    pub view: View,
    /// The first row shown. `None` until the user scrolls, and again after a step.
    pub scroll: Option<usize>,
    /// The first row that was last drawn.
    pub drawn_from: usize,
    /// Whether the window has room for it.
    pub visible: bool,
}

impl Pane {
    pub(super) fn new(view: View) -> Pane {
        Pane {
            view,
            scroll: None,
            drawn_from: 0,
            visible: true,
        }
    }
}

/// How the panes of a single lane lie on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    /// The calculation beside the picture, above the source.
    Calculation,
    /// A large picture, with the syntax tree to its side and the steps below.
    Picture,
    /// The machine's tables, above the steps.
    Board,
    /// The same, with the derivation in place of the tables.
    Proof,
}

impl Arrangement {
    /// In the order of the screen's slots.
    fn views(self) -> [View; 4] {
        match self {
            Arrangement::Calculation => {
                [View::Calculation, View::Picture, View::Source, View::Tree]
            }
            Arrangement::Picture => [View::Picture, View::Steps, View::Tree, View::Source],
            Arrangement::Board => [View::Board, View::Steps, View::Source, View::Tree],
            Arrangement::Proof => [View::Derivation, View::Steps, View::Source, View::Tree],
        }
    }
}

impl Stepper {
    pub fn arrangement(&self) -> Arrangement {
        if self.lanes[0].timeline.strategy().is_a_proof {
            Arrangement::Proof
        } else if self.lanes[0].has_board {
            Arrangement::Board
        } else if self.document.program.is_lambda() {
            Arrangement::Picture
        } else {
            Arrangement::Calculation
        }
    }

    pub(super) fn rebuild_panes(&mut self) {
        self.panes = if self.is_comparing() {
            let view = |lane: &Lane| match lane.timeline.has_calculation() {
                true => View::Calculation,
                false => View::Overview,
            };
            self.lanes.iter().map(view).map(Pane::new).collect()
        } else {
            self.arrangement().views().map(Pane::new).into()
        };
        self.focus = 0;
        self.zoomed = false;
        self.together = true;
    }

    pub fn set_view(&mut self, view: View) {
        self.panes[self.focus] = Pane::new(view);
    }

    /// Goes round the panes, `stride` at a time, to the next one that is visible.
    pub(super) fn move_focus(&mut self, stride: usize) {
        let count = self.panes.len();
        let mut onward = (1..=count).map(|moves| (self.focus + moves * stride) % count);
        self.focus = onward
            .find(|&pane| self.panes[pane].visible)
            .unwrap_or(self.focus);
    }

    /// Forgets how the user has scrolled, so that each pane shows the redex again.
    pub(super) fn follow_the_redex(&mut self) {
        for pane in &mut self.panes {
            pane.scroll = None;
        }
    }
}
