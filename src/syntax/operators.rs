//! Runs of operands and infix operators, and grouping them by fixity (Haskell Report 10.6).
//!
//! The parser leaves a run as a flat *chain* of *links*, since fixities are not known until names
//! are resolved. It is grouped later, with a stack of the operators that wait for a right operand.

use std::ops::Index;

use combine::{Parser, look_ahead, many, parser, satisfy_map};

use super::ast::{Expr, ExprKind, Identifier};
use super::stream::{Parsed, Tokens, mark, must};
use super::token::{Punctuation, Token};
use crate::source::{Diagnostic, Span};
use crate::term::{Associativity, Fixity, Name};

/// Operands with an operator between each two. It is never just one operand.
#[derive(Debug)]
pub struct Chain(pub Vec<Link>);

#[derive(Debug)]
pub enum Link {
    Operand(Expr),
    Operator(Identifier),
    /// A minus sign that negates what follows it.
    Minus(Span),
}

impl Link {
    fn span(&self) -> Span {
        match self {
            Link::Operand(operand) => operand.span,
            Link::Operator(operator) => operator.span,
            Link::Minus(sign) => *sign,
        }
    }
}

/// The expression that `links` spell.
pub fn chained(mut links: Vec<Link>) -> Expr {
    let span = links
        .iter()
        .map(Link::span)
        .reduce(Span::to)
        .unwrap_or_default();
    if links.len() == 1
        && let Some(Link::Operand(only)) = links.pop()
    {
        return only;
    }
    Expr {
        kind: ExprKind::Operators(Chain(links)),
        span,
    }
}

/// Operands, any of which may be negated, with operators between them. An operator just before `)`
/// makes a section.
pub fn signed_chain<'a>(
    operand: fn(&mut Tokens<'a>) -> Parsed<'a, Expr>,
    operator: impl Parser<Tokens<'a>, Output = Identifier>,
) -> impl Parser<Tokens<'a>, Output = Expr> {
    let signed = move || {
        let minus = satisfy_map(|token: Token| token.is_spelled("-").then_some(token.span));
        let negated = (
            minus,
            must(parser(operand), "an operand after the minus sign"),
        )
            .map(|(sign, operand)| (Some(sign), operand));
        negated.or(parser(operand).map(|operand| (None, operand)))
    };
    let closing = look_ahead(mark(Punctuation::CloseRound)).map(|_| None);
    let next = must(
        signed().map(Some).or(closing),
        "an operand after the operator",
    );
    (signed(), many((operator, next))).map(|(first, rest)| chain_or_section(first, rest))
}

/// An operand, and the minus sign before it if there is one.
type SignedOperand = (Option<Span>, Expr);

/// An operator in `rest` that has no operand after it makes a left section of all before it.
fn chain_or_section(
    (sign, first): SignedOperand,
    rest: Vec<(Identifier, Option<SignedOperand>)>,
) -> Expr {
    if sign.is_none() && rest.is_empty() {
        return first;
    }
    let mut links = Vec::new();
    push_operand(&mut links, (sign, first));
    for (operator, operand) in rest {
        let Some(operand) = operand else {
            let left = chained(links);
            return Expr {
                span: left.span.to(operator.span),
                kind: ExprKind::LeftSection(Box::new(left), operator),
            };
        };
        links.push(Link::Operator(operator));
        push_operand(&mut links, operand);
    }
    chained(links)
}

fn push_operand(links: &mut Vec<Link>, (sign, operand): SignedOperand) {
    if let Some(sign) = sign {
        links.push(Link::Minus(sign));
    }
    links.push(Link::Operand(operand));
}

/// A chain as a tree. It is kept flat, since it may be as deep as it is long.
pub struct Grouping<'a>(Vec<OperatorGroup<'a>>);

#[derive(Clone, Copy)]
pub struct GroupId(usize);

pub struct OperatorGroup<'a> {
    pub kind: GroupKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum GroupKind<'a> {
    Operand(&'a Expr),
    Infix(GroupId, Identifier, GroupId),
    Negation(GroupId),
}

impl<'a> Index<GroupId> for Grouping<'a> {
    type Output = OperatorGroup<'a>;

    fn index(&self, id: GroupId) -> &OperatorGroup<'a> {
        &self.0[id.0]
    }
}

/// An operator that waits for its right operand.
struct Waiting {
    /// A minus sign has none.
    left: Option<GroupId>,
    operator: Identifier,
    fixity: Option<Fixity>,
}

impl<'a> Grouping<'a> {
    pub fn root(&self) -> GroupId {
        GroupId(self.0.len() - 1)
    }

    fn add(&mut self, kind: GroupKind<'a>, span: Span) {
        self.0.push(OperatorGroup { kind, span });
    }

    /// Gives the operator the latest group as its right operand.
    fn complete(&mut self, Waiting { left, operator, .. }: Waiting) {
        let right = self.root();
        let end = self[right].span;
        match left {
            Some(left) => self.add(
                GroupKind::Infix(left, operator, right),
                self[left].span.to(end),
            ),
            None => self.add(GroupKind::Negation(right), operator.span.to(end)),
        }
    }
}

impl Chain {
    /// `span` is that of the whole, with any brackets. `fixity_of` gives `None` for an operator
    /// whose fixity cannot be known, which then conflicts with no other.
    pub fn grouped(
        &self,
        span: Span,
        mut fixity_of: impl FnMut(Identifier) -> Option<Fixity>,
    ) -> Result<Grouping<'_>, Diagnostic> {
        let mut grouping = Grouping(Vec::new());
        let mut waiting: Vec<Waiting> = Vec::new();
        for link in &self.0 {
            match *link {
                Link::Operand(ref operand) => {
                    grouping.add(GroupKind::Operand(operand), operand.span)
                }
                Link::Minus(sign) => {
                    check_negation(waiting.last(), sign)?;
                    let operator = Identifier {
                        name: Name::new("-"),
                        span: sign,
                    };
                    waiting.push(Waiting {
                        left: None,
                        operator,
                        fixity: Some(Fixity::NEGATION),
                    });
                }
                Link::Operator(operator) => {
                    let fixity = fixity_of(operator);
                    while let Some(earlier) = waiting.last()
                        && binds_first(earlier, operator, fixity)?
                        && let Some(earlier) = waiting.pop()
                    {
                        grouping.complete(earlier);
                    }
                    waiting.push(Waiting {
                        left: Some(grouping.root()),
                        operator,
                        fixity,
                    });
                }
            }
        }
        while let Some(earlier) = waiting.pop() {
            grouping.complete(earlier);
        }
        if let Some(root) = grouping.0.last_mut() {
            root.span = span;
        }
        Ok(grouping)
    }
}

fn check_negation(earlier: Option<&Waiting>, sign: Span) -> Result<(), Diagnostic> {
    match earlier {
        Some(Waiting {
            operator,
            fixity: Some(fixity),
            ..
        }) if fixity.level >= Fixity::NEGATION.level => {
            let message = format!(
                "a minus sign cannot follow `{}` without brackets",
                operator.name
            );
            Err(Diagnostic::syntax(sign, message).hint("write a negative operand like (-1)"))
        }
        _ => Ok(()),
    }
}

/// Whether, in `a earlier b later c`, it is `earlier` that takes `b`. `fixity` is that of `later`.
fn binds_first(
    earlier: &Waiting,
    later: Identifier,
    fixity: Option<Fixity>,
) -> Result<bool, Diagnostic> {
    let left = earlier.fixity.unwrap_or(Fixity::DEFAULT);
    let right = fixity.unwrap_or(Fixity::DEFAULT);
    match (left.associativity, right.associativity) {
        _ if left.level != right.level => Ok(left.level > right.level),
        (Associativity::Left, Associativity::Left) => Ok(true),
        (Associativity::Right, Associativity::Right) => Ok(false),
        _ if earlier.fixity.is_none() || fixity.is_none() => Ok(true),
        _ => {
            let message = format!(
                "`{}` cannot follow `{}` without brackets",
                later.name, earlier.operator.name
            );
            Err(Diagnostic::syntax(later.span, message).hint(
                "neither binds tighter than the other, so brackets must say which comes first",
            ))
        }
    }
}
