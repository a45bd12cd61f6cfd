//! Writing the derivation of a type into the log, if the inference has one.
//!
//! A *judgement* says that a term has a type. It is *opened* when its rule is chosen, and
//! *concluded* once its premises have been. It is known by its place in the log, which is `None`
//! where there is no log.

use super::Checker;
use super::constraints::{Need, Wanted};
use super::log::{
    Deed, InferenceStep, LoggedPredicate, Resolution, TypingJudgement, TypingRule, TypingSubject,
};
use super::schemes::Predicate;
use super::store::{Time, Type};
use crate::source::Span;
use crate::term::{Name, Term};

impl Checker {
    /// Adds a judgement without taking a step, as an axiom does.
    pub(super) fn begin(
        &mut self,
        rule: TypingRule,
        subject: impl FnOnce() -> TypingSubject,
        bound: &[(Name, Type)],
    ) -> Option<usize> {
        let log = self.log.as_mut()?;
        log.judgements.push(TypingJudgement {
            depth: log.depth,
            rule,
            subject: subject(),
            bound: bound.into(),
            opened: log.now(),
            closed: None,
        });
        log.depth += 1;
        Some(log.judgements.len() - 1)
    }

    /// The same as a step, for a judgement that has premises.
    pub(super) fn open(
        &mut self,
        rule: TypingRule,
        subject: impl FnOnce() -> TypingSubject,
        bound: &[(Name, Type)],
        span: Span,
    ) -> Option<usize> {
        let judgement = self.begin(rule, subject, bound)?;
        self.record(rule, span, Deed::Opened(judgement));
        Some(judgement)
    }

    /// Opens a judgement about a term that binds nothing.
    pub(super) fn open_term(&mut self, rule: TypingRule, term: &Term) -> Option<usize> {
        self.open(rule, || TypingSubject::Term(term.clone()), &[], term.span())
    }

    /// Closes the judgement in a step of its own, and gives back the type that was `found`.
    pub(super) fn conclude(&mut self, judgement: Option<usize>, found: Type, span: Span) -> Type {
        if let (Some(judgement), Some(log)) = (judgement, &mut self.log) {
            log.judgements[judgement].closed = Some((log.now(), found));
            log.depth -= 1;
            let rule = log.judgements[judgement].rule;
            self.record(rule, span, Deed::Closed(judgement));
        }
        found
    }

    /// Closes the judgement as part of the step just taken.
    pub(super) fn conclude_quietly(&mut self, judgement: Option<usize>, found: Type) {
        if let (Some(judgement), Some(log)) = (judgement, &mut self.log) {
            let last_step = Time(log.now().0 - 1);
            log.judgements[judgement].closed = Some((last_step, found));
            log.depth -= 1;
        }
    }

    /// Plain types have no steps about predicates. One from the context of an instance `is_a_step`
    /// only together with that.
    pub(super) fn log_wanted(
        &mut self,
        predicate: &Predicate,
        need: Need,
        is_a_step: bool,
    ) -> Option<usize> {
        let has_classes = self.has_classes();
        let log = self.log.as_mut().filter(|_| has_classes)?;
        let entry = log.predicates.len();
        log.predicates.push(LoggedPredicate {
            predicate: predicate.clone(),
            need,
            added: log.now(),
            taken: Time::NEVER,
        });
        if is_a_step {
            self.record(TypingRule::Require, need.span, Deed::Required(entry));
        }
        Some(entry)
    }

    pub(super) fn log_resolution(&mut self, wanted: &Wanted, resolution: Resolution) {
        let (Some(entry), Some(log)) = (wanted.entry, &mut self.log) else {
            return;
        };
        let rule = match resolution {
            Resolution::Instance(_) | Resolution::Again => TypingRule::Instance,
            Resolution::Given => TypingRule::Given,
            Resolution::Quantified => TypingRule::Quantify,
            Resolution::Defaulted(_) => TypingRule::Default,
            Resolution::Failed => TypingRule::NoInstance,
        };
        if !matches!(rule, TypingRule::Default | TypingRule::NoInstance) {
            log.predicates[entry].taken = log.now();
        }
        self.record(rule, wanted.need.span, Deed::Resolved(entry, resolution));
    }

    /// Takes a step.
    pub(super) fn record(&mut self, rule: TypingRule, span: Span, deed: Deed) {
        if let Some(log) = &mut self.log {
            log.step(InferenceStep { rule, span, deed });
            self.store.clock = Some(log.now());
        }
    }
}
