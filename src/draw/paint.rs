//! A laid-out diagram as rows of glyphs.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Wire};
use super::layout::{Edge, LabelExtent, Layout, Route};
use super::{Emphasis, Glyph, Selection, glyphs, width};
use crate::scene::{Diagram, Key, Mark, Tone, Vertex, VertexId, shorten};

pub const LONGEST_LABEL: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Picture {
    pub rows: Vec<Vec<Glyph>>,
    pub width: usize,
    /// Where each vertex's label is: its row, its columns, and the vertex.
    pub labels: Vec<(usize, Range<usize>, Key)>,
    /// The row and column that matter most, should the picture have to be cropped.
    pub centre: (usize, usize),
    pub top_column: usize,
    /// The vertices that are folded for want of room.
    pub crowded_out: Vec<Key>,
    /// Whether all of the state is drawn node by node.
    pub is_whole: bool,
    /// How many levels lie above the top.
    pub above: usize,
}

/// Which side of a step a picture shows.
#[derive(Clone, Copy)]
pub enum Tense<'a> {
    /// The redex about to be contracted, and the cells that this will cut loose.
    Before(&'a FxHashSet<Key>),
    /// What the last step wrote, and the redex that comes next.
    After,
}

pub struct Painter<'a> {
    pub diagram: &'a Diagram,
    pub tense: Tense<'a>,
    pub selection: Selection,
}

/// A vertex's text: the name that its edges attach to, and notes to the right of that.
#[derive(Clone)]
pub struct Label {
    name: Vec<Glyph>,
    notes: Vec<Glyph>,
}

impl Label {
    pub fn reach(&self) -> LabelExtent {
        let left = -((width(&self.name).max(1) as i32 - 1) / 2);
        LabelExtent {
            left,
            right: left + (width(&self.name) + width(&self.notes)).max(1) as i32 - 1,
        }
    }
}

/// A vertex with its tag and notes, as one row of a list.
pub fn vertex_glyphs(diagram: &Diagram, vertex: VertexId, selection: Selection) -> Vec<Glyph> {
    let painter = Painter {
        diagram,
        tense: Tense::After,
        selection,
    };
    let vertex = &diagram[vertex];
    let emphasis = match painter.emphasis(vertex) {
        Emphasis::RedexRoot => Emphasis::Redex,
        Emphasis::ResultRoot => Emphasis::Result,
        Emphasis::Selected | Emphasis::New => Emphasis::None,
        other => other,
    };
    [
        glyphs(&vertex.label, vertex.tone, emphasis),
        painter.notes(vertex),
    ]
    .concat()
}

impl Painter<'_> {
    fn is_cut_loose(&self, vertex: &Vertex) -> bool {
        matches!((self.tense, vertex.cell), (Tense::Before(cut), Some(cell)) if cut.contains(&cell))
    }

    fn is_after(&self) -> bool {
        matches!(self.tense, Tense::After)
    }

    fn emphasis(&self, vertex: &Vertex) -> Emphasis {
        let (marks, after) = (vertex.marks, self.is_after());
        match self.selection.emphasis(vertex.key, vertex.binder) {
            Some(emphasis) => emphasis,
            None if marks.has(Mark::Culprit) => Emphasis::Culprit,
            None if after && marks.is_last() => Emphasis::ResultRoot,
            None if marks.has(Mark::Redex) || marks.has(Mark::Current) => Emphasis::RedexRoot,
            None if self.is_cut_loose(vertex) => Emphasis::CutLoose,
            None if after && marks.has(Mark::Renamed) => Emphasis::Renamed,
            None if after && marks.has(Mark::New) => Emphasis::New,
            None => Emphasis::None,
        }
    }

    /// Each mark is also a word, so that none depends on colour.
    fn notes(&self, vertex: &Vertex) -> Vec<Glyph> {
        let (marks, after) = (vertex.marks, self.is_after());
        let mut notes = Vec::new();
        let mut note = |applies: bool, word: &str, tone, emphasis| {
            if applies {
                notes.extend(glyphs(&format!(" {word}"), tone, emphasis));
            }
        };
        if let Some((tag, label)) = vertex
            .tag
            .as_ref()
            .filter(|(_, label)| *label != vertex.label && !vertex.is_indirection())
        {
            note(true, label, Tone::Shared(*tag), Emphasis::None);
        }
        note(
            after && marks.has(Mark::Overwritten),
            "overwritten",
            Tone::Plain,
            Emphasis::ResultNote,
        );
        note(
            after && marks.has(Mark::Result),
            "result",
            Tone::Plain,
            Emphasis::ResultNote,
        );
        note(
            after && marks.has(Mark::Copy),
            "copy",
            Tone::Plain,
            Emphasis::ResultNote,
        );
        note(
            after && marks.has(Mark::Renamed),
            "renamed",
            Tone::Plain,
            Emphasis::ResultNote,
        );
        let redex = match (after, marks.is_last() || marks.has(Mark::Copy)) {
            (false, _) => "redex",
            (true, false) => "next",
            (true, true) => "· next",
        };
        note(
            marks.has(Mark::Redex),
            redex,
            Tone::Plain,
            Emphasis::RedexNote,
        );
        note(
            after && marks.has(Mark::Reducible) && !marks.has(Mark::Redex),
            "redex",
            Tone::Plain,
            Emphasis::RedexNote,
        );
        note(
            marks.has(Mark::Culprit) || marks.has(Mark::Current),
            "here",
            Tone::Plain,
            Emphasis::RedexNote,
        );
        notes
    }

    /// `summary` is the text of a vertex whose children are folded away.
    pub fn label(&self, vertex: VertexId, summary: Option<Vec<Glyph>>) -> Label {
        let vertex = &self.diagram[vertex];
        let emphasis = self.emphasis(vertex);
        let muted = |text: &str| glyphs(text, Tone::Muted, Emphasis::None);
        let mut name = match summary {
            Some(text) => [muted("("), text, muted(")")].concat(),
            None => glyphs(
                &shorten(&vertex.label, LONGEST_LABEL),
                vertex.tone,
                emphasis,
            ),
        };
        if matches!(
            emphasis,
            Emphasis::RedexRoot | Emphasis::ResultRoot | Emphasis::Culprit
        ) {
            name = [muted(" "), name, muted(" ")].concat();
        }
        name.iter_mut().for_each(|glyph| glyph.emphasis = emphasis);
        Label {
            name,
            notes: self.notes(vertex),
        }
    }

    /// The end of an edge that is not drawn all the way.
    pub fn tag(&self, target: VertexId) -> Label {
        let (tone, text) = self.diagram[target]
            .tag
            .as_ref()
            .map_or((Tone::Muted, ""), |(tag, label)| {
                (Tone::Shared(*tag), label)
            });
        Label {
            name: glyphs(&format!("↑{text}"), tone, Emphasis::None),
            notes: Vec::new(),
        }
    }

    fn wire(&self, edge: &Edge, fork: bool) -> Wire {
        let (from, to) = (&self.diagram[edge.from], &self.diagram[edge.to]);
        let tone = to
            .tag
            .as_ref()
            .filter(|_| !fork)
            .map_or(Tone::Plain, |(tag, _)| Tone::Shared(*tag));
        let emphasis = match () {
            _ if from.onward == Some(edge.position) => Emphasis::Spine,
            _ if self.is_cut_loose(from) => Emphasis::CutLoose,
            _ => Emphasis::Edge,
        };
        Wire { tone, emphasis }
    }

    pub fn paint(
        &self,
        layout: &Layout,
        label: impl Fn(VertexId) -> Label,
        centre: VertexId,
    ) -> Picture {
        let mut canvas = Canvas::new(layout.width, layout.height);
        let row = |vertex: VertexId| layout.rows[layout[vertex].level];
        let column = |vertex: VertexId| layout[vertex].x as usize;
        let mut labels = Vec::new();
        let mut put = |label: &Label, x: usize, y: usize, key: Key| {
            let start = x.saturating_add_signed(label.reach().left as isize);
            canvas.text(start, y, &[&label.name[..], &label.notes].concat());
            labels.push((y, start..start + width(&label.name), key));
        };
        for &vertex in &layout.order {
            put(
                &label(vertex),
                column(vertex),
                row(vertex),
                self.diagram[vertex].key,
            );
        }
        let next_row = |edge: &Edge| layout.rows[layout[edge.from].level + 1];
        for edge in layout.edges.iter().filter(|edge| edge.route == Route::Tag) {
            put(
                &self.tag(edge.to),
                edge.x as usize,
                next_row(edge),
                self.diagram[edge.to].key,
            );
        }
        // Vertical wires go first, so that a bus can tell which of them it only crosses.
        for edge in &layout.edges {
            let (fork, x, wire) = (row(edge.from) + 1, edge.x as usize, self.wire(edge, false));
            canvas.vertical(column(edge.from), fork - 1, fork, self.wire(edge, true));
            canvas.vertical(x, fork, edge.bus.unwrap_or(next_row(edge)), wire);
            match (edge.route, edge.bus) {
                (Route::Loop(climb), Some(bus)) => {
                    canvas.vertical(climb as usize, row(edge.to), bus, wire)
                }
                (_, Some(bus)) => canvas.vertical(column(edge.to), bus, row(edge.to), wire),
                (_, None) => {}
            }
        }
        for edge in &layout.edges {
            let (x, wire) = (edge.x as usize, self.wire(edge, false));
            let mut joins: Vec<usize> = layout
                .edges
                .iter()
                .filter(|other| other.from == edge.from)
                .map(|other| other.x as usize)
                .collect();
            joins.push(column(edge.from));
            canvas.horizontal(row(edge.from) + 1, column(edge.from), x, wire, &joins);
            let Some(bus) = edge.bus else { continue };
            let end = if let Route::Loop(climb) = edge.route {
                climb as usize
            } else {
                column(edge.to)
            };
            let same_bus = layout
                .edges
                .iter()
                .filter(|other| other.to == edge.to && other.bus == edge.bus);
            canvas.horizontal(
                bus,
                x,
                end,
                wire,
                &same_bus
                    .map(|other| other.x as usize)
                    .chain([end])
                    .collect::<Vec<_>>(),
            );
            if let Route::Loop(climb) = edge.route {
                let target = &layout[edge.to];
                let (tip, arrow) = if climb < target.x {
                    (target.x + target.reach.left - 2, '▶')
                } else {
                    (target.x + target.reach.right + 2, '◀')
                };
                canvas.text(
                    tip as usize,
                    row(edge.to),
                    &[Glyph::new(arrow, wire.tone, wire.emphasis)],
                );
                canvas.horizontal(row(edge.to), tip as usize, end, wire, &[]);
            }
        }
        let centre = (row(centre), column(centre));
        let top_column = column(layout.order[0]);
        Picture {
            rows: canvas.into_rows(),
            width: layout.width,
            labels,
            centre,
            top_column,
            ..Picture::default()
        }
    }
}
