//! The grammar of one `.lam` item.
//!
//! ```text
//! expression  = (operator argument* | operand) (operator operand)*
//! operand     = argument+
//! argument    = atom | lambda | let | if | case
//! atom        = name | number | character | string | ( expression ) | [ expression, … ]
//! ```

use combine::{Parser, choice, many, many1, optional, parser, satisfy_map, sep_by1, sep_end_by1};

use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Alternative, Binding, DataType, Expr, ExprKind, Item, Recursion, Variant, Word};
use crate::syntax::operators;
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, word};
use crate::syntax::token::{Kind, Mark, Token};
use crate::term::{Associativity, Fixity, Name, Prim};

pub fn definition<'a>() -> impl Parser<Tokens<'a>, Output = Item> {
    parser(binding).map(Item::Definition)
}

pub fn data_or_expression<'a>() -> impl Parser<Tokens<'a>, Output = Item> {
    must(data_type().map(Item::Data).or(parser(expression).map(Item::Expression)), "a definition or an expression")
}

fn data_type<'a>() -> impl Parser<Tokens<'a>, Output = DataType> {
    let field = parser(type_atom);
    let variant = (must(word(), "a constructor"), many(field)).map(|(name, fields)| Variant { name, fields });
    let header = (mark(Mark::Data), word(), many::<Vec<_>, _, _>(word()), must(mark(Mark::Equals), "`=`"));
    (header, sep_by1(variant, mark(Mark::Bar))).map(|((_, name, ..), variants)| DataType { name, variants })
}

/// The notation is untyped, so a field's type only counts the field.
fn type_atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Span> {
    input.nested(|| {
        let within = || many::<Vec<_>, _, _>(choice((parser(type_atom), mark(Mark::Arrow), mark(Mark::Comma))));
        let group =
            |open, close| (mark(open), within(), must(mark(close), "a type")).map(|(first, _, last)| first.to(last));
        let name = word().map(|word| word.span);
        choice((name, group(Mark::OpenRound, Mark::CloseRound), group(Mark::OpenSquare, Mark::CloseSquare)))
    })
}

fn binding<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Binding> {
    let name = satisfy_map(|token: Token| match token.kind {
        Kind::Name(name) | Kind::Number(name) => Some(Word { name, span: token.span }),
        _ => None,
    });
    (name, many(parser(atom)), must(mark(Mark::Equals), "`=`"), required("an expression after `=`"))
        .map(|(name, parameters, _, body)| Binding { name, parameters, body })
        .parse_stream(input)
        .into_result()
}

fn required<'a>(what: &'static str) -> impl Parser<Tokens<'a>, Output = Expr> {
    must(parser(expression), what)
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| {
        let prefix = (operator(), many(parser(argument))).map(|(operator, arguments)| {
            apply(Expr { kind: ExprKind::Operator(operator.name), span: operator.span }, arguments)
        });
        let rest = many((operator(), must(operand(), "an operand after the operator")));
        checked((prefix.or(operand()), rest), |(first, rest)| infix(first, rest))
    })
}

fn operator<'a>() -> impl Parser<Tokens<'a>, Output = Word> {
    satisfy_map(|token: Token| match token.kind {
        Kind::Operator(name) => Some(Word { name, span: token.span }),
        Kind::Mark(Mark::Equals) => Some(Word { name: Name::new(Prim::Equal.name()), span: token.span }),
        _ => None,
    })
}

fn infix(first: Expr, rest: Vec<(Word, Expr)>) -> Result<Expr, Diagnostic> {
    if let (ExprKind::Operator(prefix), Some((second, _))) = (&first.kind, rest.first())
        && (first.span.end - first.span.start) as usize <= prefix.as_str().len()
    {
        return Err(Diagnostic::syntax(
            second.span,
            format!("`{}` follows `{prefix}` with nothing between", second.name),
        )
        .hint("an argument that starts with an operator needs brackets, as in `* (+ 1 2) 3`"));
    }
    let loosest = Fixity { level: 0, associativity: Associativity::Left };
    operators::group(first, rest, |name| Prim::named(name.as_str()).and_then(Prim::fixity).unwrap_or(loosest))
}

fn operand<'a>() -> impl Parser<Tokens<'a>, Output = Expr> {
    (parser(argument), many(parser(argument))).map(|(function, arguments)| apply(function, arguments))
}

fn apply(function: Expr, arguments: Vec<Expr>) -> Expr {
    match arguments.last() {
        Some(last) => Expr { span: function.span.to(last.span), kind: ExprKind::Apply(Box::new(function), arguments) },
        None => function,
    }
}

fn argument<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    choice((parser(atom), parser(lambda), parser(let_in), parser(conditional), parser(case)))
        .parse_stream(input)
        .into_result()
}

fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let single = satisfy_map(|token: Token| {
        let kind = match token.kind {
            Kind::Name(name) => ExprKind::Name(name),
            Kind::Number(digits) => ExprKind::Number(digits),
            Kind::Char(c) => ExprKind::Char(c),
            Kind::Text(text) => ExprKind::Text(text),
            _ => return None,
        };
        Some(Expr { kind, span: token.span })
    });
    let bracketed = (mark(Mark::OpenRound), required("an expression"), must(mark(Mark::CloseRound), "`)`")).map(
        |(open, mut inner, close)| {
            inner.span = open.to(close);
            inner
        },
    );
    choice((single, bracketed, parser(tuple))).parse_stream(input).into_result()
}

fn tuple<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let members = sep_by1(required("an expression"), mark(Mark::Comma));
    let whole = (mark(Mark::OpenSquare), members, must(mark(Mark::CloseSquare), "`,` or `]`"));
    checked(whole, |(open, members, close): (Span, Vec<Expr>, Span)| match members.len() {
        1 => Err(Diagnostic::syntax(open.to(close), "a pair has two parts, as in `[a, b]`")
            .hint("round brackets group, and `CONS a NIL` is a list of one")),
        _ => Ok(Expr { kind: ExprKind::Tuple(members), span: open.to(close) }),
    })
    .parse_stream(input)
    .into_result()
}

fn lambda<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let parameters = must(many1(parser(atom)), "a parameter after the lambda");
    let dot = must(mark(Mark::Dot).or(mark(Mark::Arrow)), "`.` after the parameters");
    (mark(Mark::Lambda), parameters, dot, required("the body of the lambda"))
        .map(|(start, parameters, _, body)| Expr {
            span: start.to(body.span),
            kind: ExprKind::Lambda(parameters, Box::new(body)),
        })
        .parse_stream(input)
        .into_result()
}

fn let_in<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let keyword =
        mark(Mark::Let).map(|at| (at, Recursion::InTurn)).or(mark(Mark::LetRec).map(|at| (at, Recursion::Mutual)));
    let bindings = sep_end_by1(parser(binding), mark(Mark::Semicolon).or(mark(Mark::Comma)));
    (keyword, must(bindings, "a name to bind"), must(mark(Mark::In), "`in`"), required("an expression after `in`"))
        .map(|((start, recursion), bindings, _, body)| Expr {
            span: start.to(body.span),
            kind: ExprKind::Let(recursion, bindings, Box::new(body)),
        })
        .parse_stream(input)
        .into_result()
}

fn conditional<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let yes = must(mark(Mark::Then), "`then`").with(required("an expression after `then`"));
    let no = must(mark(Mark::Else), "`else`").with(required("an expression after `else`"));
    (mark(Mark::If), required("a condition"), yes, no)
        .map(|(start, condition, yes, no)| Expr {
            span: start.to(no.span),
            kind: ExprKind::If(Box::new([condition, yes, no])),
        })
        .parse_stream(input)
        .into_result()
}

/// `case e of { p -> a; q -> b }`, or without braces `case e of p -> a | q -> b`.
fn case<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let alternative = || {
        (operand(), must(mark(Mark::Arrow), "`->` after the pattern"), required("an expression after `->`"))
            .map(|(pattern, _, body)| Alternative { pattern, body })
    };
    let braced = (
        mark(Mark::OpenCurly),
        must(sep_end_by1(alternative(), mark(Mark::Semicolon).or(mark(Mark::Bar))), "a pattern"),
        must(mark(Mark::CloseCurly), "`;` or `}`"),
    )
        .map(|(_, alternatives, close)| (alternatives, close));
    let barred = optional(mark(Mark::Bar)).with(sep_by1(must(alternative(), "a pattern"), mark(Mark::Bar))).map(
        |alternatives: Vec<Alternative>| {
            let end = alternatives.last().map_or(Span::NONE, |last| last.body.span);
            (alternatives, end)
        },
    );
    (mark(Mark::Case), required("an expression to inspect"), must(mark(Mark::Of), "`of`"), braced.or(barred))
        .map(|(start, subject, _, (alternatives, end))| Expr {
            span: start.to(end),
            kind: ExprKind::Case(Box::new(subject), alternatives),
        })
        .parse_stream(input)
        .into_result()
}
