//! The help: every action with its keys, and a legend of the picture.
//!
//! It is made from the table of actions and the keymap, so it cannot go stale.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::overlay::dialog;
use super::surface::{Surface, indented, row, styled};
use crate::config::{Action, ActionGroup, Theme};
use crate::scene::{Tag, Tone};

const GAP: usize = 2;
/// A column of text with the gap after it.
const COLUMN_WIDTH: usize = 37 + GAP;

/// `scroll` is cut back to the rows that there are.
pub fn draw(surface: &mut Surface, screen: Rect, scroll: &mut usize) {
    let count = (usize::from(screen.width - 2) / COLUMN_WIDTH).clamp(1, 3);
    let columns = in_columns(sections(surface), count);
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let hidden = height.saturating_sub(usize::from(screen.height - 2));
    *scroll = hidden.min(*scroll);
    let more = if *scroll < hidden {
        format!("{} for more · ", surface.keys.label(Action::Down))
    } else {
        String::new()
    };
    let hint = format!("{more}{} closes", surface.keys.label(Action::Cancel));
    let width = count * COLUMN_WIDTH - GAP;
    let inner = dialog(surface, screen, "Help", (width, height), hint);
    for (index, column) in columns.into_iter().enumerate() {
        for (line, text) in column.into_iter().skip(*scroll).enumerate() {
            surface.line(indented(row(inner, line), index * COLUMN_WIDTH), text);
        }
    }
}

/// Each section goes to the column that is shortest so far.
fn in_columns(sections: Vec<Vec<Line>>, count: usize) -> Vec<Vec<Line>> {
    let mut columns: Vec<Vec<Line>> = vec![Vec::new(); count];
    for section in sections {
        if let Some(column) = columns.iter_mut().min_by_key(|column| column.len()) {
            if !column.is_empty() {
                column.push(Line::default());
            }
            column.extend(section);
        }
    }
    columns
}

fn sections(surface: &Surface) -> Vec<Vec<Line<'static>>> {
    let mut sections = Vec::new();
    for group in ActionGroup::ALL {
        sections.push(actions_of(group, surface));
    }
    sections.push(legend(surface.theme));
    sections
}

fn actions_of(group: ActionGroup, surface: &Surface) -> Vec<Line<'static>> {
    let mut lines = vec![Line::from(styled(group.title(), surface.theme.header))];
    for &action in Action::ALL.iter() {
        let description = action.description();
        if description.group == group {
            let keys = surface.keys.labels(action).collect::<Vec<_>>().join(" ");
            lines.push(entry(&keys, surface.theme.key, description.help));
        }
    }
    lines
}

fn legend(theme: &Theme) -> Vec<Line<'static>> {
    vec![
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
            theme.tone(Tone::Shared(Tag(1))),
            "shared: edges meet here",
        ),
        entry("→", Style::new(), "indirection"),
        entry("(f …)", theme.muted, "folded; select to open"),
    ]
}

fn entry(sign: &str, style: Style, meaning: &'static str) -> Line<'static> {
    let padding = " ".repeat(12usize.saturating_sub(sign.chars().count()).max(1));
    Line::from(vec![styled(sign, style), padding.into(), meaning.into()])
}
