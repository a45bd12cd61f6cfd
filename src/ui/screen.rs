//! The stepping screen: which pane goes where, and the header above them.
//!
//! A *slot* is the area that a pane gets. It is empty if the window has no room for the pane.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;
use rustc_hash::FxHashSet;

use super::chrome::{self, ScreenFrame, status_style};
use super::comparison;
use super::hand::Score;
use super::prompt::Prompt;
use super::stepper::{Arrangement, Stepper};
use super::surface::{Surface, Target, indented, row, styled};
use super::view::{self, View, steps};
use crate::config::{Action, Theme};
use crate::scene::count;
use crate::timeline::{Grain, Timeline};

/// Gives the actions for the footer, the most useful first. `typed` is the line that is being typed
/// for the program.
pub fn draw(
    surface: &mut Surface,
    frame: &ScreenFrame,
    stepper: &mut Stepper,
    is_unsaved: bool,
    typed: Option<&Prompt>,
) -> Vec<Action> {
    stepper.catch_up();
    let mut body = frame.body;
    if stepper.is_comparing() {
        body = comparison::conclusion(surface, body, stepper);
    } else if stepper.arrangement() == Arrangement::Calculation {
        body = sentence(surface, body, stepper);
    }
    body = view::output::strip(surface, body, stepper, typed);
    let mut slots = if stepper.is_comparing() {
        comparison::slots(body, stepper.panes.len())
    } else if stepper.arrangement() == Arrangement::Calculation {
        calculation_slots(body, stepper)
    } else {
        single_slots(body, stepper)
    };
    for (pane, slot) in stepper.panes.iter_mut().zip(&slots) {
        pane.visible = !slot.is_empty();
    }
    if !stepper.pane().visible {
        stepper.focus = slots.iter().position(|slot| !slot.is_empty()).unwrap_or(0);
    }
    if stepper.zoomed {
        slots.fill(Rect::ZERO);
        slots[stepper.focus] = body;
    }
    for (pane, &slot) in slots.iter().enumerate() {
        if slot.is_empty() {
            continue;
        }
        surface.hit(slot, Target::Pane(pane));
        if stepper.is_comparing() {
            comparison::draw_pane(surface, slot, stepper, pane);
        } else {
            draw_pane(surface, slot, stepper, pane);
        }
    }
    header(surface, frame.header, stepper, is_unsaved);
    footer_actions(stepper)
}

/// The calculation, the picture beside it, the source below both, and the syntax tree while it has
/// types to show. Those that do not fit are empty.
fn calculation_slots(body: Rect, stepper: &Stepper) -> Vec<Rect> {
    let source_height = match body.height {
        ..16 => 0,
        16..26 => 5,
        _ => 6 + (body.height - 26) / 4,
    };
    let [top, source] = Layout::vertical([Fill(1), Length(source_height)]).areas(body);
    let picture_width = match body.width {
        ..72 => 0,
        72..100 => body.width / 2,
        _ => body.width * 11 / 20,
    };
    let [calculation, side] = Layout::horizontal([Fill(1), Length(picture_width)]).areas(top);
    match stepper.typed {
        Some(_) => vec![calculation, Rect::ZERO, source, side],
        None => vec![calculation, side, source, Rect::ZERO],
    }
}

/// Writes what the last step did under the panes, and gives the area left for them.
fn sentence(surface: &mut Surface, body: Rect, stepper: &mut Stepper) -> Rect {
    let text = steps::sentence(surface, &mut stepper.lanes[0], stepper.document.lesson);
    let [panes, below] = Layout::vertical([Fill(1), Length(2)]).areas(body);
    surface.prose(indented(below, 1), &text);
    panes
}

/// The main pane, the bottom one, and two at the side. Those that do not fit are empty.
fn single_slots(body: Rect, stepper: &Stepper) -> Vec<Rect> {
    let bottom_height = match body.height {
        ..13 => body.height,
        _ if view::heaps::fills(body, stepper) => 0,
        13..20 => 6,
        20..28 => 7,
        _ => 9 + (body.height - 28) / 4,
    };
    let [top, bottom] = Layout::vertical([Fill(1), Length(bottom_height)]).areas(body);
    // Tables need the whole width, so the source moves down beside the steps.
    if stepper.lanes[0].has_board && !top.is_empty() {
        let side_width = if body.width >= 100 {
            body.width * 2 / 5
        } else {
            0
        };
        let [steps, side] = Layout::horizontal([Fill(1), Length(side_width)]).areas(bottom);
        return vec![top, steps, side, Rect::ZERO];
    }
    let longest = longest_line_of_code(&stepper.document.sources.main().text);
    let side_width = match body.width {
        ..72 => 0,
        _ if stepper.typed.is_some() => body.width * 9 / 20,
        72..100 => 21,
        _ => (longest + 4).clamp(28, body.width / 3),
    };
    let [side, main] = Layout::horizontal([Length(side_width), Fill(1)]).areas(top);
    let lower_height = if side.height >= 20 && side_width >= 26 {
        side.height * 2 / 5
    } else {
        0
    };
    let [upper, lower] = Layout::vertical([Fill(1), Length(lower_height)]).areas(side);
    vec![main, bottom, upper, lower]
}

/// Only the start of a long text is measured.
fn longest_line_of_code(text: &str) -> u16 {
    let code = text
        .lines()
        .take(200)
        .filter(|line| !line.trim_start().starts_with("--"));
    let lengths = code.map(|line| line.chars().count().min(200));
    lengths.max().unwrap_or(0) as u16
}

/// A pane of a single run.
fn draw_pane(surface: &mut Surface, area: Rect, stepper: &mut Stepper, pane: usize) {
    let theme = surface.theme;
    let focused = pane == stepper.focus;
    let title = view::title(stepper, pane);
    let inner = surface.frame(area, vec![styled(&title, theme.header)], focused);
    if !inner.is_empty() {
        let remark = view::draw(surface, inner, stepper, pane);
        let bottom = row(area, usize::from(area.height) - 1);
        surface.on_border(bottom, 0, remark);
        if matches!(stepper.panes[pane].view, View::Steps | View::Calculation) {
            steps::timeline_bar(surface, bottom, &stepper.lanes[0].timeline);
            if let Some(value) = forecast_value(stepper) {
                let remark = vec![
                    styled("the value is ", theme.muted),
                    styled(value, theme.good),
                ];
                surface.on_border(row(area, 0), title.chars().count() + 5, remark);
            }
        }
    }
}

/// What the fast evaluator has found, for as long as the run has not got there itself.
fn forecast_value(stepper: &Stepper) -> Option<&str> {
    if stepper.lanes[0].timeline.outcome().is_some() {
        return None;
    }
    stepper.forecast.as_ref()?.value.as_deref()
}

pub(super) fn strategy_title(timeline: &Timeline, in_full: bool) -> String {
    let strategy = timeline.strategy();
    let name = if in_full {
        strategy.title
    } else {
        strategy.name
    };
    format!("{name}{}", strategy.variation(timeline.tuning()))
}

/// `step 3 of 7`, and with `in_full` how the run ends once it is there.
pub(super) fn progress(theme: &Theme, timeline: &Timeline, in_full: bool) -> Vec<Span<'static>> {
    if timeline.is_moving() {
        return vec![styled(
            format!("running… at {}", timeline.progress()),
            theme.caution,
        )];
    }
    let mut spans = vec![styled(
        format!("{} {}", unit(timeline), timeline.number()),
        theme.header,
    )];
    if let Some(total) = timeline.last_number() {
        spans.push(styled(format!(" of {total}"), theme.muted));
    }
    if timeline.has_switches() {
        spans.push(styled(", mixed", theme.caution));
    }
    if in_full && let Some(end) = timeline.end_here() {
        spans.extend([
            separator(theme),
            styled(end.title(), status_style(theme, end.status)),
        ]);
    }
    spans
}

/// What a step is called. Where there is a calculation, the machine's are told apart from its own.
fn unit(timeline: &Timeline) -> &'static str {
    if timeline.has_calculation() && timeline.grain() == Grain::Machine {
        "machine step"
    } else {
        "step"
    }
}

pub(super) fn separator(theme: &Theme) -> Span<'static> {
    styled(" · ", theme.muted)
}

fn header(surface: &mut Surface, area: Rect, stepper: &mut Stepper, is_unsaved: bool) {
    let theme = surface.theme;
    let now = stepper.lanes[0].timeline.now();
    let mut status = Vec::new();
    for mode in modes(theme, stepper, area.width) {
        status.extend([mode, separator(theme)]);
    }
    let timeline = &stepper.lane().timeline;
    if stepper.is_comparing() {
        let (manner, step) = if stepper.together {
            ("compare", stepper.clock())
        } else {
            ("compare, one pane at a time", timeline.number())
        };
        status.extend([
            styled(manner, theme.header),
            separator(theme),
            styled(format!("step {step}"), theme.header),
        ]);
    } else {
        let strategy = strategy_title(timeline, area.width >= 60);
        status.extend([styled(strategy, theme.header), separator(theme)]);
        status.extend(progress(theme, timeline, area.width >= 76));
        if area.width >= 60
            && let Some(board) = &now.scene.board
            && !board.status.is_empty()
        {
            status.extend([separator(theme), styled(&board.status, theme.muted)]);
        }
    }
    chrome::header(surface, area, &program_title(stepper, is_unsaved), status);
}

/// What changes the meaning of the stepping keys, as far as a header of this width has room.
fn modes(theme: &Theme, stepper: &Stepper, width: u16) -> Vec<Span<'static>> {
    let mut modes = Vec::new();
    if stepper.beat.is_some() {
        modes.push(styled("playing", theme.good));
    }
    if let Some(Score { right, asked }) = stepper.lane().quiz {
        modes.push(styled(format!("quiz {right}/{asked}"), theme.good));
    }
    if !stepper.breakpoints.is_empty() && width >= 90 {
        let breakpoints = count(stepper.breakpoints.len(), "breakpoint");
        modes.push(styled(breakpoints, theme.caution));
    }
    if stepper.skips_prelude && width >= 100 {
        modes.push(styled("over the prelude", theme.muted));
    }
    modes
}

/// The file's name, which of its expressions this is, and at which stage.
fn program_title(stepper: &Stepper, is_unsaved: bool) -> String {
    let mut title = stepper.document.sources.main().short_name().to_string();
    if is_unsaved {
        title.push_str(" (unsaved)");
    }
    let total = stepper.document.program.task_count();
    if total > 1 {
        title = format!("{title} {}/{total}", stepper.expression + 1);
    }
    if let Some(stage) = stepper.document.stage {
        title = format!("{title} · {}", stage.name());
    }
    title
}

/// What the present state calls for comes first, since the footer drops what does not fit.
fn footer_actions(stepper: &Stepper) -> Vec<Action> {
    let lane = stepper.lane();
    let strategy = lane.timeline.strategy();
    let mut actions = if stepper.lanes.iter().any(|lane| lane.timeline.is_moving()) {
        vec![Action::Cancel, Action::Step, Action::Back]
    } else {
        vec![Action::Step, Action::Back, Action::End]
    };
    if lane.timeline.has_calculation() {
        actions.push(Action::MachineSteps);
    }
    if stepper.document.program.task_count() > 1 {
        actions.push(Action::NextExpression);
    }
    if stepper.document.written.input.expression.is_some() {
        actions.push(Action::Expression);
    }
    if stepper.zoomed {
        actions.push(Action::Zoom);
    }
    if lane.is_by_hand() {
        actions.extend([Action::Reduce, Action::Down, Action::Cancel]);
    }
    if lane.has_selection() && (stepper.is_functional() || stepper.pane().view != View::Board) {
        actions.push(Action::Fold);
    }
    if strategy.is_tunable {
        actions.extend([Action::Swap, Action::Collector, Action::Down]);
    }
    actions.extend(standing_actions(stepper));
    if strategy.opposite().is_none() {
        actions.retain(|&action| action != Action::Order);
    }
    let mut listed = FxHashSet::default();
    actions.retain(|&action| listed.insert(action));
    actions
}

/// Those that are of use at any step.
fn standing_actions(stepper: &Stepper) -> &'static [Action] {
    use Action::*;
    if stepper.is_comparing() {
        &[
            NextPane, Strategy, View, Compare, AddPane, ClosePane, Together, Order,
        ]
    } else if !stepper.is_functional() {
        &[Strategy, Compare, View, Edit, Palette, Play]
    } else if stepper.document.program.is_lambda() {
        &[
            Order, Strategy, Compare, View, Edit, Palette, Reduce, Types, Play,
        ]
    } else {
        &[
            Order, Compare, Strategy, Edit, Palette, Prelude, Types, View, Play,
        ]
    }
}
