//! How far a body goes in a program that has no closing words.
//!
//! It is one command there, so `while b do c; d` runs `d` once, after the loop. Whoever has only
//! forgotten `od` means something else, and the layout often shows which was meant.

use super::program::{Construct, Phrase};
use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token};

/// Refuses a command that is indented as if it were in a body, and is not. Gives a note if such a
/// command shares the body's line.
pub fn check(program: &Phrase, tokens: &[Token]) -> Result<Option<String>, Diagnostic> {
    let index_at = |place: u32| tokens.partition_point(|token| token.span.start < place);
    let mut doubt = None;
    let mut pending = vec![program];
    while let Some(phrase) = pending.pop() {
        pending.extend(phrase.parts().iter().rev());
        if !matches!(phrase.construct(), Construct::If | Construct::While) {
            continue;
        }
        let keyword = tokens[index_at(phrase.span().start)];
        let [last, semicolon, next, ..] = tokens[index_at(phrase.span().end) - 1..] else {
            continue;
        };
        let body_start = phrase
            .parts()
            .last()
            .map_or(0, |body| index_at(body.span().start));
        let is_bracketed = last.closes() && tokens[body_start - 1].closer().is_some();
        if is_bracketed || !semicolon.is(Punctuation::Semicolon) || next.closes() {
            continue;
        }
        if next.starts_line && next.column > keyword.column {
            let message = format!("this is indented under {keyword}, whose body is one command");
            return Err(Diagnostic::syntax(next.span, message)
                .hint("put the body in brackets, or close it with `od`, `fi` or `end`"));
        }
        if !next.starts_line && doubt.is_none() {
            doubt = Some(format!(
                "the body of {keyword} on line {} ends at the first `;`; brackets make it longer",
                keyword.line
            ));
        }
    }
    Ok(doubt)
}
