//! The most general unifier of two types (Grange, figure 2.10).

use super::log::{Deed, InferenceRule, Inferred, Recorder, Topic};
use crate::source::{Diagnostic, ErrorKind};
use crate::term::{Name, deep};
use crate::unification::{Head, Type, TypeSubstitution};

/// The most characters of one type in a message.
const LONGEST: usize = 60;

impl Recorder {
    /// A premise `unify(Sτ, Sγ)` of the innermost open judgement, whose composition so far is `S`.
    pub fn unify(&mut self, left: &Type, right: &Type) -> Inferred<()> {
        let left = self.updated(left)?;
        let right = self.updated(right)?;
        let rule = match (left.head(), right.head()) {
            (Head::Variable(one), Head::Variable(other)) if one == other => InferenceRule::VarEquiv,
            (Head::Variable(_), _) => InferenceRule::Left,
            (_, Head::Variable(_)) => InferenceRule::Right,
            (Head::Arrow, _) | (_, Head::Arrow) => InferenceRule::Arrow,
            _ => InferenceRule::Constructor,
        };
        let topic = Topic::Unification(left.clone(), right.clone());
        self.begin(rule, topic, self.span(), &self.environment());
        match (left.head(), right.head()) {
            _ if rule == InferenceRule::VarEquiv => {}
            (Head::Variable(variable), _) => self.bind(variable, &right)?,
            (_, Head::Variable(variable)) => self.bind(variable, &left)?,
            (one, other) if one != other => return self.clash(&left, &right),
            (Head::Arrow, _) => self.arrow(&left, &right)?,
            _ => self.constructor(&left, &right)?,
        }
        self.close(None, Deed::Closed)
    }

    /// Left and Right: `{a ↦ τ}`, if `a` is not free in `τ`.
    fn bind(&mut self, variable: Name, value: &Type) -> Inferred<()> {
        if value.mentions(variable) {
            let value = value.brief(LONGEST);
            return self.cannot(format!(
                "`{variable}` cannot be unified with `{value}`, which contains it"
            ));
        }
        self.compose(&TypeSubstitution::single(variable, value.clone()))
    }

    /// Arrow: `S₁` from the parameters, `S₂` from the results under `S₁`, and then `S₂ · S₁`.
    fn arrow(&mut self, left: &Type, right: &Type) -> Inferred<()> {
        self.record(Deed::Opened);
        for (one, other) in left.arguments().iter().zip(right.arguments()) {
            deep(|| self.unify(one, other))?;
        }
        Ok(())
    }

    /// Constructor: the arguments of each side, joined by arrows, are unified as one type.
    fn constructor(&mut self, left: &Type, right: &Type) -> Inferred<()> {
        let joined = |side: &Type| {
            let (last, others) = side.arguments().split_last()?;
            Some(Type::function(others, last.clone()))
        };
        let Some((one, other)) = joined(left).zip(joined(right)) else {
            return Ok(());
        };
        self.record(Deed::Opened);
        deep(|| self.unify(&one, &other))
    }

    fn clash(&mut self, left: &Type, right: &Type) -> Inferred<()> {
        let [left, right] = [left, right].map(|side| side.brief(LONGEST));
        self.cannot(format!("`{left}` cannot be unified with `{right}`"))
    }

    fn cannot(&mut self, message: String) -> Inferred<()> {
        self.fail(Diagnostic::new(ErrorKind::Type, message).at(self.span()))
    }
}
