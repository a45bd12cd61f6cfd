//! Saying what the overwritten node was, right beside it.
//!
//! The layout keeps room only for a word, so it is not bent out of shape by a long text. The note is
//! fitted in afterwards: it may be abridged or take two lines, and the wires under the node may be
//! *stretched* to make rows for it. A caption is the last resort.

mod wording;

use std::ops::Range;

use self::wording::{LONGEST_LINE, abridgements, in_two_lines};
use super::layout::Direction;
use super::paint::{DrawnNode, Picture};
use super::{Emphasis, Glyph, crop, glyphs, width};
use crate::scene::Tone;

// The cheapest note is the one that is written.
/// Each character that is left out costs one more.
const ABRIDGING_COST: usize = 4;
const CUTTING_COST: usize = 14;
const SECOND_LINE_COST: usize = 12;
const STRETCHING_COST: usize = 2;
const LEFT_COST: usize = 3;
const BELOW_COST: usize = 4;
const ABOVE_COST: usize = 18;
/// For sharing a row with another node that is close by, whose note it might seem to be.
const NEIGHBOUR_COST: usize = 6;
const MOST_STRETCHED: usize = 2;
const ARROW: &str = " ↓";
/// They set the note apart from the code of the nodes around it.
const BRACKETS: [char; 2] = ['‹', '›'];

fn note(text: &str) -> Vec<Glyph> {
    glyphs(text, Tone::Plain, Emphasis::ResultNote)
}

/// One line. `word` is the note that the node has, if the node is in the picture.
pub fn caption(word: Option<&str>, was: &str, columns: usize) -> Vec<Glyph> {
    let lead = word.unwrap_or("last step");
    let mut line = Vec::new();
    for text in abridgements(was) {
        line = note(&format!("{lead}: {text}"));
        if width(&line) <= columns {
            break;
        }
    }
    crop(&line, columns)
}

/// A note, and the row and column of its corner, which may be outside the picture.
struct Placing {
    cost: usize,
    stretched: usize,
    lines: Vec<Vec<Glyph>>,
    row: isize,
    column: isize,
}

/// The picture with the note instead of `word`, if that fits in the columns and rows of `room`,
/// and what the note costs.
pub fn with_note(
    picture: &Picture,
    node: usize,
    word: &str,
    was: &str,
    room: (usize, usize),
) -> Option<(Picture, usize)> {
    let mut versions = vec![without_word(picture, node, word)?];
    while versions.len() <= MOST_STRETCHED
        && let Some(longer) = stretched(&versions[versions.len() - 1], picture.nodes[node].row)
    {
        versions.push(longer);
    }
    let mut best: Option<Placing> = None;
    let texts = abridgements(was);
    let longest = texts.first()?.chars().count();
    for (abridged, text) in texts.into_iter().enumerate() {
        let left_out = longest.saturating_sub(text.chars().count());
        let [open, close] = BRACKETS;
        let enclosed = format!("{open}{text}{close}");
        for lines in [Some(vec![enclosed.clone()]), in_two_lines(&enclosed)]
            .into_iter()
            .flatten()
        {
            let lines: Vec<Vec<Glyph>> = lines.iter().map(|line| note(line)).collect();
            for (stretched, version) in versions.iter().enumerate() {
                let least = ABRIDGING_COST * abridged
                    + left_out
                    + CUTTING_COST * usize::from(text.ends_with('…'))
                    + SECOND_LINE_COST * (lines.len() - 1)
                    + STRETCHING_COST * stretched;
                let is_better = |cost| best.as_ref().is_none_or(|best| cost < best.cost);
                if is_better(least)
                    && let Some((cost, row, column)) = best_place(version, node, &lines, room)
                    && is_better(least + cost)
                {
                    best = Some(Placing {
                        cost: least + cost,
                        stretched,
                        lines: lines.clone(),
                        row,
                        column,
                    });
                }
            }
        }
    }
    let mut best = best?;
    if best.row + best.lines.len() as isize == picture.nodes[node].row as isize {
        best.lines.last_mut()?.extend(note(ARROW));
    }
    let mut picture = versions.swap_remove(best.stretched);
    picture.shift(
        best.column.min(0).unsigned_abs(),
        best.row.min(0).unsigned_abs(),
    );
    let column = best.column.max(0) as usize;
    for (row, line) in (best.row.max(0) as usize..).zip(best.lines) {
        overwrite(&mut picture, row, column..column + width(&line), &line);
        picture.texts.push((row, column, line));
    }
    let whole = &mut picture.nodes[node].text;
    *whole = format!("{}was {was}", whole.strip_suffix(word).unwrap_or(whole));
    picture.trim();
    Some((picture, best.cost))
}

fn without_word(picture: &Picture, node: usize, word: &str) -> Option<Picture> {
    let row = picture.nodes[node].row;
    let ends_in_word = |(notes_row, _, glyphs): &(usize, usize, Vec<Glyph>)| {
        (row..=row + 1).contains(notes_row) && glyphs.ends_with(&note(word))
    };
    let notes = picture.texts.iter().position(ends_in_word)?;
    let mut picture = picture.clone();
    let (row, start, text) = &mut picture.texts[notes];
    let end = *start + width(text);
    text.truncate(text.len() - word.len());
    while text
        .pop_if(|glyph| matches!(glyph.symbol, ' ' | '·'))
        .is_some()
    {}
    let (row, erased) = (*row, *start + width(text)..end);
    let blanks = glyphs(&" ".repeat(erased.len()), Tone::Plain, Emphasis::None);
    overwrite(&mut picture, row, erased.clone(), &blanks);
    lengthen_arrow(&mut picture, row, erased);
    picture.texts.retain(|(.., glyphs)| !glyphs.is_empty());
    picture.trim();
    Some(picture)
}

/// An arrow that pointed at the `erased` word goes on to what is left of the label.
fn lengthen_arrow(picture: &mut Picture, row: usize, erased: Range<usize>) {
    let Some((edge, tip)) = picture.edges.iter_mut().find_map(|edge| {
        let &(tip, y) = edge.cells.last()?;
        let is_beside = y == row && (erased.end..=erased.end + 1).contains(&tip);
        (edge.arrow == Some(Direction::Left) && is_beside).then_some((edge, tip))
    }) else {
        return;
    };
    let new_tip = tip - erased.len();
    edge.cells.extend((new_tip..tip).rev().map(|x| (x, row)));
    let symbol = if edge.is_spine { '━' } else { '─' };
    let Some(&arrow) = glyph_at(picture, row, tip) else {
        return;
    };
    let mut wire = vec![Glyph { symbol, ..arrow }; erased.len() + 1];
    wire[0] = arrow;
    overwrite(picture, row, new_tip..tip + 1, &wire);
}

/// The cost, row and column of the best free place that touches the node.
fn best_place(
    picture: &Picture,
    node: usize,
    lines: &[Vec<Glyph>],
    room: (usize, usize),
) -> Option<(usize, isize, isize)> {
    let length = lines.iter().map(|line| width(line)).max()? as isize;
    if length > LONGEST_LINE as isize {
        return None;
    }
    let height = lines.len() as isize;
    let row = picture.nodes[node].row as isize;
    let body = &picture.nodes[node].columns;
    let label = with_name_and_notes(picture, node);
    let (start, end) = (body.start as isize, body.end as isize);
    let mut places = Vec::new();
    // A name or a note has no blank around it, as a highlighted body has.
    // Raised, its last line would seem to go on from the node's other notes.
    let most_raised = if label.end > body.end { 0 } else { height - 1 };
    for raised in 0..=most_raised {
        let gap = if label.end > body.end { 2 } else { 1 };
        places.push((raised as usize, row - raised, label.end as isize + gap));
        let gap = if label.start < body.start { 2 } else { 1 };
        let left = label.start as isize - gap - length;
        places.push((LEFT_COST + raised as usize, row - raised, left));
    }
    // Under it, the note may just miss the node, so as to keep clear of a wire.
    for column in start - length - 1..=end + 1 {
        let off_centre = (2 * column + length).abs_diff(start + end) / 12;
        places.push((BELOW_COST + off_centre, row + 1, column));
    }
    // Over it, the note would read as its parent, were it not for an arrow at its end.
    let last = lines.last().map_or(0, |line| width(line)) as isize;
    for tip in start..end {
        places.push((ABOVE_COST, row - height, tip - last - 1));
    }
    let fits = |&(_, y, x): &(usize, isize, isize)| {
        let arrow = if y + height == row {
            ARROW.chars().count() as isize
        } else {
            0
        };
        let columns = (x + length + arrow).max(picture.width as isize) - x.min(0);
        let rows = (y + height).max(picture.rows.len() as isize) - y.min(0);
        let is_free = |(y, line): (isize, &Vec<Glyph>)| {
            let mut around = (x - 1).max(0)..=x + width(line) as isize + arrow;
            // One blank after `next` would make a phrase of the two.
            let follows_a_note = || {
                let before = glyph_at(picture, y as usize, (x - 2).max(0) as usize);
                before.is_some_and(|glyph| glyph.emphasis == Emphasis::RedexNote)
            };
            y < 0 || around.all(|x| is_blank(picture, y as usize, x as usize)) && !follows_a_note()
        };
        columns <= room.0 as isize && rows <= room.1 as isize && (y..).zip(lines).all(is_free)
    };
    let with_neighbours = |(cost, y, x): (usize, isize, isize)| {
        let others = picture
            .nodes
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != node);
        let neighbours = others.filter(|(_, other)| {
            (y..y + height).contains(&(other.row as isize))
                && other.columns.end as isize + 3 > x
                && (other.columns.start as isize) < x + length + 3
        });
        (cost + NEIGHBOUR_COST * neighbours.count(), y, x)
    };
    let centred = (start + end - length) / 2;
    let places = places.into_iter().filter(fits).map(with_neighbours);
    places.min_by_key(|&(cost, _, x)| (cost, x.abs_diff(centred)))
}

/// The columns of a node's whole label.
fn with_name_and_notes(picture: &Picture, node: usize) -> Range<usize> {
    let node = &picture.nodes[node];
    let mut columns = node.columns.clone();
    for (_, start, text) in picture.texts.iter().filter(|(row, ..)| *row == node.row) {
        if *start == node.columns.end {
            columns.end = start + width(text);
        } else if start + width(text) == node.columns.start {
            columns.start = *start;
        }
    }
    columns
}

/// With a new row below `row`, unless that would part an arrowhead, a note or a line from its node.
fn stretched(picture: &Picture, row: usize) -> Option<Picture> {
    let is_parted = picture
        .edges
        .iter()
        .any(|edge| match (edge.arrow, edge.cells.last()) {
            (Some(Direction::Down), Some(&(_, y))) => y == row,
            (Some(Direction::Up), Some(&(_, y))) => y == row + 1,
            _ => false,
        });
    let is_note = |glyph: &Glyph| glyph.emphasis == Emphasis::RedexNote;
    let is_wrapped = |node: &DrawnNode| (node.row..node.row + node.lines - 1).contains(&row);
    if is_parted
        || picture.nodes.iter().any(is_wrapped)
        || picture.rows.get(row + 1)?.iter().any(is_note)
    {
        return None;
    }
    let mut picture = picture.clone();
    picture.rows.insert(row + 1, Vec::new());
    let lower = |y: &mut usize| *y += usize::from(*y > row);
    let mut wires = Vec::new();
    for edge in &mut picture.edges {
        let from = &picture.nodes[edge.from];
        if edge.leaves_a_fork && from.row == row {
            wires.push((edge.is_spine, from.anchor, Tone::Plain));
        }
        let mut cells: Vec<(usize, usize)> = Vec::new();
        for &(x, mut y) in &edge.cells {
            lower(&mut y);
            if cells.last().is_some_and(|last| last.1.abs_diff(y) > 1) {
                cells.push((x, row + 1));
                wires.push((edge.is_spine, x, edge.tone));
            }
            cells.push((x, y));
        }
        edge.cells = cells;
    }
    // Where wires run together, the spine is on top.
    wires.sort_by_key(|&(is_spine, ..)| is_spine);
    for (is_spine, x, tone) in wires {
        let wire = match is_spine {
            true => Glyph::new('┃', tone, Emphasis::Spine),
            false => Glyph::new('│', tone, Emphasis::Edge),
        };
        overwrite(&mut picture, row + 1, x..x + 1, &[wire]);
    }
    for node in &mut picture.nodes {
        lower(&mut node.row);
    }
    for (y, ..) in &mut picture.texts {
        lower(y);
    }
    lower(&mut picture.centre.0);
    Some(picture)
}

/// The glyphs of a row that lie wholly to the left of a column.
fn glyphs_before(row: &[Glyph], column: usize) -> usize {
    super::line::fitting(row, column)
}

fn glyph_at(picture: &Picture, row: usize, column: usize) -> Option<&Glyph> {
    let row = picture.rows.get(row)?;
    row.get(glyphs_before(row, column))
}

fn is_blank(picture: &Picture, row: usize, column: usize) -> bool {
    let glyph = glyph_at(picture, row, column);
    glyph.is_none_or(|glyph| glyph.symbol == ' ' && glyph.emphasis == Emphasis::None)
}

fn overwrite(picture: &mut Picture, row: usize, columns: Range<usize>, text: &[Glyph]) {
    if picture.rows.len() <= row {
        picture.rows.resize(row + 1, Vec::new());
    }
    let row = &mut picture.rows[row];
    let missing = columns.end.saturating_sub(width(row));
    row.extend(glyphs(&" ".repeat(missing), Tone::Plain, Emphasis::None));
    let replaced = glyphs_before(row, columns.start)..glyphs_before(row, columns.end);
    row.splice(replaced, text.iter().copied());
}
