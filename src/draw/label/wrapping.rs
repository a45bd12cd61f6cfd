//! Breaking a long text into a few lines, where it is least deep in brackets.

use crate::draw::{Emphasis, Glyph, glyphs, width};
use crate::scene::Tone;

pub const MOST_LINES: usize = 3;
const INDENT: &str = "  ";

// What a break costs.
const LINE_COST: usize = 6;
const DEPTH_COST: usize = 3;
/// For a line that starts with neither a bracket nor an operator, unless a comma comes before it.
const MID_PHRASE_COST: usize = 4;

/// The cheapest lines of at most `room` columns, if the text fits in [`MOST_LINES`] of them, and
/// what their breaks cost.
pub fn wrapped(text: &[Glyph], room: usize) -> Option<(Vec<Vec<Glyph>>, usize)> {
    let (cost, mut lines) = cheapest(text, &breaks(text), 0, room, MOST_LINES)?;
    for line in &mut lines[1..] {
        line.splice(0..0, glyphs(INDENT, Tone::Plain, Emphasis::None));
    }
    Some((lines, cost))
}

/// The place of each space outside a literal, and the cost of breaking there.
fn breaks(text: &[Glyph]) -> Vec<(usize, usize)> {
    let mut breaks = Vec::new();
    let mut depth = 0usize;
    for (place, glyph) in text.iter().enumerate() {
        match glyph.symbol {
            _ if glyph.tone == Tone::Literal => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ' ' if place > 0 && place + 1 < text.len() => {
                let next = text[place + 1];
                let starts_a_phrase = matches!(next.symbol, '(' | '[')
                    || matches!(next.tone, Tone::Operator | Tone::Keyword)
                    || text[place - 1].symbol == ',';
                let awkwardness = if starts_a_phrase { 0 } else { MID_PHRASE_COST };
                breaks.push((place, LINE_COST + DEPTH_COST * depth + awkwardness));
            }
            _ => {}
        }
    }
    breaks
}

/// The same for the text from `start` on, with its cost.
fn cheapest(
    text: &[Glyph],
    breaks: &[(usize, usize)],
    start: usize,
    room: usize,
    most_lines: usize,
) -> Option<(usize, Vec<Vec<Glyph>>)> {
    let indent = if start == 0 { 0 } else { INDENT.len() };
    let fits = |end: usize| indent + width(&text[start..end]) <= room;
    if fits(text.len()) {
        return Some((0, vec![text[start..].to_vec()]));
    }
    if most_lines == 1 {
        return None;
    }
    // Of two breaks that cost the same, the later fills its line better.
    let within_reach = breaks
        .iter()
        .rev()
        .filter(|&&(place, _)| place > start && fits(place));
    let ways = within_reach.filter_map(|&(place, cost)| {
        let (more, mut lines) = cheapest(text, breaks, place + 1, room, most_lines - 1)?;
        lines.insert(0, text[start..place].to_vec());
        Some((cost + more, lines))
    });
    ways.min_by_key(|&(cost, _)| cost)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(text: &str, room: usize) -> Option<Vec<String>> {
        let (lines, _) = wrapped(&glyphs(text, Tone::Plain, Emphasis::None), room)?;
        let written = |line: &Vec<Glyph>| line.iter().map(|glyph| glyph.symbol).collect();
        Some(lines.iter().map(written).collect())
    }

    #[test]
    fn a_text_breaks_between_its_outermost_parts() {
        assert_eq!(
            lines("Node (Node Leaf 1 Leaf) 2 (Node Leaf 1 Leaf)", 34).unwrap(),
            ["Node (Node Leaf 1 Leaf) 2", "  (Node Leaf 1 Leaf)"]
        );
    }

    #[test]
    fn a_text_that_needs_too_many_lines_is_not_wrapped() {
        assert_eq!(lines("one two three four five", 7), None);
    }
}
