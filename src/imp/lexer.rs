//! `.imp` text to tokens. Books differ in their symbols, and each is read as Sabel's.

use rustc_hash::FxHashSet;

use crate::source::{Diagnostic, File, Span};
use crate::syntax::scan::Scanner;
use crate::syntax::token::Punctuation::{self, *};
use crate::syntax::token::{Token, TokenKind};
use crate::term::Name;

const RESERVED: &[Punctuation] = &[Skip, If, Then, Else, Fi, While, Do, Od];

/// Longer spellings come before their prefixes, here and below.
#[rustfmt::skip]
const MARKS: &[(&str, Punctuation)] = &[
    ("::=", Becomes), (":=", Becomes), ("≔", Becomes), ("←", Becomes),
    (";;", Semicolon), (";", Semicolon),
    ("<{", OpenCurly), ("}>", CloseCurly), ("{", OpenCurly), ("}", CloseCurly),
    ("(", OpenRound), (")", CloseRound),
];

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("!=", "≠"), ("/=", "≠"), ("<>", "≠"), ("≠", "≠"),
    ("<=", "≤"), ("≤", "≤"), ("⩽", "≤"), ("<", "<"),
    (">=", "≥"), ("≥", "≥"), ("⩾", "≥"), (">", ">"),
    ("==", "="), ("=", "="),
    ("&&", "∧"), ("&", "∧"), ("/\\", "∧"), ("∧", "∧"),
    ("||", "∨"), ("\\/", "∨"), ("∨", "∨"),
    ("¬", "¬"), ("!", "¬"), ("~", "¬"),
    ("+", "+"),
    ("-", "-"), ("−", "-"), ("–", "-"),
    ("*", "*"), ("∗", "*"), ("×", "*"), ("·", "*"), ("⋆", "*"),
];

#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("not", "¬"), ("and", "∧"), ("or", "∨"),
    ("True", "True"), ("true", "True"), ("False", "False"), ("false", "False"),
];

/// Keywords of other books. They are not reserved: a location may have such a name.
#[rustfmt::skip]
const UNRESERVED: &[(&str, Punctuation)] = &[
    ("end", End), ("done", Od), ("endwhile", Od), ("endif", Fi), ("begin", OpenCurly),
    ("SKIP", Skip), ("IF", If), ("IFB", If), ("TEST", If), ("THEN", Then), ("ELSE", Else),
    ("FI", Fi), ("WHILE", While), ("DO", Do), ("OD", Od), ("END", End), ("BEGIN", OpenCurly),
];

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// The tokens of the command. If the text is a configuration `⟨c, σ⟩`, also where its state is.
pub fn tokens(file: &File) -> Result<(Vec<Token>, Option<Span>), Diagnostic> {
    let mut is_configuration = false;
    let mut state = None;
    let mut tokens = Scanner::tokens(file, |scanner, first| match first {
        '⟨' if !is_configuration => {
            is_configuration = true;
            scanner.take(first.len_utf8());
            Ok(None)
        }
        ',' if is_configuration && let Some(end) = scanner.rest().find('⟩') => {
            scanner.take(1);
            state = Some(scanner.span(end - 1));
            scanner.take(end - 1 + '⟩'.len_utf8());
            Ok(None)
        }
        _ => token(scanner, first),
    })?;
    find_keywords(&mut tokens);
    close_blocks(&mut tokens);
    Ok((tokens, state))
}

/// The token that starts with `first`, or `None` for a comment.
fn token(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if ["--", "//", "#"]
        .iter()
        .any(|opener| scanner.take_if(opener))
    {
        scanner.skip_line();
        return Ok(None);
    }
    if scanner.rest().starts_with("(*") {
        let end = scanner.rest()[2..].find("*)").ok_or_else(|| {
            scanner
                .error(2, "this comment is never closed")
                .hint("it ends with `*)`")
        })?;
        scanner.take(end + 4);
        return Ok(None);
    }
    let symbol = |spelling| TokenKind::Operator(Name::new(spelling));
    Ok(Some(match first {
        '0'..='9' => scanner.number()?,
        _ if starts_name(first) => match scanner.word(is_name_part, RESERVED) {
            TokenKind::Name(name)
                if let Some((_, spelling)) =
                    WORDS.iter().find(|(word, _)| *word == name.as_str()) =>
            {
                symbol(spelling)
            }
            other => other,
        },
        _ if let Some(&(_, mark)) = MARKS.iter().find(|(written, _)| scanner.take_if(written)) => {
            mark.into()
        }
        _ if let Some((_, spelling)) =
            SYMBOLS.iter().find(|(written, _)| scanner.take_if(written)) =>
        {
            symbol(spelling)
        }
        '/' | '÷' | '%' => {
            return Err(scanner
                .error(first.len_utf8(), "IMP has no division")
                .hint("its arithmetic is `+`, `-` and `*`; divide by subtracting in a loop"));
        }
        _ => return Err(scanner.stray(first)),
    }))
}

/// An unreserved keyword is a location where an operand is due, or if the program assigns to it.
fn find_keywords(tokens: &mut [Token]) {
    let assigned: FxHashSet<Name> = tokens
        .windows(2)
        .filter(|pair| pair[1].is(Becomes))
        .filter_map(|pair| Some(pair[0].word()?.name))
        .collect();
    let mut is_operand_due = false;
    for token in tokens {
        if let TokenKind::Name(name) = token.kind
            && !is_operand_due
            && !assigned.contains(&name)
            && let Some(&(_, mark)) = UNRESERVED.iter().find(|(word, _)| *word == name.as_str())
        {
            *token = token.read_as(mark.into());
        }
        is_operand_due = match token.kind {
            TokenKind::Operator(name) => !matches!(name.as_str(), "True" | "False"),
            TokenKind::Punctuation(OpenRound) => is_operand_due,
            _ => token.is_any(&[Becomes, If, While]),
        };
    }
}

/// In a program that has `begin`, `end` is its closing bracket.
fn close_blocks(tokens: &mut [Token]) {
    let is_begin = |token: &Token| {
        token
            .typed
            .is_some_and(|typed| typed.as_str().eq_ignore_ascii_case("begin"))
    };
    if tokens.iter().any(is_begin) {
        for token in tokens.iter_mut().filter(|token| token.is(End)) {
            *token = token.read_as(CloseCurly.into());
        }
    }
}
