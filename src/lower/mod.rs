//! Syntax trees to core terms, and the translations from one core program to a simpler one.

mod church;
mod expression;
mod patterns;
mod scope;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crate::source::{Diagnostic, Sources};
use crate::syntax::{Item, ParseTree, lam};
use crate::term::{Origin, Program};
use scope::Lowering;

/// How numbers, booleans and data are represented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    BuiltIn,
    Church,
}

/// A file that has been read: what was written, and what it means.
pub struct Loaded {
    pub tree: ParseTree,
    pub program: Rc<Program>,
}

/// Reads the main file of `sources`, adding the preludes it needs to them. An `expression` is
/// evaluated in the file's scope, in place of the file's own expressions.
pub fn load(sources: &mut Sources, expression: Option<&str>, encoding: Encoding) -> Result<Loaded, Diagnostic> {
    let mut lowering = Lowering::default();
    lowering.file(&lam::parse(sources.add("prelude", include_str!("prelude.lam")))?, Origin::Prelude)?;
    let mut items = lam::parse(sources.main())?;
    let tree = ParseTree::new(&items, sources.main());
    if let Some(expression) = expression {
        items.retain(|item| !matches!(item, Item::Expression(_)));
        items.extend(lam::parse(sources.add("-e", expression))?);
    }
    lowering.file(&items, Origin::User)?;
    let program = match encoding {
        Encoding::BuiltIn => lowering.finish(),
        Encoding::Church => church::encode(&lowering.finish(), sources)?,
    };
    Ok(Loaded { tree, program: Rc::new(program) })
}
