//! Reading `λfx.f(fx)` letter by letter, as books write it.

use rustc_hash::FxHashSet;

use super::items::is_definition;
use crate::source::{File, Span};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Where each letter of a word starts. Primes, digits and subscripts belong to the letter before them.
fn starts(word: &str) -> Vec<usize> {
    word.char_indices()
        .filter(|&(at, c)| at == 0 || c.is_alphabetic())
        .map(|(at, _)| at)
        .collect()
}

pub fn letters_of(word: &str) -> Vec<&str> {
    let starts = starts(word);
    starts
        .iter()
        .zip(starts.iter().skip(1).chain([&word.len()]))
        .map(|(&start, &end)| &word[start..end])
        .collect()
}

/// The names that the file defines or declares.
fn defined(tokens: &[Token]) -> FxHashSet<Name> {
    let mut is_in_data = false;
    let mut is_defined = |at: usize| {
        is_in_data = tokens[at].is(Punctuation::Data) || is_in_data && tokens[at].column > 0;
        let may_start = tokens[at].starts_line
            || at > 0
                && [
                    Punctuation::Let,
                    Punctuation::LetRec,
                    Punctuation::Semicolon,
                ]
                .iter()
                .any(|&mark| tokens[at - 1].is(mark));
        is_in_data
            || may_start
                && is_definition(&tokens[at..tokens.len().min(at + 40)])
                && tokens[at + 1..]
                    .iter()
                    .take_while(|token| !token.is(Punctuation::Equals))
                    .all(|token| token.column > 0)
    };
    (0..tokens.len())
        .filter(|&at| is_defined(at))
        .filter_map(|at| Some(tokens[at].word()?.name))
        .collect()
}

/// The tokens with each word taken apart, unless the file defines it or it `is_known`.
pub fn split(tokens: &[Token], file: &File, is_known: &dyn Fn(Name) -> bool) -> Vec<Token> {
    let (defined, mut apart) = (defined(tokens), Vec::new());
    for &token in tokens {
        match (token.kind, file.range(token.span)) {
            (TokenKind::Name(name), Some(bytes))
                if !defined.contains(&name)
                    && !is_known(name)
                    && !name.as_str().contains(['_', '?', '$'])
                    && !file.text[bytes.clone()].starts_with('`') =>
            {
                let (word, written) = (name.as_str(), &file.text[bytes]);
                let ([letters, places], ends) =
                    ([word, written].map(starts), [word.len(), written.len()]);
                for (index, &start) in letters.iter().enumerate() {
                    let place = |index: usize| {
                        token.span.start + places.get(index).copied().unwrap_or(ends[1]) as u32
                    };
                    let span = if places.len() == letters.len() {
                        Span {
                            start: place(index),
                            end: place(index + 1),
                        }
                    } else {
                        token.span
                    };
                    let kind = TokenKind::Name(Name::new(
                        &word[start..letters.get(index + 1).copied().unwrap_or(ends[0])],
                    ));
                    apart.push(Token {
                        kind,
                        span,
                        column: token.column + index as u32,
                        starts_line: token.starts_line && index == 0,
                        ..token
                    });
                }
            }
            _ => apart.push(token),
        }
    }
    apart
}

/// How the lambdas of a file name their parameters.
#[derive(Default)]
pub struct Parameters {
    /// One that could be letters run together: they differ, and it is no plural such as `xs`.
    pub doubtful: Option<Name>,
    /// A word beside another parameter, or one like `True`, which nobody would write who runs letters together.
    pub apart: Option<Name>,
}

pub fn parameters(tokens: &[Token]) -> Parameters {
    let mut found = Parameters::default();
    for (at, _) in tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.is(Punctuation::Lambda))
    {
        let names: Vec<Name> = tokens[at + 1..]
            .iter()
            .map_while(|token| {
                if let TokenKind::Name(name) = token.kind {
                    Some(name)
                } else {
                    None
                }
            })
            .collect();
        for &name in names.iter().filter(|name| starts(name.as_str()).len() > 1) {
            let word = name.as_str();
            let letters = letters_of(word);
            let is_doubtful = letters.len() <= 4
                && !word.ends_with('s')
                && !word.contains('_')
                && letters.iter().enumerate().all(|(at, letter)| {
                    letter.starts_with(char::is_lowercase) && !letters[..at].contains(letter)
                });
            found.doubtful = found.doubtful.or(is_doubtful.then_some(name));
            let is_capitalised = word.len() > 3
                && word
                    .chars()
                    .enumerate()
                    .all(|(at, c)| c.is_uppercase() == (at == 0));
            found.apart = found
                .apart
                .or((names.len() > 1 || is_capitalised).then_some(name));
        }
    }
    found
}
