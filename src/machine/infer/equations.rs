//! The panel of unification (Sabel 5.2): the equations that wait, and below them the solutions.

use std::cmp::Reverse;

use super::Inference;
use super::board::{MOST_ROWS, equation_key};
use crate::scene::{Mark, Marks, Panel, Row, Text, Tone};
use crate::types::Time;
use crate::types::log::{Deed, TypingRule};

/// Those that wait, the next first, and those that are solved, the latest first.
fn open_and_solved(machine: &Inference) -> (Vec<usize>, Vec<usize>) {
    let all = &machine.record.log.equations;
    let start = all.partition_point(|equation| equation.added < machine.section_start());
    let end = all.partition_point(|equation| equation.added <= machine.time);
    let mut open = Vec::new();
    let mut solved = Vec::new();
    for (index, equation) in all[..end].iter().enumerate().skip(start) {
        let taken = equation.taken;
        if taken > machine.time || has_just_failed(machine, index) {
            open.push(index);
        } else if machine.step_before(taken).rule == TypingRule::Solve {
            solved.push(index);
        }
    }
    open.sort_by_key(|&index| all[index].rank);
    solved.sort_by_key(|&index| Reverse(all[index].taken));
    (open, solved)
}

pub fn open_equations(machine: &Inference) -> Vec<String> {
    let (open, _) = open_and_solved(machine);
    let written = |&index: &usize| machine.equation(index, machine.time);
    open.iter().take(MOST_ROWS).map(written).collect()
}

pub fn equations_panel(machine: &Inference) -> Panel {
    let (open, solved) = open_and_solved(machine);
    let open_rows = open.iter().map(|&index| open_row(machine, index));
    let solved_rows = solved.iter().map(|&index| solved_row(machine, index));
    let rows: Vec<Row> = open_rows.chain(solved_rows).take(MOST_ROWS).collect();
    Panel {
        is_active: next_equation(machine).is_some(),
        omitted: open.len() + solved.len() - rows.len(),
        ..Panel::new("Equations", rows)
    }
}

/// The equation that the next step takes up, if it takes one.
fn next_equation(machine: &Inference) -> Option<usize> {
    match machine.next_step()?.deed {
        Deed::Unified(index) => Some(index),
        _ => None,
    }
}

fn has_just_failed(machine: &Inference, index: usize) -> bool {
    machine.record.log.equations[index].taken == machine.time
        && matches!(
            machine.step_before(machine.time).rule,
            TypingRule::Fail1 | TypingRule::Fail2 | TypingRule::OccursCheck
        )
}

fn open_row(machine: &Inference, index: usize) -> Row {
    let (marks, note) = if has_just_failed(machine, index) {
        (Mark::Culprit.into(), "fails")
    } else if next_equation(machine) == Some(index) {
        (Mark::Redex.into(), "next")
    } else if machine.record.log.equations[index].added == machine.time {
        (Mark::Result.into(), "new")
    } else {
        (Marks::default(), "")
    };
    Row {
        key: equation_key(index),
        text: Text::plain(&machine.equation(index, machine.time)),
        marks,
        note: note.into(),
        ..Row::default()
    }
}

fn solved_row(machine: &Inference, index: usize) -> Row {
    let equation = &machine.record.log.equations[index];
    let [variable, solution] = equation.sides;
    // Once it is solved, the variable itself would be written as its solution.
    let variable = machine.written(variable, Time(equation.taken.0 - 1));
    let solution = machine.written(solution, machine.time);
    let tone = if equation.taken == machine.time {
        Tone::Literal
    } else {
        Tone::Muted
    };
    let mut text = Text::default();
    text.push(&format!("{variable} ↦ {solution}"), tone);
    Row {
        key: equation_key(index),
        text,
        note: "solved".into(),
        ..Row::default()
    }
}
