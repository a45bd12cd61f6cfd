//! thunkscope lets a person watch a functional program evaluate.
//!
//! The crate is an application: [`main`] is all that it offers. `docs/architecture.md` describes
//! the modules, each of which uses only those listed before it there.

mod cli;
mod config;
mod draw;
mod eval;
mod export;
mod judge;
mod lower;
mod machine;
mod samples;
mod scene;
mod source;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod timeline;
mod types;
mod ui;

/// Runs the command line on the process's own arguments.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
