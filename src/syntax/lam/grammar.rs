//! The grammar of one `.lam` item.
//!
//! ```text
//! expression  = (operator argument* | operand) (operator operand)*
//! operand     = argument+
//! argument    = atom | lambda | let | if | case
//! atom        = name | number | character | string | ( expression ) | [ expression, … ]
//! ```

use combine::{
    Parser, choice, look_ahead, many, many1, optional, parser, satisfy_map, sep_by1, sep_end_by1,
};

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Alternative, DataType, Declaration, Expr, ExprKind, Field, Identifier, Item, Position,
    Recursion, Variant, WrittenEquation,
};
use crate::syntax::operators::{Link, chained};
use crate::syntax::stream::{Parsed, Tokens, checked, conditional, leaf, mark, must, symbol, word};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::syntax::types;
use crate::term::{Name, Prim};

pub fn definition<'a>() -> impl Parser<Tokens<'a>, Output = Item> {
    parser(binding).map(|binding| Item::Declaration(Declaration::Function(binding)))
}

pub fn data_or_expression<'a>() -> impl Parser<Tokens<'a>, Output = Item> {
    must(
        data_type()
            .map(Item::Data)
            .or(parser(expression).map(Item::Expression)),
        "a definition or an expression",
    )
}

fn data_type<'a>() -> impl Parser<Tokens<'a>, Output = DataType> {
    let names = sep_by1(
        must(word(), "the name of a field").map(Field::named),
        mark(Punctuation::Comma),
    );
    let record = (
        mark(Punctuation::OpenCurly),
        names,
        must(mark(Punctuation::CloseCurly), "`,` or `}`"),
    )
        .map(|(_, fields, _)| fields);
    // `C _ _ at 6` is shown between its fields, with that precedence.
    let level = satisfy_map(|token: Token| {
        if let TokenKind::Number(digits) = token.kind {
            digits.as_str().parse().ok().filter(|&level| level <= 9)
        } else {
            None
        }
    });
    let fields = record.or(many(parser(types::atom).map(Field::plain)));
    let constructor = checked(
        (must(word(), "a constructor"), fields, optional(level)),
        |(name, fields, level)| variant(name, fields, level),
    );
    let header = (
        mark(Punctuation::Data),
        word(),
        many::<Vec<_>, _, _>(word()),
        must(mark(Punctuation::Equals), "`=`"),
    );
    (header, sep_by1(constructor, mark(Punctuation::Bar)))
        .map(|((_, name, parameters, _), variants)| DataType::plain(name, parameters, variants))
}

/// With a precedence `level`, the last of three `fields` is only the word `at`.
fn variant(
    name: Identifier,
    mut fields: Vec<Field>,
    level: Option<u8>,
) -> Result<Variant, Diagnostic> {
    let Some(level) = level else {
        return Ok(Variant::prefix(name, fields));
    };
    if fields.len() != 3 {
        let message = "a constructor with a precedence is declared as `C _ _ at 6`";
        return Err(Diagnostic::syntax(name.span, message));
    }
    fields.truncate(2);
    Ok(Variant {
        name,
        fields,
        position: Position::InfixAt(level),
    })
}

fn binding<'a>(input: &mut Tokens<'a>) -> Parsed<'a, WrittenEquation> {
    let name = satisfy_map(|token: Token| match token.kind {
        TokenKind::Name(name) | TokenKind::Number(name) => Some(Identifier {
            name,
            span: token.span,
        }),
        _ => None,
    });
    (
        name,
        many(parser(atom)),
        must(mark(Punctuation::Equals), "`=`"),
        required("an expression after `=`"),
    )
        .map(|(name, parameters, _, body)| WrittenEquation::prefix(name, parameters, body))
        .parse_stream(input)
        .into_result()
}

fn required<'a>(what: &'static str) -> impl Parser<Tokens<'a>, Output = Expr> {
    must(parser(expression), what)
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| {
        let prefix = (operator(), many(parser(argument)))
            .map(|(operator, arguments)| Expr::apply(operator.into(), arguments));
        let rest = many((operator(), must(operand(), "an operand after the operator")));
        checked((prefix.or(operand()), rest), |(first, rest)| {
            infix(first, rest)
        })
    })
}

fn operator<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    symbol().or(mark(Punctuation::Equals).map(|span| Identifier {
        name: Name::new(Prim::Equal.name()),
        span,
    }))
}

fn infix(first: Expr, rest: Vec<(Identifier, Expr)>) -> Result<Expr, Diagnostic> {
    // An operator in brackets has a span longer than its name, and is an ordinary operand.
    if let (ExprKind::Operator(prefix), Some((second, _))) = (&first.kind, rest.first())
        && (first.span.end - first.span.start) as usize <= prefix.as_str().len()
    {
        return Err(Diagnostic::syntax(
            second.span,
            format!("`{}` follows `{prefix}` with nothing between", second.name),
        )
        .hint("an argument that starts with an operator needs brackets, as in `* (+ 1 2) 3`"));
    }
    let mut links = vec![Link::Operand(first)];
    for (operator, operand) in rest {
        links.extend([Link::Operator(operator), Link::Operand(operand)]);
    }
    Ok(chained(links))
}

fn operand<'a>() -> impl Parser<Tokens<'a>, Output = Expr> {
    (parser(argument), many(parser(argument)))
        .map(|(function, arguments)| Expr::apply(function, arguments))
}

fn argument<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    choice((
        parser(atom),
        parser(lambda),
        parser(let_in),
        conditional(expression),
        parser(case),
    ))
    .parse_stream(input)
    .into_result()
}

fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let bracketed = (
        mark(Punctuation::OpenRound),
        required("an expression"),
        must(mark(Punctuation::CloseRound), "`)`"),
    )
        .map(|(open, mut inner, close)| {
            inner.span = open.to(close);
            inner
        });
    choice((leaf(), bracketed, parser(tuple)))
        .parse_stream(input)
        .into_result()
}

fn tuple<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    // `[,]` is the function that builds a pair.
    if let [open, first, ..] = input.tokens[input.at..]
        && open.is(Punctuation::OpenSquare)
        && first.is(Punctuation::Comma)
    {
        return (
            mark(Punctuation::OpenSquare),
            many1::<Vec<_>, _, _>(mark(Punctuation::Comma)),
            must(mark(Punctuation::CloseSquare), "`,` or `]`"),
        )
            .map(|(open, commas, close)| Expr {
                kind: ExprKind::TupleConstructor(commas.len() + 1),
                span: open.to(close),
            })
            .parse_stream(input)
            .into_result();
    }
    let components = sep_by1(required("an expression"), mark(Punctuation::Comma));
    let whole = (
        mark(Punctuation::OpenSquare),
        components,
        must(mark(Punctuation::CloseSquare), "`,` or `]`"),
    );
    checked(
        whole,
        |(open, mut components, close): (Span, Vec<Expr>, Span)| {
            // Around one expression, square brackets only group.
            let kind = match components.len() {
                1 => components.remove(0).into_kind(),
                _ => ExprKind::Tuple(components),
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

fn lambda<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let parameters = must(
        many1(parser(atom).skip(optional(mark(Punctuation::Comma)))),
        "a parameter after the lambda",
    );
    let dot = must(
        choice((
            mark(Punctuation::Dot),
            mark(Punctuation::Arrow),
            look_ahead(mark(Punctuation::Lambda)),
        )),
        "`.` after the parameters",
    );
    (
        mark(Punctuation::Lambda),
        parameters,
        dot,
        required("the body of the lambda"),
    )
        .map(|(start, parameters, _, body)| Expr {
            span: start.to(body.span),
            kind: ExprKind::Lambda(parameters, Box::new(body)),
        })
        .parse_stream(input)
        .into_result()
}

fn let_in<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let keyword = mark(Punctuation::Let)
        .map(|at| (at, Recursion::InTurn))
        .or(mark(Punctuation::LetRec).map(|at| (at, Recursion::Mutual)));
    let bindings = sep_end_by1(
        parser(binding),
        mark(Punctuation::Semicolon).or(mark(Punctuation::Comma)),
    );
    (
        keyword,
        must(bindings, "a name to bind"),
        must(mark(Punctuation::In), "`in`"),
        required("an expression after `in`"),
    )
        .map(|((start, recursion), bindings, _, body)| Expr {
            span: start.to(body.span),
            kind: ExprKind::Let(recursion, bindings, Box::new(body)),
        })
        .parse_stream(input)
        .into_result()
}

/// `case e of { p -> a; q -> b }`, or without braces `case e of p -> a | q -> b`.
fn case<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let alternative = || {
        (
            operand(),
            must(mark(Punctuation::Arrow), "`->` after the pattern"),
            required("an expression after `->`"),
        )
            .map(|(pattern, _, body)| Alternative { pattern, body })
    };
    let braced = (
        mark(Punctuation::OpenCurly),
        must(
            sep_end_by1(
                alternative(),
                mark(Punctuation::Semicolon).or(mark(Punctuation::Bar)),
            ),
            "a pattern",
        ),
        must(mark(Punctuation::CloseCurly), "`;` or `}`"),
    )
        .map(|(_, alternatives, close)| (alternatives, close));
    let barred = optional(mark(Punctuation::Bar))
        .with(sep_by1(
            must(alternative(), "a pattern"),
            mark(Punctuation::Bar),
        ))
        .map(|alternatives: Vec<Alternative>| {
            let end = alternatives
                .last()
                .map_or(Span::NONE, |last| last.body.span);
            (alternatives, end)
        });
    (
        mark(Punctuation::Case),
        required("an expression to inspect"),
        must(mark(Punctuation::Of), "`of`"),
        braced.or(barred),
    )
        .map(|(start, scrutinee, _, (alternatives, end))| Expr {
            span: start.to(end),
            kind: ExprKind::Case(Box::new(scrutinee), alternatives),
        })
        .parse_stream(input)
        .into_result()
}
