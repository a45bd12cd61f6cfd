//! The boxes that open over a screen: the help, and the pickers, which offer a list of choices.

use ratatui::layout::{Constraint, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Clear, Widget};

use super::stepper::Stepper;
use super::surface::{Surface, Target, row, styled};
use super::view::View;
use super::{MOST_PANES, help};
use crate::config::Action;
use crate::machine::{Schedule, Tuning};
use crate::scene::shorten;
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
    MarkRate,
    Seed,
    Trimming,
}

impl Choice {
    /// Its name, and a summary.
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
            Choice::Tuning(Tuning { mark_rate, .. }, Setting::MarkRate) => {
                return (format!("mark {mark_rate}"), mark_rate.summary());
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

    /// The program as it was written, and then each stage.
    pub fn stages() -> Vec<Choice> {
        let mut choices = vec![Choice::Stage(None)];
        choices.extend(Stage::ALL.map(|stage| Choice::Stage(Some(stage))));
        choices
    }

    /// The tunings that differ from `now` in at most one setting.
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
        if !schedules.contains(&now.schedule) {
            schedules.push(now.schedule);
        }
        let mut choices: Vec<Choice> = schedules
            .into_iter()
            .map(|schedule| Choice::Tuning(Tuning { schedule, ..now }, Setting::Schedule))
            .collect();
        for mark_rate in ["1", "2", "8", "all"].into_iter().flat_map(str::parse) {
            if mark_rate != now.mark_rate {
                choices.push(Choice::Tuning(
                    Tuning { mark_rate, ..now },
                    Setting::MarkRate,
                ));
            }
        }
        let seed = now.seed.wrapping_add(1);
        choices.push(Choice::Tuning(Tuning { seed, ..now }, Setting::Seed));
        let trims = !now.trims;
        choices.push(Choice::Tuning(Tuning { trims, ..now }, Setting::Trimming));
        choices
    }
}

pub enum Overlay {
    Help {
        page: usize,
    },
    /// The action that opened it also moves to the next choice.
    Picker {
        title: &'static str,
        opener: Action,
        choices: Vec<Choice>,
        selected: usize,
    },
}

/// What becomes of an overlay after an action.
pub enum Reply {
    Stay,
    Close,
    Chosen(Choice),
}

impl Overlay {
    pub fn help() -> Overlay {
        Overlay::Help { page: 0 }
    }

    /// The picker that an action needs, if any.
    pub fn for_action(action: Action, stepper: &mut Stepper) -> Option<Overlay> {
        let current = stepper.lane().timeline.strategy();
        let fitting = current.peers();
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
                Choice::stages(),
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
            Overlay::Help { page } => match action {
                Action::Back | Action::Up | Action::PageUp => *page = page.saturating_sub(1),
                Action::Step | Action::Down | Action::PageDown => *page += 1,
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
            Overlay::Help { page } => help::draw(surface, screen, page),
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
    let mut name_width = 0;
    let mut summary_width = 0;
    for choice in choices {
        let (name, summary) = choice.words();
        name_width = name_width.max(name.len());
        summary_width = summary_width.max(summary.len());
    }
    let hint = format!(
        "{} picks · {} closes",
        surface.keys.label(Action::Fold),
        surface.keys.label(Action::Cancel)
    );
    let size = (name_width + summary_width + 5, choices.len());
    let inner = dialog(surface, screen, title, size, hint);
    let first = (selected + 1).saturating_sub(inner.height.into());
    for (index, &choice) in choices.iter().enumerate().skip(first) {
        let (name, summary) = choice.words();
        list_row(
            surface,
            row(inner, index - first),
            [&format!("{name:name_width$}"), &summary],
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
    let room = usize::from(area.width).saturating_sub(name.chars().count() + 5);
    let summary = shorten(summary, room.max(1));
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
