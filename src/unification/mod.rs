//! Unification by itself (Sabel 5.2), on explicit types and substitutions.
//!
//! A *problem* is a multiset of equations between types. A step uses one rule on the first equation
//! that any rule applies to. `types` unifies too, but by linking variables in place, which is fast
//! and leaves no substitution to show.
//!
//! | File | Job |
//! |---|---|
//! | `types.rs`, `substitution.rs` | Types and substitutions, which `algorithm_w` uses too |
//! | `problem.rs` | Equations, read from a text |
//! | `rules.rs` | The rules |
//! | `mod.rs` | The machine |
//! | `board.rs`, `sentence.rs` | The machine on screen, and a step in words |

mod board;
mod problem;
mod rules;
mod sentence;
mod substitution;
#[cfg(test)]
mod tests;
mod types;

use self::problem::Equation;
pub use self::problem::Problem;
use self::rules::UnificationRule;
pub use self::substitution::TypeSubstitution;
pub use self::types::{Head, Type};
use crate::machine::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{Request, Scene, Text};
use crate::source::{Diagnostic, ErrorKind};

/// The most nodes in all equations together. Solving can double them at each step.
const LARGEST: u64 = 1_000_000;

/// A rule, and the place of the equation that it takes up.
#[derive(Clone, Copy)]
struct Application {
    rule: UnificationRule,
    at: usize,
}

#[derive(Clone)]
pub struct Unification {
    equations: Vec<Equation>,
    next: Option<Application>,
    last: Option<Application>,
    /// The places of the equations that the last step made or changed.
    changed: Vec<usize>,
    end: Option<End>,
}

impl Unification {
    pub fn new(problem: &Problem) -> Unification {
        let mut machine = Unification {
            equations: problem.equations.clone(),
            next: None,
            last: None,
            changed: Vec::new(),
            end: None,
        };
        machine.look_ahead();
        machine
    }

    /// Finds the next step, or why there is none.
    fn look_ahead(&mut self) {
        if self.size() > LARGEST {
            let reason = "the types have grown past the limit of 1,000,000 nodes";
            self.end = Some(End::new(Status::Limit, reason));
            return;
        }
        self.next = rules::applicable(&self.equations)
            .enumerate()
            .find_map(|(at, rule)| Some(Application { rule: rule?, at }));
        if self.next.is_none() {
            self.end = Some(End::new(Status::Done, "unified"));
        }
    }

    /// The most general unifier, once it has been found.
    pub fn unifier(&self) -> Option<TypeSubstitution> {
        let is_done = self.end.as_ref()?.status == Status::Done;
        is_done.then(|| rules::unifier(&self.equations))
    }

    /// The name of the rule that has shown there to be no unifier.
    pub fn failed_rule(&self) -> Option<&'static str> {
        let rule = self.last?.rule;
        rule.fails().then(|| rule.name())
    }

    /// Takes the next step. Gives it with the equation that it took up, as that was.
    fn take(&mut self) -> Option<(Event, UnificationRule, Equation)> {
        let Application { rule, at } = self.next.take()?;
        let taken = self.equations[at].clone();
        let event = Event {
            rule: Rule::Named(rule.name()),
            span: taken.span,
            effort: self.size() as usize,
        };
        self.last = Some(Application { rule, at });
        self.changed = rules::apply(rule, &mut self.equations, at);
        if rule.fails() {
            let cause = sentence::cause(rule, &taken);
            let message = format!("there is no unifier, by {}: {cause}", rule.name());
            let error = Diagnostic::new(ErrorKind::Type, message).at(taken.span);
            self.end = Some(End::caused_by(error));
        } else {
            self.look_ahead();
        }
        Some((event, rule, taken))
    }
}

impl Machine for Unification {
    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn step(&mut self) -> Option<Event> {
        self.take().map(|(event, ..)| event)
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let (event, rule, taken) = self.take()?;
        let sentence = sentence::tell(rule, &taken, self.changed.len());
        let sentence = Text::prose(&Text::requote(&sentence));
        Some(Account::new(event, taken.brief(200), sentence))
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request.budget)
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        match (self.unifier(), &self.end) {
            (Some(unifier), _) => Ok(Answer::text(unifier.to_string())),
            (None, Some(end)) => Err(end.clone()),
            (None, None) => Err(End::new(Status::Limit, "some equations are still unsolved")),
        }
    }

    fn size(&self) -> u64 {
        let sizes = self.equations.iter().map(Equation::size);
        sizes.fold(0, u64::saturating_add)
    }

    /// Types are shared, but counted here since nothing else does.
    fn bytes(&self) -> usize {
        64 * self.size().min(LARGEST) as usize
    }

    /// Unification always ends.
    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
