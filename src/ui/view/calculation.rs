//! The run as a book prints it: each line below its reason, and guards worked to one side. The
//! machine's own steps are shown in the same way, with the rule for a reason.

use ratatui::layout::Rect;

use super::steps;
use crate::calculation::Line;
use crate::draw::{self, Emphasis, Glyph, Selection, glyphs};
use crate::export::{CalculationRow, CalculationRows, RowKind, WrittenLine};
use crate::scene::{Text, Tone};
use crate::timeline::{Grain, Timeline};
use crate::ui::lane::Lane;
use crate::ui::surface::{Surface, Target, row, styled};

/// An earlier line is shortened to this many rows.
const MOST_ROWS_OF_EARLIER: usize = 4;
/// The columns that each side calculation is indented by, and the most that they all are.
const INDENT: usize = 3;
const DEEPEST_INDENT: usize = 12;

pub fn draw(surface: &mut Surface, area: Rect, lane: &mut Lane) {
    let width = usize::from(area.width);
    let mut ending = steps::ending(surface, &mut lane.timeline, width);
    ending.truncate(usize::from(area.height).saturating_sub(1));
    let height = usize::from(area.height) - ending.len();

    let now = lane.timeline.now();
    let selection = lane.selection(&now.scene);
    let grain = lane.timeline.grain();
    let entries = CalculationRows::so_far(lines(&mut lane.timeline, height));
    // Rows are made from the bottom up, so that the current line has all the room it needs.
    let mut rows = Vec::new();
    for (age, entry) in entries.iter().rev().enumerate() {
        if rows.len() >= height {
            break;
        }
        let look = match age {
            0 => Look::Current(selection, height),
            _ => Look::Earlier,
        };
        if entry.kind == RowKind::Main
            && let Some(strategy) = lane.timeline.switch_at(entry.state)
        {
            let switch = format!("── {} from here on", strategy.title);
            rows.push((vec![styled(switch, surface.theme.caution)], entry.state));
        }
        for glyphs in rows_of(entry, grain, look, width).iter().rev() {
            rows.push((surface.spans(glyphs), entry.state));
        }
    }
    rows.truncate(height);
    let count = rows.len();
    for (index, (spans, state)) in rows.into_iter().rev().enumerate() {
        surface.line(row(area, index), spans);
        surface.hit(row(area, index), Target::State(state));
    }
    for (index, line) in ending.into_iter().enumerate() {
        surface.line(row(area, count + index), line);
    }
}

/// Enough of the latest lines to fill `height` rows.
fn lines(timeline: &mut Timeline, height: usize) -> Vec<WrittenLine> {
    if timeline.grain() == Grain::Machine {
        let position = timeline.position();
        let earlier: Vec<u64> = timeline.stops_before(position).take(height / 2).collect();
        let written = |state: u64| {
            let moment = timeline.moment(state);
            WrittenLine {
                state,
                depth: 0,
                term: moment.scene.line.clone(),
                reason: (state > 0).then(|| format!("{state} {}", moment.rule())),
            }
        };
        return earlier
            .into_iter()
            .rev()
            .chain([position])
            .map(written)
            .collect();
    }
    // A main line takes two rows with its reason, and two side lines may share one.
    let mut half_rows = 0;
    let fits = |line: &&Line| {
        let has_room = half_rows < 2 * height;
        half_rows += match (line.depth, &line.change) {
            (0, _) => 4,
            (_, Some(_)) => 2,
            (_, None) => 0,
        };
        has_room || line.change.is_none()
    };
    let latest: Vec<_> = timeline
        .lines()
        .iter()
        .rev()
        .take_while(fits)
        .cloned()
        .collect();
    let written = |line: Line| {
        Some(WrittenLine {
            state: line.state,
            depth: line.depth,
            term: timeline.scene_from(&line.viewpoint())?.line.clone(),
            reason: timeline.reason_for(&line),
        })
    };
    latest.into_iter().rev().filter_map(written).collect()
}

#[derive(Clone, Copy)]
enum Look {
    /// With what is selected in it, and the most rows that it may take.
    Current(Selection, usize),
    Earlier,
}

fn rows_of(entry: &CalculationRow, grain: Grain, look: Look, width: usize) -> Vec<Vec<Glyph>> {
    let indent = match entry.kind {
        RowKind::Reason => return vec![reason(&entry.text, grain, width)],
        RowKind::Main => 0,
        RowKind::Side(depth) => (INDENT * depth).min(DEEPEST_INDENT).min(width / 3),
    };
    let room = width.saturating_sub(2 + indent).max(1);
    let mut rows = match look {
        Look::Current(selection, most) => draw::paragraph(room, most, |columns| {
            draw::fit(&entry.text, columns, selection, true)
        }),
        Look::Earlier => draw::paragraph(room, MOST_ROWS_OF_EARLIER, |columns| {
            draw::fit(&entry.text, columns, Selection::default(), false)
        }),
    };
    for (index, row) in rows.iter_mut().enumerate() {
        if matches!((entry.kind, look), (RowKind::Side(_), Look::Earlier)) {
            for glyph in row.iter_mut() {
                glyph.emphasis = Emphasis::None;
            }
        }
        let is_pointed_at = index == 0 && matches!(look, Look::Current(..));
        let pointer = if is_pointed_at { "▶ " } else { "  " };
        let mut lead = glyphs(pointer, Tone::Plain, Emphasis::ResultNote);
        lead.extend(glyphs(&" ".repeat(indent), Tone::Plain, Emphasis::None));
        row.splice(0..0, lead);
    }
    rows
}

fn reason(text: &Text, grain: Grain, width: usize) -> Vec<Glyph> {
    let (open, close) = match grain {
        Grain::Calculation => ("= { ", " }"),
        Grain::Machine => ("→ ", ""),
    };
    let muted = |text: &str| glyphs(text, Tone::Muted, Emphasis::None);
    let room = width.saturating_sub(open.chars().count() + close.len());
    [
        muted(open),
        draw::crop(&muted(&text.string), room),
        muted(close),
    ]
    .concat()
}
