//! Typing definitions that may need each other: by Hindley, Damas and Milner's rule (Sabel 5.5.3), or
//! by iteration (5.5.1).

use super::log::{Assumption, Deed, Standing, TypingRule, TypingSubject};
use super::store::{Level, Time, Type};
use super::terms::{TypedTerm, Wanted};
use super::written::Unknown;
use super::{Algorithm, Checker};
use crate::scene::count;
use crate::source::{Diagnostic, ErrorKind};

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
    /// That of the name which `body` is bound to.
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
                this.group(&these, group.recursive)
            })?;
            group
                .members
                .iter()
                .zip(types)
                .for_each(|(&position, of)| known[position] = Some(of));
        }
        Ok(known.into_iter().flatten().collect())
    }

    /// The type of each member, generalised.
    pub(super) fn group(&mut self, members: &[GroupMember], is_recursive: bool) -> Types {
        let first = self.log.as_ref().map_or(0, |log| log.assumptions.len());
        self.begin_section(members);
        let mut shown = None;
        let types = match self.signature_of(members[0].body) {
            Some(written) => {
                let (rigid, scheme) =
                    self.check_signature(members[0].body, &written, |this, wanted| {
                        this.infer(members[0].body, wanted)
                    })?;
                shown = Some(vec![rigid]);
                vec![scheme]
            }
            None if !is_recursive => {
                self.generalising(members, |this| Ok(vec![this.infer(members[0].body, None)?]))?
            }
            None if self.settings.algorithm == Algorithm::Iterative
                && !self.program.style.library.contains(members[0].body.span()) =>
            {
                self.iterate(members)?
            }
            None => self.together(members, None)?,
        };
        if let Some(log) = &mut self.log {
            let now = log.now();
            let is_over = |assumption: &&mut Assumption| {
                assumption.standing == Standing::Monomorphic
                    || matches!(assumption.standing, Standing::Final)
            };
            log.assumptions[first..]
                .iter_mut()
                .filter(is_over)
                .for_each(|assumption| assumption.withdrawn = assumption.withdrawn.min(now));
        }
        self.defined.extend(
            members
                .iter()
                .zip(shown.as_ref().unwrap_or(&types))
                .map(|(member, &of)| (member.body.site(), member.name, of)),
        );
        self.announce(
            TypingRule::Generalise,
            members,
            &types,
            Standing::Final,
            false,
        );
        Ok(types)
    }

    fn begin_section(&mut self, members: &[GroupMember]) {
        if let Some(log) = self
            .log
            .as_mut()
            .filter(|log| log.depth == 0 && !members.is_empty())
        {
            log.sections.push(log.now());
            if self.program.declarations.monomorphic.is_empty() {
                self.store.variables = 0;
            }
        }
    }

    /// Finds types one level up, solves the equations, and quantifies what nothing outside mentions.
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
        self.level = Level(outer.0 + u32::from(!is_monomorphic));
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

    /// The body must have the signature's type, whatever its variables stand for. Gives that type with
    /// its variables rigid, and with them quantified. `check` types the body.
    pub(super) fn check_signature(
        &mut self,
        body: &Term,
        written: &Signature,
        check: impl FnOnce(&mut Self, Option<Wanted>) -> TypedTerm,
    ) -> Result<(Type, Type), Diagnostic> {
        let outer = self.level;
        let outer_variables = self.type_variables.clone();
        let predicates = self.classes.predicate_count();
        self.level = Level(outer.0 + 1);
        let checked = self
            .signature_with_variables(written, Unknown::Rigid)
            .and_then(|(of, variables)| {
                self.type_variables.extend(
                    variables
                        .into_iter()
                        .filter(|(name, _)| written.scoped.contains(name)),
                );
                self.note_output_in(written);
                let judgement = self.open(
                    TypingRule::RSig,
                    || TypingSubject::Term(body.clone()),
                    &[(Name::new(""), of)],
                    written.span,
                );
                check(
                    self,
                    Some(Wanted {
                        of,
                        by: written.span,
                    }),
                )?;
                self.conclude_quietly(judgement, of);
                self.solve()?;
                self.reduce_predicates(predicates)?;
                Ok(of)
            });
        self.level = outer;
        self.type_variables = outer_variables;
        Ok((checked?, self.signature(written, Unknown::Quantified)?))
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

    /// Each member has one type inside the group: a variable, or for a Milner step an instance of `start`.
    fn together(&mut self, members: &[GroupMember], start: Option<&[Type]>) -> Types {
        self.generalising(members, |this| {
            let types: Vec<Type> = match start {
                Some(schemes) => schemes
                    .iter()
                    .map(|&scheme| this.store.instantiate(scheme, this.level))
                    .collect(),
                None => members.iter().map(|_| this.fresh()).collect(),
            };
            this.announce(
                if start.is_some() {
                    TypingRule::Milner
                } else {
                    TypingRule::Assume
                },
                members,
                &types,
                Standing::Monomorphic,
                false,
            );
            let check = |this: &mut Self, (member, &of): (&GroupMember, &Type)| {
                this.infer(
                    member.body,
                    Some(Wanted {
                        of,
                        by: member.body.span(),
                    }),
                )
            };
            this.with_members(members, &types, |this| {
                members
                    .iter()
                    .zip(&types)
                    .try_for_each(|pair| check(this, pair).map(|_| ()))
            })?;
            Ok(types)
        })
    }

    /// From `∀a. a`, each round types the members under the types of the round before, until nothing changes.
    fn iterate(&mut self, members: &[GroupMember]) -> Types {
        let mut assumed: Vec<Type> = members
            .iter()
            .map(|_| self.store.variable(Level::GENERIC))
            .collect();
        self.announce(
            TypingRule::Assume,
            members,
            &assumed,
            Standing::Round(0),
            false,
        );
        for round in 1..=self.settings.rounds {
            self.begin_section(if round > 1 { members } else { &[] });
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
            self.announce(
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
            self.begin_section(members);
            return self.together(members, Some(&assumed));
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
    fn announce(
        &mut self,
        rule: TypingRule,
        members: &[GroupMember],
        types: &[Type],
        standing: Standing,
        is_consistent: bool,
    ) {
        let is_declared = self.signature_of(members[0].body).is_some();
        let Some(log) = &mut self.log else { return };
        let (made, standing) = (
            log.now(),
            if is_declared {
                Standing::Declared
            } else {
                standing
            },
        );
        log.assumptions
            .extend(members.iter().zip(types).map(|(member, &of)| Assumption {
                name: member.name,
                of,
                standing,
                made,
                withdrawn: Time::NEVER,
            }));
        self.record(
            rule,
            members[0].body.span(),
            Deed::Assumed { is_consistent },
        );
    }
}
