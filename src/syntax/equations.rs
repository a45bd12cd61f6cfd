//! A unification problem: equations between types, written as Haskell writes them.
//!
//! ```text
//! problem  = equations | { equations }
//! equation = type = type
//! ```
//!
//! A comma, a semicolon or a line break stands between two equations.

use combine::{Parser, parser, sep_end_by};

use super::scan::Scanner;
use super::stream::{Tokens, mark, must};
use super::token::{Punctuation, Token, TokenKind, check_brackets};
use super::types::{self, TypeExpression};
use crate::source::{Diagnostic, File};

/// Longer spellings come before their prefixes.
const MARKS: &[(&str, Punctuation)] = &[
    ("->", Punctuation::Arrow),
    ("→", Punctuation::Arrow),
    ("⟶", Punctuation::Arrow),
    ("=?", Punctuation::Equals),
    ("?=", Punctuation::Equals),
    ("=.", Punctuation::Equals),
    ("==", Punctuation::Equals),
    ("=", Punctuation::Equals),
    ("≐", Punctuation::Equals),
    ("≟", Punctuation::Equals),
    ("~", Punctuation::Equals),
    (",", Punctuation::Comma),
    (";", Punctuation::Semicolon),
    ("(", Punctuation::OpenRound),
    (")", Punctuation::CloseRound),
    ("[", Punctuation::OpenSquare),
    ("]", Punctuation::CloseSquare),
    ("{", Punctuation::OpenCurly),
    ("}", Punctuation::CloseCurly),
];

/// The two sides of each equation.
pub fn parse(file: &File) -> Result<Vec<[TypeExpression; 2]>, Diagnostic> {
    let tokens = Scanner::tokens(file, token)?;
    check_brackets(&tokens)?;
    let inside = match &tokens[..] {
        [open, inside @ .., close]
            if open.is(Punctuation::OpenCurly) && close.is(Punctuation::CloseCurly) =>
        {
            inside
        }
        all => all,
    };
    let tokens = with_separators(inside);
    let equation = (
        parser(types::whole),
        must(mark(Punctuation::Equals), "`=`"),
        must(parser(types::whole), "a type after `=`"),
    )
        .map(|(left, _, right)| [left, right]);
    Tokens::parse(&tokens, sep_end_by(equation, mark(Punctuation::Comma)))
}

fn token(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if scanner.take_if("--") || scanner.take_if("#") {
        scanner.skip_line();
        return Ok(None);
    }
    // ML starts a type variable with a prime.
    if first.is_alphabetic() || first == '\'' {
        let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '′');
        return Ok(Some(scanner.word(is_part, &[])));
    }
    match MARKS.iter().find(|(spelling, _)| scanner.take_if(spelling)) {
        Some(&(_, mark)) => Ok(Some(TokenKind::Punctuation(mark))),
        None => Err(scanner
            .stray(first)
            .hint("write equations between types, such as `a -> [b] = Int -> c, (b, b) = d`")),
    }
}

/// The same tokens with a comma wherever an equation ends.
fn with_separators(tokens: &[Token]) -> Vec<Token> {
    let comma = TokenKind::Punctuation(Punctuation::Comma);
    let mut separated: Vec<Token> = Vec::new();
    let mut depth = 0;
    let mut has_equals = false;
    for &token in tokens {
        let is_between_types = separated.last().is_some_and(Token::ends_expression)
            && (token.is_name() || token.closer().is_some());
        if depth == 0 && has_equals && token.starts_line && is_between_types {
            separated.push(Token {
                kind: comma,
                ..token
            });
            has_equals = false;
        }
        if depth == 0 && token.is_any(&[Punctuation::Comma, Punctuation::Semicolon]) {
            separated.push(Token {
                kind: comma,
                ..token
            });
            has_equals = false;
        } else {
            separated.push(token);
        }
        has_equals |= token.is(Punctuation::Equals);
        depth = token.depth_after(depth);
    }
    separated
}
