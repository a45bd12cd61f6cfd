//! Questions about terms that are answered by running them.

pub mod contexts;
pub mod equality;
pub mod reasons;
#[cfg(test)]
mod tests;
pub mod working;

use std::rc::Rc;

use crate::term::{Entry, Program};

/// An expression with the definitions that it may use.
#[derive(Clone)]
pub struct Subject {
    pub program: Rc<Program>,
    pub entry: Entry,
}
