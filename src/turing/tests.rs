//! Turing machines are checked against arithmetic and known figures.

use crate::machine::Status;
use crate::samples::Sample;
use crate::source::Sources;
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

#[test]
fn one_machine_in_each_notation() {
    for table in [
        "start s\naccept f\ns a -> s b R ; swap\ns b -> s a R\ns ⊔ -> f ⊔ S",
        "start s\naccept f\nδ(s, a) = (s, b, R), δ(s,b)=(s,a,R)\ndelta(s, ␣) = (f, ␣, S) -- end",
        "accept f\nδ(s, a) = {(x, a, L), (s, b, R)}\nδ(s, b) = (s, a, R)\nδ(s, B) = (f, B, L)",
        "M = ({s, f}, {a, b}, {a, b, #}, δ, s, #, {f})\nδ(s, a) = (s, b, R)\nδ(s, b) = (s, a, R)\nδ(s, x) = (f, x, N) for all x ∈ {#}",
        "; swap\n0 * a r 0\n0 a b r * ; the particular row wins\n* _ * * halt-now !\n0 _ _ * halt",
        "start s\naccept f\n(s, a, s, b, R)\n(s, b, s, a, R)\n(s, _, f, _, L)",
        "start a b r start\nstart b a r start\nstart _ _ l halt",
    ] {
        assert_eq!(told(&run(table, "aab")), "bba", "{table}");
    }
    assert_eq!(told(&run("start s\naccept f\ns ; -> f ; R", ";")), ";");
    assert_eq!(told(&run("accept f\nδ(s, () = (f, ), R)", "(")), ")");
}

#[test]
fn a_machine_that_only_halts_is_not_said_to_accept() {
    assert_eq!(
        run("0 * * * halt-reject", "a").end.reason,
        "halted in `halt-reject`"
    );
}

#[test]
fn a_stuck_machine_shows_its_tape() {
    assert_eq!(
        run("start s\ns a -> s b R", "aac").end.reason,
        "the state `s` does not accept, and has no move for `c`; \
         the tape holds `bbc`, in the configuration `bb s c`"
    );
}

#[test]
fn what_is_guessed_is_noted_and_what_is_wrong_is_named() {
    let sources = Sources::new("test", "δ(s, B) = (f, 1, R)");
    assert_eq!(super::doubts(sources.main(), "").len(), 2);
    for (table, expected) in [
        (
            "input: '10'\nblank: ' '\ntable:\n  right:",
            "this is a machine in YAML, which is not read",
        ),
        ("δ(s, a) = (s, b)", "expected `,`, but found `)`"),
        ("δ(s, a) = (s, b, R", "expected `)`, but the line ends"),
        (
            "0 a b x 0",
            "expected `L`, `R`, or `N` or `S` to stay, but found `x`",
        ),
    ] {
        let error = super::read(Sources::new("test", table).main(), "").unwrap_err();
        assert_eq!(error.message, expected);
    }
}
