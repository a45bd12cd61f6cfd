//! Expressions (Report 3).

use super::Resolver;
use super::bindings::Locals;
use super::scope::{NameTarget, Namespace};
use super::tree::{
    Equation, Expression, ExpressionKind, Guard, MonadMethods, Occurrence, Qualifier,
    QualifierKind, Reference,
};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::syntax::{
    self, Alternative, Chain, Expr, ExprKind, GroupId, GroupKind, Grouping, Identifier, Recursion,
};
use crate::term::{Atom, Constructor, Fixity, Integer, Name, Origin, Precision, Prim, Real, deep};

/// What a list of qualifiers belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Guard,
    Comprehension,
    Do,
}

impl Resolver {
    pub(super) fn expression(&mut self, expr: &Expr) -> Result<Expression, Diagnostic> {
        deep(|| match &expr.kind {
            ExprKind::Operators(chain) => {
                let grouping = self.grouped(chain, expr.span)?;
                self.operation(&grouping, grouping.root())
            }
            ExprKind::Let(Recursion::InTurn, equations, body) => {
                self.let_in_turn(equations, body, expr.span)
            }
            _ => Ok(Expression {
                kind: self.kind_of(expr)?,
                site: self.site(expr.span),
            }),
        })
    }

    fn boxed(&mut self, expr: &Expr) -> Result<Box<Expression>, Diagnostic> {
        self.expression(expr).map(Box::new)
    }

    fn expressions<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<Vec<Expression>, Diagnostic> {
        exprs
            .into_iter()
            .map(|expr| self.expression(expr))
            .collect()
    }

    fn kind_of(&mut self, expr: &Expr) -> Result<ExpressionKind, Diagnostic> {
        use ExpressionKind as Resolved;
        let span = expr.span;
        Ok(match &expr.kind {
            &ExprKind::Name(name) | &ExprKind::Operator(name) => {
                self.name(Identifier { name, span })?
            }
            &ExprKind::Number(name) if self.variable(expr).is_some() => {
                self.name(Identifier { name, span })?
            }
            ExprKind::Number(digits) => Resolved::Literal(number(digits.as_str(), span)?),
            ExprKind::Fraction(digits) => Resolved::Fraction(fraction(digits.as_str()), *digits),
            ExprKind::Char(c) => Resolved::Literal(Atom::Char(*c)),
            ExprKind::Text(text) if self.extensions.has("OverloadedStrings") => {
                Resolved::OverloadedText(*text)
            }
            ExprKind::Text(text) => Resolved::Text(*text),
            ExprKind::Apply(function, arguments) => {
                Resolved::Apply(self.boxed(function)?, self.expressions(arguments)?)
            }
            ExprKind::LeftSection(operand, operator) => Resolved::LeftSection {
                operand: self.boxed(operand)?,
                operator: self.operator(*operator)?,
            },
            ExprKind::RightSection(operator, operand) => Resolved::RightSection {
                operator: self.operator(*operator)?,
                operand: self.boxed(operand)?,
            },
            ExprKind::Lambda(parameters, body) => self.lambda(parameters, body)?,
            ExprKind::LambdaCase(alternatives) => {
                Resolved::LambdaCase(self.alternatives(alternatives)?)
            }
            ExprKind::Case(subject, alternatives) if self.is_lambda() => {
                self.case_in_lambda(subject, alternatives)?
            }
            ExprKind::Case(subject, alternatives) => {
                Resolved::Case(self.boxed(subject)?, self.alternatives(alternatives)?)
            }
            ExprKind::If(parts) => {
                let [condition, yes, no] = &**parts;
                Resolved::If(Box::new([
                    self.expression(condition)?,
                    self.expression(yes)?,
                    self.expression(no)?,
                ]))
            }
            ExprKind::MultiWayIf(guards) => Resolved::MultiWayIf(self.guards(guards)?),
            ExprKind::Guarded(guards) => Resolved::Guarded(self.guards(guards)?),
            ExprKind::Tuple(members) => Resolved::Tuple(self.expressions(members)?),
            ExprKind::TupleSection(members) => {
                let resolved = members.iter().map(|member| {
                    member
                        .as_ref()
                        .map(|member| self.expression(member))
                        .transpose()
                });
                Resolved::TupleSection(resolved.collect::<Result<_, _>>()?)
            }
            ExprKind::TupleConstructor(arity) => {
                Resolved::Literal(Constructor::tuple(*arity).into())
            }
            ExprKind::List(members) => Resolved::List(self.expressions(members)?),
            ExprKind::Range(from, then, to) => self.range(from, then.as_deref(), to.as_deref())?,
            ExprKind::Comprehension(member, qualifiers) => {
                let (qualifiers, member) =
                    self.qualified(Owner::Comprehension, qualifiers, member)?;
                Resolved::Comprehension {
                    member: Box::new(member),
                    qualifiers,
                    concat_map: self.of_library("concatMap"),
                }
            }
            ExprKind::Do(statements) => self.statements(statements, span)?,
            ExprKind::Record(base, fields) => self.record(base, fields, span)?,
            ExprKind::Let(_, equations, body) => self.let_mutual(equations, body)?,
            ExprKind::Block(keyword, declarations, body) => {
                self.block(*keyword, declarations, body)?
            }
            ExprKind::Annotated(inner, written) => {
                Resolved::Annotated(self.boxed(inner)?, Box::new(self.signature(written)?))
            }
            ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Strict(_) | ExprKind::Operators(_) => {
                return Err(Diagnostic::syntax(
                    span,
                    "this is a pattern, but an expression belongs here",
                ));
            }
        })
    }

    /// Resolves one use of a name: to its innermost local binder, or else to the entity that the module
    /// defines or imports, or else to the library's. In `.lam`, a name that is none of these is free.
    pub(super) fn name(&mut self, word: Identifier) -> Result<ExpressionKind, Diagnostic> {
        let occurrence = |reference, fixity| ExpressionKind::Name(Occurrence { reference, fixity });
        if let Some(fixity) = self.local_fixity(word.name) {
            return Ok(occurrence(Reference::Local(word.name), fixity));
        }
        let Some(entity) = self.entity(Namespace::Value, word)? else {
            return match self.is_lambda() {
                true => Ok(occurrence(self.undefined_in_lambda(word)?, Fixity::DEFAULT)),
                false if self.has_unknown_locals => Ok(ExpressionKind::Unavailable),
                false => Err(self.not_in_scope(Namespace::Value, word)),
            };
        };
        self.note_use(&entity, word);
        let fixity = self
            .fixity_of(&entity, word.name)
            .unwrap_or(Fixity::DEFAULT);
        Ok(match reference_to(entity.target) {
            Some(reference) => occurrence(reference, fixity),
            None => ExpressionKind::Unavailable,
        })
    }

    fn undefined_in_lambda(&self, word: Identifier) -> Result<Reference, Diagnostic> {
        match word.name.as_str() {
            "if" => Err(Diagnostic::syntax(word.span, "this `if` has no `then`")
                .hint("write `if c then a else b` or `IF c a b`, or define `if` yourself")),
            "case" => Err(Diagnostic::syntax(word.span, "this `case` has no `of`")),
            name if name.starts_with(|c: char| c.is_ascii_digit()) => Err(Diagnostic::scope(
                word.span,
                format!("`{name}` is not defined"),
            )
            .hint("if a number is meant, put a space or an operator after it")),
            _ => Ok(self
                .accessor(word.name)
                .or(self.selector_in_lambda(word)?)
                .unwrap_or(Reference::Free(word.name))),
        }
    }

    /// A function that syntax is translated with, whatever the user has defined. It is the first
    /// of its name, so that `concatMap` is the one for lists.
    fn of_library(&self, name: &str) -> Reference {
        let key = (Namespace::Value, Name::new(name));
        let internals = self.internals.iter().map(|module| &module.top_level);
        let own = Some(&self.scope.own.entities).filter(|_| self.origin == Origin::Library);
        let defined = internals.chain(own).find_map(|entities| entities.get(&key));
        let built_in = Prim::named(name).map(|prim| Reference::BuiltIn(prim.into()));
        defined
            .and_then(|entity| reference_to(entity.target.clone()))
            .or(built_in)
            .unwrap_or(Reference::Free(key.1))
    }

    fn operator(&mut self, word: Identifier) -> Result<Box<Expression>, Diagnostic> {
        Ok(Box::new(Expression {
            kind: self.name(word)?,
            site: self.site(word.span),
        }))
    }

    pub(super) fn grouped<'a>(
        &mut self,
        chain: &'a Chain,
        span: Span,
    ) -> Result<Grouping<'a>, Diagnostic> {
        chain.grouped(span, |operator| {
            let fixity = self.fixity(operator)?;
            if self.origin == Origin::User {
                self.fixities.insert(operator.span, fixity);
            }
            Some(fixity)
        })
    }

    fn operation(&mut self, grouping: &Grouping, id: GroupId) -> Result<Expression, Diagnostic> {
        let span = grouping[id].span;
        let operand = |this: &mut Self, id| deep(|| this.operation(grouping, id)).map(Box::new);
        let kind = match grouping[id].kind {
            GroupKind::Operand(operand) => return self.expression(operand),
            GroupKind::Infix(left, operator, right) => ExpressionKind::Infix {
                left: operand(self, left)?,
                operator: self.operator(operator)?,
                right: operand(self, right)?,
            },
            GroupKind::Negation(negated) => match grouping[negated].kind {
                GroupKind::Operand(Expr {
                    kind: ExprKind::Number(digits),
                    ..
                }) => ExpressionKind::Literal(number(&format!("-{digits}"), span)?),
                GroupKind::Operand(Expr {
                    kind: ExprKind::Fraction(digits),
                    ..
                }) => {
                    let digits = Name::new(&format!("-{digits}"));
                    ExpressionKind::Fraction(fraction(digits.as_str()), digits)
                }
                _ => ExpressionKind::Negation(self.of_library("negate"), operand(self, negated)?),
            },
        };
        Ok(Expression {
            kind,
            site: self.site(span),
        })
    }

    /// Each parameter is a lambda of its own, so a later one may hide an earlier one.
    pub(super) fn lambda(
        &mut self,
        parameters: &[Expr],
        body: &Expr,
    ) -> Result<ExpressionKind, Diagnostic> {
        let mut patterns = Vec::new();
        let mut locals = Locals::new();
        for parameter in parameters {
            // Bound as a local, a second name is read as a variable.
            let own = Vec::from_iter(
                self.lambda_parameter(parameter)
                    .map(|name| (name, Fixity::DEFAULT)),
            );
            let pattern =
                self.binding(&own, |this| this.patterns(std::slice::from_ref(parameter)))?;
            if own.is_empty() {
                self.refuse_undeclared_constructors(&[(&pattern, body)])?;
            }
            let bound = match pattern[0].parameter() {
                Some(name) => vec![(name, self.undeclared_fixity(name))],
                None => self.locals_of(&pattern),
            };
            self.bind(&bound);
            locals.extend(bound);
            patterns.extend(pattern);
        }
        let body = self.boxed(body)?;
        self.unbind(&locals);
        Ok(ExpressionKind::Lambda(patterns, body))
    }

    pub(super) fn alternatives(
        &mut self,
        alternatives: &[Alternative],
    ) -> Result<Vec<Equation>, Diagnostic> {
        let resolved = alternatives.iter().map(|Alternative { pattern, body }| {
            self.equation(
                std::slice::from_ref(pattern),
                body,
                pattern.span.to(body.span),
            )
        });
        resolved.collect()
    }

    fn guards(&mut self, guards: &[syntax::Guard]) -> Result<Vec<Guard>, Diagnostic> {
        let resolved = guards.iter().map(|guard| {
            let (conditions, body) =
                self.qualified(Owner::Guard, &guard.conditions, &guard.body)?;
            Ok(Guard {
                conditions,
                body,
                span: guard.span,
            })
        });
        resolved.collect()
    }

    fn range(
        &mut self,
        from: &Expr,
        then: Option<&Expr>,
        to: Option<&Expr>,
    ) -> Result<ExpressionKind, Diagnostic> {
        let function = match (then, to) {
            (None, None) => Prim::EnumFrom,
            (None, Some(_)) => Prim::EnumFromTo,
            (Some(_), None) => Prim::EnumFromThen,
            (Some(_), Some(_)) => Prim::EnumFromThenTo,
        };
        let ends = self.expressions([Some(from), then, to].into_iter().flatten())?;
        Ok(ExpressionKind::Range(
            function,
            self.of_library(function.name()),
            ends,
        ))
    }

    fn statements(
        &mut self,
        statements: &[syntax::Qualifier],
        span: Span,
    ) -> Result<ExpressionKind, Diagnostic> {
        let [earlier @ .., syntax::Qualifier::Expr(last)] = statements else {
            let place = statements.last().map_or(span, syntax::Qualifier::span);
            return Err(Diagnostic::syntax(
                place,
                "a `do` block must end with something to do",
            ));
        };
        let (earlier, last) = self.qualified(Owner::Do, earlier, last)?;
        let methods = MonadMethods {
            bind: self.of_library(">>="),
            then: self.of_library(">>"),
            fail: self.of_library("fail"),
        };
        Ok(ExpressionKind::Do(
            earlier,
            Box::new(last),
            Box::new(methods),
        ))
    }

    /// Qualifiers, each in the scope of those before it, and `last` in the scope of all.
    fn qualified(
        &mut self,
        owner: Owner,
        qualifiers: &[syntax::Qualifier],
        last: &Expr,
    ) -> Result<(Vec<Qualifier>, Expression), Diagnostic> {
        let mut resolved = Vec::new();
        let mut locals = Locals::new();
        for qualifier in qualifiers {
            let kind = self.open_qualifier(owner, qualifier, &mut locals)?;
            resolved.push(Qualifier {
                kind,
                site: self.site(qualifier.span()),
            });
        }
        let last = self.expression(last)?;
        self.unbind(&locals);
        Ok((resolved, last))
    }

    /// It leaves what the qualifier binds bound, and adds that to `locals`.
    fn open_qualifier(
        &mut self,
        owner: Owner,
        qualifier: &syntax::Qualifier,
        locals: &mut Locals,
    ) -> Result<QualifierKind, Diagnostic> {
        Ok(match qualifier {
            syntax::Qualifier::Expr(expr) => match self.expression(expr)? {
                condition if owner == Owner::Guard && self.is_always_true(&condition) => {
                    QualifierKind::Otherwise
                }
                other => QualifierKind::Expression(other),
            },
            syntax::Qualifier::Let(declarations, _) => {
                let (bindings, bound) = self.open_block(declarations)?;
                locals.extend(bound);
                QualifierKind::Let(bindings)
            }
            syntax::Qualifier::Draw(pattern, source) => {
                let source = self.expression(source)?;
                let mut pattern = self.patterns(std::slice::from_ref(pattern))?;
                let bound = self.locals_of(&pattern);
                self.bind(&bound);
                locals.extend(bound);
                QualifierKind::Draw(pattern.remove(0), source)
            }
        })
    }

    fn is_always_true(&self, condition: &Expression) -> bool {
        let ExpressionKind::Name(occurrence) = &condition.kind else {
            return false;
        };
        match &occurrence.reference {
            Reference::Defined(value) => self.always_true.contains(value),
            Reference::Constructor(data) => data.constructor.truth() == Some(true),
            _ => false,
        }
    }
}

fn reference_to(target: NameTarget) -> Option<Reference> {
    match target {
        NameTarget::Value(value) | NameTarget::Field(value, _) => Some(Reference::Defined(value)),
        NameTarget::Constructor(constructor) => Some(Reference::Constructor(constructor)),
        NameTarget::BuiltIn(atom) => Some(Reference::BuiltIn(atom)),
        _ => None,
    }
}

/// `digits` may start with a minus sign.
pub fn number(digits: &str, span: Span) -> Result<Atom, Diagnostic> {
    let number = match digits.strip_prefix('-') {
        Some(magnitude) => Integer::parse(magnitude).and_then(|n| Integer::Small(0).minus(&n)),
        None => Integer::parse(digits),
    };
    number
        .map(Atom::Int)
        .map_err(|limit| Diagnostic::new(ErrorKind::Limit, limit.to_string()).at(span))
}

pub fn fraction(digits: &str) -> Atom {
    Real::parse(digits, Precision::Double).into()
}
