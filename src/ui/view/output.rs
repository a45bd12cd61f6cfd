//! What the program has printed by now, with the lines that were typed for it.
//!
//! Its last rows are a *strip* below the panes, which takes no room while there are none.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::{View, listing};
use crate::config::Action;
use crate::draw::{self, Emphasis, Glyph};
use crate::machine::values::Channel;
use crate::scene::{Tone, count};
use crate::timeline::{MOST_PRINTED, Printout};
use crate::ui::lane::Lane;
use crate::ui::prompt::Prompt;
use crate::ui::stepper::{Pane, Stepper};
use crate::ui::surface::{Surface, indented, row, styled};

const TAB_STOP: usize = 8;
/// A line is typed right after the program's prompt, if that leaves this many columns.
const ROOM_TO_TYPE: usize = 16;
/// What a box's borders and padding take.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;

/// The last is the one that the next character would go on, and may be empty.
fn lines(printout: &Printout) -> Vec<Vec<Glyph>> {
    let mut lines = Vec::new();
    let mut line = Vec::new();
    for (channel, text) in &printout.pieces {
        let tone = match channel {
            None => Tone::Plain,
            Some(Channel::Input(_)) => Tone::Literal,
            Some(Channel::Error(_) | Channel::Trace) => Tone::Muted,
        };
        let glyph = |symbol| Glyph::new(symbol, tone, Emphasis::None);
        for symbol in text.chars().take(2 * MOST_PRINTED) {
            match symbol {
                '\n' => lines.push(std::mem::take(&mut line)),
                '\t' => line.resize((line.len() + 1).next_multiple_of(TAB_STOP), glyph(' ')),
                _ => line.push(glyph(symbol)),
            }
        }
    }
    lines.push(line);
    lines
}

/// With `is_typing`, the last row has room for a line to be typed in.
fn rows(printout: &Printout, width: usize, is_typing: bool) -> Vec<Vec<Glyph>> {
    let mut rows = Vec::new();
    for line in lines(printout) {
        if line.is_empty() {
            rows.push(line);
        } else {
            rows.extend(draw::wrap(&line, width));
        }
    }
    if !is_typing {
        rows.pop_if(|last| last.is_empty());
    } else if rows
        .last()
        .is_some_and(|last| draw::width(last) + ROOM_TO_TYPE > width)
    {
        rows.push(Vec::new());
    }
    rows
}

fn remark_on_the_cut(surface: &Surface) -> Vec<Span<'static>> {
    let remark = format!("only the first {} KiB", MOST_PRINTED >> 10);
    vec![styled(remark, surface.theme.caution)]
}

/// The view, which shows the end until it is scrolled.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    lane: &mut Lane,
    pane: &mut Pane,
) -> Vec<Span<'static>> {
    let printout = lane.timeline.printout();
    let rows = rows(&printout, area.width.into(), false);
    if rows.is_empty() {
        surface.line(
            area,
            styled("Nothing has been printed yet.", surface.theme.muted),
        );
    }
    pane.drawn_from = rows.len();
    listing::scrolled(surface, area, &rows, pane);
    if printout.is_cut {
        return remark_on_the_cut(surface);
    }
    Vec::new()
}

/// Draws the strip at the bottom of `body`, and gives the area that is left. `typed` is the line
/// that is being typed for the program.
pub fn strip(
    surface: &mut Surface,
    body: Rect,
    stepper: &mut Stepper,
    typed: Option<&Prompt>,
) -> Rect {
    let is_in_a_pane = stepper
        .panes
        .iter()
        .any(|pane| pane.visible && pane.view == View::Output);
    if typed.is_none() && (is_in_a_pane || stepper.zoomed) {
        return body;
    }
    let printout = stepper.lane_mut().timeline.printout();
    let width = body.width.saturating_sub(FRAME_WIDTH);
    let rows = rows(&printout, width.into(), typed.is_some());
    if rows.is_empty() {
        return body;
    }
    let height = rows.len().min(usize::from(body.height / 7).max(1));
    let (earlier, shown) = rows.split_at(rows.len() - height);
    let [rest, area] =
        Layout::vertical([Fill(1), Length(height as u16 + FRAME_HEIGHT)]).areas(body);
    let title = match typed {
        Some(_) => "Type a line for the program".into(),
        None if stepper.is_comparing() => {
            format!("Output of {}", stepper.lane().timeline.strategy().name)
        }
        None => "Output".into(),
    };
    let inner = surface.frame(
        area,
        vec![styled(&title, surface.theme.header)],
        typed.is_some(),
    );
    surface.rows(inner, shown);
    if let Some((prompt, last)) = typed.zip(shown.last()) {
        prompt.draw_line(surface, indented(row(inner, height - 1), draw::width(last)));
    }
    let remark = if printout.is_cut {
        remark_on_the_cut(surface)
    } else if earlier.is_empty() || typed.is_some() {
        Vec::new()
    } else {
        let key = surface.keys.label(Action::View);
        let remark = format!("{} above: {key} picks Output", count(earlier.len(), "row"));
        vec![styled(remark, surface.theme.muted)]
    };
    surface.on_border(row(area, 0), title.chars().count() + 5, remark);
    rest
}
