//! Tests of inference: principal types, type errors, and laws that hold of random programs.

use proptest::prelude::*;

use super::store::TypeContent;
use super::*;
use crate::load::{Checking, Encoding, Input};
use crate::machine::Status;
use crate::term::Notation;
use crate::testing::{evaluate, loaded, program, rich_term, seeded, told};

fn haskell(text: &str) -> Rc<Program> {
    let input = Input::new("test.hs", text, Notation::Haskell);
    loaded(&input, Encoding::BuiltIn, Checking::Untyped).unwrap()
}

fn iterative() -> Settings {
    Settings {
        algorithm: Algorithm::Iterative,
        ..Settings::default()
    }
}

/// The last type, or the message and the text of each place that it marks.
fn typed(text: &str, settings: Settings) -> String {
    let result = Checker::new(&haskell(text), settings).and_then(|mut checker| {
        checker
            .first_type_error()
            .map_or_else(|| checker.report(None), Err)
    });
    result
        .map(|mut types| types.pop().unwrap().1)
        .unwrap_or_else(|error| {
            let places = error.labels.iter().map(|(span, _)| {
                format!(
                    " «{}»",
                    &text[span.start as usize - 1..span.end as usize - 1]
                )
            });
            error.message.clone() + &places.collect::<String>()
        })
}

#[test]
fn principal_types() {
    for (text, expected) in [
        (
            "f xs = [(x, y) | x <- xs, Just y <- [lookup x [(1, 'c')]]]",
            "(Eq a, Num a) => [a] -> [(a, Char)]",
        ),
        (
            "type P a = (a, a)\nf :: (Num n, Show n) => P n -> String\nf (a, b) = show (a + b)",
            "(Num a, Show a) => (a, a) -> [Char]",
        ),
        (
            "data R a = R { x :: a, n :: Int }\nf r = r { x = 'c' }",
            "R a -> R Char",
        ),
        (
            "f x | x < 0 = Left x\nf x = Right (g 1, g 'c') where g y = [y]",
            "(Num b, Ord a, Num a) => a -> Either a ([b], [Char])",
        ),
        (
            "data N a = Z | S a (N [a])\nlen :: N a -> Int\nlen Z = 0\nlen (S _ r) = 1 + len r",
            "N a -> Int",
        ),
        ("f = [] :: [Maybe (Maybe a)]", "[Maybe (Maybe a)]"),
        (
            "f xs = mapM_ print xs",
            "(Foldable t, Show a) => t a -> IO ()",
        ),
    ] {
        assert_eq!(typed(text, Settings::default()), expected, "{text}");
    }
}

#[test]
fn a_type_error_names_both_types_and_both_places() {
    for (text, expected) in [
        (
            "f = 1 + True",
            "expected `Int`, but found `Bool` «True» «+»",
        ),
        (
            "f :: Int -> Bool\nf x = x + 1",
            "expected `Bool`, but found `Int` «x + 1» «Bool»",
        ),
        (
            "f x = if x then 1 else 'c'",
            "expected `Int`, but found `Char` «'c'» «1»",
        ),
        (
            "f x = if x then x + 1 else 0",
            "expected `Int`, but found `Bool` «x» «+» «if»",
        ),
        (
            "f [] = 0\nf (Just x) = x",
            "expected `[a]`, but found `Maybe b` «(Just x)» «[]»",
        ),
        (
            "f = length [1] 2",
            "expected a function, but found `Int` «length [1]» «2»",
        ),
        (
            "f x = x x",
            "the type `a` would have to contain itself: `a` = `a -> b` «x» «x»",
        ),
        (
            "f :: a -> a\nf x = 1",
            "expected `a`, but found `Int` «1» «a»",
        ),
        (
            "f x = g where\n  g :: a\n  g = x",
            "expected `a`, but found `b` «x» «a»",
        ),
        (
            "f :: Maybe\nf = f",
            "the type `Maybe` takes 1 argument, but here it has 0",
        ),
        ("data T = T a", "`a` is not a parameter of this type"),
        (
            "type A = [B]\ntype B = A",
            "the synonym `A` is defined by itself",
        ),
    ] {
        assert_eq!(typed(text, Settings::default()), expected, "{text}");
    }
}

#[test]
fn a_milner_step_ends_an_iteration_that_has_used_up_its_rounds() {
    let text = "fix f = f (fix f)";
    assert!(
        typed(
            text,
            Settings {
                rounds: 1,
                ..iterative()
            }
        )
        .contains("still changing after 1 round")
    );
    assert_eq!(
        typed(
            text,
            Settings {
                rounds: 1,
                ends_by_milner_step: true,
                ..iterative()
            }
        ),
        "(a -> a) -> a"
    );
}

#[test]
fn types_decide_how_an_empty_string_prints() {
    let text = concat!(
        "data B a = B a [a]\n",
        "main = do\n",
        "  print (B (tail \"a\") [drop 1 \"b\"], tail [1])\n",
        "  putStrLn (show [Just (filter (== 'x') s) | s <- [\"a\", \"x\"]])",
    );
    let input = Input::new("test.hs", text, Notation::Haskell);
    let program = loaded(&input, Encoding::BuiltIn, Checking::Typed).unwrap();
    for strategy in ["graph", "normal", "heap"] {
        assert_eq!(
            told(&evaluate(&program, strategy, 10_000)),
            "(B \"\" [\"\"],[])\n[Just \"\",Just \"x\"]"
        );
    }
}

#[test]
fn types_decide_how_a_church_result_reads() {
    for (text, expected) in [
        ("1 - 1", &["0"][..]),
        ("2 < 1", &["false"]),
        ("[1 == 2, 0]", &["[false, 0]"]),
        ("(\\x. x x) (\\y. 0)", &["0", "false"]),
    ] {
        let input = Input::new("test.lam", text, Notation::Lambda);
        let program = loaded(&input, Encoding::Church, Checking::Typed).unwrap();
        assert_eq!(
            evaluate(&program, "graph", 10_000)
                .answer()
                .unwrap()
                .readings,
            expected
        );
    }
}

/// Whether `special` is `general` with types for its variables.
fn is_instance(
    general: (&TypeStore, Type),
    special: (&TypeStore, Type),
    chosen: &mut FxHashMap<Type, String>,
    printer: &mut TypePrinter,
) -> bool {
    let (one, other) = (general.0.resolve(general.1), special.0.resolve(special.1));
    match (&general.0[one].kind, &special.0[other].kind) {
        (TypeContent::Built(a, these), TypeContent::Built(b, those)) => {
            a == b
                && these.iter().zip(those).all(|(&this, &that)| {
                    is_instance((general.0, this), (special.0, that), chosen, printer)
                })
        }
        (TypeContent::Built(..), _) => false,
        _ => *chosen.entry(one).or_insert_with(|| printer.short(other)) == printer.short(other),
    }
}

const DECLARED: &str = "\
data T a = A | P Int a
len NIL = 0
len (CONS _ t) = 1 + len t
knot = CONS 1 knot
open x = 1
";

/// A term with no `FAIL`, and no lambda that could give one.
fn term_that_cannot_fail() -> impl Strategy<Value = String> {
    rich_term().prop_map(|text| text.replace("FAIL", "ERROR").replace("\\0.", "\\x."))
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_well_typed_program_is_never_stuck(text in term_that_cannot_fail()) {
        let text = format!("{DECLARED}let x = 1; y = \\a. a; z = NIL; y' = true in {text}");
        let program = program(&text);
        let mut checker = Checker::new(&program, Settings::default()).unwrap();
        if checker.expression(&program.entries[0].term).is_ok() {
            for strategy in ["graph", "heap", "name"] {
                let end = evaluate(&program, strategy, 500).end;
                prop_assert_ne!(end.status, Status::Stuck, "{}", end.reason);
            }
        }
    }

    #[test]
    fn the_iterative_type_is_at_least_as_general(text in rich_term()) {
        let text = format!("{DECLARED}letrec z = \\x y. letrec y' = \\x. z y x in {text} in z");
        let program = program(&text);
        let mut milner = Checker::new(&program, Settings::default()).unwrap();
        let mut iterated = Checker::new(&program, iterative()).unwrap();
        if let Ok(special) = milner.expression(&program.entries[0].term) {
            let general = iterated.expression(&program.entries[0].term).unwrap();
            prop_assert!(is_instance(
                (&iterated.store, general.of),
                (&milner.store, special.of),
                &mut FxHashMap::default(),
                &mut TypePrinter::new(&milner.store, &[]),
            ));
        }
    }

    #[test]
    fn the_stepped_inference_and_the_plain_one_agree(
        text in rich_term(),
        is_iterative in any::<bool>(),
    ) {
        let program = program(&format!("{DECLARED}\\x y z y'. {text}"));
        let settings = if is_iterative {
            Settings { rounds: 4, ..iterative() }
        } else {
            Settings::default()
        };
        let plain = Checker::new(&program, settings).unwrap().report(Some(&program.entries[0]));
        let (_, _, stepped) = Checker::recorded(&program, &program.entries[0], settings);
        let [plain, stepped] = [plain, stepped]
            .map(|result| result.map(|mut types| types.pop()).map_err(|error| error.span));
        prop_assert_eq!(plain, stepped);
    }
}
