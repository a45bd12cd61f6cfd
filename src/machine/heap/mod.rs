//! The machine with a live and an idle heap, after Grange 3.4.4.
//!
//! Its state is a *control* (code with an environment, or a value), a stack of continuations, and
//! the two heaps. Nothing is substituted: a variable is looked up in the environment, which gives
//! the address of a cell. A cell holds a value, or a *thunk*: code that has not been run yet.
//!
//! Each step is either the evaluator's or the collector's; [`HeapMachine::advance`] chooses.
//!
//! - **A thunk is updated** by [`HeapMachine::update_thunk`] in `rules.rs`. Its value is written to
//!   its address, so that it is run only once.
//! - **The heaps swap** in [`Heaps::swap`] in `heaps.rs`. The heap that was being written becomes
//!   idle, so that it can be collected while the machine goes on. `collector.rs` decides when.
//!
//! | Files | Job |
//! |---|---|
//! | `cell`, `table`, `heaps`, `stack` | The parts of the state |
//! | `code`, `compile` | What the machine runs, and how a term becomes that |
//! | `rules`, `calls`, `builtins`, `catching` | The steps of evaluation, one function for each |
//! | `arguments` | Cells as pattern matching and the built-ins see them |
//! | `settle` | What happens between steps |
//! | `roots`, `constants` | What the code that is still to run can reach |
//! | `collector`, `marker` | Swapping, marking and pruning |
//! | `fingerprint` | The state as numbers, to detect a loop |
//! | `words`, `narrate` | The state as text, and a sentence about each step |
//! | `board`, `heap_picture`, `captions`, `heap_tables`, `picture`, `trace` | The state as a scene |
//! | `derivation`, `read_back` | The run as a proof, and a value as a term |

mod arguments;
mod board;
mod builtins;
mod calls;
mod captions;
mod catching;
mod cell;
mod code;
mod collector;
mod compile;
mod constants;
mod derivation;
mod fingerprint;
mod heap_picture;
mod heap_tables;
mod heaps;
mod marker;
mod narrate;
mod picture;
mod read_back;
mod roots;
mod rules;
mod settle;
mod stack;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod words;

use std::rc::Rc;

use cell::{HeapAddress, Pointers, Stamp, Value, ValueHead};
use code::{CodeId, Compiled};
use collector::{CollectorStep, HeapCollector};
use derivation::Recorder;
use heaps::{Heaps, Marking};
use rules::Did;
use settle::Finishing;
use stack::Stack;

use super::tree::Zipper;
use super::values::Aside;
use super::{Account, Answer, Depths, End, Event, Intervention, Machine, Rule, Tuning, reduce};
use crate::scene::{Derivation, Request, Scene};
use crate::source::Span;
use crate::term::{Atom, DefinitionId, Entry, Program};

/// The effort of an event is counted in nodes written. One takes about as long as the collector
/// takes to visit this many cells, or a rule to handle this many bytes of the control.
const CELLS_VISITED_AN_EFFORT: usize = 8;
const BYTES_HANDLED_AN_EFFORT: usize = 64;

/// What the machine is working on.
#[derive(Clone, Debug)]
enum Control {
    /// Code to run, and its environment.
    Code(CodeId, Pointers),
    /// The value of this cell is wanted.
    Cell(HeapAddress),
    /// A value for the top of the stack, or a call that has all its arguments.
    Value(Value),
}

impl Control {
    /// For the rules that apply only when the control is a value.
    fn value(&self) -> &Value {
        match self {
            Control::Value(value) => value,
            _ => unreachable!("this rule applies only to a value"),
        }
    }
}

/// How far the heaps and the stack have grown, by which to tell what a step added to them.
#[derive(Clone, Copy)]
struct Extent {
    stamp: Stamp,
    last_address: HeapAddress,
    stack_depth: usize,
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
    /// The cell of each top-level constant that has been used. It is gone if no code can reach
    /// the constant any more.
    constants: Vec<(DefinitionId, HeapAddress)>,
    finishing: Option<Finishing>,
    end: Option<End>,
    /// How many steps evaluated something, and whether the last did.
    evaluated: u64,
    last_evaluated: bool,
    last_step: Option<(Rule, Did)>,
    before_step: Extent,
    /// What the latest pruning removed, until the next swap.
    pruned: Option<Rc<Marking>>,
    /// The source of the code that was run last.
    origin: Span,
    peak_cells: usize,
    recorder: Option<Box<Recorder>>,
    aside: Option<Aside>,
}

impl HeapMachine {
    pub fn new(program: &Rc<Program>, entry: &Entry, tuning: Tuning) -> HeapMachine {
        HeapMachine::recording(program, entry, tuning, None)
    }

    fn recording(
        program: &Rc<Program>,
        entry: &Entry,
        tuning: Tuning,
        recorder: Option<Box<Recorder>>,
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
            last_step: None,
            before_step: Extent {
                stamp: Stamp(0),
                last_address: HeapAddress(0),
                stack_depth: 0,
            },
            pruned: None,
            origin: entry.term.span(),
            peak_cells: 0,
            recorder,
            aside: None,
        };
        machine.settle();
        machine
    }

    fn cells(&self) -> usize {
        self.heaps.live_count() + self.heaps.idle_count()
    }

    /// The memory of the parts that a fork copies whole.
    fn unpaged_bytes(&self) -> usize {
        self.collector.bytes() + self.finishing.as_ref().map_or(0, Finishing::bytes)
    }

    fn extent(&self) -> Extent {
        Extent {
            stamp: self.heaps.now(),
            last_address: self.heaps.last_address(),
            stack_depth: self.stack.depth(),
        }
    }

    /// Takes one step, which is the collector's if it has one due, and says what it did.
    fn advance(&mut self) -> Option<(Event, Did)> {
        if self.end.is_some() {
            return None;
        }
        let before = self.extent();
        let (event, did) = match self.collector.due(&self.heaps) {
            Some(step) => (self.collection_step(step), Did::Collected),
            None => self.evaluation_step()?,
        };
        self.before_step = before;
        self.last_step = Some((event.rule, did));
        self.last_evaluated = !matches!(did, Did::Collected);
        self.settle();
        self.peak_cells = self.peak_cells.max(self.cells());
        Some((event, did))
    }

    fn collection_step(&mut self, step: CollectorStep) -> Event {
        let effort = self.cells() / CELLS_VISITED_AN_EFFORT;
        let rule = match step {
            CollectorStep::Swap => {
                let marker = self.marker();
                self.pruned = None;
                self.collector.swap_heaps(&mut self.heaps, marker);
                Rule::Swap
            }
            CollectorStep::Mark => {
                self.collector.mark(&self.heaps);
                Rule::Mark
            }
            CollectorStep::Prune => {
                self.pruned = Some(self.collector.prune(&mut self.heaps));
                Rule::Prune
            }
        };
        Event {
            rule,
            span: Span::NONE,
            effort,
        }
    }

    /// Applies the next rule. If there is none, the run ends here.
    fn evaluation_step(&mut self) -> Option<(Event, Did)> {
        let before = self.heaps.now();
        let (rule, did) = match self.evaluate() {
            Ok(stepped) => stepped,
            Err(end) => {
                self.end = Some(End {
                    span: self.origin,
                    ..end
                });
                return None;
            }
        };
        self.evaluated += 1;
        self.collector.note_step(&self.heaps);
        let writes = (self.heaps.now().0 - before.0) as usize;
        let marks = self.collector.just_marked.len() / CELLS_VISITED_AN_EFFORT;
        let effort = writes + marks + self.control_bytes() / BYTES_HANDLED_AN_EFFORT;
        Some((
            Event {
                rule,
                span: self.origin,
                effort,
            },
            did,
        ))
    }

    /// The size of the number in the control, since arithmetic on a large one takes time.
    fn control_bytes(&self) -> usize {
        match &self.control {
            Control::Value(Value {
                head: ValueHead::Atom(Atom::Int(n)),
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

    fn prints(&self) -> bool {
        let head = self
            .finishing
            .as_ref()
            .map(|finishing| &finishing.value.head);
        matches!(head, Some(ValueHead::Atom(Atom::Con(constructor))) if constructor.action().is_some())
    }

    fn aside(&self) -> Option<&Aside> {
        self.aside.as_ref()
    }

    fn resume(&mut self) {
        self.end = None;
    }

    fn size(&self) -> u64 {
        self.cells() as u64
    }

    fn bytes(&self) -> usize {
        self.heaps.bytes() + self.stack.bytes() + self.unpaged_bytes()
    }

    fn unshared_bytes(&self) -> usize {
        self.heaps.unshared_bytes() + self.stack.unshared_bytes() + self.unpaged_bytes()
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        self.last_evaluated.then(|| fingerprint::of(self))
    }

    fn intervene(&mut self, intervention: &Intervention) -> bool {
        let is_possible = *intervention == Intervention::Swap && self.end.is_none();
        if is_possible {
            self.collector.request_swap();
        }
        is_possible
    }

    fn depths(&self) -> Depths {
        let has_value = matches!(&self.control, Control::Value(value) if !self.is_saturated(value));
        Depths {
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
