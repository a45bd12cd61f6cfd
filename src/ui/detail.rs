//! Whether pictures show every `@` node or whole calls.

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use super::lane::Lane;
use crate::draw::{Framing, Selection, picture};
use crate::scene::Detail;

/// One choice serves all panes, and outlasts a step or a change of strategy, so that pictures can
/// be held against each other.
pub struct DetailChoice {
    wanted: Option<Detail>,
    /// What was chosen for want of a wish, and for which area.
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
            let none = FxHashSet::default();
            let framing = Framing {
                width: area.width.into(),
                height: area.height.into(),
                detail: Detail::EveryNode,
                selection: Selection::default(),
                folded: &none,
                opened: &none,
                cut_loose: None,
            };
            let fits = |lane: &mut Lane| {
                (0..=lane.timeline.scouted().0.min(6))
                    .all(|step| picture(&lane.timeline.moment(step).scene, framing).is_whole)
            };
            self.fitted = Some((
                if may_expand && lanes.iter_mut().all(fits) {
                    Detail::EveryNode
                } else {
                    Detail::Calls
                },
                area,
            ));
        }
        self.shown().unwrap_or(Detail::Calls)
    }
}
