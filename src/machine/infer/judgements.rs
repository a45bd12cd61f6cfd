//! The typing derivation so far (Sabel 5.3), in three forms: a panel, a diagram and a proof.

use std::ops::Range;

use super::Inference;
use super::board::{MOST_ROWS, judgement_key};
use super::equations::open_equations;
use crate::machine::Machine;
use crate::scene::{
    Derivation, Diagram, Judgement, Mark, Marks, Panel, Row, Text, Tone, Vertex, shorten,
};
use crate::source::Span;
use crate::types::log::{Deed, TypingJudgement, TypingSubject};

/// The judgement in hand is indented by at most this many levels.
const DEEPEST: usize = 12;
const MOST_IN_A_PROOF: usize = 5000;

impl Inference {
    /// Those of the section on show that have been opened by now.
    fn judgements(&self) -> Range<usize> {
        let all = &self.record.log.judgements;
        let start = all.partition_point(|judgement| judgement.opened < self.section_start());
        let end = all.partition_point(|judgement| judgement.opened <= self.time);
        start..end
    }

    fn marks(&self, index: usize) -> Marks {
        let judgement = &self.record.log.judgements[index];
        match self.last_deed() {
            Some(Deed::Opened(last) | Deed::Closed(last)) if last == index => Mark::Result.into(),
            // While equations are solved, the judgement that asked for the one in hand.
            Some(Deed::Unified(_)) if span_of(judgement) == self.step_before(self.time).span => {
                if self.end().is_some() {
                    Mark::Culprit.into()
                } else {
                    Mark::Result.into()
                }
            }
            _ => Marks::default(),
        }
    }

    /// `  with x :: α₁`, if the judgement adds any assumptions. Those from above are not repeated.
    fn with_clause(&self, judgement: &TypingJudgement) -> Option<String> {
        let bound = self.bound(judgement);
        (!bound.is_empty()).then(|| format!("  with {}", bound.join(", ")))
    }
}

fn span_of(judgement: &TypingJudgement) -> Span {
    match &judgement.subject {
        TypingSubject::Term(term) => term.span(),
        TypingSubject::Clause(clause, ..) => clause.span,
    }
}

pub fn derivation(machine: &Inference) -> Derivation {
    let judgements = machine.record.log.judgements[machine.judgements()]
        .iter()
        .take(MOST_IN_A_PROOF)
        .map(|judgement| proof_node(machine, judgement))
        .collect();
    let marked = |mark| {
        let mut shown = machine.judgements().take(MOST_IN_A_PROOF);
        shown.position(|index| machine.marks(index).has(mark))
    };
    let culprit = marked(Mark::Culprit);
    Derivation {
        judgements,
        last: culprit.or_else(|| marked(Mark::Result)),
        culprit,
        equations: Some(open_equations(machine)),
        ..Derivation::default()
    }
}

fn proof_node(machine: &Inference, judgement: &TypingJudgement) -> Judgement {
    let conclusion = machine.conclusion(judgement);
    let mut claim = format!("{} :: ", machine.subject(judgement));
    if let Some(conclusion) = &conclusion {
        claim += conclusion;
        claim += &machine.with_clause(judgement).unwrap_or_default();
    }
    Judgement {
        depth: judgement.depth,
        rule: judgement.rule.name(),
        claim,
        is_open: conclusion.is_none(),
        heaps: Vec::new(),
    }
}

/// The rows around the judgement that the last step was about.
pub fn derivation_panel(machine: &Inference) -> Panel {
    let range = machine.judgements();
    let centre = range
        .clone()
        .find(|&index| machine.marks(index) != Marks::default())
        .unwrap_or(range.start);
    let start = centre.saturating_sub(MOST_ROWS / 2).max(range.start);
    let end = range.end.min(centre + MOST_ROWS / 2);
    let hidden_levels = match machine.record.log.judgements.get(centre) {
        Some(judgement) => judgement.depth.saturating_sub(DEEPEST),
        None => 0,
    };
    let rows: Vec<Row> = (start..end)
        .map(|index| judgement_row(machine, index, hidden_levels))
        .collect();
    Panel {
        omitted: range.len() - rows.len(),
        ..Panel::new("Derivation", rows)
    }
}

fn judgement_row(machine: &Inference, index: usize, hidden_levels: usize) -> Row {
    let judgement = &machine.record.log.judgements[index];
    let indent = judgement
        .depth
        .saturating_sub(hidden_levels)
        .min(2 * DEEPEST);
    let mut text = Text::default();
    text.push(&"│ ".repeat(indent), Tone::Muted);
    text.push(&machine.subject(judgement), Tone::Plain);
    text.push(" :: ", Tone::Muted);
    text.push(&machine.conclusion_or_unknown(judgement), Tone::Literal);
    if let Some(assumptions) = machine.with_clause(judgement) {
        text.push(&assumptions, Tone::Muted);
    }
    Row {
        key: judgement_key(index),
        text,
        note: judgement.rule.name().into(),
        marks: machine.marks(index),
        ..Row::default()
    }
}

pub fn derivation_diagram(machine: &Inference, most_vertices: usize) -> Diagram {
    let mut vertices = Vec::new();
    for index in machine.judgements().take(most_vertices) {
        let judgement = &machine.record.log.judgements[index];
        let subject = shorten(&machine.subject(judgement), 10);
        let conclusion = shorten(&machine.conclusion_or_unknown(judgement), 16);
        let vertex = Vertex {
            label: format!("{subject} :: {conclusion}"),
            marks: machine.marks(index),
            ..Vertex::blank(judgement_key(index), None, span_of(judgement))
        };
        vertices.push((judgement.depth, vertex));
    }
    Diagram::of_tree(vertices)
}
