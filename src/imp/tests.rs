//! The four semantics are checked against each other, and against the counts in Sabel.

use proptest::prelude::*;

use crate::machine::Status;
use crate::scene::Request;
use crate::strategy::Strategy as Semantics;
use crate::term::{Notation, Paradigm};
use crate::testing::{perform, seeded, started_on, strategy, told};

fn arithmetic() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        (-3..6i32).prop_map(|n| n.to_string()),
        prop::sample::select(&["x", "y", "x", "y", "x", "y", "z"][..]).prop_map(String::from)
    ];
    leaf.prop_recursive(3, 6, 2, |inner| {
        (
            inner.clone(),
            prop::sample::select(&["+", "-", "*"][..]),
            inner,
        )
            .prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    })
}

fn test() -> impl Strategy<Value = String> {
    let comparison = (
        arithmetic(),
        prop::sample::select(&["=", "<="][..]),
        arithmetic(),
    )
        .prop_map(|(a, op, b)| format!("{a} {op} {b}"));
    let truth = prop::sample::select(&["True", "False"][..]).prop_map(String::from);
    prop_oneof![4 => comparison, 1 => truth].prop_recursive(2, 4, 2, |inner| {
        let negation = inner.clone().prop_map(|b| format!("not {b}"));
        let connective = prop::sample::select(&["and", "or"][..]);
        let joined =
            (inner.clone(), connective, inner).prop_map(|(a, op, b)| format!("({a} {op} {b})"));
        prop_oneof![negation, joined]
    })
}

fn command() -> impl Strategy<Value = String> {
    let assignment = (prop::sample::select(&["x", "y", "z"][..]), arithmetic())
        .prop_map(|(x, a)| format!("{x} := {a}"));
    prop_oneof![5 => assignment, 1 => Just("skip".to_string())].prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(c, d)| format!("{c}; {d}")),
            2 => (test(), inner.clone(), inner.clone())
                .prop_map(|(b, c, d)| format!("if {b} then {c} else {d} fi")),
            2 => inner.clone().prop_map(|c| format!("while 1 <= n do n := n - 1; {c} od")),
            1 => (test(), inner).prop_map(|(b, c)| format!("while {b} do {c} od")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_four_semantics_agree(text in command()) {
        let program = started_on(&text, Notation::Imp, "x=1,y=2,n=3");
        // No semantics takes more steps than the machine, so each ends if that does. Few steps keep
        // the numbers small.
        let expected = perform(&program, "machine", 250);
        for semantics in Semantics::all_for(Paradigm::Imperative) {
            let status = expected.end.status;
            let steps = if status == Status::Limit { 30 } else { 600 };
            let outcome = perform(&program, semantics.name, steps);
            match status {
                Status::Limit => prop_assert!(
                    outcome.answer().is_none()
                        || told(&outcome) == told(&perform(&program, "machine", 5000))
                ),
                Status::Loop => {
                    prop_assert_eq!(outcome.end.status, Status::Loop, "{}", semantics.name)
                }
                _ => prop_assert_eq!(told(&outcome), told(&expected), "{}", semantics.name),
            }
        }
    }

    /// Every state of a small-step run is a program that goes on to the same end.
    #[test]
    fn what_is_written_reads_back(text in command(), steps in 0..25usize) {
        let program = started_on(&text, Notation::Imp, "x=1,y=2,n=3");
        let Some(expected) = perform(&program, "small-step", 200).answer().cloned() else {
            return Ok(());
        };
        let mut machine = strategy("small-step").start_on(&program, Default::default());
        for _ in 0..steps {
            machine.step();
        }
        let line = machine.scene(&Request::with_budget(5000)).line.string;
        let (command, state) = line.trim_matches(['⟨', '⟩']).split_once(", ").unwrap();
        let read_back = started_on(command, Notation::Imp, state);
        prop_assert_eq!(told(&perform(&read_back, "small-step", 200)), expected.result);
    }
}

#[test]
fn the_counts_are_those_of_the_book() {
    let counting_down = started_on("while ¬(x ≤ 1) do x := x - 1 od", Notation::Imp, "x=3");
    assert_eq!(perform(&counting_down, "small-step", 99).steps, 23);
    assert_eq!(
        perform(
            &started_on("x := 2; while 2 <= x do x := x - 1 od", Notation::Imp, ""),
            "machine",
            99
        )
        .steps,
        24
    );
    assert_eq!(
        perform(&counting_down, "big-step", 99).tally.to_string(),
        "AxLoc 5, AxNum 5, NLeq 2, Not1 2, Diff 2, Asgn 2, Leq 1, Not2 1, WhileF 1, WhileT 2"
    );
    assert_eq!(
        perform(&counting_down, "denotational", 99)
            .tally
            .to_string(),
        "fix 1, approx 3, update 2"
    );
}

#[test]
fn long_and_deep_programs_need_no_stack() {
    let long = format!(
        "x := 0{}; y := 0{}",
        "; x := x + 1".repeat(20_000),
        " + 1".repeat(20_000)
    );
    let deep = format!(
        "{}x := 20000; y := x{}",
        "if not False then ".repeat(5000),
        " else skip fi".repeat(5000)
    );
    for program in [long, deep].map(|text| started_on(&text, Notation::Imp, "")) {
        for semantics in Semantics::all_for(Paradigm::Imperative) {
            assert_eq!(
                told(&perform(&program, semantics.name, 1_000_000)),
                "{x = 20000, y = 20000}",
                "{}",
                semantics.name
            );
        }
    }
}
