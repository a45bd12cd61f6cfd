//! The state as a scene: the control, the stack and both heaps as a picture and as tables, and a
//! diagram of the pointers. A cell has the same [`Key`] in all three.

use super::cell::HeapAddress;
use super::heap_picture::heap_picture;
use super::heap_tables::heap_panels;
use super::picture::picture;
use super::trace::trace;
use super::words::{Shown, hole};
use super::{Control, HeapMachine};
use crate::scene::{Board, Key, Panel, Request, Row, Scene, Tag, Text, Tier, Tone, count};

const MOST_FRAMES: usize = 40;

pub const CONTROL_KEY: Key = Key(1 << 62);
pub const ROOTS_KEY: Key = Key(CONTROL_KEY.0 - 1);

pub fn frame_key(from_bottom: usize) -> Key {
    Key(CONTROL_KEY.0 + 1 + from_bottom as u64)
}

/// The key of the newest copy of a cell, which is the one that pointers lead to.
pub fn cell_key(at: HeapAddress) -> Key {
    Key(at.0)
}

pub fn older_copy_key(at: HeapAddress) -> Key {
    Key(at.0 | (1 << 61))
}

pub fn targets(pointers: &[HeapAddress]) -> Vec<Key> {
    pointers.iter().copied().map(cell_key).collect()
}

pub fn scene(machine: &HeapMachine, request: &Request) -> Scene {
    let heaps = &machine.heaps;
    let tracing = trace(machine);
    let line = text_of(&machine.control_shown());
    let mut counts = [
        (machine.live_name(), heaps.live_count()),
        (machine.idle_name(), heaps.idle_count()),
    ];
    counts.sort_unstable();
    let [first, second] = counts.map(|(name, cells)| format!("{cells} in {name}"));
    let cells = format!("{first} · {second} · {} freed", heaps.freed);
    let board = Board {
        title: "Heaps",
        tiers: vec![
            Tier {
                share: 3,
                panels: vec![control_panel(machine, line.clone()), stack_panel(machine)],
            },
            Tier {
                share: 7,
                panels: heap_panels(machine, &tracing, request.budget),
            },
        ],
        heaps: heap_picture(machine, &tracing),
        status: count(heaps.swaps, "swap"),
        chart: Some(("cells", cells)),
    };
    let origin = match machine.control {
        Control::Code(code, _) => machine.compiled[code].term.span(),
        _ => machine.origin,
    };
    let diagram = picture(machine, &tracing, request.budget / 8);
    Scene::with_board(board, line, diagram, origin)
}

fn control_panel(machine: &HeapMachine, text: Text) -> Panel {
    let title = match &machine.control {
        Control::Value(value) if machine.is_saturated(value) => "Control · calling",
        Control::Value(_) => "Control · returning",
        _ => "Control · evaluating",
    };
    let explanation = Text::prose(
        "What the machine is working on. The cells that it mentions are roots: they stay.",
    );
    let row = Row {
        key: CONTROL_KEY,
        text,
        targets: targets(&machine.held_by_control(&mut machine.constant_finder())),
        explanation,
        ..Row::default()
    };
    Panel::new(title, vec![row])
}

fn stack_panel(machine: &HeapMachine) -> Panel {
    let explanation = "What is to be done with a value once it is there. \
                       The cells that a frame mentions are roots.";
    let mut rows = Vec::new();
    for (place, (continuation, pointers)) in machine.stack.numbered_frames().take(MOST_FRAMES) {
        rows.push(Row {
            key: frame_key(place),
            text: text_of(&machine.frame_shown(continuation, pointers, &hole())),
            targets: targets(pointers),
            explanation: Text::prose(explanation),
            ..Row::default()
        });
    }
    Panel {
        omitted: machine.stack.depth().saturating_sub(MOST_FRAMES),
        gives_way: true,
        ..Panel::new("Stack", rows)
    }
}

fn text_of(shown: &Shown) -> Text {
    let mut text = Text::default();
    push_shown(&mut text, shown);
    text
}

pub fn push_shown(text: &mut Text, shown: &Shown) {
    push_with_addresses(text, &shown.expression, Tone::Plain);
    if !shown.environment.is_empty() {
        push_with_addresses(text, &format!("  with {}", shown.environment), Tone::Muted);
    }
}

/// Adds text in which each address has its cell's colour.
pub fn push_with_addresses(text: &mut Text, mut rest: &str, tone: Tone) {
    while let Some(start) = rest.find('#') {
        let digits = rest[start + 1..].bytes().take_while(u8::is_ascii_digit);
        let end = start + 1 + digits.count();
        let address_tone = match rest[start + 1..end].parse::<u64>() {
            Ok(number) => Tone::Shared(Tag(number as u32)),
            Err(_) => tone,
        };
        text.push(&rest[..start], tone);
        text.push(&rest[start..end], address_tone);
        rest = &rest[end..];
    }
    text.push(rest, tone);
}
