//! A diagram as points and edges, placed by the layout that the terminal uses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draw::{self, Framing};
use crate::scene::{Detail, Mark, Scene, Tone, Vertex, shorten};

/// In columns and rows of text.
const ROOM: (usize, usize) = (150, 70);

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

pub fn note(vertex: &Vertex) -> String {
    let tag = vertex
        .tag
        .as_ref()
        .map(|(_, label)| label.as_str())
        .filter(|&label| label != vertex.label);
    let words = [
        (Mark::Overwritten, "overwritten"),
        (Mark::Result, "result"),
        (Mark::Redex, "next"),
        (Mark::Culprit, "here"),
    ];
    tag.into_iter()
        .chain(
            words
                .into_iter()
                .filter(|&(mark, _)| vertex.marks.has(mark))
                .map(|(_, word)| word),
        )
        .collect::<Vec<_>>()
        .join(" ")
}

impl Figure {
    pub fn of(scene: &Scene) -> Figure {
        let (none, detail) = (FxHashSet::default(), detail(scene));
        let framing = Framing {
            width: ROOM.0,
            height: ROOM.1,
            detail,
            selection: Default::default(),
            folded: &none,
            opened: &none,
            cut_loose: None,
        };
        let (picture, diagram) = (draw::picture(scene, framing), scene.diagram(detail));
        let vertices: FxHashMap<_, &Vertex> = diagram
            .vertices
            .iter()
            .map(|vertex| (vertex.key, vertex))
            .collect();
        let (mut places, mut shown, mut points) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (row, columns, key) in &picture.labels {
            if *places.entry(*key).or_insert(points.len()) == points.len() {
                let (vertex, is_folded) = (vertices[key], picture.crowded_out.contains(key));
                let label = shorten(&vertex.label, draw::LONGEST_LABEL)
                    + if is_folded { " …" } else { "" };
                let (x, y) = ((columns.start + columns.end) as f32 / 2.0, *row as f32);
                points.push(Point {
                    x,
                    y,
                    label,
                    tone: vertex.tone,
                    note: note(vertex),
                    is_next: vertex.marks.is_next(),
                    is_last: vertex.marks.is_last(),
                });
                shown.push((vertex, is_folded));
            }
        }
        let mut edges = Vec::new();
        for (from, (vertex, _)) in shown
            .iter()
            .enumerate()
            .filter(|(_, (_, is_folded))| !is_folded)
        {
            for (position, &child) in vertex.children.iter().enumerate() {
                let side = if vertex.children.len() > 1 {
                    2.0 * position as f32 / (vertex.children.len() - 1) as f32 - 1.0
                } else {
                    0.0
                };
                edges.extend(places.get(&diagram[child].key).map(|&to| Edge {
                    from,
                    to,
                    is_spine: vertex.onward == Some(position),
                    side,
                }));
            }
        }
        // A note makes room for an edge that loops back to its own point.
        edges
            .iter()
            .filter(|edge| edge.from == edge.to && edge.side >= 0.0)
            .for_each(|edge| points[edge.to].note.insert_str(0, "    "));
        Figure {
            points,
            edges,
            width: picture.width as f32,
            height: picture.rows.len() as f32,
        }
    }

    /// An edge as a cubic curve: its two ends and, between them, its two controls.
    pub fn curve(&self, edge: &Edge) -> [(f32, f32); 4] {
        let (from, to) = (&self.points[edge.from], &self.points[edge.to]);
        let (start, end, fall) = (
            (from.x + edge.side * 0.6, from.y + 0.45),
            (to.x, to.y - 0.5),
            to.y - from.y,
        );
        let is_shared = self
            .edges
            .iter()
            .filter(|other| other.to == edge.to)
            .count()
            > 1;
        match () {
            // An edge back up swings out beside what lies between.
            _ if fall <= 0.0 => {
                let out = (if edge.side < 0.0 { -1.0 } else { 1.0 }) * (5.0 - fall / 2.0);
                [
                    start,
                    (start.0 + out, start.1 + 2.5),
                    (end.0 + 1.6 * out, end.1 - 2.0),
                    end,
                ]
            }
            _ if is_shared || fall > 3.0 => [
                start,
                (
                    start.0 + edge.side * (1.0 + fall / 2.0),
                    start.1 + fall / 3.0,
                ),
                (end.0 + edge.side * 1.5, end.1 - fall / 3.0),
                end,
            ],
            _ => [start, start, end, end],
        }
    }
}
