//! Haskell text to tokens (Report 2).

use num_bigint::BigUint;

use super::Extensions;
use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::syntax::scan::{Scanner, is_invisible};
use crate::syntax::token::Punctuation::*;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

const RESERVED: &[Punctuation] = &[
    Let, In, If, Then, Else, Case, Of, Data, Where, Do, Newtype, Type, Deriving, Module, Import,
    Infix, InfixLeft, InfixRight, Class, Instance,
];
const RESERVED_SYMBOLS: &[Punctuation] = &[
    Lambda, Arrow, Equals, Bar, DotDot, HasType, From, Implies, At,
];
const PUNCTUATION: &[Punctuation] = &[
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

/// Turning a literal of another base into decimal digits takes quadratic time.
const MOST_DIGITS: usize = 10_000;

pub fn tokens(file: &File) -> Result<(Vec<Token>, Extensions), Diagnostic> {
    let mut lexer = Lexer::default();
    let tokens = Scanner::tokens(file, |scanner, first| {
        if lexer.skip_comment(scanner)? {
            Ok(None)
        } else {
            lexer.token(scanner, first).map(Some)
        }
    })?;
    Ok((tokens, lexer.extensions))
}

#[derive(Default)]
struct Lexer {
    extensions: Extensions,
    /// Where each `#if` that is still open starts.
    conditionals: Vec<Span>,
}

fn is_symbol(c: char) -> bool {
    if c.is_ascii() {
        let stands_alone = matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`');
        return c.is_ascii_punctuation() && !stands_alone && !matches!(c, '_' | '\'' | '"');
    }
    let is_quote_or_dash = matches!(c, '«' | '»' | '\u{2010}'..='\u{201f}' | '\u{2212}');
    !(c.is_alphanumeric()
        || c.is_whitespace()
        || c.is_control()
        || is_invisible(c)
        || is_quote_or_dash)
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

impl Lexer {
    /// Says whether there was one. Pragmas and the lines of the C preprocessor count as comments.
    fn skip_comment(&mut self, scanner: &mut Scanner) -> Result<bool, Diagnostic> {
        let rest = scanner.rest();
        let starts_line = scanner.previous_char().is_none_or(|c| c == '\n');
        if rest.starts_with("--") && !rest.trim_start_matches('-').starts_with(is_symbol)
            || starts_line && rest.starts_with("#!")
        {
            scanner.skip_line();
        } else if rest.starts_with("{-") {
            scanner.skip_nested_comment()?;
            let comment = &rest[..rest.len() - scanner.rest().len()];
            if let Some(pragma) = comment
                .strip_prefix("{-#")
                .and_then(|inside| inside.strip_suffix("#-}"))
            {
                self.extensions.read_pragma(pragma);
            }
        } else if starts_line && rest.starts_with('#') && self.extensions.has("CPP") {
            self.skip_directive(scanner);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn skip_directive(&mut self, scanner: &mut Scanner) {
        let place = scanner.span(1);
        let line = scanner.take_while(|c| c != '\n');
        let mut words = line
            .split(|c| !is_name_part(c))
            .filter(|word| !word.is_empty());
        match words.next() {
            Some("if" | "ifdef" | "ifndef") => self.conditionals.push(place),
            Some("endif") => self
                .extensions
                .conditionals
                .extend(self.conditionals.pop().map(|start| start.to(place))),
            Some("define") => self.extensions.macros.extend(words.next().map(Name::new)),
            _ => {}
        }
        let mut goes_on = line.ends_with('\\');
        while goes_on && scanner.take_if("\n") {
            goes_on = scanner.take_while(|c| c != '\n').ends_with('\\');
        }
    }

    fn token(&self, scanner: &mut Scanner, first: char) -> Result<TokenKind, Diagnostic> {
        if let Some(length) = self.quotation(scanner.rest()) {
            scanner.take(length);
            return Ok(TokenKind::Quotation);
        }
        Ok(match first {
            '\'' => scanner.character()?,
            '"' => scanner.string()?,
            '0'..='9' => number(scanner)?,
            _ if first.is_uppercase() => qualified_name(scanner),
            _ if first.is_alphabetic() || first == '_' => scanner.word(is_name_part, RESERVED),
            _ if is_symbol(first) => symbol(scanner),
            _ => scanner
                .take_mark(PUNCTUATION)
                .ok_or_else(|| scanner.stray(first))?,
        })
    }

    /// The length of the quote marks before a name, or of a whole quasi-quotation.
    fn quotation(&self, rest: &str) -> Option<usize> {
        if let Some(after) = rest.strip_prefix('\'') {
            let is_character = after.starts_with('\\') || after.chars().nth(1) == Some('\'');
            let quotes_names = ["TemplateHaskell", "TemplateHaskellQuotes", "DataKinds"]
                .iter()
                .any(|extension| self.extensions.has(extension));
            return (quotes_names && !is_character)
                .then(|| 1 + usize::from(after.starts_with('\'')));
        }
        let quoter = rest
            .strip_prefix('[')
            .filter(|_| self.extensions.has("QuasiQuotes"))?;
        let after = quoter.trim_start_matches(|c| is_name_part(c) || c == '.');
        if after.len() == quoter.len() || !after.starts_with('|') {
            return None;
        }
        Some(rest.len() - after.len() + after.find("|]")? + "|]".len())
    }
}

/// The length of the digits that `text` starts with, which underscores may separate.
fn digits_in(text: &str, radix: u32) -> usize {
    let end = text
        .find(|c: char| !c.is_digit(radix) && c != '_')
        .unwrap_or(text.len());
    text[..end].trim_end_matches('_').len()
}

fn number(scanner: &mut Scanner) -> Result<TokenKind, Diagnostic> {
    let rest = scanner.rest();
    let radix = match rest.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => 10,
    };
    if radix != 10
        && let length @ 1.. = digits_in(&rest[2..], radix)
    {
        let digits = rest[2..2 + length].replace('_', "");
        let value = (length <= MOST_DIGITS)
            .then(|| BigUint::parse_bytes(digits.as_bytes(), radix))
            .flatten();
        let Some(value) = value else {
            let message = "this number has more than 10,000 digits, the limit for its base";
            return Err(Diagnostic::new(ErrorKind::Limit, message).at(scanner.span(2)));
        };
        scanner.take(2 + length);
        return Ok(TokenKind::Number(Name::new(&value.to_string())));
    }
    let whole = digits_in(rest, 10);
    let mut length = whole;
    for leads in [&["."][..], &["e+", "e-", "E+", "E-", "e", "E"]] {
        let after = leads
            .iter()
            .find_map(|lead| rest[length..].strip_prefix(lead));
        if let Some(digits) = after.filter(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        {
            length = rest.len() - digits.len() + digits_in(digits, 10);
        }
    }
    let spelling = Name::new(&scanner.take(length).replace('_', ""));
    Ok(if length == whole {
        TokenKind::Number(spelling)
    } else {
        TokenKind::Fraction(spelling)
    })
}

/// `Just`, `Data.List` or `List.sort`, as one name.
fn qualified_name(scanner: &mut Scanner) -> TokenKind {
    let rest = scanner.rest();
    let mut length = 0;
    loop {
        let part = &rest[length..];
        length += part.find(|c| !is_name_part(c)).unwrap_or(part.len());
        let goes_on = rest[length..]
            .strip_prefix('.')
            .is_some_and(|after| after.starts_with(|c: char| c.is_alphabetic() || c == '_'));
        if !(goes_on && part.starts_with(char::is_uppercase)) {
            return TokenKind::Name(Name::new(scanner.take(length)));
        }
        length += 1;
    }
}

/// `!` and `~` mark a pattern when they touch what follows and not what precedes.
fn symbol(scanner: &mut Scanner) -> TokenKind {
    let touches_previous = scanner
        .previous_char()
        .is_some_and(|c| is_name_part(c) || ")]}\"".contains(c));
    if !touches_previous && (scanner.rest().starts_with("\\~") || scanner.rest().starts_with("\\!"))
    {
        scanner.take(1);
        return TokenKind::Punctuation(Lambda);
    }
    let symbol = match scanner.take_while(is_symbol) {
        "→" => "->",
        "←" => "<-",
        "∷" => "::",
        "⇒" => "=>",
        "∀" => return TokenKind::Name(Name::new("forall")),
        other => other,
    };
    let touches_next = scanner
        .rest()
        .starts_with(|c: char| is_name_part(c) || "([\"".contains(c));
    let prefixes: &[Punctuation] = if touches_next && !touches_previous {
        &[Bang, Tilde]
    } else {
        &[]
    };
    match RESERVED_SYMBOLS
        .iter()
        .chain(prefixes)
        .find(|mark| mark.spelling() == symbol)
    {
        Some(&mark) => TokenKind::Punctuation(mark),
        None => TokenKind::Operator(Name::new(symbol)),
    }
}

/// The names that a file gives to itself and to its imports.
pub fn declared_qualifiers(tokens: &[Token]) -> Vec<Name> {
    let introduces = |token: &Token| {
        token.is(Module)
            || token.is(Import)
            || token.is_spelled("qualified")
            || token.is_spelled("as")
    };
    let declared = tokens.windows(2).filter(|pair| introduces(&pair[0]));
    declared
        .filter_map(|pair| Some(pair[1].word()?.name))
        .chain([Name::new("Main")])
        .collect()
}

/// Makes one token of `L.\\`, if `L` is among the file's `qualifiers`. `[False..]` stays a range.
pub fn join_qualified_operators(
    tokens: &mut Vec<Token>,
    qualifiers: impl FnOnce(&[Token]) -> Vec<Name>,
) {
    let mut qualifiers = qualifiers(tokens);
    qualifiers.push(Name::new("Prelude"));
    tokens.dedup_by(|symbol, module| {
        let TokenKind::Name(qualifier) = module.kind else {
            return false;
        };
        let spelling = match symbol.kind {
            _ if module.span.end != symbol.span.start => return false,
            TokenKind::Operator(name) => name.as_str(),
            TokenKind::Punctuation(DotDot) => "..",
            _ => return false,
        };
        let joins = spelling.len() > 1
            && spelling.starts_with('.')
            && qualifier.is_constructor()
            && qualifiers.contains(&qualifier);
        if joins {
            module.kind = TokenKind::Operator(Name::new(&format!("{qualifier}{spelling}")));
            module.span = module.span.to(symbol.span);
        }
        joins
    });
}
