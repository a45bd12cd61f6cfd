//! Equations, alternatives, lambdas and guards.
//!
//! An equation stays one clause, so that applying it is one step. Its guards become conditionals in
//! its body. If they can all fail, the last goes on to the clauses after it.

use super::expression::Lowered;
use super::patterns::Bound;
use super::scope::{Fallthrough, Lowering};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Alternative, Binding, Expr, ExprKind, Guard, Qualifier};
use crate::term::{Clause, Match, MatchStyle, Name, Pattern, Prim, Shape, ShapeKind, Term, deep};

/// Stands for what happens when the guards fail, until the clause around them says what that is.
/// No program can spell it.
fn next() -> Name {
    Name::new("the next clause")
}

fn is_certain(condition: &Qualifier) -> bool {
    match condition {
        Qualifier::Expr(Expr {
            kind: ExprKind::Name(name),
            ..
        }) => matches!(name.as_str(), "otherwise" | "True"),
        other => matches!(other, Qualifier::Let(..)),
    }
}

/// Whether a right side has guards that may all fail.
pub fn may_fall_through(body: &Expr) -> bool {
    match &body.kind {
        ExprKind::Block(_, _, inner) => may_fall_through(inner),
        ExprKind::Guarded(guards) => !guards
            .iter()
            .any(|guard| guard.conditions.iter().all(is_certain)),
        _ => false,
    }
}

impl Lowering {
    /// The patterns as a clause, and what `body` gives in their scope.
    pub(super) fn clause(
        &mut self,
        parameters: &[Expr],
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Result<(Clause, Term), Diagnostic> {
        self.clause_keeping(parameters, &[], span, body)
    }

    /// The same, also binding each whole argument to its name in `kept`.
    fn clause_keeping(
        &mut self,
        parameters: &[Expr],
        kept: &[Name],
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Result<(Clause, Term), Diagnostic> {
        let (mut bound, mut patterns) = (Bound::default(), Vec::new());
        self.declarations.patterns.insert(
            span,
            parameters.iter().map(|parameter| parameter.span).collect(),
        );
        for (position, parameter) in parameters.iter().enumerate() {
            bound.names.extend(kept.get(position));
            let pattern = self.pattern(parameter, &mut bound, 0)?;
            patterns.push(if kept.is_empty() {
                pattern
            } else {
                Pattern::Kept(Box::new(pattern))
            });
        }
        self.within(patterns, bound, span, body)
    }

    pub(super) fn within(
        &mut self,
        patterns: Vec<Pattern>,
        bound: Bound,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Result<(Clause, Term), Diagnostic> {
        let body = self.binding(&bound.names, |this| {
            this.with_deferred(&bound.deferred, body)
        })?;
        Ok((
            Clause {
                patterns: patterns.into(),
                binders: bound.names,
                span,
            },
            body,
        ))
    }

    /// A clause whose guards go on to `rest`, which is given the clause's arguments.
    fn guarded_clause(
        &mut self,
        parameters: &[Expr],
        body: &Expr,
        span: Span,
        rest: Option<Term>,
    ) -> Result<(Clause, Term), Diagnostic> {
        let kept: Vec<Name> = rest
            .iter()
            .flat_map(|_| parameters)
            .map(|_| self.invent("arg"))
            .collect();
        let (clause, body) =
            self.clause_keeping(parameters, &kept, span, |this| this.expr(body))?;
        if !body.has_free(next()) {
            return Ok((clause, body));
        }
        // `rest` goes in from outside the clause, which renames any binder that would capture part of it.
        let hole = Name::new("the rest");
        let body = body.replacing(
            next(),
            &Term::apply(
                Term::var(hole, span),
                kept.iter().map(|&name| Term::var(name, span)),
                span,
            ),
        );
        let rest = rest.unwrap_or_else(|| Term::atom(Prim::Fail, span));
        let whole = Term::matcher(
            MatchStyle::Case,
            parameters.len(),
            vec![(clause.clone(), body)],
            span,
        )
        .replacing(hole, &rest);
        Ok((
            Clause {
                binders: whole.node().binders(0).into(),
                ..clause
            },
            whole.node().children()[0].clone(),
        ))
    }

    pub(super) fn continues(&self, body: &Expr) -> bool {
        self.fallthrough == Fallthrough::NextEquation && may_fall_through(body)
    }

    /// The function, and then what is left of it after each equation whose guards may fail.
    pub(super) fn equations(&mut self, group: &[&Binding]) -> Result<Vec<Term>, Diagnostic> {
        let (name, arity) = (group[0].name.name, group[0].parameters.len());
        if let Some(odd) = group
            .iter()
            .find(|binding| binding.parameters.len() != arity)
        {
            let message = format!("the equations of `{name}` have different numbers of parameters");
            return Err(Diagnostic::syntax(odd.name.span, message)
                .hint("a pattern such as `x:xs` or `Just x` needs brackets around it"));
        }
        let (mut clauses, mut bodies, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for (position, binding) in group.iter().enumerate() {
            let rest = self
                .continues(&binding.body)
                .then(|| self.reference(name.past_equations(position + 1), binding.name.span));
            starts.extend(rest.as_ref().map(|_| position + 1));
            let (clause, body) =
                self.guarded_clause(&binding.parameters, &binding.body, binding.span(), rest)?;
            clauses.push(clause);
            bodies.push(body);
        }
        let span = group[0].span().to(group[group.len() - 1].span());
        let from = |skipped: usize| {
            let matcher = Match {
                style: MatchStyle::Equations(name),
                arity,
                clauses: clauses[skipped..].to_vec(),
                skipped,
                added: 0,
            };
            Term::form(
                Shape::new(ShapeKind::Match(matcher)),
                bodies[skipped..].to_vec(),
                span,
            )
        };
        Ok(starts.into_iter().map(from).collect())
    }

    /// A definition with no parameters.
    pub(super) fn value(&mut self, body: &Expr, what: &str) -> Lowered {
        if !may_fall_through(body) {
            return self.expr(body);
        }
        let message = Term::string(&format!("no guard of {what} holds"), body.span);
        Ok(self.expr(body)?.replacing(
            next(),
            &Term::app(Term::atom(Prim::ErrorCall, body.span), message, body.span),
        ))
    }

    pub(super) fn alternatives(&mut self, alternatives: &[Alternative], span: Span) -> Lowered {
        let mut later: Vec<(Clause, Term)> = Vec::new();
        for Alternative { pattern, body } in alternatives.iter().rev() {
            let rest = self.continues(body).then(|| {
                Term::matcher(
                    MatchStyle::Case,
                    1,
                    later.iter().rev().cloned().collect(),
                    span,
                )
            });
            later.push(self.guarded_clause(
                std::slice::from_ref(pattern),
                body,
                pattern.span.to(body.span),
                rest,
            )?);
        }
        Ok(Term::matcher(
            MatchStyle::Case,
            1,
            later.into_iter().rev().collect(),
            span,
        ))
    }

    pub(super) fn lambda(&mut self, parameters: &[Expr], body: &Expr, span: Span) -> Lowered {
        let Some((first, rest)) = parameters.split_first() else {
            return self.expr(body);
        };
        let inner = |this: &mut Self| {
            deep(|| {
                this.lambda(
                    rest,
                    body,
                    rest.first()
                        .map_or(body.span, |next| next.span.to(body.span)),
                )
            })
        };
        Ok(match self.variable(first) {
            Some(name) => Term::lam(name, self.binding(&[name], inner)?, span),
            None => Term::matcher(
                MatchStyle::Lambda,
                1,
                vec![self.clause(std::slice::from_ref(first), first.span.to(body.span), inner)?],
                span,
            ),
        })
    }

    pub(super) fn guards(&mut self, guards: &[Guard]) -> Lowered {
        let each = guards
            .iter()
            .map(|guard| self.conditions(&guard.conditions, guard))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(each
            .into_iter()
            .rfold(Term::var(next(), guards[0].span), |later, guard| {
                guard.replacing(next(), &later)
            }))
    }

    fn conditions(&mut self, conditions: &[Qualifier], guard: &Guard) -> Lowered {
        let Some((first, rest)) = conditions.split_first() else {
            return self.expr(&guard.body);
        };
        let (span, otherwise) = (guard.span, Term::var(next(), guard.span));
        let inner = |this: &mut Self| deep(|| this.conditions(rest, guard));
        match first {
            Qualifier::Let(declarations, span) => self.block(declarations, *span, inner),
            Qualifier::Expr(_) if is_certain(first) => inner(self),
            Qualifier::Expr(condition) => Ok(Term::apply(
                Term::atom(Prim::Guard, span),
                [self.expr(condition)?, inner(self)?, otherwise],
                span,
            )),
            Qualifier::Draw(pattern, source) => {
                let (source, matched) = (
                    self.expr(source)?,
                    self.clause(std::slice::from_ref(pattern), span, inner)?,
                );
                Ok(Term::app(
                    Term::matcher(
                        MatchStyle::Case,
                        1,
                        vec![matched, (Clause::anything(1, span), otherwise)],
                        span,
                    ),
                    source,
                    span,
                ))
            }
        }
    }
}
