//! The table of strategies. A row here is all that the commands and the screens know of one.

#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::imp::{self, ImpProgram};
use crate::machine::{
    Dialect, End, Graph, HeapMachine, Inference, Lifting, Machine, NeedMachine, Order, Parallel,
    Reach, Reducer, Tuning, Zipper,
};
use crate::runnable::Task;
use crate::stages::{Abstraction, Laziness, combinators, lift, narrowed};
use crate::term::{Entry, Paradigm, Program};
use crate::turing::{Turing, TuringProgram};
use crate::types::{Algorithm, Settings};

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
    /// Whether it keeps out of the bodies of lambdas.
    pub is_weak: bool,
    /// Whether the user can choose its next redex.
    pub is_open_to_hand: bool,
    start: Start,
}

#[derive(Clone, Copy, Debug)]
enum Start {
    Terms(fn(&Rc<Program>, &Entry, Order, Tuning) -> Box<dyn Machine>),
    Imp(fn(&Rc<ImpProgram>) -> Box<dyn Machine>),
    Turing(fn(&TuringProgram) -> Box<dyn Machine>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Evaluation,
    Translation,
    Typing,
}

const PLAIN: Strategy = Strategy {
    name: "",
    title: "",
    summary: "",
    order: Order::Normal,
    opposite: None,
    rival: None,
    purpose: Purpose::Evaluation,
    is_tunable: false,
    is_weak: false,
    is_open_to_hand: true,
    start: Start::Terms(graph),
};

pub static STRATEGIES: &[Strategy] = &[
    Strategy {
        name: "graph",
        title: "graph · normal order",
        summary: "shares arguments, overwrites each redex",
        opposite: Some("graph-applicative"),
        start: Start::Terms(graph),
        ..PLAIN
    },
    Strategy {
        name: "graph-applicative",
        title: "graph · applicative order",
        summary: "the same, but arguments first",
        order: Order::Applicative,
        opposite: Some("graph"),
        start: Start::Terms(graph),
        ..PLAIN
    },
    Strategy {
        name: "normal",
        title: "tree · normal order",
        summary: "leftmost outermost; copies arguments",
        opposite: Some("applicative"),
        start: Start::Terms(tree),
        ..PLAIN
    },
    Strategy {
        name: "applicative",
        title: "tree · applicative order",
        summary: "leftmost innermost; arguments first",
        order: Order::Applicative,
        opposite: Some("normal"),
        start: Start::Terms(tree),
        ..PLAIN
    },
    Strategy {
        name: "name",
        title: "tree · call by name",
        summary: "outermost, and never under a lambda",
        opposite: Some("value"),
        is_weak: true,
        start: Start::Terms(weak_tree),
        ..PLAIN
    },
    Strategy {
        name: "value",
        title: "tree · call by value",
        summary: "arguments first, never under a lambda",
        order: Order::Applicative,
        opposite: Some("name"),
        is_weak: true,
        start: Start::Terms(weak_tree),
        ..PLAIN
    },
    Strategy {
        name: "head",
        title: "tree · head reduction",
        summary: "only the head redex, under lambdas too",
        rival: Some("normal"),
        start: Start::Terms(|program, entry, order, _| on_tree(program, entry, order, Reach::Head)),
        ..PLAIN
    },
    Strategy {
        name: "parallel",
        title: "tree · parallel",
        summary: "every redex present, in one step",
        rival: Some("normal"),
        start: Start::Terms(|program, entry, _, _| Box::new(Parallel::new(program, entry))),
        ..PLAIN
    },
    Strategy {
        name: "need",
        is_open_to_hand: false,
        title: "let · call by need",
        summary: "shares arguments by binding them with let",
        rival: Some("name"),
        start: Start::Terms(|program, entry, _, _| Box::new(NeedMachine::new(program, entry))),
        ..PLAIN
    },
    Strategy {
        name: "graph-full",
        title: "graph · fully lazy",
        summary: "also shares what is free in a body",
        start: Start::Terms(|program, entry, order, _| {
            on_graph(program, entry, order, Dialect::FullyLazy)
        }),
        ..PLAIN
    },
    Strategy {
        name: "super",
        title: "supercombinators",
        summary: "graph reduction after lambda lifting",
        rival: Some("super-full"),
        start: Start::Terms(|program, entry, _, _| lifted(program, entry, Laziness::Plain)),
        ..PLAIN
    },
    Strategy {
        name: "super-full",
        title: "supercombinators · fully lazy",
        summary: "the same, after fully lazy lifting",
        rival: Some("super"),
        start: Start::Terms(|program, entry, _, _| lifted(program, entry, Laziness::Full)),
        ..PLAIN
    },
    Strategy {
        name: "ski",
        title: "combinators",
        summary: "graph reduction with no variables",
        start: Start::Terms(|program, entry, _, _| compiled(program, entry)),
        ..PLAIN
    },
    Strategy {
        name: "heap",
        is_open_to_hand: false,
        title: "heap",
        summary: "thunks in a live and an idle heap",
        is_tunable: true,
        start: Start::Terms(|program, entry, _, tuning| {
            Box::new(HeapMachine::new(program, entry, tuning))
        }),
        ..PLAIN
    },
    Strategy {
        name: "lift",
        is_open_to_hand: false,
        title: "lambda lifting",
        summary: "lifts one abstraction a step",
        rival: Some("lift-full"),
        purpose: Purpose::Translation,
        start: Start::Terms(|program, entry, _, _| {
            Box::new(Lifting::new(program, entry, Laziness::Plain))
        }),
        ..PLAIN
    },
    Strategy {
        name: "lift-full",
        is_open_to_hand: false,
        title: "lambda lifting · fully lazy",
        summary: "the same, with maximal free expressions",
        rival: Some("lift"),
        purpose: Purpose::Translation,
        start: Start::Terms(|program, entry, _, _| {
            Box::new(Lifting::new(program, entry, Laziness::Full))
        }),
        ..PLAIN
    },
    Strategy {
        name: "infer-w",
        is_open_to_hand: false,
        title: "types · algorithm W",
        summary: "infers types, as Hindley and Milner do",
        rival: Some("infer-iterative"),
        purpose: Purpose::Typing,
        start: Start::Terms(|program, entry, _, tuning| {
            Box::new(Inference::new(
                program,
                entry,
                Settings {
                    algorithm: Algorithm::W,
                    ..tuning.typing
                },
            ))
        }),
        ..PLAIN
    },
    Strategy {
        name: "infer-iterative",
        is_open_to_hand: false,
        title: "types · iterative",
        summary: "infers types in rounds",
        rival: Some("infer-w"),
        purpose: Purpose::Typing,
        start: Start::Terms(|program, entry, _, tuning| {
            Box::new(Inference::new(
                program,
                entry,
                Settings {
                    algorithm: Algorithm::Iterative,
                    ..tuning.typing
                },
            ))
        }),
        ..PLAIN
    },
    Strategy {
        name: "small-step",
        is_open_to_hand: false,
        title: "small steps",
        summary: "rewrites the redex in its context",
        rival: Some("machine"),
        start: Start::Imp(imp::start::<imp::SmallStep>),
        ..PLAIN
    },
    Strategy {
        name: "machine",
        is_open_to_hand: false,
        title: "abstract machine",
        summary: "an environment, a task and a stack",
        rival: Some("small-step"),
        start: Start::Imp(imp::start::<imp::StackMachine>),
        ..PLAIN
    },
    Strategy {
        name: "big-step",
        is_open_to_hand: false,
        title: "big steps",
        summary: "builds a derivation, a rule at a time",
        rival: Some("small-step"),
        start: Start::Imp(imp::start::<imp::BigStep>),
        ..PLAIN
    },
    Strategy {
        name: "denotational",
        is_open_to_hand: false,
        title: "denotations",
        summary: "composes meanings, approximates loops",
        rival: Some("big-step"),
        start: Start::Imp(imp::start::<imp::Denotation>),
        ..PLAIN
    },
    Strategy {
        name: "turing",
        is_open_to_hand: false,
        title: "Turing machine",
        summary: "a tape, a head and a table of moves",
        rival: Some("turing"),
        start: Start::Turing(|program| Box::new(Turing::new(&program.table, &program.tape))),
        ..PLAIN
    },
];

fn graph(program: &Rc<Program>, entry: &Entry, order: Order, _: Tuning) -> Box<dyn Machine> {
    on_graph(program, entry, order, Dialect::Plain)
}

fn on_graph(
    program: &Rc<Program>,
    entry: &Entry,
    order: Order,
    dialect: Dialect,
) -> Box<dyn Machine> {
    let reach = if matches!(dialect, Dialect::Plain | Dialect::FullyLazy) {
        Reach::NormalForm
    } else {
        Reach::Value
    };
    Box::new(Reducer::new(
        Graph::new(program, &entry.term, dialect),
        entry.output,
        order,
        reach,
    ))
}

fn lifted(program: &Program, entry: &Entry, laziness: Laziness) -> Box<dyn Machine> {
    let lifted = Rc::new(lift(&narrowed(program, entry), laziness, usize::MAX).0);
    on_graph(
        &lifted,
        &lifted.entries[0],
        Order::Normal,
        Dialect::Supercombinators,
    )
}

fn compiled(program: &Rc<Program>, entry: &Entry) -> Box<dyn Machine> {
    match combinators(&narrowed(program, entry), Abstraction::Turner).map(Rc::new) {
        Ok(compiled) => on_graph(
            &compiled,
            &compiled.entries[0],
            Order::Normal,
            Dialect::Combinators,
        ),
        Err(limit) => Box::new(Reducer::halted(
            Zipper::new(program, &entry.term),
            entry.output,
            End::caused_by(limit),
        )),
    }
}

fn tree(program: &Rc<Program>, entry: &Entry, order: Order, _: Tuning) -> Box<dyn Machine> {
    on_tree(program, entry, order, Reach::NormalForm)
}

fn weak_tree(program: &Rc<Program>, entry: &Entry, order: Order, _: Tuning) -> Box<dyn Machine> {
    on_tree(program, entry, order, Reach::WeakHead)
}

fn on_tree(program: &Rc<Program>, entry: &Entry, order: Order, reach: Reach) -> Box<dyn Machine> {
    Box::new(Reducer::new(
        Zipper::new(program, &entry.term),
        entry.output,
        order,
        reach,
    ))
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
            Start::Terms(_) => Paradigm::Functional,
            Start::Imp(_) => Paradigm::Imperative,
            Start::Turing(_) => Paradigm::Turing,
        }
    }

    pub fn all_for(paradigm: Paradigm) -> impl Iterator<Item = &'static Strategy> + Clone {
        STRATEGIES
            .iter()
            .filter(move |strategy| strategy.paradigm() == paradigm)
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
        Strategy::named(if algorithm == Algorithm::W {
            "infer-w"
        } else {
            "infer-iterative"
        })
        .unwrap_or(Strategy::standard())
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

    /// Callers see to it that the paradigms agree. If they do not, the task's standard strategy runs.
    pub fn start_on(&self, task: &Task, tuning: Tuning) -> Box<dyn Machine> {
        match (self.start, task) {
            (Start::Terms(start), Task::Term(program, entry)) => {
                start(program, entry, self.order, tuning)
            }
            (Start::Imp(start), Task::Imp(program)) => start(program),
            (Start::Turing(start), Task::Turing(program)) => start(program),
            _ => Strategy::standard_for(task.paradigm()).start_on(task, tuning),
        }
    }

    /// Starts on an expression of a functional program.
    pub fn start(&self, program: &Rc<Program>, entry: &Entry, tuning: Tuning) -> Box<dyn Machine> {
        self.start_on(&Task::Term(program.clone(), entry.clone()), tuning)
    }
}
