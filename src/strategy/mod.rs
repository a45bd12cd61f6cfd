//! Strategies: a strategy is a machine and an order of evaluation, under the name that the user
//! asks for it by.
//!
//! - `table`: one row for each strategy
//! - `start`: making the machine that a row stands for

#[cfg(test)]
mod claims;
mod start;
mod table;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use table::STRATEGIES;

use crate::imp::ImpProgram;
use crate::machine::{Machine, Order, PureNormalOrder, Tuning};
use crate::runnable::Task;
use crate::term::{Entry, Paradigm, Program};
use crate::turing::TuringProgram;
use crate::types::Algorithm;
use crate::unification::Unification;

#[derive(Debug)]
pub struct Strategy {
    pub name: &'static str,
    /// The machine and the order, for a heading.
    pub title: &'static str,
    pub summary: &'static str,
    pub order: Order,
    /// The same machine in the other order.
    opposite: Option<&'static str>,
    /// What it is most worth comparing with, if that is not its opposite.
    rival: Option<&'static str>,
    pub purpose: Purpose,
    /// Whether it has heaps to swap, and a collector to set.
    pub is_tunable: bool,
    /// Whether its state is nothing but a derivation.
    pub is_a_proof: bool,
    /// Whether it keeps out of the bodies of lambdas.
    pub is_weak: bool,
    /// Whether the user can choose its next redex.
    pub is_open_to_hand: bool,
    start: Start,
}

/// How its machine is made, from the kind of program that it runs.
#[derive(Clone, Copy, Debug)]
enum Start {
    Terms(fn(&Rc<Program>, &Entry, Order, Tuning) -> Box<dyn Machine>),
    Imp(fn(&Rc<ImpProgram>) -> Box<dyn Machine>),
    Turing(fn(&TuringProgram) -> Box<dyn Machine>),
    Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Evaluation,
    Translation,
    Typing,
    /// It reads its input as equations between types, and runs no program.
    Unification,
}

impl PartialEq for Strategy {
    fn eq(&self, other: &Strategy) -> bool {
        self.name == other.name
    }
}

impl Strategy {
    pub fn named(name: &str) -> Option<&'static Strategy> {
        STRATEGIES.iter().find(|strategy| strategy.name == name)
    }

    pub fn paradigm(&self) -> Paradigm {
        match self.start {
            Start::Terms(_) | Start::Problem => Paradigm::Functional,
            Start::Imp(_) => Paradigm::Imperative,
            Start::Turing(_) => Paradigm::Turing,
        }
    }

    pub fn all_for(paradigm: Paradigm) -> impl Iterator<Item = &'static Strategy> + Clone {
        STRATEGIES
            .iter()
            .filter(move |strategy| strategy.paradigm() == paradigm && !strategy.unifies())
    }

    /// Those that run what it runs, itself among them.
    pub fn peers(&'static self) -> impl Iterator<Item = &'static Strategy> + Clone {
        let subject = |strategy: &Strategy| (strategy.paradigm(), strategy.unifies());
        STRATEGIES
            .iter()
            .filter(move |other| subject(other) == subject(self))
    }

    pub fn unifies(&self) -> bool {
        self.purpose == Purpose::Unification
    }

    pub fn unifying() -> &'static Strategy {
        Strategy::named("unify").unwrap_or(Strategy::standard())
    }

    /// The one to use when none is asked for.
    pub fn standard_for(paradigm: Paradigm) -> &'static Strategy {
        Strategy::all_for(paradigm)
            .next()
            .unwrap_or(Strategy::standard())
    }

    /// The same, for a functional program.
    pub fn standard() -> &'static Strategy {
        &STRATEGIES[0]
    }

    /// Normal order on a tree, by which terms are judged.
    pub fn normal() -> &'static Strategy {
        Strategy::named("normal").unwrap_or(Strategy::standard())
    }

    pub fn inferring(algorithm: Algorithm) -> &'static Strategy {
        let name = if algorithm == Algorithm::W {
            "infer-w"
        } else {
            "infer-iterative"
        };
        Strategy::named(name).unwrap_or(Strategy::standard())
    }

    pub fn opposite(&self) -> Option<&'static Strategy> {
        Strategy::named(self.opposite?)
    }

    /// What to compare it with when nothing else is asked for.
    pub fn rival(&self) -> &'static Strategy {
        self.rival
            .or(self.opposite)
            .and_then(Strategy::named)
            .unwrap_or(Strategy::standard())
    }

    /// The flags that set it apart from the plain strategy, each after a space.
    pub fn variation(&self, tuning: Tuning) -> String {
        if self.is_tunable {
            tuning.to_string()
        } else {
            String::new()
        }
    }

    pub fn heading(&self, tuning: Tuning) -> String {
        format!("{}{}", self.title, self.variation(tuning))
    }

    /// Callers see to it that the paradigms agree. If they do not, the task's standard strategy
    /// runs.
    pub fn start_on(&self, task: &Task, tuning: Tuning) -> Box<dyn Machine> {
        match (self.start, task) {
            (Start::Terms(start), Task::Term(program, entry)) => {
                start(program, entry, self.order, tuning)
            }
            (Start::Imp(start), Task::Imp(program)) => start(program),
            (Start::Turing(start), Task::Turing(program)) => start(program),
            (_, Task::Problem(problem)) => Box::new(Unification::new(problem)),
            _ => Strategy::standard_for(task.paradigm()).start_on(task, tuning),
        }
    }

    /// The same for a run that a reader is to follow, in which shared parts have the user's names.
    pub fn start_for_reading(&self, task: &Task, tuning: Tuning) -> Box<dyn Machine> {
        let mut machine = self.start_on(task, tuning);
        machine.name_shared_parts();
        machine
    }

    /// The same for a run of which only the end is wanted, and no state on the way.
    pub fn start_for_result(&self, task: &Task, tuning: Tuning) -> Box<dyn Machine> {
        if self == Strategy::normal()
            && let Task::Term(program, entry) = task
            && let Some(machine) = PureNormalOrder::new(program, entry)
        {
            return Box::new(machine);
        }
        self.start_on(task, tuning)
    }

    /// Starts on an expression of a functional program.
    pub fn start(&self, program: &Rc<Program>, entry: &Entry, tuning: Tuning) -> Box<dyn Machine> {
        self.start_on(&Task::Term(program.clone(), entry.clone()), tuning)
    }
}
