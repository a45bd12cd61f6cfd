//! The public interface. Its types wrap the inner ones, which stay free to change.

use std::fmt;
use std::rc::Rc;

use crate::load::{Input, LoadOptions, load};
use crate::machine::{self, Account, Limits, Run, Tuning};
use crate::scene::Request;
use crate::source::Diagnostic;
use crate::strategy::Strategy;
use crate::term;

/// How many nodes around the redex are written out.
const BUDGET: usize = 4000;

/// The language that a program is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The lambda calculus, as in a `.lam` file. Names are always read whole.
    Lambda,
    /// The subset of Haskell.
    Haskell,
    /// Grange's L.
    L,
}

/// How an evaluation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has a result.
    Done,
    /// It is proved never to end.
    Loop,
    /// A number or a term would be too large.
    Limit,
    /// No rule applies.
    Stuck,
    /// The program raised an error.
    Error,
}

/// Why a program cannot be read or started.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    place: Option<(usize, usize)>,
}

impl Error {
    /// The line and the column of the mistake, both from 1, if it is in the program's text.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A program that has been parsed and, if it is Haskell or L, type checked. It stays on its thread.
pub struct Program {
    program: Rc<term::Program>,
    /// Why `main` cannot be evaluated, if it is set aside.
    main_set_aside: Option<Error>,
}

impl Program {
    /// Reads the text of a file. It can import only the library; what needs any other module is set
    /// aside.
    pub fn parse(text: &str, notation: Notation) -> Result<Program, Error> {
        let notation = match notation {
            Notation::Lambda => term::Notation::Lambda,
            Notation::Haskell => term::Notation::Haskell,
            Notation::L => term::Notation::L,
        };
        let text = crate::source::decode(text.as_bytes()).map_err(|error| Error {
            message: error.message,
            place: None,
        })?;
        let input = Input::new("program", &text, notation);
        let mut sources = input.sources();
        let loaded = load(&input, &mut sources, LoadOptions::default());
        let public = |error: Diagnostic| {
            let place = sources
                .main()
                .range(error.span)
                .map(|bytes| sources.main().place(bytes.start));
            Error {
                message: error.message,
                place: place.map(|place| (place.line, place.column)),
            }
        };
        let loaded = loaded.map_err(public)?;
        Ok(Program {
            program: loaded.program,
            main_set_aside: loaded.set_aside.main.map(public),
        })
    }

    /// The names that [`Program::evaluate`] takes for this program.
    pub fn strategies(&self) -> impl Iterator<Item = &'static str> {
        Strategy::all_for(term::Paradigm::Functional).map(|strategy| strategy.name)
    }

    /// Starts on `main`, or on the last expression.
    pub fn evaluate(&self, strategy: &str) -> Result<Evaluation, Error> {
        let error = |message: String| Error {
            message,
            place: None,
        };
        let strategy = Strategy::all_for(term::Paradigm::Functional)
            .find(|known| known.name == strategy)
            .ok_or_else(|| {
                error(format!(
                    "there is no strategy called `{strategy}` for this program"
                ))
            })?;
        let entry = self.program.entries.last().ok_or_else(|| {
            self.main_set_aside
                .clone()
                .unwrap_or_else(|| error("there is nothing to evaluate".into()))
        })?;
        Ok(Evaluation(Run::new(strategy.start(
            &self.program,
            entry,
            Tuning::default(),
        ))))
    }
}

/// One run. It has no limit on steps or memory: that is for the caller to keep. Its input is at
/// its end, and it can touch no file.
pub struct Evaluation(Run);

impl Evaluation {
    /// Takes the next step, or gives `None` once the run has a [`Status`].
    pub fn step(&mut self) -> Option<Step> {
        if self.0.end().is_some() {
            return None;
        }
        self.0.step_aloud(&Request::with_budget(BUDGET)).map(Step)
    }

    /// The current state on one line, with `…` for what is far from the next redex.
    pub fn state(&self) -> String {
        self.0
            .machine()
            .scene(&Request::with_budget(BUDGET))
            .line
            .string
    }

    /// `None` while there are steps to take.
    pub fn status(&self) -> Option<Status> {
        self.0.end().map(|end| match end.status {
            machine::Status::Done => Status::Done,
            machine::Status::Loop => Status::Loop,
            machine::Status::Limit => Status::Limit,
            machine::Status::Stuck => Status::Stuck,
            // With no journal begun, every question has its answer.
            machine::Status::Error | machine::Status::Waiting => Status::Error,
        })
    }

    /// What `thunkscope run` would print, once the run is done.
    pub fn result(&self) -> Option<String> {
        (self.status()? == Status::Done)
            .then(|| self.0.machine().answer(Limits::MEMORY).ok())?
            .map(|answer| answer.result)
    }
}

/// What one step did.
#[derive(Clone, Debug)]
pub struct Step(Account);

impl Step {
    /// The name of its rule, such as `beta`.
    pub fn rule(&self) -> &str {
        self.0.event.rule.name()
    }

    /// What it rewrote.
    pub fn redex(&self) -> &str {
        &self.0.redex
    }

    /// A sentence about it, for a person. The wording may change.
    pub fn sentence(&self) -> &str {
        &self.0.sentence.string
    }
}
