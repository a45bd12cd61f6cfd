//! The terminal app.
//!
//! [`App`] turns events into actions and owns what is open: the gallery, or a [`stepper::Stepper`]
//! with its panes. Drawing reads that state, and leaves behind where things are for the mouse.
//!
//! `terminal` has the event loop. Files are read and written in `storage`, `buffer` and `history`.

mod app;
mod ascii;
mod breakpoints;
mod buffer;
mod chrome;
mod comparison;
mod definitions;
mod detail;
mod document;
mod editor;
mod events;
mod forecast;
mod gallery;
mod hand;
mod help;
mod history;
mod lane;
mod outside_editor;
mod overlay;
mod palette;
mod prompt;
mod screen;
mod stepper;
mod storage;
mod surface;
mod terminal;
#[cfg(test)]
mod tests;
mod typed;
mod view;

pub use app::{App, Opener, Places, Start};
pub use document::{Document, GivenProgram};
pub use terminal::run;

/// How many strategies can be compared at once.
pub const MOST_PANES: usize = 4;
