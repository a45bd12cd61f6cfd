//! The run as a calculation: what is shown of it, and the moves that count its steps.

use std::rc::Rc;
use std::time::Instant;

use super::follower::{Follower, Stride};
use super::moving::Destination;
use super::{Moment, Outcome, Timeline};
use crate::calculation::{Context, Line, Viewpoint};
use crate::machine::{End, Status};
use crate::scene::Scene;

const SCENES_KEPT: usize = 160;
/// How many lines before the current one have their scenes made with its own, in one pass.
const LINES_READ_TOGETHER: usize = 16;

/// What one step of a timeline is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grain {
    Calculation,
    Machine,
}

/// A scene of the calculation, and the size of the state that it shows.
pub struct SeenScene {
    viewpoint: Viewpoint,
    scene: Rc<Scene>,
    size: u64,
}

impl Timeline {
    /// Lets it be stepped as a calculation, if its machine can be followed.
    pub fn offer_calculation(&mut self, context: &Rc<Context>) {
        if self.scout.machine().followed().is_some() {
            self.follower = Some(Follower::new(context, &self.checkpoints));
        }
    }

    pub fn has_calculation(&self) -> bool {
        self.follower.is_some()
    }

    /// The position stays where it is, in the middle of a step of the calculation if need be.
    pub fn set_grain(&mut self, grain: Grain) {
        let grain = if self.has_calculation() {
            grain
        } else {
            Grain::Machine
        };
        if grain != self.grain {
            self.grain = grain;
            self.lines.clear();
            self.seek(self.position);
            self.work(Instant::now());
        }
    }

    /// What is on screen. The machine's steps are, until the lines up to the position are known.
    pub fn grain(&self) -> Grain {
        if self.lines.is_empty() {
            Grain::Machine
        } else {
            Grain::Calculation
        }
    }

    /// The lines that lead up to the position, the current one last.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    pub(super) fn active_follower(&self) -> Option<&Follower> {
        self.follower
            .as_ref()
            .filter(|_| self.grain == Grain::Calculation)
    }

    /// The number of the step on screen. In a side calculation it is that of the last one completed.
    pub fn number(&self) -> u64 {
        match self.lines.last() {
            Some(line) => line.step - u64::from(line.depth > 0),
            None => self.position,
        }
    }

    /// The number of the last step, if the run has one and that is known.
    pub fn last_number(&self) -> Option<u64> {
        match self.active_follower() {
            Some(_) if self.will_wait() => None,
            Some(follower) => follower.total(),
            None => self.total(),
        }
    }

    /// How the run ends, with its steps counted as they are on screen.
    pub fn counted_outcome(&self) -> Option<Outcome> {
        let mut outcome = self.outcome.clone()?;
        if let Some(follower) = self.active_follower() {
            outcome.steps = match outcome.end.status {
                Status::Loop if self.total().is_none() => follower.steps_up_to(outcome.steps)?,
                _ => follower.total()?,
            };
        }
        Some(outcome)
    }

    /// The highest number that is known.
    pub fn furthest_number(&self) -> u64 {
        match (self.active_follower(), &self.outcome) {
            (Some(follower), _) => self
                .counted_outcome()
                .map_or(follower.furthest(), |outcome| outcome.steps),
            (None, Some(outcome)) => outcome.steps,
            (None, None) => self.scout.steps,
        }
    }

    /// Moves to the step with this number, or as near as the run goes.
    pub fn go_to(&mut self, number: u64) {
        if self.grain == Grain::Calculation && number > 0 {
            self.goal = Some(Destination::Numbered(number));
            self.arrive_if_known();
        } else {
            self.seek(number);
        }
    }

    pub(super) fn stride(&self) -> Stride {
        if self.skips_prelude {
            Stride::OwnSteps
        } else {
            Stride::Steps
        }
    }

    /// Moves by lines, those of side calculations too.
    pub fn move_by_lines(&mut self, by: i64) {
        if by < 0 {
            self.retreat_by(by.unsigned_abs(), Stride::Lines);
        } else {
            self.advance_by(by.unsigned_abs(), Stride::Lines);
        }
    }

    pub(super) fn retreat_in_calculation(&mut self, count: u64, stride: Stride) {
        let Some(follower) = &mut self.follower else {
            return;
        };
        follower.aim_at(self.position, &self.checkpoints);
        let stops = match follower.has_passed(self.position) {
            true => follower.stops_before(self.position, stride),
            false => Vec::new(),
        };
        match stops.get(count.saturating_sub(1) as usize) {
            Some(&stop) => self.seek(stop),
            None => self.go_to(self.number().saturating_sub(count)),
        }
    }

    /// Turns a goal that counts steps of the calculation into a plain step, once that is known.
    pub(super) fn count_lines(&mut self) {
        let will_wait = self.will_wait();
        let Some(follower) = &mut self.follower else {
            return;
        };
        let most = self.position.saturating_add(self.budget.steps);
        let found = match self.goal {
            Some(Destination::Stops {
                mut from,
                mut count,
                stride,
            }) => {
                follower.aim_at(from, &self.checkpoints);
                while count > 0
                    && let Some(stop) = follower.stop_after(from, stride)
                {
                    from = stop;
                    count -= 1;
                }
                self.goal = Some(Destination::Stops {
                    from,
                    count,
                    stride,
                });
                (count == 0).then_some(from)
            }
            Some(Destination::Numbered(number)) => {
                if follower.state_of(number).is_none() {
                    follower.aim_at(follower.state_before(number), &self.checkpoints);
                }
                follower.state_of(number)
            }
            _ => return,
        };
        if let Some(state) = found {
            self.goal = Some(Destination::Step(state));
        } else if follower.is_at_end() && !will_wait {
            self.goal = Some(Destination::Step(self.scout.steps));
        } else if matches!(self.goal, Some(Destination::Stops { .. })) && follower.state() >= most {
            self.goal = Some(Destination::End(most));
        }
    }

    /// Whether the follower has to go on, and can without the scout.
    pub(super) fn should_follow(&self) -> bool {
        let Some(follower) = self.active_follower() else {
            return false;
        };
        follower.can_go_on(self.scout.steps)
            && match self.goal {
                Some(Destination::End(_) | Destination::Until { .. } | Destination::Replay(_)) => {
                    false
                }
                Some(Destination::Step(state)) => !follower.has_passed(state),
                Some(_) => true,
                None => follower.is_short_of(self.position),
            }
    }

    /// Lets the follower take a step. Says whether the clock is worth reading.
    pub(super) fn follow(&mut self) -> bool {
        let wanted = match self.goal {
            Some(Destination::Step(state) | Destination::Stops { from: state, .. }) => state,
            Some(_) => u64::MAX,
            None => self.position,
        };
        let follower = self.follower.as_mut();
        follower.is_some_and(|follower| follower.advance(&self.choices, wanted))
    }

    fn seen(&mut self, viewpoint: &Viewpoint) -> Option<&SeenScene> {
        let context = self.follower.as_ref()?.context.clone();
        let serves = |seen: &SeenScene| viewpoint.is_served_by(&seen.viewpoint);
        if let Some(known) = self.scenes.iter().rposition(serves) {
            return self.scenes.get(known);
        }
        self.read_up_to(viewpoint.state);
        let machine = self.reader.machine();
        let seen = SeenScene {
            viewpoint: viewpoint.clone(),
            scene: Rc::new(context.scene(machine, viewpoint, &self.request)),
            size: machine.size(),
        };
        if self.scenes.len() >= SCENES_KEPT {
            self.scenes
                .sort_by_key(|seen| seen.viewpoint.state.abs_diff(viewpoint.state));
            self.scenes.truncate(SCENES_KEPT * 2 / 3);
        }
        self.scenes.push(seen);
        self.scenes.last()
    }

    /// Asking in rising order of states is cheapest.
    pub fn scene_from(&mut self, viewpoint: &Viewpoint) -> Option<Rc<Scene>> {
        Some(self.seen(viewpoint)?.scene.clone())
    }

    pub fn reason_for(&self, line: &Line) -> Option<String> {
        Some(
            self.follower
                .as_ref()?
                .context
                .reason(&line.change.as_ref()?.reason),
        )
    }

    /// The current line. The side lines that lead to it are read on the way, since going back for
    /// them would cost a copy of the machine.
    pub(super) fn current_line(&mut self) -> Option<Rc<Moment>> {
        if self.line_moment.is_none() {
            let (current, earlier) = self.lines.split_last()?;
            let current = current.clone();
            let beside = earlier.iter().rev().take(LINES_READ_TOGETHER);
            let beside = beside.take_while(|line| line.depth > current.depth);
            let mut viewpoints: Vec<Viewpoint> = beside.map(Line::viewpoint).collect();
            viewpoints.extend(current.before().into_iter().chain(current.application()));
            viewpoints.sort_by_key(|viewpoint| viewpoint.state);
            for viewpoint in &viewpoints {
                self.seen(viewpoint);
            }
            self.line_moment = self.moment_of(&current);
        }
        self.line_moment.clone().filter(|_| !self.lines.is_empty())
    }

    fn moment_of(&mut self, line: &Line) -> Option<Rc<Moment>> {
        let context = self.follower.as_ref()?.context.clone();
        let before = line
            .before()
            .and_then(|viewpoint| self.scene_from(&viewpoint));
        let application = line
            .application()
            .and_then(|viewpoint| self.scene_from(&viewpoint));
        let SeenScene { scene, size, .. } = self.seen(&line.viewpoint())?;
        let (scene, size) = (scene.clone(), *size);
        let account = match (&line.change, before, application) {
            (Some(change), Some(before), Some(application)) => {
                let order = self
                    .choices
                    .strategy_after(line.state.saturating_sub(1))
                    .order;
                context.account(change, [&before, &application, &scene], order)
            }
            _ => None,
        };
        Some(Rc::new(Moment {
            step: line.step,
            reason: self.reason_for(line),
            guard: line
                .change
                .as_ref()
                .and_then(|change| change.reason.guard_that_held()),
            account,
            scene,
            size,
        }))
    }

    /// The steps of the main line with these numbers, as far as they are near the position.
    pub fn main_line(&mut self, numbers: std::ops::RangeInclusive<u64>) -> Vec<Rc<Moment>> {
        let lines = self.follower.iter().flat_map(Follower::main_lines);
        let lines: Vec<Line> = lines
            .filter(|line| numbers.contains(&line.step))
            .cloned()
            .collect();
        lines
            .iter()
            .filter_map(|line| self.moment_of(line))
            .collect()
    }

    /// The end that the position stands at. In a calculation an error is blamed on the user's call.
    pub fn told_end(&mut self) -> Option<End> {
        let end = self.end_here()?.clone();
        match (self.current_line(), self.lines.last(), &self.follower) {
            (Some(now), Some(line), Some(follower)) => {
                Some(follower.context.blamed(&end, line, &now.scene))
            }
            _ => Some(end),
        }
    }
}
