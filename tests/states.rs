//! A state that is written in Haskell must mean what the program means.

mod shell;

use shell::shell;

/// Every state of the trace of `expression`, with `program` on standard input.
fn states(program: &str, strategy: &str, expression: &str) -> Vec<String> {
    let command = format!("thunkscope trace - --lang hs --json -s {strategy} -e '{expression}'");
    let ran = shell(&command, program);
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    let steps = ran.objects();
    let state = |step: &serde_json::Value| step["term"].as_str().unwrap().to_owned();
    steps.iter().map(state).collect()
}

fn assert_shows(program: &str, strategy: &str, expression: &str, expected: &str) {
    let states = states(program, strategy, expression);
    assert!(states.iter().any(|state| state == expected), "{states:#?}");
}

#[test]
fn a_let_is_renamed_where_its_own_value_mentions_its_name() {
    let program = "y = 100\nf x = let y = x + 1 in y";
    for strategy in ["graph", "normal"] {
        assert_shows(program, strategy, "f y", "let y' = y + 1 in y'");
    }
}

#[test]
fn a_renamed_operator_is_still_an_operator() {
    let program = "a +++ b = a - b\nj x = let (+++) = (*) in x +++ 2";
    assert_shows(
        program,
        "normal",
        "j (1 +++ 2)",
        "let (+++!) = (*) in 1 +++ 2 +++! 2",
    );
}

#[test]
fn a_copied_function_goes_by_the_name_that_is_bound_to_it() {
    let program = "g x = go 1 where { go 0 = x; go n = go (n - 1) }";
    let states = states(program, "need", "g 5");
    assert!(
        states.iter().all(|state| !state.contains("go'")),
        "{states:#?}"
    );
}

#[test]
fn a_local_fixity_stays_with_its_function() {
    let program = "h x = let { infixl 1 %; p % q = p - q } in x % 3 + 4";
    // The library has a `%` too.
    let expected = "let x = 1 + 1 in let infixl 1 %!; p %! q = p - q in x %! 3 + 4";
    assert_shows(program, "need", "h (1 + 1)", expected);
}

#[test]
fn a_pattern_binding_does_not_seem_to_call_the_users_fst() {
    let program = "import Prelude hiding (fst)\nfst _ = 0\np x = let (a, b) = x in a + b";
    assert_shows(
        program,
        "normal",
        "p (1, 2)",
        "Prelude.fst (1,2) + snd (1,2)",
    );
}

#[test]
fn a_lazy_pattern_is_shown_where_it_was_written() {
    let program = "newtype Box a = Box a\n\
                   f = map (\\(Box x) -> x) []\n\
                   g = map (\\ ~(a, b) -> a) []\n\
                   h = case Box 1 of Box x -> x";
    assert_shows(program, "graph", "f", "map (\\(Box x) -> x) []");
    assert_shows(program, "graph", "g", "map (\\(~(a, b)) -> a) []");
    assert_shows(program, "graph", "h", "case Box 1 of { Box x -> x }");
}
