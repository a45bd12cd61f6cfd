//! Breaking one long line of a stage into indented ones.

use std::ops::Range;

use crate::term::deep;

const WIDTH: usize = 78;
/// Past this, lines are not indented further.
const DEEPEST: usize = 48;

/// `breaks` are the offsets of spaces, each with its depth in the term. A piece that is too long is
/// broken at all its shallowest spaces.
pub fn broken(text: &str, breaks: &[(usize, usize)]) -> String {
    let mut lines = String::new();
    write(text, 0..text.len(), breaks, 0, &mut lines);
    lines
}

fn write(
    text: &str,
    piece: Range<usize>,
    breaks: &[(usize, usize)],
    indent: usize,
    lines: &mut String,
) {
    let fits = text[piece.clone()].chars().nth(WIDTH - indent).is_none();
    let Some(shallowest) = breaks
        .iter()
        .map(|&(_, depth)| depth)
        .min()
        .filter(|_| !fits && indent < DEEPEST)
    else {
        return lines.push_str(&text[piece]);
    };
    let mut start = piece.start;
    let mut first_break = 0;
    let ends = breaks
        .iter()
        .enumerate()
        .filter(|(_, (_, depth))| *depth == shallowest)
        .map(|(index, &(at, _))| (index, at));
    for (index, end) in ends.chain([(breaks.len(), piece.end)]) {
        if start > piece.start {
            lines.push('\n');
            lines.extend(std::iter::repeat_n(' ', indent + 2));
        }
        deep(|| {
            write(
                text,
                start..end,
                &breaks[first_break..index],
                indent + 2,
                lines,
            )
        });
        start = end + 1;
        first_break = index + 1;
    }
}
