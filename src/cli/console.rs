//! Standard output for results, standard error for everything else, and the exit code.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use crate::export::json::{self, Object};
use crate::machine::Status;
use crate::source::{Diagnostic, Sources, visible};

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
    exit: Exit,
}

pub fn colour_is_forbidden() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

impl Console {
    pub fn new() -> Console {
        Console { out: BufWriter::new(io::stdout()), exit: Exit::Done }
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

    pub fn object(&mut self, object: Object) -> Result<(), Stop> {
        Ok(writeln!(self.out, "{}", serde_json::Value::Object(object))?)
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        Ok(self.out.flush()?)
    }

    pub fn remark(&mut self, text: &str) {
        self.write_error(&visible(text));
    }

    pub fn diagnose(&mut self, title: &str, diagnostic: &Diagnostic, sources: &Sources) {
        self.write_error(&diagnostic.render(title, sources, io::stderr().is_terminal() && !colour_is_forbidden()));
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
