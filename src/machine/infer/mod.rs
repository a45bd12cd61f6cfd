//! Type inference as a machine. The inference is recorded once, and a state is a place in that record.

mod board;
mod words;

use std::rc::Rc;

use super::{Account, Answer, End, Event, Machine, Rule, Status};
use crate::scene::{Derivation, Request, Scene};
use crate::source::Diagnostic;
use crate::term::{Entry, Program};
use crate::types::log::Log;
use crate::types::{Checker, Settings, Time, TypeStore};

struct Record {
    program: Rc<Program>,
    store: TypeStore,
    log: Log,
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
        let end = result.as_ref().map_or_else(
            |mistake| End::caused_by(mistake.clone()),
            |_| End::new(Status::Done, "well typed"),
        );
        let mut changes = vec![0i64; log.steps.len() + 1];
        for (time, change) in log
            .equations
            .iter()
            .flat_map(|entry| [(entry.added, 1), (entry.taken, -1)])
        {
            changes
                .get_mut(time.0 as usize)
                .into_iter()
                .for_each(|sum| *sum += change);
        }
        let sizes = changes
            .iter()
            .scan(0, |sum, change| (*sum += change, Some(*sum as u32)).1)
            .collect();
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
        Some(board::derivation(self))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}
