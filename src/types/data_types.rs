//! The declarations of types, and the types that they give to constructors.

use rustc_hash::FxHashMap;

use super::Checker;
use super::kinds::Kinds;
use super::store::{Level, Type, TypeConstructor};
use super::written::{Reading, Unknown};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Constructor, DataDeclaration, IoAction, Name, Notation, Origin, TypeDeclaration,
    TypeDefinition, TypeHead, TypeId, WrittenType,
};

/// A data type with quantified parameters, and the fields of each constructor in terms of them.
#[derive(Clone)]
pub struct CheckedDataType {
    pub whole: Type,
    pub fields: Vec<Vec<Type>>,
}

impl Checker {
    /// Reads every declaration once, which also finds the errors in them.
    pub(super) fn read_declarations(&mut self) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        self.kinds = Kinds::new(&declarations, self.program.style.notation)?;
        for (id, declaration) in (0..).map(TypeId).zip(&declarations.types) {
            self.read_declaration(id, declaration)?;
        }
        self.store.class_names = declarations
            .classes
            .iter()
            .map(|class| class.name)
            .collect();
        self.check_classes()?;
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
            // The library is trusted with fields of any type.
            unknown: if declaration.origin == Origin::Library {
                Unknown::Quantified
            } else {
                Unknown::Forbidden
            },
            inside: vec![id],
        };
        match &declaration.definition {
            TypeDefinition::SetAside | TypeDefinition::Data(DataDeclaration::Bool, _) => {}
            TypeDefinition::Synonym(meaning) => {
                self.read(meaning, &[], &mut reading)?;
            }
            TypeDefinition::Data(data, constructors) => {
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
                let fields = constructors
                    .iter()
                    .map(|fields| fields.iter().map(&mut field).collect())
                    .collect::<Result<_, _>>()?;
                let whole = self
                    .store
                    .built(TypeConstructor::Data(*data), &variables, Span::NONE);
                self.data_types
                    .insert(*data, CheckedDataType { whole, fields });
                self.store
                    .spellings
                    .insert(*data, declaration.spelling.to_string());
            }
        }
        Ok(())
    }

    /// The types of a constructor's fields and of what it builds, with fresh variables.
    pub(super) fn instantiate_constructor(
        &mut self,
        constructor: &Constructor,
        span: Span,
    ) -> (Vec<Type>, Type) {
        let data = constructor.data_type;
        let mut rest = match (data, constructor.action()) {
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
            (DataDeclaration::TypeRep(_), _) => self.fresh(),
            (DataDeclaration::Tuple(arity), _) => {
                let fields: Vec<Type> = (0..arity).map(|_| self.fresh()).collect();
                let whole = self.store.built(TypeConstructor::Data(data), &fields, span);
                return (fields, whole);
            }
            _ => return self.instantiate_declared(constructor, span),
        };
        let mut fields = Vec::new();
        for _ in 0..constructor.arity() {
            fields.push(self.store.parameter_of(rest));
            rest = self.store.result_of(rest);
        }
        (fields, rest)
    }

    /// The same for a constructor that a `data` declaration has given.
    fn instantiate_declared(&mut self, constructor: &Constructor, span: Span) -> (Vec<Type>, Type) {
        let head = TypeConstructor::Data(constructor.data_type);
        let Some(data) = self.data_types.get(&constructor.data_type) else {
            return (Vec::new(), self.store.built(head, &[], span));
        };
        let mut fields = data.fields[constructor.index].clone();
        let mut parameters = self.store.arguments(data.whole);
        let mut copies = FxHashMap::default();
        for part in parameters.iter_mut().chain(&mut fields) {
            *part = self.store.copy(*part, self.level, &mut copies);
        }
        (fields, self.store.built(head, &parameters, span))
    }
}

/// In `.lam`, a field that is `_` or an undeclared variable is one more parameter.
pub fn parameters(declaration: &TypeDeclaration, notation: Notation) -> Vec<Name> {
    let mut names = declaration.parameters.clone();
    if let (Notation::Lambda, TypeDefinition::Data(_, constructors)) =
        (notation, &declaration.definition)
    {
        for field in constructors.iter().flatten() {
            if let TypeHead::Variable(name) = field.head
                && (name.as_str() == "_" || !names.contains(&name))
            {
                names.push(name);
            }
        }
    }
    names
}
