//! `.lam` text to tokens.

use crate::source::{Diagnostic, File};
use crate::syntax::scan::Scanner;
use crate::syntax::scan::{is_invisible, is_lambda};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;
use unicode_normalization::UnicodeNormalization;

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
#[rustfmt::skip]
const SYNONYMS: &[(&str, Punctuation)] = &[
    ("->", Punctuation::Arrow), ("=>", Punctuation::Arrow), ("→", Punctuation::Arrow), ("⟶", Punctuation::Arrow), ("⇒", Punctuation::Arrow), ("↦", Punctuation::Arrow),
    (":=", Punctuation::Equals), ("≔", Punctuation::Equals), ("≜", Punctuation::Equals), ("≝", Punctuation::Equals), ("≡", Punctuation::Equals),
    (":", Punctuation::Dot), ("·", Punctuation::Dot), ("⋅", Punctuation::Dot), ("•", Punctuation::Dot),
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
    let mut tokens = Scanner::tokens(file, |scanner, first| {
        if is_worked && scanner.take_if("-->") {
            Ok(Some(TokenKind::Punctuation(Punctuation::Arrow)))
        } else {
            next(scanner, first)
        }
    })?;
    drop_latex(&mut tokens);
    find_lambdas(&mut tokens);
    reserve_opener(&mut tokens, Punctuation::If, Punctuation::Then);
    reserve_opener(&mut tokens, Punctuation::Case, Punctuation::Of);
    Ok(join_pairs(&tokens))
}

fn is_name_part(c: char) -> bool {
    !is_lambda(c)
        && (c.is_alphanumeric()
            || is_invisible(c)
            || matches!(c, '_' | '\'' | '?' | '′' | '″' | '‴' | '’'))
}

/// A name as it would be typed. Mathematical alphabets and ligatures become plain letters, and primes apostrophes.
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

/// LaTeX's `\lambda x. e` has one parameter, unless `lambda` is used as a name somewhere.
fn drop_latex(tokens: &mut Vec<Token>) {
    let word = TokenKind::Name(Name::new("lambda"));
    let is_command = |three: &[Token]| {
        three[1].kind == word
            && three[0].is(Punctuation::Lambda)
            && three[0].span.start + 1 == three[1].span.start
            && matches!(three[2].kind, TokenKind::Name(_))
    };
    if tokens.windows(3).filter(|three| is_command(three)).count()
        == tokens.iter().filter(|token| token.kind == word).count()
    {
        tokens.retain(|token| token.kind != word);
    }
}

/// `fun`, `lambda` and `^` start an abstraction where parameters and a dot or arrow follow. Elsewhere the
/// first two are names, and the last is a power.
fn find_lambdas(tokens: &mut [Token]) {
    let ([fun, lambda, caret], mut in_parameters) = (["fun", "lambda", "^"].map(Name::new), false);
    // For each token, whether only parameters stand between it and a dot.
    let mut leads_to_dot = vec![false; tokens.len() + 1];
    for (at, token) in tokens.iter().enumerate().rev() {
        let goes_on = tokens.get(at + 1).is_some_and(|next| {
            next.column > 0
                && (next.is(Punctuation::Dot)
                    || next.is(Punctuation::Arrow)
                    || leads_to_dot[at + 1])
        });
        leads_to_dot[at] =
            goes_on && (matches!(token.kind, TokenKind::Name(_)) || token.is(Punctuation::Comma));
    }
    for (at, token) in tokens.iter_mut().enumerate() {
        match token.kind {
            TokenKind::Name(name) | TokenKind::Operator(name)
                if [fun, lambda, caret].contains(&name)
                    && leads_to_dot[at + 1]
                    && (!in_parameters || name == caret) =>
            {
                token.kind = TokenKind::Punctuation(Punctuation::Lambda)
            }
            TokenKind::Operator(name) if name == caret => {
                token.kind = TokenKind::Operator(Name::new("**"))
            }
            _ => {}
        }
        in_parameters = token.is(Punctuation::Lambda)
            || in_parameters
                && (matches!(token.kind, TokenKind::Name(_)) || token.is(Punctuation::Comma));
    }
}

fn next(scanner: &mut Scanner, first: char) -> Result<Option<TokenKind>, Diagnostic> {
    if ["--", "#", "//"]
        .iter()
        .any(|opener| scanner.take_if(opener))
    {
        scanner.skip_line();
        return Ok(None);
    }
    if scanner.rest().starts_with("{-") {
        return scanner.skip_nested_comment().map(|()| None);
    }
    Ok(Some(match first {
        _ if is_lambda(first) => {
            (
                scanner.take(first.len_utf8()),
                TokenKind::Punctuation(Punctuation::Lambda),
            )
                .1
        }
        _ if let Some(&(_, mark)) = SYNONYMS
            .iter()
            .find(|(spelling, _)| spelling.starts_with(first) && scanner.take_if(spelling)) =>
        {
            TokenKind::Punctuation(mark)
        }
        '\'' => scanner.character()?,
        '"' => scanner.string()?,
        '`' => quoted_name(scanner)?,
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
        _ if let Some((_, name)) = OPERATORS
            .iter()
            .find(|(spelling, _)| spelling.starts_with(first) && scanner.take_if(spelling)) =>
        {
            TokenKind::Operator(Name::new(name))
        }
        _ => scanner
            .take_mark(PUNCTUATION)
            .ok_or_else(|| scanner.stray(first))?,
    }))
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

/// Makes `if` a keyword only where a `then` answers it, and likewise `case` and `of`. Elsewhere
/// they are names, which a program may define.
fn reserve_opener(tokens: &mut [Token], opener: Punctuation, answer: Punctuation) {
    let word = TokenKind::Name(Name::new(opener.spelling()));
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
            tokens[answered].kind = TokenKind::Punctuation(opener);
        }
    }
}

/// Reads the tokens whose meaning depends on a neighbour: `let rec`, `data T`, and a minus sign
/// that touches a digit where an expression starts.
fn join_pairs(tokens: &[Token]) -> Vec<Token> {
    let [rec, data] = ["rec", "data"].map(|word| TokenKind::Name(Name::new(word)));
    let minus = TokenKind::Operator(Name::new("-"));
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let [first, after @ ..] = rest {
        let starts_expression =
            first.column == 0 || !joined.last().is_some_and(Token::ends_expression);
        let (kind, taken) = match after {
            [second, third, ..]
                if first.is(Punctuation::Let)
                    && second.kind == rec
                    && !third.is(Punctuation::Equals) =>
            {
                (TokenKind::Punctuation(Punctuation::LetRec), 2)
            }
            [
                Token {
                    kind: TokenKind::Name(name),
                    ..
                },
                ..,
            ] if first.kind == data
                && first.column == 0
                && name.as_str().starts_with(char::is_uppercase) =>
            {
                (TokenKind::Punctuation(Punctuation::Data), 1)
            }
            [
                Token {
                    kind: TokenKind::Number(digits),
                    span,
                    ..
                },
                ..,
            ] if first.kind == minus && span.start == first.span.end && starts_expression => {
                (TokenKind::Number(Name::new(&format!("-{digits}"))), 2)
            }
            _ => (first.kind, 1),
        };
        joined.push(Token {
            kind,
            span: first.span.to(rest[taken - 1].span),
            ..*first
        });
        rest = &rest[taken..];
    }
    joined
}
