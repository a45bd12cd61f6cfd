//! A term as text in limited room: highlighting it, eliding what is far from the redex, wrapping.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Emphasis, Glyph, Selection, width};
use crate::scene::{Key, Mark, Region, Text, Tone};

/// A subterm this short is not worth replacing by an ellipsis.
const SHORT: usize = 7;

/// The text in its tones, with nothing highlighted.
pub fn toned(text: &Text) -> Vec<Glyph> {
    text.characters().map(|(_, symbol, tone)| Glyph::new(symbol, tone, Emphasis::None)).collect()
}

/// The highlighted term in at most `room` columns. `with_result` also marks what the last step wrote.
pub fn fit(text: &Text, room: usize, selection: Selection, with_result: bool) -> Vec<Glyph> {
    let mut line = Line::new(text, 0..text.string.len());
    line.highlight(|region| (with_result && region.marks.is_last()).then_some(Emphasis::Result));
    line.highlight(|region| region.marks.has(Mark::Redex).then_some(Emphasis::Redex));
    line.highlight(|region| region.marks.has(Mark::Culprit).then_some(Emphasis::Culprit));
    line.highlight_binders(selection);
    line.highlight(|region| (selection.node == Some(region.key)).then_some(Emphasis::Selected));
    let selected = line.pieces.iter().any(|piece| selection.node == Some(piece.region.key));
    line.elided(room, |region| if selected { selection.node == Some(region.key) } else { region.marks.is_next() })
}

/// One node's text in at most `room` columns, if the line writes it out.
pub(super) fn summary(text: &Text, key: Key, room: usize) -> Option<Vec<Glyph>> {
    let region = text.regions.iter().find(|region| region.key == key && !region.is_reference)?;
    Some(Line::new(text, region.bytes.clone()).elided(room, |_| false))
}

/// Breaks at spaces where it can.
pub fn wrap(glyphs: &[Glyph], room: usize) -> Vec<Vec<Glyph>> {
    let (mut rows, mut rest) = (Vec::new(), glyphs);
    while !rest.is_empty() {
        let fitting = fitting(rest, room).max(1);
        let space = rest
            .iter()
            .take(fitting + 1)
            .rposition(|glyph| glyph.symbol == ' ')
            .filter(|&space| space >= fitting / 2 && fitting < rest.len());
        rows.push(rest[..space.unwrap_or(fitting)].to_vec());
        rest = &rest[space.map_or(fitting, |space| space + 1)..];
    }
    rows
}

/// How many of the first glyphs fit in `room` columns.
fn fitting(glyphs: &[Glyph], room: usize) -> usize {
    let mut used = 0;
    glyphs.iter().take_while(|glyph| (used += glyph.width(), used <= room).1).count()
}

/// A region, measured in glyphs.
struct Piece<'a> {
    region: &'a Region,
    glyphs: Range<usize>,
    parent: Option<usize>,
    children: Vec<usize>,
}

struct Line<'a> {
    glyphs: Vec<Glyph>,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Line<'a> {
    fn new(text: &'a Text, bytes: Range<usize>) -> Line<'a> {
        let within = text.characters().skip_while(|(at, ..)| *at < bytes.start).take_while(|(at, ..)| *at < bytes.end);
        let (offsets, glyphs): (Vec<usize>, Vec<Glyph>) =
            within.map(|(at, symbol, tone)| (at, Glyph::new(symbol, tone, Emphasis::None))).unzip();
        let index = |byte: usize| offsets.partition_point(|&at| at < byte);
        let (mut pieces, mut around): (Vec<Piece>, Vec<usize>) = (Vec::new(), Vec::new());
        for region in
            text.regions.iter().filter(|region| bytes.start <= region.bytes.start && region.bytes.end <= bytes.end)
        {
            let glyphs = index(region.bytes.start)..index(region.bytes.end);
            while around.pop_if(|outer| pieces[*outer].glyphs.end < glyphs.end).is_some() {}
            let (parent, this) = (around.last().copied(), pieces.len());
            parent.into_iter().for_each(|parent| pieces[parent].children.push(this));
            around.push(this);
            pieces.push(Piece { region, glyphs, parent, children: Vec::new() });
        }
        Line { glyphs, pieces }
    }

    fn highlight(&mut self, emphasis: impl Fn(&Region) -> Option<Emphasis>) {
        for piece in &self.pieces {
            if let Some(emphasis) = emphasis(piece.region) {
                self.glyphs[piece.glyphs.clone()].iter_mut().for_each(|glyph| glyph.emphasis = emphasis);
            }
        }
    }

    /// Marks renamed binders, and the binder and uses of a selected variable. Of a lambda that
    /// is only its own parameter, not its whole body.
    fn highlight_binders(&mut self, selection: Selection) {
        for piece in &self.pieces {
            let related = selection
                .emphasis(piece.region.key, piece.region.binder)
                .filter(|&emphasis| emphasis == Emphasis::Related);
            if let Some(emphasis) = related.or(piece.region.marks.has(Mark::Renamed).then_some(Emphasis::Renamed)) {
                let word =
                    self.glyphs[piece.glyphs.clone()].iter_mut().take_while(|glyph| !matches!(glyph.symbol, ' ' | '.'));
                word.for_each(|glyph| glyph.emphasis = emphasis);
            }
        }
    }

    /// The glyphs that an ellipsis would replace.
    fn extent(&self, piece: usize) -> Range<usize> {
        let Piece { glyphs, region, .. } = &self.pieces[piece];
        let margin = usize::from(region.bracketed && glyphs.start > 0 && glyphs.end < self.glyphs.len());
        glyphs.start - margin..glyphs.end + margin
    }

    /// The columns that a piece saves by being closed.
    fn saving(&self, piece: usize) -> usize {
        let length = self.extent(piece).len();
        if length <= SHORT { 0 } else { length - 1 }
    }

    /// Opens subterms outwards from those that matter, for as long as the line fits.
    fn elided(&self, room: usize, matters: impl Fn(&Region) -> bool) -> Vec<Glyph> {
        if width(&self.glyphs) <= room {
            return self.glyphs.clone();
        }
        let all = 0..self.pieces.len();
        let mut open = vec![false; self.pieces.len()];
        for piece in all.clone().filter(|&piece| matters(self.pieces[piece].region)) {
            std::iter::successors(self.pieces[piece].parent, |&outer| self.pieces[outer].parent)
                .for_each(|outer| open[outer] = true);
        }
        let frontier: Vec<usize> =
            all.filter(|&piece| !open[piece] && self.pieces[piece].parent.is_none_or(|parent| open[parent])).collect();
        let mut length = width(&self.glyphs).saturating_sub(frontier.iter().map(|&piece| self.saving(piece)).sum());
        let first_distance = |piece: usize| if matters(self.pieces[piece].region) { 0 } else { 2 };
        let mut queue: BinaryHeap<_> = frontier.iter().map(|&piece| Reverse((first_distance(piece), piece))).collect();
        while let Some(Reverse((distance, piece))) = queue.pop() {
            let children = &self.pieces[piece].children;
            let cost = self.saving(piece).saturating_sub(children.iter().map(|&child| self.saving(child)).sum());
            // A line that is nothing but an ellipsis says less than one that is cropped.
            if length + cost <= room || distance == 0 || length == 1 {
                (open[piece], length) = (true, length + cost);
                let same_start = |child: usize| self.pieces[child].glyphs.start == self.pieces[piece].glyphs.start;
                queue.extend(
                    children.iter().map(|&child| Reverse((distance + if same_start(child) { 1 } else { 2 }, child))),
                );
            }
        }
        let (mut shown, mut next, mut centre) = (Vec::new(), 0, None);
        for (piece, &open) in open.iter().enumerate() {
            let extent = self.extent(piece);
            if extent.start >= next
                && matters(self.pieces[piece].region)
                && !(self.pieces[piece].region.is_reference && centre.is_some())
            {
                centre = Some(shown.len() + extent.start - next);
            }
            if !open && self.saving(piece) > 0 && extent.start >= next {
                shown.extend(&self.glyphs[next..extent.start]);
                shown.push(Glyph::new('…', Tone::Muted, self.glyphs[self.pieces[piece].glyphs.start].emphasis));
                next = extent.end;
            }
        }
        shown.extend(&self.glyphs[next..]);
        crop(&shown, room, centre.unwrap_or(0))
    }
}

/// Cuts a line down to `room` columns that include the glyph at `centre`.
fn crop(glyphs: &[Glyph], room: usize, centre: usize) -> Vec<Glyph> {
    let ellipsis = Glyph::new('…', Tone::Muted, Emphasis::None);
    let start = centre.saturating_sub(room / 4).min(glyphs.len().saturating_sub(room));
    let mut shown = glyphs[start..][..fitting(&glyphs[start..], room)].to_vec();
    let runs_on = start + shown.len() < glyphs.len();
    shown.first_mut().filter(|_| start > 0).into_iter().for_each(|first| *first = ellipsis);
    shown.last_mut().filter(|_| runs_on).into_iter().for_each(|last| *last = ellipsis);
    shown
}
