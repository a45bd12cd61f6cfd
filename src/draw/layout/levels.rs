//! The first pass: finds the edges, gives each vertex its level, and decides how each edge is
//! drawn.

use super::{Edge, EdgeSet, LONGEST_LANE, Layout, Placed, Route, VisiblePart};
use crate::scene::VertexId;
use crate::term::deep;

/// How far a depth-first walk has got with a vertex.
#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    Inside,
    Finished,
}

impl Layout {
    pub(super) fn with_levels(view: &VisiblePart, too_long: &EdgeSet) -> Layout {
        let count = view.diagram.vertices.len();
        let mut layout = Layout {
            order: Vec::new(),
            placed: vec![Placed::default(); count],
            edges: Vec::new(),
            rows: Vec::new(),
            width: 0,
            height: 0,
        };
        layout.explore(view, view.top, &mut vec![Progress::Unseen; count]);
        layout.order.reverse();
        for vertex in layout.order.clone() {
            layout.hang(vertex);
        }
        layout.tag_long_edges(too_long);
        layout
    }

    /// Lists the vertices, children first. An edge to a vertex that the walk is inside is a loop,
    /// and every other edge starts out as a lane.
    fn explore(&mut self, view: &VisiblePart, vertex: VertexId, progress: &mut [Progress]) {
        progress[vertex.0] = Progress::Inside;
        let is_open = view.open[vertex.0];
        let children: &[VertexId] = if is_open {
            &view.diagram[vertex].children
        } else {
            &[]
        };
        let first = self.edges.len();
        self.placed[vertex.0].outgoing = first..first + children.len();
        self.placed[vertex.0].reach = (view.label)(vertex, is_open);
        let edge = |(position, &to)| Edge {
            from: vertex,
            position,
            to,
            route: Route::Lane,
            x: 0,
            bus: None,
        };
        self.edges.extend(children.iter().enumerate().map(edge));
        for (position, &child) in children.iter().enumerate() {
            self.placed[child.0].incoming.push(first + position);
            match progress[child.0] {
                Progress::Unseen => deep(|| self.explore(view, child, progress)),
                Progress::Inside => self.edges[first + position].route = Route::Loop(0),
                Progress::Finished => {}
            }
        }
        progress[vertex.0] = Progress::Finished;
        self.order.push(vertex);
    }

    /// Hangs a vertex from the middle one of its lowest parents.
    fn hang(&mut self, vertex: VertexId) {
        let parent_level = |edge: usize| self[self.edges[edge].from].level;
        let Some(lowest) = self.lanes_to(vertex).map(parent_level).max() else {
            return;
        };
        let candidates: Vec<usize> = self
            .lanes_to(vertex)
            .filter(|&edge| parent_level(edge) == lowest)
            .collect();
        let stem = candidates[(candidates.len() - 1) / 2];
        self.placed[vertex.0].level = lowest + 1;
        self.placed[vertex.0].stem = Some(stem);
        self.edges[stem].route = Route::Tree;
    }

    fn tag_long_edges(&mut self, too_long: &EdgeSet) {
        for index in 0..self.edges.len() {
            let Edge { from, to, .. } = self.edges[index];
            let is_drawable = match self.edges[index].route {
                Route::Lane => self[to].level - self[from].level <= LONGEST_LANE,
                Route::Loop(_) => self
                    .ancestors(from)
                    .take(2 * LONGEST_LANE)
                    .any(|ancestor| ancestor == to),
                Route::Tree | Route::Tag => continue,
            };
            if !is_drawable || too_long.contains(&(from, self.edges[index].position)) {
                self.edges[index].route = Route::Tag;
            }
        }
    }
}
