//! The table of a Turing machine (Sabel 2.2).

use std::fmt;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Right,
    Nowhere,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: Name,
    pub reads: char,
    pub to: Name,
    pub writes: char,
    pub direction: Direction,
    pub span: Span,
}

/// The position of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MoveId(pub usize);

#[derive(Debug)]
pub struct Table {
    pub start: Name,
    pub accepting: FxHashSet<Name>,
    /// They have no moves.
    pub rejecting: FxHashSet<Name>,
    /// Whether to say that such a state halts, since its name may be `halt-reject`.
    pub only_halts: bool,
    pub blank: char,
    pub moves: Vec<Move>,
    /// The moves for each state and symbol under the head.
    by_situation: FxHashMap<(Name, char), Vec<MoveId>>,
    /// Whether some situation has several moves.
    pub has_choices: bool,
}

impl Table {
    /// A row that is given twice is one move.
    pub fn new(
        start: Name,
        accepting: FxHashSet<Name>,
        blank: char,
        mut moves: Vec<Move>,
    ) -> Table {
        let mut given = FxHashSet::default();
        moves.retain(|row| given.insert((row.from, row.reads, row.to, row.writes, row.direction)));
        let mut by_situation: FxHashMap<_, Vec<MoveId>> = FxHashMap::default();
        for (position, row) in moves
            .iter()
            .enumerate()
            .filter(|(_, row)| !accepting.contains(&row.from))
        {
            by_situation
                .entry((row.from, row.reads))
                .or_default()
                .push(MoveId(position));
        }
        Table {
            start,
            accepting,
            rejecting: FxHashSet::default(),
            only_halts: false,
            blank,
            moves,
            has_choices: by_situation.values().any(|rows| rows.len() > 1),
            by_situation,
        }
    }

    /// An accepting state has none.
    pub fn moves_for(&self, state: Name, symbol: char) -> &[MoveId] {
        self.by_situation
            .get(&(state, symbol))
            .map_or(&[], Vec::as_slice)
    }
}

impl Index<MoveId> for Table {
    type Output = Move;

    fn index(&self, id: MoveId) -> &Move {
        &self.moves[id.0]
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = match self.direction {
            Direction::Left => 'L',
            Direction::Right => 'R',
            Direction::Nowhere => 'N',
        };
        write!(
            f,
            "{} {} → {} {} {direction}",
            self.from, self.reads, self.to, self.writes
        )
    }
}

/// A table of moves, and the tape that it starts on.
#[derive(Debug)]
pub struct TuringProgram {
    pub table: Rc<Table>,
    pub tape: String,
}
