//! The stepping screen: which pane goes where, and the header above them.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::chrome::{self, ScreenFrame, status_style};
use super::hand::Score;
use super::stepper::Stepper;
use super::surface::{Surface, Target, indented, row, styled};
use super::view::{self, View, steps};
use crate::config::{Action, Theme};
use crate::draw;
use crate::scene::Text;
use crate::timeline::{Timeline, verdict};

/// Gives the actions for the footer, the most useful first.
pub fn draw(
    surface: &mut Surface,
    frame: &ScreenFrame,
    stepper: &mut Stepper,
    is_unsaved: bool,
) -> Vec<Action> {
    stepper.catch_up();
    let mut body = frame.body;
    if stepper.is_comparing() && body.height >= 12 {
        body = conclusion(surface, body, stepper);
    }
    let mut slots = if stepper.is_comparing() {
        compared_slots(body, stepper.panes.len())
    } else {
        single_slots(body, stepper)
    };
    stepper
        .panes
        .iter_mut()
        .zip(&slots)
        .for_each(|(pane, slot)| pane.visible = !slot.is_empty());
    if !stepper.pane().visible {
        stepper.focus = slots.iter().position(|slot| !slot.is_empty()).unwrap_or(0);
    }
    if stepper.zoomed {
        slots.fill(Rect::ZERO);
        slots[stepper.focus] = body;
    }
    for (pane, &slot) in slots
        .iter()
        .enumerate()
        .filter(|(_, slot)| !slot.is_empty())
    {
        surface.hit(slot, Target::Pane(pane));
        draw_pane(surface, slot, stepper, pane);
    }
    header(surface, frame.header, stepper, is_unsaved);
    footer_actions(stepper)
}

/// The main pane, the bottom one, and two at the side. Those that do not fit are empty.
fn single_slots(body: Rect, stepper: &Stepper) -> Vec<Rect> {
    let bottom_height = match body.height {
        ..13 => body.height,
        13..20 => 6,
        20..28 => 7,
        _ => 9 + (body.height - 28) / 4,
    };
    let [top, bottom] = Layout::vertical([Fill(1), Length(bottom_height)]).areas(body);
    // Tables need the whole width, so the source moves down beside the steps.
    if stepper.lanes[0].has_board && !top.is_empty() {
        let [steps, side] = Layout::horizontal([
            Fill(1),
            Length(if body.width >= 100 {
                body.width * 2 / 5
            } else {
                0
            }),
        ])
        .areas(bottom);
        return vec![top, steps, side, Rect::ZERO];
    }
    let code = stepper
        .document
        .sources
        .main()
        .text
        .lines()
        .take(200)
        .filter(|line| !line.trim_start().starts_with("--"));
    let longest = code
        .map(|line| line.chars().count().min(200))
        .max()
        .unwrap_or(0) as u16;
    let leads_with_source = stepper.panes[2].view == View::Source;
    let side_width = match body.width {
        ..72 => 0,
        _ if stepper.typed.is_some() => body.width * 9 / 20,
        _ if leads_with_source => (longest + 4).clamp(26, body.width * 2 / 5),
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

/// Side by side while each gets enough columns, and otherwise in two rows.
fn compared_slots(body: Rect, count: usize) -> Vec<Rect> {
    let across = if usize::from(body.width) / count >= 38 || body.height < 12 {
        count
    } else {
        count.div_ceil(2)
    };
    let rows = Layout::vertical(vec![Fill(1); count.div_ceil(across)]).split(body);
    let in_row = |(index, &area): (usize, &Rect)| {
        Layout::horizontal(vec![Fill(1); across.min(count - index * across)])
            .split(area)
            .to_vec()
    };
    rows.iter().enumerate().flat_map(in_row).collect()
}

/// Writes what the comparison shows under the panes, and gives the area left for them.
fn conclusion(surface: &mut Surface, body: Rect, stepper: &Stepper) -> Rect {
    let outcomes: Option<Vec<_>> = stepper
        .lanes
        .iter()
        .map(|lane| lane.timeline.outcome())
        .collect();
    let text = outcomes
        .map(|outcomes| verdict(&outcomes))
        .unwrap_or_else(|| {
            let open = stepper
                .lanes
                .iter()
                .filter(|lane| lane.timeline.outcome().is_none());
            let names: Vec<String> = open
                .map(|lane| Text::quote(lane.timeline.strategy().name))
                .collect();
            Text::prose(&format!(
                "No end is in sight yet for {}.",
                names.join(" or ")
            ))
        });
    let height = draw::wrap(&draw::toned(&text), usize::from(body.width) - 1)
        .len()
        .min(2);
    let [panes, below] = Layout::vertical([Fill(1), Length(height as u16)]).areas(body);
    surface.prose(indented(below, 1), &text);
    panes
}

fn draw_pane(surface: &mut Surface, area: Rect, stepper: &mut Stepper, pane: usize) {
    let (theme, focused) = (surface.theme, pane == stepper.focus);
    let title = match stepper.is_comparing() {
        true => strategy_title(&stepper.lanes[pane].timeline, area.width >= 36),
        false => view::title(stepper, pane),
    };
    let mut inner = surface.frame(area, vec![styled(&title, theme.header)], focused);
    if stepper.is_comparing() {
        let timeline = &stepper.lanes[pane].timeline;
        surface.on_border(
            row(area, 0),
            title.chars().count() + 4,
            progress(theme, timeline, false),
        );
        if inner.height >= 8 {
            let [rest, totals] = Layout::vertical([Fill(1), Length(2)]).areas(inner);
            steps::totals(surface, totals, &mut stepper.lanes[pane].timeline);
            inner = rest;
        }
    }
    if !inner.is_empty() {
        let remark = view::draw(surface, inner, stepper, pane);
        let bottom = row(area, usize::from(area.height) - 1);
        surface.on_border(bottom, 0, remark);
        if stepper.panes[pane].view == View::Steps && !stepper.is_comparing() {
            steps::timeline_bar(surface, bottom, &stepper.lanes[0].timeline);
            let value = stepper
                .forecast
                .as_ref()
                .and_then(|forecast| forecast.value.as_ref())
                .filter(|_| stepper.lanes[0].timeline.outcome().is_none());
            surface.on_border(
                row(area, 0),
                10,
                value.map_or(Vec::new(), |value| {
                    vec![
                        styled("the value is ", theme.muted),
                        styled(value, theme.good),
                    ]
                }),
            );
        }
    }
}

fn strategy_title(timeline: &Timeline, in_full: bool) -> String {
    let strategy = timeline.strategy();
    format!(
        "{}{}",
        if in_full {
            strategy.title
        } else {
            strategy.name
        },
        strategy.variation(timeline.tuning())
    )
}

/// `step 3 of 7`, and with `in_full` how the run ends once it is there.
fn progress(theme: &Theme, timeline: &Timeline, in_full: bool) -> Vec<Span<'static>> {
    if timeline.is_moving() {
        return vec![styled(
            format!("running… at {}", timeline.progress()),
            theme.caution,
        )];
    }
    let mut spans = vec![styled(
        format!("step {}", timeline.position()),
        theme.header,
    )];
    if let Some(total) = timeline.total() {
        spans.push(styled(format!(" of {total}"), theme.muted));
    }
    if timeline.has_switches() {
        spans.push(styled(", mixed", theme.caution));
    }
    if let Some(end) = timeline.end_here().filter(|_| in_full) {
        spans.extend([
            styled(" · ", theme.muted),
            styled(end.title(), status_style(theme, end.status)),
        ]);
    }
    spans
}

fn header(surface: &mut Surface, area: Rect, stepper: &mut Stepper, is_unsaved: bool) {
    let board_status = stepper.lanes[0]
        .timeline
        .now()
        .scene
        .board
        .as_ref()
        .map(|board| board.status.clone())
        .filter(|words| !words.is_empty());
    let (theme, timeline) = (surface.theme, &stepper.lane().timeline);
    let separator = || styled(" · ", theme.muted);
    let mut status = Vec::new();
    if stepper.beat.is_some() {
        status.extend([styled("playing", theme.good), separator()]);
    }
    if let Some(Score { right, asked }) = stepper.lane().quiz {
        status.extend([
            styled(format!("quiz {right}/{asked}"), theme.good),
            separator(),
        ]);
    }
    if !stepper.breakpoints.is_empty() && area.width >= 90 {
        status.extend([
            styled(
                crate::scene::count(stepper.breakpoints.len(), "breakpoint"),
                theme.caution,
            ),
            separator(),
        ]);
    }
    if stepper.skips_prelude && area.width >= 100 {
        status.extend([styled("over the prelude", theme.muted), separator()]);
    }
    if stepper.is_comparing() {
        let manner = if stepper.together {
            "compare"
        } else {
            "compare, one pane at a time"
        };
        let step = if stepper.together {
            stepper.clock()
        } else {
            timeline.position()
        };
        status.extend([
            styled(manner, theme.header),
            separator(),
            styled(format!("step {step}"), theme.header),
        ]);
    } else {
        status.extend([
            styled(strategy_title(timeline, area.width >= 60), theme.header),
            separator(),
        ]);
        status.extend(progress(theme, timeline, area.width >= 76));
        status.extend(
            board_status
                .filter(|_| area.width >= 60)
                .into_iter()
                .flat_map(|words| [separator(), styled(words, theme.muted)]),
        );
    }
    let mut name = stepper.document.sources.main().short_name().to_string();
    name.push_str(if is_unsaved { " (unsaved)" } else { "" });
    if let total @ 2.. = stepper.document.program.task_count() {
        name = format!("{name} {}/{total}", stepper.expression + 1);
    }
    if let Some(stage) = stepper.document.stage {
        name = format!("{name} · {}", stage.name());
    }
    chrome::header(surface, area, &name, status);
}

fn footer_actions(stepper: &Stepper) -> Vec<Action> {
    use Action::*;
    let mut actions = match stepper.lanes.iter().any(|lane| lane.timeline.is_moving()) {
        true => vec![Cancel, Step, Back],
        false => vec![Step, Back, End],
    };
    actions.extend((stepper.document.program.task_count() > 1).then_some(NextExpression));
    if stepper.document.written.input.expression.is_some() {
        actions.push(Expression);
    }
    actions.extend(stepper.zoomed.then_some(Zoom));
    actions.extend(
        [Reduce, Down, Cancel]
            .into_iter()
            .filter(|_| stepper.lane().is_by_hand()),
    );
    actions.extend(
        (stepper.lane().has_selection()
            && (stepper.is_functional() || stepper.pane().view != view::View::Board))
            .then_some(Fold),
    );
    actions.extend(
        [Swap, Collector, Down]
            .into_iter()
            .filter(|_| stepper.lane().timeline.strategy().is_tunable),
    );
    match stepper.is_comparing() {
        false if !stepper.is_functional() => {
            actions.extend([Strategy, Compare, View, Edit, Palette, Play])
        }
        false if !stepper.document.program.is_lambda() => actions.extend([
            Prelude, Strategy, Compare, Edit, Palette, Order, Types, View, Play,
        ]),
        true => actions.extend([
            NextPane, Strategy, View, Compare, AddPane, ClosePane, Together, Order,
        ]),
        false => actions.extend([
            Order, Strategy, Compare, View, Edit, Palette, Reduce, Types, Play,
        ]),
    }
    let mut listed = rustc_hash::FxHashSet::default();
    actions.retain(|&action| {
        listed.insert(action)
            && (action != Order || stepper.lane().timeline.strategy().opposite().is_some())
    });
    actions
}
