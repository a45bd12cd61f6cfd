//! Moving along a run: the goal of a move, and the work that reaches it a slice at a time.

use std::rc::Rc;
use std::time::Instant;

use super::follower::{Follower, Stride};
use super::{Grain, MOMENTS_KEPT, StopCondition, Timeline};
use crate::machine::{End, Event, Status};

/// Unasked, the scout goes this far ahead of the screen, and uses no more memory than this.
const LOOK_AHEAD: u64 = 20_000;
const LOOK_AHEAD_MEMORY: usize = 64 << 20;
/// A step cannot be interrupted, so a run stops after one that writes this many nodes. If the term
/// keeps doubling, the next would keep the keys waiting.
const HEAVY_STEP: usize = 200_000;
/// A longer replay is done between looks at the keyboard, and leaves a waypoint this far before its
/// goal.
const LONGEST_REPLAY: u64 = 16_384;
const WAYPOINT_BEFORE: u64 = 4096;

#[derive(Clone, Copy, Debug)]
pub enum Destination {
    /// This step, or the last if the run is shorter.
    Step(u64),
    /// A known step that is far from any checkpoint.
    Replay(u64),
    /// The last of `count` more of the user's own steps, which are sought from step `from` on.
    Own { from: u64, count: u64 },
    /// The end, or this step if that comes first.
    End(u64),
    /// The first step after `from` that [`Timeline::until`] accepts, and otherwise as `End`.
    Until { from: u64, most: u64 },
    /// In the calculation: the last of `count` more stops after step `from` of the machine.
    Stops {
        from: u64,
        count: u64,
        stride: Stride,
    },
    /// The step of the calculation that has this number, or the last.
    Numbered(u64),
}

impl Timeline {
    /// Moves to `step`, or as near as the run goes. Unknown ground is covered by
    /// [`Timeline::work`].
    pub fn seek(&mut self, step: u64) {
        self.goal = Some(Destination::Step(step));
        self.arrive_if_known();
    }

    /// Moves on by `count` steps from wherever the last move leads.
    pub fn advance(&mut self, count: u64) {
        self.advance_by(count, self.stride());
    }

    pub(super) fn advance_by(&mut self, count: u64, stride: Stride) {
        let (from, count) = match self.goal {
            Some(Destination::End(_) | Destination::Until { .. }) => return,
            Some(Destination::Numbered(number)) => return self.go_to(number.saturating_add(count)),
            Some(Destination::Step(step) | Destination::Replay(step)) => (step, count),
            Some(
                Destination::Own { from, count: left }
                | Destination::Stops {
                    from, count: left, ..
                },
            ) => (from, left.saturating_add(count)),
            None => (self.position, count),
        };
        self.goal = Some(match (self.grain, stride) {
            (Grain::Calculation, _) => Destination::Stops {
                from,
                count,
                stride,
            },
            (Grain::Machine, Stride::OwnSteps) => Destination::Own { from, count },
            (Grain::Machine, _) => Destination::Step(from.saturating_add(count)),
        });
        self.arrive_if_known();
    }

    /// Moves back by `count` steps.
    pub fn retreat(&mut self, count: u64) {
        self.retreat_by(count, self.stride());
    }

    pub(super) fn retreat_by(&mut self, count: u64, stride: Stride) {
        if self.grain() == Grain::Calculation {
            return self.retreat_in_calculation(count, stride);
        }
        let stop = self
            .stops_before(self.position)
            .nth((count as usize).saturating_sub(1));
        self.seek(stop.unwrap_or(0));
    }

    /// What becomes of an `Until` once the step after `from` has been looked at. In the
    /// calculation, the step that it is part of is completed.
    fn after_looking(&self, from: u64, most: u64, stops: bool) -> Destination {
        match (stops, self.grain) {
            (false, _) => Destination::Until {
                from: from + 1,
                most,
            },
            (true, Grain::Machine) => Destination::Step(from + 1),
            (true, Grain::Calculation) => Destination::Stops {
                from,
                count: 1,
                stride: Stride::Steps,
            },
        }
    }

    /// The steps that are stops on the way back from `step`, nearest first.
    pub fn stops_before(&self, step: u64) -> impl Iterator<Item = u64> {
        (0..step).rev().filter(|&earlier| {
            !self.skips_prelude
                || earlier == 0
                || self.own.get(earlier as usize - 1) != Some(&false)
        })
    }

    /// Goes back to the start. The strategy now in force takes over the whole run.
    pub fn restart(&mut self) {
        if self.is_altered() {
            *self = self.with_same_settings(self.task.clone(), self.strategy());
        }
        self.seek(0);
    }

    /// Moves to the end, or by one budget of steps.
    pub fn finish(&mut self) {
        let allowed = self.budget.steps.max(1);
        self.goal = Some(Destination::End(
            (self.position / allowed + 1).saturating_mul(allowed),
        ));
        self.arrive_if_known();
    }

    /// As [`Timeline::finish`], but no further than the first step that `stop` accepts.
    pub fn run_until(&mut self, stop: StopCondition) {
        self.goal = Some(Destination::Until {
            from: self.position,
            most: self.position.saturating_add(self.budget.steps),
        });
        self.until = stop;
    }

    /// Moves on until what the next step begins is evaluated, or `stop` accepts a step.
    pub fn step_over(&mut self, stop: StopCondition) {
        self.read_up_to(self.position);
        let depth = self.reader.machine().depths().next;
        self.run_until(Rc::new(move |event, depths| {
            depths.least < depth || stop(event, depths)
        }));
    }

    /// The step at which the run ends, if that is known. The proof of a loop stops a move only
    /// while it lies ahead, since one can go on round the loop.
    fn last_step(&self) -> Option<u64> {
        let steps = self.outcome.as_ref()?.steps;
        (steps > self.position || self.total().is_some()).then_some(steps)
    }

    /// Looks through the known steps for one to stop after. False if the time ran out first.
    fn search_known_steps(&mut self, deadline: Instant) -> bool {
        while let Some(Destination::Until { from, most }) = self.goal {
            if from >= most {
                self.goal = Some(Destination::End(most));
            } else if self.last_step().is_some_and(|last| from >= last) {
                self.goal = Some(Destination::Step(from));
            } else if from < self.scout.steps {
                self.read_up_to(from);
                let stops = self
                    .reader
                    .step()
                    .is_none_or(|event| (self.until)(&event, self.reader.machine().depths()));
                self.follow_the_user();
                self.goal = Some(self.after_looking(from, most, stops));
                if self.reader.clock_is_due() && Instant::now() >= deadline {
                    return false;
                }
            } else {
                break;
            }
        }
        self.arrive_if_known();
        true
    }

    /// Gives up a long move, and stays where it had got to.
    pub fn interrupt(&mut self) {
        self.suspended = None;
        let followed = self.active_follower().map(Follower::latest_line);
        match self.goal.take() {
            // Getting as far as the scout would be another long move.
            Some(_) if let Some(state) = followed => self.seek(state.max(self.position)),
            Some(Destination::Until { from, .. }) => self.seek(from),
            Some(Destination::Replay(_)) | None => {}
            Some(_) => self.seek(self.scout.steps),
        }
    }

    /// The step that a long move has got to.
    pub fn progress(&self) -> u64 {
        match self.active_follower() {
            _ if matches!(self.goal, Some(Destination::Replay(_))) => self.reader.steps,
            Some(follower) if self.should_follow() => follower.state(),
            _ => self.scout.steps,
        }
    }

    pub fn is_moving(&self) -> bool {
        self.goal.is_some()
    }

    /// Whether [`Timeline::work`] has anything to do.
    pub fn has_work(&self) -> bool {
        self.goal.is_some() || self.should_look_ahead() || self.should_follow()
    }

    /// Whether the scout should go on though no move is waiting for it.
    fn should_look_ahead(&self) -> bool {
        let is_at_limit = self
            .limit
            .as_ref()
            .is_some_and(|(step, _)| *step >= self.scout.steps);
        let memory = LOOK_AHEAD_MEMORY.min(self.budget.memory);
        self.scout.end().is_none()
            && !is_at_limit
            && self.scout.steps < self.position + LOOK_AHEAD.min(self.budget.steps)
            && self.scout.memory_limit(memory).is_none()
    }

    /// Lets the scout go on until it is far enough or the time is up.
    pub fn work(&mut self, deadline: Instant) {
        while self.search_known_steps(deadline) && self.replay(deadline) && self.has_work() {
            if self.should_follow() {
                let clock_is_due = self.follow();
                self.arrive_if_known();
                if clock_is_due && Instant::now() >= deadline {
                    return;
                }
                continue;
            }
            if let Some(end) = self.scout.memory_limit(self.budget.memory) {
                self.stop_at_limit(end);
                return;
            }
            if let Some(event) = self.scout.step() {
                self.record_step(&event);
                if event.effort > HEAVY_STEP && self.outcome.is_none() {
                    let reason = "one step now builds more than 200,000 nodes";
                    self.stop_at_limit(End::new(Status::Limit, reason));
                    return;
                }
            } else if self.will_wait() {
                self.suspend_move();
            } else {
                self.note_outcome();
            }
            self.arrive_if_known();
            if self.scout.clock_is_due() && Instant::now() >= deadline {
                return;
            }
        }
    }

    /// Takes note of the step that the scout has just taken.
    fn record_step(&mut self, event: &Event) {
        self.checkpoints.offer(&self.scout, event.effort);
        if let Some(Destination::Until { from, most }) = self.goal {
            let stops = (self.until)(event, self.scout.machine().depths());
            self.goal = Some(self.after_looking(from, most, stops));
        }
        if let Some(aside) = self.scout.aside() {
            self.asides.note(self.scout.steps, aside);
        }
        self.own.push(!self.task.is_in_the_library(event.span));
        self.sizes.push(self.scout.machine().size());
        self.note_outcome();
    }

    fn stop_at_limit(&mut self, end: End) {
        self.limit = Some((self.scout.steps, end));
        if self.goal.is_some() {
            self.seek(self.scout.steps);
        }
    }

    /// Goes on with a long replay, if there is one. False if the time ran out first.
    fn replay(&mut self, deadline: Instant) -> bool {
        let Some(Destination::Replay(step)) = self.goal else {
            return true;
        };
        let waypoint = step - WAYPOINT_BEFORE;
        self.restore_for(waypoint);
        while self.reader.steps < waypoint && self.reader.step().is_some() {
            self.follow_the_user();
            if self.reader.clock_is_due() && Instant::now() >= deadline {
                return false;
            }
        }
        self.checkpoints.set_waypoint(&self.reader);
        self.arrive(step);
        true
    }

    fn arrive(&mut self, step: u64) {
        self.previous_position = self.position;
        self.position = step;
        self.is_question_put_off = false;
        if !self.is_waiting_here() {
            self.suspended = None;
        }
        self.goal = None;
        if let Some(follower) = self.active_follower() {
            self.lines = follower.leading_to(step);
            self.line_moment = None;
        }
    }

    /// Counts off the user's own steps among the known ones, if that is the goal. Once enough are
    /// found, the goal is a plain step.
    fn count_own_steps(&mut self) {
        let Some(Destination::Own {
            mut from,
            mut count,
        }) = self.goal
        else {
            return;
        };
        while count > 0 && from < self.scout.steps {
            if self.own[from as usize] {
                count -= 1;
            }
            from += 1;
        }
        let is_over = self.last_step().is_some();
        if count == 0 || is_over || from - self.position >= self.budget.steps {
            self.goal = Some(Destination::Step(from));
        } else {
            self.goal = Some(Destination::Own { from, count });
        }
    }

    /// Ends the move if the scout has passed its goal, unless getting there takes a long replay.
    pub(super) fn arrive_if_known(&mut self) {
        self.count_own_steps();
        self.count_lines();
        let known = self.scout.steps;
        let target = match (self.goal, &self.outcome) {
            (Some(Destination::Step(step)), _) if step <= known || self.total().is_some() => {
                step.min(known)
            }
            (Some(Destination::End(most)), Some(outcome)) if outcome.steps <= most => {
                outcome.steps.max(self.position)
            }
            (Some(Destination::End(most)), _) if most <= known => {
                self.limit = Some((
                    most,
                    End::new(Status::Limit, format!("no end within {most} steps")),
                ));
                most
            }
            _ => return,
        };
        if let (Some(follower), Grain::Calculation) = (&mut self.follower, self.grain) {
            follower.aim_at(target, &self.checkpoints);
            if !follower.has_passed(target) {
                self.goal = Some(Destination::Step(target));
                return;
            }
        }
        if self.replay_length(target) > LONGEST_REPLAY {
            self.goal = Some(Destination::Replay(target));
        } else {
            self.arrive(target);
        }
    }

    /// How many steps the reader must take to show `target` and the moments before it.
    fn replay_length(&self, target: u64) -> u64 {
        let earliest = target.saturating_sub(MOMENTS_KEPT as u64);
        let mut start = self.checkpoints.at_or_before(earliest).steps;
        if self.reader.steps <= target {
            start = start.max(self.reader.steps);
        }
        target - start
    }
}
