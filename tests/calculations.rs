//! The `calc` command.

mod shell;

use shell::{Ran, shell};

const PROGRAM: &str = "\
cube n = n * n * n
grade mark
  | mark >= 70 = 'A'
grade mark
  | mark >= 40 = 'B'
count xs = go xs 0
  where go [] n = n
        go (_:rest) n = go rest (n + 1)
ends xs = first ++ rest where (first, rest) = splitAt 1 xs
";

fn calc(flags: &str, expression: &str) -> Ran {
    shell(
        &format!("thunkscope calc - --lang hs {flags} -e '{expression}'"),
        PROGRAM,
    )
}

fn main_line(flags: &str, expression: &str) -> Vec<String> {
    let lines = calc(&format!("--json {flags}"), expression).objects();
    let main = lines.iter().filter(|line| line["depth"] == 0);
    main.map(|line| line["term"].as_str().unwrap().into())
        .collect()
}

#[test]
fn a_shared_argument_has_the_name_of_its_parameter() {
    let expected = [
        "cube (1 + 1)",
        "n * n * n  where n = 1 + 1",
        "2 * 2 * 2",
        "4 * 2",
        "8",
    ];
    assert_eq!(main_line("", "cube (1 + 1)"), expected);
    assert_eq!(
        main_line("-s normal", "cube (1 + 1)")[1],
        "(1 + 1) * (1 + 1) * (1 + 1)"
    );
    assert_eq!(main_line("-s applicative", "cube (1 + 1)")[1], "cube 2");
}

#[test]
fn two_nodes_of_one_name_are_told_apart_by_a_digit() {
    let lines = main_line("", "cube (cube (1 + 1))");
    assert_eq!(lines[2], "n * n * n  where n = n1 * n1 * n1; n1 = 1 + 1");
}

#[test]
fn guards_are_worked_to_one_side_across_equations() {
    let expected = "  grade 50\n      50 >= 70 = False\n      50 >= 40 = True\n\
                    = { grade mark | mark >= 40 }\n  'B'\n";
    assert_eq!(calc("", "grade 50").out, expected);
}

#[test]
fn a_call_that_matches_no_equation_is_the_last_line() {
    let ran = calc("", "grade 5");
    assert_eq!(
        ran.out,
        "  grade 5\n      5 >= 70 = False\n      5 >= 40 = False\n"
    );
    assert!(
        ran.err.contains("no equation of `grade` matches `5`"),
        "{}",
        ran.err
    );
    assert_eq!(
        ran.code,
        shell("thunkscope trace - --lang hs -e 'grade 5'", PROGRAM).code
    );
}

#[test]
fn the_library_counts_without_showing_it() {
    let expected = ["drop 2 [7..9]", "drop 2 (7 : [8..9])", "drop 1 [8..9]"];
    assert_eq!(main_line("", "drop 2 [7..9]")[..3], expected);
    assert_eq!(main_line("", "even 3"), ["even 3", "False"]);
    assert_eq!(main_line("", "[1..1]"), ["[1..1]", "[1]"]);
}

#[test]
fn a_local_function_is_defined_in_json_and_only_named_in_text() {
    let definition = "go [] n = n; go (_:rest) n = go rest (n + 1)";
    for flags in ["", "-s normal"] {
        assert_eq!(
            main_line(flags, "count [5]")[1],
            format!("go [5] 0  where {definition}")
        );
        assert!(calc(flags, "count [5]").out.contains("\n  go [5] 0\n"));
    }
}

#[test]
fn a_pattern_binding_keeps_its_pattern() {
    let expected = "first ++ rest  where (first, rest) = splitAt 1 [1,2]";
    assert_eq!(main_line("", "ends [1,2]")[1], expected);
}

#[test]
fn a_users_text_stays_text_in_each_format() {
    let expression = r#"id "<b>%```""#;
    assert!(
        calc("--format markdown", expression)
            .out
            .starts_with("````haskell\n")
    );
    assert!(
        calc("--format html", expression)
            .out
            .contains("&quot;&lt;b&gt;%")
    );
    assert!(!calc("--format latex", expression).out.contains('%'));
}

#[test]
fn a_strategy_that_cannot_be_followed_is_refused() {
    let ran = calc("-s heap", "cube 2");
    assert_eq!((ran.code, ran.out.as_str()), (2, ""));
    assert!(ran.err.contains("use `trace`"), "{}", ran.err);
}

#[test]
fn an_error_of_the_library_names_the_call_and_the_users_line() {
    let ran = calc("", "cube (head [])");
    assert!(
        ran.out.ends_with("  n * n * n  where n = head []\n"),
        "{}",
        ran.out
    );
    assert!(
        ran.err.contains("`head []` fails") && ran.err.contains("cube (head [])"),
        "{}",
        ran.err
    );
}

#[test]
fn call_by_need_reads_like_graph_reduction() {
    assert_eq!(
        main_line("-s need", "cube (1 + 1)"),
        main_line("", "cube (1 + 1)")
    );
}

#[test]
fn work_inside_show_is_not_hidden() {
    let text = calc("", "show (map cube [1,2])").out;
    assert!(
        text.contains("2 * 2 * 2") && text.ends_with("\"[1,8]\"\n"),
        "{text}"
    );
}

#[test]
fn a_lambda_term_has_names_where_a_trace_has_numbers() {
    let printed = |command: &str| {
        let lines = shell(
            &format!("thunkscope {command} - --json"),
            "(\\x. x + x) (2 * 3)",
        )
        .objects();
        lines
            .iter()
            .map(|line| line.to_string())
            .collect::<String>()
    };
    assert!(printed("calc").contains("x + x  where x = 2 * 3"));
    assert!(printed("trace").contains("#1 + #1  where #1 = 2 * 3"));
}

/// The main line of `calc` as text, and what went to standard error.
fn printed(program: &str, expression: &str, input: &str) -> (Vec<String>, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Main.hs");
    std::fs::write(&path, program).unwrap();
    let command = format!("thunkscope calc {} -e '{expression}'", path.display());
    let ran = shell(&command, input);
    let lines = ran.out.lines().map(|line| line.trim().to_string());
    (lines.collect(), ran.err)
}

fn assert_prints(program: &str, expression: &str, expected: &str) {
    let (lines, _) = printed(program, expression, "");
    assert!(lines.iter().any(|line| line == expected), "{lines:#?}");
}

#[test]
fn different_local_functions_have_different_names() {
    let program = "import Data.List (sort)\n\
                   go n = 100\n\
                   merge xs ys = xs ++ ys\n\
                   next n = go n where go k = k + 1\n\
                   scale by n = go n where go k = by * k\n";
    assert_prints(program, "next 1 + go 1", "go1 1 + go 1");
    assert_prints(program, "scale 2 1 * 3", "go 1 * 3");
    let power = "power b e = go e where { go 0 = 1; go k = b * go (k - 1) }";
    assert_prints(power, "power 2 (power 3 1)", "go (go1 1)");
    let (lines, _) = printed(program, "sort [3,1,2]", "");
    let passes_for_the_users = |line: &String| !line.starts_with('=') && line.contains("merge ");
    assert!(!lines.iter().any(passes_for_the_users), "{lines:#?}");
}

#[test]
fn a_record_update_and_a_read_are_one_step_each() {
    let program = "data P = P { name :: String, age :: Int }\ndata C = R | G deriving (Show, Read)";
    assert_prints(program, "age (P [] 3) { age = 4 }", "= { update age }");
    let (lines, _) = printed(program, r#"read "G" :: C"#, "");
    assert_eq!(lines, [r#"read "G""#, "= { read s }", "G"]);
}

#[test]
fn an_error_deep_in_the_library_or_in_an_action_points_at_the_users_call() {
    let program =
        "third xs = xs !! 2\nask = do\n  putStrLn \"?\"\n  n <- readLn\n  print (n + 1 :: Int)";
    let (_, error) = printed(program, "1 + third [1]", "");
    assert!(error.contains("Main.hs:1:12"), "{error}");
    let (lines, error) = printed(program, "ask", "x\n");
    assert!(
        error.contains("no parse") && !lines.concat().contains("Thrown"),
        "{lines:#?}"
    );
}

#[test]
fn an_action_that_calls_itself_reads_the_same_in_each_round() {
    let program = "again = do { s <- getLine; if null s then return () else again }";
    let (lines, _) = printed(program, "again", "a\nb\n\n");
    let round = "do { s <- getLine; if null s then return () else again }";
    assert_eq!(
        lines.iter().filter(|line| *line == round).count(),
        3,
        "{lines:#?}"
    );
    assert!(!lines.concat().contains("where"), "{lines:#?}");
}

#[test]
fn a_lazy_pattern_may_drop_what_it_binds() {
    assert_prints("", r"map (\ ~(a, b) -> a) [(1,2)]", "[1]");
}
