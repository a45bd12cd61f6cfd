//! Typing definitions that may need each other: by Hindley, Damas and Milner's rule (Sabel 5.5.3),
//! or by iteration (5.5.1).
//!
//! A *binding group* is a smallest set of definitions that must be typed together, and each of them
//! is a *member*. A definition with a signature is a group by itself.

use super::evidence::{EvidenceId, TermAddress};
use super::log::{Assumption, Deed, Standing, TypingRule, TypingSubject};
use super::matching::Substitution;
use super::schemes::{Declared, Predicate, Scheme};
use super::store::{Level, Time, Type, TypeContent};
use super::terms::{Expected, TypedTerm};
use super::{Algorithm, Checker};
use crate::source::{Diagnostic, ErrorKind, count};
use crate::term::{DefinitionId, Name, NodeId, Signature, Term, dependency_groups};

#[derive(Clone, Copy)]
pub struct GroupMember<'a> {
    pub name: Name,
    pub body: &'a Term,
    /// Set at the top level.
    pub global: Option<DefinitionId>,
}

type Types = Result<Vec<Type>, Diagnostic>;
pub type Schemes = Result<Vec<Scheme>, Diagnostic>;

impl Checker {
    /// The signature of the name which `body` is bound to.
    pub(super) fn signature_of(&self, body: &Term) -> Option<Signature> {
        self.program
            .declarations
            .signatures
            .get(&body.site().node)
            .cloned()
    }

    /// The type that a member's signature gives it, or its class.
    pub(super) fn declared_for(
        &mut self,
        member: &GroupMember,
    ) -> Result<Option<Declared>, Diagnostic> {
        let membership = member
            .global
            .and_then(|id| self.program.declarations.members.get(&id).copied());
        match (membership, self.signature_of(member.body)) {
            (Some(membership), _) => self.declared_member(membership).map(Some),
            (None, Some(signature)) if member.global.is_some() => self
                .declared_among(&signature, Default::default())
                .map(Some),
            (None, Some(signature)) => self.declared(&signature).map(Some),
            (None, None) => Ok(None),
        }
    }

    /// A `letrec`, split into the groups that really need each other. A signature breaks a cycle.
    pub(super) fn local_group(&mut self, members: &[GroupMember]) -> Schemes {
        let mut known = Vec::new();
        for member in members {
            let declared = self.declared_for(member)?;
            known.push(
                declared
                    .map(|declared| self.scheme(declared.of, &declared.predicates, member.body)),
            );
        }
        let needs = |member: &GroupMember| {
            (0..members.len())
                .filter(|&used| known[used].is_none() && member.body.has_free(members[used].name))
                .collect()
        };
        let groups = dependency_groups(&members.iter().map(needs).collect::<Vec<_>>());
        for group in groups {
            let these: Vec<GroupMember> = group
                .members
                .iter()
                .map(|&position| members[position])
                .collect();
            let bound: Vec<(Name, Scheme)> = members
                .iter()
                .zip(&known)
                .filter_map(|(member, of)| Some((member.name, (*of)?)))
                .collect();
            let types = self.assuming(NodeId::NONE, &bound, |this| {
                this.infer_group(&these, group.recursive)
            })?;
            for (&position, scheme) in group.members.iter().zip(types) {
                known[position] = Some(scheme);
            }
        }
        Ok(known.into_iter().flatten().collect())
    }

    /// The scheme of each member.
    pub(super) fn infer_group(&mut self, members: &[GroupMember], is_recursive: bool) -> Schemes {
        let first_assumption = self.log.as_ref().map_or(0, |log| log.assumptions.len());
        self.begin_section();
        let body = members[0].body;
        // A signature is shown with its own variables, which are rigid.
        let mut shown = None;
        let schemes = if let Some(declared) = self.declared_for(&members[0])? {
            let (rigid, parameters) =
                self.check_signature(body, &declared, |this, expected| this.infer(body, expected))?;
            self.note_parameters(body, &parameters);
            shown = Some(vec![rigid]);
            vec![self.scheme(declared.of, &declared.predicates, body)]
        } else if !is_recursive {
            self.generalising(members, |this| Ok(vec![this.infer(body, None)?]))?
        } else if self.settings.algorithm == Algorithm::Iterative
            && !self.program.style.library.contains(body.span())
        {
            self.iterate(members)?
        } else {
            self.infer_monomorphically(members, None)?
        };
        self.withdraw_assumptions(first_assumption);
        for (member, &of) in members.iter().zip(shown.as_ref().unwrap_or(&schemes)) {
            self.defined.push((member.body.site(), member.name, of));
        }
        self.record_assumptions(
            TypingRule::Generalise,
            members,
            &schemes,
            Standing::Final,
            false,
        );
        Ok(schemes)
    }

    /// Ends what was assumed inside a group, which is in the log from `first` on.
    fn withdraw_assumptions(&mut self, first: usize) {
        let Some(log) = &mut self.log else { return };
        let now = log.now();
        for assumption in &mut log.assumptions[first..] {
            if matches!(assumption.standing, Standing::Monomorphic | Standing::Final) {
                assumption.withdrawn = assumption.withdrawn.min(now);
            }
        }
    }

    /// At the top level, each group and each round is a section of the log.
    fn begin_section(&mut self) {
        if let Some(log) = &mut self.log
            && log.depth == 0
        {
            log.sections.push(log.now());
            // Subscripts can start again only if no variable outlives its section.
            if self.program.declarations.monomorphic.is_empty() && self.wanted.is_empty() {
                self.store.variables = 0;
            }
        }
    }

    pub(super) fn note_parameters(&mut self, body: &Term, parameters: &[EvidenceId]) {
        if !parameters.is_empty() {
            self.findings
                .parameters
                .insert(TermAddress::of(body), parameters.into());
        }
    }

    /// Finds types one level up, solves the equations, and quantifies what nothing outside
    /// mentions.
    fn generalising(
        &mut self,
        members: &[GroupMember],
        find: impl FnOnce(&mut Self) -> Types,
    ) -> Schemes {
        let outer = self.level;
        let monomorphic = &self.program.declarations.monomorphic;
        if !members
            .iter()
            .any(|member| monomorphic.contains(&member.body.site().node))
        {
            self.level = Level(outer.0 + 1);
        }
        let first_wanted = self.wanted.len();
        let found = find(self).and_then(|types| {
            self.solve()?;
            let context = self.context_for(members, &types, first_wanted, outer)?;
            Ok((types, context))
        });
        self.level = outer;
        let (types, (context, parameters)) = found?;
        for &of in types
            .iter()
            .chain(context.iter().flat_map(|predicate| &predicate.arguments))
        {
            self.store.generalise(of, outer);
        }
        let mut schemes = Vec::new();
        for (member, of) in members.iter().zip(types) {
            self.note_parameters(member.body, &parameters);
            schemes.push(self.scheme(of, &context, member.body));
        }
        Ok(schemes)
    }

    /// By the monomorphism restriction (Report 4.5.5), a value without a signature has none: its
    /// uses decide the variables that are in a class.
    fn context_for(
        &mut self,
        members: &[GroupMember],
        types: &[Type],
        first_wanted: usize,
        outer: Level,
    ) -> Result<(Vec<Predicate>, Vec<EvidenceId>), Diagnostic> {
        let left = self.simplify(first_wanted)?;
        let own = self.own_among(left, outer);
        let is_value = |member: &GroupMember| member.body.node().function_name().is_none();
        let is_lifted = self.is_plain
            || self.is_at_the_prompt && outer == Level::TOP
            || self
                .program
                .declarations
                .file
                .lifts_monomorphism_restriction
                && !self.is_in_the_library;
        if is_lifted || !members.iter().any(is_value) {
            return self.quantify(types, own, outer);
        }
        for wanted in &own {
            for variable in self.inner_variables(&wanted.predicate, outer) {
                self.store.hold_at(variable, outer);
            }
        }
        self.wanted.extend(own);
        Ok(Default::default())
    }

    /// The body must have the signature's type, whatever its variables stand for. Gives that type
    /// with its variables rigid, and a parameter for each predicate. `check` types the body.
    pub(super) fn check_signature(
        &mut self,
        body: &Term,
        declared: &Declared,
        check: impl FnOnce(&mut Self, Option<Expected>) -> TypedTerm,
    ) -> Result<(Scheme, Vec<EvidenceId>), Diagnostic> {
        self.assuming_declared(declared, |this, rigid| {
            let of = this.store.copy(declared.of, this.level, rigid);
            let context: Vec<Predicate> = declared
                .predicates
                .iter()
                .map(|predicate| this.substituted(predicate, rigid))
                .collect();
            let span = declared.span;
            let subject = || TypingSubject::Term(body.clone());
            let judgement = this.open(TypingRule::RSig, subject, &[(Name::new(""), of)], span);
            check(this, Some(Expected { of, by: span }))?;
            this.conclude_quietly(judgement, of);
            Ok(this.scheme(of, &context, body))
        })
    }

    /// Runs `inside` one level up, with the signature's variables rigid and its context given.
    pub(super) fn assuming_declared<T>(
        &mut self,
        declared: &Declared,
        inside: impl FnOnce(&mut Self, &mut Substitution) -> Result<T, Diagnostic>,
    ) -> Result<(T, Vec<EvidenceId>), Diagnostic> {
        let outer = self.level;
        let outer_variables = self.type_variables.clone();
        let outer_givens = self.givens.len();
        let first_wanted = self.wanted.len();
        self.level = Level(outer.0 + 1);
        let mut rigid = Substitution::default();
        for &(name, variable) in &declared.variables {
            let own = self.store.add(
                TypeContent::Rigid(name),
                self.level,
                self.store[variable].origin,
            );
            rigid.insert(variable, own);
            if declared.scoped.contains(&name) {
                self.type_variables.insert(name, own);
            }
        }
        let mut parameters = Vec::new();
        for predicate in &declared.predicates {
            let given = self.substituted(predicate, &mut rigid);
            parameters.push(self.give(given));
        }
        let result = inside(self, &mut rigid).and_then(|result| {
            self.solve()?;
            let left = self.simplify(first_wanted)?;
            let own = self.own_among(left, outer);
            self.resolve_ambiguity(own, outer)?;
            Ok(result)
        });
        self.level = outer;
        self.type_variables = outer_variables;
        self.givens.truncate(outer_givens);
        Ok((result?, parameters))
    }

    /// Each member has one type inside the group: a variable, or for a Milner step an instance of
    /// `start`.
    fn infer_monomorphically(
        &mut self,
        members: &[GroupMember],
        start: Option<&[Scheme]>,
    ) -> Schemes {
        self.generalising(members, |this| {
            let types: Vec<Type> = match start {
                Some(schemes) => schemes
                    .iter()
                    .map(|scheme| this.store.instantiate(scheme.of, this.level))
                    .collect(),
                None => members.iter().map(|_| this.fresh()).collect(),
            };
            let rule = match start {
                Some(_) => TypingRule::Milner,
                None => TypingRule::Assume,
            };
            let assumed: Vec<Scheme> = members
                .iter()
                .zip(&types)
                .map(|(member, &of)| this.scheme_within_group(of, member.body))
                .collect();
            this.record_assumptions(rule, members, &assumed, Standing::Monomorphic, false);
            this.with_members(members, &assumed, |this| {
                this.check_members(members, &types)
            })?;
            Ok(types)
        })
    }

    /// The body of each member must have the type that is assumed for its name.
    fn check_members(&mut self, members: &[GroupMember], types: &[Type]) -> Result<(), Diagnostic> {
        for (member, &of) in members.iter().zip(types) {
            let by = member.body.span();
            self.infer(member.body, Some(Expected { of, by }))?;
        }
        Ok(())
    }

    /// From `∀a. a`, each round types the members under the types of the round before, until
    /// nothing changes.
    fn iterate(&mut self, members: &[GroupMember]) -> Schemes {
        let mut assumed: Vec<Scheme> = members
            .iter()
            .map(|_| self.store.variable(Level::GENERIC).into())
            .collect();
        self.record_assumptions(
            TypingRule::Assume,
            members,
            &assumed,
            Standing::Round(0),
            false,
        );
        for round in 1..=self.settings.rounds {
            if round > 1 {
                self.begin_section();
            }
            let found = self.with_members(members, &assumed, |this| {
                this.generalising(members, |this| {
                    members
                        .iter()
                        .map(|member| this.infer(member.body, None))
                        .collect()
                })
            })?;
            let is_consistent = assumed
                .iter()
                .zip(&found)
                .all(|(old, new)| self.store.are_alike(old.of, new.of));
            self.record_assumptions(
                TypingRule::Round,
                members,
                &found,
                Standing::Round(round),
                is_consistent,
            );
            if is_consistent {
                return Ok(found);
            }
            assumed = found;
        }
        if self.settings.ends_by_milner_step {
            self.begin_section();
            return self.infer_monomorphically(members, Some(&assumed));
        }
        let message = format!(
            "the type of `{}` is still changing after {}; --max-rounds raises the limit",
            members[0].name,
            count(self.settings.rounds, "round")
        );
        Err(Diagnostic::new(ErrorKind::Limit, message)
            .at(members[0].body.span())
            .hint("--milner-step ends the iteration with a Milner step instead"))
    }

    /// Runs `inside` with each member assumed to have its type.
    fn with_members<T>(
        &mut self,
        members: &[GroupMember],
        types: &[Scheme],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut bound = Vec::new();
        for (member, &of) in members.iter().zip(types) {
            match member.global {
                Some(id) => self.globals[id.0 as usize] = Some(Ok(of)),
                None => bound.push((member.name, of)),
            }
        }
        self.assuming(NodeId::NONE, &bound, inside)
    }

    /// A step that makes assumptions.
    fn record_assumptions(
        &mut self,
        rule: TypingRule,
        members: &[GroupMember],
        schemes: &[Scheme],
        standing: Standing,
        is_consistent: bool,
    ) {
        let is_declared = self.signature_of(members[0].body).is_some();
        if self.log.is_none() {
            return;
        }
        let contexts: Vec<_> = schemes
            .iter()
            .map(|&scheme| self.context_of(scheme))
            .collect();
        let Some(log) = &mut self.log else { return };
        let standing = if is_declared {
            Standing::Declared
        } else {
            standing
        };
        let made = log.now();
        for ((member, scheme), context) in members.iter().zip(schemes).zip(contexts) {
            log.assumptions.push(Assumption {
                name: member.name,
                context,
                of: scheme.of,
                standing,
                made,
                withdrawn: Time::NEVER,
            });
        }
        self.record(
            rule,
            members[0].body.span(),
            Deed::Assumed { is_consistent },
        );
    }
}
