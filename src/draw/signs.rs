//! The signs of a picture that need a word of explanation.

use super::{Emphasis, Glyph, glyphs};
use crate::scene::{Tag, Tone};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Application,
    Spine,
    Shared,
    Signpost,
    Repeated,
    HiddenUsers,
    Cycle,
    ListCell,
    Hole,
    Indirection,
    CutLoose,
    Shortened,
}

impl Sign {
    pub const ALL: [Sign; 12] = [
        Sign::Application,
        Sign::Spine,
        Sign::Shared,
        Sign::Signpost,
        Sign::Repeated,
        Sign::HiddenUsers,
        Sign::Cycle,
        Sign::ListCell,
        Sign::Hole,
        Sign::Indirection,
        Sign::CutLoose,
        Sign::Shortened,
    ];

    pub fn glyphs(self) -> Vec<Glyph> {
        let shared = Tone::Shared(Tag(1));
        match self {
            Sign::Application => glyphs("@", Tone::Plain, Emphasis::None),
            Sign::Spine => glyphs("━", Tone::Plain, Emphasis::Spine),
            Sign::Shared => glyphs("▼", shared, Emphasis::Edge),
            Sign::Signpost => glyphs("↓x", shared, Emphasis::None),
            Sign::Repeated => glyphs("2", shared, Emphasis::None),
            Sign::HiddenUsers => glyphs("used …", shared, Emphasis::None),
            Sign::Cycle => glyphs("↺", shared, Emphasis::Edge),
            Sign::ListCell => glyphs("[x|•]", Tone::Plain, Emphasis::None),
            Sign::Hole => glyphs(super::label::HOLE, Tone::Plain, Emphasis::None),
            Sign::Indirection => glyphs("→", Tone::Plain, Emphasis::None),
            Sign::CutLoose => glyphs("╌", Tone::Plain, Emphasis::CutLoose),
            Sign::Shortened => glyphs("…", Tone::Plain, Emphasis::None),
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Sign::Application => "applies left to right",
            Sign::Spine => "way to next",
            Sign::Shared => "shared node",
            Sign::Signpost => "one more wire to it",
            Sign::Repeated => "is one shared node",
            Sign::HiddenUsers => "some off screen",
            Sign::Cycle => "a cycle",
            Sign::ListCell => "list cell",
            Sign::Hole => "drawn below",
            Sign::Indirection => "indirection",
            Sign::CutLoose => "cut loose",
            Sign::Shortened => "left out",
        }
    }
}

/// A sign as a picture has it, in the colour of the node that it is about.
#[derive(Clone, Debug)]
pub struct ShownSign {
    pub sign: Sign,
    pub glyphs: Vec<Glyph>,
}

impl Sign {
    pub(super) fn shown(self, tone: Option<Tone>) -> ShownSign {
        let mut glyphs = self.glyphs();
        for glyph in &mut glyphs {
            glyph.tone = tone.unwrap_or(glyph.tone);
        }
        ShownSign { sign: self, glyphs }
    }
}

/// A line of key for as many of `signs` as fit in `room` columns.
pub fn key(signs: &[ShownSign], room: usize) -> Vec<Glyph> {
    let mut line = Vec::new();
    for ShownSign {
        sign,
        glyphs: symbols,
    } in signs
    {
        let mut entry = glyphs(
            if line.is_empty() { "" } else { "  " },
            Tone::Muted,
            Emphasis::None,
        );
        entry.extend(symbols);
        entry.extend(glyphs(
            &format!(" {}", sign.meaning()),
            Tone::Muted,
            Emphasis::None,
        ));
        if line.len() + entry.len() <= room {
            line.extend(entry);
        }
    }
    line
}
