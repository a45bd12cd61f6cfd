//! A line on standard error that says how far a long run has got. It shows only on a terminal.

#![expect(clippy::disallowed_types, reason = "it draws on the terminal")]

use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};

/// A run that is over by then needs none.
const PATIENCE: Duration = Duration::from_millis(700);

pub struct ProgressLine {
    name: &'static str,
    started: Instant,
    line: Option<ProgressBar>,
}

impl ProgressLine {
    pub fn new(name: &'static str) -> ProgressLine {
        ProgressLine {
            name,
            started: Instant::now(),
            line: None,
        }
    }

    pub fn show(&mut self, done: u64, unit: &str) {
        let elapsed = self.started.elapsed();
        if elapsed > PATIENCE {
            let line = self.line.get_or_insert_with(ProgressBar::new_spinner);
            line.set_message(format!(
                "{}: {} {unit}s in {} s; Ctrl-C stops",
                self.name,
                HumanCount(done),
                elapsed.as_secs()
            ));
            line.tick();
        }
    }

    pub fn clear(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
