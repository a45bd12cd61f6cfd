//! A verdict on two terms must claim no more than has been proved.

use std::time::Duration;

use proptest::prelude::*;

use super::contexts::{self, Finding};
use super::equality::{self, Verdict};
use super::reachability::reduces_to;
use super::rewrites::are_alpha_equivalent;
use super::*;
use crate::machine::Limits;
use crate::testing::{program, pure_term, seeded, strategy};

fn both(texts: [&str; 2]) -> [Subject; 2] {
    texts.map(program).map(|program| Subject {
        entry: program.entries[0].clone(),
        program,
    })
}

const LIMITS: Limits = Limits {
    steps: Some(200),
    time: Duration::from_secs(600),
    memory: 1 << 28,
};

#[test]
fn equality_claims_only_what_it_has_proved() {
    let verdict = |texts| equality::compare(&both(texts), &LIMITS);
    assert_eq!(
        verdict(["\\x. let a = x in a", "\\y. let b = y in b"]),
        Verdict::Alpha
    );
    assert_eq!(verdict(["S K K", "I"]), Verdict::Beta("λz. z".into()));
    assert_eq!(verdict(["\\x. f x", "f"]), Verdict::Eta("f".into()));
    assert!(matches!(verdict(["I Ω", "Ω"]), Verdict::Beta(_)));
    for texts in [["K", "K I"], ["Ω", "I"], ["\\x. y", "\\y. y"]] {
        assert!(matches!(verdict(texts), Verdict::Different(_)), "{texts:?}");
    }
    for texts in [
        ["(\\x. x x x) (\\x. x x x)", "I"],
        ["f 0 = 1\nf", "f 0 = 2\nf"],
        ["Ω", "Ω Ω"],
    ] {
        assert!(matches!(verdict(texts), Verdict::Unknown(_)), "{texts:?}");
    }
}

#[test]
fn a_context_tells_terms_apart_only_with_proof() {
    let context = |texts, name| match contexts::search(&both(texts), strategy(name), &LIMITS) {
        Finding::Separating { context, .. } => Some(context),
        Finding::None { .. } => None,
    };
    assert_eq!(context(["x", "\\y. x y"], "name").unwrap(), "(λx. [·]) Ω");
    assert_eq!(
        context(["(\\x. \\y. y) Ω", "\\y. y"], "value").unwrap(),
        "[·]"
    );
    assert_eq!(
        context(["1", "2"], "name").unwrap(),
        "if [·] == 1 then I else Ω"
    );
    assert_eq!(context(["(\\x. \\y. y) Ω", "\\y. y"], "name"), None);
}

/// The terms that one β-step gives.
fn reducts(term: &Term) -> Vec<Term> {
    let mut found = Vec::new();
    rewrites::find(term, |subterm, route| {
        found.push(term.with_subterm(route, rewrites::beta(subterm)?));
        None::<()>
    });
    found
}

/// Every term that `term` reduces to, if they are few.
fn all_reducts(term: &Term) -> Option<Vec<Term>> {
    let mut all = vec![term.clone()];
    let mut done = 0;
    while let Some(next) = all.get(done) {
        done += 1;
        for reduct in reducts(next) {
            if !all.iter().any(|known| are_alpha_equivalent(known, &reduct)) {
                all.push(reduct);
            }
        }
        if all.len() > 40 {
            return None;
        }
    }
    Some(all)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_standard_search_agrees_with_trying_every_order(
        text in pure_term(),
        picks in any::<[prop::sample::Index; 2]>(),
    ) {
        let program = program(&text);
        if let Some(all) = all_reducts(&program.entries[0].term) {
            let [from, to] = picks.map(|pick| pick.get(&all));
            let expected = all_reducts(from)
                .is_some_and(|all| all.iter().any(|known| are_alpha_equivalent(known, to)));
            let limits = Limits { steps: Some(100_000), ..LIMITS };
            prop_assert_eq!(reduces_to(&program, from, to, &limits), expected.into());
        }
    }
}
