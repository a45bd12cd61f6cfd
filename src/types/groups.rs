//! Typing definitions that may need each other: by Hindley, Damas and Milner's rule (Sabel 5.5.3),
//! or by iteration (5.5.1).
//!
//! A *binding group* is a smallest set of definitions that must be typed together, and each of them
//! is a *member*. A definition with a signature is a group by itself.

use super::log::{Assumption, Deed, Standing, TypingRule, TypingSubject};
use super::store::{Level, Time, Type};
use super::terms::{Expected, TypedTerm};
use super::written::Unknown;
use super::{Algorithm, Checker};
use crate::source::{Diagnostic, ErrorKind, count};
use crate::term::{
    BuiltInType, DefinitionId, Name, NodeId, Signature, Term, TypeHead, dependency_groups,
};

#[derive(Clone, Copy)]
pub struct GroupMember<'a> {
    pub name: Name,
    pub body: &'a Term,
    /// Set at the top level.
    pub global: Option<DefinitionId>,
}

type Types = Result<Vec<Type>, Diagnostic>;

impl Checker {
    /// The signature of the name which `body` is bound to.
    pub(super) fn signature_of(&self, body: &Term) -> Option<Signature> {
        self.program
            .declarations
            .signatures
            .get(&body.site().node)
            .cloned()
    }

    /// A `letrec`, split into the groups that really need each other. A signature breaks a cycle.
    pub(super) fn local_group(&mut self, members: &[GroupMember]) -> Types {
        let mut known = Vec::new();
        for member in members {
            known.push(
                self.signature_of(member.body)
                    .map(|written| self.signature(&written, Unknown::Quantified))
                    .transpose()?,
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
            let bound: Vec<(Name, Type)> = members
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
    pub(super) fn infer_group(&mut self, members: &[GroupMember], is_recursive: bool) -> Types {
        let first_assumption = self.log.as_ref().map_or(0, |log| log.assumptions.len());
        self.begin_section();
        let body = members[0].body;
        // A signature is shown with its own variables, which are rigid.
        let mut shown = None;
        let schemes = if let Some(written) = self.signature_of(body) {
            let (rigid, scheme) =
                self.check_signature(body, &written, |this, expected| this.infer(body, expected))?;
            shown = Some(vec![rigid]);
            vec![scheme]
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
            if self.program.declarations.monomorphic.is_empty() {
                self.store.variables = 0;
            }
        }
    }

    /// Finds types one level up, solves the equations, and quantifies what nothing outside
    /// mentions.
    fn generalising(
        &mut self,
        members: &[GroupMember],
        find: impl FnOnce(&mut Self) -> Types,
    ) -> Types {
        let outer = self.level;
        let is_monomorphic = members.iter().any(|member| {
            self.program
                .declarations
                .monomorphic
                .contains(&member.body.site().node)
        });
        if !is_monomorphic {
            self.level = Level(outer.0 + 1);
        }
        let predicates = self.classes.predicate_count();
        let types = find(self).and_then(|types| self.solve().map(|()| types));
        self.level = outer;
        let types = types?;
        for &of in &types {
            self.store.generalise(of, outer);
        }
        self.reduce_predicates(predicates)?;
        Ok(types)
    }

    /// The body must have the signature's type, whatever its variables stand for. Gives that type
    /// with its variables rigid, and with them quantified. `check` types the body.
    pub(super) fn check_signature(
        &mut self,
        body: &Term,
        written: &Signature,
        check: impl FnOnce(&mut Self, Option<Expected>) -> TypedTerm,
    ) -> Result<(Type, Type), Diagnostic> {
        let outer = self.level;
        let outer_variables = self.type_variables.clone();
        self.level = Level(outer.0 + 1);
        let rigid = self.check_rigidly(body, written, check);
        self.level = outer;
        self.type_variables = outer_variables;
        Ok((rigid?, self.signature(written, Unknown::Quantified)?))
    }

    /// Checks the body against the signature with rigid variables, and gives that type.
    fn check_rigidly(
        &mut self,
        body: &Term,
        written: &Signature,
        check: impl FnOnce(&mut Self, Option<Expected>) -> TypedTerm,
    ) -> TypedTerm {
        let predicates = self.classes.predicate_count();
        let (of, variables) = self.signature_with_variables(written, Unknown::Rigid)?;
        let scoped = variables
            .into_iter()
            .filter(|(name, _)| written.scoped.contains(name));
        self.type_variables.extend(scoped);
        self.note_output_in(written);
        let span = written.span;
        let subject = || TypingSubject::Term(body.clone());
        let judgement = self.open(TypingRule::RSig, subject, &[(Name::new(""), of)], span);
        check(self, Some(Expected { of, by: span }))?;
        self.conclude_quietly(judgement, of);
        self.solve()?;
        self.reduce_predicates(predicates)?;
        Ok(of)
    }

    /// A signature that names `IO` rules out any other monad.
    fn note_output_in(&mut self, signature: &Signature) {
        let mut result = &signature.body;
        while let (TypeHead::Arrow, [_, rest]) = (&result.head, &result.arguments[..]) {
            result = rest;
        }
        if result.head == TypeHead::BuiltIn(BuiltInType::Io) {
            self.classes.note_output();
        }
    }

    /// Each member has one type inside the group: a variable, or for a Milner step an instance of
    /// `start`.
    fn infer_monomorphically(&mut self, members: &[GroupMember], start: Option<&[Type]>) -> Types {
        self.generalising(members, |this| {
            let types: Vec<Type> = match start {
                Some(schemes) => schemes
                    .iter()
                    .map(|&scheme| this.store.instantiate(scheme, this.level))
                    .collect(),
                None => members.iter().map(|_| this.fresh()).collect(),
            };
            let rule = match start {
                Some(_) => TypingRule::Milner,
                None => TypingRule::Assume,
            };
            this.record_assumptions(rule, members, &types, Standing::Monomorphic, false);
            this.with_members(members, &types, |this| this.check_members(members, &types))?;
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
    fn iterate(&mut self, members: &[GroupMember]) -> Types {
        let mut assumed: Vec<Type> = members
            .iter()
            .map(|_| self.store.variable(Level::GENERIC))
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
                .all(|(&old, &new)| self.store.are_alike(old, new));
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
        types: &[Type],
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
        types: &[Type],
        standing: Standing,
        is_consistent: bool,
    ) {
        let is_declared = self.signature_of(members[0].body).is_some();
        let Some(log) = &mut self.log else { return };
        let standing = if is_declared {
            Standing::Declared
        } else {
            standing
        };
        let made = log.now();
        for (member, &of) in members.iter().zip(types) {
            log.assumptions.push(Assumption {
                name: member.name,
                of,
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
