//! Import declarations and export lists (Report 5.2 and 5.3).

use std::rc::Rc;

use super::scope::{
    Entity, Filter, Imported, Interface, NameTarget, Names, Namespace, Unlisted, UnqualifiedName,
};
use super::{AbsentModule, Resolver};
use crate::source::{Diagnostic, nearest};
use crate::syntax::{self, Identifier, Members, Module, Selection};
use crate::term::{Name, Origin};

impl Interface {
    /// Of a module that was not found, and so may export anything.
    pub fn of_absent(module: AbsentModule) -> Interface {
        let name = module.name;
        let entity = Entity {
            target: NameTarget::Absent(Rc::new(module)),
            declaration: None,
            fixity: None,
            is_library: false,
        };
        let unlisted = vec![Unlisted {
            entity,
            filters: Vec::new(),
        }];
        Interface {
            name,
            exports: Names {
                unlisted,
                ..Names::default()
            },
            top_level: Default::default(),
            is_library: false,
        }
    }

    /// The library's own lists are not complete, so nothing is checked against them.
    fn check_export(&self, word: Identifier, key: UnqualifiedName) -> Result<(), Diagnostic> {
        if self.is_library
            || self.exports.entities.contains_key(&key)
            || self.exports.may_hold(key).is_some()
        {
            return Ok(());
        }
        let exported = self
            .exports
            .entities
            .keys()
            .filter(|(namespace, _)| *namespace == key.0);
        let hint = match nearest(word.name.as_str(), exported.map(|(_, name)| name.as_str())) {
            _ if self.top_level.contains_key(&key) => {
                Some("add it to that module's export list".into())
            }
            near => near.map(|near| format!("did you mean `{near}`?")),
        };
        let message = format!("the module `{}` does not export `{}`", self.name, word.name);
        Err(Diagnostic {
            hint,
            ..Diagnostic::scope(word.span, message)
        })
    }

    fn filter(&self, selection: &Selection) -> Result<Filter, Diagnostic> {
        let (entities, lets_only_those) = match selection {
            Selection::Everything => return Ok(Filter::default()),
            Selection::Only(entities) => (entities, true),
            Selection::Hiding(entities) => (entities, false),
        };
        let mut filter = Filter {
            lets_only_those,
            ..Filter::default()
        };
        let mut named: Vec<(Namespace, Identifier)> = Vec::new();
        for entity in entities {
            match entity {
                syntax::ListedEntity::Module(module) => {
                    return Err(Diagnostic::syntax(
                        module.span,
                        "only an export list can name a module",
                    ));
                }
                syntax::ListedEntity::Value(word) => named.push((Namespace::Value, *word)),
                syntax::ListedEntity::Type(word, Members::Listed(members)) => {
                    named.push((Namespace::Type, *word));
                    named.extend(members.iter().map(|&member| (Namespace::Value, member)));
                    // `hiding (C)` hides a constructor too.
                    if !lets_only_those && members.is_empty() {
                        named.push((Namespace::Value, *word));
                    }
                }
                syntax::ListedEntity::Type(word, Members::All) => {
                    named.push((Namespace::Type, *word));
                    match self
                        .exports
                        .entities
                        .get(&(Namespace::Type, word.name))
                        .and_then(Entity::members)
                    {
                        Some(members) => filter
                            .listed
                            .extend(members.iter().map(|&name| (Namespace::Value, name))),
                        None => filter.has_unknown_members = true,
                    }
                }
            }
        }
        for (namespace, word) in named {
            if lets_only_those {
                self.check_export(word, (namespace, word.name))?;
            }
            filter.listed.insert((namespace, word.name));
        }
        Ok(filter)
    }
}

impl Resolver {
    /// The modules that `module` imports have been resolved, or found to be absent.
    pub(super) fn import_all(&mut self, module: &Module) -> Result<(), Diagnostic> {
        for import in module.imports() {
            let interface = self.interfaces[&import.module.name].clone();
            self.scope.imports.push(Imported {
                qualifier: import.alias.unwrap_or(import.module).name,
                is_qualified: import.is_qualified,
                filter: Rc::new(interface.filter(&import.selection)?),
                interface,
            });
        }
        let prelude = Name::new("Prelude");
        let is_implicit = self.origin != Origin::Library
            && !module.extensions.has("NoImplicitPrelude")
            && module.imports().all(|import| import.module.name != prelude);
        if let Some(interface) = self
            .interfaces
            .get(&prelude)
            .filter(|_| is_implicit)
            .cloned()
        {
            let filter = Rc::default();
            self.scope.imports.push(Imported {
                interface,
                qualifier: prelude,
                is_qualified: false,
                filter,
            });
        }
        Ok(())
    }

    pub(super) fn exports(&self, module: &Module) -> Result<Names, Diagnostic> {
        let Some(listed) = module
            .header
            .as_ref()
            .and_then(|header| header.exports.as_ref())
        else {
            return Ok(self.scope.own.clone());
        };
        let mut exports = Names::default();
        for entity in listed {
            match entity {
                syntax::ListedEntity::Value(word) => {
                    _ = self.export(Namespace::Value, *word, &mut exports)?
                }
                syntax::ListedEntity::Type(word, members) => {
                    self.export_type(*word, members, &mut exports)?
                }
                syntax::ListedEntity::Module(word) => self.export_module(*word, &mut exports)?,
            }
        }
        Ok(exports)
    }

    fn export(
        &self,
        namespace: Namespace,
        word: Identifier,
        exports: &mut Names,
    ) -> Result<Entity, Diagnostic> {
        let entity = self
            .entity(namespace, word)?
            .ok_or_else(|| self.not_in_scope(namespace, word))?;
        exports
            .entities
            .insert((namespace, word.name.split_qualifier().1), entity.clone());
        Ok(entity)
    }

    fn export_type(
        &self,
        word: Identifier,
        members: &Members,
        exports: &mut Names,
    ) -> Result<(), Diagnostic> {
        let entity = self.export(Namespace::Type, word, exports)?;
        let qualified = |name: Name| {
            word.name
                .split_qualifier()
                .0
                .map_or(name, |module| name.qualified_by(module))
        };
        match (members, entity.members()) {
            (Members::Listed(members), _) => {
                for member in members {
                    self.export(
                        Namespace::Value,
                        Identifier {
                            name: qualified(member.name),
                            ..*member
                        },
                        exports,
                    )?;
                }
            }
            // Those of its members that are not in scope here are not exported.
            (Members::All, Some(members)) => {
                for &member in members.iter() {
                    let found = self.member(&entity, member);
                    exports
                        .entities
                        .extend(found.map(|found| ((Namespace::Value, member), found)));
                }
            }
            (Members::All, None) if entity.is_library => {}
            (Members::All, None) => {
                let filter = Filter {
                    lets_only_those: true,
                    has_unknown_members: true,
                    ..Filter::default()
                };
                exports.unlisted.push(Unlisted {
                    entity,
                    filters: vec![Rc::new(filter)],
                });
            }
        }
        Ok(())
    }

    /// The constructor, field or method of `owner` with this name, under any qualifier.
    pub(super) fn member(&self, owner: &Entity, name: Name) -> Option<Entity> {
        let key = (Namespace::Value, name);
        let imported = self
            .scope
            .imports
            .iter()
            .filter_map(|import| import.entity(key));
        let mut candidates = self
            .scope
            .own
            .entities
            .get(&key)
            .into_iter()
            .chain(imported);
        let found = candidates
            .find(|member| member.declaration == owner.declaration)
            .cloned();
        found.or_else(|| self.in_library(key).filter(|_| owner.is_library))
    }

    fn export_module(&self, word: Identifier, exports: &mut Names) -> Result<(), Diagnostic> {
        let mut is_known = word.name == self.scope.module;
        if is_known {
            exports.entities.extend(self.scope.own.entities.clone());
            exports.unlisted.extend(self.scope.own.unlisted.clone());
        }
        for import in self.scope.imports_as(Some(word.name)) {
            is_known = true;
            if import.is_qualified {
                continue;
            }
            for (key, entity) in import.entities() {
                exports
                    .entities
                    .entry(key)
                    .or_insert_with(|| entity.clone());
            }
            for mut unlisted in import.interface.exports.unlisted.clone() {
                unlisted.filters.push(import.filter.clone());
                exports.unlisted.push(unlisted);
            }
        }
        if !is_known {
            let message = format!(
                "the module `{}` is exported, but it is not imported",
                word.name
            );
            return Err(Diagnostic::scope(word.span, message));
        }
        Ok(())
    }
}
