//! IMP, the imperative language of Sabel's chapter 6. This folder holds all of it: its syntax, its
//! programs, and a machine for each of four semantics (Sabel 6.2 and 6.3).
//!
//! A *phrase* is a command or an expression, and a *state* gives numbers to *locations*. Each
//! machine is a [`Semantics`]: what is left to do, and its rules. The [`Memory`] and the arithmetic
//! are common to all.
//!
//! | File | Job |
//! |---|---|
//! | `lexer.rs`, `syntax.rs` | Parse a `.imp` file, and the state that it starts from |
//! | `extent.rs` | Checks the layout of bodies that have no closing word |
//! | `program.rs` | Phrases, states and programs |
//! | `big_step/` | The big-step semantics (6.2.1) |
//! | `small_step.rs` | The small-step semantics (6.2.2) |
//! | `stack_machine.rs` | The abstract machine (6.2.3) |
//! | `denotation/` | The denotational semantics (6.3) |
//! | `memory.rs` | The state of a run, and arithmetic |
//! | `rule.rs` | The names of the rules |
//! | `fingerprint.rs` | What is compared to find loops |
//! | `write.rs` | Phrases as text and as trees |
//! | `board.rs` | What the four scenes have in common |

mod big_step;
mod board;
mod denotation;
mod extent;
mod fingerprint;
mod lexer;
mod memory;
mod program;
mod rule;
mod small_step;
mod stack_machine;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

use std::rc::Rc;

pub use self::big_step::BigStep;
pub use self::denotation::Denotation;
use self::memory::Memory;
pub use self::program::ImpProgram;
use self::program::{Phrase, State};
use self::rule::ImpRule;
pub use self::small_step::SmallStep;
pub use self::stack_machine::StackMachine;
pub use self::syntax::parse_state;
use crate::machine::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{Derivation, Request, Scene, Text};
use crate::source::{Diagnostic, File, Span};
use crate::syntax::ParseTree;

/// One use of a rule: the phrase that it was about, and what that gave.
pub struct Taken {
    rule: ImpRule,
    subject: Phrase,
    result: Phrase,
}

/// One way to run a command. A value of it is what is left to do.
pub trait Semantics: Clone + 'static {
    fn new(command: &Phrase) -> Self;

    fn is_finished(&self) -> bool;

    /// Takes a step, or changes nothing and says why none can be taken.
    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End>;

    /// A sentence about the step that has just been taken.
    fn tell(&self, taken: &Taken, memory: &Memory) -> String;

    fn scene(&self, memory: &Memory, budget: usize) -> Scene;

    fn size(&self) -> u64;

    /// The memory that a copy would take.
    fn bytes(&self) -> usize;

    /// Adds what is left to do. False if the next step only tidies up, and is no evidence of a
    /// loop.
    fn fingerprint(&self, print: &mut Vec<u32>) -> bool;

    /// The proof that so many steps build, if this semantics builds one.
    fn derivation(_command: &Phrase, _start: &State, _steps: u64) -> Option<Derivation> {
        None
    }
}

/// A semantics and its memory, which together make a [`Machine`].
#[derive(Clone)]
struct Imp<S> {
    semantics: S,
    memory: Memory,
    end: Option<End>,
    steps: u64,
    program: Rc<ImpProgram>,
}

/// Parses the command in `file`, and the state that it starts from. A location in `state` wins over
/// one that the file sets.
pub fn read(file: &File, state: &str) -> Result<(ParseTree, ImpProgram), Diagnostic> {
    let given = parse_state(state).map_err(|why| Diagnostic::syntax(Span::NONE, why));
    let syntax::Reading {
        tree,
        command,
        mut state,
        ..
    } = syntax::parse(file)?;
    state.extend(given?);
    Ok((tree, ImpProgram { command, state }))
}

/// Where `file` could have been meant otherwise than it is read.
pub fn doubt(file: &File) -> Option<String> {
    syntax::parse(file).ok()?.doubt
}

pub fn start<S: Semantics>(program: &Rc<ImpProgram>) -> Box<dyn Machine> {
    let mut machine = Imp {
        semantics: S::new(&program.command),
        memory: Memory::new(&program.state),
        end: None,
        steps: 0,
        program: program.clone(),
    };
    machine.look_for_the_end();
    Box::new(machine)
}

impl<S: Semantics> Imp<S> {
    fn look_for_the_end(&mut self) {
        self.end = self
            .semantics
            .is_finished()
            .then(|| End::new(Status::Done, "final state"));
    }

    fn take(&mut self) -> Option<(Event, Taken)> {
        if self.end.is_some() {
            return None;
        }
        self.memory.begin_step();
        let taken = match self.semantics.advance(&mut self.memory) {
            Ok(taken) => taken,
            Err(end) => {
                self.end = Some(end);
                return None;
            }
        };
        self.steps += 1;
        self.look_for_the_end();
        let event = Event {
            rule: Rule::Named(taken.rule.name()),
            span: taken.subject.span(),
            effort: self.memory.effort,
        };
        Some((event, taken))
    }
}

impl<S: Semantics> Machine for Imp<S> {
    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn step(&mut self) -> Option<Event> {
        self.take().map(|(event, _)| event)
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let (event, taken) = self.take()?;
        Some(Account::new(
            event,
            write::brief(&taken.subject),
            Text::prose(&self.semantics.tell(&taken, &self.memory)),
        ))
    }

    fn scene(&self, request: &Request) -> Scene {
        self.semantics.scene(&self.memory, request.budget)
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        self.memory.in_full(memory).map(Answer::text)
    }

    fn size(&self) -> u64 {
        self.semantics.size() + self.memory.size()
    }

    fn bytes(&self) -> usize {
        self.semantics.bytes() + self.memory.size() as usize * 64
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        let mut print = Vec::new();
        if !self.semantics.fingerprint(&mut print) {
            return None;
        }
        self.memory.fingerprint(&mut print);
        Some(print)
    }

    fn derivation(&self) -> Option<Derivation> {
        S::derivation(&self.program.command, &self.program.state, self.steps)
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
