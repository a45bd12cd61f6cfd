//! The four semantics are checked against each other, and against the counts in Sabel.

use proptest::prelude::*;

use crate::machine::Status;
use crate::scene::Request;
use crate::source::Sources;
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
        prop::sample::select(&["=", "<=", "<", ">", ">=", "<>"][..]),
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

/// The final state or the error, and the note.
fn read(text: &str) -> (String, Option<String>) {
    let sources = Sources::new("test", text);
    let outcome = match super::read(sources.main(), "") {
        Ok(_) => told(&perform(
            &started_on(text, Notation::Imp, ""),
            "small-step",
            999,
        )),
        Err(error) => error.message,
    };
    (outcome, super::doubt(sources.main()))
}

#[test]
fn one_program_in_the_spelling_of_each_book() {
    for text in [
        "n := 3; s := 0; while 1 <= n do s := s + n; n := n - 1 od",
        "n := 3; s := 0; while ¬(n = 0) do (s := s + 1 ⋆ n; n := n − 1)",
        "<{ n := 3; s := 0; (* sum *) while n <> 0 do s := s + n; n := n - 1 end }>",
        "n ::= 3;; s ::= 0;; WHILE ~(n = 0) DO s ::= s + n;; n ::= n - 1 END",
        "n := 3; s := 0; while n > 0 do begin s := s + n; n := n - 1 end",
        "n := 3; s := 0; while n ≥ 1 do { s := s + n; n := n - 1 }; skip",
        "n := 3;\nwhile 0 < n do n := n - 1;\nif n ≠ 0 then s := 1 else s := 6",
        "n := 0; s := 6; if n > 0 then s := 1 end",
        "⟨s := s * 2, {n ↦ 0, s ↦ 3}⟩",
    ] {
        assert_eq!(read(text), ("{n = 0, s = 6}".into(), None), "{text}");
    }
    assert_eq!(read("end := 1; DO := end").0, "{DO = 1, end = 1}");
}

#[test]
fn each_comparison_is_that_of_the_integers() {
    for (a, b) in [(1, 2), (2, 2), (3, 2)] {
        for (sign, holds) in [("<", a < b), (">", a > b), (">=", a >= b), ("!=", a != b)] {
            let (state, _) = read(&format!("if {a} {sign} {b} then r := 1 else r := 0"));
            assert_eq!(state, format!("{{r = {}}}", u8::from(holds)));
        }
    }
}

#[test]
fn a_forgotten_closing_word_is_not_passed_over() {
    assert_eq!(
        read("while False do\n  a := 1;\n  b := 2").0,
        "this is indented under `while`, whose body is one command"
    );
    assert_eq!(
        read("while False do if True then a := 1 else a := 2; b := 2 od").0,
        "expected `;` or `fi`, but found `od`"
    );
    let (state, note) = read("while False do a := 1; b := 2");
    assert_eq!(state, "{b = 2}");
    assert!(note.unwrap().contains("ends at the first `;`"));
}
