//! The help: every action with its keys, and a legend of the picture, on pages. The first page is
//! for the first ten minutes.
//!
//! It is made from the table of actions and the keymap, so it cannot go stale. A *section* is a
//! heading and the lines below it.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::overlay::dialog;
use super::surface::{Surface, Target, indented, row, styled};
use crate::config::{Action, ActionGroup, Theme};
use crate::draw::Sign;
use crate::scene::{Tag, Tone};

const GAP: usize = 2;
/// A column of text with the gap after it.
const COLUMN_WIDTH: usize = 37 + GAP;
/// The columns before the meaning of a key or a sign.
const SIGN_WIDTH: usize = 12;

type Section = Vec<Line<'static>>;
type Column = Vec<Line<'static>>;

struct Page {
    title: &'static str,
    columns: Vec<Column>,
}

/// How much a page holds.
#[derive(Clone, Copy)]
struct Room {
    columns: usize,
    rows: usize,
}

/// `page` counts from 0, and is cut back to the pages that there are.
pub fn draw(surface: &mut Surface, screen: Rect, page: &mut usize) {
    let room = Room {
        columns: (usize::from(screen.width - 2) / COLUMN_WIDTH).clamp(1, 3),
        rows: usize::from(screen.height - 2),
    };
    let mut pages = pages(surface, room);
    *page = (pages.len() - 1).min(*page);
    // The box is the same for every page, so that it stands still as they turn.
    let columns = pages.iter().flat_map(|page| &page.columns);
    let height = columns.map(Vec::len).max().unwrap_or(0);
    // A sliver of the screen beside the box would look like a second border.
    let needed = room.columns * COLUMN_WIDTH - GAP;
    let width = if needed + 8 > screen.width.into() {
        screen.width.into()
    } else {
        needed
    };
    let has_more = *page + 1 < pages.len();
    let (turn, words) = if has_more {
        (Action::Step, "for more")
    } else {
        (Action::Back, "goes back")
    };
    let hint = format!(
        "{} {words} · {} closes",
        surface.keys.label(turn),
        surface.keys.label(Action::Cancel)
    );
    let place = format!("Help {}/{}", *page + 1, pages.len());
    let Page { title, columns } = pages.swap_remove(*page);
    let title = format!("{place} · {title}");
    let inner = dialog(surface, screen, &title, (width, height), hint);
    if has_more {
        surface.hit(inner, Target::Action(Action::PageDown));
    }
    for (index, column) in columns.into_iter().enumerate() {
        for (line, text) in column.into_iter().enumerate() {
            surface.line(indented(row(inner, line), index * COLUMN_WIDTH), text);
        }
    }
}

/// The legend is on the first page if that has a column to spare, and otherwise opens the second.
fn pages(surface: &Surface, room: Room) -> Vec<Page> {
    let section = |group| actions_of(group, surface);
    let mut first = Vec::from(ActionGroup::FIRST.map(section));
    let mut later = Vec::from(ActionGroup::LATER.map(section));
    let legend = legend(surface.theme);
    if room.columns > 2 && legend.len() <= room.rows {
        first.push(legend);
    } else {
        later.insert(0, legend);
    }
    let mut pages = Vec::new();
    for (title, sections) in [("the first ten minutes", first), ("going further", later)] {
        for columns in balanced(&sections, room).chunks(room.columns) {
            let columns = columns.to_vec();
            pages.push(Page { title, columns });
        }
    }
    pages
}

/// The shortest columns that take no more pages than full ones would.
fn balanced(sections: &[Section], room: Room) -> Vec<Column> {
    let full = in_columns(sections, room.rows);
    let most = full.len().next_multiple_of(room.columns);
    let longest = sections.iter().map(Vec::len).max().unwrap_or(0);
    (longest..room.rows)
        .map(|rows| in_columns(sections, rows))
        .find(|columns| columns.len() <= most)
        .unwrap_or(full)
}

/// A section is divided only if it is longer than a column, and each part then has its heading.
fn in_columns(sections: &[Section], rows: usize) -> Vec<Column> {
    let mut columns: Vec<Column> = Vec::new();
    for (heading, entries) in sections.iter().filter_map(|section| section.split_first()) {
        for part in entries.chunks(rows.saturating_sub(1).max(1)) {
            let lines = [heading].into_iter().chain(part).cloned();
            match columns.last_mut() {
                Some(column) if column.len() + 2 + part.len() <= rows => {
                    column.push(Line::default());
                    column.extend(lines);
                }
                _ => columns.push(lines.collect()),
            }
        }
    }
    columns
}

fn actions_of(group: ActionGroup, surface: &Surface) -> Section {
    let theme = surface.theme;
    let mut lines = vec![Line::from(styled(group.title(), theme.header))];
    for &action in Action::ALL.iter() {
        let description = action.description();
        if description.group != group {
            continue;
        }
        let keys = surface.keys.labels(action).collect::<Vec<_>>().join(" ");
        if keys.is_empty() {
            lines.push(entry("no key", theme.muted, description.help));
        } else if keys.chars().count() < SIGN_WIDTH {
            lines.push(entry(&keys, theme.key, description.help));
        } else {
            lines.push(Line::from(styled(&keys, theme.key)));
            lines.push(entry("", theme.key, description.help));
        }
        if action == Action::Step
            && let Some(key) = surface.keys.labels(action).next()
        {
            lines.push(entry(&format!("25 {key}"), theme.key, "take 25 steps"));
        }
    }
    lines
}

fn legend(theme: &Theme) -> Vec<Line<'static>> {
    let mut lines = vec![
        Line::from(styled("In the picture", theme.header)),
        entry(" f ", theme.redex_root, "root of the next redex"),
        entry(" f ", theme.result_root, "just overwritten"),
        entry(
            "x:",
            theme.tone(Tone::Shared(Tag(1))),
            "a shared node's name",
        ),
    ];
    for sign in Sign::ALL {
        let glyphs = sign.glyphs();
        let symbols: String = glyphs.iter().map(|glyph| glyph.symbol).collect();
        lines.push(entry(&symbols, theme.glyph(glyphs[0]), sign.meaning()));
    }
    lines
}

fn entry(sign: &str, style: Style, meaning: &'static str) -> Line<'static> {
    let padding = " ".repeat(SIGN_WIDTH.saturating_sub(sign.chars().count()).max(1));
    Line::from(vec![styled(sign, style), padding.into(), meaning.into()])
}
