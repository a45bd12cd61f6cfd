//! The typing rules for terms (Sabel 5.3).
//!
//! A rule may be told the type that its term must have. It then passes that on to its branches, so
//! that a mistake is found in the branch that makes it.

use std::slice::Iter;

use super::Checker;
use super::groups::GroupMember;
use super::instances::class_of;
use super::log::{Deed, TypingJudgement, TypingRule, TypingSubject};
use super::store::{Level, Type, TypeConstructor};
use super::unify::{Requirement, Role};
use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Class, Clause, DataDeclaration, Form, IoAction, Match, MatchStyle, Name, Node, NodeId,
    Pattern, Prim, ShapeKind, Signature, Site, Sugar, Term, WrittenType, deep,
};

pub type TypedTerm = Result<Type, Diagnostic>;

/// A type that is asked for, and the source that asks.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub of: Type,
    pub by: Span,
}

/// How far the patterns of a clause have been typed.
struct PatternWalk<'a> {
    names: Iter<'a, Name>,
    bound: Vec<(Name, Type)>,
    signatures: &'a [(usize, WrittenType)],
    /// How many patterns have been met.
    count: usize,
}

impl Checker {
    pub(super) fn fresh(&mut self) -> Type {
        self.store.variable(self.level)
    }

    pub(super) fn infer(&mut self, term: &Term, wanted: Option<Wanted>) -> TypedTerm {
        let declarations = self.program.declarations.clone();
        let annotations = declarations.annotations.get(&term.site().node);
        self.annotated(term, annotations.map_or(&[], Vec::as_slice), wanted)
    }

    /// The term under its `annotations`, of which the last is the outermost.
    fn annotated(
        &mut self,
        term: &Term,
        annotations: &[Signature],
        wanted: Option<Wanted>,
    ) -> TypedTerm {
        let [inner @ .., outermost] = annotations else {
            return deep(|| self.by_rule(term, wanted));
        };
        let (_, scheme) = deep(|| {
            self.check_signature(term, outermost, |this, wanted| {
                this.annotated(term, inner, wanted)
            })
        })?;
        let found = self.instance_of(scheme, term.span());
        self.meet(wanted, found, term.span(), Role::Other)
    }

    fn by_rule(&mut self, term: &Term, wanted: Option<Wanted>) -> TypedTerm {
        let span = term.span();
        self.within_limits(span)?;

        let site = self.sites.len();
        // A `let` has the span of its binding.
        let is_let = matches!(term.node(), Node::Form(form) if form.shape.as_match().is_none());
        self.sites
            .push((if is_let { Site::default() } else { term.site() }, None));
        let style = self.program.style.clone();
        let sugar = style.sugars.of(term.site().node);
        let found = match term.node() {
            _ if term.node().children().is_empty() && !matches!(term.node(), Node::Form(_))
                || matches!(sugar, Some(Sugar::String)) =>
            {
                let (rule, found) = self.axiom(term)?;
                let judgement = self.begin(rule, || TypingSubject::Term(term.clone()), &[]);
                self.meet(wanted, found, span, Role::Other)?;
                self.conclude(judgement, found, span)
            }
            Node::Var(_) | Node::Atom(_) => unreachable!("a leaf is an axiom"),
            Node::Lam(lambda, body) => self.abstraction(term, lambda.parameter, body, wanted)?,
            Node::App([function, argument]) => match (function.node(), conditional(term)) {
                (_, Some(parts)) => self.conditional(term, parts, wanted)?,
                _ if let Some(members) = members(term, sugar) => {
                    self.list(term, &members, wanted)?
                }
                (Node::Form(form), _)
                    if let Some(
                        matcher @ Match {
                            style: MatchStyle::Case,
                            ..
                        },
                    ) = form.shape.as_match() =>
                {
                    let judgement = self.open(
                        TypingRule::RCase,
                        || TypingSubject::Term(term.clone()),
                        &[],
                        span,
                    );
                    let subject = Wanted {
                        of: self.infer(argument, None)?,
                        by: argument.span(),
                    };
                    let result = wanted.unwrap_or_else(|| Wanted {
                        of: self.fresh(),
                        by: span,
                    });
                    self.clauses(matcher, &form.children, &[subject], result)?;
                    self.conclude(judgement, result.of, span)
                }
                _ => self.application(term, function, argument, wanted)?,
            },
            Node::Form(form) => match &form.shape.kind {
                ShapeKind::Match(matcher) => {
                    self.function(term, matcher, &form.children, wanted)?
                }
                ShapeKind::Member { .. } => self.fresh(),
                ShapeKind::Let(_) | ShapeKind::LetRec(_) => self.local(term, form, wanted)?,
            },
        };
        self.sites[site].1 = Some(found);
        Ok(found)
    }

    /// `Γ ⊢ x :: τ` if `Γ` says so, with fresh variables for any that are quantified.
    fn axiom(&mut self, term: &Term) -> Result<(TypingRule, Type), Diagnostic> {
        let Site { span, node } = term.site();
        if let Some(&class) = self.program.declarations.overloaded.get(&node) {
            self.classes.note_overloaded(class, span);
        }
        Ok(match term.node() {
            Node::Var(name)
                if let Some(&scheme) = self.scope.get(name).and_then(|types| types.last()) =>
            {
                (TypingRule::AxV, self.instance_of(scheme, span))
            }
            Node::Var(name) | Node::Atom(Atom::Free(name)) => match &mut self.free {
                Some(free) => (
                    TypingRule::AxV,
                    *free
                        .entry(*name)
                        .or_insert_with(|| self.store.variable(Level::TOP)),
                ),
                None => {
                    return Err(Diagnostic::scope(
                        span,
                        format!("`{name}` is free, so it has no type"),
                    )
                    .hint("bind it with a lambda, or define it"));
                }
            },
            Node::Atom(Atom::Global(id, _)) => {
                let scheme = self.globals[id.0 as usize]
                    .clone()
                    .unwrap_or_else(|| Ok(self.store.variable(Level::GENERIC)))?;
                (TypingRule::AxSC, self.instance_of(scheme, span))
            }
            Node::Atom(Atom::Prim(prim)) => {
                let found = self.built_in(*prim, span);
                if *prim == Prim::Show {
                    self.showings.push((node, found));
                }
                if let Some(class) = class_of(*prim) {
                    // `showsPrec` takes a precedence first.
                    let function = if *prim == Prim::ShowsPrec {
                        self.store.arguments(found)[1]
                    } else {
                        found
                    };
                    self.classes
                        .require(class, self.store.arguments(function)[0], span);
                }
                (TypingRule::AxSC, found)
            }
            Node::Atom(Atom::Con(constructor)) => {
                let (fields, result) = self.constructor(constructor, span);
                let found = self.store.function(&fields, result, span);
                if constructor.action() == Some(IoAction::Print) {
                    self.showings.push((node, found));
                    self.classes.require(Class::Show, fields[0], span);
                }
                if let Some(IoAction::Print | IoAction::PutStr | IoAction::PutStrLn) =
                    constructor.action()
                {
                    self.classes.note_output();
                }
                (TypingRule::AxC, found)
            }
            Node::Atom(literal @ (Atom::Int(_) | Atom::Char(_))) => {
                (TypingRule::AxC, self.literal(literal, span))
            }
            Node::App(_) => (TypingRule::AxC, self.given("List Char", span)),
            _ => (TypingRule::AxV, self.fresh()),
        })
    }

    fn literal(&mut self, literal: &Atom, span: Span) -> Type {
        self.store.built(
            if matches!(literal, Atom::Char(_)) {
                TypeConstructor::Char
            } else {
                TypeConstructor::Int
            },
            &[],
            span,
        )
    }

    /// If `s :: τ₁` and `t :: τ₂`, then `s t :: α` where `τ₁ ≐ τ₂ -> α`.
    fn application(
        &mut self,
        term: &Term,
        function: &Term,
        argument: &Term,
        wanted: Option<Wanted>,
    ) -> TypedTerm {
        let judgement = self.open(
            TypingRule::RApp,
            || TypingSubject::Term(term.clone()),
            &[],
            term.span(),
        );
        let (expected, given) = (self.infer(function, None)?, self.infer(argument, None)?);
        let result = self.fresh();
        let found = self.store.function(&[given], result, term.span());
        self.equate(Requirement {
            expected,
            found,
            place: argument.span(),
            expecter: function.span(),
            role: Role::Argument,
        })?;
        self.meet(wanted, result, term.span(), Role::Other)?;
        Ok(self.conclude(judgement, result, term.span()))
    }

    /// If `s :: τ` given `x :: α`, then `λx. s :: α -> τ`.
    fn abstraction(
        &mut self,
        term: &Term,
        parameter: Name,
        body: &Term,
        wanted: Option<Wanted>,
    ) -> TypedTerm {
        let (span, given) = (term.span(), self.fresh());
        let result = wanted.map(|wanted| Wanted {
            of: self.fresh(),
            ..wanted
        });
        if let Some(result) = result {
            let outline = self.store.function(&[given], result.of, span);
            self.meet(wanted, outline, span, Role::Other)?;
        }
        let judgement = self.open(
            TypingRule::RAbs,
            || TypingSubject::Term(term.clone()),
            &[(parameter, given)],
            span,
        );
        let result = self.assuming(term.site().node, &[(parameter, given)], |this| {
            this.infer(body, result)
        })?;
        let found = self.store.function(&[given], result, span);
        Ok(self.conclude(judgement, found, span))
    }

    /// A list that is written out: every member has the type that is asked for, or else that of the first.
    fn list(&mut self, term: &Term, members: &[&Term], wanted: Option<Wanted>) -> TypedTerm {
        let (span, of) = (term.span(), self.fresh());
        let judgement = self.open(
            TypingRule::RList,
            || TypingSubject::Term(term.clone()),
            &[],
            span,
        );
        let found = self
            .store
            .built(TypeConstructor::Data(DataDeclaration::List), &[of], span);
        let is_list = |wanted: &Wanted| {
            self.store
                .head(wanted.of)
                .is_none_or(|head| head == TypeConstructor::Data(DataDeclaration::List))
        };
        let early = wanted.filter(is_list);
        self.meet(early, found, span, Role::Other)?;
        for member in members {
            self.infer(
                member,
                Some(Wanted {
                    of,
                    by: early.map_or(members[0].span(), |wanted| wanted.by),
                }),
            )?;
        }
        self.meet(wanted.filter(|_| early.is_none()), found, span, Role::Other)?;
        Ok(self.conclude(judgement, found, span))
    }

    /// A `case` on a boolean.
    fn conditional(
        &mut self,
        term: &Term,
        [condition, yes, no]: [&Term; 3],
        wanted: Option<Wanted>,
    ) -> TypedTerm {
        let span = term.span();
        let judgement = self.open(
            TypingRule::RCase,
            || TypingSubject::Term(term.clone()),
            &[],
            span,
        );
        // What stands before the condition: `if`, or the bar of a guard.
        let before = condition.span().start.saturating_sub(span.start);
        let keyword = if before > 0 && span.contains(condition.span()) {
            Span {
                end: span.start + (before - 1).clamp(1, 2),
                ..span
            }
        } else {
            Span::NONE
        };
        let truth = self
            .store
            .built(TypeConstructor::Data(DataDeclaration::Bool), &[], keyword);
        self.infer(
            condition,
            Some(Wanted {
                of: truth,
                by: keyword,
            }),
        )?;
        let first = self.infer(yes, wanted)?;
        self.infer(
            no,
            wanted.or(Some(Wanted {
                of: first,
                by: yes.span(),
            })),
        )?;
        Ok(self.conclude(judgement, first, span))
    }

    /// Equations, or a lambda with a pattern: a variable for each parameter, and one for the result.
    fn function(
        &mut self,
        term: &Term,
        matcher: &Match,
        bodies: &[Term],
        wanted: Option<Wanted>,
    ) -> TypedTerm {
        let (span, by) = (term.span(), wanted.map_or(term.span(), |wanted| wanted.by));
        let parameters: Vec<Type> = (0..matcher.arity).map(|_| self.fresh()).collect();
        let result = self.fresh();
        let found = self.store.function(&parameters, result, span);
        self.meet(wanted, found, span, Role::Other)?;
        let rule = if matches!(matcher.style, MatchStyle::Equations(_)) {
            TypingRule::RSC
        } else {
            TypingRule::RAbs
        };
        let judgement = self.open(rule, || TypingSubject::Term(term.clone()), &[], span);
        let subjects: Vec<Wanted> = parameters.iter().map(|&of| Wanted { of, by }).collect();
        self.clauses(matcher, bodies, &subjects, Wanted { of: result, by })?;
        Ok(self.conclude(judgement, found, span))
    }

    /// Every pattern has the type of its subject, and every body that of the result.
    fn clauses(
        &mut self,
        matcher: &Match,
        bodies: &[Term],
        subjects: &[Wanted],
        result: Wanted,
    ) -> Result<(), Diagnostic> {
        let declarations = self.program.declarations.clone();
        let outer_variables = self.type_variables.clone();
        for (clause @ Clause { span, node, .. }, body) in matcher.clauses.iter().zip(bodies) {
            let written = declarations.patterns.get(node);
            let mut walk = PatternWalk {
                names: clause.binders.iter(),
                bound: Vec::new(),
                signatures: written.map_or(&[], |written| &written.signatures),
                count: 0,
            };
            for (position, (pattern, &subject)) in clause.patterns.iter().zip(subjects).enumerate()
            {
                let place = written
                    .and_then(|written| written.spans.get(position))
                    .unwrap_or(span);
                self.pattern(pattern, subject, *place, &mut walk)?;
            }
            let judgement = self.open(
                TypingRule::RAlt,
                || TypingSubject::Clause(clause.clone(), matcher.style, body.clone()),
                &walk.bound,
                *span,
            );
            let found = self.assuming(*node, &walk.bound, |this| this.infer(body, Some(result)))?;
            self.conclude_quietly(judgement, found);
            self.type_variables.clone_from(&outer_variables);
        }
        Ok(())
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        subject: Wanted,
        place: Span,
        walk: &mut PatternWalk,
    ) -> Result<(), Diagnostic> {
        for (_, written) in walk
            .signatures
            .iter()
            .filter(|(position, _)| *position == walk.count)
        {
            let declared = self.pattern_signature(written)?;
            self.meet(Some(subject), declared, written.span, Role::Pattern)?;
        }
        walk.count += 1;
        if matches!(
            pattern,
            Pattern::Variable | Pattern::As(_) | Pattern::Kept(_)
        ) {
            walk.bound
                .extend(walk.names.next().map(|&name| (name, subject.of)));
        }
        match pattern {
            Pattern::Variable | Pattern::Wildcard => Ok(()),
            Pattern::As(inner) | Pattern::Kept(inner) | Pattern::Strict(inner) => {
                self.pattern(inner, subject, place, walk)
            }
            Pattern::Literal(literal) => {
                let found = self.literal(literal, place);
                self.meet(Some(subject), found, place, Role::Pattern)
                    .map(|_| ())
            }
            Pattern::Data(constructor, patterns) => {
                let (fields, found) = self.constructor(constructor, place);
                self.meet(Some(subject), found, place, Role::Pattern)?;
                patterns.iter().zip(fields).try_for_each(|(pattern, of)| {
                    self.pattern(pattern, Wanted { of, ..subject }, place, walk)
                })
            }
        }
    }

    /// `let` and `letrec`: the body may use the names at any instance of their types.
    fn local(&mut self, term: &Term, form: &Form<Term>, wanted: Option<Wanted>) -> TypedTerm {
        let (span, names) = (term.span(), form.shape.binders(1));
        let judgement = self.open(
            TypingRule::RLet,
            || TypingSubject::Term(term.clone()),
            &[],
            span,
        );
        let members: Vec<GroupMember> = names
            .iter()
            .zip(&form.children)
            .map(|(&name, body)| GroupMember {
                name,
                body,
                global: None,
            })
            .collect();
        let types = if form.shape.is_group() {
            self.local_group(&members)?
        } else {
            self.group(&members, false)?
        };
        let bound: Vec<(Name, Type)> = names.iter().copied().zip(types).collect();
        // Beside the binder, a signature is written with its own variables.
        let node = term.site().node;
        let mut declared = Vec::new();
        for (position, member) in members
            .iter()
            .enumerate()
            .filter(|(_, member)| self.signature_of(member.body).is_some())
        {
            let checked = self
                .defined
                .iter()
                .rfind(|(body, ..)| body.node == member.body.site().node);
            declared.extend(checked.map(|&(.., of)| (node, position, of)));
        }
        let found = self.assuming(node, &bound, |this| {
            this.infer(&form.children[names.len()], wanted)
        })?;
        self.binders.extend(declared);
        Ok(self.conclude(judgement, found, span))
    }

    /// Runs `inside` with the names that the `construct` binds.
    pub(super) fn assuming<T>(
        &mut self,
        construct: NodeId,
        bound: &[(Name, Type)],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        for (position, &(name, of)) in bound.iter().enumerate() {
            self.scope.entry(name).or_default().push(of);
            self.binders.push((construct, position, of));
        }
        let result = inside(self);
        bound
            .iter()
            .for_each(|(name, _)| _ = self.scope.entry(*name).or_default().pop());
        result
    }

    fn meet(&mut self, wanted: Option<Wanted>, found: Type, place: Span, role: Role) -> TypedTerm {
        let demand = |Wanted { of, by }| Requirement {
            expected: of,
            found,
            place,
            expecter: by,
            role,
        };
        wanted
            .map_or(Ok(()), |wanted| self.equate(demand(wanted)))
            .map(|()| found)
    }

    /// Adds a judgement to the log, if there is one.
    fn begin(
        &mut self,
        rule: TypingRule,
        subject: impl FnOnce() -> TypingSubject,
        bound: &[(Name, Type)],
    ) -> Option<usize> {
        let log = self.log.as_mut()?;
        log.judgements.push(TypingJudgement {
            depth: log.depth,
            rule,
            subject: subject(),
            bound: bound.into(),
            opened: log.now(),
            closed: None,
        });
        log.depth += 1;
        Some(log.judgements.len() - 1)
    }

    /// The same as a step, for a judgement that has premises.
    pub(super) fn open(
        &mut self,
        rule: TypingRule,
        subject: impl FnOnce() -> TypingSubject,
        bound: &[(Name, Type)],
        span: Span,
    ) -> Option<usize> {
        self.begin(rule, subject, bound)
            .inspect(|&judgement| self.record(rule, span, Deed::Opened(judgement)))
    }

    pub(super) fn conclude(&mut self, judgement: Option<usize>, found: Type, span: Span) -> Type {
        if let Some((judgement, log)) = judgement.zip(self.log.as_mut()) {
            (log.judgements[judgement].closed, log.depth) =
                (Some((log.now(), found)), log.depth - 1);
            let rule = log.judgements[judgement].rule;
            self.record(rule, span, Deed::Closed(judgement));
        }
        found
    }

    /// As part of the step just taken.
    pub(super) fn conclude_quietly(&mut self, judgement: Option<usize>, found: Type) {
        if let Some((judgement, log)) = judgement.zip(self.log.as_mut()) {
            (log.judgements[judgement].closed, log.depth) =
                (Some((super::Time(log.now().0 - 1), found)), log.depth - 1);
        }
    }
}

/// The condition and the branches of an `if` or a guard.
fn conditional(term: &Term) -> Option<[&Term; 3]> {
    let (mut head, mut parts) = (term, [term; 3]);
    for part in parts.iter_mut().rev() {
        let Node::App([function, argument]) = head.node() else {
            return None;
        };
        (head, *part) = (function, argument);
    }
    matches!(head.node(), Node::Atom(Atom::Prim(Prim::If | Prim::Guard))).then_some(parts)
}

/// The members of a list that was written between brackets.
fn members<'a>(list: &'a Term, sugar: Option<&Sugar>) -> Option<Vec<&'a Term>> {
    let &Sugar::List(count) = sugar? else {
        return None;
    };
    let mut rest = list;
    let mut members = Vec::new();
    for _ in 0..count {
        let Node::App([partial, tail]) = rest.node() else {
            return None;
        };
        let Node::App([_, member]) = partial.node() else {
            return None;
        };
        members.push(member);
        rest = tail;
    }
    Some(members)
}
