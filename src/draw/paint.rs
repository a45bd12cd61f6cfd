//! A laid-out diagram as rows of glyphs.
//!
//! Below each label lies its *fork*, the row in which its edges part. Lanes, buses, loops and tags
//! are explained in [`super::layout`].

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::canvas::{Canvas, Wire};
use super::layout::{Edge, LabelExtent, Layout, Route};
use super::{Emphasis, Glyph, Selection, glyphs, width};
use crate::scene::{Diagram, Key, Mark, Tone, Vertex, VertexId, shorten};

pub const LONGEST_LABEL: usize = 24;

/// The words for what the last step did to a vertex.
const RESULT_NOTES: [(Mark, &str); 4] = [
    (Mark::Overwritten, "overwritten"),
    (Mark::Result, "result"),
    (Mark::Copy, "copy"),
    (Mark::Renamed, "renamed"),
];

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
        match (self.tense, vertex.cell) {
            (Tense::Before(cut_loose), Some(cell)) => cut_loose.contains(&cell),
            _ => false,
        }
    }

    fn is_after(&self) -> bool {
        matches!(self.tense, Tense::After)
    }

    fn emphasis(&self, vertex: &Vertex) -> Emphasis {
        let marks = vertex.marks;
        let after = self.is_after();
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
        let marks = vertex.marks;
        let after = self.is_after();
        let mut notes = Vec::new();
        let mut note = |word: &str, tone, emphasis| {
            notes.extend(glyphs(&format!(" {word}"), tone, emphasis));
        };
        if let Some((tag, label)) = &vertex.tag
            && *label != vertex.label
            && !vertex.is_indirection()
        {
            note(label, Tone::Shared(*tag), Emphasis::None);
        }
        for (mark, word) in RESULT_NOTES {
            if after && marks.has(mark) {
                note(word, Tone::Plain, Emphasis::ResultNote);
            }
        }
        if marks.has(Mark::Redex) {
            let follows_a_note = marks.is_last() || marks.has(Mark::Copy);
            let word = match self.tense {
                Tense::Before(_) => "redex",
                Tense::After if follows_a_note => "· next",
                Tense::After => "next",
            };
            note(word, Tone::Plain, Emphasis::RedexNote);
        } else if after && marks.has(Mark::Reducible) {
            note("redex", Tone::Plain, Emphasis::RedexNote);
        }
        if marks.has(Mark::Culprit) || marks.has(Mark::Current) {
            note("here", Tone::Plain, Emphasis::RedexNote);
        }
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
        for glyph in &mut name {
            glyph.emphasis = emphasis;
        }
        Label {
            name,
            notes: self.notes(vertex),
        }
    }

    /// The end of an edge that is not drawn all the way.
    pub fn tag(&self, target: VertexId) -> Label {
        let (tone, text) = match &self.diagram[target].tag {
            Some((tag, label)) => (Tone::Shared(*tag), label.as_str()),
            None => (Tone::Muted, ""),
        };
        Label {
            name: glyphs(&format!("↑{text}"), tone, Emphasis::None),
            notes: Vec::new(),
        }
    }

    /// An edge to a shared vertex has the colour of its tag.
    fn wire(&self, edge: &Edge) -> Wire {
        let tone = match self.diagram[edge.to].tag {
            Some((tag, _)) => Tone::Shared(tag),
            None => Tone::Plain,
        };
        let from = &self.diagram[edge.from];
        let emphasis = if from.onward == Some(edge.position) {
            Emphasis::Spine
        } else if self.is_cut_loose(from) {
            Emphasis::CutLoose
        } else {
            Emphasis::Edge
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
        let mut labels = Vec::new();
        let mut put = |label: Label, x: usize, y: usize, vertex: VertexId| {
            let start = x.saturating_add_signed(label.reach().left as isize);
            canvas.text(start, y, &[&label.name[..], &label.notes].concat());
            let columns = start..start + width(&label.name);
            labels.push((y, columns, self.diagram[vertex].key));
        };
        for &vertex in &layout.order {
            put(
                label(vertex),
                layout.column(vertex),
                layout.row(vertex),
                vertex,
            );
        }
        for edge in layout.edges.iter().filter(|edge| edge.route == Route::Tag) {
            let row = layout.row_of_next_level(edge.from);
            put(self.tag(edge.to), edge.x as usize, row, edge.to);
        }
        // Vertical wires go first, so that a bus can tell which of them it only crosses.
        for edge in &layout.edges {
            paint_verticals(&mut canvas, layout, edge, self.wire(edge));
        }
        for edge in &layout.edges {
            let wire = self.wire(edge);
            paint_fork(&mut canvas, layout, edge, wire);
            if let Some(bus) = edge.bus {
                paint_bus(&mut canvas, layout, edge, bus, wire);
                if let Route::Loop(climb) = edge.route {
                    paint_arrow(&mut canvas, layout, edge.to, climb, wire);
                }
            }
        }
        Picture {
            rows: canvas.into_rows(),
            width: layout.width,
            labels,
            centre: (layout.row(centre), layout.column(centre)),
            top_column: layout.column(layout.order[0]),
            ..Picture::default()
        }
    }
}

fn paint_verticals(canvas: &mut Canvas, layout: &Layout, edge: &Edge, wire: Wire) {
    let fork = layout.row(edge.from) + 1;
    // Above the fork the wire belongs to all the children, so it takes no one child's colour.
    let trunk = Wire {
        tone: Tone::Plain,
        ..wire
    };
    canvas.vertical(layout.column(edge.from), fork - 1, fork, trunk);
    let bottom = edge.bus.unwrap_or(layout.row_of_next_level(edge.from));
    canvas.vertical(edge.x as usize, fork, bottom, wire);
    if let Some(bus) = edge.bus {
        canvas.vertical(end_of_bus(layout, edge), bus, layout.row(edge.to), wire);
    }
}

fn paint_fork(canvas: &mut Canvas, layout: &Layout, edge: &Edge, wire: Wire) {
    let trunk = layout.column(edge.from);
    let siblings = layout.edges.iter().filter(|other| other.from == edge.from);
    let joins: Vec<usize> = siblings
        .map(|other| other.x as usize)
        .chain([trunk])
        .collect();
    canvas.horizontal(
        layout.row(edge.from) + 1,
        trunk,
        edge.x as usize,
        wire,
        &joins,
    );
}

fn paint_bus(canvas: &mut Canvas, layout: &Layout, edge: &Edge, row: usize, wire: Wire) {
    let end = end_of_bus(layout, edge);
    let same_bus = layout
        .edges
        .iter()
        .filter(|other| other.to == edge.to && other.bus == edge.bus);
    let joins: Vec<usize> = same_bus
        .map(|other| other.x as usize)
        .chain([end])
        .collect();
    canvas.horizontal(row, edge.x as usize, end, wire, &joins);
}

/// The column in which an edge leaves its bus for its target's row.
fn end_of_bus(layout: &Layout, edge: &Edge) -> usize {
    match edge.route {
        Route::Loop(climb) => climb as usize,
        _ => layout.column(edge.to),
    }
}

/// The end of a loop, from the top of the column that it climbs to the side of its target's label.
fn paint_arrow(canvas: &mut Canvas, layout: &Layout, target: VertexId, climb: i32, wire: Wire) {
    let row = layout.row(target);
    let target = &layout[target];
    let (tip, arrow) = if climb < target.x {
        (target.x + target.reach.left - 2, '▶')
    } else {
        (target.x + target.reach.right + 2, '◀')
    };
    let arrow = Glyph::new(arrow, wire.tone, wire.emphasis);
    canvas.text(tip as usize, row, &[arrow]);
    canvas.horizontal(row, tip as usize, climb as usize, wire, &[]);
}
