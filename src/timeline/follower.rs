//! The lines of a run's calculation, as far as they are near the position.
//!
//! The *follower* is a third copy of the machine, which a [`Calculation`] watches. It keeps a
//! *window* of lines. To have others it starts again from a *landmark*, a main line whose number it
//! has noted.

use std::collections::VecDeque;
use std::rc::Rc;

use super::checkpoints::Checkpoints;
use super::choices::Choices;
use crate::calculation::{Calculation, Context, Line};
use crate::machine::Run;

/// The steps of the main line from one landmark to the next.
const LANDMARK_SPACING: u64 = 256;
/// The lines that must be known before the position, so that the tallest pane can be filled.
const LINES_BEFORE: usize = 200;
/// A window is kept to about twice this many lines.
const HALF_WINDOW: usize = 2048;
/// A step with more lines than this to one side is taken a line at a time.
const MOST_LINES_AT_ONCE: usize = 12;

#[derive(Clone, Copy)]
struct Landmark {
    state: u64,
    step: u64,
}

/// Which lines a move stops at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// The main line, and the lines of a long side calculation.
    Steps,
    /// Those of them that are not the library's.
    OwnSteps,
    /// Every line that a step leads to.
    Lines,
}

pub struct Follower {
    pub context: Rc<Context>,
    run: Run,
    calculation: Calculation,
    /// The first state of the window, and the one after its last.
    start: u64,
    end: u64,
    lines: VecDeque<Line>,
    landmarks: Vec<Landmark>,
    /// The highest number of a step so far, and whether that is the last.
    furthest: u64,
    is_complete: bool,
}

impl Follower {
    pub fn new(context: &Rc<Context>, checkpoints: &Checkpoints) -> Follower {
        Follower {
            context: context.clone(),
            run: checkpoints.at_or_before(0).fork(),
            calculation: Calculation::new(context, 0),
            start: 0,
            end: 0,
            lines: VecDeque::new(),
            landmarks: vec![Landmark { state: 0, step: 0 }],
            furthest: 0,
            is_complete: false,
        }
    }

    /// The number of the last step, if that is known.
    pub fn total(&self) -> Option<u64> {
        self.is_complete.then_some(self.furthest)
    }

    pub fn furthest(&self) -> u64 {
        self.furthest
    }

    /// The state that it has reached.
    pub fn state(&self) -> u64 {
        self.run.steps
    }

    /// The state of the latest line in the window.
    pub fn latest_line(&self) -> u64 {
        self.lines.back().map_or(self.start, |line| line.state)
    }

    /// Whether it has looked at the machine's last state.
    pub fn is_at_end(&self) -> bool {
        self.end > self.run.steps && self.run.machine().end().is_some()
    }

    /// Whether it can look at another state without passing state `known`.
    pub fn can_go_on(&self, known: u64) -> bool {
        self.end <= known && !self.is_at_end()
    }

    /// Whether its window ends soon after `state`.
    pub fn is_short_of(&self, state: u64) -> bool {
        self.lines.len() - self.lines_up_to(state) < HALF_WINDOW
    }

    /// Goes on by one of the machine's steps. The lines around `wanted` are kept. Says whether the
    /// clock is worth reading.
    pub fn advance(&mut self, choices: &Choices, wanted: u64) -> bool {
        if self.run.steps < self.end {
            self.run.step();
            choices.repeat_on(&mut self.run);
        }
        if self.run.steps == self.end {
            self.end += 1;
            for line in self.calculation.follow(&self.run, false) {
                self.add(line);
            }
            self.is_complete |= self.is_at_end();
        }
        if self.lines.len() > 2 * HALF_WINDOW && self.lines[HALF_WINDOW].state < wanted {
            self.lines.drain(..HALF_WINDOW / 2);
            self.start = self.lines[0].state + 1;
        }
        self.run.clock_is_due() || self.run.steps.is_multiple_of(64)
    }

    fn add(&mut self, line: Line) {
        if line.depth == 0 {
            self.furthest = self.furthest.max(line.step);
            if line.step == self.landmarks.len() as u64 * LANDMARK_SPACING {
                self.landmarks.push(Landmark {
                    state: line.state,
                    step: line.step,
                });
            }
        }
        self.lines.push_back(line);
    }

    /// Starts again from a landmark, unless going on from here is the best way to `state`.
    pub fn aim_at(&mut self, state: u64, checkpoints: &Checkpoints) {
        let passed = self
            .landmarks
            .partition_point(|landmark| landmark.state <= state);
        let landmark = self.landmarks[passed.saturating_sub(2)];
        let is_too_late = landmark.state < self.start && self.lines_up_to(state) < LINES_BEFORE;
        if is_too_late || landmark.state > self.end {
            self.start_from(landmark, checkpoints);
        }
    }

    fn start_from(&mut self, landmark: Landmark, checkpoints: &Checkpoints) {
        self.run = checkpoints.at_or_before(landmark.state).fork();
        self.calculation = Calculation::new(&self.context, landmark.step);
        self.start = landmark.state;
        self.end = landmark.state;
        self.lines.clear();
    }

    /// The run takes another course from `state` on.
    pub fn forget_from(&mut self, state: u64, checkpoints: &Checkpoints) {
        self.landmarks
            .retain(|landmark| landmark.state < state || landmark.step == 0);
        let landmark = self.landmarks[self.landmarks.len().saturating_sub(2)];
        self.furthest = landmark.step;
        self.is_complete = false;
        self.start_from(landmark, checkpoints);
    }

    /// Whether the lines up to `state` are known. It has been aimed there.
    pub fn has_passed(&self, state: u64) -> bool {
        self.end > state && !self.lines.is_empty() || self.is_at_end()
    }

    fn lines_up_to(&self, state: u64) -> usize {
        self.lines.partition_point(|line| line.state <= state)
    }

    /// How many of the window's lines are on screen in `state`. A side calculation that has only
    /// been opened is not, unless the run ends in it.
    fn shown_in(&self, state: u64) -> usize {
        let known = self.lines_up_to(state);
        if self.is_at_end() && state == self.run.steps {
            return known;
        }
        let is_shown = |line: &Line| line.change.is_some() || line.depth == 0;
        self.lines
            .range(..known)
            .rposition(is_shown)
            .map_or(1, |last| last + 1)
    }

    /// The lines that lead up to `state`, the current one last.
    pub fn leading_to(&self, state: u64) -> Vec<Line> {
        let shown = self.shown_in(state).min(self.lines.len());
        self.lines
            .range(shown.saturating_sub(LINES_BEFORE)..shown)
            .cloned()
            .collect()
    }

    pub fn main_lines(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| line.depth == 0)
    }

    /// How many steps of the main line lead to `state`, if it is in the window.
    pub fn steps_up_to(&self, state: u64) -> Option<u64> {
        let line = self.lines.get(self.lines_up_to(state).checked_sub(1)?)?;
        self.has_passed(state)
            .then(|| line.step - u64::from(line.depth > 0))
    }

    /// The state of a step of the main line, if it is in the window.
    pub fn state_of(&self, step: u64) -> Option<u64> {
        let first = self.lines.partition_point(|line| line.step < step);
        let line = self.lines.range(first..).find(|line| line.depth == 0)?;
        (line.step == step).then_some(line.state)
    }

    /// A state from which that step lies ahead, and not far if it has been seen.
    pub fn state_before(&self, step: u64) -> u64 {
        let passed = self
            .landmarks
            .partition_point(|landmark| landmark.step <= step);
        let landmark = self.landmarks[passed - 1];
        match self.lines.back() {
            Some(line) if (landmark.step..=step).contains(&line.step) => line.state,
            _ => landmark.state,
        }
    }

    /// The first stop after `state`, if that is known.
    pub fn stop_after(&self, state: u64, stride: Stride) -> Option<u64> {
        for index in self.lines_up_to(state).max(1)..self.lines.len() {
            if self.is_stop(index, stride)? {
                return Some(self.lines[index].state);
            }
        }
        None
    }

    /// The stops before the line that is current in `state`, nearest first.
    pub fn stops_before(&self, state: u64, stride: Stride) -> Vec<u64> {
        let shown = self.shown_in(state).min(self.lines.len());
        let Some(current) = self.lines.range(..shown).next_back() else {
            return Vec::new();
        };
        let is_stop = |&index: &usize| self.is_stop(index, stride) == Some(true);
        let states = (0..shown)
            .rev()
            .filter(is_stop)
            .map(|index| self.lines[index].state);
        let mut stops: Vec<u64> = states.filter(|&earlier| earlier < current.state).collect();
        stops.dedup();
        if self.start == 0 {
            stops.push(0);
        }
        stops
    }

    /// `None` while it is not known how long the line's side calculation is.
    fn is_stop(&self, index: usize, stride: Stride) -> Option<bool> {
        let line = &self.lines[index];
        let Some(change) = &line.change else {
            return Some(false);
        };
        if stride == Stride::OwnSteps && self.context.is_librarys(change) {
            return Some(false);
        }
        if line.depth == 0 || stride == Stride::Lines {
            return Some(true);
        }
        let is_beside = |other: &&Line| other.depth > 0;
        let before = self
            .lines
            .range(..index)
            .rev()
            .take(MOST_LINES_AT_ONCE)
            .take_while(is_beside);
        let after = self
            .lines
            .range(index..)
            .take(MOST_LINES_AT_ONCE + 1)
            .take_while(is_beside)
            .count();
        if before.count() + after > MOST_LINES_AT_ONCE {
            return Some(true);
        }
        (index + after < self.lines.len() || self.is_at_end()).then_some(false)
    }
}
