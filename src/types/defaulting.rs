//! Choosing a type for a variable that nothing decides (Report 4.3.4), by GHCi's wider rules for an
//! expression that is given to evaluate.

use indexmap::IndexMap;

use super::Checker;
use super::constraints::Wanted;
use super::instances::Lookup;
use super::log::Resolution;
use super::schemes::Predicate;
use super::store::{Level, Type, TypeConstructor};
use crate::source::{Diagnostic, Span};
use crate::term::{ClassId, Origin, StandardClass};

impl Checker {
    /// Each of these has a variable inside `outer` that no type mentions.
    pub(super) fn resolve_ambiguity(
        &mut self,
        ambiguous: Vec<Wanted>,
        outer: Level,
    ) -> Result<(), Diagnostic> {
        for wanted in self.apply_defaults(ambiguous, outer)? {
            let variables = self.inner_variables(&wanted.predicate, outer);
            if variables
                .iter()
                .any(|&variable| self.store.is_unsolved(variable))
            {
                self.do_without(&wanted, Checker::ambiguity)?;
            } else {
                self.do_without(&wanted, Checker::no_instance)?;
            }
        }
        Ok(())
    }

    /// Gives what is still left.
    pub(super) fn apply_defaults(
        &mut self,
        mut left: Vec<Wanted>,
        outer: Level,
    ) -> Result<Vec<Wanted>, Diagnostic> {
        loop {
            let mut by_variable: IndexMap<Type, Vec<&Wanted>> = IndexMap::new();
            for wanted in &left {
                let subject = self.store.resolve(wanted.predicate.subject());
                if self.store.is_unsolved(subject) && self.store[subject].level > outer {
                    by_variable.entry(subject).or_default().push(wanted);
                }
            }
            let mut has_chosen = false;
            for (variable, all) in by_variable {
                if let Some(chosen) = self.default_for(&all)? {
                    self.log_resolution(all[0], Resolution::Defaulted(chosen));
                    self.equate(variable, chosen, all[0].need.span)?;
                    has_chosen = true;
                }
            }
            if !has_chosen {
                return Ok(left);
            }
            let simpler = self.simplified(left)?;
            left = self.own_among(simpler, outer);
        }
    }

    /// `all` are the predicates on one variable.
    fn default_for(&mut self, all: &[&Wanted]) -> Result<Option<Type>, Diagnostic> {
        let mut classes: Vec<ClassId> = all.iter().map(|wanted| wanted.predicate.class).collect();
        classes.sort_unstable();
        classes.dedup();
        classes.retain(|&class| self.program.declarations[class].parameters.len() == 1);
        for candidate in self.candidates(&classes)? {
            let is_in = |&class: &ClassId| {
                matches!(
                    self.look_up(&Predicate::new(class, candidate)),
                    Lookup::Found(..)
                )
            };
            if classes.iter().all(is_in) {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    fn candidates(&mut self, classes: &[ClassId]) -> Result<Vec<Type>, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let standard: Vec<StandardClass> = classes
            .iter()
            .filter_map(|&class| declarations[class].standard)
            .collect();
        let is_numeric = standard.iter().any(|class| class.is_numeric());
        let are_librarys = classes
            .iter()
            .all(|&class| declarations[class].origin == Origin::Library);
        let is_extended = self.is_at_the_prompt || declarations.file.has_extended_defaults;
        let mut heads = Vec::new();
        if is_extended && (are_librarys || !standard.is_empty()) {
            if !standard.contains(&StandardClass::Read) {
                heads.extend([
                    TypeConstructor::UNIT,
                    TypeConstructor::io(),
                    TypeConstructor::LIST,
                ]);
            }
        } else if !(is_numeric && are_librarys) {
            return Ok(Vec::new());
        }
        let mut candidates: Vec<Type> = heads
            .into_iter()
            .map(|head| self.store.built(head, &[], Span::NONE))
            .collect();
        match &declarations.file.defaults {
            Some(written) if !self.is_in_the_library => {
                for written in written {
                    candidates.push(self.closed_type(written)?);
                }
            }
            _ => {
                for head in [self.integer(), TypeConstructor::Double] {
                    candidates.push(self.store.built(head, &[], Span::NONE));
                }
            }
        }
        if standard.contains(&StandardClass::IsString) {
            candidates.push(self.given("List Char", Span::NONE));
        }
        Ok(candidates)
    }

    /// With plain types, `Integer` is another name for `Int`.
    pub fn integer(&self) -> TypeConstructor {
        if self.has_classes() {
            TypeConstructor::Integer
        } else {
            TypeConstructor::Int
        }
    }
}
