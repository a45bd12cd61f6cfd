//! The list of samples, with the selected one's source beside or below it.

use ratatui::layout::{Constraint, Layout};

use super::chrome::{self, ScreenFrame};
use super::overlay::list_row;
use super::surface::{Surface, Target, row, styled};
use super::view::source;
use crate::config::Action;
use crate::samples::SAMPLES;

#[derive(Default)]
pub struct Gallery {
    pub selected: usize,
}

impl Gallery {
    pub fn act(&mut self, action: Action, count: u64) {
        let (count, last) = (count as usize, SAMPLES.len() - 1);
        self.selected = match action {
            Action::Up => self.selected.saturating_sub(count),
            Action::Down => self.selected + count,
            Action::PageUp => self.selected.saturating_sub(10),
            Action::PageDown => self.selected + 10,
            Action::Start => 0,
            Action::End => last,
            _ => self.selected,
        }
        .min(last);
    }

    /// Gives the actions for the footer.
    pub fn draw(
        &self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        can_go_back: bool,
    ) -> Vec<Action> {
        let theme = surface.theme;
        let invitation = format!(
            "or bring your own: {} types a term, {} a program",
            surface.keys.label(Action::Expression),
            surface.keys.label(Action::Edit)
        );
        let invitation = if frame.header.width >= 76 {
            &invitation
        } else {
            ""
        };
        chrome::header(
            surface,
            frame.header,
            "samples",
            vec![styled(invitation, theme.muted)],
        );
        let preview_height = if frame.body.height >= 18 {
            (frame.body.height / 3).max(frame.body.height.saturating_sub(SAMPLES.len() as u16 + 2))
        } else {
            0
        };
        let [list, preview] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(preview_height)])
                .areas(frame.body);
        let inner = surface.frame(
            list,
            vec![styled("Pick a program to step", theme.header)],
            true,
        );
        let names = SAMPLES
            .iter()
            .map(|sample| sample.name().len())
            .max()
            .unwrap_or(0);
        let first = self
            .selected
            .saturating_sub(usize::from(inner.height) / 2)
            .min(SAMPLES.len().saturating_sub(inner.height.into()));
        for (line, (index, sample)) in SAMPLES
            .iter()
            .enumerate()
            .skip(first)
            .take(inner.height.into())
            .enumerate()
        {
            list_row(
                surface,
                row(inner, line),
                [&format!("{:names$}", sample.name()), sample.lesson()],
                index == self.selected,
                Target::Sample(index),
            );
        }
        surface.on_border(
            row(list, usize::from(list.height) - 1),
            0,
            vec![styled(
                format!("{} of {}", self.selected + 1, SAMPLES.len()),
                theme.muted,
            )],
        );
        if preview_height > 0 {
            let sample = &SAMPLES[self.selected];
            let inner = surface.frame(preview, vec![styled(sample.file, theme.header)], false);
            source::preview(surface, inner, sample.text);
        }
        [Action::Down, Action::Fold, Action::Expression, Action::Edit]
            .into_iter()
            .chain(can_go_back.then_some(Action::Cancel))
            .collect()
    }
}
