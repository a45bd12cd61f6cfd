//! The table of strategies. A row here is all that the commands and the screens know of one.

use super::start::{compiled, graph, inference, lifted, on_graph, on_tree, tree, weak_tree};
use super::{Purpose, Start, Strategy};
use crate::algorithm_w::AlgorithmW;
use crate::imp;
use crate::machine::{Dialect, HeapMachine, Lifting, NeedMachine, Order, Parallel, Reach};
use crate::stages::Laziness;
use crate::turing::Turing;
use crate::types::Algorithm;

/// What a row has where it says nothing else.
const PLAIN: Strategy = Strategy {
    name: "",
    title: "",
    summary: "",
    order: Order::Normal,
    opposite: None,
    rival: None,
    purpose: Purpose::Evaluation,
    is_tunable: false,
    is_a_proof: false,
    is_weak: false,
    is_open_to_hand: false,
    start: Start::Terms(graph),
};

/// The first row for each paradigm is its standard strategy.
pub static STRATEGIES: &[Strategy] = &[
    Strategy {
        name: "graph",
        title: "graph · normal order",
        summary: "shares arguments, overwrites each redex",
        opposite: Some("graph-applicative"),
        is_open_to_hand: true,
        start: Start::Terms(graph),
        ..PLAIN
    },
    Strategy {
        name: "graph-applicative",
        title: "graph · applicative order",
        summary: "the same, but arguments first",
        order: Order::Applicative,
        opposite: Some("graph"),
        is_open_to_hand: true,
        start: Start::Terms(graph),
        ..PLAIN
    },
    Strategy {
        name: "normal",
        title: "tree · normal order",
        summary: "leftmost outermost; copies arguments",
        opposite: Some("applicative"),
        is_open_to_hand: true,
        start: Start::Terms(tree),
        ..PLAIN
    },
    Strategy {
        name: "applicative",
        title: "tree · applicative order",
        summary: "leftmost innermost; arguments first",
        order: Order::Applicative,
        opposite: Some("normal"),
        is_open_to_hand: true,
        start: Start::Terms(tree),
        ..PLAIN
    },
    Strategy {
        name: "name",
        title: "tree · call by name",
        summary: "outermost, and never under a lambda",
        opposite: Some("value"),
        is_weak: true,
        is_open_to_hand: true,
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
        is_open_to_hand: true,
        start: Start::Terms(weak_tree),
        ..PLAIN
    },
    Strategy {
        name: "head",
        title: "tree · head reduction",
        summary: "only the head redex, under lambdas too",
        rival: Some("normal"),
        is_open_to_hand: true,
        start: Start::Terms(|program, entry, order, _| on_tree(program, entry, order, Reach::Head)),
        ..PLAIN
    },
    Strategy {
        name: "parallel",
        title: "tree · parallel",
        summary: "every redex present, in one step",
        rival: Some("normal"),
        is_open_to_hand: true,
        start: Start::Terms(|program, entry, _, _| Box::new(Parallel::new(program, entry))),
        ..PLAIN
    },
    Strategy {
        name: "need",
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
        is_open_to_hand: true,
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
        is_open_to_hand: true,
        start: Start::Terms(|program, entry, _, _| lifted(program, entry, Laziness::Plain)),
        ..PLAIN
    },
    Strategy {
        name: "super-full",
        title: "supercombinators · fully lazy",
        summary: "the same, after fully lazy lifting",
        rival: Some("super"),
        is_open_to_hand: true,
        start: Start::Terms(|program, entry, _, _| lifted(program, entry, Laziness::Full)),
        ..PLAIN
    },
    Strategy {
        name: "ski",
        title: "combinators",
        summary: "graph reduction with no variables",
        is_open_to_hand: true,
        start: Start::Terms(|program, entry, _, _| compiled(program, entry)),
        ..PLAIN
    },
    Strategy {
        name: "heap",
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
        title: "types · algorithm W",
        summary: "infers types, as Hindley and Milner do",
        rival: Some("infer-iterative"),
        purpose: Purpose::Typing,
        start: Start::Terms(|program, entry, _, tuning| {
            inference(program, entry, Algorithm::W, tuning)
        }),
        ..PLAIN
    },
    Strategy {
        name: "infer-iterative",
        title: "types · iterative",
        summary: "infers types in rounds",
        rival: Some("infer-w"),
        purpose: Purpose::Typing,
        start: Start::Terms(|program, entry, _, tuning| {
            inference(program, entry, Algorithm::Iterative, tuning)
        }),
        ..PLAIN
    },
    Strategy {
        name: "infer-grange",
        title: "types · Grange's W",
        summary: "infers types by composing substitutions",
        rival: Some("infer-w"),
        purpose: Purpose::Typing,
        start: Start::Terms(|program, entry, _, _| Box::new(AlgorithmW::new(program, entry))),
        ..PLAIN
    },
    Strategy {
        name: "unify",
        title: "unification",
        summary: "solves equations between types",
        rival: Some("unify"),
        purpose: Purpose::Unification,
        start: Start::Problem,
        ..PLAIN
    },
    Strategy {
        name: "small-step",
        title: "small steps",
        summary: "rewrites the redex in its context",
        rival: Some("machine"),
        start: Start::Imp(imp::start::<imp::SmallStep>),
        ..PLAIN
    },
    Strategy {
        name: "machine",
        title: "abstract machine",
        summary: "an environment, a task and a stack",
        rival: Some("small-step"),
        start: Start::Imp(imp::start::<imp::StackMachine>),
        ..PLAIN
    },
    Strategy {
        name: "big-step",
        title: "big steps",
        summary: "builds a derivation, a rule at a time",
        rival: Some("small-step"),
        is_a_proof: true,
        start: Start::Imp(imp::start::<imp::BigStep>),
        ..PLAIN
    },
    Strategy {
        name: "denotational",
        title: "denotations",
        summary: "composes meanings, approximates loops",
        rival: Some("big-step"),
        start: Start::Imp(imp::start::<imp::Denotation>),
        ..PLAIN
    },
    Strategy {
        name: "turing",
        title: "Turing machine",
        summary: "a tape, a head and a table of moves",
        rival: Some("turing"),
        start: Start::Turing(|program| Box::new(Turing::new(&program.table, &program.tape))),
        ..PLAIN
    },
];
