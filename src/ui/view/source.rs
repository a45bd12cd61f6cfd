//! The program's text, with the equation just applied, the next redex and the selection marked.
//!
//! Other views of plain text lay out and scroll their rows with the functions here too.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::View;
use crate::draw::{self, Emphasis, Glyph};
use crate::scene::Tone;
use crate::source::{self, File};
use crate::syntax::haskell::code_of;
use crate::syntax::options_comment;
use crate::term::Notation;
use crate::ui::Document;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, styled};

/// Only this many bytes to either side of the mark are laid out.
const REACH: usize = 20_000;
const TAB_STOP: usize = 8;

/// Gives the name of the file if that is not the user's own.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    document: &Document,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let now = lane.timeline.now();
    let selected = lane
        .branch
        .map(|branch| document.tree.branches[branch].span)
        .or_else(|| lane.selected_span(&now.scene));
    // Of a lambda term, the last step is marked only if the run ends here with a cause.
    let has_cause = lane
        .timeline
        .end_here()
        .is_some_and(|end| end.cause.is_some());
    let applied = match &now.account {
        Some(account) if !document.program.is_lambda() || has_cause => Some(account.event.span),
        _ => None,
    };
    let marks = [
        (Some(now.scene.origin), Emphasis::Redex),
        (applied, Emphasis::Result),
        (selected, Emphasis::Selected),
    ];
    let main = document.sources.main();
    // The last mark is drawn on top, and decides which file is shown.
    let (file, centre) = marks
        .iter()
        .rev()
        .find_map(|(span, _)| document.sources.locate((*span)?))
        .unwrap_or((main, 0..0));
    let start = file
        .text
        .floor_char_boundary(centre.start.saturating_sub(REACH));
    let text = &file.text[start..file.text.ceil_char_boundary(centre.start + REACH)];
    let within = |(span, emphasis): (Option<source::Span>, Emphasis)| {
        let bytes = file.range(span?)?;
        Some((bytes.start.checked_sub(start)?..bytes.end - start, emphasis))
    };
    let marks: Vec<_> = marks.into_iter().filter_map(within).collect();
    let dimmed = dimmed(document, file, start..start + text.len());
    let rows = rows(text, &marks, &dimmed, area.width.into());
    scrolled(surface, area, &rows, pane);
    if std::ptr::eq(file, main) {
        Vec::new()
    } else {
        vec![styled(&file.name, surface.theme.muted)]
    }
}

/// The declaration at `bytes` of the user's file, from the comments above it on.
pub fn excerpt(surface: &mut Surface, area: Rect, document: &Document, bytes: Range<usize>) {
    let file = document.sources.main();
    let line_start = file.text[..bytes.start]
        .rfind('\n')
        .map_or(0, |newline| newline + 1);
    let own_lines = file.text[bytes].lines().take(area.height.into()).count();
    let comments = file.text[..line_start]
        .split_inclusive('\n')
        .rev()
        .take_while(|line| line.starts_with("--"));
    let spare_lines = usize::from(area.height).saturating_sub(own_lines);
    let start = line_start - comments.take(spare_lines).map(str::len).sum::<usize>();
    let end = file.text.ceil_char_boundary(start + REACH);
    let dimmed = dimmed(document, file, start..end);
    let rows = rows(&file.text[start..end], &[], &dimmed, area.width.into());
    surface.rows(area, &rows);
}

/// What is set aside in the `window` of a file, and the prose of a literate one, counted from its
/// start.
fn dimmed(document: &Document, file: &File, window: Range<usize>) -> Vec<Range<usize>> {
    let mut dimmed: Vec<Range<usize>> = document
        .set_aside
        .declarations
        .iter()
        .filter_map(|declared| file.range(declared.span))
        .collect();
    let is_literate = if std::ptr::eq(file, document.sources.main()) {
        document.stage.is_none() && document.written.input.notation == Notation::LiterateHaskell
    } else {
        file.name.ends_with(".lhs")
    };
    if is_literate {
        let mut start = 0;
        for line in code_of(&file.text[..window.end]).split_inclusive('\n') {
            if line.trim().is_empty() {
                dimmed.push(start..start + line.len());
            }
            start += line.len();
        }
    }
    dimmed.retain(|bytes| bytes.end > window.start && bytes.start < window.end);
    dimmed
        .into_iter()
        .map(|bytes| bytes.start.saturating_sub(window.start)..bytes.end - window.start)
        .collect()
}

/// Text with nothing marked.
pub fn plain(surface: &mut Surface, area: Rect, text: &str, pane: &mut Pane) {
    let text = &text[..text.floor_char_boundary(10 * REACH)];
    let rows = rows(text, &[], &[], area.width.into());
    scrolled(surface, area, &rows, pane);
}

/// A sample's code, below as many of its comments as there is room for.
pub fn preview(surface: &mut Surface, area: Rect, text: &str) {
    let text = if options_comment(text).is_some() {
        text.split_once('\n').map_or(text, |(_, rest)| rest)
    } else {
        text
    };
    let rows = rows(text, &[], &[], area.width.into());
    let code = rows
        .iter()
        .position(|row| row.first().is_some_and(|glyph| glyph.tone != Tone::Muted))
        .unwrap_or(0);
    let first = rows.len().saturating_sub(area.height.into()).min(code);
    surface.rows(area, &rows[first..]);
}

fn rows(
    text: &str,
    marks: &[(Range<usize>, Emphasis)],
    dimmed: &[Range<usize>],
    width: usize,
) -> Vec<Vec<Glyph>> {
    let mut rows = Vec::new();
    let mut offset = 0;
    for line in text.split_terminator('\n') {
        push_wrapped(&mut rows, &line_glyphs(line, offset, marks, dimmed), width);
        offset += line.len() + 1;
    }
    rows
}

/// The glyphs of the line that starts at byte `offset`. Its indentation is never marked.
fn line_glyphs(
    line: &str,
    offset: usize,
    marks: &[(Range<usize>, Emphasis)],
    dimmed: &[Range<usize>],
) -> Vec<Glyph> {
    let comment = comment_start(line).unwrap_or(line.len());
    let indent = line.len() - line.trim_start().len();
    let is_dimmed = dimmed
        .iter()
        .any(|bytes| bytes.start < offset + line.len() && offset + indent < bytes.end);
    let mut glyphs = Vec::new();
    for (at, symbol) in line.char_indices() {
        let tone = if is_dimmed || at >= comment {
            Tone::Muted
        } else {
            Tone::Plain
        };
        let mark = marks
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

/// The first row to show. The pane stays where it is while the marked rows are in view.
fn following_the_marks(rows: &[Vec<Glyph>], pane: &Pane, height: usize) -> usize {
    let mut marked = marked_rows(rows, &[Emphasis::Selected]);
    if marked.is_none() && pane.view == View::Source {
        marked = marked_rows(rows, &[Emphasis::Result]);
    }
    match marked.or_else(|| marked_rows(rows, &[Emphasis::Redex, Emphasis::Culprit])) {
        Some((first, last)) if first < pane.drawn_from || last >= pane.drawn_from + height => {
            first.saturating_sub(height.saturating_sub(last + 1 - first) / 2)
        }
        _ => pane.drawn_from,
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
