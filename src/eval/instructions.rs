//! The inner half of the hot loop: the instructions of one body.
//!
//! They are one long `match`, so that `pc` and the frame can stay in registers. Its helpers are
//! macros because they jump, or leave the loop, on behalf of the instruction that uses them.

use super::code::{Move, Op, Pc};
use super::link::{Link, Waiter};
use super::quick;
use super::transfers::{Core, Exit, Next};
use super::word::{ObjectKind, Word, copy};

#[inline(always)]
fn make_moves(frame: &mut [Word], moves: &[Move]) {
    for &Move { to, from } in moves {
        frame[to as usize] = frame[from as usize];
    }
}

impl Core<'_> {
    /// Runs one frame until it needs another.
    #[inline(always)]
    pub(super) fn instructions(&mut self, mut pc: Pc, base: usize) -> Next {
        let Core {
            code, ops, tags, ..
        } = *self;
        let heap = &mut *self.heap;
        let frame = &mut self.stack[base..];
        macro_rules! slot {
            ($slot:expr) => {
                frame[$slot as usize]
            };
        }
        macro_rules! jump {
            ($to:expr) => {{
                pc = $to;
                continue;
            }};
        }
        // The slot's value. If it has none yet, the frame waits for it.
        macro_rules! value {
            ($slot:expr) => {{
                let mut word = slot!($slot);
                if let Some(at) = word.as_suspension() {
                    if !heap.words[at].has_kind(ObjectKind::Indirection) {
                        return Next::Wait(word, base, pc);
                    }
                    word = heap.words[at + 1];
                    slot!($slot) = word;
                }
                word
            }};
        }
        // Puts the link in its slot, and gives the base of the callee.
        macro_rules! link {
            ($link:expr) => {{
                let distance = $link as usize + 1;
                slot!($link) = Link::new(Waiter::Call, pc + 1, distance).into();
                base + distance
            }};
        }
        // Leaves to the built-in what cannot be done in place. The slot gets it as a thunk, which is
        // evaluated at once.
        macro_rules! delegate {
            ($prim:expr, $operands:expr, $to:expr) => {{
                let thunk = quick::thunk(heap, code, $prim, &$operands);
                slot!($to) = thunk;
                return Next::Evaluate(thunk, link!(code.first_free(pc + 1)));
            }};
        }
        macro_rules! calculate {
            ($op:expr, $to:expr, $left:expr, $right:expr) => {{
                let left = $left;
                let right = $right;
                slot!($to) = match $op.on_words(code, left, right) {
                    Some(result) => result,
                    None => match $op.on_objects(code, tags, heap, [left, right]) {
                        Some(result) => result,
                        None => delegate!($op.prim(), [left, right], $to),
                    },
                }
            }};
        }
        macro_rules! speculate {
            ($op:expr, $to:expr, $left:expr, $right:expr, $skip:expr) => {{
                let left = heap.resolve($left);
                let right = heap.resolve($right);
                let result = match $op.on_words(code, left, right) {
                    None if left.is_value() && right.is_value() => {
                        $op.on_objects(code, tags, heap, [left, right])
                    }
                    result => result,
                };
                match result {
                    Some(result) => {
                        slot!($to) = result;
                        pc += Pc::from($skip);
                    }
                    None => slot!($to) = Word::FAIL,
                }
            }};
        }
        macro_rules! branch {
            ($holds:expr, $otherwise:expr) => {{
                if $holds {
                    jump!(pc + 2);
                }
                // Without this hint the jump becomes a conditional move, and then the next
                // instruction cannot start until the comparison is done.
                std::hint::cold_path();
                jump!($otherwise)
            }};
        }
        macro_rules! compare {
            ($holds:expr, $left:expr, $right:expr, $otherwise:expr) => {{
                let left = $left;
                let right = $right;
                if let Some(ordering) = left.compare_ints(right) {
                    branch!($holds.holds(ordering), $otherwise);
                }
                let found = $holds.on_words(left, right);
                if let Some(holds) = found.or_else(|| $holds.on_objects(tags, heap, [left, right]))
                {
                    branch!(holds, $otherwise);
                }
                let Op::Branch { slot, .. } = ops[pc as usize + 1] else {
                    unreachable!("a branch follows each comparison")
                };
                delegate!($holds.prim(), [left, right], slot)
            }};
        }
        loop {
            match ops[pc as usize] {
                Op::Move { to, from } => slot!(to) = slot!(from),
                Op::Load { to, word } => slot!(to) = word,
                Op::Global { to, index } => slot!(to) = self.globals[index as usize],
                Op::Allocate {
                    to,
                    kind,
                    id,
                    ref fields,
                } => {
                    slot!(to) = heap.capture(kind, id, fields, frame);
                }
                Op::Construct { id, ref fields } => {
                    return Next::Return(heap.capture(ObjectKind::Data, id, fields, frame), base);
                }
                Op::Reserve {
                    to,
                    kind,
                    id,
                    length,
                } => {
                    slot!(to) = heap.reserve(kind, id, length as usize);
                }
                Op::Fill { object, ref fields } => {
                    let at = slot!(object).as_pointer().unwrap_or_default();
                    for (&field, place) in fields.iter().zip(at + 1..) {
                        heap.words[place] = slot!(field);
                    }
                }
                Op::Evaluate { slot } => _ = value!(slot),
                Op::Return { slot } => return Next::Evaluate(slot!(slot), base),
                Op::Jump { to } => jump!(to),
                Op::Call {
                    entry,
                    link,
                    count,
                    ref moves,
                } => {
                    make_moves(frame, moves);
                    return Next::Enter(entry, link!(link), count as usize);
                }
                Op::TailCall {
                    entry,
                    count,
                    ref moves,
                } => {
                    make_moves(frame, moves);
                    return Next::Enter(entry, base, count as usize);
                }
                Op::Apply {
                    function,
                    link,
                    count,
                    ref moves,
                } => {
                    let function = value!(function);
                    self.last_call = pc;
                    make_moves(frame, moves);
                    return Next::Apply(function, link!(link), count as usize);
                }
                Op::TailApply {
                    function,
                    count,
                    ref moves,
                } => {
                    let function = value!(function);
                    self.last_call = pc;
                    make_moves(frame, moves);
                    return Next::Apply(function, base, count as usize);
                }
                Op::Calculate {
                    op,
                    to,
                    left,
                    right,
                } => {
                    calculate!(op, to, value!(left), value!(right))
                }
                Op::CalculateWith {
                    op,
                    to,
                    left,
                    right,
                } => calculate!(op, to, value!(left), right),
                Op::Speculate {
                    op,
                    to,
                    left,
                    right,
                    skip,
                } => {
                    speculate!(op, to, slot!(left), slot!(right), skip)
                }
                Op::SpeculateWith {
                    op,
                    to,
                    left,
                    right,
                    skip,
                } => {
                    speculate!(op, to, slot!(left), right, skip)
                }
                Op::Compare {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    compare!(holds, value!(left), value!(right), otherwise)
                }
                Op::CompareWith {
                    holds,
                    left,
                    right,
                    otherwise,
                } => {
                    compare!(holds, value!(left), right, otherwise)
                }
                Op::Branch {
                    slot, otherwise, ..
                } => match value!(slot) {
                    Word::TRUE => {}
                    Word::FALSE => jump!(otherwise),
                    _ => return Next::Exit(Exit::Instruction(pc), base),
                },
                Op::MatchData {
                    slot,
                    id,
                    first,
                    otherwise,
                } => {
                    let value = value!(slot);
                    let Some((found, fields)) = heap.as_data(value) else {
                        jump!(code.mismatch_of(pc))
                    };
                    if found != id {
                        let found = tags[found.0 as usize];
                        let wanted = tags[id.0 as usize];
                        if found.data_type != wanted.data_type {
                            jump!(code.mismatch_of(pc));
                        }
                        if found.index != wanted.index {
                            jump!(otherwise);
                        }
                    }
                    copy(fields, &mut frame[first as usize..]);
                }
                Op::MatchWord {
                    slot,
                    word,
                    otherwise,
                } => {
                    let found = value!(slot);
                    if found != word {
                        let are_integers = found.as_int().is_some() && word.as_int().is_some();
                        if are_integers || found.as_code_point().and(word.as_code_point()).is_some()
                        {
                            jump!(otherwise);
                        }
                        return Next::Exit(Exit::Instruction(pc), base);
                    }
                }
                Op::Mismatch { .. } => return Next::Exit(Exit::Instruction(pc), base),
                Op::BuiltIn { prim } => {
                    return match quick::built_in(heap, code, prim, frame) {
                        Some(value) => Next::Return(value, base),
                        None => Next::Exit(Exit::Instruction(pc), base),
                    };
                }
            }
            pc += 1;
        }
    }
}
