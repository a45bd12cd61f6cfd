//! `.lam` text to tokens.
//!
//! Terms are often pasted from books and slides, so most symbols have several spellings.

use unicode_normalization::UnicodeNormalization;

use super::{context, worked};
use crate::source::{Diagnostic, File};
use crate::syntax::scan::{Scanner, is_invisible, is_lambda};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// Each spelling, with the operator that it means.
/// Longer spellings come before their prefixes.
const OPERATORS: &[(&str, &str)] = &[
    ("**", "**"),
    ("==", "=="),
    ("/=", "/="),
    ("<=", "<="),
    (">=", ">="),
    ("&&", "&&"),
    ("||", "||"),
    ("[]", "[]"),
    ("▯", "[]"),
    ("□", "[]"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("<", "<"),
    (">", ">"),
    ("−", "-"),
    ("–", "-"),
    ("×", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "/="),
    ("!=", "/="),
    ("∧", "&&"),
    ("∨", "||"),
    ("^", "^"),
];

/// Other ways to write a mark.
const SYNONYMS: &[(&str, Punctuation)] = &[
    ("->", Punctuation::Arrow),
    ("=>", Punctuation::Arrow),
    ("→", Punctuation::Arrow),
    ("⟶", Punctuation::Arrow),
    ("⇒", Punctuation::Arrow),
    ("↦", Punctuation::Arrow),
    (":=", Punctuation::Equals),
    ("≔", Punctuation::Equals),
    ("≜", Punctuation::Equals),
    ("≝", Punctuation::Equals),
    ("≡", Punctuation::Equals),
    (":", Punctuation::Dot),
    ("·", Punctuation::Dot),
    ("⋅", Punctuation::Dot),
    ("•", Punctuation::Dot),
];

const PUNCTUATION: &[Punctuation] = {
    use Punctuation::*;
    &[
        Lambda,
        Dot,
        Equals,
        Comma,
        Semicolon,
        Bar,
        OpenRound,
        CloseRound,
        OpenSquare,
        CloseSquare,
        OpenCurly,
        CloseCurly,
    ]
};

const RESERVED: &[Punctuation] = &[
    Punctuation::Let,
    Punctuation::LetRec,
    Punctuation::In,
    Punctuation::Then,
    Punctuation::Else,
    Punctuation::Of,
];

pub fn tokens(file: &File, is_worked: bool) -> Result<Vec<Token>, Diagnostic> {
    let tokens = Scanner::tokens(file, |scanner, first| {
        if is_worked && worked::take_arrow(scanner) {
            Ok(Some(TokenKind::Punctuation(Punctuation::Arrow)))
        } else {
            next(scanner, first)
        }
    })?;
    Ok(context::settle(tokens))
}

fn is_name_part(c: char) -> bool {
    !is_lambda(c)
        && (c.is_alphanumeric()
            || is_invisible(c)
            || matches!(c, '_' | '\'' | '?' | '′' | '″' | '‴' | '’'))
}

/// A name as it would be typed. Mathematical alphabets and ligatures become plain letters, and
/// primes apostrophes.
fn plain(word: &str) -> Name {
    let mut spelling = String::new();
    for c in word.chars().filter(|&c| !is_invisible(c)) {
        match c {
            '′' | '’' => spelling.push('\''),
            '″' => spelling.push_str("''"),
            '‴' => spelling.push_str("'''"),
            '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | '\u{2126}' | 'ﬀ'..='ﬆ' => {
                spelling.extend(std::iter::once(c).nfkc())
            }
            _ => spelling.push(c),
        }
    }
    Name::new(&spelling)
}

fn next(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if scanner.take_if("--") || scanner.take_if("#") || scanner.take_if("//") {
        scanner.skip_line();
        return Ok(None);
    }
    if scanner.rest().starts_with("{-") {
        scanner.skip_nested_comment()?;
        return Ok(None);
    }
    Ok(Some(match first {
        _ if is_lambda(first) => {
            scanner.take(first.len_utf8());
            TokenKind::Punctuation(Punctuation::Lambda)
        }
        _ if let Some(mark) = take_spelling(scanner, first, SYNONYMS) => {
            TokenKind::Punctuation(mark)
        }
        '\'' => scanner.character()?,
        '"' => scanner.string()?,
        '`' => quoted_name(scanner)?,
        '0'..='9' if let Some(length) = fraction_length(scanner.rest()) => {
            TokenKind::Fraction(Name::new(scanner.take(length)))
        }
        '0'..='9' => scanner.number()?,
        '$' if scanner.rest()[1..].starts_with(is_name_part) => {
            scanner.take(1);
            TokenKind::Name(Name::new(&format!("${}", scanner.take_while(is_name_part))))
        }
        _ if first.is_alphabetic() || first == '_' => match scanner.word(is_name_part, RESERVED) {
            TokenKind::Name(name) if !name.as_str().is_ascii() => {
                TokenKind::Name(plain(name.as_str()))
            }
            other => other,
        },
        _ if let Some(name) = take_spelling(scanner, first, OPERATORS) => {
            TokenKind::Operator(Name::new(name))
        }
        _ => scanner
            .take_mark(PUNCTUATION)
            .ok_or_else(|| scanner.stray(first))?,
    }))
}

/// The length of the decimal fraction that `text` starts with, such as `1.5` or `1.0e-2`.
fn fraction_length(text: &str) -> Option<usize> {
    // Where the digits end that follow one of `leads` at `start`, or else `start`.
    let digits_after = |start: usize, leads: &[&str]| {
        let mut rests = leads
            .iter()
            .filter_map(|lead| text[start..].strip_prefix(lead));
        match rests.find(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            Some(rest) => text.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len(),
            None => start,
        }
    };
    let whole = digits_after(0, &[""]);
    let end = digits_after(digits_after(whole, &["."]), &["e", "e-", "e+"]);
    (end > whole).then_some(end)
}

/// Takes the first spelling in `table` that comes next, and gives what it means.
fn take_spelling<T: Copy>(scanner: &mut Scanner, first: char, table: &[(&str, T)]) -> Option<T> {
    for &(spelling, meaning) in table {
        if spelling.starts_with(first) && scanner.take_if(spelling) {
            return Some(meaning);
        }
    }
    None
}

/// Any spelling is a name between backticks, which is how a stage writes Haskell's operators.
fn quoted_name(scanner: &mut Scanner) -> Result<TokenKind, Diagnostic> {
    let unclosed = scanner.error(
        1,
        "this backtick is not closed by another right after a name",
    );
    scanner.take(1);
    let name = scanner.take_while(|c| c != '`' && !c.is_whitespace() && !c.is_control());
    if !name.is_empty() && scanner.take_if("`") {
        Ok(TokenKind::Name(Name::new(name)))
    } else {
        Err(unclosed)
    }
}
