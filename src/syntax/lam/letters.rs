//! Reading `λfx.f(fx)` letter by letter, as books write it.

use rustc_hash::FxHashSet;

use super::items::is_definition;
use crate::source::{File, Span};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Where each letter of a word starts. Primes, digits and subscripts belong to the letter before
/// them.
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

/// How far to look for the `=` of a definition.
const LONGEST_HEAD: usize = 40;

/// A local definition may start after one of these.
const BEFORE_BINDING: &[Punctuation] = &[
    Punctuation::Let,
    Punctuation::LetRec,
    Punctuation::Semicolon,
];

/// The names that the file defines or declares.
fn defined(tokens: &[Token]) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    let mut is_in_data = false;
    for (at, token) in tokens.iter().enumerate() {
        is_in_data = token.is(Punctuation::Data) || (is_in_data && token.column > 0);
        if (is_in_data || starts_definition(tokens, at))
            && let Some(word) = token.word()
        {
            names.insert(word.name);
        }
    }
    names
}

fn starts_definition(tokens: &[Token], at: usize) -> bool {
    let may_start = tokens[at].starts_line || (at > 0 && tokens[at - 1].is_any(BEFORE_BINDING));
    let end = tokens.len().min(at + LONGEST_HEAD);
    let mut parameters = tokens[at + 1..]
        .iter()
        .take_while(|token| !token.is(Punctuation::Equals));
    may_start && is_definition(&tokens[at..end]) && parameters.all(|token| token.column > 0)
}

/// The tokens with each word taken apart, unless the file defines it or it `is_known`.
pub fn split(tokens: &[Token], file: &File, is_known: &dyn Fn(Name) -> bool) -> Vec<Token> {
    let defined = defined(tokens);
    let mut apart = Vec::new();
    for &token in tokens {
        if let Some(name) = token.name()
            && let Some(bytes) = file.range(token.span)
            && !defined.contains(&name)
            && !is_known(name)
            && !name.as_str().contains(['_', '?', '$'])
            && !file.text[bytes.clone()].starts_with('`')
        {
            push_letters(&mut apart, token, name.as_str(), &file.text[bytes]);
        } else {
            apart.push(token);
        }
    }
    apart
}

/// Adds a token for each letter of `word`. The text may have it `written` in another alphabet, so
/// the spans are measured on that.
fn push_letters(apart: &mut Vec<Token>, token: Token, word: &str, written: &str) {
    let letters = letters_of(word);
    let written_letters = letters_of(written);
    let mut start = token.span.start;
    for (index, letter) in letters.iter().enumerate() {
        // A ligature is one letter in the text and two in the word, so the two do not line up.
        let mut span = token.span;
        if written_letters.len() == letters.len() {
            let end = start + written_letters[index].len() as u32;
            span = Span { start, end };
            start = end;
        }
        apart.push(Token {
            kind: TokenKind::Name(Name::new(letter)),
            span,
            column: token.column + index as u32,
            starts_line: token.starts_line && index == 0,
            ..token
        });
    }
}

/// How the lambdas of a file name their parameters.
#[derive(Default)]
pub struct Parameters {
    /// One that could be letters run together: they differ, and it is no plural such as `xs`.
    pub doubtful: Option<Name>,
    /// A word beside another parameter, or one like `True`, which nobody would write who runs
    /// letters together.
    pub apart: Option<Name>,
}

pub fn parameters(tokens: &[Token]) -> Parameters {
    let mut found = Parameters::default();
    for (at, token) in tokens.iter().enumerate() {
        if !token.is(Punctuation::Lambda) {
            continue;
        }
        let names: Vec<Name> = tokens[at + 1..].iter().map_while(Token::name).collect();
        for &name in &names {
            let word = name.as_str();
            if starts(word).len() <= 1 {
                continue;
            }
            if could_be_letters(word) {
                found.doubtful.get_or_insert(name);
            }
            if names.len() > 1 || is_capitalised_word(word) {
                found.apart.get_or_insert(name);
            }
        }
    }
    found
}

fn could_be_letters(word: &str) -> bool {
    let letters = letters_of(word);
    letters.len() <= 4
        && !word.ends_with('s')
        && !word.contains('_')
        && letters.iter().enumerate().all(|(at, letter)| {
            letter.starts_with(char::is_lowercase) && !letters[..at].contains(letter)
        })
}

fn is_capitalised_word(word: &str) -> bool {
    word.len() > 3
        && word
            .chars()
            .enumerate()
            .all(|(at, c)| c.is_uppercase() == (at == 0))
}
