//! A Turing machine on screen: its configuration on a line, its tape, its table and its states.

use std::iter;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

use super::Turing;
use super::program::{Direction, MoveId};
use super::tape::Configuration;
use crate::scene::{
    Board, Diagram, Key, Mark, Marks, Panel, Row, Scene, Tag, Text, Tier, Tone, Vertex, VertexId,
    count,
};
use crate::source::Span;
use crate::term::Name;

/// How many cells are drawn to each side of the head, and the columns that one takes.
const REACH: i64 = 48;
const CELL: usize = 4;

// The regions of the line.
const CONFIGURATION: Key = Key(0);
const LEFT_OF_HEAD: Key = Key(1);
const HEAD: Key = Key(2);
const RIGHT_OF_HEAD: Key = Key(3);
const LINE_WITH_BRANCH: Key = Key(8);

// Rows, cells and vertices are known by their positions under these.
const TABLE: Key = Key(3);
const TAPE_ROWS: Key = Key(4);
const TAPE_CELLS: Key = Key(5);
const QUEUE: Key = Key(6);
const STATES: Key = Key(7);

pub fn key_of(row: MoveId) -> Key {
    TABLE.child(row.0)
}

/// As the book writes it, `00 q₁ 10`: the state stands before the symbol that the head is on.
pub fn written(configuration: &Configuration, reach: usize, is_next: bool) -> Text {
    let [left, right] = configuration.around(reach);
    let (head, rest) = right.split_at(configuration.head.len_utf8());
    let ellipsis = |length: usize| if length > reach { "…" } else { "" };

    let mut text = Text::default();
    text.push(ellipsis(configuration.left.len()), Tone::Muted);
    text.push(&left, Tone::Literal);
    text.enclose(0, LEFT_OF_HEAD, Marks::default());
    let gap = if left.is_empty() { "" } else { " " };
    text.push(gap, Tone::Plain);

    let start = text.string.len();
    text.push(&format!("{} ", configuration.state), Tone::Keyword);
    text.push(head, Tone::Literal);
    text.enclose(start, HEAD, Marks::default().and(is_next, Mark::Redex));

    let start = text.string.len();
    text.push(rest, Tone::Literal);
    text.push(ellipsis(configuration.right.len()), Tone::Muted);
    text.enclose(start, RIGHT_OF_HEAD, Marks::default());

    text.regions.retain(|region| !region.bytes.is_empty());
    text.enclose(0, CONFIGURATION, Marks::default());
    text
}

/// A configuration other than the current one, with only the cells near its head.
pub fn brief(configuration: &Configuration) -> Text {
    written(configuration, 12, false)
}

/// The symbols to draw, and the index among them of the one under the head.
///
/// The drawn part begins at a multiple of four cells, so the tape mostly stands still while the
/// head moves.
fn visible_symbols(configuration: &Configuration, blank: char) -> (Vec<char>, usize) {
    let Configuration {
        left,
        head,
        right,
        position,
        ..
    } = configuration;
    let leftmost = (position - left.len() as i64).min(0);
    let whole_tape = (leftmost + 1).div_euclid(4) * 4 - 2;
    let within_reach = (position - REACH).div_euclid(REACH) * REACH - 2;
    let first = whole_tape.max(within_reach).min(position - 1);
    let before = (position - first) as usize;
    let after = (right.len() + 2)
        .min(REACH as usize)
        .max(12usize.saturating_sub(before));

    let mut symbols: Vec<char> = left
        .symbols()
        .chain(iter::repeat(blank))
        .take(before)
        .collect();
    symbols.reverse();
    symbols.push(*head);
    symbols.extend(right.symbols().chain(iter::repeat(blank)).take(after));
    (symbols, before)
}

/// `│ 0 │ 1 │`
fn cells(symbols: &[char], blank: char, just_written: Option<usize>) -> Text {
    let mut cells = Text::plain(" ");
    for (index, &symbol) in symbols.iter().enumerate() {
        let tone = if symbol == blank {
            Tone::Muted
        } else {
            Tone::Quote
        };
        let marks = Marks::default().and(just_written == Some(index), Mark::Result);
        let padding = 2usize.saturating_sub(symbol.width().unwrap_or(1));
        cells.push("│ ", Tone::Muted);
        let start = cells.string.len();
        cells.push(&symbol.to_string(), tone);
        cells.enclose(start, TAPE_CELLS.child(index), marks);
        cells.push(&" ".repeat(padding), Tone::Plain);
    }
    cells.push("│", Tone::Muted);
    cells
}

fn tape(machine: &Turing) -> Panel {
    let blank = machine.table.blank;
    let (symbols, head) = visible_symbols(&machine.current, blank);
    // The head has moved away from the cell that it wrote.
    let just_written = machine.used.map(|row| match machine.table[row].direction {
        Direction::Left => head + 1,
        Direction::Right => head - 1,
        Direction::Nowhere => head,
    });
    let cells = cells(&symbols, blank, just_written);
    let edge = |joint: &str| {
        Text::of([(
            format!("─{}{joint}─", format!("{joint}───").repeat(symbols.len())),
            Tone::Muted,
        )])
    };
    let focus = head * CELL + 3;
    let pointer = Text::of([
        (" ".repeat(focus), Tone::Plain),
        (format!("▲ {}", machine.current.state), Tone::Keyword),
    ]);
    let rows = [edge("┬"), cells, edge("┴"), pointer]
        .into_iter()
        .enumerate()
        .map(|(index, text)| Row::new(TAPE_ROWS.child(index), text));
    Panel {
        focus: Some(focus),
        ..Panel::new("Tape", rows.collect())
    }
}

fn table(machine: &Turing, next: Option<MoveId>, budget: usize) -> Panel {
    let applicable = machine.applicable();
    let has_choice = applicable.len() > 1 && !machine.is_chosen;
    let choices = if has_choice { applicable } else { &[] };
    let first = choices
        .first()
        .copied()
        .or(next)
        .or(machine.used)
        .map_or(0, |row| row.0.saturating_sub(budget / 2));
    let shown = || {
        machine
            .table
            .moves
            .iter()
            .enumerate()
            .skip(first)
            .take(budget)
    };
    let name_length = |state: Name| state.as_str().chars().count();
    let longest = shown().map(|(_, row)| name_length(row.from)).max();
    let width = longest.unwrap_or(0).min(16);
    let mut rows = Vec::new();
    for (position, row) in shown() {
        let id = MoveId(position);
        let is_used = machine.used == Some(id);
        let is_next = next == Some(id);
        let is_choice = choices.contains(&id);
        let mut notes = Vec::new();
        if is_used {
            notes.push("just used");
        }
        if is_choice {
            notes.push("applies");
        } else if is_next {
            notes.push("next");
        }
        let padding = " ".repeat(width.saturating_sub(name_length(row.from)));
        rows.push(Row {
            marks: Marks::default()
                .and(is_used, Mark::Result)
                .and(is_next || is_choice, Mark::Redex)
                .and(is_choice, Mark::Reducible),
            note: notes.join(", "),
            ..Row::new(key_of(id), Text::plain(&format!("{padding}{row}")))
        });
    }
    Panel {
        omitted: machine.table.moves.len() - rows.len(),
        ..Panel::new("Table", rows)
    }
}

fn waiting(machine: &Turing, budget: usize) -> Panel {
    let mut rows = Vec::new();
    let mut omitted = 0;
    if machine.end.is_none() {
        for (index, (from, row)) in machine.queue.iter().enumerate().take(budget / 16 + 1) {
            rows.push(Row {
                note: machine.table[*row].to_string(),
                ..Row::new(QUEUE.child(index), brief(from))
            });
        }
        omitted = machine.queue.len() - rows.len();
    }
    Panel {
        omitted,
        ..Panel::new("Still to try, in this order", rows)
    }
}

/// The states that can be reached from the start, with an edge for each change of state.
fn states(machine: &Turing, budget: usize) -> Diagram {
    let table = &machine.table;
    let mut onward: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    for row in table.moves.iter().take(4 * budget) {
        if row.from != row.to && !table.accepting.contains(&row.from) {
            onward.entry(row.from).or_default().push(row.to);
        }
    }
    let mut names = vec![table.start];
    let mut places = FxHashMap::from_iter([(table.start, VertexId(0))]);
    let mut vertices: Vec<Vertex> = Vec::new();
    while let Some(&name) = names.get(vertices.len()) {
        let mut children = Vec::new();
        for next in onward.remove(&name).unwrap_or_default() {
            let place = *places.entry(next).or_insert_with(|| {
                names.push(next);
                VertexId(names.len() - 1)
            });
            if !children.contains(&place) {
                children.push(place);
            }
        }
        vertices.push(Vertex {
            label: name.to_string(),
            tag: Some((Tag(vertices.len() as u32), name.to_string())),
            children,
            marks: Marks::default().and(name == machine.current.state, Mark::Current),
            ..Vertex::blank(STATES.child(vertices.len()), None, Span::default())
        });
    }
    Diagram { vertices, above: 0 }
}

pub fn scene(machine: &Turing, budget: usize) -> Scene {
    let next = machine
        .queue
        .front()
        .filter(|(from, _)| machine.end.is_none() && *from == machine.current)
        .map(|&(_, row)| row);
    let mut below = vec![table(machine, next, budget)];
    let mut status = String::new();
    if machine.table.has_choices {
        below.push(waiting(machine, budget));
        status = format!("{} deep", count(machine.current.moves, "move"));
    }
    let board = Board {
        heaps: None,
        tiers: vec![
            Tier {
                share: 2,
                panels: vec![tape(machine)],
            },
            Tier {
                share: 3,
                panels: below,
            },
        ],
        status,
        chart: None,
        title: "Machine",
    };
    let origin = next.map(|row| machine.table[row].span).unwrap_or_default();
    let mut line = written(&machine.current, budget / 2, next.is_some());
    if let Some(from) = &machine.branch {
        line.push(&format!("   (from {})", brief(from).string), Tone::Muted);
        line.enclose(0, LINE_WITH_BRANCH, Marks::default());
    }
    Scene::with_board(board, line, states(machine, budget), origin)
}
