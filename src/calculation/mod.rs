//! A run as a textbook prints it: one equation or one operation a step, each with its reason.
//!
//! This is no second evaluator. A step of a *calculation* is several steps of the machine, and ends
//! in a state that can be written in the user's terms. A guard is worked to one side, in a *side
//! calculation*, while the *main line* shows the call.
//!
//! - `steps`: which of the machine's steps start a step, and which complete one
//! - `waits`: where a side calculation starts
//! - `library`, `shortcuts`: what is done without being shown
//! - `writing`, `sharing`, `names`: a state as a line

mod library;
mod names;
mod sharing;
mod shortcuts;
mod steps;
#[cfg(test)]
mod tests;
mod waits;
mod writing;

use self::library::Library;
use self::names::{NodeName, NodeNames};
use self::steps::{Context, Effect, NextStep};
use self::waits::{Author, Wait, function_entered, waits};
pub use self::writing::WrittenState;
use self::writing::{LONGEST_LINE, Unwritten};
use crate::machine::{End, Followed, Machine, Status};
use crate::scene::Excerpt;
use crate::source::Sources;
use crate::term::{Program, Sugar};

/// How many levels beside the way to the redex are enough to tell what each node on it is.
const LEVELS_BESIDE: usize = 5;

#[derive(Clone, Debug)]
pub struct CalculationLine {
    /// Its number on the main line, or for a side line, that of the step it leads to.
    pub step: u64,
    /// How many side calculations it is inside.
    pub depth: usize,
    pub state: WrittenState,
    /// The first line of a calculation has none.
    pub reason: Option<String>,
}

/// The main line, or one side calculation.
struct Level {
    /// The depth of the node that waits for it, and the route from there to its subject.
    waiting: usize,
    subject: Vec<usize>,
    /// Its lines are held back, and dropped if it ends without any of the user's work.
    held: Option<Vec<CalculationLine>>,
    last: Option<WrittenState>,
    under_way: Option<StepUnderWay>,
}

/// A step whose line has not been written yet.
struct StepUnderWay {
    reason: String,
    guard: Option<String>,
    /// The depth of the section that it applied, whose operator is still to be applied.
    section: Option<usize>,
}

pub struct Calculation<'a> {
    context: Context<'a>,
    names: NodeNames,
    /// The main line first.
    levels: Vec<Level>,
    /// Nothing above this depth has changed or needs another look.
    unchanged_above: usize,
    /// The depth of the outermost function whose body the next redex is in.
    function: Option<usize>,
    /// The name of the last redex, which passes to its result, and its depth.
    passing_name: Option<(NodeName, usize)>,
    steps: u64,
    lines: Vec<CalculationLine>,
}

impl Level {
    fn new(waiting: usize, subject: Vec<usize>, author: Author) -> Level {
        Level {
            waiting,
            subject,
            held: (author == Author::Library).then(Vec::new),
            last: None,
            under_way: None,
        }
    }

    fn subject_depth(&self) -> usize {
        self.waiting + self.subject.len()
    }
}

impl<'a> Calculation<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources) -> Calculation<'a> {
        Calculation {
            context: Context {
                program,
                sources,
                library: Library::of(program),
            },
            names: NodeNames::default(),
            levels: vec![Level::new(0, Vec::new(), Author::User)],
            unchanged_above: 0,
            function: None,
            passing_name: None,
            steps: 0,
            lines: Vec::new(),
        }
    }

    /// To be called in each state of a run, from the first, with whether the run stops there. Gives
    /// the lines that are then known.
    pub fn follow(
        &mut self,
        machine: &dyn Machine,
        is_last: bool,
    ) -> Result<Vec<CalculationLine>, End> {
        if let Some(followed) = machine.followed() {
            let depths = machine.depths();
            for key in followed.cut_loose() {
                self.names.forget(key);
            }
            let is_done = machine.end().is_some_and(|end| end.status == Status::Done);
            let least = if is_done {
                0
            } else {
                depths.least.min(depths.next)
            };
            self.pass_name_on(followed, least);
            let mut from = self.unchanged_above.min(least);
            while self.levels.len() > 1 && self.level().subject_depth() > from {
                from = from.min(self.level().waiting);
                self.close_level(followed, least)?;
            }
            self.look_along_path(followed, from, is_last)?;
            if is_last && self.levels.len() == 1 && machine.end().is_some() {
                self.write_line(followed)?;
            }
        }
        Ok(std::mem::take(&mut self.lines))
    }

    fn level(&mut self) -> &mut Level {
        let innermost = self.levels.len() - 1;
        &mut self.levels[innermost]
    }

    /// A root that became an indirection is now known by the key of its target.
    fn pass_name_on(&mut self, machine: &dyn Followed, least: usize) {
        if let Some((name, depth)) = self.passing_name.take()
            && depth <= least
            && let Some(result) = machine.identity_at(depth)
        {
            self.names.offer(result, name);
        }
    }

    /// Its subject has a value, which is its last line.
    fn close_level(&mut self, machine: &dyn Followed, least: usize) -> Result<(), End> {
        if least >= self.level().waiting {
            self.write_line(machine)?;
        }
        self.levels.pop();
        Ok(())
    }

    /// Opens a side calculation for each node that waits below `from`, and takes in the next step.
    fn look_along_path(
        &mut self,
        machine: &dyn Followed,
        from: usize,
        is_last: bool,
    ) -> Result<(), End> {
        let route = machine.route_from(from);
        let path = machine.around_path(from, LEVELS_BESIDE);
        let depth = from + route.len();
        self.unchanged_above = depth;
        self.forget_failed_equation(&path, &route);
        let mut found = Vec::new();
        if self.function.is_none_or(|function| function >= from) {
            self.function = function_entered(&path, &route).map(|moves| from + moves);
            found = waits(&path, &self.context.library, from, &route);
        }
        let mut can_be_written = true;
        for Wait {
            depth,
            subject,
            author,
        } in found
        {
            if self.level().last.is_none() || author == Author::UserAsWritten {
                self.write_line(machine)?;
            }
            match subject {
                Some(subject) => self.levels.push(Level::new(depth, subject, author)),
                None => {
                    can_be_written = false;
                    self.unchanged_above = depth;
                }
            }
        }
        let redex = path.follow(Excerpt::ROOT, &route).filter(|_| !is_last);
        let step = redex.map(|redex| self.context.next_step(machine, &path, redex));
        let completes = step
            .as_ref()
            .is_some_and(|step| self.completes_step_under_way(step, depth));
        if self.level().last.is_none() || can_be_written && !completes {
            self.write_line(machine)?;
        }
        if let Some(step) = step {
            self.take_in(step, depth, completes);
        }
        Ok(())
    }

    /// If every guard of an equation has failed, the line is the call that it was before.
    fn forget_failed_equation(&mut self, path: &Excerpt, route: &[usize]) {
        let has_failed = |step: &mut StepUnderWay| step.guard.is_some();
        let mut at = Some(Excerpt::ROOT);
        let mut children = route.iter();
        while let Some(id) = at {
            if let Some(Sugar::Fallthrough(_)) = path.sugar(id) {
                self.level().under_way.take_if(has_failed);
                return;
            }
            at = children.next().and_then(|&child| path.follow(id, &[child]));
        }
    }

    fn completes_step_under_way(&mut self, step: &NextStep, depth: usize) -> bool {
        let Some(under_way) = &self.level().under_way else {
            return false;
        };
        match step.effect {
            Effect::Continues | Effect::Decides(_) | Effect::Invisible => true,
            Effect::Computes => under_way.section == Some(depth),
            Effect::Starts | Effect::OpensSection | Effect::TriesNextEquation => false,
        }
    }

    fn take_in(&mut self, step: NextStep, depth: usize, completes: bool) {
        for parameter in &step.bindings {
            self.names.bind(parameter);
        }
        self.passing_name = step
            .root
            .and_then(|root| self.names.of(root))
            .map(|name| (name, depth));
        if step.effect == Effect::Invisible {
            return;
        }
        if !step.is_librarys && !completes {
            self.release_held_lines();
        }
        let level = self.level();
        match (&mut level.under_way, step.effect) {
            (Some(under_way), Effect::Decides(guard)) => under_way.guard = Some(guard),
            (Some(under_way), Effect::Computes) if completes => {
                under_way.reason = step.reason;
                under_way.section = None;
            }
            (Some(_), _) if completes => {}
            (under_way, effect) => {
                let section = (effect == Effect::OpensSection).then_some(depth);
                *under_way = Some(StepUnderWay {
                    reason: step.reason,
                    guard: None,
                    section,
                });
            }
        }
    }

    fn release_held_lines(&mut self) {
        for level in &mut self.levels {
            self.lines.extend(level.held.take().into_iter().flatten());
        }
    }

    /// Writes the innermost level's state, if it is the first or a step has changed it.
    fn write_line(&mut self, machine: &dyn Followed) -> Result<(), End> {
        let depth = self.levels.len() - 1;
        let level = &mut self.levels[depth];
        if level.last.is_some() && level.under_way.is_none() {
            return Ok(());
        }
        let excerpt = machine
            .subterm(level.waiting, LONGEST_LINE)
            .ok_or(Unwritten::TooLong);
        let written = excerpt.and_then(|excerpt| {
            writing::write(&self.context, &mut self.names, excerpt, &level.subject)
        });
        let state = match written {
            Ok(state) => state,
            Err(Unwritten::NotHaskell) => return Ok(()),
            Err(Unwritten::TooLong) => {
                let reason = format!("a line is longer than the limit of {LONGEST_LINE} nodes");
                return Err(End::new(Status::Limit, reason));
            }
        };
        let under_way = level.under_way.take().filter(|_| level.last.is_some());
        // A step that changes nothing is worth a line only where it is all that the machine does.
        if level.last.as_ref() == Some(&state) && !self.context.program.style.is_lambda() {
            return Ok(());
        }
        level.last = Some(state.clone());
        let reason = under_way.map(|StepUnderWay { reason, guard, .. }| match guard {
            Some(guard) => format!("{reason} | {guard}"),
            None => reason,
        });
        if depth == 0 && reason.is_some() {
            self.steps += 1;
        }
        let step = if depth == 0 {
            self.steps
        } else {
            self.steps + 1
        };
        let line = CalculationLine {
            step,
            depth,
            state,
            reason,
        };
        // A level inside one that is held back is held back with it.
        match self
            .levels
            .iter_mut()
            .rev()
            .find_map(|level| level.held.as_mut())
        {
            Some(held) => held.push(line),
            None => self.lines.push(line),
        }
        Ok(())
    }
}
