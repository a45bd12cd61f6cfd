//! The state as numbers, by which a run can tell that it has been here before.
//!
//! It covers the control, the stack, and the cells and constants that they reach. Cells are
//! numbered in the order they are met, so states that differ only in their addresses are equal.

use rustc_hash::FxHashMap;

use super::cell::{HeapAddress, HeapContent, ValueHead};
use super::code::CodeId;
use super::roots::held_by_cell;
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::reduce::fingerprint::write_atom;

/// The number that each part begins with, so that parts of different kinds never read alike.
enum Part {
    ControlCode,
    ControlCell,
    ControlValue,
    Argument,
    Update,
    FirstOperand,
    SecondOperand,
    Retry,
    Constants,
    Thunk,
    Value,
    BlackHole,
}

#[derive(Default)]
struct Writer {
    out: Vec<u32>,
    /// The cells in the order they were met, and the number of each, from 1.
    met: Vec<HeapAddress>,
    numbers: FxHashMap<HeapAddress, u32>,
}

pub fn of(machine: &HeapMachine) -> Vec<u32> {
    let mut writer = Writer::default();
    let mut finder = machine.constant_finder();
    writer.control(&machine.control, &machine.held_by_control(&mut finder));
    for (continuation, pointers) in machine.stack.frames() {
        let held = machine.held_by_frame(continuation, pointers, &mut finder);
        writer.frame(continuation, &held);
    }
    let progress = match &machine.finishing {
        Some(finishing) => finishing.cells_visited() as u32 + 1,
        None => 0,
    };
    writer.out.push(progress);
    writer.out.push(machine.constants.len() as u32);
    let permanent = machine.permanent_constants().iter();
    let constants: Vec<HeapAddress> = permanent.map(|&(_, at)| at).collect();
    writer.part(Part::Constants, None, None, &constants);

    // Writing a cell may meet more of them.
    let mut next = 0;
    while let Some(&at) = writer.met.get(next) {
        let content = &machine.heaps.read(at).content;
        writer.cell(content, &held_by_cell(content, &mut finder));
        next += 1;
    }
    writer.out
}

impl Writer {
    fn control(&mut self, control: &Control, held: &[HeapAddress]) {
        let (part, code, head) = match control {
            Control::Code(code, _) => (Part::ControlCode, Some(*code), None),
            Control::Cell(_) => (Part::ControlCell, None, None),
            Control::Value(value) => (Part::ControlValue, None, Some(&value.head)),
        };
        self.part(part, code, head, held);
    }

    fn frame(&mut self, continuation: &Continuation, pointers: &[HeapAddress]) {
        let (part, code, head) = match continuation {
            Continuation::Argument => (Part::Argument, None, None),
            Continuation::Update => (Part::Update, None, None),
            Continuation::First(code) => (Part::FirstOperand, Some(*code), None),
            Continuation::Second(code, head) => (Part::SecondOperand, Some(*code), Some(head)),
            Continuation::Retry(head) => (Part::Retry, None, Some(head)),
        };
        self.part(part, code, head, pointers);
    }

    fn cell(&mut self, content: &HeapContent, held: &[HeapAddress]) {
        match content {
            HeapContent::Thunk(code, _) => self.part(Part::Thunk, Some(*code), None, held),
            HeapContent::Value(value) => self.part(Part::Value, None, Some(&value.head), held),
            HeapContent::BlackHole(_) => self.out.push(Part::BlackHole as u32),
        }
    }

    fn part(
        &mut self,
        part: Part,
        code: Option<CodeId>,
        head: Option<&ValueHead>,
        pointers: &[HeapAddress],
    ) {
        let code = code.map_or(u32::MAX, |code| code.0);
        self.out.extend([part as u32, code, pointers.len() as u32]);
        match head {
            Some(ValueHead::Atom(atom)) => write_atom(&mut self.out, atom),
            Some(ValueHead::Closure(code, _)) => self.out.extend([u32::MAX, code.0]),
            None => {}
        }
        for &at in pointers {
            let number = self.numbers.entry(at).or_insert_with(|| {
                self.met.push(at);
                self.met.len() as u32
            });
            self.out.push(*number);
        }
    }
}
