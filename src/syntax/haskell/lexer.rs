//! Haskell text to tokens.

use crate::source::{Diagnostic, File};
use crate::syntax::scan::Scanner;
use crate::syntax::token::Mark::*;
use crate::syntax::token::{Kind, Mark, Token};
use crate::term::Name;

const RESERVED: &[Mark] = &[
    Let, In, If, Then, Else, Case, Of, Data, Where, Do, Newtype, Type, Deriving, Module, Import,
    Infix, InfixLeft, InfixRight,
];
const RESERVED_SYMBOLS: &[Mark] = &[
    Lambda, Arrow, Equals, Bar, DotDot, HasType, From, Implies, At,
];
const PUNCTUATION: &[Mark] = &[
    Comma,
    Semicolon,
    Backtick,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
];

pub fn tokens(file: &File) -> Result<Vec<Token>, Diagnostic> {
    Scanner::tokens(file, next)
}

fn is_symbol(c: char) -> bool {
    "!#$%&*+./<=>?@\\^|-~:".contains(c)
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

fn next(scanner: &mut Scanner, first: char) -> Result<Option<Kind>, Diagnostic> {
    let rest = scanner.rest();
    if rest.starts_with("--") && !rest.trim_start_matches('-').starts_with(is_symbol) {
        scanner.skip_line();
        return Ok(None);
    }
    if rest.starts_with("{-") {
        return scanner.skip_nested_comment().map(|()| None);
    }
    Ok(Some(match first {
        '\'' => scanner.character()?,
        '"' => scanner.string()?,
        '0' if rest.starts_with("0x") => hexadecimal(scanner)?,
        '0'..='9' => scanner.number()?,
        _ if first.is_uppercase() => qualified_name(scanner),
        _ if first.is_alphabetic() || first == '_' => name(scanner)?,
        _ if is_symbol(first) => symbol(scanner),
        _ => scanner
            .take_mark(PUNCTUATION)
            .ok_or_else(|| scanner.stray(first))?,
    }))
}

fn hexadecimal(scanner: &mut Scanner) -> Result<Kind, Diagnostic> {
    let unreadable = scanner.error(2, "a hexadecimal number has from 1 to 32 digits");
    scanner.take(2);
    let number = u128::from_str_radix(scanner.take_while(|c| c.is_ascii_hexdigit()), 16)
        .map_err(|_| unreadable)?;
    Ok(Kind::Number(Name::new(&number.to_string())))
}

fn name(scanner: &mut Scanner) -> Result<Kind, Diagnostic> {
    let rest = scanner.rest();
    match &rest[..rest.find(|c| !is_name_part(c)).unwrap_or(rest.len())] {
        word @ ("class" | "instance") => Err(scanner
            .error(word.len(), format!("type classes are not supported, so there is no `{word}` declaration"))
            .hint(
                "`==`, `compare` and `show` already work on all data; for anything else, write an ordinary function",
            )),
        _ => Ok(scanner.word(is_name_part, RESERVED)),
    }
}

/// `Just`, `Data.List` or `List.sort`, as one name.
fn qualified_name(scanner: &mut Scanner) -> Kind {
    let (rest, mut length) = (scanner.rest(), 0);
    loop {
        let part = &rest[length..];
        length += part.find(|c| !is_name_part(c)).unwrap_or(part.len());
        let goes_on = rest[length..]
            .strip_prefix('.')
            .is_some_and(|after| after.starts_with(char::is_alphabetic));
        if !(goes_on && part.starts_with(char::is_uppercase)) {
            return Kind::Name(Name::new(scanner.take(length)));
        }
        length += 1;
    }
}

/// `!` and `~` mark a pattern when they touch what follows and not what precedes.
fn symbol(scanner: &mut Scanner) -> Kind {
    let touches_previous = scanner
        .previous_char()
        .is_some_and(|c| is_name_part(c) || ")]}\"".contains(c));
    if !touches_previous && (scanner.rest().starts_with("\\~") || scanner.rest().starts_with("\\!"))
    {
        scanner.take(1);
        return Kind::Mark(Lambda);
    }
    let symbol = scanner.take_while(is_symbol);
    let is_prefix = !touches_previous
        && scanner
            .rest()
            .starts_with(|c: char| is_name_part(c) || "([\"".contains(c));
    let marks = RESERVED_SYMBOLS
        .iter()
        .chain([Bang, Tilde].iter().filter(|_| is_prefix));
    marks
        .into_iter()
        .find(|mark| mark.spelling() == symbol)
        .map_or_else(
            || Kind::Operator(Name::new(symbol)),
            |&mark| Kind::Mark(mark),
        )
}
