//! Expressions to terms.

use super::scope::Lowering;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::syntax::{Expr, ExprKind, Recursion};
use crate::term::{Action, Atom, Constructor, Integer, Name, Notation, Prim, Term, deep};

pub type Lowered = Result<Term, Diagnostic>;

impl Lowering {
    pub(super) fn expr(&mut self, expr: &Expr) -> Lowered {
        deep(|| self.expr_here(expr))
    }

    pub(super) fn exprs<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<Vec<Term>, Diagnostic> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr_here(&mut self, expr: &Expr) -> Lowered {
        let span = expr.span;
        let call =
            |prim: Prim, arguments: Vec<Term>| Term::apply(Term::atom(prim, span), arguments, span);
        Ok(match &expr.kind {
            ExprKind::Name(name) | ExprKind::Operator(name) | ExprKind::Number(name)
                if self.is_bound(*name) =>
            {
                Term::var(*name, span)
            }
            ExprKind::Name(name) | ExprKind::Operator(name) => self.unbound_name(*name, span)?,
            ExprKind::Number(digits) => Term::atom(self.number(*digits, span)?, span),
            ExprKind::Negation(operand) => match operand.kind {
                ExprKind::Number(digits) => Term::atom(self.negative(digits, span)?, span),
                _ => call(Prim::Negate, vec![self.expr(operand)?]),
            },
            ExprKind::Annotated(inner, written) => {
                let term = self.expr(inner)?;
                self.declarations
                    .annotations
                    .insert(term.span(), written.clone());
                term
            }
            ExprKind::Char(c) => Term::atom(Atom::Char(*c), span),
            ExprKind::Text(text) => Term::string(text.as_str(), span),
            _ if self.is_return_of_nothing(expr) => Term::atom(Action::Done.constructor(), span),
            ExprKind::Apply(function, arguments) => {
                let mut applied = self.expr(function)?;
                for (position, argument) in arguments.iter().enumerate() {
                    let so_far = if position + 1 == arguments.len() {
                        span
                    } else {
                        function.span.to(argument.span)
                    };
                    applied = Term::app(applied, self.expr(argument)?, so_far);
                }
                applied
            }
            ExprKind::Infix(parts) => {
                let [left, operator, right] = &**parts;
                let operand = self.expr(left)?;
                let partial = Term::app(self.expr(operator)?, operand, left.span.to(operator.span));
                Term::app(partial, self.expr(right)?, span)
            }
            ExprKind::LeftSection(parts) => {
                Term::app(self.expr(&parts[0])?, self.expr(&parts[1])?, span)
            }
            ExprKind::RightSection(parts) => call(Prim::Section, self.exprs(&**parts)?),
            ExprKind::Lambda(parameters, body) => self.lambda(parameters, body, span)?,
            ExprKind::If(parts) => call(Prim::If, self.exprs(&**parts)?),
            ExprKind::Tuple(members) => Term::tuple(self.exprs(members)?, span),
            ExprKind::TupleConstructor(arity) => Term::atom(Constructor::tuple(*arity), span),
            ExprKind::List(members) => Term::list(
                self.exprs(members)?.into_iter(),
                Term::atom(Constructor::nil(), span),
                span,
            ),
            ExprKind::Range(from, then, to) => {
                self.range(from, then.as_deref(), to.as_deref(), span)?
            }
            ExprKind::Comprehension(member, qualifiers) => {
                self.comprehension(member, qualifiers, span)?
            }
            ExprKind::Do(statements) => self.statements(statements, span)?,
            ExprKind::Record(base, fields) => self.record(base, fields, span)?,
            ExprKind::Let(Recursion::InTurn, bindings, body) => {
                self.let_in_turn(bindings, body, span)?
            }
            ExprKind::Let(Recursion::Mutual, bindings, body) => {
                self.let_mutual(bindings, body, span)?
            }
            ExprKind::Block(_, declarations, body) => {
                self.block(declarations, span, |this| this.expr(body))?
            }
            ExprKind::Guarded(guards) => self.guards(guards)?,
            ExprKind::Case(subject, alternatives) => {
                let subject = self.expr(subject)?;
                Term::app(self.alternatives(alternatives, span)?, subject, span)
            }
            ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Strict(_) | ExprKind::Nothing => {
                return Err(Diagnostic::syntax(
                    span,
                    "this is a pattern, but an expression belongs here",
                ));
            }
        })
    }

    /// `return ()` is the action that prints nothing. Any other `return` would need a monad.
    fn is_return_of_nothing(&self, expr: &Expr) -> bool {
        let ExprKind::Apply(function, arguments) = &expr.kind else {
            return false;
        };
        let is_return = |name: Name| {
            matches!(name.as_str(), "return" | "pure")
                && !self.is_bound(name)
                && self.outer_meaning(name).is_none()
        };
        self.notation == Notation::Haskell
            && matches!(function.kind, ExprKind::Name(name) if is_return(name))
            && matches!(&arguments[..], [Expr { kind: ExprKind::Tuple(members), .. }] if members.is_empty())
    }

    fn unbound_name(&self, name: Name, span: Span) -> Lowered {
        match (self.outer_meaning(name), name.as_str()) {
            (Some(Atom::Con(constructor)), _) => Ok(self.constructor(constructor, span)),
            (Some(atom), _) => Ok(Term::atom(atom, span)),
            (None, _) if !self.is_lambda() => Err(self.missing(name, span)),
            (None, "if") => Err(Diagnostic::syntax(span, "this `if` has no `then`")
                .hint("write `if c then a else b` or `IF c a b`, or define `if` yourself")),
            (None, "case") => Err(Diagnostic::syntax(span, "this `case` has no `of`")),
            (None, _) if let Some(accessor) = self.accessor(name, span) => Ok(accessor),
            (None, _) if self.in_definition => Ok(Term::atom(Atom::Free(name), span)),
            (None, _) => Ok(Term::var(name, span)),
        }
    }

    /// The number that `digits` spell, unless the file defines them as a name.
    pub(super) fn number(&self, digits: Name, span: Span) -> Result<Atom, Diagnostic> {
        if let Some(defined) = self.top_level.get(&digits) {
            return Ok(defined.clone());
        }
        let number = match digits.as_str().strip_prefix('-') {
            Some(magnitude) => Integer::parse(magnitude).and_then(|n| Integer::Small(0).minus(&n)),
            None => Integer::parse(digits.as_str()),
        };
        number
            .map(Atom::Int)
            .map_err(|limit| Diagnostic::new(ErrorKind::Limit, limit.to_string()).at(span))
    }

    pub(super) fn negative(&self, digits: Name, span: Span) -> Result<Atom, Diagnostic> {
        self.number(Name::new(&format!("-{digits}")), span)
    }
}
