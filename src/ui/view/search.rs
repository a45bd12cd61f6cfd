//! How the next redex is found: a line for each move of the labels.

use ratatui::layout::Rect;

use super::source;
use crate::draw::{self, Emphasis, glyphs};
use crate::scene::{Text, Tone};
use crate::ui::lane::Lane;
use crate::ui::stepper::Pane;
use crate::ui::surface::Surface;

const MOST_SHOWN: usize = 60;

pub fn draw(surface: &mut Surface, area: Rect, lane: &mut Lane, pane: &mut Pane) {
    let (now, width) = (lane.timeline.now(), usize::from(area.width));
    let shifts = now.scene.shifts();
    if lane.timeline.total() == Some(now.step) {
        return surface.prose(area, &Text::prose("The search finds no redex."));
    }
    let (first, longest) = (
        shifts.len().saturating_sub(MOST_SHOWN),
        now.scene.line.string.chars().count() + 8,
    );
    let column = longest.min(width.saturating_sub(24).max(width * 2 / 3));
    let row = |(index, shift): (usize, &crate::scene::Shift)| {
        let lead = glyphs(
            if index == 0 { "  " } else { "⇒ " },
            Tone::Muted,
            Emphasis::None,
        );
        let mut term = draw::fit(
            &now.scene.labelled(shift),
            column,
            Default::default(),
            false,
        );
        // The pane scrolls to what is marked as the redex.
        term.iter_mut()
            .filter(|glyph| glyph.emphasis == Emphasis::Redex && index + 1 < shifts.len())
            .for_each(|glyph| glyph.emphasis = Emphasis::Related);
        let gap = " ".repeat(column.saturating_sub(draw::width(&term)) + 1);
        draw::crop(
            &[
                lead,
                term,
                glyphs(
                    &format!("{gap}{}", shift.reason),
                    Tone::Muted,
                    Emphasis::None,
                ),
            ]
            .concat(),
            width,
        )
    };
    source::scrolled(
        surface,
        area,
        &shifts
            .iter()
            .enumerate()
            .skip(first)
            .map(row)
            .collect::<Vec<_>>(),
        pane,
    );
}
