//! Reading the types that a program writes, in signatures and declarations. Synonyms are expanded
//! and the number of each type constructor's arguments is checked on the way.

use rustc_hash::FxHashMap;

use super::Checker;
use super::data_types::parameters;
use super::store::{Level, Type, TypeConstructor, TypeContent};
use super::type_error::type_error;
use crate::source::{Diagnostic, Span, count};
use crate::term::{
    BuiltInType, Class, DataDeclaration, Name, Signature, TypeDeclaration, TypeDefinition,
    TypeHead, TypeId, WrittenType, deep,
};

/// What a variable that has not been met yet stands for.
#[derive(Clone, Copy)]
pub enum Unknown {
    Quantified,
    Rigid,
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

impl Checker {
    pub(super) fn signature(
        &mut self,
        signature: &Signature,
        unknown: Unknown,
    ) -> Result<Type, Diagnostic> {
        let (whole, _) = self.signature_with_variables(signature, unknown)?;
        Ok(whole)
    }

    /// There are no classes. The numeric ones mean `Int`, and the rest only help to find what
    /// must be set aside.
    pub(super) fn signature_with_variables(
        &mut self,
        signature: &Signature,
        unknown: Unknown,
    ) -> Result<(Type, TypeVariables), Diagnostic> {
        let mut variables = self.type_variables.clone();
        variables.retain(|name, _| !signature.scoped.contains(name));
        for constraint in &signature.context {
            if constraint.class == Class::Num {
                let int = self.store.built(TypeConstructor::Int, &[], constraint.span);
                variables.insert(constraint.variable, int);
            }
        }
        let mut reading = Reading {
            variables,
            unknown,
            inside: Vec::new(),
        };
        let whole = self.read(&signature.body, &[], &mut reading)?;
        for constraint in &signature.context {
            if let Some(&variable) = reading.variables.get(&constraint.variable) {
                self.classes.assume(constraint.class, variable);
            }
        }
        Ok((whole, reading.variables))
    }

    /// The variables that it is the first to mention are in scope from here on.
    pub(super) fn pattern_signature(&mut self, written: &WrittenType) -> Result<Type, Diagnostic> {
        let variables = self.type_variables.clone();
        let mut reading = Reading {
            variables,
            unknown: Unknown::Flexible,
            inside: Vec::new(),
        };
        let whole = self.read(written, &[], &mut reading)?;
        self.type_variables = reading.variables;
        Ok(whole)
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
        let name = match &written.head {
            TypeHead::Unknown(error) => return Err(Diagnostic::clone(error)),
            TypeHead::Variable(name) if more.is_empty() => {
                return self.type_variable(*name, span, reading);
            }
            &TypeHead::Declared(id)
                if let TypeDefinition::Synonym(meaning) =
                    &declarations.types[id.0 as usize].definition =>
            {
                return self.expand(id, meaning, &arguments, span, reading);
            }
            TypeHead::BuiltIn(BuiltInType::String) => {
                check_arity("String", 0, &arguments, span)?;
                return Ok(self.given("List Char", span));
            }
            TypeHead::Variable(name) => name.as_str(),
            TypeHead::Declared(id) => declarations.types[id.0 as usize].name.as_str(),
            TypeHead::BuiltIn(built_in) => built_in.name(),
            TypeHead::Arrow => "->",
            TypeHead::List => "[]",
            TypeHead::Tuple(_) => "(,)",
        };
        let Some((head, arity)) = self.type_constructor(&written.head) else {
            return Err(type_error(
                span,
                format!("the type `{name}` takes no arguments"),
            ));
        };
        check_arity(name, arity, &arguments, span)?;
        Ok(self.store.built(head, &arguments, span))
    }

    /// The type constructor that a name is, or that a synonym starts with, and how many arguments
    /// it takes.
    pub(super) fn type_constructor<'a>(
        &'a self,
        mut head: &'a TypeHead,
    ) -> Option<(TypeConstructor, usize)> {
        let types = &self.program.declarations.types;
        // The count ends a cycle of synonyms.
        for _ in 0..=types.len() {
            return Some(match head {
                TypeHead::Variable(_) | TypeHead::Unknown(_) => return None,
                TypeHead::Arrow => (TypeConstructor::Arrow, 2),
                TypeHead::List | TypeHead::BuiltIn(BuiltInType::String) => {
                    (TypeConstructor::Data(DataDeclaration::List), 1)
                }
                &TypeHead::Tuple(arity) => {
                    (TypeConstructor::Data(DataDeclaration::Tuple(arity)), arity)
                }
                TypeHead::BuiltIn(BuiltInType::Int) => (TypeConstructor::Int, 0),
                TypeHead::BuiltIn(BuiltInType::Char) => (TypeConstructor::Char, 0),
                TypeHead::BuiltIn(BuiltInType::Bool) => {
                    (TypeConstructor::Data(DataDeclaration::Bool), 0)
                }
                TypeHead::BuiltIn(BuiltInType::Io) => {
                    (TypeConstructor::Data(DataDeclaration::Action), 1)
                }
                TypeHead::BuiltIn(BuiltInType::Ordering) => (
                    TypeConstructor::Data(DataDeclaration::Declared(Name::new("Ordering"))),
                    0,
                ),
                TypeHead::Declared(id) => {
                    let declaration = &types[id.0 as usize];
                    match &declaration.definition {
                        TypeDefinition::Data(data, _) => (
                            TypeConstructor::Data(*data),
                            parameters(declaration, self.program.style.notation).len(),
                        ),
                        TypeDefinition::Synonym(meaning) => {
                            head = &meaning.head;
                            continue;
                        }
                        TypeDefinition::SetAside => return None,
                    }
                }
            });
        }
        None
    }

    fn type_variable(
        &mut self,
        name: Name,
        span: Span,
        reading: &mut Reading,
    ) -> Result<Type, Diagnostic> {
        let variable = match (reading.variables.get(&name), reading.unknown) {
            (Some(&known), _) => return Ok(known),
            (None, Unknown::Quantified) => self.store.variable(Level::GENERIC),
            (None, Unknown::Rigid) => self.store.add(TypeContent::Rigid(name), self.level, span),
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

    /// Reads the `meaning` of a synonym, with `arguments` for its parameters.
    fn expand(
        &mut self,
        synonym: TypeId,
        meaning: &WrittenType,
        arguments: &[Type],
        span: Span,
        reading: &Reading,
    ) -> Result<Type, Diagnostic> {
        let declarations = self.program.declarations.clone();
        let TypeDeclaration {
            name, parameters, ..
        } = &declarations.types[synonym.0 as usize];
        if reading.inside.contains(&synonym) {
            return Err(
                type_error(span, format!("the synonym `{name}` is defined by itself"))
                    .hint("only a `data` type can be recursive"),
            );
        }
        let arity = parameters.len() + self.arguments_lacking(meaning);
        check_arity(name.as_str(), arity, arguments, span)?;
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

    /// How many more arguments the right side of a synonym needs to be a type.
    pub(super) fn arguments_lacking<'a>(&'a self, mut meaning: &'a WrittenType) -> usize {
        let types = &self.program.declarations.types;
        let mut given = 0;
        let mut wanted = 0;
        for _ in 0..=types.len() {
            given += meaning.arguments.len();
            match &meaning.head {
                TypeHead::Declared(id)
                    if let TypeDefinition::Synonym(inner) = &types[id.0 as usize].definition =>
                {
                    wanted += types[id.0 as usize].parameters.len();
                    meaning = inner;
                }
                TypeHead::BuiltIn(BuiltInType::String) => break,
                head => {
                    let arity = self.type_constructor(head).map_or(0, |(_, arity)| arity);
                    return (wanted + arity).saturating_sub(given);
                }
            }
        }
        0
    }
}

fn check_arity(name: &str, arity: usize, arguments: &[Type], span: Span) -> Result<(), Diagnostic> {
    let given = arguments.len();
    if given == arity {
        return Ok(());
    }
    let takes = count(arity, "argument");
    let message = format!("the type `{name}` takes {takes}, but here it has {given}");
    Err(type_error(span, message))
}
