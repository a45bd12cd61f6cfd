//! Runs the hot loop, and sees to whatever makes it stop.

use super::code::{Op, Pc};
use super::link::{FIRST_BASE, Link, Waiter};
use super::transfers::{Core, Exit, Next};
use super::word::Word;
use super::{Evaluator, Halt};

/// How many slots the stack grows by.
const STACK_STEP: usize = 4096;

impl Evaluator<'_> {
    /// The value of `word` applied to `arguments`.
    pub(super) fn evaluate(&mut self, word: Word, arguments: &[Word]) -> Result<Word, Halt> {
        let word = self.heap.resolve(word);
        if arguments.is_empty() && word.is_value() {
            return Ok(word);
        }
        let mut base = FIRST_BASE;
        if !arguments.is_empty() {
            self.stack[base..][..arguments.len()].copy_from_slice(arguments);
            let distance = arguments.len() + 1;
            base += distance;
            self.stack[base - 1] = Link::new(Waiter::Apply, 0, distance).into();
        }
        let mut next = Next::Evaluate(word, base);
        loop {
            match self.run(next) {
                Err(Halt::Error(triple, end)) => next = self.catch(&triple, end)?,
                outcome => return outcome,
            }
        }
    }

    fn run(&mut self, mut next: Next) -> Result<Word, Halt> {
        loop {
            let (exit, base) = Core::run(self, next);
            self.base = base;
            next = match exit {
                Exit::Stop(value) => return Ok(value),
                Exit::Pause(entry, filled) => {
                    self.make_room();
                    self.pause(filled)?;
                    Next::Resume(entry, base)
                }
                Exit::BlackHole => return Err(self.black_hole()),
                Exit::NotAFunction(applied, count) => self.apply_other(applied, base, count)?,
                Exit::Instruction(pc) => self.slow_instruction(pc, base)?,
            };
        }
    }

    /// Does the instruction at `pc`, which the hot loop could not.
    fn slow_instruction(&mut self, pc: Pc, base: usize) -> Result<Next, Halt> {
        let frame = &self.stack[base..];
        match self.code.ops[pc as usize] {
            Op::BuiltIn { prim } => self.built_in(prim, pc, base),
            Op::Branch { slot, prim, .. } => {
                Err(self.not_a_boolean(prim, frame[slot as usize], pc))
            }
            Op::MatchWord {
                slot,
                word,
                otherwise,
            } => {
                let next = if self.are_alike(frame[slot as usize], word) {
                    otherwise
                } else {
                    self.code.mismatch_of(pc)
                };
                Ok(Next::Resume(next, base))
            }
            Op::Mismatch {
                shape,
                ref arguments,
                to,
            } => {
                let arguments: Vec<Word> =
                    arguments.iter().map(|&slot| frame[slot as usize]).collect();
                let shape = &self.code.shapes[shape as usize];
                self.stack[base + to as usize] = self.mismatch(shape, &arguments, pc)?;
                Ok(Next::Resume(pc + 1, base))
            }
            _ => unreachable!("the hot loop does the other instructions itself"),
        }
    }

    /// How many slots there must be from the base of a frame that is entered. Before the next entry
    /// looks again, they may have to hold this frame, spare arguments, those of a partial
    /// application, and what the callee has captured.
    pub(super) fn headroom(&self) -> usize {
        4 * self.code.largest_frame + 16
    }

    /// Memory costs nothing until it is touched, so a stack that has become deep reserves enough
    /// never to be moved again.
    pub(super) fn make_room(&mut self) {
        let slots = self.base + self.headroom();
        if slots <= self.stack.len() {
            return;
        }
        if slots > 1 << 14 && self.stack.capacity() < 1 << 16 {
            _ = self
                .stack
                .try_reserve((self.memory / size_of::<Word>()).min(1 << 26));
        }
        self.stack.resize(slots + STACK_STEP, Word::FAIL);
    }
}
