//! Types and signatures (Report 4.1).

use std::rc::Rc;

use super::Resolver;
use super::scope::{NameTarget, Namespace};
use crate::source::{Diagnostic, ErrorKind};
use crate::syntax::{Identifier, TypeExpression, TypeForm};
use crate::term::{Cause, Constraint, Feature, Name, Signature, TypeHead, WrittenType, deep};

impl Resolver {
    pub(super) fn signature(&mut self, written: &TypeExpression) -> Result<Signature, Diagnostic> {
        let (scoped, body) = match (&written.form, &written.arguments[..]) {
            (TypeForm::Forall(variables), [body]) => (variables.clone(), body),
            _ => (Vec::new(), written),
        };
        let mut context = Vec::new();
        let body = self.type_in(body, &mut context)?;
        Ok(Signature {
            scoped,
            context,
            body,
            span: written.span,
        })
    }

    pub(super) fn written_type(
        &mut self,
        written: &TypeExpression,
    ) -> Result<WrittenType, Diagnostic> {
        self.type_in(written, &mut Vec::new())
    }

    /// The constraints that are met on the way are added to `context`.
    fn type_in(
        &mut self,
        written: &TypeExpression,
        context: &mut Vec<Constraint>,
    ) -> Result<WrittenType, Diagnostic> {
        let span = written.span;
        let head = match (&written.form, &written.arguments[..]) {
            (TypeForm::Context, [constraints, body]) => {
                for constraint in constraints.members() {
                    context.extend(self.constraint(constraint)?);
                }
                return deep(|| self.type_in(body, context));
            }
            (TypeForm::Context | TypeForm::Forall(_), _) => {
                self.lacks_type(Cause::extension(Name::new("RankNTypes"), span))
            }
            (TypeForm::Arrow, _) => TypeHead::Arrow,
            (TypeForm::List, _) => TypeHead::List,
            (&TypeForm::Tuple(arity), _) => TypeHead::Tuple(arity),
            (&TypeForm::Named(name), _) => self.named_type(Identifier { name, span })?,
        };
        let arguments = written
            .arguments
            .iter()
            .map(|argument| deep(|| self.type_in(argument, context)));
        Ok(WrittenType {
            head,
            arguments: arguments.collect::<Result<_, _>>()?,
            span,
        })
    }

    /// A type that has no meaning here. A program that is not checked can do without it.
    fn lacks_type(&mut self, cause: Cause) -> TypeHead {
        let unknown = TypeHead::Unknown(Rc::new(Diagnostic {
            kind: ErrorKind::Type,
            ..cause.diagnostic.clone()
        }));
        if self.checks_types && self.is_haskell() {
            self.set_aside(cause);
        }
        unknown
    }

    fn named_type(&mut self, word: Identifier) -> Result<TypeHead, Diagnostic> {
        let is_declared = self
            .scope
            .own
            .entities
            .contains_key(&(Namespace::Type, word.name));
        if self.is_haskell() && !word.name.is_constructor() && !is_declared {
            return Ok(TypeHead::Variable(word.name));
        }
        let Some(entity) = self.entity(Namespace::Type, word)? else {
            return Ok(match word.name.is_constructor() {
                false => TypeHead::Variable(word.name),
                true if self.extensions.has("DataKinds") => {
                    self.lacks_type(Cause::extension(Name::new("DataKinds"), word.span))
                }
                true => TypeHead::Unknown(Rc::new(self.not_in_scope(Namespace::Type, word))),
            });
        };
        let missing = || Feature::Library.needed_by(&format!("`{}`", word.name), word.span);
        Ok(match entity.target {
            NameTarget::BuiltInType(built_in) => TypeHead::BuiltIn(built_in),
            NameTarget::Type(id, _) => {
                self.note_use(&entity, word);
                TypeHead::Declared(id)
            }
            NameTarget::Class(..) => {
                let message = format!("`{}` is a class, not a type", word.name);
                let hint = format!("for any type in it, write `{} a => … a …`", word.name);
                TypeHead::Unknown(Rc::new(
                    Diagnostic::new(ErrorKind::Type, message)
                        .at(word.span)
                        .hint(hint),
                ))
            }
            NameTarget::Missing => self.lacks_type(missing()),
            // These may change what a literal is, so even an unchecked program cannot do without
            // them.
            _ => {
                self.note_use(&entity, word);
                TypeHead::Unknown(Rc::new(missing().diagnostic))
            }
        })
    }

    /// The constraints before the `=>` of a class or an instance.
    pub(super) fn context_of(
        &mut self,
        mut head: &TypeExpression,
    ) -> Result<Vec<Constraint>, Diagnostic> {
        let mut context = Vec::new();
        while let (TypeForm::Context | TypeForm::Forall(_), [before @ .., last]) =
            (&head.form, &head.arguments[..])
        {
            for constraint in before.iter().flat_map(TypeExpression::members) {
                context.extend(self.constraint(constraint)?);
            }
            head = last;
        }
        Ok(context)
    }

    /// `None` if its class has no meaning here.
    pub(super) fn constraint(
        &mut self,
        written: &TypeExpression,
    ) -> Result<Option<Constraint>, Diagnostic> {
        let Some(word) = written.word() else {
            return Ok(None);
        };
        let entity = self.entity(Namespace::Type, word)?;
        let Some(entity) = entity.filter(|entity| {
            !matches!(
                entity.target,
                NameTarget::Type(..) | NameTarget::BuiltInType(_)
            )
        }) else {
            self.warn(self.not_a_class(word));
            return Ok(None);
        };
        self.note_use(&entity, word);
        let NameTarget::Class(class, _) = entity.target else {
            return Ok(None);
        };
        let arguments = written
            .arguments
            .iter()
            .map(|argument| self.written_type(argument));
        Ok(Some(Constraint {
            class,
            arguments: arguments.collect::<Result<_, _>>()?,
            span: written.span,
        }))
    }

    pub(super) fn not_a_class(&self, word: Identifier) -> Diagnostic {
        Diagnostic {
            message: format!("`{}` is not a class", word.name),
            ..self.not_in_scope(Namespace::Type, word)
        }
    }
}
