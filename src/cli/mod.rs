//! The command line.
//!
//! - `arguments`, `input`: the flags, and the program that they name
//! - `console`, `progress`: what is written, and the exit code
//! - `outside`, `standard_input`: answering a program's reads and requests
//! - `stepping`, `running`, `tracing`, `comparing`, `showing`, `typing`, `judging`, `marking`: the
//!   commands that take a program
//! - `commands`: what those share, and the small commands that take none

mod arguments;
mod calculating;
mod commands;
mod comparing;
mod console;
mod forerunner;
mod input;
mod judging;
mod marking;
mod outside;
mod progress;
mod running;
mod showing;
mod standard_input;
mod stepping;
mod tracing;
mod typing;
mod unifying;

use std::process::ExitCode;

use arguments::{Arguments, Command, Traced};
use clap::Parser;
use console::{Console, Exit, Stop};
#[cfg(test)]
pub use input::app_for_test;

pub fn main() -> ExitCode {
    let Arguments {
        command,
        stepper,
        config,
    } = Arguments::parse();
    let mut console = Console::new();
    let outcome = match command {
        None => stepping::step(&mut console, &stepper, config.as_deref()),
        Some(Command::Run(job)) => running::run(&mut console, &job),
        Some(Command::Trace {
            job,
            explain,
            format: Traced::Text,
        }) => tracing::as_text(&mut console, &job, explain),
        Some(Command::Trace {
            job,
            format: Traced::Document(format),
            ..
        }) => tracing::as_document(&mut console, &job, format),
        Some(Command::Calc { job, format }) => {
            calculating::calculate(&mut console, &job, format.notes())
        }
        Some(Command::Compare(job)) => comparing::compare(&mut console, &job),
        Some(Command::Show { job, stage }) => showing::show(&mut console, &job, stage),
        Some(Command::Type { job, arguments }) => typing::types(&mut console, &job, &arguments),
        Some(Command::Unify { job, steps }) => unifying::unify(&mut console, job, steps),
        Some(Command::Equiv(arguments)) => judging::equiv(&mut console, &arguments),
        Some(Command::Check(job)) => marking::check(&mut console, &job),
        Some(Command::Completions { shell }) => commands::completions(&mut console, shell),
        Some(Command::Man) => commands::manual(&mut console),
        Some(Command::Samples { name }) => commands::samples(&mut console, name.as_deref()),
        Some(Command::Config { path, theme }) => {
            commands::config(&mut console, config.as_deref(), path, theme.as_deref())
        }
    };
    match outcome.and_then(|()| console.flush()) {
        Ok(()) | Err(Stop::Reported | Stop::ClosedPipe) => {}
        Err(Stop::Usage(message)) => {
            console.remark(&format!("error: {message}"));
            console.raise(Exit::Usage);
        }
    }
    ExitCode::from(console.exit() as u8)
}
