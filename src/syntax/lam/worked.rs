//! A reduction that was written out, with arrows between its terms.
//!
//! An *arrow* here leads from one term to the next. `->` and `=` have other uses inside a term, so
//! most of the work is telling those apart.

use super::items;
use crate::source::{Diagnostic, File};
use crate::syntax::arrow::Arrow;
use crate::syntax::scan::Scanner;
use crate::syntax::token::{Punctuation, Token, TokenKind};

/// After one of these, an `=` belongs to the item that it is in.
const BEFORE_OWN_EQUALS: &[Punctuation] = &[
    Punctuation::Let,
    Punctuation::LetRec,
    Punctuation::If,
    Punctuation::Data,
    Punctuation::Where,
];

pub struct Working {
    /// Each term of the reduction is an item of its own.
    pub tokens: Vec<Token>,
    pub arrows: Vec<Arrow>,
}

/// Takes an arrow that only a reduction has, if one comes next.
pub fn take_arrow(scanner: &mut Scanner) -> bool {
    let Some((_, length)) = Arrow::unmistakable(scanner.rest()) else {
        return false;
    };
    scanner.take(length);
    true
}

pub fn separate(tokens: &[Token], file: &File) -> Result<Working, Diagnostic> {
    let has_bare_case = tokens
        .windows(2)
        .any(|pair| pair[0].is(Punctuation::Of) && !pair[1].is(Punctuation::OpenCurly));
    let only_term = last_of_only_definitions(tokens);
    let mut kept: Vec<Token> = Vec::new();
    let mut arrows: Vec<Arrow> = Vec::new();
    let mut depth = 0;
    let mut in_parameters = false;
    let mut follows_arrow = false;
    // What an arrow leads to is a term, however much it looks like the start of a definition.
    let mut may_define = true;
    for &token in without_full_stop(tokens) {
        let is_label = arrows
            .last()
            .is_some_and(|arrow| token.span.start < arrow.span.end);
        if is_label {
            continue;
        }
        // In `-> = x 0` the sign is the function of the next term.
        let is_operator = follows_arrow && !token.starts_line && token.is(Punctuation::Equals);
        let is_only_term =
            arrows.is_empty() && only_term.is_some_and(|start| token.span.start > start);
        let is_outermost = depth == 0 && !in_parameters && !is_operator;
        if is_unmistakable(token, file) && depth == 0
            || is_outermost && is_arrow(token, &kept, has_bare_case, may_define, is_only_term)
        {
            if arrows.is_empty() {
                arrows.extend(settle_first_term(&mut kept));
            }
            arrows.push(Arrow::read(file, token.span)?);
            follows_arrow = true;
            in_parameters = false;
            continue;
        }
        if follows_arrow {
            follows_arrow = false;
            may_define = false;
            // An item starts in column 0.
            kept.push(Token {
                column: 0,
                starts_line: true,
                ..token
            });
        } else {
            may_define |= token.column == 0;
            kept.push(token);
        }
        depth = token.depth_after(depth);
        if token.is(Punctuation::Lambda) {
            in_parameters = true;
        } else if token.is_any(&[Punctuation::Dot, Punctuation::Arrow]) {
            in_parameters = false;
        }
    }
    Ok(Working {
        tokens: kept,
        arrows,
    })
}

/// Makes the last line of `kept`, which an arrow follows, a term. It may be indented to line up
/// with the others, and it may look like a definition. Gives the arrow that was in it, if any.
fn settle_first_term(kept: &mut Vec<Token>) -> Option<Arrow> {
    let start = kept.iter().rposition(|token| token.starts_line)?;
    kept[start].column = 0;
    if !items::is_definition(&kept[start..]) {
        return None;
    }
    let mut depth = 0;
    let equals = (start..kept.len()).find(|&at| {
        depth = kept[at].depth_after(depth);
        depth == 0 && kept[at].is(Punctuation::Equals)
    })?;
    // `M = term -> …` names the term, and `Y H = H (Y H) -> …` takes a step.
    if equals == start + 1 {
        kept.push(kept[start]);
        return None;
    }
    let span = kept.remove(equals).span;
    let second = kept.get_mut(equals)?;
    second.column = 0;
    second.starts_line = true;
    Some(Arrow {
        span,
        ..Arrow::PLAIN
    })
}

/// Where the last item starts, if every item looks like a definition.
fn last_of_only_definitions(tokens: &[Token]) -> Option<u32> {
    let mut items = tokens.chunk_by(|_, next| next.column != 0);
    let last = items.clone().next_back()?;
    items
        .all(items::is_definition)
        .then_some(last[0].span.start)
}

/// A book ends a reduction as it ends a sentence.
fn without_full_stop(tokens: &[Token]) -> &[Token] {
    match tokens {
        [rest @ .., last] if last.is(Punctuation::Dot) => rest,
        _ => tokens,
    }
}

/// `-->` is not, since a lambda may be written with it.
fn is_unmistakable(token: Token, file: &File) -> bool {
    let written = file.range(token.span).map_or("", |bytes| &file.text[bytes]);
    token.is(Punctuation::Arrow) && written != "-->" && Arrow::unmistakable(written).is_some()
}

/// Whether `token`, which is outside all brackets and parameters, leads to the next term. The
/// alternatives of a `case` without braces have arrows of their own.
fn is_arrow(
    token: Token,
    before: &[Token],
    has_bare_case: bool,
    may_define: bool,
    is_only_term: bool,
) -> bool {
    match token.kind {
        TokenKind::Punctuation(Punctuation::Arrow) => token.starts_line || !has_bare_case,
        TokenKind::Punctuation(Punctuation::Equals) => {
            token.starts_line || !takes_equals(before, token, may_define, is_only_term)
        }
        _ => false,
    }
}

/// Whether an `=` after these tokens defines or compares, rather than leading to the next term.
/// `K a b = (λy. a) b = a` could be a definition, but not if there would then be no term at all.
fn takes_equals(before: &[Token], equals: Token, may_define: bool, is_only_term: bool) -> bool {
    let item_start = before.iter().rposition(|token| token.column == 0);
    let item = &before[item_start.unwrap_or(0)..];
    if item.iter().any(|token| token.is_any(BEFORE_OWN_EQUALS)) {
        return true;
    }
    if item.iter().any(|token| token.is(Punctuation::Equals)) {
        return !is_only_term;
    }
    may_define && items::is_definition(&[item, &[equals]].concat())
}
