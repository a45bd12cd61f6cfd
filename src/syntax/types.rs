//! Types as they are written. Nothing checks them, so only where they stand is kept.

use combine::{Parser, choice, optional, parser, sep_by, skip_many, skip_many1};

use super::stream::{Parsed, Tokens, checked, mark, must, so_far, word};
use super::token::Mark;
use crate::source::{Diagnostic, Span};

/// A type, perhaps with a context.
pub fn whole<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Span> {
    input.nested(|| {
        let arrow = mark(Mark::Arrow).or(mark(Mark::Implies));
        let rest = skip_many(arrow.with(must(skip_many1(parser(atom)), "a type after the arrow")));
        (parser(atom), skip_many(parser(atom)), rest, so_far()).map(|(first, (), (), last)| first.to(last))
    })
}

pub fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, Span> {
    let name = checked(word(), |word| match word.name.as_str() {
        "Float" | "Double" | "Rational" | "Fractional" | "Floating" | "RealFrac" => Err(Diagnostic::syntax(
            word.span,
            format!("floating point is not supported, so there is no `{}`", word.name),
        )
        .hint("there are only whole numbers, of any size")),
        _ => Ok(word.span),
    });
    let members = sep_by::<Vec<_>, _, _, _>(parser(whole), mark(Mark::Comma));
    let round = (mark(Mark::OpenRound), members, must(mark(Mark::CloseRound), "a type or `)`"))
        .map(|(open, _, close)| open.to(close));
    let square = (mark(Mark::OpenSquare), optional(parser(whole)), must(mark(Mark::CloseSquare), "`]`"))
        .map(|(open, _, close)| open.to(close));
    choice((name, round, square)).parse_stream(input).into_result()
}
