//! A term as text in limited room: highlighting, cropping and wrapping it.
//!
//! A [`Line`] is the text's glyphs with a tree of *pieces* over them, one for each region. Leaving
//! pieces out is the job of [`super::elide`].

use std::ops::Range;

use super::{Emphasis, Glyph, Selection, width};
use crate::scene::{Key, Mark, Region, Role, Text, Tone};

/// A row breaks at a space only if that wastes no more than this many glyphs.
const MOST_WASTED: usize = 16;

/// The text in its tones, with nothing highlighted.
pub fn toned(text: &Text) -> Vec<Glyph> {
    text.characters()
        .map(|(_, symbol, tone)| Glyph::new(symbol, tone, Emphasis::None))
        .collect()
}

/// The highlighted term in at most `room` columns. `with_result` is for the current state, in which
/// what the last step wrote is marked too.
pub fn fit(text: &Text, room: usize, selection: Selection, with_result: bool) -> Vec<Glyph> {
    let mut line = Line::new(text);
    let is_redex = |region: &Region| region.marks.has(Mark::Redex);
    if with_result {
        line.highlight(Emphasis::Result, |region| region.marks.is_last());
        line.highlight(Emphasis::Redex, is_redex);
        line.highlight_result_in_redex();
    } else {
        line.highlight(Emphasis::EarlierRedex, is_redex);
    }
    line.highlight(Emphasis::Culprit, |region| region.marks.has(Mark::Culprit));
    line.highlight_binders(selection, with_result);
    let is_selected = |region: &Region| selection.node == Some(region.key);
    line.highlight(Emphasis::Selected, is_selected);
    if line.pieces.iter().any(|piece| is_selected(piece.region)) {
        line.elided(room, is_selected)
    } else {
        line.elided(room, |region| region.marks.is_next())
    }
}

/// A term in at most `room` columns, around the first region that `matters`. Each region that
/// matters and is still there comes with its glyphs.
pub(super) fn written(
    text: &Text,
    room: usize,
    selection: Selection,
    matters: impl Fn(&Region) -> bool,
) -> (Vec<Glyph>, Vec<(Key, Range<usize>)>) {
    let mut line = Line::new(text);
    line.highlight_binders(selection, false);
    line.highlight(Emphasis::Selected, |region| {
        selection.node == Some(region.key)
    });
    let (glyphs, origins) = line.elided_with_origins(room, &matters);
    let shown = |piece: &Piece| {
        let start = origins
            .iter()
            .position(|&origin| origin == Some(piece.glyphs.start))?;
        let end = (start + piece.glyphs.len()).min(glyphs.len());
        Some((piece.region.key, start..end))
    };
    let inner = line
        .pieces
        .iter()
        .skip(1)
        .filter(|piece| matters(piece.region));
    let places = inner.filter_map(shown).collect();
    (glyphs, places)
}

/// Breaks at spaces where it can, and rather not inside a quoted term.
pub fn wrap(glyphs: &[Glyph], room: usize) -> Vec<Vec<Glyph>> {
    let mut rows = Vec::new();
    let mut rest = glyphs;
    while !rest.is_empty() {
        let fitting = fitting(rest, room).max(1);
        let last_space = |is_allowed: fn(&Glyph) -> bool| {
            let mut fitted = rest.iter().take(fitting + 1);
            let space = fitted.rposition(|glyph| glyph.symbol == ' ' && is_allowed(glyph));
            space.filter(|&space| {
                space > 0 && space + MOST_WASTED >= fitting && fitting < rest.len()
            })
        };
        let space = last_space(|glyph| glyph.tone != Tone::Quote).or_else(|| last_space(|_| true));
        rows.push(rest[..space.unwrap_or(fitting)].to_vec());
        rest = &rest[space.map_or(fitting, |space| space + 1)..];
    }
    rows
}

/// How many of the first glyphs fit in `room` columns.
pub(super) fn fitting(glyphs: &[Glyph], room: usize) -> usize {
    let mut used = 0;
    for (count, glyph) in glyphs.iter().enumerate() {
        used += glyph.width();
        if used > room {
            return count;
        }
    }
    glyphs.len()
}

/// The first `room` columns.
pub fn crop(glyphs: &[Glyph], room: usize) -> Vec<Glyph> {
    if width(glyphs) <= room {
        return glyphs.to_vec();
    }
    let ellipsis = Glyph::new('…', Tone::Muted, Emphasis::None);
    glyphs[..fitting(glyphs, room.saturating_sub(1))]
        .iter()
        .copied()
        .chain([ellipsis])
        .collect()
}

/// A region, measured in glyphs. Its parent and children are places in [`Line::pieces`].
pub(super) struct Piece<'a> {
    pub region: &'a Region,
    pub glyphs: Range<usize>,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
}

impl Piece<'_> {
    /// Whether it is where its node is written out.
    pub fn writes_its_node(&self) -> bool {
        matches!(self.region.role, Role::Whole | Role::Parameter)
    }

    pub fn is_clause(&self) -> bool {
        self.region.role == Role::Clause
    }
}

pub(super) struct Line<'a> {
    pub glyphs: Vec<Glyph>,
    /// Outer pieces come before those inside them.
    pub pieces: Vec<Piece<'a>>,
}

impl<'a> Line<'a> {
    fn new(text: &'a Text) -> Line<'a> {
        let (offsets, glyphs): (Vec<usize>, Vec<Glyph>) = text
            .characters()
            .map(|(at, symbol, tone)| (at, Glyph::new(symbol, tone, Emphasis::None)))
            .unzip();
        let index = |byte: usize| offsets.partition_point(|&at| at < byte);
        let mut pieces: Vec<Piece> = Vec::new();
        let mut around: Vec<usize> = Vec::new();
        for region in &text.regions {
            let glyphs = index(region.bytes.start)..index(region.bytes.end);
            while let Some(&outer) = around.last()
                && pieces[outer].glyphs.end < glyphs.end
            {
                around.pop();
            }
            let this = pieces.len();
            let parent = around.last().copied();
            if let Some(parent) = parent {
                pieces[parent].children.push(this);
            }
            around.push(this);
            pieces.push(Piece {
                region,
                glyphs,
                parent,
                children: Vec::new(),
            });
        }
        Line { glyphs, pieces }
    }

    fn highlight(&mut self, emphasis: Emphasis, applies: impl Fn(&Region) -> bool) {
        for piece in &self.pieces {
            if applies(piece.region) && !piece.is_clause() {
                for glyph in &mut self.glyphs[piece.glyphs.clone()] {
                    glyph.emphasis = emphasis;
                }
            }
        }
    }

    /// What the last step wrote would be hidden by a redex around it.
    fn highlight_result_in_redex(&mut self) {
        for piece in self.pieces.iter().filter(|piece| !piece.is_clause()) {
            let mut around =
                std::iter::successors(piece.parent, |&outer| self.pieces[outer].parent);
            if piece.region.marks.is_last()
                && around.any(|outer| {
                    self.pieces[outer].region.marks.has(Mark::Redex)
                        && !self.pieces[outer].is_clause()
                })
            {
                for glyph in &mut self.glyphs[piece.glyphs.clone()] {
                    glyph.emphasis = Emphasis::ResultInRedex;
                }
            }
        }
    }

    /// Marks renamed binders, and the binder and uses of a selected variable. Of a lambda that
    /// is only its own parameter, not its whole body.
    fn highlight_binders(&mut self, selection: Selection, with_renamed: bool) {
        for piece in self.pieces.iter().filter(|piece| piece.writes_its_node()) {
            let region = piece.region;
            let emphasis = match selection.emphasis(region.key, region.binder) {
                Some(Emphasis::Related) => Emphasis::Related,
                _ if with_renamed && region.marks.has(Mark::Renamed) => Emphasis::Renamed,
                _ => continue,
            };
            let first_word = self.glyphs[piece.glyphs.clone()]
                .iter_mut()
                .take_while(|glyph| !matches!(glyph.symbol, ' ' | '.'));
            for glyph in first_word {
                glyph.emphasis = emphasis;
            }
        }
    }
}
