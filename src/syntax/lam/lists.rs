//! Whether `[]` is Sabel's empty list or Leombruni's fat bar.
//!
//! The fat bar needs something on its right, so a `[]` with nothing there is a list, as is one among
//! parameters. Elsewhere it is a list only in a file that writes lists so, and in which nothing can
//! fail. The empty list is handed on as its two brackets.

use rustc_hash::FxHashSet;

use super::items;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    List,
    Either,
}

pub fn settle(tokens: Vec<Token>, doubts: &mut Vec<String>) -> Vec<Token> {
    let brackets = TokenKind::Operator(Name::new("[]"));
    if tokens.iter().all(|token| token.kind != brackets) {
        return tokens;
    }
    let readings = readings(&tokens);
    let has_lists =
        readings.contains(&Some(Reading::List)) || tokens.iter().any(|token| token.is_spelled(":"));
    let can_fail = can_fail(&tokens);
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

/// The note for `[a, b]` in a file that writes lists or booleans as Haskell does.
pub fn doubt_about_brackets(tokens: &[Token], defined: &FxHashSet<Name>) -> Option<String> {
    let sabels = ["Nil", "Cons", "True", "False"].map(Name::new);
    let are_built_in = !sabels.iter().any(|name| defined.contains(name));
    let is_haskell_like = |token: &Token| {
        token.is_spelled(":")
            || are_built_in && token.name().is_some_and(|name| sabels.contains(&name))
    };
    let (empty, filled): (Vec<&[Token]>, Vec<_>) = tokens
        .windows(2)
        .filter(|pair| pair[0].is(Punctuation::OpenSquare))
        .partition(|pair| pair[1].is(Punctuation::CloseSquare));
    let line = filled.first()?[0].line;
    (!empty.is_empty() || tokens.iter().any(is_haskell_like)).then(|| {
        format!(
            "the square brackets on line {line} make a tuple, or only group; a list is `a : b : []`"
        )
    })
}
