//! The `.hs` and `.lhs` notations: Haskell 2010, and the extensions that courses use.

mod data;
mod declarations;
mod expressions;
mod extensions;
mod header;
mod insertion;
mod lexer;
mod literate;
mod top_level;
mod unread;

use combine::{optional, parser};

pub use self::extensions::Extensions;
pub use self::insertion::{InsertedText, Insertion, with_insertions};
pub(super) use self::lexer::tokens;
pub use self::literate::code_of;
use super::ast::{Expr, Module};
use super::layout::block;
use super::stream::{Tokens, must};
use super::token::check_brackets;
use crate::source::{Diagnostic, File};

pub fn parse(file: &File) -> Result<Module, Diagnostic> {
    let (mut tokens, extensions) = lexer::tokens(file)?;
    lexer::join_qualified_operators(&mut tokens, lexer::declared_qualifiers);
    check_brackets(&tokens)?;
    let item = |input: &mut _| top_level::item(input, &extensions);
    let (header, items) = Tokens::parse(&tokens, (optional(header::module()), block(item)))?;
    Ok(Module {
        header,
        items,
        extensions,
    })
}

/// An expression in the scope of `module`.
pub fn parse_expression(file: &File, module: &Module) -> Result<Expr, Diagnostic> {
    let (mut tokens, _) = lexer::tokens(file)?;
    lexer::join_qualified_operators(&mut tokens, |_| {
        let imported = module
            .imports()
            .map(|import| import.alias.unwrap_or(import.module).name);
        imported.chain([module.name()]).collect()
    });
    check_brackets(&tokens)?;
    Tokens::parse(
        &tokens,
        must(parser(expressions::expression), "an expression"),
    )
}
