//! The boxes that open over a screen: the help, and the pickers.

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::MOST_PANES;
use super::stepper::Stepper;
use super::surface::{Surface, Target, indented, row, styled};
use super::view::View;
use crate::config::{Action, ActionGroup};
use crate::machine::{Schedule, Tuning};
use crate::stages::Stage;
use crate::strategy::Strategy;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Strategy(&'static Strategy),
    NewPane(&'static Strategy),
    View(View),
    Tuning(Tuning, Setting),
    /// `None` is the program as it was written.
    Stage(Option<Stage>),
}

/// The part of a tuning that a choice changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Schedule,
    Seed,
    Trimming,
}

impl Choice {
    pub fn words(self) -> (String, String) {
        let (name, summary) = match self {
            Choice::Strategy(strategy) | Choice::NewPane(strategy) => {
                (strategy.name, strategy.summary)
            }
            Choice::View(view) => view.words(),
            Choice::Stage(Some(stage)) => (stage.name(), stage.summary()),
            Choice::Stage(None) => ("source", "the program as it was written"),
            Choice::Tuning(tuning, Setting::Schedule) => {
                return (tuning.schedule.to_string(), tuning.schedule.summary());
            }
            Choice::Tuning(tuning, Setting::Seed) => {
                return (
                    format!("seed {}", tuning.seed),
                    "other dice for chance".into(),
                );
            }
            Choice::Tuning(Tuning { trims: true, .. }, Setting::Trimming) => {
                ("trim", "closures keep only what they use")
            }
            Choice::Tuning(_, Setting::Trimming) => {
                ("no trim", "closures keep their whole environment")
            }
        };
        (name.into(), summary.into())
    }

    fn tunings(now: Tuning) -> Vec<Choice> {
        let mut schedules: Vec<Schedule> = [
            "auto",
            "off",
            "every:1",
            "every:5",
            "every:25",
            "chance:0.1",
        ]
        .iter()
        .flat_map(|written| written.parse())
        .collect();
        schedules.extend((!schedules.contains(&now.schedule)).then_some(now.schedule));
        let others = [
            Choice::Tuning(
                Tuning {
                    seed: now.seed.wrapping_add(1),
                    ..now
                },
                Setting::Seed,
            ),
            Choice::Tuning(
                Tuning {
                    trims: !now.trims,
                    ..now
                },
                Setting::Trimming,
            ),
        ];
        schedules
            .into_iter()
            .map(|schedule| Choice::Tuning(Tuning { schedule, ..now }, Setting::Schedule))
            .chain(others)
            .collect()
    }
}

pub enum Overlay {
    Help {
        scroll: usize,
    },
    /// The action that opened it also moves to the next choice.
    Picker {
        title: &'static str,
        opener: Action,
        choices: Vec<Choice>,
        selected: usize,
    },
}

pub enum Reply {
    Stay,
    Close,
    Chosen(Choice),
}

const HELP_COLUMN: usize = 37;

impl Overlay {
    pub fn help() -> Overlay {
        Overlay::Help { scroll: 0 }
    }

    /// The picker that an action needs, if any.
    pub fn for_action(action: Action, stepper: &mut Stepper) -> Option<Overlay> {
        let current = stepper.lane().timeline.strategy();
        let fitting = Strategy::all_for(current.paradigm());
        let (title, choices, chosen): (_, Vec<Choice>, _) = match action {
            Action::Strategy => (
                "Strategy",
                fitting.map(Choice::Strategy).collect(),
                Choice::Strategy(current),
            ),
            Action::AddPane if stepper.lanes.len() < MOST_PANES => {
                let unused = fitting.clone().find(|&strategy| {
                    stepper
                        .lanes
                        .iter()
                        .all(|lane| lane.timeline.strategy() != strategy)
                });
                (
                    "Compare with",
                    fitting.map(Choice::NewPane).collect(),
                    Choice::NewPane(unused.unwrap_or(current)),
                )
            }
            Action::View => (
                "View",
                View::all(stepper.lane_mut()).map(Choice::View).collect(),
                Choice::View(stepper.pane().view),
            ),
            Action::Collector if current.is_tunable => {
                let now = stepper.lane().timeline.tuning();
                (
                    "Run again with",
                    Choice::tunings(now),
                    Choice::Tuning(now, Setting::Schedule),
                )
            }
            Action::Stage if stepper.is_functional() => (
                "Step the program at a stage",
                [None]
                    .into_iter()
                    .chain(Stage::ALL.map(Some))
                    .map(Choice::Stage)
                    .collect(),
                Choice::Stage(stepper.document.stage),
            ),
            _ => return None,
        };
        let selected = choices
            .iter()
            .position(|&choice| choice == chosen)
            .unwrap_or(0);
        Some(Overlay::Picker {
            title,
            opener: action,
            choices,
            selected,
        })
    }

    pub fn act(&mut self, action: Action) -> Reply {
        match self {
            Overlay::Help { scroll } => match action {
                Action::Up => *scroll = scroll.saturating_sub(1),
                Action::Down => *scroll += 1,
                Action::PageUp => *scroll = scroll.saturating_sub(10),
                Action::PageDown => *scroll += 10,
                _ => return Reply::Close,
            },
            Overlay::Picker {
                opener,
                choices,
                selected,
                ..
            } => match action {
                Action::Up | Action::PreviousPane => {
                    *selected = (*selected + choices.len() - 1) % choices.len()
                }
                Action::Start | Action::PageUp => *selected = 0,
                Action::End | Action::PageDown => *selected = choices.len() - 1,
                Action::Fold | Action::Step => return Reply::Chosen(choices[*selected]),
                Action::Cancel | Action::Quit | Action::Back => return Reply::Close,
                _ if [*opener, Action::Down, Action::NextPane].contains(&action) => {
                    *selected = (*selected + 1) % choices.len()
                }
                _ => {}
            },
        }
        Reply::Stay
    }

    pub fn draw(&mut self, surface: &mut Surface, screen: Rect) {
        match self {
            Overlay::Help { scroll } => help(surface, screen, scroll),
            Overlay::Picker {
                title,
                choices,
                selected,
                ..
            } => picker(surface, screen, title, choices, *selected),
        }
    }
}

/// A cleared box in the middle of the screen for content of this size, and the area inside it.
pub fn dialog(
    surface: &mut Surface,
    screen: Rect,
    title: &str,
    (width, height): (usize, usize),
    hint: String,
) -> Rect {
    let area = screen.centered(
        Constraint::Max(width as u16 + 4),
        Constraint::Max(height as u16 + 2),
    );
    Clear.render(area, surface.buffer);
    surface.buffer.set_style(area, surface.theme.text);
    let inner = surface.frame(area, vec![styled(title, surface.theme.header)], true);
    surface.on_border(
        row(area, usize::from(area.height) - 1),
        0,
        vec![styled(hint, surface.theme.muted)],
    );
    inner
}

fn picker(surface: &mut Surface, screen: Rect, title: &str, choices: &[Choice], selected: usize) {
    let _theme = surface.theme;
    let widest = |part: fn((String, String)) -> usize| {
        choices
            .iter()
            .map(|choice| part(choice.words()))
            .max()
            .unwrap_or(0)
    };
    let (names, summaries) = (widest(|words| words.0.len()), widest(|words| words.1.len()));
    let hint = format!(
        "{} picks · {} closes",
        surface.keys.label(Action::Fold),
        surface.keys.label(Action::Cancel)
    );
    let inner = dialog(
        surface,
        screen,
        title,
        (names + summaries + 5, choices.len()),
        hint,
    );
    let first = (selected + 1).saturating_sub(inner.height.into());
    for (line, (index, &choice)) in choices.iter().enumerate().skip(first).enumerate() {
        let (name, summary) = choice.words();
        list_row(
            surface,
            row(inner, line),
            [&format!("{name:names$}"), &summary],
            index == selected,
            Target::Choice(choice),
        );
    }
}

/// One of several things to pick: its name, and a few words on it.
pub fn list_row(
    surface: &mut Surface,
    area: Rect,
    [name, summary]: [&str; 2],
    is_selected: bool,
    target: Target,
) {
    let theme = surface.theme;
    let (pointer, style, rest) = if is_selected {
        ("▶ ", theme.selected, Style::new())
    } else {
        ("  ", theme.name, theme.muted)
    };
    let summary = crate::scene::shorten(
        summary,
        usize::from(area.width)
            .saturating_sub(name.chars().count() + 5)
            .max(1),
    );
    surface.line(
        area,
        vec![
            styled(pointer, theme.key),
            styled(format!(" {name} "), style),
            styled(format!(" {summary}"), rest),
        ],
    );
    surface.hit(area, target);
}

fn help(surface: &mut Surface, screen: Rect, scroll: &mut usize) {
    let sections = help_sections(surface);
    let count = (usize::from(screen.width - 2) / (HELP_COLUMN + 2)).clamp(1, 3);
    // Each section goes to the column that is shortest so far.
    let mut columns: Vec<Vec<Line>> = vec![Vec::new(); count];
    for section in sections {
        if let Some(column) = columns.iter_mut().min_by_key(|column| column.len()) {
            column.extend(
                (!column.is_empty())
                    .then(Line::default)
                    .into_iter()
                    .chain(section),
            );
        }
    }
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let hidden = height.saturating_sub(usize::from(screen.height - 2));
    *scroll = hidden.min(*scroll);
    let more = if *scroll < hidden {
        format!("{} for more · ", surface.keys.label(Action::Down))
    } else {
        String::new()
    };
    let hint = format!("{more}{} closes", surface.keys.label(Action::Cancel));
    let inner = dialog(
        surface,
        screen,
        "Help",
        (count * (HELP_COLUMN + 2) - 2, height),
        hint,
    );
    for (index, column) in columns.into_iter().enumerate() {
        for (line, text) in column.into_iter().skip(*scroll).enumerate() {
            surface.line(indented(row(inner, line), index * (HELP_COLUMN + 2)), text);
        }
    }
}

fn help_sections(surface: &Surface) -> Vec<Vec<Line<'static>>> {
    let theme = surface.theme;
    let entry = |left: &str, style: Style, right: &'static str| {
        let padding = " ".repeat(12usize.saturating_sub(left.chars().count()).max(1));
        Line::from(vec![styled(left, style), padding.into(), right.into()])
    };
    let section = |group: ActionGroup| {
        let actions = Action::ALL
            .iter()
            .filter(|action| action.description().group == group);
        let entries = actions.map(|&action| {
            entry(
                &surface.keys.labels(action).collect::<Vec<_>>().join(" "),
                theme.key,
                action.description().help,
            )
        });
        [Line::from(styled(group.title(), theme.header))]
            .into_iter()
            .chain(entries)
            .collect()
    };
    let legend = vec![
        Line::from(styled("In the picture", theme.header)),
        entry("@", Style::new(), "function applied to arg"),
        entry("+", theme.operator, "a call, args below it"),
        entry(" @ ", theme.redex_root, "root of the next redex"),
        entry("━━━", theme.spine, "the spine, unwound to it"),
        entry(" @ ", theme.result_root, "root just overwritten"),
        entry("@", theme.new, "node just built"),
        entry("╌╌╌", theme.cut_loose, "cut loose by the step"),
        entry(
            "#1",
            theme.tone(crate::scene::Tone::Shared(crate::scene::Tag(1))),
            "shared: edges meet here",
        ),
        entry("→", Style::new(), "indirection"),
        entry("(f …)", theme.muted, "folded; select to open"),
    ];
    ActionGroup::ALL
        .into_iter()
        .map(section)
        .chain([legend])
        .collect()
}
