//! Reading the types that a program writes, in signatures and declarations. Synonyms are expanded
//! on the way.

use rustc_hash::FxHashMap;

use super::Checker;
use super::kinds::arity_error;
use super::schemes::{Declared, Predicate};
use super::store::{Level, Type, TypeConstructor, TypeContent};
use super::type_error::type_error;
use crate::source::{Diagnostic, Span};
use crate::term::{
    BuiltInType, Constraint, DataDeclaration, Name, Signature, TypeDeclaration, TypeDefinition,
    TypeHead, TypeId, WrittenType, deep,
};

/// What a variable that has not been met yet stands for.
#[derive(Clone, Copy)]
pub enum Unknown {
    Quantified,
    /// In a pattern's signature, whatever type it meets.
    Flexible,
    /// A declaration may use only its parameters.
    Forbidden,
}

pub type TypeVariables = FxHashMap<Name, Type>;

/// What is known while one written type is read.
pub struct Reading {
    pub variables: TypeVariables,
    pub unknown: Unknown,
    /// The synonyms that are being expanded.
    pub inside: Vec<TypeId>,
}

impl Reading {
    pub fn new(variables: TypeVariables, unknown: Unknown) -> Reading {
        Reading {
            variables,
            unknown,
            inside: Vec::new(),
        }
    }
}

impl Checker {
    /// A signature in the scope of the type variables around it.
    pub(super) fn declared(&mut self, signature: &Signature) -> Result<Declared, Diagnostic> {
        let mut variables = self.type_variables.clone();
        variables.retain(|name, _| !signature.scoped.contains(name));
        self.declared_among(signature, variables)
    }

    /// With plain types, a class of the user's signature that has only one type means that type.
    pub(super) fn declared_among(
        &mut self,
        signature: &Signature,
        mut variables: TypeVariables,
    ) -> Result<Declared, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let is_users = !self.program.style.is_librarys(signature.span);
        if is_users {
            self.kinds.check_signature(signature, &declarations)?;
        }
        let mut context = Vec::new();
        for constraint in &signature.context {
            if is_users
                && !self.has_classes()
                && let [
                    WrittenType {
                        head: TypeHead::Variable(name),
                        ..
                    },
                ] = constraint.arguments[..]
                && let Some(plain) = self.plain_type_in(constraint.class, constraint.span)
            {
                variables.insert(name, plain);
            } else {
                context.push(constraint);
            }
        }
        let mut reading = Reading::new(variables.clone(), Unknown::Quantified);
        let of = self.read(&signature.body, &[], &mut reading)?;
        let predicates = context
            .into_iter()
            .map(|constraint| self.predicate(constraint, &mut reading))
            .collect::<Result<_, _>>()?;
        reading
            .variables
            .retain(|name, _| !variables.contains_key(name));
        Ok(Declared {
            of,
            predicates,
            variables: reading.variables.into_iter().collect(),
            scoped: signature.scoped.clone(),
            span: signature.span,
        })
    }

    pub(super) fn predicate(
        &mut self,
        constraint: &Constraint,
        reading: &mut Reading,
    ) -> Result<Predicate, Diagnostic> {
        let arguments = constraint
            .arguments
            .iter()
            .map(|argument| self.read(argument, &[], reading));
        Ok(Predicate {
            class: constraint.class,
            arguments: arguments.collect::<Result<_, _>>()?,
        })
    }

    /// The variables that it is the first to mention are in scope from here on.
    pub(super) fn pattern_signature(&mut self, written: &WrittenType) -> Result<Type, Diagnostic> {
        self.kinds.check_type(written, &self.program.declarations)?;
        let mut reading = Reading::new(self.type_variables.clone(), Unknown::Flexible);
        let whole = self.read(written, &[], &mut reading)?;
        self.type_variables = reading.variables;
        Ok(whole)
    }

    pub(super) fn closed_type(&mut self, written: &WrittenType) -> Result<Type, Diagnostic> {
        self.kinds.check_type(written, &self.program.declarations)?;
        self.read(
            written,
            &[],
            &mut Reading::new(TypeVariables::default(), Unknown::Forbidden),
        )
    }

    /// `more` are further arguments, which a synonym such as `type Result = Either String` passes
    /// on.
    pub(super) fn read(
        &mut self,
        written: &WrittenType,
        more: &[Type],
        reading: &mut Reading,
    ) -> Result<Type, Diagnostic> {
        let span = written.span;
        self.within_limits(span)?;
        let mut arguments = Vec::new();
        for argument in written.arguments.iter() {
            arguments.push(deep(|| self.read(argument, &[], reading))?);
        }
        arguments.extend(more);
        let declarations = self.program.declarations.clone();
        let head = match &written.head {
            TypeHead::Unknown(error) => return Err(Diagnostic::clone(error)),
            TypeHead::Variable(name) => {
                let variable = self.type_variable(*name, span, reading)?;
                return Ok(arguments.into_iter().fold(variable, |applied, argument| {
                    self.store
                        .built(TypeConstructor::Apply, &[applied, argument], span)
                }));
            }
            &TypeHead::Declared(id) => match &declarations.types[id.0 as usize] {
                TypeDeclaration {
                    definition: TypeDefinition::Data(data, _),
                    ..
                } => TypeConstructor::Data(*data),
                TypeDeclaration { parameters, .. } if arguments.len() < parameters.len() => {
                    return Err(arity_error(written, parameters.len(), &declarations)
                        .hint("a synonym must have all its arguments"));
                }
                _ => return self.expand(id, &arguments, span, reading),
            },
            TypeHead::Arrow => TypeConstructor::Arrow,
            TypeHead::List => TypeConstructor::LIST,
            &TypeHead::Tuple(arity) => TypeConstructor::Data(DataDeclaration::Tuple(arity)),
            TypeHead::BuiltIn(built_in) => match built_in {
                BuiltInType::String => return Ok(self.given("List Char", span)),
                BuiltInType::Int => TypeConstructor::Int,
                BuiltInType::Integer => self.integer(),
                BuiltInType::Double => TypeConstructor::Double,
                BuiltInType::Float => TypeConstructor::Float,
                BuiltInType::Char => TypeConstructor::Char,
                BuiltInType::Bool => TypeConstructor::Data(DataDeclaration::Bool),
                BuiltInType::Io => TypeConstructor::io(),
                BuiltInType::Ordering => {
                    TypeConstructor::Data(DataDeclaration::Declared(Name::new("Ordering")))
                }
            },
        };
        Ok(self.store.built(head, &arguments, span))
    }

    fn type_variable(
        &mut self,
        name: Name,
        span: Span,
        reading: &mut Reading,
    ) -> Result<Type, Diagnostic> {
        let variable = match (reading.variables.get(&name), reading.unknown) {
            (Some(&known), _) => return Ok(known),
            (None, Unknown::Quantified) => {
                self.store
                    .add(TypeContent::Variable(0), Level::GENERIC, span)
            }
            (None, Unknown::Flexible) => self.fresh(),
            (None, Unknown::Forbidden) => {
                return Err(Diagnostic::scope(
                    span,
                    format!("`{name}` is not a parameter of this type"),
                )
                .hint("put it after the type's name, before `=`"));
            }
        };
        reading.variables.insert(name, variable);
        Ok(variable)
    }

    /// Reads what a synonym means, with `arguments` for its parameters.
    fn expand(
        &mut self,
        synonym: TypeId,
        arguments: &[Type],
        span: Span,
        reading: &Reading,
    ) -> Result<Type, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let TypeDeclaration {
            name,
            parameters,
            definition,
            ..
        } = &declarations.types[synonym.0 as usize];
        // Only a class or an instance that is set aside as well can mention what is.
        let TypeDefinition::Synonym(meaning) = definition else {
            return Ok(self.store.built(
                TypeConstructor::Data(DataDeclaration::Declared(*name)),
                arguments,
                span,
            ));
        };
        if reading.inside.contains(&synonym) {
            return Err(
                type_error(span, format!("the synonym `{name}` is defined by itself"))
                    .hint("only a `data` type can be recursive"),
            );
        }
        let (own, more) = arguments.split_at(parameters.len());
        let mut inner = Reading {
            variables: parameters
                .iter()
                .copied()
                .zip(own.iter().copied())
                .collect(),
            unknown: Unknown::Forbidden,
            inside: [&reading.inside[..], &[synonym]].concat(),
        };
        deep(|| self.read(meaning, more, &mut inner))
    }
}
