//! The `.lam` notation: the lambda calculus, pure, applied and enriched.
//!
//! `lexer.rs` makes tokens, and `context.rs` settles those that depend on their neighbours.
//! `items.rs` cuts them into definitions and expressions, and `grammar.rs` parses each of those.

mod context;
mod grammar;
mod items;
mod letters;
mod lexer;
mod worked;

pub use self::letters::{Parameters, letters_of};
use super::arrow::Arrow;
use super::ast::Item;
use super::elsa;
use super::stream::Tokens;
use super::token::{Punctuation, Token, TokenKind, check_brackets};
use crate::source::{Diagnostic, File};
use crate::term::Name;

#[derive(Clone, Copy, Default)]
pub struct LexingMode<'a> {
    /// If this is set, a word is read letter by letter, unless it is defined in the file or this
    /// knows it.
    pub letters: Option<&'a dyn Fn(Name) -> bool>,
    /// It is a reduction that was written out, with arrows between its terms.
    pub is_worked: bool,
}

pub fn parse(file: &File, mode: LexingMode) -> Result<Vec<Item>, Diagnostic> {
    if elsa::is_elsa(file) {
        return Ok(elsa::parse(file)?.into_items());
    }
    let mut tokens = lexer::tokens(file, mode.is_worked)?;
    check_brackets(&tokens)?;
    refuse_substitutions(&tokens)?;
    if mode.is_worked {
        tokens = worked::separate(&tokens, file)?.tokens;
    }
    if let Some(is_known) = mode.letters {
        tokens = letters::split(&tokens, file, is_known);
    }

    let parse_item = |tokens: &Vec<_>| {
        if items::is_definition(tokens) {
            Tokens::parse(tokens, grammar::definition())
        } else {
            Tokens::parse(tokens, grammar::data_or_expression())
        }
    };
    items::split(&tokens)?.iter().map(parse_item).collect()
}

/// The arrows of a reduction that was written out, in order.
pub fn arrows(file: &File) -> Result<Vec<Arrow>, Diagnostic> {
    Ok(worked::separate(&lexer::tokens(file, true)?, file)?.arrows)
}

pub fn parameters(file: &File) -> Parameters {
    lexer::tokens(file, false)
        .map(|tokens| letters::parameters(&tokens))
        .unwrap_or_default()
}

/// `e[x := a]` and `e[a/x]` would be read as `e` applied to a comparison or a quotient.
fn refuse_substitutions(tokens: &[Token]) -> Result<(), Diagnostic> {
    let slash = TokenKind::Operator(Name::new("/"));
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.is(Punctuation::OpenSquare) {
            open.push(at);
        } else if token.is(Punctuation::CloseSquare)
            && let Some(start) = open.pop()
            && follows_expression_closely(tokens, start)
            && is_substitution(&tokens[start + 1..at], slash)
        {
            let span = tokens[start].span.to(token.span);
            let message = "there is no notation for a substitution";
            let hint = "write its result, or the redex `(\\x. e) a`; \
                        if this is an argument, put a space before it";
            return Err(Diagnostic::syntax(span, message).hint(hint));
        }
    }
    Ok(())
}

/// Whether the token `at` comes right after an expression, with no space between.
fn follows_expression_closely(tokens: &[Token], at: usize) -> bool {
    tokens[..at]
        .last()
        .is_some_and(|before| before.ends_expression() && before.span.end == tokens[at].span.start)
}

/// Whether what stands between square brackets is `x := a` or `a/x`, and no tuple.
fn is_substitution(inside: &[Token], slash: TokenKind) -> bool {
    let assigns = matches!(inside, [x, sign, _, ..] if x.is_name() && sign.is(Punctuation::Equals));
    let divides = matches!(inside, [_, .., sign, x] if x.is_name() && sign.kind == slash);
    (assigns || divides) && !inside.iter().any(|token| token.is(Punctuation::Comma))
}
