//! The machines: things that take one step at a time and can say what they look like.
//!
//! `reduce` finds the next redex for any store of nodes. `tree` and `graph` are the two stores,
//! and each holds its own rules for contracting what was found. `heap` is a machine of another
//! kind, with environments and a stack. All three take their built-ins from `values`.
//!
//! To follow graph reduction, read three functions:
//!
//! 1. `unwind`, in `reduce/search/spine.rs`, goes down the spine to find the next redex.
//! 2. `instantiate`, in `graph/instantiate.rs`, copies a body with pointers for its parameters.
//! 3. `update`, in `graph/rules.rs`, overwrites the root of the redex with the result.

mod end;
mod event;
mod follow;
mod graph;
mod heap;
mod infer;
mod lifting;
mod need;
mod paged;
mod parallel;
mod reduce;
mod repeats;
mod run;
mod tree;
mod tuning;
pub mod values;

use std::hash::{DefaultHasher, Hash, Hasher};

pub use end::{End, Status};
pub use event::{Account, Event, Rule, Tally};
pub use follow::{ChosenClause, Followed, Upcoming};
pub use graph::{Dialect, Graph};
pub use heap::HeapMachine;
pub use infer::Inference;
pub use lifting::Lifting;
pub use need::NeedMachine;
pub use parallel::Parallel;
pub use reduce::{Flat, Reach, Reducer, applied_data, too_large};
pub use run::{Limits, Run};
pub use tree::{PureNormalOrder, Zipper};
pub use tuning::{MarkRate, Schedule, Tuning};

use self::values::Aside;
use crate::scene::{Derivation, Key, Request, Scene};
use crate::term::Term;

/// Stepping is deterministic: a fork given the same calls goes through the same states.
pub trait Machine {
    /// Why there is no next step, if that is known. It is once [`Machine::step`] has given `None`.
    fn end(&self) -> Option<&End>;

    fn step(&mut self) -> Option<Event>;

    /// Takes the same step and puts it into words.
    fn step_aloud(&mut self, request: &Request) -> Option<Account>;

    fn scene(&self, request: &Request) -> Scene;

    /// The state written out in full, unless that takes more than `memory` bytes.
    fn answer(&self, memory: usize) -> Result<Answer, End>;

    /// What the program has printed by now, up to about `most` bytes. Later steps only add to it.
    fn output_so_far(&self, _most: usize) -> String {
        String::new()
    }

    /// Whether the result is known to be output, and not a value.
    fn prints(&self) -> bool {
        false
    }

    /// What the last built-in that was applied read or wrote beside the output.
    fn aside(&self) -> Option<&Aside> {
        None
    }

    /// Looks again for the next step. It is for a machine whose end is [`Status::Waiting`].
    fn resume(&mut self) {}

    /// The number of nodes in the state.
    fn size(&self) -> u64;

    /// The memory that the state takes, beyond its terms.
    fn bytes(&self) -> usize;

    /// The part of that which it shares with no fork, and which dropping it would free.
    fn unshared_bytes(&self) -> usize {
        self.bytes()
    }

    /// The state as numbers that are equal only for states that go on alike. It costs about
    /// [`Machine::size`]. There is none after a step that did no evaluating.
    fn fingerprint(&self) -> Option<Vec<u32>>;

    /// From here on, scenes and sentences call a shared node after the variable that shared it,
    /// and not `#1`.
    fn name_shared_parts(&mut self) {}

    /// Goes on from this state in another order.
    fn set_order(&mut self, _order: Order) {}

    /// Has the next step be what the user asks for. False if this machine cannot do that here.
    fn intervene(&mut self, _intervention: &Intervention) -> bool {
        false
    }

    /// The state as a term that any strategy can go on from, if it is one.
    fn term(&self) -> Option<Term> {
        None
    }

    /// How deep in the state the next step is, and the least depth that was visited since the last
    /// one. What a step began is finished once the second is below what the first was.
    fn depths(&self) -> Depths {
        Depths { next: 1, least: 0 }
    }

    /// Itself as a calculation sees it, if its states are the user's own terms.
    fn followed(&self) -> Option<&dyn Followed> {
        None
    }

    /// Figures of its own, by their names in JSON.
    fn stats(&self) -> Vec<(&'static str, u64)> {
        Vec::new()
    }

    /// The run so far as a proof in the natural semantics.
    fn derivation(&self) -> Option<Derivation> {
        None
    }

    /// Puts the state in less memory, if it can. From then on it may only be forked, or asked for
    /// its end and its memory. A fork of it is not packed.
    fn pack(&mut self) {}

    fn fork(&self) -> Box<dyn Machine>;
}

/// Whether a function is entered before its argument is evaluated, or after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Normal,
    Applicative,
}

#[derive(Clone, Copy, Debug)]
pub struct Depths {
    pub next: usize,
    pub least: usize,
}

/// A step that the user chooses in place of the strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Intervention {
    Swap,
    /// Use the row of the board that has this key.
    Choose(Key),
    /// Contract the redex that these child positions lead to, from the node at depth `above` on
    /// the way to the next one.
    Pick {
        above: usize,
        route: Vec<usize>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub result: String,
    /// What else the result is: a number, a boolean, a defined name.
    pub readings: Vec<String>,
    /// A hash that ignores the names of bound variables.
    pub nameless: u128,
    pub last_line: LastLine,
}

/// How a result ends. Its text never holds the last line break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastLine {
    Ended,
    /// The program wrote no line break there.
    Open,
}

impl Answer {
    /// One that is equal only to the same text.
    pub fn text(result: String) -> Answer {
        let mut hasher = DefaultHasher::new();
        result.hash(&mut hasher);
        Answer {
            result,
            readings: Vec::new(),
            nameless: hasher.finish().into(),
            last_line: LastLine::Ended,
        }
    }

    /// The result of a program that wrote `text` to its output.
    pub fn of_output(mut text: String) -> Answer {
        let last_line = if text.ends_with('\n') {
            text.pop();
            LastLine::Ended
        } else {
            LastLine::Open
        };
        Answer {
            last_line,
            ..Answer::text(text)
        }
    }
}
