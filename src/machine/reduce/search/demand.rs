//! Why the search went where it did. The sentence about a step opens with this.

use super::Search;
use crate::term::{Name, Prim};

/// How many tasks, from the top, are looked at for a guard that is waiting.
const FURTHEST_GUARD: usize = 8;

/// Why the search went into a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    None,
    /// A built-in or a pattern cannot go on without the argument at this position.
    Needed(Consumer, usize),
    /// The same, for a built-in that a guard is waiting for.
    Guarding(Prim, usize),
    /// The order evaluates arguments before the call.
    Argument,
    /// The order evaluates a function's body before the call.
    Function,
    /// It is the body of a lambda that nothing applies.
    Body,
    /// It is a branch whose condition waits for a variable, and all else is settled.
    Branch,
    /// The user picked it.
    Chosen,
}

/// What needs the value of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumer {
    BuiltIn(Prim),
    Function(Name),
    Pattern,
}

impl Search {
    /// Why the search is where it is.
    pub fn demand(&self) -> Demand {
        // A branch is a task for normal form with a task for settling on top of it.
        let nearest = self
            .demands()
            .take(2)
            .find(|&demand| demand != Demand::None);
        match nearest {
            Some(Demand::Needed(Consumer::BuiltIn(prim), position))
                if prim != Prim::Guard && self.is_guard_waiting() =>
            {
                Demand::Guarding(prim, position)
            }
            Some(demand) => demand,
            None => Demand::None,
        }
    }

    /// Whether a guard waits for the focus, through nothing but built-ins.
    fn is_guard_waiting(&self) -> bool {
        for demand in self.demands().take(FURTHEST_GUARD) {
            match demand {
                Demand::Needed(Consumer::BuiltIn(Prim::Guard), _) => return true,
                Demand::Needed(Consumer::BuiltIn(_), _) => {}
                _ => return false,
            }
        }
        false
    }

    /// The demand of each task, from the top.
    fn demands(&self) -> impl Iterator<Item = Demand> {
        self.tasks.downwards().map(|task| task.demand)
    }
}
