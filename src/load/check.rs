//! From syntax to a program whose types have been inferred.
//!
//! Haskell is typed with classes. A program that fails so, and has plain types, runs with those and
//! a warning: a course may teach `==` and `show` long before it teaches `deriving`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::parse::ParsedProgram;
use super::{Checking, Encoding, LoadOptions, set_aside};
use crate::lower::{Fallthrough, Lowered, lower};
use crate::resolve::Resolution;
use crate::source::{Diagnostic, ErrorKind, Sources};
use crate::stdlib;
use crate::term::{
    DefinitionId, Discipline, InstanceMethods, Membership, Name, Notation, Origin, Program,
};
use crate::types::{self, Checker, Lacking, TypedEntry, TypedItem};

pub struct Checked {
    pub resolution: Resolution,
    pub lowered: Lowered,
    /// There is none if no types are needed, or if a declaration is wrong.
    pub checker: Option<Checker>,
    /// For Haskell.
    pub entries: Vec<TypedEntry>,
    pub type_error: Option<Diagnostic>,
    is_entry_typed: bool,
}

struct Attempt<'a> {
    parsed: &'a mut ParsedProgram,
    sources: &'a mut Sources,
    options: LoadOptions,
    fallthrough: Fallthrough,
}

pub fn check(
    parsed: &mut ParsedProgram,
    sources: &mut Sources,
    options: LoadOptions,
    fallthrough: Fallthrough,
) -> Result<Checked, Diagnostic> {
    let has_classes = parsed.notation.is_haskell() && !options.has_plain_types;
    let mut attempt = Attempt {
        parsed,
        sources,
        options,
        fallthrough,
    };
    if !has_classes {
        return attempt.with_library(Discipline::Plain);
    }
    let strict = attempt.with_library(Discipline::Classes)?;
    let Some(refusal) = strict
        .type_error
        .clone()
        .filter(|error| error.kind == ErrorKind::Type)
    else {
        return Ok(strict);
    };
    let Ok(mut plain) = attempt.with_library(Discipline::Plain) else {
        return Ok(strict);
    };
    if !plain.can_replace(&strict, attempt.sources) {
        let prefers_plain = options.checking == Checking::Untyped
            && !has_own_instances(&plain.lowered.program)
            && plain.failing().len() <= strict.failing().len();
        return Ok(if prefers_plain { plain } else { strict });
    }
    plain.type_error = None;
    plain.resolution.warnings.insert(0, refusal);
    Ok(plain)
}

impl Attempt<'_> {
    /// The modules that need no import are read only if a name is not found without them.
    fn with_library(&mut self, discipline: Discipline) -> Result<Checked, Diagnostic> {
        let checked = self.with_discipline(discipline);
        let error = checked
            .as_ref()
            .map_or_else(Some, |checked| checked.type_error.as_ref());
        if error.is_some_and(|error| error.kind == ErrorKind::Scope)
            && self.parsed.notation.is_haskell()
            && self.parsed.library.add(stdlib::UNIMPORTED, self.sources)?
        {
            return self.with_discipline(discipline);
        }
        checked
    }

    /// Only its type shows that a definition would use an instance which is set aside, so lowering
    /// and checking take turns until nothing more is.
    fn with_discipline(&self, discipline: Discipline) -> Result<Checked, Diagnostic> {
        let mut resolution = self
            .parsed
            .resolve(discipline, self.options.checking != Checking::Untyped)?;
        loop {
            set_aside::refuse_expressions(&resolution.program)?;
            let lowered = lower(&resolution.program, self.sources, self.fallthrough);
            let mut checked = Checked {
                resolution,
                lowered,
                checker: None,
                entries: Vec::new(),
                type_error: None,
                is_entry_typed: false,
            };
            if self.needs_types() {
                checked.infer(self.options.checking);
            }
            let lacking = checked
                .checker
                .as_mut()
                .map(|checker| std::mem::take(&mut checker.lacking))
                .unwrap_or_default();
            if lacking.is_empty() {
                return Ok(checked);
            }
            resolution = checked.resolution;
            for Lacking { subject, cause } in lacking {
                let declaration = match subject {
                    TypedItem::Definition(id) => checked.lowered.definitions[id.0 as usize],
                    TypedItem::Instance(id) => resolution.program.instance_owners[id.0 as usize],
                    TypedItem::Entry(position) => checked.lowered.entries[position],
                };
                resolution.program.set_aside(declaration, cause);
            }
            resolution.program.spread_setting_aside();
        }
    }

    fn needs_types(&self) -> bool {
        match self.parsed.notation {
            Notation::Lambda => {
                self.options.checking == Checking::Typed
                    && self.options.encoding == Encoding::Church
            }
            Notation::L => self.options.checking != Checking::Untyped,
            _ => true,
        }
    }
}

impl Checked {
    fn infer(&mut self, checking: Checking) {
        let program = &self.lowered.program;
        let mut checker = match Checker::new(program, types::Settings::default()) {
            Ok(checker) => checker,
            Err(error) => return self.type_error = Some(error),
        };
        let mut in_an_entry = None;
        for (position, entry) in program.entries.iter().enumerate() {
            let (typed, mut error) = checker.typed_entry(entry, position);
            self.entries.push(typed);
            // To be given a type, an expression need not be one that can be run.
            if error.is_some() && checking == Checking::Deferred {
                error = checker.expression(&entry.term).err();
            }
            in_an_entry = in_an_entry.or(error);
        }
        self.is_entry_typed = in_an_entry.is_none();
        self.type_error = checker.first_type_error().or(in_an_entry);
        self.checker = Some(checker);
    }

    /// The names of the definitions that have no type.
    fn failing(&self) -> FxHashSet<Name> {
        let ids = self.checker.iter().flat_map(Checker::ill_typed);
        ids.map(|id| self.lowered.program.definition(id).name)
            .collect()
    }

    /// Whether these plain types will do where the `strict` ones failed. Each definition must have
    /// one or the other, and what runs must have plain ones and keep to the Haskell that they know.
    fn can_replace(&self, strict: &Checked, sources: &Sources) -> bool {
        let program = &self.lowered.program;
        let Some(checker) = &self.checker else {
            return false;
        };
        if program.entries.is_empty() {
            return self.type_error.is_none() && !has_own_instances(program);
        }
        let ill_typed: Vec<DefinitionId> = checker.ill_typed().collect();
        let is_plain = |id: DefinitionId| {
            let definition = program.definition(id);
            match definition.origin {
                Origin::Library => {
                    sources
                        .locate(definition.body.span())
                        .is_some_and(|(file, _)| {
                            file.name.starts_with("Prelude")
                                || stdlib::UNIMPORTED.contains(&file.name.as_str())
                                || file.name == "Data.Traversable"
                        })
                }
                _ => {
                    !ill_typed.contains(&id)
                        && !matches!(
                            program.declarations.members.get(&id),
                            Some(Membership::Method(..))
                        )
                }
            }
        };
        self.is_entry_typed
            && (self.type_error.is_none() || !ill_typed.is_empty())
            && self.failing().is_disjoint(&strict.failing())
            && used_directly(program).into_iter().all(is_plain)
    }
}

/// The user's definitions that the expressions need, and those of the library that they name.
fn used_directly(program: &Rc<Program>) -> FxHashSet<DefinitionId> {
    let mut pending: Vec<usize> = program
        .entries
        .iter()
        .flat_map(|entry| entry.term.definitions_used())
        .collect();
    let mut used = FxHashSet::default();
    while let Some(position) = pending.pop() {
        let definition = &program.definitions()[position];
        if used.insert(DefinitionId(position as u32)) && definition.origin != Origin::Library {
            pending.extend(definition.uses());
        }
    }
    used
}

pub fn has_own_instances(program: &Program) -> bool {
    let declarations = &program.declarations;
    declarations
        .classes
        .iter()
        .any(|class| class.origin != Origin::Library)
        || declarations.instances.iter().any(|instance| {
            instance.origin != Origin::Library
                && matches!(instance.methods, InstanceMethods::Written(_))
        })
}
