//! Data types and synonyms, with their constructors and named fields (Report 4.2).

use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Resolver;
use super::program::{Selector, TopLevelId, TopLevelKind};
use super::scope::{NameTarget, Namespace};
use super::tree::{DataConstructor, Reference};
use crate::source::{Diagnostic, ErrorKind};
use crate::syntax::{DataType, Identifier, Position, Synonym, Variant};
use crate::term::{
    Constructor, ConstructorDeclaration, DataDeclaration, Discipline, Name, Origin,
    TypeDeclaration, TypeDefinition, TypeId,
};

pub fn built_in_data_types() -> FxHashMap<Name, Option<Arc<[ConstructorDeclaration]>>> {
    let ordering = Constructor::ordering(Ordering::Less).siblings.clone();
    FxHashMap::from_iter([(Name::new("Ordering"), Some(ordering))])
}

/// The named fields, each once.
fn named_fields(data: &DataType) -> Vec<Identifier> {
    let mut named: Vec<Identifier> = Vec::new();
    for field in data
        .variants
        .iter()
        .flat_map(|variant| &variant.fields)
        .filter_map(|field| field.name)
    {
        if named.iter().all(|earlier| earlier.name != field.name) {
            named.push(field);
        }
    }
    named
}

impl Resolver {
    /// Its definition is filled in once all names are known.
    fn declare_type(
        &mut self,
        name: Identifier,
        parameters: &[Identifier],
        members: Rc<[Name]>,
        definition: TypeDefinition,
    ) -> Result<TypeId, Diagnostic> {
        let id = TypeId(self.program.types.len() as u32);
        let parameters = parameters.iter().map(|word| word.name).collect();
        self.program.types.push(TypeDeclaration {
            name: name.name,
            spelling: name.name,
            parameters,
            definition,
            constructors: Vec::new(),
            origin: self.origin,
        });
        self.introduce(Namespace::Type, name, NameTarget::Type(id, members))?;
        Ok(id)
    }

    /// The type that the current declaration declares.
    fn declared_type(&mut self) -> Option<(TypeId, &mut TypeDefinition)> {
        let TopLevelKind::Type(id, _) = self.program[self.current?].kind else {
            return None;
        };
        Some((id, &mut self.program.types[id.0 as usize].definition))
    }

    pub(super) fn declare_synonym(&mut self, synonym: &Synonym) -> Result<TopLevelId, Diagnostic> {
        let declaration = self.declare(Some(synonym.name.name), synonym.span);
        let id = self.declare_type(
            synonym.name,
            &synonym.parameters,
            Rc::default(),
            TypeDefinition::SetAside,
        )?;
        self.program.declaration(declaration).kind = TopLevelKind::Type(id, Vec::new());
        Ok(declaration)
    }

    pub(super) fn synonym(&mut self, synonym: &Synonym) -> Result<(), Diagnostic> {
        let meaning = self.written_type(&synonym.meaning)?;
        if let Some((_, definition)) = self.declared_type() {
            *definition = TypeDefinition::Synonym(meaning);
        }
        Ok(())
    }

    pub(super) fn declare_data(
        &mut self,
        data: &DataType,
        is_strict: bool,
    ) -> Result<TopLevelId, Diagnostic> {
        let declaration = self.declare(Some(data.name.name), data.span);
        let members = data
            .variants
            .iter()
            .map(|variant| self.member_of(data, variant))
            .collect::<Result<Vec<_>, _>>()?;
        let (data_type, constructors) = self.constructors(data.name.name, members);
        let fields = if self.is_lambda() {
            Vec::new()
        } else {
            named_fields(data)
        };
        let names = data
            .variants
            .iter()
            .map(|variant| variant.name)
            .chain(fields.iter().copied());
        let parameters = if data_type == DataDeclaration::Bool {
            &[]
        } else {
            &data.parameters[..]
        };
        let definition = TypeDefinition::Data(data_type, Vec::new());
        let id = self.declare_type(
            data.name,
            parameters,
            names.map(|word| word.name).collect(),
            definition,
        )?;
        self.program.types[id.0 as usize].constructors = constructors.clone();
        let mut declared = Vec::new();
        for (variant, constructor) in data.variants.iter().zip(constructors) {
            let strictness = variant
                .fields
                .iter()
                .map(|field| field.is_strict || is_strict && !data.is_newtype);
            let strictness: Rc<[bool]> = if strictness.clone().any(|is_strict| is_strict) {
                strictness.collect()
            } else {
                Rc::default()
            };
            let constructor = DataConstructor {
                constructor,
                strictness,
            };
            self.introduce(
                Namespace::Value,
                variant.name,
                NameTarget::Constructor(constructor.clone()),
            )?;
            declared.push(constructor);
        }
        let declared: Rc<[DataConstructor]> = declared.into();
        let selectors = fields
            .into_iter()
            .map(|field| self.selector(field, &declared, declaration));
        let selectors = selectors.collect::<Result<_, _>>()?;
        self.program.declaration(declaration).kind = TopLevelKind::Type(id, selectors);
        Ok(declaration)
    }

    fn member_of(
        &self,
        data: &DataType,
        variant: &Variant,
    ) -> Result<ConstructorDeclaration, Diagnostic> {
        let name = variant.name.name;
        if !self.is_lambda() && !name.is_constructor() {
            return Err(Diagnostic::syntax(
                variant.name.span,
                "a constructor starts with a capital letter",
            ));
        }
        Ok(ConstructorDeclaration {
            name,
            arity: variant.fields.len(),
            fields: variant
                .fields
                .iter()
                .filter_map(|field| Some(field.name?.name))
                .collect(),
            infix: match variant.position {
                Position::Prefix => None,
                Position::Infix => Some(self.undeclared_fixity(name).level),
                Position::InfixAt(level) => Some(level),
            },
            is_newtype: data.is_newtype && data.variants.len() == 1 && variant.fields.len() == 1,
        })
    }

    /// With plain types, a type of the library that the user's file declares again alike is the
    /// same type, so `if` and `lookup` still work in a file that spells out `Bool` and `Maybe`.
    fn constructors(
        &mut self,
        name: Name,
        members: Vec<ConstructorDeclaration>,
    ) -> (DataDeclaration, Vec<Arc<Constructor>>) {
        let truth = |member: &ConstructorDeclaration| match (member.name.as_str(), member.arity) {
            ("True", 0) => Some(true),
            ("False", 0) => Some(false),
            _ => None,
        };
        let is_plain = self.program.discipline == Discipline::Plain;
        if let (true, [first, second]) = (is_plain && !self.is_lambda(), &members[..])
            && let (Some(first), Some(second)) = (truth(first), truth(second))
        {
            return (
                DataDeclaration::Bool,
                vec![Constructor::boolean(first), Constructor::boolean(second)],
            );
        }
        let members: Arc<[ConstructorDeclaration]> = members.into();
        let is_another_type = |name| match self.data_types.get(&name) {
            Some(library) => {
                !is_plain || self.origin != Origin::User || library.as_ref() != Some(&members)
            }
            None => false,
        };
        let name = name.avoiding(is_another_type);
        if self.origin == Origin::Library {
            self.library_types.insert(name);
        }
        self.data_types.insert(
            name,
            (self.origin == Origin::Library).then(|| members.clone()),
        );
        (
            DataDeclaration::Declared(name),
            Constructor::declare(DataDeclaration::Declared(name), members),
        )
    }

    fn selector(
        &mut self,
        field: Identifier,
        constructors: &Rc<[DataConstructor]>,
        declaration: TopLevelId,
    ) -> Result<Selector, Diagnostic> {
        let value = self.program.add_value(field.name, declaration);
        self.introduce(
            Namespace::Value,
            field,
            NameTarget::Field(value, constructors.clone()),
        )?;
        let owners = constructors
            .iter()
            .filter_map(|DataConstructor { constructor, .. }| {
                let position = constructor
                    .declaration()
                    .fields
                    .iter()
                    .position(|&name| name == field.name)?;
                Some((constructor.clone(), position))
            });
        Ok(Selector {
            value,
            site: self.site(field.span),
            owners: owners.collect(),
        })
    }

    pub(super) fn data_type(
        &mut self,
        data: &DataType,
        owner: TopLevelId,
    ) -> Result<(), Diagnostic> {
        let mut variants = Vec::new();
        for variant in &data.variants {
            let fields = variant
                .fields
                .iter()
                .map(|field| self.written_type(&field.written));
            variants.push(fields.collect::<Result<_, _>>()?);
        }
        let Some((id, TypeDefinition::Data(declaration, fields))) = self.declared_type() else {
            return Ok(());
        };
        *fields = variants;
        // A type that is the library's has the library's instances.
        let declaration = *declaration;
        let is_librarys = match declaration {
            DataDeclaration::Declared(name) => {
                self.origin != Origin::Library && self.library_types.contains(&name)
            }
            _ => true,
        };
        for class in data.deriving.iter().filter(|_| !is_librarys) {
            self.derived_instance(class, id, owner)?;
        }
        if declaration == DataDeclaration::Bool && data.variants[0].name.name.as_str() == "True" {
            self.refuse_order_of_reversed_bool(data)?;
        }
        Ok(())
    }

    /// `data Bool = True | False` is the library's `Bool`, in which `False` comes first.
    fn refuse_order_of_reversed_bool(&self, data: &DataType) -> Result<(), Diagnostic> {
        let mut classes = data.deriving.iter().filter_map(|class| class.word());
        match classes.find(|word| matches!(word.name.as_str(), "Ord" | "Enum" | "Bounded")) {
            Some(word) => {
                let message = format!(
                    "with plain types this is the library's `Bool`, whose `{}` has `False` first",
                    word.name
                );
                Err(Diagnostic::new(ErrorKind::Type, message).at(word.span))
            }
            None => Ok(()),
        }
    }

    /// In `.lam`, `IS_C` tests for the constructor `C`. `SEL_C_2` takes its second field, and
    /// `SEL_3_2` that of a triple.
    pub(super) fn accessor(&self, name: Name) -> Option<Reference> {
        let constructor = |spelling: &str| {
            let own = self
                .scope
                .own
                .entities
                .get(&(Namespace::Value, Name::new(spelling)));
            match own.map(|entity| &entity.target) {
                Some(NameTarget::Constructor(data)) => Some(data.constructor.clone()),
                _ => spelling
                    .parse()
                    .ok()
                    .filter(|arity| (2..=1000).contains(arity))
                    .map(Constructor::tuple),
            }
        };
        if let Some(tested) = name.as_str().strip_prefix("IS_").and_then(constructor) {
            return Some(Reference::Test(name, tested));
        }
        let (owner, position) = name.as_str().strip_prefix("SEL_")?.rsplit_once('_')?;
        let owner = constructor(owner)?;
        let position = position
            .parse::<usize>()
            .ok()
            .filter(|position| (1..=owner.arity()).contains(position))?;
        Some(Reference::Selector(name, owner, position - 1))
    }
}
