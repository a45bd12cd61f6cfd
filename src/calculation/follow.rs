//! Following a machine from state to state, to find those that are lines.
//!
//! A *level* is the main line or one side calculation, and its *subject* is the subterm that it is
//! about. A step is *under way* from the machine's step that starts it until the next one would not
//! complete it.

use std::rc::Rc;

use super::Context;
use super::line::{Change, Line, Place};
use super::reason::{Law, Reason};
use super::steps::{Effect, NextStep};
use super::waits::{Author, function_entered, waits};
use crate::machine::{End, Followed, Run, Status, Upcoming};
use crate::scene::Excerpt;
use crate::source::Span;
use crate::term::Sugar;

/// How many levels beside the way to the redex are enough to tell what each node on it is.
const LEVELS_BESIDE: usize = 5;
/// Further from the path than this, the root of a step is out of sight.
const LONGEST_TRAIL: usize = 64;

struct Level {
    /// From the node that waits for it.
    subject: Place,
    /// Its lines are held back, and dropped if it ends without any of the user's work.
    held: Option<Vec<Line>>,
    last: Option<LastLine>,
    under_way: Option<StepUnderWay>,
}

#[derive(Clone, Copy)]
struct LastLine {
    state: u64,
    redex_depth: usize,
}

#[derive(Clone)]
struct StepUnderWay {
    change: Change,
    /// The depth that its root had when it was rewritten.
    root_depth: usize,
    /// The depth of the section that it applied, whose operator is still to be applied.
    section: Option<usize>,
}

/// A line whose redex is a call of the library that starts with a guard, as `take` does. If the
/// guard fails unseen, the line is taken back, so that it can show what is really done next.
struct ProvisionalLine {
    /// Its place among the lines that have not been given out.
    place: usize,
    depth: usize,
    /// What its level had before it.
    last: Option<LastLine>,
    under_way: Option<StepUnderWay>,
}

pub struct Calculation {
    context: Rc<Context>,
    /// The main line first.
    levels: Vec<Level>,
    /// How many of them, from the first, are known to hold nothing back.
    released: usize,
    /// The state that was looked at last, and the way to its redex.
    state: u64,
    route: Vec<usize>,
    /// Nothing above this depth needs another look.
    settled_above: usize,
    /// The depth of the outermost function whose body the next redex is in.
    function: Option<usize>,
    /// The redexes on the path that the user wrote, each with its depth. They have been rewritten
    /// since, so the state no longer says where they were written.
    users_calls: Vec<(usize, Span)>,
    steps: u64,
    lines: Vec<Line>,
    provisional: Option<ProvisionalLine>,
}

impl Level {
    fn new(subject: Place, author: Author) -> Level {
        Level {
            subject,
            held: matches!(author, Author::Library | Author::Hidden).then(Vec::new),
            last: None,
            under_way: None,
        }
    }
}

impl StepUnderWay {
    /// Gives its root from depth `fork` of `route`, below which the path is about to change.
    fn leave_path(&mut self, route: &[usize], fork: usize) {
        if let Some(root) = &mut self.change.root
            && root.depth > fork
        {
            root.route
                .splice(0..0, route[fork..root.depth].iter().copied());
            root.depth = fork;
        }
        self.change
            .root
            .take_if(|root| root.route.len() > LONGEST_TRAIL);
    }
}

impl Calculation {
    /// One that starts at step number `steps` of the main line.
    pub fn new(context: &Rc<Context>, steps: u64) -> Calculation {
        Calculation {
            context: context.clone(),
            levels: vec![Level::new(Place::default(), Author::User)],
            released: 0,
            state: 0,
            route: Vec::new(),
            settled_above: 0,
            function: None,
            users_calls: Vec::new(),
            steps,
            lines: Vec::new(),
            provisional: None,
        }
    }

    /// To be called in each state of a run, with whether the run stops there. Gives the lines that
    /// are then known, in the order of their states.
    pub fn follow(&mut self, run: &Run, is_last: bool) -> Vec<Line> {
        let Some(machine) = run.machine().followed() else {
            return Vec::new();
        };
        let upcoming = machine.upcoming();
        if matches!(upcoming, Some(Upcoming::Bookkeeping)) {
            return Vec::new();
        }
        self.state = run.steps;
        let least = machine.unchanged_above(&self.route).min(self.route.len());
        self.move_to(machine, least);
        let mut from = self.settled_above.min(least);
        while self.levels.len() > 1 && self.level().subject.full_depth() > from {
            from = from.min(self.level().subject.depth);
            self.close_level(least);
        }
        match (upcoming, run.machine().end()) {
            (Some(Upcoming::Whole(event, name)), _) => {
                self.add_line();
                let law = Law::Operation(name);
                let step = NextStep {
                    effect: Effect::Starts,
                    law,
                    event,
                    is_librarys: false,
                };
                self.start_step(step, 0);
            }
            (upcoming, None) => self.look_along_path(machine, from, upcoming.filter(|_| !is_last)),
            (_, Some(end)) => self.finish(machine, from, end),
        }
        let goes_on = !is_last && run.machine().end().is_none();
        match &mut self.provisional {
            Some(line) if goes_on && line.place + 1 == self.lines.len() => self
                .lines
                .drain(..std::mem::take(&mut line.place))
                .collect(),
            _ => {
                self.provisional = None;
                std::mem::take(&mut self.lines)
            }
        }
    }

    fn level(&mut self) -> &mut Level {
        let innermost = self.levels.len() - 1;
        &mut self.levels[innermost]
    }

    /// The path now parts from the old one at `least`.
    fn move_to(&mut self, machine: &dyn Followed, least: usize) {
        if let Some(ProvisionalLine {
            under_way: Some(step),
            ..
        }) = &mut self.provisional
        {
            step.leave_path(&self.route, least);
        }
        for level in self.levels.iter_mut().rev() {
            if let Some(step) = &mut level.under_way {
                step.leave_path(&self.route, least);
            }
            if level.subject.full_depth() <= least {
                break;
            }
        }
        let still_on_path = self
            .users_calls
            .partition_point(|&(depth, _)| depth <= least);
        self.users_calls.truncate(still_on_path);
        self.route.truncate(least);
        self.route.extend(machine.route_from(least));
    }

    /// Its subject has a value, which is its last line.
    fn close_level(&mut self, least: usize) {
        if least >= self.level().subject.depth {
            self.add_line();
        }
        self.levels.pop();
        self.released = self.released.min(self.levels.len());
    }

    /// A call that fails inside the library is the last line, and not what is left of it.
    fn finish(&mut self, machine: &dyn Followed, from: usize, end: &End) {
        let library = &self.context.library;
        let is_librarys_error = end.status == Status::Error && library.wrote(end.span);
        let is_cause = |step: &mut StepUnderWay| {
            let is_around_error = step
                .change
                .root
                .as_ref()
                .is_some_and(|root| root.route.is_empty());
            let throws = matches!(step.change.reason.law, Law::Throws);
            throws || is_librarys_error && is_around_error && library.wrote(step.change.event.span)
        };
        if let Some(level) = self.levels.last_mut() {
            level.under_way.take_if(is_cause);
        }
        self.look_along_path(machine, from, None);
        self.release_held_lines();
        self.add_line();
    }

    /// Opens a side calculation for each node that waits below `from`, and takes in the next step.
    fn look_along_path(&mut self, machine: &dyn Followed, from: usize, upcoming: Option<Upcoming>) {
        let path = machine.around_path(from, LEVELS_BESIDE);
        let route = self.route[from..].to_vec();
        let depth = self.route.len();
        self.settled_above = depth;
        self.forget_failed_equation(&path, &route);
        let mut found = Vec::new();
        if self.function.is_none_or(|function| function >= from) {
            self.function = function_entered(&path, &route).map(|moves| from + moves);
            found = waits(&path, &self.context.library, from, &route);
        }
        let mut can_be_written = true;
        let mut author = Author::User;
        for wait in found {
            if self.level().last.is_none() || wait.author == Author::UserAsWritten {
                self.add_line();
            }
            match wait.subject {
                Some(route) => {
                    let subject = Place {
                        depth: wait.depth,
                        route,
                    };
                    self.levels.push(Level::new(subject, wait.author));
                }
                None => {
                    can_be_written = false;
                    author = wait.author;
                    self.settled_above = wait.depth;
                }
            }
        }
        let step = match (upcoming, path.follow(Excerpt::ROOT, &route)) {
            (Some(Upcoming::Redex(event, clause)), Some(redex)) => {
                self.note_call(depth, path[redex].site.span);
                let step = self.context.next_step(&path, redex, event, clause);
                Some(step.within(author))
            }
            _ => None,
        };
        let completes = step
            .as_ref()
            .is_some_and(|step| self.completes_step_under_way(step, depth));
        if self.level().last.is_none() || can_be_written && !completes {
            match &step {
                Some(step) if self.context.may_fail_unseen(step) => self.add_provisional_line(),
                _ => self.add_line(),
            }
        }
        match step {
            Some(step) if completes => self.complete_step(step, depth),
            Some(step) if step.effect != Effect::Invisible => self.start_step(step, depth),
            _ => {}
        }
    }

    fn note_call(&mut self, depth: usize, span: Span) {
        if span != Span::NONE && !self.context.library.wrote(span) {
            self.users_calls.pop_if(|(earlier, _)| *earlier == depth);
            self.users_calls.push((depth, span));
        }
    }

    /// If every guard of an equation has failed, the line is the call that it was before.
    fn forget_failed_equation(&mut self, path: &Excerpt, route: &[usize]) {
        let has_failed = |step: &mut StepUnderWay| step.change.reason.guard.is_some();
        let mut at = Some(Excerpt::ROOT);
        let mut children = route.iter();
        while let Some(id) = at {
            if let Some(Sugar::Fallthrough(_)) = path.sugar(id) {
                if self.level().under_way.take_if(has_failed).is_some() {
                    self.take_back_provisional_line();
                }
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
            Effect::Starts | Effect::OpensSection => false,
        }
    }

    fn start_step(&mut self, step: NextStep, depth: usize) {
        if !step.is_librarys {
            self.release_held_lines();
        }
        let state = self.state;
        self.level().under_way = Some(StepUnderWay {
            change: Change {
                reason: Reason {
                    law: step.law,
                    guard: None,
                    written_at: step.event.span,
                },
                event: step.event,
                applied_at: state,
                since: state,
                root: Some(Place::on_path(depth)),
                was_at: None,
            },
            root_depth: depth,
            section: (step.effect == Effect::OpensSection).then_some(depth),
        });
    }

    fn complete_step(&mut self, step: NextStep, depth: usize) {
        let Some(under_way) = &mut self.level().under_way else {
            return;
        };
        let change = &mut under_way.change;
        match step.effect {
            Effect::Decides(guard) => change.reason.guard = Some(guard),
            Effect::Computes => {
                change.reason.law = step.law;
                under_way.section = None;
            }
            _ => {}
        }
        if change.root.as_ref().is_some_and(|root| depth <= root.depth) {
            change.root = Some(Place::on_path(depth));
            under_way.root_depth = depth;
        }
    }

    fn release_held_lines(&mut self) {
        for level in &mut self.levels[self.released..] {
            self.lines.extend(level.held.take().into_iter().flatten());
        }
        self.released = self.levels.len();
    }

    fn add_provisional_line(&mut self) {
        let line = ProvisionalLine {
            place: self.lines.len(),
            depth: self.levels.len() - 1,
            last: self.level().last,
            under_way: self.level().under_way.clone(),
        };
        self.add_line();
        if self.lines.len() > line.place {
            self.provisional = Some(line);
        }
    }

    fn take_back_provisional_line(&mut self) {
        let is_latest = |line: &mut ProvisionalLine| {
            line.place + 1 == self.lines.len() && line.depth + 1 == self.levels.len()
        };
        let Some(line) = self.provisional.take_if(is_latest) else {
            return;
        };
        if self
            .lines
            .pop()
            .is_some_and(|line| line.depth == 0 && line.change.is_some())
        {
            self.steps -= 1;
        }
        self.level().last = line.last;
        self.level().under_way = line.under_way;
    }

    /// The innermost level's state is a line, if it is the first or a step has changed it.
    fn add_line(&mut self) {
        let depth = self.levels.len() - 1;
        let level = &mut self.levels[depth];
        let change = match (level.last, level.under_way.take()) {
            (None, _) => None,
            (Some(_), None) => return,
            // The call at the redex of the line before was tried, and needs more of an argument.
            (Some(last), Some(step)) if step.root_depth > last.redex_depth => Some(step.change),
            (Some(last), Some(step)) => Some(Change {
                since: last.state,
                was_at: (step.root_depth < last.redex_depth).then_some(step.root_depth),
                ..step.change
            }),
        };
        level.last = Some(LastLine {
            state: self.state,
            redex_depth: self.route.len(),
        });
        if depth == 0 && change.is_some() {
            self.steps += 1;
        }
        let line = Line {
            state: self.state,
            step: self.steps + u64::from(depth > 0),
            depth,
            subject: level.subject.clone(),
            change,
            users_call: self.users_calls.last().map(|&(_, span)| span),
        };
        // A level inside one that is held back is held back with it.
        let unreleased = self.levels.iter_mut().skip(self.released);
        match unreleased.rev().find_map(|level| level.held.as_mut()) {
            Some(held) => held.push(line),
            None => self.lines.push(line),
        }
    }
}
