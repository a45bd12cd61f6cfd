//! What keeps each cell alive, for showing. The collector does its own marking, in `marker`.
//!
//! The search is breadth first, so it finds the shortest way to each cell from a root.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::HeapMachine;
use super::cell::HeapAddress;
use super::constants::ConstantFinder;
use super::roots::held_by_cell;
use crate::term::Name;

/// Up to this many cells, all are known to be reachable or not.
pub const MOST_TRACED: usize = 4000;

/// What points at a cell on the shortest way to it from a root.
#[derive(Clone, Copy)]
pub enum Holder {
    Control,
    /// The frame at this place, counted from the bottom of the stack.
    Frame(usize),
    Result,
    Constant(Name),
    Cell(HeapAddress),
}

#[derive(Default)]
pub struct Tracing {
    pub holders: FxHashMap<HeapAddress, Holder>,
    /// Nearest to the control first.
    pub order: Vec<HeapAddress>,
    /// Every reachable cell was found, so any other is garbage.
    pub is_complete: bool,
}

pub fn trace(machine: &HeapMachine) -> Tracing {
    let mut finder = machine.constant_finder();
    let mut pending = roots(machine, &mut finder);
    let mut tracing = Tracing::default();
    while tracing.order.len() < MOST_TRACED {
        let Some((at, holder)) = pending.pop_front() else {
            tracing.is_complete = machine.stack.depth() <= MOST_TRACED;
            break;
        };
        if let Entry::Vacant(vacant) = tracing.holders.entry(at) {
            vacant.insert(holder);
            tracing.order.push(at);
            let pointers = held_by_cell(&machine.heaps.read(at).content, &mut finder);
            pending.extend(held_by(Holder::Cell(at), &pointers));
        }
    }
    tracing
}

fn roots(machine: &HeapMachine, finder: &mut ConstantFinder) -> VecDeque<(HeapAddress, Holder)> {
    let mut roots = VecDeque::new();
    roots.extend(held_by(Holder::Control, &machine.held_by_control(finder)));
    for (place, (continuation, pointers)) in machine.stack.numbered_frames().take(MOST_TRACED) {
        let held = machine.held_by_frame(continuation, pointers, finder);
        roots.extend(held_by(Holder::Frame(place), &held));
    }
    roots.extend(held_by(Holder::Result, &machine.held_by_result(finder)));
    for &(id, at) in machine.permanent_constants() {
        let name = machine.program.definition(id).name;
        roots.push_back((at, Holder::Constant(name)));
    }
    roots
}

fn held_by(
    holder: Holder,
    pointers: &[HeapAddress],
) -> impl Iterator<Item = (HeapAddress, Holder)> {
    pointers.iter().map(move |&at| (at, holder))
}
