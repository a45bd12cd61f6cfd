//! Type inference as a machine, with the rules of Sabel 5.2 to 5.5.
//!
//! Nothing is inferred here. `types` runs the inference once and keeps a log, and a state of this
//! machine is a *time* in that log: the number of steps taken. A step opens or closes a
//! *judgement* (this term has that type), works on an *equation* between types, or makes
//! *assumptions* (this defined name has that type).
//!
//! - `words`: types, judgements and equations as text
//! - `narrate`: a sentence about each step
//! - `board`, `judgements`, `equations`: the state as a scene

mod board;
mod constraints;
mod equations;
mod judgements;
mod narrate;
mod words;

use std::rc::Rc;

use super::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{Derivation, Request, Scene};
use crate::source::Diagnostic;
use crate::term::{Entry, Program};
use crate::types::log::{Deed, InferenceStep, Log};
use crate::types::{Checker, Settings, Time, TypeStore};

struct Record {
    program: Rc<Program>,
    store: TypeStore,
    log: Log,
    /// Each name with its type as text, or the type error.
    result: Result<Vec<(String, String)>, Diagnostic>,
    end: End,
    /// How many equations there are after each number of steps.
    sizes: Vec<u32>,
}

#[derive(Clone)]
pub struct Inference {
    record: Rc<Record>,
    time: Time,
}

impl Inference {
    pub fn new(program: &Rc<Program>, entry: &Entry, settings: Settings) -> Inference {
        let (store, log, result) = Checker::recorded(program, entry, settings);
        let end = match &result {
            Ok(_) => End::new(Status::Done, "well typed"),
            Err(type_error) => End::caused_by(type_error.clone()),
        };
        let sizes = equation_counts(&log);
        Inference {
            record: Rc::new(Record {
                program: program.clone(),
                store,
                log,
                result,
                end,
                sizes,
            }),
            time: Time(0),
        }
    }

    /// The step that led to `time`.
    fn step_before(&self, time: Time) -> &InferenceStep {
        &self.record.log.steps[time.0 as usize - 1]
    }

    fn last_deed(&self) -> Option<Deed> {
        (self.time.0 > 0).then(|| self.step_before(self.time).deed)
    }

    fn next_step(&self) -> Option<&InferenceStep> {
        self.record.log.steps.get(self.time.0 as usize)
    }
}

/// How many equations are waiting after each number of steps.
fn equation_counts(log: &Log) -> Vec<u32> {
    let mut changes = vec![0i64; log.steps.len() + 1];
    for equation in &log.equations {
        // A time that never comes is beyond the end.
        if let Some(change) = changes.get_mut(equation.added.0 as usize) {
            *change += 1;
        }
        if let Some(change) = changes.get_mut(equation.taken.0 as usize) {
            *change -= 1;
        }
    }
    let mut counts = Vec::with_capacity(changes.len());
    let mut waiting = 0;
    for change in changes {
        waiting += change;
        counts.push(waiting as u32);
    }
    counts
}

impl Machine for Inference {
    fn end(&self) -> Option<&End> {
        (self.time.0 as usize == self.record.log.steps.len()).then_some(&self.record.end)
    }

    fn step(&mut self) -> Option<Event> {
        let step = self.record.log.steps.get(self.time.0 as usize)?;
        self.time.0 += 1;
        // The last step of a failure points at the other of the two places that disagree.
        let other = self
            .end()
            .and_then(|end| end.cause.as_ref()?.labels.get(1))
            .map(|&(span, _)| span);
        Some(Event {
            rule: Rule::Typing(step.rule),
            span: other.unwrap_or(step.span),
            effort: 0,
        })
    }

    fn step_aloud(&mut self, _request: &Request) -> Option<Account> {
        self.step().map(|event| self.account(event))
    }

    fn scene(&self, request: &Request) -> Scene {
        board::scene(self, request)
    }

    fn answer(&self, _memory: usize) -> Result<Answer, End> {
        let types = self
            .record
            .result
            .as_ref()
            .map_err(|_| self.record.end.clone())?;
        let each: Vec<String> = types
            .iter()
            .map(|(name, written)| format!("{name} :: {written}"))
            .collect();
        Ok(Answer::text(each.join("\n")))
    }

    fn size(&self) -> u64 {
        self.record.sizes[self.time.0 as usize].into()
    }

    fn bytes(&self) -> usize {
        0
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        None
    }

    fn derivation(&self) -> Option<Derivation> {
        Some(judgements::derivation(self))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
