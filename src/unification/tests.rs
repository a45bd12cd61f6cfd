//! The examples of the book, and the laws of a most general unifier.

use proptest::prelude::*;

use super::*;
use crate::source::Sources;
use crate::term::Name;
use crate::testing::seeded;

fn problem(text: &str) -> Result<Problem, Diagnostic> {
    Problem::read(Sources::new("test", text).main()).map(|(_, problem)| problem)
}

/// The rules that are used, and the machine at its end.
fn solve(problem: &Problem) -> (String, Unification) {
    let mut machine = Unification::new(problem);
    let rules: Vec<&str> = std::iter::from_fn(|| Some(machine.step()?.rule.name())).collect();
    (rules.join(" "), machine)
}

#[test]
fn problems_are_solved_rule_by_rule() {
    for (text, rules, unifier) in [
        // Examples 5.2.4 to 5.2.7.
        ("{α ≐ β}", "", Some("{α ↦ β}")),
        (
            "{(a → b) ≐ Bool → Bool}",
            "Decompose2",
            Some("{a ↦ Bool, b ↦ Bool}"),
        ),
        (
            "a -> [a] = Bool -> c, [d] = c",
            "Decompose2 Solve Orient Solve Decompose1",
            Some("{a ↦ Bool, c ↦ [Bool], d ↦ Bool}"),
        ),
        ("a = [b], b = [a]", "Solve OccursCheck", None),
        ("a -> [b] = a -> c -> d", "Decompose2 Elim Fail2", None),
        ("Int = Bool", "Fail1", None),
        ("(a, b) = (a, b, c)", "Fail1", None),
        ("Int = Int", "Decompose1", Some("{}")),
        (
            "Tree a = Tree (Maybe (b -> b))\n('c, ()) =\n  (Int, d); e = (a -> a) -> a",
            "Decompose1 Solve Decompose1 Orient",
            Some(
                "{a ↦ Maybe (b -> b), 'c ↦ Int, d ↦ (), \
                 e ↦ (Maybe (b -> b) -> Maybe (b -> b)) -> Maybe (b -> b)}",
            ),
        ),
    ] {
        let (used, machine) = solve(&problem(text).unwrap());
        let found = machine.unifier().map(|unifier| unifier.to_string());
        assert_eq!(
            (used.as_str(), found.as_deref()),
            (rules, unifier),
            "{text}"
        );
    }
}

#[test]
fn what_is_no_problem_is_refused_with_its_cause() {
    for (text, told) in [
        ("", "nothing to unify"),
        ("a -> b", "expected `=`"),
        ("a = ", "a type after `=`"),
        ("m a = [a]", "takes no arguments"),
        ("Tree a = Tree a b", "has 2 arguments here"),
        ("[] = a", "takes 1 argument"),
        ("a = b = c", "does not belong"),
        ("a * b = c", "no meaning"),
    ] {
        let message = problem(text).unwrap_err().message;
        assert!(message.contains(told), "{text}: {message}");
    }
    assert!(problem("a = int").unwrap().note().is_some());
}

#[test]
fn types_that_double_meet_the_limit_and_deep_ones_are_solved() {
    let doubling: Vec<String> = (0..60)
        .map(|n| format!("a{n} = (a{0}, a{0})", n + 1))
        .collect();
    let (_, machine) = solve(&problem(&doubling.join(", ")).unwrap());
    assert_eq!(machine.end().unwrap().status, Status::Limit);
    machine.scene(&Request::with_budget(100));
    let deep = format!("a = {}b{}, b = Int", "[".repeat(20_000), "]".repeat(20_000));
    let (_, machine) = solve(&problem(&deep).unwrap());
    assert!(machine.answer(0).unwrap().result.contains("[Int]"));
}

fn any_type(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(leaves).prop_map(String::from);
    leaf.prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|element| format!("[{element}]")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a} -> {b})")),
            (inner.clone(), inner).prop_map(|(a, b)| format!("(Either {a} {b})")),
        ]
    })
}

fn read_type(text: &str) -> Type {
    problem(&format!("x = {text}")).unwrap().equations[0]
        .right
        .clone()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_unifier_makes_both_sides_equal(
        sides in prop::collection::vec([any_type(&["a", "b", "c", "d", "Int"]), any_type(&["a", "e", "f"])], 1..4),
    ) {
        let each: Vec<String> = sides.iter().map(|sides| sides.join(" = ")).collect();
        let problem = problem(&each.join(", ")).unwrap();
        if let Some(unifier) = solve(&problem).1.unifier() {
            for Equation { left, right, .. } in &problem.equations {
                prop_assert_eq!(unifier.apply(left).to_string(), unifier.apply(right).to_string());
            }
            prop_assert_eq!(unifier.after(&unifier).to_string(), unifier.to_string());
        }
    }

    /// A type and an instance of it have a known unifier, which the one found must be as general as.
    #[test]
    fn a_unifier_is_found_and_is_most_general(
        general in any_type(&["a", "b", "c", "Int"]),
        values in [any_type(&["c", "d", "Int"]), any_type(&["c", "d", "Bool"])],
    ) {
        let names = ["a", "b"].map(Name::new);
        let known: TypeSubstitution = names.into_iter().zip(values.iter().map(|text| read_type(text))).collect();
        let instance = known.apply(&read_type(&general));
        let (_, machine) = solve(&problem(&format!("{instance} = {general}")).unwrap());
        let found = machine.unifier().unwrap();
        for name in ["a", "b", "c", "d"] {
            let variable = read_type(name);
            prop_assert_eq!(
                known.after(&found).apply(&variable).to_string(),
                known.apply(&variable).to_string()
            );
        }
    }
}
