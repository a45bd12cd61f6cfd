//! Haskell's expressions, and with them its patterns.

use combine::error::Commit;
use combine::{
    Parser, choice, look_ahead, many, many1, optional, parser, satisfy, sep_by, sep_by1,
};

use super::declarations::{declarations, guard, required_type, right_side};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Alternative, Expr, ExprKind, Identifier, Qualifier, RecordField};
use crate::syntax::layout::{block, statements};
use crate::syntax::operators::signed_chain;
use crate::syntax::stream::{Parsed, Tokens, checked, leaf, mark, must, so_far, symbol, word};
use crate::syntax::token::{Punctuation, Token};
use crate::term::Keyword;

fn required<'a>(what: &'static str) -> impl Parser<Tokens<'a>, Output = Expr> {
    must(parser(expression), what)
}

pub fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| {
        (
            parser(operators),
            optional(mark(Punctuation::HasType).with(required_type())),
        )
            .map(|(expr, written)| match written {
                Some(written) => Expr {
                    span: expr.span.to(written.span),
                    kind: ExprKind::Annotated(Box::new(expr), written),
                },
                None => expr,
            })
    })
}

/// A symbol, or a name in backticks.
pub fn operator<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    let quoted = (
        mark(Punctuation::Backtick),
        must(word(), "a name"),
        must(mark(Punctuation::Backtick), "a closing backtick"),
    );
    symbol().or(quoted.map(|(open, word, close)| Identifier {
        span: open.to(close),
        ..word
    }))
}

/// A name, or an operator in brackets.
pub fn variable<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    word().or(mark(Punctuation::OpenRound)
        .with(must(symbol(), "an operator"))
        .skip(must(mark(Punctuation::CloseRound), "`)`")))
}

pub fn operators<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    signed_chain(operand, operator())
        .parse_stream(input)
        .into_result()
}

fn operand<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let application = (parser(argument), many(parser(further_argument)))
        .map(|(function, arguments)| Expr::apply(function, arguments));
    let (operand, commit) = choice((
        application,
        parser(lambda),
        parser(let_in),
        parser(conditional),
        parser(case),
        parser(do_block),
    ))
    .parse_stream(input)
    .into_result()?;
    match input.misplaced_statement() {
        Some(misplaced) => input.fail(misplaced),
        None => Ok((operand, commit)),
    }
}

fn further_argument<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    match input.misplaced_statement() {
        Some(misplaced) => input.fail(misplaced),
        None => argument(input),
    }
}

fn argument<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let inner = || {
        must(
            parser(|input: &mut Tokens<'a>| input.nested(|| parser(argument))),
            "a pattern",
        )
    };
    let marked = |sign: Punctuation, kind: fn(Box<Expr>) -> ExprKind| {
        (mark(sign), inner()).map(move |(sign, inner)| Expr {
            span: sign.to(inner.span),
            kind: kind(Box::new(inner)),
        })
    };
    let named = checked(
        (leaf(), optional(mark(Punctuation::At).with(inner()))),
        |(first, pattern)| match (&first.kind, pattern) {
            (_, None) => Ok(first),
            (&ExprKind::Name(name), Some(pattern)) => Ok(Expr {
                span: first.span.to(pattern.span),
                kind: ExprKind::As(
                    Identifier {
                        name,
                        span: first.span,
                    },
                    Box::new(pattern),
                ),
            }),
            _ => Err(Diagnostic::syntax(
                first.span,
                "only a name can stand before `@`",
            )),
        },
    );
    let with_fields = (
        choice((named, parser(round), parser(square))),
        many(parser(fields)),
    )
        .map(|(base, records): (_, Vec<_>)| {
            records
                .into_iter()
                .fold(base, |base: Expr, (fields, end)| Expr {
                    span: base.span.to(end),
                    kind: ExprKind::Record(Box::new(base), fields),
                })
        });
    choice((
        with_fields,
        marked(Punctuation::Bang, ExprKind::Strict),
        marked(Punctuation::Tilde, ExprKind::Lazy),
    ))
    .parse_stream(input)
    .into_result()
}

fn fields<'a>(input: &mut Tokens<'a>) -> Parsed<'a, (Vec<RecordField>, Span)> {
    let value = optional(mark(Punctuation::Equals).with(required("the field's value")));
    let named = (variable(), value).map(|(field, value)| match value {
        Some(value) => RecordField::Given(field, value),
        None => RecordField::Pun(field),
    });
    let field = named.or(mark(Punctuation::DotDot).map(RecordField::Wildcard));
    mark(Punctuation::OpenCurly)
        .with((
            sep_by(field, mark(Punctuation::Comma)),
            must(mark(Punctuation::CloseCurly), "a field or `}`"),
        ))
        .parse_stream(input)
        .into_result()
}

/// `()`, `(e)`, a tuple, `(,)`, `(,e)`, `(+)` or `(+ e)`.
fn round<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let (open, _) = mark(Punctuation::OpenRound)
        .parse_stream(input)
        .into_result()?;
    let negates = matches!(
        &input.tokens[input.at..],
        [sign, next, ..] if sign.is_spelled("-") && !next.is(Punctuation::CloseRound)
    );
    let section =
        (operator(), optional(parser(expression))).map(|(operator, operand)| match operand {
            Some(operand) => ExprKind::RightSection(operator, Box::new(operand)),
            None => Expr::from(operator).into_kind(),
        });
    let members = || {
        let member = || optional(parser(expression));
        (member(), many(mark(Punctuation::Comma).with(member())))
            .map(|(first, rest)| tuple(first, rest))
    };
    let inside = if negates {
        members().parse_stream(input)
    } else {
        section.or(members()).parse_stream(input)
    };
    let (kind, _) = inside.into_result()?;
    let (close, _) = must(mark(Punctuation::CloseRound), "`)`")
        .parse_stream(input)
        .into_result()?;
    Ok((
        Expr {
            kind,
            span: open.to(close),
        },
        Commit::Commit(()),
    ))
}

/// What is between round brackets, given what stands before the first comma and after each.
fn tuple(first: Option<Expr>, mut members: Vec<Option<Expr>>) -> ExprKind {
    if members.is_empty() {
        return first.map_or(ExprKind::Tuple(Vec::new()), Expr::into_kind);
    }
    members.insert(0, first);
    if members.iter().all(Option::is_none) {
        ExprKind::TupleConstructor(members.len())
    } else if members.iter().any(Option::is_none) {
        ExprKind::TupleSection(members)
    } else {
        ExprKind::Tuple(members.into_iter().flatten().collect())
    }
}

enum ListEnd {
    Range(Option<Expr>),
    Qualifiers(Vec<Qualifier>),
}

/// A list, a range or a comprehension.
fn square<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let members = optional((
        parser(expression),
        many(mark(Punctuation::Comma).with(required("an expression after the comma"))),
    ));
    let range = mark(Punctuation::DotDot)
        .with(optional(parser(expression)))
        .map(ListEnd::Range);
    let qualifiers = mark(Punctuation::Bar)
        .with(sep_by1(
            must(parser(qualifier), "a generator or a condition"),
            mark(Punctuation::Comma),
        ))
        .map(ListEnd::Qualifiers);
    let whole = (
        mark(Punctuation::OpenSquare),
        members,
        optional(range.or(qualifiers)),
        must(mark(Punctuation::CloseSquare), "`,` or `]`"),
    );
    checked(
        whole,
        |(open, members, end, close): (Span, Option<(Expr, Vec<Expr>)>, _, _)| {
            let kind = match (members, end) {
                (members, None) => ExprKind::List(
                    members
                        .into_iter()
                        .flat_map(|(first, rest)| [first].into_iter().chain(rest))
                        .collect(),
                ),
                (Some((from, mut then)), Some(ListEnd::Range(to))) if then.len() <= 1 => {
                    ExprKind::Range(Box::new(from), then.pop().map(Box::new), to.map(Box::new))
                }
                (Some((member, rest)), Some(ListEnd::Qualifiers(qualifiers)))
                    if rest.is_empty() =>
                {
                    ExprKind::Comprehension(Box::new(member), qualifiers)
                }
                (_, Some(ListEnd::Range(_))) => {
                    return Err(Diagnostic::syntax(
                        open.to(close),
                        "a range has one or two values before `..`",
                    ));
                }
                _ => {
                    return Err(Diagnostic::syntax(
                        open.to(close),
                        "a comprehension has one expression before `|`",
                    ));
                }
            };
            Ok(Expr {
                kind,
                span: open.to(close),
            })
        },
    )
    .parse_stream(input)
    .into_result()
}

pub fn qualifier<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Qualifier> {
    let local = (
        mark(Punctuation::Let),
        declarations(),
        optional(mark(Punctuation::In).with(required("an expression after `in`"))),
        so_far(),
    )
        .map(|(start, declared, body, end)| match body {
            Some(body) => Qualifier::Expr(Expr {
                span: start.to(end),
                kind: ExprKind::Block(Keyword::Let, declared, Box::new(body)),
            }),
            None => Qualifier::Let(declared, start.to(end)),
        });
    let drawn = (
        parser(expression),
        optional(mark(Punctuation::From).with(required("an expression after `<-`"))),
    )
        .map(|(first, source)| match source {
            Some(source) => Qualifier::Draw(first, source),
            None => Qualifier::Expr(first),
        });
    local.or(drawn).parse_stream(input).into_result()
}

fn lambda<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let by_cases = alternatives(Punctuation::Case, "`case`").map(ExprKind::LambdaCase);
    let plain = (
        many1(parser(argument)),
        must(mark(Punctuation::Arrow), "`->` after the parameters"),
        required("the body of the lambda"),
    )
        .map(|(parameters, _, body)| ExprKind::Lambda(parameters, Box::new(body)));
    let by_cases = look_ahead(mark(Punctuation::Case)).with(by_cases);
    (
        mark(Punctuation::Lambda),
        must(plain.or(by_cases), "a parameter after the backslash"),
        so_far(),
    )
        .map(|(start, kind, end)| Expr {
            span: start.to(end),
            kind,
        })
        .parse_stream(input)
        .into_result()
}

/// In a `do` block, a semicolon may stand before `then` and `else`.
fn conditional<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let branch = |keyword: Punctuation, wanted: &'static str, after: &'static str| {
        optional(mark(Punctuation::Semicolon))
            .with(must(mark(keyword), wanted))
            .with(required(after))
    };
    let two_ways = (
        required("a condition"),
        branch(Punctuation::Then, "`then`", "an expression after `then`"),
        branch(Punctuation::Else, "`else`", "an expression after `else`"),
    )
        .map(|(condition, yes, no)| ExprKind::If(Box::new([condition, yes, no])));
    (
        mark(Punctuation::If),
        parser(multi_way).or(two_ways),
        so_far(),
    )
        .map(|(start, kind, end)| Expr {
            span: start.to(end),
            kind,
        })
        .parse_stream(input)
        .into_result()
}

/// The guards after an `if`. One that stands further left than the first belongs to something else.
fn multi_way<'a>(input: &mut Tokens<'a>) -> Parsed<'a, ExprKind> {
    let column = input.peek().map_or(0, |first| first.column);
    let is_own = satisfy(move |bar: Token| bar.is(Punctuation::Bar) && bar.column >= column);
    many1(look_ahead(is_own).with(guard(Punctuation::Arrow)))
        .map(ExprKind::MultiWayIf)
        .parse_stream(input)
        .into_result()
}

fn let_in<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    (
        mark(Punctuation::Let),
        declarations(),
        must(mark(Punctuation::In), "`in`"),
        required("an expression after `in`"),
    )
        .map(|(start, declared, _, body)| Expr {
            span: start.to(body.span),
            kind: ExprKind::Block(Keyword::Let, declared, Box::new(body)),
        })
        .parse_stream(input)
        .into_result()
}

fn alternative<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Alternative> {
    input.nested(|| {
        (
            parser(operators),
            must(right_side(Punctuation::Arrow), "`->` after the pattern"),
        )
            .map(|(pattern, body)| Alternative { pattern, body })
    })
}

/// The block of alternatives that follows `keyword`.
fn alternatives<'a>(
    keyword: Punctuation,
    wanted: &'static str,
) -> impl Parser<Tokens<'a>, Output = Vec<Alternative>> {
    checked(
        (must(mark(keyword), wanted), block(alternative)),
        |(keyword, alternatives)| {
            if alternatives.is_empty() {
                return Err(Diagnostic::syntax(keyword, "this case has no alternatives")
                    .hint("indent them further than the line that the case is on"));
            }
            Ok(alternatives)
        },
    )
}

fn case<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    (
        mark(Punctuation::Case),
        required("an expression to inspect"),
        alternatives(Punctuation::Of, "`of`"),
        so_far(),
    )
        .map(|(start, subject, alternatives, end)| Expr {
            span: start.to(end),
            kind: ExprKind::Case(Box::new(subject), alternatives),
        })
        .parse_stream(input)
        .into_result()
}

fn do_block<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    (mark(Punctuation::Do), statements(qualifier), so_far())
        .map(|(start, statements, end)| Expr {
            span: start.to(end),
            kind: ExprKind::Do(statements),
        })
        .parse_stream(input)
        .into_result()
}
