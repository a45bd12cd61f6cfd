//! The program's text, with the selection or the origin of the next redex marked.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::draw::{self, Emphasis, Glyph};
use crate::scene::Tone;
use crate::syntax::options_comment;
use crate::ui::Document;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, styled};

/// Only this many bytes to either side of the mark are laid out.
const REACH: usize = 20_000;

/// Gives the name of the file if that is not the user's own.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    document: &Document,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let now = lane.timeline.now();
    let selected =
        lane.branch.map(|branch| document.tree.branches[branch].span).or_else(|| lane.selected_span(&now.scene));
    let (span, emphasis) = selected.map_or((now.scene.origin, Emphasis::Redex), |span| (span, Emphasis::Selected));
    let main = document.sources.main();
    let (file, marked) = document.sources.locate(span).unwrap_or((main, 0..0));
    let start = file.text.floor_char_boundary(marked.start.saturating_sub(REACH));
    let text = &file.text[start..file.text.ceil_char_boundary(marked.start + REACH)];
    scrolled(surface, area, &rows(text, marked.start - start..marked.end - start, emphasis, area.width.into()), pane);
    Vec::from_iter((!std::ptr::eq(file, main)).then(|| styled(&file.name, surface.theme.muted)))
}

/// A sample's code, below as many of its comments as there is room for.
pub fn preview(surface: &mut Surface, area: Rect, text: &str) {
    let text =
        if options_comment(text).is_some() { text.split_once('\n').map_or(text, |(_, rest)| rest) } else { text };
    let rows = rows(text, 0..0, Emphasis::None, area.width.into());
    let code = rows.iter().position(|row| row.first().is_some_and(|glyph| glyph.tone != Tone::Muted)).unwrap_or(0);
    surface.rows(area, &rows[rows.len().saturating_sub(area.height.into()).min(code)..]);
}

fn rows(text: &str, marked: Range<usize>, emphasis: Emphasis, width: usize) -> Vec<Vec<Glyph>> {
    let (mut rows, mut offset) = (Vec::new(), 0);
    for line in text.split_terminator('\n') {
        let comment = line.find("--").filter(|&at| !line[..at].contains('"')).unwrap_or(line.len());
        let indent = line.len() - line.trim_start().len();
        let mut glyphs = Vec::new();
        for (at, symbol) in line.char_indices() {
            let tone = if at >= comment { Tone::Muted } else { Tone::Plain };
            let emphasis = if marked.contains(&(offset + at)) && at >= indent { emphasis } else { Emphasis::None };
            let (symbol, copies) = if symbol == '\t' { (' ', 8 - glyphs.len() % 8) } else { (symbol, 1) };
            glyphs.extend(std::iter::repeat_n(Glyph::new(symbol, tone, emphasis), copies));
        }
        // What does not fit goes on, indented, in the next rows.
        let first = draw::wrap(&glyphs, width).into_iter().next().unwrap_or_default();
        let rest = &glyphs[first.len()..];
        let rest = &rest[rest.iter().take_while(|glyph| glyph.symbol == ' ').count()..];
        let hanging = draw::glyphs("   ", Tone::Plain, Emphasis::None);
        rows.push(first);
        rows.extend(
            draw::wrap(rest, width.saturating_sub(hanging.len()))
                .into_iter()
                .map(|row| [hanging.clone(), row].concat()),
        );
        offset += line.len() + 1;
    }
    rows
}

/// Shows the rows from where the user has scrolled to, or else so that the marked ones are in view.
pub fn scrolled(surface: &mut Surface, area: Rect, rows: &[Vec<Glyph>], pane: &mut Pane) {
    let height = usize::from(area.height);
    let has = |wanted: &[Emphasis], row: &Vec<Glyph>| row.iter().any(|glyph| wanted.contains(&glyph.emphasis));
    let marked = |wanted: &[Emphasis]| {
        rows.iter().position(|row| has(wanted, row)).zip(rows.iter().rposition(|row| has(wanted, row)))
    };
    let follow = || match marked(&[Emphasis::Selected]).or_else(|| marked(&[Emphasis::Redex, Emphasis::Culprit])) {
        Some((first, last)) if first < pane.drawn_from || last >= pane.drawn_from + height => {
            first.saturating_sub(height.saturating_sub(last + 1 - first) / 2)
        }
        _ => pane.drawn_from,
    };
    pane.drawn_from = pane.scroll.unwrap_or_else(follow).min(rows.len().saturating_sub(height));
    pane.scroll = pane.scroll.map(|_| pane.drawn_from);
    surface.rows(area, &rows[pane.drawn_from..]);
}
