//! Equations, alternatives, lambdas and guards.
//!
//! An equation stays one clause, so that applying it is one step. Its guards become conditionals in
//! its body. If they can all fail, the last goes on to the clauses after it.

use super::bindings::Leaf;
use super::patterns::Bound;
use super::{BinderPlace, BoundBy, Fallthrough, Lowering, WrittenBinder};
use crate::resolve::tree::{
    self, Equation, Expression, ExpressionKind, Function, Guard, PatternKind, Qualifier,
    QualifierKind,
};
use crate::source::Span;
use crate::term::{
    Clause, Keyword, Match, MatchStyle, Name, Pattern, Prim, Shape, ShapeKind, Site, Sugar, Term,
    deep,
};

/// Stands for what happens when the guards fail, until the clause around them says what that is.
/// No program can spell it.
fn next() -> Name {
    Name::new("the next clause")
}

/// Whether a right side has guards that may all fail.
fn may_fall_through(body: &Expression) -> bool {
    let cannot_fail = |condition: &Qualifier| {
        matches!(
            condition.kind,
            QualifierKind::Otherwise | QualifierKind::Let(_)
        )
    };
    match &body.kind {
        ExpressionKind::Block(Keyword::Where, _, inner) => may_fall_through(inner),
        ExpressionKind::Guarded(guards) => !guards
            .iter()
            .any(|guard| guard.conditions.iter().all(cannot_fail)),
        _ => false,
    }
}

impl Lowering<'_> {
    /// The patterns as a clause, and what `body` gives in their scope. Each whole argument is also
    /// bound to its name in `kept`, if that has any.
    pub(super) fn clause(
        &mut self,
        written: &[tree::ResolvedPattern],
        kept: &[Name],
        site: Site,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> (Clause, Term) {
        let mut bound = Bound::default();
        let mut patterns = Vec::new();
        for (position, pattern) in written.iter().enumerate() {
            bound.written.spans.push(pattern.site.span);
            patterns.push(match kept.get(position) {
                Some(&name) => {
                    bound.keep(name);
                    Pattern::Kept(Box::new(self.pattern(pattern, &mut bound)))
                }
                None => self.pattern(pattern, &mut bound),
            });
        }
        self.within(patterns, bound, site, body)
    }

    pub(super) fn within(
        &mut self,
        patterns: Vec<Pattern>,
        bound: Bound,
        site: Site,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> (Clause, Term) {
        for &(position, variable) in &bound.variables {
            self.note_parameter(variable, BoundBy::Parameter(site.node, position));
        }
        self.declarations.patterns.insert(site.node, bound.written);
        let body = self.with_deferred(&bound.deferred, body);
        (
            Clause {
                patterns: patterns.into(),
                binders: bound.names,
                span: site.span,
                node: site.node,
            },
            body,
        )
    }

    fn note_parameter(&mut self, variable: tree::Variable, bound_by: BoundBy) {
        let place = BinderPlace::Pattern(variable.spelling);
        self.note_binder(WrittenBinder {
            name: variable.name,
            span: variable.span,
            place,
            bound_by,
        });
    }

    /// A clause whose guards go on to `rest`, which is given the clause's arguments.
    fn guarded_clause(&mut self, equation: &Equation, rest: Option<Term>) -> (Clause, Term) {
        let Equation {
            patterns,
            body,
            site,
        } = equation;
        let span = site.span;
        let kept: Vec<Name> = match rest {
            Some(_) => patterns.iter().map(|_| self.invented.next("arg")).collect(),
            None => Vec::new(),
        };
        let (clause, body) = self.clause(patterns, &kept, *site, |this| this.expression(body));
        if !body.has_free(next()) {
            return (clause, body);
        }
        // `rest` goes in from outside the clause, which renames any binder that would capture part
        // of it.
        let hole = Name::new("the rest");
        let call = Term::apply(
            Term::var(hole, span),
            kept.iter().map(|&name| Term::var(name, span)),
            span,
        );
        let call_site = self.new_site(span);
        let call = self.written_as(call, call_site, Sugar::Fallthrough(site.node));
        let alone = vec![(clause.clone(), body.replacing(next(), &call))];
        let rest = rest.unwrap_or_else(|| Term::atom(Prim::Fail, span));
        let whole =
            Term::matcher(MatchStyle::Case, patterns.len(), alone, span).replacing(hole, &rest);
        (
            Clause {
                binders: whole.node().binders(0).into(),
                ..clause
            },
            whole.node().children()[0].clone(),
        )
    }

    fn continues(&self, equation: &Equation) -> bool {
        self.fallthrough == Fallthrough::NextEquation
            && !equation.patterns.is_empty()
            && may_fall_through(&equation.body)
    }

    /// For each equation whose guards may all fail, how many equations have then been tried.
    pub(super) fn resumptions(&self, function: &Function) -> Vec<usize> {
        (1..=function.equations.len())
            .filter(|&tried| self.continues(&function.equations[tried - 1]))
            .collect()
    }

    /// The function, and then what is left of it at each of its resumptions. `leaves` stand for
    /// those.
    pub(super) fn equations(&mut self, function: &Function, leaves: &[Leaf]) -> Vec<Term> {
        let Function {
            binder, equations, ..
        } = function;
        let mut rests = leaves.iter().skip(1);
        let mut clauses = Vec::new();
        let mut bodies = Vec::new();
        for equation in equations {
            let rest = if self.continues(equation) {
                rests.next()
            } else {
                None
            };
            let (clause, body) = self.guarded_clause(
                equation,
                rest.map(|rest| Term::new(rest.clone(), equation.site.span)),
            );
            clauses.push(clause);
            bodies.push(body);
        }
        let span = equations[0]
            .site
            .span
            .to(equations[equations.len() - 1].site.span);
        let mut terms = Vec::new();
        for skipped in [0].into_iter().chain(self.resumptions(function)) {
            let matcher = Match {
                style: MatchStyle::Equations(binder.name),
                arity: equations[0].patterns.len(),
                clauses: clauses[skipped..].to_vec(),
                skipped,
                added: 0,
            };
            let site = self.new_site(span);
            self.note_name(site.node, binder.fixity, false);
            let shape = Shape::new(ShapeKind::Match(matcher));
            let term = Term::form(shape, bodies[skipped..].to_vec(), site);
            let is_another = |name: Name| name.with_all_equations() != binder.name;
            if !term.is_closed() && term.free_variables().into_iter().any(is_another) {
                self.closures.insert(site.node);
            }
            terms.push(term);
        }
        terms
    }

    /// A right side with no clause after it to go on to. `what` names it in a message.
    pub(super) fn value(&mut self, body: &Expression, what: &str) -> Term {
        let term = self.expression(body);
        self.or_error(term, what, body.site.span)
    }

    pub(super) fn or_error(&mut self, guarded: Term, what: &str, span: Span) -> Term {
        if !guarded.has_free(next()) {
            return guarded;
        }
        guarded.replacing(
            next(),
            &self.error_call(&format!("no guard of {what} holds"), span),
        )
    }

    pub(super) fn alternatives(
        &mut self,
        style: MatchStyle,
        alternatives: &[Equation],
        span: Span,
    ) -> Term {
        let mut later: Vec<(Clause, Term)> = Vec::new();
        for alternative in alternatives.iter().rev() {
            let rest = self.continues(alternative).then(|| {
                Term::matcher(
                    MatchStyle::Case,
                    1,
                    later.iter().rev().cloned().collect(),
                    span,
                )
            });
            later.push(self.guarded_clause(alternative, rest));
        }
        later.reverse();
        Term::matcher(style, 1, later, span)
    }

    /// One lambda for each parameter.
    pub(super) fn lambda(
        &mut self,
        parameters: &[tree::ResolvedPattern],
        body: &Expression,
        site: Site,
    ) -> Term {
        let [first, rest @ ..] = parameters else {
            return self.expression(body);
        };
        let inner = |this: &mut Self| {
            let span = rest
                .first()
                .map_or(body.site.span, |next| next.site.span.to(body.site.span));
            let site = this.new_site(span);
            deep(|| this.lambda(rest, body, site))
        };
        let clause_site = Site {
            span: first.site.span.to(body.site.span),
            node: first.site.node,
        };
        self.abstraction(first, site, clause_site, None, inner)
    }

    /// A plain lambda if the parameter is a variable. Otherwise it matches the parameter, and gives
    /// `otherwise`, if there is one, for an argument that does not match.
    pub(super) fn abstraction(
        &mut self,
        parameter: &tree::ResolvedPattern,
        site: Site,
        clause_site: Site,
        otherwise: Option<Term>,
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        if let PatternKind::Variable(variable) = parameter.kind {
            self.note_parameter(variable, BoundBy::Parameter(site.node, 0));
        }
        if let Some(name) = parameter.parameter() {
            return Term::lam(name, body(self), site);
        }
        let mut clauses =
            vec![self.clause(std::slice::from_ref(parameter), &[], clause_site, body)];
        clauses
            .extend(otherwise.map(|otherwise| (Clause::anything(1, clause_site.span), otherwise)));
        Term::matcher(MatchStyle::Lambda, 1, clauses, site.span).at(site)
    }

    /// Where all of them fail, the term has a variable for the clause around it to replace.
    pub(super) fn guards(&mut self, guards: &[Guard]) -> Term {
        let each: Vec<Term> = guards
            .iter()
            .map(|guard| self.conditions(&guard.conditions, guard, true))
            .collect();
        each.into_iter()
            .rfold(Term::var(next(), guards[0].span), |later, guard| {
                guard.replacing(next(), &later)
            })
    }

    fn conditions(&mut self, conditions: &[Qualifier], guard: &Guard, starts_guard: bool) -> Term {
        let [first, rest @ ..] = conditions else {
            return self.expression(&guard.body);
        };
        let span = guard.span;
        let written = guard.conditions[0]
            .site
            .span
            .to(rest.last().unwrap_or(first).site.span);
        let otherwise = Term::var(next(), span);
        let inner = |this: &mut Self| deep(|| this.conditions(rest, guard, false));
        let test = match &first.kind {
            QualifierKind::Otherwise => return deep(|| self.conditions(rest, guard, starts_guard)),
            QualifierKind::Let(bindings) => {
                return self.block(Keyword::Guard { starts_guard }, bindings, inner);
            }
            QualifierKind::Expression(condition) => {
                let parts = [self.expression(condition), inner(self), otherwise];
                Term::apply(Term::atom(Prim::Guard, span), parts, span)
            }
            QualifierKind::Draw(pattern, source) => {
                let source = self.expression(source);
                let site = Site {
                    span,
                    node: pattern.site.node,
                };
                let matched = self.clause(std::slice::from_ref(pattern), &[], site, inner);
                let clauses = vec![matched, (Clause::anything(1, span), otherwise)];
                Term::app(
                    Term::matcher(MatchStyle::Case, 1, clauses, span),
                    source,
                    span,
                )
            }
        };
        self.written_as(
            test,
            Site {
                span,
                node: first.site.node,
            },
            Sugar::Condition {
                starts_guard,
                guard: written,
            },
        )
    }
}
