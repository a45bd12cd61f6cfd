//! A Turing machine as its tape, its table and its states, and its moves in words.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

use super::tape::Configuration;
use super::{Circumstances, Turing};
use crate::scene::{
    Board, Diagram, Key, Mark, Marks, Panel, Row, Scene, Tag, Text, Tier, Tone, Vertex, VertexId,
    count,
};
use crate::term::Name;
use crate::turing::program::{Direction, MoveId};

/// How many cells are drawn to each side of the head, and the columns that one takes.
const REACH: i64 = 48;
const CELL: usize = 4;

pub fn key_of(row: MoveId) -> Key {
    Key(3).child(row.0)
}

/// As the book writes it, `00 q₁ 10`: the state stands before the symbol that the head is on.
fn written(configuration: &Configuration, reach: usize, is_next: bool) -> Text {
    let [left, right] = configuration.around(reach);
    let mut text = Text::of([
        (
            if configuration.left.len() > reach {
                "…"
            } else {
                ""
            },
            Tone::Muted,
        ),
        (&left, Tone::Literal),
    ]);
    text.enclose(0, Key(1), Marks::default());
    text.push(if left.is_empty() { "" } else { " " }, Tone::Plain);
    let (start, (head, rest)) = (
        text.string.len(),
        right.split_at(configuration.head.len_utf8()),
    );
    text.push(&format!("{} ", configuration.state), Tone::Keyword);
    text.push(head, Tone::Literal);
    text.enclose(start, Key(2), Marks::default().and(is_next, Mark::Redex));
    let start = text.string.len();
    text.push(rest, Tone::Literal);
    text.push(
        if configuration.right.len() > reach {
            "…"
        } else {
            ""
        },
        Tone::Muted,
    );
    text.enclose(start, Key(3), Marks::default());
    text.regions.retain(|region| !region.bytes.is_empty());
    text.enclose(0, Key(0), Marks::default());
    text
}

pub fn sentence(
    machine: &Turing,
    row: MoveId,
    Circumstances {
        is_chosen,
        is_repeat,
    }: &Circumstances,
) -> Text {
    let (row, is_accepted) = (
        &machine.table[row],
        machine.table.accepting.contains(&machine.current.state),
    );
    let [state, reads, to, writes] = [
        row.from.to_string(),
        row.reads.into(),
        row.to.to_string(),
        row.writes.into(),
    ]
    .map(Text::quote);
    let opening = match (is_chosen, &machine.branch) {
        (true, _) => "By your choice: in".into(),
        (_, Some(from)) => format!(
            "The search turns to {}. In",
            Text::quote(written(from, 12, false).string)
        ),
        _ => "In".into(),
    };
    let writing = if row.reads == row.writes {
        "keeps that symbol".into()
    } else {
        format!("writes {writes}")
    };
    let moving = match row.direction {
        Direction::Left => "moves left",
        Direction::Right => "moves right",
        Direction::Nowhere => "does not move",
    };
    let going = if row.from == row.to {
        format!("stays in {to}")
    } else {
        format!("goes to {to}")
    };
    let outlook = match machine.applicable().len() {
        _ if is_accepted => " That state accepts.".into(),
        _ if *is_repeat => " This configuration has been met before.".into(),
        0 if !machine.seen.is_empty() => " This branch has no move left.".into(),
        0 | 1 => String::new(),
        several => format!(" Now {several} moves apply."),
    };
    Text::prose(&format!(
        "{opening} state {state}, reading {reads}, the machine {writing}, {moving} and {going}.{outlook}"
    ))
}

/// The drawn part begins at a multiple of four cells, so the tape mostly stands still while the head moves.
fn tape(machine: &Turing) -> Panel {
    let (
        Configuration {
            left,
            head,
            right,
            position,
            state,
            ..
        },
        blank,
    ) = (&machine.current, machine.table.blank);
    let first = ((position - left.len() as i64).min(0) + 1).div_euclid(4) * 4 - 2;
    let first = first
        .max((position - REACH).div_euclid(REACH) * REACH - 2)
        .min(position - 1);
    let before = (position - first) as usize;
    let mut symbols: Vec<char> = left
        .symbols()
        .chain(std::iter::repeat(blank))
        .take(before)
        .collect();
    symbols.reverse();
    let after = (right.len() + 2)
        .min(REACH as usize)
        .max(12usize.saturating_sub(before));
    symbols.extend(
        [*head]
            .into_iter()
            .chain(right.symbols().chain(std::iter::repeat(blank)).take(after)),
    );

    let just_written = machine
        .used
        .map(|row| [before + 1, before - 1, before][machine.table[row].direction as usize]);
    let mut cells = Text::plain(" ");
    for (index, &symbol) in symbols.iter().enumerate() {
        cells.push("│ ", Tone::Muted);
        let start = cells.string.len();
        cells.push(
            &symbol.to_string(),
            if symbol == blank {
                Tone::Muted
            } else {
                Tone::Quote
            },
        );
        cells.enclose(
            start,
            Key(5).child(index),
            Marks::default().and(just_written == Some(index), Mark::Result),
        );
        cells.push(
            &" ".repeat(2usize.saturating_sub(symbol.width().unwrap_or(1))),
            Tone::Plain,
        );
    }
    cells.push("│", Tone::Muted);
    let edge = |joint: &str| {
        Text::of([(
            format!("─{}{joint}─", format!("{joint}───").repeat(symbols.len())),
            Tone::Muted,
        )])
    };
    let focus = before * CELL + 3;
    let pointer = Text::of([
        (" ".repeat(focus), Tone::Plain),
        (format!("▲ {state}"), Tone::Keyword),
    ]);
    let rows = [edge("┬"), cells, edge("┴"), pointer]
        .into_iter()
        .enumerate()
        .map(|(index, text)| Row::new(Key(4).child(index), text));
    Panel {
        focus: Some(focus),
        ..Panel::new("Tape", rows.collect())
    }
}

fn table(machine: &Turing, next: Option<MoveId>, budget: usize) -> Panel {
    let choices = Some(machine.applicable())
        .filter(|moves| moves.len() > 1 && !machine.is_chosen)
        .unwrap_or_default();
    let first = choices
        .first()
        .copied()
        .or(next)
        .or(machine.used)
        .map_or(0, |row| row.0.saturating_sub(budget / 2));
    let width = machine
        .table
        .moves
        .iter()
        .skip(first)
        .take(budget)
        .map(|row| row.from.as_str().chars().count())
        .max()
        .unwrap_or(0)
        .min(16);
    let row = |(position, row): (usize, &crate::turing::program::Move)| {
        let id = MoveId(position);
        let (is_used, is_next, is_choice) = (
            machine.used == Some(id),
            next == Some(id),
            choices.contains(&id),
        );
        let notes = [
            (is_used, "just used"),
            (is_choice, "applies"),
            (is_next && !is_choice, "next"),
        ];
        Row {
            marks: Marks::default()
                .and(is_used, Mark::Result)
                .and(is_next || is_choice, Mark::Redex)
                .and(is_choice, Mark::Reducible),
            note: notes
                .iter()
                .filter(|(holds, _)| *holds)
                .map(|(_, note)| *note)
                .collect::<Vec<_>>()
                .join(", "),
            ..Row::new(
                key_of(id),
                Text::plain(&format!(
                    "{:pad$}{row}",
                    "",
                    pad = width.saturating_sub(row.from.as_str().chars().count())
                )),
            )
        }
    };
    let rows: Vec<Row> = machine
        .table
        .moves
        .iter()
        .enumerate()
        .skip(first)
        .take(budget)
        .map(row)
        .collect();
    Panel {
        omitted: machine.table.moves.len() - rows.len(),
        ..Panel::new("Table", rows)
    }
}

fn waiting(machine: &Turing, budget: usize) -> Panel {
    let queue = machine.queue.iter().filter(|_| machine.end.is_none());
    let row = |(index, (from, row)): (usize, &(Configuration, MoveId))| Row {
        note: machine.table[*row].to_string(),
        ..Row::new(Key(6).child(index), written(from, 12, false))
    };
    let rows: Vec<Row> = queue.enumerate().take(budget / 16 + 1).map(row).collect();
    Panel {
        omitted: if rows.is_empty() {
            0
        } else {
            machine.queue.len() - rows.len()
        },
        ..Panel::new("Still to try, in this order", rows)
    }
}

/// The states that can be reached from the start, with an edge for each change of state.
fn states(machine: &Turing, budget: usize) -> Diagram {
    let table = &machine.table;
    let (mut names, mut places) = (
        vec![table.start],
        FxHashMap::from_iter([(table.start, VertexId(0))]),
    );
    let mut onward: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    table
        .moves
        .iter()
        .take(4 * budget)
        .filter(|row| row.from != row.to && !table.accepting.contains(&row.from))
        .for_each(|row| onward.entry(row.from).or_default().push(row.to));
    let mut vertices: Vec<Vertex> = Vec::new();
    while let Some(&name) = names.get(vertices.len()) {
        let mut children = Vec::new();
        for next in onward.remove(&name).unwrap_or_default() {
            let place = *places
                .entry(next)
                .or_insert_with(|| (names.push(next), VertexId(names.len() - 1)).1);
            children.extend((!children.contains(&place)).then_some(place));
        }
        vertices.push(Vertex {
            label: name.to_string(),
            tag: Some((Tag(vertices.len() as u32), name.to_string())),
            children,
            marks: Marks::default().and(name == machine.current.state, Mark::Current),
            ..Vertex::blank(Key(7).child(vertices.len()), None, Default::default())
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
    let below = [table(machine, next, budget)]
        .into_iter()
        .chain(machine.table.has_choices.then(|| waiting(machine, budget)));
    let board = Board {
        tiers: vec![
            Tier {
                share: 2,
                panels: vec![tape(machine)],
            },
            Tier {
                share: 3,
                panels: below.collect(),
            },
        ],
        status: if machine.table.has_choices {
            format!("{} deep", count(machine.current.moves, "move"))
        } else {
            String::new()
        },
        chart: None,
        title: "Machine",
    };
    let origin = next.map(|row| machine.table[row].span).unwrap_or_default();
    let mut line = written(&machine.current, budget / 2, next.is_some());
    if let Some(from) = &machine.branch {
        line.push(
            &format!("   (from {})", written(from, 12, false).string),
            Tone::Muted,
        );
        line.enclose(0, Key(8), Marks::default());
    }
    Scene::with_board(board, line, states(machine, budget), origin)
}
