//! A machine's parts as tables: heaps, stacks, equations, a tape.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::{charts, key_hint, moved};
use crate::config::{Action, Theme};
use crate::draw::{self, Emphasis, Glyph, Selection};
use crate::scene::{Board, Mark, Panel, Row, Tier, shorten};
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
    let has_chart = with_chart && area.height >= 10 && board.chart.is_some();
    let [tables, bottom] = Layout::vertical([Fill(1), Length(has_chart.into())]).areas(area);
    draw_chart(surface, bottom, lane);
    let selected = board.rows().find(|row| Some(row.key) == lane.selected);
    let share = |tier: &Tier| {
        if tables.height < 12 {
            tier.share.min(2)
        } else {
            tier.share
        }
    };
    let areas = Layout::vertical(board.tiers.iter().map(share).map(Fill))
        .spacing(u16::from(tables.height >= 18))
        .split(tables);
    for (tier, &area) in board.tiers.iter().zip(areas.iter()) {
        draw_tier(surface, area, tier, selected);
    }
    remark(surface, board, selected)
}

pub fn draw_chart(surface: &mut Surface, area: Rect, lane: &mut Lane) {
    let now = lane.timeline.now();
    if let Some(board) = &now.scene.board
        && let Some((name, caption)) = &board.chart
        && !area.is_empty()
    {
        let kept = caption.chars().count().next_multiple_of(12);
        charts::chart(surface, area, &lane.timeline, name, (caption.clone(), kept));
    }
}

fn remark(surface: &Surface, board: &Board, selected: Option<&Row>) -> Vec<Span<'static>> {
    if board.rows().any(Row::is_choice) {
        let [down, take, step] =
            [Action::Down, Action::Fold, Action::Step].map(|action| surface.keys.label(action));
        let hint = format!("{down} and {take} choose · {step} tries all");
        return vec![styled(hint, surface.theme.caution)];
    }
    match selected {
        Some(row) if row.targets.is_empty() => Vec::new(),
        Some(_) => key_hint(surface, Action::Fold, "follows a pointer"),
        None if board.rows().all(|row| row.explanation.string.is_empty()) => Vec::new(),
        None => key_hint(surface, Action::Down, "explains a row"),
    }
}

fn draw_tier(surface: &mut Surface, area: Rect, tier: &Tier, selected: Option<&Row>) {
    let count = tier.panels.len() as u16;
    let is_stacked = area.width < NARROWEST * count && area.height >= 4 * count;
    let shares = tier.panels.iter().map(|panel| {
        if !panel.gives_way || !panel.rows.is_empty() || panel.omitted > 0 {
            Fill(1)
        } else if is_stacked {
            Length(1)
        } else {
            Length(panel.title.chars().count() as u16 + 4)
        }
    });
    let layout = if is_stacked {
        Layout::vertical(shares)
    } else {
        Layout::horizontal(shares).spacing(3)
    };
    for (panel, &area) in tier.panels.iter().zip(layout.split(area).iter()) {
        draw_panel(surface, area, panel, selected);
    }
}

fn draw_panel(surface: &mut Surface, area: Rect, panel: &Panel, selected: Option<&Row>) {
    draw_title(surface, area, panel);
    if let [only] = &panel.rows[..]
        && panel.omitted == 0
        && only.note.is_empty()
    {
        // A row that is alone in its panel has all of it to wrap in.
        let body = Rect {
            y: area.y + 1,
            height: area.height.saturating_sub(1),
            ..area
        };
        surface.hit(body, Target::Node(only.key));
        surface.rows(
            body,
            &draw::wrap(&emphasised(only, selected), area.width.into()),
        );
    } else if let Some(focus) = panel.focus {
        draw_tape(surface, area, &panel.rows, focus);
    } else {
        draw_table(surface, area, panel, selected);
    }
}

fn draw_title(surface: &mut Surface, area: Rect, panel: &Panel) {
    let theme = surface.theme;
    let (title_style, rule_style) = if panel.is_active {
        (theme.good, theme.good)
    } else {
        (theme.header, theme.border)
    };
    let title = styled(format!("{} ", panel.title), title_style);
    let rule = styled("─".repeat(area.width.into()), rule_style);
    surface.line(row(area, 0), vec![title, rule]);
}

/// Rows that line up, from a column that keeps `focus` in view.
fn draw_tape(surface: &mut Surface, area: Rect, rows: &[Row], focus: usize) {
    let width = usize::from(area.width);
    let height = usize::from(area.height).saturating_sub(1);
    // It turns a page at a time, so that the rows stand still between turns.
    let page = (width * 2 / 3).max(1);
    let first = (focus + 8)
        .saturating_sub(width)
        .next_multiple_of(page)
        .min(focus);
    // With too few lines, the edges of a drawing go first.
    let kept = rows
        .iter()
        .enumerate()
        .filter(|(index, _)| rows.len() <= height || index % 2 == 1);
    for (line, (_, shown)) in kept.enumerate() {
        let glyphs = emphasised(shown, None);
        surface.glyphs(row(area, line + 1), glyphs.get(first..).unwrap_or_default());
    }
}

/// The rows around the one that is selected or marked, and how many more lie above and below.
fn draw_table(surface: &mut Surface, area: Rect, panel: &Panel, selected: Option<&Row>) {
    let rows = &panel.rows;
    let height = usize::from(area.height).saturating_sub(1);
    // In a wide panel the notes stay near their rows. They move only in large strides.
    let length = |row: &Row| row.text.string.chars().count() + row.note.chars().count() + 4;
    let needed = rows.iter().map(length).max().unwrap_or(0);
    let width = usize::from(area.width).min(needed.next_multiple_of(28).max(56));
    let centre = rows
        .iter()
        .position(|row| is_selected(row, selected))
        .or_else(|| {
            rows.iter()
                .rposition(|row| row.marks.is_last() || row.marks.is_next())
        })
        .unwrap_or(0);
    let first = centre
        .saturating_sub(height * 2 / 3)
        .min(rows.len().saturating_sub(height));
    for (line, shown) in rows.iter().skip(first).take(height).enumerate() {
        let place = Rect {
            width: width as u16,
            ..row(area, line + 1)
        };
        draw_row(surface, place.intersection(area), width, shown, selected);
    }
    let below = rows.len().saturating_sub(first + height) + panel.omitted;
    let mut hidden = Vec::new();
    if first > 0 {
        hidden.push(format!("↑ {first}"));
    }
    if below > 0 {
        hidden.push(format!("↓ {below}"));
    }
    let hidden = styled(hidden.join(" "), surface.theme.muted);
    surface.on_border(row(area, 0), panel.title.chars().count(), vec![hidden]);
}

/// A note takes at most half of the width.
fn draw_row(surface: &mut Surface, place: Rect, width: usize, row: &Row, selected: Option<&Row>) {
    let note = note(surface.theme, row, selected);
    let room = if note.content.is_empty() {
        width
    } else {
        width.saturating_sub(note.width() + 1).max(width / 2)
    };
    surface.glyphs(place, &draw::crop(&emphasised(row, selected), room));
    let note = styled(
        shorten(&note.content, (width - room).max(2) - 1),
        note.style,
    );
    surface.line(place, Line::from(note).right_aligned());
    surface.hit(place, Target::Node(row.key));
}

/// How a row stands to the selected one, or else its own note.
fn note(theme: &Theme, row: &Row, selected: Option<&Row>) -> Span<'static> {
    match selected {
        Some(selected) if selected.targets.contains(&row.key) => styled("◀ pointed at", theme.key),
        Some(selected) if selected.holders.contains(&row.key) => {
            styled("keeps it alive", theme.caution)
        }
        _ if row.is_faded => styled(&row.note, theme.caution),
        _ if row.marks.is_last() => styled(&row.note, theme.result_note),
        _ => styled(&row.note, theme.muted),
    }
}

fn is_selected(row: &Row, selected: Option<&Row>) -> bool {
    selected.is_some_and(|selected| selected.key == row.key)
}

fn emphasised(row: &Row, selected: Option<&Row>) -> Vec<Glyph> {
    let emphasis = if is_selected(row, selected) {
        Emphasis::Selected
    } else if row.marks.has(Mark::Culprit) {
        Emphasis::Culprit
    } else if row.is_faded {
        Emphasis::CutLoose
    } else if row.marks.has(Mark::Redex) {
        Emphasis::Redex
    } else if row.marks.is_last() {
        Emphasis::Result
    } else {
        return draw::fit(&row.text, usize::MAX, Selection::default(), true);
    };
    let mut glyphs = draw::toned(&row.text);
    let is_indentation = |glyph: &&mut Glyph| matches!(glyph.symbol, ' ' | '│');
    for glyph in glyphs.iter_mut().skip_while(is_indentation) {
        glyph.emphasis = emphasis;
    }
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
    lane.select(moved(&keys, current, by).copied());
}
