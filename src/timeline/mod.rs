//! One run that can be moved through in both directions.
//!
//! A *scout* goes ahead: it finds out how the run ends and leaves checkpoints. What is on screen
//! comes from the *reader*, a second copy of the machine, which goes back by restoring a checkpoint
//! and replaying. The *position* is the step on screen, and a step is *known* once the scout has
//! passed it.
//!
//! | File | Job |
//! |---|---|
//! | `moving.rs` | Moving the position, a slice of work at a time |
//! | `calculating.rs`, `follower.rs` | The same run in the steps of its calculation |
//! | `choices.rs`, `branching.rs` | Changing the course of the run |
//! | `waiting.rs`, `printing.rs` | What the run asks of the outside, and what it has printed |
//! | `checkpoints.rs` | The saved states |
//! | `sizes.rs` | The size of the state along the run |
//! | `paths.rs` | Every way to reduce a small term |
//! | `verdict.rs` | How a run ended, and how several compare |

mod branching;
mod calculating;
mod checkpoints;
mod choices;
mod follower;
mod moving;
mod paths;
mod printing;
mod sizes;
#[cfg(test)]
mod tests;
mod verdict;
mod waiting;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use self::calculating::Grain;
use self::calculating::SeenScene;
use self::checkpoints::Checkpoints;
use self::choices::Choices;
use self::follower::Follower;
use self::moving::Destination;
pub use self::paths::{PathState, Paths};
use self::printing::Asides;
pub use self::printing::{MOST_PRINTED, Printout};
use self::sizes::Sizes;
pub use self::verdict::{Outcome, verdict};
use crate::calculation::Line;
use crate::machine::{Account, Depths, End, Event, Intervention, Run, Tally, Tuning};
use crate::runnable::Task;
use crate::scene::{Derivation, Request, Scene, Text};
use crate::source::Span;
use crate::strategy::Strategy;
use crate::term::Entry;

/// The answer is only a caption here, so a large one is not worth the wait.
const ANSWER_MEMORY: usize = 32 << 20;
const MOMENTS_KEPT: usize = 160;

/// The state after a number of steps, and the step that led to it.
#[derive(Debug, PartialEq)]
pub struct Moment {
    pub step: u64,
    /// In a calculation, what is given in place of the rule.
    pub reason: Option<String>,
    /// The guard that held, if the step is one of a calculation.
    pub guard: Option<Span>,
    pub account: Option<Account>,
    pub scene: Rc<Scene>,
    pub size: u64,
}

impl Moment {
    pub fn of(run: &Run, account: Option<Account>, request: &Request) -> Rc<Moment> {
        Rc::new(Moment {
            step: run.steps,
            account,
            reason: None,
            guard: None,
            scene: Rc::new(run.machine().scene(request)),
            size: run.machine().size(),
        })
    }

    pub fn rule(&self) -> &str {
        match (&self.reason, &self.account) {
            (Some(reason), _) => reason,
            (None, Some(account)) => account.event.rule.name(),
            (None, None) => "",
        }
    }

    pub fn sentence(&self) -> Text {
        self.account
            .as_ref()
            .map(|account| account.sentence.clone())
            .unwrap_or_default()
    }
}

/// How far one press of End may go.
#[derive(Clone, Copy, Debug)]
pub struct StepBudget {
    pub steps: u64,
    pub memory: usize,
}

/// Whether to stop after a step.
pub type StopCondition = Rc<dyn Fn(&Event, Depths) -> bool>;

pub struct Timeline {
    task: Task,
    budget: StepBudget,
    choices: Choices,
    tuning: Tuning,
    scout: Run,
    /// The step at which a limit stopped the scout last.
    limit: Option<(u64, End)>,
    outcome: Option<Outcome>,
    checkpoints: Checkpoints,
    sizes: Sizes,
    /// For each known step from 1, whether it is the user's own rather than the prelude's.
    own: Vec<bool>,
    /// Whether moving by steps passes over the prelude's.
    pub skips_prelude: bool,
    position: u64,
    /// Where the move that is under way leads.
    goal: Option<Destination>,
    /// The move that goes on once the scout has its answer.
    suspended: Option<Destination>,
    is_question_put_off: bool,
    asides: Asides,
    /// What a move to [`Destination::Until`] stops at.
    until: StopCondition,
    reader: Run,
    request: Request,
    /// The moments that were read lately, by their steps.
    moments: BTreeMap<u64, Rc<Moment>>,
    /// The derivation that was asked for last, and the step that it goes up to.
    derivation: Option<(u64, Option<Rc<Derivation>>)>,
    paths: Option<Rc<Paths>>,
    /// Where the last move started.
    previous_position: u64,
    /// The grain that is wanted. Only a run that has a follower can have that of the calculation.
    grain: Grain,
    follower: Option<Follower>,
    /// In the calculation: the lines up to the position, the last as a moment, and the scenes that
    /// were read lately.
    lines: Vec<Line>,
    line_moment: Option<Rc<Moment>>,
    scenes: Vec<SeenScene>,
}

impl Timeline {
    pub fn new(
        task: Task,
        strategy: &'static Strategy,
        tuning: Tuning,
        budget: StepBudget,
        request: Request,
    ) -> Timeline {
        let scout = Run::new(strategy.start_for_reading(&task, tuning));
        let mut timeline = Timeline {
            task,
            budget,
            choices: Choices::new(strategy),
            tuning,
            previous_position: 0,
            grain: Grain::Machine,
            follower: None,
            lines: Vec::new(),
            line_moment: None,
            scenes: Vec::new(),
            derivation: None,
            paths: None,
            limit: None,
            outcome: None,
            checkpoints: Checkpoints::new(&scout),
            sizes: Sizes::new(scout.machine().size()),
            own: Vec::new(),
            skips_prelude: false,
            position: 0,
            goal: None,
            suspended: None,
            is_question_put_off: false,
            asides: Asides::default(),
            until: Rc::new(|_, _| true),
            reader: scout.fork(),
            scout,
            request,
            moments: BTreeMap::new(),
        };
        timeline.note_outcome();
        timeline
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The strategy that takes the next step.
    pub fn strategy(&self) -> &'static Strategy {
        self.choices.strategy_after(self.position)
    }

    /// The strategy that takes over at `step`, if the order was changed there.
    pub fn switch_at(&self, step: u64) -> Option<&'static Strategy> {
        self.choices.switch_at(step)
    }

    pub fn tuning(&self) -> Tuning {
        self.tuning
    }

    pub fn has_switches(&self) -> bool {
        self.choices.strategies.len() > 1 || self.has_picks()
    }

    /// Whether the user has chosen a redex.
    pub fn has_picks(&self) -> bool {
        self.choices
            .interventions
            .values()
            .any(|intervention| matches!(intervention, Intervention::Pick { .. }))
    }

    pub fn task(&self) -> &Task {
        &self.task
    }

    /// How the run ends, once the scout has got there.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// The end, limit or wait that the position stands at. One can go on round a loop, so that counts
    /// from its proof onwards.
    pub fn end_here(&self) -> Option<&End> {
        if let Some(outcome) = &self.outcome
            && self.position >= outcome.steps
        {
            return Some(&outcome.end);
        }
        if self.is_waiting_here() {
            return self.wait();
        }
        match &self.limit {
            Some((step, end)) if *step == self.position => Some(end),
            _ => None,
        }
    }

    /// The number of steps in the whole run, if it has a last one and that is known.
    pub fn total(&self) -> Option<u64> {
        let has_ended = self.scout.machine().end().is_some() && !self.will_wait();
        has_ended.then_some(self.scout.steps)
    }

    /// Whether only the budget of steps stands in the way.
    pub fn can_go_on(&self) -> bool {
        self.total().is_none() && self.scout.memory_limit(self.budget.memory).is_none()
    }

    /// How many steps are known so far, and their rules.
    pub fn scouted(&self) -> (u64, &Tally) {
        (self.scout.steps, &self.scout.tally)
    }

    /// The sizes along the known run in at most `columns` groups, and the number of steps in a
    /// group.
    pub fn sizes(&self, columns: usize) -> (Vec<u64>, u64) {
        self.sizes.chart(columns)
    }

    pub fn request(&self) -> &Request {
        &self.request
    }

    pub fn change_request(&mut self, change: impl FnOnce(&mut Request)) {
        let before = self.request.clone();
        change(&mut self.request);
        if self.request != before {
            self.moments.clear();
            self.scenes.clear();
            self.line_moment = None;
        }
    }

    /// Whether the user has changed the course of the run in any way.
    fn is_altered(&self) -> bool {
        self.has_switches() || !self.choices.interventions.is_empty()
    }

    /// Records how the run ends, the first time that the scout knows.
    fn note_outcome(&mut self) {
        if self.outcome.is_none()
            && !self.will_wait()
            && let Some(end) = self.scout.end()
        {
            let fresh = (!self.is_altered())
                .then(|| self.choices.strategies[&0].start_on(&self.task, self.tuning));
            let last = self.choices.strategy_after(u64::MAX);
            let mut outcome = Outcome::new(last, &self.scout, end.clone(), ANSWER_MEMORY, fresh);
            outcome.is_mixed = self.has_switches();
            outcome.variation = last.variation(self.tuning);
            self.outcome = Some(outcome);
        }
    }

    /// The run up to the position as a proof, if the machine has one.
    pub fn derivation(&mut self) -> Option<Rc<Derivation>> {
        if self
            .derivation
            .as_ref()
            .is_none_or(|(step, _)| *step != self.position)
        {
            self.read_up_to(self.position);
            self.derivation = Some((
                self.position,
                self.reader.machine().derivation().map(Rc::new),
            ));
        }
        self.derivation.as_ref()?.1.clone()
    }

    /// The same run from the current term on, under another strategy. `None` if the state is not a
    /// term.
    pub fn carried_on(&mut self, strategy: &'static Strategy) -> Option<Timeline> {
        self.read_up_to(self.position);
        let Task::Term(program, entry) = &self.task else {
            return None;
        };
        let entry = Entry {
            term: self.reader.machine().term()?,
            is_main: false,
            ..*entry
        };
        Some(self.with_same_settings(Task::Term(program.clone(), entry), strategy))
    }

    /// A timeline at its start, with the settings of this one.
    fn with_same_settings(&self, task: Task, strategy: &'static Strategy) -> Timeline {
        let mut fresh = Timeline::new(
            task,
            strategy,
            self.tuning,
            self.budget,
            self.request.clone(),
        );
        fresh.skips_prelude = self.skips_prelude;
        if let Some(follower) = &self.follower {
            fresh.offer_calculation(&follower.context);
            fresh.set_grain(self.grain);
        }
        fresh
    }

    /// Every way to reduce the first term, and which of its states is the current one.
    pub fn paths(&mut self) -> (Rc<Paths>, Option<usize>) {
        let paths = self
            .paths
            .get_or_insert_with(|| Rc::new(Paths::from(self.checkpoints.at_or_before(0).machine())))
            .clone();
        self.read_up_to(self.position);
        let here = paths.find(self.reader.machine());
        (paths, here)
    }

    pub fn now(&mut self) -> Rc<Moment> {
        self.current_line()
            .unwrap_or_else(|| self.moment(self.position))
    }

    /// The state before the step on screen.
    pub fn before(&mut self) -> Option<Rc<Scene>> {
        match self.lines.last() {
            Some(line) => self.scene_from(&line.before()?),
            None => Some(self.moment(self.position.checked_sub(1)?).scene.clone()),
        }
    }

    /// Whether `stop` accepts any of the machine's steps that the last move passed.
    pub fn has_just_passed(&mut self, stop: &StopCondition) -> bool {
        let first = match self.grain() {
            Grain::Calculation => self.previous_position,
            Grain::Machine => self.position.saturating_sub(1),
        };
        self.read_up_to(first);
        while self.reader.steps < self.position
            && let Some(event) = self.reader.step()
        {
            self.follow_the_user();
            if stop(&event, self.reader.machine().depths()) {
                return true;
            }
        }
        false
    }

    /// A step that the scout has passed. Asking in rising order is cheapest.
    pub fn moment(&mut self, step: u64) -> Rc<Moment> {
        if let Some(moment) = self.moments.get(&step) {
            return moment.clone();
        }
        self.read_up_to(step.saturating_sub(1));
        let mut account = if step > 0 {
            self.reader.step_aloud(&self.request)
        } else {
            None
        };
        // The effort depends on what else holds the terms, and a moment must not.
        if let Some(account) = &mut account {
            account.event.effort = 0;
        }
        self.follow_the_user();
        let moment = Moment::of(&self.reader, account, &self.request);
        if self.moments.len() >= MOMENTS_KEPT {
            self.moments
                .retain(|kept, _| kept.abs_diff(step) < MOMENTS_KEPT as u64 / 3);
        }
        self.moments.insert(step, moment.clone());
        moment
    }

    /// Puts the reader as near before `step` as can be done without stepping.
    fn restore_for(&mut self, step: u64) {
        let checkpoint = self.checkpoints.at_or_before(step);
        if !(checkpoint.steps..=step).contains(&self.reader.steps) {
            self.checkpoints.restore(step, &mut self.reader);
        }
    }

    fn read_up_to(&mut self, step: u64) {
        self.restore_for(step);
        while self.reader.steps < step && self.reader.step().is_some() {
            self.follow_the_user();
        }
    }

    /// Repeats on the reader whatever the user did at the step that it has reached.
    fn follow_the_user(&mut self) {
        self.choices.repeat_on(&mut self.reader);
    }
}
