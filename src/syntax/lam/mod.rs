//! The `.lam` notation: the lambda calculus, pure, applied and enriched.

mod grammar;
mod items;
mod letters;
mod lexer;

pub use self::letters::Parameters;
use super::ast::Item;
use super::stream::Tokens;
use super::token::{Kind, Mark, Token, check_brackets};
use crate::source::{Diagnostic, File};
use crate::term::{Name, Style};

#[derive(Clone, Copy, Default)]
pub struct Manner<'a> {
    /// If this is set, a word is read letter by letter, unless it is defined in the file or this knows it.
    pub letters: Option<&'a dyn Fn(Name) -> bool>,
    /// It is a reduction that was written out, with arrows between its terms.
    pub is_worked: bool,
}

pub fn parse(file: &File, manner: Manner) -> Result<Vec<Item>, Diagnostic> {
    let mut tokens = lexer::tokens(file, manner.is_worked)?;
    check_brackets(&tokens)?;
    if manner.is_worked {
        tokens = without_arrows(&tokens);
    }
    if let Some(is_known) = manner.letters {
        tokens = letters::split(&tokens, file, is_known);
    }
    let style = Style::default();
    let parse_item = |tokens: &Vec<_>| match items::is_definition(tokens) {
        true => Tokens::parse(tokens, &style, grammar::definition()),
        false => Tokens::parse(tokens, &style, grammar::data_or_expression()),
    };
    items::split(&tokens)?.iter().map(parse_item).collect()
}

pub fn parameters(file: &File) -> Parameters {
    lexer::tokens(file, false).map(|tokens| letters::parameters(&tokens)).unwrap_or_default()
}

/// Each term of a reduction as an item of its own. An arrow may have the name of a rule touching it.
fn without_arrows(tokens: &[Token]) -> Vec<Token> {
    let (mut kept, mut depth, mut is_binding, mut after_arrow) = (Vec::<Token>::new(), 0usize, false, None::<Token>);
    let (has_case, mut is_first) = (tokens.iter().any(|token| token.is(Mark::Of)), true);
    for &token in tokens {
        let is_arrow =
            token.is(Mark::Arrow) && (token.starts_line || !has_case) || token.is(Mark::Equals) && token.starts_line;
        let is_rule =
            |name: Name| ["β", "α", "η", "δ", "beta", "alpha", "eta"].contains(&name.as_str().trim_start_matches('_'));
        match (token.kind, after_arrow) {
            _ if is_arrow && depth == 0 && !is_binding => {
                // The first term may be indented to line up with the others.
                kept.iter_mut()
                    .rfind(|token| token.starts_line)
                    .filter(|_| is_first)
                    .into_iter()
                    .for_each(|start| start.column = 0);
                (after_arrow, is_first) = (Some(token), false);
                continue;
            }
            (Kind::Name(name), Some(arrow)) if is_rule(name) && token.span.start == arrow.span.end => continue,
            _ => kept.push(if after_arrow.take().is_some() {
                Token { column: 0, starts_line: true, ..token }
            } else {
                token
            }),
        }
        depth = (depth + usize::from(token.closer().is_some())).saturating_sub(usize::from(token.closes()));
        is_binding = token.is(Mark::Lambda) || is_binding && !token.is(Mark::Dot) && !token.is(Mark::Arrow);
    }
    kept
}
