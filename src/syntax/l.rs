//! The `.l` notation: the language L of Grange's thesis (section 1.2).
//!
//! ```text
//! body        = declaration* result
//! result      = expression ;
//!             | if ( expression ) body else body ;
//!             | match expression (| pattern -> body)+ ;
//! declaration = fun name name* = body
//!             | let name = body
//!             | type Name name* = (| Name type*)+ ;
//! ```

use combine::{Parser, choice, eof, many, many1, optional, parser, sep_by1};

use super::ast::{
    Alternative, DataType, Declaration, Expr, ExprKind, Field, Item, Variant, WrittenEquation,
};
use super::scan::Scanner;
use super::stream::{Parsed, Tokens, checked, leaf, mark, must, so_far, symbol, word};
use super::token::Punctuation::{self, *};
use super::token::{TokenKind, check_brackets};
use super::{operators, types};
use crate::source::{Diagnostic, File, Span};
use crate::term::{Keyword, Name};

const RESERVED: &[Punctuation] = &[Fun, Let, Type, If, Else, Match];
const PUNCTUATION: &[Punctuation] = &[Equals, Semicolon, Bar, OpenRound, CloseRound];
/// Longer spellings come before their prefixes.
const OPERATORS: &[&str] = &[
    "==", "!=", "/=", "<=", ">=", "&&", "||", "+", "-", "*", "/", "<", ">",
];

/// A last expression after the declarations is accepted in place of `main`.
pub fn parse(file: &File) -> Result<Vec<Item>, Diagnostic> {
    let tokens = Scanner::tokens(file, token)?;
    check_brackets(&tokens)?;
    let program = (
        parser(declarations),
        optional(parser(result).map(Item::Expression)),
    );
    let (mut items, last) = Tokens::parse(&tokens, program)?;
    items.extend(last);
    Ok(items)
}

pub(super) fn token(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if scanner.take_if("--") || scanner.take_if("//") {
        scanner.skip_line();
        return Ok(None);
    }
    Ok(Some(match first {
        '0'..='9' => scanner.number()?,
        _ if first.is_alphabetic() || first == '_' => {
            scanner.word(|c| c.is_alphanumeric() || matches!(c, '_' | '\''), RESERVED)
        }
        _ if scanner.take_if("->") => TokenKind::Punctuation(Arrow),
        _ if let Some(&operator) = OPERATORS.iter().find(|operator| scanner.take_if(operator)) => {
            let name = if operator == "!=" { "/=" } else { operator };
            TokenKind::Operator(Name::new(name))
        }
        _ => scanner
            .take_mark(PUNCTUATION)
            .ok_or_else(|| scanner.stray(first))?,
    }))
}

/// Any `;` may be missing at the end of the file.
fn end<'a>() -> impl Parser<Tokens<'a>, Output = ()> {
    must(mark(Semicolon).map(|_| ()).or(eof()), "`;`")
}

fn declarations<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Vec<Item>> {
    let rest = || must(mark(Equals), "`=`").with(must(parser(body), "a body after `=`"));
    let function = (
        mark(Fun),
        must(word(), "the function's name"),
        many(word().map(Expr::from)),
        rest(),
    )
        .map(|(_, name, parameters, body)| {
            Declaration::Function(WrittenEquation::prefix(name, parameters, body))
        });
    let value = (mark(Let), must(word(), "a name"), rest()).map(|(_, name, body)| {
        Declaration::InTurn(WrittenEquation::prefix(name, Vec::new(), body))
    });
    let declaration = function.or(value).map(Item::Declaration);
    many(declaration.or(data_type().map(Item::Data)))
        .parse_stream(input)
        .into_result()
}

fn data_type<'a>() -> impl Parser<Tokens<'a>, Output = DataType> {
    let variant = || {
        (
            must(word(), "a constructor"),
            many(parser(types::atom).map(Field::plain)),
        )
            .map(|(name, fields)| Variant::prefix(name, fields))
    };
    let header = (
        mark(Type),
        must(word(), "the type's name"),
        many(word()),
        must(mark(Equals), "`=`"),
        optional(mark(Bar)),
    );
    (header, sep_by1(variant(), mark(Bar)), end()).map(
        |((_, name, parameters, ..), variants, ())| DataType::plain(name, parameters, variants),
    )
}

fn body<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let start = input.peek().map(|token| token.span).unwrap_or_default();
    input.nested(|| {
        let last = must(parser(result), "an expression, `if` or `match`");
        checked((parser(declarations), last), move |(items, result)| {
            local_block(start, items, result)
        })
    })
}

/// `result` in the scope of what `items` declare.
fn local_block(start: Span, items: Vec<Item>, result: Expr) -> Result<Expr, Diagnostic> {
    let mut declared = Vec::new();
    for item in items {
        match item {
            Item::Declaration(declaration) => declared.push(declaration),
            Item::Data(data) => {
                let message = "a type inside a function is not supported";
                return Err(
                    Diagnostic::syntax(data.name.span, message).hint("move it to the top level")
                );
            }
            _ => unreachable!("L declares only values and data types"),
        }
    }
    if declared.is_empty() {
        return Ok(result);
    }
    Ok(Expr {
        span: start.to(result.span),
        kind: ExprKind::Block(Keyword::Let, declared, Box::new(result)),
    })
}

/// The `;` of an `if` or a `match` itself may be left out, as the thesis sometimes does.
fn result<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let condition = must(parser(bracketed), "a condition in brackets");
    let conditional = (
        mark(If),
        condition,
        parser(body),
        must(mark(Else), "`else`"),
        parser(body),
    )
        .map(|(start, condition, yes, _, no)| Expr {
            span: start.to(no.span),
            kind: ExprKind::If(Box::new([condition, yes, no])),
        });
    let alternative = (
        mark(Bar),
        must(parser(expression), "a pattern"),
        must(mark(Arrow), "`->` after the pattern"),
        parser(body),
    )
        .map(|(_, pattern, _, body)| Alternative { pattern, body });
    let matching = (
        mark(Match),
        must(parser(expression), "an expression to match"),
        must(many1(alternative), "`|` and a pattern"),
        so_far(),
    )
        .map(|(start, subject, alternatives, last)| Expr {
            span: start.to(last),
            kind: ExprKind::Case(Box::new(subject), alternatives),
        });
    conditional
        .or(matching)
        .skip(optional(mark(Semicolon)))
        .or(parser(expression).skip(end()))
        .parse_stream(input)
        .into_result()
}

fn bracketed<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    (
        mark(OpenRound),
        must(parser(expression), "an expression"),
        must(mark(CloseRound), "`)`"),
    )
        .map(|(open, inner, close)| Expr {
            kind: inner.into_kind(),
            span: open.to(close),
        })
        .parse_stream(input)
        .into_result()
}

fn application<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    let atom = || choice((leaf(), parser(bracketed)));
    (atom(), many(atom()))
        .map(|(function, arguments)| Expr::apply(function, arguments))
        .parse_stream(input)
        .into_result()
}

fn expression<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Expr> {
    input.nested(|| operators::signed_chain(application, symbol()))
}
