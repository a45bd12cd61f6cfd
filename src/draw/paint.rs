//! A laid-out diagram as rows of glyphs, and as the parts that an export draws in its own way.

use std::ops::Range;

use super::canvas::{Canvas, Wire};
use super::label::{Exit, Labeller, Tense, is_cut_loose};
use super::layout::{Direction, Edge, Layout, Route, Wiring};
use super::signs::{ShownSign, Sign};
use super::{Emphasis, Glyph, glyphs, width};
use crate::scene::{Key, Tone, VertexId, VertexKind};

#[derive(Clone, Debug, Default)]
pub struct Picture {
    pub rows: Vec<Vec<Glyph>>,
    pub width: usize,
    /// The top first.
    pub nodes: Vec<DrawnNode>,
    pub edges: Vec<DrawnEdge>,
    /// Every stretch of text, with its row and its first column.
    pub texts: Vec<(usize, usize, Vec<Glyph>)>,
    /// What the overwritten node was, if that has no room beside it.
    pub caption: Vec<Vec<Glyph>>,
    pub signs: Vec<ShownSign>,
    /// The row and column that matter most, should the picture have to be cropped.
    pub centre: (usize, usize),
    /// The vertices whose children are not drawn.
    pub crowded_out: Vec<Key>,
    /// Whether nothing of the state is left out.
    pub is_whole: bool,
    /// How many levels lie above the top.
    pub above: usize,
    /// Whether those are all cells of the list that it starts in.
    pub starts_in_a_list: bool,
}

#[derive(Clone, Debug)]
pub struct DrawnNode {
    pub vertex: VertexId,
    pub key: Key,
    pub row: usize,
    /// Those of its label without its notes, and the one at which edges arrive.
    pub columns: Range<usize>,
    pub anchor: usize,
    /// The rows of its text.
    pub lines: usize,
    /// Its label, with its name and its notes.
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct DrawnEdge {
    /// Places among the picture's nodes.
    pub from: usize,
    pub to: usize,
    /// The column and row of each of its cells. If it leaves a fork, the first is in that.
    pub cells: Vec<(usize, usize)>,
    pub arrow: Option<Direction>,
    pub leaves_a_fork: bool,
    pub is_tail: bool,
    pub is_spine: bool,
    pub tone: Tone,
}

impl Picture {
    /// Drops the blanks at the right and at the bottom.
    pub(super) fn trim(&mut self) {
        for row in &mut self.rows {
            let is_drawn = |glyph: &Glyph| glyph.symbol != ' ' || glyph.emphasis != Emphasis::None;
            row.truncate(row.iter().rposition(is_drawn).map_or(0, |last| last + 1));
        }
        while self.rows.pop_if(|row| row.is_empty()).is_some() {}
        self.width = self.rows.iter().map(|row| width(row)).max().unwrap_or(0);
    }

    /// Moves all of it to the right and down.
    pub(super) fn shift(&mut self, columns: usize, rows: usize) {
        for row in &mut self.rows {
            row.splice(
                0..0,
                glyphs(&" ".repeat(columns), Tone::Plain, Emphasis::None),
            );
        }
        self.rows.splice(0..0, vec![Vec::new(); rows]);
        for node in &mut self.nodes {
            node.columns = node.columns.start + columns..node.columns.end + columns;
            node.anchor += columns;
            node.row += rows;
        }
        for (column, row) in self.edges.iter_mut().flat_map(|edge| &mut edge.cells) {
            *column += columns;
            *row += rows;
        }
        for (row, column, _) in &mut self.texts {
            *column += columns;
            *row += rows;
        }
        self.centre = (self.centre.0 + rows, self.centre.1 + columns);
    }
}

/// The grid's cells without its empty margins.
struct Frame<'a> {
    wiring: &'a Wiring,
    left: usize,
    top: usize,
}

impl Frame<'_> {
    fn column(&self, x: i32) -> usize {
        (self.wiring.origin.0 - self.left).saturating_add_signed(x as isize)
    }

    fn row(&self, row: usize) -> usize {
        self.wiring.origin.1 - self.top + row
    }
}

pub fn paint(labeller: &Labeller, layout: &Layout, wiring: &Wiring) -> Picture {
    let cells = || wiring.wires.iter().flat_map(|wire| &wire.cells);
    let frame = Frame {
        wiring,
        left: cells().map(|&(x, _)| x).fold(wiring.origin.0, usize::min),
        top: cells().map(|&(_, y)| y).fold(wiring.origin.1, usize::min),
    };
    let mut picture = Picture::default();
    add_labels(&mut picture, labeller, layout, &frame);
    let mut canvas = Canvas::new(wiring.width, wiring.height);
    for (row, column, glyphs) in &picture.texts {
        canvas.text(*column, *row, glyphs);
    }
    for (edge, wire) in layout.edges.iter().zip(&wiring.wires) {
        let look = look_of(labeller, layout, edge);
        let drawn = DrawnEdge {
            from: edge.from.0,
            to: edge.to.0,
            cells: wire
                .cells
                .iter()
                .map(|&(x, y)| (x - frame.left, y - frame.top))
                .collect(),
            arrow: wire.arrow,
            leaves_a_fork: layout.has_fork(edge.from),
            is_tail: edge.exit == Exit::Side,
            is_spine: edge.is_spine,
            tone: look.tone,
        };
        if drawn.leaves_a_fork {
            let from = &picture.nodes[drawn.from];
            // Above the fork the wire belongs to all the children, so it takes no one's colour.
            let trunk = Wire {
                tone: Tone::Plain,
                ..look
            };
            canvas.vertical(from.anchor, from.row, from.row + 1, trunk);
            canvas.horizontal(
                from.row + 1,
                from.anchor,
                frame.column(edge.x),
                look,
                &[from.anchor, frame.column(edge.x)],
            );
        }
        paint_wire(&mut canvas, &drawn, look);
        picture.edges.push(drawn);
    }
    picture.rows = canvas.into_rows();
    picture.trim();
    picture.signs = signs(labeller, layout);
    picture
}

fn add_labels(picture: &mut Picture, labeller: &Labeller, layout: &Layout, frame: &Frame) {
    for placed in &layout.nodes {
        let label = &placed.label;
        let row = frame.row(placed.row);
        let start = frame.column(placed.x + label.start());
        let (notes_row, notes_start) = label.place_of_notes();
        picture.texts.extend([
            (row, start - width(&label.lead), label.lead.clone()),
            (row, start, label.body.clone()),
            (
                row + notes_row,
                frame.column(placed.x + notes_start),
                label.notes.clone(),
            ),
        ]);
        for (row, line) in (row + 1..).zip(&label.more_lines) {
            picture.texts.push((row, start, line.clone()));
        }
        let mut all = [&label.lead[..], &label.body].concat();
        for line in &label.more_lines {
            // One blank of its indent stands for the break.
            all.extend(&line[1..]);
        }
        all.extend(&label.notes);
        picture.nodes.push(DrawnNode {
            vertex: placed.vertex,
            key: labeller.diagram[placed.vertex].key,
            row,
            columns: start..start + width(&label.body),
            anchor: frame.column(placed.x),
            lines: 1 + label.more_lines.len(),
            text: all.iter().map(|glyph| glyph.symbol).collect(),
        });
    }
    for edge in &layout.edges {
        let name = labeller.name(layout[edge.to].vertex);
        if layout.has_signpost(edge, width(&name)) {
            picture.texts.push((
                frame.row(layout[edge.from].row + 1),
                frame.column(layout.exit_column(edge)),
                labeller.signpost(layout[edge.to].vertex),
            ));
        } else if let Some((row, x)) = layout.place_of_name(edge, width(&name)) {
            picture.texts.push((frame.row(row), frame.column(x), name));
        }
    }
    picture.texts.retain(|(.., glyphs)| !glyphs.is_empty());
}

/// An edge to a shared vertex has the colour of its tag.
fn look_of(labeller: &Labeller, layout: &Layout, edge: &Edge) -> Wire {
    let tone = match labeller.diagram[layout[edge.to].vertex].tag {
        Some((tag, _)) if layout.has_arrow(edge.to) => Tone::Shared(tag),
        _ => Tone::Plain,
    };
    let emphasis = if edge.is_spine && matches!(labeller.tense, Tense::Before(_)) {
        Emphasis::EarlierSpine
    } else if edge.is_spine {
        Emphasis::Spine
    } else if is_cut_loose(&labeller.diagram[layout[edge.from].vertex], labeller.tense) {
        Emphasis::CutLoose
    } else {
        Emphasis::Edge
    };
    Wire { tone, emphasis }
}

fn paint_wire(canvas: &mut Canvas, edge: &DrawnEdge, look: Wire) {
    if let (Some(direction), Some(&(x, y))) = (edge.arrow, edge.cells.last()) {
        let symbol = match direction {
            Direction::Up => '▲',
            Direction::Down => '▼',
            Direction::Left => '◀',
            Direction::Right if edge.is_tail && edge.cells[0].1 == y => '→',
            Direction::Right => '▶',
        };
        canvas.text(x, y, &[Glyph::new(symbol, look.tone, look.emphasis)]);
    }
    for pair in edge.cells.windows(2) {
        let [(x, y), (next_x, next_y)] = [pair[0], pair[1]];
        if x == next_x {
            canvas.vertical(x, y, next_y, look);
        } else {
            canvas.horizontal(y, x, next_x, look, &[x, next_x]);
        }
    }
}

/// Those that a reader is least likely to guess come first.
fn signs(labeller: &Labeller, layout: &Layout) -> Vec<ShownSign> {
    let vertices = || {
        layout
            .nodes
            .iter()
            .map(|placed| &labeller.diagram[placed.vertex])
    };
    let labels = || layout.nodes.iter().map(|placed| &placed.label);
    let present = [
        (
            vertices().any(|vertex| vertex.kind == VertexKind::Indirection),
            Sign::Indirection,
        ),
        (
            vertices().any(|vertex| vertex.label == "@"),
            Sign::Application,
        ),
        (labels().any(|label| label.is_cell), Sign::ListCell),
        (labels().any(|label| label.has_hole()), Sign::Hole),
        (
            layout.edges.iter().any(|edge| edge.is_spine) && matches!(labeller.tense, Tense::After),
            Sign::Spine,
        ),
        (
            vertices().any(|vertex| is_cut_loose(vertex, labeller.tense)),
            Sign::CutLoose,
        ),
        (labels().any(|label| label.is_shortened()), Sign::Shortened),
    ];
    let present = present.into_iter().filter(|&(is_present, _)| is_present);
    let mut signs = signs_of_sharing(labeller, layout);
    signs.extend(present.map(|(_, sign)| sign.shown(None)));
    signs
}

fn signs_of_sharing(labeller: &Labeller, layout: &Layout) -> Vec<ShownSign> {
    let mut signs = Vec::new();
    let tone_of = |edge: &Edge| Some(look_of(labeller, layout, edge).tone);
    if let Some(placed) = layout
        .nodes
        .iter()
        .find(|placed| placed.label.has_hidden_users)
    {
        signs.push(Sign::HiddenUsers.shown(placed.label.notes.first().map(|glyph| glyph.tone)));
    }
    if let Some(edge) = layout.edges.iter().find(|edge| layout.has_arrow(edge.to)) {
        signs.push(Sign::Shared.shown(tone_of(edge)));
    }
    for edge in &layout.edges {
        let target = layout[edge.to].vertex;
        if layout.has_signpost(edge, width(&labeller.name(target))) {
            signs.push(ShownSign {
                sign: Sign::Signpost,
                glyphs: labeller.signpost(target),
            });
            break;
        }
    }
    let mut vertices = layout
        .nodes
        .iter()
        .map(|placed| &labeller.diagram[placed.vertex]);
    let repeated =
        vertices.find(|vertex| vertex.tag.is_none() && matches!(vertex.tone, Tone::Shared(_)));
    if let Some(vertex) = repeated {
        signs.push(ShownSign {
            sign: Sign::Repeated,
            glyphs: glyphs(&vertex.label, vertex.tone, Emphasis::None),
        });
    }
    if let Some(edge) = layout.edges.iter().find(|edge| edge.route == Route::Back) {
        signs.push(Sign::Cycle.shown(tone_of(edge)));
    }
    signs
}
