//! The loop that runs the instructions.

use super::code::{Code, Op, Pc, Slot, Target};
use super::word::{BodyId, ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};
use crate::term::Prim;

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
const STOP: Pc = Pc::MAX - 2;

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
        self.run(self.code, Next::Evaluate(word, arguments.len()))
    }

    fn run(&mut self, code: &Code, mut next: Next) -> Result<Word, Halt> {
        loop {
            let (pc, base) = loop {
                next = match next {
                    Next::Enter(body, base, filled) => {
                        break (self.enter(code, body, base, filled)?, base);
                    }
                    Next::Evaluate(word, base) => {
                        match word.as_pointer().map(|at| (at, self.heap.words[at])) {
                            Some((at, header)) if header.kind() == ObjectKind::Thunk => {
                                self.make_room(base + 1 + header.length());
                                self.stack[base] = word;
                                self.frames.push(Continuation {
                                    resume: UPDATE,
                                    base: base as u32,
                                    slot: 0,
                                });
                                self.stack[base + 1..]
                                    .iter_mut()
                                    .zip(self.heap.fields(at))
                                    .for_each(|(slot, &field)| *slot = field);
                                self.heap.words[at] = Word::header(ObjectKind::BlackHole, 0, 0);
                                Next::Enter(BodyId(header.id()), base + 1, header.length())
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
                                if let Some(at) = self.stack[base].as_pointer() {
                                    (self.heap.words[at], self.heap.words[at + 1]) =
                                        (Word::header(ObjectKind::Indirection, 0, 1), value);
                                }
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

    #[inline(always)]
    pub(super) fn make_room(&mut self, slots: usize) {
        if slots > self.stack.len() {
            self.grow_stack(slots);
        }
    }

    /// Memory costs nothing until it is touched, so a stack that has become deep reserves enough never to be moved again.
    #[cold]
    fn grow_stack(&mut self, slots: usize) {
        if slots > 1 << 14 && self.stack.capacity() < 1 << 16 {
            let words = (self.memory / size_of::<Word>()).min(1 << 26);
            _ = (
                self.stack.try_reserve(words),
                self.frames.try_reserve(words / 4),
            );
        }
        self.stack.resize(slots + 4096, Word::FAIL);
    }

    /// This is the only place where the collector runs and the limits are looked at.
    #[inline(always)]
    fn enter(&mut self, code: &Code, body: BodyId, base: usize, filled: usize) -> Result<Pc, Halt> {
        let body = code.bodies[body.0 as usize];
        self.make_room(base + body.frame as usize);
        self.fuel -= 1;
        if self.fuel < 0 || self.heap.words.len() > self.heap.threshold {
            self.pause(base..base + filled)?;
        }
        Ok(body.entry)
    }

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
        let (base, mut filled) = (base + count - arity, arity);
        if let Some(at) = captured {
            filled += self.heap.words[at].length();
            self.make_room(base + filled);
            self.stack[base + arity..]
                .iter_mut()
                .zip(self.heap.fields(at))
                .for_each(|(slot, &field)| *slot = field);
        }
        Ok(Next::Enter(body, base, filled))
    }

    /// Where a frame can start while the one at `base` waits at `pc`.
    #[inline(always)]
    fn above(code: &Code, pc: Pc, base: usize) -> usize {
        base + code
            .list(code.live[pc as usize])
            .last()
            .map_or(0, |&highest| highest as usize + 1)
    }

    /// Has the instruction at `pc` tried again once `word` is evaluated and its value is in `slot`.
    #[inline(always)]
    pub(super) fn wait(
        &mut self,
        code: &Code,
        pc: Pc,
        base: usize,
        slot: Slot,
        word: Word,
    ) -> Next {
        self.frames.push(Continuation {
            resume: pc,
            base: base as u32,
            slot,
        });
        Next::Evaluate(word, Self::above(code, pc, base))
    }

    /// Leaves to the built-in what the instruction at `pc` could not do in place.
    #[cold]
    fn delegate(
        &mut self,
        pc: Pc,
        base: usize,
        prim: Prim,
        operands: [Word; 2],
        slot: Slot,
    ) -> Next {
        let above = Self::above(self.code, pc + 1, base);
        self.stack[above..above + 2].copy_from_slice(&operands);
        self.frames.push(Continuation {
            resume: pc + 1,
            base: base as u32,
            slot,
        });
        Next::Enter(self.code.built_ins[prim as usize], above, 2)
    }

    /// Runs one frame until it needs another.
    #[inline(always)]
    fn instructions(&mut self, code: &Code, mut pc: Pc, mut base: usize) -> Result<Next, Halt> {
        macro_rules! slot {
            ($slot:expr) => {
                self.stack[base + $slot as usize]
            };
        }
        // The slot's value. If it has none yet, the frame waits for it.
        macro_rules! value {
            ($slot:expr) => {{
                let word = slot!($slot);
                match word.as_pointer().map(|at| (at, self.heap.words[at].kind())) {
                    Some((at, ObjectKind::Indirection)) => {
                        slot!($slot) = self.heap.words[at + 1];
                        slot!($slot)
                    }
                    Some((_, ObjectKind::Thunk | ObjectKind::BlackHole)) => {
                        return Ok(self.wait(code, pc, base, $slot, word));
                    }
                    _ => word,
                }
            }};
        }
        macro_rules! calculate {
            ($op:expr, $to:expr, $left:expr, $right:expr) => {
                match $left
                    .as_int()
                    .zip($right.as_int())
                    .and_then(|(a, b)| $op.apply(a, b))
                {
                    Some(result) => slot!($to) = result,
                    None => {
                        return Ok(self.delegate(
                            pc,
                            base,
                            $op.prim(self.program.style.is_lambda()),
                            [$left, $right],
                            $to,
                        ))
                    }
                }
            };
        }
        macro_rules! compare {
            ($holds:expr, $left:expr, $right:expr, $otherwise:expr) => {{
                let holds = match (
                    $left.as_int().zip($right.as_int()),
                    code.ops[pc as usize + 1],
                ) {
                    (Some((a, b)), _) => $holds.holds(a, b),
                    _ if let (Unpacked::Char(a), Unpacked::Char(b)) =
                        ($left.unpack(), $right.unpack()) =>
                    {
                        $holds.holds(a, b)
                    }
                    (_, Op::Branch { slot, .. }) => {
                        return Ok(self.delegate(pc, base, $holds.prim(), [$left, $right], slot));
                    }
                    _ => unreachable!("a branch follows each comparison"),
                };
                pc = if holds { pc + 2 } else { $otherwise };
                continue;
            }};
        }
        // Gives where the callee's frame starts, with the arguments in it.
        macro_rules! pass {
            ($first:expr, $count:expr, $target:expr) => {
                if $target == Target::RETURN {
                    (0..$count).for_each(|position| slot!(position) = slot!($first + position));
                    base
                } else {
                    self.frames.push(Continuation {
                        resume: pc + 1,
                        base: base as u32,
                        slot: $target.0,
                    });
                    base + $first as usize
                }
            };
        }
        let small = |n: i32| Word::int(n.into()).unwrap_or_default();
        loop {
            match code.ops[pc as usize] {
                Op::Move { to, from } => slot!(to) = slot!(from),
                Op::Load { to, word } => slot!(to) = word,
                Op::Global { to, index } => slot!(to) = self.globals[index as usize],
                Op::Allocate {
                    to,
                    kind,
                    id,
                    fields,
                } => {
                    let frame = &self.stack[base..];
                    slot!(to) = self.heap.allocate(
                        kind,
                        id,
                        code.list(fields).iter().map(|&field| frame[field as usize]),
                    );
                }
                Op::Reserve {
                    to,
                    kind,
                    id,
                    length,
                } => {
                    slot!(to) = self
                        .heap
                        .allocate(kind, id, (0..length).map(|_| Word::FAIL))
                }
                Op::Fill { object, fields } => {
                    let at = slot!(object).as_pointer().unwrap_or_default();
                    code.list(fields)
                        .iter()
                        .zip(at + 1..)
                        .for_each(|(&field, place)| self.heap.words[place] = slot!(field));
                }
                Op::Evaluate { slot } => _ = value!(slot),
                Op::Return { slot } => match self.frames.last() {
                    Some(&Continuation {
                        resume,
                        base: caller,
                        slot: to,
                    }) if resume < STOP && self.heap.is_value(slot!(slot)) => {
                        self.stack[caller as usize + to as usize] = slot!(slot);
                        self.frames.pop();
                        (pc, base) = (resume, caller as usize);
                        continue;
                    }
                    _ => return Ok(Next::Evaluate(slot!(slot), base)),
                },
                Op::Jump { to } => {
                    pc = to;
                    continue;
                }
                Op::Call {
                    body,
                    base: first,
                    count,
                    target,
                } => {
                    base = pass!(first, count, target);
                    pc = self.enter(code, body, base, count as usize)?;
                    continue;
                }
                Op::Apply {
                    function,
                    base: first,
                    count,
                    target,
                } => {
                    let function = value!(function);
                    self.last_call = pc;
                    return Ok(Next::Apply(
                        function,
                        pass!(first, count, target),
                        count as usize,
                    ));
                }
                Op::Calculate {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let (left, right) = (value!(left), value!(right));
                    calculate!(op, to, left, right)
                }
                Op::CalculateWith {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let (left, right) = (value!(left), small(right));
                    calculate!(op, to, left, right)
                }
                Op::Speculate {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let [left, right] =
                        [left, right].map(|operand| self.heap.resolve(slot!(operand)).as_int());
                    if let Some(result) = left.zip(right).and_then(|(a, b)| op.apply(a, b)) {
                        (slot!(to), pc) = (result, pc + 1);
                    }
                }
                Op::SpeculateWith {
                    op,
                    to,
                    left,
                    right,
                } => {
                    if let Some(result) = self
                        .heap
                        .resolve(slot!(left))
                        .as_int()
                        .and_then(|a| op.apply(a, right.into()))
                    {
                        (slot!(to), pc) = (result, pc + 1);
                    }
                }
                Op::Compare {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    let (left, right) = (value!(left), value!(right));
                    compare!(holds, left, right, otherwise)
                }
                Op::CompareWith {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    let (left, right) = (value!(left), small(right));
                    compare!(holds, left, right, otherwise)
                }
                Op::Branch {
                    slot,
                    prim,
                    otherwise,
                } => match value!(slot) {
                    Word::TRUE => {}
                    Word::FALSE => {
                        pc = otherwise;
                        continue;
                    }
                    other => return Err(self.not_a_boolean(prim, other, pc)),
                },
                Op::MatchData {
                    slot,
                    id,
                    first,
                    otherwise,
                } => {
                    let (found, at) = match value!(slot).unpack() {
                        Unpacked::Pointer(at) if self.heap.words[at].kind() == ObjectKind::Data => {
                            (self.heap.words[at].id(), Some(at))
                        }
                        Unpacked::Constant(found) => (found.0, None),
                        _ => {
                            pc = code.mismatches[&pc];
                            continue;
                        }
                    };
                    if found != id.0
                        && let (found, wanted) = (
                            self.constructors.tags[found as usize],
                            self.constructors.tags[id.0 as usize],
                        )
                        && found != wanted
                    {
                        pc = if found.0 == wanted.0 {
                            otherwise
                        } else {
                            code.mismatches[&pc]
                        };
                        continue;
                    }
                    if let Some(at) = at {
                        self.stack[base + first as usize..]
                            .iter_mut()
                            .zip(self.heap.fields(at))
                            .for_each(|(slot, &field)| *slot = field);
                    }
                }
                Op::MatchWord {
                    slot,
                    word,
                    otherwise,
                } => {
                    let found = value!(slot);
                    if found != word {
                        pc = if found.as_int().is_some() && word.as_int().is_some()
                            || self.are_alike(found, word)
                        {
                            otherwise
                        } else {
                            code.mismatches[&pc]
                        };
                        continue;
                    }
                }
                Op::Mismatch {
                    shape,
                    arguments,
                    to,
                } => {
                    let arguments: Vec<Word> = code
                        .list(arguments)
                        .iter()
                        .map(|&argument| slot!(argument))
                        .collect();
                    slot!(to) = self.mismatch(&code.shapes[shape as usize], &arguments, pc)?;
                }
                Op::BuiltIn { prim } => return self.built_in(prim, pc, base),
            }
            pc += 1;
        }
    }
}
