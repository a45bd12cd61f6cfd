//! A run as the documents need it: each state, and the step that led to it.

use std::rc::Rc;

use crate::draw::{self, Emphasis, Glyph};
use crate::scene::{Derivation, Text};
use crate::timeline::Moment;

/// How many nodes around the redex a state in a document shows.
pub const BUDGET: usize = 300;

pub struct Transcript {
    pub strategy: String,
    pub moments: Vec<Rc<Moment>>,
    /// How the run ends, or that it goes on.
    pub ending: String,
    pub derivation: Option<Rc<Derivation>>,
}

/// The runs of each expression: one, or those that are compared.
pub struct TraceDocument {
    pub title: String,
    pub sections: Vec<Vec<Transcript>>,
}

/// The pieces of a term that look alike, each with whether it is in the next redex.
pub fn runs(text: &Text) -> Vec<(String, Glyph, bool)> {
    let (glyphs, is_next) = (
        draw::fit(text, usize::MAX, Default::default(), false),
        |glyph: &Glyph| matches!(glyph.emphasis, Emphasis::Redex | Emphasis::Culprit),
    );
    let run = |run: &[Glyph]| {
        (
            run.iter().map(|glyph| glyph.symbol).collect(),
            run[0],
            is_next(&run[0]),
        )
    };
    glyphs
        .chunk_by(|one, next| one.tone == next.tone && is_next(one) == is_next(next))
        .map(run)
        .collect()
}
