//! The command line.

mod arguments;
mod commands;
mod console;
mod input;
mod judging;
mod progress;
mod running;
mod typing;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use console::{Console, Exit, Stop};
#[cfg(test)]
pub use input::open_for_test;

pub fn main() -> ExitCode {
    let Arguments { command, stepper, config } = Arguments::parse();
    let mut console = Console::new();
    let outcome = match command {
        None => commands::step(&mut console, &stepper, config.as_deref()),
        Some(Command::Run(job)) => running::run(&mut console, &job),
        Some(Command::Trace { job, explain, format: _ }) => commands::trace(&mut console, &job, explain),
        Some(Command::Compare(job)) => commands::compare(&mut console, &job),
        Some(Command::Show { job, stage }) => commands::show(&mut console, &job, stage),
        Some(Command::Type { job, wishes }) => typing::types(&mut console, &job, &wishes),
        Some(Command::Equiv(arguments)) => judging::equiv(&mut console, &arguments),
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
