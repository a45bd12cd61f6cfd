//! Shortening a line by putting ellipses for the subterms that are far from what matters.
//!
//! A piece is *open* if its own text is shown, and *closed* if an ellipsis stands for it. All start
//! closed, and are opened outwards from the *centre* for as long as there is room.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::line::{Line, Piece, crop};
use super::{Emphasis, Glyph, glyphs, width};
use crate::scene::{Region, Role, Tone};

/// A subterm this short is not worth replacing by an ellipsis.
const SHORT: usize = 7;
/// The columns of the `… ` and ` …` around a line that shows only an inner piece.
const MARGINS: usize = 4;
/// What stands between two clauses after `where`.
const SEPARATOR: &str = "; ";

/// Pieces to open, each after its distance from the centre. The nearest comes first.
type Queue = BinaryHeap<Reverse<(usize, usize)>>;

/// A glyph with its place in the whole line, which an ellipsis lacks.
type Traced = (Glyph, Option<usize>);

/// Which pieces are open, and how long that makes the line.
struct Opened {
    is_open: Vec<bool>,
    length: usize,
}

impl Line<'_> {
    /// Shows what matters first, then as much of what is around it as fits, then the rest.
    pub(super) fn elided(&self, room: usize, matters: impl Fn(&Region) -> bool) -> Vec<Glyph> {
        let (glyphs, _) = self.elided_with_origins(room, matters);
        glyphs
    }

    /// The same, with where in the line each glyph comes from.
    pub(super) fn elided_with_origins(
        &self,
        room: usize,
        matters: impl Fn(&Region) -> bool,
    ) -> (Vec<Glyph>, Vec<Option<usize>>) {
        let (glyphs, mut origins): (Vec<Glyph>, Vec<_>) =
            self.shortened(room, matters).into_iter().unzip();
        let cropped = crop(&glyphs, room);
        if cropped != glyphs {
            origins.truncate(cropped.len() - 1);
        }
        (cropped, origins)
    }

    fn kept(&self, range: Range<usize>) -> impl Iterator<Item = Traced> {
        range.map(|at| (self.glyphs[at], Some(at)))
    }

    fn shortened(&self, room: usize, matters: impl Fn(&Region) -> bool) -> Vec<Traced> {
        if width(&self.glyphs) <= room || self.pieces.is_empty() {
            return self.kept(0..self.glyphs.len()).collect();
        }
        let is_centre = |piece: &Piece| matters(piece.region) && piece.writes_its_node();
        let centre = self.pieces.iter().position(is_centre).unwrap_or(0);
        let mut opened = Opened {
            is_open: vec![false; self.pieces.len()],
            length: self.open_length(centre),
        };
        opened.is_open[centre] = true;
        let mut queue = Queue::from([Reverse((0, centre))]);
        self.open_within(room * 3 / 5, queue.clone(), &mut opened);
        let top = self.open_ancestors(centre, room, &mut queue, &mut opened);

        let others = (0..self.pieces.len())
            .filter(|&piece| piece != top && self.pieces[piece].parent.is_none());
        let outside = self.length_outside(others.clone());
        let is_all_there =
            self.pieces[top].parent.is_none() && opened.length + outside <= room + SEPARATOR.len();
        let shown = if is_all_there {
            queue.extend(others.map(|piece| Reverse((3 + piece / 64, piece))));
            opened.length += outside;
            0..self.glyphs.len()
        } else {
            opened.length += MARGINS;
            self.extent(top)
        };
        self.open_within(room, queue, &mut opened);
        self.written(shown, &opened.is_open)
    }

    /// Opens the queued pieces, nearest first, and then what is inside them, while the line stays
    /// within `room`.
    fn open_within(&self, room: usize, mut queue: Queue, opened: &mut Opened) {
        while let Some(Reverse((distance, piece))) = queue.pop() {
            if !opened.is_open[piece] {
                let length = opened.length + self.cost(piece);
                if length > room {
                    continue;
                }
                opened.is_open[piece] = true;
                opened.length = length;
            }
            let piece = &self.pieces[piece];
            for &child in &piece.children {
                let comes_first = self.pieces[child].glyphs.start == piece.glyphs.start;
                let step = if comes_first { 1 } else { 2 };
                queue.push(Reverse((distance + step, child)));
            }
        }
    }

    /// Opens and queues the pieces around `top` while they fit, and gives the outermost.
    fn open_ancestors(
        &self,
        mut top: usize,
        room: usize,
        queue: &mut Queue,
        opened: &mut Opened,
    ) -> usize {
        while let Some(parent) = self.pieces[top].parent {
            let added = self
                .open_length(parent)
                .saturating_sub(self.closed_length(top));
            if opened.length + added + MARGINS > room {
                break;
            }
            opened.is_open[parent] = true;
            opened.length += added;
            queue.push(Reverse((queue.len() + 1, parent)));
            top = parent;
        }
        top
    }

    /// The columns of what lies outside one outermost piece: the `others`, closed, and `where`.
    fn length_outside(&self, others: impl Iterator<Item = usize> + Clone) -> usize {
        let joining = match others.clone().count() {
            0 => "",
            1 => "  where ",
            2 => "  where …; ",
            _ => "  where …; ; …",
        };
        let closed: usize = others.map(|piece| self.closed_length(piece)).sum();
        let has_text_before = self.pieces[0].glyphs.start > 1;
        let margins = if has_text_before { MARGINS } else { 0 };
        closed + joining.chars().count() + margins
    }

    /// The glyphs that an ellipsis would replace.
    fn extent(&self, piece: usize) -> Range<usize> {
        let Piece { glyphs, region, .. } = &self.pieces[piece];
        let margin =
            usize::from(region.bracketed && glyphs.start > 0 && glyphs.end < self.glyphs.len());
        glyphs.start - margin..glyphs.end + margin
    }

    /// The columns that a piece takes up when it is closed. Closed clauses merge into one
    /// ellipsis.
    fn closed_length(&self, piece: usize) -> usize {
        if self.pieces[piece].is_clause() {
            return 0;
        }
        let length = self.extent(piece).len();
        if length <= SHORT {
            length
        } else {
            self.lead(piece) + 1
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
            SEPARATOR.len()
        } else {
            0
        };
        (self.extent(piece).len() + separator).saturating_sub(hidden + self.closed_length(piece))
    }

    /// The columns that a piece takes up when it is open and its children are closed.
    fn open_length(&self, piece: usize) -> usize {
        self.closed_length(piece) + self.cost(piece)
    }

    /// The glyphs in `range`, with an ellipsis for each closed piece and for what lies outside.
    fn written(&self, range: Range<usize>, is_open: &[bool]) -> Vec<Traced> {
        let muted = |text| {
            glyphs(text, Tone::Muted, Emphasis::None)
                .into_iter()
                .map(|glyph| (glyph, None))
        };
        let mut shown = Vec::new();
        if range.start > 0 {
            shown.extend(muted("… "));
        }
        let mut next = range.start;
        let mut after_closed_clause = None;
        for (index, piece) in self.pieces.iter().enumerate() {
            let extent = self.extent(index);
            if is_open[index]
                || self.closed_length(index) == extent.len()
                || extent.start < next
                || extent.end > range.end
            {
                continue;
            }
            if after_closed_clause.is_none_or(|end| end + SEPARATOR.len() != extent.start) {
                let emphasis = self.glyphs[piece.glyphs.start].emphasis;
                shown.extend(self.kept(next..extent.start + self.lead(index)));
                shown.push((Glyph::new('…', Tone::Muted, emphasis), None));
            }
            next = extent.end;
            after_closed_clause = piece.is_clause().then_some(next);
        }
        shown.extend(self.kept(next..range.end));
        if range.end < self.glyphs.len() {
            shown.extend(muted(" …"));
        }
        merge_ellipses(shown)
    }
}

/// One ellipsis does for several in a row.
fn merge_ellipses(glyphs: Vec<Traced>) -> Vec<Traced> {
    let mut merged: Vec<Traced> = Vec::with_capacity(glyphs.len());
    for (glyph, origin) in glyphs {
        if let [.., (earlier, _), (Glyph { symbol: ' ', .. }, _)] = merged[..]
            && glyph.symbol == '…'
            && earlier == glyph
        {
            merged.pop();
        } else {
            merged.push((glyph, origin));
        }
    }
    merged
}
