//! How the next redex is found: a line for each move of the labels.

use ratatui::layout::Rect;

use super::listing;
use crate::draw::{self, Emphasis, Selection, glyphs};
use crate::scene::{Text, Tone};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::Surface;

const MOST_SHOWN: usize = 60;

pub fn draw(surface: &mut Surface, area: Rect, lane: &mut Lane, pane: &mut Pane) {
    let now = lane.timeline.now();
    let width = usize::from(area.width);
    let shifts = now.scene.shifts();
    if lane.timeline.last_number() == Some(now.step) {
        return surface.prose(area, &Text::prose("The search finds no redex."));
    }
    let first = shifts.len().saturating_sub(MOST_SHOWN);
    let longest = now.scene.line.string.chars().count() + 8;
    let column = longest.min(width.saturating_sub(24).max(width * 2 / 3));
    let muted = |text: &str| glyphs(text, Tone::Muted, Emphasis::None);
    let mut rows = Vec::new();
    for (index, shift) in shifts.iter().enumerate().skip(first) {
        let lead = if index == 0 { "  " } else { "⇒ " };
        let mut term = draw::fit(
            &now.scene.labelled(shift),
            column,
            Selection::default(),
            false,
        );
        // The pane scrolls to what is marked as the redex, so only the last row may be.
        let is_last = index + 1 == shifts.len();
        for glyph in &mut term {
            if glyph.emphasis == Emphasis::Redex && !is_last {
                glyph.emphasis = Emphasis::Related;
            }
        }
        let gap = " ".repeat(column.saturating_sub(draw::width(&term)) + 1);
        let reason = muted(&format!("{gap}{}", shift.reason));
        rows.push(draw::crop(&[muted(lead), term, reason].concat(), width));
    }
    listing::scrolled(surface, area, &rows, pane);
}
