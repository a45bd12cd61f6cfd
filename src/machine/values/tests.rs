//! The built-ins on every machine. The expected numbers are those of GHC 9.0.2.

use crate::eval::{self, Finish};
use crate::machine::Limits;
use crate::testing::{evaluate, program, told};

const MACHINES: &[&str] = &[
    "normal",
    "applicative",
    "graph",
    "graph-applicative",
    "parallel",
    "need",
    "heap",
];

fn on_the_fast_evaluator(text: &str) -> String {
    let program = program(text);
    match eval::evaluate(&program, &program.entries[0], Limits::MEMORY, &mut |_| None) {
        Finish::Answer(answer) => answer.result,
        Finish::Failure(end, _) => end.reason,
        Finish::Graph(_) => "left to graph".into(),
    }
}

/// Each case is an expression, ` ⇒ ` and what `print` makes of it.
fn check_on(machines: &[&str], cases: &[&str]) {
    for case in cases {
        let (expression, expected) = case.split_once(" ⇒ ").unwrap();
        let text = format!("data T = A | E | F | D x\nprint ({expression})");
        for machine in machines {
            let outcome = evaluate(&program(&text), machine, 100_000);
            assert_eq!(told(&outcome), expected, "{expression} on {machine}");
        }
        assert_eq!(on_the_fast_evaluator(&text), expected, "{expression}");
    }
}

fn check(cases: &[&str]) {
    check_on(MACHINES, cases);
}

#[test]
fn reals_are_shown_as_ghc_shows_them() {
    check(&[
        "[0.0, -0.0, 0.1, 0.09, 100.0, 1234567.0, 1.0e7] ⇒ (0.0,-0.0,0.1,9.0e-2,100.0,1234567.0,1.0e7)",
        "[1e23, 5e-324, 1.7976931348623157e308] ⇒ (9.999999999999999e22,5.0e-324,1.7976931348623157e308)",
        "[0.1 + 0.2, 1.0 / 0.0, 0.0 / 0.0] ⇒ (0.30000000000000004,Infinity,NaN)",
        "[D (-1.5), D (-0.0), D (-1.0 / 0.0)] ⇒ (D (-1.5),D (-0.0),D (-Infinity))",
        "primRealToFloat 0.1 + primRealToFloat 0.2 ⇒ 0.3",
        "primRealToDouble (primRealToFloat 0.1) ⇒ 0.10000000149011612",
        "primDigits 123.456 ⇒ ([1,2,3,4,5,6],3)",
    ]);
}

#[test]
fn reals_compare_and_match_by_value() {
    check(&[
        "let n = 0.0 / 0.0 in [n == n, n /= n, n < n, n >= n, compare n 1.0] ⇒ (False,True,False,False,GT)",
        "[0.0 == -0.0, 1.5 < 2.5, 2.5 <= 1.5] ⇒ (True,True,False)",
        "case 0.5 * 3.0 of { 0.5 -> 1; 1.5 -> 2; x -> 3 } ⇒ 2",
        "case negate 0.0 of { 0.0 -> 1; x -> 2 } ⇒ 1",
    ]);
}

#[test]
fn reals_convert() {
    check(&[
        "[primRound 2.5, primRound 3.5, primFloor (-0.5), primCeiling 0.5, primTruncate 1e20] ⇒ (2,4,-1,1,100000000000000000000)",
        "[primToDouble (2 ** 64 - 1), primToFloat 16777219, primToDouble (2 ** 1024)] ⇒ (1.844674407370955e19,1.677722e7,Infinity)",
        "[primDecodeFloat 5e-324, primDecodeFloat (primToFloat 1)] ⇒ ((4503599627370496,-1126),(8388608,-23))",
        "[primEncodeFloat 3 (-1075), primEncodeFloat 1 (10 ** 30), primEncodeFloat (-1) (-9999)] ⇒ (1.0e-323,Infinity,-0.0)",
        "[primRatioToDouble 1 3, primRatioToFloat (-2) 3, primRatioToDouble (10 ** 400) (10 ** 399)] ⇒ (0.3333333333333333,-0.6666667,10.0)",
        "[sqrt 2.0, 2.0 ** 0.5, primAsinh 0.3, primAcosh 1.3, primAtanh 0.7] ⇒ (1.4142135623730951,1.4142135623730951,0.29567304756342244,0.7564329108569596,0.8673005276940531)",
    ]);
}

#[test]
fn an_int_wraps() {
    check(&[
        "primIntAdd 9223372036854775807 1 ⇒ -9223372036854775808",
        "primIntMultiply 4611686018427387903 4 ⇒ -4",
        "primIntNegate (primIntSubtract (-9223372036854775807) 1) ⇒ -9223372036854775808",
        "[primIntRaise 3 100, primIntRaise 2 (10 ** 30)] ⇒ (-2984622845537545263,0)",
        "primToInt (negate (2 ** 64) - 5) ⇒ -5",
        "[primWrap 8 true 200, primWrap 8 false (-1), primWrap 64 false (-1)] ⇒ (-56,255,18446744073709551615)",
    ]);
}

#[test]
fn bits_are_in_twos_complement() {
    check(&[
        "[primBitAnd (-1) (2 ** 70), primBitOr 5 2, primBitXor (-1) 5] ⇒ (1180591620717411303424,7,-6)",
        "[primShiftLeft (-1) 64, primShiftRight (-5) 1, primShiftRight (-5) (10 ** 30)] ⇒ (-18446744073709551616,-3,-1)",
        "[primPopCount (2 ** 70 - 1), primMix 0] ⇒ (70,4073552104164651883)",
        "[primConstructorIndex (D 1), primSibling true 0] ⇒ (3,False)",
    ]);
}

#[test]
fn try_catches_each_kind_of_error() {
    check(&[
        "primTry (1 + 2) ⇒ (True,3)",
        r#"primTry (1 + error "no") ⇒ (False,(0,"no",()))"#,
        r#"primTry (1 + 1 / 0) ⇒ (False,(1,"division by zero",()))"#,
        "case primTry (case A of { D x -> x }) of { [ok, [kind, m, p]] -> kind } ⇒ 2",
        r#"primTry (2 ** (-1)) ⇒ (False,(3,"negative exponent",()))"#,
        r#"primTry (1 + primThrow [7, show 12, D 1]) ⇒ (False,(7,"12",D 1))"#,
        r#"primTry (seq (primTry (error "in")) (error "out")) ⇒ (False,(0,"out",()))"#,
    ]);
}

#[test]
fn a_thunk_whose_error_was_caught_fails_again() {
    check_on(
        &["normal", "graph", "need", "heap"],
        &[
            r#"let x = 1 + error "no" in let y = 2 * x in [primTry y, primTry (x + 1), primTry y] ⇒ ((False,(0,"no",())),(False,(0,"no",())),(False,(0,"no",())))"#,
            "fst (primTry (CONS (1 / 0) NIL)) ⇒ True",
        ],
    );
}

#[test]
fn only_an_error_inside_try_is_caught() {
    for machine in ["graph", "need", "heap"] {
        let ending = |text| told(&evaluate(&program(text), machine, 1000));
        assert_eq!(
            ending(r#"seq (primTry 1) (primThrow [4, "no", 0])"#),
            "error: no"
        );
        assert!(ending("letrec x = x + 1 in primTry x").starts_with("loop"));
        assert!(ending("primTry (2 ** (2 ** 30))").starts_with("limit"));
    }
}

#[test]
fn new_built_ins_take_no_name_from_a_program() {
    let normal_form = |text| told(&evaluate(&program(text), "normal", 100));
    assert_eq!(normal_form("abs (try 1)"), "abs (try 1)");
    assert_eq!(
        normal_form("primIntAdd x (primSin y)"),
        "primIntAdd x (primSin y)"
    );
    let tally = evaluate(&program("primIntAdd 1 2 + 3"), "graph", 100).tally;
    assert_eq!(tally.to_string(), "+ 2");
}
