//! Saying what the overwritten node was: beside it, where the picture has left room, and otherwise
//! in a caption. The layout keeps no room for this, so it is not bent out of shape by it.

use std::ops::Range;

use super::paint::Picture;
use super::{Emphasis, Glyph, crop, glyphs, width, wrap};
use crate::scene::Tone;

/// In a wide pane, no more of the text than this stands beside the node.
const LONGEST_NOTE: usize = 48;

fn note(text: &str) -> Vec<Glyph> {
    glyphs(text, Tone::Plain, Emphasis::ResultNote)
}

/// `word` is the note that the node has, if the node is in the picture.
pub fn caption(word: Option<&str>, was: &str, columns: usize, rows: usize) -> Vec<Vec<Glyph>> {
    let text = note(&format!("{}: was {was}", word.unwrap_or("last step")));
    let first = wrap(&text, columns).into_iter().next().unwrap_or_default();
    if rows < 2 || first.len() == text.len() {
        return vec![crop(&text, columns)];
    }
    let rest = crop(&[&note(" "), &text[first.len()..]].concat(), columns);
    vec![first, rest]
}

/// Writes the note in place of `word`, or below or above the node. Says whether there was room, for
/// a picture that may have the columns and rows of `room`.
pub fn note_beside(
    picture: &mut Picture,
    node: usize,
    word: &str,
    was: &str,
    room: (usize, usize),
) -> bool {
    let text = crop(&note(&format!("was {was}")), LONGEST_NOTE);
    let length = width(&text) as isize;
    let (row, columns) = (picture.nodes[node].row, picture.nodes[node].columns.clone());
    let ends_in_word = |(notes_row, _, glyphs): &(usize, usize, Vec<Glyph>)| {
        (row..=row + 1).contains(notes_row) && glyphs.ends_with(&note(word))
    };
    let Some(notes) = picture.texts.iter().position(ends_in_word) else {
        return false;
    };
    let (word_row, start, all_notes) = picture.texts[notes].clone();
    let word_end = start + width(&all_notes);
    let word_columns = word_end - word.len()..word_end;
    let is_only_note = all_notes.len() == word.len() + 1;

    // Places for its first column, the best first.
    let mut places = vec![(word_row, word_columns.start as isize)];
    let centred = (columns.start + columns.end) as isize / 2 - length / 2;
    let has_edges_down = picture
        .edges
        .iter()
        .any(|edge| edge.from == node && !edge.is_tail);
    if word_row > row && is_only_note {
        places.extend(outwards(centred, length / 2).map(|x| (word_row, x)));
        places.push((word_row, word_end as isize - length));
    }
    if !has_edges_down {
        places.extend(outwards(centred, length / 2).map(|x| (word_row + 1, x)));
    }
    let fits = |&(y, x): &(usize, isize)| {
        let span = (x + length).max(picture.width as isize) - x.min(0);
        let is_free = |column: isize| {
            let is_word = y == word_row && word_columns.contains(&(column.max(0) as usize));
            column < 0 || is_word || is_blank(picture, y, column as usize)
        };
        y < room.1 && span <= room.0 as isize && (x - 1..=x + length).all(is_free)
    };
    let place = places.into_iter().find(fits);
    // Failing those, a row is added above the top.
    let above = outwards(centred, length / 2)
        .find(|&x| (x + length).max(picture.width as isize) - x.min(0) <= room.0 as isize);
    let has_room_above = row == 0 && picture.rows.len() < room.1;
    let Some((y, x)) = place.or(above.filter(|_| has_room_above).map(|x| (0, x))) else {
        return false;
    };
    // The dot before the word stays only if the note follows it.
    let is_in_its_place = place == Some((word_row, word_columns.start as isize));
    let erased = if is_only_note || is_in_its_place {
        word.len()
    } else {
        word.len() + 2
    };
    let (.., shortened) = &mut picture.texts[notes];
    shortened.truncate(all_notes.len() - erased);
    let blanks = glyphs(&" ".repeat(erased), Tone::Plain, Emphasis::None);
    overwrite(picture, word_row, word_end - erased..word_end, &blanks);
    picture.shift(x.min(0).unsigned_abs(), usize::from(place.is_none()));
    let x = x.max(0) as usize;
    overwrite(picture, y, x..x + length as usize, &text);
    let whole = &mut picture.nodes[node].text;
    *whole = format!("{}was {was}", whole.strip_suffix(word).unwrap_or(whole));
    picture.texts.push((y, x, text));
    picture.trim();
    true
}

/// `middle`, and then the numbers to either side of it.
fn outwards(middle: isize, most: isize) -> impl Iterator<Item = isize> {
    (0..most).flat_map(move |distance| [middle + distance, middle - distance])
}

/// The glyphs of a row that lie wholly to the left of a column.
fn glyphs_before(row: &[Glyph], column: usize) -> usize {
    super::line::fitting(row, column)
}

fn is_blank(picture: &Picture, row: usize, column: usize) -> bool {
    let glyph = picture
        .rows
        .get(row)
        .and_then(|row| row.get(glyphs_before(row, column)));
    glyph.is_none_or(|glyph| {
        glyph.symbol == ' ' && matches!(glyph.emphasis, Emphasis::None | Emphasis::ResultNote)
    })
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
