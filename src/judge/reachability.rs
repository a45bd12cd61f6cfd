//! Whether one pure term reduces to another in any number of β-steps.
//!
//! That is undecidable, so there are three answers. Trying every order of steps would give out on
//! small homework. But if there is a reduction there is a *standard* one, which contracts head
//! redexes for a while and then goes on inside the parts, so only those are tried.

use std::rc::Rc;
use std::time::Instant;

use super::rewrites::{PairedBinders, are_alpha_equivalent, beta, spoiling_redex};
use crate::machine::{Answer, End, Limits, Machine, Run, Status, Tuning};
use crate::strategy::Strategy;
use crate::syntax::arrow::NormalForm;
use crate::term::{Entry, Manner, Node, Program, Term, budget, deep};

/// The most nodes of a term that is searched on from.
pub const LARGEST_SEARCHED: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reachable {
    Yes,
    /// Proved not to be.
    No,
    /// The search gave out.
    Unknown,
}

impl From<bool> for Reachable {
    fn from(is_reached: bool) -> Reachable {
        if is_reached {
            Reachable::Yes
        } else {
            Reachable::No
        }
    }
}

impl Reachable {
    /// Whether either is. `other` is asked only if that matters.
    pub fn or(self, other: impl FnOnce() -> Reachable) -> Reachable {
        match self {
            Reachable::Yes => Reachable::Yes,
            Reachable::No => other(),
            Reachable::Unknown if other() == Reachable::Yes => Reachable::Yes,
            Reachable::Unknown => Reachable::Unknown,
        }
    }

    fn and(self, other: impl FnOnce() -> Reachable) -> Reachable {
        match self {
            Reachable::Yes => other(),
            Reachable::No => Reachable::No,
            Reachable::Unknown if other() == Reachable::No => Reachable::No,
            Reachable::Unknown => Reachable::Unknown,
        }
    }
}

pub fn start(program: &Rc<Program>, strategy: &Strategy, term: &Term) -> Box<dyn Machine> {
    let entry = match program.entries.first() {
        Some(first) => Entry {
            term: term.clone(),
            ..*first
        },
        None => Entry {
            term: term.clone(),
            output: Manner::Term.into(),
            is_main: false,
        },
    };
    strategy.start(program, &entry, Tuning::default())
}

/// It is found on a graph, since copying arguments can take exponentially longer.
pub fn normal_form(program: &Rc<Program>, term: &Term, limits: &Limits) -> Result<Answer, End> {
    let mut run = Run::new(start(program, Strategy::standard(), term));
    let end = run.finish(limits);
    if end.status != Status::Done {
        return Err(end);
    }
    run.machine().answer(limits.memory)
}

/// Runs `machine` until it `has_arrived`, and gives it back there.
pub fn run_until(
    machine: Box<dyn Machine>,
    limits: &Limits,
    mut has_arrived: impl FnMut(&dyn Machine) -> bool,
) -> Result<Box<dyn Machine>, End> {
    let started = Instant::now();
    let mut run = Run::new(machine);
    while !has_arrived(run.machine()) {
        if let Some(end) = run.stop(limits, started) {
            return Err(end);
        }
        run.step();
    }
    Ok(run.machine().fork())
}

/// What a run that ended so has shown of a term that it did not meet.
pub fn after_missing(end: &End) -> Reachable {
    match end.status {
        Status::Limit => Reachable::Unknown,
        _ => Reachable::No,
    }
}

/// By any redexes.
pub fn reduces_to(program: &Rc<Program>, from: &Term, to: &Term, limits: &Limits) -> Reachable {
    let normal_forms = || -> Result<bool, End> {
        let reached = normal_form(program, from, limits)?;
        Ok(reached.nameless == normal_form(program, to, limits)?.nameless)
    };
    if spoiling_redex(NormalForm::Strong, to).is_none() {
        return match normal_forms() {
            Ok(are_equal) => are_equal.into(),
            Err(End {
                status: Status::Loop,
                ..
            }) => Reachable::No,
            // A term that grows for ever may still show, near its root, that it is on another way.
            Err(_) => search(from, to, limits),
        };
    }
    match search(from, to, limits) {
        Reachable::Unknown if normal_forms() == Ok(false) => Reachable::No,
        found => found,
    }
}

/// A part that has no end must not keep the search from the others, so each round gives every part
/// a few times as many steps as the last.
fn search(from: &Term, to: &Term, limits: &Limits) -> Reachable {
    let mut search = StandardSearch {
        steps_left: limits.steps.unwrap_or(u64::MAX),
        patience: 4,
        has_lost_patience: false,
    };
    loop {
        let found = search.reaches(&mut PairedBinders::default(), from, to);
        if found != Reachable::Unknown || !search.has_lost_patience || search.is_spent() {
            return found;
        }
        search.patience = search.patience.saturating_mul(4);
        search.has_lost_patience = false;
    }
}

struct StandardSearch {
    steps_left: u64,
    /// How many head steps one part may take in this round.
    patience: u64,
    has_lost_patience: bool,
}

impl StandardSearch {
    fn is_spent(&self) -> bool {
        self.steps_left == 0 || budget::is_spent(0)
    }

    fn reaches(&mut self, binders: &mut PairedBinders, from: &Term, to: &Term) -> Reachable {
        let mut found = Reachable::No;
        let mut state = from.clone();
        // Brent's way to see a cycle: compare with the state at the last power of two.
        let mut landmark = from.clone();
        for taken in 1u64.. {
            found = found.or(|| self.reaches_inside(binders, &state, to));
            if found == Reachable::Yes {
                break;
            }
            let (head, arguments) = state.spine();
            let Some(next) = head_step(head, &arguments) else {
                break;
            };
            if are_alpha_equivalent(&next, &landmark) {
                break;
            }
            // A long spine costs as much to rebuild as several steps.
            let cost = 1 + arguments.len() as u64 / 8;
            self.steps_left = self.steps_left.saturating_sub(cost);
            self.has_lost_patience |= taken > self.patience;
            if taken > self.patience || self.is_spent() || next.size() > LARGEST_SEARCHED {
                return Reachable::Unknown;
            }
            if taken.is_power_of_two() {
                landmark = next.clone();
            }
            state = next;
        }
        found
    }

    /// By steps that are all inside the arguments, or inside the body of the head.
    fn reaches_inside(&mut self, binders: &mut PairedBinders, from: &Term, to: &Term) -> Reachable {
        let (head, arguments) = from.spine();
        let (wanted_head, wanted_arguments) = to.spine();
        if arguments.len() != wanted_arguments.len() {
            return Reachable::No;
        }
        let mut found = match (head.node(), wanted_head.node()) {
            (&Node::Var(one), &Node::Var(other)) => binders.agree(one, other).into(),
            (Node::Lam(one, body), Node::Lam(other, wanted_body)) => binders
                .under((one.parameter, other.parameter), |binders| {
                    self.reaches(binders, body, wanted_body)
                }),
            _ => Reachable::No,
        };
        for (argument, wanted) in arguments.into_iter().zip(wanted_arguments) {
            found = found.and(|| deep(|| self.reaches(binders, argument, wanted)));
        }
        found
    }
}

fn head_step(head: &Term, arguments: &[&Term]) -> Option<Term> {
    let (&first, rest) = arguments.split_first()?;
    let result = beta(&Term::app(head.clone(), first.clone(), head.span()))?;
    let rest = rest.iter().map(|&argument| argument.clone());
    Some(Term::apply(result, rest, head.span()))
}
