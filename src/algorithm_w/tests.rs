//! Algorithm W against the thesis's examples, and against the checker, which shares no code with it.

use proptest::prelude::*;

use super::*;
use crate::load::{Checking, Encoding, Input};
use crate::samples::SAMPLES;
use crate::term::Notation;
use crate::testing::{evaluate, loaded, program, pure_term, rich_term, seeded, told};

const GRANGE: &str = "infer-grange";

fn in_notation(text: &str, notation: Notation) -> Rc<Program> {
    let input = Input::new("test", text, notation);
    loaded(&input, Encoding::BuiltIn, Checking::Deferred).unwrap()
}

/// The last line of the result, if there is one.
fn last_type(program: &Rc<Program>, strategy: &str) -> Option<String> {
    let outcome = evaluate(program, strategy, 1_000_000);
    Some(outcome.answer()?.result.lines().last()?.into())
}

/// Each step's rule and judgement.
fn steps(text: &str) -> Vec<String> {
    let program = program(text);
    let mut machine = AlgorithmW::new(&program, &program.entries[0]);
    let request = Request::with_budget(100);
    let step = || {
        let rule = machine.step_aloud(&request)?.event.rule.name();
        Some(format!("{rule} {}", machine.scene(&request).line.string))
    };
    std::iter::from_fn(step).collect()
}

#[test]
fn each_judgement_has_the_composition_of_its_premises() {
    assert_eq!(
        steps("(\\x. x) 0"),
        [
            "App (λx. x) 0 : ?",
            "Abs λx. x : ?",
            "Var x : τ₁, ∅",
            "Abs λx. x : τ₁ -> τ₁, ∅",
            "Num 0 : Int, ∅",
            "Arrow unify(τ₁ -> τ₁, Int -> τ₂) = ?",
            "Left unify(τ₁, Int) = {τ₁ ↦ Int}",
            "Right unify(Int, τ₂) = {τ₂ ↦ Int}",
            "Arrow unify(τ₁ -> τ₁, Int -> τ₂) = {τ₁ ↦ Int, τ₂ ↦ Int}",
            "App (λx. x) 0 : Int, {τ₁ ↦ Int, τ₂ ↦ Int}",
        ]
    );
    // As in equation 2.11, the later substitution is applied to the earlier one's types.
    let composed = "Arrow unify(τ₂ -> τ₂, τ₁ -> τ₃) = {τ₂ ↦ τ₃, τ₁ ↦ τ₃}";
    assert!(steps("\\y. (\\x. x) y").iter().any(|step| step == composed));
}

#[test]
fn programs_have_their_types_or_a_reason_for_none() {
    let (lam, l) = (Notation::Lambda, Notation::L);
    for (notation, text, expected) in [
        (lam, "let i = \\x. x in let j = i i in j 0", "it :: Int"),
        (lam, "\\x. x + 1", "it :: Int -> Int"),
        (lam, "letrec f = \\x. f x + 1 in f", "it :: a -> Int"),
        (
            lam,
            "\\x. let y = x in [y 1, y 2]",
            "it :: (Int -> a) -> (a, a)",
        ),
        (lam, "wrong = 1 1\nS K K", "it :: a -> a"),
        (lam, "\\x. x x", "which contains it"),
        (
            lam,
            "(\\i. [i 1, i true]) (\\x. x)",
            "`Int` cannot be unified with `Bool`",
        ),
        (
            lam,
            "if 1 then 2 else 3",
            "`Bool` cannot be unified with `Int`",
        ),
        (lam, "f 1", "`f` is free"),
        (lam, "show 1", "no rule for `show`"),
        (lam, "data T = A _\nA 1", "not declared in full"),
        (
            l,
            "fun i x = x; fun main = if (i true) i 1; else 2;",
            "main :: Int",
        ),
        (
            l,
            "fun i x = x; fun main = let j = i; if (j true) j 1; else 2;",
            "cannot be unified",
        ),
        (
            l,
            "fun i x = x; let j = i; fun main = j 1;",
            "j :: Int -> Int",
        ),
        (Notation::Haskell, "main = print 1", "no rule for Haskell"),
    ] {
        let found = told(&evaluate(&in_notation(text, notation), GRANGE, 10_000));
        assert!(found.contains(expected), "{text}: {found}");
    }
}

#[test]
fn the_samples_in_l_have_the_checkers_types() {
    for sample in SAMPLES
        .iter()
        .filter(|sample| sample.notation() == Notation::L)
    {
        let program = in_notation(sample.text, Notation::L);
        let outcome = evaluate(&program, GRANGE, 1_000_000);
        if outcome.end.status != Status::Limit || sample.name() != "large-types" {
            assert_eq!(
                told(&outcome),
                told(&evaluate(&program, "infer-w", 1_000_000))
            );
        }
    }
}

#[test]
fn types_that_square_at_each_let_meet_the_limit() {
    let mut text = "let f0 = \\x. [x, x] in ".to_string();
    for n in 1..10 {
        text += &format!("let f{n} = \\x. f{0} (f{0} x) in ", n - 1);
    }
    let outcome = evaluate(&program(&(text + "f9")), GRANGE, 1_000_000);
    assert_eq!(outcome.end.status, Status::Limit);
}

const DECLARATIONS: &str = "data T a b = A | P a b\nlen NIL = 0\nlen (CONS _ t) = 1 + len t\n\
    knot = CONS 1 knot\nopen = \\x. x\n";

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn it_agrees_with_the_checker(term in prop_oneof![pure_term(), rich_term()]) {
        let program = program(&format!("{DECLARATIONS}\\x y z y'. {term}"));
        prop_assert_eq!(last_type(&program, GRANGE), last_type(&program, "infer-w"));
    }
}
