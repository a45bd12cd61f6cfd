//! Reading `λfx.f(fx)` letter by letter, as books write it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::items::defined;
use super::scopes::Survey;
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

/// The tokens with each word taken apart, unless the file defines it or it `is_known`.
pub fn split(tokens: &[Token], file: &File, is_known: &dyn Fn(Name) -> bool) -> Vec<Token> {
    let defined = defined(tokens);
    let mut apart = Vec::new();
    for &token in tokens {
        if let Some(name) = token.name()
            && let Some(bytes) = file.range(token.span)
            && !defined.contains(&name)
            && !is_known(name)
            && !name.as_str().contains(['_', '?', '$', '-'])
            && name.as_str().starts_with(char::is_alphabetic)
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
            if starts(word).len() <= 1 || !word.starts_with(char::is_alphabetic) {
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
    // A stage makes names such as `arg'1`.
    let is_made_up = word.contains('\'') && word.ends_with(|c: char| c.is_ascii_digit());
    letters.len() <= 4
        && !word.ends_with('s')
        && !is_made_up
        && !word.contains(['_', '-'])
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

/// Two letters that are more likely a word.
const SHORT_WORDS: &[&str] = &["id", "no", "ok", "fn", "hi", "go"];

/// Whether reading the free words letter by letter gives an unused parameter a use, while none of
/// them, and no parameter, is plainly a word.
pub fn would_bind(survey: &Survey, is_free: &dyn Fn(Name) -> bool) -> bool {
    let is_word = |parameter: &Name| {
        let (word, letters) = (parameter.as_str(), letters_of(parameter.as_str()));
        letters.len() > 1
            && !(could_be_letters(word) && may_be_run(word, &letters, &FxHashSet::default()))
    };
    if survey.parameters.iter().any(is_word) {
        return false;
    }
    let bound: FxHashSet<&str> = survey
        .parameters
        .iter()
        .flat_map(|name| letters_of(name.as_str()))
        .collect();
    // For each letter, the positions of the free words that have it.
    let mut holders: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (position, word) in survey
        .free
        .iter()
        .enumerate()
        .filter(|(_, word)| is_free(**word))
    {
        let letters = letters_of(word.as_str());
        if !may_be_run(word.as_str(), &letters, &bound) {
            return false;
        }
        for letter in letters {
            holders.entry(letter).or_default().push(position);
        }
    }
    survey.unused.iter().any(|(parameter, scope)| {
        let mut positions = letters_of(parameter.as_str())
            .into_iter()
            .filter_map(|letter| holders.get(letter));
        positions.any(|positions| {
            let first = positions.partition_point(|&position| position < scope.start);
            positions
                .get(first)
                .is_some_and(|position| scope.contains(position))
        })
    })
}

fn may_be_run(word: &str, letters: &[&str], bound: &FxHashSet<&str>) -> bool {
    let is_plural = matches!(letters, [first, "s"] if bound.contains(first));
    let is_alphabetical = word
        .as_bytes()
        .windows(2)
        .all(|pair| pair[0].wrapping_add(1) == pair[1]);
    match letters.len() {
        _ if letters.iter().all(|letter| bound.contains(letter)) => true,
        _ if word.contains(['_', '?', '$', '-']) => false,
        0..=2 => !is_plural && !SHORT_WORDS.contains(&word),
        _ => is_alphabetical || !word.contains(['a', 'e', 'i', 'o', 'u']),
    }
}
