//! Terms as books print them: what each is read as, and what is said where that is in doubt.

use crate::load::{Checking, Encoding, Input};
use crate::runnable::Runnable;
use crate::term::Notation;
use crate::testing::{evaluate, loaded, told};

/// The result of the last expression or else the error's place and message, and the notes.
fn read(text: &str, strategy: &str) -> (String, String) {
    let mut input = Input::new("test.lam", text, Notation::Lambda);
    let mut notes = Vec::from_iter(input.choose_letters());
    notes.extend(Runnable::doubts(&input));
    let outcome = match loaded(&input, Encoding::BuiltIn, Checking::Untyped) {
        Ok(program) => told(&evaluate(&program, strategy, 2000)),
        Err(error) => {
            let place = &text[error.span.start as usize - 1..error.span.end as usize - 1];
            format!("{place}: {}", error.message)
        }
    };
    (outcome, notes.join("\n"))
}

/// Each text gives that, on a tree and on a graph, and draws no note.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        for strategy in ["normal", "graph"] {
            assert_eq!(
                read(text, strategy),
                (expected.into(), String::new()),
                "{text}"
            );
        }
    }
}

/// Each text gives that, with a note that has those words.
#[track_caller]
fn check_noted(cases: &[(&str, &str, &str)]) {
    for &(text, expected, words) in cases {
        let (outcome, notes) = read(text, "graph");
        assert_eq!(outcome, expected, "{text}");
        assert!(notes.contains(words), "{text}: {notes}");
    }
}

#[test]
fn second_names_mean_the_built_ins_and_are_printed_back() {
    check(&[
        ("case 1 < 0 of {True -> a; False -> b}", "b"),
        (
            "Cons (2 < 3) (Cons False Nil)",
            "Cons True (Cons False Nil)",
        ),
        ("(\\(Pair a b). Pair b a) [1, 2]", "Pair 2 1"),
        ("flip True = False\nflip False = True\nflip False", "True"),
        ("let off True = 0; off False = 1 in off False", "1"),
        ("OR (NOT FALSE) ⊥", "true"),
        ("SEL-TRIPLE-3 (TRIPLE a b c)", "c"),
        ("data T = Box a b\nSEL-Box-2 (Box 1 2)", "2"),
        ("Fix (\\f n. if n = 0 then 9 else f (n - 1)) 2", "9"),
        (
            "SEL-PAIR-3 p",
            "SEL-PAIR-3: `SEL-PAIR-3` selects from a constructor that has 2 fields",
        ),
    ]);
}

#[test]
fn the_users_own_names_win_over_second_names() {
    check(&[
        ("True = \\a b. a\nTrue 1 2", "1"),
        ("AND p q = q\nAND 1 2", "2"),
        ("data L = Nil | Cons a\nCons Nil", "Cons Nil"),
        ("(\\True False. True) a b", "a"),
        (
            "case p of {Pair a -> a}",
            "Pair: `Pair` has 2 fields, but this pattern gives it 1",
        ),
        ("one h Nil Cons = Cons h Nil\none 1 n c", "c 1 n"),
        ("False = 0\n[True, 2 < 1, False]", "[True, false, 0]"),
    ]);
    check_noted(&[("(\\Nil. 0) 5", "0", "`NIL` is a pattern")]);
}

#[test]
fn a_case_may_name_its_type() {
    check(&[
        ("case_List 1:[] of {[] -> 0; h:t -> h}", "1"),
        ("caseBool True of {(True -> 1); (False -> 2)}", "1"),
        ("data T = A | B\ncase_T B of {\n  A -> 1\n  B -> 2\n}", "2"),
        ("(\\caseA. case caseA of {0 -> 1}) 0", "1"),
        (
            "case_Bool x of {Nil -> 0}",
            "Nil: this case is for `Bool`, but the pattern matches a list",
        ),
        ("case_Tree x of {y -> 0}", "case_Tree: `Tree` is not a type"),
        (
            "case_Pair Nil of {(a, b) -> a}",
            "stuck: a pattern of this case needs a pair, but meets a list",
        ),
    ]);
}

#[test]
fn an_undeclared_constructor_is_no_variable() {
    check(&[
        (
            "case x of {Up -> Up; Down -> Down}",
            "Up: `Up` is not a constructor",
        ),
        ("case x of {A -> 1; B -> 2}", "A: `A` is not a constructor"),
        ("f Up = 1\nf Down = 2\nf 3", "Up: `Up` is not a constructor"),
        (
            "f (CONS Up t) = 1\nf _ = 2\nf NIL",
            "Up: `Up` is not a constructor",
        ),
        ("(\\[Up, b]. b) [1, 2]", "Up: `Up` is not a constructor"),
        ("f 0 M = 0\nf N M = N + M\nf 1 2", "3"),
    ]);
    check_noted(&[(
        "f 0 Acc = 0\nf n Acc = Acc\nf 1 2",
        "2",
        "`Acc` is a variable",
    )]);
}

#[test]
fn lists_and_pairs_are_written_as_in_haskell() {
    check(&[
        ("1 + 1 : 3 : []", "CONS 2 (CONS 3 NIL)"),
        (
            "cat [] r = r\ncat (h:t) r = h : cat t r\ncat [] (cat (1:[]) [])",
            "CONS 1 NIL",
        ),
        ("(lambda x: x : []) 1", "CONS 1 NIL"),
        ("(\\(a, (b, c)). (c, a)) (1, (2, 3))", "[3, 1]"),
        ("(\\0. a) 1 [] b", "b"),
        ("(\\(h:t). h) NIL ▯ 7", "7"),
    ]);
    check_noted(&[
        ("f [] a", "f [] a", "is the fat bar"),
        ("[1] : []", "CONS 1 NIL", "only group"),
    ]);
}

#[test]
fn patterns_may_be_lazy_and_stand_in_a_let() {
    check(&[
        ("(\\~(a, b). 0) Ω", "0"),
        ("(\\~(PAIR a b). a + b) (PAIR 1 2)", "3"),
        ("let (CONS h t) = Ω in 0", "0"),
        ("let k = 1; h:t = k:[]; m = h + 1 in m", "2"),
        ("let (a, b) = (1, 2)\n    (a, b) = (b, a)\nin a", "2"),
        ("letrec (a, b, c) = (b, c, 3) in a", "3"),
        ("a + b where (a, b) = (1, a)", "2"),
    ]);
    check_noted(&[
        ("let Cons h t = l in h", "h", "a pattern needs brackets"),
        ("(\\(PAIR a b). a) (PAIR 1 2)", "1", "is the lazy one"),
    ]);
}

#[test]
fn a_hyphen_is_part_of_a_name_that_is_bound() {
    check(&[
        ("is-zero n = n == 0\nis-zero 0", "true"),
        ("add = 1\none = 2\nadd-one = \\n. n + 1\nadd-one 4", "5"),
        ("if-then-else c a b = c a b\nif-then-else K 1 2", "1"),
        ("(\\my-count. my-count-1) 3", "2"),
        ("let rec go-on n = n in go-on 1", "1"),
        ("f first-one = first-one\nf 1", "1"),
        ("f n = n-1\nf 3", "2"),
        ("a = 1; b = 2; a-b := 7; a-b", "7"),
        ("(\\n. if n-1 = 0 then a else b) 1", "a"),
        ("`a-b` `in`", "`a-b` `in`"),
    ]);
    check_noted(&[("n = 3\nn-1 = 2", "true", "subtracts and compares")]);
}

#[test]
fn a_name_may_start_with_a_digit_if_it_is_defined() {
    check(&[
        ("let 3rd a b c = c in 3rd 1 2 4", "4"),
        ("(\\x. 2x) 3", "2x: `2x` is not defined"),
    ]);
}

#[test]
fn a_lambda_without_a_dot_has_one_parameter() {
    check_noted(&[
        ("λf λx f (f x)", "λf x. f (f x)", "has no dot"),
        (
            "one = \\f\\x f x\ntwo = \\f\\x f (one f x)\ntwo g y",
            "g (g y)",
            "only `x`",
        ),
        ("(λx(x x)) a", "a a", "has no dot"),
    ]);
    check(&[
        ("\\a b\\c. b", "λa b c. b"),
        (
            "\\a b = a",
            "=: expected `.` after the parameters, but found `=`",
        ),
    ]);
}

#[test]
fn a_semicolon_or_a_full_stop_ends_an_item() {
    check(&[
        ("a = 1; data T = P x; f (P n) = n + a; f (P 2)", "3"),
        ("a = 1; let b = 2; c = 3 in a + b + c", "6"),
        ("k = λx.x.\nk 1.", "1"),
    ]);
}

#[test]
fn where_binds_inside_the_binders_that_it_needs() {
    check(&[
        ("f n = a + b where a = n; b = a * 2\nf 1", "3"),
        ("f n = a + b\n  where a = n\n        b = 5\nf 1", "6"),
        ("(λx. #1 #1) a  where #1 = g x", "g a (g a)"),
        ("#1 a  where #1 = λx. h #2 #2; #2 = g x", "h (g a) (g a)"),
        (
            "λx. λy. #2 #1  where #1 = g x; #2 = #1 y",
            "λx y. g x y (g x)",
        ),
        ("x = 5\n(\\x. y) 1 where y = x", "5"),
        ("where = 1\nf where = where\nf where", "1"),
        ("#1 the first\n2", "2"),
        (
            "g (λx. y) (λx. y) where y = x",
            "where: a variable in `y` would mean different things at its different uses",
        ),
    ]);
}

#[test]
fn letters_are_split_wherever_that_gives_a_parameter_a_use() {
    check_noted(&[
        ("(λpq.qp)mn", "n m", "--words"),
        ("(λx.xy)z", "z y", "--words"),
        ("(λxy.x)ab", "a", "--words"),
        ("(λx.xx)pq", "p p q", "--words"),
    ]);
    for (text, expected) in [
        ("(\\a. bar) 1", "bar"),
        ("(\\x. xs) 1", "xs"),
        ("(\\n. no) 1", "no"),
        ("x (\\xs. x)", "x (λxs. x)"),
        ("n (\\len. n)", "n (λlen. n)"),
        ("(\\x. \\y. x) yes no", "yes"),
    ] {
        assert_eq!(read(text, "graph").0, expected);
    }
}

#[test]
fn a_doubtful_reading_stays_and_is_noted() {
    check_noted(&[
        ("9 // 2", "9", "division is `/`"),
        ("include church\n1", "1", "cannot read another"),
        ("#include \"church\"\n1", "1", "cannot read another"),
        ("I a --> a", "a", "`thunkscope check`"),
        ("(a, b) = (1, 2)\na", "a", "compares"),
        ("5--3", "5", "a - (-1)"),
        ("g #1 #1", "g", "where #1"),
        ("(λx. + x1) 2", "(+ x1)", "`x 1`"),
    ]);
    check(&[
        ("9 // the answer", "9"),
        ("// 2 things\n9 -- 9", "9"),
        ("open f = f\nopen g", "g"),
    ]);
}

#[test]
fn an_error_quotes_what_was_typed() {
    check(&[
        ("f → g", "→: `→` does not belong here"),
        ("f · g", "·: `·` does not belong here"),
        ("a ≤ b = c", "=: `=` cannot follow `≤` without brackets"),
        ("× − 1", "−: `−` follows `×` with nothing between"),
        (
            "a :: T",
            "::: `::` gives a type, and `.lam` has no way to write one",
        ),
        (
            "λx:A → B. x",
            ":A → B: a parameter cannot be given a type here",
        ),
        ("f a … z", "…: `…` stands for something that is left out"),
    ]);
}

#[test]
fn no_lambda_is_printed_with_a_parameter_twice() {
    check(&[("\\a b a _ _. a", "λa b. λa _ _. a")]);
    let calls = format!("{}a{}", "a (".repeat(1100), ")".repeat(1100));
    let (large, _) = read(&format!("\\a a. {calls}"), "graph");
    assert!(large.starts_with("λa. λa. a (a"), "{}", &large[..30]);
}
