//! What a step's sentence claims is held against the states around it.
//!
//! The states are taken as they are printed and read back, so the witness is the parser and the
//! terms' own free variables, and shares no code with the narrators.

use std::rc::Rc;

use proptest::prelude::*;

use crate::load::Encoding;
use crate::machine::{Status, Tuning};
use crate::scene::Request;
use crate::term::{Name, Node, Program, Term};
use crate::testing::{
    DECLARATIONS, evaluate, program, pure_term, rich_term, seeded, strategy, told, try_program,
};

/// A step as a trace prints it.
#[derive(Debug)]
struct Step {
    before: String,
    redex: String,
    sentence: String,
    after: String,
}

fn steps(text: &str, name: &str) -> Vec<Step> {
    let program = program(&format!("{DECLARATIONS}{text}"));
    let mut machine = strategy(name).start(&program, &program.entries[0], Tuning::default());
    let request = Request::with_budget(4000);
    let mut steps = Vec::new();
    while steps.len() < 12 && machine.size() < 400 {
        let before = machine.scene(&request).line.string;
        let Some(account) = machine.step_aloud(&request) else {
            break;
        };
        steps.push(Step {
            before,
            redex: account.redex,
            sentence: account.sentence.with_backticks(),
            after: machine.scene(&request).line.string,
        });
    }
    steps
}

fn read_back(line: &str) -> Rc<Program> {
    try_program(&format!("{DECLARATIONS}{line}"), Encoding::BuiltIn)
        .unwrap_or_else(|error| panic!("{line}: {error:?}"))
}

/// A tag without its `where` is read as a free variable.
fn term(text: &str) -> Term {
    read_back(&text.replace('#', "tag")).entries[0].term.clone()
}

fn occurrences(name: Name, term: &Term) -> usize {
    let node = term.node();
    let inside = node
        .children()
        .iter()
        .enumerate()
        .filter(|&(position, _)| !node.binders(position).contains(&name));
    usize::from(matches!(node, Node::Var(used) if *used == name))
        + inside
            .map(|(_, child)| occurrences(name, child))
            .sum::<usize>()
}

/// The quotation that follows `lead`.
fn quoted_after<'a>(sentence: &'a str, lead: &str) -> Option<&'a str> {
    sentence
        .split_once(&format!("{lead}`"))?
        .1
        .split('`')
        .next()
}

/// The number in "both …" or "all 3 …", where `noun` follows.
fn count_before(sentence: &str, noun: &str) -> Option<usize> {
    let word = sentence.split_once(noun)?.0.rsplit(' ').next()?;
    if word.eq_ignore_ascii_case("both") {
        Some(2)
    } else {
        word.parse().ok()
    }
}

/// How many uses the sentence says that the variable of a beta or `let` step has.
fn claimed_uses(sentence: &str) -> Option<usize> {
    if sentence.contains("is never used") {
        Some(0)
    } else if sentence.contains("takes the place of")
        || sentence.contains("` now points at") && !sentence.contains("use of")
    {
        Some(1)
    } else {
        count_before(sentence, " uses of ")
    }
}

/// What each tag of a state stands for.
fn shared_parts(line: &str) -> Vec<(&str, &str)> {
    let clause = line.split_once("  where ").map_or("", |(_, clause)| clause);
    clause
        .split("; ")
        .filter_map(|binding| binding.split_once(" = "))
        .collect()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c == 'λ' || !c.is_alphanumeric() && !"#'".contains(c))
}

/// The uses of the redex's variable. Those in a shared part count once, however often that is used.
fn uses_in_state(step: &Step) -> Option<usize> {
    let redex = term(&step.redex);
    let shared = shared_parts(&step.before);
    let meaning = |name: Name| {
        let tag = name.as_str().replace("tag", "#");
        shared
            .iter()
            .find(|(label, _)| *label == tag)
            .map(|(_, part)| term(part))
    };
    let binder = match redex.node() {
        Node::App([function, _]) if let Node::Var(tag) = function.node() => meaning(*tag)?,
        Node::App([function, _]) => function.clone(),
        _ => redex.clone(),
    };
    let last = binder.node().children().len().checked_sub(1)?;
    let variable = *binder.node().binders(last).first()?;
    let mut count = 0;
    let mut seen = Vec::new();
    let mut pending = vec![binder.node().children()[last].clone()];
    while let Some(part) = pending.pop() {
        count += occurrences(variable, &part);
        for name in part.free_variables() {
            // A shared part that is also used outside the binder cannot mention its variable.
            if !seen.contains(&name) {
                seen.push(name);
                pending.extend(meaning(name));
            }
        }
    }
    Some(count)
}

fn is_whole(text: &str) -> bool {
    !text.contains('…')
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_tree_counts_the_uses_that_its_redex_has(text in rich_term(), name in prop::sample::select(&["normal", "applicative", "value"][..])) {
        for step in steps(&text, name) {
            if let Some(claimed) = claimed_uses(&step.sentence) && let Some(found) = uses_in_state(&step) {
                prop_assert_eq!(claimed, found, "{:#?}", step);
            }
        }
    }

    #[test]
    fn a_graph_counts_the_uses_and_the_users_that_its_state_shows(text in pure_term(), name in prop::sample::select(&["graph", "graph-applicative", "graph-full"][..])) {
        for step in steps(&text, name) {
            if let Some(claimed) = claimed_uses(&step.sentence) {
                prop_assert_eq!(Some(claimed), uses_in_state(&step), "{:#?}", step);
            }
            if let Some(tag) = quoted_after(&step.sentence, "overwrote ") {
                let users = words(&step.before).filter(|word| *word == tag).count() - 1;
                prop_assert_eq!(count_before(&step.sentence, " of its users"), Some(users), "{:#?}", step);
            }
        }
    }

    #[test]
    fn a_renamed_binder_is_in_the_next_state(text in pure_term(), name in prop::sample::select(&["normal", "applicative", "graph"][..])) {
        for step in steps(&text, name) {
            if let (Some(old), Some(new)) = (quoted_after(&step.sentence, "The binder "), quoted_after(&step.sentence, "is renamed ")) {
                prop_assert!(words(&step.before).any(|word| word == old), "{:#?}", step);
                prop_assert!(words(&step.after).any(|word| word == new), "{:#?}", step);
            }
        }
    }

    #[test]
    fn lifting_names_just_what_is_free(text in rich_term(), name in prop::sample::select(&["lift", "lift-full"][..])) {
        for step in steps(&text, name) {
            let Some(lambda) = quoted_after(&step.sentence, "free in ").filter(|lambda| is_whole(lambda) && lambda.starts_with('λ')) else {
                continue;
            };
            let claim = step.sentence.rsplit_once(&format!(" free in `{lambda}`")).unwrap().0;
            let named: Vec<&str> = claim.split('`').skip(1).step_by(2).collect();
            if !named.iter().all(|part| is_whole(part)) {
                continue;
            }
            // Supercombinators are defined, though not in what is read back here.
            let variables = |term: Term| {
                let mut names: Vec<&str> = term.free_variables().into_iter().map(Name::as_str).collect();
                names.retain(|name| !name.starts_with('$'));
                names
            };
            let mut claimed: Vec<&str> = named.iter().flat_map(|part| variables(term(part))).collect();
            let mut free = variables(term(lambda));
            for names in [&mut claimed, &mut free] {
                names.sort_unstable();
                names.dedup();
            }
            prop_assert_eq!(claimed, free, "{:#?}", step);
        }
    }

    #[test]
    fn need_binds_the_argument_to_the_name_that_it_says(text in pure_term()) {
        for step in steps(&text, "need") {
            if let Some(name) = quoted_after(&step.sentence, "binds it to ") {
                let name = quoted_after(&step.sentence, &format!("`{name}` is taken, so it becomes ")).unwrap_or(name);
                let bindings = |line: &str| line.matches(&format!("let {name} = ")).count();
                prop_assert_eq!(bindings(&step.after), bindings(&step.before) + 1, "{:#?}", step);
            }
        }
    }

    #[test]
    fn every_printed_state_reads_back_with_the_same_normal_form(
        text in prop_oneof![rich_term(), pure_term()],
        name in prop::sample::select(&["graph", "graph-applicative", "graph-full", "normal", "need"][..]),
    ) {
        let expected = evaluate(&read_back(&text), "graph", 200);
        for step in steps(&text, name) {
            let again = evaluate(&read_back(&step.after), "graph", 400);
            // A local function is printed by its name alone, and on a tree so is all that recurs.
            let names_only = text.contains("z 0") || name == "normal" && text.contains("let");
            if expected.end.status == Status::Done && !names_only {
                prop_assert_eq!(
                    again.answer().map(|answer| answer.nameless),
                    expected.answer().map(|answer| answer.nameless),
                    "{} gives {}, not {}", &step.after, told(&again), told(&expected)
                );
            }
        }
    }
}

#[test]
fn the_witness_reads_each_kind_of_claim() {
    let claims = |text, name| {
        Vec::from_iter(
            steps(text, name)
                .iter()
                .map(|step| claimed_uses(&step.sentence)),
        )
    };
    for name in ["normal", "graph"] {
        assert_eq!(
            claims(r"(\a b c d. f b c c d d d) p q r s", name),
            [0, 1, 2, 3].map(Some)
        );
    }
    let shared = steps(r"(\a. f a a) ((\b. g b) c)", "graph");
    assert_eq!(count_before(&shared[1].sentence, " of its users"), Some(2));
    let lifted = steps(r"\a. f a", "lift");
    assert!(
        lifted[0]
            .sentence
            .starts_with("`f` is free in the whole program")
    );
}
