//! A grid of cells on which wires join into box-drawing characters.
//!
//! A *joint* is a cell with up to four *arms*, each of which reaches one of its sides.

use super::{Emphasis, Glyph};
use crate::scene::Tone;

/// The character for each weight (none, light, heavy) of the arms up, down, left and right.
const JOINTS: &str =
    " ╶╺╴─╼╸╾━╷╭┍╮┬┮┑┭┯╻┎┏┒┰┲┓┱┳╵╰┕╯┴┶┙┵┷│├┝┤┼┾┥┽┿╽┟┢┧╁╆┪╅╈╹┖┗┚┸┺┛┹┻╿┞┡┦╀╄┩╃╇┃┠┣┨╂╊┫╉╋";

pub const UP: usize = 0;
pub const DOWN: usize = 1;
pub const LEFT: usize = 2;
pub const RIGHT: usize = 3;

const LIGHT: u8 = 1;
const HEAVY: u8 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire {
    pub tone: Tone,
    pub emphasis: Emphasis,
}

impl Wire {
    fn weight(self) -> u8 {
        if matches!(self.emphasis, Emphasis::Spine | Emphasis::EarlierSpine) {
            HEAVY
        } else {
            LIGHT
        }
    }

    /// Which wire a joint takes its colour from.
    fn rank(self) -> u8 {
        match (self.emphasis, self.tone) {
            (Emphasis::CutLoose, _) => 0,
            (Emphasis::Spine | Emphasis::EarlierSpine, _) => 3,
            (_, Tone::Shared(_)) => 2,
            _ => 1,
        }
    }
}

#[derive(Clone, Copy, Default)]
enum Cell {
    #[default]
    Empty,
    Joint([u8; 4], Wire),
    Text(Glyph),
    /// The right half of a wide character.
    Covered,
}

impl Cell {
    /// Whether a wire passes straight down through it, and no other.
    fn is_vertical_wire(self) -> bool {
        matches!(self, Cell::Joint([LIGHT | HEAVY, LIGHT | HEAVY, 0, 0], _))
    }

    fn glyph(self) -> Option<Glyph> {
        match self {
            Cell::Empty => Some(Glyph::new(' ', Tone::Plain, Emphasis::None)),
            Cell::Text(glyph) => Some(glyph),
            Cell::Covered => None,
            Cell::Joint(arms, wire) => {
                // The weights are the digits of a number in base three.
                let index = arms
                    .iter()
                    .fold(0, |index, &arm| index * 3 + usize::from(arm));
                let symbol = match (JOINTS.chars().nth(index)?, wire.emphasis) {
                    ('─', Emphasis::CutLoose) => '╌',
                    ('│', Emphasis::CutLoose) => '╎',
                    (joint, _) => joint,
                };
                Some(Glyph::new(symbol, wire.tone, wire.emphasis))
            }
        }
    }
}

pub struct Canvas {
    rows: Vec<Vec<Cell>>,
}

impl Canvas {
    pub fn new(width: usize, height: usize) -> Canvas {
        Canvas {
            rows: vec![vec![Cell::Empty; width]; height],
        }
    }

    fn arm(&mut self, x: usize, y: usize, direction: usize, wire: Wire) {
        let cell = &mut self.rows[y][x];
        let (mut arms, old) = match *cell {
            Cell::Empty => ([0; 4], wire),
            Cell::Joint(arms, old) => (arms, old),
            Cell::Text(_) | Cell::Covered => return,
        };
        arms[direction] = arms[direction].max(wire.weight());
        let on_top = if wire.rank() > old.rank() { wire } else { old };
        *cell = Cell::Joint(arms, on_top);
    }

    pub fn vertical(&mut self, x: usize, from: usize, to: usize, wire: Wire) {
        for y in from.min(to)..from.max(to) {
            self.arm(x, y, DOWN, wire);
            self.arm(x, y + 1, UP, wire);
        }
    }

    /// A wire that passes under any vertical one, except in the columns where it `joins` them.
    pub fn horizontal(&mut self, y: usize, from: usize, to: usize, wire: Wire, joins: &[usize]) {
        let left = from.min(to);
        let right = from.max(to);
        for x in left..=right {
            let crosses = self.rows[y][x].is_vertical_wire() && !joins.contains(&x);
            if !crosses && x > left {
                self.arm(x, y, LEFT, wire);
            }
            if !crosses && x < right {
                self.arm(x, y, RIGHT, wire);
            }
        }
    }

    pub fn text(&mut self, mut x: usize, y: usize, glyphs: &[Glyph]) {
        for &glyph in glyphs.iter().filter(|glyph| glyph.width() > 0) {
            self.rows[y][x] = Cell::Text(glyph);
            self.rows[y][x + 1..x + glyph.width()].fill(Cell::Covered);
            x += glyph.width();
        }
    }

    pub fn into_rows(self) -> Vec<Vec<Glyph>> {
        self.rows
            .into_iter()
            .map(|row| row.into_iter().filter_map(Cell::glyph).collect())
            .collect()
    }
}

/// Whether a character has an arm up, down, left and right.
#[cfg(test)]
pub fn arms(symbol: char) -> [bool; 4] {
    let index = JOINTS
        .chars()
        .position(|joint| joint == symbol)
        .unwrap_or(0);
    [27, 9, 3, 1].map(|place| index / place % 3 > 0)
}
