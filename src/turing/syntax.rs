//! The `.tm` notation: a Turing machine, a line for each fact.
//!
//! ```text
//! start q0
//! accept q3 q4
//! blank _
//! q0 1 -> q1 0 L
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::syntax::browse::{BranchKind, ParseTree};
use crate::syntax::scan::is_invisible;
use crate::term::Name;
use crate::turing::program::{Direction, Move, Table};

type Word<'a> = (&'a str, Span);

/// `#` is a common tape symbol, so it starts a comment only at the start of a line.
fn words<'a>(file: &File, line: &'a str, start: usize) -> Vec<Word<'a>> {
    let is_gap = |c: char| c.is_whitespace() || is_invisible(c);
    let mut at = start;
    let placed = line.split_inclusive(is_gap).map(|piece| {
        let (word, first) = (piece.trim_end_matches(is_gap), at);
        at += piece.len();
        (word, file.span(first..first + word.len()))
    });
    let is_comment = |word: &str| {
        word.starts_with("--") || word.starts_with("//") || line.trim_start().starts_with('#')
    };
    placed
        .filter(|(word, _)| !word.is_empty())
        .take_while(|(word, _)| !is_comment(word))
        .collect()
}

fn symbol((word, span): Word) -> Result<char, Diagnostic> {
    word.parse().map_err(|_| {
        Diagnostic::syntax(
            span,
            format!("a tape symbol is one character, and `{word}` is not"),
        )
    })
}

fn direction((word, span): Word) -> Result<Direction, Diagnostic> {
    match word {
        "L" => Ok(Direction::Left),
        "R" => Ok(Direction::Right),
        "N" => Ok(Direction::Nowhere),
        _ => Err(Diagnostic::syntax(
            span,
            format!("expected `L`, `R` or `N`, but found `{word}`"),
        )),
    }
}

pub fn parse(file: &File) -> Result<(ParseTree, Table), Diagnostic> {
    let (mut start, mut blank, mut accepting, mut moves) =
        (None, None, FxHashSet::default(), Vec::new());
    let (mut tree, mut offset) = (ParseTree::default(), 0);
    for line in file.text.split_inclusive('\n') {
        let words = words(file, line, offset);
        offset += line.len();
        let Some(span) = words.iter().map(|&(_, span)| span).reduce(Span::with) else {
            continue;
        };
        let twice = |what| Diagnostic::syntax(span, format!("there is already a `{what}` line"));
        match words[..] {
            [(from, _), reads, ("->" | "→", _), (to, _), writes, way] => {
                let (from, to) = (Name::new(from), Name::new(to));
                moves.push(Move {
                    from,
                    reads: symbol(reads)?,
                    to,
                    writes: symbol(writes)?,
                    direction: direction(way)?,
                    span,
                });
                continue;
            }
            _ if words
                .iter()
                .any(|(word, _)| word.contains("->") || word.contains('→')) =>
            {
                return Err(Diagnostic::syntax(
                    span,
                    "a move is a state and a symbol, `->`, then a state, a symbol and a direction",
                )
                .hint("put spaces between them, as in `q0 1 -> q1 0 L`"));
            }
            [("start", _), (state, _)] => start
                .replace(Name::new(state))
                .map_or(Ok(()), |_| Err(twice("start")))?,
            [("blank", _), word] => blank
                .replace(symbol(word)?)
                .map_or(Ok(()), |_| Err(twice("blank")))?,
            [("accept", _), _, ..] => accepting.extend(
                words[1..]
                    .iter()
                    .flat_map(|(states, _)| states.split_terminator(','))
                    .map(Name::new),
            ),
            _ => {
                return Err(
                    Diagnostic::syntax(span, "this line is neither a move nor a setting").hint(
                        "a line is like `start q0`, `accept q3`, `blank _` or `q0 1 -> q1 0 L`",
                    ),
                );
            }
        }
        tree.add(words[0].0, BranchKind::Construct, 0, span);
        words[1..]
            .iter()
            .for_each(|&(word, span)| tree.add(word, BranchKind::Name, 1, span));
    }
    let start = start.ok_or_else(|| {
        Diagnostic::new(ErrorKind::Syntax, "the machine has no start state")
            .hint("add a line such as `start q0`")
    })?;
    let is_used = |symbol| {
        moves
            .iter()
            .any(|row: &Move| row.reads == symbol || row.writes == symbol)
    };
    let blank = blank.unwrap_or(if is_used('□') && !is_used('_') {
        '□'
    } else {
        '_'
    });
    let table = Table::new(start, accepting, blank, moves);
    add_moves(&mut tree, &table);
    Ok((tree, table))
}

/// Each state, with its moves under it.
fn add_moves(tree: &mut ParseTree, table: &Table) {
    let mut by_state: FxHashMap<Name, Vec<&Move>> = FxHashMap::default();
    table
        .moves
        .iter()
        .for_each(|row| by_state.entry(row.from).or_default().push(row));
    for rows in table
        .moves
        .iter()
        .filter_map(|row| by_state.remove(&row.from))
    {
        tree.add(
            rows[0].from.as_str(),
            BranchKind::Binder,
            0,
            rows[0].span.to(rows[rows.len() - 1].span),
        );
        rows.iter()
            .for_each(|row| tree.add(row.to_string(), BranchKind::Name, 1, row.span));
    }
}
