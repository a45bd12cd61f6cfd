//! Types, judgements, equations and assumptions as text.
//!
//! A type is written as it was at some time: a variable that was solved later is still a variable.

use super::Inference;
use crate::scene::{Outline, shorten};
use crate::term::{MatchStyle, Name};
use crate::types::log::{Assumption, Deed, Standing, TypingJudgement, TypingSubject};
use crate::types::{Time, Type, TypePrinter};

const LONGEST_SUBJECT: usize = 48;
const MOST_ASSUMPTIONS: usize = 8;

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
        let written = match &judgement.subject {
            TypingSubject::Term(term) => Outline::brief(program, term, 40),
            TypingSubject::Clause(clause, style, body) => {
                let heading = Outline::heading_of(program, clause, *style);
                let sign = match style {
                    MatchStyle::Equations(_) => "=",
                    MatchStyle::Case | MatchStyle::Lambda => "->",
                };
                format!("{heading} {sign} {}", Outline::brief(program, body, 30))
            }
        };
        shorten(&written, LONGEST_SUBJECT)
    }

    /// The type that a judgement has come to by now.
    pub(super) fn conclusion(&self, judgement: &TypingJudgement) -> Option<String> {
        let (closed, of) = judgement.closed?;
        (closed <= self.time).then(|| self.written(of, self.time))
    }

    pub(super) fn conclusion_or_unknown(&self, judgement: &TypingJudgement) -> String {
        self.conclusion(judgement).unwrap_or("?".into())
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
            _ => TypePrinter::scheme(
                &self.record.store,
                &assumption.context,
                assumption.of,
                self.time,
            ),
        };
        format!("{} :: {written}", assumption.name)
    }

    /// What the last step was about.
    pub(super) fn topic(&self) -> String {
        match self.last_deed() {
            None => "no assumptions and no equations yet".into(),
            Some(Deed::Opened(index) | Deed::Closed(index)) => {
                let judgement = &self.record.log.judgements[index];
                let conclusion = self.conclusion_or_unknown(judgement);
                format!("{} :: {conclusion}", self.subject(judgement))
            }
            Some(Deed::Unified(entry)) => self.equation(entry, Time(self.time.0 - 1)),
            Some(Deed::Required(index) | Deed::Resolved(index, _)) => self.predicate(index),
            Some(Deed::Assumed { .. }) => {
                let each: Vec<String> = self
                    .new_assumptions()
                    .take(MOST_ASSUMPTIONS)
                    .map(|assumption| self.assumption(assumption))
                    .collect();
                each.join(", ")
            }
        }
    }

    /// Those that the last step made.
    pub(super) fn new_assumptions(&self) -> impl Iterator<Item = &Assumption> {
        let all = &self.record.log.assumptions;
        all.iter().filter(|assumption| assumption.made == self.time)
    }
}
