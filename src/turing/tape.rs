//! A configuration of a Turing machine. Configurations share their tapes, so a move costs the same
//! on any.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::program::{Direction, Move};
use crate::term::Name;

/// The cells on one side of the head, nearest first, up to the last that is not blank.
#[derive(Clone, Default)]
pub struct Side(Option<Rc<Cell>>);

struct Cell {
    symbol: char,
    /// The length and a hash of the side from here on.
    length: u32,
    hash: u64,
    further: Side,
}

impl Drop for Side {
    fn drop(&mut self) {
        // A loop, since dropping a long tape by recursion would overflow the stack.
        while let Some(mut cell) = self.0.take().and_then(Rc::into_inner) {
            self.0 = cell.further.0.take();
        }
    }
}

impl Side {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| cell.length as usize)
    }

    fn hash(&self) -> u64 {
        self.0.as_ref().map_or(0, |cell| cell.hash)
    }

    fn cells(&self) -> impl Iterator<Item = &Rc<Cell>> {
        std::iter::successors(self.0.as_ref(), |cell| cell.further.0.as_ref())
    }

    pub fn symbols(&self) -> impl Iterator<Item = char> {
        self.cells().map(|cell| cell.symbol)
    }

    /// This side with one more cell next to the head.
    fn with(&self, symbol: char, blank: char) -> Side {
        if symbol == blank && self.0.is_none() {
            return Side(None);
        }
        let hash = (self.hash().rotate_left(29) ^ (u64::from(symbol) + 1))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Side(Some(Rc::new(Cell {
            symbol,
            length: self.len() as u32 + 1,
            hash,
            further: self.clone(),
        })))
    }

    /// The symbol next to the head, and the side beyond it.
    fn split(&self, blank: char) -> (char, Side) {
        match &self.0 {
            Some(cell) => (cell.symbol, cell.further.clone()),
            None => (blank, Side(None)),
        }
    }
}

impl PartialEq for Side {
    fn eq(&self, other: &Side) -> bool {
        let mut unshared = self
            .cells()
            .zip(other.cells())
            .take_while(|(one, another)| !Rc::ptr_eq(one, another));
        (self.len(), self.hash()) == (other.len(), other.hash())
            && unshared.all(|(one, another)| one.symbol == another.symbol)
    }
}

#[derive(Clone)]
pub struct Configuration {
    pub state: Name,
    pub left: Side,
    pub head: char,
    pub right: Side,
    /// Where the head is, from the first cell of the input, and how many moves led here. Neither
    /// affects what follows.
    pub position: i64,
    pub moves: u64,
}

impl PartialEq for Configuration {
    fn eq(&self, other: &Configuration) -> bool {
        (self.state, self.head, &self.left, &self.right)
            == (other.state, other.head, &other.left, &other.right)
    }
}

impl Eq for Configuration {}

impl Hash for Configuration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.state, self.head, self.left.hash(), self.right.hash()).hash(hasher);
    }
}

impl Configuration {
    pub fn new(state: Name, input: &str, blank: char) -> Configuration {
        let (head, right) = input
            .chars()
            .rev()
            .fold(Side(None), |side, symbol| side.with(symbol, blank))
            .split(blank);
        Configuration {
            state,
            left: Side(None),
            head,
            right,
            position: 0,
            moves: 0,
        }
    }

    /// Definition 2.2.4.
    pub fn after(&self, row: &Move, blank: char) -> Configuration {
        let (left, head, right, shift) = match row.direction {
            Direction::Nowhere => (self.left.clone(), row.writes, self.right.clone(), 0),
            Direction::Left => {
                let (head, left) = self.left.split(blank);
                (left, head, self.right.with(row.writes, blank), -1)
            }
            Direction::Right => {
                let (head, right) = self.right.split(blank);
                (self.left.with(row.writes, blank), head, right, 1)
            }
        };
        Configuration {
            state: row.to,
            left,
            head,
            right,
            position: self.position + shift,
            moves: self.moves + 1,
        }
    }

    pub fn len(&self) -> usize {
        self.left.len() + 1 + self.right.len()
    }

    /// The symbols to the left of the head and from it on, at most `reach` to each side.
    pub fn around(&self, reach: usize) -> [String; 2] {
        let left: Vec<char> = self.left.symbols().take(reach).collect();
        [
            left.into_iter().rev().collect(),
            [self.head]
                .into_iter()
                .chain(self.right.symbols().take(reach))
                .collect(),
        ]
    }
}
