//! A move of a Turing machine in words.

use super::program::{Direction, MoveId};
use super::{Circumstances, Turing, board};
use crate::scene::Text;

/// Tells the move that `machine` has just made.
pub fn tell(machine: &Turing, row: MoveId, circumstances: &Circumstances) -> Text {
    let row = &machine.table[row];
    let is_accepted = machine.table.accepting.contains(&machine.current.state);
    let state = Text::quote(row.from);
    let reads = Text::quote(row.reads);
    let to = Text::quote(row.to);
    let writes = Text::quote(row.writes);
    let opening = match (circumstances.is_chosen, &machine.branch) {
        (true, _) => "By your choice: in".into(),
        (_, Some(from)) => format!(
            "The search turns to {}. In",
            Text::quote(board::brief(from).string)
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
        _ if is_accepted && machine.table.only_halts => " That state halts.".into(),
        _ if is_accepted => " That state accepts.".into(),
        _ if circumstances.is_repeat => " This configuration has been met before.".into(),
        0 if !machine.seen.is_empty() => " This branch has no move left.".into(),
        0 | 1 => String::new(),
        several => format!(" Now {several} moves apply."),
    };
    Text::prose(&format!(
        "{opening} state {state}, reading {reads}, \
         the machine {writing}, {moving} and {going}.{outlook}"
    ))
}
