//! The beginning of an open result, while the fast evaluator is still at work on it.
//!
//! That evaluator writes a term only when it has all of it. So a *forerunner* on `graph` takes a
//! few steps beside it, and what those have settled can be printed.

use std::rc::Rc;

use crate::machine::{Run, Tuning};
use crate::strategy::Strategy;
use crate::term::{Atom, Entry, Node, Program, budget};

/// It takes one step for so many calls, which costs the evaluator next to nothing.
const CALLS_A_STEP: u64 = 1 << 10;
/// A shorter run needs no forerunner.
const FIRST_LOOK: u64 = 1 << 18;

pub struct Forerunner<'a> {
    program: &'a Rc<Program>,
    entry: &'a Entry,
    run: Option<Run>,
    /// Each look at its result costs all of that, so they come ever further apart.
    next_look: u64,
}

impl<'a> Forerunner<'a> {
    /// `None` if no variable is free, so that no part of the result can be settled early.
    pub fn new(program: &'a Rc<Program>, entry: &'a Entry) -> Option<Forerunner<'a>> {
        let mut is_open = !entry.term.is_closed();
        for (_, definition) in program.own_definitions() {
            definition
                .body
                .for_each_node(|node| is_open |= matches!(node, Node::Atom(Atom::Free(_))));
        }
        is_open.then_some(Forerunner {
            program,
            entry,
            run: None,
            next_look: FIRST_LOOK,
        })
    }

    /// Up to `most` bytes of the result, if it is time to look after so many `calls`.
    pub fn beginning(&mut self, calls: u64, most: usize) -> Option<String> {
        if calls < self.next_look {
            return None;
        }
        self.next_look = calls + calls / 2;
        let run = self.run.get_or_insert_with(|| {
            Run::new(Strategy::standard().start(self.program, self.entry, Tuning::default()))
        });
        while run.steps < calls / CALLS_A_STEP && run.end().is_none() && budget::spent().is_none() {
            run.step()?;
        }
        Some(run.machine().output_so_far(most))
    }
}
