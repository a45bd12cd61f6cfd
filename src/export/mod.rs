//! Runs and scenes as text, as JSON, and as documents.
//!
//! - `text`, `json`, `annotated`: what the commands print
//! - `calculation`: what `calc` prints, in each of its formats
//! - `transcript`, `figure`: a run and a picture, in the form that every document starts from
//! - `latex`, `dot`, `svg`, `html`: one document [`Format`] each

pub mod annotated;
mod calculation;
mod dot;
mod figure;
mod heaps;
mod html;
pub mod json;
mod latex;
mod svg;
pub mod text;
mod transcript;

pub use calculation::{CalculationRow, CalculationRows, NotesFormat, RowKind, WrittenLine};
pub use transcript::{BUDGET, TraceDocument, Transcript};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Latex,
    Dot,
    Svg,
    Html,
}

impl Format {
    pub const ALL: [Format; 4] = [Format::Latex, Format::Dot, Format::Svg, Format::Html];

    /// Its name, its extension, and what it holds.
    pub fn words(self) -> [&'static str; 3] {
        match self {
            Format::Latex => [
                "latex",
                "tex",
                "steps, derivation and pictures for pdflatex",
            ],
            Format::Dot => ["dot", "dot", "each state as a graph for Graphviz"],
            Format::Svg => ["svg", "svg", "each state, drawn"],
            Format::Html => ["html", "html", "a page that steps with the arrow keys"],
        }
    }

    pub fn named(wanted: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| {
            let [name, ..] = format.words();
            name == wanted
        })
    }

    pub fn write(self, document: &TraceDocument) -> String {
        match self {
            Format::Latex => latex::document(document),
            Format::Dot => dot::graph(document),
            Format::Svg => svg::strip(document),
            Format::Html => html::page(document),
        }
    }
}
