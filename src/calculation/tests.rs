//! Every line of a calculation reads back, and has the value of the first.

use proptest::prelude::*;

use super::{Calculation, Context, Line};
use crate::load::{Input, LoadOptions, load};
use crate::machine::{Run, Tuning};
use crate::term::Notation;
use crate::testing::{evaluate, seeded, strategy, told};

const COURSE: &str = "\
double n = n + n
clamp n
  | n < low = low
  | n > 5 = 5
  where low = 0 - 1
clamp n = n
insert x [] = [x]
insert x whole@(y:ys) | x <= y = x : whole | otherwise = y : insert x ys
scaled k xs = go xs
  where go [] = []
        go (y:ys) = k * y : go ys
swapped xs = back ++ front where (front, back) = splitAt 1 xs
sign n = case compare n 0 of { LT -> -1; order | order == EQ -> 0; _ -> 1 }
";

fn number(list: BoxedStrategy<String>, inner: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let unary =
        prop::sample::select(&["double", "clamp", "sign", "abs", "(+ 1)", "(\\x -> x * x)"][..]);
    let binary = prop::sample::select(&["+", "-", "`max`"][..]);
    let fold = prop::sample::select(&["sum", "length", "foldl (-) 0"][..]);
    prop_oneof![
        (unary, inner.clone()).prop_map(|(f, x)| format!("({f} {x})")),
        (inner.clone(), binary, inner.clone()).prop_map(|(x, f, y)| format!("({x} {f} {y})")),
        (inner.clone(), inner).prop_map(|(x, y)| format!("(let x = {x} in x - {y} * x)")),
        (fold, list).prop_map(|(f, xs)| format!("({f} {xs})")),
    ]
    .boxed()
}

fn list(number: BoxedStrategy<String>, inner: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let unary = prop::sample::select(&["swapped", "map clamp", "filter odd", "reverse"][..]);
    let binary = prop::sample::select(&["insert", "scaled", "take", "drop"][..]);
    prop_oneof![
        (unary, inner.clone()).prop_map(|(f, xs)| format!("({f} {xs})")),
        (binary, number.clone(), inner.clone()).prop_map(|(f, n, xs)| format!("({f} {n} {xs})")),
        (inner.clone(), number).prop_map(|(xs, n)| format!("[x + 1 | x <- {xs}, x > {n}]")),
        (inner.clone(), inner).prop_map(|(xs, ys)| format!("[x * y | x <- {xs}, y <- {ys}]")),
    ]
    .boxed()
}

fn expression() -> BoxedStrategy<String> {
    let mut numbers = (0..4u8).prop_map(|n| n.to_string()).boxed();
    let mut lists = prop::sample::select(&["[]", "[2,1]", "[1..2]"][..])
        .prop_map(String::from)
        .boxed();
    for _ in 0..2 {
        let deeper = number(lists.clone(), numbers.clone());
        lists = list(numbers, lists);
        numbers = deeper;
    }
    prop_oneof![numbers, lists].boxed()
}

/// A line may end in `where`, so it is read as the right side of a definition.
fn input(line: &str) -> Input {
    let text = format!("{COURSE}line = {line}\nmain = print line");
    Input::new("test.hs", &text, Notation::Haskell)
}

fn value(line: &str) -> String {
    let input = input(line);
    let loaded = load(&input, &mut input.sources(), LoadOptions::default());
    let program = loaded
        .unwrap_or_else(|error| panic!("{line}: {error:?}"))
        .program;
    told(&evaluate(&program, "graph", 100_000))
}

fn calculated(expression: &str, name: &str) -> Vec<(Line, String)> {
    let input = Input {
        expression: Some(expression.into()),
        ..Input::new("test.hs", COURSE, Notation::Haskell)
    };
    let mut sources = input.sources();
    let program = load(&input, &mut sources, LoadOptions::default())
        .unwrap()
        .program;
    let mut run = Run::new(strategy(name).start(&program, &program.entries[0], Tuning::default()));
    let mut machine = run.machine().fork();
    machine.name_shared_parts();
    let mut behind = Run::new(machine);
    let context = Context::new(&program, &sources);
    let mut calculation = Calculation::new(&context, 0);
    let mut lines = Vec::new();
    loop {
        let is_last = run.end().is_some() || run.steps == 60;
        for line in calculation.follow(&run, is_last) {
            while behind.steps < line.state && behind.step().is_some() {}
            let machine = behind.machine().followed().unwrap();
            let text = context.standing_alone(machine, &line).unwrap();
            lines.push((line, text));
        }
        if is_last {
            return lines;
        }
        run.step();
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_line_has_the_value_of_the_first_of_its_calculation(
        expression in expression(),
        name in prop::sample::select(&["graph", "normal", "graph-applicative", "need", "parallel"][..]),
    ) {
        // The value of the main line, and of each side calculation that is open.
        let mut values: Vec<String> = Vec::new();
        for (line, text) in calculated(&expression, name) {
            let found = value(&text);
            if line.change.is_none() {
                values.resize(line.depth, String::new());
                values.push(found);
            } else {
                prop_assert_eq!(&found, &values[line.depth], "{}", text);
            }
        }
        prop_assert_eq!(&values[0], &value(&expression));
    }
}
