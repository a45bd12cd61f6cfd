//! A diagram of the control, the top of the stack, and the cells that they reach, with an edge for
//! each pointer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::HeapMachine;
use super::board::{CONTROL_KEY, ROOTS_KEY, cell_key, frame_key};
use super::cell::{HeapAddress, HeapContent};
use super::trace::Tracing;
use super::words::{hole, kind_of};
use crate::scene::{Diagram, Key, Mark, Tag, Tone, Vertex, VertexId, shorten};
use crate::source::Span;
use crate::term::deep;

const MOST_FRAMES: usize = 4;
const LONGEST_LABEL: usize = 18;

pub fn picture(machine: &HeapMachine, tracing: &Tracing, budget: usize) -> Diagram {
    let mut builder = Builder {
        machine,
        near: tracing.order.iter().copied().take(budget).collect(),
        vertices: Vec::new(),
        made: FxHashMap::default(),
    };
    let roots = builder.add(ROOTS_KEY, "roots", Tone::Muted);
    let control = builder.add(
        CONTROL_KEY,
        &machine.control_shown().expression,
        Tone::Plain,
    );
    builder.vertices[control.0].marks.add(Mark::Redex);
    builder.vertices[roots.0].children.push(control);
    let held = machine.held_by_control(&mut machine.constant_finder());
    builder.point(control, &held);
    for (place, (continuation, pointers)) in machine.stack.numbered_frames().take(MOST_FRAMES) {
        let shown = machine.frame_shown(continuation, pointers, &hole());
        let frame = builder.add(frame_key(place), &shown.expression, Tone::Keyword);
        builder.vertices[roots.0].children.push(frame);
        builder.point(frame, pointers);
    }
    Diagram {
        vertices: builder.vertices,
        above: 0,
    }
}

struct Builder<'a> {
    machine: &'a HeapMachine,
    /// The cells whose pointers are followed.
    near: FxHashSet<HeapAddress>,
    vertices: Vec<Vertex>,
    made: FxHashMap<HeapAddress, VertexId>,
}

impl Builder<'_> {
    fn add(&mut self, key: Key, label: &str, tone: Tone) -> VertexId {
        self.vertices.push(Vertex {
            label: shorten(label, LONGEST_LABEL),
            tone,
            ..Vertex::blank(key, Some(key), Span::NONE)
        });
        VertexId(self.vertices.len() - 1)
    }

    fn point(&mut self, from: VertexId, pointers: &[HeapAddress]) {
        for &at in pointers {
            let child = match self.made.get(&at) {
                Some(&made) => made,
                None => deep(|| self.cell(at)),
            };
            self.vertices[from.0].children.push(child);
        }
    }

    fn cell(&mut self, at: HeapAddress) -> VertexId {
        let cell = self.machine.heaps.read(at);
        let expression = self.machine.content_shown(&cell.content).expression;
        let label = if expression.is_empty() {
            kind_of(&cell.content)
        } else {
            &expression
        };
        let tone = match cell.content {
            HeapContent::Value(_) => Tone::Literal,
            _ => Tone::Plain,
        };
        let id = self.add(cell_key(at), label, tone);
        self.made.insert(at, id);
        self.vertices[id.0].tag = Some((Tag(at.0 as u32), at.to_string()));
        if cell.stamp > self.machine.before_step.stamp {
            self.vertices[id.0].marks.add(Mark::New);
        }
        if self.near.contains(&at) {
            self.point(id, cell.content.pointers());
        }
        id
    }
}
