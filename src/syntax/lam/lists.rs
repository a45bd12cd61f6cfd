//! Whether `[]` is Sabel's empty list or Leombruni's fat bar.
//!
//! The fat bar needs something on its right, so a `[]` with nothing there is a list, as is one among
//! parameters. Elsewhere it is a list only in a file that writes lists so, and in which nothing can
//! fail. The empty list is handed on as its two brackets.

use super::items;
use crate::syntax::token::{Punctuation, Token, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    List,
    Either,
}

pub fn settle(tokens: &[Token], doubts: &mut Vec<String>) -> Vec<Token> {
    let readings = readings(tokens);
    let has_lists =
        readings.contains(&Some(Reading::List)) || tokens.iter().any(|token| token.is_spelled(":"));
    let can_fail = can_fail(tokens);
    let are_all_lists = has_lists && !can_fail;
    if let Some(at) = readings
        .iter()
        .position(|&reading| reading == Some(Reading::Either))
        && has_lists == can_fail
    {
        let line = tokens[at].line;
        doubts.push(format!(
            "`[]` on line {line} is the fat bar; the empty list is `Nil`"
        ));
    }
    doubts.extend(bracketed_list(tokens, has_lists));

    let mut settled = Vec::with_capacity(tokens.len());
    for (&token, reading) in tokens.iter().zip(readings) {
        if reading.is_some_and(|reading| reading == Reading::List || are_all_lists) {
            settled.push(token.read_as(Punctuation::OpenSquare.into()));
            settled.push(Token {
                column: token.column + 1,
                starts_line: false,
                ..token.read_as(Punctuation::CloseSquare.into())
            });
        } else {
            settled.push(token);
        }
    }
    settled
}

/// For each `[]`, what its place allows.
fn readings(tokens: &[Token]) -> Vec<Option<Reading>> {
    let mut readings = Vec::with_capacity(tokens.len());
    let mut depth = 0;
    let mut in_parameters = false;
    for (at, token) in tokens.iter().enumerate() {
        depth = token.depth_after(depth);
        if token.is_any(&[Punctuation::Dot, Punctuation::Arrow, Punctuation::Equals]) {
            in_parameters = false;
        } else if token.is(Punctuation::Lambda) || items::starts_definition(tokens, at) {
            in_parameters = true;
        }
        if !token.is_spelled("[]") || token.typed.is_some() || token.is_name() {
            readings.push(None);
            continue;
        }
        let next = tokens.get(at + 1).filter(|next| {
            let starts_binding = next.starts_line && items::starts_definition(tokens, at + 1);
            depth > 0 || next.column > 0 && !starts_binding
        });
        let is_in_brackets =
            at > 0 && tokens[at - 1].is(Punctuation::OpenRound) && next.is_some_and(Token::closes);
        let may_be_bar = is_in_brackets || next.is_some_and(Token::starts_expression);
        readings.push(Some(if may_be_bar && !in_parameters {
            Reading::Either
        } else {
            Reading::List
        }));
    }
    readings
}

/// Whether there is any use for a fat bar: `FAIL`, `ERROR` or a lambda with a pattern.
fn can_fail(tokens: &[Token]) -> bool {
    let is_pattern = |token: &Token| {
        !token.is_name()
            || ["NIL", "true", "false"]
                .iter()
                .any(|name| token.is_spelled(name))
    };
    tokens
        .iter()
        .any(|token| token.is_spelled("FAIL") || token.is_spelled("ERROR"))
        || tokens
            .windows(2)
            .any(|pair| pair[0].is(Punctuation::Lambda) && is_pattern(&pair[1]))
}

/// The note for `[a, b]` in a file that writes lists as Haskell does.
fn bracketed_list(tokens: &[Token], has_lists: bool) -> Option<String> {
    let uses_sabels_names = |token: &Token| {
        ["Nil", "Cons", "True", "False"]
            .iter()
            .any(|name| token.is_spelled(name))
            || token
                .typed
                .is_some_and(|typed| typed.as_str().ends_with("List"))
    };
    let has_data = tokens.iter().any(|token| token.is(Punctuation::Data));
    let bracket = tokens.windows(2).find(|pair| {
        pair[0].is(Punctuation::OpenSquare)
            && pair[1].kind != TokenKind::Punctuation(Punctuation::CloseSquare)
    })?[0];
    (has_lists || !has_data && tokens.iter().any(uses_sabels_names)).then(|| {
        format!(
            "the square brackets on line {} make a tuple, or only group; a list is `a : b : []`",
            bracket.line
        )
    })
}
