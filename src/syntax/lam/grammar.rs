//! The grammar of one `.lam` item.
//!
//! ```text
//! item        = (binding | data | expression) (where binding; …)?
//! binding     = (name atom* | pattern) = expression
//! expression  = (operator argument* | operand) (operator operand)*
//! operand     = argument+
//! argument    = atom | lambda | let | if | case
//! atom        = name | number | character | string | ( expression, … ) | [ expression, … ] | ~ atom
//! ```

use combine::{
    Parser, choice, look_ahead, many, many1, optional, parser, satisfy_map, sep_by1, sep_end_by1,
};

use super::context::case_label;
use super::scopes::{mentions, variables};
use super::sharing::{Clause, letrec};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{
    Alternative, DataType, Declaration, Expr, ExprKind, Field, Identifier, Item, Position,
    Recursion, Variant, WrittenEquation,
};
use crate::syntax::operators::{Link, chained};
use crate::syntax::stream::{Parsed, Tokens, checked, conditional, leaf, mark, must, word};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::syntax::types::{self, TypeExpression};
use crate::term::{Keyword, Name, Prim};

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

pub fn where_clause<'a>() -> impl Parser<Tokens<'a>, Output = Option<Clause>> {
    optional((mark(Punctuation::Where), local_bindings()))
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

fn local_bindings<'a>() -> impl Parser<Tokens<'a>, Output = Vec<Declaration>> {
    let separator = mark(Punctuation::Semicolon).or(mark(Punctuation::Comma));
    must(
        sep_end_by1(parser(local_binding), separator),
        "a name to bind",
    )
}

/// A name at the start is what is defined, unless `:` follows it.
fn local_binding<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Declaration> {
    if let [first, second, ..] = input.tokens[input.at..]
        && first.kind.usual_spelling().is_none()
        && !second.is_spelled(":")
    {
        return parser(binding)
            .map(Declaration::Function)
            .parse_stream(input)
            .into_result();
    }
    (
        parser(pattern),
        must(mark(Punctuation::Equals), "`=`"),
        required("an expression after `=`"),
    )
        .map(|(pattern, _, body)| Declaration::Pattern(pattern, body))
        .parse_stream(input)
        .into_result()
}

/// Of the operators, only `:` can stand in one.
fn pattern<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let cons = satisfy_map(|token: Token| token.is_spelled(":").then_some(token));
    let rest = many((cons, must(operand(), "a pattern after `:`")));
    checked((operand(), rest), |(first, rest)| infix(first, rest))
        .parse_stream(input)
        .into_result()
}

fn required<'a>(what: &'static str) -> impl Parser<Tokens<'a>, Output = Expr> {
    must(parser(expression), what)
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| {
        let prefix = (
            operator(),
            many::<Vec<_>, _, _>(parser(argument)),
            optional(look_ahead(operator())),
        );
        let prefix = checked(prefix, |(first, arguments, next)| match next {
            Some(next) if arguments.is_empty() => Err(Diagnostic::syntax(
                next.span,
                format!("{next} follows {first} with nothing between"),
            )
            .hint("an argument that starts with an operator needs brackets, as in `* (+ 1 2) 3`")),
            _ => Ok(Expr::apply(named(first).into(), arguments)),
        });
        let rest = many((operator(), must(operand(), "an operand after the operator")));
        checked((prefix.or(operand()), rest), |(first, rest)| {
            infix(first, rest)
        })
    })
}

fn operator<'a>() -> impl Parser<Tokens<'a>, Output = Token> {
    satisfy_map(|token: Token| match token.kind {
        TokenKind::Operator(_) => Some(token),
        TokenKind::Punctuation(Punctuation::Equals) => {
            Some(token.read_as(TokenKind::Operator(Name::new(Prim::Equal.name()))))
        }
        _ => None,
    })
}

fn named(operator: Token) -> Identifier {
    Identifier {
        name: Name::new(operator.kind.usual_spelling().unwrap_or_default()),
        span: operator.span,
    }
}

fn infix(first: Expr, rest: Vec<(Token, Expr)>) -> Result<Expr, Diagnostic> {
    refuse_chained_comparison(rest.iter().map(|&(operator, _)| operator))?;
    let mut links = vec![Link::Operand(first)];
    for (operator, operand) in rest {
        links.extend([Link::Operator(named(operator)), Link::Operand(operand)]);
    }
    Ok(chained(links))
}

/// Grouping would refuse `a ≤ b = c` too, but it no longer knows how the operators were typed.
fn refuse_chained_comparison(operators: impl Iterator<Item = Token>) -> Result<(), Diagnostic> {
    let level = |prim: Option<Prim>| prim.and_then(Prim::fixity).map(|fixity| fixity.level);
    let comparing = level(Some(Prim::Equal));
    let mut comparison = None;
    for operator in operators {
        match level(Prim::named(named(operator).name.as_str())) {
            level
                if level == comparing
                    && let Some(earlier) = comparison.replace(operator) =>
            {
                let message = format!("{operator} cannot follow {earlier} without brackets");
                return Err(Diagnostic::syntax(operator.span, message).hint(
                    "neither binds tighter than the other, so brackets must say which comes first",
                ));
            }
            level @ Some(_) if level < comparing => comparison = None,
            _ => {}
        }
    }
    Ok(())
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
    let tilde = mark(Punctuation::Tilde);
    let inner =
        parser(|input: &mut Tokens<'a>| input.nested(|| must(parser(atom), "a pattern after `~`")));
    let lazy = (tilde, inner).map(|(tilde, inner): (Span, Expr)| Expr {
        span: tilde.to(inner.span),
        kind: ExprKind::Lazy(Box::new(inner)),
    });
    choice((leaf(), parser(bracketed), lazy))
        .parse_stream(input)
        .into_result()
}

/// Round and square brackets are alike, except when they are empty.
fn bracketed<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let (opener, closer, expected) = match input.peek() {
        Some(open) if open.is(Punctuation::OpenSquare) => (
            Punctuation::OpenSquare,
            Punctuation::CloseSquare,
            "`,` or `]`",
        ),
        _ => (Punctuation::OpenRound, Punctuation::CloseRound, "`)`"),
    };
    let kind_of = move |mut members: Vec<Expr>| match members.len() {
        0 if opener == Punctuation::OpenSquare => ExprKind::List(members),
        1 => members.remove(0).into_kind(),
        _ => ExprKind::Tuple(members),
    };
    // `[,]` is the function that builds a pair.
    let commas = many1(mark(Punctuation::Comma))
        .map(|commas: Vec<Span>| ExprKind::TupleConstructor(commas.len() + 1));
    let nothing = look_ahead(mark(closer)).map(move |_| kind_of(Vec::new()));
    let members = sep_by1(required("an expression"), mark(Punctuation::Comma)).map(kind_of);
    (
        mark(opener),
        choice((commas, nothing, members)),
        must(mark(closer), expected),
    )
        .map(|(open, kind, close)| Expr {
            kind,
            span: open.to(close),
        })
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
    (
        keyword,
        local_bindings(),
        must(mark(Punctuation::In), "`in`"),
        required("an expression after `in`"),
    )
        .map(|((start, recursion), bindings, _, body)| {
            let span = start.to(body.span);
            match recursion {
                Recursion::Mutual => letrec(bindings, body, span),
                Recursion::InTurn => in_turn(bindings, body, span),
            }
        })
        .parse_stream(input)
        .into_result()
}

/// A `let` for each pattern, and one for each run of names between them.
fn in_turn(mut bindings: Vec<Declaration>, mut body: Expr, whole: Span) -> Expr {
    let mut equations = Vec::new();
    while let Some(binding) = bindings.pop() {
        let is_first = bindings.is_empty();
        let span_from = |start: Span| if is_first { whole } else { start.to(whole) };
        match binding {
            Declaration::Pattern(pattern, value) => {
                let span = span_from(pattern.span);
                let kind = pattern_let(pattern, value, body, span);
                body = Expr { kind, span };
            }
            Declaration::Function(equation) => {
                let span = span_from(equation.head);
                equations.push(equation);
                if !matches!(bindings.last(), Some(Declaration::Function(_))) {
                    let run = equations.drain(..).rev().collect();
                    let kind = ExprKind::Let(Recursion::InTurn, run, Box::new(body));
                    body = Expr { kind, span };
                }
            }
            _ => {}
        }
    }
    body
}

/// It is not recursive (Leombruni 3.3.4), and a block is. So if the value mentions a name that the
/// pattern binds anew, it is the redex `(λ~p. body) value`.
fn pattern_let(pattern: Expr, value: Expr, body: Expr, span: Span) -> ExprKind {
    if !variables([&pattern])
        .into_iter()
        .any(|name| mentions(&value, name))
    {
        let binding = Declaration::Pattern(pattern, value);
        return ExprKind::Block(Keyword::Let, vec![binding], Box::new(body));
    }
    let lazy = Expr {
        span: pattern.span,
        kind: ExprKind::Lazy(Box::new(pattern)),
    };
    let kind = ExprKind::Lambda(vec![lazy], Box::new(body));
    ExprKind::Apply(Box::new(Expr { kind, span }), vec![value])
}

/// `case e of { p -> a; q -> b }`, or without braces `case e of p -> a | q -> b`.
fn case<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let braced = (
        mark(Punctuation::OpenCurly),
        must(
            sep_end_by1(
                parser(alternative),
                mark(Punctuation::Semicolon).or(mark(Punctuation::Bar)),
            ),
            "a pattern",
        ),
        must(mark(Punctuation::CloseCurly), "`;` or `}`"),
    )
        .map(|(_, alternatives, close)| (alternatives, close));
    let barred = optional(mark(Punctuation::Bar))
        .with(sep_by1(
            must(parser(alternative), "a pattern"),
            mark(Punctuation::Bar),
        ))
        .map(|alternatives: Vec<Alternative>| {
            let end = alternatives
                .last()
                .map_or(Span::NONE, |last| last.body.span);
            (alternatives, end)
        });
    (
        satisfy_map(|token: Token| token.is(Punctuation::Case).then_some(token)),
        required("an expression to inspect"),
        must(mark(Punctuation::Of), "`of`"),
        braced.or(barred),
    )
        .map(|(keyword, scrutinee, _, (alternatives, end))| Expr {
            span: keyword.span.to(end),
            kind: ExprKind::Case(Box::new(labelled(keyword, scrutinee)), alternatives),
        })
        .parse_stream(input)
        .into_result()
}

/// `case_T e` says that `e` has the type `T`.
fn labelled(keyword: Token, scrutinee: Expr) -> Expr {
    let Some(label) = keyword.typed.and_then(|typed| case_label(typed.as_str())) else {
        return scrutinee;
    };
    let label = TypeExpression::named(Identifier {
        name: Name::new(label),
        span: keyword.span,
    });
    Expr {
        span: scrutinee.span,
        kind: ExprKind::Annotated(Box::new(scrutinee), label),
    }
}

/// `p -> e`, which may be in brackets as a whole.
fn alternative<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Alternative> {
    let mut plain = (
        parser(pattern),
        must(mark(Punctuation::Arrow), "`->` after the pattern"),
        required("an expression after `->`"),
    )
        .map(|(pattern, _, body)| Alternative { pattern, body });
    if let [open, inside @ ..] = &input.tokens[input.at..]
        && open.is(Punctuation::OpenRound)
        && inside
            .iter()
            .find(|token| !token.is_name())
            .is_some_and(|next| next.is(Punctuation::Arrow))
    {
        return mark(Punctuation::OpenRound)
            .with(plain)
            .skip(must(mark(Punctuation::CloseRound), "`)`"))
            .parse_stream(input)
            .into_result();
    }
    plain.parse_stream(input).into_result()
}
