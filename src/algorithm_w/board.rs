//! The state of algorithm W as a scene: the derivation, above the substitutions and the environment
//! of the judgement in hand.

use std::ops::Range;

use super::AlgorithmW;
use super::log::{Deed, JudgementId, LoggedJudgement};
use super::sentence::{LONGEST_SUBSTITUTION, LONGEST_TYPE, outcome, product, sign, topic};
use crate::machine::Machine;
use crate::scene::{
    Board, Derivation, Diagram, Judgement, Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone,
    Vertex, count, shorten, subscript,
};

const MOST_ROWS: usize = 120;
const MOST_IN_A_PROOF: usize = 2000;
/// The judgement in hand is indented by at most this many levels.
const DEEPEST: usize = 10;

// Each panel has a range of keys to itself.

fn judgement_key(id: JudgementId) -> Key {
    Key(id as u64)
}

fn substitution_key(number: usize) -> Key {
    Key((1 << 40) | number as u64)
}

fn assumption_key(number: usize) -> Key {
    Key((2 << 40) | number as u64)
}

pub fn scene(machine: &AlgorithmW, budget: usize) -> Scene {
    let in_hand = machine
        .last_step()
        .map(|step| machine.judgement(step.judgement));
    let tiers = vec![
        Tier {
            share: 3,
            panels: vec![derivation_panel(machine)],
        },
        Tier {
            share: 2,
            panels: vec![
                substitutions_panel(machine, in_hand),
                environment_panel(machine, in_hand),
            ],
        },
    ];
    let board = Board {
        title: "Algorithm W",
        tiers,
        status: count(machine.size(), "judgement"),
        chart: None,
        heaps: None,
    };
    let line = in_hand.map_or(Text::plain("no judgement yet"), |of| claim(machine, of));
    let origin = match machine.record.log.steps.get(machine.time) {
        Some(next) => machine.judgement(next.judgement).span,
        None => machine.record.end.span,
    };
    Scene::with_board(board, line, diagram(machine, budget / 4), origin)
}

/// The judgements so far of the definition or the expression that is being typed.
fn shown(machine: &AlgorithmW) -> Range<JudgementId> {
    let opened = &machine.record.log.judgements[..machine.size() as usize];
    let root = opened.iter().rposition(|judgement| judgement.depth == 0);
    root.unwrap_or(0)..opened.len()
}

fn marks(machine: &AlgorithmW, id: JudgementId) -> Marks {
    match machine.last_step() {
        Some(step) if step.judgement != id => Marks::default(),
        Some(step) if matches!(step.deed, Deed::Failed) => Mark::Culprit.into(),
        Some(_) => Mark::Result.into(),
        None => Marks::default(),
    }
}

/// `e : τ, S`, with `?` for what is not known yet.
fn claim(machine: &AlgorithmW, judgement: &LoggedJudgement) -> Text {
    let outcome = machine.conclusion(judgement).map_or("?".into(), outcome);
    Text::of([
        (topic(machine, judgement), Tone::Plain),
        (sign(judgement).into(), Tone::Muted),
        (outcome, Tone::Literal),
    ])
}

/// The rows around the judgement in hand. The premises of any other that is closed are left out,
/// unless it is a premise of that one, so that a rule is seen together with all it composes.
fn derivation_panel(machine: &AlgorithmW) -> Panel {
    let in_hand = machine.last_step().map_or(0, |step| step.judgement);
    let mut visible = Vec::new();
    let mut hidden_below = usize::MAX;
    for id in shown(machine) {
        let judgement = machine.judgement(id);
        if judgement.depth > hidden_below {
            continue;
        }
        let is_folded = id != in_hand && machine.conclusion(judgement).is_some();
        hidden_below = if is_folded {
            judgement.depth
        } else {
            usize::MAX
        };
        visible.push(id);
    }
    let centre = visible.partition_point(|&id| id < in_hand);
    let hidden_levels =
        (visible.get(centre)).map_or(0, |&id| machine.judgement(id).depth.saturating_sub(DEEPEST));
    let row = |&id: &JudgementId| {
        let judgement = machine.judgement(id);
        let indent = "│ ".repeat(judgement.depth.saturating_sub(hidden_levels));
        Row {
            note: judgement.rule.name().into(),
            marks: marks(machine, id),
            ..Row::new(
                judgement_key(id),
                claim(machine, judgement).after(&indent, Tone::Muted),
            )
        }
    };
    let around = visible.iter().skip(centre.saturating_sub(MOST_ROWS / 2));
    let rows: Vec<Row> = around.take(MOST_ROWS).map(row).collect();
    Panel {
        omitted: visible.len() - rows.len(),
        ..Panel::new("Derivation", rows)
    }
}

/// Those of the premises so far, and then their composition.
fn substitutions_panel(machine: &AlgorithmW, in_hand: Option<&LoggedJudgement>) -> Panel {
    let mut named = Vec::new();
    if let Some(judgement) = in_hand {
        for ((_, premise), number) in machine.premises(judgement).zip(1..) {
            named.push((format!("S{}", subscript(number)), &premise.substitution));
        }
        if let Some(conclusion) = machine.conclusion(judgement) {
            match named.len() {
                0 => named.push(("S".into(), &conclusion.substitution)),
                1 => {}
                factors => {
                    named.push((product(factors).replace(' ', ""), &conclusion.substitution))
                }
            }
        }
    }
    let is_closed = in_hand.is_some_and(|judgement| machine.conclusion(judgement).is_some());
    let omitted = named.len().saturating_sub(MOST_ROWS);
    let mut rows = Vec::new();
    for (number, (name, substitution)) in named.iter().enumerate().skip(omitted) {
        let text = Text::of([
            (format!("{name} = "), Tone::Muted),
            (substitution.brief(LONGEST_SUBSTITUTION), Tone::Literal),
        ]);
        rows.push(Row {
            marks: Marks::default().and(is_closed && number + 1 == named.len(), Mark::Result),
            ..Row::new(substitution_key(number), text)
        });
    }
    Panel {
        omitted,
        ..Panel::new("Substitutions", rows)
    }
}

fn environment_panel(machine: &AlgorithmW, in_hand: Option<&LoggedJudgement>) -> Panel {
    let added = match machine.last_step().map(|step| &step.deed) {
        Some(Deed::Assumed(added) | Deed::Generalised(added) | Deed::KeptMonomorphic(added)) => {
            &added[..]
        }
        _ => &[],
    };
    let known = in_hand
        .into_iter()
        .flat_map(|of| of.environment.assumptions());
    let mut all = added.iter().rev().chain(known);
    let mut rows = Vec::new();
    for (number, assumption) in all.by_ref().take(MOST_ROWS).enumerate() {
        let text = Text::plain(&assumption.brief(LONGEST_TYPE));
        rows.push(Row {
            marks: Marks::default().and(number < added.len(), Mark::Result),
            ..Row::new(assumption_key(number), text)
        });
    }
    Panel {
        omitted: all.count(),
        gives_way: true,
        ..Panel::new("Γ", rows)
    }
}

pub fn derivation(machine: &AlgorithmW) -> Derivation {
    let ids = || shown(machine).take(MOST_IN_A_PROOF);
    let node = |id| {
        let judgement = machine.judgement(id);
        let outcome = machine.conclusion(judgement).map(outcome);
        Judgement {
            depth: judgement.depth,
            rule: judgement.rule.name(),
            is_open: outcome.is_none(),
            claim: topic(machine, judgement) + sign(judgement) + &outcome.unwrap_or_default(),
            heaps: Vec::new(),
        }
    };
    let marked = |mark| ids().position(|id| marks(machine, id).has(mark));
    let culprit = marked(Mark::Culprit);
    Derivation {
        judgements: ids().map(node).collect(),
        last: culprit.or_else(|| marked(Mark::Result)),
        culprit,
        ..Derivation::default()
    }
}

fn diagram(machine: &AlgorithmW, most_vertices: usize) -> Diagram {
    let vertex = |id| {
        let judgement = machine.judgement(id);
        let vertex = Vertex {
            label: shorten(&claim(machine, judgement).string, 30),
            marks: marks(machine, id),
            ..Vertex::blank(judgement_key(id), None, judgement.span)
        };
        (judgement.depth, vertex)
    };
    Diagram::of_tree(shown(machine).take(most_vertices).map(vertex).collect())
}
