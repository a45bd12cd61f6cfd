//! A run as a textbook prints it: one equation or one operation a step, each with its reason.
//!
//! This is no second evaluator. A step of a *calculation* is several steps of the machine, and ends
//! in a state that can be written in the user's terms. A guard is worked to one side, in a *side
//! calculation*, while the *main line* shows the call.
//!
//! Following a machine finds which of its states are [`Line`]s, and writes nothing. A line is
//! written when it is wanted, from a machine that has been brought to that state.
//!
//! - `follow`: finding the lines
//! - `steps`: which of the machine's steps start a step, and which complete one
//! - `waits`: where a side calculation starts
//! - `library`, `shortcuts`: what is done without being shown
//! - `actions`: input and output
//! - `line`, `reason`: what is kept of a line
//! - `editing`, `sharing`: a state as a book would have it
//! - `showing`, `writing`: that state as a scene, and as Haskell that stands by itself
//! - `telling`: a step or an error in words

mod actions;
mod editing;
mod follow;
mod library;
mod line;
mod reason;
mod sharing;
mod shortcuts;
mod showing;
mod steps;
mod telling;
#[cfg(test)]
mod tests;
mod waits;
mod writing;

use std::rc::Rc;

pub use self::follow::Calculation;
use self::library::Library;
pub use self::line::{Change, Line, Viewpoint};
use crate::source::Sources;
use crate::term::Program;

/// What every calculation of one program needs to know of it.
pub struct Context {
    program: Rc<Program>,
    sources: Sources,
    library: Library,
}

impl Context {
    pub fn new(program: &Rc<Program>, sources: &Sources) -> Rc<Context> {
        Rc::new(Context {
            program: program.clone(),
            sources: sources.clone(),
            library: Library::of(program),
        })
    }

    /// Whether the step is one that the library wrote.
    pub fn is_librarys(&self, change: &Change) -> bool {
        self.library.wrote(change.event.span)
    }

    /// In `.lam` a calculation takes the machine's own steps.
    fn is_lambda(&self) -> bool {
        self.program.style.is_lambda()
    }
}
