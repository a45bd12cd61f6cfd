//! The state of an inference as a scene: the derivation, the equations and the assumptions.

use super::Inference;
use super::constraints::constraints_panel;
use super::equations::equations_panel;
use super::judgements::{derivation_diagram, derivation_panel};
use crate::machine::Machine;
use crate::scene::{Board, Key, Mark, Marks, Panel, Request, Row, Scene, Text, Tier, count};
use crate::types::Time;
use crate::types::log::Standing;

pub const MOST_ROWS: usize = 200;

// Each panel has a range of keys to itself.

pub fn judgement_key(index: usize) -> Key {
    Key(index as u64)
}

pub fn equation_key(index: usize) -> Key {
    Key((1 << 40) | index as u64)
}

pub fn constraint_key(index: usize) -> Key {
    Key((3 << 40) | index as u64)
}

fn assumption_key(index: usize) -> Key {
    Key((2 << 40) | index as u64)
}

impl Inference {
    /// When the group or round that is on show began.
    pub(super) fn section_start(&self) -> Time {
        let sections = &self.record.log.sections;
        let begun = sections.partition_point(|&start| start <= self.time);
        sections[..begun].last().copied().unwrap_or_default()
    }
}

pub fn scene(machine: &Inference, request: &Request) -> Scene {
    let tiers = vec![
        Tier {
            share: 3,
            panels: vec![derivation_panel(machine)],
        },
        Tier {
            share: 2,
            panels: [
                Some(equations_panel(machine)),
                constraints_panel(machine),
                Some(assumptions_panel(machine)),
            ]
            .into_iter()
            .flatten()
            .collect(),
        },
    ];
    let board = Board {
        title: "Inference",
        tiers,
        status: count(machine.size(), "equation"),
        chart: None,
        heaps: None,
    };
    let diagram = derivation_diagram(machine, request.budget / 4);
    let origin = match machine.next_step() {
        Some(step) => step.span,
        None => machine.record.end.span,
    };
    Scene::with_board(board, Text::plain(&machine.topic()), diagram, origin)
}

fn assumptions_panel(machine: &Inference) -> Panel {
    let all = &machine.record.log.assumptions;
    let made = all.partition_point(|assumption| assumption.made <= machine.time);
    let in_force: Vec<usize> = (0..made)
        .filter(|&index| all[index].withdrawn > machine.time)
        .collect();
    let rows: Vec<Row> = in_force
        .iter()
        .rev()
        .take(MOST_ROWS)
        .map(|&index| assumption_row(machine, index))
        .collect();
    Panel {
        omitted: in_force.len() - rows.len(),
        ..Panel::new("Assumptions, newest first", rows)
    }
}

fn assumption_row(machine: &Inference, index: usize) -> Row {
    let assumption = &machine.record.log.assumptions[index];
    let note = match assumption.standing {
        Standing::Monomorphic => "assumed".into(),
        Standing::Declared => "declared".into(),
        Standing::Round(round) => format!("round {round}"),
        Standing::Final => String::new(),
    };
    let marks = if assumption.made == machine.time {
        Mark::Result.into()
    } else {
        Marks::default()
    };
    Row {
        key: assumption_key(index),
        text: Text::plain(&machine.assumption(assumption)),
        note,
        marks,
        ..Row::default()
    }
}
