//! The list of samples, with the selected one's source below it.

use ratatui::layout::{Constraint, Layout, Rect};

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
        let count = count as usize;
        let last = SAMPLES.len() - 1;
        let wanted = match action {
            Action::Up => self.selected.saturating_sub(count),
            Action::Down => self.selected + count,
            Action::PageUp => self.selected.saturating_sub(10),
            Action::PageDown => self.selected + 10,
            Action::Start => 0,
            Action::End => last,
            _ => self.selected,
        };
        self.selected = wanted.min(last);
    }

    /// Gives the actions for the footer.
    pub fn draw(
        &self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        can_go_back: bool,
    ) -> Vec<Action> {
        header(surface, frame.header);
        let preview_height = if frame.body.height >= 18 {
            (frame.body.height / 3).max(frame.body.height.saturating_sub(SAMPLES.len() as u16 + 2))
        } else {
            0
        };
        let [list, preview] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(preview_height)])
                .areas(frame.body);
        self.draw_list(surface, list);
        if preview_height > 0 {
            let sample = &SAMPLES[self.selected];
            let title = styled(sample.file, surface.theme.header);
            let inner = surface.frame(preview, vec![title], false);
            source::preview(surface, inner, sample.text, sample.notation());
        }
        let mut actions = vec![Action::Down, Action::Fold, Action::Expression, Action::Edit];
        if can_go_back {
            actions.push(Action::Cancel);
        }
        actions
    }

    /// Scrolled so that the selected sample is in the middle, as far as that leaves no row empty.
    fn draw_list(&self, surface: &mut Surface, area: Rect) {
        let theme = surface.theme;
        let title = styled("Pick a program to step", theme.header);
        let inner = surface.frame(area, vec![title], true);
        let height = usize::from(inner.height);
        let name_width = SAMPLES
            .iter()
            .map(|sample| sample.name().len())
            .max()
            .unwrap_or(0);
        let first = self
            .selected
            .saturating_sub(height / 2)
            .min(SAMPLES.len().saturating_sub(height));
        for (index, sample) in SAMPLES.iter().enumerate().skip(first).take(height) {
            list_row(
                surface,
                row(inner, index - first),
                [&format!("{:name_width$}", sample.name()), sample.lesson()],
                index == self.selected,
                Target::Sample(index),
            );
        }
        let bottom = row(area, usize::from(area.height) - 1);
        let place = format!("{} of {}", self.selected + 1, SAMPLES.len());
        surface.on_border(bottom, 0, vec![styled(place, theme.muted)]);
    }
}

fn header(surface: &mut Surface, area: Rect) {
    let invitation = if area.width >= 76 {
        format!(
            "or bring your own: {} types a term, {} a program",
            surface.keys.label(Action::Expression),
            surface.keys.label(Action::Edit)
        )
    } else {
        String::new()
    };
    let status = vec![styled(invitation, surface.theme.muted)];
    chrome::header(surface, area, "samples", status);
}
