//! The header and the footer, which every screen has.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::{Surface, Target, indented, styled};
use crate::config::{Action, Theme};
use crate::machine::Status;
use crate::scene::{Text, shorten};

const LEAST_WIDTH: u16 = 40;
const LEAST_HEIGHT: u16 = 10;

pub struct ScreenFrame {
    pub header: Rect,
    pub body: Rect,
    pub footer: Rect,
}

/// Divides the window, or says that it is too small.
pub fn frame(surface: &mut Surface, area: Rect) -> Option<ScreenFrame> {
    if area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT {
        let quit = surface.keys.label(Action::Quit);
        let message =
            format!("Too small: thunkscope needs {LEAST_WIDTH} by {LEAST_HEIGHT}. {quit} quits.");
        surface.prose(area, &Text::prose(&message));
        return None;
    }
    let [header, body, footer] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
    ])
    .areas(area);
    Some(ScreenFrame {
        header,
        body,
        footer,
    })
}

/// The status on the right always shows; the names on the left give way to it.
pub fn header(surface: &mut Surface, area: Rect, name: &str, mut status: Vec<Span<'static>>) {
    status.push(" ".into());
    let status = Line::from(status);
    let room = usize::from(area.width).saturating_sub(status.width() + 2);
    let product = if room >= name.chars().count() + 13 {
        " thunkscope "
    } else {
        ""
    };
    if room > 4 {
        let name = shorten(name, room - product.len() - 1);
        surface.line(
            area,
            vec![
                styled(product, surface.theme.focus.bold()),
                styled(format!(" {name}"), surface.theme.header),
            ],
        );
    }
    surface.line(area, status.right_aligned());
}

/// A notice, or as many of the actions as fit. Help and quit always do.
pub fn footer(surface: &mut Surface, area: Rect, actions: &[Action], notice: Option<&str>) {
    let mut rest = indented(area, 1);
    if let Some(notice) = notice {
        surface.line(rest, styled(notice, surface.theme.caution));
        return;
    }
    let last = footer_entries(surface, &[Action::Help, Action::Quit]);
    let mut taken: usize = last.iter().map(|(_, line)| line.width()).sum();
    let mut entries = Vec::new();
    for (action, line) in footer_entries(surface, actions) {
        taken += line.width();
        if taken > usize::from(area.width + 1) {
            break;
        }
        entries.push((action, line));
    }
    entries.extend(last);
    for (action, line) in entries {
        let width = line.width();
        let button = Rect {
            width: width as u16,
            ..rest
        };
        surface.hit(button, Target::Action(action));
        surface.line(rest, line);
        rest = indented(rest, width);
    }
}

/// Each action that has a key, with that key and a word.
fn footer_entries(surface: &Surface, actions: &[Action]) -> Vec<(Action, Line<'static>)> {
    let mut entries = Vec::new();
    for &action in actions {
        if let Some(key) = surface.keys.labels(action).next() {
            let brief = format!(" {}  ", action.description().brief);
            let line = Line::from(vec![
                styled(key, surface.theme.key),
                styled(brief, surface.theme.muted),
            ]);
            entries.push((action, line));
        }
    }
    entries
}

/// Keys that are not actions, each with a word.
pub fn keys(surface: &mut Surface, area: Rect, keys: &[(String, &str)]) {
    let entry = |(key, word): &(String, &str)| {
        [
            styled(key, surface.theme.key),
            styled(format!(" {word}  "), surface.theme.muted),
        ]
    };
    let line: Line = keys.iter().flat_map(entry).collect();
    surface.line(indented(area, 1), line);
}

pub fn status_style(theme: &Theme, status: Status) -> Style {
    match status {
        Status::Done => theme.good,
        Status::Loop | Status::Limit | Status::Waiting => theme.caution,
        Status::Stuck | Status::Error => theme.bad,
    }
}
