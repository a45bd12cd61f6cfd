//! The outer half of the hot loop: going from one body to another.
//!
//! It enters a body, evaluates a thunk, applies a function, or returns a value to the
//! [`Continuation`] that waits for it. Within a body, `instructions` takes over. A frame's *base*
//! is where it starts on the stack.
//!
//! What is marked `#[inline(always)]` here and there is meant to compile to one function.

use super::code::{Code, Pc, Slot};
use super::word::{BodyId, ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};

/// What is done with the next value.
#[derive(Clone, Copy)]
pub struct Continuation {
    /// An instruction to go on with, or one of the constants below.
    pub resume: Pc,
    pub base: u32,
    /// The slot that gets the value, or the number of arguments.
    pub slot: Slot,
}

/// Write it to the thunk at `base`.
pub const UPDATE: Pc = Pc::MAX;
/// Apply it to the arguments at `base`.
pub const APPLY: Pc = Pc::MAX - 1;
/// End the run with it. Anything lower than this is an instruction.
pub const STOP: Pc = Pc::MAX - 2;

/// A move between bodies. In each, the second part is where the new frame starts.
pub enum Next {
    /// The frame has this many slots filled.
    Enter(BodyId, usize, usize),
    Evaluate(Word, usize),
    /// The frame has this many arguments.
    Apply(Word, usize, usize),
    Return(Word),
}

impl Evaluator<'_> {
    /// The value of `word` applied to `arguments`.
    pub(super) fn evaluate(&mut self, word: Word, arguments: &[Word]) -> Result<Word, Halt> {
        let word = self.heap.resolve(word);
        if arguments.is_empty() && self.heap.is_value(word) {
            return Ok(word);
        }
        self.frames.push(Continuation {
            resume: STOP,
            base: 0,
            slot: 0,
        });
        if !arguments.is_empty() {
            self.stack[..arguments.len()].copy_from_slice(arguments);
            self.frames.push(Continuation {
                resume: APPLY,
                base: 0,
                slot: arguments.len() as Slot,
            });
        }
        let mut next = Next::Evaluate(word, arguments.len());
        loop {
            match self.run(self.code, next) {
                Err(Halt::Error(triple, end)) => next = self.catch(&triple, end)?,
                outcome => return outcome,
            }
        }
    }

    fn run(&mut self, code: &Code, mut next: Next) -> Result<Word, Halt> {
        loop {
            // Moves are made until one arrives at an instruction.
            let (pc, base) = loop {
                next = match next {
                    Next::Enter(body, base, filled) => {
                        break (self.enter(code, body, base, filled)?, base);
                    }
                    Next::Evaluate(word, base) => {
                        match word.as_pointer().map(|at| (at, self.heap.words[at])) {
                            Some((at, header)) if header.kind() == ObjectKind::Thunk => {
                                self.start_thunk(word, at, header, base)
                            }
                            Some((_, header)) if header.kind() == ObjectKind::BlackHole => {
                                return Err(self.black_hole());
                            }
                            _ => Next::Return(self.heap.resolve(word)),
                        }
                    }
                    Next::Apply(function, base, count) => {
                        self.apply(code, function, base, count)?
                    }
                    Next::Return(value) => {
                        let Some(Continuation { resume, base, slot }) = self.frames.pop() else {
                            return Ok(value);
                        };
                        let base = base as usize;
                        match resume {
                            STOP => return Ok(value),
                            APPLY => Next::Apply(value, base, slot as usize),
                            UPDATE => {
                                self.update(base, value);
                                // The same value goes on to the next continuation.
                                continue;
                            }
                            _ => {
                                self.stack[base + slot as usize] = value;
                                break (resume, base);
                            }
                        }
                    }
                };
            };
            next = self.instructions(code, pc, base)?;
        }
    }

    /// Leaves `thunk` at `base` to be updated, and what it captured in a frame above that. Until
    /// the update it is a black hole, which keeps nothing alive and shows if it needs itself.
    #[inline(always)]
    fn start_thunk(&mut self, thunk: Word, at: usize, header: Word, base: usize) -> Next {
        self.make_room(base + 1 + header.length());
        self.stack[base] = thunk;
        self.frames.push(Continuation {
            resume: UPDATE,
            base: base as u32,
            slot: 0,
        });
        self.unpack_fields(at, base + 1);
        self.heap.words[at] = Word::header(ObjectKind::BlackHole, 0, 0);
        Next::Enter(BodyId(header.id()), base + 1, header.length())
    }

    /// Overwrites the thunk at `base` with an indirection to its value, for all who share it.
    #[inline(always)]
    fn update(&mut self, base: usize, value: Word) {
        if let Some(at) = self.stack[base].as_pointer() {
            self.heap.words[at] = Word::header(ObjectKind::Indirection, 0, 1);
            self.heap.words[at + 1] = value;
        }
    }

    /// Copies the fields of the object `at` to the stack, from `first` on.
    #[inline(always)]
    pub(super) fn unpack_fields(&mut self, at: usize, first: usize) {
        for (slot, &field) in self.stack[first..].iter_mut().zip(self.heap.fields(at)) {
            *slot = field;
        }
    }

    #[inline(always)]
    pub(super) fn make_room(&mut self, slots: usize) {
        if slots > self.stack.len() {
            self.grow_stack(slots);
        }
    }

    /// Memory costs nothing until it is touched, so a stack that has become deep reserves enough
    /// never to be moved again.
    #[cold]
    fn grow_stack(&mut self, slots: usize) {
        if slots > 1 << 14 && self.stack.capacity() < 1 << 16 {
            let words = (self.memory / size_of::<Word>()).min(1 << 26);
            _ = self.stack.try_reserve(words);
            _ = self.frames.try_reserve(words / 4);
        }
        self.stack.resize(slots + 4096, Word::FAIL);
    }

    /// Gives the body's first instruction. This is the only place in the loop where the collector
    /// runs and the limits are looked at.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        code: &Code,
        body: BodyId,
        base: usize,
        filled: usize,
    ) -> Result<Pc, Halt> {
        let body = code.bodies[body.0 as usize];
        self.make_room(base + body.frame_size as usize);
        self.fuel -= 1;
        if self.fuel < 0 || self.heap.words.len() > self.heap.threshold {
            self.pause(base..base + filled)?;
        }
        Ok(body.entry)
    }

    /// Applies a value to the `count` arguments at `base`. Too few make a partial application, and
    /// any too many wait for the result.
    #[inline(always)]
    fn apply(
        &mut self,
        code: &Code,
        function: Word,
        base: usize,
        count: usize,
    ) -> Result<Next, Halt> {
        let (body, captured) = match function.unpack() {
            Unpacked::Function(body) => (body, None),
            Unpacked::Pointer(at) if self.heap.words[at].kind() == ObjectKind::Closure => {
                (BodyId(self.heap.words[at].id()), Some(at))
            }
            _ => return self.apply_other(function, base, count),
        };
        let arity = code.bodies[body.0 as usize].arity as usize;
        if count < arity {
            let at = self.heap.words.len();
            self.heap
                .words
                .extend([Word::header(ObjectKind::Partial, 0, count + 1), function]);
            self.heap
                .words
                .extend_from_slice(&self.stack[base..base + count]);
            return Ok(Next::Return(Word::pointer(at)));
        }
        if count > arity {
            self.stack[base..base + count].rotate_left(arity);
            self.frames.push(Continuation {
                resume: APPLY,
                base: base as u32,
                slot: (count - arity) as Slot,
            });
        }
        let base = base + count - arity;
        let mut filled = arity;
        if let Some(at) = captured {
            filled += self.heap.words[at].length();
            self.make_room(base + filled);
            self.unpack_fields(at, base + arity);
        }
        Ok(Next::Enter(body, base, filled))
    }
}
