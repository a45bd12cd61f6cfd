//! Where each vertex and edge of a diagram goes.
//!
//! The graph is laid out as a tidy tree. Each vertex hangs from one edge, its *stem*, below its
//! parent or, in a list, beside it. A shared vertex hangs below the lowest of its parents, and each
//! other edge down to it keeps a *lane* among its siblings, so that function and argument never
//! change sides.
//!
//! The edges that make it more than a tree are then *routed* through the cells that are left. No
//! wire crosses another: an edge that has no way through ends at its target's name.
//!
//! The work goes in passes: [`rows`] finds the tree, [`columns`] packs it from side to side,
//! [`centring`] moves shared vertices between their parents, and [`routing`] lays the wires.

mod centring;
mod columns;
mod routing;
mod rows;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

pub use self::routing::{Direction, Wiring};
use super::label::{Exit, Label, Link};
use crate::scene::VertexId;

/// The columns between one label and the next.
const GAP: i32 = 2;
/// The columns that are kept free for the wire of a cycle to climb.
const LOOP_MARGIN: usize = 4;

/// The part of a diagram to lay out: what the labels lead to from `top`.
pub struct VisiblePart<'a> {
    pub top: VertexId,
    pub label: &'a dyn Fn(VertexId) -> Rc<Label>,
    /// The columns of a vertex's name.
    pub name_width: &'a dyn Fn(VertexId) -> usize,
    /// The edges that are to end at a name.
    pub named: &'a FxHashSet<EdgeName>,
    /// Whether a text is to stand under its parent, rather than be centred on its wire.
    pub is_tight: bool,
}

/// An edge as its vertex and its place among that vertex's links.
pub type EdgeName = (VertexId, usize);

/// A place in [`Layout::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Stem,
    /// Down to a vertex that hangs from another edge.
    Lane,
    /// To such a vertex that is no lower.
    Across,
    /// Back to a vertex above it in the tree: a cycle.
    Back,
    Named,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub name: EdgeName,
    pub from: NodeId,
    pub to: NodeId,
    pub exit: Exit,
    pub is_spine: bool,
    pub route: Route,
    /// The column that is kept for it.
    pub x: i32,
}

/// A vertex in its place. Its edges are given by their places in [`Layout::edges`].
#[derive(Clone, Debug)]
pub struct Placed {
    pub vertex: VertexId,
    pub label: Rc<Label>,
    /// The column of its anchor.
    pub x: i32,
    pub row: usize,
    pub outgoing: Range<usize>,
    pub incoming: Vec<usize>,
    stem: Option<usize>,
}

#[derive(Debug)]
pub struct Layout {
    /// The top first.
    pub nodes: Vec<Placed>,
    pub edges: Vec<Edge>,
    /// Parents before children.
    order: Vec<NodeId>,
    width: usize,
    height: usize,
}

/// A run of columns, with both ends included.
#[derive(Clone, Copy, Debug)]
struct Columns {
    left: i32,
    right: i32,
}

/// The columns of a row that a label or a length of wire takes up.
struct Claim {
    row: usize,
    columns: Columns,
    /// The vertex that it moves with.
    owner: NodeId,
    /// It is only kept free, for a wire to this vertex.
    lane_to: Option<NodeId>,
}

impl Columns {
    fn only(x: i32) -> Columns {
        Columns { left: x, right: x }
    }

    /// `width` columns from `left` on.
    fn from(left: i32, width: usize) -> Columns {
        Columns {
            left,
            right: left + width.max(1) as i32 - 1,
        }
    }

    fn around(x: i32, width: usize) -> Columns {
        Columns::from(x - (width.max(1) as i32 - 1) / 2, width)
    }

    fn with(self, other: Columns) -> Columns {
        Columns {
            left: self.left.min(other.left),
            right: self.right.max(other.right),
        }
    }

    fn shifted(self, by: i32) -> Columns {
        Columns {
            left: self.left + by,
            right: self.right + by,
        }
    }
}

impl std::ops::Index<NodeId> for Layout {
    type Output = Placed;

    fn index(&self, node: NodeId) -> &Placed {
        &self.nodes[node.0]
    }
}

impl Layout {
    pub const TOP: NodeId = NodeId(0);

    /// Its leftmost column is 0. The wires are not laid yet.
    pub fn new(part: &VisiblePart) -> Layout {
        let mut layout = Layout::with_rows(part);
        layout.assign_columns(part);
        layout.centre_shared_vertices(part);
        if part.is_tight {
            layout.lean_lowest_text(part);
        }
        let claims = layout.claims(part);
        let left = claims
            .iter()
            .map(|claim| claim.columns.left)
            .min()
            .unwrap_or(0);
        let right = claims
            .iter()
            .map(|claim| claim.columns.right)
            .max()
            .unwrap_or(0);
        layout.width = (right - left + 1) as usize;
        layout.height = claims.iter().map(|claim| claim.row + 1).max().unwrap_or(1);
        layout.slide(-left, |_| true);
        layout
    }

    /// The columns and rows that it needs, with room for its wires to go round.
    pub fn size(&self) -> (usize, usize) {
        let goes_round = |edge: &&Edge| matches!(edge.route, Route::Back | Route::Across);
        let mut round = self.edges.iter().filter(goes_round);
        match round.clone().next() {
            None => (self.width, self.height),
            Some(_) => {
                let is_at_the_top = round.any(|edge| self[edge.to].row == 0);
                (
                    self.width + LOOP_MARGIN,
                    self.height + 1 + usize::from(is_at_the_top),
                )
            }
        }
    }

    /// The same if its cycles find a way through the cells that it leaves free.
    pub fn least_size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    pub fn shows(&self, vertex: VertexId) -> bool {
        self.nodes.iter().any(|placed| placed.vertex == vertex)
    }

    /// Whether the wires to a vertex end in an arrowhead, as they do if it is shared.
    pub fn has_arrow(&self, node: NodeId) -> bool {
        let placed = &self[node];
        placed.incoming.len() + usize::from(node == Layout::TOP) > 1 || placed.label.is_named
    }

    /// Whether its edges part in a row of their own, below its label.
    pub fn has_fork(&self, node: NodeId) -> bool {
        let links = &self[node].label.links;
        links.len() > 1 && links[0].exit == Exit::Fork
    }

    /// The column in which an edge starts downwards.
    pub fn exit_column(&self, edge: &Edge) -> i32 {
        match edge.exit {
            Exit::Port(port) => self[edge.from].x + port,
            Exit::Fork | Exit::Side => edge.x,
        }
    }

    /// The row and the first column of the name that an edge ends at. A port has its name already.
    pub fn place_of_name(&self, edge: &Edge, width: usize) -> Option<(usize, i32)> {
        let from = &self[edge.from];
        match (edge.route, edge.exit) {
            (Route::Named, Exit::Fork) => Some((from.row + 2, Columns::around(edge.x, width).left)),
            (Route::Named, Exit::Side) => Some((from.row, edge.x)),
            _ => None,
        }
    }

    /// Whether an edge from a port ends at a signpost, for a name that is `width` columns wide. It does
    /// if the port shows a value, which does not say where the edge leads, and the next leaves room.
    pub fn has_signpost(&self, edge: &Edge, width: usize) -> bool {
        let (Route::Named, Exit::Port(port)) = (edge.route, edge.exit) else {
            return false;
        };
        let is_in_the_way = |link: &Link| matches!(link.exit, Exit::Port(next) if next > port && next <= port + width as i32 + 1);
        self[edge.to].label.is_used_by_value
            && !self[edge.from].label.links.iter().any(is_in_the_way)
    }

    /// The vertex and those it hangs from, upwards.
    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&below| {
            self[below].stem.map(|stem| self.edges[stem].from)
        })
    }

    /// Moves some vertices sideways, with the edges that leave them.
    fn slide(&mut self, shift: i32, moves: impl Fn(NodeId) -> bool) {
        for (index, placed) in self.nodes.iter_mut().enumerate() {
            if moves(NodeId(index)) {
                placed.x += shift;
            }
        }
        for edge in self.edges.iter_mut().filter(|edge| moves(edge.from)) {
            edge.x += shift;
        }
    }

    /// The rows below its vertex that are kept for an edge which goes down.
    fn lane(&self, edge: &Edge) -> Range<usize> {
        let from = self[edge.from].row;
        match (edge.route, edge.exit) {
            (_, Exit::Side) | (Route::Named, Exit::Port(_)) => 0..0,
            (Route::Stem, _) => from + 1..self[edge.to].row,
            (Route::Lane, _) => from + 1..(self[edge.to].row - 1).max(from + 2),
            (Route::Named, _) => from + 1..from + 2,
            (Route::Across | Route::Back, _) => {
                from + 1..from + 2 + usize::from(self.has_fork(edge.from))
            }
        }
    }

    fn claims(&self, part: &VisiblePart) -> Vec<Claim> {
        let mut claims = Vec::new();
        for (index, placed) in self.nodes.iter().enumerate() {
            let owner = NodeId(index);
            let mut claim = |row, columns| {
                claims.push(Claim {
                    row,
                    columns,
                    owner,
                    lane_to: None,
                })
            };
            let (left, right) = placed.label.reach();
            claim(placed.row, Columns { left, right }.shifted(placed.x));
            for (row, line) in (placed.row + 1..).zip(&placed.label.more_lines) {
                claim(
                    row,
                    Columns::from(placed.x + placed.label.start(), super::width(line)),
                );
            }
            if placed.label.has_notes_below {
                let (below, left) = placed.label.place_of_notes();
                claim(
                    placed.row + below,
                    Columns::from(placed.x + left, super::width(&placed.label.notes)),
                );
            }
            if self.has_fork(owner) {
                let slots = self.edges[placed.outgoing.clone()]
                    .iter()
                    .map(|edge| Columns::only(edge.x));
                claim(
                    placed.row + 1,
                    slots.fold(Columns::only(placed.x), Columns::with),
                );
            }
        }
        for edge in &self.edges {
            let owner = edge.from;
            for row in self.lane(edge) {
                claims.push(Claim {
                    row,
                    columns: Columns::only(edge.x),
                    owner,
                    lane_to: Some(edge.to),
                });
            }
            let width = (part.name_width)(self[edge.to].vertex);
            if let Some((row, left)) = self.place_of_name(edge, width) {
                claims.push(Claim {
                    row,
                    columns: Columns::from(left, width),
                    owner,
                    lane_to: None,
                });
            }
            if self.has_signpost(edge, width) {
                claims.push(Claim {
                    row: self[owner].row + 1,
                    columns: Columns::from(self.exit_column(edge), width + 1),
                    owner,
                    lane_to: None,
                });
            }
            if edge.exit == Exit::Side {
                let (_, end) = self[owner].label.reach();
                let right = match edge.route {
                    Route::Stem => self[edge.to].x + self[edge.to].label.reach().0 - 1,
                    _ => edge.x - 1,
                };
                let columns = Columns {
                    left: self[owner].x + end + 1,
                    right,
                };
                let lane_to =
                    Some(edge.to).filter(|_| !matches!(edge.route, Route::Stem | Route::Named));
                claims.push(Claim {
                    row: self[owner].row,
                    columns,
                    owner,
                    lane_to,
                });
            }
        }
        claims
    }
}
