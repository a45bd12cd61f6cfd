//! The terminal app.
//!
//! [`App`] turns events into actions and owns what is open: the gallery, or a [`stepper::Stepper`]
//! with its panes. Drawing reads that state, and leaves behind where things are for the mouse.

mod app;
mod ascii;
mod chrome;
mod gallery;
mod lane;
mod overlay;
mod screen;
mod stepper;
mod surface;
mod terminal;
#[cfg(test)]
mod tests;
mod view;

use std::rc::Rc;

pub use app::App;
pub use terminal::run;

use crate::machine::Strategy;
use crate::source::Sources;
use crate::syntax::ParseTree;
use crate::term::Program;
use crate::timeline::Allowance;

/// A program that has been read, and how it asks to be stepped.
pub struct Document {
    pub sources: Sources,
    pub tree: ParseTree,
    /// It has at least one expression.
    pub program: Rc<Program>,
    /// Several are compared; with none, the config decides.
    pub strategies: Vec<&'static Strategy>,
    pub allowance: Allowance,
    /// What it teaches, if it is a sample.
    pub lesson: Option<&'static str>,
}

pub const MOST_PANES: usize = 4;
