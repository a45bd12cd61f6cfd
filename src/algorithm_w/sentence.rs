//! Judgements as text, and a step in words. In a sentence, terms and types stand in backticks.

use super::AlgorithmW;
use super::environment::Assumption;
use super::log::{Conclusion, Deed, InferenceRule, LoggedJudgement, LoggedStep, Topic};
use crate::scene::{Outline, shorten, subscript};

/// The most characters of a term, of a type and of a substitution.
const LONGEST_TERM: usize = 40;
pub const LONGEST_TYPE: usize = 80;
pub const LONGEST_SUBSTITUTION: usize = 160;
/// The most premises whose substitutions a sentence writes out.
const MOST_FACTORS: usize = 4;

pub fn topic(machine: &AlgorithmW, judgement: &LoggedJudgement) -> String {
    match &judgement.topic {
        Topic::Term(term) => {
            let written = Outline::brief(&machine.record.program, term, LONGEST_TERM);
            shorten(&written, LONGEST_TERM)
        }
        Topic::Definitions(names) => {
            let names: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
            shorten(&format!("let {}", names.join(", ")), LONGEST_TERM)
        }
        Topic::Unification(left, right) => {
            let [left, right] = [left, right].map(|side| side.brief(LONGEST_TYPE));
            format!("unify({left}, {right})")
        }
    }
}

/// What stands between the topic and the conclusion.
pub fn sign(judgement: &LoggedJudgement) -> &'static str {
    match judgement.topic {
        Topic::Term(_) => " : ",
        Topic::Definitions(_) => ", ",
        Topic::Unification(..) => " = ",
    }
}

/// `τ, S`, or `S` alone.
pub fn outcome(conclusion: &Conclusion) -> String {
    let substitution = conclusion.substitution.brief(LONGEST_SUBSTITUTION);
    match &conclusion.found {
        Some(found) => format!("{}, {substitution}", found.brief(LONGEST_TYPE)),
        None => substitution,
    }
}

/// `S₃ · S₂ · S₁`
pub fn product(factors: usize) -> String {
    let name = |number| format!("S{}", subscript(number));
    if factors > MOST_FACTORS {
        return format!("{} · … · {}", name(factors), name(1));
    }
    let names: Vec<String> = (1..=factors).rev().map(name).collect();
    names.join(" · ")
}

fn listed(assumptions: &[Assumption]) -> String {
    let each: Vec<String> = (assumptions.iter().take(6))
        .map(|assumption| format!("`{}`", assumption.brief(LONGEST_TYPE)))
        .collect();
    let more = if assumptions.len() > each.len() {
        " and more"
    } else {
        ""
    };
    format!("{}{more}", each.join(" and "))
}

/// The machine has just taken `step`.
pub fn tell(machine: &AlgorithmW, step: &LoggedStep) -> String {
    let judgement = machine.judgement(step.judgement);
    let topic = topic(machine, judgement);
    match (&step.deed, machine.conclusion(judgement)) {
        (Deed::Opened, _) => opening(judgement.rule, &topic),
        (Deed::Assumed(assumptions), _) => {
            let purpose = match judgement.rule {
                InferenceRule::Abs => "The parameter gets a fresh type: the body",
                InferenceRule::Rec => "A recursive name gets a fresh type first: its definition",
                _ => "The variables of a pattern are monomorphic: this case",
            };
            format!("{purpose} is typed with {} in Γ.", listed(assumptions))
        }
        (Deed::Generalised(assumptions), _) => {
            let is_general = |assumption: &Assumption| !assumption.polytype.quantified.is_empty();
            let how = if assumptions.iter().any(is_general) {
                "The type variables that are not free in Γ are quantified"
            } else {
                "There is no type variable to quantify"
            };
            format!("{how}, and Γ gains {}.", listed(assumptions))
        }
        (Deed::KeptMonomorphic(assumptions), _) => format!(
            "L's `let` is an applied lambda, so nothing is quantified: Γ gains {}.",
            listed(assumptions)
        ),
        (
            Deed::Instantiated(polytype),
            Some(Conclusion {
                found: Some(found), ..
            }),
        ) => {
            let found = found.brief(LONGEST_TYPE);
            let source = match judgement.rule {
                InferenceRule::Var => format!("Γ gives `{topic}` the type"),
                _ => format!("`{topic}` always has the type"),
            };
            if polytype.quantified.is_empty() {
                format!("{source} `{found}`. Nothing is substituted.")
            } else {
                let polytype = polytype.brief(LONGEST_TYPE);
                format!("{source} `{polytype}`, and with fresh variables that is `{found}`.")
            }
        }
        (Deed::Closed, Some(conclusion)) => closing(machine, judgement, conclusion, &topic),
        _ => format!("`{topic}` cannot be concluded, and the inference ends."),
    }
}

fn opening(rule: InferenceRule, topic: &str) -> String {
    let plan = match rule {
        InferenceRule::App => "the function is typed, then the argument, and the two are unified",
        InferenceRule::Let => "the bound term is typed first",
        InferenceRule::BinOp => "each operand is typed, and unified with what the operator takes",
        InferenceRule::If => {
            "the test is unified with `Bool`, and both branches with one fresh type"
        }
        InferenceRule::Match => {
            "each pattern is unified with what it inspects, and every case with one fresh type"
        }
        InferenceRule::Arrow => "the parameters are unified, and under that the results",
        _ => "the constructors are the same, so their arguments are unified",
    };
    format!("For `{topic}`, {plan}.")
}

fn closing(
    machine: &AlgorithmW,
    judgement: &LoggedJudgement,
    conclusion: &Conclusion,
    topic: &str,
) -> String {
    let substitution = conclusion.substitution.brief(LONGEST_SUBSTITUTION);
    let factors: Vec<String> = (machine.premises(judgement))
        .map(|(_, premise)| premise.substitution.brief(LONGEST_SUBSTITUTION / 2))
        .collect();
    let product = product(factors.len());
    let composition = match factors.len() {
        0 if conclusion.substitution.is_empty() => {
            return format!("The two types of `{topic}` are the same, so nothing is substituted.");
        }
        0 => {
            return format!(
                "In `{topic}` the variable does not occur in the other type, \
                 so the unifier is `{substitution}`."
            );
        }
        1 => format!("the substitution of its premise, `{substitution}`"),
        count if count > MOST_FACTORS || conclusion.substitution.is_empty() => {
            format!("`{product} = {substitution}`")
        }
        _ => {
            let written: Vec<String> = factors.into_iter().rev().collect();
            format!("`{product} = {} = {substitution}`", written.join(" · "))
        }
    };
    match (&conclusion.found, &judgement.topic) {
        (Some(found), _) => {
            let found = found.brief(LONGEST_TYPE);
            format!("`{topic}` has the type `{found}`, with {composition}.")
        }
        (None, Topic::Definitions(_)) => format!("`{topic}` is done, with {composition}."),
        (None, _) => format!("`{topic}` is {composition}."),
    }
}
