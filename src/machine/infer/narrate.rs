//! A sentence about each step of an inference, made just after it is taken.

use super::Inference;
use crate::machine::{Account, Event};
use crate::scene::{Text, shorten};
use crate::types::Time;
use crate::types::log::{Deed, Standing, TypingJudgement, TypingRule};

const MOST_EQUATIONS: usize = 3;

pub(super) fn quote(text: &str) -> String {
    Text::quote(shorten(text, 40))
}

impl Inference {
    pub(super) fn account(&self, event: Event) -> Account {
        let judgements = &self.record.log.judgements;
        let topic = self.topic();
        let step = self.step_before(self.time);
        let mut added = self.new_equations();
        let adds = if added.is_empty() {
            String::new()
        } else {
            format!(" This adds {}.", added.join(" and "))
        };
        let sentence = match step.deed {
            Deed::Opened(index) => self.opening(&judgements[index]) + &adds,
            Deed::Closed(index) => self.closing(&judgements[index]) + &adds,
            Deed::Unified(entry) => {
                // Of the equations that replace another, the last to be added is taken up first.
                added.reverse();
                self.unifying(step.rule, entry, &added)
            }
            Deed::Required(index) => self.requiring(index),
            Deed::Resolved(index, resolution) => self.resolving(index, resolution),
            Deed::Assumed { is_consistent } => {
                self.assuming(step.rule, &Text::quote(shorten(&topic, 70)), is_consistent)
            }
        };
        Account::new(event, topic, Text::prose(&sentence))
    }

    /// The first few equations that the last step added, in quotes.
    fn new_equations(&self) -> Vec<String> {
        let all = &self.record.log.equations;
        let first = all.partition_point(|equation| equation.added < self.time);
        (first..all.len())
            .take_while(|&index| all[index].added == self.time)
            .take(MOST_EQUATIONS)
            .map(|index| quote(&self.equation(index, self.time)))
            .collect()
    }

    fn opening(&self, judgement: &TypingJudgement) -> String {
        let subject = quote(&self.subject(judgement));
        let bound = self.bound(judgement);
        let assuming = if bound.is_empty() {
            String::new()
        } else {
            format!(", assuming {}", quote(&bound.join(", ")))
        };
        match judgement.rule {
            TypingRule::RApp => {
                format!("To type {subject}, type its function and then its argument.")
            }
            TypingRule::RAbs => format!("To type {subject}, type its body{assuming}."),
            TypingRule::RAlt => {
                format!(
                    "The patterns of {subject} must fit what they match; \
                     its right side is typed next{assuming}."
                )
            }
            TypingRule::RSC => format!(
                "Each parameter of {subject} gets a fresh variable, and so does its result."
            ),
            TypingRule::RList => {
                format!(
                    "The members of {subject} must all have one type, \
                     for which a fresh variable stands."
                )
            }
            TypingRule::RCase => {
                format!("To type {subject}, type what it inspects; its branches must then agree.")
            }
            TypingRule::RLet => {
                format!("In {subject}, what is bound is typed and generalised before the body.")
            }
            _ => {
                let promised = judgement
                    .bound
                    .first()
                    .map(|&(_, of)| self.written(of, self.time))
                    .unwrap_or_default();
                format!(
                    "{subject} must have the declared type {}, whatever its variables stand for.",
                    quote(&promised)
                )
            }
        }
    }

    fn closing(&self, judgement: &TypingJudgement) -> String {
        let subject = quote(&self.subject(judgement));
        let found = self.conclusion(judgement).unwrap_or_default();
        let fresh = if found.contains('α') {
            ", with fresh variables for any that are quantified"
        } else {
            ""
        };
        let found = quote(&found);
        match judgement.rule {
            TypingRule::AxV => {
                format!("{subject} has the type that was assumed for it, here {found}.")
            }
            TypingRule::AxC => format!("{subject} has the type {found}{fresh}."),
            TypingRule::AxSC => {
                format!("{subject} has the type that is known for it{fresh}: {found}.")
            }
            TypingRule::RApp => {
                format!(
                    "{subject} gets the fresh variable {found}, \
                     and the function must take the argument to it."
                )
            }
            _ => format!("So {subject} has the type {found}."),
        }
    }

    fn unifying(&self, rule: TypingRule, entry: usize, added: &[String]) -> String {
        let before = Time(self.time.0 - 1);
        let [left, right] = self.record.log.equations[entry]
            .sides
            .map(|side| quote(&self.written(side, before)));
        match rule {
            TypingRule::Solve => format!("{left} is replaced by {right} everywhere."),
            TypingRule::Orient => format!(
                "The equation is turned round, so that the variable {right} is on the left."
            ),
            TypingRule::Decompose2 => {
                format!(
                    "Two functions are equal if their parameters and their results are: {}.",
                    added.join(" and ")
                )
            }
            TypingRule::Decompose1 if !added.is_empty() => {
                format!(
                    "Both sides are built alike, so their parts must be equal: {}.",
                    added.join(" and ")
                )
            }
            TypingRule::Elim | TypingRule::Decompose1 => {
                format!("Both sides are {left}, so the equation is dropped.")
            }
            TypingRule::OccursCheck => {
                format!("{left} occurs inside {right}, so no finite type solves this equation.")
            }
            _ => format!("{left} and {right} can never be made equal, so there is no type."),
        }
    }

    fn assuming(&self, rule: TypingRule, types: &str, is_consistent: bool) -> String {
        let standing = self.new_assumptions().next().map(|first| first.standing);
        match (rule, standing) {
            (TypingRule::Milner, _) => format!(
                "A Milner step ends the rounds: {types} is not quantified, \
                 so every recursive use has that one type."
            ),
            (_, Some(Standing::Monomorphic)) => {
                format!(
                    "Inside its own definition {types} is not quantified, \
                     so every use there has that one type."
                )
            }
            (_, Some(Standing::Round(0))) => {
                format!(
                    "The first round assumes the most general type, {types}; \
                     each use takes its own instance."
                )
            }
            (_, Some(Standing::Round(round))) if is_consistent => {
                format!(
                    "Round {round} gives {types}, which is what it assumed: \
                     the types are consistent."
                )
            }
            (_, Some(Standing::Round(round))) => {
                format!(
                    "Round {round} gives {types}, which is not what it assumed, \
                     so another round starts from that."
                )
            }
            (_, Some(Standing::Declared)) => format!("The signature holds: {types}."),
            _ if types.contains('∀') => format!(
                "The equations are solved, \
                 and the variables that nothing outside mentions are quantified: {types}."
            ),
            _ => format!("The equations are solved: {types}."),
        }
    }
}
