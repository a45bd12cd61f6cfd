//! Questions about terms that are answered by running them.
//!
//! | File | Question |
//! |---|---|
//! | `equality.rs` | Are two terms convertible? |
//! | `contexts.rs` | Does some context tell two terms apart? |
//! | `working.rs` | Is a reduction that a person wrote out right? |
//! | `elsa.rs` | Is a block of an Elsa file right? |
//! | `marker.rs`, `rewrites.rs` | Is this line one step from that one, and if not, why? |
//! | `reachability.rs` | Is it any number of steps from it? |
//! | `fault.rs` | What can be wrong with a line? |
//! | `reasons.rs` | Why does a strategy not take this redex? |

pub mod contexts;
pub mod elsa;
pub mod equality;
pub mod fault;
mod marker;
mod reachability;
pub mod reasons;
mod rewrites;
#[cfg(test)]
mod tests;
pub mod working;

use std::rc::Rc;

use crate::term::{Entry, Program, Term};

/// An expression with the definitions that it may use.
#[derive(Clone)]
pub struct Subject {
    pub program: Rc<Program>,
    pub entry: Entry,
}

impl Subject {
    /// Another expression, with the same definitions.
    fn with_term(&self, term: Term) -> Subject {
        Subject {
            program: self.program.clone(),
            entry: Entry { term, ..self.entry },
        }
    }
}
