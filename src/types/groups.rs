//! Typing definitions that may need each other: by Hindley, Damas and Milner's rule (Sabel 5.5.3), or
//! by iteration (5.5.1).

use super::log::{Assumption, Deed, Rule, Standing, Subject};
use super::store::{Level, Time, Type};
use super::terms::Wanted;
use super::written::Unknown;
use super::{Algorithm, Checker};
use crate::scene::count;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::Binding;
use crate::term::{DefinitionId, Name, Term, WrittenType, dependency_groups};

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub name: Name,
    pub body: &'a Term,
    /// Set at the top level.
    pub global: Option<DefinitionId>,
}

type Types = Result<Vec<Type>, Diagnostic>;

impl Checker {
    pub(super) fn signature_of(&self, name: Name, body: &Term) -> Option<WrittenType> {
        self.program
            .declarations
            .signatures
            .get(&Binding::of(name, body))
            .cloned()
    }

    /// A `letrec`, split into the groups that really need each other. A signature breaks a cycle.
    pub(super) fn local_group(&mut self, members: &[Member]) -> Types {
        let mut known = Vec::new();
        for member in members {
            known.push(
                self.signature_of(member.name, member.body)
                    .map(|written| self.signature(&written, Unknown::Quantified))
                    .transpose()?,
            );
        }
        let needs = |member: &Member| {
            (0..members.len())
                .filter(|&used| known[used].is_none() && member.body.has_free(members[used].name))
                .collect()
        };
        let groups = dependency_groups(&members.iter().map(needs).collect::<Vec<_>>());
        for group in groups {
            let these: Vec<Member> = group
                .members
                .iter()
                .map(|&position| members[position])
                .collect();
            let bound: Vec<(Name, Type)> = members
                .iter()
                .zip(&known)
                .filter_map(|(member, of)| Some((member.name, (*of)?)))
                .collect();
            let types = self.assuming(Span::NONE, &bound, |this| {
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
    pub(super) fn group(&mut self, members: &[Member], is_recursive: bool) -> Types {
        let first = self.log.as_ref().map_or(0, |log| log.assumptions.len());
        self.begin_section(members);
        let mut shown = None;
        let types = match self.signature_of(members[0].name, members[0].body) {
            Some(written) => {
                let (rigid, scheme) = self.check_signature(members[0].body, &written)?;
                shown = Some(vec![rigid]);
                vec![scheme]
            }
            None if !is_recursive => {
                self.generalising(members, |this| Ok(vec![this.infer(members[0].body, None)?]))?
            }
            None if self.settings.algorithm == Algorithm::Iterative
                && !self.program.style.prelude.contains(members[0].body.span()) =>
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
                .map(|(member, &of)| (member.body.span(), member.name, of)),
        );
        self.announce(Rule::Generalise, members, &types, Standing::Final, false);
        Ok(types)
    }

    fn begin_section(&mut self, members: &[Member]) {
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
    fn generalising(&mut self, members: &[Member], find: impl FnOnce(&mut Self) -> Types) -> Types {
        let outer = self.level;
        let is_monomorphic = members.iter().any(|member| {
            self.program
                .declarations
                .monomorphic
                .contains(&Binding::of(member.name, member.body))
        });
        self.level = Level(outer.0 + u32::from(!is_monomorphic));
        let types = find(self).and_then(|types| self.solve().map(|()| types));
        self.level = outer;
        types.inspect(|types| {
            types
                .iter()
                .for_each(|&of| self.store.generalise(of, outer))
        })
    }

    /// The body must have the signature's type, whatever its variables stand for. Gives that type with
    /// its variables rigid, and with them quantified.
    pub(super) fn check_signature(
        &mut self,
        body: &Term,
        written: &WrittenType,
    ) -> Result<(Type, Type), Diagnostic> {
        let outer = self.level;
        self.level = Level(outer.0 + 1);
        let checked = self.signature(written, Unknown::Rigid).and_then(|of| {
            let judgement = self.open(
                Rule::RSig,
                || Subject::Term(body.clone()),
                &[(Name::new(""), of)],
                written.span,
            );
            self.infer(
                body,
                Some(Wanted {
                    of,
                    by: written.span,
                }),
            )?;
            self.conclude_quietly(judgement, of);
            self.solve().map(|()| of)
        });
        self.level = outer;
        Ok((checked?, self.signature(written, Unknown::Quantified)?))
    }

    /// Each member has one type inside the group: a variable, or for a Milner step an instance of `start`.
    fn together(&mut self, members: &[Member], start: Option<&[Type]>) -> Types {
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
                    Rule::Milner
                } else {
                    Rule::Assume
                },
                members,
                &types,
                Standing::Monomorphic,
                false,
            );
            let check = |this: &mut Self, (member, &of): (&Member, &Type)| {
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
    fn iterate(&mut self, members: &[Member]) -> Types {
        let mut assumed: Vec<Type> = members
            .iter()
            .map(|_| self.store.variable(Level::GENERIC))
            .collect();
        self.announce(Rule::Assume, members, &assumed, Standing::Round(0), false);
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
                Rule::Round,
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
        members: &[Member],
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
        self.assuming(Span::NONE, &bound, inside)
    }

    /// A step that makes assumptions.
    fn announce(
        &mut self,
        rule: Rule,
        members: &[Member],
        types: &[Type],
        standing: Standing,
        is_consistent: bool,
    ) {
        let is_declared = self
            .signature_of(members[0].name, members[0].body)
            .is_some();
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
