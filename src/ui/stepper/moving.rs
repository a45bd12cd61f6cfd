//! Moving the lanes along their runs: stepping, playing, and running to a breakpoint.
//!
//! A long move only sets a timeline's destination. [`Stepper::work`] takes it there, a slice of
//! time at once, so that keys are still answered.

use std::time::{Duration, Instant};

use super::Stepper;
use crate::config::{Action, Keymap};
use crate::machine::Rule;
use crate::strategy::Purpose;
use crate::term::journal;
use crate::timeline::{Grain, Timeline};
use crate::ui::breakpoints::{Breakpoint, stop_at};
use crate::ui::forecast::Forecast;
use crate::ui::lane::Lane;

/// A run that is longer than this has its value found by the fast evaluator.
const FORECAST_AFTER: u64 = 10_000;
const SHORTEST_INTERVAL: Duration = Duration::from_millis(10);
const LONGEST_INTERVAL: Duration = Duration::from_secs(60);

impl Stepper {
    /// The timelines that a stepping key moves.
    fn moved(&mut self) -> impl Iterator<Item = &mut Timeline> {
        let only = self.lane_of(self.focus);
        let together = self.together;
        self.lanes
            .iter_mut()
            .enumerate()
            .filter(move |&(lane, _)| together || lane == only)
            .map(|(_, lane)| &mut lane.timeline)
    }

    /// The step of the lane that is furthest on.
    pub fn clock(&self) -> u64 {
        self.lanes
            .iter()
            .map(|lane| lane.timeline.number())
            .max()
            .unwrap_or(0)
    }

    pub fn has_work(&self) -> bool {
        self.lanes.iter().any(|lane| lane.timeline.has_work())
    }

    /// Lets the machines run until `deadline` at the latest. Says whether the screen is stale.
    pub fn work(&mut self, deadline: Instant) -> bool {
        let places_before = self.places();
        let was_playing = self.beat.is_some();
        if self.needs_forecast() {
            self.forecast = Some(Forecast::start(&self.document.written, self.expression));
        }
        let has_news = self.forecast.as_mut().is_some_and(Forecast::look);
        if self.next_beat() == Some(Duration::ZERO) {
            self.play_a_step();
        }
        self.share_the_time(deadline);
        let has_answered = self.carry_out_a_request();
        has_news
            || has_answered
            || self.places() != places_before
            || was_playing != self.beat.is_some()
    }

    /// Each lane's step and its last, and whether it is on its way to another.
    fn places(&self) -> Vec<(u64, Option<u64>, bool)> {
        self.lanes
            .iter()
            .map(|Lane { timeline, .. }| {
                (
                    timeline.position(),
                    timeline.last_number(),
                    timeline.is_moving(),
                )
            })
            .collect()
    }

    fn needs_forecast(&self) -> bool {
        let first = &self.lanes[0].timeline;
        let (known_steps, _) = first.scouted();
        self.forecast.is_none()
            && self.is_functional()
            && first.outcome().is_none()
            && first.strategy().purpose == Purpose::Evaluation
            && known_steps >= FORECAST_AFTER
    }

    /// Playing stops when every lane is at its end, or one is at a breakpoint.
    fn play_a_step(&mut self) {
        let has_more =
            |timeline: &Timeline| timeline.end_here().is_none() || timeline.is_waiting_here();
        let can_go_on = self.moved().any(|timeline| has_more(timeline));
        self.beat = can_go_on.then(|| Instant::now() + self.interval);
        for timeline in self.moved() {
            if has_more(timeline) {
                timeline.advance(1);
            }
        }
        self.follow_the_redex();
        if self.is_at_a_breakpoint() {
            self.beat = None;
        }
    }

    fn is_at_a_breakpoint(&mut self) -> bool {
        if self.breakpoints.is_empty() {
            return false;
        }
        let stop = stop_at(&self.breakpoints, &self.document);
        self.moved().any(|timeline| timeline.has_just_passed(&stop))
    }

    /// Each busy lane gets an equal part, so that an endless one holds up no other.
    fn share_the_time(&mut self, deadline: Instant) {
        let busy: Vec<&mut Lane> = self
            .lanes
            .iter_mut()
            .filter(|lane| lane.timeline.has_work())
            .collect();
        let share = deadline.saturating_duration_since(Instant::now()) / busy.len().max(1) as u32;
        for lane in busy {
            lane.timeline.work(Instant::now() + share);
        }
    }

    /// How long until playing takes its next step.
    pub fn next_beat(&self) -> Option<Duration> {
        if self.wants_a_line() {
            return None;
        }
        self.beat
            .map(|due| due.saturating_duration_since(Instant::now()))
    }

    pub(super) fn toggle_playing(&mut self) {
        self.beat = match self.beat {
            Some(_) => None,
            None => Some(Instant::now()),
        };
    }

    /// Changes the speed of playing, and says what it now is.
    pub(super) fn scale_interval(&mut self, factor: f64) -> String {
        self.interval = self
            .interval
            .mul_f64(factor)
            .clamp(SHORTEST_INTERVAL, LONGEST_INTERVAL);
        format!(
            "Playing takes a step every {:.2} seconds.",
            self.interval.as_secs_f64()
        )
    }

    pub fn forward(&mut self, count: u64) {
        for timeline in self.moved() {
            timeline.advance(count);
        }
    }

    /// A lane that ended early waits at its end until the others are back there too.
    pub fn back(&mut self, count: u64) {
        let clock = self
            .moved()
            .map(|timeline| timeline.number())
            .max()
            .unwrap_or(0);
        for timeline in self.moved() {
            let lead = match timeline.end_here() {
                Some(_) => clock - timeline.number(),
                None => 0,
            };
            if count > lead {
                timeline.retreat(count - lead);
            }
        }
    }

    /// Goes from the steps of the calculation down to the machine's own, or back.
    pub(super) fn toggle_grain(&mut self) {
        self.set_grain(match self.grain {
            Grain::Calculation => Grain::Machine,
            Grain::Machine => Grain::Calculation,
        });
    }

    pub(super) fn set_grain(&mut self, grain: Grain) {
        if grain == self.grain {
            return;
        }
        self.grain = grain;
        for lane in &mut self.lanes {
            lane.leave_to_the_strategy();
            lane.timeline.set_grain(grain);
        }
    }

    /// At the start already, it forgets what was typed, so that something else can be.
    pub(super) fn restart(&mut self) -> Option<String> {
        let is_at_start = self.lanes.iter().all(|lane| lane.timeline.position() == 0);
        if is_at_start && journal::has_entries() {
            self.start_again();
            return Some("This is a new run: it reads and writes afresh.".into());
        }
        for timeline in self.moved() {
            timeline.restart();
        }
        let remark = "What was read is replayed. Once more starts a new run.";
        journal::has_entries().then(|| remark.into())
    }

    pub(super) fn finish(&mut self) {
        for timeline in self.moved() {
            timeline.finish();
        }
    }

    pub fn go_to(&mut self, step: u64) {
        self.follow_the_redex();
        for timeline in self.moved() {
            timeline.go_to(step);
        }
    }

    /// Two calculations are in step by their numbers, so there only the focused lane moves.
    pub(super) fn go_to_state(&mut self, state: u64) {
        if self.lane().timeline.grain() == Grain::Machine {
            return self.go_to(state);
        }
        self.follow_the_redex();
        self.lane_mut().timeline.seek(state);
    }

    /// Runs to a breakpoint, or to what `action` asks for if that comes first.
    pub(super) fn run_on(&mut self, action: Action, keys: &Keymap) -> Option<String> {
        let mut breakpoints = self.breakpoints.clone();
        if action == Action::NextSwap {
            if !self.lane().timeline.strategy().is_tunable {
                // This strategy never swaps, and asking it to explains that.
                return self.act(Action::Swap, 1, keys);
            }
            breakpoints.push(Breakpoint::Rule(Rule::Swap.name()));
        }
        let stop = stop_at(&breakpoints, &self.document);
        for timeline in self.moved() {
            if action == Action::Over {
                timeline.step_over(stop.clone());
            } else {
                timeline.run_until(stop.clone());
            }
        }
        None
    }

    /// Sets or removes it, and says which.
    pub fn toggle_breakpoint(&mut self, breakpoint: Breakpoint, keys: &Keymap) -> String {
        if let Some(place) = self.breakpoints.iter().position(|&set| set == breakpoint) {
            self.breakpoints.remove(place);
            return format!("No more stops at {breakpoint}.");
        }
        self.breakpoints.push(breakpoint);
        let end = keys.label(Action::End);
        format!("{end} now stops after each step at {breakpoint}.")
    }
}
