//! The `.lam` notation: the lambda calculus, pure, applied and enriched.

mod grammar;
mod items;
mod letters;
mod lexer;
mod worked;

pub use self::letters::{Parameters, letters_of};
use super::ast::Item;
use super::stream::Tokens;
use super::token::{Punctuation, Token, TokenKind, check_brackets};
use crate::source::{Diagnostic, File};
use crate::term::Name;

#[derive(Clone, Copy, Default)]
pub struct LexingMode<'a> {
    /// If this is set, a word is read letter by letter, unless it is defined in the file or this knows it.
    pub letters: Option<&'a dyn Fn(Name) -> bool>,
    /// It is a reduction that was written out, with arrows between its terms.
    pub is_worked: bool,
}

pub fn parse(file: &File, manner: LexingMode) -> Result<Vec<Item>, Diagnostic> {
    let mut tokens = lexer::tokens(file, manner.is_worked)?;
    check_brackets(&tokens)?;
    refuse_substitutions(&tokens)?;
    if manner.is_worked {
        tokens = worked::without_arrows(&tokens)?;
    }
    if let Some(is_known) = manner.letters {
        tokens = letters::split(&tokens, file, is_known);
    }

    let parse_item = |tokens: &Vec<_>| match items::is_definition(tokens) {
        true => Tokens::parse(tokens, grammar::definition()),
        false => Tokens::parse(tokens, grammar::data_or_expression()),
    };
    items::split(&tokens)?.iter().map(parse_item).collect()
}

pub fn parameters(file: &File) -> Parameters {
    lexer::tokens(file, false)
        .map(|tokens| letters::parameters(&tokens))
        .unwrap_or_default()
}

/// `e[x := a]` and `e[a/x]` would be read as `e` applied to a comparison or a quotient.
fn refuse_substitutions(tokens: &[Token]) -> Result<(), Diagnostic> {
    let (slash, mut open) = (TokenKind::Operator(Name::new("/")), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        open.extend(token.is(Punctuation::OpenSquare).then_some(at));
        let Some(start) = open
            .pop_if(|_| token.is(Punctuation::CloseSquare))
            .filter(|&start| start > 0)
        else {
            continue;
        };
        let is_substitution = match &tokens[start + 1..at] {
            [
                Token {
                    kind: TokenKind::Name(_),
                    ..
                },
                sign,
                _,
                ..,
            ] if sign.is(Punctuation::Equals) => true,
            [
                _,
                ..,
                sign,
                Token {
                    kind: TokenKind::Name(_),
                    ..
                },
            ] => sign.kind == slash,
            _ => false,
        };
        let is_tuple = || {
            tokens[start..at]
                .iter()
                .any(|token| token.is(Punctuation::Comma))
        };
        if is_substitution
            && tokens[start - 1].ends_expression()
            && tokens[start - 1].span.end == tokens[start].span.start
            && !is_tuple()
        {
            return Err(Diagnostic::syntax(
                tokens[start].span.to(token.span),
                "there is no notation for a substitution",
            )
            .hint("write its result, or the redex `(\\x. e) a`; if this is an argument, put a space before it"));
        }
    }
    Ok(())
}
