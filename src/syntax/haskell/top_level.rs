//! The declarations that only a module can hold.

use combine::error::Commit;
use combine::{Parser, choice, many, optional, parser, satisfy, sep_by1};

use super::data::{data_type, declared_name};
use super::declarations::{declaration, declarations, required_type};
use super::{Extensions, header, unread};
use crate::syntax::ast::{ClassOrInstance, Item, Synonym};
use crate::syntax::stream::{Parsed, Tokens, checked, mark, must, so_far, word};
use crate::syntax::token::{Punctuation, Token};
use crate::syntax::types;
use crate::term::{Cause, Feature};

/// One item, which is left unread if it uses an extension that we lack.
pub fn item<'a>(input: &mut Tokens<'a>, extensions: &Extensions) -> Parsed<'a, Item> {
    let tokens = input.current_item();
    let cause = match (tokens, extensions.used_in(tokens)) {
        ([], _) => return readable_item(input),
        (_, Some((extension, place))) => Cause::extension(extension, place),
        ([first, second, ..], _) if is_foreign(first, second) => {
            Feature::Foreign.needed_by("this declaration", first.span.to(second.span))
        }
        _ => {
            let Some(extension) = extensions.may_excuse_a_failure() else {
                return readable_item(input);
            };
            match input.try_whole_item(readable_item) {
                Ok(item) => return Ok((item, Commit::Commit(()))),
                Err(failure) => {
                    let mut cause = Cause::extension(extension, failure.span);
                    cause.diagnostic.hint = Some(format!("without it: {}", failure.message));
                    cause
                }
            }
        }
    };
    input.at += tokens.len();
    Ok((
        Item::Unread(unread::unread(tokens, cause)),
        Commit::Commit(()),
    ))
}

fn is_foreign(first: &Token, second: &Token) -> bool {
    first.is_spelled("foreign") && (second.is(Punctuation::Import) || second.is_spelled("export"))
}

fn readable_item<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Item> {
    if is_default_declaration(input.current_item()) {
        let keyword = satisfy(|_| true);
        return keyword
            .with(parser(types::atom))
            .map(Item::Defaults)
            .parse_stream(input)
            .into_result();
    }
    let deriving = mark(Punctuation::Deriving)
        .with(must(mark(Punctuation::Instance), "`instance`"))
        .with(required_type());
    choice((
        parser(header::import).map(Item::Import),
        parser(synonym).map(Item::Synonym),
        parser(data_type).map(Item::Data),
        class_or_instance(Punctuation::Class).map(Item::Class),
        class_or_instance(Punctuation::Instance).map(Item::Instance),
        deriving.map(Item::Deriving),
        parser(declaration).map(Item::Declaration),
    ))
    .parse_stream(input)
    .into_result()
}

/// Anywhere else, `default` is an ordinary name.
fn is_default_declaration(tokens: &[Token]) -> bool {
    let [first, open, ..] = tokens else {
        return false;
    };
    first.is_spelled("default")
        && open.is(Punctuation::OpenRound)
        && !tokens.iter().any(|token| token.is(Punctuation::Equals))
}

fn synonym<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Synonym> {
    let head = checked(must(parser(types::whole), "the type's name"), |head| {
        declared_name(&head)
    });
    (
        mark(Punctuation::Type),
        head,
        must(mark(Punctuation::Equals), "`=`"),
        required_type(),
    )
        .map(|(start, (name, parameters), _, meaning)| Synonym {
            name,
            parameters,
            span: start.to(meaning.span),
            meaning,
        })
        .parse_stream(input)
        .into_result()
}

fn class_or_instance<'a>(
    keyword: Punctuation,
) -> impl Parser<Tokens<'a>, Output = ClassOrInstance> {
    let body = optional(mark(Punctuation::Where).with(declarations()));
    let dependency = (
        many(word()),
        must(mark(Punctuation::Arrow), "`->`"),
        many(word()),
    )
        .map(|(from, _, to)| [from, to]);
    let dependencies =
        optional(mark(Punctuation::Bar).with(sep_by1(dependency, mark(Punctuation::Comma))));
    (
        mark(keyword),
        must(parser(types::whole), "the name of a class"),
        dependencies,
        body,
        so_far(),
    )
        .map(|(start, head, dependencies, body, end)| ClassOrInstance {
            head,
            dependencies: dependencies.unwrap_or_default(),
            body: body.unwrap_or_default(),
            span: start.to(end),
        })
}
