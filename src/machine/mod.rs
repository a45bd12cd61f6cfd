//! The machines: things that take one step at a time and can say what they look like.
//!
//! `reduce` finds the next redex for any store of nodes. `tree` and `graph` are the two stores,
//! and each holds its own rules for contracting what was found.

mod end;
mod event;
mod graph;
mod reduce;
mod repeats;
mod run;
mod strategy;
#[cfg(test)]
mod tests;
mod tree;

pub use end::{End, Status};
pub use event::{Account, Event, Rule, Tally};
pub use run::{Limits, Run};
pub use strategy::{Order, STRATEGIES, Strategy};

use crate::scene::{Request, Scene};

/// Stepping is deterministic: a fork given the same calls goes through the same states.
pub trait Machine {
    /// Why there is no next step, if there is none.
    fn end(&self) -> Option<&End>;

    fn step(&mut self) -> Option<Event>;

    /// Takes the same step and puts it into words.
    fn step_aloud(&mut self, request: &Request) -> Option<Account>;

    fn scene(&self, request: &Request) -> Scene;

    /// The state written out in full, unless that takes more than `memory` bytes.
    fn answer(&self, memory: usize) -> Result<Answer, End>;

    /// What the program has printed by now, up to about `most` bytes. Later steps only add to it.
    fn output_so_far(&self, most: usize) -> String;

    /// The number of nodes in the state.
    fn size(&self) -> u64;

    /// The memory that a fork would take, beyond the terms it shares.
    fn bytes(&self) -> usize;

    /// The state as numbers that are equal only for states that go on alike. It costs about
    /// [`Machine::size`].
    fn fingerprint(&self) -> Vec<u32>;

    /// Goes on from this state in another order.
    fn set_order(&mut self, order: Order);

    fn fork(&self) -> Box<dyn Machine>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub result: String,
    /// What else the result is: a number, a boolean, a defined name.
    pub readings: Vec<String>,
    /// A hash that ignores the names of bound variables.
    pub nameless: u128,
}
