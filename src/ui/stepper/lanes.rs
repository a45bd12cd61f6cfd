//! Adding, replacing and closing the runs on screen.

use super::{Pane, Stepper};
use crate::machine::Tuning;
use crate::strategy::Strategy;
use crate::ui::lane::Lane;

impl Stepper {
    /// Alone, the run starts again. Among others it joins them at their step. After a step by hand, it
    /// goes on from the term that is on screen.
    pub fn set_strategy(&mut self, strategy: &'static Strategy) -> Option<String> {
        let timeline = &mut self.lane_mut().timeline;
        let (step, is_by_hand) = (timeline.position(), timeline.has_picks());
        match is_by_hand.then(|| timeline.carried_on(strategy)) {
            Some(Some(carried_on)) => self.put_lane(Lane::new(carried_on)),
            _ => self.replace_lane(strategy, self.lane().timeline.tuning()),
        }
        let from = if self
            .lane()
            .timeline
            .task()
            .has_the_term_of(&self.document.program.task(self.expression))
        {
            "the start: that state is not a term".into()
        } else {
            format!("the term of step {step}")
        };
        is_by_hand.then(|| format!("{} goes on from {from}.", strategy.name))
    }

    pub fn set_tuning(&mut self, tuning: Tuning) {
        self.replace_lane(self.lane().timeline.strategy(), tuning);
    }

    fn replace_lane(&mut self, strategy: &'static Strategy, tuning: Tuning) {
        let step = if self.is_comparing() { self.clock() } else { 0 };
        self.put_lane(self.new_lane(strategy, tuning, self.spelling(), step));
    }

    fn put_lane(&mut self, lane: Lane) {
        let had_board = std::mem::replace(self.lane_mut(), lane).has_board;
        if !self.is_comparing() && had_board != self.lane().has_board {
            self.rebuild_panes();
        }
    }

    pub fn add_pane(&mut self, strategy: &'static Strategy) {
        let step = self.clock();
        self.lanes.push(self.new_lane(
            strategy,
            self.lane().timeline.tuning(),
            self.spelling(),
            step,
        ));
        if self.lanes.len() > 2 {
            return self.panes.push(Pane::new(self.pane().view));
        }
        self.rebuild_panes();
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
