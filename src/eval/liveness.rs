//! Which slots a waiting frame still needs. The collector keeps only those, so a function does not
//! hold on to a list that it has passed on.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Code, Constructors, Op, Pc, Slot, Target};

/// Fills in [`Code::live`] for the body that starts at `entry` and ends with the code. Jumps only go forwards.
pub fn analyse(code: &mut Code, constructors: &Constructors, entry: Pc) {
    let body = entry..code.ops.len() as Pc;
    let jumps = |pc: Pc| {
        let to = match code.ops[pc as usize] {
            Op::Jump { to } => Some(to),
            Op::Compare { otherwise, .. }
            | Op::CompareWith { otherwise, .. }
            | Op::Branch { otherwise, .. }
            | Op::MatchData { otherwise, .. }
            | Op::MatchWord { otherwise, .. } => Some(otherwise),
            _ => None,
        };
        [to, code.mismatches.get(&pc).copied()]
    };
    let jumps: Vec<[Option<Pc>; 2]> = body.clone().map(jumps).collect();
    let targets: FxHashSet<Pc> = jumps.iter().flatten().flatten().copied().collect();
    let (mut live, mut at_targets) = (
        BTreeSet::<Slot>::new(),
        FxHashMap::<Pc, Vec<Slot>>::default(),
    );
    code.live.resize(code.ops.len(), Default::default());
    for pc in body.rev() {
        let op = code.ops[pc as usize];
        let (written, mut read): (_, Vec<Slot>) = match op {
            Op::Move { to, from } => (to..to + 1, vec![from]),
            Op::Load { to, .. } | Op::Global { to, .. } | Op::Reserve { to, .. } => {
                (to..to + 1, Vec::new())
            }
            Op::Allocate { to, fields, .. }
            | Op::Mismatch {
                to,
                arguments: fields,
                ..
            } => (to..to + 1, code.list(fields).into()),
            Op::Fill { object, fields } => (0..0, [&[object], code.list(fields)].concat()),
            Op::Evaluate { slot }
            | Op::Return { slot }
            | Op::Branch { slot, .. }
            | Op::MatchWord { slot, .. } => (0..0, vec![slot]),
            Op::Jump { .. } => (0..0, Vec::new()),
            Op::Call {
                base,
                count,
                target,
                ..
            }
            | Op::Apply {
                base,
                count,
                target,
                ..
            } => (
                target.0..target.0.saturating_add(1),
                (base..base + count).collect(),
            ),
            Op::Calculate {
                to, left, right, ..
            } => (to..to + 1, vec![left, right]),
            Op::CalculateWith { to, left, .. } => (to..to + 1, vec![left]),
            Op::Speculate { .. } | Op::SpeculateWith { .. } => (0..0, Vec::new()),
            Op::Compare { left, right, .. } => (branch_slot(code, pc), vec![left, right]),
            Op::CompareWith { left, .. } => (branch_slot(code, pc), vec![left]),
            Op::MatchData {
                slot, id, first, ..
            } => (
                first..first + constructors.all[id.0 as usize].arity() as Slot,
                vec![slot],
            ),
            Op::BuiltIn { prim } => (0..0, (0..prim.arity() as Slot).collect()),
        };
        read.extend(if let Op::Apply { function, .. } = op {
            Some(function)
        } else {
            None
        });
        if matches!(
            op,
            Op::Return { .. }
                | Op::Jump { .. }
                | Op::BuiltIn { .. }
                | Op::Call {
                    target: Target::RETURN,
                    ..
                }
                | Op::Apply {
                    target: Target::RETURN,
                    ..
                }
        ) {
            live.clear();
        }
        written.for_each(|slot| _ = live.remove(&slot));
        live.extend(
            read.iter().chain(
                jumps[(pc - entry) as usize]
                    .iter()
                    .flatten()
                    .flat_map(|to| &at_targets[to]),
            ),
        );
        if targets.contains(&pc) {
            at_targets.insert(pc, live.iter().copied().collect());
        }
        let is_building = |op: &Op| {
            matches!(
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
        };
        if !is_building(&op) || pc > entry && !is_building(&code.ops[pc as usize - 1]) {
            code.live[pc as usize] = code.add_list(live.iter().copied());
        }
    }
}

/// The slot of the `Branch` after a comparison.
fn branch_slot(code: &Code, pc: Pc) -> std::ops::Range<Slot> {
    if let Op::Branch { slot, .. } = code.ops[pc as usize + 1] {
        slot..slot + 1
    } else {
        0..0
    }
}
