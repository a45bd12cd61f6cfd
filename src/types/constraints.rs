//! Solving the predicates that are *wanted*: by one that is *given* in a signature, or by an
//! instance, whose context is then wanted in turn.
//!
//! What cannot be decided yet is left over. It becomes the context of the definition that it is
//! in, waits for the definition around that, or is ambiguous.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Evidence, EvidenceId};
use super::instances::Lookup;
use super::log::Resolution;
use super::matching::{Fit, Substitution};
use super::schemes::Predicate;
use super::store::{Level, Time, Type, TypeConstructor};
use super::unify::{Requirement, Role};
use super::{Checker, TypedItem};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{InstanceDeclaration, InstanceId, InstanceMethods, Name, Origin, StandardClass};

/// How many instances deep the search for one predicate may go.
const DEEPEST_SEARCH: u32 = 200;

/// What wants a predicate.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub by: Needer,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needer {
    Name(Name),
    Number,
    Text,
    Annotation,
    /// The result is to be printed.
    Result,
    /// An instance, for a superclass or for a field.
    Superclass(InstanceId),
    Field(InstanceId),
}

#[derive(Clone, Debug)]
pub struct Wanted {
    pub predicate: Predicate,
    pub evidence: EvidenceId,
    pub need: Need,
    /// What was wanted at first, if this is in the context of an instance.
    pub whole: Option<Predicate>,
    depth: u32,
    pub owner: Option<TypedItem>,
    /// Its place in the log, if there is one.
    pub entry: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Given {
    pub predicate: Predicate,
    evidence: EvidenceId,
}

impl Checker {
    pub(super) fn want(&mut self, predicate: Predicate, need: Need) -> EvidenceId {
        let evidence = self.findings.add(Evidence::Unknown(predicate.class));
        let entry = self.log_wanted(&predicate, need, true);
        self.wanted.push(Wanted {
            predicate,
            evidence,
            need,
            whole: None,
            depth: 0,
            owner: self.owner,
            entry,
        });
        evidence
    }

    /// Takes the predicate and its superclasses as given, and gives the parameter for it.
    pub(super) fn give(&mut self, predicate: Predicate) -> EvidenceId {
        let parameter = self.findings.add(Evidence::Parameter(predicate.class));
        let mut next = self.givens.len();
        self.givens.push(Given {
            predicate,
            evidence: parameter,
        });
        while let Some(Given {
            predicate,
            evidence,
        }) = self.givens.get(next).cloned()
        {
            next += 1;
            for (position, predicate) in self.superclasses(&predicate).into_iter().enumerate() {
                if self.given_for(&predicate).is_none() {
                    let evidence = self.findings.add(Evidence::Superclass(evidence, position));
                    self.givens.push(Given {
                        predicate,
                        evidence,
                    });
                }
            }
        }
        parameter
    }

    fn given_for(&mut self, wanted: &Predicate) -> Option<EvidenceId> {
        let mut of_its_class = self
            .givens
            .iter()
            .rev()
            .filter(|given| given.predicate.class == wanted.class);
        let same = of_its_class.find(|given| {
            self.store
                .compare_all(&given.predicate.arguments, &wanted.arguments)
                == Fit::Exactly
        });
        same.map(|given| given.evidence)
    }

    /// Solves what is wanted from `first` on as far as it can be, and takes out what is left.
    pub(super) fn simplify(&mut self, first: usize) -> Result<Vec<Wanted>, Diagnostic> {
        let wanted = self.wanted.split_off(first);
        self.simplified(wanted)
    }

    pub(super) fn simplified(
        &mut self,
        mut wanted: Vec<Wanted>,
    ) -> Result<Vec<Wanted>, Diagnostic> {
        loop {
            let mut has_learned = false;
            wanted = self.solve_each(wanted.into(), &mut has_learned)?;
            if !has_learned {
                return Ok(wanted);
            }
        }
    }

    fn solve_each(
        &mut self,
        mut pending: VecDeque<Wanted>,
        has_learned: &mut bool,
    ) -> Result<Vec<Wanted>, Diagnostic> {
        let mut left = Vec::new();
        // Types share their parts, so without this the search could be exponential.
        let mut solved: FxHashMap<Predicate, EvidenceId> = FxHashMap::default();
        while let Some(mut wanted) = pending.pop_front() {
            self.within_limits(wanted.need.span)?;
            *has_learned |= self.improve(&wanted, &left)?;
            for argument in &mut wanted.predicate.arguments {
                *argument = self.store.resolve(*argument);
            }
            if let Some(given) = self.given_for(&wanted.predicate) {
                self.settle(&wanted, Evidence::Same(given), Resolution::Given);
                continue;
            }
            // Meeting a predicate again on the way to itself would be no proof of it.
            if let Some(&earlier) = solved.get(&wanted.predicate)
                && !self.is_built_on(earlier, wanted.evidence, wanted.depth)
            {
                self.settle(&wanted, Evidence::Same(earlier), Resolution::Again);
                continue;
            }
            match self.look_up(&wanted.predicate) {
                Lookup::Found(instance, substitution) => {
                    solved.insert(wanted.predicate.clone(), wanted.evidence);
                    for subgoal in self
                        .by_instance(&wanted, instance, substitution)?
                        .into_iter()
                        .rev()
                    {
                        pending.push_front(subgoal);
                    }
                }
                Lookup::Undecided => left.push(wanted),
                Lookup::Absent if self.may_be_given(&wanted.predicate) => left.push(wanted),
                Lookup::Absent => self.do_without(&wanted, Checker::no_instance)?,
            }
        }
        Ok(left)
    }

    /// Whether `part` is within `depth` instances below `whole`.
    fn is_built_on(&self, whole: EvidenceId, part: EvidenceId, depth: u32) -> bool {
        match &self.findings[whole] {
            Evidence::Instance(_, context) if depth > 0 => context
                .iter()
                .any(|&below| below == part || self.is_built_on(below, part, depth - 1)),
            _ => false,
        }
    }

    /// Whether a variable in it may yet make it one that is given, or a caller may give it.
    fn may_be_given(&mut self, predicate: &Predicate) -> bool {
        let has_open_head = predicate.arguments.iter().any(|&of| {
            self.store
                .is_unsolved(self.store.spine_at(of, Time::NEVER).0)
        });
        let mut of_its_class = self
            .givens
            .iter()
            .filter(|given| given.predicate.class == predicate.class);
        has_open_head
            || of_its_class.any(|given| {
                self.store
                    .compare_all(&given.predicate.arguments, &predicate.arguments)
                    != Fit::Never
            })
    }

    /// The context of the instance, which is wanted next.
    fn by_instance(
        &mut self,
        wanted: &Wanted,
        instance: InstanceId,
        mut substitution: Substitution,
    ) -> Result<Vec<Wanted>, Diagnostic> {
        let known = self.known_instance(instance)?;
        if let Some(cause) = &known.lacks {
            return Err(self.needs_what_is_set_aside(wanted, cause));
        }
        if wanted.depth >= DEEPEST_SEARCH {
            let message = format!(
                "the search for an instance goes past the limit of {DEEPEST_SEARCH} instances deep"
            );
            let declared = &self.program.declarations[instance];
            return Err(Diagnostic::new(ErrorKind::Limit, message)
                .at(wanted.need.span)
                .label(declared.head.span, "it keeps coming back to this one"));
        }
        let mut subgoals = Vec::new();
        for predicate in &known.context {
            let predicate = self.substituted(predicate, &mut substitution);
            subgoals.push(Wanted {
                evidence: self.findings.add(Evidence::Unknown(predicate.class)),
                entry: self.log_wanted(&predicate, wanted.need, false),
                predicate,
                whole: wanted.whole.clone().or(Some(wanted.predicate.clone())),
                depth: wanted.depth + 1,
                ..*wanted
            });
        }
        let context = subgoals.iter().map(|subgoal| subgoal.evidence).collect();
        self.settle(
            wanted,
            Evidence::Instance(instance, context),
            Resolution::Instance(instance),
        );
        Ok(subgoals)
    }

    pub(super) fn settle(&mut self, wanted: &Wanted, evidence: Evidence, resolution: Resolution) {
        self.findings.settle(wanted.evidence, evidence);
        self.log_resolution(wanted, resolution);
    }

    /// Plain types need no instance of a class that the built-ins stand in for. Otherwise there is
    /// an `error`.
    pub(super) fn do_without(
        &mut self,
        wanted: &Wanted,
        error: fn(&mut Checker, &Wanted) -> Diagnostic,
    ) -> Result<(), Diagnostic> {
        let Predicate { class, .. } = wanted.predicate;
        let subject = wanted.predicate.subject();
        let is_written = |instance: &InstanceDeclaration| {
            instance.head.class == class
                && instance.origin != Origin::Library
                && matches!(instance.methods, InstanceMethods::Written(_))
        };
        let is_structural = self
            .standard(class)
            .is_some_and(StandardClass::is_structural);
        if self.has_classes()
            || !is_structural
            || self.program.declarations.instances.iter().any(is_written)
        {
            self.log_resolution(wanted, Resolution::Failed);
            return Err(error(self, wanted));
        }
        self.findings
            .settle(wanted.evidence, Evidence::Structural(class, subject));
        Ok(())
    }

    /// Solves the variables that a functional dependency determines. Says whether there were any.
    fn improve(&mut self, wanted: &Wanted, others: &[Wanted]) -> Result<bool, Diagnostic> {
        let Predicate { class, arguments } = &wanted.predicate;
        let declarations = self.program.declarations.clone();
        let mut equal: Vec<(Type, Type)> = Vec::new();
        // The instance of `IsString` for lists is that for `String`.
        if self.standard(*class) == Some(StandardClass::IsString)
            && let Some((TypeConstructor::LIST, element)) = self.store.application(arguments[0])
        {
            equal.push((
                self.store
                    .built(TypeConstructor::Char, &[], wanted.need.span),
                element[0],
            ));
        }
        for dependency in &declarations[*class].dependencies {
            let at = |positions: &[usize], types: &[Type]| -> Vec<Type> {
                positions.iter().map(|&position| types[position]).collect()
            };
            let known = at(&dependency.from, arguments);
            let givens = self.givens.iter().map(|given| &given.predicate);
            for other in givens.chain(others.iter().map(|other| &other.predicate)) {
                if other.class == *class
                    && self
                        .store
                        .compare_all(&at(&dependency.from, &other.arguments), &known)
                        == Fit::Exactly
                {
                    equal.extend(
                        dependency
                            .to
                            .iter()
                            .map(|&position| (other.arguments[position], arguments[position])),
                    );
                }
            }
            for &instance in self.instances_of(*class).iter() {
                let head = self.known_instance(instance)?.head.clone();
                let mut found = Substitution::default();
                let is_determined =
                    self.store
                        .fit_all(&at(&dependency.from, &head.arguments), &known, &mut found)
                        == Fit::Exactly;
                if is_determined
                    && self
                        .store
                        .fit_all(&head.arguments, arguments, &mut found.clone())
                        != Fit::Exactly
                {
                    let head = self.substituted(&head, &mut found);
                    equal.extend(
                        dependency
                            .to
                            .iter()
                            .map(|&position| (head.arguments[position], arguments[position])),
                    );
                }
            }
        }
        equal.retain(|&(one, other)| self.store.compare_all(&[one], &[other]) != Fit::Exactly);
        for &(expected, found) in &equal {
            self.equate(expected, found, wanted.need.span)?;
        }
        Ok(!equal.is_empty())
    }

    pub(super) fn equate(
        &mut self,
        expected: Type,
        found: Type,
        place: Span,
    ) -> Result<(), Diagnostic> {
        self.unify(Requirement {
            expected,
            found,
            place,
            expecter: place,
            role: Role::Other,
        })?;
        self.solve()
    }

    /// Its variables that belong to what is being typed inside `outer`.
    pub(super) fn inner_variables(&self, predicate: &Predicate, outer: Level) -> Vec<Type> {
        let mut variables = self.store.variables_in(&predicate.arguments);
        variables.retain(|&variable| self.store[variable].level > outer);
        variables
    }

    /// Leaves those with no inner variable to the definition around, and gives the rest.
    pub(super) fn own_among(&mut self, wanted: Vec<Wanted>, outer: Level) -> Vec<Wanted> {
        let (outers, own): (Vec<_>, Vec<_>) = wanted
            .into_iter()
            .partition(|wanted| self.inner_variables(&wanted.predicate, outer).is_empty());
        self.wanted.extend(outers);
        own
    }

    /// The context of definitions that have these `types`, and a parameter for each predicate. None
    /// is in it that another implies.
    pub(super) fn quantify(
        &mut self,
        types: &[Type],
        own: Vec<Wanted>,
        outer: Level,
    ) -> Result<(Vec<Predicate>, Vec<EvidenceId>), Diagnostic> {
        if own.is_empty() {
            return Ok(Default::default());
        }
        let mut reached: FxHashSet<Type> = self.store.variables_in(types).into_iter().collect();
        let mut ambiguous = own;
        let mut kept: Vec<Wanted> = Vec::new();
        loop {
            let is_reached = |wanted: &mut Wanted| {
                self.inner_variables(&wanted.predicate, outer)
                    .iter()
                    .any(|variable| reached.contains(variable))
            };
            let more: Vec<Wanted> = ambiguous.extract_if(.., is_reached).collect();
            if more.is_empty() {
                break;
            }
            for wanted in &more {
                reached.extend(self.inner_variables(&wanted.predicate, outer));
            }
            kept.extend(more);
        }
        self.resolve_ambiguity(ambiguous, outer)?;

        let outer_givens = self.givens.len();
        let mut strongest_first: Vec<&Wanted> = kept.iter().collect();
        strongest_first
            .sort_by_cached_key(|wanted| std::cmp::Reverse(self.height_of(wanted.predicate.class)));
        let mut context = Vec::new();
        for wanted in strongest_first {
            let evidence = self.given_for(&wanted.predicate).unwrap_or_else(|| {
                let parameter = self.give(wanted.predicate.clone());
                context.push((wanted.need.span.start, wanted.predicate.clone(), parameter));
                parameter
            });
            self.findings
                .settle(wanted.evidence, Evidence::Same(evidence));
        }
        self.givens.truncate(outer_givens);
        for wanted in &kept {
            self.log_resolution(wanted, Resolution::Quantified);
        }
        context.sort_by_key(|&(start, ..)| start);
        Ok(context
            .into_iter()
            .map(|(_, predicate, parameter)| (predicate, parameter))
            .unzip())
    }
}
