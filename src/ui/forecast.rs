//! The final value, found by the fast evaluator on another thread while a long run is still being
//! stepped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::document::GivenProgram;
use crate::eval::{self, Finish};
use crate::machine::End;
use crate::scene::{on_one_line, shorten};
use crate::term::budget::{self, Budget};
use crate::term::journal;

const TIME: Duration = Duration::from_secs(10);
const MEMORY: usize = 128 << 20;

pub struct Forecast {
    pub value: Option<String>,
    results: Receiver<String>,
    is_unwanted: Arc<AtomicBool>,
}

/// Terms cannot cross threads, so the program is read again.
fn value(
    written: &GivenProgram,
    expression: usize,
    is_unwanted: &Arc<AtomicBool>,
) -> Option<String> {
    let loaded = written.load(&mut written.input.sources()).ok()?;
    let program = loaded.program.functional()?;
    let _budget = Budget::grant(TIME, MEMORY, is_unwanted);
    let entry = program.entries.get(expression)?;
    let finish = eval::evaluate(program, entry, MEMORY, &mut |_| {
        budget::look(0).map(End::from)
    });
    match finish {
        Finish::Answer(answer) if budget::spent().is_none() => {
            let text = answer.readings.first().unwrap_or(&answer.result);
            Some(shorten(&on_one_line(text), 40))
        }
        _ => None,
    }
}

impl Forecast {
    pub fn start(written: &GivenProgram, expression: usize) -> Forecast {
        let surroundings = journal::surroundings();
        let (sender, results) = channel();
        let is_unwanted = Arc::new(AtomicBool::new(false));
        let written = written.clone();
        let flag = is_unwanted.clone();
        let evaluate = move || {
            // Nobody answers this journal, so a program that reads has no forecast.
            journal::begin(surroundings);
            if let Some(value) = value(&written, expression, &flag) {
                _ = sender.send(value);
            }
        };
        // Without a thread there is no forecast, and stepping goes on as before.
        _ = std::thread::Builder::new()
            .name("forecast".into())
            .spawn(evaluate);
        Forecast {
            value: None,
            results,
            is_unwanted,
        }
    }

    /// Whether the value has just come.
    pub fn look(&mut self) -> bool {
        let Ok(value) = self.results.try_recv() else {
            return false;
        };
        self.value = Some(value);
        true
    }
}

impl Drop for Forecast {
    fn drop(&mut self) {
        self.is_unwanted.store(true, Ordering::Relaxed);
    }
}
