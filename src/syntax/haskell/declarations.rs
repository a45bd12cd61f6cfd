//! The declarations that any block can hold: equations, pattern bindings, signatures and fixities.
//!
//! The left side of an equation is read as an expression and then taken apart, so no backtracking
//! is needed to tell a function from an operator, a pattern or a signature.

use combine::{Parser, choice, many, many1, optional, parser, satisfy_map, sep_by1};

use super::expressions::{expression, operator, operators, qualifier, variable};
use crate::source::Diagnostic;
use crate::syntax::ast::{Declaration, Expr, ExprKind, Guard, Identifier, WrittenEquation};
use crate::syntax::layout::block;
use crate::syntax::operators::{Chain, Link, chained};
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::syntax::types::{self, TypeExpression};
use crate::term::{Associativity, Fixity, Keyword};

pub fn declarations<'a>() -> impl Parser<Tokens<'a>, Output = Vec<Declaration>> {
    block(declaration)
}

pub fn required_type<'a>() -> impl Parser<Tokens<'a>, Output = TypeExpression> {
    must(parser(types::whole), "a type")
}

/// What follows the first name or the left side.
enum Rest {
    Signature(Vec<Identifier>, TypeExpression),
    Body(Expr),
}

pub fn declaration<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Declaration> {
    input.nested(|| {
        let more_names = many(mark(Punctuation::Comma).with(must(variable(), "a name")));
        let signature = (more_names, mark(Punctuation::HasType), required_type())
            .map(|(names, _, written)| Rest::Signature(names, written));
        let rest = must(
            right_side(Punctuation::Equals)
                .map(Rest::Body)
                .or(signature),
            "`=` or a guard, since this line starts a definition",
        );
        parser(fixity).or(checked((parser(operators), rest), |(left, rest)| {
            classify(left, rest)
        }))
    })
}

fn fixity<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Declaration> {
    let keyword = choice((
        mark(Punctuation::InfixLeft).map(|at| (at, Associativity::Left)),
        mark(Punctuation::InfixRight).map(|at| (at, Associativity::Right)),
        mark(Punctuation::Infix).map(|at| (at, Associativity::Neither)),
    ));
    let digits = satisfy_map(|token: Token| match token.kind {
        TokenKind::Number(digits) => Some((digits, token.span)),
        _ => None,
    });
    let level = checked(digits, |(digits, span)| match digits.as_str().parse() {
        Ok(level @ 0..=9) => Ok(level),
        _ => Err(Diagnostic::syntax(span, "a precedence is from 0 to 9")),
    });
    let named = must(
        many1(
            operator()
                .or(variable())
                .skip(optional(mark(Punctuation::Comma))),
        ),
        "an operator",
    );
    (keyword, optional(level), named, so_far())
        .map(|((start, associativity), level, operators, end)| {
            Declaration::Fixity(
                Fixity::new(associativity, level.unwrap_or(9)),
                operators,
                start.to(end),
            )
        })
        .parse_stream(input)
        .into_result()
}

fn classify(left: Expr, rest: Rest) -> Result<Declaration, Diagnostic> {
    match (rest, defined_name(&left)) {
        (Rest::Signature(more, written), Some(name)) if left.word().is_some() => {
            Ok(Declaration::Signature([vec![name], more].concat(), written))
        }
        (Rest::Signature(..), _) => Err(Diagnostic::syntax(
            left.span,
            "only a name can have a type signature",
        )),
        (Rest::Body(body), Some(name)) => Ok(Declaration::Function(WrittenEquation {
            name,
            head: left.span,
            parameters: parameters(left),
            body,
        })),
        (Rest::Body(body), None) => Ok(Declaration::Pattern(left, body)),
    }
}

/// The first operator of a chain that is no constructor, with its position.
fn defined_operator(Chain(links): &Chain) -> Option<(usize, Identifier)> {
    links
        .iter()
        .enumerate()
        .find_map(|(position, link)| match link {
            Link::Operator(word) if !word.name.is_constructor() => Some((position, *word)),
            _ => None,
        })
}

/// The function that a left side defines; `None` if it is a pattern.
fn defined_name(mut left: &Expr) -> Option<Identifier> {
    while let ExprKind::Apply(function, _) = &left.kind {
        left = function;
    }
    match &left.kind {
        ExprKind::Operators(chain) => defined_operator(chain).map(|(_, word)| word),
        _ => left
            .word()
            .filter(|word| !word.name.is_constructor() && word.name.as_str() != "_"),
    }
}

fn parameters(left: Expr) -> Vec<Expr> {
    let mut backwards = Vec::new();
    let mut head = left.into_kind();
    while let ExprKind::Apply(function, arguments) = head {
        backwards.extend(arguments.into_iter().rev());
        head = function.into_kind();
    }
    if let ExprKind::Operators(chain) = head
        && let Some((position, _)) = defined_operator(&chain)
    {
        let Chain(mut links) = chain;
        backwards.push(chained(links.split_off(position + 1)));
        links.truncate(position);
        backwards.push(chained(links));
    }
    backwards.reverse();
    backwards
}

/// `| conditions = e`. A `case` has `->` for its `separator`.
pub fn guard<'a>(separator: Punctuation) -> impl Parser<Tokens<'a>, Output = Guard> {
    let conditions = sep_by1(
        must(parser(qualifier), "a condition"),
        mark(Punctuation::Comma),
    );
    let wanted = if separator == Punctuation::Equals {
        "`=` after the guard"
    } else {
        "`->` after the guard"
    };
    (
        mark(Punctuation::Bar),
        conditions,
        must(mark(separator), wanted),
        must(parser(expression), "an expression"),
    )
        .map(|(bar, conditions, _, body)| Guard {
            conditions,
            span: bar.to(body.span),
            body,
        })
}

/// `= e` or guards, with a `where` if there is one.
pub fn right_side<'a>(separator: Punctuation) -> impl Parser<Tokens<'a>, Output = Expr> {
    parser(move |input: &mut Tokens<'a>| {
        let plain = mark(separator).with(must(parser(expression), "an expression"));
        let guarded = many1(guard(separator)).map(|guards: Vec<Guard>| Expr {
            span: guards[0].span.to(guards[guards.len() - 1].span),
            kind: ExprKind::Guarded(guards),
        });
        (
            plain.or(guarded),
            optional(mark(Punctuation::Where).with(declarations())),
            so_far(),
        )
            .map(|(body, local, end)| match local {
                Some(local) => Expr {
                    span: body.span.to(end),
                    kind: ExprKind::Block(Keyword::Where, local, Box::new(body)),
                },
                None => body,
            })
            .parse_stream(input)
            .into_result()
    })
}
