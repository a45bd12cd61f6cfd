//! The `.hs` notation: the part of Haskell that a first course uses.

mod declarations;
mod expressions;
mod header;
mod lexer;

use combine::{Parser, parser};

use super::ast::{Expr, Item};
use super::layout::block;
use super::stream::{Tokens, must};
use super::token::check_brackets;
use crate::source::{Diagnostic, File};
use crate::term::Style;

/// Adds the file's fixity declarations to `style`.
pub fn parse(file: &File, style: &mut Style) -> Result<Vec<Item>, Diagnostic> {
    let tokens = lexer::tokens(file)?;
    check_brackets(&tokens)?;
    header::read_fixities(&tokens, style)?;
    let module = combine::optional(header::module()).with(block(declarations::top_level));
    Ok(Tokens::parse(&tokens, style, module)?
        .into_iter()
        .flatten()
        .collect())
}

pub fn parse_expression(file: &File, style: &Style) -> Result<Expr, Diagnostic> {
    let tokens = lexer::tokens(file)?;
    check_brackets(&tokens)?;
    Tokens::parse(
        &tokens,
        style,
        must(parser(expressions::expression), "an expression"),
    )
}
