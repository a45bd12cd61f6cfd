//! A cell or a root as glyphs: a box of three rows, or one line between brackets.
//!
//! Its *notes* say in words what its colours say: what changed, what is next, what is garbage.

use super::place::Area;
use super::route::{AWKWARD, Heading, Port, Spot};
use crate::draw::{Emphasis, Glyph, crop, glyphs, toned, width};
use crate::scene::{
    CellKind, CellPicture, Fate, HeapPicture, Key, RootPicture, Tag, Tone, count, times,
};

/// A note is not cut to less than this, however little room the text leaves.
const SHORTEST_NOTE: usize = 13;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Box,
    Line,
}

impl Shape {
    pub fn height(self) -> usize {
        match self {
            Shape::Box => 3,
            Shape::Line => 1,
        }
    }
}

/// The row that the user has picked, and those that keep it alive.
#[derive(Clone, Copy, Default)]
pub struct Picked<'a> {
    pub key: Option<Key>,
    pub holders: &'a [Key],
}

#[derive(Clone, Default)]
pub struct Node {
    pub key: Key,
    /// The colour of the wires that lead to it.
    pub tag: Option<Tag>,
    pub pointers: Vec<Key>,
    /// The cell that has replaced it.
    pub successor: Option<Key>,
    is_dead: bool,
    name: Vec<Glyph>,
    kind: Option<CellKind>,
    text: Vec<Glyph>,
    /// The most important first.
    notes: Vec<Vec<Glyph>>,
    outline: Emphasis,
}

pub fn words(text: &str, emphasis: Emphasis) -> Vec<Glyph> {
    glyphs(text, Tone::Plain, emphasis)
}

fn emphasise(text: &mut [Glyph], emphasis: Emphasis) {
    for glyph in text {
        glyph.emphasis = emphasis;
    }
}

/// What is so of a cell whatever the last step did, the most important first.
fn remarks(cell: &CellPicture) -> Vec<String> {
    let mut remarks = Vec::new();
    match (cell.fate, cell.uses) {
        (Fate::InUse, 0 | 1) | (Fate::Removed | Fate::Superseded, _) => {}
        (Fate::InUse, uses) => remarks.push(format!("used {}", times(uses))),
        (Fate::Garbage, _) if cell.is_marked => remarks.push("unused now".into()),
        (Fate::Garbage, _) => remarks.push("garbage".into()),
    }
    if let Some(heap) = cell.value_goes_to {
        remarks.push(format!("value into {heap}"));
    }
    if cell.has_older_copy && cell.fate == Fate::InUse {
        remarks.push("new copy".into());
    }
    remarks
}

impl Node {
    pub fn of_root(root: &RootPicture, name: &str) -> Node {
        let mut node = Node {
            key: root.key,
            pointers: root.pointers.clone(),
            name: glyphs(name, Tone::Name, Emphasis::None),
            text: toned(&root.text),
            outline: Emphasis::Edge,
            ..Node::default()
        };
        node.note_step(root.change, root.is_next);
        node
    }

    /// `was` is the redex of the last step.
    pub fn of_control(control: &RootPicture, was: Option<&str>) -> Node {
        let mut node = Node::of_root(control, "Control");
        if let (Some(was), Some(change)) =
            (was.filter(|_| control.is_result), node.notes.first_mut())
        {
            let note = match &control.read_from {
                Some(address) if was.chars().all(char::is_alphanumeric) => {
                    format!("was {was}{address}")
                }
                _ => format!("was {was}"),
            };
            *change = words(&note, Emphasis::ResultRoot);
        }
        node
    }

    /// One line for the roots that there is no room for. It names the cells that they lead to.
    pub fn of_hidden_roots(roots: &[RootPicture], picture: &HeapPicture) -> Node {
        let mut pointers: Vec<Key> = roots
            .iter()
            .flat_map(|root| root.pointers.clone())
            .collect();
        pointers.sort_unstable_by_key(|key| key.0);
        pointers.dedup();
        let hidden: usize = roots.iter().map(|root| root.frames.max(1)).sum();
        let frames = count(hidden, "more frame");
        let mut text = glyphs(&frames, Tone::Muted, Emphasis::None);
        for (place, &key) in pointers.iter().enumerate() {
            let lead = if place == 0 { ", using " } else { " " };
            text.extend(glyphs(lead, Tone::Muted, Emphasis::None));
            if let Some(cell) = picture.cells().find(|cell| cell.key == key) {
                text.extend(glyphs(
                    &cell.address,
                    Tone::Shared(cell.tag),
                    Emphasis::None,
                ));
            }
        }
        Node {
            key: roots.first().map(|root| root.key).unwrap_or_default(),
            pointers,
            text,
            outline: Emphasis::Edge,
            ..Node::default()
        }
    }

    pub fn of_cell(cell: &CellPicture) -> Node {
        let is_just_used = cell.fate == Fate::Garbage
            && cell.change.is_some()
            && !cell.is_condemned
            && !cell.is_marked;
        let mut node = Node {
            key: cell.key,
            tag: (cell.fate == Fate::InUse).then_some(cell.tag),
            pointers: cell.pointers.clone(),
            successor: cell.successor,
            is_dead: cell.fate != Fate::InUse && !is_just_used,
            name: glyphs(&cell.address, Tone::Shared(cell.tag), Emphasis::None),
            kind: (cell.fate != Fate::Removed).then_some(cell.kind),
            text: toned(&cell.text),
            notes: Vec::new(),
            outline: Emphasis::Edge,
        };
        if cell.fate == Fate::Superseded {
            // Its address keeps the colour that the newer copy has, to tie the two together.
            node.name.splice(0..0, words("old ", Emphasis::None));
            emphasise(&mut node.text, Emphasis::CutLoose);
            node.outline = Emphasis::CutLoose;
        } else if cell.fate != Fate::InUse {
            node.fade();
        }
        let was = cell.was.as_ref().map(|was| format!("was {was}"));
        node.note_step(was.as_deref().or(cell.change), cell.is_next);
        let remarks = remarks(cell);
        node.notes
            .extend(remarks.iter().map(|remark| words(remark, Emphasis::None)));
        if cell.is_marked {
            node.name.splice(0..0, words("✓ ", Emphasis::ResultNote));
        } else if cell.is_condemned || cell.fate == Fate::Removed {
            node.name.splice(0..0, words("✗ ", Emphasis::RedexNote));
        }
        node
    }

    /// One node for cells that are of no more use, and that the collector treats alike.
    pub fn of_garbage(cells: &[&CellPicture]) -> Node {
        let named = |cell: &&CellPicture| match cell.fate {
            Fate::Superseded => format!("old {}", cell.address),
            _ => cell.address.clone(),
        };
        let addresses: Vec<String> = cells.iter().map(named).collect();
        let is_removed = cells.iter().all(|cell| cell.fate == Fate::Removed);
        let mut node = Node {
            key: cells.first().map(|cell| cell.key).unwrap_or_default(),
            name: words(if is_removed { "" } else { "garbage:" }, Emphasis::None),
            text: words(&addresses.join(", "), Emphasis::None),
            is_dead: true,
            ..Node::default()
        };
        node.fade();
        if is_removed {
            node.name = words("✗", Emphasis::RedexNote);
        } else if cells.iter().any(|cell| cell.is_condemned) {
            node.name.splice(0..0, words("✗ ", Emphasis::RedexNote));
        }
        node.note_step(is_removed.then_some("removed"), false);
        node
    }

    /// A cell that is of no more use is one line, whatever the shape of the others.
    pub fn shape(&self, usual: Shape) -> Shape {
        if self.is_dead { Shape::Line } else { usual }
    }

    fn fade(&mut self) {
        emphasise(&mut self.name, Emphasis::CutLoose);
        emphasise(&mut self.text, Emphasis::CutLoose);
        self.outline = Emphasis::CutLoose;
    }

    fn note_step(&mut self, change: Option<&str>, is_next: bool) {
        if let Some(change) = change {
            self.notes.push(words(change, Emphasis::ResultRoot));
            self.outline = Emphasis::ResultNote;
        }
        if is_next {
            self.notes.push(words("next", Emphasis::RedexRoot));
            self.outline = Emphasis::RedexNote;
        }
    }

    /// Whether the step, or the user, has to do with it.
    pub fn is_in_focus(&self) -> bool {
        matches!(
            self.outline,
            Emphasis::ResultNote | Emphasis::RedexNote | Emphasis::Related
        )
    }

    pub fn picking(mut self, picked: Picked) -> Node {
        if picked.key == Some(self.key) {
            self.notes = vec![words("selected", Emphasis::Selected)];
            self.outline = Emphasis::Related;
        } else if picked.holders.contains(&self.key) {
            self.notes = vec![words("holds it", Emphasis::Related)];
        }
        self
    }

    /// The columns that it needs to be of use: all of a short text, or the start of a long one.
    pub fn least_width(&self, shape: Shape) -> usize {
        let text = width(&self.text).min(if self.tag.is_some() { 16 } else { 6 });
        match shape {
            Shape::Line if self.is_dead && self.notes.is_empty() => {
                (width(&self.heading(shape)) + text + 3).min(18)
            }
            Shape::Box => (width(&self.heading(shape)) + 4).max(text + 4).max(15),
            Shape::Line => (width(&self.heading(shape)) + text + 3).max(20),
        }
    }

    /// The columns in which all of it can be read. Notes come and go, so room is kept for one.
    pub fn full_width(&self, shape: Shape) -> usize {
        match shape {
            Shape::Box => {
                let is_of_a_step =
                    |note: &&Vec<Glyph>| note.iter().any(|glyph| glyph.emphasis != Emphasis::None);
                let wanted = self.notes.iter().take_while(is_of_a_step).count().max(1);
                let notes = self.notes.iter().take(wanted).map(|note| width(note) + 3);
                (width(&self.text) + 4).max(notes.sum::<usize>() + 1)
            }
            Shape::Line if self.is_dead && self.notes.is_empty() => {
                width(&self.heading(shape)) + width(&self.text) + 3
            }
            Shape::Line => width(&self.heading(shape)) + width(&self.text) + 16,
        }
    }

    fn heading(&self, shape: Shape) -> Vec<Glyph> {
        let kind = match (self.kind, shape) {
            (None, _) => "",
            (Some(CellKind::Thunk), _) => " thunk",
            (Some(CellKind::Value), Shape::Box) => " value",
            (Some(CellKind::Value), Shape::Line) => " =",
            (Some(CellKind::BlackHole), _) => " running",
        };
        let emphasis = match self.outline {
            Emphasis::CutLoose => Emphasis::CutLoose,
            _ => Emphasis::None,
        };
        [self.name.clone(), glyphs(kind, Tone::Keyword, emphasis)].concat()
    }

    /// The first note, and as many more as fit. They have a space before them.
    fn notes_within(&self, room: usize) -> Vec<Glyph> {
        let mut notes = Vec::new();
        for note in &self.notes {
            let gap = words(if notes.is_empty() { " " } else { " · " }, Emphasis::None);
            if notes.is_empty() || width(&notes) + width(&gap) + width(note) <= room {
                notes.extend(gap);
                notes.extend(crop(note, room.max(SHORTEST_NOTE) - 1));
            }
        }
        notes
    }

    /// Its rows, all of one width, which is at most `room`.
    pub fn rows(&self, shape: Shape, room: usize) -> Vec<Vec<Glyph>> {
        match shape {
            Shape::Box => self.boxed(room.saturating_sub(2)),
            Shape::Line => vec![self.line(room.saturating_sub(2))],
        }
    }

    fn line(&self, room: usize) -> Vec<Glyph> {
        let mut text = self.heading(Shape::Line);
        if !text.is_empty() && !self.text.is_empty() {
            text.extend(words(" ", Emphasis::None));
        }
        let kept = width(&text) + width(&self.text).min(15);
        text.extend(&self.text);
        let notes = self.notes_within(room.saturating_sub(kept + 2));
        // Without colour, nothing else would set the notes apart from the code.
        let notes = match notes.split_first() {
            Some((_, notes)) => {
                [&words(" ‹", self.outline), notes, &words("›", self.outline)].concat()
            }
            None => Vec::new(),
        };
        let text = crop(&text, room.saturating_sub(width(&notes)));
        let inside = crop(&[text, notes].concat(), room);
        [words("[", self.outline), inside, words("]", self.outline)].concat()
    }

    fn boxed(&self, room: usize) -> Vec<Vec<Glyph>> {
        let space = words(" ", Emphasis::None);
        let heading = [&space[..], &self.heading(Shape::Box), &space].concat();
        let text = [
            &space[..],
            &crop(&self.text, room.saturating_sub(2)),
            &space,
        ]
        .concat();
        let mut notes = self.notes_within(room.saturating_sub(1));
        if !notes.is_empty() {
            notes.extend(&space);
        }
        let inner = width(&heading)
            .max(width(&text))
            .max(width(&notes))
            .max(13)
            .min(room);
        let rule = if self.outline == Emphasis::CutLoose {
            "╌"
        } else {
            "─"
        };
        let row = |left: &str, inside: &[Glyph], filler: &str, right: &str| {
            let inside = crop(inside, inner);
            let rest = filler.repeat(inner.saturating_sub(width(&inside))) + right;
            [
                words(left, self.outline),
                inside,
                words(&rest, self.outline),
            ]
            .concat()
        };
        vec![
            row("┌", &heading, rule, "┐"),
            row("│", &text, " ", "│"),
            row("└", &notes, rule, "┘"),
        ]
    }
}

/// A node with its place in the picture.
pub struct PlacedNode {
    pub node: Node,
    pub area: Area,
    pub rows: Vec<Vec<Glyph>>,
}

impl PlacedNode {
    pub fn new(node: Node, shape: Shape, corner: Spot, room: usize) -> PlacedNode {
        let rows = node.rows(shape, room);
        let area = Area {
            x: corner.x,
            y: corner.y,
            width: rows.iter().map(|row| width(row)).max().unwrap_or(0),
            height: shape.height(),
        };
        PlacedNode { node, area, rows }
    }

    /// The tiles around it, each with the heading that leads into it. The middle of a side is best.
    pub fn entries(&self) -> Vec<Port> {
        let Area {
            x,
            y,
            width,
            height,
        } = self.area;
        let mut ports = Vec::new();
        let mut add = |x: Option<usize>, y: Option<usize>, heading, cost| {
            if let (Some(x), Some(y)) = (x, y) {
                ports.push(Port {
                    spot: Spot { x, y },
                    heading,
                    cost,
                });
            }
        };
        for row in y..y + height {
            let cost = if row == y + height / 2 { 0 } else { AWKWARD };
            add(x.checked_sub(1), Some(row), Heading::Right, cost);
            add(Some(x + width), Some(row), Heading::Left, cost);
        }
        for column in x + 1..(x + width).saturating_sub(1) {
            // Between two lines, it is less clear which one a wire belongs to.
            let cost = if self.is_box() { 0 } else { AWKWARD };
            add(Some(column), y.checked_sub(1), Heading::Down, cost);
            add(Some(column), Some(y + height), Heading::Up, cost);
        }
        ports
    }

    /// Where a dot can go: on the outline of a box, or next to a line.
    pub fn exits(&self) -> Vec<Port> {
        let Area { x, y, height, .. } = self.area;
        if !self.is_box() {
            let reversed = |entry: Port| Port {
                heading: entry.heading.opposite(),
                ..entry
            };
            return self.entries().into_iter().map(reversed).collect();
        }
        let mut ports = Vec::new();
        for (down, row) in self.rows.iter().enumerate() {
            let is_middle = down == height / 2;
            let mut column = x;
            for (place, glyph) in row.iter().enumerate() {
                let spot = Spot {
                    x: column,
                    y: y + down,
                };
                column += glyph.width();
                let is_side = place == 0 || place + 1 == row.len();
                let heading = match glyph.symbol {
                    _ if place == 0 => Heading::Left,
                    _ if is_side => Heading::Right,
                    '─' if down == 0 => Heading::Up,
                    '─' if !is_middle => Heading::Down,
                    _ => continue,
                };
                let is_corner = is_side && !is_middle;
                let cost = if is_corner { 2 * AWKWARD } else { 0 };
                ports.push(Port {
                    spot,
                    heading,
                    cost,
                });
            }
        }
        ports
    }

    pub fn is_box(&self) -> bool {
        self.area.height == Shape::Box.height()
    }
}
