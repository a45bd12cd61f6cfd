//! Text to syntax trees: one module a notation, over shared tokens and one tree type.

mod ast;
mod browse;
pub mod lam;
mod operators;
mod scan;
mod stream;
mod token;

pub use ast::{Binding, DataType, Expr, ExprKind, Item, Recursion, Word};
pub use browse::{BranchKind, ParseTree};

/// The options that a first-line comment such as `-- thunkscope: -s normal` sets, and where in
/// `text` they start.
pub fn options_comment(text: &str) -> Option<(&str, usize)> {
    let line = text.lines().next()?;
    let options = line.trim_start().strip_prefix("--")?.trim_start().strip_prefix("thunkscope:")?;
    Some((options, line.len() - options.len()))
}
