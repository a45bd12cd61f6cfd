//! A machine's parts as tables: heaps, stacks, equations, a tape.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::steps;
use crate::config::Action;
use crate::draw::{self, Emphasis, Glyph};
use crate::scene::{Mark, Panel, Row};
use crate::ui::lane::Lane;
use crate::ui::surface::{Surface, Target, row, styled};

/// Panels narrower than this stand one above the other, if there are the rows for that.
const NARROWEST: u16 = 30;

pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    with_chart: bool,
) -> Vec<Span<'static>> {
    let now = lane.timeline.now();
    let Some(board) = &now.scene.board else {
        return Vec::new();
    };
    let chart = board
        .chart
        .as_ref()
        .filter(|_| with_chart && area.height >= 10);
    let [tables, bottom] = Layout::vertical([Fill(1), Length(chart.is_some().into())]).areas(area);
    if let Some((name, caption)) = chart {
        steps::chart(
            surface,
            bottom,
            &lane.timeline,
            name,
            (
                caption.clone(),
                caption.chars().count().next_multiple_of(12),
            ),
        );
    }
    let selected = board.rows().find(|row| Some(row.key) == lane.selected);
    let areas = Layout::vertical(board.tiers.iter().map(|tier| {
        Fill(if tables.height < 12 {
            tier.share.min(2)
        } else {
            tier.share
        })
    }))
    .spacing(u16::from(tables.height >= 18))
    .split(tables);
    for (tier, &area) in board.tiers.iter().zip(areas.iter()) {
        let (shares, count) = (vec![Fill(1); tier.panels.len()], tier.panels.len() as u16);
        let is_stacked = area.width < NARROWEST * count && area.height >= 4 * count;
        let layout = if is_stacked {
            Layout::vertical(shares)
        } else {
            Layout::horizontal(shares).spacing(3)
        };
        for (panel, &area) in tier.panels.iter().zip(layout.split(area).iter()) {
            draw_panel(surface, area, panel, selected);
        }
    }
    let (keys, theme) = (surface.keys, surface.theme);
    match selected {
        _ if board.rows().any(Row::is_choice) => {
            let [down, take, step] =
                [Action::Down, Action::Fold, Action::Step].map(|action| keys.label(action));
            vec![styled(
                format!("{down} and {take} choose · {step} tries all"),
                theme.caution,
            )]
        }
        Some(row) if row.targets.is_empty() => Vec::new(),
        Some(_) => vec![styled(
            format!("{} follows a pointer", keys.label(Action::Fold)),
            theme.muted,
        )],
        None if board.rows().all(|row| row.explanation.string.is_empty()) => Vec::new(),
        None => vec![styled(
            format!("{} explains a row", keys.label(Action::Down)),
            theme.muted,
        )],
    }
}

fn draw_panel(surface: &mut Surface, area: Rect, panel: &Panel, selected: Option<&Row>) {
    let (theme, width, height) = (
        surface.theme,
        usize::from(area.width),
        usize::from(area.height).saturating_sub(1),
    );
    let title = styled(
        format!("{} ", panel.title),
        if panel.is_active {
            theme.good
        } else {
            theme.header
        },
    );
    let rule = styled(
        "─".repeat(width),
        if panel.is_active {
            theme.good
        } else {
            theme.border
        },
    );
    surface.line(row(area, 0), vec![title, rule]);

    // A row that is alone in its panel has all of it to wrap in.
    if let ([only], 0) = (&panel.rows[..], panel.omitted)
        && only.note.is_empty()
    {
        let body = Rect {
            y: area.y + 1,
            height: height as u16,
            ..area
        };
        surface.hit(body, Target::Node(only.key));
        return surface.rows(body, &draw::wrap(&emphasised(only, selected), width));
    }
    if let Some(focus) = panel.focus {
        // It turns a page at a time, so that the rows stand still between turns.
        let page = (width * 2 / 3).max(1);
        let first = (focus + 8)
            .saturating_sub(width)
            .next_multiple_of(page)
            .min(focus);
        // With too few lines, the edges of a drawing go first.
        let rows = panel
            .rows
            .iter()
            .enumerate()
            .filter(|(index, _)| panel.rows.len() <= height || index % 2 == 1);
        for (line, (_, shown)) in rows.enumerate() {
            surface.glyphs(
                row(area, line + 1),
                emphasised(shown, None).get(first..).unwrap_or_default(),
            );
        }
        return;
    }
    // In a wide panel the notes stay near their rows. They move only in large strides.
    let needed = panel
        .rows
        .iter()
        .map(|row| row.text.string.chars().count() + row.note.chars().count() + 4)
        .max()
        .unwrap_or(0);
    let width = width.min(needed.next_multiple_of(28).max(56));
    let is_selected = |row: &Row| selected.is_some_and(|selected| selected.key == row.key);
    let centre = panel.rows.iter().position(is_selected).or_else(|| {
        panel
            .rows
            .iter()
            .rposition(|row| row.marks.is_last() || row.marks.is_next())
    });
    let first = centre
        .unwrap_or(0)
        .saturating_sub(height * 2 / 3)
        .min(panel.rows.len().saturating_sub(height));
    for (line, shown) in panel.rows.iter().skip(first).take(height).enumerate() {
        let place = Rect {
            width: width as u16,
            ..row(area, line + 1)
        }
        .intersection(area);
        let note = match selected {
            Some(selected) if selected.targets.contains(&shown.key) => {
                styled("◀ pointed at", theme.key)
            }
            Some(selected) if selected.holders.contains(&shown.key) => {
                styled("keeps it alive", theme.caution)
            }
            _ if shown.is_faded => styled(&shown.note, theme.caution),
            _ => styled(
                &shown.note,
                if shown.marks.is_last() {
                    theme.result_note
                } else {
                    theme.muted
                },
            ),
        };
        let room = if note.content.is_empty() {
            width
        } else {
            width.saturating_sub(note.width() + 1).max(width / 2)
        };
        surface.glyphs(place, &draw::crop(&emphasised(shown, selected), room));
        let note = styled(
            crate::scene::shorten(&note.content, (width - room).max(2) - 1),
            note.style,
        );
        surface.line(place, Line::from(note).right_aligned());
        surface.hit(place, Target::Node(shown.key));
    }
    let below = panel.rows.len().saturating_sub(first + height) + panel.omitted;
    let hidden = [(first, "↑"), (below, "↓")]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, arrow)| format!("{arrow} {count}"));
    surface.on_border(
        row(area, 0),
        panel.title.chars().count(),
        vec![styled(hidden.collect::<Vec<_>>().join(" "), theme.muted)],
    );
}

fn emphasised(row: &Row, selected: Option<&Row>) -> Vec<Glyph> {
    let whole = match () {
        _ if selected.is_some_and(|selected| selected.key == row.key) => Emphasis::Selected,
        _ if row.marks.has(Mark::Culprit) => Emphasis::Culprit,
        _ if row.is_faded => Emphasis::CutLoose,
        _ if row.marks.has(Mark::Redex) => Emphasis::Redex,
        _ if row.marks.is_last() => Emphasis::Result,
        _ => return draw::fit(&row.text, usize::MAX, Default::default(), true),
    };
    let mut glyphs = draw::toned(&row.text);
    glyphs
        .iter_mut()
        .skip_while(|glyph| matches!(glyph.symbol, ' ' | '│'))
        .for_each(|glyph| glyph.emphasis = whole);
    glyphs
}

pub fn move_selection(lane: &mut Lane, by: i64) {
    let now = lane.timeline.now();
    let rows = now.scene.board.iter().flat_map(|board| board.rows());
    let keys = if lane.has_choices() {
        lane.choices()
    } else {
        rows.map(|row| row.key).collect()
    };
    let current = keys.iter().position(|&key| Some(key) == lane.selected);
    lane.select(
        keys.get(current.map_or(0, |current| current.saturating_add_signed(by as isize)))
            .or(keys.last())
            .copied(),
    );
}
