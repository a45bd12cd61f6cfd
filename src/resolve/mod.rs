//! Name resolution: modules, imports, scopes and fixity (Haskell Report 4.4.2 and 5).
//!
//! It turns the syntax trees of a program's modules into one [`ResolvedProgram`], in which each
//! name knows its definition and each node has an id. All three functional notations pass through
//! it.
//!
//! Each use of a name is resolved by `Resolver::name`, in `expressions`.
//!
//! An *entity* is what a top-level name stands for. A declaration that needs something which is not
//! here, such as a missing module, is *set aside*, with all that depends on it.
//!
//! - `tree`, `program`: the result
//! - `scope`, `imports`, `built_in`, `names`: what a name means; `spellings`: how it is shown
//! - `top_level`, `data`, `classes`, `instances`: the declarations of a module
//! - `bindings`, `expressions`, `patterns`, `records`, `types`: what is inside them
//! - `second_names`, `lambda_patterns`: what only `.lam` has

mod bindings;
mod built_in;
mod classes;
mod data;
mod expressions;
mod imports;
mod instances;
mod lambda_patterns;
mod names;
mod patterns;
mod program;
mod records;
mod scope;
mod second_names;
mod spellings;
mod top_level;
pub mod tree;
mod types;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::program::{ResolvedProgram, Selector, SetAside, TopLevel, TopLevelId, TopLevelKind};
pub use self::scope::{AbsentModule, Namespace};
use self::scope::{Entity, Interface, NameTarget, Scope};
use self::second_names::SecondNames;
pub use self::second_names::is_constructor_in_lambda;
use self::tree::ValueId;
use crate::source::{Diagnostic, Span};
use crate::syntax::haskell::Extensions;
use crate::syntax::{Fixities, Identifier, Item, Module};
use crate::term::{
    Cause, ConstructorDeclaration, Discipline, Fixity, Name, Notation, Origin, Site,
};

const MOST_WARNINGS: usize = 3;

/// Who may use the names of a module of the library without importing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// It is a part of the Prelude, and the rest of the library sees all that it defines.
    Internal,
    /// A user's file sees what it exports, with a warning.
    Unimported,
    Imported,
}

pub struct Resolver {
    program: ResolvedProgram,
    /// Without checking, a type that has no meaning here costs nothing.
    checks_types: bool,
    interfaces: FxHashMap<Name, Rc<Interface>>,
    /// The modules of the library that need no import: by the library itself, and by the user.
    internals: Vec<Rc<Interface>>,
    library: Vec<Rc<Interface>>,
    /// What GHC would refuse.
    warnings: Vec<Diagnostic>,
    library_types: FxHashSet<Name>,
    /// The fixities of standard operators that have no meaning here.
    standard_fixities: FxHashMap<Name, Fixity>,
    /// The names that data types go by at run time. Those of the library have their constructors.
    data_types: FxHashMap<Name, Option<Arc<[ConstructorDeclaration]>>>,
    /// The definitions `otherwise = True`.
    always_true: FxHashSet<ValueId>,
    /// For the syntax tree.
    fixities: Fixities,
    second_names: SecondNames,
    /// The rest is about the module that is being resolved.
    origin: Origin,
    scope: Scope,
    /// For each local name, the fixities of its binders, innermost last.
    locals: FxHashMap<Name, Vec<Fixity>>,
    /// Fixities that are declared apart from any definition. They hold for any name that is so
    /// spelled.
    stray_fixities: FxHashMap<Name, Fixity>,
    current: Option<TopLevelId>,
    /// A pattern `C {..}` in the current declaration binds names that cannot be known.
    has_unknown_locals: bool,
    extensions: Extensions,
}

/// All that resolution has found out.
pub struct Resolution {
    pub program: ResolvedProgram,
    pub fixities: Fixities,
    pub second_names: SecondNames,
    /// The values and constructors that the user's file can name, in alphabetical order.
    pub names: Vec<Name>,
    pub warnings: Vec<Diagnostic>,
}

impl Resolver {
    pub fn new(
        notation: Notation,
        discipline: Discipline,
        checks_types: bool,
        standard_fixities: FxHashMap<Name, Fixity>,
    ) -> Resolver {
        let notation = if notation.is_haskell() {
            Notation::Haskell
        } else {
            notation
        };
        Resolver {
            program: ResolvedProgram::new(notation, discipline),
            checks_types,
            interfaces: FxHashMap::default(),
            internals: Vec::new(),
            library: Vec::new(),
            warnings: Vec::new(),
            library_types: FxHashSet::from_iter([Name::new("Ordering")]),
            standard_fixities,
            data_types: data::built_in_data_types(),
            always_true: FxHashSet::default(),
            fixities: Fixities::default(),
            second_names: SecondNames::default(),
            origin: Origin::Library,
            scope: Scope::new(Name::new("Main")),
            locals: FxHashMap::default(),
            stray_fixities: FxHashMap::default(),
            current: None,
            has_unknown_locals: false,
            extensions: Extensions::default(),
        }
    }

    /// `in_ghc` are the names that GHC's version of it exports.
    pub fn add_library(
        &mut self,
        module: &Module,
        visibility: Visibility,
        in_ghc: impl Iterator<Item = (Namespace, Name)>,
    ) -> Result<(), Diagnostic> {
        let first_value = self.program.values.len();
        let mut interface = self.interface(module, Origin::Library)?;
        for key in in_ghc {
            let fixity = self.standard_fixities.get(&key.1).copied();
            interface
                .exports
                .entities
                .entry(key)
                .or_insert_with(|| Entity::of_library(NameTarget::Missing, fixity));
        }
        let interface = Rc::new(interface);
        match visibility {
            Visibility::Internal => {
                self.program
                    .internals
                    .extend((first_value..self.program.values.len()).map(ValueId));
                self.internals.push(interface.clone());
            }
            Visibility::Unimported => self.library.push(interface.clone()),
            Visibility::Imported => {}
        }
        self.interfaces.insert(interface.name, interface);
        Ok(())
    }

    /// A module of the user's that the file imports, after those that it imports itself.
    pub fn add_imported(&mut self, module: &Module) -> Result<(), Diagnostic> {
        let interface = self.interface(module, Origin::Imported)?;
        self.interfaces.insert(interface.name, Rc::new(interface));
        Ok(())
    }

    pub fn add_absent(&mut self, module: AbsentModule) {
        self.interfaces
            .insert(module.name, Rc::new(Interface::of_absent(module)));
    }

    /// Whether the name means something without being defined.
    pub fn is_predefined(&self, name: Name) -> bool {
        self.in_library((Namespace::Value, name)).is_some()
    }

    /// Resolves the user's file, which comes last. Nothing imports it, so its export list is not
    /// read. If items are `given`, they take the place of its own expressions.
    pub fn finish(
        mut self,
        module: &Module,
        given: Option<&[Item]>,
    ) -> Result<Resolution, Diagnostic> {
        let own = module
            .items
            .iter()
            .filter(|item| given.is_none() || !matches!(item, Item::Expression(_)));
        let items: Vec<&Item> = own.chain(given.unwrap_or_default()).collect();
        self.module(module, &items, Origin::User)?;
        self.program.file.has_extended_defaults = module.extensions.has("ExtendedDefaultRules");
        self.program.file.lifts_monomorphism_restriction =
            module.extensions.has("NoMonomorphismRestriction");
        let main = self.entity(
            Namespace::Value,
            Identifier {
                name: Name::new("main"),
                span: Span::NONE,
            },
        )?;
        // A missing module may export any name, but that is no reason to think that it has a
        // `main`.

        self.program.main_declaration = main
            .as_ref()
            .filter(|main| main.is_known())
            .and_then(|main| main.declaration);
        self.program.main = value_of(main);
        self.program.pair_selectors = ["fst", "snd"]
            .map(|name| value_of(self.in_library((Namespace::Value, Name::new(name)))));
        self.qualify_hidden_names();
        self.collect_fixities();
        self.program.spread_setting_aside();
        let mut names = self.names_in_scope(Namespace::Value);
        names.sort_by_cached_key(|name| name.as_str());
        names.dedup();
        self.program.in_scope = Rc::new(self.nameable(&names));
        Ok(Resolution {
            program: self.program,
            fixities: self.fixities,
            second_names: self.second_names,
            names,
            warnings: self.warnings,
        })
    }

    /// These without their qualifiers, and all that an import of a module which is here could add.
    fn nameable(&self, in_scope: &[Name]) -> FxHashSet<Name> {
        let is_importable = |module: &&Rc<Interface>| {
            self.internals
                .iter()
                .all(|internal| internal.name != module.name)
        };
        let exported = self
            .interfaces
            .values()
            .filter(is_importable)
            .flat_map(|module| module.exports.entities.keys());
        let unqualified = in_scope.iter().map(|name| name.split_qualifier().1);
        unqualified.chain(exported.map(|&(_, name)| name)).collect()
    }

    fn interface(&mut self, module: &Module, origin: Origin) -> Result<Interface, Diagnostic> {
        self.module(module, &Vec::from_iter(&module.items), origin)?;
        Ok(Interface {
            name: self.scope.module,
            exports: self.exports(module)?,
            top_level: std::mem::take(&mut self.scope.own.entities),
            is_library: origin == Origin::Library,
        })
    }

    fn module(
        &mut self,
        module: &Module,
        items: &[&Item],
        origin: Origin,
    ) -> Result<(), Diagnostic> {
        self.origin = origin;
        self.scope = Scope::new(module.name());
        self.stray_fixities.clear();
        self.extensions = module.extensions.clone();
        self.import_all(module)?;
        self.top_level(items)
    }

    fn is_haskell(&self) -> bool {
        self.program.notation == Notation::Haskell
    }

    fn is_lambda(&self) -> bool {
        self.program.notation == Notation::Lambda
    }

    fn site(&mut self, span: Span) -> Site {
        self.program.nodes.site(span)
    }

    /// What is resolved next belongs to this declaration.
    fn enter(&mut self, declaration: TopLevelId) {
        self.current = Some(declaration);
        self.has_unknown_locals = false;
    }

    /// One warning for each message is enough.
    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS
            && self
                .warnings
                .iter()
                .all(|known| known.message != warning.message)
        {
            self.warnings.push(warning);
        }
    }

    fn set_aside(&mut self, cause: Cause) {
        if let Some(current) = self.current {
            self.program.set_aside(current, cause);
        }
    }
}

fn value_of(entity: Option<Entity>) -> Option<ValueId> {
    match entity?.target {
        NameTarget::Value(id) => Some(id),
        _ => None,
    }
}
