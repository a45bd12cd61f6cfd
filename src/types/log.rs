//! The record of an inference, from which the state after any step can be read.
//!
//! Nothing in it is a copy: a type is shown as it was at some time by ignoring the variables that
//! were solved later.

use super::constraints::Need;
use super::schemes::Predicate;
use super::store::{Time, Type};
use crate::source::Span;
use crate::term::{Clause, InstanceId, MatchStyle, Name, Term};

macro_rules! rules {
    ($($rule:ident)*) => {
        /// The typing and unification rules, by Sabel's names where he has them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[expect(clippy::upper_case_acronyms, reason = "they are shown as they are spelled")]
        pub enum TypingRule { $($rule,)* }

        impl TypingRule {
            pub fn name(self) -> &'static str {
                match self { $(TypingRule::$rule => stringify!($rule),)* }
            }
        }
    };
}

rules! {
    AxV AxC AxSC RApp RList RAbs RCase RAlt RLet RSig RSC Assume Generalise Round Milner
    Decompose1 Decompose2 Orient Elim Solve OccursCheck Fail1 Fail2
    Require Instance Given Quantify Default NoInstance
}

#[derive(Clone, Debug)]
pub enum TypingSubject {
    Term(Term),
    Clause(Clause, MatchStyle, Term),
}

/// One node of a derivation.
pub struct TypingJudgement {
    pub depth: usize,
    pub rule: TypingRule,
    pub subject: TypingSubject,
    /// The variables that it adds to the assumptions.
    pub bound: Vec<(Name, Type)>,
    pub opened: Time,
    pub closed: Option<(Time, Type)>,
}

/// An equation, and when it waited to be solved.
pub struct LogEntry {
    pub sides: [Type; 2],
    /// Equations are taken up in the order of these numbers.
    pub rank: i64,
    pub added: Time,
    pub taken: Time,
}

/// A predicate, and when it waited to be solved.
pub struct LoggedPredicate {
    pub predicate: Predicate,
    pub need: Need,
    pub added: Time,
    pub taken: Time,
}

/// What became of a predicate.
#[derive(Clone, Copy, Debug)]
pub enum Resolution {
    Instance(InstanceId),
    Given,
    /// The same one has been solved already.
    Again,
    Quantified,
    /// Its variable is to be this type.
    Defaulted(Type),
    Failed,
}

/// The type of a defined name.
pub struct Assumption {
    pub name: Name,
    pub context: Vec<Predicate>,
    pub of: Type,
    pub standing: Standing,
    pub made: Time,
    pub withdrawn: Time,
}

/// What an assumption rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// One type for all uses inside its group.
    Monomorphic,
    Declared,
    /// What this many rounds have given.
    Round(u32),
    Final,
}

/// What a step did.
#[derive(Clone, Copy, Debug)]
pub enum Deed {
    /// A judgement was begun, or concluded.
    Opened(usize),
    Closed(usize),
    /// An equation was taken up.
    Unified(usize),
    /// A predicate came to be wanted, or was taken up.
    Required(usize),
    Resolved(usize, Resolution),
    /// Assumptions were made. After a round, whether they are the same as before it.
    Assumed {
        is_consistent: bool,
    },
}

pub struct InferenceStep {
    pub rule: TypingRule,
    pub span: Span,
    pub deed: Deed,
}

#[derive(Default)]
pub struct Log {
    pub steps: Vec<InferenceStep>,
    pub judgements: Vec<TypingJudgement>,
    pub equations: Vec<LogEntry>,
    pub predicates: Vec<LoggedPredicate>,
    pub assumptions: Vec<Assumption>,
    /// Where each group or round of the top level begins. Only one is shown at a time.
    pub sections: Vec<Time>,
    pub(super) depth: usize,
}

impl Log {
    /// The time of the step that is under way.
    pub fn now(&self) -> Time {
        Time(self.steps.len() as u32 + 1)
    }

    pub(super) fn add_equation(&mut self, sides: [Type; 2]) -> usize {
        self.push_equation(sides, self.equations.len() as i64)
    }

    /// One that takes the place of the equation being worked on.
    pub(super) fn derive_equation(&mut self, sides: [Type; 2]) -> usize {
        self.push_equation(sides, -(self.equations.len() as i64))
    }

    fn push_equation(&mut self, sides: [Type; 2], rank: i64) -> usize {
        self.equations.push(LogEntry {
            sides,
            rank,
            added: self.now(),
            taken: Time::NEVER,
        });
        self.equations.len() - 1
    }

    pub(super) fn step(&mut self, step: InferenceStep) {
        if let Deed::Unified(entry) = step.deed {
            self.equations[entry].taken = self.now();
        }
        self.steps.push(step);
    }
}
