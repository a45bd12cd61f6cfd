//! Names with hyphens, such as `add-one`.
//!
//! A *run* is words or numbers with a hyphen between each two, and no space. It is a name if the
//! file binds it, and otherwise a subtraction, so `n-1` needs no spaces.

use rustc_hash::FxHashSet;

use super::{LexingMode, items};
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::term::Name;

/// No name has more hyphens than this.
const MOST_HYPHENS: usize = 12;

pub fn join(tokens: Vec<Token>, mode: LexingMode, doubts: &mut Vec<String>) -> Vec<Token> {
    let all_joined = joined(&tokens, |_| true);
    if all_joined.len() == tokens.len() {
        return tokens;
    }
    let bound = bound_runs(&all_joined, doubts);
    joined(&tokens, |name| {
        bound.contains(&name) || mode.knows(name) || is_selector(name.as_str())
    })
}

/// Leombruni's `SEL-PAIR-1`.
fn is_selector(run: &str) -> bool {
    run.strip_prefix("SEL-")
        .and_then(|rest| rest.rsplit_once('-'))
        .is_some_and(|(owner, position)| position.parse::<usize>().is_ok() && !owner.contains('-'))
}

/// What the token adds to a run. A reserved word will do, as in `if-then-else`.
fn piece(token: &Token) -> Option<&'static str> {
    match token.kind {
        TokenKind::Name(name) | TokenKind::Number(name) => Some(name.as_str()),
        TokenKind::Punctuation(mark) => {
            Some(mark.spelling()).filter(|word| word.starts_with(char::is_alphabetic))
        }
        _ => None,
    }
}

/// The tokens with each longest run that `is_name` as one token.
fn joined(tokens: &[Token], is_name: impl Fn(Name) -> bool) -> Vec<Token> {
    let mut result = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let [first, ..] = rest {
        let longest = runs(rest).into_iter().rfind(|&(name, _)| is_name(name));
        let (token, taken) = match longest {
            Some((name, taken)) => {
                let kind = TokenKind::Name(name);
                let span = first.span.to(rest[taken - 1].span);
                (
                    Token {
                        kind,
                        span,
                        ..*first
                    },
                    taken,
                )
            }
            None => (*first, 1),
        };
        result.push(token);
        rest = &rest[taken..];
    }
    result
}

/// The runs that the tokens start with, shortest first, each with how many tokens it takes.
fn runs(tokens: &[Token]) -> Vec<(Name, usize)> {
    let mut runs: Vec<(Name, usize)> = Vec::new();
    let mut rest = tokens;
    while let [left, hyphen, right, ..] = rest
        && runs.len() < MOST_HYPHENS
        && left.touches(hyphen)
        && hyphen.touches(right)
        && hyphen.is_spelled("-")
        && hyphen.typed.is_none()
        && !matches!(tokens[0].kind, TokenKind::Number(_))
        && let (Some(start), Some(end)) = (piece(left), piece(right))
    {
        let start = runs.last().map_or(start, |(name, _)| name.as_str());
        runs.push((Name::new(&format!("{start}-{end}")), 2 * runs.len() + 3));
        rest = &rest[2..];
    }
    runs
}

/// The runs that stand where a name is bound. In `tokens` every run is one token.
///
/// `=` also compares, so `n-1 = 2` binds nothing if each piece has a meaning of its own.
fn bound_runs(tokens: &[Token], doubts: &mut Vec<String>) -> FxHashSet<Name> {
    let heads: Vec<usize> = (0..tokens.len())
        .filter(|&at| items::starts_definition(tokens, at))
        .collect();
    let head_at = |at: usize| {
        tokens[at..]
            .iter()
            .take_while(|token| !token.is(Punctuation::Equals))
    };
    let mut bound = lambda_parameters(tokens);
    let mut meaningful = bound.clone();
    meaningful.extend(
        heads
            .iter()
            .flat_map(|&at| head_at(at))
            .filter_map(Token::name),
    );
    let is_subtraction = |name: Name| {
        name.as_str().split('-').all(|piece| {
            piece.chars().count() == 1
                || piece.bytes().all(|digit| digit.is_ascii_digit())
                || meaningful.contains(&Name::new(piece))
        })
    };
    let mut doubt = None;
    for &at in &heads {
        bound.extend(
            head_at(at)
                .filter_map(Token::name)
                .filter(|&name| !is_subtraction(name)),
        );
        let head = tokens[at];
        let Some(name) = head.name().filter(|name| name.as_str().contains('-')) else {
            continue;
        };
        let follows = |marks| at > 0 && tokens[at - 1].is_any(marks);
        let is_introduced = follows(&[Punctuation::Let, Punctuation::LetRec]);
        let starts_item = head.column == 0 || follows(&[Punctuation::Semicolon]);
        let is_function = !tokens[at + 1].is(Punctuation::Equals)
            || tokens
                .get(at + 2)
                .is_some_and(|body| body.is(Punctuation::Lambda));
        let is_sign_of_definition = tokens[at + 1].typed.is_some();
        if is_introduced || starts_item && (is_function || is_sign_of_definition) {
            bound.insert(name);
        } else if starts_item && is_subtraction(name) {
            doubt.get_or_insert(format!(
                "`{name} =` on line {} subtracts and compares; `{name} :=` defines a name",
                head.line
            ));
        }
    }
    doubts.extend(doubt);
    bound
}

/// The names between each lambda and its dot.
fn lambda_parameters(tokens: &[Token]) -> FxHashSet<Name> {
    let mut parameters = FxHashSet::default();
    for (at, _) in tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.is(Punctuation::Lambda))
    {
        let names: Vec<Name> = tokens[at + 1..].iter().map_while(Token::name).collect();
        let end = tokens.get(at + 1 + names.len());
        let has_dot = end.is_some_and(|end| end.is_any(&[Punctuation::Dot, Punctuation::Arrow]));
        parameters.extend(names.into_iter().take(if has_dot { usize::MAX } else { 1 }));
    }
    parameters
}
