//! Scenes to character cells. What a cell is for is decided here; how that looks, by a theme.
//!
//! A [`Glyph`] is one character with its [`Tone`], which says what it is, and its [`Emphasis`],
//! which says what part it plays in this step. A term's text is fitted to its room by [`fit`], and
//! its diagram by [`picture`].

mod canvas;
mod elide;
mod fold;
pub mod heaps;
mod label;
mod layout;
mod line;
mod paint;
mod paragraph;
mod signs;
#[cfg(test)]
mod tests;
mod was;

pub use fold::{Framing, picture};
pub use label::{LONGEST_LABEL, vertex_glyphs};
pub use layout::Direction;
pub use line::{crop, fit, toned, wrap};
pub use paint::{DrawnEdge, DrawnNode, Picture};
pub use paragraph::paragraph;
pub use signs::{Sign, key};
use unicode_width::UnicodeWidthChar;

use crate::scene::{Key, Tone};
use crate::source::visible_char;

/// Why a cell should stand out, or recede.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emphasis {
    #[default]
    None,
    /// The text of the next redex, and its root in a picture.
    Redex,
    RedexRoot,
    /// The text that the last step wrote, and its root in a picture.
    Result,
    ResultRoot,
    /// The first, inside the text of the next redex.
    ResultInRedex,
    /// The text of a redex that has been contracted since.
    EarlierRedex,
    Culprit,
    /// The words beside those roots.
    RedexNote,
    ResultNote,
    New,
    CutLoose,
    Edge,
    Spine,
    /// The way to a redex that has been contracted since.
    EarlierSpine,
    Renamed,
    Selected,
    /// The binder and the other uses of the selected variable.
    Related,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub symbol: char,
    pub tone: Tone,
    pub emphasis: Emphasis,
}

impl Glyph {
    pub fn new(symbol: char, tone: Tone, emphasis: Emphasis) -> Glyph {
        Glyph {
            symbol: visible_char(symbol),
            tone,
            emphasis,
        }
    }

    pub fn width(self) -> usize {
        self.symbol.width().unwrap_or(0)
    }
}

pub fn glyphs(text: &str, tone: Tone, emphasis: Emphasis) -> Vec<Glyph> {
    text.chars()
        .map(|symbol| Glyph::new(symbol, tone, emphasis))
        .collect()
}

pub fn width(glyphs: &[Glyph]) -> usize {
    glyphs.iter().map(|glyph| glyph.width()).sum()
}

/// The node that the user has picked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub node: Option<Key>,
    /// Its binder if it is a variable, itself otherwise.
    pub binder: Option<Key>,
}

impl Selection {
    /// How a node stands to the selection, given its key and that of its binder.
    pub fn emphasis(self, key: Key, binder: Option<Key>) -> Option<Emphasis> {
        if self.node == Some(key) {
            Some(Emphasis::Selected)
        } else if self.is_related(key, binder) {
            Some(Emphasis::Related)
        } else {
            None
        }
    }

    fn is_related(self, key: Key, binder: Option<Key>) -> bool {
        self.binder.is_some() && (self.binder == Some(key) || self.binder == binder)
    }
}
