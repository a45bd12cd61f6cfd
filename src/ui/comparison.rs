//! Several runs on one screen: where each goes, its heading, and what is said of them together.
//!
//! Runs stand in boxes while each box has room for a picture or for tables. Otherwise each is a
//! *strip*: one row of heading, which also says how the run ends, above its latest steps. Strips
//! are as wide as the screen, so terms are seldom broken and can be compared down the page.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::chrome::status_style;
use super::screen::{progress, separator, strategy_title};
use super::stepper::Stepper;
use super::surface::{Surface, indented, row, styled};
use super::view::{self, View, steps};
use crate::config::Theme;
use crate::draw;
use crate::machine::Status;
use crate::scene::{Text, on_one_line, shorten};
use crate::timeline::{Timeline, verdict};

const NARROWEST_BOX: u16 = 38;
/// In two rows a box is too low to make up for its width with more rows to a term.
const NARROWEST_IN_GRID: u16 = 48;
const LOWEST_BOX: u16 = 12;
/// The columns of a heading that are neither its title nor its status.
const HEADING_MARGINS: usize = 10;
/// The same for a border with only a remark on it.
const BORDER_MARGINS: usize = 6;

/// Side by side while each gets enough columns, then four in a square, then one above the other.
pub fn slots(body: Rect, count: usize) -> Vec<Rect> {
    let fits_across = usize::from(body.width) / count >= NARROWEST_BOX.into();
    let fits_grid = body.width / 2 >= NARROWEST_IN_GRID && body.height / 2 >= LOWEST_BOX;
    let across = if fits_across && body.height >= LOWEST_BOX {
        count
    } else if fits_grid && count == 4 {
        2
    } else {
        1
    };
    let down = count / across;
    // All are of one height, so that all are boxes or all are strips.
    let rows = Layout::vertical(vec![Length(body.height / down as u16); down]).split(body);
    let mut slots = Vec::new();
    for &area in rows.iter() {
        slots.extend_from_slice(&Layout::horizontal(vec![Fill(1); across]).split(area));
    }
    slots
}

/// Writes what the comparison shows under the panes, and gives the area left for them. An answer to
/// what the user just did takes its place.
pub fn conclusion(surface: &mut Surface, body: Rect, stepper: &Stepper) -> Rect {
    if body.height < LOWEST_BOX {
        return body;
    }
    let text = match &stepper.lane().remark {
        Some(remark) => remark.clone(),
        None => verdict_so_far(stepper),
    };
    let rows = draw::wrap(&draw::toned(&text), usize::from(body.width) - 1);
    let [panes, below] = Layout::vertical([Fill(1), Length(rows.len().min(2) as u16)]).areas(body);
    surface.prose(indented(below, 1), &text);
    panes
}

fn verdict_so_far(stepper: &Stepper) -> Text {
    let mut outcomes = Vec::new();
    let mut unfinished = Vec::new();
    for lane in &stepper.lanes {
        match lane.timeline.counted_outcome() {
            Some(outcome) => outcomes.push(outcome),
            None => unfinished.push(Text::quote(lane.timeline.strategy().name)),
        }
    }
    if unfinished.is_empty() {
        return verdict(&outcomes.iter().collect::<Vec<_>>());
    }
    let names = unfinished.join(" or ");
    Text::prose(&format!("No end is in sight yet for {names}."))
}

pub fn draw_pane(surface: &mut Surface, area: Rect, stepper: &mut Stepper, pane: usize) {
    if area.height < LOWEST_BOX && !stepper.zoomed {
        draw_strip(surface, area, stepper, pane);
    } else {
        draw_box(surface, area, stepper, pane);
    }
}

fn draw_box(surface: &mut Surface, area: Rect, stepper: &mut Stepper, pane: usize) {
    let theme = surface.theme;
    let timeline = &mut stepper.lanes[pane].timeline;
    let status = progress(theme, timeline, false);
    let title = title_beside(timeline, &[], area.width);
    let taken = title.chars().count() + 4;
    let title = vec![styled(title, theme.header)];
    let mut inner = surface.frame(area, title, pane == stepper.focus);
    if inner.height >= 8 {
        let [rest, totals] = Layout::vertical([Fill(1), Length(2)]).areas(inner);
        steps::totals(surface, totals, timeline);
        inner = rest;
    }
    let mut remark = view::draw(surface, inner, stepper, pane);
    // In a narrow box the number of the step goes to the bottom border, before the view's remark.
    let fits_on_top = taken + width(&status) + BORDER_MARGINS <= area.width.into();
    if fits_on_top && area.width >= NARROWEST_IN_GRID {
        surface.on_border(row(area, 0), taken, status);
    } else if remark.is_empty() {
        remark = status;
    } else {
        let both = [status.clone(), vec![separator(theme)], remark].concat();
        let fits = width(&both) + BORDER_MARGINS <= area.width.into();
        remark = if fits { both } else { status };
    }
    surface.on_border(row(area, usize::from(area.height) - 1), 0, remark);
}

fn draw_strip(surface: &mut Surface, area: Rect, stepper: &mut Stepper, pane: usize) {
    let [heading, rest] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    let timeline = &stepper.lanes[pane].timeline;
    draw_heading(surface, heading, timeline, pane == stepper.focus);
    let inner = rest.inner(Margin::new(1, 0));
    if inner.is_empty() {
        return;
    }
    match stepper.panes[pane].view {
        View::Overview | View::Steps => steps::draw_list(surface, inner, &mut stepper.lanes[pane]),
        _ => _ = view::draw(surface, inner, stepper, pane),
    }
}

/// What gives way first is the strategy's full title, then the number of the step.
fn draw_heading(surface: &mut Surface, area: Rect, timeline: &Timeline, is_focused: bool) {
    let theme = surface.theme;
    let name = strategy_title(timeline, false);
    let room = usize::from(area.width).saturating_sub(name.chars().count() + HEADING_MARGINS);
    let outcome = outcome(theme, timeline, room.min(usize::from(area.width) / 2));
    let mut status = progress(theme, timeline, false);
    status.extend([separator(theme), outcome.clone()]);
    if width(&status) > room {
        status = vec![outcome];
    }
    let title = title_beside(timeline, &status, area.width);
    let (lead, style) = if is_focused {
        ("── ● ", theme.focus)
    } else {
        ("──── ", theme.border)
    };
    let line = vec![
        styled(lead, style),
        styled(format!("{title} "), theme.header),
        styled("─".repeat(area.width.into()), style),
    ];
    surface.line(area, line);
    surface.on_border(area, title.chars().count() + 4, status);
}

/// The strategy's full title, or only its name if the title would push out the status.
fn title_beside(timeline: &Timeline, status: &[Span], columns: u16) -> String {
    let in_full = strategy_title(timeline, true);
    if in_full.chars().count() + width(status) + HEADING_MARGINS <= columns.into() {
        in_full
    } else {
        strategy_title(timeline, false)
    }
}

fn width(spans: &[Span]) -> usize {
    Line::from(spans.to_vec()).width()
}

/// How the run ends, in at most `room` columns. The tense says whether it is there yet.
fn outcome(theme: &Theme, timeline: &Timeline, room: usize) -> Span<'static> {
    let room = room.max(1);
    let Some(outcome) = timeline.counted_outcome() else {
        let words = if timeline.is_waiting_here() {
            "waiting"
        } else if timeline.will_wait() {
            "will wait"
        } else {
            "no end in sight"
        };
        return styled(shorten(words, room), theme.caution);
    };
    let is_there = timeline.end_here().is_some();
    let words = match (outcome.end.status, outcome.answer()) {
        (Status::Done, Some(answer)) => {
            let verb = if is_there { "reached" } else { "will reach" };
            let result = answer.readings.first().unwrap_or(&answer.result);
            format!("{verb} {}", on_one_line(result))
        }
        _ if is_there => outcome.end.title().into(),
        (Status::Done, None) => "will end".into(),
        (Status::Loop, _) => "will loop".into(),
        (Status::Limit, _) => "will meet a limit".into(),
        (Status::Waiting, _) => "will wait".into(),
        (Status::Stuck, _) => "will get stuck".into(),
        (Status::Error, _) => "will fail".into(),
    };
    let style = status_style(theme, outcome.end.status);
    styled(shorten(&words, room), style)
}
