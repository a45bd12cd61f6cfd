//! A diagram as points and edges, placed by the layout that the terminal uses.
//!
//! Every distance is in columns and rows of text.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draw::{self, Framing, Picture};
use crate::scene::{Detail, Key, Mark, Scene, Tone, Vertex, shorten};

/// The room that a figure is laid out in.
const COLUMNS: usize = 150;
const ROWS: usize = 70;

pub struct Point {
    pub x: f32,
    pub y: f32,
    pub label: String,
    pub tone: Tone,
    /// What stands beside it: its tag, and its part in the step.
    pub note: String,
    pub is_next: bool,
    pub is_last: bool,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub is_spine: bool,
    /// Where it bends: -1 for a parent's first child, 1 for its last.
    pub side: f32,
}

pub struct Figure {
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    pub width: f32,
    pub height: f32,
}

/// Only a small lambda term is drawn with every application.
pub fn detail(scene: &Scene) -> Detail {
    let is_small_term = scene
        .outline
        .as_ref()
        .is_some_and(|outline| outline.is_lambda() && outline.ids().len() <= 40);
    if is_small_term {
        Detail::EveryNode
    } else {
        Detail::Calls
    }
}

/// What stands beside a vertex: its tag, and its part in the step.
pub fn note(vertex: &Vertex) -> String {
    let mut words = Vec::new();
    if let Some((_, tag)) = &vertex.tag
        && tag.as_str() != vertex.label
    {
        words.push(tag.as_str());
    }
    for (mark, word) in [
        (Mark::Overwritten, "overwritten"),
        (Mark::Result, "result"),
        (Mark::Redex, "next"),
        (Mark::Culprit, "here"),
    ] {
        if vertex.marks.has(mark) {
            words.push(word);
        }
    }
    words.join(" ")
}

fn lay_out(scene: &Scene, detail: Detail) -> Picture {
    let none = FxHashSet::default();
    let framing = Framing {
        width: COLUMNS,
        height: ROWS,
        detail,
        selection: Default::default(),
        folded: &none,
        opened: &none,
        cut_loose: None,
    };
    draw::picture(scene, framing)
}

/// See [`Edge::side`].
fn side(position: usize, children: usize) -> f32 {
    if children > 1 {
        2.0 * position as f32 / (children - 1) as f32 - 1.0
    } else {
        0.0
    }
}

impl Point {
    fn new(vertex: &Vertex, row: usize, columns: &Range<usize>, is_folded: bool) -> Point {
        let mut label = shorten(&vertex.label, draw::LONGEST_LABEL);
        if is_folded {
            label.push_str(" …");
        }
        Point {
            x: (columns.start + columns.end) as f32 / 2.0,
            y: row as f32,
            label,
            tone: vertex.tone,
            note: note(vertex),
            is_next: vertex.marks.is_next(),
            is_last: vertex.marks.is_last(),
        }
    }
}

impl Figure {
    pub fn of(scene: &Scene) -> Figure {
        let detail = detail(scene);
        let picture = lay_out(scene, detail);
        let diagram = scene.diagram(detail);
        let vertices: FxHashMap<Key, &Vertex> = diagram
            .vertices
            .iter()
            .map(|vertex| (vertex.key, vertex))
            .collect();

        let mut points = Vec::new();
        let mut point_of = FxHashMap::default();
        let mut unfolded = Vec::new();
        for (row, columns, key) in &picture.labels {
            // A vertex that is labelled more than once stands where its first label does.
            if point_of.contains_key(key) {
                continue;
            }
            let vertex = vertices[key];
            let is_folded = picture.crowded_out.contains(key);
            point_of.insert(*key, points.len());
            if !is_folded {
                unfolded.push((points.len(), vertex));
            }
            points.push(Point::new(vertex, *row, columns, is_folded));
        }

        let mut edges = Vec::new();
        for (from, vertex) in unfolded {
            for (position, &child) in vertex.children.iter().enumerate() {
                if let Some(&to) = point_of.get(&diagram[child].key) {
                    edges.push(Edge {
                        from,
                        to,
                        is_spine: vertex.onward == Some(position),
                        side: side(position, vertex.children.len()),
                    });
                }
            }
        }

        // A note makes room for an edge that loops back to its own point.
        for edge in &edges {
            if edge.from == edge.to && edge.side >= 0.0 {
                points[edge.to].note.insert_str(0, "    ");
            }
        }
        Figure {
            points,
            edges,
            width: picture.width as f32,
            height: picture.rows.len() as f32,
        }
    }

    /// Whether another edge leads to the same point.
    pub fn is_shared(&self, edge: &Edge) -> bool {
        let arriving = self.edges.iter().filter(|other| other.to == edge.to);
        arriving.count() > 1
    }

    /// An edge as a cubic curve: its two ends and, between them, its two controls.
    pub fn curve(&self, edge: &Edge) -> [(f32, f32); 4] {
        let from = &self.points[edge.from];
        let to = &self.points[edge.to];
        let start @ (start_x, start_y) = (from.x + edge.side * 0.6, from.y + 0.45);
        let end @ (end_x, end_y) = (to.x, to.y - 0.5);
        let fall = to.y - from.y;
        if fall <= 0.0 {
            // An edge back up swings out beside what lies between.
            let direction = if edge.side < 0.0 { -1.0 } else { 1.0 };
            let out = direction * (5.0 - fall / 2.0);
            let leaving = (start_x + out, start_y + 2.5);
            let arriving = (end_x + 1.6 * out, end_y - 2.0);
            [start, leaving, arriving, end]
        } else if self.is_shared(edge) || fall > 3.0 {
            let out = edge.side * (1.0 + fall / 2.0);
            let leaving = (start_x + out, start_y + fall / 3.0);
            let arriving = (end_x + edge.side * 1.5, end_y - fall / 3.0);
            [start, leaving, arriving, end]
        } else {
            [start, start, end, end]
        }
    }
}
