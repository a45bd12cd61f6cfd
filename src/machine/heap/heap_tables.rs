//! The two heaps as tables: a row for each copy of a cell, which says why it stays or goes.

use rustc_hash::FxHashSet;

use super::HeapMachine;
use super::board::{
    CONTROL_KEY, cell_key, frame_key, older_copy_key, push_shown, push_with_addresses, targets,
};
use super::cell::{HeapAddress, HeapCell, HeapContent};
use super::collector::CollectorPhase;
use super::trace::{Holder, Tracing};
use super::words::kind_of;
use crate::scene::{HeapRole, Key, Mark, Marks, Panel, Row, Text, Tone};

/// Heap A and then heap B, whichever of them is live.
pub fn heap_panels(machine: &HeapMachine, tracing: &Tracing, budget: usize) -> Vec<Panel> {
    let tables = Tables::new(machine, tracing, budget);
    let live = tables.panel(HeapRole::Live);
    let idle = tables.panel(HeapRole::Idle);
    if machine.live_name() == 'A' {
        vec![live, idle]
    } else {
        vec![idle, live]
    }
}

struct Tables<'a> {
    machine: &'a HeapMachine,
    tracing: &'a Tracing,
    /// The addresses that get rows, in order.
    listed: Vec<HeapAddress>,
    /// What the collector has found among those, between marking and pruning.
    marked: Option<Marked>,
}

struct Marked {
    unreachable: FxHashSet<HeapAddress>,
    superseded: FxHashSet<HeapAddress>,
}

/// How a cell is reached from a root.
struct Way {
    /// The rows that lead to it, nearest first.
    holders: Vec<Key>,
    in_words: String,
}

/// What a row says of its copy of a cell.
struct Remark {
    note: String,
    explanation: String,
}

impl<'a> Tables<'a> {
    fn new(machine: &'a HeapMachine, tracing: &'a Tracing, budget: usize) -> Tables<'a> {
        let mut listed: Vec<HeapAddress> = if machine.cells() <= budget / 4 {
            machine.heaps.addresses().collect()
        } else {
            tracing.order.iter().copied().take(budget / 8).collect()
        };
        listed.sort_unstable();
        listed.dedup();
        let among_listed = |all: &[HeapAddress]| {
            all.iter()
                .copied()
                .filter(|at| listed.binary_search(at).is_ok())
                .collect()
        };
        let marked = match &machine.collector.phase {
            CollectorPhase::Marked(marking) => Some(Marked {
                unreachable: among_listed(&marking.unreachable),
                superseded: among_listed(&marking.superseded),
            }),
            _ => None,
        };
        Tables {
            machine,
            tracing,
            listed,
            marked,
        }
    }

    fn panel(&self, role: HeapRole) -> Panel {
        let heaps = &self.machine.heaps;
        let mut rows = Vec::new();
        for &at in &self.listed {
            if let Some(cell) = heaps.copy(at, role) {
                rows.push(self.row(at, cell, role));
            }
        }
        let total = match role {
            HeapRole::Live => heaps.live_count(),
            HeapRole::Idle => heaps.idle_count(),
        };
        Panel {
            focus: None,
            gives_way: true,
            title: self.title(role),
            is_active: role == HeapRole::Live,
            omitted: total - rows.len(),
            rows,
        }
    }

    fn title(&self, role: HeapRole) -> String {
        let live = self.machine.live_name();
        let idle = self.machine.idle_name();
        let purpose = role.purpose();
        match (role, &self.machine.collector.phase) {
            (HeapRole::Live, _) => format!("Heap {live} · {purpose}"),
            (HeapRole::Idle, CollectorPhase::Resting) => format!("Heap {idle} · {purpose}"),
            (HeapRole::Idle, _) => format!("Heap {idle} · {purpose}, being collected"),
        }
    }

    fn row(&self, at: HeapAddress, cell: &HeapCell, role: HeapRole) -> Row {
        let is_newest = self.machine.heaps.read(at).stamp == cell.stamp;
        let is_just_written = cell.stamp > self.machine.before_step.stamp;
        let (key, way) = if is_newest {
            (cell_key(at), self.way_to(at))
        } else {
            (older_copy_key(at), None)
        };
        let why_it_goes = self.why_it_goes(at, role, is_newest);
        let is_faded = why_it_goes.is_some();
        let remark = why_it_goes
            .unwrap_or_else(|| self.why_it_stays(at, role, is_just_written, way.as_ref()));
        let mut marks = Marks::default();
        if is_just_written {
            marks.add(Mark::Overwritten);
        }
        Row {
            key,
            text: self.cell_text(at, cell),
            note: remark.note,
            marks,
            is_faded,
            targets: targets(cell.content.pointers()),
            holders: way.map(|way| way.holders).unwrap_or_default(),
            explanation: Text::prose(&remark.explanation),
        }
    }

    /// `#1 t3 thunk 2 * 3`, with the address and the stamp padded into columns.
    fn cell_text(&self, at: HeapAddress, cell: &HeapCell) -> Text {
        let heaps = &self.machine.heaps;
        let column = |entry: String, largest: u64| {
            let width = largest.to_string().len() + 1;
            format!("{entry:width$} ")
        };
        let address = column(at.to_string(), heaps.last_address().0);
        let stamp = column(format!("t{}", cell.stamp.0), heaps.now().0);
        let kind_tone = match cell.content {
            HeapContent::Value(_) => Tone::Literal,
            _ => Tone::Keyword,
        };
        let mut text = Text::default();
        push_with_addresses(&mut text, &address, Tone::Plain);
        text.push(&stamp, Tone::Muted);
        text.push(&format!("{} ", kind_of(&cell.content)), kind_tone);
        push_shown(&mut text, &self.machine.content_shown(&cell.content));
        text
    }

    /// Why this copy is of no more use, if it is not.
    fn why_it_goes(&self, at: HeapAddress, role: HeapRole, is_newest: bool) -> Option<Remark> {
        let name = Text::quote(at);
        let other = match role {
            HeapRole::Live => self.machine.idle_name(),
            HeapRole::Idle => self.machine.live_name(),
        };
        let unreachable = |explanation| Remark {
            note: "unreachable".into(),
            explanation,
        };
        let superseded = |explanation| Remark {
            note: format!("newer copy in {other}"),
            explanation,
        };
        if role == HeapRole::Idle
            && let Some(marked) = &self.marked
        {
            if marked.unreachable.contains(&at) {
                return Some(unreachable(format!(
                    "No root led to {name} at the swap, so it is pruned next."
                )));
            }
            if marked.superseded.contains(&at) {
                return Some(superseded(format!(
                    "Heap {other} had a newer {name} at the swap, so this copy is pruned next."
                )));
            }
        }
        let fate = match role {
            HeapRole::Live => "It stays until this heap is read-only and collected.",
            HeapRole::Idle => "It goes when this heap is next pruned.",
        };
        if !is_newest {
            Some(superseded(format!(
                "Heap {other} has a newer {name}, and only that is read. {fate}"
            )))
        } else if self.tracing.is_complete && !self.tracing.holders.contains_key(&at) {
            Some(unreachable(format!(
                "No root leads to {name} any more. {fate}"
            )))
        } else {
            None
        }
    }

    fn why_it_stays(
        &self,
        at: HeapAddress,
        role: HeapRole,
        is_just_written: bool,
        way: Option<&Way>,
    ) -> Remark {
        let name = Text::quote(at);
        let note = if role == HeapRole::Idle && self.marked.is_some() {
            "in use"
        } else if is_just_written {
            "just written"
        } else if self.machine.is_marked(at, role) {
            "✓ marked"
        } else {
            ""
        };
        let explanation = match way {
            Some(way) => format!("{name} is kept alive by {}.", Text::quote(&way.in_words)),
            None => format!("{name} is too far from the control to say what holds it."),
        };
        Remark {
            note: note.into(),
            explanation,
        }
    }

    fn way_to(&self, at: HeapAddress) -> Option<Way> {
        let mut holder = *self.tracing.holders.get(&at)?;
        let mut holders = Vec::new();
        let mut names = vec![at.to_string()];
        let (root_key, root_name) = loop {
            match holder {
                Holder::Cell(above) => {
                    holders.push(cell_key(above));
                    names.push(above.to_string());
                    holder = self.tracing.holders[&above];
                }
                Holder::Control => break (Some(CONTROL_KEY), "the control".into()),
                Holder::Frame(place) => break (Some(frame_key(place)), "the stack".into()),
                Holder::Result => break (None, "the result".into()),
                Holder::Constant(name) => break (None, format!("the top-level {name}")),
            }
        };
        holders.extend(root_key);
        // Of a long way only the two ends are told.
        if names.len() > 6 {
            names.splice(3..names.len() - 2, ["…".into()]);
        }
        names.push(root_name);
        names.reverse();
        Some(Way {
            holders,
            in_words: names.join(" → "),
        })
    }
}
