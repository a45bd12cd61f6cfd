//! A module's header and its imports (Report 5.2 and 5.3).

use combine::{Parser, choice, optional, parser, satisfy, sep_end_by, skip_many, skip_many1};

use super::expressions::variable;
use crate::source::Diagnostic;
use crate::syntax::ast::{Header, Identifier, Import, ListedEntity, Members, Selection};
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far, word};
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// A word that is reserved only here.
fn keyword<'a>(spelling: &'static str) -> impl Parser<Tokens<'a>, Output = Token> {
    satisfy(move |token: Token| token.is_spelled(spelling))
}

fn module_name<'a>() -> impl Parser<Tokens<'a>, Output = Identifier> {
    checked(must(word(), "the name of a module"), |word| {
        if word.name.is_constructor() {
            Ok(word)
        } else {
            Err(Diagnostic::syntax(
                word.span,
                "the name of a module starts with a capital letter",
            ))
        }
    })
}

pub fn module<'a>() -> impl Parser<Tokens<'a>, Output = Header> {
    (
        mark(Punctuation::Module),
        must(word(), "the module's name"),
        optional(parser(entities)),
        must(mark(Punctuation::Where), "`where`"),
    )
        .map(|(start, name, exports, end)| Header {
            name,
            exports,
            span: start.to(end),
        })
}

pub fn import<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Import> {
    let qualified = || optional(keyword("qualified")).map(|keyword| keyword.is_some());
    let package = optional(satisfy(|token: Token| {
        matches!(token.kind, TokenKind::Text(_))
    }));
    let selection = choice((
        keyword("hiding")
            .with(must(parser(entities), "the names to hide, in brackets"))
            .map(Selection::Hiding),
        parser(entities).map(Selection::Only),
    ));
    (
        mark(Punctuation::Import).skip(optional(keyword("safe"))),
        qualified().skip(package),
        module_name(),
        qualified(),
        optional(keyword("as").with(module_name())),
        optional(selection),
        so_far(),
    )
        .map(
            |(start, before, module, after, alias, selection, end)| Import {
                module,
                is_qualified: before || after,
                alias,
                selection: selection.unwrap_or(Selection::Everything),
                span: start.to(end),
            },
        )
        .parse_stream(input)
        .into_result()
}

fn entities<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Vec<ListedEntity>> {
    mark(Punctuation::OpenRound)
        .skip(skip_many(mark(Punctuation::Comma)))
        .with(sep_end_by(
            parser(entity),
            skip_many1(mark(Punctuation::Comma)),
        ))
        .skip(must(mark(Punctuation::CloseRound), "a name, `,` or `)`"))
        .parse_stream(input)
        .into_result()
}

fn entity<'a>(input: &mut Tokens<'a>) -> Parsed<'a, ListedEntity> {
    let members = mark(Punctuation::OpenRound)
        .with(choice((
            mark(Punctuation::DotDot).map(|_| Members::All),
            sep_end_by(variable(), mark(Punctuation::Comma)).map(Members::Listed),
        )))
        .skip(must(mark(Punctuation::CloseRound), "`..`, a name or `)`"));
    let named =
        optional(mark(Punctuation::Type)).with((variable(), optional(word()), optional(members)));
    let named = checked(named, |(first, second, members)| match second {
        Some(synonym) if first.name.as_str() == "pattern" => Ok(ListedEntity::Value(synonym)),
        Some(second) => Err(Diagnostic::syntax(
            second.span,
            "a comma is missing before this name",
        )),
        None if first.name.is_constructor() => Ok(ListedEntity::Type(
            first,
            members.unwrap_or(Members::Listed(Vec::new())),
        )),
        None => Ok(ListedEntity::Value(first)),
    });
    mark(Punctuation::Module)
        .with(module_name())
        .map(ListedEntity::Module)
        .or(named)
        .parse_stream(input)
        .into_result()
}
