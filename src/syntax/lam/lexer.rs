//! `.lam` text to tokens.

use crate::source::{Diagnostic, File};
use crate::syntax::scan::Scanner;
use crate::syntax::token::{Kind, Mark, Token};
use crate::term::Name;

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
];

const PUNCTUATION: &[Mark] = {
    use Mark::*;
    &[Lambda, Dot, Equals, Comma, Semicolon, Bar, OpenRound, CloseRound, OpenSquare, CloseSquare, OpenCurly, CloseCurly]
};

const RESERVED: &[Mark] = &[Mark::Let, Mark::LetRec, Mark::In, Mark::Then, Mark::Else, Mark::Of];

pub fn tokens(file: &File) -> Result<Vec<Token>, Diagnostic> {
    let mut tokens = Scanner::tokens(file, next)?;
    reserve_opener(&mut tokens, Mark::If, Mark::Then);
    reserve_opener(&mut tokens, Mark::Case, Mark::Of);
    Ok(join_pairs(&tokens))
}

fn is_name_part(c: char) -> bool {
    c != 'λ' && (c.is_alphanumeric() || matches!(c, '_' | '\'' | '?'))
}

fn next(scanner: &mut Scanner, first: char) -> Result<Option<Kind>, Diagnostic> {
    if scanner.take_if("--") {
        scanner.skip_line();
        return Ok(None);
    }
    Ok(Some(match first {
        _ if scanner.take_if("λ") => Kind::Mark(Mark::Lambda),
        _ if scanner.take_if("->") => Kind::Mark(Mark::Arrow),
        '\'' => scanner.character()?,
        '"' => scanner.string()?,
        '`' => quoted_name(scanner)?,
        '0'..='9' => scanner.number()?,
        '$' if scanner.rest()[1..].starts_with(is_name_part) => {
            scanner.take(1);
            Kind::Name(Name::new(&format!("${}", scanner.take_while(is_name_part))))
        }
        _ if first.is_alphabetic() || first == '_' => scanner.word(is_name_part, RESERVED),
        _ if let Some((_, name)) = OPERATORS.iter().find(|(spelling, _)| scanner.take_if(spelling)) => {
            Kind::Operator(Name::new(name))
        }
        _ => scanner.take_mark(PUNCTUATION).ok_or_else(|| scanner.stray(first))?,
    }))
}

/// Any spelling is a name between backticks, which is how a stage writes Haskell's operators.
fn quoted_name(scanner: &mut Scanner) -> Result<Kind, Diagnostic> {
    let unclosed = scanner.error(1, "this backtick is not closed by another right after a name");
    scanner.take(1);
    let name = scanner.take_while(|c| c != '`' && !c.is_whitespace() && !c.is_control());
    if !name.is_empty() && scanner.take_if("`") { Ok(Kind::Name(Name::new(name))) } else { Err(unclosed) }
}

/// Makes `if` a keyword only where a `then` answers it, and likewise `case` and `of`. Elsewhere
/// they are names, which a program may define.
fn reserve_opener(tokens: &mut [Token], opener: Mark, answer: Mark) {
    let word = Kind::Name(Name::new(opener.spelling()));
    let mut unanswered: Vec<(usize, usize)> = Vec::new();
    let mut depth = 0usize;
    for at in 0..tokens.len() {
        let token = tokens[at];
        if token.closer().is_some() {
            depth += 1;
        } else if token.closes() {
            depth = depth.saturating_sub(1);
            while unanswered.pop_if(|(_, inside)| *inside > depth).is_some() {}
        } else if token.kind == word {
            unanswered.push((at, depth));
        } else if token.is(answer)
            && let Some((answered, _)) = unanswered.pop_if(|(_, inside)| *inside == depth)
        {
            tokens[answered].kind = Kind::Mark(opener);
        }
    }
}

/// Reads the tokens whose meaning depends on a neighbour: `let rec`, `data T`, and a minus sign
/// that touches a digit where an expression starts.
fn join_pairs(tokens: &[Token]) -> Vec<Token> {
    let [rec, data] = ["rec", "data"].map(|word| Kind::Name(Name::new(word)));
    let minus = Kind::Operator(Name::new("-"));
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let [first, after @ ..] = rest {
        let starts_expression = first.column == 0 || !joined.last().is_some_and(Token::ends_expression);
        let (kind, taken) = match after {
            [second, third, ..] if first.is(Mark::Let) && second.kind == rec && !third.is(Mark::Equals) => {
                (Kind::Mark(Mark::LetRec), 2)
            }
            [Token { kind: Kind::Name(name), .. }, ..]
                if first.kind == data && first.column == 0 && name.as_str().starts_with(char::is_uppercase) =>
            {
                (Kind::Mark(Mark::Data), 1)
            }
            [Token { kind: Kind::Number(digits), span, .. }, ..]
                if first.kind == minus && span.start == first.span.end && starts_expression =>
            {
                (Kind::Number(Name::new(&format!("-{digits}"))), 2)
            }
            _ => (first.kind, 1),
        };
        joined.push(Token { kind, span: first.span.to(rest[taken - 1].span), ..*first });
        rest = &rest[taken..];
    }
    joined
}
