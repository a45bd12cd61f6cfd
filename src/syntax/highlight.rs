//! What each stretch of a Haskell or L text is, for syntax colours.

use std::ops::Range;

use super::scan::Scanner;
use super::token::{Token, TokenKind};
use super::{haskell, l};
use crate::source::Sources;
use crate::term::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Variable,
    /// A name at the start of a line, which the line defines or gives a type.
    Defined,
    Constructor,
    Literal,
    Operator,
    Keyword,
    Punctuation,
}

/// The bytes of each token, in order. What lies between them is space or comment. `None` for
/// another notation, and for a text that cannot be cut into tokens.
pub fn lexemes(text: &str, notation: Notation) -> Option<Vec<(Range<usize>, Lexeme)>> {
    let sources = match notation {
        Notation::LiterateHaskell => Sources::new("", &haskell::code_of(text)),
        _ => Sources::new("", text),
    };
    let file = sources.main();
    let tokens = match notation {
        Notation::Haskell | Notation::LiterateHaskell => {
            let (tokens, _) = haskell::tokens(file).ok()?;
            tokens
        }
        Notation::L => Scanner::tokens(file, l::token).ok()?,
        _ => return None,
    };
    let lexemes = tokens
        .iter()
        .filter_map(|token| Some((file.range(token.span)?, lexeme(token))));
    Some(lexemes.collect())
}

fn lexeme(token: &Token) -> Lexeme {
    match token.kind {
        TokenKind::Name(name) if name.is_constructor() => Lexeme::Constructor,
        TokenKind::Name(_) if token.column == 0 => Lexeme::Defined,
        TokenKind::Name(_) => Lexeme::Variable,
        TokenKind::Number(_) | TokenKind::Fraction(_) | TokenKind::Char(_) | TokenKind::Text(_) => {
            Lexeme::Literal
        }
        TokenKind::Operator(_) => Lexeme::Operator,
        TokenKind::Punctuation(mark) if mark.spelling().starts_with(char::is_alphabetic) => {
            Lexeme::Keyword
        }
        TokenKind::Punctuation(_) | TokenKind::Quotation => Lexeme::Punctuation,
    }
}
