//! The rules of unification, and which of them applies (Sabel 5.2).
//!
//! An equation is *solved* if it is `α ≐ τ`, and `α` occurs nowhere else. No rule applies to it, and
//! once all are solved they are the unifier.

use rustc_hash::FxHashMap;

use super::{Equation, Head, TypeSubstitution};
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnificationRule {
    Decompose1,
    Decompose2,
    Orient,
    Elim,
    Solve,
    OccursCheck,
    Fail1,
    Fail2,
}

use UnificationRule::*;

impl UnificationRule {
    pub const ALL: [UnificationRule; 8] = [
        Decompose1,
        Decompose2,
        Orient,
        Elim,
        Solve,
        OccursCheck,
        Fail1,
        Fail2,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Decompose1 => "Decompose1",
            Decompose2 => "Decompose2",
            Orient => "Orient",
            Elim => "Elim",
            Solve => "Solve",
            OccursCheck => "OccursCheck",
            Fail1 => "Fail1",
            Fail2 => "Fail2",
        }
    }

    /// The equation that it takes up, and what becomes of that.
    pub fn pattern(self) -> (&'static str, &'static str) {
        match self {
            Decompose1 => ("C s ≐ C t", "s ≐ t, for each argument"),
            Decompose2 => ("s -> u ≐ t -> v", "s ≐ t, u ≐ v"),
            Orient => ("t ≐ a", "a ≐ t"),
            Elim => ("a ≐ a", "is dropped"),
            Solve => ("a ≐ t", "t for a in all others"),
            OccursCheck => ("a ≐ … a …", "fails"),
            Fail1 => ("C … ≐ D …", "fails"),
            Fail2 => ("C … ≐ s -> t", "fails"),
        }
    }

    pub fn fails(self) -> bool {
        matches!(self, OccursCheck | Fail1 | Fail2)
    }
}

/// The rule for each equation in turn, or `None` for one that is solved.
pub fn applicable(equations: &[Equation]) -> impl Iterator<Item = Option<UnificationRule>> {
    let mut occurrences: FxHashMap<Name, usize> = FxHashMap::default();
    for variable in equations.iter().flat_map(Equation::occurrences) {
        *occurrences.entry(variable).or_default() += 1;
    }
    equations.iter().map(move |Equation { left, right, .. }| {
        Some(match (left.head(), right.head()) {
            (Head::Variable(one), Head::Variable(other)) if one == other => Elim,
            (Head::Variable(variable), _) if occurrences[&variable] == 1 => return None,
            (Head::Variable(variable), _) if right.mentions(variable) => OccursCheck,
            (Head::Variable(_), _) => Solve,
            (_, Head::Variable(_)) => Orient,
            (Head::Arrow, Head::Arrow) => Decompose2,
            (Head::Arrow, _) | (_, Head::Arrow) => Fail2,
            (one, other) if one == other => Decompose1,
            _ => Fail1,
        })
    })
}

/// Uses `rule` on the equation `at`. Gives the places of the equations that are new or changed.
pub fn apply(rule: UnificationRule, equations: &mut Vec<Equation>, at: usize) -> Vec<usize> {
    match rule {
        Decompose1 | Decompose2 => decompose(equations, at),
        Orient => orient(equations, at),
        Elim => eliminate(equations, at),
        Solve => solve(equations, at),
        OccursCheck | Fail1 | Fail2 => Vec::new(),
    }
}

/// `C s₁ … sₙ ≐ C t₁ … tₙ  →  s₁ ≐ t₁, …, sₙ ≐ tₙ`, and the same for an arrow.
fn decompose(equations: &mut Vec<Equation>, at: usize) -> Vec<usize> {
    let Equation { left, right, span } = equations[at].clone();
    let pairs = left.arguments().iter().zip(right.arguments());
    let parts = pairs.map(|(left, right)| Equation {
        left: left.clone(),
        right: right.clone(),
        span,
    });
    equations.splice(at..=at, parts);
    (at..at + left.arguments().len()).collect()
}

/// `τ ≐ α  →  α ≐ τ`
fn orient(equations: &mut [Equation], at: usize) -> Vec<usize> {
    let Equation { left, right, .. } = &mut equations[at];
    std::mem::swap(left, right);
    vec![at]
}

/// `α ≐ α  →  nothing`
fn eliminate(equations: &mut Vec<Equation>, at: usize) -> Vec<usize> {
    equations.remove(at);
    Vec::new()
}

/// `E, α ≐ τ  →  E[τ/α], α ≐ τ`
fn solve(equations: &mut [Equation], at: usize) -> Vec<usize> {
    let substitution = unifier(&equations[at..=at]);
    let mut changed = Vec::new();
    for (place, equation) in equations.iter_mut().enumerate() {
        if place == at {
            continue;
        }
        let left = substitution.apply(&equation.left);
        let right = substitution.apply(&equation.right);
        if !left.is(&equation.left) || !right.is(&equation.right) {
            changed.push(place);
        }
        equation.left = left;
        equation.right = right;
    }
    changed
}

/// What solved equations say.
pub fn unifier(solved: &[Equation]) -> TypeSubstitution {
    let mapping =
        |equation: &Equation| Some((equation.left.as_variable()?, equation.right.clone()));
    solved.iter().filter_map(mapping).collect()
}
