//! Text that wires leave from.

use std::ops::Range;

use super::muted;
use crate::draw::Glyph;
use crate::scene::VertexId;

/// A text, and the glyphs in it from which a wire leaves.
pub struct Ported {
    pub glyphs: Vec<Glyph>,
    pub ports: Vec<(VertexId, Range<usize>)>,
    pub mentions: Vec<VertexId>,
    /// How many characters are missing from it.
    pub left_out: usize,
}

impl Ported {
    pub fn plain(glyphs: Vec<Glyph>) -> Ported {
        Ported {
            glyphs,
            ports: Vec::new(),
            mentions: Vec::new(),
            left_out: 0,
        }
    }

    /// A text that is all one port.
    pub fn port(to: VertexId, glyphs: Vec<Glyph>) -> Ported {
        Ported {
            ports: vec![(to, 0..glyphs.len())],
            ..Ported::plain(glyphs)
        }
    }

    pub fn enclose(&mut self, open: &str, close: &str) {
        self.glyphs.splice(0..0, muted(open));
        self.glyphs.extend(muted(close));
        let shift = open.chars().count();
        for (_, glyphs) in &mut self.ports {
            *glyphs = glyphs.start + shift..glyphs.end + shift;
        }
    }
}
