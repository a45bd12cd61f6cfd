//! Putting arguments in their places, in an order in which none is overwritten before it is read.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::eval::code::{Move, Slot};

/// The moves that leave the contents of `sources` in the slots from `first` on. `spare` is a slot
/// that is none of those.
pub(super) fn schedule(sources: &[Slot], first: Slot, spare: Slot) -> Box<[Move]> {
    let mut pending: BTreeMap<Slot, Slot> = (first..)
        .zip(sources.iter().copied())
        .filter(|(to, from)| to != from)
        .collect();
    let mut readers = FxHashMap::<Slot, usize>::default();
    for &from in pending.values() {
        *readers.entry(from).or_default() += 1;
    }
    let is_unread = |slot: &Slot| !readers.contains_key(slot);
    let mut ready: Vec<Slot> = pending.keys().copied().filter(is_unread).collect();
    let mut moves = Vec::new();
    while let Some(to) = ready.pop() {
        let Some(from) = pending.remove(&to) else {
            continue;
        };
        moves.push(Move { to, from });
        let left = readers.entry(from).or_default();
        *left -= 1;
        if *left == 0 {
            ready.push(from);
        }
    }
    // Only cycles are left.
    while let Some((&start, _)) = pending.first_key_value() {
        moves.push(Move {
            to: spare,
            from: start,
        });
        let mut to = start;
        while let Some(source) = pending.remove(&to) {
            let from = if source == start { spare } else { source };
            moves.push(Move { to, from });
            to = source;
        }
    }
    moves.into()
}
