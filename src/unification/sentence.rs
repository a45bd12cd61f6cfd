//! A step of unification in words. Types stand in backticks.

use super::rules::UnificationRule;
use super::{Equation, Head};
use crate::source::count;

/// The most characters of one type in a sentence.
const LONGEST: usize = 60;

/// `changed` is how many equations the step has made or changed.
pub fn tell(rule: UnificationRule, taken: &Equation, changed: usize) -> String {
    let left = taken.left.brief(LONGEST);
    let right = taken.right.brief(LONGEST);
    let equation = taken.brief(LONGEST);
    match rule {
        UnificationRule::Decompose1 if changed == 0 => {
            format!("Both sides of `{equation}` are the same type, so it is dropped.")
        }
        UnificationRule::Decompose1 => {
            let parts = match taken.left.head() {
                Head::List => "are lists, so their elements".into(),
                Head::Tuple(_) => "are tuples, so their components".into(),
                other => format!("are built with {}, so its arguments", other.description()),
            };
            format!("Both sides of `{equation}` {parts} must be equal.")
        }
        UnificationRule::Decompose2 => format!(
            "Both sides of `{equation}` are functions, \
             so their parameters must be equal, and their results too."
        ),
        UnificationRule::Orient => {
            format!("`{equation}` is turned round, so that the variable is on the left.")
        }
        UnificationRule::Elim => format!("`{equation}` always holds, so it is dropped."),
        UnificationRule::Solve => format!(
            "`{left}` is replaced by `{right}` in {}, and now occurs only in its own.",
            count(changed, "other equation")
        ),
        UnificationRule::OccursCheck | UnificationRule::Fail1 | UnificationRule::Fail2 => {
            format!("No substitution makes both sides of `{equation}` equal.")
        }
    }
}

/// Why an equation that a failing rule applies to has no solution.
pub fn cause(rule: UnificationRule, taken: &Equation) -> String {
    let equation = taken.brief(LONGEST);
    if rule == UnificationRule::OccursCheck {
        let variable = taken.left.brief(LONGEST);
        return format!("in `{equation}`, `{variable}` would have to contain itself");
    }
    let [left, right] = [&taken.left, &taken.right].map(|side| side.head().description());
    format!("in `{equation}`, one side is {left} and the other {right}")
}
