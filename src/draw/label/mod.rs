//! What stands for a vertex in a picture, and which edges leave it.
//!
//! A vertex has one of a few [`Look`]s. As text it has a *hole*, `□`, for each part of it that is
//! drawn by itself, and a wire leaves from under each hole and each name of a shared node. Such a
//! column is a *port*.

mod marks;
mod ported;
mod wrapping;

use rustc_hash::{FxHashMap, FxHashSet};

use self::marks::{emphasis, lead, notes};
pub use self::marks::{is_cut_loose, last_word, vertex_glyphs};
use self::ported::Ported;
use self::wrapping::{MOST_LINES, wrapped};
use super::{Emphasis, Glyph, Selection, glyphs, line, width};
use crate::scene::{
    Diagram, Key, Mark, Region, Role, Tag, Text, Tone, Vertex, VertexId, VertexKind, shorten, times,
};

pub const LONGEST_LABEL: usize = 24;
pub const HOLE: &str = "□";
/// The most columns for a head that is written inside its list cell.
const LONGEST_HEAD: usize = 14;
/// Text is not shortened to less than this, however little room its notes leave.
const SHORTEST_TEXT: usize = 8;
/// A shorter part of a form is not worth a row of its own.
const SHORTEST_APART: usize = 18;
/// What is taken to be left out where there is no text to measure.
const UNKNOWN_LENGTH: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Look {
    /// Text, with wires only on the way to the action.
    Closed,
    /// Text, with a wire to everything in it that stands out.
    Written,
    /// The same on several lines, if it has no wires and no notes.
    Wrapped,
    /// The same on one line, with a hole for its longest child.
    Split,
    /// Its own label, with its children below.
    Open,
}

/// A look, how many quarters of the room for a text it must do without, and where that stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dress {
    pub look: Look,
    pub cuts: u8,
    /// See [`Label::lean`].
    pub lean: i32,
}

impl Dress {
    pub const MOST_CUTS: u8 = 2;
}

impl From<Look> for Dress {
    fn from(look: Look) -> Dress {
        Dress {
            look,
            cuts: 0,
            lean: 0,
        }
    }
}

/// Which side of a step a picture shows.
#[derive(Clone, Copy)]
pub enum Tense<'a> {
    /// The redex about to be contracted, and the cells that this will cut loose.
    Before(&'a FxHashSet<Key>),
    /// What the last step wrote, and the redex that comes next.
    After,
}

/// How an edge leaves its vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// Through the fork below it, in order with its siblings.
    Fork,
    /// Straight down, this far from the anchor.
    Port(i32),
    /// To the right, as the tail of a list does.
    Side,
}

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub to: VertexId,
    pub exit: Exit,
    pub is_spine: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Label {
    /// The name that it is shared under, as `x: `.
    pub lead: Vec<Glyph>,
    pub body: Vec<Glyph>,
    /// The rest of a wrapped text. Each line starts in the column that the body does.
    pub more_lines: Vec<Vec<Glyph>>,
    /// How badly the breaks between them read.
    pub cost_of_breaks: usize,
    /// They stand to its right if there is room, and otherwise below it.
    pub notes: Vec<Glyph>,
    pub has_notes_below: bool,
    pub is_cell: bool,
    /// Its name is a current one.
    pub is_named: bool,
    /// The texts that use it have its value in place of that name.
    pub is_used_by_value: bool,
    /// How far to the right of the anchor the middle of its body is.
    pub lean: i32,
    pub has_hidden_users: bool,
    /// How many characters of its text are left out.
    pub left_out: usize,
    pub links: Vec<Link>,
    /// The shared vertices that it names without a wire.
    pub mentions: Vec<VertexId>,
}

impl Label {
    /// The column of the body's first glyph. Columns count from the *anchor*, where edges
    /// arrive. That is the middle of the body, unless it leans.
    pub fn start(&self) -> i32 {
        self.lean - (width(&self.body).max(1) as i32 - 1) / 2
    }

    pub fn is_shortened(&self) -> bool {
        self.left_out > 0
    }

    pub fn has_hole(&self) -> bool {
        self.body.iter().any(|glyph| HOLE.starts_with(glyph.symbol))
    }

    pub fn looks_like(&self, other: &Label) -> bool {
        self.body == other.body
            && self.more_lines == other.more_lines
            && self.lean == other.lean
            && self.links.len() == other.links.len()
    }

    pub fn is_text(&self) -> bool {
        !self.is_cell && self.links.iter().all(|link| link.exit != Exit::Fork)
    }

    /// The same text moved sideways under its wire, by as much of `columns` as leaves it under that.
    pub fn leaning(&self, columns: i32) -> Label {
        let most = ((width(&self.body) as i32 - 1) / 2 - 1).max(0);
        let mut label = self.clone();
        label.lean = columns.clamp(-most, most);
        for link in &mut label.links {
            if let Exit::Port(port) = &mut link.exit {
                *port += label.lean - self.lean;
            }
        }
        label
    }

    /// The first and last columns of its row.
    pub fn reach(&self) -> (i32, i32) {
        let beside = if self.has_notes_below {
            0
        } else {
            width(&self.notes)
        };
        let right = self.start() + (width(&self.body) + beside).max(1) as i32 - 1;
        (self.start() - width(&self.lead) as i32, right)
    }

    /// The first and last columns of all its lines.
    pub fn extent(&self) -> (i32, i32) {
        let (left, right) = self.reach();
        let ends = self
            .more_lines
            .iter()
            .map(|line| self.start() + width(line) as i32 - 1);
        (left, ends.fold(right, i32::max))
    }

    /// The row, from its own, and the first column of its notes.
    pub fn place_of_notes(&self) -> (usize, i32) {
        let end_of_body = self.start() + width(&self.body) as i32;
        if !self.has_notes_below {
            return (0, end_of_body);
        }
        let first_port = self.links.iter().find_map(|link| match link.exit {
            Exit::Port(port) => Some(port - 1),
            _ => None,
        });
        let length = width(&self.notes) as i32;
        let end = if self.is_cell {
            end_of_body.min(length / 2)
        } else {
            self.lean + length / 2
        };
        (1, first_port.unwrap_or(end) - length)
    }
}

pub struct Labeller<'a> {
    pub diagram: &'a Diagram,
    pub line: &'a Text,
    /// For each node that the line writes out, the region where it does.
    pub regions: &'a FxHashMap<Key, usize>,
    /// The vertices that were shared until the last step, with the names they had.
    pub former_names: &'a FxHashMap<VertexId, (Tag, String)>,
    pub tense: Tense<'a>,
    pub selection: Selection,
    /// Whether text may have wires. If not, it is only a summary in brackets.
    pub has_ports: bool,
    /// Whether a list cell that has wires is a box, however long that makes its row.
    pub draws_cells: bool,
    /// The vertices that must be drawn by themselves, and those that lie on the way to one.
    pub centres: &'a [VertexId],
    pub is_on_the_way: &'a [bool],
    /// The columns for a text, and for a whole label.
    pub text_room: usize,
    pub label_room: usize,
    /// The word for the root of the last step.
    pub last: &'static str,
}

fn muted(text: &str) -> Vec<Glyph> {
    glyphs(text, Tone::Muted, Emphasis::None)
}

impl Labeller<'_> {
    /// Whether a vertex is drawn by itself, and not as a part of another's text.
    pub fn stands_out(&self, id: VertexId) -> bool {
        let vertex = &self.diagram[id];
        let is_marked = match self.tense {
            Tense::After => [Mark::Copy, Mark::Reducible]
                .iter()
                .any(|&mark| vertex.marks.has(mark)),
            Tense::Before(_) => false,
        };
        // A form around the action would take up most of the text that it is in.
        let is_long = vertex.kind == VertexKind::Form && self.is_on_the_way[id.0];
        let is_named = vertex.tag.is_some() || self.former_names.contains_key(&id);
        is_named || is_marked || is_long || self.centres.contains(&id)
    }

    /// The nearest vertices below `id` that stand out.
    pub fn frontier(&self, id: VertexId) -> Vec<VertexId> {
        let mut found = Vec::new();
        let mut pending = self.diagram[id].children.clone();
        let mut is_seen = vec![false; self.diagram.vertices.len()];
        while let Some(below) = pending.pop() {
            if std::mem::replace(&mut is_seen[below.0], true) {
                continue;
            }
            if self.stands_out(below) {
                found.push(below);
            } else {
                pending.extend(&self.diagram[below].children);
            }
        }
        found
    }

    /// Whether the line writes it out, and with it each centre that it would have a wire to.
    pub fn can_be_text(&self, id: VertexId) -> bool {
        let is_written = |id: VertexId| self.regions.contains_key(&self.diagram[id].key);
        let is_out_of_reach = |&below: &VertexId| {
            self.centres.contains(&below) && !is_written(below) && self.diagram[below].tag.is_none()
        };
        is_written(id)
            && !(self.is_on_the_way[id.0] && self.frontier(id).iter().any(is_out_of_reach))
    }

    /// `uses` is the number of edges to it, if some of them come from out of sight.
    pub fn label(
        &self,
        id: VertexId,
        Dress { look, cuts, lean }: Dress,
        uses: Option<usize>,
    ) -> Label {
        let vertex = &self.diagram[id];
        let mut label = Label {
            lead: lead(vertex),
            notes: notes(vertex, self.tense, self.last),
            ..Label::default()
        };
        label.is_named = !label.lead.is_empty();
        label.is_used_by_value = label.is_named && vertex.children.is_empty();
        if let Some((tag, name)) = self.former_names.get(&id) {
            label.lead = glyphs(&format!("{name}: "), Tone::Shared(*tag), Emphasis::None);
        }
        if let (Some((tag, _)), Some(uses)) = (&vertex.tag, uses) {
            let dot = if label.notes.is_empty() { "" } else { " ·" };
            let users = format!(" used {}{dot}", times(uses));
            label
                .notes
                .splice(0..0, glyphs(&users, Tone::Shared(*tag), Emphasis::None));
            label.has_hidden_users = true;
        }
        let emphasis = emphasis(vertex, self.tense, self.selection);
        let is_root = matches!(
            emphasis,
            Emphasis::RedexRoot | Emphasis::ResultRoot | Emphasis::Culprit
        );
        let taken = width(&label.lead) + 2 * usize::from(is_root);
        let room = self.text_room.min(self.label_room.saturating_sub(taken));
        let room = (room - room * usize::from(cuts) / 4).max(SHORTEST_TEXT);
        let mut text = match (look, vertex.kind, &vertex.children[..]) {
            (Look::Open, VertexKind::ListCell, &[head, tail]) => {
                label.is_cell = true;
                let mut cell = self.cell(head);
                if self.continues_a_row(tail) {
                    label.links.push(Link {
                        to: tail,
                        exit: Exit::Side,
                        is_spine: vertex.onward == Some(1),
                    });
                } else {
                    let pointer = cell.glyphs.len() - 2;
                    cell.ports.push((tail, pointer..pointer + 1));
                }
                cell
            }
            (Look::Open, ..) | (.., []) => {
                let link = |(position, &to)| Link {
                    to,
                    exit: Exit::Fork,
                    is_spine: vertex.onward == Some(position),
                };
                label.links = vertex.children.iter().enumerate().map(link).collect();
                Ported::plain(glyphs(
                    &shorten(&vertex.label, LONGEST_LABEL),
                    vertex.tone,
                    Emphasis::None,
                ))
            }
            (Look::Wrapped, ..)
                if label.notes.is_empty()
                    && let Some((text, more_lines, cost)) = self.wrapped(id, room) =>
            {
                label.more_lines = more_lines;
                label.cost_of_breaks = cost;
                text
            }
            _ if self.has_ports => self.text(id, look, room),
            _ => self.summary(id, room),
        };
        if is_root && !label.is_cell {
            text.enclose(" ", " ");
        }
        // Only a vertex of one node is new, or cut loose, as a whole.
        let is_one_node = look == Look::Open || vertex.children.is_empty();
        if emphasis != Emphasis::None && (emphasis != Emphasis::New || is_one_node) {
            let all = text
                .glyphs
                .iter_mut()
                .chain(label.more_lines.iter_mut().flatten());
            for glyph in all.filter(|glyph| glyph.emphasis != Emphasis::Selected) {
                glyph.emphasis = emphasis;
            }
        }
        if let Some((tag, _)) = vertex.tag
            && !is_one_node
            && text.ports.is_empty()
        {
            // In the colour of its wires, it reads as one node whichever word they end at.
            let all = text
                .glyphs
                .iter_mut()
                .chain(label.more_lines.iter_mut().flatten());
            for glyph in all.filter(|glyph| !matches!(glyph.tone, Tone::Shared(_))) {
                glyph.tone = Tone::Shared(tag);
            }
        }
        label.body = text.glyphs;
        let whole_width = width(&label.lead) + width(&label.body) + width(&label.notes);
        let is_long =
            3 * whole_width > 2 * self.label_room && width(&label.body) > width(&label.notes);
        let is_crowded = look != Look::Open && (is_long || whole_width > self.label_room);
        label.has_notes_below = !label.notes.is_empty() && (label.is_cell || is_crowded);
        label.mentions = text.mentions;
        label.left_out = text.left_out;
        let mut spine = match vertex.onward.filter(|_| label.is_cell) {
            Some(1) => vertex.children.get(1).copied(),
            _ => self.onward_from(id),
        };
        let ports = text.ports.into_iter().map(|(to, glyphs)| {
            let column =
                width(&label.body[..glyphs.start]) + (width(&label.body[glyphs]).max(1) - 1) / 2;
            let is_spine = spine.take_if(|onward| *onward == to).is_some();
            Link {
                to,
                exit: Exit::Port(label.start() + column as i32),
                is_spine,
            }
        });
        let ports: Vec<Link> = ports.collect();
        label.links.splice(0..0, ports);
        if label.is_text() {
            label.leaning(lean)
        } else {
            label
        }
    }

    /// The first vertex that stands out on the spine below `id`.
    fn onward_from(&self, id: VertexId) -> Option<VertexId> {
        let next = |&at: &VertexId| {
            self.diagram[at]
                .children
                .get(self.diagram[at].onward?)
                .copied()
        };
        let below = std::iter::successors(next(&id), next).take(self.diagram.vertices.len());
        below.into_iter().find(|&at| self.stands_out(at))
    }

    /// A row has only cells and its end. What is still to be computed hangs below the last pointer,
    /// where it does not look like an element.
    fn continues_a_row(&self, tail: VertexId) -> bool {
        let tail = &self.diagram[tail];
        tail.kind == VertexKind::ListCell || tail.children.is_empty() && tail.label == "[]"
    }

    /// `[1|•]`. A head that stands out hangs from its half of the cell.
    fn cell(&self, head: VertexId) -> Ported {
        let vertex = &self.diagram[head];
        let mut text = match &vertex.tag {
            Some((tag, _)) if vertex.children.is_empty() => Ported::port(
                head,
                glyphs(
                    &shorten(&vertex.label, LONGEST_HEAD),
                    Tone::Shared(*tag),
                    Emphasis::None,
                ),
            ),
            Some((tag, name)) => {
                let name = if name.is_empty() { HOLE } else { name };
                Ported::port(head, glyphs(name, Tone::Shared(*tag), Emphasis::None))
            }
            None if self.stands_out(head) => {
                Ported::port(head, glyphs(HOLE, Tone::Plain, Emphasis::None))
            }
            None => self.text(head, Look::Written, LONGEST_HEAD),
        };
        if text.left_out > 0 {
            text = Ported::port(head, glyphs(HOLE, Tone::Plain, Emphasis::None));
        }
        text.enclose("[", "|•]");
        text
    }

    fn text(&self, id: VertexId, look: Look, room: usize) -> Ported {
        let vertex = &self.diagram[id];
        let Some(&region) = self
            .regions
            .get(&vertex.key)
            .filter(|_| !vertex.children.is_empty())
        else {
            return self.own_label(vertex);
        };
        let apart = self.longest_child(id).filter(|_| look == Look::Split);
        let mut frontier: FxHashMap<Key, VertexId> = FxHashMap::default();
        for below in self.frontier(id).into_iter().chain(apart) {
            frontier.extend(self.diagram[below].keys().map(|key| (key, below)));
        }
        let is_wired = |below: VertexId| look != Look::Closed || self.is_on_the_way[below.0];
        let is_hole = |region: &Region| {
            frontier.get(&region.key).is_some_and(|&below| {
                let vertex = &self.diagram[below];
                let is_written_out = !vertex.other_keys.is_empty() && !vertex.children.is_empty();
                let is_named = vertex.tag.is_some()
                    && vertex.kind != VertexKind::Indirection
                    && !is_written_out;
                is_wired(below) && !is_named
            })
        };
        let text = self.line.part(region, is_hole, HOLE);
        let matters =
            |region: &Region| frontier.contains_key(&region.key) && region.role != Role::Clause;
        let (glyphs, places) = line::written(&text, room, self.selection, matters);
        let mut ported = Ported::plain(glyphs);
        ported.left_out = text.string.chars().count().abs_diff(ported.glyphs.len());
        for (key, glyphs) in places {
            let below = frontier[&key];
            if is_wired(below) {
                ported.ports.push((below, glyphs));
            } else {
                ported.mentions.push(below);
            }
        }
        ported
    }

    /// The first line of its text, the others and their cost, if it has no wires and is then whole.
    fn wrapped(&self, id: VertexId, room: usize) -> Option<(Ported, Vec<Vec<Glyph>>, usize)> {
        if !self.frontier(id).is_empty() {
            return None;
        }
        let text = self.text(id, Look::Written, MOST_LINES * room);
        if text.left_out > 0 {
            return None;
        }
        let (mut lines, cost) = wrapped(&text.glyphs, room)?;
        let glyphs = lines.remove(0);
        Some((Ported { glyphs, ..text }, lines, cost))
    }

    /// Of those that are long, and are written out where they stand.
    fn longest_child(&self, id: VertexId) -> Option<VertexId> {
        let length = |child: VertexId| {
            let &region = self.regions.get(&self.diagram[child].key)?;
            let length = self.line.regions[region].bytes.len();
            (length >= SHORTEST_APART && !self.stands_out(child)).then_some((length, child))
        };
        let (_, longest) = self.diagram[id]
            .children
            .iter()
            .copied()
            .filter_map(length)
            .max()?;
        Some(longest)
    }

    /// Its text in brackets, or only its own label if the text would be mostly ellipses.
    fn summary(&self, id: VertexId, room: usize) -> Ported {
        let vertex = &self.diagram[id];
        let written = self.regions.get(&vertex.key).map(|&region| {
            let text = self.line.part(region, |_| false, HOLE);
            let (glyphs, _) = line::written(&text, room, self.selection, |_| false);
            glyphs
        });
        let is_legible = |text: &Vec<Glyph>| {
            text.iter().filter(|glyph| glyph.symbol == '…').count() <= 1
                && text.first().is_some_and(|first| first.symbol != '…')
        };
        let mut summary = match written.filter(|text| room > SHORTEST_TEXT && is_legible(text)) {
            Some(text) => Ported::plain(text),
            None => self.own_label(vertex),
        };
        summary.enclose("(", ")");
        summary.left_out = UNKNOWN_LENGTH;
        summary
    }

    fn own_label(&self, vertex: &Vertex) -> Ported {
        let selected = self
            .selection
            .emphasis(vertex.key, vertex.binder)
            .unwrap_or_default();
        let mut text = Ported::plain(glyphs(
            &shorten(&vertex.label, LONGEST_LABEL),
            vertex.tone,
            selected,
        ));
        if !vertex.children.is_empty() {
            text.enclose("", " …");
            text.left_out = UNKNOWN_LENGTH;
        }
        text
    }

    /// What stands under a port whose wire has no way through.
    pub fn signpost(&self, target: VertexId) -> Vec<Glyph> {
        let name = self.name(target);
        let arrow = name.first().map(|&first| Glyph {
            symbol: '↓',
            ..first
        });
        arrow.into_iter().chain(name).collect()
    }

    /// The end of an edge that is not drawn all the way.
    pub fn name(&self, target: VertexId) -> Vec<Glyph> {
        let target = &self.diagram[target];
        match &target.tag {
            Some((tag, name)) if !name.is_empty() => glyphs(
                &shorten(name, LONGEST_LABEL),
                Tone::Shared(*tag),
                Emphasis::None,
            ),
            _ => muted("…"),
        }
    }
}
