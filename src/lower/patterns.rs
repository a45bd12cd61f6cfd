//! Patterns, and the names they bind.

use super::scope::Lowering;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Expr, ExprKind, Word, is_constructor};
use crate::term::{Atom, Constructor, Name, Pattern, deep};

/// What the patterns of one clause bind.
#[derive(Default)]
pub struct Bound<'a> {
    pub names: Vec<Name>,
    /// Patterns that are matched only when one of their variables is needed, each with the
    /// invented name that holds its subject until then.
    pub deferred: Vec<(Name, &'a Expr)>,
}

impl Bound<'_> {
    fn add(&mut self, name: Name, span: Span) -> Result<(), Diagnostic> {
        if self.names.contains(&name) {
            return Err(Diagnostic::scope(
                span,
                format!("`{name}` is bound twice in these patterns"),
            )
            .hint("to compare two values, use `==`"));
        }
        self.names.push(name);
        Ok(())
    }
}

/// The variables of a Haskell pattern, from left to right.
pub fn variables(pattern: &Expr) -> Vec<Word> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            &ExprKind::Name(name) if !is_constructor(name) && name.as_str() != "_" => {
                found.push(Word {
                    name,
                    span: expr.span,
                })
            }
            ExprKind::As(word, inner) => {
                found.push(*word);
                pending.push(inner);
            }
            ExprKind::Apply(_, parts) | ExprKind::Tuple(parts) | ExprKind::List(parts) => {
                pending.extend(parts.iter().rev())
            }
            ExprKind::Infix(parts) => pending.extend([&parts[2], &parts[0]]),
            ExprKind::Record(_, fields) => {
                pending.extend(fields.iter().rev().map(|(_, field)| field))
            }
            ExprKind::Lazy(inner) | ExprKind::Strict(inner) => pending.push(inner),
            _ => {}
        }
    }
    found
}

impl Lowering {
    /// The name that `parameter` binds, if it is a plain variable.
    pub(super) fn variable(&self, parameter: &Expr) -> Option<Name> {
        match parameter.kind {
            ExprKind::Name(name) | ExprKind::Number(name) if self.is_bound(name) => Some(name),
            ExprKind::Name(name) | ExprKind::Operator(name) if !self.is_lambda() && is_constructor(name) => None,
            ExprKind::Operator(name) if !self.is_lambda() => Some(name),
            ExprKind::Name(name) => {
                (!matches!(self.outer_meaning(name), Some(Atom::Con(con)) if con.action().is_none())).then_some(name)
            }
            ExprKind::Number(digits) => self.top_level.get(&digits).map(|_| digits),
            _ => None,
        }
    }

    pub(super) fn pattern<'a>(
        &mut self,
        expr: &'a Expr,
        bound: &mut Bound<'a>,
        depth: usize,
    ) -> Result<Pattern, Diagnostic> {
        // A newtype has no constructor at run time in Haskell, so matching one evaluates nothing.
        let deferred = match &expr.kind {
            ExprKind::Lazy(inner) => Some(&**inner),
            ExprKind::Apply(head, fields)
                if self.is_newtype(head)
                    && fields.iter().all(|field| self.variable(field).is_some()) =>
            {
                Some(expr)
            }
            _ => None,
        };
        match deferred {
            Some(inner) if self.variable(inner).is_none() => {
                let holder = self.invent("arg");
                bound.names.push(holder);
                bound.deferred.push((holder, inner));
                Ok(Pattern::Variable)
            }
            other => deep(|| self.pattern_now(other.unwrap_or(expr), bound, depth)),
        }
    }

    fn patterns<'a>(
        &mut self,
        written: impl IntoIterator<Item = &'a Expr>,
        bound: &mut Bound<'a>,
        depth: usize,
    ) -> Result<Vec<Pattern>, Diagnostic> {
        written
            .into_iter()
            .map(|expr| self.pattern(expr, bound, depth))
            .collect()
    }

    /// The pattern, matched at once whatever its outermost constructor.
    pub(super) fn pattern_now<'a>(
        &mut self,
        expr: &'a Expr,
        bound: &mut Bound<'a>,
        depth: usize,
    ) -> Result<Pattern, Diagnostic> {
        let depth = depth
            + match &expr.kind {
                ExprKind::Text(text) => text.as_str().chars().count(),
                ExprKind::List(members) => members.len(),
                _ => 1,
            };
        if depth > Pattern::MAX_DEPTH {
            return Err(Pattern::too_deep(expr.span));
        }
        Ok(match (self.variable(expr), &expr.kind) {
            (Some(name), _) if name.as_str() == "_" => Pattern::Wildcard,
            (Some(name), _) => bound.add(name, expr.span).map(|()| Pattern::Variable)?,
            (None, ExprKind::Number(digits)) => Pattern::Literal(self.number(*digits, expr.span)?),
            (None, ExprKind::Negation(operand)) if let ExprKind::Number(digits) = operand.kind => {
                Pattern::Literal(self.negative(digits, expr.span)?)
            }
            (None, ExprKind::Char(c)) => Pattern::Literal(Atom::Char(*c)),
            (None, ExprKind::Text(text)) => Pattern::list(
                text.as_str()
                    .chars()
                    .map(|c| Pattern::Literal(Atom::Char(c))),
            ),
            (None, ExprKind::List(members)) => {
                Pattern::list(self.patterns(members, bound, depth)?.into_iter())
            }
            (None, ExprKind::Tuple(members)) => Pattern::Data(
                Constructor::tuple(members.len()),
                self.patterns(members, bound, depth)?,
            ),
            (None, ExprKind::Name(_)) => self.data_pattern(expr, Vec::new(), bound, depth)?,
            (None, ExprKind::Apply(head, fields)) => {
                self.data_pattern(head, fields.iter().collect(), bound, depth)?
            }
            (None, ExprKind::Infix(parts)) if matches!(parts[1].kind, ExprKind::Operator(name) | ExprKind::Name(name) if is_constructor(name)) => {
                self.data_pattern(&parts[1], vec![&parts[0], &parts[2]], bound, depth)?
            }
            (None, ExprKind::Record(head, fields)) => {
                let constructor = self.constructor_named(head)?;
                let by_position = self.fields_by_position(&constructor, fields)?.into_iter();
                let fields = by_position.map(|field| {
                    field.map_or(Ok(Pattern::Wildcard), |field| {
                        self.pattern(field, bound, depth)
                    })
                });
                Pattern::Data(constructor, fields.collect::<Result<_, _>>()?)
            }
            (None, ExprKind::As(word, inner)) => {
                bound.add(word.name, word.span)?;
                Pattern::As(Box::new(self.pattern(inner, bound, depth)?))
            }
            (None, ExprKind::Strict(inner)) => {
                Pattern::Strict(Box::new(self.pattern(inner, bound, depth)?))
            }
            (None, ExprKind::Lazy(_)) => self.pattern(expr, bound, depth)?,
            _ => return Err(not_a_pattern(expr.span)),
        })
    }

    pub(super) fn constructor_named(
        &self,
        head: &Expr,
    ) -> Result<std::sync::Arc<Constructor>, Diagnostic> {
        let (ExprKind::Name(name) | ExprKind::Operator(name)) = head.kind else {
            return Err(not_a_pattern(head.span));
        };
        match self.outer_meaning(name).filter(|_| !self.is_bound(name)) {
            Some(Atom::Con(constructor)) => Ok(constructor),
            _ if self.is_lambda() || is_constructor(name) => Err(self.missing(name, head.span)),
            _ => Err(not_a_pattern(head.span)),
        }
    }

    fn data_pattern<'a>(
        &mut self,
        head: &Expr,
        fields: Vec<&'a Expr>,
        bound: &mut Bound<'a>,
        depth: usize,
    ) -> Result<Pattern, Diagnostic> {
        let constructor = self.constructor_named(head)?;
        if constructor.arity() != fields.len() {
            let (name, arity) = (constructor.name, constructor.arity());
            let message = format!(
                "`{name}` has {arity} field{}, but this pattern gives it {}",
                if arity == 1 { "" } else { "s" },
                fields.len()
            );
            return Err(Diagnostic::syntax(head.span, message)
                .hint("put a constructor and its fields in brackets"));
        }
        Ok(Pattern::Data(
            constructor,
            self.patterns(fields, bound, depth)?,
        ))
    }
}

fn not_a_pattern(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "this is not a pattern")
        .hint("a pattern is a variable, a literal, or a constructor applied to patterns")
}
