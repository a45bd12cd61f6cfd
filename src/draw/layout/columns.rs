//! The second pass: packs the subtrees of each vertex as closely as their *contours* allow, and
//! stands the vertex above their middle.

use super::{Columns, Edge, GAP, Layout, Route, VisiblePart, label_band, wire_band};
use crate::scene::VertexId;
use crate::term::deep;

/// The least distance between two edges that leave one vertex.
const FORK_SPACING: i32 = 4;
/// How far a loop keeps from the subtree beside it, and from the label where its arrow goes.
const LOOP_MARGIN: i32 = 2;
const ARROW_MARGIN: i32 = 4;

/// For each band from a subtree's root down, the columns it takes up.
type Contour = Vec<Columns>;

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

impl Layout {
    pub(super) fn assign_columns(&mut self, view: &VisiblePart) {
        self.place(view, view.top);
        self.make_absolute();
    }

    /// Sets the columns of a vertex's edges and loops, relative to the vertex.
    fn place(&mut self, view: &VisiblePart, vertex: VertexId) -> Contour {
        let outgoing = self[vertex].outgoing.clone();
        let mut below = Contour::new();
        let mut previous = None;
        for index in outgoing.clone() {
            let contour = self.place_below(view, index);
            let clear_of_subtrees = below
                .iter()
                .zip(&contour)
                .map(|(taken, new)| taken.right + GAP + 1 - new.left);
            let clear_of_previous = previous.map(|previous| previous + FORK_SPACING);
            let mut x = clear_of_subtrees
                .chain(clear_of_previous)
                .max()
                .unwrap_or(0);
            // An even span lets the parent stand exactly in the middle.
            if index + 1 == outgoing.end {
                x += x % 2;
            }
            for (band, columns) in contour.iter().enumerate() {
                match below.get_mut(band) {
                    Some(taken) => taken.right = x + columns.right,
                    None => below.push(columns.shifted(x)),
                }
            }
            self.edges[index].x = x;
            previous = Some(x);
        }
        let middle = previous.unwrap_or(0) / 2;
        for edge in &mut self.edges[outgoing] {
            edge.x -= middle;
        }
        let own = [Columns::only(0), Columns::of_label(self[vertex].reach, 0)];
        let below = below.iter().map(|columns| columns.shifted(-middle));
        let mut contour: Contour = own.into_iter().chain(below).collect();
        self.place_loops(vertex, &mut contour);
        contour
    }

    /// The contour of what hangs from an edge: a subtree, a length of wire, or a tag.
    fn place_below(&mut self, view: &VisiblePart, edge: usize) -> Contour {
        let Edge { from, to, .. } = self.edges[edge];
        let wire = Columns::only(0);
        match self.edges[edge].route {
            Route::Tree => deep(|| self.place(view, to)),
            Route::Lane => vec![wire; wire_band(self[to].level - self[from].level) - 1],
            Route::Loop(_) => vec![wire],
            Route::Tag => vec![wire, Columns::of_label((view.tag)(to), 0)],
        }
    }

    /// All edges back to `vertex` from one side climb one column, just outside its subtree.
    fn place_loops(&mut self, vertex: VertexId, contour: &mut Contour) {
        let (left, right): (Vec<usize>, Vec<usize>) = self[vertex]
            .incoming
            .iter()
            .copied()
            .filter(|&edge| matches!(self.edges[edge].route, Route::Loop(_)))
            .partition(|&edge| self.offset_from(vertex, edge) < 0);
        for (edges, side) in [(left, Side::Left), (right, Side::Right)] {
            let levels = edges.iter().map(|&edge| self[self.edges[edge].from].level);
            let Some(lowest) = levels.max() else {
                continue;
            };
            let beside = &mut contour[label_band(0)..=wire_band(lowest + 1 - self[vertex].level)];
            let column = column_outside(beside, side);
            for columns in beside {
                *columns = columns.including(column);
            }
            for edge in edges {
                self.edges[edge].route = Route::Loop(column);
            }
        }
    }

    /// How far to the right of `vertex` an edge of its subtree starts.
    fn offset_from(&self, vertex: VertexId, edge: usize) -> i32 {
        let stems = self
            .ancestors(self.edges[edge].from)
            .take_while(|&ancestor| ancestor != vertex)
            .filter_map(|ancestor| self[ancestor].stem);
        self.edges[edge].x + stems.map(|stem| self.edges[stem].x).sum::<i32>()
    }

    /// Counts every column from the top vertex, instead of from its parent.
    fn make_absolute(&mut self) {
        for &vertex in &self.order {
            let x = self[vertex].stem.map_or(0, |stem| self.edges[stem].x);
            self.placed[vertex.0].x = x;
            for edge in &mut self.edges[self.placed[vertex.0].outgoing.clone()] {
                edge.x += x;
            }
        }
        for edge in &mut self.edges {
            if let Route::Loop(column) = &mut edge.route {
                *column += self.placed[edge.to.0].x;
            }
        }
    }
}

/// The nearest column on one side of `bands` that a loop can climb. It ends in the first of them.
fn column_outside(bands: &[Columns], side: Side) -> i32 {
    let margin = |band: usize| if band == 0 { ARROW_MARGIN } else { LOOP_MARGIN };
    let bands = bands.iter().enumerate();
    let column = match side {
        Side::Left => bands.map(|(band, taken)| taken.left - margin(band)).min(),
        Side::Right => bands.map(|(band, taken)| taken.right + margin(band)).max(),
    };
    column.unwrap_or(0)
}
