//! The contexts of derived instances (Report 11): the least from which the instances of all fields
//! follow. Types may mention each other, so they grow together until none changes.

use std::rc::Rc;

use super::Subject;
use crate::source::Diagnostic;
use crate::term::{InstanceId, InstanceMethods, StandardClass};
use crate::types::Checker;
use crate::types::constraints::{Need, Needer, Wanted};
use crate::types::instances::{KnownInstance, Lookup};
use crate::types::matching::Fit;
use crate::types::schemes::Predicate;
use crate::types::store::Type;
use crate::types::type_error::type_error;

/// A type may be nested so that its context grows without end.
const MOST_PREDICATES: usize = 200;

/// What the fields of a type come to.
#[derive(Default)]
struct Reduced {
    context: Vec<Predicate>,
    instances: Vec<InstanceId>,
}

impl Checker {
    /// `all` are the instances of one class.
    pub(in crate::types) fn infer_derived_contexts(&mut self, all: &[InstanceId]) {
        let declarations = self.program.declarations.clone();
        let is_derived = |&id: &InstanceId| {
            matches!(
                declarations[id].methods,
                InstanceMethods::Derived | InstanceMethods::Borrowed
            )
        };
        let mut derived = Vec::new();
        for id in all.iter().copied().filter(is_derived) {
            match self.needed_by_fields(id) {
                Ok(needed) => derived.push((id, needed)),
                Err(fault) => _ = self.instances.faults.insert(id, fault),
            }
            let class = declarations[declarations[id].head.class].standard;
            let is_structural = matches!(
                class,
                Some(StandardClass::Eq | StandardClass::Ord | StandardClass::Show)
            );
            self.change_instance(id, |known| known.is_structural = is_structural);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            derived.retain(|(id, needed)| match self.reduce(*id, needed) {
                Ok(reduced) => {
                    has_changed |= self.take_in(*id, reduced);
                    true
                }
                Err(fault) => self.instances.faults.insert(*id, fault).is_some(),
            });
        }
    }

    fn change_instance(&mut self, id: InstanceId, change: impl FnOnce(&mut KnownInstance)) {
        if let Some(known) = self.instances.known.get_mut(&id) {
            change(Rc::make_mut(known));
        }
    }

    /// Says whether that changed the instance.
    fn take_in(&mut self, id: InstanceId, Reduced { context, instances }: Reduced) -> bool {
        let used = || instances.iter().map(|used| &self.instances.known[used]);
        let old = &self.instances.known[&id];
        let is_structural = old.is_structural && used().all(|used| used.is_structural);
        let lacks = old
            .lacks
            .clone()
            .or_else(|| used().find_map(|used| used.lacks.clone()));
        let is_inferred = self.program.declarations[id].context.is_none();
        let context = if is_inferred {
            context
        } else {
            old.context.clone()
        };
        let has_changed = (is_structural, lacks.is_some())
            != (old.is_structural, old.lacks.is_some())
            || context.len() > old.context.len();
        self.change_instance(id, |known| {
            known.is_structural = is_structural;
            known.lacks = lacks;
            known.context = context;
        });
        has_changed
    }

    /// Reduces the predicates by instances, to those on variables.
    fn reduce(&mut self, id: InstanceId, needed: &[Predicate]) -> Result<Reduced, Diagnostic> {
        let span = self.program.declarations[id].span;
        let mut reduced = Reduced::default();
        if self.program.declarations[id].context.is_none() {
            reduced.context = self.instances.known[&id].context.clone();
        }
        let mut pending: Vec<Predicate> = needed.iter().rev().cloned().collect();
        while let Some(predicate) = pending.pop() {
            self.within_limits(span)?;
            if self.store.head(predicate.subject()).is_none() {
                let is_known = |known: &Predicate| {
                    known.class == predicate.class
                        && self
                            .store
                            .compare_all(&known.arguments, &predicate.arguments)
                            == Fit::Exactly
                };
                if !reduced.context.iter().any(is_known) {
                    reduced.context.push(predicate);
                }
            } else if let Lookup::Found(instance, mut found) = self.look_up(&predicate) {
                reduced.instances.push(instance);
                for further in self.instances.known[&instance].context.clone().iter().rev() {
                    pending.push(self.substituted(further, &mut found));
                }
            } else {
                let wanted = self.unlisted(
                    predicate,
                    Need {
                        by: Needer::Field(id),
                        span,
                    },
                );
                self.do_without(&wanted, Checker::no_instance)?;
            }
            if reduced.context.len() > MOST_PREDICATES {
                return Err(
                    type_error(span, "the context of this instance grows without end")
                        .hint("write it out, with `deriving instance`"),
                );
            }
        }
        Ok(reduced)
    }

    /// One that is not among those that wait.
    fn unlisted(&mut self, predicate: Predicate, need: Need) -> Wanted {
        let log = self.log.take();
        self.want(predicate, need);
        self.log = log;
        self.wanted.remove(self.wanted.len() - 1)
    }

    /// The error says why the class cannot be derived for the type.
    fn needed_by_fields(&mut self, id: InstanceId) -> Result<Vec<Predicate>, Diagnostic> {
        use StandardClass::{Bounded, Enum, Ix};
        let declarations = self.program.declarations.clone();
        let declared = &declarations[id];
        let class = &declarations[declared.head.class];
        let refusal = |why: &str| {
            type_error(
                declared.span,
                format!("`{}` cannot be derived: {why}", class.name),
            )
            .hint(format!("write `instance {} where …`", declared.title))
        };
        let subject = self
            .subject(id)
            .ok_or_else(|| refusal("the type has no constructors to go by"))?;
        let fields: Vec<Type> = subject
            .variants
            .iter()
            .flat_map(|variant| variant.fields.clone())
            .collect();
        let subjects = match (&declared.methods, class.standard) {
            (InstanceMethods::Borrowed, _) => vec![
                self.wrapped_type(&subject)
                    .ok_or_else(|| refusal("the type inside does not end in the last parameter"))?,
            ],
            (_, Some(Enum | Ix)) if !fields.is_empty() => {
                return Err(refusal("a constructor has fields"));
            }
            (_, Some(Bounded)) if !fields.is_empty() && subject.variants.len() > 1 => {
                return Err(refusal(
                    "there are several constructors, and some have fields",
                ));
            }
            (_, Some(standard)) if standard.is_over_elements() => self
                .containers_in(&subject, &fields, standard)
                .ok_or_else(|| refusal("the last parameter stands where it cannot be reached"))?,
            (_, Some(standard)) if standard.can_be_derived() => fields,
            _ => {
                return Err(refusal(
                    "only Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable can",
                ));
            }
        };
        let head = self.instances.known[&id].head.clone();
        let at = |subject: Type| {
            let mut predicate = head.clone();
            predicate.arguments.pop();
            predicate.arguments.push(subject);
            predicate
        };
        Ok(subjects.into_iter().map(at).collect())
    }

    /// The type inside a newtype, less the parameters that are left off.
    fn wrapped_type(&mut self, subject: &Subject) -> Option<Type> {
        let mut wrapped = *subject.variants.first()?.fields.first()?;
        for &parameter in subject.left_off.iter().rev() {
            let (rest, last) = self.store.split_last(wrapped)?;
            if self.store.resolve(last) != parameter {
                return None;
            }
            wrapped = rest;
        }
        Some(wrapped)
    }

    fn containers_in(
        &mut self,
        subject: &Subject,
        fields: &[Type],
        class: StandardClass,
    ) -> Option<Vec<Type>> {
        let mut containers = Vec::new();
        for &field in fields {
            let place = self.occurrence(*subject.left_off.last()?, field, 0)?;
            if place.has_function() && class != StandardClass::Functor {
                return None;
            }
            place.containers(&mut containers);
        }
        Some(containers)
    }
}
