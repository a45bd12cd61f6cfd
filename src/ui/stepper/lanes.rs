//! Adding, replacing and closing the runs on screen.

use super::{Pane, Stepper};
use crate::calculation::Context;
use crate::machine::Tuning;
use crate::scene::{Request, Spelling};
use crate::strategy::Strategy;
use crate::timeline::Timeline;
use crate::ui::Document;
use crate::ui::lane::Lane;

/// How many nodes around the redex a scene has; more than the largest screen can draw.
const SCENE_BUDGET: usize = 1200;

impl Stepper {
    /// A run of the current expression, on its way to `step`.
    pub(super) fn new_lane(
        &self,
        strategy: &'static Strategy,
        tuning: Tuning,
        spelling: Spelling,
        step: u64,
    ) -> Lane {
        let Document {
            program, budget, ..
        } = &self.document;
        let binders = self
            .lanes
            .first()
            .map(|lane| lane.timeline.request().binders)
            .unwrap_or_default();
        let request = Request {
            spelling,
            binders,
            ..Request::with_budget(SCENE_BUDGET)
        };
        let mut timeline = Timeline::new(
            program.task(self.expression),
            strategy,
            tuning,
            *budget,
            request,
        );
        timeline.skips_prelude = self.skips_prelude;
        if let Some(program) = program.functional().filter(|_| !program.is_lambda()) {
            timeline.offer_calculation(&Context::new(program, &self.document.sources));
            timeline.set_grain(self.grain);
        }
        timeline.go_to(step);
        Lane::new(timeline)
    }

    /// Alone, the run starts again. Among others it joins them at their step. After a step by hand,
    /// it goes on from the term that is on screen, and says so.
    pub fn set_strategy(&mut self, strategy: &'static Strategy) -> Option<String> {
        let timeline = &mut self.lane_mut().timeline;
        let step = timeline.position();
        let tuning = timeline.tuning();
        if !timeline.has_picks() {
            self.replace_lane(strategy, tuning);
            return None;
        }
        match timeline.carried_on(strategy) {
            Some(carried_on) => self.put_lane(Lane::new(carried_on)),
            None => self.replace_lane(strategy, tuning),
        }
        let original = self.document.program.task(self.expression);
        let from = if self.lane().timeline.task().has_the_term_of(&original) {
            "the start: that state is not a term".into()
        } else {
            format!("the term of step {step}")
        };
        Some(format!("{} goes on from {from}.", strategy.name))
    }

    pub fn set_tuning(&mut self, tuning: Tuning) {
        self.replace_lane(self.lane().timeline.strategy(), tuning);
    }

    fn replace_lane(&mut self, strategy: &'static Strategy, tuning: Tuning) {
        let step = if self.is_comparing() { self.clock() } else { 0 };
        self.put_lane(self.new_lane(strategy, tuning, self.spelling(), step));
    }

    fn put_lane(&mut self, lane: Lane) {
        let arrangement = self.arrangement();
        *self.lane_mut() = lane;
        if !self.is_comparing() && arrangement != self.arrangement() {
            self.rebuild_panes();
        }
    }

    pub fn add_pane(&mut self, strategy: &'static Strategy) {
        let was_comparing = self.is_comparing();
        let tuning = self.lane().timeline.tuning();
        let lane = self.new_lane(strategy, tuning, self.spelling(), self.clock());
        self.lanes.push(lane);
        if was_comparing {
            self.panes.push(Pane::new(self.pane().view));
        } else {
            self.rebuild_panes();
        }
    }

    /// Keeps only the focused lane, or sets a single lane beside its strategy's rival.
    pub(super) fn toggle_comparing(&mut self) {
        if self.is_comparing() {
            self.lanes = vec![self.lanes.swap_remove(self.focus)];
            self.rebuild_panes();
        } else {
            self.add_pane(self.lane().timeline.strategy().rival());
        }
    }

    pub(super) fn close_pane(&mut self) {
        self.lanes.remove(self.focus);
        self.panes.remove(self.focus);
        self.focus = self.focus.min(self.panes.len() - 1);
        if !self.is_comparing() {
            self.rebuild_panes();
        }
    }
}
