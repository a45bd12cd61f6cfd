//! The program's text, with the equation just applied, the next redex and the selection marked.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::View;
use crate::draw::{self, Emphasis, Glyph};
use crate::scene::Tone;
use crate::source::File;
use crate::syntax::haskell::code_of;
use crate::syntax::options_comment;
use crate::term::Notation;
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
    let selected = lane
        .branch
        .map(|branch| document.tree.branches[branch].span)
        .or_else(|| lane.selected_span(&now.scene));
    let applied = now
        .account
        .as_ref()
        .map(|account| account.event.span)
        .filter(|_| {
            !document.program.is_lambda()
                || lane
                    .timeline
                    .end_here()
                    .is_some_and(|end| end.cause.is_some())
        });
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
    let within = |(span, emphasis): (Option<crate::source::Span>, Emphasis)| {
        let bytes = file.range(span?)?;
        Some((bytes.start.checked_sub(start)?..bytes.end - start, emphasis))
    };
    let marks: Vec<_> = marks.into_iter().filter_map(within).collect();
    let dimmed = dimmed(document, file, start..start + text.len());
    scrolled(
        surface,
        area,
        &rows(text, &marks, &dimmed, area.width.into()),
        pane,
    );
    Vec::from_iter((!std::ptr::eq(file, main)).then(|| styled(&file.name, surface.theme.muted)))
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
    let start = line_start
        - comments
            .take(usize::from(area.height).saturating_sub(own_lines))
            .map(str::len)
            .sum::<usize>();
    let end = file.text.ceil_char_boundary(start + REACH);
    let dimmed = dimmed(document, file, start..end);
    surface.rows(
        area,
        &rows(&file.text[start..end], &[], &dimmed, area.width.into()),
    );
}

/// What is set aside in the `window` of a file, and the prose of a literate one, counted from its start.
fn dimmed(document: &Document, file: &File, window: Range<usize>) -> Vec<Range<usize>> {
    let mut dimmed: Vec<Range<usize>> = document
        .set_aside
        .declarations
        .iter()
        .filter_map(|declared| file.range(declared.span))
        .collect();
    let is_literate = match std::ptr::eq(file, document.sources.main()) {
        true => {
            document.stage.is_none() && document.written.input.notation == Notation::LiterateHaskell
        }
        false => file.name.ends_with(".lhs"),
    };
    if is_literate {
        let mut start = 0;
        for line in code_of(&file.text[..window.end]).split_inclusive('\n') {
            dimmed.extend(line.trim().is_empty().then_some(start..start + line.len()));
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
    scrolled(
        surface,
        area,
        &rows(
            &text[..text.floor_char_boundary(10 * REACH)],
            &[],
            &[],
            area.width.into(),
        ),
        pane,
    );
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
    surface.rows(
        area,
        &rows[rows.len().saturating_sub(area.height.into()).min(code)..],
    );
}

fn rows(
    text: &str,
    marks: &[(Range<usize>, Emphasis)],
    dimmed: &[Range<usize>],
    width: usize,
) -> Vec<Vec<Glyph>> {
    let (mut rows, mut offset) = (Vec::new(), 0);
    for line in text.split_terminator('\n') {
        let comment = line
            .find("--")
            .or(["#", "//"]
                .iter()
                .any(|opener| line.starts_with(opener))
                .then_some(0))
            .filter(|&at| !line[..at].contains('"'))
            .unwrap_or(line.len());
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
            let (symbol, copies) = if symbol == '\t' {
                (' ', 8 - glyphs.len() % 8)
            } else {
                (symbol, 1)
            };
            glyphs.extend(std::iter::repeat_n(
                Glyph::new(symbol, tone, emphasis),
                copies,
            ));
        }
        // What does not fit goes on, indented, in the next rows.
        let first = draw::wrap(&glyphs, width)
            .into_iter()
            .next()
            .unwrap_or_default();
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
    let has = |wanted: &[Emphasis], row: &Vec<Glyph>| {
        row.iter().any(|glyph| wanted.contains(&glyph.emphasis))
    };
    let marked = |wanted: &[Emphasis]| {
        rows.iter()
            .position(|row| has(wanted, row))
            .zip(rows.iter().rposition(|row| has(wanted, row)))
    };
    let follow = || match marked(&[Emphasis::Selected])
        .or_else(|| marked(&[Emphasis::Result]).filter(|_| pane.view == View::Source))
        .or_else(|| marked(&[Emphasis::Redex, Emphasis::Culprit]))
    {
        Some((first, last)) if first < pane.drawn_from || last >= pane.drawn_from + height => {
            first.saturating_sub(height.saturating_sub(last + 1 - first) / 2)
        }
        _ => pane.drawn_from,
    };
    pane.drawn_from = pane
        .scroll
        .unwrap_or_else(follow)
        .min(rows.len().saturating_sub(height));
    pane.scroll = pane.scroll.map(|_| pane.drawn_from);
    surface.rows(area, &rows[pane.drawn_from..]);
}
