//! Standard output for results, standard error for everything else, and the exit code.

#![expect(clippy::disallowed_methods, reason = "it owns the standard streams")]

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::Value;
use signal_hook::consts::SIGINT;

use crate::export::json::{self, Object};
use crate::load::Loaded;
use crate::machine::{End, Limits, Status};
use crate::source::{Diagnostic, Sources, count, visible};
use crate::term::budget::{self, Budget, Spent};
use crate::timeline::Outcome;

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
    /// With a message that has yet to be printed.
    Usage(String),
    /// The reason has been printed already.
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
            format!("{spent} after {}", count(done, unit)),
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

    /// Holds one evaluation to its limits. From now on Ctrl-C ends that with a report, and a second
    /// one the process.
    pub fn allow(&mut self, limits: &Limits) -> Budget {
        let interrupted = self.interrupted.get_or_insert_with(|| {
            let flag = Arc::new(AtomicBool::new(false));
            _ = signal_hook::flag::register_conditional_default(SIGINT, flag.clone());
            _ = signal_hook::flag::register(SIGINT, flag.clone());
            flag
        });
        Budget::grant(limits.time, limits.memory, interrupted)
    }

    /// The outcome as it can be believed: if the budget ran out, even while the result was written,
    /// that is the end.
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
        if let Some(flag) = &self.interrupted
            && flag.load(Ordering::Relaxed)
        {
            return Err(Stop::Reported);
        }
        Ok(())
    }

    pub fn exit(&self) -> Exit {
        self.exit
    }

    pub fn raise(&mut self, exit: Exit) {
        self.exit = self.exit.max(exit);
    }

    /// Lets the way that a run ended count towards the exit code.
    pub fn note(&mut self, status: Status) {
        self.raise(match status {
            Status::Done => Exit::Done,
            Status::Stuck | Status::Error => Exit::Failed,
            Status::Loop | Status::Limit | Status::Waiting => Exit::Unfinished,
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

    /// The same for what it wrote to standard error.
    pub fn error_output(&mut self, text: &str) {
        _ = self.out.flush();
        let text = if io::stderr().is_terminal() {
            visible(text)
        } else {
            text.into()
        };
        _ = io::stderr().write_all(text.as_bytes());
    }

    /// Keeps what comes next on a terminal from joining a line that the program left open.
    pub fn close_line(&mut self) -> Result<(), Stop> {
        if self.is_terminal {
            self.line("")?;
        }
        Ok(())
    }

    pub fn object(&mut self, object: Object) -> Result<(), Stop> {
        Ok(writeln!(self.out, "{}", Value::Object(object))?)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        Ok(self.out.flush()?)
    }

    /// A line on standard error.
    pub fn remark(&mut self, text: &str) {
        self.write_error(&visible(text));
    }

    pub fn mention(&mut self, note: Option<String>) {
        if let Some(note) = note {
            self.remark(&format!("note: {note}"));
        }
    }

    pub fn diagnose(&mut self, title: &str, diagnostic: &Diagnostic, sources: &Sources) {
        let has_colour = io::stderr().is_terminal() && !colour_is_forbidden();
        self.write_error(&diagnostic.render(title, sources, has_colour));
    }

    /// What there is to say of a program that has been loaded.
    pub fn remark_on<P>(&mut self, loaded: &Loaded<P>, sources: &Sources) {
        self.mention(loaded.set_aside.note());
        for warning in &loaded.warnings {
            self.diagnose("warning", warning, sources);
        }
    }

    /// Reports a program that cannot be evaluated at all.
    pub fn refuse(&mut self, diagnostic: &Diagnostic, sources: &Sources, as_json: bool) -> Stop {
        let status = json::status_of(diagnostic);
        self.note(status);
        if as_json {
            let written = self.object(json::failure(diagnostic, sources));
            if let Err(stop) = written.and_then(|()| self.flush()) {
                return stop;
            }
        } else {
            self.diagnose(status.name(), diagnostic, sources);
        }
        Stop::Reported
    }

    /// Results come first, so that the two streams read in order on one terminal.
    fn write_error(&mut self, text: &str) {
        _ = self.out.flush();
        _ = writeln!(io::stderr(), "{text}");
    }
}
