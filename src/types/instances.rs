//! The instances of each class, which are read when the class is first needed, and finding the one
//! that fits a predicate.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Checker;
use super::matching::{Fit, Substitution};
use super::schemes::Predicate;
use super::store::{Type, TypeConstructor};
use super::type_error::type_error;
use super::written::{Reading, Unknown};
use crate::source::Diagnostic;
use crate::term::{BuiltInType, Cause, ClassId, InstanceId, InstanceMethods, Name, TypeHead};

/// An instance with its variables quantified.
#[derive(Clone)]
pub struct KnownInstance {
    pub head: Predicate,
    pub context: Vec<Predicate>,
    pub variables: Vec<(Name, Type)>,
    /// Whether the built-ins do what it does, provided they do so for its context.
    pub is_structural: bool,
    /// Why it cannot be used: it is set aside, or is derived from one that is.
    pub lacks: Option<Rc<Cause>>,
}

#[derive(Default)]
pub struct Instances {
    by_class: FxHashMap<ClassId, Rc<[InstanceId]>>,
    pub known: FxHashMap<InstanceId, Rc<KnownInstance>>,
    /// What is wrong with a declaration.
    pub faults: FxHashMap<InstanceId, Diagnostic>,
}

pub enum Lookup {
    Found(InstanceId, Substitution),
    /// That depends on variables which are not solved yet.
    Undecided,
    Absent,
}

impl Checker {
    pub(super) fn instances_of(&mut self, class: ClassId) -> Rc<[InstanceId]> {
        if let Some(known) = self.instances.by_class.get(&class) {
            return known.clone();
        }
        let declarations = self.program.declarations.clone();
        let mut all: Vec<InstanceId> = declarations
            .instance_ids()
            .filter(|&id| declarations[id].head.class == class)
            .collect();
        // With plain types, `Int` has the instances of `Integer`.
        let is_at = |id: InstanceId, built_in| {
            declarations[id]
                .head
                .arguments
                .last()
                .is_some_and(|last| last.head == TypeHead::BuiltIn(built_in))
        };
        if !self.has_classes() && all.iter().any(|&id| is_at(id, BuiltInType::Integer)) {
            all.retain(|&id| !is_at(id, BuiltInType::Int));
        }
        all.retain(|&id| match self.read_instance(id) {
            Ok(known) => self.instances.known.insert(id, Rc::new(known)).is_none(),
            Err(fault) => {
                self.instances.faults.insert(id, fault);
                false
            }
        });
        let all: Rc<[InstanceId]> = all.into();
        self.instances.by_class.insert(class, all.clone());
        self.infer_derived_contexts(&all);
        all
    }

    pub fn known_instance(&mut self, id: InstanceId) -> Result<Rc<KnownInstance>, Diagnostic> {
        let head = &self.program.declarations[id].head;
        let span = head.span;
        self.instances_of(head.class);
        match (
            self.instances.faults.get(&id),
            self.instances.known.get(&id),
        ) {
            (Some(fault), _) => Err(fault.clone()),
            (None, Some(known)) => Ok(known.clone()),
            (None, None) => Err(type_error(
                span,
                "with plain types, `Int` and `Integer` cannot both have an instance",
            )),
        }
    }

    fn read_instance(&mut self, id: InstanceId) -> Result<KnownInstance, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let declared = &declarations[id];
        let written = self.kinds.head_of(declared, &declarations)?;
        let mut reading = Reading::new(Default::default(), Unknown::Quantified);
        let head = self.predicate(&written, &mut reading)?;
        let mut context = Vec::new();
        for constraint in declared.context.iter().flatten() {
            context.push(self.predicate(constraint, &mut reading)?);
        }
        let lacks = match &declared.methods {
            InstanceMethods::SetAside(cause) => Some(cause.clone()),
            _ => None,
        };
        Ok(KnownInstance {
            head,
            context,
            variables: reading.variables.into_iter().collect(),
            is_structural: false,
            lacks,
        })
    }

    /// Of instances that overlap, the most specific counts.
    pub(super) fn look_up(&mut self, predicate: &Predicate) -> Lookup {
        let mut best: Option<(InstanceId, Rc<KnownInstance>, Substitution)> = None;
        for &id in self.instances_of(predicate.class).iter() {
            let known = self.instances.known[&id].clone();
            let mut found = Substitution::default();
            match self
                .store
                .fit_all(&known.head.arguments, &predicate.arguments, &mut found)
            {
                Fit::Never => {}
                Fit::Perhaps => return Lookup::Undecided,
                Fit::Exactly
                    if best
                        .as_ref()
                        .is_some_and(|(_, earlier, _)| !self.covers(earlier, &known)) => {}
                Fit::Exactly => best = Some((id, known, found)),
            }
        }
        best.map_or(Lookup::Absent, |(id, _, found)| Lookup::Found(id, found))
    }

    /// Whether `general` fits all that `special` does.
    pub(super) fn covers(&mut self, general: &KnownInstance, special: &KnownInstance) -> bool {
        self.store.fit_all(
            &general.head.arguments,
            &special.head.arguments,
            &mut Substitution::default(),
        ) == Fit::Exactly
    }

    /// The type constructor that an instance is for.
    pub fn head_of(&mut self, instance: InstanceId) -> Option<TypeConstructor> {
        let known = self.known_instance(instance).ok()?;
        self.store.head(known.head.subject())
    }

    /// The instance of a class at a type constructor, whatever its arguments.
    pub fn instance_at(&mut self, class: ClassId, head: TypeConstructor) -> Option<InstanceId> {
        let all = self.instances_of(class);
        all.iter()
            .copied()
            .find(|&instance| self.head_of(instance) == Some(head))
    }

    /// The type that an instance is for, given those that its context is for.
    pub fn type_of_instance(
        &mut self,
        instance: InstanceId,
        context: &[Option<Type>],
    ) -> Option<Type> {
        let known = self.known_instance(instance).ok()?;
        let variables = known
            .context
            .iter()
            .map(|predicate| self.store.resolve(predicate.subject()));
        let mut given: Substitution = variables
            .zip(context)
            .filter_map(|(variable, of)| Some((variable, (*of)?)))
            .collect();
        Some(self.substituted(&known.head, &mut given).subject())
    }
}
