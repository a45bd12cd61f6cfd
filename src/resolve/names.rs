//! Finding what one name means, and what to say when it means nothing.

use super::scope::{Entity, Lookup, NameTarget, Namespace, UnqualifiedName};
use super::{Resolver, built_in};
use crate::source::{Diagnostic, nearest};
use crate::syntax::Identifier;
use crate::term::{Cause, Feature, Fixity, Name, Origin, Prim, SetAsideReason};

impl Resolver {
    /// Runs `inside` with local names bound.
    pub(super) fn binding<T>(
        &mut self,
        names: &[(Name, Fixity)],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.bind(names);
        let result = inside(self);
        self.unbind(names);
        result
    }

    pub(super) fn bind(&mut self, names: &[(Name, Fixity)]) {
        for &(name, fixity) in names {
            self.locals.entry(name).or_default().push(fixity);
        }
    }

    pub(super) fn unbind(&mut self, names: &[(Name, Fixity)]) {
        for (name, _) in names {
            self.locals.entry(*name).or_default().pop();
        }
    }

    /// The fixity of the innermost binder of `name`, if it has one.
    pub(super) fn local_fixity(&self, name: Name) -> Option<Fixity> {
        self.locals.get(&name)?.last().copied()
    }

    pub(super) fn is_local(&self, name: Name) -> bool {
        self.local_fixity(name).is_some()
    }

    /// The fixity of a name whose binding declares none.
    pub(super) fn undeclared_fixity(&self, name: Name) -> Fixity {
        self.stray_fixities
            .get(&name)
            .copied()
            .unwrap_or(Fixity::DEFAULT)
    }

    /// In `.lam` and L an operator has the fixity of the built-in that is so spelled.
    pub(super) fn fixity(&self, operator: Identifier) -> Option<Fixity> {
        if self.is_lambda() && operator.name.as_str() == ":" {
            return Some(Fixity::CONS);
        }
        if !self.is_haskell() {
            return Prim::named(operator.name.as_str())
                .and_then(Prim::fixity)
                .or(Some(Fixity::DEFAULT));
        }
        self.local_fixity(operator.name).or_else(|| {
            let entity = self.entity(Namespace::Value, operator).ok()??;
            self.fixity_of(&entity, operator.name)
        })
    }

    pub(super) fn fixity_of(&self, entity: &Entity, name: Name) -> Option<Fixity> {
        let standard = || {
            self.standard_fixities
                .get(&name.split_qualifier().1)
                .copied()
        };
        self.stray_fixities
            .get(&name)
            .copied()
            .or(entity.fixity)
            .or_else(standard)
    }

    pub(super) fn split(&self, name: Name) -> (Option<Name>, Name) {
        if self.is_haskell() {
            name.split_qualifier()
        } else {
            (None, name)
        }
    }

    /// What `word` means where no local binder binds it.
    pub(super) fn entity(
        &self,
        namespace: Namespace,
        word: Identifier,
    ) -> Result<Option<Entity>, Diagnostic> {
        let (qualifier, name) = self.split(word.name);
        let key = (namespace, name);
        // The constructor of lists is syntax, which no import can hide or supply.
        if word.name.as_str() == ":" && self.is_haskell() {
            return Ok(built_in::entity(self.program.notation, key));
        }
        match self.scope.look_up(qualifier, key) {
            Lookup::Found(entity) => Ok(Some(entity.clone())),
            Lookup::Ambiguous(one, other) => {
                let message = format!(
                    "`{}` is ambiguous: both `{one}` and `{other}` have one",
                    word.name
                );
                Err(Diagnostic::scope(word.span, message).hint(format!(
                    "qualify it, or write `import {other} hiding ({name})`"
                )))
            }
            Lookup::NotFound if qualifier.is_some_and(|qualifier| self.is_the_users(qualifier)) => {
                Ok(None)
            }
            Lookup::NotFound => Ok(self.in_library(key)),
        }
    }

    fn is_the_users(&self, qualifier: Name) -> bool {
        qualifier == self.scope.module
            || self
                .scope
                .imports_as(Some(qualifier))
                .any(|import| !import.interface.is_library)
    }

    /// What a name means in the library, whatever is imported. Its own modules see all that the
    /// Prelude's define. For the user, this is what lets a file with no imports use `sort`.
    pub(super) fn in_library(&self, key: UnqualifiedName) -> Option<Entity> {
        let defined = if self.origin == Origin::Library {
            self.internals
                .iter()
                .rev()
                .find_map(|module| module.top_level.get(&key))
        } else {
            self.unimported(key).map(|(_, entity)| entity)
        };
        let primitive = || built_in::primitive(key).filter(|_| self.origin == Origin::Library);
        defined
            .cloned()
            .or_else(|| built_in::entity(self.program.notation, key))
            .or_else(primitive)
    }

    /// The first module that needs no import and exports the name, and what it means there.
    fn unimported(&self, key: UnqualifiedName) -> Option<(Name, &Entity)> {
        self.library.iter().find_map(|module| {
            let entity = module.exports.entities.get(&key)?;
            (!entity.is_missing()).then_some((module.name, entity))
        })
    }

    /// Warns if GHC would not find the name, or would find it twice.
    fn warn_of_scope(&mut self, entity: &Entity, word: Identifier) {
        let is_in_a_file = self
            .current
            .is_some_and(|current| self.program[current].title.is_some());
        if self.origin == Origin::Library || !self.is_haskell() || !is_in_a_file {
            return;
        }
        let namespace = match entity.target {
            NameTarget::Type(..) | NameTarget::Class(..) => Namespace::Type,
            _ => Namespace::Value,
        };
        let (qualifier, name) = self.split(word.name);
        let key = (namespace, name);
        if !entity.is_library {
            if let (None, true, Some(module)) =
                (qualifier, entity.is_known(), self.scope.hidden_by_own(key))
            {
                let message = format!("`{name}` is both yours and `{module}`'s; here it is yours");
                self.warn(Diagnostic::scope(word.span, message).hint(format!(
                    "write `import {module} hiding ({})`",
                    name.as_prefix()
                )));
            }
        } else if matches!(self.scope.look_up(qualifier, key), Lookup::NotFound)
            && let Some((module, _)) = self.unimported(key)
            && built_in::entity(self.program.notation, key).is_none()
        {
            self.warn(
                Diagnostic::scope(word.span, format!("`{}` is not imported", word.name))
                    .hint(format!("it is in `{module}`")),
            );
        }
    }

    /// Notes that the current declaration uses `entity`, and sets it aside if that has no meaning.
    pub(super) fn note_use(&mut self, entity: &Entity, word: Identifier) {
        self.warn_of_scope(entity, word);
        self.note_second_name(entity, word.name);
        if let (Some(current), Some(used)) = (self.current, entity.declaration)
            && !entity.is_library
        {
            self.program.declaration(current).uses.push(used);
        }
        match &entity.target {
            NameTarget::Missing => {
                self.set_aside(Feature::Library.needed_by(&format!("`{}`", word.name), word.span))
            }
            NameTarget::Absent(module) => {
                let message = format!(
                    "`{}` needs the module `{}`, which {}",
                    word.name, module.name, module.reason
                );
                // A definition is set aside in silence. Only an expression, which has no title, has
                // its error reported, so only there is a misspelling looked for.
                let is_expression = self
                    .current
                    .is_some_and(|current| self.program[current].title.is_none());
                let hint = match is_expression
                    .then(|| self.nearest_name(Namespace::Value, word.name))
                    .flatten()
                {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "if it is a module of yours, give its folder with -i".into(),
                };
                let diagnostic = Diagnostic::scope(word.span, message).hint(hint);
                self.set_aside(Cause {
                    need: SetAsideReason::Module(module.name),
                    diagnostic,
                });
            }
            _ => {}
        }
    }

    /// The names that can be written here, qualified ones included.
    pub(super) fn names_in_scope(&self, namespace: Namespace) -> Vec<Name> {
        let is_wanted =
            |key: &UnqualifiedName, entity: &Entity| key.0 == namespace && !entity.is_missing();
        let mut names = Vec::new();
        if namespace == Namespace::Value {
            names.extend(
                self.locals
                    .iter()
                    .filter(|(_, binders)| !binders.is_empty())
                    .map(|(&name, _)| name),
            );
        }
        let library = self.library.iter().map(|module| &module.exports.entities);
        for entities in library.chain([&self.scope.own.entities]) {
            names.extend(
                entities
                    .iter()
                    .filter(|(key, entity)| is_wanted(key, entity))
                    .map(|(key, _)| key.1),
            );
        }
        for import in &self.scope.imports {
            let is_renamed = import.is_qualified || import.qualifier != import.interface.name;
            for ((_, name), _) in import
                .entities()
                .filter(|(key, entity)| is_wanted(key, entity))
            {
                if !import.is_qualified {
                    names.push(name);
                }
                if is_renamed {
                    names.push(name.qualified_by(import.qualifier));
                }
            }
        }
        let built_in = built_in::candidates(namespace).into_iter().map(Name::new);
        names.extend(
            built_in.filter(|&name| {
                built_in::entity(self.program.notation, (namespace, name)).is_some()
            }),
        );
        names
    }

    pub(super) fn not_in_scope(&self, namespace: Namespace, word: Identifier) -> Diagnostic {
        let name = word.name;
        let is_constructor =
            namespace == Namespace::Value && (name.is_constructor() || self.is_lambda());
        let what = match namespace {
            Namespace::Type => "a type",
            Namespace::Value if is_constructor => "a constructor",
            Namespace::Value => "defined",
        };
        let hint = match name.as_str() {
            "_" => Some("`_` can stand only in a pattern".into()),
            "!=" => Some("did you mean `/=`?".into()),
            "%" => Some(
                "the remainder is written with `mod`; the `%` of fractions is in `Data.Ratio`"
                    .into(),
            ),
            _ => self
                .why_not_imported(namespace, name)
                .or_else(|| {
                    self.nearest_name(namespace, name)
                        .map(|near| format!("did you mean `{near}`?"))
                })
                .or_else(|| {
                    is_constructor.then(|| "constructors are declared with their data type".into())
                }),
        };
        Diagnostic {
            hint,
            ..Diagnostic::scope(word.span, format!("`{name}` is not {what}"))
        }
    }

    fn nearest_name(&self, namespace: Namespace, name: Name) -> Option<&'static str> {
        if name.as_str().len() == 1 {
            return None;
        }
        let mut names = self.names_in_scope(namespace);
        if let (Some(qualifier), _) = self.split(name) {
            let imported = self
                .scope
                .imports_as(Some(qualifier))
                .flat_map(|import| import.entities());
            let own = self
                .scope
                .own
                .entities
                .keys()
                .copied()
                .filter(|_| qualifier == self.scope.module);
            let keys = imported
                .map(|(key, _)| key)
                .chain(own)
                .filter(|key| key.0 == namespace);
            names.extend(keys.map(|key| key.1.qualified_by(qualifier)));
        }
        let alike = names
            .into_iter()
            .filter(|&other| other != name && other.is_operator() == name.is_operator());
        nearest(name.as_str(), alike.map(Name::as_str))
    }

    /// If an imported module defines the name, why that is of no use here.
    fn why_not_imported(&self, namespace: Namespace, written: Name) -> Option<String> {
        let name = self.split(written).1;
        let key = (namespace, name);
        self.scope.imports.iter().find_map(|import| {
            let module = import.interface.name;
            if import.entity(key).is_some() {
                Some(format!(
                    "did you mean `{}`?",
                    name.qualified_by(import.qualifier)
                ))
            } else if import.interface.exports.entities.contains_key(&key) {
                Some(format!(
                    "`{module}` exports it, but its import here leaves it out"
                ))
            } else if import.interface.top_level.contains_key(&key) {
                Some(format!("`{module}` defines it, but does not export it"))
            } else {
                None
            }
        })
    }
}
