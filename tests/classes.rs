//! Type classes: what runs, what is inferred and refused, and how it is shown. Each expected value
//! is what GHC 9.0.2 prints.

mod shell;

use shell::shell;

fn output(command: &str, program: &str) -> String {
    let ran = shell(&format!("thunkscope {command} --lang hs -"), program);
    assert_eq!(
        (ran.code, ran.err.as_str()),
        (0, ""),
        "{command}\n{program}"
    );
    ran.out
}

const PROGRAMS: &[(&str, &str)] = &[
    // A local function at two types.
    ("main = let d x = x + x in print (d 1, d 1.5)", "(2,3.0)"),
    (
        "main = print (go 2 :: Int, go 1 :: Double)\n  where go 0 = 1\n        go n = 2 * go (n - 1)",
        "(4,2.0)",
    ),
    // Literals and their patterns at types that are not built in.
    (
        "import Data.Word\nf 0 = 1\nf 1 = 2\nf n = n\nmain = print (f (255 + 2 :: Word8), f (0 :: Rational), f 2.5, 1.25e1 :: Rational)",
        "(2,1 % 1,2.5,25 % 2)",
    ),
    (
        "main = print (maxBound + 1 :: Int, 2 ^ 64 :: Integer)",
        "(-9223372036854775808,18446744073709551616)",
    ),
    // A derived order beside an equality that was written by hand.
    (
        "data T = A | B deriving Ord\ninstance Eq T where _ == _ = True\nsame :: Ord a => a -> a -> Bool\nsame x y = x == y\nmain = print (same A B, A < B)",
        "(True,True)",
    ),
    (
        "data T = T\ninstance Show T where show _ = \"t\"\ndata U = U T [String] deriving Show\nmain = print (Just (U T [tail \"a\"]))",
        "Just (U t [\"\"])",
    ),
    // Past ten levels the dictionaries are passed.
    (
        "deep :: Show a => Int -> a -> String\ndeep 0 x = show x\ndeep n x = deep (n - 1) [x]\nmain = putStrLn (deep 12 (tail \"a\"))",
        "[[[[[[[[[[[[\"\"]]]]]]]]]]]]",
    ),
    (
        "import Data.IORef\nmain = do { r <- newIORef 1; modifyIORef r (+ 1); readIORef r >>= print }",
        "2",
    ),
    (
        "import Control.Exception\nmain = print (1 `div` 0) `catch` \\e -> print (e :: ArithException)",
        "divide by zero",
    ),
];

#[test]
fn every_machine_runs_overloaded_programs() {
    for (program, expected) in PROGRAMS {
        for flags in [
            "",
            "-s graph",
            "-s heap",
            "-s normal",
            "-s need",
            "-s super",
        ] {
            assert_eq!(
                output(&format!("run {flags}"), program).trim_end(),
                *expected,
                "{flags}\n{program}"
            );
        }
    }
}

const SHAPES: &str = "class Shape a where\n  area :: a -> Double\ndata Box = Box Double Double\n\
    instance Shape Box where\n  area (Box w h) = w * h\ntwice s = 2 * area s\nmain = print (twice (Box 2 1.5))";

#[test]
fn a_calculation_names_the_instance_and_shows_no_dictionary() {
    let expected = "  area (Box 2 1.5)\n= { instance Shape Box: area (Box w h) }\n  2.0 * 1.5\n= { * }\n  3.0\n";
    assert_eq!(output("calc -e 'area (Box 2 1.5)'", SHAPES), expected);
}

#[test]
fn the_stage_of_dictionaries_passes_them_and_runs() {
    let stage = output("show --stage dictionaries", SHAPES);
    assert!(
        stage.contains("twice = λdShape s. 2.0 * area dShape s"),
        "{stage}"
    );
    assert!(
        stage.contains("dShapeBox = ShapeDictionary area_ShapeBox"),
        "{stage}"
    );
    assert_eq!(shell("thunkscope run -", &stage).out, "6.0\n");
}

#[test]
fn an_action_is_calculated_a_statement_at_a_time() {
    let lines = output(
        "calc",
        "main = do { n <- return 1; putStrLn \"a\"; m <- return 2; putStrLn (show (n + m)) }",
    );
    assert!(
        lines.contains("do { putStrLn \"a\"; m <- return 2; putStrLn (show (1 + m)) }"),
        "{lines}"
    );
    assert!(
        !lines.contains("perform") && !lines.contains("World"),
        "{lines}"
    );
}

#[test]
fn inference_says_where_a_constraint_comes_from_and_how_it_is_solved() {
    let ran = shell(
        "thunkscope type --steps --json --lang hs -",
        "same x = x == x\nyes = same 'a'",
    );
    let answer = ran.objects().remove(0);
    assert_eq!(answer["types"]["same"], "Eq a => a -> Bool");
    let sentence = |rule: &str| {
        let mut steps = answer["inference"].as_array().unwrap().iter();
        steps.find(|step| step["rule"] == rule).unwrap()["sentence"].to_string()
    };
    assert!(sentence("Require").contains("=="));
    assert!(sentence("Quantify").contains("left to each caller"));
    assert!(sentence("Instance").contains("instance Eq Char"));
}

#[test]
fn a_type_error_says_what_to_do() {
    for (program, remedy) in [
        (
            "f xs = sum xs / length xs\nmain = print (f [1])",
            "fromIntegral",
        ),
        (
            "class K a where k :: a\ndata C = R\ninstance K C where k = R\nmain = print (k :: C)",
            "add `deriving Show`",
        ),
        (
            "f :: a -> a\nf x = x + 1\nmain = print (f 1.5)",
            "put `Num a =>`",
        ),
        (
            "class K a where { k :: a; n :: a -> Int }\nmain = print (n k)",
            "annotate",
        ),
        (
            "class C a where c :: a -> Int\ninstance C [[a]] => C [a] where c _ = 1\nmain = print (c \"a\")",
            "limit of 200",
        ),
    ] {
        let ran = shell("thunkscope run --lang hs -", program);
        assert!(
            ran.code != 0 && ran.err.contains(remedy),
            "{program}\n{}",
            ran.err
        );
    }
}

#[test]
fn what_ghc_would_refuse_runs_with_a_warning_unless_plain_types_are_asked_for() {
    let program = "data C = R\nsame :: a -> a -> Bool\nsame x y = x == y\nmain = print (same R R)";
    let ran = shell("thunkscope run --lang hs -", program);
    assert_eq!(ran.out, "True\n");
    assert!(
        ran.err.starts_with("warning: GHC would refuse this"),
        "{}",
        ran.err
    );
    assert_eq!(output("run --plain-types", program), "True\n");
    assert_eq!(
        output("type --plain-types", "double x = x + x"),
        "double :: Int -> Int\n"
    );
}

#[test]
fn the_stage_with_dictionaries_runs_by_itself() {
    let program =
        "size [] = 0\nsize (_:xs) = 1 + size xs\nmain = print (negate (size [7, 8]) `div` 2)";
    let staged = output("show --stage dictionaries", program);
    assert_eq!(
        shell("thunkscope run --lang lam -", &staged).out,
        "-1\n",
        "{staged}"
    );
}

#[test]
fn a_derived_method_leaves_a_newtype_unevaluated_and_large_tuples_have_instances() {
    let program = "newtype Box a = Box a deriving Functor\nopen (Box x) = x\n\
                   main = print (open (fmap (const 1) undefined), 2, 3, 4, 5, 6, 7, 8)";
    assert_eq!(output("run", program), "(1,2,3,4,5,6,7,8)\n");
}

#[test]
fn a_beginners_mistake_gets_the_hint_that_mends_it() {
    for (program, hint) in [
        (
            "main = do\n  putStrLn \"a\"\n  n = 3\n  print n",
            "named with `let`",
        ),
        ("f x:xs = x", "`f (x:xs)`"),
        ("f :: int -> int\nf x = x + 1", "did you mean `Int`?"),
        ("f :: bool -> bool\nf x = not x", "did you mean `Bool`?"),
        ("main = print (abs -1 :: Int -> Int)", "`abs (-1)`"),
        ("greeting = 'hello'", "double quotes"),
    ] {
        let error = shell("thunkscope type --lang hs -", program).err;
        assert!(error.contains(hint), "{program}\n{error}");
    }
}
