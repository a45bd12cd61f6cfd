//! Where each vertex and edge of a diagram goes.
//!
//! The graph is laid out as a tidy tree, in *levels*, with room kept for the edges that make it
//! more than a tree:
//!
//! - A shared vertex sits one level below the lowest of its parents. Each edge to it keeps its
//!   place among its siblings and drops down a *lane* of its own; just above the vertex a
//!   horizontal *bus* joins the lanes. So function and argument never change sides, and since
//!   lanes take up room like labels do, no edge runs through a label.
//! - An edge back to an ancestor turns along a bus and climbs a *loop* beside that ancestor's subtree.
//! - An edge that would be too long to follow ends in a tag.

use rustc_hash::FxHashSet;

use crate::scene::{Diagram, VertexId};
use crate::term::deep;

const LONGEST_LANE: usize = 9;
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
    pub position: usize,
    pub to: VertexId,
    pub route: Route,
    /// The column in which it leaves its parent's fork.
    pub x: i32,
    /// The row of its bus, if it has one.
    pub bus: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Placed {
    pub x: i32,
    pub level: usize,
    pub reach: LabelExtent,
    outgoing: std::ops::Range<usize>,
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
    pub rows: Vec<usize>,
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

/// For each band from a subtree's root down, the leftmost and rightmost column it takes up.
type Contour = Vec<(i32, i32)>;

/// Something that takes up columns in one band, and the vertex it moves with.
struct Claim {
    band: usize,
    columns: (i32, i32),
    owner: VertexId,
    /// It is the end of a lane to this vertex.
    lane_to: Option<VertexId>,
}

impl std::ops::Index<VertexId> for Layout {
    type Output = Placed;

    fn index(&self, vertex: VertexId) -> &Placed {
        &self.placed[vertex.0]
    }
}

impl Layout {
    pub fn new(view: &VisiblePart) -> Layout {
        let mut too_long = FxHashSet::default();
        loop {
            let mut layout = Layout::levels(view, &too_long);
            layout.place(view, view.top);
            layout.make_absolute();
            layout.centre_shared_vertices(view);
            let is_too_long = |edge: &&Edge| match edge.route {
                Route::Lane => (edge.x - layout[edge.to].x).abs() > LONGEST_BUS,
                Route::Loop(column) => (edge.x - column).abs() > LONGEST_BUS,
                Route::Tree | Route::Tag => false,
            };
            let known = too_long.len();
            too_long.extend(
                layout
                    .edges
                    .iter()
                    .filter(is_too_long)
                    .map(|edge| (edge.from, edge.position)),
            );
            if too_long.len() == known {
                layout.measure(view);
                return layout;
            }
        }
    }

    /// Finds the edges, gives each vertex its level, and decides how each edge is drawn.
    fn levels(view: &VisiblePart, too_long: &FxHashSet<(VertexId, usize)>) -> Layout {
        let placed = vec![Placed::default(); view.diagram.vertices.len()];
        let mut layout = Layout {
            order: Vec::new(),
            placed,
            edges: Vec::new(),
            rows: Vec::new(),
            width: 0,
            height: 0,
        };
        layout.explore(view, view.top, &mut vec![None; view.diagram.vertices.len()]);
        layout.order.reverse();
        for vertex in layout.order.clone() {
            let forward = layout[vertex]
                .incoming
                .iter()
                .copied()
                .filter(|&edge| layout.edges[edge].route == Route::Lane);
            let parent_level = |edge: usize| layout[layout.edges[edge].from].level;
            let Some(lowest) = forward.clone().map(parent_level).max() else {
                continue;
            };
            let candidates: Vec<usize> = forward
                .filter(|&edge| parent_level(edge) == lowest)
                .collect();
            let stem = candidates[(candidates.len() - 1) / 2];
            (layout.placed[vertex.0].level, layout.placed[vertex.0].stem) =
                (lowest + 1, Some(stem));
            layout.edges[stem].route = Route::Tree;
        }
        for index in 0..layout.edges.len() {
            let Edge {
                from,
                position,
                to,
                route,
                ..
            } = layout.edges[index];
            let drawable = match route {
                Route::Lane => layout[to].level - layout[from].level <= LONGEST_LANE,
                Route::Loop(_) => layout
                    .ancestors(from)
                    .take(2 * LONGEST_LANE)
                    .any(|ancestor| ancestor == to),
                Route::Tree | Route::Tag => continue,
            };
            if !drawable || too_long.contains(&(from, position)) {
                layout.edges[index].route = Route::Tag;
            }
        }
        layout
    }

    /// A depth-first walk. `finished` is `Some(false)` for the vertices it is inside.
    fn explore(&mut self, view: &VisiblePart, vertex: VertexId, finished: &mut [Option<bool>]) {
        finished[vertex.0] = Some(false);
        let children: &[VertexId] = if view.open[vertex.0] {
            &view.diagram[vertex].children
        } else {
            &[]
        };
        let first = self.edges.len();
        self.placed[vertex.0].outgoing = first..first + children.len();
        self.placed[vertex.0].reach = (view.label)(vertex, view.open[vertex.0]);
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
            match finished[child.0] {
                None => deep(|| self.explore(view, child, finished)),
                Some(false) => self.edges[first + position].route = Route::Loop(0),
                Some(true) => {}
            }
        }
        finished[vertex.0] = Some(true);
        self.order.push(vertex);
    }

    /// The vertex and those it hangs from, upwards.
    fn ancestors(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(Some(vertex), |&below| {
            self[below].stem.map(|stem| self.edges[stem].from)
        })
    }

    /// Sets the columns of a vertex's edges and loops, relative to the vertex.
    fn place(&mut self, view: &VisiblePart, vertex: VertexId) -> Contour {
        let (outgoing, level) = (self[vertex].outgoing.clone(), self[vertex].level);
        let mut below = Contour::new();
        let mut previous = None;
        for index in outgoing.clone() {
            let Edge { to, route, .. } = self.edges[index];
            let contour = match route {
                Route::Tree => deep(|| self.place(view, to)),
                Route::Lane => vec![(0, 0); wire_band(self[to].level - level) - 1],
                Route::Loop(_) => vec![(0, 0)],
                Route::Tag => vec![(0, 0), ((view.tag)(to).left, (view.tag)(to).right)],
            };
            let clear = below
                .iter()
                .zip(&contour)
                .map(|(taken, new)| taken.1 + GAP + 1 - new.0);
            let mut x = clear
                .chain(previous.map(|previous| previous + 4))
                .max()
                .unwrap_or(0);
            // An even span lets the parent stand exactly in the middle.
            x += if index + 1 == outgoing.end { x % 2 } else { 0 };
            for (depth, &(left, right)) in contour.iter().enumerate() {
                match below.get_mut(depth) {
                    Some(taken) => taken.1 = x + right,
                    None => below.push((x + left, x + right)),
                }
            }
            (self.edges[index].x, previous) = (x, Some(x));
        }
        let middle = previous.unwrap_or(0) / 2;
        self.edges[outgoing]
            .iter_mut()
            .for_each(|edge| edge.x -= middle);
        let own = (self[vertex].reach.left, self[vertex].reach.right);
        let mut contour: Contour = [(0, 0), own]
            .into_iter()
            .chain(
                below
                    .iter()
                    .map(|&(left, right)| (left - middle, right - middle)),
            )
            .collect();
        self.place_loops(vertex, &mut contour);
        contour
    }

    /// All edges back to `vertex` from one side climb one column, just outside its subtree.
    fn place_loops(&mut self, vertex: VertexId, contour: &mut Contour) {
        let is_loop = |&edge: &usize| matches!(self.edges[edge].route, Route::Loop(_));
        let offset = |edge: usize| {
            let way_up = self
                .ancestors(self.edges[edge].from)
                .take_while(|&ancestor| ancestor != vertex);
            self.edges[edge].x
                + way_up
                    .filter_map(|ancestor| self[ancestor].stem)
                    .map(|stem| self.edges[stem].x)
                    .sum::<i32>()
        };
        let (left, right): (Vec<usize>, Vec<usize>) = self[vertex]
            .incoming
            .iter()
            .copied()
            .filter(is_loop)
            .partition(|&edge| offset(edge) < 0);
        for (edges, on_left) in [(left, true), (right, false)] {
            let Some(lowest) = edges
                .iter()
                .map(|&edge| self[self.edges[edge].from].level)
                .max()
            else {
                continue;
            };
            let beside = &mut contour[label_band(0)..=wire_band(lowest + 1 - self[vertex].level)];
            // The first band also needs room for the arrow.
            let outward = beside
                .iter()
                .enumerate()
                .map(|(depth, span)| if on_left { -span.0 } else { span.1 } + if depth == 0 { 4 } else { 2 });
            let column = outward.max().unwrap_or(0) * if on_left { -1 } else { 1 };
            beside
                .iter_mut()
                .for_each(|span| *span = (span.0.min(column), span.1.max(column)));
            edges
                .iter()
                .for_each(|&edge| self.edges[edge].route = Route::Loop(column));
        }
    }

    fn make_absolute(&mut self) {
        for &vertex in &self.order {
            let x = self[vertex].stem.map_or(0, |stem| self.edges[stem].x);
            self.placed[vertex.0].x = x;
            self.edges[self.placed[vertex.0].outgoing.clone()]
                .iter_mut()
                .for_each(|edge| edge.x += x);
        }
        for edge in &mut self.edges {
            if let Route::Loop(column) = &mut edge.route {
                *column += self.placed[edge.to.0].x;
            }
        }
    }

    fn claims(&self, view: &VisiblePart) -> Vec<Claim> {
        let mut claims = Vec::new();
        let mut claim = |bands: std::ops::RangeInclusive<usize>, columns, owner, lane_to| {
            claims.extend(bands.map(|band| Claim {
                band,
                columns,
                owner,
                lane_to,
            }));
        };
        let only = |band: usize| band..=band;
        for &vertex in &self.order {
            let Placed {
                x, level, reach, ..
            } = self[vertex];
            claim(only(wire_band(level)), (x, x), vertex, None);
            claim(
                only(label_band(level)),
                (x + reach.left, x + reach.right),
                vertex,
                None,
            );
        }
        for &Edge {
            from, to, route, x, ..
        } in &self.edges
        {
            let (next, target) = (self[from].level + 1, self[to].level);
            match route {
                Route::Tree | Route::Lane => {
                    claim(wire_band(next)..=label_band(target - 1), (x, x), from, None);
                    claim(only(wire_band(target)), (x, x), from, Some(to));
                }
                Route::Loop(column) => {
                    claim(only(wire_band(next)), (x, x), from, None);
                    claim(
                        only(label_band(target)),
                        (column.min(self[to].x), column.max(self[to].x)),
                        to,
                        None,
                    );
                    claim(
                        label_band(target)..=wire_band(next),
                        (column, column),
                        to,
                        None,
                    );
                }
                Route::Tag => {
                    let LabelExtent { left, right } = (view.tag)(to);
                    claim(
                        wire_band(next)..=label_band(next),
                        (x + left, x + right),
                        from,
                        None,
                    );
                }
            }
        }
        claims
    }

    fn lanes_to(&self, vertex: VertexId) -> impl Iterator<Item = &Edge> + Clone {
        self[vertex]
            .incoming
            .iter()
            .map(|&edge| &self.edges[edge])
            .filter(|edge| matches!(edge.route, Route::Tree | Route::Lane))
    }

    /// Slides each shared vertex, with its subtree, midway between its lanes if nothing is in the way.
    fn centre_shared_vertices(&mut self, view: &VisiblePart) {
        for vertex in self.order.clone() {
            let columns = self.lanes_to(vertex).map(|edge| edge.x);
            let shift = columns
                .clone()
                .min()
                .zip(columns.max())
                .map_or(0, |(left, right)| {
                    (left + right).div_euclid(2) - self[vertex].x
                });
            if shift == 0 {
                continue;
            }
            let moves: FxHashSet<VertexId> = self
                .order
                .iter()
                .copied()
                .filter(|&other| self.ancestors(other).any(|above| above == vertex))
                .collect();
            let (moving, fixed): (Vec<Claim>, Vec<Claim>) = self
                .claims(view)
                .into_iter()
                .partition(|claim| moves.contains(&claim.owner));
            let collides = |a: &Claim, b: &Claim| {
                let swept = (
                    a.columns.0 + shift.min(0) - GAP + 1,
                    a.columns.1 + shift.max(0) + GAP - 1,
                );
                a.band == b.band
                    && b.lane_to != Some(vertex)
                    && swept.0 <= b.columns.1
                    && b.columns.0 <= swept.1
            };
            if !moving.iter().any(|a| fixed.iter().any(|b| collides(a, b))) {
                self.slide(shift, |other| moves.contains(&other));
            }
        }
    }

    fn slide(&mut self, shift: i32, moves: impl Fn(VertexId) -> bool) {
        self.order
            .iter()
            .filter(|&&vertex| moves(vertex))
            .for_each(|vertex| self.placed[vertex.0].x += shift);
        for edge in &mut self.edges {
            edge.x += if moves(edge.from) { shift } else { 0 };
            if let Route::Loop(column) = &mut edge.route {
                *column += if moves(edge.to) { shift } else { 0 };
            }
        }
    }

    /// Moves the leftmost column to 0, gives each bus a row, and so finds the row of each level.
    fn measure(&mut self, view: &VisiblePart) {
        let claims = self.claims(view);
        let left = claims
            .iter()
            .map(|claim| claim.columns.0)
            .min()
            .unwrap_or(0);
        self.width = (claims
            .iter()
            .map(|claim| claim.columns.1)
            .max()
            .unwrap_or(0)
            - left
            + 1) as usize;
        self.slide(-left, |_| true);
        // Each bus: the level it lies above, its columns, and its edges.
        let mut buses: Vec<(usize, (i32, i32), Vec<usize>)> = Vec::new();
        for &vertex in self
            .order
            .iter()
            .filter(|&&vertex| self.lanes_to(vertex).count() > 1)
        {
            let columns = self
                .lanes_to(vertex)
                .fold((self[vertex].x, self[vertex].x), |span, edge| {
                    (span.0.min(edge.x), span.1.max(edge.x))
                });
            let lanes = self[vertex]
                .incoming
                .iter()
                .copied()
                .filter(|&edge| matches!(self.edges[edge].route, Route::Tree | Route::Lane));
            buses.push((self[vertex].level, columns, lanes.collect()));
        }
        for (index, edge) in self.edges.iter().enumerate() {
            if let Route::Loop(column) = edge.route {
                buses.push((
                    self[edge.from].level + 1,
                    (column.min(edge.x), column.max(edge.x)),
                    vec![index],
                ));
            }
        }
        buses.sort_by_key(|(level, (left, right), _)| (*level, right - left));
        self.rows = vec![0];
        let last_band = claims.iter().map(|claim| claim.band).max().unwrap_or(0);
        let lowest = last_band / 2;
        for level in 1..=lowest {
            let first_track = self.rows[level - 1] + 2;
            let mut tracks: Vec<Vec<(i32, i32)>> = Vec::new();
            for (_, columns, edges) in buses.iter().filter(|bus| bus.0 == level) {
                let is_free = |track: &Vec<(i32, i32)>| {
                    track
                        .iter()
                        .all(|taken| taken.1 + 1 < columns.0 || columns.1 + 1 < taken.0)
                };
                let track = tracks.iter().position(is_free).unwrap_or(tracks.len());
                tracks.resize(tracks.len().max(track + 1), Vec::new());
                tracks[track].push(*columns);
                edges
                    .iter()
                    .for_each(|&edge| self.edges[edge].bus = Some(first_track + track));
            }
            self.rows.push(first_track + tracks.len());
        }
        self.height = self.rows[lowest] + usize::from(last_band == label_band(lowest));
    }
}
