//! The state as a scene: tables of the control, the stack and both heaps, and a picture of the pointers.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{HeapAddress, HeapCell};
use super::collector::CollectorPhase;
use super::words::Shown;
use super::{Control, HeapMachine};
use crate::scene::{
    Board, Diagram, Key, Mark, Panel, Request, Row, Scene, Tag, Text, Tier, Tone, Vertex, VertexId,
    count, shorten,
};
use crate::source::Span;
use crate::term::deep;

/// Up to this many cells, all are known to be reachable or not.
const MOST_TRACED: usize = 4000;
const MOST_FRAMES: usize = 40;

const CONTROL: Key = Key(1 << 62);

fn frame_key(from_bottom: usize) -> Key {
    Key(CONTROL.0 + 1 + from_bottom as u64)
}

/// The newest copy of a cell has the key of its address, and an older copy another.
fn cell_key(at: HeapAddress, is_newest: bool) -> Key {
    Key(at.0 | u64::from(!is_newest) << 61)
}

/// What points at a cell on the shortest way to it from a root.
#[derive(Clone, Copy)]
enum Holder {
    Control,
    Frame(usize),
    Result,
    Constant(crate::term::Name),
    Cell(HeapAddress),
}

struct Tracing {
    holders: FxHashMap<HeapAddress, Holder>,
    /// Nearest to the control first.
    order: Vec<HeapAddress>,
    is_complete: bool,
}

fn trace(machine: &HeapMachine) -> Tracing {
    let from = |pointers: &[HeapAddress], holder: Holder| {
        pointers.iter().map(|&at| (at, holder)).collect::<Vec<_>>()
    };
    let frames = machine
        .stack
        .frames()
        .take(MOST_TRACED)
        .zip((0..machine.stack.depth()).rev());
    let mut pending: VecDeque<(HeapAddress, Holder)> =
        from(machine.control.pointers(), Holder::Control).into();
    pending.extend(frames.flat_map(|((_, pointers), place)| from(pointers, Holder::Frame(place))));
    pending.extend(
        machine
            .finishing
            .iter()
            .flat_map(|finishing| from(&finishing.value.pointers, Holder::Result)),
    );
    pending.extend(
        machine
            .constants
            .iter()
            .map(|&(id, at)| (at, Holder::Constant(machine.program.definition(id).name))),
    );
    let mut tracing = Tracing {
        holders: FxHashMap::default(),
        order: Vec::new(),
        is_complete: false,
    };
    while tracing.order.len() < MOST_TRACED {
        let Some((at, holder)) = pending.pop_front() else {
            tracing.is_complete = machine.stack.depth() <= MOST_TRACED;
            break;
        };
        if let std::collections::hash_map::Entry::Vacant(vacant) = tracing.holders.entry(at) {
            vacant.insert(holder);
            tracing.order.push(at);
            pending.extend(from(
                machine.heaps.read(at).content.pointers(),
                Holder::Cell(at),
            ));
        }
    }
    tracing
}

/// Adds text in which each address has its cell's colour.
fn push_with_addresses(text: &mut Text, mut rest: &str, tone: Tone) {
    while let Some(start) = rest.find('#') {
        let end = rest[start + 1..]
            .find(|c: char| !c.is_ascii_digit())
            .map_or(rest.len(), |length| start + 1 + length);
        text.push(&rest[..start], tone);
        text.push(
            &rest[start..end],
            rest[start + 1..end]
                .parse::<u64>()
                .map_or(tone, |number| Tone::Shared(Tag(number as u32))),
        );
        rest = &rest[end..];
    }
    text.push(rest, tone);
}

fn push_shown(text: &mut Text, shown: &Shown) {
    push_with_addresses(text, &shown.expression, Tone::Plain);
    if !shown.environment.is_empty() {
        push_with_addresses(text, &format!("  with {}", shown.environment), Tone::Muted);
    }
}

fn text_of(shown: &Shown) -> Text {
    let mut text = Text::default();
    push_shown(&mut text, shown);
    text
}

fn targets(pointers: &[HeapAddress]) -> Vec<Key> {
    pointers.iter().map(|&at| cell_key(at, true)).collect()
}

pub fn scene(machine: &HeapMachine, request: &Request) -> Scene {
    let (tracing, heaps) = (trace(machine), &machine.heaps);
    let line = text_of(&machine.control_shown());
    let doing = match &machine.control {
        Control::Value(value) if machine.wanted(value) == Some(0) => "Control · calling",
        Control::Value(_) => "Control · returning",
        _ => "Control · evaluating",
    };
    let explanation = Text::prose(
        "What the machine is working on. Its environment is a root: whatever that reaches stays.",
    );
    let control = Row {
        key: CONTROL,
        text: line.clone(),
        targets: targets(machine.control.pointers()),
        explanation,
        ..Row::default()
    };
    let frames = machine.stack.frames().take(MOST_FRAMES).zip((0..machine.stack.depth()).rev()).map(
        |((continuation, pointers), place)| Row {
            key: frame_key(place),
            text: text_of(&machine.frame_shown(continuation, pointers, &HeapMachine::hole())),
            targets: targets(pointers),
            explanation: Text::prose(
                "What is to be done with a value once it is there. The cells that a frame mentions are roots.",
            ),
            ..Row::default()
        },
    );
    let stack = Panel {
        focus: None,
        title: "Stack".into(),
        is_active: false,
        rows: frames.collect(),
        omitted: machine.stack.depth().saturating_sub(MOST_FRAMES),
    };

    let mut listed: Vec<HeapAddress> = if machine.cells() <= request.budget / 4 {
        heaps.addresses().collect()
    } else {
        tracing
            .order
            .iter()
            .copied()
            .take(request.budget / 8)
            .collect()
    };
    listed.sort_unstable();
    listed.dedup();
    let tables = Tables::new(machine, &tracing, &listed);
    let mut both = vec![tables.panel(true), tables.panel(false)];
    both.rotate_left((heaps.swaps % 2) as usize);
    let control = Panel::new(doing, vec![control]);
    let cells = format!(
        "live {} · idle {} · freed {}",
        heaps.live_count(),
        heaps.idle_count(),
        heaps.freed
    );
    let board = Board {
        title: "Heaps",
        tiers: vec![
            Tier {
                share: 3,
                panels: vec![control, stack],
            },
            Tier {
                share: 7,
                panels: both,
            },
        ],
        status: count(heaps.swaps, "swap"),
        chart: Some(("cells", cells)),
    };
    let origin = if let Control::Code(code, _) = machine.control {
        machine.compiled[code].term.span()
    } else {
        machine.origin
    };
    Scene::with_board(
        board,
        line,
        picture(machine, &tracing, request.budget / 8),
        origin,
    )
}

struct Tables<'a> {
    machine: &'a HeapMachine,
    tracing: &'a Tracing,
    listed: &'a [HeapAddress],
    /// What the collector has found, between marking and pruning: the unreachable, and the superseded.
    condemned: Option<[FxHashSet<HeapAddress>; 2]>,
}

impl<'a> Tables<'a> {
    fn new(
        machine: &'a HeapMachine,
        tracing: &'a Tracing,
        listed: &'a [HeapAddress],
    ) -> Tables<'a> {
        let among_listed = |all: &Vec<HeapAddress>| {
            all.iter()
                .copied()
                .filter(|at| listed.binary_search(at).is_ok())
                .collect()
        };
        let condemned = if let CollectorPhase::Marked(marking) = &machine.collector.phase {
            Some([&marking.unreachable, &marking.superseded].map(among_listed))
        } else {
            None
        };
        Tables {
            machine,
            tracing,
            listed,
            condemned,
        }
    }

    fn panel(&self, is_live: bool) -> Panel {
        let (heaps, (live, idle)) = (&self.machine.heaps, self.machine.heap_names());
        let copy = |at: HeapAddress| {
            if is_live {
                heaps.live_copy(at)
            } else {
                heaps.idle_copy(at)
            }
        };
        let rows: Vec<Row> = self
            .listed
            .iter()
            .filter_map(|&at| Some(self.row(at, copy(at)?, is_live)))
            .collect();
        let (title, total) = match (is_live, &self.machine.collector.phase) {
            (true, _) => (format!("Heap {live} · live"), heaps.live_count()),
            (false, CollectorPhase::Resting) => (format!("Heap {idle} · idle"), heaps.idle_count()),
            (false, _) => (
                format!("Heap {idle} · idle, being collected"),
                heaps.idle_count(),
            ),
        };
        Panel {
            focus: None,
            title,
            is_active: is_live,
            omitted: total - rows.len(),
            rows,
        }
    }

    /// The rows that lead to a cell from a root, nearest first, and that way in words.
    fn way_to(&self, at: HeapAddress) -> Option<(Vec<Key>, String)> {
        let (mut keys, mut cells, mut holder) = (
            Vec::new(),
            vec![at.to_string()],
            *self.tracing.holders.get(&at)?,
        );
        let root = loop {
            match holder {
                Holder::Cell(above) => {
                    keys.push(cell_key(above, true));
                    cells.push(above.to_string());
                    holder = self.tracing.holders[&above];
                }
                Holder::Control => break (Some(CONTROL), "the control".into()),
                Holder::Frame(place) => break (Some(frame_key(place)), "the stack".into()),
                Holder::Result => break (None, "the result".into()),
                Holder::Constant(name) => break (None, format!("the top-level {name}")),
            }
        };
        keys.extend(root.0);
        if cells.len() > 6 {
            cells.splice(3..cells.len() - 2, ["…".into()]);
        }
        cells.push(root.1);
        cells.reverse();
        Some((keys, cells.join(" → ")))
    }

    fn row(&self, at: HeapAddress, cell: &HeapCell, is_live: bool) -> Row {
        let (machine, (live, idle)) = (self.machine, self.machine.heap_names());
        let (is_newest, other) = (
            machine.heaps.read(at).stamp == cell.stamp,
            if is_live { idle } else { live },
        );
        let (kind, shown) = machine.content_shown(&cell.content);
        let widest = |number: u64| number.to_string().len() + 1;
        let mut text = Text::default();
        push_with_addresses(
            &mut text,
            &format!(
                "{:1$} ",
                at.to_string(),
                widest(machine.heaps.last_address().0)
            ),
            Tone::Plain,
        );
        text.push(
            &format!(
                "{:1$} ",
                format!("t{}", cell.stamp.0),
                widest(machine.heaps.now().0)
            ),
            Tone::Muted,
        );
        text.push(
            &format!("{kind} "),
            if kind == "value" {
                Tone::Literal
            } else {
                Tone::Keyword
            },
        );
        push_shown(&mut text, &shown);

        let way = self.way_to(at).filter(|_| is_newest);
        let is_garbage = is_newest && way.is_none() && self.tracing.is_complete;
        let fate = if is_live {
            "It stays until this heap is idle and collected."
        } else {
            "It goes when this heap is next pruned."
        };
        let (name, is_new) = (Text::quote(at), cell.stamp > machine.before_step);
        let (note, is_faded, explanation) =
            match (self.condemned.as_ref().filter(|_| !is_live), &way) {
                (Some([unreachable, _]), _) if unreachable.contains(&at) => (
                    "unreachable".into(),
                    true,
                    format!("No root led to {name} at the swap, so it is pruned next."),
                ),
                (Some([_, superseded]), _) if superseded.contains(&at) => (
                    format!("newer copy in {other}"),
                    true,
                    format!(
                        "Heap {other} had a newer {name} at the swap, so this copy is pruned next."
                    ),
                ),
                _ if !is_newest => (
                    format!("newer copy in {other}"),
                    true,
                    format!("Heap {other} has a newer {name}, and only that is read. {fate}"),
                ),
                _ if is_garbage => (
                    "unreachable".into(),
                    true,
                    format!("No root leads to {name} any more. {fate}"),
                ),
                (marked, way) => {
                    let note = if marked.is_some() {
                        "in use"
                    } else if is_new {
                        "just written"
                    } else {
                        ""
                    };
                    let kept = way.as_ref().map_or(
                        format!("{name} is too far from the control to say what holds it."),
                        |(_, way)| format!("{name} is kept alive by {}.", Text::quote(way)),
                    );
                    (note.into(), false, kept)
                }
            };
        let mut marks = crate::scene::Marks::default();
        if is_new {
            marks.add(Mark::Overwritten);
        }
        let holders = way.map(|(keys, _)| keys).unwrap_or_default();
        Row {
            key: cell_key(at, is_newest),
            text,
            note,
            marks,
            is_faded,
            targets: targets(cell.content.pointers()),
            holders,
            explanation: Text::prose(&explanation),
        }
    }
}

/// The control and the stack, and the cells that they reach, with an edge for each pointer.
fn picture(machine: &HeapMachine, tracing: &Tracing, budget: usize) -> Diagram {
    struct Builder<'a> {
        machine: &'a HeapMachine,
        near: FxHashSet<HeapAddress>,
        vertices: Vec<Vertex>,
        made: FxHashMap<HeapAddress, VertexId>,
    }
    impl Builder<'_> {
        fn add(&mut self, key: Key, label: &str, tone: Tone) -> VertexId {
            self.vertices.push(Vertex {
                label: shorten(label, 18),
                tone,
                ..Vertex::blank(key, Some(key), Span::NONE)
            });
            VertexId(self.vertices.len() - 1)
        }

        fn point(&mut self, from: VertexId, pointers: &[HeapAddress]) {
            for &at in pointers {
                let child = self
                    .made
                    .get(&at)
                    .copied()
                    .unwrap_or_else(|| deep(|| self.cell(at)));
                self.vertices[from.0].children.push(child);
            }
        }

        fn cell(&mut self, at: HeapAddress) -> VertexId {
            let cell = self.machine.heaps.read(at);
            let (kind, shown) = self.machine.content_shown(&cell.content);
            let id = self.add(
                cell_key(at, true),
                if shown.expression.is_empty() {
                    kind
                } else {
                    &shown.expression
                },
                if kind == "value" {
                    Tone::Literal
                } else {
                    Tone::Plain
                },
            );
            self.made.insert(at, id);
            self.vertices[id.0].tag = Some((Tag(at.0 as u32), at.to_string()));
            if cell.stamp > self.machine.before_step {
                self.vertices[id.0].marks.add(Mark::New);
            }
            self.point(
                id,
                if self.near.contains(&at) {
                    cell.content.pointers()
                } else {
                    &[]
                },
            );
            id
        }
    }
    let mut builder = Builder {
        machine,
        near: tracing.order.iter().copied().take(budget).collect(),
        vertices: Vec::new(),
        made: FxHashMap::default(),
    };
    let roots = builder.add(Key(CONTROL.0 - 1), "roots", Tone::Muted);
    let control = builder.add(CONTROL, &machine.control_shown().expression, Tone::Plain);
    builder.vertices[control.0].marks.add(Mark::Redex);
    builder.vertices[roots.0].children.push(control);
    builder.point(control, machine.control.pointers());
    for ((continuation, pointers), place) in machine
        .stack
        .frames()
        .zip((0..machine.stack.depth()).rev())
        .take(4)
    {
        let frame = builder.add(
            frame_key(place),
            &machine
                .frame_shown(continuation, pointers, &HeapMachine::hole())
                .expression,
            Tone::Keyword,
        );
        builder.vertices[roots.0].children.push(frame);
        builder.point(frame, pointers);
    }
    Diagram {
        vertices: builder.vertices,
        above: 0,
    }
}
