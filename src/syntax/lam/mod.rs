//! The `.lam` notation: the lambda calculus, pure, applied and enriched.

mod grammar;
mod items;
mod lexer;

use super::ast::Item;
use super::stream::Tokens;
use super::token::check_brackets;
use crate::source::{Diagnostic, File};
use crate::term::Style;

pub fn parse(file: &File) -> Result<Vec<Item>, Diagnostic> {
    let tokens = lexer::tokens(file)?;
    check_brackets(&tokens)?;
    let style = Style::default();
    let parse_item = |tokens: &Vec<_>| match items::is_definition(tokens) {
        true => Tokens::parse(tokens, &style, grammar::definition()),
        false => Tokens::parse(tokens, &style, grammar::data_or_expression()),
    };
    items::split(&tokens)?.iter().map(parse_item).collect()
}
