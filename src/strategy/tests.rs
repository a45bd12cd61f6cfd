//! The strategies, checked against each other, against the `lambda_calculus` crate, and against
//! the step counts of Jebus.

use std::rc::Rc;

use lambda_calculus::{APP, CBN, CBV, NOR, Term as Peer};
use proptest::prelude::*;
use proptest::sample::Index;

use super::{Purpose, Strategy};
use crate::load::Encoding;
use crate::machine::{Intervention, Machine, Order, Status, Tuning};
use crate::scene::Request;
use crate::term::{Name, Node, Paradigm, Program, Term};
use crate::testing::{
    DECLARATIONS, any_strategy, evaluate, program, pure_term, rich_term, seeded, strategy, told,
    try_program,
};

const FULL: [&str; 4] = ["normal", "applicative", "graph", "graph-applicative"];

fn check(text: &str, strategies: &[&str], expected: &str) {
    for name in strategies {
        assert_eq!(
            told(&evaluate(&program(text), name, 100_000)),
            expected,
            "{text} under {name}"
        );
    }
}

fn rules(text: &str, name: &str) -> String {
    evaluate(&program(text), name, 100_000).tally.to_string()
}

fn start(strategy: &Strategy, program: &Rc<Program>) -> Box<dyn Machine> {
    strategy.start(program, &program.entries[0], Tuning::default())
}

fn redexes(text: &str, name: &str) -> Vec<String> {
    let program = program(text);
    let mut machine = start(strategy(name), &program);
    std::iter::from_fn(|| machine.step_aloud(&Request::with_budget(200)))
        .take(50)
        .map(|account| account.redex)
        .collect()
}

fn to_peer(term: &Term, scope: &mut Vec<Name>) -> Peer {
    match term.node() {
        Node::Var(name) => {
            Peer::Var(scope.iter().rev().position(|bound| bound == name).unwrap() + 1)
        }
        Node::App([function, argument]) => {
            lambda_calculus::app(to_peer(function, scope), to_peer(argument, scope))
        }
        Node::Lam(lambda, body) => {
            scope.push(lambda.parameter);
            let body = to_peer(body, scope);
            scope.pop();
            lambda_calculus::abs(body)
        }
        other => panic!("not a pure term: {other:?}"),
    }
}

fn peer_of(text: &str) -> Peer {
    to_peer(&program(text).entries[0].term, &mut Vec::new())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn steps_and_results_agree_with_the_lambda_calculus_crate(body in pure_term()) {
        let closed = format!("(\\x y z y'. {body}) (\\a. a) (\\a b. a) (\\a b. b a) (\\a. a a)");
        for (name, order) in [
            ("normal", NOR),
            ("applicative", APP),
            ("name", CBN),
            ("value", CBV),
        ] {
            let ours = evaluate(&program(&closed), name, 60);
            if ours.peak_size < 5000 {
                let mut theirs = peer_of(&closed);
                let steps = theirs.reduce(order, ours.steps as usize + 1) as u64;
                match ours.answer() {
                    Some(answer) => {
                        let result = peer_of(&answer.result);
                        prop_assert_eq!((ours.steps, result), (steps, theirs), "{}", name);
                    }
                    None => {
                        prop_assert_eq!(steps, ours.steps + 1, "{} should not have ended", name)
                    }
                }
            }
        }
    }

    #[test]
    fn graph_and_tree_agree_on_pure_normal_forms(text in pure_term()) {
        let program = program(&text);
        for (tree, graph) in [("normal", "graph"), ("applicative", "graph-applicative")] {
            let copied = evaluate(&program, tree, 200);
            let shared = evaluate(&program, graph, 200);
            if let Some(answer) = copied.answer() {
                let nameless = shared.answer().map(|answer| answer.nameless);
                prop_assert_eq!(nameless, Some(answer.nameless), "{}", told(&shared));
                prop_assert!(shared.steps <= copied.steps, "sharing never costs steps");
            }
        }
    }

    #[test]
    fn all_strategies_that_end_agree_on_any_program(text in rich_term()) {
        let program = program(&format!("{DECLARATIONS}{text}"));
        let [normal, others @ ..] = FULL.map(|name| evaluate(&program, name, 150));
        for other in &others {
            // A local function is printed by its name, which a tree may have had to change.
            if let Some(expected) = normal.answer()
                && let Some(found) = other.answer()
                && !text.contains("z 0")
            {
                prop_assert_eq!(
                    expected.nameless,
                    found.nameless,
                    "{} gives {}, not {}",
                    other.strategy.name,
                    &found.result,
                    &expected.result
                );
            }
        }
        let graph = &others[1];
        if normal.end.status == Status::Done {
            prop_assert!(
                matches!(graph.end.status, Status::Done | Status::Limit),
                "{}",
                told(graph)
            );
        }
        if graph.end.status == Status::Done {
            prop_assert!(
                matches!(normal.end.status, Status::Done | Status::Limit),
                "{}",
                told(&normal)
            );
        }
    }

    /// The search carries on from the last redex, and must find what a search from the root finds.
    #[test]
    fn carrying_on_finds_the_same_redex_as_starting_again(
        text in rich_term(),
        strategy in any_strategy()
    ) {
        let program = program(&format!("{DECLARATIONS}{text}"));
        let mut carrying_on = start(strategy, &program);
        let mut restarting = carrying_on.fork();
        let request = Request::with_budget(100);
        for _ in 0..25 {
            restarting.set_order(strategy.order);
            let one = carrying_on.step_aloud(&request);
            let other = restarting.step_aloud(&request);
            let [one, other] = [one, other].map(|step| step.map(|account| account.event.rule));
            prop_assert_eq!(one, other);
            if carrying_on.size() > 5000 {
                break;
            }
            prop_assert_eq!(carrying_on.fingerprint(), restarting.fingerprint());
        }
    }

    #[test]
    fn changing_order_midway_keeps_the_normal_form(
        text in pure_term(),
        flips in prop::collection::vec(any::<bool>(), 12),
        graph in any::<bool>()
    ) {
        let program = program(&text);
        if let Some(expected) = evaluate(&program, "applicative", 100).answer() {
            let name = if graph { "graph" } else { "normal" };
            let mut machine = start(strategy(name), &program);
            for applicative in flips {
                let order = if applicative {
                    Order::Applicative
                } else {
                    Order::Normal
                };
                machine.set_order(order);
                machine.step();
            }
            machine.set_order(Order::Normal);
            while machine.step().is_some() {}
            prop_assert_eq!(machine.answer(1 << 28).unwrap().nameless, expected.nameless);
        }
    }
}

#[test]
fn church_counts_are_those_of_jebus() {
    let count = |text, name| {
        let outcome = evaluate(&try_program(text, Encoding::Church).unwrap(), name, 10_000);
        (outcome.steps, outcome.answer().unwrap().readings[0].clone())
    };
    let branching = "let f = \\x. if iszero x then x + 3 else x * 3 in f 0";
    assert_eq!(count(branching, "normal"), (11, "3".into()));
    assert_eq!(count(branching, "applicative"), (15, "3".into()));
    assert_eq!(
        count(
            "let rec fact = \\x. if iszero x then 1 else x * fact (x - 1) in fact 4",
            "normal"
        ),
        (9236, "24".into())
    );
}

#[test]
fn an_argument_substituted_earlier_is_not_copied_with_the_body() {
    assert_eq!(
        rules("(\\f. f 1 + f 2) ((\\x y. x + y) (3 * 4))", "graph"),
        "beta 4, * 1, + 3"
    );
}

#[test]
fn a_part_of_the_body_itself_is_copied_since_the_machine_is_not_fully_lazy() {
    assert_eq!(
        rules("(\\f. f 1 + f 2) (\\y. y + 3 * 4)", "graph"),
        "beta 3, * 2, + 3"
    );
}

#[test]
fn a_top_level_constant_is_evaluated_once_on_a_graph() {
    assert_eq!(
        rules("c = 2 * 3\nf x = x + c\nf c", "graph"),
        "unfold 2, beta 1, * 1, + 1"
    );
}

#[test]
fn a_shared_number_used_as_a_function_stays_a_number_for_the_others() {
    check("(\\n. n succ (n + 1)) 2", &FULL, "5");
}

#[test]
fn a_binder_keeps_its_name_unless_it_would_capture() {
    check("(\\x y. x) z", &FULL, "λy. z");
    check("(\\x y. y) y", &FULL, "λy. y");
    check("(\\x y. x y) y", &FULL, "λy'. y y'");
    check("(\\x y. x y y') y", &FULL, "λy''. y y'' y'");
    check("f = \\x. y\n\\y. f y", &FULL, "λy'. y");
    check("(\\x succ. x succ) succ", &FULL, "λsucc'. succ succ'");
}

#[test]
fn branches_behind_a_variable_come_last() {
    for name in FULL {
        assert_eq!(
            redexes("f (if c then 1 + 1 else 2 + 2) (3 + 3)", name),
            ["3 + 3", "1 + 1", "2 + 2"],
            "{name}"
        );
    }
    check(
        "\\x. if x then 1 else ERROR",
        &FULL,
        "λx. if x then 1 else ERROR",
    );
    check("false && 1 / 0 == 1", &FULL, "false");
}

#[test]
fn a_name_is_unfolded_only_when_it_is_needed() {
    assert_eq!(
        redexes("K I (1 + 1)", "applicative"),
        ["K", "(λx y. x) I", "1 + 1", "(λy. I) 2"]
    );
    assert_eq!(rules("two = I I\nK 1 two", "normal"), "unfold 1, beta 2");
    assert_eq!(
        rules("two = I I\nK 1 two", "applicative"),
        "unfold 3, beta 3"
    );
}

#[test]
fn data_and_patterns_work_under_every_order() {
    check(
        "fact 0 = 1\nfact n = n * fact (n - 1)\nfact 20",
        &FULL,
        "2432902008176640000",
    );
    check(
        "letrec even 0 = true; even n = odd (n - 1); odd 0 = false; odd n = even (n - 1) in odd 7",
        &FULL,
        "true",
    );
    check(
        "data M = N | J a\ncase J (CONS (1 + 1) NIL) of \
         { J NIL -> 0; J (CONS 2 _) -> 'y'; _ -> 2 }",
        &FULL,
        "'y'",
    );
    check("(\\0. 1) 2 3 [] (\\[a, b]. b) [1, 2] [] ERROR", &FULL, "2");
    check(
        "[\"ab\" < \"b\", [1, 2] == [1, 2], \"ab\" /= \"ab\", [1, 3] <= [1, 2]]",
        &FULL,
        "[true, true, false, false]",
    );
}

#[test]
fn a_bad_end_says_why() {
    check(
        "1 + true",
        &FULL,
        "stuck: `+` needs a number, but its second argument is `true`",
    );
    check(
        "[1, 2] 3",
        &FULL,
        "stuck: a pair is applied to an argument, but it is not a function",
    );
    check(
        "f 0 = 1\nf (1 + 1)",
        &FULL,
        "error: no equation of `f` matches `2`",
    );
    check("HEAD NIL", &FULL, "error: HEAD of an empty list");
    check(
        "9 ** 9 ** 9",
        &FULL,
        "limit: this number would be larger than the limit of 2^24 bits",
    );
    check(
        "(\\x. x) (y z)",
        &["value"],
        "stuck: call by value passes only values, and this argument waits for a free variable",
    );
}

#[test]
fn loops_are_proved() {
    let looping = [
        "Ω",
        "Y I",
        "letrec x = x in x",
        "letrec a = b; b = a in a",
        "f 0 = f 1\nf 1 = f 0\nf 0",
    ];
    let black_holes = [
        "letrec x = x + 1 in x",
        "letrec f = f 1 in f",
        "x = 1 + x\nx",
        "letrec l = CONS 1 l in l",
    ];
    let cases = looping
        .iter()
        .flat_map(|text| FULL.map(|name| (text, name)))
        .chain(black_holes.iter().map(|text| (text, "graph")));
    for (text, name) in cases {
        assert_eq!(
            evaluate(&program(text), name, 1000).end.status,
            Status::Loop,
            "{text} under {name}"
        );
    }
    let late = "f n = if n == 0 then Ω else seq n f (n - 1)\nf 20000";
    assert_eq!(
        evaluate(&program(late), "graph", 1_000_000).end.status,
        Status::Loop
    );
}

#[test]
fn cut_off_nodes_are_reclaimed_cycles_included() {
    let counting = "count n = if n == 0 then 0 else count (n - 1)\ncount 30000";
    assert!(evaluate(&program(counting), "graph", 1_000_000).peak_size < 50);
    let knots = "go n = if n == 0 then 0 else letrec l = CONS 1 l in go (n - HEAD l)\ngo 30000";
    let outcome = evaluate(&program(knots), "graph", 1_000_000);
    assert_eq!(told(&outcome), "0");
    assert!(outcome.peak_size < 10_000, "{}", outcome.peak_size);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let deep = format!(
        "(\\n. n) (\\f x. {}x{})",
        "f (".repeat(20_000),
        ")".repeat(20_000)
    );
    for name in FULL {
        assert_eq!(
            evaluate(&program(&deep), name, 10)
                .answer()
                .unwrap()
                .readings,
            ["20000"]
        );
        assert_eq!(
            told(&evaluate(&program("100000 succ 0"), name, 200_000)),
            "100000"
        );
    }
}

#[test]
fn a_result_of_exponential_size_is_a_limit_and_not_a_hang() {
    for name in ["applicative", "graph"] {
        let outcome = evaluate(&program("60 (\\x. f x x) y"), name, 1000);
        assert_eq!(
            (outcome.end.status, outcome.reported_end().status),
            (Status::Done, Status::Limit)
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn all_strategies_that_end_agree_on_the_value(text in rich_term()) {
        let closed = format!("(\\x y z y'. {text}) 1 true (CONS 2 NIL) succ");
        let program = program(&format!("{DECLARATIONS}{closed}"));
        let Some(expected) = evaluate(&program, "graph", 2000)
            .answer()
            .map(|answer| answer.result.clone())
        else {
            return Ok(());
        };
        let is_datum = expected.parse::<i64>().is_ok()
            || ["true", "false", "NIL", "A"].contains(&expected.as_str());
        let evaluators = Strategy::all_for(Paradigm::Functional)
            .filter(|strategy| strategy.purpose == Purpose::Evaluation);
        for strategy in evaluators {
            let outcome = evaluate(&program, strategy.name, 3000);
            let must_answer =
                strategy.order == Order::Normal && outcome.end.status != Status::Limit;
            if is_datum && (outcome.answer().is_some() || must_answer) {
                prop_assert_eq!(&told(&outcome), &expected, "{}", strategy.name);
            }
        }
    }

    #[test]
    fn every_way_to_a_normal_form_reaches_the_same(
        text in pure_term(),
        has_eta in any::<bool>(),
        picks in prop::collection::vec(any::<Index>(), 4)
    ) {
        let mut program = program(&text);
        Rc::make_mut(&mut program).has_eta = has_eta;
        let Some(expected) = evaluate(&program, "normal", 300)
            .answer()
            .map(|answer| answer.nameless)
        else {
            return Ok(());
        };
        for name in [
            "normal",
            "graph",
            "graph-full",
            "parallel",
            "graph-applicative",
        ] {
            let mut machine = start(strategy(name), &program);
            for pick in &picks {
                let request = Request {
                    marks_every_redex: true,
                    ..Request::with_budget(500)
                };
                let outline = machine.scene(&request).outline.unwrap();
                if let redexes @ [_, ..] = &outline.redexes()[..] {
                    let intervention = Intervention::Pick {
                        above: outline.above,
                        route: pick.get(redexes).1.clone(),
                    };
                    prop_assert!(machine.intervene(&intervention) && machine.step().is_some());
                }
            }
            if (0..1000).any(|_| machine.size() < 5000 && machine.step().is_none()) {
                prop_assert_eq!(
                    machine.answer(1 << 28).unwrap().nameless,
                    expected,
                    "{}",
                    name
                );
            }
        }
    }
}

#[test]
fn a_free_expression_is_evaluated_once_only_with_full_laziness() {
    for text in [
        "g x y = y + sqrt x\nf = g 4\nf 1 + f 2",
        "f 0 = 0\nf n = f (n - 1) + sqrt 4\nf 2",
        "g x y = let r = sqrt x in y + r\nlet f = g 4 in f 1 + f 2",
    ] {
        let roots = |name| {
            evaluate(&program(text), name, 1000)
                .tally
                .iter()
                .find(|(rule, _)| rule.name() == "sqrt")
                .unwrap()
                .1
        };
        assert_eq!(
            ["graph", "super", "graph-full", "super-full"].map(roots),
            [2, 2, 1, 1],
            "{text}"
        );
    }
}
