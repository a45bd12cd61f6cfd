//! Parameters to binders and patterns, and equations to functions.

use super::scope::{Lowering, defined_twice};
use crate::source::{Diagnostic, Span, nearest};
use crate::syntax::{Binding, Expr, ExprKind, Word};
use crate::term::{Atom, Clause, Constructor, Match, MatchStyle, Name, Pattern, Shape, ShapeKind, Term, deep};

/// The bindings that together define one name. There is at least one.
pub struct Equations<'a>(&'a [&'a Binding]);

impl<'a> Equations<'a> {
    pub fn by_name(bindings: &'a [&'a Binding]) -> Vec<Equations<'a>> {
        bindings.chunk_by(|one, next| one.name.name == next.name.name).map(Equations).collect()
    }

    pub fn name(&self) -> Word {
        self.0[0].name
    }
}

impl Lowering {
    /// Takes the next definition of a plain `let`, where binding a name again hides the earlier
    /// binding unless that one has patterns.
    pub(super) fn next_in_turn<'a>(&self, rest: &mut &'a [&'a Binding]) -> Option<Equations<'a>> {
        let first = rest.first()?;
        let same_name = rest.iter().take_while(|binding| binding.name.name == first.name.name);
        let count = if self.has_patterns(first) { same_name.count() } else { 1 };
        rest.split_off(..count).map(Equations)
    }

    fn has_patterns(&self, binding: &Binding) -> bool {
        binding.parameters.iter().any(|parameter| self.variable(parameter).is_none())
    }

    /// One equation over plain variables is a lambda. Anything else is matched, an equation a step.
    pub(super) fn equations(&mut self, Equations(group): &Equations) -> Result<Term, Diagnostic> {
        let first = group[0];
        if !self.has_patterns(first) {
            return match group.get(1) {
                Some(second) => Err(defined_twice(second.name)),
                None => self.lambda(&first.parameters, &first.body, first.span()),
            };
        }
        if let Some(odd) = group.iter().find(|binding| binding.parameters.len() != first.parameters.len()) {
            let message = format!("the equations of `{}` have different numbers of parameters", odd.name.name);
            return Err(Diagnostic::syntax(odd.name.span, message));
        }
        let clauses = group.iter().map(|binding| (&binding.parameters[..], &binding.body, binding.name.span));
        self.matcher(MatchStyle::Equations(first.name.name), clauses, first.span().to(group[group.len() - 1].span()))
    }

    pub(super) fn lambda(&mut self, parameters: &[Expr], body: &Expr, span: Span) -> Result<Term, Diagnostic> {
        let mut binders = Vec::new();
        for parameter in parameters {
            let variable = self.variable(parameter);
            let clause = match variable {
                Some(name) => Clause { patterns: [Pattern::Variable].into(), binders: vec![name], span },
                None => self.clause(std::slice::from_ref(parameter), parameter.span.to(body.span))?,
            };
            self.bind(&clause.binders);
            binders.push((variable, clause, parameter.span));
        }
        let mut term = self.expr(body)?;
        for (position, (variable, clause, start)) in binders.into_iter().enumerate().rev() {
            self.unbind(&clause.binders);
            let span = if position == 0 { span } else { start.to(body.span) };
            term = match variable {
                Some(name) => Term::lam(name, term, span),
                None => {
                    let matcher = Match { style: MatchStyle::Lambda, arity: 1, clauses: vec![clause] };
                    Term::form(Shape::new(ShapeKind::Match(matcher)), vec![term], span)
                }
            };
        }
        Ok(term)
    }

    /// Each clause is its parameters, its body and where it starts.
    pub(super) fn matcher<'a>(
        &mut self,
        style: MatchStyle,
        written: impl Iterator<Item = (&'a [Expr], &'a Expr, Span)>,
        span: Span,
    ) -> Result<Term, Diagnostic> {
        let (mut clauses, mut bodies) = (Vec::new(), Vec::new());
        for (parameters, body, start) in written {
            let clause = self.clause(parameters, start.to(body.span))?;
            self.bind(&clause.binders);
            bodies.push(self.expr(body)?);
            self.unbind(&clause.binders);
            clauses.push(clause);
        }
        let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
        Ok(Term::form(Shape::new(ShapeKind::Match(Match { style, arity, clauses })), bodies, span))
    }

    fn clause(&self, parameters: &[Expr], span: Span) -> Result<Clause, Diagnostic> {
        let mut binders = Vec::new();
        let patterns = self.patterns(parameters, &mut binders, 0)?.into();
        Ok(Clause { patterns, binders, span })
    }

    /// The name that `parameter` binds, if it is a plain variable.
    fn variable(&self, parameter: &Expr) -> Option<Name> {
        match parameter.kind {
            ExprKind::Name(name) | ExprKind::Number(name) if self.is_bound(name) => Some(name),
            ExprKind::Name(name) => (!matches!(self.outer_meaning(name), Some(Atom::Con(_)))).then_some(name),
            ExprKind::Number(digits) => self.outer_meaning(digits).map(|_| digits),
            _ => None,
        }
    }

    fn patterns(&self, written: &[Expr], binders: &mut Vec<Name>, depth: usize) -> Result<Vec<Pattern>, Diagnostic> {
        written.iter().map(|expr| deep(|| self.pattern(expr, binders, depth))).collect()
    }

    fn pattern(&self, expr: &Expr, binders: &mut Vec<Name>, depth: usize) -> Result<Pattern, Diagnostic> {
        let length = if let ExprKind::Text(text) = expr.kind { text.as_str().chars().count() } else { 0 };
        if depth + length > Pattern::MAX_DEPTH {
            return Err(Pattern::too_deep(expr.span));
        }
        match (self.variable(expr), &expr.kind) {
            (Some(name), _) if name.as_str() == "_" => Ok(Pattern::Wildcard),
            (Some(name), _) if binders.contains(&name) => {
                Err(Diagnostic::scope(expr.span, format!("`{name}` is bound twice in these patterns")))
            }
            (Some(name), _) => {
                binders.push(name);
                Ok(Pattern::Variable)
            }
            (None, ExprKind::Number(digits)) => self.number(*digits, expr.span).map(Pattern::Literal),
            (None, ExprKind::Char(c)) => Ok(Pattern::Literal(Atom::Char(*c))),
            (None, ExprKind::Text(text)) => {
                Ok(Pattern::list(text.as_str().chars().map(|c| Pattern::Literal(Atom::Char(c)))))
            }
            (None, ExprKind::Name(_)) => self.data_pattern(expr, &[], binders, depth),
            (None, ExprKind::Apply(head, fields)) => self.data_pattern(head, fields, binders, depth),
            (None, ExprKind::Tuple(members)) => {
                Ok(Pattern::Data(Constructor::tuple(members.len()), self.patterns(members, binders, depth + 1)?))
            }
            _ => Err(not_a_pattern(expr.span)),
        }
    }

    fn data_pattern(
        &self,
        head: &Expr,
        fields: &[Expr],
        binders: &mut Vec<Name>,
        depth: usize,
    ) -> Result<Pattern, Diagnostic> {
        let ExprKind::Name(name) = head.kind else { return Err(not_a_pattern(head.span)) };
        let Some(Atom::Con(constructor)) = self.outer_meaning(name).filter(|_| !self.is_bound(name)) else {
            let hint = match nearest(name.as_str(), self.constructor_names()) {
                Some(near) if near != name.as_str() => format!("did you mean `{near}`?"),
                _ => "a `data` line declares constructors".into(),
            };
            return Err(Diagnostic::scope(head.span, format!("`{name}` is not a constructor")).hint(hint));
        };
        if constructor.arity() != fields.len() {
            let message =
                format!("`{name}` has {} fields, but this pattern gives it {}", constructor.arity(), fields.len());
            return Err(Diagnostic::syntax(head.span, message).hint("put a constructor and its fields in brackets"));
        }
        Ok(Pattern::Data(constructor, self.patterns(fields, binders, depth + 1)?))
    }
}

fn not_a_pattern(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "this is not a pattern")
        .hint("a pattern is a variable, a literal, or a constructor applied to patterns")
}
