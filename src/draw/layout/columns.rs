//! The second pass: packs what hangs from each vertex as closely as the *contours* allow.

use std::rc::Rc;

use super::{Columns, GAP, Layout, NodeId, Route, VisiblePart};
use crate::draw::label::Exit;
use crate::draw::width;
use crate::term::deep;

/// The least distance between two edges that leave one fork.
const FORK_SPACING: i32 = 4;
/// The columns for the arrow from a list cell to its tail.
const POINTER: i32 = 1;

/// For each row from a vertex's own down, the columns that it and its subtree take up.
#[derive(Default)]
struct Contour(Vec<Option<Columns>>);

impl Contour {
    fn add(&mut self, row: usize, columns: Columns) {
        if self.0.len() <= row {
            self.0.resize(row + 1, None);
        }
        self.0[row] = Some(self.0[row].map_or(columns, |taken| taken.with(columns)));
    }

    /// Adds another, moved down by `rows` and right by `x`.
    fn merge(&mut self, other: &Contour, rows: usize, x: i32) {
        for (row, columns) in other.0.iter().enumerate() {
            if let Some(columns) = columns {
                self.add(rows + row, columns.shifted(x));
            }
        }
    }

    /// How far right `other` must go to keep clear of it, from row `first` down.
    fn clearance(&self, other: &Contour, first: usize) -> Option<i32> {
        let pairs = self.0.iter().zip(&other.0).skip(first);
        pairs
            .filter_map(|(taken, new)| Some(taken.as_ref()?.right + GAP + 1 - new.as_ref()?.left))
            .max()
    }
}

impl Layout {
    pub(super) fn assign_columns(&mut self, part: &VisiblePart) {
        self.place(part, Layout::TOP);
        // Until here, each edge's column counts from its own vertex.
        for node in self.order.clone() {
            let x = self[node].stem.map_or(0, |stem| self.edges[stem].x);
            self.nodes[node.0].x = x;
            for edge in &mut self.edges[self.nodes[node.0].outgoing.clone()] {
                edge.x += x;
            }
        }
    }

    /// Sets the columns of a vertex's edges, relative to the vertex.
    fn place(&mut self, part: &VisiblePart, node: NodeId) -> Contour {
        let label = self[node].label.clone();
        let is_beside = |&edge: &usize| self.edges[edge].exit == Exit::Side;
        let (beside, down): (Vec<usize>, Vec<usize>) =
            self[node].outgoing.clone().partition(is_beside);
        let mut contour = match label.links.first().map(|link| link.exit) {
            Some(Exit::Fork) => self.place_under_fork(part, &down),
            _ => self.place_under_ports(part, &down),
        };
        let (left, right) = label.reach();
        contour.add(0, Columns { left, right });
        for (row, line) in (1..).zip(&label.more_lines) {
            contour.add(row, Columns::from(label.start(), width(line)));
        }
        if label.has_notes_below {
            let (row, left) = label.place_of_notes();
            contour.add(row, Columns::from(left, width(&label.notes)));
        }
        for edge in beside {
            let to = self.edges[edge].to;
            let first_free = right + 1 + POINTER;
            self.edges[edge].x = match self.edges[edge].route {
                Route::Stem => {
                    let tail = deep(|| self.place(part, to));
                    let (start, _) = self[to].label.reach();
                    let x = (first_free - start).max(contour.clearance(&tail, 1).unwrap_or(0));
                    contour.merge(&tail, 0, x);
                    x
                }
                Route::Named => {
                    contour.add(
                        0,
                        Columns::from(first_free, (part.name_width)(self[to].vertex)),
                    );
                    first_free
                }
                _ => {
                    contour.add(0, Columns::only(first_free));
                    first_free + 1
                }
            };
        }
        contour
    }

    /// The vertex stands above the middle of them.
    fn place_under_fork(&mut self, part: &VisiblePart, edges: &[usize]) -> Contour {
        let mut below = Contour::default();
        let mut previous = None;
        for (position, &edge) in edges.iter().enumerate() {
            let hanging = self.hanging_from(part, edge);
            let clear_of_previous = previous.map(|previous| previous + FORK_SPACING);
            let mut x = below
                .clearance(&hanging, 0)
                .max(clear_of_previous)
                .unwrap_or(0);
            // An even span lets the parent stand exactly in the middle.
            if position + 1 == edges.len() {
                x += x % 2;
            }
            below.merge(&hanging, 0, x);
            self.edges[edge].x = x;
            previous = Some(x);
        }
        let middle = previous.unwrap_or(0) / 2;
        for &edge in edges {
            self.edges[edge].x -= middle;
        }
        let mut centred = Contour::default();
        centred.merge(&below, 0, -middle);
        centred
    }

    /// Each hangs from its port if there is room. If not, they spread to both sides.
    fn place_under_ports(&mut self, part: &VisiblePart, edges: &[usize]) -> Contour {
        let mut below = Contour::default();
        let mut ports = Vec::new();
        let mut most_displaced = 0;
        for &edge in edges {
            let Exit::Port(port) = self.edges[edge].exit else {
                continue;
            };
            if part.is_tight && edges.len() == 1 {
                self.lean_under_parent(edge, port);
            }
            let hanging = self.hanging_from(part, edge);
            let x = below.clearance(&hanging, 2).unwrap_or(port).max(port);
            below.merge(&hanging, 0, x);
            self.edges[edge].x = x;
            most_displaced = most_displaced.max(x - port);
            let name = (part.name_width)(self[self.edges[edge].to].vertex);
            ports.push(match self.has_signpost(&self.edges[edge], name) {
                true => Columns::from(port, name + 1),
                false => Columns::only(port),
            });
        }
        // Under the end of a list, the room is to the left.
        let before = edges
            .first()
            .filter(|_| part.is_tight)
            .map_or(0, |&edge| self.row_before(self.edges[edge].from));
        let shift = -most_displaced.min((most_displaced + before) / 2);
        for &edge in edges {
            self.edges[edge].x += shift;
        }
        let mut spread = Contour::default();
        spread.merge(&below, 0, shift);
        for port in ports {
            spread.add(1, port);
        }
        spread
    }

    /// Moves the text that hangs from a port towards the middle of the text or the list above it.
    fn lean_under_parent(&mut self, edge: usize, port: i32) {
        let edge = &self.edges[edge];
        let label = &self[edge.to].label;
        if edge.route != Route::Stem || !label.is_text() {
            return;
        }
        let before = self.row_before(edge.from);
        let middle = self[edge.from].label.lean - before / 2;
        let (left, right) = label.extent();
        self.lean(edge.to, middle - port - (left + right) / 2);
    }

    /// The columns of the list cells that come before a vertex in its row.
    fn row_before(&self, node: NodeId) -> i32 {
        let earlier = self.ancestors(node).skip(1);
        earlier
            .take_while(|&cell| self[cell].row == self[node].row)
            .map(|cell| width(&self[cell].label.body) as i32 + POINTER)
            .sum()
    }

    /// Moves the lowest text towards the column of the top, if it has its row to itself.
    pub(super) fn lean_lowest_text(&mut self, part: &VisiblePart) {
        let nodes = (0..self.nodes.len()).map(NodeId);
        let Some(lowest) = nodes.max_by_key(|&node| self[node].row) else {
            return;
        };
        let placed = &self[lowest];
        let claims = self.claims(part);
        let mut beside = claims.iter().filter(|claim| claim.row >= placed.row);
        if placed.label.is_text() && beside.all(|claim| claim.owner == lowest) {
            let (left, right) = placed.label.extent();
            let off_centre = self[Layout::TOP].x - placed.x - (left + right) / 2;
            self.lean(lowest, placed.label.lean + off_centre);
        }
    }

    fn lean(&mut self, node: NodeId, columns: i32) {
        let placed = &mut self.nodes[node.0];
        let label = placed.label.leaning(columns);
        for (edge, link) in self.edges[placed.outgoing.clone()]
            .iter_mut()
            .zip(&label.links)
        {
            edge.exit = link.exit;
            edge.x += label.lean - placed.label.lean;
        }
        placed.label = Rc::new(label);
    }

    /// The contour of an edge that goes down, from the row of its vertex: its lane, and then a
    /// subtree or a name.
    fn hanging_from(&mut self, part: &VisiblePart, edge: usize) -> Contour {
        let edge = self.edges[edge].clone();
        let top = self[edge.from].row;
        let mut contour = Contour::default();
        for row in self.lane(&edge) {
            contour.add(row - top, Columns::only(0));
        }
        match (edge.route, edge.exit) {
            (Route::Stem, _) => {
                let subtree = deep(|| self.place(part, edge.to));
                contour.merge(&subtree, self[edge.to].row - top, 0);
            }
            (Route::Named, Exit::Fork) => {
                contour.add(
                    2,
                    Columns::around(0, (part.name_width)(self[edge.to].vertex)),
                );
            }
            _ => {}
        }
        contour
    }
}
