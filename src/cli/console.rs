//! Standard output for results, standard error for everything else, and the exit code.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use crate::export::json::{self, Object};
use crate::machine::Status;
use crate::machine::{End, Limits};
use crate::source::{Diagnostic, Sources, visible};
use crate::term::budget::{self, Budget, Spent};
use crate::timeline::Outcome;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A file's exit code is the highest of its expressions'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    Failed = 1,
    Usage = 2,
    Unfinished = 3,
}

/// Why a command did not get to its end.
#[derive(Debug)]
pub enum Stop {
    Usage(String),
    Reported,
    ClosedPipe,
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => Stop::Usage(format!("cannot write the output: {error}")),
        }
    }
}

pub struct Console {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    exit: Exit,
    /// Set by Ctrl-C, once that is being listened for.
    interrupted: Option<Arc<AtomicBool>>,
}

pub fn colour_is_forbidden() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

/// An interruption says how far the run had got.
pub fn stopped(spent: Spent, done: u64, unit: &str) -> End {
    match spent {
        Spent::Interrupted => End::new(
            Status::Limit,
            format!("{spent} after {}", crate::scene::count(done, unit)),
        ),
        _ => spent.into(),
    }
}

impl Console {
    pub fn new() -> Console {
        Console {
            out: BufWriter::new(io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            exit: Exit::Done,
            interrupted: None,
        }
    }

    /// Holds one evaluation to its limits. From now on Ctrl-C ends that with a report, and a second one the process.
    pub fn allow(&mut self, limits: &Limits) -> Budget {
        let interrupted = self.interrupted.get_or_insert_with(|| {
            let flag = Arc::new(AtomicBool::new(false));
            _ = signal_hook::flag::register_conditional_default(
                signal_hook::consts::SIGINT,
                flag.clone(),
            );
            _ = signal_hook::flag::register(signal_hook::consts::SIGINT, flag.clone());
            flag
        });
        Budget::grant(limits.time, limits.memory, interrupted)
    }

    /// The outcome as it can be believed: if the budget ran out, even while the result was written, that is the end.
    pub fn conclude(&self, outcome: Outcome) -> Outcome {
        match budget::spent() {
            Some(spent) => Outcome {
                end: stopped(spent, outcome.steps, "step"),
                answer: None,
                ..outcome
            },
            None => outcome,
        }
    }

    pub fn stop_if_interrupted(&mut self) -> Result<(), Stop> {
        self.flush()?;
        if self
            .interrupted
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            Err(Stop::Reported)
        } else {
            Ok(())
        }
    }

    pub fn exit(&self) -> Exit {
        self.exit
    }

    pub fn raise(&mut self, exit: Exit) {
        self.exit = self.exit.max(exit);
    }

    pub fn note(&mut self, status: Status) {
        self.raise(match status {
            Status::Done => Exit::Done,
            Status::Stuck | Status::Error => Exit::Failed,
            Status::Loop | Status::Limit => Exit::Unfinished,
        });
    }

    pub fn line(&mut self, text: &str) -> Result<(), Stop> {
        Ok(writeln!(self.out, "{}", visible(text))?)
    }

    /// Part of a line, shown at once.
    pub fn piece(&mut self, text: &str) -> Result<(), Stop> {
        write!(self.out, "{}", visible(text))?;
        self.flush()
    }

    /// What a program wrote: byte for byte, except that a terminal is shown control characters.
    pub fn output(&mut self, text: &str) -> Result<(), Stop> {
        if self.is_terminal {
            return self.piece(text);
        }
        self.out.write_all(text.as_bytes())?;
        self.flush()
    }

    /// Keeps what comes next on a terminal from joining a line that the program left open.
    pub fn close_line(&mut self) -> Result<(), Stop> {
        if self.is_terminal {
            self.line("")
        } else {
            Ok(())
        }
    }

    pub fn object(&mut self, object: Object) -> Result<(), Stop> {
        Ok(writeln!(self.out, "{}", serde_json::Value::Object(object))?)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        Ok(self.out.flush()?)
    }

    pub fn remark(&mut self, text: &str) {
        self.write_error(&visible(text));
    }

    pub fn mention(&mut self, note: Option<String>) {
        note.into_iter()
            .for_each(|note| self.remark(&format!("note: {note}")));
    }

    pub fn diagnose(&mut self, title: &str, diagnostic: &Diagnostic, sources: &Sources) {
        self.write_error(&diagnostic.render(
            title,
            sources,
            io::stderr().is_terminal() && !colour_is_forbidden(),
        ));
    }

    /// Reports a program that cannot be evaluated at all.
    pub fn refuse(&mut self, diagnostic: &Diagnostic, sources: &Sources, as_json: bool) -> Stop {
        let status = json::status_of(diagnostic);
        self.note(status);
        if as_json {
            return self
                .object(json::failure(diagnostic, sources))
                .and_then(|()| self.flush())
                .err()
                .unwrap_or(Stop::Reported);
        }
        self.diagnose(status.name(), diagnostic, sources);
        Stop::Reported
    }

    /// Results come first, so that the two streams read in order on one terminal.
    fn write_error(&mut self, text: &str) {
        _ = self.out.flush();
        _ = writeln!(io::stderr(), "{text}");
    }
}
