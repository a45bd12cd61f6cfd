//! Grouping a flat run of operands and infix operators by precedence.

use combine::{Parser, look_ahead, many, parser, satisfy_map};

use super::ast::{Expr, ExprKind, Word};
use super::stream::{Parsed, Tokens, checked, mark, must};
use super::token::{Mark, Token};
use crate::source::Diagnostic;
use crate::term::{Associativity, Fixity, Name, Style};

/// Operands, any of which may be negated, with operators between them. An operator just before `)`
/// makes a section.
pub fn signed_chain<'a>(
    style: &'a Style,
    operand: fn(&mut Tokens<'a>) -> Parsed<'a, Expr>,
    operator: impl Parser<Tokens<'a>, Output = Word>,
) -> impl Parser<Tokens<'a>, Output = Expr> {
    let minus =
        || satisfy_map(|token: Token| token.word().filter(|word| word.name.as_str() == "-"));
    // A negation is grouped as a subtraction from nothing.
    let signed = move || {
        let negated = (
            minus(),
            must(parser(operand), "an operand after the minus sign"),
        );
        negated
            .map(|(sign, operand)| {
                (
                    Expr {
                        kind: ExprKind::Nothing,
                        span: sign.span,
                    },
                    Some((sign, operand)),
                )
            })
            .or(parser(operand).map(|operand| (operand, None)))
    };
    let next = must(
        signed()
            .map(Some)
            .or(look_ahead(mark(Mark::CloseRound)).map(|_| None)),
        "an operand after the operator",
    );
    checked(
        (signed(), many((operator, next))),
        move |((first, negated), rest): (_, Vec<(Word, Option<_>)>)| {
            let (mut chain, mut trailing) = (Vec::from_iter(negated), None);
            for (operator, operand) in rest {
                match operand {
                    Some((operand, negated)) => {
                        chain.extend([(operator, operand)].into_iter().chain(negated))
                    }
                    None => trailing = Some(operator),
                }
            }
            let grouped = group(first, chain, |name| style.fixity(name))?;
            Ok(match trailing {
                Some(operator) => Expr {
                    span: grouped.span.to(operator.span),
                    kind: ExprKind::LeftSection(Box::new([operator.into(), grouped])),
                },
                None => grouped,
            })
        },
    )
}

pub fn group(
    first: Expr,
    rest: Vec<(Word, Expr)>,
    fixity: impl Fn(Name) -> Fixity,
) -> Result<Expr, Diagnostic> {
    // Each waiting pair is a left operand and the operator after it.
    let mut waiting: Vec<(Expr, Word)> = Vec::new();
    let mut operand = first;
    for (operator, next) in rest {
        while let Some(&(_, earlier)) = waiting.last()
            && binds_first(earlier, operator, &fixity)?
            && let Some((left, _)) = waiting.pop()
        {
            operand = infix(left, earlier, operand)?;
        }
        waiting.push((operand, operator));
        operand = next;
    }
    waiting
        .into_iter()
        .try_rfold(operand, |right, (left, operator)| {
            infix(left, operator, right)
        })
}

fn binds_first(
    earlier: Word,
    later: Word,
    fixity: impl Fn(Name) -> Fixity,
) -> Result<bool, Diagnostic> {
    let (left, right) = (fixity(earlier.name), fixity(later.name));
    match (left.associativity, right.associativity) {
        _ if left.level != right.level => Ok(left.level > right.level),
        (Associativity::Left, Associativity::Left) => Ok(true),
        (Associativity::Right, Associativity::Right) => Ok(false),
        _ => Err(Diagnostic::syntax(
            later.span,
            format!(
                "`{}` cannot follow `{}` without brackets",
                later.name, earlier.name
            ),
        )
        .hint("neither binds tighter than the other, so brackets must say which comes first")),
    }
}

fn infix(left: Expr, operator: Word, right: Expr) -> Result<Expr, Diagnostic> {
    let span = left.span.to(right.span);
    let kind = match (&left.kind, &right.kind) {
        (_, ExprKind::Nothing) => {
            let message = format!(
                "a minus sign cannot follow `{}` without brackets",
                operator.name
            );
            return Err(
                Diagnostic::syntax(right.span, message).hint("write a negative operand like (-1)")
            );
        }
        (ExprKind::Nothing, _) => ExprKind::Negation(Box::new(right)),
        _ => ExprKind::Infix(Box::new([left, operator.into(), right])),
    };
    Ok(Expr { kind, span })
}
