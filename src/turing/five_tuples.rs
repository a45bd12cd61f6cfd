//! Moves as rows of five, as simulators on the web take them.
//!
//! ```text
//! state read write direction next
//! (state, read, next, write, direction)
//! ```
//!
//! `*` is a *wildcard*: on the left it stands for any state or symbol that has no row of its own,
//! and on the right for no change. The machine starts in `0`, and stops in any state whose name
//! starts with `halt`.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::facts::{Facts, Form, Word, direction, symbol};
use super::program::Move;
use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::term::Name;

const WILDCARD: &str = "*";
/// Wildcards are written out as moves, up to so many.
const MOST_MOVES: usize = 1 << 20;

pub struct Row<'a> {
    words: [Word<'a>; 5],
    has_commas: bool,
}

/// The line as a row, if it has five parts. A last `!`, which marks a breakpoint, is ignored.
pub fn row<'a>(file: &'a File, words: &[Word<'a>]) -> Option<Row<'a>> {
    let plain = match words {
        [row @ .., ("!", _)] if row.len() == 5 => row,
        _ => words,
    };
    let bytes = file.range(words.first()?.1.to(words.last()?.1))?;
    let listed = comma_separated(file, &file.text[bytes.clone()], bytes.start);
    let has_commas = listed.len() == 5;
    let words: [Word; 5] = if has_commas { &listed } else { plain }.try_into().ok()?;
    let is_setting = words[0].0.split(' ').next() == Some("accept") && symbol(words[1]).is_err();
    (!is_setting).then_some(Row { words, has_commas })
}

fn comma_separated<'a>(file: &File, text: &'a str, start: usize) -> Vec<Word<'a>> {
    let inside = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let mut at = start + usize::from(inside.is_some());
    let mut words = Vec::new();
    for piece in inside.unwrap_or(text).split(',') {
        let first = at + piece.len() - piece.trim_start().len();
        words.push((piece.trim(), file.span(first..first + piece.trim().len())));
        at += piece.len() + 1;
    }
    words
}

/// Adds the moves that the rows stand for.
pub fn add_all(facts: &mut Facts, rows: &[Row], tape: &str) -> Result<(), Diagnostic> {
    if rows.is_empty() {
        return Ok(());
    }
    let mut rows = in_order(rows);
    let mut states = IndexSet::new();
    let mut symbols: IndexSet<char> = tape.chars().collect();
    for &([(from, _), reads, (to, _), writes, _], _) in &rows {
        states.extend([from, to].into_iter().filter(|&state| state != WILDCARD));
        for word in [reads, writes]
            .into_iter()
            .filter(|word| word.0 != WILDCARD)
        {
            symbols.insert(symbol(word)?);
        }
    }
    symbols.insert(
        facts
            .usual_blank(|blank| symbols.contains(&blank))
            .unwrap_or('_'),
    );
    facts.form = Form::FiveTuple;
    if facts.start.is_none() && states.contains("0") {
        facts.start = Some(Name::new("0"));
    }
    if facts.accepting.is_empty() {
        facts.only_halts = true;
        let halting = states.iter().filter(|state| state.starts_with("halt"));
        facts
            .accepting
            .extend(halting.map(|state| Name::new(state)));
    }
    rows.sort_by_key(|(words, _)| generality(words));
    for equally_general in rows.chunk_by(|(one, _), (next, _)| generality(one) == generality(next))
    {
        let covered = facts
            .moves
            .iter()
            .map(|row| (row.from, row.reads))
            .collect();
        for &(words, span) in equally_general {
            add_instances(facts, words, span, (&states, &symbols), &covered)?;
        }
    }
    facts.moves.sort_by_key(|row| row.span.start);
    Ok(())
}

/// Each row as state, read, next state, write and direction. The order that the rows are written
/// in is the one that puts more directions in their place.
fn in_order<'a>(rows: &[Row<'a>]) -> Vec<([Word<'a>; 5], Span)> {
    let directions_in = |column: usize| {
        rows.iter()
            .filter(|row| direction(row.words[column]).is_ok())
            .count()
    };
    let has_direction_last = directions_in(4) + usize::from(rows[0].has_commas) > directions_in(3);
    let ordered = |row: &Row<'a>| {
        let [from, reads, third, fourth, fifth] = row.words;
        let words = if has_direction_last {
            row.words
        } else {
            [from, reads, fifth, third, fourth]
        };
        (words, from.1.to(fifth.1))
    };
    rows.iter().map(ordered).collect()
}

/// A row for any state yields to one for any symbol, and that to one without wildcards.
fn generality([from, reads, ..]: &[Word; 5]) -> (bool, bool) {
    (from.0 == WILDCARD, reads.0 == WILDCARD)
}

/// Adds the row's move for each situation that it fits, and that is not `covered` already.
fn add_instances(
    facts: &mut Facts,
    [(from, _), reads, (to, _), writes, way]: [Word; 5],
    span: Span,
    (states, symbols): (&IndexSet<&str>, &IndexSet<char>),
    covered: &FxHashSet<(Name, char)>,
) -> Result<(), Diagnostic> {
    let sources: Vec<Name> = match from {
        WILDCARD => states.iter().map(|state| Name::new(state)).collect(),
        _ => vec![Name::new(from)],
    };
    let read: Vec<char> = match reads.0 {
        WILDCARD => symbols.iter().copied().collect(),
        _ => vec![symbol(reads)?],
    };
    if facts.moves.len() + sources.len() * read.len() > MOST_MOVES {
        let message = "the wildcards stand for more than a million moves";
        return Err(Diagnostic::new(ErrorKind::Limit, message).at(span));
    }
    for from in sources {
        for &reads in read
            .iter()
            .filter(|&&reads| !covered.contains(&(from, reads)))
        {
            facts.moves.push(Move {
                from,
                reads,
                to: if to == WILDCARD { from } else { Name::new(to) },
                writes: if writes.0 == WILDCARD {
                    reads
                } else {
                    symbol(writes)?
                },
                direction: direction(way)?,
                span,
            });
        }
    }
    Ok(())
}
