//! The program's text, with the equation just applied, the next redex and the selection marked.
//!
//! In Haskell and L a *gutter* beside the text points at what the last step used.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::listing::{Listing, POINTER, has_layout, scrolled};
use crate::draw::{self, Emphasis, Glyph, glyphs};
use crate::machine::Rule;
use crate::scene::{Marks, Tone, shorten};
use crate::source::{self, File};
use crate::syntax::haskell::code_of;
use crate::syntax::options_comment;
use crate::term::Notation;
use crate::timeline::Moment;
use crate::ui::Document;
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, styled};

/// Only this many bytes to either side of the mark are laid out.
const REACH: usize = 20_000;
const GUTTER: usize = 2;

/// The places to mark. The last decides which file is shown.
fn marks(document: &Document, lane: &mut Lane) -> Vec<(source::Span, Emphasis)> {
    let now = lane.timeline.now();
    let selected = lane
        .branch
        .map(|branch| document.tree.branches[branch].span);
    let selected = selected.or_else(|| lane.selected_span(&now.scene));
    let end = lane
        .timeline
        .told_end()
        .filter(|end| end.question.is_none());
    let applied = now.account.as_ref().map(|account| account.event.span);
    let mut marks = Vec::new();
    match end {
        // Of a lambda term, the last step is marked only if the run ends here with a cause.
        _ if !has_layout(notation(document)) => {
            let has_cause = end.is_some_and(|end| end.cause.is_some());
            let is_marked = !document.program.is_lambda() || has_cause;
            marks.push((now.scene.origin, Emphasis::Redex));
            marks.extend(
                applied
                    .filter(|_| is_marked)
                    .map(|span| (span, Emphasis::Result)),
            );
        }
        Some(end) if end.cause.is_none() && end.span != source::Span::NONE => {
            marks.push((end.span, Emphasis::Culprit))
        }
        _ => {
            let applied = applied.filter(|&span| document.sources.locate(span).is_some());
            marks.push(applied.map_or((now.scene.origin, Emphasis::Redex), |span| {
                (span, Emphasis::Result)
            }));
        }
    }
    marks.extend(selected.map(|span| (span, Emphasis::Selected)));
    marks
}

fn notation(document: &Document) -> Notation {
    match document.stage {
        Some(_) => Notation::Lambda,
        None => document.written.input.notation,
    }
}

/// That of a module or of the library may not be the user's own.
fn notation_of(document: &Document, file: &File) -> Notation {
    match notation(document) {
        own if std::ptr::eq(file, document.sources.main()) => own,
        _ if file.name.ends_with(".lhs") => Notation::LiterateHaskell,
        Notation::LiterateHaskell => Notation::Haskell,
        _ if file.name.ends_with(".hs") => Notation::Haskell,
        own => own,
    }
}

fn shown_file<'a>(
    document: &'a Document,
    marks: &[(source::Span, Emphasis)],
) -> (&'a File, Range<usize>) {
    let located = marks
        .iter()
        .rev()
        .find_map(|(span, _)| document.sources.locate(*span));
    located.unwrap_or((document.sources.main(), 0..0))
}

/// In Haskell and L, the file and the line.
pub fn title(document: &Document, lane: &mut Lane) -> String {
    let (file, marked) = shown_file(document, &marks(document, lane));
    if !has_layout(notation(document)) || file.name.starts_with(['-', '<']) {
        "Source".into()
    } else if document.sources.library().contains(file.span(0..0)) {
        // The Prelude is kept in several files, which are no modules that a user knows.
        let module = match file.short_name() {
            part if part.starts_with("Prelude.") => "Prelude",
            module => module,
        };
        format!("{module}, in the library")
    } else {
        format!("{}:{}", file.short_name(), file.place(marked.start).line)
    }
}

/// Gives what the variables stand for, if that has no room beside the equation. In other notations
/// it gives the name of the file if that is not the user's own.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    document: &Document,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let marks = marks(document, lane);
    let (file, centre) = shown_file(document, &marks);
    let window = window(document, file, &centre);
    let within = |span: source::Span| {
        let bytes = file.range(span)?;
        Some(bytes.start.checked_sub(window.start)?..bytes.end - window.start)
    };
    let mut listing = Listing::new(&file.text[window.clone()], notation_of(document, file));
    listing.dimmed = dimmed(document, file, window.clone());
    listing.marks = marks
        .iter()
        .filter_map(|&(span, emphasis)| Some((within(span)?, emphasis)))
        .collect();
    let width = usize::from(area.width);
    if !has_layout(notation(document)) {
        scrolled(surface, area, &listing.rows(width), pane);
        let is_own = std::ptr::eq(file, document.sources.main());
        return Vec::from_iter((!is_own).then(|| styled(&file.name, surface.theme.muted)));
    }

    let now = lane.timeline.now();
    let used = UsedLines::find(&mut listing, &now, within);
    let mut rows = listing.lines();
    let mut bindings = match (&now.account, &used) {
        (Some(account), Some(_)) if !account.bindings.is_empty() => {
            Some(format!("with {}", account.bindings.join(", ")))
        }
        _ => None,
    };
    for (number, row) in rows.iter_mut().enumerate() {
        let sign = used.as_ref().and_then(|used| used.sign(number));
        let gutter = match sign {
            Some(sign) => glyphs(&format!("{sign} "), Tone::Plain, Emphasis::ResultNote),
            None => glyphs("  ", Tone::Plain, Emphasis::None),
        };
        *row = [gutter, showing_the_mark(row, width.saturating_sub(GUTTER))].concat();
        if sign == Some(POINTER)
            && let Some(text) =
                bindings.take_if(|text| draw::width(row) + text.chars().count() + 3 <= width)
        {
            let text = format!("{text:>0$}", width - draw::width(row));
            row.extend(glyphs(&text, Tone::Plain, Emphasis::ResultNote));
        }
    }
    scrolled(surface, area, &rows, pane);
    let remark = |text: String| {
        styled(
            shorten(&text, width.saturating_sub(4).max(1)),
            surface.theme.result_note,
        )
    };
    Vec::from_iter(bindings.map(remark))
}

/// The lines of what the last step used, and the one among them that gave its result.
struct UsedLines {
    all: Range<usize>,
    chosen: usize,
}

impl UsedLines {
    /// Of an equation with guards, only the one that held stays marked.
    fn find(
        listing: &mut Listing,
        now: &Moment,
        within: impl Fn(source::Span) -> Option<Range<usize>>,
    ) -> Option<UsedLines> {
        let text = listing.text;
        let place = listing
            .marks
            .iter()
            .position(|(_, emphasis)| *emphasis == Emphasis::Result)?;
        let (used, _) = listing.marks[place].clone();
        let line_of = |byte: usize| {
            text.as_bytes()[..byte.min(text.len())]
                .iter()
                .filter(|&&c| c == b'\n')
                .count()
        };
        let all = line_of(used.start)..line_of(used.end) + 1;
        let is_equation = now.account.as_ref()?.event.rule == Rule::Equation;
        let outline = now.scene.outline.as_ref();
        let result = outline.and_then(|outline| Some(outline[outline.find(Marks::is_last)?].span));
        let branch = now
            .guard
            .or(result)
            .filter(|_| is_equation)
            .and_then(within);
        let Some(branch) = branch.filter(|branch| used.contains(&branch.start)) else {
            return Some(UsedLines {
                chosen: all.start,
                all,
            });
        };
        let start = text[..branch.start]
            .rfind('\n')
            .map_or(0, |newline| newline + 1);
        let end = text
            .get(branch.end..)
            .and_then(|rest| rest.find('\n'))
            .map_or(used.end, |rest| branch.end + rest);
        listing.marks[place] = (start.max(used.start)..end.min(used.end), Emphasis::Result);
        Some(UsedLines {
            chosen: line_of(branch.start),
            all,
        })
    }

    fn sign(&self, line: usize) -> Option<char> {
        if line == self.chosen {
            Some(POINTER)
        } else {
            self.all.contains(&line).then_some('│')
        }
    }
}

/// A line in `room` columns. Its start is left out if the mark would otherwise be out of sight.
fn showing_the_mark(line: &[Glyph], room: usize) -> Vec<Glyph> {
    let mark = line
        .iter()
        .position(|glyph| glyph.emphasis != Emphasis::None);
    match mark {
        Some(mark) if draw::width(line) > room && mark > room * 2 / 3 => {
            let first = (mark - room / 3).min(line.len().saturating_sub(room) + 1);
            let ellipsis = glyphs("…", Tone::Muted, Emphasis::None);
            draw::crop(&[&ellipsis, &line[first.min(mark)..]].concat(), room)
        }
        _ => draw::crop(line, room),
    }
}

/// The whole lines to lay out. Of the library, that is only the function at work.
fn window(document: &Document, file: &File, centre: &Range<usize>) -> Range<usize> {
    let marked = file.span(centre.clone());
    let definitions = document
        .program
        .functional()
        .into_iter()
        .flat_map(|program| program.definitions());
    let around = definitions
        .map(|definition| definition.body.span())
        .filter(|span| span.contains(marked));
    let function = around
        .min_by_key(|span| span.start)
        .and_then(|span| file.range(span));
    let is_library = document.sources.library().contains(marked) && has_layout(notation(document));
    let wanted = match function {
        Some(function) if is_library => function,
        _ => centre.start.saturating_sub(REACH)..centre.start + REACH,
    };
    let start = file.text.floor_char_boundary(wanted.start);
    let end = file.text.ceil_char_boundary(wanted.end);
    let line_start = file.text[..start]
        .rfind('\n')
        .filter(|newline| start - newline < REACH);
    let line_end = file.text[end..].find('\n').filter(|&rest| rest < REACH);
    line_start.map_or(if start < REACH { 0 } else { start }, |newline| newline + 1)
        ..end + line_end.unwrap_or(0)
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
    let mut listing = Listing::new(&file.text[start..end], notation(document));
    listing.dimmed = dimmed(document, file, start..end);
    surface.rows(area, &listing.rows(area.width.into()));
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
    if notation_of(document, file) == Notation::LiterateHaskell {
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
    let rows = Listing::new(text, Notation::Lambda).rows(area.width.into());
    scrolled(surface, area, &rows, pane);
}

/// A sample's code, below as many of its comments as there is room for.
pub fn preview(surface: &mut Surface, area: Rect, text: &str, notation: Notation) {
    let text = if options_comment(text).is_some() {
        text.split_once('\n').map_or(text, |(_, rest)| rest)
    } else {
        text
    };
    let rows = Listing::new(text, notation).rows(area.width.into());
    let code = rows
        .iter()
        .position(|row| row.first().is_some_and(|glyph| glyph.tone != Tone::Muted))
        .unwrap_or(0);
    let first = rows.len().saturating_sub(area.height.into()).min(code);
    surface.rows(area, &rows[first..]);
}
