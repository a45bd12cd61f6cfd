//! Classes and instances (Report 4.3). They have no meaning yet, so all are set aside; but their
//! names are known, and a mistake in them is still found.

use std::rc::Rc;

use super::program::TopLevelId;
use super::scope::{NameTarget, Namespace};
use super::{Resolver, built_in};
use crate::source::{Diagnostic, Span};
use crate::syntax::{ClassOrInstance, Declaration, Identifier, TypeExpression, TypeForm};
use crate::term::{Cause, Class, Feature, Instance, Name, TypeDefinition, TypeHead, TypeId};

/// `instance Show Tree`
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
    Name::new(&format!("instance {}", words.join(" ")))
}

impl Resolver {
    pub(super) fn declare_class(
        &mut self,
        class: &ClassOrInstance,
    ) -> Result<TopLevelId, Diagnostic> {
        let head = class.head.without_context();
        let name = head
            .word()
            .ok_or_else(|| Diagnostic::syntax(head.span, "expected the name of a class"))?;
        let declaration = self.declare(Some(name.name), class.span);
        self.set_aside(Feature::Classes.needed_by(&format!("`class {}`", name.name), name.span));
        let mut methods = Vec::new();
        for member in &class.body {
            if let Declaration::Signature(words, _) = member {
                methods.extend(words);
            }
        }
        let names = methods
            .iter()
            .map(|method: &Identifier| method.name)
            .collect();
        self.introduce(Namespace::Type, name, NameTarget::Opaque(Some(names)))?;
        for method in methods {
            self.introduce(
                Namespace::Value,
                method,
                NameTarget::Opaque(Some(Rc::default())),
            )?;
        }
        Ok(declaration)
    }

    pub(super) fn declare_instance(&mut self, head: &TypeExpression, span: Span) -> TopLevelId {
        let title = instance_title(head);
        let declaration = self.declare(Some(title), span);
        self.set_aside(Feature::Classes.needed_by(&format!("`{title}`"), head.span));
        declaration
    }

    pub(super) fn methods(&mut self, body: &[Declaration]) -> Result<(), Diagnostic> {
        for declaration in body {
            match declaration {
                Declaration::Function(method) => {
                    _ = self.equation(&method.parameters, &method.body, method.span())?
                }
                Declaration::Pattern(pattern, _) => {
                    return Err(Diagnostic::syntax(
                        pattern.span,
                        "a method is defined by its name, not by a pattern",
                    ));
                }
                Declaration::InTurn(_) | Declaration::Signature(..) | Declaration::Fixity(..) => {}
            }
        }
        Ok(())
    }

    /// The class of the Prelude that `word` may name, if any.
    fn standard_class(&self, word: Identifier) -> Result<Option<Class>, Diagnostic> {
        Ok(
            match self
                .entity(Namespace::Type, word)?
                .map(|entity| entity.target)
            {
                Some(NameTarget::Class(class)) => Some(class),
                Some(NameTarget::Absent(_)) => built_in::class(word.name.split_qualifier().1),
                _ => None,
            },
        )
    }

    /// Records an instance of a class of the Prelude, so that what would use it can be found.
    pub(super) fn instance(&mut self, head: &TypeExpression) -> Result<(), Diagnostic> {
        let cause = Feature::Classes.needed_by(&format!("`{}`", instance_title(head)), head.span);
        let head = head.without_context();
        let (Some(class), [subject]) = (head.word(), &head.arguments[..]) else {
            return Ok(());
        };
        if self.entity(Namespace::Type, class)?.is_none() {
            return Err(Diagnostic::scope(
                class.span,
                format!("`{}` is not a class", class.name),
            ));
        }
        let Some(class) = self.standard_class(class)? else {
            return Ok(());
        };
        match self.written_type(subject)?.head.clone() {
            TypeHead::Unknown(_) => {}
            head => self.program.instances.push(Instance { class, head, cause }),
        }
        Ok(())
    }

    /// For an instance whose head could not be read.
    pub(super) fn instance_of_anything(&mut self, cause: &Cause) {
        for class in [Class::Eq, Class::Ord, Class::Show, Class::Enum] {
            let head = TypeHead::Variable(Name::new("a"));
            self.program.instances.push(Instance {
                class,
                head,
                cause: cause.clone(),
            });
        }
    }

    /// The derived instances that go by a value's structure are built in. Any other is set aside.
    pub(super) fn derived_instance(
        &mut self,
        class: &TypeExpression,
        subject: TypeId,
        is_newtype: bool,
    ) -> Result<(), Diagnostic> {
        let Some(word) = class.word() else {
            return Ok(());
        };
        let class = match self.standard_class(word)? {
            None | Some(Class::Eq | Class::Ord | Class::Show | Class::Read | Class::Other) => {
                return Ok(());
            }
            Some(Class::Enum) if !is_newtype => return Ok(()),
            Some(class) => class,
        };
        let cause = Feature::Classes.needed_by(&format!("`deriving {}`", word.name), word.span);
        self.program.instances.push(Instance {
            class,
            head: TypeHead::Declared(subject),
            cause,
        });
        Ok(())
    }

    /// `data Bool = True | False` is the library's `Bool`, in which `False` comes first. So the
    /// order that it derives is an instance of its own.
    pub(super) fn order_of_reversed_bool(
        &mut self,
        class: &TypeExpression,
        subject: TypeId,
    ) -> Result<(), Diagnostic> {
        if let Some(word) = class.word()
            && let Some(class @ (Class::Ord | Class::Enum)) = self.standard_class(word)?
        {
            let what = format!("`deriving {}` with `True` before `False`", word.name);
            self.program.instances.push(Instance {
                class,
                head: TypeHead::Declared(subject),
                cause: Feature::Classes.needed_by(&what, word.span),
            });
        }
        Ok(())
    }

    pub(super) fn standalone_deriving(&mut self, head: &TypeExpression) -> Result<(), Diagnostic> {
        let head = head.without_context();
        let [subject] = &head.arguments[..] else {
            return Ok(());
        };
        // It declares no name, so there is nothing to set aside.
        self.current = None;
        let TypeHead::Declared(id) = self.written_type(subject)?.head else {
            return Ok(());
        };
        let has_fields = match &self.program.types[id.0 as usize].definition {
            TypeDefinition::Data(_, variants) => {
                variants.is_empty() || variants.iter().any(|fields| !fields.is_empty())
            }
            _ => true,
        };
        self.derived_instance(head, id, has_fields)
    }
}
