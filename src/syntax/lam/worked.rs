//! A reduction that was written out, with arrows between its terms.

use super::items;
use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Whether an `=` after these tokens defines or compares, rather than leading to the next term.
fn takes_equals(before: &[Token], equals: Token) -> bool {
    let item = &before[before
        .iter()
        .rposition(|token| token.column == 0)
        .unwrap_or(0)..];
    let is_opener = |token: &Token| {
        matches!(
            token.kind,
            TokenKind::Punctuation(
                Punctuation::Let
                    | Punctuation::LetRec
                    | Punctuation::If
                    | Punctuation::Data
                    | Punctuation::Equals
            )
        )
    };
    item.iter().any(is_opener) || items::is_definition(&[item, &[equals]].concat())
}

/// Each term of a reduction as an item of its own. An arrow may have the name of a rule touching it.
pub fn without_arrows(tokens: &[Token]) -> Result<Vec<Token>, Diagnostic> {
    let (mut kept, mut depth, mut is_binding, mut after_arrow) =
        (Vec::<Token>::new(), 0usize, false, None::<Token>);
    let (has_case, mut is_first) = (tokens.iter().any(|token| token.is(Punctuation::Of)), true);
    let is_followed = |at: usize| {
        tokens
            .get(at + 1)
            .is_some_and(|next| !next.starts_line && !next.is(Punctuation::Arrow))
    };
    for (at, &token) in tokens.iter().enumerate() {
        let is_arrow = token.is(Punctuation::Arrow) && (token.starts_line || !has_case)
            || token.is(Punctuation::Equals)
                && (token.starts_line || depth == 0 && !takes_equals(&kept, token));
        let is_rule = |name: Name| {
            ["b", "β", "α", "η", "δ", "beta", "alpha", "eta"]
                .contains(&name.as_str().trim_start_matches('_'))
        };
        match (token.kind, after_arrow) {
            _ if is_arrow && depth == 0 && !is_binding => {
                // The first term may be indented to line up with the others.
                kept.iter_mut()
                    .rfind(|token| token.starts_line)
                    .filter(|_| is_first)
                    .into_iter()
                    .for_each(|start| start.column = 0);
                (after_arrow, is_first) = (Some(token), false);
                continue;
            }
            // In `->b` the letter may be the whole next term.
            (TokenKind::Name(name), Some(arrow))
                if is_rule(name)
                    && token.span.start == arrow.span.end
                    && (name.as_str() != "b" || is_followed(at)) =>
            {
                continue;
            }
            (TokenKind::Operator(name), Some(arrow))
                if matches!(name.as_str(), ">" | "*" | "+")
                    && token.span.start == arrow.span.end =>
            {
                return Err(Diagnostic::syntax(
                    arrow.span.to(token.span),
                    "this arrow stands for several steps",
                )
                .hint("write each step, with `->`"));
            }
            _ => kept.push(if after_arrow.take().is_some() {
                Token {
                    column: 0,
                    starts_line: true,
                    ..token
                }
            } else {
                token
            }),
        }
        depth = (depth + usize::from(token.closer().is_some()))
            .saturating_sub(usize::from(token.closes()));
        is_binding = token.is(Punctuation::Lambda)
            || is_binding && !token.is(Punctuation::Dot) && !token.is(Punctuation::Arrow);
    }
    Ok(kept)
}
