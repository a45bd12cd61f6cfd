//! Text to syntax trees: one module a notation, over shared tokens and one tree type.
//!
//! Each notation has a lexer built on `scan.rs`, and a grammar built from the parsers in
//! `stream.rs`. All of them give the tree in `ast.rs`. The shortest to read is `l.rs`.

pub mod arrow;
mod ast;
pub mod browse;
pub mod elsa;
pub mod equations;
pub mod haskell;
pub mod highlight;
pub mod l;
pub mod lam;
mod layout;
mod operators;
pub mod scan;
pub mod stream;
pub mod token;
mod types;

pub use ast::{
    Alternative, ClassOrInstance, DataType, Declaration, Expr, ExprKind, Guard, Guess, Identifier,
    Item, ListedEntity, Members, Module, Position, Qualifier, RecordField, Recursion, Selection,
    Synonym, Unread, Variant, WrittenEquation,
};
pub use browse::{BranchKind, Fixities, ParseTree};
pub use operators::{Chain, GroupId, GroupKind, Grouping};
pub use types::{TypeExpression, TypeForm};

/// The options that a first-line comment such as `-- thunkscope: -s normal` sets, and where in
/// `text` they start.
pub fn options_comment(text: &str) -> Option<(&str, usize)> {
    let line = text.lines().next()?;
    let options = ["--", "#", "//"]
        .iter()
        .find_map(|opener| line.trim_start().strip_prefix(opener))?
        .trim_start()
        .strip_prefix("thunkscope:")?;
    Some((options, line.len() - options.len()))
}
