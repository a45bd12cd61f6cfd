//! What happens between steps: the moves that are too small to show, and the end of the run.
//!
//! A value with an empty stack is the result, but only in weak head normal form. The machine is
//! then *finishing*: it evaluates the fields of the result, depth first and from left to right.

use rustc_hash::FxHashMap;

use super::cell::{HeapAddress, HeapContent, Value, ValueHead};
use super::heaps::Heaps;
use super::rules::immediate;
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::{End, Status};
use crate::term::Atom;

impl HeapMachine {
    /// Does what takes no step: code that is a value becomes one, a function gathers its arguments,
    /// a call that was waiting comes back, and the result is searched for a field to evaluate.
    pub(super) fn settle(&mut self) {
        if self.recorder.is_some() && self.last_evaluated {
            self.record_control();
        }
        if let Control::Code(code, environment) = &self.control
            && let Some(value) = immediate(&self.compiled, *code, environment)
        {
            self.control = Control::Value(value);
        }
        while let Control::Value(value) = &self.control {
            let missing = self.missing_arguments(value);
            if missing == Some(0) {
                // The next step makes the call.
                return;
            }
            self.record_value();
            match self.stack.top() {
                Some((Continuation::Argument, &[argument])) if missing.is_some() => {
                    self.stack.pop();
                    if let Control::Value(function) = &mut self.control {
                        function.pointers.push(argument);
                    }
                }
                Some((Continuation::Retry(head), _)) => {
                    let head = head.clone();
                    let pointers = self.stack.pop();
                    self.control = Control::Value(Value { head, pointers });
                }
                Some(_) => return,
                None => return self.next_field(),
            }
        }
    }

    /// The stack is empty. Goes on with the next field of the result, or ends the run.
    fn next_field(&mut self) {
        let value = self.control.value();
        let finishing = self.finishing.get_or_insert_with(|| Finishing::new(value));
        match finishing.next_unevaluated(&self.heaps) {
            Some(field) => {
                self.control = Control::Cell(field);
                self.record_control();
            }
            None => {
                self.control = Control::Value(finishing.value.clone());
                self.end = Some(finishing.end());
            }
        }
    }
}

/// The value of the whole program, while its fields are evaluated in their turn.
#[derive(Clone)]
pub struct Finishing {
    pub value: Value,
    /// What is still to be done, last first.
    agenda: Vec<Visit>,
    visited: FxHashMap<HeapAddress, Progress>,
    is_cyclic: bool,
}

#[derive(Clone, Copy)]
enum Visit {
    Enter(HeapAddress),
    /// All its fields have been visited by then.
    Leave(HeapAddress),
}

#[derive(Clone, Copy)]
enum Progress {
    /// The walk is among its fields, so to meet it again is to have gone round a cycle.
    Inside,
    Left,
}

impl Finishing {
    fn new(value: &Value) -> Finishing {
        Finishing {
            value: value.clone(),
            agenda: visits_to_fields(value).collect(),
            visited: FxHashMap::default(),
            is_cyclic: false,
        }
    }

    /// Walks on as far as a cell that is not a value. That stays on the agenda, to be entered once
    /// it has been evaluated.
    fn next_unevaluated(&mut self, heaps: &Heaps) -> Option<HeapAddress> {
        while let Some(visit) = self.agenda.pop() {
            match visit {
                Visit::Enter(at) => {
                    let HeapContent::Value(value) = &heaps.read(at).content else {
                        self.agenda.push(visit);
                        return Some(at);
                    };
                    self.enter(at, value);
                }
                Visit::Leave(at) => {
                    self.visited.insert(at, Progress::Left);
                }
            }
        }
        None
    }

    fn enter(&mut self, at: HeapAddress, value: &Value) {
        match self.visited.get(&at) {
            Some(Progress::Inside) => self.is_cyclic = true,
            Some(Progress::Left) => {}
            None => {
                self.visited.insert(at, Progress::Inside);
                self.agenda.push(Visit::Leave(at));
                self.agenda.extend(visits_to_fields(value));
            }
        }
    }

    fn end(&self) -> End {
        if self.is_cyclic {
            let reason = "every field is evaluated, but they form a cycle: the value is endless";
            End::new(Status::Loop, reason)
        } else {
            End::new(Status::Done, "value")
        }
    }

    pub fn cells_visited(&self) -> usize {
        self.visited.len()
    }

    pub fn bytes(&self) -> usize {
        32 * self.visited.len()
    }
}

/// The last field first, as the agenda wants them. Nothing inside a function is evaluated.
fn visits_to_fields(value: &Value) -> impl Iterator<Item = Visit> {
    let fields: &[HeapAddress] = match value.head {
        ValueHead::Atom(Atom::Con(_) | Atom::Free(_)) => &value.pointers,
        _ => &[],
    };
    fields.iter().rev().map(|&field| Visit::Enter(field))
}
