//! One run that can be moved through in both directions.
//!
//! A *scout* goes ahead: it finds out how the run ends and leaves checkpoints. What is on screen
//! is read by a second copy of the machine, which goes back by restoring a checkpoint and replaying.

mod checkpoints;
mod paths;
mod sizes;
#[cfg(test)]
mod tests;
mod verdict;

use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Instant;

pub use paths::{Paths, State};
pub use verdict::{Outcome, verdict};

use crate::machine::{Account, End, Intervention, Rule, Run, Status, Strategy, Tally, Tuning};
use crate::machine::{Depths, Event};
use crate::scene::{Derivation, Request, Scene};
use crate::term::{Entry, Program};
use checkpoints::Checkpoints;
use sizes::Sizes;

/// Unasked, the scout goes this far ahead of the screen, and uses no more memory than this.
const LOOK_AHEAD: u64 = 20_000;
const LOOK_AHEAD_MEMORY: usize = 64 << 20;
/// A step cannot be interrupted, so a run stops after one that writes this many nodes. If the term
/// keeps doubling, the next would keep the keys waiting.
const HEAVY_STEP: usize = 200_000;
/// The answer is only a caption here, so a large one is not worth the wait.
const ANSWER_MEMORY: usize = 32 << 20;
const MOMENTS_KEPT: usize = 160;

/// The state after a number of steps, and the step that led to it.
#[derive(Debug, PartialEq)]
pub struct Moment {
    pub step: u64,
    pub account: Option<Account>,
    pub scene: Scene,
    pub size: u64,
}

/// How far one press of End may go.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub steps: u64,
    pub memory: usize,
}

#[derive(Clone, Copy, Debug)]
enum Goal {
    Step(u64),
    /// The last of `count` more of the user's own steps, which are sought from step `from` on.
    Own {
        from: u64,
        count: u64,
    },
    /// The end, or this step if that comes first.
    End(u64),
    /// The first step after `from` that [`Timeline::until`] accepts, and otherwise as `End`.
    Until {
        from: u64,
        most: u64,
    },
}

/// Whether to stop after a step.
pub type Stop = Rc<dyn Fn(&Event, Depths) -> bool>;

pub struct Timeline {
    program: Rc<Program>,
    entry: Entry,
    allowance: Allowance,
    /// The strategy in force from each of these steps on. There is one for step 0.
    strategies: BTreeMap<u64, &'static Strategy>,
    tuning: Tuning,
    /// What the user has asked for after each of these steps.
    interventions: BTreeMap<u64, Intervention>,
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
    goal: Option<Goal>,
    until: Stop,
    reader: Run,
    request: Request,
    moments: BTreeMap<u64, Rc<Moment>>,
    derivation: Option<(u64, Option<Rc<Derivation>>)>,
    paths: Option<Rc<Paths>>,
}

impl Timeline {
    pub fn new(
        program: &Rc<Program>,
        entry: &Entry,
        strategy: &'static Strategy,
        tuning: Tuning,
        allowance: Allowance,
        request: Request,
    ) -> Timeline {
        let scout = Run::new(strategy.start(program, entry, tuning));
        let mut timeline = Timeline {
            program: program.clone(),
            entry: entry.clone(),
            allowance,
            strategies: BTreeMap::from([(0, strategy)]),
            tuning,
            interventions: BTreeMap::new(),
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
        self.strategies.range(..=self.position).next_back().map_or(Strategy::standard(), |(_, strategy)| strategy)
    }

    /// The strategy that takes over at `step`, if the order was changed there.
    pub fn switch_at(&self, step: u64) -> Option<&'static Strategy> {
        self.strategies.get(&step).copied().filter(|_| step > 0)
    }

    pub fn tuning(&self) -> Tuning {
        self.tuning
    }

    pub fn has_switches(&self) -> bool {
        self.strategies.len() > 1 || self.has_picks()
    }

    /// Whether the user has chosen a redex.
    pub fn has_picks(&self) -> bool {
        self.interventions.values().any(|wish| matches!(wish, Intervention::Pick { .. }))
    }

    pub fn entry(&self) -> &Entry {
        &self.entry
    }

    /// How the run ends, once the scout has got there.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// The end or limit that the position stands at. One can go on round a loop, so that counts
    /// from its proof onwards.
    pub fn end_here(&self) -> Option<&End> {
        let ended = self.outcome.as_ref().filter(|outcome| self.position >= outcome.steps).map(|outcome| &outcome.end);
        ended.or(self.limit.as_ref().filter(|(step, _)| *step == self.position).map(|(_, end)| end))
    }

    /// The number of steps in the whole run, if it has a last one and that is known.
    pub fn total(&self) -> Option<u64> {
        self.scout.machine().end().map(|_| self.scout.steps)
    }

    /// Whether only the allowance of steps stands in the way.
    pub fn can_go_on(&self) -> bool {
        self.total().is_none() && self.scout.memory_limit(self.allowance.memory).is_none()
    }

    /// How many steps are known so far, and their rules.
    pub fn scouted(&self) -> (u64, &Tally) {
        (self.scout.steps, &self.scout.tally)
    }

    /// The sizes along the known run in at most `columns` groups, and the number of steps in a group.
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
        }
    }

    /// Moves to `step`, or as near as the run goes. Unknown ground is covered by [`Timeline::work`].
    pub fn seek(&mut self, step: u64) {
        self.goal = Some(Goal::Step(step));
        self.arrive_if_known();
    }

    /// Moves on by `count` steps from wherever the last move leads.
    pub fn advance(&mut self, count: u64) {
        match self.goal {
            Some(Goal::End(_) | Goal::Until { .. }) => {}
            Some(Goal::Step(step)) => self.seek(step.saturating_add(count)),
            Some(Goal::Own { from, count: left }) => {
                self.goal = Some(Goal::Own { from, count: left.saturating_add(count) })
            }
            None if self.skips_prelude => self.goal = Some(Goal::Own { from: self.position, count }),
            None => self.seek(self.position.saturating_add(count)),
        }
        self.arrive_if_known();
    }

    /// The steps that are stops on the way back from `step`, nearest first.
    pub fn stops_before(&self, step: u64) -> impl Iterator<Item = u64> {
        (0..step).rev().filter(|&earlier| {
            !self.skips_prelude || earlier == 0 || self.own.get(earlier as usize - 1) != Some(&false)
        })
    }

    /// Goes back to the start. The strategy now in force takes over the whole run.
    pub fn restart(&mut self) {
        if self.has_switches() || !self.interventions.is_empty() {
            let fresh = Timeline::new(
                &self.program,
                &self.entry,
                self.strategy(),
                self.tuning,
                self.allowance,
                self.request.clone(),
            );
            *self = Timeline { skips_prelude: self.skips_prelude, ..fresh };
        }
        self.seek(0);
    }

    /// Moves to the end, or by one allowance of steps.
    pub fn finish(&mut self) {
        let allowed = self.allowance.steps.max(1);
        self.goal = Some(Goal::End((self.position / allowed + 1).saturating_mul(allowed)));
        self.arrive_if_known();
    }

    /// As [`Timeline::finish`], but no further than the first step that `stop` accepts.
    pub fn run_until(&mut self, stop: Stop) {
        (self.goal, self.until) =
            (Some(Goal::Until { from: self.position, most: self.position.saturating_add(self.allowance.steps) }), stop);
    }

    /// Moves on until what the next step begins is evaluated, or `stop` accepts a step.
    pub fn step_over(&mut self, stop: Stop) {
        self.read_up_to(self.position);
        let depth = self.reader.machine().depths().next;
        self.run_until(Rc::new(move |event, depths| depths.least < depth || stop(event, depths)));
    }

    /// Looks through the known steps for one to stop after. False if the time ran out first.
    fn search_known_steps(&mut self, deadline: Instant) -> bool {
        while let Some(Goal::Until { from, most }) = self.goal {
            let last = self
                .outcome
                .as_ref()
                .map(|outcome| outcome.steps)
                .filter(|&steps| steps > self.position || self.total().is_some());
            if from >= most || last.is_some_and(|last| from >= last) {
                self.goal = Some(if from >= most { Goal::End(most) } else { Goal::Step(from) });
            } else if from < self.scout.steps {
                self.read_up_to(from);
                let stops = self.reader.step().is_none_or(|event| (self.until)(&event, self.reader.machine().depths()));
                self.follow_the_user();
                self.goal = Some(if stops { Goal::Step(from + 1) } else { Goal::Until { from: from + 1, most } });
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
        match self.goal.take() {
            Some(Goal::Until { from, .. }) => self.position = from,
            Some(_) => self.position = self.scout.steps,
            None => {}
        }
    }

    pub fn is_moving(&self) -> bool {
        self.goal.is_some()
    }

    /// Whether [`Timeline::work`] has anything to do.
    pub fn has_work(&self) -> bool {
        self.goal.is_some()
            || self.scout.end().is_none()
                && self.limit.as_ref().is_none_or(|(step, _)| *step < self.scout.steps)
                && self.scout.steps < self.position + LOOK_AHEAD.min(self.allowance.steps)
                && self.scout.memory_limit(LOOK_AHEAD_MEMORY.min(self.allowance.memory)).is_none()
    }

    /// Lets the scout go on until it is far enough or the time is up.
    pub fn work(&mut self, deadline: Instant) {
        while self.search_known_steps(deadline) && self.has_work() {
            if let Some(end) = self.scout.memory_limit(self.allowance.memory) {
                self.limit = Some((self.scout.steps, end));
                return self.interrupt();
            }
            if let Some(event) = self.scout.step() {
                self.checkpoints.offer(&self.scout, event.effort);
                if let Some(Goal::Until { from, most }) = self.goal {
                    let stops = (self.until)(&event, self.scout.machine().depths());
                    self.goal = Some(if stops { Goal::Step(from + 1) } else { Goal::Until { from: from + 1, most } });
                }
                self.own.push(!self.program.style.prelude.contains(event.span));
                self.sizes.push(self.scout.machine().size());
                self.note_outcome();
                if event.effort > HEAVY_STEP && self.outcome.is_none() {
                    self.limit = Some((
                        self.scout.steps,
                        End::new(Status::Limit, "one step now builds more than 200,000 nodes"),
                    ));
                    return self.interrupt();
                }
            } else {
                self.note_outcome();
            }
            self.arrive_if_known();
            if self.scout.clock_is_due() && Instant::now() >= deadline {
                return;
            }
        }
    }

    fn note_outcome(&mut self) {
        if let (None, Some(end)) = (&self.outcome, self.scout.end()) {
            let fresh = (!self.has_switches() && self.interventions.is_empty())
                .then(|| self.strategies[&0].start(&self.program, &self.entry, self.tuning));
            let last = self.strategies.values().next_back().map_or(Strategy::standard(), |strategy| strategy);
            let mut outcome = Outcome::new(last, &self.scout, end.clone(), ANSWER_MEMORY, fresh);
            outcome.is_mixed = self.has_switches();
            outcome.variation = last.variation(self.tuning);
            self.outcome = Some(outcome);
        }
    }

    fn arrive_if_known(&mut self) {
        let known = self.scout.steps;
        if let Some(Goal::Own { from, count }) = &mut self.goal {
            while *count > 0 && *from < known {
                *count -= u64::from(self.own[*from as usize]);
                *from += 1;
            }
            let is_over = self
                .outcome
                .as_ref()
                .is_some_and(|outcome| outcome.steps > self.position || self.scout.machine().end().is_some());
            if *count == 0 || is_over || *from - self.position >= self.allowance.steps {
                self.goal = Some(Goal::Step(*from));
            }
        }
        self.position = match (self.goal, &self.outcome) {
            (Some(Goal::Step(step)), _) if step <= known || self.scout.machine().end().is_some() => step.min(known),
            (Some(Goal::End(most)), Some(outcome)) if outcome.steps <= most => outcome.steps.max(self.position),
            (Some(Goal::End(most)), _) if most <= known => {
                self.limit = Some((most, End::new(Status::Limit, format!("no end within {most} steps"))));
                most
            }
            _ => return,
        };
        self.goal = None;
    }

    /// Swaps normal and applicative order from the position on, if the strategy has both.
    pub fn toggle_order(&mut self) -> bool {
        let (here, Some(opposite)) = (self.position, self.strategy().opposite()) else { return false };
        self.strategies.split_off(&here);
        if self.strategies.values().next_back() != Some(&opposite) {
            self.strategies.insert(here, opposite);
        }
        self.read_up_to(here);
        self.reader.set_order(opposite.order);
        self.interventions.split_off(&here);
        self.branch_off();
        true
    }

    /// Takes the step that the user asks for, if the machine can. What was known beyond it is forgotten.
    pub fn intervene(&mut self, wish: Intervention) -> bool {
        self.read_up_to(self.position);
        if !self.reader.intervene(&wish) {
            return false;
        }
        // A swap has to wait for the collection that is under way.
        let mut trial = self.reader.fork();
        let waits =
            std::iter::from_fn(|| trial.step()).take_while(|event| matches!(event.rule, Rule::Mark | Rule::Prune));
        let goal = self.position + 1 + waits.count() as u64;
        self.strategies.split_off(&(self.position + 1));
        self.interventions.split_off(&self.position);
        self.interventions.insert(self.position, wish);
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
        (self.limit, self.outcome, self.goal, self.derivation) = (None, None, None, None);
        self.note_outcome();
    }

    /// The run up to the position as a proof, if the machine has one.
    pub fn derivation(&mut self) -> Option<Rc<Derivation>> {
        if self.derivation.as_ref().is_none_or(|(step, _)| *step != self.position) {
            self.read_up_to(self.position);
            self.derivation = Some((self.position, self.reader.machine().derivation().map(Rc::new)));
        }
        self.derivation.as_ref()?.1.clone()
    }

    /// The same run from the current term on, under another strategy. `None` if the state is not a term.
    pub fn carried_on(&mut self, strategy: &'static Strategy) -> Option<Timeline> {
        self.read_up_to(self.position);
        let entry = Entry { term: self.reader.machine().term()?, is_main: false, ..self.entry };
        let fresh = Timeline::new(&self.program, &entry, strategy, self.tuning, self.allowance, self.request.clone());
        Some(Timeline { skips_prelude: self.skips_prelude, ..fresh })
    }

    /// Every way to reduce the first term, and which of its states is the current one.
    pub fn paths(&mut self) -> (Rc<Paths>, Option<usize>) {
        let paths =
            self.paths.get_or_insert_with(|| Rc::new(Paths::from(self.checkpoints.at_or_before(0).machine()))).clone();
        self.read_up_to(self.position);
        let here = paths.find(self.reader.machine());
        (paths, here)
    }

    pub fn now(&mut self) -> Rc<Moment> {
        self.moment(self.position)
    }

    /// A step that the scout has passed. Asking in rising order is cheapest.
    pub fn moment(&mut self, step: u64) -> Rc<Moment> {
        if let Some(moment) = self.moments.get(&step) {
            return moment.clone();
        }
        self.read_up_to(step.saturating_sub(1));
        let mut account = if step > 0 { self.reader.step_aloud(&self.request) } else { None };
        // It depends on what else holds the terms, and a moment must not.
        account.iter_mut().for_each(|account| account.event.effort = 0);
        self.follow_the_user();
        let machine = self.reader.machine();
        let moment = Rc::new(Moment { step, account, scene: machine.scene(&self.request), size: machine.size() });
        if self.moments.len() >= MOMENTS_KEPT {
            self.moments.retain(|kept, _| kept.abs_diff(step) < MOMENTS_KEPT as u64 / 3);
        }
        self.moments.insert(step, moment.clone());
        moment
    }

    fn read_up_to(&mut self, step: u64) {
        let checkpoint = self.checkpoints.at_or_before(step);
        if !(checkpoint.steps..=step).contains(&self.reader.steps) {
            self.reader = checkpoint.fork();
        }
        while self.reader.steps < step && self.reader.step().is_some() {
            self.follow_the_user();
        }
    }

    fn follow_the_user(&mut self) {
        if let Some(strategy) = self.switch_at(self.reader.steps) {
            self.reader.set_order(strategy.order);
        }
        if let Some(wish) = self.interventions.get(&self.reader.steps) {
            self.reader.intervene(wish);
        }
    }
}
