//! Whether pictures show every `@` node or whole calls.

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use super::lane::Lane;
use crate::draw::{Framing, picture};
use crate::scene::Detail;

/// How far into a run the pictures are tried for size.
const STEPS_TRIED: u64 = 6;

/// One choice serves all panes, and outlasts a step or a change of strategy, so that pictures can
/// be held against each other.
pub struct DetailChoice {
    wanted: Option<Detail>,
    /// What was chosen while the user wanted neither, and for which area.
    fitted: Option<(Detail, Rect)>,
}

impl DetailChoice {
    pub fn new(wanted: Option<Detail>) -> DetailChoice {
        DetailChoice {
            wanted,
            fitted: None,
        }
    }

    pub fn shown(&self) -> Option<Detail> {
        self.wanted.or(self.fitted.map(|(detail, _)| detail))
    }

    pub fn choose_again(&mut self) {
        self.fitted = None;
    }

    /// Every node if `may_expand` and the first few states of every lane fit `area` that way.
    pub fn for_area(&mut self, area: Rect, lanes: &mut [Lane], may_expand: bool) -> Detail {
        // Compared panes differ by a row or a column.
        let is_alike = |other: Rect| {
            other.width.abs_diff(area.width) <= 1 && other.height.abs_diff(area.height) <= 1
        };
        if self.wanted.is_none() && !self.fitted.is_some_and(|(_, other)| is_alike(other)) {
            let detail = if may_expand && every_node_fits(area, lanes) {
                Detail::EveryNode
            } else {
                Detail::Calls
            };
            self.fitted = Some((detail, area));
        }
        self.shown().unwrap_or(Detail::Calls)
    }
}

fn every_node_fits(area: Rect, lanes: &mut [Lane]) -> bool {
    let none = FxHashSet::default();
    let framing = Framing::plain(
        (area.width.into(), area.height.into()),
        Detail::EveryNode,
        &none,
    );
    lanes.iter_mut().all(|lane| {
        let (known_steps, _) = lane.timeline.scouted();
        (0..=known_steps.min(STEPS_TRIED))
            .all(|step| picture(&lane.timeline.moment(step).scene, framing).is_whole)
    })
}
