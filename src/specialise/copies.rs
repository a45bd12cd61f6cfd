//! The copies of top-level definitions. Each is made once, when something that is reached needs it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::dictionaries::DictionaryId;
use super::{Specialised, Specialiser};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, ClassId, Definition, DefinitionId, InstanceId, Membership, Name, Origin, Prim, Program,
    Site, Term,
};
use crate::types::Body;
use crate::types::evidence::TermAddress;

/// A dictionary that is deeper than this is passed.
const DEEPEST_KNOWN: usize = 10;
/// So is any for a definition that has this many copies, or in a program that has.
const MOST_COPIES_OF_ONE: usize = 200;
const MOST_COPIES: usize = 50_000;

/// What a copy is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    Body(Body),
    /// The dictionary of an instance as data, and what selects one field of a dictionary.
    Dictionary(InstanceId),
    Selector(ClassId, usize),
}

/// What a copy has for one predicate of its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    Known(DictionaryId),
    Passed(ClassId),
}

pub struct Copies {
    /// The first copy of a definition takes its place. One with no copy has no body.
    definitions: Vec<Definition>,
    originals: Vec<Option<DefinitionId>>,
    made: FxHashMap<(Template, Vec<Parameter>), DefinitionId>,
    counts: FxHashMap<Template, usize>,
    /// With the local ones.
    pub total: usize,
    pending: VecDeque<(DefinitionId, Template, Vec<Parameter>)>,
}

impl Copies {
    pub fn of(program: &Program) -> Copies {
        let nothing = Term::atom(Prim::Error, Span::NONE);
        let without_body = |original: &Definition| Definition {
            is_derived: original.is_derived,
            ..Definition::new(original.name, nothing.clone(), original.origin)
        };
        Copies {
            definitions: program.definitions().iter().map(without_body).collect(),
            originals: vec![None; program.definitions().len()],
            made: FxHashMap::default(),
            counts: FxHashMap::default(),
            total: 0,
            pending: VecDeque::new(),
        }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Term> {
        self.made
            .values()
            .map(|id| &self.definitions[id.0 as usize].body)
    }

    pub fn rename(&mut self, id: DefinitionId, name: Name) {
        self.definitions[id.0 as usize].name = name;
    }

    /// One that has no copy is then like the unused part of the library, which nothing lists.
    pub fn finish(mut self) -> (Vec<Definition>, Vec<Option<DefinitionId>>) {
        for definition in &mut self.definitions {
            if definition.body.span() == Span::NONE {
                definition.origin = Origin::Library;
            }
        }
        (self.definitions, self.originals)
    }
}

impl Specialiser<'_> {
    /// Which dictionaries the next copy of a definition that has `count` already is to know.
    pub(super) fn parameters_for(
        &self,
        dictionaries: &[DictionaryId],
        count: usize,
        origin: Origin,
    ) -> Vec<Parameter> {
        let may_know = count < MOST_COPIES_OF_ONE
            && self.copies.total < MOST_COPIES
            && (origin == Origin::Library || !self.options.passes_dictionaries);
        let parameter = |&dictionary: &DictionaryId| {
            let facts = self.dictionaries.facts(dictionary);
            if may_know && facts.is_known && facts.depth <= DEEPEST_KNOWN {
                Parameter::Known(dictionary)
            } else {
                Parameter::Passed(facts.class)
            }
        };
        dictionaries.iter().map(parameter).collect()
    }

    /// A use of the copy of `body` for these dictionaries, under `name`.
    pub(super) fn use_of_copy(
        &mut self,
        body: Body,
        dictionaries: &[DictionaryId],
        name: Name,
        site: Site,
    ) -> Specialised {
        let template = Template::Body(body);
        let known: Vec<Parameter> = dictionaries.iter().copied().map(Parameter::Known).collect();
        let parameters = match self.copies.made.contains_key(&(template, known.clone())) {
            true => known,
            false => {
                let count = self.copies.counts.get(&template).copied().unwrap_or(0);
                self.parameters_for(dictionaries, count, self.heading(template).origin)
            }
        };
        let copy = Term::atom(
            Atom::Global(self.copy(template, parameters.clone()), name),
            site,
        );
        self.with_passed(copy, &parameters, dictionaries)
    }

    /// Its body is made later.
    pub(super) fn copy(&mut self, template: Template, parameters: Vec<Parameter>) -> DefinitionId {
        let key = (template, parameters);
        if let Some(&known) = self.copies.made.get(&key) {
            return known;
        }
        let original = match template {
            Template::Body(Body::Written(id)) => Some(id),
            Template::Body(Body::Derived(instance, method)) => {
                self.declarations[self.declarations[instance].head.class].methods[method.0]
                    .definition
            }
            Template::Dictionary(_) | Template::Selector(..) => None,
        };
        let heading = self.heading(template);
        let copies = &mut self.copies;
        let id = match template {
            Template::Body(Body::Written(id)) if !copies.counts.contains_key(&template) => {
                copies.definitions[id.0 as usize] = heading;
                id
            }
            _ => {
                copies.definitions.push(heading);
                copies.originals.push(None);
                DefinitionId(copies.definitions.len() as u32 - 1)
            }
        };
        copies.originals[id.0 as usize] = original;
        *copies.counts.entry(template).or_default() += 1;
        copies.total += 1;
        copies.pending.push_back((id, template, key.1.clone()));
        copies.made.insert(key, id);
        id
    }

    /// A copy without its body.
    pub(super) fn heading(&self, template: Template) -> Definition {
        let (name, origin) = match template {
            Template::Body(Body::Written(id)) => {
                let original = self.program.definition(id);
                return Definition {
                    is_derived: original.is_derived,
                    ..Definition::new(
                        self.name_of_copy(id),
                        original.body.clone(),
                        original.origin,
                    )
                };
            }
            Template::Body(Body::Derived(instance, method)) => (
                self.declarations[self.declarations[instance].head.class].methods[method.0].name,
                Origin::Library,
            ),
            Template::Dictionary(instance) => (
                self.dictionary_name(instance),
                self.declarations[instance].origin,
            ),
            Template::Selector(class, field) => (
                self.selector_name(class, field),
                self.declarations[class].origin,
            ),
        };
        Definition::new(name, Term::atom(Prim::Error, Span::NONE), origin)
    }

    /// Where dictionaries are shown, a method's own name is that of its selector.
    fn name_of_copy(&self, id: DefinitionId) -> Name {
        let Definition { name, origin, .. } = *self.program.definition(id);
        let suffix = match self.declarations.members.get(&id) {
            _ if !self.options.passes_dictionaries
                || origin == Origin::Library
                || name.is_operator() =>
            {
                return name;
            }
            Some(Membership::Default(..)) => "Default",
            Some(&Membership::Instance(instance, _)) => {
                &self.dictionary_name(instance).as_str()[1..]
            }
            _ => return name,
        };
        Name::new(&format!("{name}_{suffix}"))
    }

    /// Makes the bodies of all copies that are wanted, and of those that they want.
    pub(super) fn make_copies(&mut self) -> Result<(), Diagnostic> {
        while let Some((id, template, parameters)) = self.copies.pending.pop_front() {
            self.given.clear();
            self.begin_body(None);
            let body = match template {
                Template::Body(body) => {
                    let typed = self.checker.typed_body(body)?;
                    self.begin_body(Some(&typed));
                    self.copy_of(&typed, &parameters)?
                }
                Template::Dictionary(instance) => self.dictionary_body(instance, &parameters)?,
                Template::Selector(class, field) => self.selector_body(class, field),
            };
            self.copies.definitions[id.0 as usize].body = body;
        }
        Ok(())
    }

    /// The term that an overloaded name is bound to, for one choice of dictionaries.
    pub(super) fn copy_of(&mut self, bound: &Term, parameters: &[Parameter]) -> Specialised {
        let (dictionaries, passed) = self.receive(parameters);
        let body = self.under(bound, &dictionaries)?;
        Ok(Term::lambdas(&passed, body, bound.span()))
    }

    pub(super) fn under(&mut self, bound: &Term, dictionaries: &[DictionaryId]) -> Specialised {
        let evidence = self
            .checker
            .findings
            .parameters
            .get(&TermAddress::of(bound))
            .cloned()
            .unwrap_or_default();
        self.giving(&evidence, dictionaries, |this| this.term(bound))
    }

    /// Gives each definition of the user's that nothing uses a copy at the default types.
    pub(super) fn copy_unused(&mut self) -> Result<(), Diagnostic> {
        let program = self.program.clone();
        for (id, definition) in program.own_definitions() {
            let is_a_name = matches!(
                self.declarations.members.get(&id),
                Some(Membership::Method(..))
            );
            if !is_a_name
                && definition.name.as_str() != "main"
                && self.copies.originals[id.0 as usize].is_none()
            {
                let dictionaries = self.defaults_for(id)?;
                self.use_of_copy(
                    Body::Written(id),
                    &dictionaries,
                    definition.name,
                    Site::default(),
                )?;
                self.make_copies()?;
            }
        }
        Ok(())
    }

    pub(super) fn defaults_for(
        &mut self,
        id: DefinitionId,
    ) -> Result<Vec<DictionaryId>, Diagnostic> {
        let classes = self.checker.classes_in_context(id);
        classes
            .into_iter()
            .map(|class| self.by_default(class))
            .collect()
    }
}
