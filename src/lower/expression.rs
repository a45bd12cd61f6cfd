//! Expressions to terms.

use super::patterns::Equations;
use super::scope::{Declared, Lowering};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::syntax::{Binding, Expr, ExprKind, Recursion};
use crate::term::{Atom, Constructor, Integer, MatchStyle, Name, Prim, Shape, ShapeKind, Term, deep};

impl Lowering {
    pub(super) fn expr(&mut self, expr: &Expr) -> Result<Term, Diagnostic> {
        deep(|| self.expr_here(expr))
    }

    fn exprs<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Term>, Diagnostic> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr_here(&mut self, expr: &Expr) -> Result<Term, Diagnostic> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Name(name) | ExprKind::Operator(name) | ExprKind::Number(name) if self.is_bound(*name) => {
                Term::var(*name, span)
            }
            ExprKind::Name(name) | ExprKind::Operator(name) => self.unbound_name(*name, span)?,
            ExprKind::Number(digits) => Term::atom(self.number(*digits, span)?, span),
            ExprKind::Char(c) => Term::atom(Atom::Char(*c), span),
            ExprKind::Text(text) => list(text.as_str().chars().map(|c| Term::atom(Atom::Char(c), span)), span),
            ExprKind::Apply(function, arguments) => {
                let mut applied = self.expr(function)?;
                for (position, argument) in arguments.iter().enumerate() {
                    let so_far = if position + 1 == arguments.len() { span } else { function.span.to(argument.span) };
                    applied = Term::app(applied, self.expr(argument)?, so_far);
                }
                applied
            }
            ExprKind::Infix(parts) => {
                let [left, operator, right] = &**parts;
                let partial = Term::app(self.expr(operator)?, self.expr(left)?, left.span.to(operator.span));
                Term::app(partial, self.expr(right)?, span)
            }
            ExprKind::Lambda(parameters, body) => self.lambda(parameters, body, span)?,
            ExprKind::If(parts) => Term::apply(Term::atom(Prim::If, span), self.exprs(&**parts)?, span),
            ExprKind::Tuple(members) => {
                Term::apply(Term::atom(Constructor::tuple(members.len()), span), self.exprs(members)?, span)
            }
            ExprKind::Let(Recursion::InTurn, bindings, body) => self.let_in_turn(bindings, body, span)?,
            ExprKind::Let(Recursion::Mutual, bindings, body) => self.let_mutual(bindings, body, span)?,
            ExprKind::Case(subject, alternatives) => {
                let clauses =
                    alternatives.iter().map(|one| (std::slice::from_ref(&one.pattern), &one.body, one.pattern.span));
                Term::app(self.matcher(MatchStyle::Case, clauses, span)?, self.expr(subject)?, span)
            }
        })
    }

    fn unbound_name(&self, name: Name, span: Span) -> Result<Term, Diagnostic> {
        match (self.outer_meaning(name), name.as_str()) {
            (Some(atom), _) => Ok(Term::atom(atom, span)),
            (None, "if") => Err(Diagnostic::syntax(span, "this `if` has no `then`")
                .hint("write `if c then a else b` or `IF c a b`, or define `if` yourself")),
            (None, "case") => Err(Diagnostic::syntax(span, "this `case` has no `of`")),
            (None, _) if self.in_definition => Ok(Term::atom(Atom::Free(name), span)),
            (None, _) => Ok(Term::var(name, span)),
        }
    }

    /// The number that `digits` spell, unless the file defines them as a name.
    pub(super) fn number(&self, digits: Name, span: Span) -> Result<Atom, Diagnostic> {
        if let Some(defined) = self.outer_meaning(digits) {
            return Ok(defined);
        }
        let number = match digits.as_str().strip_prefix('-') {
            Some(magnitude) => Integer::parse(magnitude).and_then(|n| Integer::Small(0).minus(&n)),
            None => Integer::parse(digits.as_str()),
        };
        number.map(Atom::Int).map_err(|limit| Diagnostic::new(ErrorKind::Limit, limit.to_string()).at(span))
    }

    fn let_in_turn(&mut self, bindings: &[Binding], body: &Expr, span: Span) -> Result<Term, Diagnostic> {
        let mut lowered = Vec::new();
        let mut rest: &[&Binding] = &bindings.iter().collect::<Vec<_>>();
        while let Some(group) = self.next_in_turn(&mut rest) {
            let name = group.name().name;
            let is_digits = name.as_str().starts_with(|c: char| c.is_ascii_digit() || c == '-');
            let would_be_free = !self.is_bound(name) && self.outer_meaning(name).is_none() && !is_digits;
            if would_be_free {
                self.bind(&[name]);
            }
            let value = self.equations(&group)?;
            if !would_be_free {
                self.bind(&[name]);
            }
            let kind = if would_be_free && value.has_free(name) {
                ShapeKind::LetRec(vec![name])
            } else {
                ShapeKind::Let(name)
            };
            lowered.push((group.name(), kind, value));
        }
        let mut term = self.expr(body)?;
        for (position, (word, kind, value)) in lowered.into_iter().enumerate().rev() {
            self.unbind(&[word.name]);
            term = Term::form(
                Shape::new(kind),
                vec![value, term],
                if position == 0 { span } else { word.span.to(body.span) },
            );
        }
        Ok(term)
    }

    fn let_mutual(&mut self, bindings: &[Binding], body: &Expr, span: Span) -> Result<Term, Diagnostic> {
        let bindings: Vec<&Binding> = bindings.iter().collect();
        let groups = Equations::by_name(&bindings);
        let mut declared = Declared::default();
        groups.iter().try_for_each(|group| declared.add(group.name()))?;
        let names: Vec<Name> = groups.iter().map(|group| group.name().name).collect();
        self.bind(&names);
        let mut children = groups.iter().map(|group| self.equations(group)).collect::<Result<Vec<_>, _>>()?;
        children.push(self.expr(body)?);
        self.unbind(&names);
        Ok(Term::form(Shape::new(ShapeKind::LetRec(names)), children, span))
    }
}

fn list(members: impl DoubleEndedIterator<Item = Term>, span: Span) -> Term {
    let cons = Term::atom(Constructor::cons(), span);
    members.rfold(Term::atom(Constructor::nil(), span), |tail, head| Term::apply(cons.clone(), [head, tail], span))
}
