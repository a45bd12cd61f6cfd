//! What the tests of several modules share: loading and running text, and random programs.

use std::rc::Rc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::load::{Checking, Encoding, Input, LoadOptions, load};
use crate::machine::{Limits, Run, Tuning};
use crate::runnable::{Runnable, Task};
use crate::source::Diagnostic;
use crate::strategy::Strategy as Evaluation;
use crate::term::{Notation, Program};
use crate::timeline::Outcome;

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES")
        .ok()
        .and_then(|asked| asked.parse().ok())
        .unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1971),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn loaded(
    input: &Input,
    encoding: Encoding,
    checking: Checking,
) -> Result<Rc<Program>, Diagnostic> {
    let options = LoadOptions {
        encoding,
        checking,
        ..LoadOptions::default()
    };
    Ok(load(input, &mut input.sources(), options)?.program)
}

pub fn try_program(text: &str, encoding: Encoding) -> Result<Rc<Program>, Diagnostic> {
    let input = Input::new("test.lam", text, Notation::Lambda);
    loaded(&input, encoding, Checking::Untyped)
}

pub fn program(text: &str) -> Rc<Program> {
    try_program(text, Encoding::BuiltIn).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

/// An IMP program in a state, or a Turing machine on a tape.
pub fn started_on(text: &str, notation: Notation, start: &str) -> Task {
    let input = Input {
        start: start.into(),
        ..Input::new("test", text, notation)
    };
    Runnable::load(&input, &mut input.sources(), LoadOptions::default())
        .unwrap_or_else(|error| panic!("{text}: {error:?}"))
        .program
        .task(0)
}

/// The strategies for terms.
pub fn any_strategy() -> impl Strategy<Value = &'static Evaluation> {
    prop::sample::select(Evaluation::all_for(crate::term::Paradigm::Functional).collect::<Vec<_>>())
}

pub fn strategy(name: &str) -> &'static Evaluation {
    Evaluation::named(name).unwrap()
}

/// Runs the program's last expression for at most `steps` steps.
pub fn evaluate(program: &Rc<Program>, name: &str, steps: u64) -> Outcome {
    let entry = program.entries.last().unwrap().clone();
    perform(&Task::Term(program.clone(), entry), name, steps)
}

/// Runs a task of any paradigm for at most `steps` steps.
pub fn perform(task: &Task, name: &str, steps: u64) -> Outcome {
    let mut run = Run::new(strategy(name).start_on(task, Tuning::default()));
    let limits = Limits {
        steps: Some(steps),
        time: Duration::from_secs(600),
        memory: 256 << 20,
    };
    let end = run.finish(&limits);
    Outcome::new(strategy(name), &run, end, limits.memory, None)
}

/// The result, or else the status and its reason.
pub fn told(outcome: &Outcome) -> String {
    outcome.answer().map_or_else(
        || format!("{}: {}", outcome.end.status.name(), outcome.end.reason),
        |answer| answer.result.clone(),
    )
}

fn variable() -> impl Strategy<Value = String> + Clone {
    prop::sample::select(&["x", "y", "z", "y'"][..]).prop_map(String::from)
}

/// Pure terms over few names, so that shadowing and capture are common.
pub fn pure_term() -> impl Strategy<Value = String> {
    variable().prop_recursive(7, 48, 2, |inner| {
        prop_oneof![
            2 => (variable(), inner.clone()).prop_map(|(x, body)| format!("(\\{x}. {body})")),
            2 => (inner.clone(), inner.clone()).prop_map(|(f, a)| format!("({f} {a})")),
            3 => (variable(), inner.clone(), inner)
                .prop_map(|(x, body, a)| format!("((\\{x}. {body}) {a})")),
        ]
    })
}

pub const DECLARATIONS: &str = "data T = A | P a b\nlen NIL = 0\nlen (CONS _ t) = 1 + len t\n\
    knot = CONS 1 knot\nopen = \\x. y\n";

/// Terms that use every construct, sensibly or not, in the scope of [`DECLARATIONS`].
pub fn rich_term() -> impl Strategy<Value = String> {
    let constants = [
        "0", "1", "2", "(-3)", "true", "false", "NIL", "A", "K", "I", "len", "knot", "open",
        "succ", "(+)", "'a'", "\"hi\"", "FAIL",
    ];
    let constant = prop::sample::select(constants.to_vec()).prop_map(String::from);
    let leaf = prop_oneof![3 => variable(), 2 => constant];
    let forms = [
        "(\\$. @)",
        "(\\$. @)",
        "(@ @)",
        "((\\$. @) @)",
        "((\\$. @) @)",
        "((\\$. @) @)",
        "(@ + @)",
        "(@ - @)",
        "(@ * @)",
        "(@ == @)",
        "(@ < @)",
        "(@ && @)",
        "(@ [] @)",
        "(- @)",
        "(if @ then @ else @)",
        "(IF @ @)",
        "[@, @]",
        "(CONS @ @)",
        "(P @ @)",
        "(fst [@, @])",
        "(TAIL (CONS @ @))",
        "(seq @ @)",
        "(let $ = @ in @)",
        "(let $ = @; $ = @ in @)",
        "(letrec $ = @ in @)",
        "(letrec x = @; y = @ in @)",
        "(Y (\\$. @))",
        "(fix (\\$. @))",
        "(letrec z 0 = @; z x = @ in @)",
        "((\\[x, y]. @) [@, @])",
        "(\\0. @)",
        "(case @ of { A -> @; P x y -> @ })",
        "(case P @ @ of { P 1 $ -> @; $ -> @ })",
    ];
    leaf.prop_recursive(5, 40, 3, move |inner| {
        (
            prop::sample::select(forms.to_vec()),
            prop::collection::vec(inner, 4),
            prop::collection::vec(variable(), 2),
        )
            .prop_map(|(form, terms, names)| {
                let (mut terms, mut names) = (terms.into_iter(), names.into_iter());
                let piece = |c| match c {
                    '@' => terms.next().unwrap(),
                    '$' => names.next().unwrap(),
                    c => c.to_string(),
                };
                form.chars().map(piece).collect()
            })
    })
}
