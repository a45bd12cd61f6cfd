//! What the names outside any function mean in one module (Report 5.3 to 5.5).

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::TopLevelId;
use super::tree::{DataConstructor, ValueId};
use crate::term::{Atom, BuiltInType, ClassId, Fixity, Name, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Functions, values and constructors.
    Value,
    /// Types and classes.
    Type,
}

/// A name without its qualifier.
pub type UnqualifiedName = (Namespace, Name);

pub type Entities = FxHashMap<UnqualifiedName, Entity>;

/// What a name stands for.
#[derive(Clone, Debug)]
pub struct Entity {
    pub target: NameTarget,
    pub declaration: Option<TopLevelId>,
    /// `None` if it cannot be known.
    pub fixity: Option<Fixity>,
    pub is_library: bool,
}

#[derive(Clone, Debug)]
pub enum NameTarget {
    Value(ValueId),
    /// A named field, with the constructors of its type.
    Field(ValueId, Rc<[DataConstructor]>),
    Constructor(DataConstructor),
    BuiltIn(Atom),
    /// With the names of its constructors and fields.
    Type(TypeId, Rc<[Name]>),
    BuiltInType(BuiltInType),
    /// With the names of its methods.
    Class(ClassId, Rc<[Name]>),
    /// It belongs to a declaration that is set aside. A class has the names of its methods.
    Opaque(Option<Rc<[Name]>>),
    /// GHC's library has it, and ours has not.
    Missing,
    /// It may come from a module that was not found.
    Absent(Rc<AbsentModule>),
}

#[derive(Clone, Debug)]
pub struct AbsentModule {
    pub name: Name,
    /// It completes the sentence "… the module, which".
    pub reason: String,
}

impl Entity {
    pub fn of_library(target: NameTarget, fixity: Option<Fixity>) -> Entity {
        Entity {
            target,
            declaration: None,
            fixity,
            is_library: true,
        }
    }

    /// The names that `T(..)` stands for; `None` if they are not known.
    pub fn members(&self) -> Option<Rc<[Name]>> {
        let named = |names: &[&str]| Some(names.iter().map(|name| Name::new(name)).collect());
        match &self.target {
            NameTarget::Type(_, members) | NameTarget::Class(_, members) => Some(members.clone()),
            NameTarget::Opaque(members) => members.clone(),
            NameTarget::BuiltInType(BuiltInType::Bool) => named(&["False", "True"]),
            NameTarget::BuiltInType(BuiltInType::Ordering) => named(&["LT", "EQ", "GT"]),
            NameTarget::BuiltInType(_) => named(&[]),
            _ => None,
        }
    }

    /// Whether its declaration has been read. Only then is its fixity known, be that the default.
    pub fn is_known(&self) -> bool {
        self.fixity.is_some()
    }

    /// Whether GHC's library has it and this one does not.
    pub fn is_missing(&self) -> bool {
        matches!(self.target, NameTarget::Missing)
    }
}

/// Which names an import list lets through.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    pub listed: FxHashSet<UnqualifiedName>,
    pub lets_only_those: bool,
    /// It has a `T(..)` whose members are not known.
    pub has_unknown_members: bool,
}

impl Filter {
    fn admits(&self, key: UnqualifiedName) -> bool {
        self.listed.contains(&key) == self.lets_only_those
    }

    fn may_admit(&self, key: UnqualifiedName) -> bool {
        self.admits(key)
            || self.lets_only_those && self.has_unknown_members && key.0 == Namespace::Value
    }

    fn asks_for(&self, key: UnqualifiedName) -> bool {
        self.lets_only_those && self.listed.contains(&key)
    }
}

/// Names that cannot be listed, since they come from a missing module or an unread declaration.
#[derive(Clone, Debug)]
pub struct Unlisted {
    /// What any of them stands for.
    pub entity: Entity,
    pub filters: Vec<Rc<Filter>>,
}

impl Unlisted {
    fn may_hold(&self, key: UnqualifiedName) -> bool {
        self.filters.iter().all(|filter| filter.may_admit(key))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub entities: Entities,
    pub unlisted: Vec<Unlisted>,
}

impl Names {
    pub fn may_hold(&self, key: UnqualifiedName) -> Option<&Entity> {
        let unlisted = self
            .unlisted
            .iter()
            .find(|unlisted| unlisted.may_hold(key))?;
        Some(&unlisted.entity)
    }
}

/// What other modules can know of one.
#[derive(Debug)]
pub struct Interface {
    pub name: Name,
    pub exports: Names,
    /// All that it defines, exported or not.
    pub top_level: Entities,
    pub is_library: bool,
}

pub struct Imported {
    pub interface: Rc<Interface>,
    pub qualifier: Name,
    pub is_qualified: bool,
    pub filter: Rc<Filter>,
}

impl Imported {
    pub fn entity(&self, key: UnqualifiedName) -> Option<&Entity> {
        let entity = self.interface.exports.entities.get(&key)?;
        let is_admitted =
            self.filter.admits(key) || entity.is_missing() && self.filter.may_admit(key);
        is_admitted.then_some(entity)
    }

    pub fn entities(&self) -> impl Iterator<Item = (UnqualifiedName, &Entity)> {
        let keys = self.interface.exports.entities.keys();
        keys.filter_map(|&key| Some((key, self.entity(key)?)))
    }

    fn unlisted(&self, key: UnqualifiedName) -> Option<&Entity> {
        self.interface
            .exports
            .may_hold(key)
            .filter(|_| self.filter.may_admit(key))
    }
}

pub struct Scope {
    pub module: Name,
    pub own: Names,
    pub imports: Vec<Imported>,
}

pub enum Lookup<'a> {
    Found(&'a Entity),
    /// Two modules of the user's each give it a meaning.
    Ambiguous(Name, Name),
    NotFound,
}

impl Scope {
    pub fn new(module: Name) -> Scope {
        Scope {
            module,
            own: Names::default(),
            imports: Vec::new(),
        }
    }

    pub fn imports_as(&self, qualifier: Option<Name>) -> impl Iterator<Item = &Imported> {
        self.imports.iter().filter(move |import| match qualifier {
            Some(qualifier) => import.qualifier == qualifier,
            None => !import.is_qualified,
        })
    }

    /// The module of the library, if any, whose name the user's own definition hides.
    pub fn hidden_by_own(&self, key: UnqualifiedName) -> Option<Name> {
        let mut imports = self.imports_as(None);
        let hidden =
            imports.find(|import| import.entity(key).is_some_and(|entity| entity.is_library))?;
        Some(hidden.interface.name)
    }

    /// What a name means in this module. In order of priority, that is:
    ///
    /// 1. a definition of the user's, here or in an imported module;
    /// 2. a name that an import list asks of a module that is absent;
    /// 3. a definition of the library;
    /// 4. anything that an absent module might export.
    pub fn look_up(&self, qualifier: Option<Name>, key: UnqualifiedName) -> Lookup<'_> {
        let mut users_own: Option<(Name, &Entity)> = None;
        let mut asked_of_absent = None;
        let mut in_library: Option<&Entity> = None;
        let mut maybe_in_absent = None;
        if qualifier.is_none_or(|qualifier| qualifier == self.module) {
            users_own = self
                .own
                .entities
                .get(&key)
                .map(|entity| (self.module, entity));
            maybe_in_absent = self.own.may_hold(key);
        }
        for import in self.imports_as(qualifier) {
            match import.entity(key) {
                Some(entity) if entity.is_library => {
                    if in_library.is_none_or(Entity::is_missing) {
                        in_library = Some(entity);
                    }
                }
                Some(entity) => {
                    if let Some((module, earlier)) = users_own
                        && entity.declaration != earlier.declaration
                    {
                        return Lookup::Ambiguous(module, import.interface.name);
                    }
                    users_own = Some((import.interface.name, entity));
                }
                None if import.filter.asks_for(key) => {
                    asked_of_absent = asked_of_absent.or(import.unlisted(key))
                }
                None => maybe_in_absent = maybe_in_absent.or(import.unlisted(key)),
            }
        }
        let found = users_own
            .map(|(_, entity)| entity)
            .or(asked_of_absent)
            .or(in_library)
            .or(maybe_in_absent);
        found.map_or(Lookup::NotFound, Lookup::Found)
    }
}
