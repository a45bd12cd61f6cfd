//! A reduction that was written out, with arrows between its terms.
//!
//! An *arrow* here leads from one term to the next, and is written `->` or `=`. Both have other
//! uses inside a term, so most of the work is telling those apart.

use super::items;
use crate::source::Diagnostic;
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// What may be written on an arrow, with or without a `_` before it.
const RULES: &[&str] = &["b", "β", "α", "η", "δ", "beta", "alpha", "eta"];

/// After one of these, an `=` belongs to the item that it is in.
const BEFORE_OWN_EQUALS: &[Punctuation] = &[
    Punctuation::Let,
    Punctuation::LetRec,
    Punctuation::If,
    Punctuation::Data,
    Punctuation::Equals,
];

/// Each term of a reduction as an item of its own. An arrow may have the name of a rule touching
/// it.
pub fn without_arrows(tokens: &[Token]) -> Result<Vec<Token>, Diagnostic> {
    let has_case = tokens.iter().any(|token| token.is(Punctuation::Of));
    let mut kept: Vec<Token> = Vec::new();
    let mut depth = 0;
    let mut in_parameters = false;
    let mut is_first_term = true;
    // The arrow just passed, until the term after it starts.
    let mut pending_arrow: Option<Token> = None;
    for (at, &token) in tokens.iter().enumerate() {
        if depth == 0 && !in_parameters && is_arrow(token, &kept, has_case) {
            // The first term may be indented to line up with the others.
            if is_first_term && let Some(start) = kept.iter_mut().rfind(|token| token.starts_line) {
                start.column = 0;
            }
            is_first_term = false;
            pending_arrow = Some(token);
            continue;
        }
        if let Some(arrow) = pending_arrow {
            if token.span.start == arrow.span.end {
                if names_rule(token, tokens.get(at + 1)) {
                    continue;
                }
                refuse_several_steps(arrow, token)?;
            }
            pending_arrow = None;
            // An item starts in column 0.
            kept.push(Token {
                column: 0,
                starts_line: true,
                ..token
            });
        } else {
            kept.push(token);
        }
        depth = token.depth_after(depth);
        if token.is(Punctuation::Lambda) {
            in_parameters = true;
        } else if token.is_any(&[Punctuation::Dot, Punctuation::Arrow]) {
            in_parameters = false;
        }
    }
    Ok(kept)
}

/// Whether `token`, which is outside all brackets and parameters, leads to the next term.
fn is_arrow(token: Token, before: &[Token], has_case: bool) -> bool {
    match token.kind {
        TokenKind::Punctuation(Punctuation::Arrow) => token.starts_line || !has_case,
        TokenKind::Punctuation(Punctuation::Equals) => {
            token.starts_line || !takes_equals(before, token)
        }
        _ => false,
    }
}

/// Whether an `=` after these tokens defines or compares, rather than leading to the next term.
fn takes_equals(before: &[Token], equals: Token) -> bool {
    let item_start = before.iter().rposition(|token| token.column == 0);
    let item = &before[item_start.unwrap_or(0)..];
    item.iter().any(|token| token.is_any(BEFORE_OWN_EQUALS))
        || items::is_definition(&[item, &[equals]].concat())
}

/// Whether `token`, which touches an arrow, is the name of a rule.
fn names_rule(token: Token, next: Option<&Token>) -> bool {
    let Some(name) = token.name() else {
        return false;
    };
    // In `->b` the letter may be the whole next term.
    if name.as_str() == "b" {
        return next.is_some_and(|next| !next.starts_line && !next.is(Punctuation::Arrow));
    }
    RULES.contains(&name.as_str().trim_start_matches('_'))
}

/// `->>`, `->*` and `->+` leave steps out. `token` is what touches the arrow.
fn refuse_several_steps(arrow: Token, token: Token) -> Result<(), Diagnostic> {
    if let TokenKind::Operator(name) = token.kind
        && matches!(name.as_str(), ">" | "*" | "+")
    {
        let span = arrow.span.to(token.span);
        let message = "this arrow stands for several steps";
        return Err(Diagnostic::syntax(span, message).hint("write each step, with `->`"));
    }
    Ok(())
}
