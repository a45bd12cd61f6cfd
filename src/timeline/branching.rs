//! Changing the course of a run from the position on: another order, or a step of the user's
//! choice.

use super::Timeline;
use crate::machine::{Intervention, Rule};

impl Timeline {
    /// Swaps normal and applicative order from the position on, if the strategy has both.
    pub fn toggle_order(&mut self) -> bool {
        let Some(opposite) = self.strategy().opposite() else {
            return false;
        };
        let here = self.position;
        self.choices.strategies.split_off(&here);
        if self.choices.strategies.values().next_back() != Some(&opposite) {
            self.choices.strategies.insert(here, opposite);
        }
        self.read_up_to(here);
        self.reader.set_order(opposite.order);
        self.choices.interventions.split_off(&here);
        self.branch_off();
        true
    }

    /// Takes the step that the user asks for, if the machine can. What was known beyond it is
    /// forgotten.
    pub fn intervene(&mut self, intervention: Intervention) -> bool {
        self.read_up_to(self.position);
        if !self.reader.intervene(&intervention) {
            return false;
        }
        // A swap has to wait for the collection that is under way.
        let mut trial = self.reader.fork();
        let waits = std::iter::from_fn(|| trial.step())
            .take_while(|event| matches!(event.rule, Rule::Mark | Rule::Prune));
        let goal = self.position + 1 + waits.count() as u64;
        self.choices.strategies.split_off(&(self.position + 1));
        self.choices.interventions.split_off(&self.position);
        self.choices
            .interventions
            .insert(self.position, intervention);
        self.branch_off();
        self.seek(goal);
        true
    }

    /// The reader is at the position and has been changed: the run goes on from it.
    fn branch_off(&mut self) {
        self.scout = self.reader.fork();
        self.scout.watch_for_loops();
        self.checkpoints.rewind(&self.scout);
        self.sizes.truncate(self.position);
        self.own.truncate(self.position as usize);
        self.moments.split_off(&self.position);
        self.limit = None;
        self.outcome = None;
        self.goal = None;
        self.suspended = None;
        self.asides.forget_after(self.position);
        self.derivation = None;
        self.note_outcome();
        self.scenes.clear();
        self.line_moment = None;
        if let Some(follower) = &mut self.follower {
            follower.forget_from(self.position, &self.checkpoints);
            self.seek(self.position);
        }
    }
}
