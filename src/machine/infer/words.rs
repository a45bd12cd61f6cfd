//! Judgements and equations as text, and a sentence about each step.

use super::Inference;
use crate::machine::{Account, Event};
use crate::scene::{Outline, Text, shorten};
use crate::term::{MatchStyle, Name};
use crate::types::log::{Assumption, Deed, Standing, TypingJudgement, TypingRule, TypingSubject};
use crate::types::{Time, Type, TypePrinter};

fn quote(text: &str) -> String {
    Text::quote(shorten(text, 40))
}

impl Inference {
    pub(super) fn written(&self, of: Type, time: Time) -> String {
        TypePrinter::at(&self.record.store, time).short(of)
    }

    pub(super) fn equation(&self, entry: usize, time: Time) -> String {
        let [left, right] = self.record.log.equations[entry]
            .sides
            .map(|side| self.written(side, time));
        format!("{left} ≐ {right}")
    }

    pub(super) fn subject(&self, judgement: &TypingJudgement) -> String {
        let program = &self.record.program;
        match &judgement.subject {
            TypingSubject::Term(term) => shorten(&Outline::brief(program, term, 40), 48),
            TypingSubject::Clause(clause, style, body) => {
                let sign = if matches!(style, MatchStyle::Equations(_)) {
                    "="
                } else {
                    "->"
                };
                shorten(
                    &format!(
                        "{} {sign} {}",
                        Outline::heading_of(program, clause, *style),
                        Outline::brief(program, body, 30)
                    ),
                    48,
                )
            }
        }
    }

    /// The type that a judgement has come to by now.
    pub(super) fn conclusion(&self, judgement: &TypingJudgement) -> Option<String> {
        judgement
            .closed
            .filter(|&(closed, _)| closed <= self.time)
            .map(|(_, of)| self.written(of, self.time))
    }

    /// The variables that a judgement assumes, each as `x :: α₁`.
    pub(super) fn bound(&self, judgement: &TypingJudgement) -> Vec<String> {
        let is_shown = |name: Name| !name.as_str().is_empty() && !name.as_str().starts_with("arg'");
        let shown = judgement.bound.iter().filter(|(name, _)| is_shown(*name));
        shown
            .map(|&(name, of)| format!("{name} :: {}", self.written(of, self.time)))
            .collect()
    }

    pub(super) fn assumption(&self, assumption: &Assumption) -> String {
        let written = match assumption.standing {
            Standing::Monomorphic => self.written(assumption.of, self.time),
            _ => TypePrinter::scheme(&self.record.store, assumption.of, self.time),
        };
        format!("{} :: {written}", assumption.name)
    }

    /// What the last step was about.
    pub(super) fn matter(&self) -> String {
        let log = &self.record.log;
        match (self.time.0 as usize)
            .checked_sub(1)
            .map(|last| log.steps[last].deed)
        {
            None => "no assumptions and no equations yet".into(),
            Some(Deed::Opened(index) | Deed::Closed(index)) => {
                let judgement = &log.judgements[index];
                format!(
                    "{} :: {}",
                    self.subject(judgement),
                    self.conclusion(judgement).unwrap_or("?".into())
                )
            }
            Some(Deed::Unified(entry)) => self.equation(entry, Time(self.time.0 - 1)),
            Some(Deed::Assumed { .. }) => {
                let made = log
                    .assumptions
                    .iter()
                    .filter(|assumption| assumption.made == self.time);
                made.take(8)
                    .map(|assumption| self.assumption(assumption))
                    .collect::<Vec<_>>()
                    .join(", ")
            }
        }
    }

    pub(super) fn account(&self, event: Event) -> Account {
        let (log, matter) = (&self.record.log, self.matter());
        let step = &log.steps[self.time.0 as usize - 1];
        let mut added: Vec<String> = (log
            .equations
            .partition_point(|entry| entry.added < self.time)
            ..log.equations.len())
            .take_while(|&entry| log.equations[entry].added == self.time)
            .take(3)
            .map(|entry| quote(&self.equation(entry, self.time)))
            .collect();
        if matches!(step.deed, Deed::Unified(_)) {
            added.reverse();
        }
        let asks = if added.is_empty() {
            String::new()
        } else {
            format!(" This adds {}.", added.join(" and "))
        };
        let sentence = match step.deed {
            Deed::Opened(index) => self.opening(&log.judgements[index]) + &asks,
            Deed::Closed(index) => self.closing(&log.judgements[index]) + &asks,
            Deed::Unified(entry) => self.unifying(step.rule, entry, &added),
            Deed::Assumed { is_consistent } => {
                self.assuming(step.rule, &Text::quote(shorten(&matter, 70)), is_consistent)
            }
        };
        Account {
            event,
            redex: matter,
            sentence: Text::prose(&sentence),
        }
    }

    fn opening(&self, judgement: &TypingJudgement) -> String {
        let (subject, bound) = (quote(&self.subject(judgement)), self.bound(judgement));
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
                    "The patterns of {subject} must fit what they match; its right side is typed next{assuming}."
                )
            }
            TypingRule::RSC => format!(
                "Each parameter of {subject} gets a fresh variable, and so does its result."
            ),
            TypingRule::RList => {
                format!(
                    "The members of {subject} must all have one type, for which a fresh variable stands."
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
        let (subject, found) = (
            quote(&self.subject(judgement)),
            self.conclusion(judgement).unwrap_or_default(),
        );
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
                    "{subject} gets the fresh variable {found}, and the function must take the argument to it."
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
        let standing = self
            .record
            .log
            .assumptions
            .iter()
            .find(|assumption| assumption.made == self.time)
            .map(|assumption| assumption.standing);
        match (rule, standing) {
            (TypingRule::Milner, _) => format!(
                "A Milner step ends the rounds: {types} is not quantified, so every recursive use has that one type."
            ),
            (_, Some(Standing::Monomorphic)) => {
                format!(
                    "Inside its own definition {types} is not quantified, so every use there has that one type."
                )
            }
            (_, Some(Standing::Round(0))) => {
                format!(
                    "The first round assumes the most general type, {types}; each use takes its own instance."
                )
            }
            (_, Some(Standing::Round(round))) if is_consistent => {
                format!(
                    "Round {round} gives {types}, which is what it assumed: the types are consistent."
                )
            }
            (_, Some(Standing::Round(round))) => {
                format!(
                    "Round {round} gives {types}, which is not what it assumed, so another round starts from that."
                )
            }
            (_, Some(Standing::Declared)) => format!("The signature holds: {types}."),
            _ if types.contains('∀') => format!(
                "The equations are solved, and the variables that nothing outside mentions are quantified: {types}."
            ),
            _ => format!("The equations are solved: {types}."),
        }
    }
}
