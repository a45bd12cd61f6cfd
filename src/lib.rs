//! thunkscope lets a person watch a functional program evaluate. It is mostly an application, and
//! as a library it parses a program, takes a strategy by name, and steps.
//!
//! ```
//! use thunkscope::{Notation, Program, Status};
//!
//! let program = Program::parse(r"(\x. x + x) (2 * 3)", Notation::Lambda)?;
//! let mut evaluation = program.evaluate("graph")?;
//!
//! let step = evaluation.step().unwrap();
//! assert_eq!(step.rule(), "beta");
//! assert_eq!(evaluation.state(), "#1 + #1  where #1 = 2 * 3");
//!
//! while evaluation.step().is_some() {}
//! assert_eq!(evaluation.status(), Some(Status::Done));
//! assert_eq!(evaluation.result().as_deref(), Some("12"));
//! # Ok::<(), thunkscope::Error>(())
//! ```

#![warn(missing_docs)]
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_macros,
        clippy::disallowed_methods,
        clippy::disallowed_types
    )
)]

mod algorithm_w;
mod calculation;
mod cli;
mod config;
mod draw;
mod eval;
mod export;
mod imp;
mod judge;
mod library;
mod load;
mod lower;
mod machine;
mod module_files;
mod program_files;
mod resolve;
mod runnable;
mod samples;
mod scene;
mod source;
mod specialise;
mod stages;
mod stdlib;
mod strategy;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod timeline;
mod turing;
mod types;
mod ui;
mod unification;

pub use library::{Error, Evaluation, Notation, Program, Status, Step};

/// Runs the command line on the process's own arguments.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
