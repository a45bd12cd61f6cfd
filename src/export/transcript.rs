//! A run as the documents need it: each state, and the step that led to it.

use std::rc::Rc;

use crate::draw::{self, Emphasis, Glyph};
use crate::scene::{Derivation, Text, Tone};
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

/// A stretch of text that looks the same throughout.
pub struct Segment {
    pub text: String,
    pub tone: Tone,
    /// Whether it is in the next redex.
    pub is_next: bool,
}

pub fn segments(text: &Text) -> Vec<Segment> {
    let glyphs = draw::fit(text, usize::MAX, Default::default(), false);
    let is_next =
        |glyph: &Glyph| matches!(glyph.emphasis, Emphasis::EarlierRedex | Emphasis::Culprit);
    glyphs
        .chunk_by(|one, next| one.tone == next.tone && is_next(one) == is_next(next))
        .map(|alike| Segment {
            text: alike.iter().map(|glyph| glyph.symbol).collect(),
            tone: alike[0].tone,
            is_next: is_next(&alike[0]),
        })
        .collect()
}
