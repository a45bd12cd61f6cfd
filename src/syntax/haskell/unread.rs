//! Telling what a declaration defines without parsing it, so that what uses it can be set aside
//! too.

use combine::parser;

use super::extensions::is_bare_expression;
use crate::syntax::ast::{Guess, Identifier, Unread};
use crate::syntax::stream::Tokens;
use crate::syntax::token::{Punctuation, Token, TokenKind};
use crate::syntax::types;
use crate::term::{Cause, Name};

/// `tokens` are those of one declaration, and there is at least one.
pub fn unread(tokens: &[Token], cause: Cause) -> Unread {
    Unread {
        cause,
        defines: guess(tokens),
        span: tokens[0].span.to(tokens[tokens.len() - 1].span),
    }
}

fn guess(tokens: &[Token]) -> Guess {
    let first = &tokens[0];
    match first.kind {
        TokenKind::Punctuation(Punctuation::Import) => Guess::Anything,
        TokenKind::Punctuation(Punctuation::Instance) => instance(&tokens[1..]),
        TokenKind::Punctuation(Punctuation::Deriving) => {
            match tokens
                .iter()
                .position(|token| token.is(Punctuation::Instance))
            {
                Some(keyword) => instance(&tokens[keyword + 1..]),
                None => Guess::Values(Vec::new()),
            }
        }
        TokenKind::Punctuation(
            Punctuation::Data | Punctuation::Newtype | Punctuation::Type | Punctuation::Class,
        ) => type_or_class(tokens),
        TokenKind::Punctuation(
            Punctuation::Infix | Punctuation::InfixLeft | Punctuation::InfixRight,
        ) => Guess::Values(Vec::new()),
        _ if first.is_spelled("foreign") => {
            let imported = words(until(tokens, &[Punctuation::HasType])).last();
            Guess::Values(Vec::from_iter(
                imported.filter(|_| tokens[1].is(Punctuation::Import)),
            ))
        }
        _ if first.is_spelled("pattern")
            && let Some(synonym) = words(tokens).find(|word| word.name.is_constructor()) =>
        {
            Guess::Values(vec![synonym])
        }
        _ if is_bare_expression(tokens) || first.kind == TokenKind::Quotation => Guess::Anything,
        _ => Guess::Values(values(tokens)),
    }
}

fn until<'a>(tokens: &'a [Token], ends: &[Punctuation]) -> &'a [Token] {
    let end = tokens
        .iter()
        .position(|token| ends.iter().any(|&end| token.is(end)));
    &tokens[..end.unwrap_or(tokens.len())]
}

fn words(tokens: &[Token]) -> impl Iterator<Item = Identifier> {
    tokens.iter().filter_map(Token::word)
}

pub fn outside_brackets(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    let mut depth = 0usize;
    tokens.iter().filter(move |token| {
        depth += usize::from(token.closer().is_some());
        let is_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(token.closes()));
        is_outside
    })
}

fn instance(tokens: &[Token]) -> Guess {
    Guess::Instance(Tokens::parse(until(tokens, &[Punctuation::Where]), parser(types::whole)).ok())
}

fn type_or_class(tokens: &[Token]) -> Guess {
    let head = until(tokens, &[Punctuation::Equals, Punctuation::Where]);
    let after_context = head
        .iter()
        .rposition(|token| token.is(Punctuation::Implies))
        .map_or(0, |arrow| arrow + 1);
    let Some(name) = words(&head[after_context..]).find(|word| word.name.is_constructor()) else {
        return Guess::Anything;
    };
    let body = &tokens[head.len()..];
    let is_member = |&(at, word): &(usize, Identifier)| {
        let mut following = body[at + 1..]
            .iter()
            .skip_while(|token| token.is(Punctuation::CloseRound));
        word.name.is_constructor()
            || following
                .next()
                .is_some_and(|next| next.is(Punctuation::HasType) || next.is(Punctuation::Comma))
    };
    let members = body
        .iter()
        .enumerate()
        .filter_map(|(at, token)| Some((at, token.word()?)));
    let members: Vec<Name> = members
        .filter(is_member)
        .map(|(_, word)| word.name)
        .collect();
    Guess::Type(name, members)
}

/// The names of a signature, the function of an equation, or the variables of a pattern.
fn values(tokens: &[Token]) -> Vec<Identifier> {
    let is_variable = |word: &Identifier| !word.name.is_constructor() && word.name.as_str() != "_";
    let ends_left_side = |token: &&Token| {
        [Punctuation::Equals, Punctuation::Bar, Punctuation::HasType]
            .iter()
            .any(|&end| token.is(end))
    };
    let end = outside_brackets(tokens).find(ends_left_side);
    let length = tokens
        .iter()
        .take_while(|&token| Some(token) != end)
        .count();
    let left = &tokens[..length];
    if end.is_some_and(|end| end.is(Punctuation::HasType)) {
        return words(left).collect();
    }
    let outside: Vec<&Token> = outside_brackets(left).collect();
    let infix = outside.windows(2).find_map(|pair| {
        let is_infix =
            pair[0].is(Punctuation::Backtick) || matches!(pair[1].kind, TokenKind::Operator(_));
        pair[1].word().filter(|word| is_infix && is_variable(word))
    });
    let operator = words(left).find(|word| word.name.is_operator() && is_variable(word));
    let function = left.first().and_then(Token::word).filter(is_variable);
    match (infix, function, operator) {
        (Some(word), ..) | (_, Some(word), _) | (.., Some(word)) => vec![word],
        _ => words(left).filter(is_variable).collect(),
    }
}
