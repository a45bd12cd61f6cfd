//! The machine with a live and an idle heap, after Grange 3.4.4.
//!
//! Its state is a *control* (code with an environment, or a value), a stack of continuations, and
//! the two heaps. Nothing is substituted: a variable is looked up, and a thunk is overwritten with
//! its value.
//!
//! - `code`: terms compiled, with their trimmers
//! - `cell`, `heaps`, `stack`: the parts of the state
//! - `rules`, `calls`: one function for each kind of step
//! - `collector`: swapping, marking and pruning
//! - `words`, `board`, `derivation`, `read_back`: the state as text, tables, a proof and a term

mod board;
mod calls;
mod cell;
mod code;
mod collector;
mod derivation;
mod heaps;
mod read_back;
mod rules;
mod stack;
#[cfg(test)]
mod tests;
mod words;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reduce::{self, fingerprint};
use super::tree::Zipper;
use super::{Account, Answer, End, Event, Intervention, Machine, Rule, Tuning};
use crate::scene::{Derivation, Request, Scene};
use crate::source::Span;
use crate::term::{DefinitionId, Entry, Program};
use cell::{HeapAddress, HeapContent, Pointers, Stamp, Value, ValueHead};
use code::{CodeId, Compiled};
use collector::HeapCollector;
use heaps::Heaps;
use stack::{Continuation, Stack};

#[derive(Clone, Debug)]
enum Control {
    Code(CodeId, Pointers),
    /// The value of this cell is wanted.
    Cell(HeapAddress),
    Value(Value),
}

impl Control {
    fn pointers(&self) -> &[HeapAddress] {
        match self {
            Control::Code(_, pointers) | Control::Value(Value { pointers, .. }) => pointers,
            Control::Cell(at) => std::slice::from_ref(at),
        }
    }
}

/// The value of the whole program, while its fields are evaluated in their turn.
#[derive(Clone)]
struct Finishing {
    value: Value,
    /// The cells still to be looked into, and with `true` those that are being left.
    agenda: Vec<(HeapAddress, bool)>,
    /// For each cell that has been looked into, whether it has been left.
    visited: FxHashMap<HeapAddress, bool>,
    is_cyclic: bool,
}

#[derive(Clone)]
pub struct HeapMachine {
    program: Rc<Program>,
    entry: Entry,
    tuning: Tuning,
    compiled: Rc<Compiled>,
    control: Control,
    stack: Stack,
    heaps: Heaps,
    collector: HeapCollector,
    /// The cell of each top-level constant that has been used.
    constants: Vec<(DefinitionId, HeapAddress)>,
    finishing: Option<Finishing>,
    end: Option<End>,
    /// How many steps evaluated something, and whether the last did.
    evaluated: u64,
    last_evaluated: bool,
    /// The latest write before the last step.
    before_step: Stamp,
    /// The source of the code that was run last.
    origin: Span,
    peak_cells: usize,
    recorder: Option<Box<derivation::Recorder>>,
}

impl HeapMachine {
    pub fn new(program: &Rc<Program>, entry: &Entry, tuning: Tuning) -> HeapMachine {
        HeapMachine::recording(program, entry, tuning, None)
    }

    fn recording(
        program: &Rc<Program>,
        entry: &Entry,
        tuning: Tuning,
        recorder: Option<Box<derivation::Recorder>>,
    ) -> HeapMachine {
        let compiled = Rc::new(Compiled::new(program, &entry.term, tuning.trims));
        let mut machine = HeapMachine {
            program: program.clone(),
            entry: entry.clone(),
            tuning,
            control: Control::Code(compiled.entry, Pointers::new()),
            compiled,
            stack: Stack::default(),
            heaps: Heaps::default(),
            collector: HeapCollector::new(tuning),
            constants: Vec::new(),
            finishing: None,
            end: None,
            evaluated: 0,
            last_evaluated: true,
            before_step: Stamp(0),
            origin: entry.term.span(),
            peak_cells: 0,
            recorder,
        };
        machine.settle();
        machine
    }

    fn cells(&self) -> usize {
        self.heaps.live_count() + self.heaps.idle_count()
    }

    /// The control, the stack, the constants, and the result so far.
    fn roots(&self) -> Vec<HeapAddress> {
        let result = self
            .finishing
            .iter()
            .flat_map(|finishing| &finishing.value.pointers);
        self.control
            .pointers()
            .iter()
            .chain(&self.stack.pointers)
            .chain(result)
            .chain(self.constants.iter().map(|(_, at)| at))
            .copied()
            .collect()
    }

    /// One step, and what it did.
    fn advance(&mut self) -> Option<(Event, rules::Did)> {
        self.end.is_none().then_some(())?;
        let before = self.heaps.now();
        let (rule, did, effort) = match self.collector.due(&self.heaps) {
            Some(rule) => {
                let (effort, roots) = (
                    self.cells() / 8,
                    if rule == Rule::Swap {
                        self.roots()
                    } else {
                        Vec::new()
                    },
                );
                self.collector.step(&mut self.heaps, || roots);
                (rule, rules::Did::Collected, effort)
            }
            None => {
                let (rule, did) = self
                    .evaluate()
                    .map_err(|end| {
                        self.end = Some(End {
                            span: self.origin,
                            ..end
                        })
                    })
                    .ok()?;
                self.evaluated += 1;
                self.collector.note_step(&self.heaps);
                (
                    rule,
                    did,
                    (self.heaps.now().0 - before.0) as usize + self.control_bytes() / 64,
                )
            }
        };
        (self.before_step, self.last_evaluated) = (before, !matches!(did, rules::Did::Collected));
        let event = Event {
            rule,
            span: if self.last_evaluated {
                self.origin
            } else {
                Span::NONE
            },
            effort,
        };
        self.settle();
        self.peak_cells = self.peak_cells.max(self.cells());
        Some((event, did))
    }

    fn control_bytes(&self) -> usize {
        match &self.control {
            Control::Value(Value {
                head: ValueHead::Atom(crate::term::Atom::Int(n)),
                ..
            }) => n.bits() as usize / 8,
            _ => 0,
        }
    }
}

impl Machine for HeapMachine {
    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn step(&mut self) -> Option<Event> {
        self.advance().map(|(event, _)| event)
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        let before = self.before();
        let (event, did) = self.advance()?;
        Some(self.account(event, &did, before))
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request)
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        reduce::answer(
            &Zipper::new(&self.program, &self.result_so_far()),
            self.entry.output,
            memory,
        )
    }

    fn output_so_far(&self, most: usize) -> String {
        match self.finishing {
            Some(_) => reduce::output_so_far(
                &Zipper::new(&self.program, &self.result_so_far()),
                self.entry.output,
                most,
            ),
            None => String::new(),
        }
    }

    fn size(&self) -> u64 {
        self.cells() as u64
    }

    fn bytes(&self) -> usize {
        self.heaps.bytes()
            + self.stack.bytes()
            + self
                .finishing
                .as_ref()
                .map_or(0, |finishing| 32 * finishing.visited.len())
    }

    /// The control, the stack and what they reach, with cells numbered in the order they are met.
    fn fingerprint(&self) -> Option<Vec<u32>> {
        self.last_evaluated.then_some(())?;
        let (mut out, mut met, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut write = |out: &mut Vec<u32>,
                         met: &mut Vec<HeapAddress>,
                         kind: u32,
                         code: Option<CodeId>,
                         head: Option<&ValueHead>,
                         pointers: &[HeapAddress]| {
            out.extend([
                kind,
                code.map_or(u32::MAX, |code| code.0),
                pointers.len() as u32,
            ]);
            match head {
                Some(ValueHead::Atom(atom)) => fingerprint::write_atom(out, atom),
                Some(ValueHead::Closure(code, _)) => out.extend([u32::MAX, code.0]),
                None => {}
            }
            for &at in pointers {
                out.push(
                    *numbers
                        .entry(at)
                        .or_insert_with(|| (met.push(at), met.len() as u32).1),
                );
            }
        };
        match &self.control {
            Control::Code(code, pointers) => {
                write(&mut out, &mut met, 0, Some(*code), None, pointers)
            }
            Control::Cell(at) => write(&mut out, &mut met, 1, None, None, &[*at]),
            Control::Value(value) => write(
                &mut out,
                &mut met,
                2,
                None,
                Some(&value.head),
                &value.pointers,
            ),
        }
        for (continuation, pointers) in self.stack.frames() {
            let (kind, code, head) = match continuation {
                Continuation::Argument => (3, None, None),
                Continuation::Update => (4, None, None),
                Continuation::First(code) => (5, Some(*code), None),
                Continuation::Second(code, head) => (6, Some(*code), Some(head)),
                Continuation::Retry(head) => (7, None, Some(head)),
            };
            write(&mut out, &mut met, kind, code, head, pointers);
        }
        out.push(
            self.finishing
                .as_ref()
                .map_or(0, |finishing| finishing.visited.len() as u32 + 1),
        );
        write(
            &mut out,
            &mut met,
            8,
            None,
            None,
            &self.constants.iter().map(|&(_, at)| at).collect::<Vec<_>>(),
        );
        let mut next = 0;
        while let Some(&at) = met.get(next) {
            match &self.heaps.read(at).content {
                HeapContent::Thunk(code, pointers) => {
                    write(&mut out, &mut met, 9, Some(*code), None, pointers)
                }
                HeapContent::Value(value) => write(
                    &mut out,
                    &mut met,
                    10,
                    None,
                    Some(&value.head),
                    &value.pointers,
                ),
                HeapContent::BlackHole => out.push(11),
            }
            next += 1;
        }
        Some(out)
    }

    fn intervene(&mut self, wish: &Intervention) -> bool {
        let is_possible = *wish == Intervention::Swap && self.end.is_none();
        self.collector.is_requested |= is_possible;
        is_possible
    }

    fn depths(&self) -> super::Depths {
        let has_value =
            matches!(&self.control, Control::Value(value) if self.wanted(value) != Some(0));
        super::Depths {
            next: self.stack.depth() + 1,
            least: self.stack.depth() + usize::from(!has_value),
        }
    }

    fn stats(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("peak_cells", self.peak_cells as u64),
            ("swaps", self.heaps.swaps),
        ]
    }

    fn derivation(&self) -> Option<Derivation> {
        Some(derivation::of(self))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
