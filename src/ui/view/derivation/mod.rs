//! A run as a proof, above the heaps that its current judgement mentions or the equations that it
//! has left to solve.
//!
//! It is drawn with bars, as in a book, if the part around the current judgement fits that way.
//! Otherwise it is an *outline*: a row for each judgement, with its premises indented below it.

mod bars;
mod excerpt;
mod figure;
mod proof;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use self::excerpt::Excerpt;
use self::proof::{Node, Proof};
use super::browser::{Browser, Row, unfolded};
use super::{draw_rule, moved};
use crate::config::Action;
use crate::draw::{Emphasis, glyphs};
use crate::scene::{Derivation, Text, Tone, subscript};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target, row, styled};

/// Only this many of a heap's newest cells are written out.
const MOST_CELLS: usize = 200;

fn rows(derivation: &Derivation, lane: &Lane) -> Vec<Row> {
    let depths = derivation
        .judgements
        .iter()
        .map(|judgement| judgement.depth);
    unfolded(depths, &lane.folded_judgements)
}

pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let Some(derivation) = lane
        .timeline
        .derivation()
        .filter(|derivation| !derivation.judgements.is_empty())
    else {
        surface.prose(area, &Text::prose("There is no derivation to show here."));
        return Vec::new();
    };
    let rows = rows(&derivation, lane);
    let proof = Proof::new(&derivation, &rows);
    let selected = lane.judgement.map(|index| proof.node(index));
    let heaps = &proof.judgement(selected.unwrap_or(proof.current())).heaps;
    let below = match &derivation.equations {
        _ if area.height < 8 => 0,
        None if heaps.is_empty() => 0,
        None => (area.height / 5).max(3),
        Some(_) => (area.height / 6).max(2),
    };
    let [tree, detail] = Layout::vertical([Fill(1), Length(below)]).areas(area);
    match &derivation.equations {
        Some(equations) => draw_equations(surface, detail, equations),
        None => draw_heaps(surface, detail, &derivation, heaps),
    }

    let mut remarks = Vec::new();
    if let Some(steps) = derivation.cut_at {
        remarks.push(format!("the first {steps} steps only"));
        let view = surface.keys.label(Action::View);
        remarks.push(format!("{view} has views that go on"));
    }
    match excerpt(&proof, tree, selected, &mut lane.proof_centre) {
        Some(excerpt) => {
            bars::draw(surface, tree, &proof, &excerpt, selected);
            remarks.extend(bars::key(&proof, &excerpt));
        }
        None => draw_outline(surface, tree, &proof, &rows, selected, pane),
    }
    let [up, down, fold] =
        [Action::Up, Action::Down, Action::Fold].map(|action| surface.keys.label(action));
    remarks.push(match selected {
        Some(_) => format!("{fold} folds"),
        None => format!("{up} {down} select"),
    });
    while remarks.join(" · ").chars().count() + 2 > area.width.into() && remarks.len() > 1 {
        remarks.pop();
    }
    vec![styled(remarks.join(" · "), surface.theme.muted)]
}

/// What to draw with bars, if that is worth doing. `centre` is the judgement that the last frame
/// was drawn around. It is kept while the selected one is in sight, so that nothing moves between
/// two clicks. A selection never turns bars into an outline, where the keys go the other way.
fn excerpt<'a>(
    proof: &'a Proof,
    area: Rect,
    selected: Option<Node>,
    centre: &mut Option<usize>,
) -> Option<Excerpt<'a>> {
    let around = |node| Excerpt::around(proof, node, area.as_size());
    let earlier = centre.take().map(|index| proof.node(index));
    let at_work = around(proof.current());
    if !at_work.is_legible() {
        return None;
    }
    let Some(selected) = selected else {
        *centre = Some(proof.index(proof.current()));
        return Some(at_work);
    };
    let kept = earlier.filter(|&earlier| around(earlier).shows_in_full(selected));
    let node = kept.unwrap_or(selected);
    *centre = Some(proof.index(node));
    Some(around(node))
}

fn draw_outline(
    surface: &mut Surface,
    area: Rect,
    proof: &Proof,
    rows: &[Row],
    selected: Option<Node>,
    pane: &mut Pane,
) {
    let goal = proof.goal();
    let label = |row: &Row| {
        let node = proof.node(row.item);
        let rule = format!("{} ", proof.judgement(node).rule);
        let mut label = glyphs(&rule, Tone::Keyword, Emphasis::None);
        label.extend(proof.claim(node, bars::emphasis(proof, node, None, goal)));
        label
    };
    let browser = Browser {
        rows,
        selected: selected.map(|node| node.0),
        centre: selected.unwrap_or(proof.current()).0,
        above: 0,
        label_width: usize::from(area.width) * 2 / 3,
    };
    browser.draw(surface, area, pane, label, |row| {
        Target::Judgement(row.item)
    });
}

fn draw_equations(surface: &mut Surface, area: Rect, equations: &[String]) {
    let [rule, rest] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    draw_rule(surface, rule);
    let equations: Vec<String> = equations.iter().map(Text::quote).collect();
    let text = if equations.is_empty() {
        "No equation is left to solve.".into()
    } else {
        format!("To solve: {}", equations.join("; "))
    };
    surface.prose(rest, &Text::prose(&text));
}

fn draw_heaps(surface: &mut Surface, area: Rect, derivation: &Derivation, heaps: &[usize]) {
    draw_rule(surface, row(area, 0));
    let heights = [Length(1)].into_iter().chain(heaps.iter().map(|_| Fill(1)));
    let areas = Layout::vertical(heights).split(area);
    for (&heap, &area) in heaps.iter().zip(&areas[1..]) {
        let name = Text::quote(format!("{}{}", derivation.letter, subscript(heap)));
        let cells: Vec<String> = derivation
            .heap(heap)
            .iter()
            .rev()
            .take(MOST_CELLS)
            .map(|(at, content)| format!("{} ↦ {content}", Text::quote(at)))
            .collect();
        let cells = cells.join("; ");
        surface.prose(area, &Text::prose(&format!("{name} = {{{cells}}}")));
    }
}

/// The first press selects the current judgement; later ones move from there. Premises are below
/// their conclusion in an outline and above it with bars, and the keys go the same way.
pub fn move_selection(lane: &mut Lane, by: i64) {
    let Some(derivation) = lane.timeline.derivation() else {
        return;
    };
    let rows = rows(&derivation, lane);
    let proof = Proof::new(&derivation, &rows);
    let (from, by) = match lane.judgement {
        None => (proof.current(), 0),
        Some(index) if lane.proof_centre.is_some() => (proof.node(index), -by),
        Some(index) => (proof.node(index), by),
    };
    lane.judgement = moved(&rows, Some(from.0), by).map(|row| row.item);
}
