//! The types that a program writes, and those of its constructors.

use rustc_hash::FxHashMap;

use super::Checker;
use super::store::{Level, Type, TypeConstructor, TypeContent};
use super::type_error::type_error;
use crate::source::{Diagnostic, Span, count};
use crate::term::{
    BuiltInType, Class, Constructor, DataDeclaration, IoAction, Name, Notation, Signature,
    TypeDeclaration, TypeDefinition, TypeHead, TypeId, WrittenType, deep,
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

struct Reading {
    variables: TypeVariables,
    unknown: Unknown,
    /// The synonyms that are being expanded.
    inside: Vec<TypeId>,
}

/// A data type with quantified parameters, and the fields of each constructor in terms of them.
#[derive(Clone)]
pub struct CheckedDataType {
    pub whole: Type,
    pub fields: Vec<Vec<Type>>,
}

impl Checker {
    pub(super) fn signature(
        &mut self,
        signature: &Signature,
        unknown: Unknown,
    ) -> Result<Type, Diagnostic> {
        Ok(self.signature_with_variables(signature, unknown)?.0)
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
        for constraint in signature
            .context
            .iter()
            .filter(|constraint| constraint.class == Class::Num)
        {
            variables.insert(
                constraint.variable,
                self.store.built(TypeConstructor::Int, &[], constraint.span),
            );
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

    /// `more` are further arguments, which a synonym such as `type Result = Either String` passes on.
    fn read(
        &mut self,
        written: &WrittenType,
        more: &[Type],
        reading: &mut Reading,
    ) -> Result<Type, Diagnostic> {
        let span = written.span;
        self.within_limits(span)?;
        let own = written
            .arguments
            .iter()
            .map(|argument| deep(|| self.read(argument, &[], reading)));
        let mut arguments: Vec<Type> = own.collect::<Result<_, _>>()?;
        arguments.extend(more);
        let declarations = self.program.declarations.clone();
        let name = match &written.head {
            TypeHead::Unknown(mistake) => return Err(Diagnostic::clone(mistake)),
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

    /// The type constructor that a name is, or that a synonym starts with, and how many arguments it takes.
    fn type_constructor<'a>(&'a self, mut head: &'a TypeHead) -> Option<(TypeConstructor, usize)> {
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
                        TypeDefinition::Data(family, _) => (
                            TypeConstructor::Data(*family),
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
        check_arity(
            name.as_str(),
            parameters.len() + self.arguments_lacking(meaning),
            arguments,
            span,
        )?;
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
    fn arguments_lacking<'a>(&'a self, mut meaning: &'a WrittenType) -> usize {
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
                    return (wanted + self.type_constructor(head).map_or(0, |(_, arity)| arity))
                        .saturating_sub(given);
                }
            }
        }
        0
    }

    /// Reads every declaration once, which also finds the mistakes in them.
    pub(super) fn read_declarations(&mut self) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        for (id, declaration) in (0..).map(TypeId).zip(&declarations.types) {
            self.read_declaration(id, declaration)?;
        }
        for instance in &declarations.instances {
            let head = self.type_constructor(&instance.head).map(|(head, _)| head);
            if head.is_some() || matches!(instance.head, TypeHead::Variable(_)) {
                self.classes
                    .add_instance(instance.class, head, &instance.cause);
            }
        }
        Ok(())
    }

    fn read_declaration(
        &mut self,
        id: TypeId,
        declaration: &TypeDeclaration,
    ) -> Result<(), Diagnostic> {
        let names = parameters(declaration, self.program.style.notation);
        let variables: Vec<Type> = names
            .iter()
            .map(|_| self.store.variable(Level::GENERIC))
            .collect();
        let named = || names.iter().copied().zip(variables.iter().copied());
        let mut reading = Reading {
            variables: named().collect(),
            unknown: Unknown::Forbidden,
            inside: vec![id],
        };
        match &declaration.definition {
            TypeDefinition::SetAside | TypeDefinition::Data(DataDeclaration::Bool, _) => {}
            TypeDefinition::Synonym(meaning) => {
                let more: Vec<Type> = (0..self.arguments_lacking(meaning))
                    .map(|_| self.store.variable(Level::GENERIC))
                    .collect();
                self.read(meaning, &more, &mut reading)?;
            }
            TypeDefinition::Data(family, variants) => {
                let mut blanks = named()
                    .filter(|(name, _)| name.as_str() == "_")
                    .map(|(_, blank)| blank);
                let mut field = |written: &WrittenType| match written.head {
                    TypeHead::Variable(name)
                        if name.as_str() == "_"
                            && let Some(blank) = blanks.next() =>
                    {
                        Ok(blank)
                    }
                    _ => self.read(written, &[], &mut reading),
                };
                let fields = variants
                    .iter()
                    .map(|fields| fields.iter().map(&mut field).collect())
                    .collect::<Result<_, _>>()?;
                let whole =
                    self.store
                        .built(TypeConstructor::Data(*family), &variables, Span::NONE);
                self.data_types
                    .insert(*family, CheckedDataType { whole, fields });
                self.store
                    .spellings
                    .insert(*family, declaration.spelling.to_string());
            }
        }
        Ok(())
    }

    /// The types of a constructor's fields and of what it builds, with fresh variables.
    pub(super) fn constructor(
        &mut self,
        constructor: &Constructor,
        span: Span,
    ) -> (Vec<Type>, Type) {
        let (family, level) = (constructor.family, self.level);
        let whole = match (family, constructor.action()) {
            (DataDeclaration::List, _) if constructor.is_empty_string() => {
                self.given("List Char", span)
            }
            (DataDeclaration::List, _) => {
                self.given(["List a", "a -> List a -> List a"][constructor.index], span)
            }
            (_, Some(IoAction::Print)) => self.given("a -> IO ()", span),
            (_, Some(IoAction::PutStr | IoAction::PutStrLn)) => {
                self.given("List Char -> IO ()", span)
            }
            (_, Some(IoAction::Then)) => self.given("IO a -> IO b -> IO b", span),
            (_, Some(IoAction::Done)) => self.given("IO ()", span),
            (DataDeclaration::TypeRep(_), _) => self.store.variable(level),
            (DataDeclaration::Tuple(arity), _) => {
                let members: Vec<Type> = (0..arity).map(|_| self.store.variable(level)).collect();
                let whole = self
                    .store
                    .built(TypeConstructor::Data(family), &members, span);
                return (members, whole);
            }
            _ => {
                let Some(data) = self.data_types.get(&family) else {
                    return (
                        Vec::new(),
                        self.store.built(TypeConstructor::Data(family), &[], span),
                    );
                };
                let (mut copies, mut fields, mut parameters) = (
                    FxHashMap::default(),
                    data.fields[constructor.index].clone(),
                    self.store.arguments(data.whole),
                );
                parameters
                    .iter_mut()
                    .chain(&mut fields)
                    .for_each(|part| *part = self.store.copy(*part, level, &mut copies));
                return (
                    fields,
                    self.store
                        .built(TypeConstructor::Data(family), &parameters, span),
                );
            }
        };
        (0..constructor.arity()).fold((Vec::new(), whole), |(mut fields, rest), _| {
            let parts = self.store.arguments(rest);
            fields.push(parts[0]);
            (fields, parts[1])
        })
    }
}

fn check_arity(name: &str, arity: usize, arguments: &[Type], span: Span) -> Result<(), Diagnostic> {
    match arguments.len() {
        given if given == arity => Ok(()),
        given => Err(type_error(
            span,
            format!(
                "the type `{name}` takes {}, but here it has {given}",
                count(arity, "argument")
            ),
        )),
    }
}

/// In `.lam`, a field that is `_` or an undeclared variable is one more parameter.
fn parameters(declaration: &TypeDeclaration, notation: Notation) -> Vec<Name> {
    let mut names = declaration.parameters.clone();
    if let (Notation::Lambda, TypeDefinition::Data(_, variants)) =
        (notation, &declaration.definition)
    {
        for field in variants.iter().flatten() {
            if let TypeHead::Variable(name) = field.head
                && (name.as_str() == "_" || !names.contains(&name))
            {
                names.push(name);
            }
        }
    }
    names
}
