//! Wires found by search (A*) over the free tiles of a grid.
//!
//! A wire starts at a dot and ends in an arrowhead, or joins another wire to the same cell. It meets
//! any other wire, and the border of a heap, only by going straight across.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::place::Area;
use crate::scene::Tag;

/// What a wire pays for each move. A row is higher than a column is wide.
const ACROSS: usize = 2;
const UP_OR_DOWN: usize = 3;
const TURN: usize = 5;
/// A turn in the arrowhead itself hides where the wire came from.
const BENT_ARROW: usize = 70;
const BESIDE_TEXT: usize = 2;
const CROSSING: usize = 60;
/// So that a wire keeps out of a heap where it has no business.
const BORDER: usize = 10;
/// For a dot or an arrowhead in a place that reads less well.
pub const AWKWARD: usize = 8;
/// A wire that would wander by more than this is harder to follow than the address in the text.
pub const LONGEST_DETOUR: usize = 170;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Up,
    Down,
    Left,
    Right,
}

impl Heading {
    const ALL: [Heading; 4] = [Heading::Up, Heading::Down, Heading::Left, Heading::Right];

    pub fn opposite(self) -> Heading {
        match self {
            Heading::Up => Heading::Down,
            Heading::Down => Heading::Up,
            Heading::Left => Heading::Right,
            Heading::Right => Heading::Left,
        }
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Heading::Up | Heading::Down)
    }

    fn arm(self) -> usize {
        1 << self as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub x: usize,
    pub y: usize,
}

/// A place for a dot or an arrowhead, and the way that the wire runs there.
#[derive(Clone, Copy)]
pub struct Port {
    pub spot: Spot,
    pub heading: Heading,
    pub cost: usize,
}

/// What a wire stands for. Only wires that stand for the same may join.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    /// A pointer to the cell with this tag.
    Pointer(Tag),
    /// From an old copy of that cell to the one that replaced it.
    Successor(Tag),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tile {
    Free,
    BesideText,
    Blocked,
    /// Of a box. A wire can start here, but not pass.
    Outline,
    Border {
        is_vertical: bool,
    },
    /// `arms` has a bit for each heading. Nothing more may meet it where it has crossed something.
    Wire {
        to: Lead,
        arms: usize,
        has_crossed: bool,
    },
    Dot(Lead),
    Arrowhead(Lead, Heading),
}

impl Tile {
    /// Its character, and the cell that it leads to, if it is part of a wire.
    pub fn symbol(self) -> Option<(char, Tag)> {
        let (symbol, lead) = match self {
            Tile::Wire { to, arms, .. } => (" ╵╷│╴╯╮┤╶╰╭├─┴┬┼".chars().nth(arms)?, to),
            Tile::Dot(to) => ('●', to),
            Tile::Arrowhead(to, heading) => (['▲', '▼', '◀', '▶'][heading as usize], to),
            _ => return None,
        };
        Some(match (symbol, lead) {
            ('─' | '●', Lead::Successor(tag)) => ('╌', tag),
            ('│', Lead::Successor(tag)) => ('╎', tag),
            (_, Lead::Pointer(tag) | Lead::Successor(tag)) => (symbol, tag),
        })
    }

    fn is_open(self) -> bool {
        matches!(self, Tile::Free | Tile::BesideText)
    }

    fn can_be_joined(self, target: Lead) -> bool {
        matches!(self, Tile::Wire { to, has_crossed: false, .. } if to == target)
    }

    /// What it costs to come onto it with this heading, if that can be done.
    fn toll(self, heading: Heading, target: Lead) -> Option<usize> {
        let across = match heading.is_vertical() {
            true => Heading::Left.arm() | Heading::Right.arm(),
            false => Heading::Up.arm() | Heading::Down.arm(),
        };
        match self {
            Tile::Free => Some(0),
            Tile::BesideText => Some(BESIDE_TEXT),
            Tile::Border { is_vertical } if is_vertical != heading.is_vertical() => Some(BORDER),
            _ if self.can_be_joined(target) => Some(0),
            Tile::Wire {
                arms,
                has_crossed: false,
                ..
            } if arms == across => Some(CROSSING),
            _ => None,
        }
    }
}

/// A tile, and the heading with which a wire comes onto it.
type Visit = (Spot, Heading);

#[derive(Clone)]
pub struct Grid {
    width: usize,
    height: usize,
    tiles: Vec<Tile>,
    /// How often one wire crosses another.
    pub crossings: usize,
}

impl Grid {
    pub fn new(width: usize, height: usize) -> Grid {
        Grid {
            width,
            height,
            tiles: vec![Tile::Free; width * height],
            crossings: 0,
        }
    }

    pub fn tile(&self, Spot { x, y }: Spot) -> Tile {
        if x < self.width && y < self.height {
            self.tiles[y * self.width + x]
        } else {
            Tile::Blocked
        }
    }

    pub fn set(&mut self, Spot { x, y }: Spot, tile: Tile) {
        if x < self.width && y < self.height {
            self.tiles[y * self.width + x] = tile;
        }
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> + use<> {
        Area {
            x: 0,
            y: 0,
            width: self.width,
            height: self.height,
        }
        .spots()
    }

    /// Keeps wires out of an area, and where they have the choice, away from its sides.
    pub fn block(&mut self, area: Area) {
        for spot in area.spots() {
            self.set(spot, Tile::Blocked);
            for heading in Heading::ALL {
                if let Some(beside) = self.onward(spot, heading)
                    && self.tile(beside) == Tile::Free
                {
                    self.set(beside, Tile::BesideText);
                }
            }
        }
    }

    pub fn onward(&self, Spot { x, y }: Spot, heading: Heading) -> Option<Spot> {
        let (x, y) = match heading {
            Heading::Up => (x, y.checked_sub(1)?),
            Heading::Down => (x, y + 1),
            Heading::Left => (x.checked_sub(1)?, y),
            Heading::Right => (x + 1, y),
        };
        (x < self.width && y < self.height).then_some(Spot { x, y })
    }

    /// Lays the cheapest wire from one of the exits to one of the entries. Gives its cost, if there is
    /// a way.
    pub fn connect(&mut self, exits: &[Port], entries: &[Port], target: Lead) -> Option<usize> {
        let (path, cost) = Search::new(self, entries, target)?.run(exits)?;
        for (place, &(spot, heading)) in path.iter().enumerate() {
            let behind = heading.opposite().arm();
            let ahead = path.get(place + 1).map(|&(_, onward)| onward.arm());
            if ahead.is_some() && matches!(self.tile(spot), Tile::Wire { .. }) {
                self.crossings += 1;
            }
            let tile = match (self.tile(spot), ahead) {
                _ if place == 0 => Tile::Dot(target),
                (Tile::Wire { arms, .. }, None) => Tile::Wire {
                    to: target,
                    arms: arms | behind,
                    has_crossed: false,
                },
                (_, None) => {
                    let entry = entries.iter().find(|entry| entry.spot == spot);
                    Tile::Arrowhead(target, entry.map_or(heading, |entry| entry.heading))
                }
                // At a crossing the vertical wire is on top.
                (Tile::Wire { to, arms, .. }, _) if !heading.is_vertical() => Tile::Wire {
                    to,
                    arms,
                    has_crossed: true,
                },
                (under, Some(ahead)) => Tile::Wire {
                    to: target,
                    arms: behind | ahead,
                    has_crossed: !under.is_open(),
                },
            };
            self.set(spot, tile);
        }
        Some(cost)
    }
}

struct Search<'a> {
    grid: &'a Grid,
    entries: &'a [Port],
    target: Lead,
    /// The corners of a rectangle around every place where the wire could end.
    goal: (Spot, Spot),
    /// For each visit, the cheapest way to it so far and the visit before it on that way.
    best: Vec<(usize, Option<Visit>)>,
    /// By the least that a wire through it can cost.
    queue: BinaryHeap<Reverse<(usize, Visit)>>,
}

impl<'a> Search<'a> {
    fn new(grid: &'a Grid, entries: &'a [Port], target: Lead) -> Option<Search<'a>> {
        let mut ends: Vec<Spot> = entries.iter().map(|entry| entry.spot).collect();
        ends.retain(|&spot| grid.tile(spot).is_open());
        ends.extend(
            grid.spots()
                .filter(|&spot| grid.tile(spot).can_be_joined(target)),
        );
        let columns = || ends.iter().map(|spot| spot.x);
        let rows = || ends.iter().map(|spot| spot.y);
        let least = Spot {
            x: columns().min()?,
            y: rows().min()?,
        };
        let most = Spot {
            x: columns().max()?,
            y: rows().max()?,
        };
        Some(Search {
            grid,
            entries,
            target,
            goal: (least, most),
            best: vec![(usize::MAX, None); grid.tiles.len() * Heading::ALL.len()],
            queue: BinaryHeap::new(),
        })
    }

    fn index(&self, (spot, heading): Visit) -> usize {
        (spot.y * self.grid.width + spot.x) * Heading::ALL.len() + heading as usize
    }

    fn distance_to_goal(&self, spot: Spot) -> usize {
        let (least, most) = self.goal;
        ACROSS * spot.x.abs_diff(spot.x.clamp(least.x, most.x))
            + UP_OR_DOWN * spot.y.abs_diff(spot.y.clamp(least.y, most.y))
    }

    fn offer(&mut self, visit: Visit, cost: usize, before: Option<Visit>) {
        let index = self.index(visit);
        if cost < self.best[index].0 {
            self.best[index] = (cost, before);
            self.queue
                .push(Reverse((cost + self.distance_to_goal(visit.0), visit)));
        }
    }

    /// What it costs to end the wire here, if it can end here.
    fn cost_of_ending(&self, (spot, heading): Visit) -> Option<usize> {
        let tile = self.grid.tile(spot);
        if tile.can_be_joined(self.target) {
            return Some(0);
        }
        let entry = self
            .entries
            .iter()
            .find(|entry| entry.spot == spot && tile.is_open())?;
        let turn = if entry.heading == heading {
            0
        } else {
            BENT_ARROW
        };
        Some(entry.cost + turn)
    }

    fn run(mut self, exits: &[Port]) -> Option<(Vec<Visit>, usize)> {
        for exit in exits {
            let tile = self.grid.tile(exit.spot);
            if tile.is_open() || tile == Tile::Outline {
                self.offer((exit.spot, exit.heading), exit.cost, None);
            }
        }
        let Reverse((shortest, _)) = *self.queue.peek()?;
        let mut bound = shortest + LONGEST_DETOUR;
        let mut end = None;
        while let Some(Reverse((least, visit))) = self.queue.pop()
            && least < bound
        {
            let (cost, before) = self.best[self.index(visit)];
            if before.is_some()
                && let Some(ending) = self.cost_of_ending(visit)
                && cost + ending < bound
            {
                bound = cost + ending;
                end = Some(visit);
            }
            self.go_on_from(visit, cost);
        }
        let mut path: Vec<Visit> =
            std::iter::successors(Some(end?), |&visit| self.best[self.index(visit)].1).collect();
        path.reverse();
        Some((path, bound))
    }

    fn go_on_from(&mut self, visit: Visit, cost: usize) {
        let (spot, heading) = visit;
        let may_turn = self.grid.tile(spot).is_open();
        for onward in Heading::ALL {
            let turn = match onward == heading {
                true => 0,
                false if may_turn && onward != heading.opposite() => TURN,
                false => continue,
            };
            if let Some(next) = self.grid.onward(spot, onward)
                && let Some(toll) = self.grid.tile(next).toll(onward, self.target)
            {
                let length = if onward.is_vertical() {
                    UP_OR_DOWN
                } else {
                    ACROSS
                };
                self.offer((next, onward), cost + turn + toll + length, Some(visit));
            }
        }
    }
}
