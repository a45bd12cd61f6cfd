//! A run that waits for an answer from outside.
//!
//! The scout stops there as it does at a limit. A move that would go further is *suspended* at that
//! step, and goes on once the journal has the answer.

use super::Timeline;
use super::moving::Destination;
use crate::machine::End;
use crate::term::journal::Question;

impl Timeline {
    /// What the scout has stopped at, if it waits.
    pub(super) fn wait(&self) -> Option<&End> {
        self.scout
            .machine()
            .end()
            .filter(|end| end.question.is_some())
    }

    /// Whether the run waits at some step, be it still ahead.
    pub fn will_wait(&self) -> bool {
        self.wait().is_some()
    }

    pub fn is_waiting_here(&self) -> bool {
        self.will_wait() && self.position == self.scout.steps
    }

    pub fn is_suspended(&self) -> bool {
        self.suspended.is_some()
    }

    /// What should be answered now. A line is asked for on arrival, but a request is carried out
    /// only for a move that takes its step.
    pub fn due_question(&self) -> Option<&Question> {
        if !self.is_waiting_here() || self.is_moving() || self.is_question_put_off {
            return None;
        }
        let question = self.wait()?.question.as_deref()?;
        (matches!(question, Question::Line(_)) || self.is_suspended()).then_some(question)
    }

    /// Gives up the move that waits. The question is due again after the next.
    pub fn put_question_off(&mut self) {
        self.suspended = None;
        self.is_question_put_off = true;
    }

    /// The scout cannot go on, so a move that needs it to stops where it is.
    pub(super) fn suspend_move(&mut self) {
        let known = self.scout.steps;
        match self.goal {
            None => {}
            Some(Destination::Step(step)) if step <= known => {}
            Some(goal) => {
                self.seek(known);
                self.suspended = Some(goal);
            }
        }
    }

    /// Goes on, if the journal now has what the run waits for.
    pub fn resume(&mut self) {
        if !self.scout.resume() {
            return;
        }
        let step = self.scout.steps;
        self.reader.resume();
        self.checkpoints.resume();
        self.moments.split_off(&step);
        self.scenes.clear();
        self.line_moment = None;
        self.derivation = None;
        self.paths = None;
        self.note_outcome();
        if let Some(follower) = &mut self.follower {
            follower.forget_from(step, &self.checkpoints);
        }
        self.goal = match self.suspended.take() {
            // The lines before the wait may now be others, but they have been passed.
            Some(Destination::Stops { count, stride, .. }) => Some(Destination::Stops {
                from: step,
                count,
                stride,
            }),
            Some(goal) => Some(goal),
            None => self.goal.or(Some(Destination::Step(self.position))),
        };
        self.arrive_if_known();
    }
}
