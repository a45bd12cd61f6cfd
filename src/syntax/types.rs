//! Types as they are written.

use combine::{Parser, choice, many, optional, parser, sep_by};

use super::stream::{Parsed, Tokens, checked, mark, must, word};
use super::token::Mark;
use crate::source::Diagnostic;
use crate::term::{Former, WrittenType};

/// A type, perhaps with a context.
pub fn whole<'a>(input: &mut Tokens<'a>) -> Parsed<'a, WrittenType> {
    input.nested(|| {
        let arrow = mark(Mark::Arrow)
            .map(|_| Former::Arrow)
            .or(mark(Mark::Implies).map(|_| Former::Context));
        let application = checked(
            (parser(atom), many(parser(atom))),
            |(head, arguments): (_, Vec<_>)| applied(head, &arguments),
        );
        (
            application,
            optional((arrow, must(parser(whole), "a type after the arrow"))),
        )
            .map(|(first, rest)| match rest {
                Some((former, second)) => {
                    let span = first.span.to(second.span);
                    WrittenType::new(former, [first, second], span)
                }
                None => first,
            })
    })
}

pub fn applied(head: WrittenType, arguments: &[WrittenType]) -> Result<WrittenType, Diagnostic> {
    match (head.former, arguments.last()) {
        (_, None) => Ok(head),
        (Former::Named(_) | Former::List, Some(last)) => Ok(WrittenType::new(
            head.former,
            [&head.arguments, arguments].concat(),
            head.span.to(last.span),
        )),
        _ => Err(
            Diagnostic::syntax(head.span, "this type takes no arguments")
                .hint("is an arrow missing?"),
        ),
    }
}

pub fn atom<'a>(input: &mut Tokens<'a>) -> Parsed<'a, WrittenType> {
    let name = checked(word(), |word| match word.name.as_str() {
        "Float" | "Double" | "Rational" | "Fractional" | "Floating" | "RealFrac" => {
            Err(Diagnostic::syntax(
                word.span,
                format!(
                    "floating point is not supported, so there is no `{}`",
                    word.name
                ),
            )
            .hint("there are only whole numbers, of any size"))
        }
        _ => Ok(WrittenType::new(Former::Named(word.name), [], word.span)),
    });
    let members = sep_by::<Vec<_>, _, _, _>(parser(whole), mark(Mark::Comma));
    let round = (
        mark(Mark::OpenRound),
        members,
        must(mark(Mark::CloseRound), "a type or `)`"),
    )
        .map(|(open, members, close)| match &members[..] {
            [only] => WrittenType::new(only.former, only.arguments.clone(), open.to(close)),
            _ => WrittenType::new(Former::Tuple, members, open.to(close)),
        });
    let square = (
        mark(Mark::OpenSquare),
        optional(parser(whole)),
        must(mark(Mark::CloseSquare), "`]`"),
    )
        .map(|(open, member, close)| {
            WrittenType::new(Former::List, Vec::from_iter(member), open.to(close))
        });
    choice((name, round, square))
        .parse_stream(input)
        .into_result()
}
