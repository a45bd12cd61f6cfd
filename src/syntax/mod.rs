//! Text to syntax trees: one module a notation, over shared tokens and one tree type.

mod ast;
mod browse;
pub mod haskell;
pub mod imp;
pub mod l;
pub mod lam;
mod layout;
mod operators;
mod scan;
mod stream;
mod token;
pub mod turing;
mod types;

pub use ast::{
    Alternative, Binding, DataType, Declaration, Expr, ExprKind, Guard, Item, Qualifier, Recursion,
    Word, is_constructor,
};
pub use browse::{BranchKind, ParseTree};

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
