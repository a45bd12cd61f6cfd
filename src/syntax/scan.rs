//! The part of tokenising that all notations share: keeping track of columns, and reading
//! character and string literals.

use super::token::{Punctuation, Token, TokenKind};
use crate::source::{Diagnostic, File, Span};
use crate::term::{ESCAPES, Name};

/// The names that are read, although these characters are shown otherwise.
const OTHER_ESCAPES: &[(char, &str)] = &[
    ('\x07', "BEL"),
    ('\x08', "BS"),
    ('\t', "HT"),
    ('\n', "LF"),
    ('\x0b', "VT"),
    ('\x0c', "FF"),
    ('\r', "CR"),
    (' ', "SP"),
];

pub struct Scanner<'a> {
    file: &'a File,
    at: usize,
    line: u32,
    column: u32,
    line_has_token: bool,
}

/// `λ`, also in its mathematical alphabets.
pub fn is_lambda(c: char) -> bool {
    matches!(c, 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

/// What copying from a page leaves behind, and nobody can see.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}')
}

impl<'a> Scanner<'a> {
    /// All tokens of `file`. `next` is called at each character that is not white space; it
    /// takes one token, or skips a comment and gives `None`.
    pub fn tokens(
        file: &'a File,
        mut next: impl FnMut(&mut Scanner<'a>, char) -> Result<Option<TokenKind>, Diagnostic>,
    ) -> Result<Vec<Token>, Diagnostic> {
        let mut scanner = Scanner {
            file,
            at: 0,
            line: 1,
            column: 0,
            line_has_token: false,
        };
        let mut tokens = Vec::new();
        loop {
            scanner.take_while(|c| c.is_whitespace() || is_invisible(c));
            let Some(first) = scanner.rest().chars().next() else {
                return Ok(tokens);
            };
            let start = scanner.at;
            let line = scanner.line;
            let column = scanner.column;
            let starts_line = !scanner.line_has_token;
            if let Some(kind) = next(&mut scanner, first)? {
                let text = &file.text[start..scanner.at];
                let is_unusual = kind.usual_spelling().is_some_and(|usual| usual != text);
                tokens.push(Token {
                    kind,
                    span: scanner.since(start),
                    line,
                    column,
                    starts_line,
                    typed: is_unusual.then(|| Name::new(text)),
                });
                scanner.line_has_token = true;
            }
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn line_has_token(&self) -> bool {
        self.line_has_token
    }

    pub fn previous_char(&self) -> Option<char> {
        self.file.text[..self.at].chars().next_back()
    }

    /// Skips a `{- … -}` comment, which may hold others.
    pub fn skip_nested_comment(&mut self) -> Result<(), Diagnostic> {
        let unclosed = self
            .error(2, "this comment is never closed")
            .hint("it ends with `-}`");
        let mut depth = 0;
        loop {
            let Some(c) = self.rest().chars().next() else {
                return Err(unclosed);
            };
            if self.take_if("{-") {
                depth += 1;
            } else if self.take_if("-}") {
                depth -= 1;
            } else {
                self.take(c.len_utf8());
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// Takes the first of `marks` that comes next.
    pub fn take_mark(&mut self, marks: &[Punctuation]) -> Option<TokenKind> {
        for &mark in marks {
            if self.take_if(mark.spelling()) {
                return Some(TokenKind::Punctuation(mark));
            }
        }
        None
    }

    /// A name, or one of the `reserved` words.
    pub fn word(&mut self, is_part: impl Fn(char) -> bool, reserved: &[Punctuation]) -> TokenKind {
        let word = self.take_while(is_part);
        match Punctuation::spelled(word).filter(|mark| reserved.contains(mark)) {
            Some(mark) => TokenKind::Punctuation(mark),
            None => TokenKind::Name(Name::new(word)),
        }
    }

    pub fn number(&mut self) -> Result<TokenKind, Diagnostic> {
        let rest = self.rest();
        let digits = rest
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(rest.len());
        let mut after = rest[digits..].chars();
        match (after.next(), after.next()) {
            (Some('.' | 'e'), Some('0'..='9')) => Err(self.error(
                digits + 2,
                "floating point is not supported: there are only whole numbers",
            )),
            (Some(c), _) if !is_lambda(c) && (c.is_alphabetic() || c == '_') => Err(self
                .error(digits + c.len_utf8(), "a name cannot start with a digit")
                .hint("put a space or an operator after the number")),
            _ => Ok(TokenKind::Number(Name::new(self.take(digits)))),
        }
    }

    fn since(&self, start: usize) -> Span {
        self.file.span(start..self.at)
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.at += bytes;
        if taken.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.column += bytes as u32;
            return taken;
        }
        for c in taken.chars() {
            match c {
                '\n' => {
                    self.line += 1;
                    self.column = 0;
                    self.line_has_token = false;
                }
                '\t' => self.column = (self.column / 8 + 1) * 8,
                _ if is_invisible(c) => {}
                _ => self.column += 1,
            }
        }
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.take(length)
    }

    pub fn take_if(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.take(text.len());
        }
        found
    }

    fn take_char(&mut self) -> Option<char> {
        let c = self.rest().chars().next().filter(|&c| c != '\n')?;
        self.take(c.len_utf8());
        Some(c)
    }

    /// Where the next `bytes` bytes are.
    pub fn span(&self, bytes: usize) -> Span {
        self.file.span(self.at..self.at + bytes)
    }

    /// An error about the next `bytes` bytes.
    pub fn error(&self, bytes: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.span(bytes), message)
    }

    /// The error for a character that starts no token.
    pub fn stray(&self, c: char) -> Diagnostic {
        let shown = if c.is_ascii_graphic() {
            format!("`{c}`")
        } else {
            format!("`{c}` (U+{:04X})", c as u32)
        };
        self.error(
            c.len_utf8(),
            format!("the character {shown} has no meaning here"),
        )
    }

    pub fn character(&mut self) -> Result<TokenKind, Diagnostic> {
        let unclosed = self
            .error(1, "this character literal is not closed")
            .hint("write one character, as in 'a'; a string has double quotes");
        self.take(1);
        let c = match self.take_char() {
            Some('\\') => self.escape()?,
            other => other,
        };
        if let Some(c) = c
            && self.take_if("'")
        {
            Ok(TokenKind::Char(c))
        } else {
            Err(unclosed)
        }
    }

    pub fn string(&mut self) -> Result<TokenKind, Diagnostic> {
        let unclosed = self.error(1, "this string is not closed on its line");
        self.take(1);
        let mut text = String::new();
        loop {
            match self.take_char() {
                None => return Err(unclosed),
                Some('"') => return Ok(TokenKind::Text(Name::new(&text))),
                Some('\\') => text.extend(self.escape()?),
                Some(c) => text.push(c),
            }
        }
    }

    /// What follows a backslash. `\&` and a gap of white space stand for no character.
    fn escape(&mut self) -> Result<Option<char>, Diagnostic> {
        let start = self.at - 1;
        let has_space = !self.take_while(char::is_whitespace).is_empty();
        let is_gap = has_space && self.take_if("\\");
        if is_gap || self.take_if("&") {
            return Ok(None);
        }
        let c = if self.take_if("x") {
            self.character_code(16)
        } else if self.take_if("o") {
            self.character_code(8)
        } else if self.take_if("^") {
            let letter = self
                .take_char()
                .filter(|letter| ('@'..='_').contains(letter));
            letter.map(|letter| char::from(letter as u8 - b'@'))
        } else if self.rest().starts_with(|c: char| c.is_ascii_digit()) {
            self.character_code(10)
        } else {
            self.named_escape()
        };
        if c.is_none() {
            return Err(Diagnostic::syntax(
                self.since(start),
                "this is not an escape sequence",
            ));
        }
        Ok(c)
    }

    fn character_code(&mut self, radix: u32) -> Option<char> {
        let digits = self.take_while(|c| c.is_digit(radix));
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)
    }

    /// The longest name wins, so `\SOH` is not `\SO` and then `H`.
    fn named_escape(&mut self) -> Option<char> {
        let known = ESCAPES.iter().chain(OTHER_ESCAPES);
        let fitting = known.filter(|(_, name)| self.rest().starts_with(name));
        let &(c, name) = fitting.max_by_key(|(_, name)| name.len())?;
        self.take(name.len());
        Some(c)
    }
}
