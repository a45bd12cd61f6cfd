//! Turing machines are checked against arithmetic and known figures.

use crate::machine::Status;
use crate::samples::Sample;
use crate::term::Notation;
use crate::testing::{perform, started_on, told};
use crate::timeline::Outcome;

fn run(table: &str, input: &str) -> Outcome {
    perform(
        &started_on(table, Notation::Turing, input),
        "turing",
        100_000,
    )
}

#[test]
fn the_sample_adds_one_to_every_number() {
    for n in 0..70 {
        assert_eq!(
            told(&run(
                Sample::named("increment").unwrap().text,
                &format!("{n:b}")
            )),
            format!("{:b}", n + 1)
        );
    }
}

#[test]
fn the_busy_beaver_has_its_known_figures() {
    let outcome = run(Sample::named("busy-beaver").unwrap().text, "");
    assert_eq!(
        (outcome.steps, told(&outcome).matches('1').count()),
        (107, 13)
    );
}

#[test]
fn an_endless_first_choice_does_not_hide_an_accepting_one() {
    let outcome = run(
        "start a\naccept z\na _ -> a 1 R\na _ -> b x R\nb _ -> z y N",
        "",
    );
    assert_eq!(
        (told(&outcome).as_str(), &outcome.stats[..]),
        ("xy", &[("path_length", 2)][..])
    );
}

#[test]
fn a_search_that_finds_nothing_says_whether_any_branch_halts() {
    let circling = "start a\naccept z\na 0 -> a 1 N\na 0 -> a 0 N\n";
    assert_eq!(run(circling, "0").end.status, Status::Stuck);
    assert_eq!(
        run(&format!("{circling}a 1 -> a 0 N"), "0").end.status,
        Status::Loop
    );
    assert_eq!(run("start a\na _ -> a _ R", "").end.status, Status::Loop);
    assert_eq!(run("start a\na _ -> a 1 R", "").end.status, Status::Limit);
}
