//! A proof as a foldable tree, conclusion first, with the heaps that the selected node mentions.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::tree::{Browser, Row, unfolded};
use crate::config::Action;
use crate::draw::{Emphasis, glyphs};
use crate::scene::{Derivation, Text, Tone, subscript};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::{Surface, Target, row, styled};

/// The rows, and the one that is selected or else is being worked on.
fn rows(derivation: &Derivation, lane: &Lane) -> (Vec<Row>, usize) {
    let rows = unfolded(
        derivation
            .judgements
            .iter()
            .map(|judgement| judgement.depth),
        &lane.folded_judgements,
    );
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
    let (theme, (rows, centre)) = (surface.theme, rows(&derivation, lane));
    let heaps = &derivation.judgements[rows[centre].item].heaps;
    let below = if heaps.is_empty() || area.height < 8 {
        0
    } else {
        (area.height / 4).max(3)
    };
    let [tree, detail] = Layout::vertical([Fill(1), Length(below)]).areas(area);
    let label = |row: &Row| {
        let judgement = &derivation.judgements[row.item];
        let pieces = [
            glyphs(
                &format!("{} ", judgement.rule),
                Tone::Keyword,
                Emphasis::None,
            ),
            glyphs(
                &judgement.claim,
                Tone::Plain,
                if judgement.is_open && row.item == rows[centre].item {
                    Emphasis::Redex
                } else {
                    Emphasis::None
                },
            ),
            glyphs(
                if judgement.is_open { "?" } else { "" },
                Tone::Plain,
                Emphasis::RedexNote,
            ),
        ];
        pieces.concat()
    };
    let selected = lane.judgement.map(|_| centre);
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

    surface.line(
        row(detail, 0),
        styled("─".repeat(detail.width.into()), theme.border),
    );
    let areas = Layout::vertical([Length(1)].into_iter().chain(heaps.iter().map(|_| Fill(1))))
        .split(detail);
    for (&heap, &area) in heaps.iter().zip(&areas[1..]) {
        let cells: Vec<String> = derivation
            .heap(heap)
            .iter()
            .rev()
            .take(200)
            .map(|(at, content)| format!("{} ↦ {content}", Text::quote(at)))
            .collect();
        surface.prose(
            area,
            &Text::prose(&format!(
                "{} = {{{}}}",
                Text::quote(format!("{}{}", derivation.letter, subscript(heap))),
                cells.join("; ")
            )),
        );
    }
    let remark = match derivation.cut_at {
        Some(steps) => format!("the first {steps} steps only"),
        None => format!(
            "{} selects · {} folds",
            surface.keys.label(Action::Down),
            surface.keys.label(Action::Fold)
        ),
    };
    vec![styled(remark, theme.muted)]
}

pub fn move_selection(lane: &mut Lane, by: i64) {
    let Some(derivation) = lane.timeline.derivation() else {
        return;
    };
    let (rows, centre) = rows(&derivation, lane);
    let by = if lane.judgement.is_some() {
        by as isize
    } else {
        0
    };
    lane.judgement = rows
        .get(centre.saturating_add_signed(by))
        .or(rows.last())
        .map(|row| row.item);
}
