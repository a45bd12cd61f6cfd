//! The panes of the stepping screen: which views they start with, and which has the focus.

use super::Stepper;
use crate::term::Notation;
use crate::ui::Document;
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

/// In the order of the screen's slots: the main pane, the bottom one, and two at the side.
fn single_panes(document: &Document, has_board: bool) -> Vec<Pane> {
    let main = if has_board {
        View::Board
    } else {
        View::Picture
    };
    // A Haskell step is one of the user's equations, so there the source matters more than the
    // tree.
    let leads_with_tree = document.written.input.notation == Notation::Lambda
        && document.stage.is_none()
        && !has_board;
    let [upper, lower] = if leads_with_tree {
        [View::Tree, View::Source]
    } else {
        [View::Source, View::Tree]
    };
    [main, View::Steps, upper, lower].map(Pane::new).into()
}

impl Stepper {
    pub(super) fn rebuild_panes(&mut self) {
        self.panes = if self.is_comparing() {
            self.lanes
                .iter()
                .map(|_| Pane::new(View::Overview))
                .collect()
        } else {
            single_panes(&self.document, self.lanes[0].has_board)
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
