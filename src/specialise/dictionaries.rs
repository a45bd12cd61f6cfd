//! Which instance a piece of evidence means, in the copy that is being made.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Specialiser;
use crate::source::Diagnostic;
use crate::term::{BuiltInType, ClassId, InstanceId, Name, StandardClass, TypeHead, deep};
use crate::types::evidence::{Evidence, EvidenceId};
use crate::types::{Type, TypeConstructor};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DictionaryId(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Dictionary {
    /// With the dictionaries for its context.
    Instance(InstanceId, Vec<DictionaryId>),
    /// The built-ins do its work. `show` needs the type, to tell an empty string.
    Structural(ClassId, Option<Type>),
    /// It is known only when the program runs: a parameter, or a superclass of such a one.
    Passed(ClassId, Name),
    Superclass(DictionaryId, usize),
    /// Nothing decides the type, so no method of it is called.
    Undecided(ClassId),
}

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub class: ClassId,
    pub depth: usize,
    /// No part of it is passed.
    pub is_known: bool,
    pub is_structural: bool,
}

#[derive(Default)]
pub struct Dictionaries {
    all: IndexMap<Dictionary, Facts, FxBuildHasher>,
    types: FxHashMap<DictionaryId, Option<Type>>,
}

impl Dictionaries {
    pub fn get(&self, id: DictionaryId) -> Dictionary {
        self.all.keys()[id.0].clone()
    }

    pub fn facts(&self, id: DictionaryId) -> Facts {
        self.all[id.0]
    }

    fn add(&mut self, dictionary: Dictionary, facts: Facts) -> DictionaryId {
        DictionaryId(self.all.insert_full(dictionary, facts).0)
    }

    fn add_leaf(&mut self, dictionary: Dictionary, class: ClassId) -> DictionaryId {
        let facts = Facts {
            class,
            depth: 1,
            is_known: matches!(
                dictionary,
                Dictionary::Structural(..) | Dictionary::Undecided(_)
            ),
            is_structural: matches!(dictionary, Dictionary::Structural(..)),
        };
        self.add(dictionary, facts)
    }

    pub fn passed(&mut self, class: ClassId, name: Name) -> DictionaryId {
        self.add_leaf(Dictionary::Passed(class, name), class)
    }
}

type Found = Result<DictionaryId, Diagnostic>;

impl Specialiser<'_> {
    /// Runs `inside` with each parameter standing for its dictionary.
    pub(super) fn giving<T>(
        &mut self,
        parameters: &[EvidenceId],
        dictionaries: &[DictionaryId],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut outer = Vec::new();
        for (&parameter, &dictionary) in parameters.iter().zip(dictionaries) {
            outer.extend(
                self.given
                    .insert(parameter, dictionary)
                    .map(|old| (parameter, old)),
            );
        }
        let result = inside(self);
        self.given.extend(outer);
        result
    }

    pub(super) fn dictionary(&mut self, evidence: EvidenceId) -> Found {
        self.read_evidence(evidence, &mut FxHashMap::default())
    }

    pub(super) fn dictionaries_for(
        &mut self,
        evidence: &[EvidenceId],
    ) -> Result<Vec<DictionaryId>, Diagnostic> {
        evidence.iter().map(|&each| self.dictionary(each)).collect()
    }

    /// Evidence shares its parts, so those that are `known` are not read again.
    fn read_evidence(
        &mut self,
        evidence: EvidenceId,
        known: &mut FxHashMap<EvidenceId, DictionaryId>,
    ) -> Found {
        if let Some(&found) = self.given.get(&evidence).or(known.get(&evidence)) {
            return Ok(found);
        }
        match self.checker.findings[evidence].clone() {
            Evidence::Unknown(class) | Evidence::Parameter(class) => self.by_default(class),
            Evidence::Structural(class, of) => Ok(self.structural(class, Some(of))),
            Evidence::Same(other) => deep(|| self.read_evidence(other, known)),
            Evidence::Superclass(of, position) => {
                let subclass = deep(|| self.read_evidence(of, known))?;
                self.superclass(subclass, position)
            }
            Evidence::Instance(instance, context) => {
                let mut dictionaries = Vec::new();
                for each in context {
                    dictionaries.push(deep(|| self.read_evidence(each, known))?);
                }
                let found = self.of_instance(instance, dictionaries)?;
                known.insert(evidence, found);
                Ok(found)
            }
        }
    }

    pub(super) fn structural(&mut self, class: ClassId, of: Option<Type>) -> DictionaryId {
        let needs_type = self.declarations[class].standard == Some(StandardClass::Show);
        self.dictionaries.add_leaf(
            Dictionary::Structural(class, of.filter(|_| needs_type)),
            class,
        )
    }

    /// All structural instances of `Eq` are one dictionary, so that they share their copies. So are
    /// those of `Ord`, unless the type has an `Eq` of its own.
    pub(super) fn of_instance(
        &mut self,
        instance: InstanceId,
        context: Vec<DictionaryId>,
    ) -> Found {
        let class = self.declarations[instance].head.class;
        let mut facts = Facts {
            class,
            depth: 1,
            is_known: true,
            is_structural: self.checker.known_instance(instance)?.is_structural,
        };
        for &part in &context {
            let part = self.dictionaries.facts(part);
            facts.depth = facts.depth.max(part.depth + 1);
            facts.is_known &= part.is_known;
            facts.is_structural &= part.is_structural;
        }
        let dictionary = self
            .dictionaries
            .add(Dictionary::Instance(instance, context), facts);
        let is_like_the_rest = facts.is_structural
            && match self.declarations[class].standard {
                Some(StandardClass::Eq) => true,
                Some(StandardClass::Ord) => {
                    let equality = self.superclass(dictionary, 0)?;
                    self.dictionaries.facts(equality).is_structural
                }
                _ => false,
            };
        Ok(if is_like_the_rest {
            self.structural(class, None)
        } else {
            dictionary
        })
    }

    pub(super) fn superclass(&mut self, of: DictionaryId, position: usize) -> Found {
        let class =
            self.declarations[self.dictionaries.facts(of).class].superclasses[position].class;
        match self.dictionaries.get(of) {
            Dictionary::Instance(instance, context) => {
                let evidence = self.checker.superclass_evidence(instance)?;
                self.giving(&evidence.parameters, &context, |this| {
                    this.dictionary(evidence.superclasses[position])
                })
            }
            Dictionary::Structural(..) | Dictionary::Undecided(_) => self.by_default(class),
            Dictionary::Passed(..) | Dictionary::Superclass(..) => Ok(self
                .dictionaries
                .add_leaf(Dictionary::Superclass(of, position), class)),
        }
    }

    /// For a type that is not known: numbers are whole, containers are lists and monads are `IO`.
    pub(super) fn by_default(&mut self, class: ClassId) -> Found {
        let standard = self.declarations[class].standard;
        let head = match standard {
            Some(standard) if standard.is_structural() => return Ok(self.structural(class, None)),
            Some(StandardClass::Fractional | StandardClass::Floating) => TypeConstructor::Double,
            Some(StandardClass::Num | StandardClass::Whole | StandardClass::Read) => {
                self.checker.integer()
            }
            Some(StandardClass::Monad) => TypeConstructor::io(),
            _ => TypeConstructor::LIST,
        };
        match self.checker.instance_at(class, head) {
            Some(instance)
                if standard.is_some()
                    && self.checker.known_instance(instance)?.context.is_empty() =>
            {
                self.of_instance(instance, Vec::new())
            }
            _ => Ok(self
                .dictionaries
                .add_leaf(Dictionary::Undecided(class), class)),
        }
    }

    /// The built-in type of numbers that a dictionary is for, if it is for one.
    pub(super) fn number_type(&self, dictionary: DictionaryId) -> Option<BuiltInType> {
        use BuiltInType::{Double, Float, Int, Integer};
        let Dictionary::Instance(instance, _) = self.dictionaries.get(dictionary) else {
            return None;
        };
        match self.declarations[instance].head.arguments.last()?.head {
            TypeHead::BuiltIn(number @ (Int | Integer | Double | Float)) => Some(number),
            _ => None,
        }
    }

    /// The type that a dictionary of `Show` is for, as far as it is known.
    pub(super) fn shown_type(&mut self, dictionary: DictionaryId) -> Option<Type> {
        if let Some(&known) = self.dictionaries.types.get(&dictionary) {
            return known;
        }
        let found = match self.dictionaries.get(dictionary) {
            Dictionary::Structural(_, of) => of,
            Dictionary::Instance(instance, context) => {
                let parts: Vec<_> = context
                    .iter()
                    .map(|&part| deep(|| self.shown_type(part)))
                    .collect();
                self.checker.type_of_instance(instance, &parts)
            }
            _ => None,
        };
        self.dictionaries.types.insert(dictionary, found);
        found
    }
}
