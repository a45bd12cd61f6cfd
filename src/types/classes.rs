//! The types that a class gives to its methods, and what every class and instance must keep to.

use std::rc::Rc;

use super::constraints::{Need, Needer};
use super::evidence::EvidenceId;
use super::matching::Substitution;
use super::schemes::{Declared, Predicate};
use super::store::{Level, Type};
use super::type_error::type_error;
use super::written::{Reading, Unknown};
use super::{Checker, TypedItem};
use crate::source::Diagnostic;
use crate::term::{ClassId, InstanceId, InstanceMethods, Membership, MethodId, Name, Origin};

/// A class with its parameters quantified.
pub struct KnownClass {
    head: Predicate,
    superclasses: Vec<Predicate>,
}

/// Why the superclasses of an instance hold, given its context.
pub struct SuperclassEvidence {
    pub parameters: Vec<EvidenceId>,
    pub superclasses: Vec<EvidenceId>,
}

impl Checker {
    /// Finds the mistakes in the user's classes and instances, apart from those in their methods.
    pub(super) fn check_classes(&mut self) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        for (id, class) in (0..).map(ClassId).zip(&declarations.classes) {
            if class.origin != Origin::Library {
                self.refuse_cycle(id)?;
                self.known_class(id)?;
                for method in (0..class.methods.len()).map(MethodId) {
                    self.declared_member(Membership::Method(id, method))?;
                }
            }
        }
        for id in declarations.instance_ids() {
            let is_set_aside = matches!(declarations[id].methods, InstanceMethods::SetAside(_));
            if declarations[id].origin != Origin::Library && !is_set_aside {
                self.owner = Some(TypedItem::Instance(id));
                let lacking = self.lacking.len();
                match self.check_instance(id) {
                    Err(error) if self.lacking.len() == lacking => return Err(error),
                    _ => self.owner = None,
                }
            }
        }
        Ok(())
    }

    fn refuse_cycle(&self, start: ClassId) -> Result<(), Diagnostic> {
        let declarations = &self.program.declarations;
        let mut reached = vec![start];
        let mut next = 0;
        while let Some(&class) = reached.get(next) {
            next += 1;
            for superclass in &declarations[class].superclasses {
                if superclass.class == start {
                    let message = format!(
                        "the class `{}` is its own superclass",
                        declarations[start].name
                    );
                    return Err(type_error(superclass.span, message));
                }
                if !reached.contains(&superclass.class) {
                    reached.push(superclass.class);
                }
            }
        }
        Ok(())
    }

    fn check_instance(&mut self, id: InstanceId) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        let known = self.known_instance(id)?;
        for &other in self
            .instances_of(known.head.class)
            .iter()
            .take_while(|&&other| other != id)
        {
            let earlier = self.instances.known[&other].clone();
            if self.covers(&earlier, &known) && self.covers(&known, &earlier) {
                let message = format!("there is already an instance `{}`", declarations[id].title);
                let error = type_error(declarations[id].head.span, message);
                return Err(match declarations[other].origin {
                    Origin::Library => error.hint("the library has it; to write your own, declare a type or a class of your own"),
                    _ => error.label(declarations[other].head.span, "the other one"),
                });
            }
        }
        if known.lacks.is_none() {
            self.superclass_evidence(id)?;
        }
        Ok(())
    }

    fn known_class(&mut self, id: ClassId) -> Result<Rc<KnownClass>, Diagnostic> {
        if let Some(known) = self.classes.get(&id) {
            return Ok(known.clone());
        }
        let declarations = self.program.declarations.clone();
        let class = &declarations[id];
        let head = Predicate {
            class: id,
            arguments: class
                .parameters
                .iter()
                .map(|_| self.store.variable(Level::GENERIC))
                .collect(),
        };
        let variables = class.parameters.iter().copied().zip(head.arguments.clone());
        let mut reading = Reading::new(variables.collect(), Unknown::Forbidden);
        let superclasses = class
            .superclasses
            .iter()
            .map(|constraint| self.predicate(constraint, &mut reading));
        let known = Rc::new(KnownClass {
            superclasses: superclasses.collect::<Result<_, _>>()?,
            head,
        });
        self.classes.insert(id, known.clone());
        Ok(known)
    }

    /// What holds because the predicate does.
    pub(super) fn superclasses(&mut self, predicate: &Predicate) -> Vec<Predicate> {
        let Ok(class) = self.known_class(predicate.class) else {
            return Vec::new();
        };
        let mut given: Substitution = class
            .head
            .arguments
            .iter()
            .copied()
            .zip(predicate.arguments.clone())
            .collect();
        class
            .superclasses
            .iter()
            .map(|superclass| self.substituted(superclass, &mut given))
            .collect()
    }

    /// A class is higher than each of its superclasses.
    pub(super) fn height_of(&self, class: ClassId) -> usize {
        let mut level = vec![class];
        let mut height = 0;
        while !level.is_empty() {
            height += 1;
            level = level
                .iter()
                .flat_map(|&class| &self.program.declarations[class].superclasses)
                .map(|superclass| superclass.class)
                .collect();
            level.sort_unstable();
            level.dedup();
        }
        height
    }

    pub fn superclass_evidence(
        &mut self,
        id: InstanceId,
    ) -> Result<Rc<SuperclassEvidence>, Diagnostic> {
        if let Some(known) = self.superclass_evidence.get(&id) {
            return Ok(known.clone());
        }
        let known = self.known_instance(id)?;
        let span = self.program.declarations[id].head.span;
        let declared = Declared {
            of: known.head.subject(),
            predicates: known.context.clone(),
            variables: known.variables.clone(),
            scoped: Vec::new(),
            span,
        };
        let (superclasses, parameters) = self.assuming_declared(&declared, |this, rigid| {
            let head = this.substituted(&known.head, rigid);
            let need = Need {
                by: Needer::Superclass(id),
                span,
            };
            Ok(this
                .superclasses(&head)
                .into_iter()
                .map(|superclass| this.want(superclass, need))
                .collect())
        })?;
        let evidence = Rc::new(SuperclassEvidence {
            parameters,
            superclasses,
        });
        self.superclass_evidence.insert(id, evidence.clone());
        Ok(evidence)
    }

    /// The type of a method's name, of its default or of an instance's definition of it. The context
    /// starts with the class, or with that of the instance.
    pub(super) fn declared_member(
        &mut self,
        membership: Membership,
    ) -> Result<Declared, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let (method, head, context, variables, is_scoped) = match membership {
            Membership::Method(id, method) | Membership::Default(id, method) => {
                let head = self.known_class(id)?.head.clone();
                let variables = declarations[id]
                    .parameters
                    .iter()
                    .copied()
                    .zip(head.arguments.clone())
                    .collect();
                (
                    method,
                    head.clone(),
                    vec![head],
                    variables,
                    declarations[id].scopes_variables,
                )
            }
            Membership::Instance(id, method) => {
                let known = self.known_instance(id)?;
                (
                    method,
                    known.head.clone(),
                    known.context.clone(),
                    known.variables.clone(),
                    declarations[id].scopes_variables,
                )
            }
        };
        let class = &declarations[head.class];
        let parameters: Vec<(Name, Type)> = class
            .parameters
            .iter()
            .copied()
            .zip(head.arguments)
            .collect();
        let mut declared = self.declared_among(
            &class.methods[method.0].signature,
            parameters.into_iter().collect(),
        )?;
        declared.predicates.splice(0..0, context);
        let outer: Vec<(Name, Type)> = variables;
        if is_scoped {
            declared.scoped.extend(outer.iter().map(|&(name, _)| name));
        }
        // The method's own variables must not be taken for the instance's.
        for (name, _) in &mut declared.variables {
            *name = name.avoiding(|name| outer.iter().any(|&(taken, _)| taken == name));
        }
        declared.variables.extend(outer);
        Ok(declared)
    }
}
