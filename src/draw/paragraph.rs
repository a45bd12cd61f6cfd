//! A term on several rows, broken where a reader would break it.
//!
//! What follows `where` starts a row, and so does each further clause. Within a row, the break goes
//! to the space that is inside the fewest brackets, and before an operator if there is one.

use super::line::fitting;
use super::{Emphasis, Glyph, glyphs, width};
use crate::scene::Tone;

/// How far a row that goes on from the one before is indented.
const HANGING: usize = 2;
/// How many columns are worth wasting to break outside one more pair of brackets.
const BRACKET_COST: i32 = 10;
const WHERE: &str = "  where ";

/// A term in at most `most` rows of `room` columns. `fitted` gives its text in so many columns.
pub fn paragraph(
    room: usize,
    most: usize,
    fitted: impl Fn(usize) -> Vec<Glyph>,
) -> Vec<Vec<Glyph>> {
    // Breaking wastes some room, so the text is shortened until it fits.
    for tenths in [10, 8, 6, 5, 4] {
        let rows = broken(&fitted((room * most * tenths / 10).max(room)), room);
        if rows.len() <= most {
            return rows;
        }
    }
    vec![fitted(room)]
}

fn broken(line: &[Glyph], room: usize) -> Vec<Vec<Glyph>> {
    if width(line) <= room {
        return vec![line.to_vec()];
    }
    let Some(start) = find_muted(line, WHERE) else {
        return wrapped(line, 0, room);
    };
    let mut rows = wrapped(&line[..start], 0, room);
    let mut rest = &line[start..];
    let mut indent = 0;
    while width(rest) + indent > room
        && let Some(end) = find_muted(rest, "; ")
    {
        rows.extend(clause(&rest[..end], indent, room));
        rest = &rest[end + 2..];
        indent = WHERE.len();
    }
    rows.extend(clause(rest, indent, room));
    rows
}

/// The printer mutes the words that join a term to its clauses, and no others like them.
fn find_muted(line: &[Glyph], text: &str) -> Option<usize> {
    line.windows(text.len()).position(|window| {
        let is_muted = window.iter().all(|glyph| glyph.tone == Tone::Muted);
        is_muted && window.iter().map(|glyph| glyph.symbol).eq(text.chars())
    })
}

fn clause(text: &[Glyph], indent: usize, room: usize) -> Vec<Vec<Glyph>> {
    wrapped(&[&spaces(indent), text].concat(), WHERE.len(), room)
}

fn spaces(count: usize) -> Vec<Glyph> {
    glyphs(&" ".repeat(count), Tone::Plain, Emphasis::None)
}

/// The rows after the first hang a little further in than `indent`.
fn wrapped(line: &[Glyph], indent: usize, room: usize) -> Vec<Vec<Glyph>> {
    let hanging = spaces((indent + HANGING).min(room / 3));
    let mut rows: Vec<Vec<Glyph>> = Vec::new();
    let mut rest = line;
    while !rest.is_empty() {
        let lead: &[Glyph] = if rows.is_empty() { &[] } else { &hanging };
        let fits = fitting(rest, room - lead.len()).max(1);
        let space = best_space(rest, fits).filter(|_| fits < rest.len());
        rows.push([lead, &rest[..space.unwrap_or(fits)]].concat());
        rest = &rest[space.map_or(fits, |space| space + 1)..];
    }
    rows
}

/// The space to break at, among the later ones of the first `fits` glyphs.
fn best_space(line: &[Glyph], fits: usize) -> Option<usize> {
    let mut depth = 0i32;
    let mut best = None;
    for (at, glyph) in line.iter().enumerate().take(fits + 1) {
        match glyph.symbol {
            _ if glyph.tone == Tone::Literal => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ' ' if 4 * at >= fits => {
                let next = line.get(at + 1);
                let starts_a_part = line[at.saturating_sub(1)].symbol == ','
                    || next.is_some_and(|next| matches!(next.tone, Tone::Operator | Tone::Keyword));
                let wasted = (fits - at) as i32;
                let cost = BRACKET_COST * depth
                    + wasted
                    + if starts_a_part { 0 } else { BRACKET_COST / 2 };
                if best.is_none_or(|(lowest, _)| cost <= lowest) {
                    best = Some((cost, at));
                }
            }
            _ => {}
        }
    }
    best.map(|(_, at)| at)
}
