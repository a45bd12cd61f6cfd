//! A term as text in limited room: highlighting it, eliding what is far from the redex, wrapping.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Emphasis, Glyph, Selection, glyphs, width};
use crate::scene::{Key, Mark, Region, Role, Text, Tone};

/// A subterm this short is not worth replacing by an ellipsis.
const SHORT: usize = 7;

/// The text in its tones, with nothing highlighted.
pub fn toned(text: &Text) -> Vec<Glyph> {
    text.characters()
        .map(|(_, symbol, tone)| Glyph::new(symbol, tone, Emphasis::None))
        .collect()
}

/// The highlighted term in at most `room` columns. `with_result` also marks what the last step wrote.
pub fn fit(text: &Text, room: usize, selection: Selection, with_result: bool) -> Vec<Glyph> {
    let mut line = Line::new(text, 0..text.string.len());
    line.highlight(|region| (with_result && region.marks.is_last()).then_some(Emphasis::Result));
    line.highlight(|region| region.marks.has(Mark::Redex).then_some(Emphasis::Redex));
    line.highlight(|region| region.marks.has(Mark::Culprit).then_some(Emphasis::Culprit));
    line.highlight_binders(selection, with_result);
    line.highlight(|region| (selection.node == Some(region.key)).then_some(Emphasis::Selected));
    let selected = line
        .pieces
        .iter()
        .any(|piece| selection.node == Some(piece.region.key));
    line.elided(room, |region| {
        if selected {
            selection.node == Some(region.key)
        } else {
            region.marks.is_next()
        }
    })
}

/// One node's text in at most `room` columns, if the line writes it out.
pub(super) fn summary(text: &Text, key: Key, room: usize) -> Option<Vec<Glyph>> {
    let region = text
        .regions
        .iter()
        .find(|region| region.key == key && region.role == Role::Whole)?;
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
            .filter(|&space| space > 0 && space + 16 >= fitting && fitting < rest.len());
        rows.push(rest[..space.unwrap_or(fitting)].to_vec());
        rest = &rest[space.map_or(fitting, |space| space + 1)..];
    }
    rows
}

/// How many of the first glyphs fit in `room` columns.
fn fitting(glyphs: &[Glyph], room: usize) -> usize {
    let mut used = 0;
    glyphs
        .iter()
        .take_while(|glyph| (used += glyph.width(), used <= room).1)
        .count()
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
        let within = text
            .characters()
            .skip_while(|(at, ..)| *at < bytes.start)
            .take_while(|(at, ..)| *at < bytes.end);
        let (offsets, glyphs): (Vec<usize>, Vec<Glyph>) = within
            .map(|(at, symbol, tone)| (at, Glyph::new(symbol, tone, Emphasis::None)))
            .unzip();
        let index = |byte: usize| offsets.partition_point(|&at| at < byte);
        let (mut pieces, mut around): (Vec<Piece>, Vec<usize>) = (Vec::new(), Vec::new());
        for region in text
            .regions
            .iter()
            .filter(|region| bytes.start <= region.bytes.start && region.bytes.end <= bytes.end)
        {
            let glyphs = index(region.bytes.start)..index(region.bytes.end);
            while around
                .pop_if(|outer| pieces[*outer].glyphs.end < glyphs.end)
                .is_some()
            {}
            let (parent, this) = (around.last().copied(), pieces.len());
            parent
                .into_iter()
                .for_each(|parent| pieces[parent].children.push(this));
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

    fn highlight(&mut self, emphasis: impl Fn(&Region) -> Option<Emphasis>) {
        for piece in &self.pieces {
            if let Some(emphasis) =
                emphasis(piece.region).filter(|_| piece.region.role != Role::Clause)
            {
                self.glyphs[piece.glyphs.clone()]
                    .iter_mut()
                    .for_each(|glyph| glyph.emphasis = emphasis);
            }
        }
    }

    /// Marks renamed binders, and the binder and uses of a selected variable. Of a lambda that
    /// is only its own parameter, not its whole body.
    fn highlight_binders(&mut self, selection: Selection, with_renamed: bool) {
        for piece in self
            .pieces
            .iter()
            .filter(|piece| matches!(piece.region.role, Role::Whole | Role::Parameter))
        {
            let related = selection
                .emphasis(piece.region.key, piece.region.binder)
                .filter(|&emphasis| emphasis == Emphasis::Related);
            if let Some(emphasis) = related
                .or((with_renamed && piece.region.marks.has(Mark::Renamed))
                    .then_some(Emphasis::Renamed))
            {
                let word = self.glyphs[piece.glyphs.clone()]
                    .iter_mut()
                    .take_while(|glyph| !matches!(glyph.symbol, ' ' | '.'));
                word.for_each(|glyph| glyph.emphasis = emphasis);
            }
        }
    }

    /// The glyphs that an ellipsis would replace.
    fn extent(&self, piece: usize) -> Range<usize> {
        let Piece { glyphs, region, .. } = &self.pieces[piece];
        let margin =
            usize::from(region.bracketed && glyphs.start > 0 && glyphs.end < self.glyphs.len());
        glyphs.start - margin..glyphs.end + margin
    }

    /// The columns that a piece takes up when it is closed. Closed clauses merge into one ellipsis.
    fn closed_length(&self, piece: usize) -> usize {
        match self.extent(piece).len() {
            _ if self.pieces[piece].region.role == Role::Clause => 0,
            length @ ..=SHORT => length,
            _ => self.lead(piece) + 1,
        }
    }

    /// How much of a closed call stays in front of its ellipsis: the function's name and a space.
    fn lead(&self, piece: usize) -> usize {
        let glyphs = &self.glyphs[self.extent(piece)];
        let name = glyphs
            .iter()
            .take_while(|glyph| glyph.tone == Tone::Name)
            .count();
        let is_call = self.pieces[piece].region.role == Role::Whole
            && name > 0
            && name + 3 < glyphs.len()
            && glyphs[name].symbol == ' ';
        if is_call { name + 1 } else { 0 }
    }

    /// The columns that a piece gains by being opened while its children stay closed.
    fn cost(&self, piece: usize) -> usize {
        let Piece {
            region, children, ..
        } = &self.pieces[piece];
        let hidden: usize = children
            .iter()
            .map(|&child| self.extent(child).len() - self.closed_length(child))
            .sum();
        let separator = if region.role == Role::Clause {
            "; ".len()
        } else {
            0
        };
        (self.extent(piece).len() + separator).saturating_sub(hidden + self.closed_length(piece))
    }

    /// Opens the queued pieces, nearest first, and then what is inside them, while the line stays within `room`.
    fn open_within(
        &self,
        room: usize,
        mut queue: BinaryHeap<Reverse<(usize, usize)>>,
        open: &mut [bool],
        length: &mut usize,
    ) {
        while let Some(Reverse((distance, piece))) = queue.pop() {
            if !open[piece] && *length + self.cost(piece) > room {
                continue;
            }
            *length += if std::mem::replace(&mut open[piece], true) {
                0
            } else {
                self.cost(piece)
            };
            let Piece {
                glyphs, children, ..
            } = &self.pieces[piece];
            let step = |child: usize| {
                if self.pieces[child].glyphs.start == glyphs.start {
                    1
                } else {
                    2
                }
            };
            queue.extend(
                children
                    .iter()
                    .map(|&child| Reverse((distance + step(child), child))),
            );
        }
    }

    /// Shows what matters first, then as much of what is around it as fits, then the rest.
    fn elided(&self, room: usize, matters: impl Fn(&Region) -> bool) -> Vec<Glyph> {
        if width(&self.glyphs) <= room || self.pieces.is_empty() {
            return crop(&self.glyphs, room);
        }
        let is_centre = |piece: &Piece| {
            matters(piece.region) && matches!(piece.region.role, Role::Whole | Role::Parameter)
        };
        let centre = self.pieces.iter().position(is_centre).unwrap_or(0);
        let mut open = vec![false; self.pieces.len()];
        open[centre] = true;
        let mut length = self.closed_length(centre) + self.cost(centre);
        self.open_within(
            room * 3 / 5,
            [Reverse((0, centre))].into(),
            &mut open,
            &mut length,
        );
        let (mut top, mut queue) = (centre, BinaryHeap::from([Reverse((0, centre))]));
        let margins = "…  …".chars().count();
        while let Some(parent) = self.pieces[top].parent
            && let added = (self.closed_length(parent) + self.cost(parent))
                .saturating_sub(self.closed_length(top))
            && length + added + margins <= room
        {
            (open[parent], length, top) = (true, length + added, parent);
            queue.push(Reverse((queue.len() + 1, parent)));
        }
        // What lies outside the outermost pieces: the other pieces closed, and `where`.
        let others = (0..self.pieces.len())
            .filter(|&piece| piece != top && self.pieces[piece].parent.is_none());
        let outside = others
            .clone()
            .map(|piece| self.closed_length(piece))
            .sum::<usize>()
            + ["", "  where ", "  where …; ", "  where …; ; …"][others.clone().count().min(3)]
                .chars()
                .count()
            + if self.pieces[0].glyphs.start > 1 {
                margins
            } else {
                0
            };
        let is_all_there =
            self.pieces[top].parent.is_none() && length + outside <= room + "; ".len();
        if is_all_there {
            queue.extend(others.map(|piece| Reverse((3 + piece / 64, piece))));
        }
        length += if is_all_there { outside } else { margins };
        self.open_within(room, queue, &mut open, &mut length);
        crop(
            &self.written(
                if is_all_there {
                    0..self.glyphs.len()
                } else {
                    self.extent(top)
                },
                &open,
            ),
            room,
        )
    }

    /// The glyphs in `range`, with an ellipsis for each closed piece and for what lies outside.
    fn written(&self, range: Range<usize>, open: &[bool]) -> Vec<Glyph> {
        let muted = |text| glyphs(text, Tone::Muted, Emphasis::None);
        let mut shown = muted(if range.start > 0 { "… " } else { "" });
        let (mut next, mut after_closed_clause) = (range.start, None);
        for (index, piece) in self.pieces.iter().enumerate() {
            let extent = self.extent(index);
            if open[index]
                || self.closed_length(index) == extent.len()
                || extent.start < next
                || extent.end > range.end
            {
                continue;
            }
            if after_closed_clause.is_none_or(|end| end + "; ".len() != extent.start) {
                shown.extend(&self.glyphs[next..extent.start + self.lead(index)]);
                shown.push(Glyph::new(
                    '…',
                    Tone::Muted,
                    self.glyphs[piece.glyphs.start].emphasis,
                ));
            }
            next = extent.end;
            after_closed_clause = (piece.region.role == Role::Clause).then_some(next);
        }
        shown.extend(&self.glyphs[next..range.end]);
        shown.extend(muted(if range.end < self.glyphs.len() {
            " …"
        } else {
            ""
        }));
        // One ellipsis does for several in a row.
        let mut merged: Vec<Glyph> = Vec::with_capacity(shown.len());
        for glyph in shown {
            match merged[..] {
                [.., earlier, Glyph { symbol: ' ', .. }]
                    if glyph.symbol == '…' && earlier == glyph =>
                {
                    _ = merged.pop()
                }
                _ => merged.push(glyph),
            }
        }
        merged
    }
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
