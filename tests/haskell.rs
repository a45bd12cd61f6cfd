//! Haskell and L programs. Each `programs/NAME.out` is what GHC 9.0.2 prints for `NAME.hs`.

mod shell;

use shell::shell;

/// The path of each program, and its output.
fn programs() -> Vec<(String, String)> {
    let paths = std::fs::read_dir("tests/programs")
        .unwrap()
        .map(|file| file.unwrap().path());
    let programs = paths.filter(|path| path.extension().is_some_and(|extension| extension == "hs"));
    let all: Vec<_> = programs
        .map(|path| {
            (
                path.display().to_string(),
                std::fs::read_to_string(path.with_extension("out")).unwrap(),
            )
        })
        .collect();
    assert!(all.len() >= 20);
    all
}

fn run(flags: &str, program: &str) -> serde_json::Value {
    let ran = shell(&format!("thunkscope run --json {flags} -"), program);
    assert_eq!(ran.code == 0, ran.objects()[0]["status"] == "done");
    ran.objects().remove(0)
}

fn result(flags: &str, program: &str) -> String {
    let answer = run(flags, program);
    answer["result"].as_str().map_or_else(
        || {
            format!(
                "{}: {}",
                answer["status"].as_str().unwrap(),
                answer["reason"].as_str().unwrap_or_default()
            )
        },
        String::from,
    )
}

#[test]
fn each_program_prints_what_ghc_prints() {
    for (path, expected) in programs() {
        let ran = shell(&format!("thunkscope run {path}"), "");
        assert_eq!((ran.out, ran.err), (expected, String::new()), "{path}");
    }
}

#[test]
fn every_strategy_that_ends_prints_the_same() {
    let mut ended = 0;
    for (path, expected) in programs() {
        let compared = shell(
            &format!(
                "thunkscope compare --json --max-steps 30000 --max-memory 100M -s normal -s applicative -s graph-applicative -s value -s graph-full -s super -s super-full -s ski -s need -s heap {path}"
            ),
            "",
        );
        for answer in compared
            .objects()
            .iter()
            .filter(|answer| answer["status"] == "done")
        {
            assert_eq!(
                answer["result"],
                expected.trim_end(),
                "{path} under {}",
                answer["strategy"]
            );
            ended += 1;
        }
    }
    assert!(ended >= 160, "only {ended} runs ended");
}

#[test]
fn the_stages_that_keep_data_read_back_and_print_the_same() {
    for (path, expected) in programs() {
        for stage in ["enriched", "applied", "lifted", "lifted-full"] {
            let ran = shell(
                &format!("thunkscope show --stage {stage} {path} | thunkscope run -"),
                "",
            );
            assert_eq!(
                (&ran.out, ran.err.as_str()),
                (&expected, ""),
                "{path} at {stage}"
            );
        }
    }
}

#[test]
fn the_applied_stage_has_no_pattern_no_let_and_no_case() {
    for (path, _) in programs() {
        let tree = shell(
            &format!("thunkscope show --stage applied {path} | thunkscope show --stage tree -"),
            "",
        )
        .out;
        for label in tree
            .lines()
            .map(|line| line.trim_start_matches(['│', '├', '└', '─', ' ']))
        {
            let has_pattern = label.starts_with('λ')
                && label[2..].split(' ').any(|parameter| {
                    !parameter.starts_with(|c: char| c.is_lowercase() || "_`".contains(c))
                });
            assert!(
                !has_pattern && !["let", "letrec", "case"].contains(&label),
                "{path}: {label}"
            );
        }
    }
}

#[test]
fn the_scott_stage_gives_the_same_number() {
    for (name, expression) in [
        ("hamming", "hamming !! 40"),
        ("knapsack", "best [(2, 3), (3, 5)] 7"),
        ("queens", "length (queens 4)"),
        ("peano", "toInt (two ^ S two)"),
        ("parser", "fst (head (parse expr \"2*(3+4)\"))"),
        (
            "students",
            "sum (map (average . promote) roll) + year (head roll)",
        ),
        ("sorting", "msort [3, 1, 2] !! 1 + length (show 1234)"),
        ("lazy", "second + odds !! 3"),
        ("collatz", "steps 7"),
        (
            "logic",
            "length (filter tautology [Var 'a', Var 'a' `Implies` Var 'a'])",
        ),
    ] {
        let arguments = format!("tests/programs/{name}.hs -e \"$(cat)\"");
        let direct = shell(&format!("thunkscope run {arguments}"), expression).out;
        let staged = shell(
            &format!("thunkscope show --stage scott {arguments}"),
            expression,
        )
        .out;
        assert!(
            direct.trim().parse::<i64>().is_ok() && !staged.contains("data "),
            "{name}: {direct}"
        );
        assert_eq!(shell("thunkscope run -", &staged).out, direct, "{name}");
    }
}

#[test]
fn a_step_applies_one_equation_and_says_which() {
    let program = "f 0 _ = 1\nf n (x:_) | x > n = 2\nf _ _ = 3\nmain = print (f (1 + 1) [1])";
    let steps = shell("thunkscope trace --json --lang hs -", program).objects();
    let told: Vec<String> = steps
        .iter()
        .map(|step| {
            format!(
                "{} | {}",
                step["term"].as_str().unwrap(),
                step["sentence"].as_str().unwrap()
            )
        })
        .collect();
    let expected = [
        "f 2 [1] | f must see whether its first argument is 0: 1 + 1 is 2.",
        "if 1 > 2 then 2 else f↓3 2 [1] | The second equation f n (x:_) matches with n = 2, x = 1.",
        "if False then 2 else f↓3 2 [1] | A guard must be decided: 1 > 2 is False.",
        "f↓3 2 [1] | The guard fails, so what comes after it is tried; the root became an indirection to the result.",
        "3 | The third equation f _ _ matches.",
    ];
    assert_eq!(told, expected);
}

#[test]
fn terms_are_shown_as_they_were_written() {
    for term in [
        "map (+ 1) [1,2] ++ 3 : filter (2 <) [1,3..9]",
        "([x * y | (x, Just y) <- zip [1..] [], odd x], \"a\\n\", 'c')",
        "(\\x (a, b) -> x `div` a - (b - 1)) (-1)",
        "let go [] = 0; go (x:xs) = x + go xs in (go . reverse) (foldr (:) [] [])",
        "case 1 + 1 of { 0 -> \"\"; n -> if n > 1 then \"a\" else \"b\" }",
        "case 1 of { n | n > 1, odd n -> 1 | Just m <- Just n -> m; _ -> k where { k = 3 } }",
        "let f x | x > 0 = a | otherwise = b where { a = 1; b = a } in f 1",
        "let (p, q) = (1,2); [z] = [p]; r = z in q + r",
        "[(x,y) | x <- [1..3], let { y = x }, odd y]",
        "do { print 1; let { a = 1; b = a }; print b; putStr \"\" }",
        "let infixr 1 %; a % b = a in (1 % 2) % 3 + 1",
        "concatMap (\\x -> [x]) (enumFromTo 1 2)",
        "\\case { 0 -> 1; _ -> 2 }",
    ] {
        let first = &shell(
            "thunkscope trace --json --lang hs --max-steps 0 -e \"$(cat)\"",
            term,
        )
        .objects()[0];
        assert_eq!(first["term"], term);
    }
}

#[test]
fn a_run_that_goes_wrong_says_why() {
    for (program, expected) in [
        (
            "f (Just 1) = 1\nmain = print (f (Just (1 + 1)))",
            "error: no equation of `f` matches `Just 2`",
        ),
        (
            "f n | n > 0 = 1\nmain = print (f 0)",
            "error: no equation of `f` matches `0`",
        ),
        (
            "main = print (case [1] of [] -> 0)",
            "error: no alternative of this case matches `[1]`",
        ),
        ("main = print (head [])", "error: Prelude.head: empty list"),
        (
            "main = print (error (\"n = \" ++ show (1 + 2)))",
            "error: n = 3",
        ),
        (
            "main = print (id == id)",
            "error: functions cannot be compared",
        ),
        ("main = print [id]", "error: a function cannot be shown"),
        (
            "main = print (not 1)",
            "stuck: a pattern of `not` needs a boolean, but meets the number 1",
        ),
        (
            "main = print (1 2)",
            "stuck: the number 1 is applied to an argument, but it is not a function",
        ),
        (
            "main = print (if 'a' then 1 else 2)",
            "stuck: `if` needs a boolean, but its condition is a character",
        ),
    ] {
        for strategy in ["graph", "normal"] {
            assert_eq!(
                result(&format!("--lang hs --untyped -s {strategy}"), program),
                expected
            );
        }
    }
}

#[test]
fn a_beginners_mistake_gets_a_place_a_cause_and_a_remedy() {
    for (program, line, expected) in [
        (
            "main = print (lenght [1])",
            1,
            "`lenght` is not defined | did you mean `length`?",
        ),
        (
            "f (Jsut x) = x",
            1,
            "`Jsut` is not a constructor | did you mean `Just`?",
        ),
        (
            "doubel :: Int\ndouble = 2",
            1,
            "`doubel` has a type signature but no definition | did you mean `double`?",
        ),
        (
            "f x = a + b\n  where\n    a = 1\n     b = 2",
            4,
            "this line should line up with line 3 | it starts 1 column too far to the right",
        ),
        (
            "f x = a + b\n  where\n    a = 1\n   b = 2",
            4,
            "this line should line up with line 3 | it starts 1 column too far to the left",
        ),
        (
            "f x = case x of\n  0 -> 1\n    n -> 2",
            3,
            "this line should line up with line 2 | it starts 2 columns too far to the right",
        ),
        (
            "f = let a = 1\n      b = 2\n    in a",
            2,
            "this line should line up with line 1 | it starts 2 columns too far to the left",
        ),
        (
            "f 0 = 1\n f n = 2",
            2,
            "this line should line up with line 1",
        ),
        (
            "main = do\n  print 1\n   print 2",
            3,
            "this line should line up with line 2",
        ),
        (
            "main = do\n   print 1\n  print 2",
            3,
            "this line should line up with line 2",
        ),
        (
            "f x =\nx + 1",
            1,
            "expected an expression, but nothing follows | if line 2 goes on from here, indent it further than line 1",
        ),
        ("f 0 = 1\ng = 2\nf n = 3", 3, "`f` is defined twice"),
        ("f x:xs = 1", 1, "this is not a pattern"),
        (
            "x = 2 * -1",
            1,
            "a minus sign cannot follow `*` without brackets",
        ),
        ("x = if True then 1", 1, "expected `else`"),
        ("x = 1 != 2", 1, "`!=` is not defined | did you mean `/=`?"),
    ] {
        let error = &run("--lang hs", program)["error"];
        let told = format!(
            "{} | {}",
            error["message"].as_str().unwrap(),
            error["hint"].as_str().unwrap_or_default()
        );
        assert!(
            told.starts_with(expected) && error["line"] == line,
            "{program}\n{error}"
        );
    }
}

#[test]
fn what_was_printed_before_an_error_or_without_an_end_is_not_lost() {
    let ran = shell(
        "thunkscope run --lang hs -",
        "main = do\n  print 1\n  print [2, head []]",
    );
    assert_eq!((ran.out.as_str(), ran.code), ("1\n[2,", 1));
    assert_eq!(
        shell("thunkscope run --lang hs -e '[1..]' | head -c 10", "").out,
        "[1,2,3,4,5"
    );
}

#[test]
fn l_scopes_its_lets_in_turn_and_its_functions_together() {
    for (program, expected) in [
        (
            "let x = 1; let x = x + 1; fun main = let x = x * 10; let y = x; let x = y + 1; x + y;",
            "41",
        ),
        (
            "fun main = fun f n = if (n == 0) 0; else g (n - 1);; fun g n = f n + 1; f 3",
            "3",
        ),
        (
            "type P a b = | P a b; fun swap p = match p | P a b -> P b a; fun main = swap (P (1 != 2) (-1));",
            "P (-1) True",
        ),
    ] {
        assert_eq!(result("--lang l", program), expected);
    }
}

#[test]
fn a_pipe_gets_the_bytes_that_the_program_wrote() {
    for (program, expected) in [
        (r#"main = putStr "a\tb\r\ESC[1m""#, "a\tb\r\x1b[1m"),
        (r#"main = putStr "a\n\n""#, "a\n\n"),
        (r#"main = putStrLn "a\n""#, "a\n\n"),
        ("main = return ()", ""),
        ("main = 1", "1\n"),
    ] {
        for flags in ["", "-s graph", "-s heap", "-s need"] {
            let ran = shell(&format!("thunkscope run --lang hs {flags} -"), program);
            assert_eq!(ran.out, expected, "{program} {flags}");
        }
    }
}

#[test]
fn records_and_hidden_names_are_shown_as_they_were_written() {
    let file = "data P = P { x :: Int, y :: Int }\nreverse xs = xs\na ++ b = a";
    for term in [
        "P {y = 1, x = 2} {x = 3}",
        "reverse (Prelude.reverse [1])",
        "1 ++ 2 ++ 3 : [] Prelude.++ []",
    ] {
        let line = format!("thunkscope trace --json --max-steps 0 --lang hs - -e '{term}'");
        assert_eq!(shell(&line, file).objects()[0]["term"], term);
    }
}

#[test]
fn a_fixity_belongs_to_its_binding() {
    for (program, expected) in [
        ("a & b = a * b\nmain = 1 + 2 & 3", "7"),
        ("main = let a ^ b = a - b in 10 ^ 3 ^ 2", "5"),
        ("f (+) = 2 * 3 + 4\nmain = f (-)", "-2"),
        (
            "main = (2 * 3 % 4, let a % b = a + b in 2 * 3 % 4) where { infixl 1 %; a % b = a + b }",
            "(10,14)",
        ),
        ("a * b = a + b\nmain = 2 * 3 Prelude.* 4 Main.* 1", "25"),
        // A fixity with no definition beside it is a mistake to GHC, and holds for the whole file
        // here.
        ("infixr 6 -\nmain = 9 - 3 - 1", "7"),
        ("main = [False ..] == [False..]", "True"),
    ] {
        assert_eq!(result("--lang hs", program), expected, "{program}");
    }
}

#[test]
fn a_newtype_has_no_box_under_any_lazy_strategy() {
    for (expression, expected) in [
        ("N (N (error \"in\")) `seq` 1", "error: in"),
        ("let f !x = 1 in f (N (error \"in\"))", "error: in"),
        ("case undefined of N {} -> 1", "1"),
        ("case undefined of N (N x) -> 1", "1"),
        ("foldr seq 3 [N (1 + 1)]", "3"),
    ] {
        let program = format!("newtype N a = N {{ un :: a }}\nmain = print ({expression})");
        for flags in [
            "",
            "-s graph",
            "-s normal",
            "-s need",
            "-s heap",
            "-s super",
            "-s ski",
        ] {
            assert_eq!(
                result(&format!("--lang hs {flags}"), &program),
                expected,
                "{expression} {flags}"
            );
        }
        let staged = shell("thunkscope show --stage applied --lang hs -", &program).out;
        assert_eq!(result("", &staged), expected, "{expression} at a stage");
    }
}

#[test]
fn an_annotated_program_is_the_program_and_prints_the_same() {
    for (path, expected) in programs() {
        let annotated = shell(&format!("thunkscope type --annotate {path}"), "").out;
        let ran = shell("thunkscope run --lang hs -", &annotated);
        assert_eq!((&ran.out, ran.err.as_str()), (&expected, ""), "{path}");
    }
    let program = "-- Kept.\nf x | x > 0 = y\n    | otherwise = 0\n  where y = x\ng n = case n of 0 -> 1\n                _ -> 2";
    let expected = "-- Kept.\nf :: Int -> Int\nf (x :: Int) | x > 0 = y\n             | otherwise = 0\n  where y :: Int\n        y = x\n\
                    g :: Int -> Int\ng (n :: Int) = case n of 0 -> 1\n                         _ -> 2\n";
    assert_eq!(
        shell(
            "thunkscope type --annotate --plain-types --lang hs -",
            program
        )
        .out,
        expected
    );
}

#[test]
fn an_expression_alone_is_haskell_only_if_it_has_to_be() {
    for (arguments, expected, is_haskell) in [
        ("-e 'foldr (+) 0 [1,2,3]'", "6", true),
        ("-e '[x | x <- \"ab\"]'", "\"ab\"", true),
        ("-e 'map f x'", "map f x", false),
        ("-e '[1, 2]'", "[1, 2]", false),
        ("--lang lam -e 'id 1'", "id 1", false),
    ] {
        let ran = shell(&format!("thunkscope run {arguments}"), "");
        assert_eq!(
            (ran.out.trim_end(), ran.err.contains("read as Haskell")),
            (expected, is_haskell),
            "{arguments}"
        );
    }
}

#[test]
fn the_library_is_as_lazy_as_ghcs() {
    let read = |name: &str| std::fs::read_to_string(format!("tests/library/{name}")).unwrap();
    let lazy = read("lazy.tsv");
    let (expressions, expected): (Vec<&str>, Vec<&str>) = lazy
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .unzip();
    let statements: String = expressions
        .iter()
        .map(|expression| format!("  print ({expression})\n"))
        .collect();
    let imports = [
        "Char", "Either", "Foldable", "Function", "List", "Maybe", "Ord", "Tuple",
    ]
    .map(|module| format!("import Data.{module}\n"));
    let ran = shell(
        "thunkscope run --lang hs -",
        &format!(
            "import Control.Monad\n{}main = do\n{statements}",
            imports.concat()
        ),
    );
    assert_eq!(
        (ran.out.lines().collect::<Vec<_>>(), ran.err.as_str()),
        (expected, "")
    );
    for expression in read("strict.txt").lines() {
        let answer = run("--lang hs", &format!("main = print ({expression})"));
        assert_eq!(answer["error"]["kind"], "runtime", "{expression}");
    }
}
