//! Patterns, which the parsers read as expressions (Report 3.17).

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Resolver;
use super::bindings::Locals;
use super::expressions::{fraction, number};
use super::scope::{Entity, NameTarget, Namespace};
use super::tree::{PatternKind, ResolvedPattern, Variable, VariableSpelling};
use crate::source::{Diagnostic, Span, count};
use crate::syntax::{Expr, ExprKind, GroupId, GroupKind, Grouping, Identifier};
use crate::term::{self, Atom, Constructor, Name, deep};

impl Resolver {
    /// The patterns of one clause, which may bind each name once.
    pub(super) fn patterns(
        &mut self,
        written: &[Expr],
    ) -> Result<Vec<ResolvedPattern>, Diagnostic> {
        let patterns = self.subpatterns(written, 0)?;
        let mut seen = FxHashSet::default();
        for variable in patterns.iter().flat_map(ResolvedPattern::variables) {
            if !seen.insert(variable.name) {
                let message = format!("`{}` is bound twice in these patterns", variable.name);
                return Err(Diagnostic::scope(variable.span, message)
                    .hint("to compare two values, use `==`"));
            }
        }
        Ok(patterns)
    }

    pub(super) fn locals_of(&self, patterns: &[ResolvedPattern]) -> Locals {
        let variables = patterns.iter().flat_map(ResolvedPattern::variables);
        variables
            .map(|variable| (variable.name, self.undeclared_fixity(variable.name)))
            .collect()
    }

    /// The name that `parameter` binds, if it is a plain variable or `_`. In `.lam` that is any
    /// name but a constructor's, and also a number that has been given a meaning of its own.
    pub(super) fn variable(&self, parameter: &Expr) -> Option<Name> {
        let meaning = |name| {
            self.entity(
                Namespace::Value,
                Identifier {
                    name,
                    span: parameter.span,
                },
            )
            .ok()
            .flatten()
        };
        match parameter.kind {
            ExprKind::Name(name) | ExprKind::Operator(name) if !self.is_lambda() => {
                (!name.is_constructor() && self.constructor_in_l(name).is_none()).then_some(name)
            }
            ExprKind::Name(name) | ExprKind::Number(name) if self.is_local(name) => Some(name),
            ExprKind::Name(name) => match meaning(name) {
                Some(Entity {
                    target: NameTarget::Constructor(_),
                    ..
                }) => None,
                _ => Some(name),
            },
            ExprKind::Number(digits) => self
                .scope
                .own
                .entities
                .contains_key(&(Namespace::Value, digits))
                .then_some(digits),
            _ => None,
        }
    }

    /// L has `true` and `false` as well as `True` and `False`.
    fn constructor_in_l(&self, name: Name) -> Option<Entity> {
        if self.is_haskell() || self.is_local(name) {
            return None;
        }
        let entity = self
            .entity(
                Namespace::Value,
                Identifier {
                    name,
                    span: Span::NONE,
                },
            )
            .ok()??;
        matches!(entity.target, NameTarget::Constructor(_)).then_some(entity)
    }

    fn subpatterns(
        &mut self,
        written: &[Expr],
        depth: usize,
    ) -> Result<Vec<ResolvedPattern>, Diagnostic> {
        written
            .iter()
            .map(|expr| self.pattern(expr, depth))
            .collect()
    }

    /// `depth` is how many patterns lie around it.
    pub(super) fn pattern(
        &mut self,
        expr: &Expr,
        depth: usize,
    ) -> Result<ResolvedPattern, Diagnostic> {
        if let ExprKind::Operators(chain) = &expr.kind {
            let grouping = self.grouped(chain, expr.span)?;
            return self.infix_pattern(&grouping, grouping.root(), depth);
        }
        let levels = match &expr.kind {
            ExprKind::Text(text) => text.as_str().chars().count(),
            ExprKind::List(members) => members.len(),
            _ => 1,
        };
        let depth = deeper(depth, levels, expr.span)?;
        let kind = deep(|| self.pattern_kind(expr, depth))?;
        Ok(self.made(kind, expr.span))
    }

    pub(super) fn made(&mut self, kind: PatternKind, span: Span) -> ResolvedPattern {
        ResolvedPattern {
            kind,
            site: self.site(span),
        }
    }

    fn pattern_kind(&mut self, expr: &Expr, depth: usize) -> Result<PatternKind, Diagnostic> {
        let span = expr.span;
        if let Some(name) = self.variable(expr) {
            return Ok(match name.as_str() {
                "_" => PatternKind::Wildcard,
                _ => PatternKind::Variable(Variable {
                    name,
                    span,
                    spelling: VariableSpelling::Alone,
                }),
            });
        }
        Ok(match &expr.kind {
            ExprKind::Number(digits) => PatternKind::Literal(number(digits.as_str(), span)?),
            ExprKind::Fraction(digits) => PatternKind::Literal(fraction(digits.as_str())),
            ExprKind::Char(c) => PatternKind::Literal(Atom::Char(*c)),
            ExprKind::Text(text) => {
                let characters = text
                    .as_str()
                    .chars()
                    .map(|c| self.made(PatternKind::Literal(Atom::Char(c)), span));
                let members = characters.collect();
                self.list_pattern(members, span)
            }
            ExprKind::List(members) => {
                let members = self.subpatterns(members, depth)?;
                self.list_pattern(members, span)
            }
            ExprKind::Tuple(members) => PatternKind::Data(
                Constructor::tuple(members.len()),
                self.subpatterns(members, depth)?,
            ),
            ExprKind::Name(_) => self.applied_pattern(expr, &[], depth)?,
            ExprKind::Apply(head, fields) => self.applied_pattern(head, fields, depth)?,
            ExprKind::Record(head, fields) => self.record_pattern(head, fields, depth)?,
            ExprKind::As(word, inner) => {
                let variable = Variable {
                    name: word.name,
                    span: word.span,
                    spelling: VariableSpelling::BeforePattern,
                };
                PatternKind::As(variable, Box::new(self.pattern(inner, depth)?))
            }
            ExprKind::Strict(inner) => PatternKind::Strict(Box::new(self.pattern(inner, depth)?)),
            ExprKind::Lazy(inner) => PatternKind::Lazy(Box::new(self.pattern(inner, depth)?)),
            ExprKind::Annotated(inner, written) => PatternKind::Annotated(
                Box::new(self.pattern(inner, depth)?),
                self.written_type(written)?,
            ),
            _ => return Err(not_a_pattern(span)),
        })
    }

    fn list_pattern(&mut self, members: Vec<ResolvedPattern>, span: Span) -> PatternKind {
        let mut list = PatternKind::Data(Constructor::nil(), Vec::new());
        for member in members.into_iter().rev() {
            list = PatternKind::Data(Constructor::cons(), vec![member, self.made(list, span)]);
        }
        list
    }

    fn infix_pattern(
        &mut self,
        grouping: &Grouping,
        id: GroupId,
        depth: usize,
    ) -> Result<ResolvedPattern, Diagnostic> {
        let span = grouping[id].span;
        let kind = match grouping[id].kind {
            GroupKind::Operand(operand) => return self.pattern(operand, depth),
            GroupKind::Negation(negated) => match grouping[negated].kind {
                GroupKind::Operand(Expr {
                    kind: ExprKind::Number(digits),
                    ..
                }) => PatternKind::Literal(number(&format!("-{digits}"), span)?),
                GroupKind::Operand(Expr {
                    kind: ExprKind::Fraction(digits),
                    ..
                }) => PatternKind::Literal(fraction(&format!("-{digits}"))),
                _ => return Err(not_a_pattern(span)),
            },
            GroupKind::Infix(left, operator, right) if operator.name.is_constructor() => {
                let depth = deeper(depth, 1, span)?;
                let constructor = self.constructor_with(operator, 2)?;
                let fields =
                    deep(|| [left, right].map(|side| self.infix_pattern(grouping, side, depth)));
                data_pattern(constructor, fields.into_iter().collect::<Result<_, _>>()?)
            }
            GroupKind::Infix(..) => return Err(not_a_pattern(span)),
        };
        Ok(self.made(kind, span))
    }

    fn applied_pattern(
        &mut self,
        head: &Expr,
        fields: &[Expr],
        depth: usize,
    ) -> Result<PatternKind, Diagnostic> {
        let constructor = match head.kind {
            ExprKind::TupleConstructor(arity) if arity == fields.len() => {
                Some(Constructor::tuple(arity))
            }
            _ => self.constructor_with(
                head.word().ok_or_else(|| not_a_pattern(head.span))?,
                fields.len(),
            )?,
        };
        Ok(data_pattern(constructor, self.subpatterns(fields, depth)?))
    }

    /// The entity that `word` names, which is a constructor or has no meaning here.
    pub(super) fn constructor(&mut self, word: Identifier) -> Result<Entity, Diagnostic> {
        let entity = self
            .entity(Namespace::Value, word)?
            .filter(|_| !self.is_local(word.name));
        match entity {
            Some(entity)
                if matches!(entity.target, NameTarget::Constructor(_))
                    || self.is_haskell() && word.name.is_constructor() =>
            {
                self.note_use(&entity, word);
                Ok(entity)
            }
            // A `.lam` stage may take an output action apart.
            Some(
                entity @ Entity {
                    target: NameTarget::BuiltIn(Atom::Con(_)),
                    ..
                },
            ) => Ok(entity),
            _ if self.is_lambda() || word.name.is_constructor() => {
                Err(self.not_in_scope(Namespace::Value, word))
            }
            _ => Err(not_a_pattern(word.span).hint(format!(
                "`{0}` is no constructor; to define it, put brackets around each pattern, as in `{0} (x:xs)`",
                word.name
            ))),
        }
    }

    /// `None` if it has no meaning here.
    fn constructor_with(
        &mut self,
        word: Identifier,
        fields: usize,
    ) -> Result<Option<Arc<Constructor>>, Diagnostic> {
        let constructor = match self.constructor(word)?.target {
            NameTarget::Constructor(data) => data.constructor,
            NameTarget::BuiltIn(Atom::Con(action)) => action,
            _ => return Ok(None),
        };
        if constructor.arity() != fields {
            let name = word.name;
            let arity = count(constructor.arity(), "field");
            let message = format!("`{name}` has {arity}, but this pattern gives it {fields}");
            return Err(Diagnostic::syntax(word.span, message)
                .hint("put a constructor and its fields in brackets"));
        }
        Ok(Some(constructor))
    }
}

fn data_pattern(
    constructor: Option<Arc<Constructor>>,
    fields: Vec<ResolvedPattern>,
) -> PatternKind {
    match constructor {
        Some(constructor) => PatternKind::Data(constructor, fields),
        None => PatternKind::Unavailable(fields),
    }
}

fn deeper(depth: usize, levels: usize, span: Span) -> Result<usize, Diagnostic> {
    if depth + levels > term::Pattern::MAX_DEPTH {
        Err(term::Pattern::too_deep(span))
    } else {
        Ok(depth + levels)
    }
}

pub fn not_a_pattern(span: Span) -> Diagnostic {
    Diagnostic::syntax(span, "this is not a pattern")
        .hint("a pattern is a variable, a literal, or a constructor applied to patterns")
}
