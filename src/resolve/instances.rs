//! Instance declarations, written or derived (Report 4.3.2 and 4.3.3).

use std::rc::Rc;

use super::Resolver;
use super::program::{TopLevelId, TopLevelKind};
use super::scope::{NameTarget, Namespace};
use crate::source::{Diagnostic, Span};
use crate::syntax::{ClassOrInstance, TypeExpression, TypeForm};
use crate::term::{
    ClassId, Constraint, InstanceDeclaration, InstanceId, InstanceMethods, Name, StandardClass,
    TypeHead, TypeId, WrittenType,
};

/// `Show Tree`
pub fn instance_title(head: &TypeExpression) -> Name {
    let head = head.without_context();
    let spelled = |part: &TypeExpression| match &part.form {
        TypeForm::Named(name) => name.to_string(),
        TypeForm::List => "[]".into(),
        TypeForm::Tuple(arity) => format!("({})", ",".repeat(arity.saturating_sub(1))),
        _ => "(->)".into(),
    };
    let words: Vec<String> = [head]
        .into_iter()
        .chain(head.arguments.iter())
        .map(spelled)
        .collect();
    Name::new(&words.join(" "))
}

impl Resolver {
    pub(super) fn declare_instance(&mut self, head: &TypeExpression, span: Span) -> TopLevelId {
        self.declare(
            Some(Name::new(&format!("instance {}", instance_title(head)))),
            span,
        )
    }

    pub(super) fn instance(
        &mut self,
        instance: &ClassOrInstance,
        declaration: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let id = self.instance_head(&instance.head, instance.span, declaration)?;
        let class = id.map(|id| self.program.instances[id.0 as usize].head.class);
        let methods = self.methods(class, &Vec::from_iter(&instance.body))?;
        if let Some(id) = id {
            self.program.declaration(declaration).kind = TopLevelKind::Instance(id, methods);
        }
        Ok(())
    }

    /// An instance with no methods yet. There is none of a class that has no meaning here.
    pub(super) fn instance_head(
        &mut self,
        written: &TypeExpression,
        span: Span,
        declaration: TopLevelId,
    ) -> Result<Option<InstanceId>, Diagnostic> {
        let head = written.without_context();
        let word = head
            .word()
            .ok_or_else(|| Diagnostic::syntax(head.span, "expected the name of a class"))?;
        if self.entity(Namespace::Type, word)?.is_none() {
            return Err(self.not_a_class(word));
        }
        let context = self.context_of(written)?;
        let Some(head) = self.constraint(head)? else {
            return Ok(None);
        };
        let instance = InstanceDeclaration {
            head,
            context: Some(context),
            methods: InstanceMethods::Written(Default::default()),
            title: instance_title(written),
            origin: self.origin,
            span,
            scopes_variables: ["ScopedTypeVariables", "InstanceSigs"]
                .iter()
                .any(|name| self.extensions.has(name)),
        };
        Ok(Some(self.add_instance(instance, declaration)))
    }

    fn add_instance(&mut self, instance: InstanceDeclaration, owner: TopLevelId) -> InstanceId {
        self.program.instances.push(instance);
        self.program.instance_owners.push(owner);
        InstanceId(self.program.instances.len() as u32 - 1)
    }

    /// `deriving instance Show T`
    pub(super) fn standalone_deriving(
        &mut self,
        head: &TypeExpression,
        declaration: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let Some(id) = self.instance_head(head, head.span, declaration)? else {
            return Ok(());
        };
        let Constraint {
            class, arguments, ..
        } = self.program.instances[id.0 as usize].head.clone();
        let subject = match arguments.last().map(|subject| &subject.head) {
            Some(&TypeHead::Declared(subject)) => Some(subject),
            _ => None,
        };
        self.program.instances[id.0 as usize].methods = self.way_to_derive(class, subject);
        Ok(())
    }

    /// One class of a `deriving` clause. The type has all its parameters here; its kind says how
    /// many of them the instance leaves off.
    pub(super) fn derived_instance(
        &mut self,
        written: &TypeExpression,
        subject: TypeId,
        declaration: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let Some(word) = written.word() else {
            return Ok(());
        };
        let class = match self
            .entity(Namespace::Type, word)?
            .map(|entity| entity.target)
        {
            Some(NameTarget::Class(class, _)) => class,
            // Nothing can use an instance of a class that is not here.
            Some(_) => return Ok(()),
            None => {
                self.warn(self.not_a_class(word));
                return Ok(());
            }
        };
        let span = written.span;
        let declared = &self.program.types[subject.0 as usize];
        let variable = |&name: &Name| WrittenType {
            head: TypeHead::Variable(name),
            arguments: Rc::default(),
            span,
        };
        let whole = WrittenType {
            head: TypeHead::Declared(subject),
            arguments: declared.parameters.iter().map(variable).collect(),
            span,
        };
        let title = Name::new(&format!("{} {}", word.name, declared.name));
        let mut arguments = Vec::new();
        for argument in written.arguments.iter() {
            arguments.push(self.written_type(argument)?);
        }
        arguments.push(whole);
        let instance = InstanceDeclaration {
            head: Constraint {
                class,
                arguments: arguments.into(),
                span,
            },
            context: None,
            methods: self.way_to_derive(class, Some(subject)),
            title,
            origin: self.origin,
            span,
            scopes_variables: false,
        };
        self.add_instance(instance, declaration);
        Ok(())
    }

    fn way_to_derive(&self, class: ClassId, subject: Option<TypeId>) -> InstanceMethods {
        let constructors = subject.map_or(&[][..], |id| {
            &self.program.types[id.0 as usize].constructors
        });
        let is_newtype = constructors
            .iter()
            .any(|constructor| constructor.declaration().is_newtype);
        match self.program.classes[class.0 as usize].standard {
            _ if !is_newtype => InstanceMethods::Derived,
            Some(StandardClass::Enum | StandardClass::Ix) => InstanceMethods::Borrowed,
            Some(class) if class.can_be_derived() => InstanceMethods::Derived,
            _ => InstanceMethods::Borrowed,
        }
    }
}
