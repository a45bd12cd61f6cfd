//! IMP under four semantics (Sabel 6.2 and 6.3).
//!
//! Each is a [`Semantics`]: what is left to do, and its rules. The [`Memory`] and the arithmetic are common to all.

mod big_step;
mod denotation;
mod memory;
mod program;
mod rule;
mod small_step;
mod stack_machine;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

pub use big_step::BigStep;
pub use denotation::Denotation;
pub use program::ImpProgram;
use rule::ImpRule;
pub use small_step::SmallStep;
pub use stack_machine::StackMachine;
use std::rc::Rc;

use self::memory::Memory;
use self::program::{Construct, Phrase, State};
pub use self::syntax::parse_state;
use crate::machine::{Account, Answer, End, Event, Machine, Status};
use crate::scene::{Board, Derivation, Request, Scene, Text, Tier};
use crate::source::{Diagnostic, File, Span};
use crate::syntax::ParseTree;

/// One use of a rule: the phrase that it was about, and what that gave.
pub struct Taken {
    rule: ImpRule,
    subject: Phrase,
    result: Phrase,
}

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

    /// Adds what is left to do. False if the next step only tidies up, and is no evidence of a loop.
    fn fingerprint(&self, print: &mut Vec<u32>) -> bool;

    fn derivation(_command: &Phrase, _start: &State, _steps: u64) -> Option<Derivation> {
        None
    }
}

#[derive(Clone)]
struct Imp<S> {
    semantics: S,
    memory: Memory,
    end: Option<End>,
    steps: u64,
    program: Rc<ImpProgram>,
}

/// Parses the command in `file`, and the state that it starts from.
pub fn read(file: &File, state: &str) -> Result<(ParseTree, ImpProgram), Diagnostic> {
    let (tree, command) = syntax::parse(file)?;
    let state = parse_state(state).map_err(|why| Diagnostic::syntax(Span::NONE, why))?;
    Ok((tree, ImpProgram { command, state }))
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
        self.end.is_none().then_some(())?;
        self.memory.begin_step();
        let taken = self
            .semantics
            .advance(&mut self.memory)
            .map_err(|end| self.end = Some(end))
            .ok()?;
        self.steps += 1;
        self.look_for_the_end();
        Some((
            Event {
                rule: crate::machine::Rule::Named(taken.rule.name()),
                span: taken.subject.span(),
                effort: self.memory.effort,
            },
            taken,
        ))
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
        Some(Account {
            event,
            redex: write::brief(&taken.subject),
            sentence: Text::prose(&self.semantics.tell(&taken, &self.memory)),
        })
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
        self.semantics
            .fingerprint(&mut print)
            .then(|| self.memory.fingerprint(&mut print))
            .map(|()| print)
    }

    fn derivation(&self) -> Option<Derivation> {
        S::derivation(&self.program.command, &self.program.state, self.steps)
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

fn board(title: &'static str, tiers: Vec<Tier>) -> Board {
    Board {
        tiers,
        status: String::new(),
        chart: None,
        title,
    }
}

fn fingerprint_of(phrase: &Phrase, print: &mut Vec<u32>) {
    let mut pending = vec![phrase];
    while let Some(phrase) = pending.pop() {
        print.extend(match phrase.construct() {
            Construct::Number(_) => [0, 0],
            Construct::Truth(truth) => [1, u32::from(*truth)],
            Construct::Location(name) => [2, name.number()],
            Construct::Operation(operator) => [3, *operator as u32],
            Construct::Not => [4, 0],
            Construct::Skip => [5, 0],
            Construct::Assign(name) => [6, name.number()],
            Construct::Sequence => [7, 0],
            Construct::If => [8, 0],
            Construct::While => [9, 0],
        });
        if let Construct::Number(n) = phrase.construct() {
            memory::fingerprint_of(n, print);
        }
        pending.extend(phrase.parts());
    }
}

/// `c; while b do c od`, for the loop `while b do c od`.
fn once_more(repetition: &Phrase) -> Phrase {
    Phrase::new(
        Construct::Sequence,
        [repetition.parts()[1].clone(), repetition.clone()],
        repetition.span(),
    )
}
