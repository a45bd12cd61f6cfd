//! The first pass: finds the edges, and gives each vertex its stem and its row.

use rustc_hash::FxHashMap;

use super::{Edge, Layout, NodeId, Placed, Route, VisiblePart};
use crate::draw::label::Exit;
use crate::scene::VertexId;
use crate::term::deep;

/// The most rows that a shared vertex is lowered by, so that its wires can meet below what lies
/// between them.
const MOST_LOWERED: usize = 4;

/// A depth-first walk.
#[derive(Default)]
struct Walk {
    nodes: FxHashMap<VertexId, NodeId>,
    is_finished: Vec<bool>,
    /// The target of each edge, in the order that the edges are followed.
    targets: Vec<NodeId>,
}

impl Layout {
    pub(super) fn with_rows(part: &VisiblePart) -> Layout {
        let mut layout = Layout {
            nodes: Vec::new(),
            edges: Vec::new(),
            order: Vec::new(),
            width: 0,
            height: 0,
        };
        let mut walk = Walk::default();
        layout.explore(part, part.top, &mut walk);
        layout.order.reverse();
        for node in layout.order.clone() {
            layout.hang(node, 0);
        }
        let mut floors: Vec<usize> = (0..layout.nodes.len())
            .map(|node| layout.floor(NodeId(node), &walk))
            .collect();
        for edge in &layout.edges {
            if let Some((first_cell, floor)) = layout.floor_of_list(edge) {
                floors[first_cell.0] = floors[first_cell.0].max(floor);
            }
        }
        for node in layout.order.clone() {
            layout.hang(node, floors[node.0]);
        }
        for index in 0..layout.edges.len() {
            layout.edges[index].route = layout.route_of(index, part);
        }
        layout
    }

    /// Lists the vertices, children first. An edge to a vertex that the walk is inside goes back,
    /// and every other starts out as a lane.
    fn explore(&mut self, part: &VisiblePart, vertex: VertexId, walk: &mut Walk) -> NodeId {
        let node = NodeId(self.nodes.len());
        let label = (part.label)(vertex);
        let first = self.edges.len();
        for (position, link) in label.links.iter().enumerate() {
            self.edges.push(Edge {
                name: (vertex, position),
                from: node,
                to: node,
                exit: link.exit,
                is_spine: link.is_spine,
                route: Route::Lane,
                x: 0,
            });
        }
        self.nodes.push(Placed {
            vertex,
            label: label.clone(),
            x: 0,
            row: 0,
            outgoing: first..self.edges.len(),
            incoming: Vec::new(),
            stem: None,
        });
        walk.nodes.insert(vertex, node);
        walk.is_finished.push(false);
        for (edge, link) in (first..).zip(&label.links) {
            let known = walk.nodes.get(&link.to).copied();
            walk.targets.push(known.unwrap_or(NodeId(self.nodes.len())));
            let to = known.unwrap_or_else(|| deep(|| self.explore(part, link.to, walk)));
            if !walk.is_finished[to.0] {
                self.edges[edge].route = Route::Back;
            }
            self.edges[edge].to = to;
            self.nodes[to.0].incoming.push(edge);
        }
        walk.is_finished[node.0] = true;
        self.order.push(node);
        node
    }

    /// The highest row that an edge's target can have.
    fn row_below(&self, edge: &Edge) -> usize {
        let from = &self[edge.from];
        let needs_a_row = match edge.exit {
            Exit::Side => return from.row,
            Exit::Fork => self.has_fork(edge.from) && self.has_arrow(edge.to),
            Exit::Port(_) => {
                let mut siblings = self.edges[from.outgoing.clone()].iter();
                // An arrowhead needs a wire behind it, to set the shared vertex apart.
                self[edge.to].incoming.len() > 1
                    || siblings.any(|other| other.exit != Exit::Side && other.to != edge.to)
            }
        };
        from.row + 2 + usize::from(needs_a_row)
    }

    /// The tail of a list stays in its row. Any other vertex hangs from the middle one of its
    /// lowest parents, and no higher than `floor`.
    fn hang(&mut self, node: NodeId, floor: usize) {
        let is_forward = |&edge: &usize| self.edges[edge].route != Route::Back;
        let mut candidates: Vec<usize> = self[node]
            .incoming
            .iter()
            .copied()
            .filter(is_forward)
            .collect();
        let row = |edge: usize| self.row_below(&self.edges[edge]);
        let (stem, row) = match candidates
            .iter()
            .find(|&&edge| self.edges[edge].exit == Exit::Side)
        {
            Some(&beside) => (beside, row(beside)),
            None => {
                let Some(lowest) = candidates.iter().map(|&edge| row(edge)).max() else {
                    return;
                };
                candidates.retain(|&edge| row(edge) == lowest);
                (candidates[(candidates.len() - 1) / 2], lowest.max(floor))
            }
        };
        self.nodes[node.0].stem = Some(stem);
        self.nodes[node.0].row = row;
    }

    /// A row below the vertices that lie between the edges to `node`, if that is not far down.
    fn floor(&self, node: NodeId, walk: &Walk) -> usize {
        if self[node].incoming.len() < 2 {
            return 0;
        }
        let first = walk
            .targets
            .iter()
            .position(|&target| target == node)
            .unwrap_or(0);
        let last = walk
            .targets
            .iter()
            .rposition(|&target| target == node)
            .unwrap_or(0);
        let is_between = |other: &&NodeId| {
            self[**other].incoming.len() == 1 && self.ancestors(**other).all(|above| above != node)
        };
        let between = walk.targets[first..last].iter().filter(is_between);
        let floor = between
            .map(|&other| self[other].row + self[other].label.more_lines.len() + 2)
            .max()
            .unwrap_or(0);
        if floor <= self[node].row + MOST_LOWERED {
            floor
        } else {
            0
        }
    }

    /// If the edge comes from outside a list to a later cell of it: the first cell, and the row
    /// that would let the edge come from above.
    fn floor_of_list(&self, edge: &Edge) -> Option<(NodeId, usize)> {
        let is_tail = |node: &NodeId| {
            self[*node]
                .stem
                .is_some_and(|stem| self.edges[stem].exit == Exit::Side)
        };
        if edge.route == Route::Back || edge.exit == Exit::Side || !is_tail(&edge.to) {
            return None;
        }
        let first_cell = self.ancestors(edge.to).find(|node| !is_tail(node))?;
        let floor = self.row_below(edge);
        let is_outside = self.ancestors(edge.from).all(|above| above != first_cell);
        (is_outside && floor <= self[first_cell].row + MOST_LOWERED).then_some((first_cell, floor))
    }

    fn route_of(&self, index: usize, part: &VisiblePart) -> Route {
        let edge = &self.edges[index];
        if self[edge.to].stem == Some(index) {
            Route::Stem
        } else if part.named.contains(&edge.name) {
            Route::Named
        } else if edge.route == Route::Back {
            Route::Back
        } else if edge.exit == Exit::Side || self[edge.to].row < self.row_below(edge) {
            Route::Across
        } else {
            Route::Lane
        }
    }
}
