//! Qualified types (Jones, "Typing Haskell in Haskell").
//!
//! A *predicate* says that types are in a class, and a *context* is the predicates before a `=>`.
//! Each use of an overloaded name *wants* those of its context, at the types of that use.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Checker;
use super::constraints::Need;
use super::evidence::{TermAddress, Use};
use super::matching::Substitution;
use super::store::{Type, TypeConstructor};
use crate::source::Span;
use crate::term::{ClassId, DefinitionId, Name, StandardClass, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub class: ClassId,
    pub arguments: SmallVec<[Type; 2]>,
}

impl Predicate {
    pub fn new(class: ClassId, subject: Type) -> Predicate {
        Predicate {
            class,
            arguments: SmallVec::from_slice(&[subject]),
        }
    }

    /// Its last argument, which for most classes is the only one.
    pub fn subject(&self) -> Type {
        self.arguments[self.arguments.len() - 1]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    pub of: Type,
    pub(super) context: Option<ContextId>,
}

impl From<Type> for Scheme {
    fn from(of: Type) -> Scheme {
        Scheme { of, context: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ContextId(usize);

pub(super) struct Context {
    /// The term that the name is bound to.
    binding: TermAddress,
    /// They are not known inside the name's own group.
    predicates: Option<Rc<[Predicate]>>,
}

/// A signature that has been read. Its variables are quantified.
#[derive(Clone)]
pub(super) struct Declared {
    pub of: Type,
    pub predicates: Vec<Predicate>,
    pub variables: Vec<(Name, Type)>,
    /// Those of them that signatures inside the definition may use.
    pub scoped: Vec<Name>,
    pub span: Span,
}

impl Checker {
    pub(super) fn scheme(&mut self, of: Type, predicates: &[Predicate], binding: &Term) -> Scheme {
        if predicates.is_empty() {
            return of.into();
        }
        self.with_context(of, Some(predicates.into()), binding)
    }

    /// The one type that a member has inside its group.
    pub(super) fn scheme_within_group(&mut self, of: Type, binding: &Term) -> Scheme {
        self.with_context(of, None, binding)
    }

    fn with_context(
        &mut self,
        of: Type,
        predicates: Option<Rc<[Predicate]>>,
        binding: &Term,
    ) -> Scheme {
        self.contexts.push(Context {
            binding: TermAddress::of(binding),
            predicates,
        });
        Scheme {
            of,
            context: Some(ContextId(self.contexts.len() - 1)),
        }
    }

    /// What is written before its `=>`.
    pub fn context_of(&self, scheme: Scheme) -> Vec<Predicate> {
        let Some(predicates) = scheme
            .context
            .and_then(|id| self.contexts[id.0].predicates.as_ref())
        else {
            return Vec::new();
        };
        // With plain types these go without saying.
        let is_shown = |predicate: &&Predicate| {
            self.has_classes()
                || !self
                    .standard(predicate.class)
                    .is_some_and(StandardClass::is_structural)
        };
        predicates.iter().filter(is_shown).cloned().collect()
    }

    /// The class of each predicate that a use of the definition must have a dictionary for.
    pub fn classes_in_context(&mut self, id: DefinitionId) -> Vec<ClassId> {
        let context = self
            .global_scheme(id)
            .ok()
            .and_then(|scheme| self.contexts[scheme.context?.0].predicates.as_deref());
        context
            .into_iter()
            .flatten()
            .map(|predicate| predicate.class)
            .collect()
    }

    /// The scheme with fresh variables, for its use at `term`.
    pub(super) fn instantiate(&mut self, scheme: Scheme, term: &Term, need: Need) -> Type {
        let Some(Context {
            binding,
            predicates,
        }) = scheme.context.map(|id| &self.contexts[id.0])
        else {
            return self.store.instantiate(scheme.of, self.level);
        };
        let binding = *binding;
        let Some(predicates) = predicates.clone() else {
            self.findings
                .uses
                .insert(TermAddress::of(term), Use::WithinGroup(binding));
            return scheme.of;
        };
        let mut copies = Substitution::default();
        for predicate in predicates
            .iter()
            .filter(|_| self.is_plain)
            .cloned()
            .collect::<Vec<_>>()
        {
            if let Some(plain) = self.plain_type_in(predicate.class, need.span) {
                copies.insert(self.store.resolve(predicate.subject()), plain);
            }
        }
        let of = self.store.copy(scheme.of, self.level, &mut copies);
        let mut evidence = Vec::new();
        for predicate in predicates.iter() {
            let wanted = self.substituted(predicate, &mut copies);
            evidence.push(self.want(wanted, need));
        }
        self.findings
            .uses
            .insert(TermAddress::of(term), Use::Applied(binding, evidence));
        of
    }

    pub(super) fn substituted(
        &mut self,
        predicate: &Predicate,
        copies: &mut Substitution,
    ) -> Predicate {
        let arguments = predicate
            .arguments
            .iter()
            .map(|&argument| self.store.copy(argument, self.level, copies));
        Predicate {
            class: predicate.class,
            arguments: arguments.collect(),
        }
    }

    /// The one type that a class has with plain types, if it has just one.
    pub(super) fn plain_type_in(&mut self, class: ClassId, origin: Span) -> Option<Type> {
        let head = match self.standard(class)? {
            StandardClass::Num | StandardClass::Whole | StandardClass::Read => TypeConstructor::Int,
            StandardClass::Monad => TypeConstructor::io(),
            class if class.is_over_elements() => TypeConstructor::LIST,
            _ => return None,
        };
        Some(self.store.built(head, &[], origin))
    }

    pub(super) fn standard(&self, class: ClassId) -> Option<StandardClass> {
        self.program.declarations[class].standard
    }
}
