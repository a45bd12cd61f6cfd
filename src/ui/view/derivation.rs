//! A proof as a foldable tree, conclusion first, with the heaps that the selected node mentions.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::browser::{Browser, Row, unfolded};
use super::{draw_rule, moved};
use crate::config::Action;
use crate::draw::{Emphasis, Glyph, glyphs};
use crate::scene::{Derivation, Judgement, Text, Tone, subscript};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target, row, styled};

/// Only this many of a heap's newest cells are written out.
const MOST_CELLS: usize = 200;

/// The rows, and the one that is selected or else is being worked on.
fn rows(derivation: &Derivation, lane: &Lane) -> (Vec<Row>, usize) {
    let depths = derivation
        .judgements
        .iter()
        .map(|judgement| judgement.depth);
    let rows = unfolded(depths, &lane.folded_judgements);
    let selected = rows.iter().position(|row| Some(row.item) == lane.judgement);
    let centre = selected.or_else(|| {
        rows.iter()
            .rposition(|row| derivation.judgements[row.item].is_open)
    });
    (rows, centre.unwrap_or(0))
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
    let (rows, centre) = rows(&derivation, lane);
    let heaps = &derivation.judgements[rows[centre].item].heaps;
    let below = if heaps.is_empty() || area.height < 8 {
        0
    } else {
        (area.height / 4).max(3)
    };
    let [tree, detail] = Layout::vertical([Fill(1), Length(below)]).areas(area);
    let label = |row: &Row| {
        label(
            &derivation.judgements[row.item],
            row.item == rows[centre].item,
        )
    };
    let selected = lane.judgement.is_some().then_some(centre);
    let browser = Browser {
        rows: &rows,
        selected,
        centre,
        above: 0,
        label_width: usize::from(area.width) * 2 / 3,
    };
    browser.draw(surface, tree, pane, label, |row| {
        Target::Judgement(row.item)
    });
    draw_heaps(surface, detail, &derivation, heaps);
    let remark = match derivation.cut_at {
        Some(steps) => format!("the first {steps} steps only"),
        None => format!(
            "{} selects · {} folds",
            surface.keys.label(Action::Down),
            surface.keys.label(Action::Fold)
        ),
    };
    vec![styled(remark, surface.theme.muted)]
}

fn label(judgement: &Judgement, is_centre: bool) -> Vec<Glyph> {
    let emphasis = if judgement.is_open && is_centre {
        Emphasis::Redex
    } else {
        Emphasis::None
    };
    let mut label = glyphs(
        &format!("{} ", judgement.rule),
        Tone::Keyword,
        Emphasis::None,
    );
    label.extend(glyphs(&judgement.claim, Tone::Plain, emphasis));
    if judgement.is_open {
        label.extend(glyphs("?", Tone::Plain, Emphasis::RedexNote));
    }
    label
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

/// The first press selects the judgement that is being worked on; later ones move from there.
pub fn move_selection(lane: &mut Lane, by: i64) {
    let Some(derivation) = lane.timeline.derivation() else {
        return;
    };
    let (rows, centre) = rows(&derivation, lane);
    let by = if lane.judgement.is_some() { by } else { 0 };
    lane.judgement = moved(&rows, Some(centre), by).map(|row| row.item);
}
