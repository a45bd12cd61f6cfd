//! Program text as rows: its colours, its marks, and which rows a pane shows.

use std::ops::Range;

use ratatui::layout::Rect;

use super::View;
use crate::draw::{self, Emphasis, Glyph};
use crate::scene::Tone;
use crate::syntax::highlight::{Lexeme, lexemes};
use crate::term::Notation;
use crate::ui::stepper::Pane;
use crate::ui::surface::Surface;

const TAB_STOP: usize = 8;

/// A text, and ranges of its bytes.
pub struct Listing<'a> {
    pub text: &'a str,
    pub notation: Notation,
    /// The last is drawn on top.
    pub marks: Vec<(Range<usize>, Emphasis)>,
    pub dimmed: Vec<Range<usize>>,
}

impl<'a> Listing<'a> {
    pub fn new(text: &'a str, notation: Notation) -> Listing<'a> {
        Listing {
            text,
            notation,
            marks: Vec::new(),
            dimmed: Vec::new(),
        }
    }

    /// The glyphs of each line.
    pub fn lines(&self) -> Vec<Vec<Glyph>> {
        let lexemes = lexemes(self.text, self.notation);
        let mut lines = Vec::new();
        let mut offset = 0;
        for line in self.text.split_terminator('\n') {
            lines.push(self.line(line, offset, lexemes.as_deref()));
            offset += line.len() + 1;
        }
        lines
    }

    /// A row for each line. Layout has meaning in Haskell and L, so their lines are cut short, and
    /// those of other notations go on in the next rows.
    pub fn rows(&self, width: usize) -> Vec<Vec<Glyph>> {
        let mut rows = Vec::new();
        for line in self.lines() {
            let is_comment = line
                .iter()
                .all(|glyph| glyph.tone == Tone::Muted || glyph.symbol == ' ');
            if has_layout(self.notation) && !is_comment {
                rows.push(draw::crop(&line, width));
            } else {
                push_wrapped(&mut rows, &line, width);
            }
        }
        rows
    }

    /// The line that starts at byte `offset`. Its indentation is never marked.
    fn line(
        &self,
        line: &str,
        offset: usize,
        lexemes: Option<&[(Range<usize>, Lexeme)]>,
    ) -> Vec<Glyph> {
        let comment = comment_start(line).unwrap_or(line.len());
        let indent = line.len() - line.trim_start().len();
        let is_dimmed = self
            .dimmed
            .iter()
            .any(|bytes| bytes.start < offset + line.len() && offset + indent < bytes.end);
        let mut glyphs = Vec::new();
        for (at, symbol) in line.char_indices() {
            let tone = match lexemes {
                _ if is_dimmed => Tone::Muted,
                Some(lexemes) => tone_at(lexemes, offset + at),
                None if at >= comment => Tone::Muted,
                None => Tone::Plain,
            };
            let mark = self
                .marks
                .iter()
                .rfind(|(bytes, _)| bytes.contains(&(offset + at)) && at >= indent);
            let emphasis = mark.map_or(Emphasis::None, |&(_, emphasis)| emphasis);
            if symbol == '\t' {
                let stop = (glyphs.len() + 1).next_multiple_of(TAB_STOP);
                glyphs.resize(stop, Glyph::new(' ', tone, emphasis));
            } else {
                glyphs.push(Glyph::new(symbol, tone, emphasis));
            }
        }
        glyphs
    }
}

pub fn has_layout(notation: Notation) -> bool {
    notation.is_haskell() || notation == Notation::L
}

fn tone_at(lexemes: &[(Range<usize>, Lexeme)], byte: usize) -> Tone {
    let first_unfinished = lexemes.partition_point(|(bytes, _)| bytes.end <= byte);
    match lexemes
        .get(first_unfinished)
        .filter(|(bytes, _)| bytes.contains(&byte))
    {
        Some((_, Lexeme::Variable | Lexeme::Punctuation)) => Tone::Plain,
        Some((_, Lexeme::Defined)) => Tone::Name,
        Some((_, Lexeme::Constructor)) => Tone::Constructor,
        Some((_, Lexeme::Literal)) => Tone::Literal,
        Some((_, Lexeme::Operator)) => Tone::Operator,
        Some((_, Lexeme::Keyword)) => Tone::Keyword,
        None => Tone::Muted,
    }
}

/// Dashes that come after a quotation mark may be inside a string, so they do not count.
fn comment_start(line: &str) -> Option<usize> {
    match line.find("--") {
        Some(at) if line[..at].contains('"') => None,
        Some(at) => Some(at),
        None if line.starts_with('#') || line.starts_with("//") => Some(0),
        None => None,
    }
}

/// What does not fit goes on, indented, in the next rows.
fn push_wrapped(rows: &mut Vec<Vec<Glyph>>, glyphs: &[Glyph], width: usize) {
    let first = draw::wrap(glyphs, width)
        .into_iter()
        .next()
        .unwrap_or_default();
    let rest = &glyphs[first.len()..];
    let spaces = rest.iter().take_while(|glyph| glyph.symbol == ' ').count();
    rows.push(first);
    let hanging = draw::glyphs("   ", Tone::Plain, Emphasis::None);
    for row in draw::wrap(&rest[spaces..], width.saturating_sub(hanging.len())) {
        rows.push([hanging.clone(), row].concat());
    }
}

/// Shows the rows from where the user has scrolled to, or else so that the marked ones are in view.
pub fn scrolled(surface: &mut Surface, area: Rect, rows: &[Vec<Glyph>], pane: &mut Pane) {
    let height = usize::from(area.height);
    let first = pane
        .scroll
        .unwrap_or_else(|| following_the_marks(rows, pane, height));
    pane.drawn_from = first.min(rows.len().saturating_sub(height));
    if pane.scroll.is_some() {
        pane.scroll = Some(pane.drawn_from);
    }
    surface.rows(area, &rows[pane.drawn_from..]);
}

/// In the gutter, beside the line that gave the last step its result.
pub const POINTER: char = '▶';

/// The first row to show. The pane stays where it is while the marked rows are in view.
fn following_the_marks(rows: &[Vec<Glyph>], pane: &Pane, height: usize) -> usize {
    let mut marked = marked_rows(rows, &[Emphasis::Selected]);
    if marked.is_none() && pane.view == View::Source {
        marked =
            marked_rows(rows, &[Emphasis::Result]).or(marked_rows(rows, &[Emphasis::ResultNote]));
    }
    let Some((first, last)) =
        marked.or_else(|| marked_rows(rows, &[Emphasis::Redex, Emphasis::Culprit]))
    else {
        return pane.drawn_from;
    };
    // The rest of the equation comes with the marked rows, if there is room.
    let (first, last) = match marked_rows(rows, &[Emphasis::ResultNote]) {
        Some((top, bottom)) if top <= first && last <= bottom && bottom - top < height => {
            (top, bottom)
        }
        _ if last - first >= height && pane.view == View::Source => {
            let is_pointed_at =
                |row: &Vec<Glyph>| row.first().is_some_and(|sign| sign.symbol == POINTER);
            let top = rows
                .iter()
                .position(is_pointed_at)
                .unwrap_or(last + 1 - height);
            (top, top + height.max(1) - 1)
        }
        _ => (first, last),
    };
    if first < pane.drawn_from || last >= pane.drawn_from + height {
        first.saturating_sub(height.saturating_sub(last + 1 - first).div_ceil(2))
    } else {
        pane.drawn_from
    }
}

/// The first and last rows that have any of the `wanted` emphases.
fn marked_rows(rows: &[Vec<Glyph>], wanted: &[Emphasis]) -> Option<(usize, usize)> {
    let is_marked = |row: &Vec<Glyph>| row.iter().any(|glyph| wanted.contains(&glyph.emphasis));
    Some((
        rows.iter().position(is_marked)?,
        rows.iter().rposition(is_marked)?,
    ))
}
