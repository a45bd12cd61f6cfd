//! The state of an inference as a scene: the derivation, the equations and the assumptions.

use std::ops::Range;

use super::Inference;
use crate::machine::Machine;
use crate::scene::{
    self, Board, Derivation, Diagram, Key, Mark, Marks, Panel, Request, Row, Scene, Text, Tier,
    Tone, Vertex, count, shorten,
};
use crate::source::Span;
use crate::types::Time;
use crate::types::log::{Deed, Standing, TypingJudgement, TypingRule, TypingSubject};

const MOST_ROWS: usize = 200;
const DEEPEST: usize = 12;

impl Inference {
    fn last_deed(&self) -> Option<Deed> {
        (self.time.0 as usize)
            .checked_sub(1)
            .map(|last| self.record.log.steps[last].deed)
    }

    /// When the group or round that is on show began.
    fn section(&self) -> Time {
        let sections = &self.record.log.sections;
        sections[..sections.partition_point(|&start| start <= self.time)]
            .last()
            .copied()
            .unwrap_or_default()
    }

    fn judgements(&self) -> Range<usize> {
        let all = &self.record.log.judgements;
        all.partition_point(|judgement| judgement.opened < self.section())
            ..all.partition_point(|judgement| judgement.opened <= self.time)
    }

    fn marks(&self, index: usize) -> Marks {
        let log = &self.record.log;
        // While equations are solved, the judgement that asked for the one in hand.
        let asked = || span_of(&log.judgements[index]) == log.steps[self.time.0 as usize - 1].span;
        match self.last_deed() {
            Some(Deed::Opened(last) | Deed::Closed(last)) if last == index => Mark::Result.into(),
            Some(Deed::Unified(_)) if asked() => {
                if self.end().is_some() {
                    Mark::Culprit.into()
                } else {
                    Mark::Result.into()
                }
            }
            _ => Marks::default(),
        }
    }

    /// With only the assumptions that the judgement adds.
    fn claim(&self, judgement: &TypingJudgement) -> String {
        let bound = self.bound(judgement);
        format!(
            "{} :: {}{}",
            self.subject(judgement),
            self.conclusion(judgement).unwrap_or("?".into()),
            if bound.is_empty() {
                String::new()
            } else {
                format!("  with {}", bound.join(", "))
            }
        )
    }
}

fn span_of(judgement: &TypingJudgement) -> Span {
    match &judgement.subject {
        TypingSubject::Term(term) => term.span(),
        TypingSubject::Clause(clause, ..) => clause.span,
    }
}

pub fn derivation(machine: &Inference) -> Derivation {
    let node = |judgement: &TypingJudgement| {
        let conclusion = machine.conclusion(judgement);
        let claim = if conclusion.is_some() {
            machine.claim(judgement)
        } else {
            format!("{} :: ", machine.subject(judgement))
        };
        scene::Judgement {
            depth: judgement.depth,
            rule: judgement.rule.name(),
            claim,
            is_open: conclusion.is_none(),
            heaps: Vec::new(),
        }
    };
    Derivation {
        judgements: machine.record.log.judgements[machine.judgements()]
            .iter()
            .take(5000)
            .map(node)
            .collect(),
        ..Derivation::default()
    }
}

fn derivation_panel(machine: &Inference) -> Panel {
    let (all, range) = (&machine.record.log.judgements, machine.judgements());
    let centre = range
        .clone()
        .find(|&index| machine.marks(index) != Marks::default())
        .unwrap_or(range.start);
    let shown = centre.saturating_sub(MOST_ROWS / 2).max(range.start)
        ..range.end.min(centre + MOST_ROWS / 2);
    let base = all
        .get(centre)
        .map_or(0, |judgement| judgement.depth.saturating_sub(DEEPEST));
    let row = |index: usize| {
        let (judgement, mut text) = (&all[index], Text::default());
        text.push(
            &"│ ".repeat(judgement.depth.saturating_sub(base).min(2 * DEEPEST)),
            Tone::Muted,
        );
        text.push(&machine.subject(judgement), Tone::Plain);
        text.push(" :: ", Tone::Muted);
        text.push(
            &machine.conclusion(judgement).unwrap_or("?".into()),
            Tone::Literal,
        );
        if let bound @ [_, ..] = &machine.bound(judgement)[..] {
            text.push(&format!("  with {}", bound.join(", ")), Tone::Muted);
        }
        Row {
            key: Key(index as u64),
            text,
            note: judgement.rule.name().into(),
            marks: machine.marks(index),
            ..Row::default()
        }
    };
    Panel {
        focus: None,
        title: "Derivation".into(),
        is_active: false,
        omitted: range.len() - shown.len(),
        rows: shown.map(row).collect(),
    }
}

fn equations_panel(machine: &Inference) -> Panel {
    let (log, now) = (&machine.record.log, machine.time);
    let known = log
        .equations
        .partition_point(|entry| entry.added < machine.section())
        ..log.equations.partition_point(|entry| entry.added <= now);
    let rule_at = |time: Time| log.steps[time.0 as usize - 1].rule;
    let has_failed = |entry: usize| {
        log.equations[entry].taken == now
            && matches!(
                rule_at(now),
                TypingRule::Fail1 | TypingRule::Fail2 | TypingRule::OccursCheck
            )
    };
    let (mut open, mut solved): (Vec<usize>, Vec<usize>) =
        known.partition(|&entry| log.equations[entry].taken > now || has_failed(entry));
    open.sort_by_key(|&entry| log.equations[entry].rank);
    solved.retain(|&entry| rule_at(log.equations[entry].taken) == TypingRule::Solve);
    solved.sort_by_key(|&entry| std::cmp::Reverse(log.equations[entry].taken));
    let next = log.steps.get(now.0 as usize).map(|step| step.deed);
    let key = |entry: usize| Key(1 << 40 | entry as u64);
    let open_row = |&entry: &usize| {
        let (marks, note) = match () {
            _ if has_failed(entry) => (Mark::Culprit.into(), "fails"),
            _ if matches!(next, Some(Deed::Unified(taken)) if taken == entry) => {
                (Mark::Redex.into(), "next")
            }
            _ if log.equations[entry].added == now => (Mark::Result.into(), "new"),
            _ => (Marks::default(), ""),
        };
        Row {
            key: key(entry),
            text: Text::plain(&machine.equation(entry, now)),
            marks,
            note: note.into(),
            ..Row::default()
        }
    };
    let solved_row = |&entry: &usize| {
        let ([variable, solution], taken, mut text) = (
            log.equations[entry].sides,
            log.equations[entry].taken,
            Text::default(),
        );
        let written = format!(
            "{} ↦ {}",
            machine.written(variable, Time(taken.0 - 1)),
            machine.written(solution, now)
        );
        text.push(
            &written,
            if taken == now {
                Tone::Literal
            } else {
                Tone::Muted
            },
        );
        Row {
            key: key(entry),
            text,
            note: "solved".into(),
            ..Row::default()
        }
    };
    let rows: Vec<Row> = open
        .iter()
        .map(open_row)
        .chain(solved.iter().map(solved_row))
        .take(MOST_ROWS)
        .collect();
    Panel {
        focus: None,
        title: "Equations".into(),
        is_active: matches!(next, Some(Deed::Unified(_))),
        omitted: open.len() + solved.len() - rows.len(),
        rows,
    }
}

fn assumptions_panel(machine: &Inference) -> Panel {
    let (all, now) = (&machine.record.log.assumptions, machine.time);
    let in_force: Vec<usize> = (0..all.partition_point(|assumption| assumption.made <= now))
        .filter(|&index| all[index].withdrawn > now)
        .collect();
    let row = |&index: &usize| {
        let note = match all[index].standing {
            Standing::Monomorphic => "assumed".into(),
            Standing::Declared => "declared".into(),
            Standing::Round(round) => format!("round {round}"),
            Standing::Final => String::new(),
        };
        let marks = if all[index].made == now {
            Mark::Result.into()
        } else {
            Marks::default()
        };
        Row {
            key: Key(2 << 40 | index as u64),
            text: Text::plain(&machine.assumption(&all[index])),
            note,
            marks,
            ..Row::default()
        }
    };
    let rows: Vec<Row> = in_force.iter().rev().take(MOST_ROWS).map(row).collect();
    Panel {
        focus: None,
        title: "Assumptions, newest first".into(),
        is_active: false,
        omitted: in_force.len() - rows.len(),
        rows,
    }
}

pub fn scene(machine: &Inference, request: &Request) -> Scene {
    let log = &machine.record.log;
    let tiers = vec![
        Tier {
            share: 3,
            panels: vec![derivation_panel(machine)],
        },
        Tier {
            share: 2,
            panels: vec![equations_panel(machine), assumptions_panel(machine)],
        },
    ];
    let board = Board {
        title: "Inference",
        tiers,
        status: count(machine.size(), "equation"),
        chart: None,
    };
    let vertex = |index: usize| {
        let judgement = &log.judgements[index];
        let label = format!(
            "{} :: {}",
            shorten(&machine.subject(judgement), 10),
            shorten(&machine.conclusion(judgement).unwrap_or("?".into()), 16)
        );
        (
            judgement.depth,
            Vertex {
                label,
                marks: machine.marks(index),
                ..Vertex::blank(Key(index as u64), None, span_of(judgement))
            },
        )
    };
    let diagram = Diagram::of_tree(
        machine
            .judgements()
            .take(request.budget / 4)
            .map(vertex)
            .collect(),
    );
    let origin = log
        .steps
        .get(machine.time.0 as usize)
        .map_or(machine.record.end.span, |step| step.span);
    Scene::with_board(board, Text::plain(&machine.matter()), diagram, origin)
}
