//! Typing the Haskell expression that is to be evaluated, as GHCi would: every variable in a class
//! gets a type, and the result is shown if it can be.

use super::constraints::{Need, Needer, Wanted};
use super::evidence::EvidenceId;
use super::instances::Lookup;
use super::schemes::Predicate;
use super::store::{Level, Time, Type, TypeConstructor};
use super::{Checker, TypedItem};
use crate::source::Diagnostic;
use crate::term::{Entry, Origin, StandardClass, Term};

pub struct TypedEntry {
    /// The copy that the findings are about.
    pub term: Term,
    /// It has none if it is ill typed.
    pub of: Option<Type>,
    pub is_action: bool,
    /// Evidence that its value, or the result of the action, is in `Show`.
    pub shown: Option<EvidenceId>,
}

impl TypedEntry {
    pub fn untyped(entry: &Entry) -> TypedEntry {
        TypedEntry {
            term: entry.term.clone(),
            of: None,
            is_action: entry.is_main,
            shown: None,
        }
    }
}

impl Checker {
    /// `position` is its place among the entries.
    pub fn typed_entry(
        &mut self,
        entry: &Entry,
        position: usize,
    ) -> (TypedEntry, Option<Diagnostic>) {
        let untyped = TypedEntry::untyped(entry);
        if !self.is_haskell() {
            let scheme = self.expression(&entry.term);
            let of = scheme.as_ref().ok().map(|scheme| scheme.of);
            return (TypedEntry { of, ..untyped }, scheme.err());
        }
        let term = self.copy_to_type(&entry.term);
        let marks = self.counts();
        self.owners.push(marks);
        self.begin_item(Some(TypedItem::Entry(position)), Origin::User);
        self.is_at_the_prompt = true;
        self.level = Level(Level::TOP.0 + 1);
        let typed = self.with_defaults(term.clone(), entry.is_main);
        self.level = Level::TOP;
        self.wanted.clear();
        self.equations.clear();
        self.forget_since(marks);
        match typed {
            Ok(typed) => (typed, None),
            Err(error) => (TypedEntry { term, ..untyped }, Some(error)),
        }
    }

    /// Whether `candidate` has an instance for all that is `wanted` of `variable`.
    fn could_be(&mut self, variable: Type, candidate: Type, wanted: &[Wanted]) -> bool {
        wanted.iter().all(|Wanted { predicate, .. }| {
            self.store.resolve(predicate.subject()) != variable
                || predicate.arguments.len() == 1
                    && matches!(
                        self.look_up(&Predicate::new(predicate.class, candidate)),
                        Lookup::Found(..)
                    )
        })
    }

    fn with_defaults(&mut self, term: Term, is_main: bool) -> Result<TypedEntry, Diagnostic> {
        let of = self.infer(&term, None)?;
        let mut left = self.simplify(0)?;
        let (head, arguments) = self.store.spine_at(of, Time::NEVER);
        if arguments.is_empty() && self.store.is_unsolved(head) {
            // A call of `printf` could be a string too. As in GHCi, it is an action.
            let unit = self.store.built(TypeConstructor::UNIT, &[], term.span());
            let action = self
                .store
                .built(TypeConstructor::io(), &[unit], term.span());
            if self.could_be(head, action, &left) && !self.could_be(head, unit, &left) {
                self.equate(action, head, term.span())?;
            }
        }
        if arguments.len() == 1 && self.store.is_unsolved(head) {
            let io = self.store.built(TypeConstructor::io(), &[], term.span());
            if self.could_be(head, io, &left) {
                self.equate(io, head, term.span())?;
            }
        }
        let is_action = self.store.head(of) == Some(TypeConstructor::io());
        let result = if is_action {
            self.store.arguments(of)[0]
        } else {
            of
        };
        let mut shown = None;
        if !(is_action && is_main)
            && let Some(class) = self
                .program
                .declarations
                .standard_class(StandardClass::Show)
        {
            let lacking = self.lacking.len();
            let evidence = self.want(
                Predicate::new(class, result),
                Need {
                    by: Needer::Result,
                    span: term.span(),
                },
            );
            match self.simplify(0) {
                Ok(more) => {
                    left.extend(more);
                    shown = Some(evidence);
                }
                Err(error) if self.lacking.len() > lacking => return Err(error),
                // It is then written as the data or the term that it is.
                Err(_) => {}
            }
        }
        let left = self.simplified(left)?;
        let mut left = self.apply_defaults(left, Level::GROUND)?;
        // A function is not applied, so its own context need not hold.
        if self.store.head(of) == Some(TypeConstructor::Arrow) {
            left.clear();
        }
        self.resolve_ambiguity(left, Level::GROUND)?;
        let has_no_result =
            is_action && matches!(self.store.head(result), None | Some(TypeConstructor::UNIT));
        Ok(TypedEntry {
            term,
            of: Some(of),
            is_action,
            shown: shown.filter(|_| !has_no_result),
        })
    }
}
