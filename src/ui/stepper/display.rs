//! The actions that change how runs are shown, and not the runs.

use super::{Arrangement, Pane, Stepper, UPPER_SIDE_PANE};
use crate::config::{Action, Keymap};
use crate::scene::{Binders, Detail, Spelling};
use crate::ui::detail::DetailChoice;
use crate::ui::typed::ShownTypes;
use crate::ui::view::View;

impl Stepper {
    pub(super) fn toggle_types(&mut self, keys: &Keymap) -> Option<String> {
        for lane in &mut self.lanes {
            lane.types = None;
        }
        if self.typed.take().is_some() {
            return None;
        }
        match ShownTypes::new(&self.document.program, self.expression) {
            Ok(typed) => self.typed = Some(typed),
            Err(type_error) => {
                return Some(format!(
                    "No type ({} steps to the reason): {}.",
                    keys.label(Action::Infer),
                    type_error.message
                ));
            }
        }
        let has_tree = self
            .panes
            .iter()
            .any(|pane| pane.visible && matches!(pane.view, View::Tree | View::Program));
        // Beside a calculation, the tree has a pane of its own while types are shown.
        if !has_tree && !self.is_comparing() && self.arrangement() != Arrangement::Calculation {
            let view = if self.lane().has_board {
                View::Program
            } else {
                View::Tree
            };
            self.panes[UPPER_SIDE_PANE] = Pane::new(view);
        }
        None
    }

    pub(super) fn cycle_binders(&mut self) -> &'static str {
        let (binders, remark) = match self.lanes[0].timeline.request().binders {
            Binders::Named => (
                Binders::Distinct,
                "Binders that share a name are numbered apart.",
            ),
            Binders::Distinct => (
                Binders::Indices,
                "De Bruijn indices: 0 is the variable of the nearest λ.",
            ),
            Binders::Indices => (Binders::Named, "Variables have their own names."),
        };
        for lane in &mut self.lanes {
            lane.timeline
                .change_request(|request| request.binders = binders);
        }
        remark
    }

    pub(super) fn toggle_prelude(&mut self) -> &'static str {
        self.skips_prelude = !self.skips_prelude;
        for lane in &mut self.lanes {
            lane.timeline.skips_prelude = self.skips_prelude;
        }
        if self.skips_prelude {
            "Steps now pass over the prelude's functions."
        } else {
            "Steps now go into the prelude's functions."
        }
    }

    pub(super) fn toggle_detail(&mut self) -> &'static str {
        let (detail, remark) = match self.detail.shown() {
            Some(Detail::Calls) => (
                Detail::EveryNode,
                "Every application is drawn as an @ node.",
            ),
            _ => (
                Detail::Calls,
                "A function and its arguments are drawn as one node.",
            ),
        };
        self.detail = DetailChoice::new(Some(detail));
        remark
    }

    pub(super) fn cycle_spelling(&mut self) -> &'static str {
        let (spelling, remark) = match self.spelling() {
            Spelling::Names => (
                Spelling::Numbers,
                "Church numerals are shown as numbers, like ‹2›.",
            ),
            Spelling::Numbers => (Spelling::Full, "Church encodings are written out in full."),
            Spelling::Full => (
                Spelling::Names,
                "What --church put in place keeps its name until it is applied.",
            ),
        };
        for lane in &mut self.lanes {
            lane.timeline
                .change_request(|request| request.spelling = spelling);
        }
        remark
    }
}
