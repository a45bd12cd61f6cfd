//! Where each vertex and edge of a diagram goes.
//!
//! The graph is laid out as a tidy tree, in *levels*, with room kept for the edges that make it
//! more than a tree:
//!
//! - A shared vertex sits one level below the lowest of its parents. Each edge to it keeps its
//!   place among its siblings and drops down a *lane* of its own; just above the vertex a
//!   horizontal *bus* joins the lanes. So function and argument never change sides, and since
//!   lanes take up room like labels do, no edge runs through a label.
//! - An edge back to an ancestor turns along a bus and climbs a *loop* beside that ancestor's
//!   subtree.
//! - An edge that would be too long to follow ends in a tag.
//!
//! The work goes in passes: [`levels`] finds the tree, [`columns`] packs it from side to side,
//! [`centring`] moves shared vertices between their parents, and [`rows`] makes room for the buses.
//! The last two ask [`claims`] what is where.

mod centring;
mod claims;
mod columns;
mod levels;
mod rows;

use std::ops::{Index, Range};

use rustc_hash::FxHashSet;

use crate::scene::{Diagram, VertexId};

/// In levels.
const LONGEST_LANE: usize = 9;
/// In columns.
const LONGEST_BUS: i32 = 70;
/// The columns between one label and the next.
const GAP: i32 = 2;

/// How far a label reaches to either side of the column that its edges attach to.
#[derive(Clone, Copy, Debug, Default)]
pub struct LabelExtent {
    pub left: i32,
    pub right: i32,
}

/// The part of a diagram to lay out.
pub struct VisiblePart<'a> {
    pub diagram: &'a Diagram,
    pub top: VertexId,
    /// Whether the children of each vertex are shown.
    pub open: &'a [bool],
    pub label: &'a dyn Fn(VertexId, bool) -> LabelExtent,
    pub tag: &'a dyn Fn(VertexId) -> LabelExtent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// The edge that its target hangs from in the tree.
    Tree,
    Lane,
    /// With the column that it climbs.
    Loop(i32),
    Tag,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: VertexId,
    /// Which of its parent's children it leads to.
    pub position: usize,
    pub to: VertexId,
    pub route: Route,
    /// The column in which it leaves its parent's fork.
    pub x: i32,
    /// The row of its bus, if it has one.
    pub bus: Option<usize>,
}

impl Edge {
    /// Whether it comes down to its target from above.
    fn descends(&self) -> bool {
        matches!(self.route, Route::Tree | Route::Lane)
    }
}

/// Where a vertex is. Its edges are given by their places in [`Layout::edges`].
#[derive(Clone, Debug, Default)]
pub struct Placed {
    pub x: i32,
    pub level: usize,
    pub reach: LabelExtent,
    outgoing: Range<usize>,
    incoming: Vec<usize>,
    /// The edge it hangs from.
    stem: Option<usize>,
}

#[derive(Debug)]
pub struct Layout {
    /// The vertices shown, parents before children.
    pub order: Vec<VertexId>,
    placed: Vec<Placed>,
    pub edges: Vec<Edge>,
    /// The row of each level's labels.
    rows: Vec<usize>,
    pub width: usize,
    pub height: usize,
}

/// Each level has two *bands*: the wires that come down to it, and then its labels.
fn wire_band(level: usize) -> usize {
    2 * level
}

fn label_band(level: usize) -> usize {
    2 * level + 1
}

/// A run of columns, with both ends included.
#[derive(Clone, Copy)]
struct Columns {
    left: i32,
    right: i32,
}

impl Columns {
    fn only(x: i32) -> Columns {
        Columns { left: x, right: x }
    }

    fn between(one: i32, other: i32) -> Columns {
        Columns::only(one).including(other)
    }

    /// Those of a label whose edges attach at `x`.
    fn of_label(LabelExtent { left, right }: LabelExtent, x: i32) -> Columns {
        Columns { left, right }.shifted(x)
    }

    fn including(self, x: i32) -> Columns {
        Columns {
            left: self.left.min(x),
            right: self.right.max(x),
        }
    }

    fn shifted(self, by: i32) -> Columns {
        Columns {
            left: self.left + by,
            right: self.right + by,
        }
    }
}

/// Edges, each as its parent and its position there.
type EdgeSet = FxHashSet<(VertexId, usize)>;

impl Index<VertexId> for Layout {
    type Output = Placed;

    fn index(&self, vertex: VertexId) -> &Placed {
        &self.placed[vertex.0]
    }
}

impl Layout {
    /// How long a bus is shows only once everything is placed. So the layout starts again, with
    /// tags for the buses that were too long, until there are none.
    pub fn new(view: &VisiblePart) -> Layout {
        let mut too_long = EdgeSet::default();
        loop {
            let mut layout = Layout::with_levels(view, &too_long);
            layout.assign_columns(view);
            layout.centre_shared_vertices(view);
            let known = too_long.len();
            for edge in &layout.edges {
                if layout.has_too_long_a_bus(edge) {
                    too_long.insert((edge.from, edge.position));
                }
            }
            if too_long.len() == known {
                layout.measure(view);
                return layout;
            }
        }
    }

    pub fn column(&self, vertex: VertexId) -> usize {
        self[vertex].x as usize
    }

    pub fn row(&self, vertex: VertexId) -> usize {
        self.rows[self[vertex].level]
    }

    pub fn row_of_next_level(&self, vertex: VertexId) -> usize {
        self.rows[self[vertex].level + 1]
    }

    fn has_too_long_a_bus(&self, edge: &Edge) -> bool {
        match edge.route {
            Route::Lane => (edge.x - self[edge.to].x).abs() > LONGEST_BUS,
            Route::Loop(column) => (edge.x - column).abs() > LONGEST_BUS,
            Route::Tree | Route::Tag => false,
        }
    }

    /// The vertex and those it hangs from, upwards.
    fn ancestors(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(Some(vertex), |&below| {
            self[below].stem.map(|stem| self.edges[stem].from)
        })
    }

    /// The edges that come down to a vertex.
    fn lanes_to(&self, vertex: VertexId) -> impl Iterator<Item = usize> {
        let incoming = self[vertex].incoming.iter().copied();
        incoming.filter(|&edge| self.edges[edge].descends())
    }

    /// Moves some vertices sideways, with the edges that leave them and the loops that climb to
    /// them.
    fn slide(&mut self, shift: i32, moves: impl Fn(VertexId) -> bool) {
        for &vertex in &self.order {
            if moves(vertex) {
                self.placed[vertex.0].x += shift;
            }
        }
        for edge in &mut self.edges {
            if moves(edge.from) {
                edge.x += shift;
            }
            if let Route::Loop(column) = &mut edge.route
                && moves(edge.to)
            {
                *column += shift;
            }
        }
    }
}
