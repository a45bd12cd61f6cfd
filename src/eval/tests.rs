//! The fast evaluator against `graph`, and against what GHC prints.

use std::fs;

use proptest::prelude::*;

use super::*;
use crate::load::{Checking, Encoding, Input};
use crate::machine::Status;
use crate::term::Notation;
use crate::testing::{
    DECLARATIONS, evaluate as step, loaded, program, pure_term, rich_term, seeded,
};

fn haskell(text: &str) -> Rc<Program> {
    let input = Input::new("test.hs", text, Notation::Haskell);
    loaded(&input, Encoding::BuiltIn, Checking::Typed).unwrap()
}

/// With no help from `graph`. `None` if it needs some.
fn alone(program: &Rc<Program>, memory: usize) -> Option<Result<Answer, End>> {
    let mut watch = |progress: Progress| {
        (progress.calls > 50_000_000).then(|| End::new(Status::Limit, "calls"))
    };
    match unaided(program, &program.entries[0], memory, false, &mut watch) {
        Ok(answer) => Some(Ok(answer)),
        Err((Halt::End(end), _)) => Some(Err(end)),
        Err(_) => None,
    }
}

fn agrees_with_graph(text: &str) -> Result<(), TestCaseError> {
    let program = program(text);
    let expected = step(&program, "graph", 3000);
    match (expected.end.status, expected.answer()) {
        (Status::Limit | Status::Loop, _) => {}
        (_, Some(answer)) => prop_assert!(
            alone(&program, 1 << 28).is_none_or(|found| found.as_ref() == Ok(answer)),
            "{:?} {:?}",
            alone(&program, 1 << 28),
            answer
        ),
        // Both operands are evaluated before either is found to be of the wrong kind.
        (Status::Stuck, _) => {
            prop_assert!(alone(&program, 1 << 28).is_none_or(|found| found.is_err()))
        }
        (status, None) => {
            prop_assert!(
                alone(&program, 1 << 28)
                    .is_none_or(|found| found.is_err_and(|end| end.status == status))
            )
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn it_normalises_as_graph_does(text in pure_term()) {
        agrees_with_graph(&text)?;
        let program = program(&text);
        if step(&program, "graph", 3000).answer().is_some() {
            prop_assert!(alone(&program, 1 << 28).is_some());
        }
    }

    #[test]
    fn it_ends_as_graph_does(text in rich_term()) {
        let closed = format!("{DECLARATIONS}(\\x y z y'. {text}) 1 true (CONS 2 NIL) succ");
        agrees_with_graph(&closed)?;
    }
}

#[test]
fn it_prints_what_ghc_prints() {
    for path in fs::read_dir("tests/programs")
        .unwrap()
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().unwrap() == "hs")
    {
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        let program = haskell(&fs::read_to_string(&path).unwrap());
        let answer = alone(&program, 1 << 28).unwrap().unwrap();
        assert_eq!(answer.result, expected.trim_end(), "{path:?}");
    }
}

#[test]
fn a_list_that_is_consumed_is_not_kept() {
    let text = "main = print (let xs = [1 .. 300000] \
                in foldl' (+) 0 (map (* 2 ^ 70) xs) `div` 2 ^ 70 + 1)";
    assert_eq!(
        alone(&haskell(text), 4 << 20).unwrap().unwrap().result,
        "45000150001"
    );
    let kept = alone(
        &haskell("main = print (let xs = [1 .. 300000] in foldl' (+) 0 xs + length xs)"),
        4 << 20,
    );
    assert_eq!(kept.unwrap().unwrap_err().status, Status::Limit);
}

fn printed(text: &str) -> String {
    alone(&haskell(text), 1 << 28).unwrap().unwrap().result
}

#[test]
fn arguments_fail_in_the_order_in_which_they_are_needed() {
    for definition in [
        "f x y = y + x",
        "f x y = if x < y then 1 else 2",
        "f x y = 1 `div` 0 + x + y",
        "f x y = (y `div` 0) + x",
        "f x y = let z = x + 1 in y + z",
        "f x y = let z = x + 1 in error \"body\" + z",
        "f x y = y `seq` x",
        "f x y = g y x where g a b = a + b",
        "f _ 0 = 0\nf x y = x",
        "f x y = flip (-) x $ y",
    ] {
        for arguments in ["(error \"x\") (error \"y\")", "(error \"x\") (length [1])"] {
            let text =
                format!("f :: Int -> Int -> Int\n{definition}\nmain = print (f {arguments})");
            let program = haskell(&text);
            let mut watch = |_: Progress| None;
            let found = unaided(&program, &program.entries[0], 1 << 28, false, &mut watch);
            let Err((Halt::End(end), _)) = found else {
                panic!("{text} must fail");
            };
            assert_eq!(
                end.reason,
                step(&program, "graph", 1000).end.reason,
                "{text}"
            );
        }
    }
}

#[test]
fn a_tail_call_may_permute_its_arguments() {
    let text =
        "f 0 a b c d = [a, b, c, d]\nf n a b c d = f (n - 1) b c a a\nmain = print (f 4 1 2 3 4)";
    assert_eq!(printed(text), "[2,3,1,1]");
}

#[test]
fn doubles_of_every_size_keep_their_values() {
    let text = "f :: Double -> Int\nf 0 = 0\nf _ = 1\n\
                main = print (1e-10 * 1e-10 * 1e20, 1e18 * 1e3, 1 / 0 > 1e300, 0 / 0 == 0 / 0, f (-0.0))";
    assert_eq!(printed(text), "(1.0,1.0e21,True,False,0)");
}

#[test]
fn old_thunks_keep_the_young_values_that_they_are_given() {
    let text = "xs = map (\\n -> [n * 2 ^ 70, n]) [1 .. 30000]\n\
                main = print (length xs, sum (map last xs), sum (map sum xs) `div` 2 ^ 70)";
    assert_eq!(printed(text), "(30000,450015000,450015000)");
}

#[test]
fn a_failure_has_the_words_of_graph() {
    for text in [
        "f [] = 0\nmain = f [1, 2]",
        "main = 1 `div` (2 - 2)",
        "main = head (tail [1]) + 1",
        "main = let x = x + 1 in x",
    ] {
        let program = haskell(text);
        assert_eq!(
            alone(&program, 1 << 28).unwrap().unwrap_err().reason,
            step(&program, "graph", 1000).end.reason
        );
    }
}

#[test]
fn a_large_normal_form_is_written_as_a_small_one_is() {
    for (text, piece) in [
        ("(\\n m. m n) 2 11", "x (x "),
        ("\\y. 1100 (\\a b. b a y) z", "λb. b (λb. b "),
        ("(\\x. 1100 (\\a y. a x) x) y", "λy'"),
    ] {
        let program = program(text);
        let found = alone(&program, 1 << 28).unwrap().unwrap();
        assert!(found.result.contains(piece), "{}", &found.result[..40]);
        assert_eq!(Some(&found), step(&program, "graph", 100_000).answer());
    }
}
