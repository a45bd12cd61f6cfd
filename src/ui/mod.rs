//! The terminal app.
//!
//! [`App`] turns events into actions and owns what is open: the gallery, or a [`stepper::Stepper`]
//! with its panes. Drawing reads that state, and leaves behind where things are for the mouse.

mod app;
mod ascii;
mod chrome;
mod detail;
mod document;
mod gallery;
mod lane;
mod overlay;
mod screen;
mod stepper;
mod surface;
mod terminal;
#[cfg(test)]
mod tests;
mod typed;
mod view;

pub use app::App;
pub use document::{Document, Written};
pub use terminal::run;

pub const MOST_PANES: usize = 4;
