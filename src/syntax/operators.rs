//! Grouping a flat run of operands and infix operators by precedence.

use super::ast::{Expr, ExprKind, Word};
use crate::source::Diagnostic;
use crate::term::{Associativity, Fixity, Name};

pub fn group(first: Expr, rest: Vec<(Word, Expr)>, fixity: impl Fn(Name) -> Fixity) -> Result<Expr, Diagnostic> {
    // Each waiting pair is a left operand and the operator after it.
    let mut waiting: Vec<(Expr, Word)> = Vec::new();
    let mut operand = first;
    for (operator, next) in rest {
        while let Some(&(_, earlier)) = waiting.last()
            && binds_first(earlier, operator, &fixity)?
            && let Some((left, _)) = waiting.pop()
        {
            operand = infix(left, earlier, operand);
        }
        waiting.push((operand, operator));
        operand = next;
    }
    Ok(waiting.into_iter().rfold(operand, |right, (left, operator)| infix(left, operator, right)))
}

fn binds_first(earlier: Word, later: Word, fixity: impl Fn(Name) -> Fixity) -> Result<bool, Diagnostic> {
    let (left, right) = (fixity(earlier.name), fixity(later.name));
    match (left.associativity, right.associativity) {
        _ if left.level != right.level => Ok(left.level > right.level),
        (Associativity::Left, Associativity::Left) => Ok(true),
        (Associativity::Right, Associativity::Right) => Ok(false),
        _ => Err(Diagnostic::syntax(
            later.span,
            format!("`{}` cannot follow `{}` without brackets", later.name, earlier.name),
        )
        .hint("neither binds tighter than the other, so brackets must say which comes first")),
    }
}

fn infix(left: Expr, operator: Word, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let operator = Expr { kind: ExprKind::Operator(operator.name), span: operator.span };
    Expr { kind: ExprKind::Infix(Box::new([left, operator, right])), span }
}
