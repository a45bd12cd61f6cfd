//! Comparing types without solving anything: whether an instance fits, or may come to.

use rustc_hash::FxHashMap;

use super::store::{Level, Type, TypeConstructor, TypeContent, TypeStore};
use crate::term::deep;

/// What the quantified variables of a pattern stand for.
pub type Substitution = FxHashMap<Type, Type>;

/// From the worst fit to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Never,
    /// It depends on variables that are not solved yet.
    Perhaps,
    Exactly,
}

impl TypeStore {
    /// Whether `targets` are `patterns` with something put for their quantified variables.
    pub(super) fn fit_all(
        &mut self,
        patterns: &[Type],
        targets: &[Type],
        found: &mut Substitution,
    ) -> Fit {
        self.pairwise(patterns, targets, &mut Some(found))
    }

    /// Whether the types are the same.
    pub(super) fn compare_all(&mut self, these: &[Type], those: &[Type]) -> Fit {
        self.pairwise(these, those, &mut None)
    }

    fn pairwise(
        &mut self,
        patterns: &[Type],
        targets: &[Type],
        found: &mut Option<&mut Substitution>,
    ) -> Fit {
        let mut worst = Fit::Exactly;
        for (&pattern, &target) in patterns.iter().zip(targets) {
            worst = worst.min(deep(|| self.fit(pattern, target, found)));
            if worst == Fit::Never {
                break;
            }
        }
        worst
    }

    fn fit(&mut self, pattern: Type, target: Type, found: &mut Option<&mut Substitution>) -> Fit {
        use TypeContent::{Built, Variable};
        self.spend();
        let pattern = self.resolve(pattern);
        let target = self.resolve(target);
        let is_quantified = self[pattern].level == Level::GENERIC;
        match (&self[pattern].kind, &self[target].kind) {
            _ if self.is_exhausted() => Fit::Never,
            (Variable(_), _) if is_quantified && let Some(found) = found => {
                let earlier = *found.entry(pattern).or_insert(target);
                self.fit(earlier, target, &mut None)
            }
            _ if pattern == target && !(is_quantified && found.is_some()) => Fit::Exactly,
            (Variable(_), _) | (_, Variable(_)) => Fit::Perhaps,
            (Built(TypeConstructor::Apply, _), Built(..))
            | (Built(..), Built(TypeConstructor::Apply, _)) => {
                match (self.split_last(pattern), self.split_last(target)) {
                    (Some(these), Some(those)) => {
                        self.pairwise(&[these.0, these.1], &[those.0, those.1], found)
                    }
                    _ => Fit::Never,
                }
            }
            (Built(head, these), Built(other, those))
                if head == other && these.len() == those.len() =>
            {
                let (these, those) = (these.clone(), those.clone());
                self.pairwise(&these, &those, found)
            }
            _ => Fit::Never,
        }
    }
}
