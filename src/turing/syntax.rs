//! The `.tm` notation: a Turing machine, a line for each fact.
//!
//! ```text
//! start q0
//! accept q3 q4
//! blank _
//! q0 1 -> q1 0 L
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Direction, Move, Table};
use crate::source::{Diagnostic, ErrorKind, File, Span};
use crate::syntax::browse::{BranchKind, ParseTree};
use crate::syntax::scan::is_invisible;
use crate::term::Name;

type Word<'a> = (&'a str, Span);

/// `#` is a common tape symbol, so it starts a comment only at the start of a line.
fn words<'a>(file: &File, line: &'a str, start: usize) -> Vec<Word<'a>> {
    let is_gap = |c: char| c.is_whitespace() || is_invisible(c);
    let is_comment = |word: &str| {
        word.starts_with("--") || word.starts_with("//") || line.trim_start().starts_with('#')
    };
    let mut words = Vec::new();
    let mut at = start;
    for piece in line.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        if is_comment(word) {
            break;
        }
        if !word.is_empty() {
            words.push((word, file.span(at..at + word.len())));
        }
        at += piece.len();
    }
    words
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

/// What the lines so far have said.
#[derive(Default)]
struct Facts {
    start: Option<Name>,
    blank: Option<char>,
    accepting: FxHashSet<Name>,
    moves: Vec<Move>,
}

impl Facts {
    fn add_move(&mut self, words: &[Word], span: Span) -> Result<(), Diagnostic> {
        let [(from, _), reads, ("->" | "→", _), (to, _), writes, way] = *words else {
            let error = Diagnostic::syntax(
                span,
                "a move is a state and a symbol, `->`, then a state, a symbol and a direction",
            );
            return Err(error.hint("put spaces between them, as in `q0 1 -> q1 0 L`"));
        };
        let from = Name::new(from);
        let to = Name::new(to);
        self.moves.push(Move {
            from,
            reads: symbol(reads)?,
            to,
            writes: symbol(writes)?,
            direction: direction(way)?,
            span,
        });
        Ok(())
    }

    fn add_setting(&mut self, words: &[Word], span: Span) -> Result<(), Diagnostic> {
        let twice = |what| Diagnostic::syntax(span, format!("there is already a `{what}` line"));
        match *words {
            [("start", _), (state, _)] => {
                if self.start.replace(Name::new(state)).is_some() {
                    return Err(twice("start"));
                }
            }
            [("blank", _), word] => {
                if self.blank.replace(symbol(word)?).is_some() {
                    return Err(twice("blank"));
                }
            }
            [("accept", _), _, ..] => {
                for (states, _) in &words[1..] {
                    self.accepting
                        .extend(states.split_terminator(',').map(Name::new));
                }
            }
            _ => {
                let error = Diagnostic::syntax(span, "this line is neither a move nor a setting");
                let hint = "a line is like `start q0`, `accept q3`, `blank _` or `q0 1 -> q1 0 L`";
                return Err(error.hint(hint));
            }
        }
        Ok(())
    }

    /// The blank, when no line names one.
    fn default_blank(&self) -> char {
        let is_used = |symbol| {
            self.moves
                .iter()
                .any(|row| row.reads == symbol || row.writes == symbol)
        };
        if is_used('□') && !is_used('_') {
            '□'
        } else {
            '_'
        }
    }

    fn into_table(self) -> Result<Table, Diagnostic> {
        let start = self.start.ok_or_else(|| {
            Diagnostic::new(ErrorKind::Syntax, "the machine has no start state")
                .hint("add a line such as `start q0`")
        })?;
        let blank = self.blank.unwrap_or_else(|| self.default_blank());
        Ok(Table::new(start, self.accepting, blank, self.moves))
    }
}

pub fn parse(file: &File) -> Result<(ParseTree, Table), Diagnostic> {
    let mut facts = Facts::default();
    let mut tree = ParseTree::default();
    let mut offset = 0;
    for line in file.text.split_inclusive('\n') {
        let words = words(file, line, offset);
        offset += line.len();
        let Some(span) = words.iter().map(|&(_, span)| span).reduce(Span::with) else {
            continue;
        };
        let has_arrow = words
            .iter()
            .any(|(word, _)| word.contains("->") || word.contains('→'));
        if has_arrow {
            facts.add_move(&words, span)?;
        } else {
            facts.add_setting(&words, span)?;
            let (keyword, _) = words[0];
            tree.add(keyword, BranchKind::Construct, 0, span);
            for &(word, span) in &words[1..] {
                tree.add(word, BranchKind::Name, 1, span);
            }
        }
    }
    let table = facts.into_table()?;
    add_moves(&mut tree, &table);
    Ok((tree, table))
}

/// Each state, with its moves under it. States come in the order of their first moves.
fn add_moves(tree: &mut ParseTree, table: &Table) {
    let mut by_state: FxHashMap<Name, Vec<&Move>> = FxHashMap::default();
    for row in &table.moves {
        by_state.entry(row.from).or_default().push(row);
    }
    for first in &table.moves {
        let Some(rows) = by_state.remove(&first.from) else {
            continue;
        };
        let span = first.span.to(rows[rows.len() - 1].span);
        tree.add(first.from.as_str(), BranchKind::Binder, 0, span);
        for row in rows {
            tree.add(row.to_string(), BranchKind::Name, 1, row.span);
        }
    }
}
