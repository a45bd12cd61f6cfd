//! The last pass: lays a wire for each edge through the cells that are free, by Dijkstra's
//! algorithm. Wires to one vertex may join. No others touch.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Edge, EdgeName, Layout, NodeId, Route, VisiblePart};
use crate::draw::label::Exit;
use crate::draw::width;

/// How far a wire may stray to each side of the layout, and above or below it.
const MOST_COLUMNS_AROUND: usize = 5;
const MOST_ROWS_AROUND: usize = 2;

// What a wire costs. A cell is about twice as high as it is wide.
const ACROSS_COST: u32 = 2;
const UPRIGHT_COST: u32 = 4;
const BEND_COST: u32 = 5;
/// For running right beside something else, and for arriving other than from above.
const CROWDING_COST: u32 = 3;
const SIDE_ARRIVAL_COST: u32 = 10;
/// For an arrowhead that would seem to point at a word such as `next`.
const AT_A_NOTE_COST: u32 = 45;
/// For joining another wire, where the label is wide enough for an arrowhead each.
const JOINING_COST: u32 = 45;
const NARROWEST_FOR_TWO: i32 = 5;
/// A wire that costs more is too long to follow, and so is one that goes this far out of its way.
const HIGHEST_COST: u32 = 420;
const LONGEST_DETOUR: u32 = 70;

/// A column and a row.
pub type Point = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

const DIRECTIONS: [Direction; 4] = [
    Direction::Up,
    Direction::Down,
    Direction::Left,
    Direction::Right,
];

#[derive(Clone, Debug, Default)]
pub struct Wire {
    /// Each is beside the one before. The first is in the label or the fork that it leaves.
    pub cells: Vec<Point>,
    /// Where its last cell points, if that is an arrowhead.
    pub arrow: Option<Direction>,
}

/// A layout's wires, on a grid that has margins around it.
pub struct Wiring {
    pub width: usize,
    pub height: usize,
    /// Where the layout's first column and row are.
    pub origin: Point,
    /// One for each edge.
    pub wires: Vec<Wire>,
    /// The edges that found no way through.
    pub failed: Vec<(EdgeName, Route)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Free,
    Taken,
    /// Beside a label, so that no wire seems to touch it.
    Padding,
    /// A wire to this vertex must start or end here, or runs here.
    KeptFor(NodeId),
    WireTo(NodeId),
    ArrowTo(NodeId),
}

struct Router<'a> {
    layout: &'a Layout,
    width: usize,
    height: usize,
    origin: Point,
    cells: Vec<Cell>,
    /// The vertices that a wire already goes back to.
    cycles: Vec<NodeId>,
}

impl Layout {
    /// The wires stay within `room`, if the layout does.
    pub fn wiring(&self, part: &VisiblePart, room: (usize, usize)) -> Wiring {
        let spare_columns = room
            .0
            .saturating_sub(self.width)
            .min(2 * MOST_COLUMNS_AROUND);
        let spare_rows = room.1.saturating_sub(self.height).min(2 * MOST_ROWS_AROUND);
        let arrives_at_top = self
            .edges
            .iter()
            .any(|edge| edge.route != Route::Stem && self[edge.to].row == 0);
        let above = if arrives_at_top {
            spare_rows.div_ceil(2)
        } else {
            spare_rows / 2
        };
        let (width, height) = (self.width + spare_columns, self.height + spare_rows);
        let mut router = Router {
            layout: self,
            width,
            height,
            origin: (spare_columns / 2, above),
            cells: vec![Cell::Free; width * height],
            cycles: Vec::new(),
        };
        router.block(part);
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        order.sort_by_key(|&edge| self.urgency(&self.edges[edge]));
        let mut wires = vec![Wire::default(); self.edges.len()];
        let mut failed = Vec::new();
        for index in order {
            let edge = &self.edges[index];
            match router.wire(edge) {
                Some(wire) => wires[index] = wire,
                None => failed.push((edge.name, edge.route)),
            }
        }
        Wiring {
            width,
            height,
            origin: router.origin,
            wires,
            failed,
        }
    }

    /// Stems go first, since nothing can stand in for them. Then cycles, and then the shortest.
    fn urgency(&self, edge: &Edge) -> (u8, usize) {
        let rank = match edge.route {
            Route::Named => 0,
            Route::Stem if !self.needs_a_route(edge) => 0,
            Route::Stem => 1,
            Route::Back => 2,
            Route::Lane | Route::Across if edge.is_spine => 3,
            Route::Lane | Route::Across => 4,
        };
        let (from, to) = (&self[edge.from], &self[edge.to]);
        (
            rank,
            2 * from.row.abs_diff(to.row) + self.exit_column(edge).abs_diff(to.x) as usize,
        )
    }

    /// Any other edge runs straight to its target or its name.
    fn needs_a_route(&self, edge: &Edge) -> bool {
        match (edge.route, edge.exit) {
            (Route::Named, _) | (Route::Stem, Exit::Side) => false,
            (Route::Stem, _) => self.exit_column(edge) != self[edge.to].x,
            _ => true,
        }
    }
}

impl Router<'_> {
    fn point(&self, x: i32, row: usize) -> Option<Point> {
        let column = self.origin.0.checked_add_signed(x as isize)?;
        let row = self.origin.1 + row;
        (column < self.width && row < self.height).then_some((column, row))
    }

    fn beside(&self, (x, y): Point, direction: Direction) -> Option<Point> {
        let (x, y) = match direction {
            Direction::Up => (x, y.checked_sub(1)?),
            Direction::Down => (x, y + 1),
            Direction::Left => (x.checked_sub(1)?, y),
            Direction::Right => (x + 1, y),
        };
        (x < self.width && y < self.height).then_some((x, y))
    }

    fn at(&self, (x, y): Point) -> Cell {
        self.cells[y * self.width + x]
    }

    fn set(&mut self, (x, y): Point, cell: Cell) {
        self.cells[y * self.width + x] = cell;
    }

    fn keep(&mut self, point: Option<Point>, cell: Cell) {
        if let Some(point) =
            point.filter(|&point| matches!(self.at(point), Cell::Free | Cell::Padding))
        {
            self.set(point, cell);
        }
    }

    /// Takes the cells of labels and forks, and keeps those where wires must start and end.
    fn block(&mut self, part: &VisiblePart) {
        let layout = self.layout;
        for claim in layout
            .claims(part)
            .into_iter()
            .filter(|claim| claim.lane_to.is_none())
        {
            for x in claim.columns.left..=claim.columns.right {
                self.keep(self.point(x, claim.row), Cell::Taken);
            }
            let is_fork = layout.has_fork(claim.owner) && claim.row == layout[claim.owner].row + 1;
            for x in [claim.columns.left - 1, claim.columns.right + 1] {
                self.keep(self.point(x, claim.row).filter(|_| !is_fork), Cell::Padding);
            }
        }
        for edge in layout
            .edges
            .iter()
            .filter(|edge| layout.needs_a_route(edge))
        {
            let first = self
                .start(edge)
                .and_then(|(point, direction)| self.beside(point, direction));
            self.keep(first, Cell::KeptFor(edge.to));
            if matches!(edge.route, Route::Stem | Route::Lane) {
                self.keep(self.above(edge.to), Cell::KeptFor(edge.to));
            }
        }
    }

    fn above(&self, node: NodeId) -> Option<Point> {
        self.beside(
            self.point(self.layout[node].x, self.layout[node].row)?,
            Direction::Up,
        )
    }

    /// The cell that an edge leaves, and which way.
    fn start(&self, edge: &Edge) -> Option<(Point, Direction)> {
        let layout = self.layout;
        let from = &layout[edge.from];
        if edge.exit == Exit::Side {
            let (_, right) = from.label.reach();
            return Some((self.point(from.x + right, from.row)?, Direction::Right));
        }
        let row = from.row + usize::from(layout.has_fork(edge.from));
        Some((self.point(layout.exit_column(edge), row)?, Direction::Down))
    }

    fn wire(&mut self, edge: &Edge) -> Option<Wire> {
        let wire = if self.layout.needs_a_route(edge) {
            self.routed(edge)?
        } else {
            self.straight(edge)?
        };
        if edge.route == Route::Back {
            self.cycles.push(edge.to);
        }
        let is_joinable = edge.route != Route::Named && edge.exit != Exit::Side
            || self.layout.needs_a_route(edge);
        for (position, &point) in wire.cells.iter().enumerate().skip(1) {
            let is_arrow = wire.arrow.is_some() && position + 1 == wire.cells.len();
            match self.at(point) {
                Cell::Taken | Cell::ArrowTo(_) => {}
                _ if !is_joinable => self.set(point, Cell::Taken),
                _ if is_arrow => self.set(point, Cell::ArrowTo(edge.to)),
                _ => self.set(point, Cell::WireTo(edge.to)),
            }
        }
        Some(wire)
    }

    fn straight(&self, edge: &Edge) -> Option<Wire> {
        let layout = self.layout;
        let ((x, y), _) = self.start(edge)?;
        let to = &layout[edge.to];
        let down_to = |row: usize| (y..=self.origin.1 + row).map(|y| (x, y)).collect();
        let (cells, arrow) = match (edge.route, edge.exit) {
            (Route::Named, Exit::Port(_)) => (Vec::new(), None),
            (Route::Named, Exit::Fork) => (down_to(layout[edge.from].row + 2), None),
            (route, Exit::Side) => {
                let (left, _) = to.label.reach();
                let end = if route == Route::Named {
                    edge.x
                } else {
                    to.x + left
                };
                let (end, _) = self.point(end - 1, layout[edge.from].row)?;
                ((x..=end).map(|x| (x, y)).collect(), Some(Direction::Right))
            }
            _ if layout.has_arrow(edge.to) => (down_to(to.row - 1), Some(Direction::Down)),
            _ => (down_to(to.row), None),
        };
        Some(Wire { cells, arrow })
    }

    /// The cells in which an arrowhead would point at a vertex, each with its direction and cost.
    fn arrivals(&self, edge: &Edge) -> Vec<(Point, Direction, u32)> {
        let to = &self.layout[edge.to];
        let (left, right) = to.label.reach();
        let mut arrivals = vec![(self.above(edge.to), Direction::Down, 0)];
        if edge.route != Route::Stem {
            arrivals.push((self.point(to.x, to.row + 1), Direction::Up, 0));
            arrivals.push((
                self.point(to.x + left - 2, to.row),
                Direction::Right,
                SIDE_ARRIVAL_COST,
            ));
            let body = to.label.start()..to.label.start() + width(&to.label.body) as i32;
            let may_arrive_anywhere = edge.from != edge.to && self.has_room_for_two(edge.to);
            for x in body.filter(|x| x.abs() > 1 && may_arrive_anywhere) {
                let above = self
                    .point(to.x + x, to.row)
                    .and_then(|point| self.beside(point, Direction::Up));
                arrivals.push((above, Direction::Down, SIDE_ARRIVAL_COST / 2));
                arrivals.push((
                    self.point(to.x + x, to.row + 1),
                    Direction::Up,
                    SIDE_ARRIVAL_COST / 2,
                ));
            }
            if to.label.links.iter().all(|link| link.exit != Exit::Side) {
                let has_notes_beside = right >= to.label.start() + width(&to.label.body) as i32;
                arrivals.push((
                    self.point(to.x + right + 2, to.row),
                    Direction::Left,
                    SIDE_ARRIVAL_COST + if has_notes_beside { AT_A_NOTE_COST } else { 0 },
                ));
            }
        }
        arrivals
            .into_iter()
            .filter_map(|(point, arrow, cost)| Some((point?, arrow, cost)))
            .collect()
    }

    fn has_room_for_two(&self, node: NodeId) -> bool {
        width(&self.layout[node].label.body) as i32 >= NARROWEST_FOR_TWO
    }

    fn crowding(&self, point: Point, heading: Direction, target: NodeId) -> u32 {
        let sides = match heading {
            Direction::Up | Direction::Down => [Direction::Left, Direction::Right],
            Direction::Left | Direction::Right => return 0,
        };
        let is_crowded = |cell: Cell| match cell {
            Cell::Taken => true,
            Cell::WireTo(other) | Cell::ArrowTo(other) | Cell::KeptFor(other) => other != target,
            Cell::Free | Cell::Padding => false,
        };
        let neighbours = sides
            .into_iter()
            .filter_map(|side| self.beside(point, side));
        CROWDING_COST * neighbours.filter(|&next| is_crowded(self.at(next))).count() as u32
    }

    /// The cheapest way to an arrowhead at the target, or to a wire that already leads there.
    fn routed(&self, edge: &Edge) -> Option<Wire> {
        let target = edge.to;
        let (start, heading) = self.start(edge)?;
        let first = self.beside(start, heading)?;
        let arrivals = self.arrivals(edge);
        // Cycles that merge cannot be followed, so the second would rather end at a name.
        let may_join = edge.route != Route::Back || !self.cycles.contains(&target);
        let highest_cost = match (edge.route, self.above(target)) {
            (Route::Stem, _) => u32::MAX,
            (Route::Back, _) | (_, None) => HIGHEST_COST,
            (_, Some((x, y))) => {
                let direct = ACROSS_COST * x.abs_diff(start.0) as u32
                    + UPRIGHT_COST * y.abs_diff(start.1) as u32;
                HIGHEST_COST.min(direct + LONGEST_DETOUR)
            }
        };
        let index = |(x, y): Point, heading: Direction| (y * self.width + x) * 4 + heading as usize;
        let mut came_from: Vec<Option<(Point, Direction)>> = vec![None; self.cells.len() * 4];
        // A move leads to a cell, or says that the wire ends in the cell that it has reached.
        let mut queue = BinaryHeap::from([Reverse((0, false, first, heading, (start, heading)))]);
        let (mut last, arrow) = loop {
            let Reverse((cost, is_end, point, heading, from)) = queue.pop()?;
            if is_end {
                let is_joined = matches!(self.at(point), Cell::WireTo(_) | Cell::ArrowTo(_));
                break (from, Some(heading).filter(|_| !is_joined));
            }
            if cost > highest_cost {
                continue;
            }
            if came_from[index(point, heading)].is_some() {
                continue;
            }
            came_from[index(point, heading)] = Some(from);
            let here = (point, heading);
            match self.at(point) {
                Cell::WireTo(other) | Cell::ArrowTo(other) if other == target && may_join => {
                    let more = if self.has_room_for_two(target) {
                        JOINING_COST
                    } else {
                        0
                    };
                    queue.push(Reverse((cost + more, true, point, heading, here)));
                    continue;
                }
                Cell::Free => {}
                Cell::KeptFor(other) if other == target => {}
                _ => continue,
            }
            // An arrowhead from the side must have a length of wire behind it.
            let is_reached = |&&(arrival, arrow, more): &&(Point, Direction, u32)| {
                arrival == point && (more == 0 || arrow == heading)
            };
            for &(_, arrow, more) in arrivals.iter().filter(is_reached) {
                queue.push(Reverse((cost + more, true, point, arrow, here)));
            }
            for turn in DIRECTIONS {
                let Some(next) = self.beside(point, turn).filter(|&next| next != from.0) else {
                    continue;
                };
                let length = if matches!(turn, Direction::Up | Direction::Down) {
                    UPRIGHT_COST
                } else {
                    ACROSS_COST
                };
                let bend = if turn == heading { 0 } else { BEND_COST };
                let cost = cost + length + bend + self.crowding(next, turn, target);
                queue.push(Reverse((cost, false, next, turn, here)));
            }
        };
        let mut cells = vec![last.0];
        while last.0 != start {
            last = came_from[index(last.0, last.1)]?;
            cells.push(last.0);
        }
        cells.reverse();
        if arrow.is_some() && !self.layout.has_arrow(target) {
            cells.push(self.point(self.layout[target].x, self.layout[target].row)?);
            return Some(Wire { cells, arrow: None });
        }
        Some(Wire { cells, arrow })
    }
}
