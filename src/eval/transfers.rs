//! The outer half of the hot loop: going from one body to another.
//!
//! It enters a body, evaluates a thunk, applies a function, or returns a value to the link that
//! waits for it. Within a body, `instructions` takes over. Anything rare is an [`Exit`].
//!
//! What is marked `#[inline(always)]` here and there is meant to compile to one function.

use super::Evaluator;
use super::code::{Code, ConstructorTag, Op, Pc};
use super::heap::Heap;
use super::link::{Link, Waiter};
use super::word::{BodyId, ObjectKind, Word, copy};

/// A move between bodies. In each, the second part is the base of the frame that it is about.
#[derive(Clone, Copy)]
pub enum Next {
    Resume(Pc, usize),
    /// The frame needs the value of this thunk, and then goes on with that instruction.
    Wait(Word, usize, Pc),
    /// The frame is done, and its result is the value of this.
    Evaluate(Word, usize),
    /// The same for what is a value already.
    Return(Word, usize),
    /// The frame has this many arguments.
    Apply(Word, usize, usize),
    /// A body starts at this instruction, with this many slots filled.
    Enter(Pc, usize, usize),
    Exit(Exit, usize),
}

/// Why the hot loop stops.
#[derive(Clone, Copy)]
pub enum Exit {
    Stop(Word),
    /// The heap, the stack or the fuel has run out on the way into a body.
    Pause(Pc, usize),
    BlackHole,
    /// It is applied to this many arguments.
    NotAFunction(Word, usize),
    Instruction(Pc),
}

/// The parts of an [`Evaluator`] that the hot loop uses. The stack cannot grow while it is borrowed
/// here, so its address can stay in a register.
pub struct Core<'a> {
    pub code: &'a Code,
    pub ops: &'a [Op],
    pub tags: &'a [ConstructorTag],
    pub globals: &'a [Word],
    pub heap: &'a mut Heap,
    pub stack: &'a mut [Word],
    /// The highest base at which a frame has room.
    last_base: usize,
    pub fuel: i64,
    pub last_call: Pc,
}

impl Core<'_> {
    /// Gives the exit, and the base of the innermost frame then.
    #[inline(never)]
    pub(super) fn run(evaluator: &mut Evaluator, first: Next) -> (Exit, usize) {
        let mut core = Core {
            last_base: evaluator.stack.len() - evaluator.headroom(),
            code: evaluator.code,
            ops: &evaluator.code.ops,
            tags: &evaluator.constructors.tags,
            globals: &evaluator.globals,
            heap: &mut evaluator.heap,
            stack: &mut evaluator.stack,
            fuel: evaluator.fuel,
            last_call: evaluator.last_call,
        };
        let mut next = first;
        // The moves stand in the order in which they usually follow each other. Unlike the arms of
        // a `match`, each then compiles to a jump straight to the next.
        loop {
            if let Next::Resume(pc, base) = next {
                next = core.instructions(pc, base);
            }
            if let Next::Wait(thunk, base, pc) = next {
                let distance = core.code.first_free(pc) + 2;
                next = core.force(thunk, base, Link::new(Waiter::Retry, pc, distance));
            }
            if let Next::Evaluate(word, base) = next {
                next = core.evaluate(word, base);
            }
            if let Next::Return(value, base) = next {
                next = core.give(value, base);
            }
            if let Next::Apply(function, base, count) = next {
                next = core.apply(function, base, count);
            }
            if let Next::Enter(entry, base, filled) = next {
                next = core.enter(entry, base, filled);
            }
            if let Next::Exit(exit, base) = next {
                evaluator.fuel = core.fuel;
                evaluator.last_call = core.last_call;
                return (exit, base);
            }
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, word: Word, base: usize) -> Next {
        let word = self.heap.resolve(word);
        if word.is_value() {
            return Next::Return(word, base);
        }
        self.force(word, base, Link::new(Waiter::Update, 0, 2))
    }

    /// Starts `thunk` in a frame after `link`, for the frame at `waiter`. Until its update it is a
    /// black hole, which keeps nothing alive and shows if it needs itself.
    #[inline(always)]
    fn force(&mut self, thunk: Word, waiter: usize, link: Link) -> Next {
        let base = waiter + link.distance();
        self.stack[base - 2] = thunk;
        self.stack[base - 1] = link.into();
        let at = thunk.as_pointer().unwrap_or_default();
        let header = self.heap.words[at];
        if !header.has_kind(ObjectKind::Thunk) {
            return Next::Exit(Exit::BlackHole, base);
        }
        copy(self.heap.fields(at), &mut self.stack[base..]);
        self.heap.words[at] = Word::header(ObjectKind::BlackHole, 0, 0);
        let body = self.code.bodies[header.id() as usize];
        Next::Enter(body.entry, base, header.length())
    }

    /// Hands the result of the frame at `base` to what waits for it.
    #[inline(always)]
    fn give(&mut self, value: Word, base: usize) -> Next {
        let link = Link::before(self.stack, base);
        let waiter = base - link.distance();
        if link.is(Waiter::Call) {
            self.stack[base - 1] = value;
            Next::Resume(link.resume(), waiter)
        } else if link.has_thunk() {
            let indirection = Word::header(ObjectKind::Indirection, 0, 1);
            self.heap
                .overwrite(self.stack[base - 2], indirection, value);
            if link.is(Waiter::Retry) {
                Next::Resume(link.resume(), waiter)
            } else {
                Next::Return(value, waiter)
            }
        } else if link.is(Waiter::Apply) {
            Next::Apply(value, waiter, link.distance() - 1)
        } else {
            Next::Exit(Exit::Stop(value), base)
        }
    }

    /// This is the only place in the loop where the collector may run and the limits are looked at.
    #[inline(always)]
    fn enter(&mut self, entry: Pc, base: usize, filled: usize) -> Next {
        self.fuel -= 1;
        if self.fuel < 0 || self.heap.is_full() || base > self.last_base {
            return Next::Exit(Exit::Pause(entry, filled), base);
        }
        Next::Resume(entry, base)
    }

    /// Applies a value to the `count` arguments at `base`. Too few make a partial application, and
    /// any too many wait for the result.
    #[inline(always)]
    fn apply(&mut self, mut function: Word, mut base: usize, mut count: usize) -> Next {
        if let Some(at) = function.as_object()
            && self.heap.words[at].has_kind(ObjectKind::Partial)
            && let [inner, earlier @ ..] = self.heap.fields(at)
        {
            shift(&mut self.stack[base..], count, earlier.len());
            copy(earlier, &mut self.stack[base..]);
            function = *inner;
            count += earlier.len();
        }
        let (BodyId(body), captured) = match (function.as_object(), function.as_function()) {
            (Some(at), _) if self.heap.words[at].has_kind(ObjectKind::Closure) => {
                (BodyId(self.heap.words[at].id()), self.heap.fields(at))
            }
            (_, Some(body)) => (body, &[][..]),
            _ => return Next::Exit(Exit::NotAFunction(function, count), base),
        };
        let body = self.code.bodies[body as usize];
        let arity = body.arity as usize;
        if count < arity {
            let frame = &mut self.stack[base..];
            shift(frame, count, 1);
            frame[0] = function;
            let partial = self.heap.allocate(ObjectKind::Partial, 0, &frame[..=count]);
            return Next::Return(partial, base);
        }
        if count > arity {
            base += set_aside(&mut self.stack[base..], count, arity);
        }
        copy(captured, &mut self.stack[base + arity..]);
        Next::Enter(body.entry, base, arity + captured.len())
    }
}

/// Moves the first `count` slots up by `distance`.
#[inline(always)]
fn shift(frame: &mut [Word], count: usize, distance: usize) {
    for slot in (0..count).rev() {
        frame[slot + distance] = frame[slot];
    }
}

/// Of `count` arguments, leaves those after the first `arity` to wait in a frame of their own, and
/// gives the distance to the frame of the others.
#[inline(always)]
fn set_aside(frame: &mut [Word], count: usize, arity: usize) -> usize {
    let spare = count - arity;
    // The first arguments wait beyond the row while the others move down.
    shift(frame, arity, count + 1);
    for slot in 0..spare {
        frame[slot] = frame[arity + slot];
    }
    for slot in 0..arity {
        frame[spare + 1 + slot] = frame[count + 1 + slot];
    }
    frame[spare] = Link::new(Waiter::Apply, 0, spare + 1).into();
    spare + 1
}
