//! The inner half of the hot loop: the instructions of one body.
//!
//! They are one long `match`, so that `pc` and `base` can stay in registers. Its helpers are macros
//! because they jump, or leave the loop, on behalf of the instruction that uses them.

use super::code::{Arithmetic, Code, Comparison, Op, Pc, Slot, Target};
use super::run::{Continuation, Next, STOP};
use super::word::{ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};
use crate::term::Prim;

impl Evaluator<'_> {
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
    fn wait(&mut self, code: &Code, pc: Pc, base: usize, slot: Slot, word: Word) -> Next {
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

    /// `None` unless both are reals. These two are kept out of the loop, which they would slow
    /// down for whole numbers.
    #[inline(never)]
    fn calculate_reals(&mut self, op: Arithmetic, left: Word, right: Word) -> Option<Word> {
        let result = op.apply_to_reals(self.heap.as_real(left)?, self.heap.as_real(right)?)?;
        Some(self.heap.real(result))
    }

    #[inline(never)]
    fn compare_reals(&self, comparison: Comparison, left: Word, right: Word) -> Option<bool> {
        Some(comparison.holds_of_reals(self.heap.as_real(left)?, self.heap.as_real(right)?))
    }

    /// Runs one frame until it needs another.
    #[inline(always)]
    pub(super) fn instructions(
        &mut self,
        code: &Code,
        mut pc: Pc,
        mut base: usize,
    ) -> Result<Next, Halt> {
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
            ($op:expr, $to:expr, $left:expr, $right:expr) => {{
                let integers = $left.as_int().zip($right.as_int());
                match integers.and_then(|(a, b)| $op.apply(a, b)) {
                    Some(result) => slot!($to) = result,
                    None => match self.calculate_reals($op, $left, $right) {
                        Some(result) => slot!($to) = result,
                        None => {
                            return Ok(self.delegate(pc, base, $op.prim(), [$left, $right], $to));
                        }
                    },
                }
            }};
        }
        // Small integers, characters and reals are compared in place, which skips the `Branch`.
        macro_rules! compare {
            ($holds:expr, $left:expr, $right:expr, $otherwise:expr) => {{
                let integers = $left.as_int().zip($right.as_int());
                let holds = match (integers, code.ops[pc as usize + 1]) {
                    (Some((a, b)), _) => $holds.holds(a, b),
                    _ if let (Unpacked::Char(a), Unpacked::Char(b)) =
                        ($left.unpack(), $right.unpack()) =>
                    {
                        $holds.holds(a, b)
                    }
                    _ if let Some(holds) = self.compare_reals($holds, $left, $right) => holds,
                    (_, Op::Branch { slot, .. }) => {
                        return Ok(self.delegate(pc, base, $holds.prim(), [$left, $right], slot));
                    }
                    _ => unreachable!("a branch follows each comparison"),
                };
                pc = if holds { pc + 2 } else { $otherwise };
                continue;
            }};
        }
        // Gives where the callee's frame starts, with the arguments in it. A tail call reuses this
        // frame.
        macro_rules! pass {
            ($first:expr, $count:expr, $target:expr) => {
                if $target == Target::RETURN {
                    for position in 0..$count {
                        slot!(position) = slot!($first + position);
                    }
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
        let immediate = |n: i32| Word::int(n.into()).unwrap_or_default();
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
                    let fields = code.list(fields).iter().map(|&field| frame[field as usize]);
                    slot!(to) = self.heap.allocate(kind, id, fields);
                }
                Op::Reserve {
                    to,
                    kind,
                    id,
                    length,
                } => {
                    let blanks = (0..length).map(|_| Word::FAIL);
                    slot!(to) = self.heap.allocate(kind, id, blanks);
                }
                Op::Fill { object, fields } => {
                    let at = slot!(object).as_pointer().unwrap_or_default();
                    for (&field, place) in code.list(fields).iter().zip(at + 1..) {
                        self.heap.words[place] = slot!(field);
                    }
                }
                Op::Evaluate { slot } => _ = value!(slot),
                Op::Return { slot } => match self.frames.last() {
                    // A value for a body that waits needs no trip through the outer loop.
                    Some(&Continuation {
                        resume,
                        base: caller,
                        slot: to,
                    }) if resume < STOP && self.heap.is_value(slot!(slot)) => {
                        self.stack[caller as usize + to as usize] = slot!(slot);
                        self.frames.pop();
                        pc = resume;
                        base = caller as usize;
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
                    let callee_base = pass!(first, count, target);
                    return Ok(Next::Apply(function, callee_base, count as usize));
                }
                Op::Calculate {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let left = value!(left);
                    let right = value!(right);
                    calculate!(op, to, left, right)
                }
                Op::CalculateWith {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let left = value!(left);
                    let right = immediate(right);
                    calculate!(op, to, left, right)
                }
                Op::Speculate {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let left = self.heap.resolve(slot!(left));
                    let right = self.heap.resolve(slot!(right));
                    let result = match left.as_int() {
                        Some(a) => right.as_int().and_then(|b| op.apply(a, b)),
                        None => self.calculate_reals(op, left, right),
                    };
                    if let Some(result) = result {
                        slot!(to) = result;
                        pc += 1;
                    }
                }
                Op::SpeculateWith {
                    op,
                    to,
                    left,
                    right,
                } => {
                    let left = self.heap.resolve(slot!(left)).as_int();
                    if let Some(result) = left.and_then(|a| op.apply(a, right.into())) {
                        slot!(to) = result;
                        pc += 1;
                    }
                }
                Op::Compare {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    let left = value!(left);
                    let right = value!(right);
                    compare!(holds, left, right, otherwise)
                }
                Op::CompareWith {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    let left = value!(left);
                    let right = immediate(right);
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
                    if found != id.0 {
                        let found = self.constructors.tags[found as usize];
                        let wanted = self.constructors.tags[id.0 as usize];
                        if found != wanted {
                            pc = if found.data_type == wanted.data_type {
                                otherwise
                            } else {
                                code.mismatches[&pc]
                            };
                            continue;
                        }
                    }
                    if let Some(at) = at {
                        self.unpack_fields(at, base + first as usize);
                    }
                }
                Op::MatchWord {
                    slot,
                    word,
                    otherwise,
                } => {
                    let found = value!(slot);
                    if found != word {
                        let are_integers = found.as_int().is_some() && word.as_int().is_some();
                        pc = if are_integers || self.are_alike(found, word) {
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
