//! Ranges, comprehensions and `do` blocks, translated as in the Haskell Report.

use super::expression::Lowered;
use super::scope::Lowering;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Expr, Qualifier};
use crate::term::{Action, Clause, Constructor, MatchStyle, Prim, Term, deep};

impl Lowering {
    fn library_call(&self, name: &str, arguments: Vec<Term>, span: Span) -> Lowered {
        let function = self.in_library(name).ok_or_else(|| {
            Diagnostic::scope(span, format!("this needs `{name}` from the prelude"))
        })?;
        Ok(Term::apply(Term::atom(function, span), arguments, span))
    }

    pub(super) fn range(
        &mut self,
        from: &Expr,
        then: Option<&Expr>,
        to: Option<&Expr>,
        span: Span,
    ) -> Lowered {
        let function = match (then, to) {
            (None, None) => Prim::EnumFrom,
            (None, Some(_)) => Prim::EnumFromTo,
            (Some(_), None) => Prim::EnumFromThen,
            (Some(_), Some(_)) => Prim::EnumFromThenTo,
        };
        let ends = self.exprs([Some(from), then, to].into_iter().flatten())?;
        self.library_call(function.name(), ends, span)
    }

    /// `[e | p <- xs, rest]` is `concatMap (\p -> [e | rest]) xs`, with `[]` for what does not match `p`.
    pub(super) fn comprehension(
        &mut self,
        member: &Expr,
        qualifiers: &[Qualifier],
        span: Span,
    ) -> Lowered {
        let nil = Term::atom(Constructor::nil(), span);
        let Some((first, rest)) = qualifiers.split_first() else {
            return Ok(Term::list(
                [self.expr(member)?].into_iter(),
                nil,
                member.span,
            ));
        };
        let inner = |this: &mut Self| deep(|| this.comprehension(member, rest, span));
        match first {
            Qualifier::Expr(condition) => Ok(Term::apply(
                Term::atom(Prim::If, span),
                [self.expr(condition)?, inner(self)?, nil],
                condition.span,
            )),
            Qualifier::Let(declarations, span) => self.block(declarations, *span, inner),
            Qualifier::Draw(pattern, source) => {
                let source = self.expr(source)?;
                let function = match self.variable(pattern) {
                    Some(name) => Term::lam(name, self.binding(&[name], inner)?, first.span()),
                    None => {
                        let matched =
                            self.clause(std::slice::from_ref(pattern), first.span(), inner)?;
                        Term::matcher(
                            MatchStyle::Lambda,
                            1,
                            vec![matched, (Clause::anything(1, first.span()), nil)],
                            first.span(),
                        )
                    }
                };
                self.library_call("concatMap", vec![function, source], span)
            }
        }
    }

    pub(super) fn statements(&mut self, statements: &[Qualifier], span: Span) -> Lowered {
        deep(|| match statements {
            [Qualifier::Expr(last)] => self.expr(last),
            [Qualifier::Expr(first), rest @ ..] => {
                let both = [self.expr(first)?, self.statements(rest, span)?];
                Ok(Term::apply(
                    Term::atom(Action::Then.constructor(), span),
                    both,
                    first.span.to(span),
                ))
            }
            [Qualifier::Let(declarations, here), rest @ ..] if !rest.is_empty() => {
                self.block(declarations, *here, |this| this.statements(rest, span))
            }
            [drawn @ Qualifier::Draw(..), ..] => Err(Diagnostic::syntax(
                drawn.span(),
                "`<-` in a `do` block needs monads, which are not supported",
            )
            .hint(
                "a `do` block can print and can have `let`, but cannot read input or bind results",
            )),
            _ => Err(Diagnostic::syntax(
                statements.last().map_or(span, Qualifier::span),
                "a `do` block must end with something to do",
            )),
        })
    }
}
