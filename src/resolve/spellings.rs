//! How the names of other modules are written in the user's states and types.
//!
//! A name's *spelling* is the name itself, or the name with a qualifier where the plain one would
//! mean something else in the user's file.

use std::rc::Rc;

use super::Resolver;
use super::scope::{Entity, Interface, NameTarget, Namespace, UnqualifiedName};
use crate::source::Span;
use crate::syntax::Identifier;
use crate::term::{Fixity, Name};

impl Resolver {
    /// A state must not show the library's `reverse` under the name of the user's own.
    pub(super) fn qualify_hidden_names(&mut self) {
        if !self.is_haskell() {
            return;
        }
        let others: Vec<Rc<Interface>> = self.interfaces.values().cloned().collect();
        for interface in others {
            for (&key, entity) in interface.top_level.iter() {
                let Some(qualifier) = self.qualifier_for(&interface, key, entity) else {
                    continue;
                };
                let spelling = key.1.qualified_by(qualifier);
                match entity.target {
                    NameTarget::Value(id) | NameTarget::Field(id, _) => {
                        self.program.values[id.0].spelling = spelling
                    }
                    NameTarget::Type(id, _) => {
                        self.program.types[id.0 as usize].spelling = spelling
                    }
                    _ => {}
                }
            }
        }
    }

    /// The qualifier that `entity` needs in the user's file, if it needs one.
    fn qualifier_for(
        &self,
        definer: &Interface,
        key: UnqualifiedName,
        entity: &Entity,
    ) -> Option<Name> {
        let (namespace, name) = key;
        let is_it = |other: &Entity| other.declaration == entity.declaration;
        let plain = Identifier {
            name,
            span: Span::NONE,
        };
        let is_hidden = match self.entity(namespace, plain) {
            Ok(Some(meant)) if is_it(&meant) => return None,
            // The method stands for the function on lists that has its name.
            Ok(Some(meant))
                if meant.is_library
                    && self
                        .internals
                        .iter()
                        .any(|module| module.name == definer.name)
                    && self.is_of_the_prelude(key, &meant) =>
            {
                return None;
            }
            Ok(None) => false,
            Ok(Some(_)) | Err(_) => true,
        };
        // It goes by the name that it has there, so that a line can be pasted into the file.
        if namespace == Namespace::Type || definer.is_library {
            let mut imports = self.scope.imports.iter();
            if let Some(import) = imports.find(|import| import.entity(key).is_some_and(is_it))
                && (namespace == Namespace::Value
                    || is_hidden
                    || !definer.is_library
                    || import.is_qualified)
            {
                return Some(import.qualifier);
            }
        }
        is_hidden.then(|| self.exporter(definer, key))
    }

    fn is_of_the_prelude(&self, key: UnqualifiedName, entity: &Entity) -> bool {
        let mut defined = self
            .internals
            .iter()
            .filter_map(|module| module.top_level.get(&key));
        defined.any(|internal| internal.declaration == entity.declaration)
    }

    /// The module that a user would import the name from.
    fn exporter(&self, definer: &Interface, key: UnqualifiedName) -> Name {
        if !definer.is_library {
            return definer.name;
        }
        if self
            .internals
            .iter()
            .all(|module| module.name != definer.name)
        {
            return definer.name;
        }
        self.library
            .iter()
            .find(|module| module.exports.entities.contains_key(&key))
            .map_or(definer.name, |module| module.name)
    }

    pub(super) fn collect_fixities(&mut self) {
        let others = self
            .interfaces
            .values()
            .map(|interface| &interface.top_level);
        for (&(_, name), entity) in others.chain([&self.scope.own.entities]).flatten() {
            let spelling = match entity.target {
                NameTarget::Value(id) => self.program[id].spelling,
                _ => name,
            };
            if let Some(fixity) = entity.fixity
                && fixity != Fixity::DEFAULT
            {
                self.program.fixities.insert(spelling, fixity);
            }
        }
    }
}
