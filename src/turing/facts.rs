//! What the lines of a `.tm` file have said, in whichever form, and what goes without saying.

use rustc_hash::FxHashSet;

use super::program::{Direction, Move, Table};
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::Name;

pub type Word<'a> = (&'a str, Span);

/// The symbols that are taken for the blank, likeliest first.
const BLANKS: [char; 6] = ['_', '□', '⊔', '␣', '☐', '◻'];
/// Those that some books use for it, and others as letters.
const LETTER_BLANKS: [char; 2] = ['B', 'Δ'];

/// How a move is written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Arrow,
    Delta,
    FiveTuple,
}

#[derive(Default)]
pub struct Facts {
    pub start: Option<Name>,
    blank: Option<char>,
    pub accepting: FxHashSet<Name>,
    pub rejecting: FxHashSet<Name>,
    /// Whether those states only halt, and give no verdict.
    pub only_halts: bool,
    pub moves: Vec<Move>,
    /// That of the last move.
    pub form: Form,
}

pub fn symbol((word, span): Word) -> Result<char, Diagnostic> {
    word.parse().map_err(|_| {
        Diagnostic::syntax(
            span,
            format!("a tape symbol is one character, and `{word}` is not"),
        )
    })
}

pub fn direction((word, span): Word) -> Result<Direction, Diagnostic> {
    match word {
        "L" | "l" | "←" | "<" => Ok(Direction::Left),
        "R" | "r" | "→" | ">" => Ok(Direction::Right),
        "N" | "n" | "S" | "s" | "-" | "−" | "*" => Ok(Direction::Nowhere),
        _ => Err(Diagnostic::syntax(
            span,
            format!("expected `L`, `R`, or `N` or `S` to stay, but found `{word}`"),
        )),
    }
}

impl Facts {
    pub fn add_move(
        &mut self,
        form: Form,
        [(from, _), reads, (to, _), writes, way]: [Word; 5],
        span: Span,
    ) -> Result<(), Diagnostic> {
        self.form = form;
        self.moves.push(Move {
            from: Name::new(from),
            reads: symbol(reads)?,
            to: Name::new(to),
            writes: symbol(writes)?,
            direction: direction(way)?,
            span,
        });
        Ok(())
    }

    pub fn set_start(&mut self, state: &str, span: Span) -> Result<(), Diagnostic> {
        match self.start.replace(Name::new(state)) {
            Some(_) => Err(Diagnostic::syntax(span, "there is already a `start` line")),
            None => Ok(()),
        }
    }

    pub fn set_blank(&mut self, blank: char, span: Span) -> Result<(), Diagnostic> {
        match self.blank.replace(blank) {
            Some(_) => Err(Diagnostic::syntax(span, "there is already a `blank` line")),
            None => Ok(()),
        }
    }

    /// The blank that is named, or else the usual one among the symbols that are `used`.
    pub fn usual_blank(&self, used: impl Fn(char) -> bool) -> Option<char> {
        self.blank.or(BLANKS.into_iter().find(|&blank| used(blank)))
    }

    /// The table, and a note for each thing that had to be guessed.
    pub fn into_table(self, tape: &str) -> Result<(Table, Vec<String>), Diagnostic> {
        let mut doubts = Vec::new();
        let start = match (self.start, self.moves.first()) {
            (Some(start), _) => start,
            (None, Some(first)) if self.form != Form::Arrow => {
                doubts.push(format!(
                    "the machine starts in `{}`, the state of its first move; \
                     a `start` line names another",
                    first.from
                ));
                first.from
            }
            (None, _) => {
                return Err(
                    Diagnostic::new(ErrorKind::Syntax, "the machine has no start state")
                        .hint("add a line such as `start q0`"),
                );
            }
        };
        let is_used = |symbol| {
            self.moves
                .iter()
                .any(|row| row.reads == symbol || row.writes == symbol)
        };
        let letter = LETTER_BLANKS
            .into_iter()
            .find(|&letter| self.form == Form::Delta && is_used(letter) && !tape.contains(letter));
        let blank = match (self.usual_blank(is_used), letter) {
            (Some(blank), _) => blank,
            (None, Some(letter)) => {
                doubts.push(format!(
                    "`{letter}` is read as the blank; a `blank` line names another"
                ));
                letter
            }
            (None, None) => '_',
        };
        let mut moves = self.moves;
        moves.retain(|row| !self.rejecting.contains(&row.from));
        let mut table = Table::new(start, self.accepting, blank, moves);
        table.rejecting = self.rejecting;
        table.only_halts = self.only_halts;
        Ok((table, doubts))
    }
}
