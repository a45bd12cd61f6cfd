//! Which slots a waiting frame still needs. The collector keeps only those, so a function does not
//! hold on to a list that it has passed on.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, Constructors, Move, Op, Pc, Slot};

/// Fills in [`Code::live`] for the body that starts at `entry` and ends with the code. Jumps only
/// go forwards, so one pass backwards is enough.
pub fn analyse(code: &mut Code, constructors: &Constructors, entry: Pc) {
    let body = entry..code.ops.len() as Pc;
    let targets: FxHashSet<Pc> = body.clone().flat_map(|pc| jumps(code, pc)).collect();
    let mut live = BTreeSet::<Slot>::new();
    let mut live_at_target = FxHashMap::<Pc, Vec<Slot>>::default();
    code.live.resize(code.ops.len(), Box::default());
    code.live_ends.resize(code.ops.len(), 0);
    for pc in body.rev() {
        let op = &code.ops[pc as usize];
        if !falls_through(op) {
            live.clear();
        }
        for slot in written(code, constructors, pc) {
            live.remove(&slot);
        }
        live.extend(read(op));
        for target in jumps(code, pc) {
            live.extend(&live_at_target[&target]);
        }
        if targets.contains(&pc) {
            live_at_target.insert(pc, live.iter().copied().collect());
        }
        // A frame resumes at the instruction that had to wait, or at the one after it.
        let follows_a_wait = pc > entry && may_wait(&code.ops[pc as usize - 1]);
        if may_wait(op) || follows_a_wait {
            code.live[pc as usize] = live.iter().copied().collect();
            code.live_ends[pc as usize] = live.last().map_or(0, |highest| highest + 1);
        }
    }
}

/// Where the instruction at `pc` can go, other than to the next.
fn jumps(code: &Code, pc: Pc) -> impl Iterator<Item = Pc> {
    let target = match code.ops[pc as usize] {
        Op::Jump { to } => Some(to),
        Op::Compare { otherwise, .. }
        | Op::CompareWith { otherwise, .. }
        | Op::Branch { otherwise, .. }
        | Op::MatchData { otherwise, .. }
        | Op::MatchWord { otherwise, .. } => Some(otherwise),
        _ => None,
    };
    target.into_iter().chain(code.mismatches.get(&pc).copied())
}

fn falls_through(op: &Op) -> bool {
    !matches!(
        op,
        Op::Return { .. }
            | Op::Construct { .. }
            | Op::Jump { .. }
            | Op::TailCall { .. }
            | Op::TailApply { .. }
            | Op::BuiltIn { .. }
    )
}

/// An instruction that only moves or builds never waits for another frame.
fn may_wait(op: &Op) -> bool {
    !matches!(
        op,
        Op::Move { .. }
            | Op::Load { .. }
            | Op::Global { .. }
            | Op::Allocate { .. }
            | Op::Reserve { .. }
            | Op::Fill { .. }
            | Op::Speculate { .. }
            | Op::SpeculateWith { .. }
    )
}

/// The slots whose earlier contents are not needed after the instruction at `pc`.
fn written(code: &Code, constructors: &Constructors, pc: Pc) -> Range<Slot> {
    const NONE: Range<Slot> = 0..0;
    match code.ops[pc as usize] {
        Op::Move { to, .. }
        | Op::Load { to, .. }
        | Op::Global { to, .. }
        | Op::Allocate { to, .. }
        | Op::Reserve { to, .. }
        | Op::Calculate { to, .. }
        | Op::CalculateWith { to, .. }
        | Op::Mismatch { to, .. }
        | Op::Call { link: to, .. }
        | Op::Apply { link: to, .. } => to..to + 1,
        // A comparison leaves its result in the slot of the `Branch` after it.
        Op::Compare { .. } | Op::CompareWith { .. } => match code.ops[pc as usize + 1] {
            Op::Branch { slot, .. } => slot..slot + 1,
            _ => NONE,
        },
        Op::MatchData { id, first, .. } => {
            first..first + constructors.all[id.0 as usize].arity() as Slot
        }
        Op::Fill { .. }
        | Op::Evaluate { .. }
        | Op::Return { .. }
        | Op::Construct { .. }
        | Op::Jump { .. }
        | Op::TailCall { .. }
        | Op::TailApply { .. }
        | Op::Speculate { .. }
        | Op::SpeculateWith { .. }
        | Op::Branch { .. }
        | Op::MatchWord { .. }
        | Op::BuiltIn { .. } => NONE,
    }
}

/// The slots that `moves` fill `count` arguments from, the first of which is at `first`.
fn sources(first: Slot, count: u32, moves: &[Move]) -> Vec<Slot> {
    let mut needed: FxHashSet<Slot> = (first..first + count).collect();
    for Move { to, from } in moves.iter().rev() {
        needed.remove(to);
        needed.insert(*from);
    }
    needed.into_iter().collect()
}

fn read(op: &Op) -> Vec<Slot> {
    match *op {
        Op::Move { from, .. } => vec![from],
        Op::Allocate { ref fields, .. } | Op::Construct { ref fields, .. } => fields.to_vec(),
        Op::Mismatch { ref arguments, .. } => arguments.to_vec(),
        Op::Fill { object, ref fields } => [&[object], &fields[..]].concat(),
        Op::Evaluate { slot }
        | Op::Return { slot }
        | Op::Branch { slot, .. }
        | Op::MatchData { slot, .. }
        | Op::MatchWord { slot, .. } => vec![slot],
        Op::Call {
            link,
            count,
            ref moves,
            ..
        } => sources(link + 1, count, moves),
        Op::TailCall {
            count, ref moves, ..
        } => sources(0, count, moves),
        Op::Apply {
            function,
            link,
            count,
            ref moves,
        } => [sources(link + 1, count, moves), vec![function]].concat(),
        Op::TailApply {
            function,
            count,
            ref moves,
        } => [sources(0, count, moves), vec![function]].concat(),
        Op::Calculate { left, right, .. } | Op::Compare { left, right, .. } => vec![left, right],
        Op::CalculateWith { left, .. } | Op::CompareWith { left, .. } => vec![left],
        Op::BuiltIn { prim } => (0..prim.arity() as Slot).collect(),
        // The thunk that follows captures the same slots.
        Op::Speculate { .. } | Op::SpeculateWith { .. } => Vec::new(),
        Op::Load { .. } | Op::Global { .. } | Op::Reserve { .. } | Op::Jump { .. } => Vec::new(),
    }
}
