//! The list of definitions, the source of the selected one, and the prompt.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::completion::Completion;
use super::{Definitions, LineReading, Row, RowKind, prefix_form};
use crate::config::Action;
use crate::draw;
use crate::scene::{Text, shorten};
use crate::source::count;
use crate::ui::chrome::{self, ScreenFrame};
use crate::ui::surface::{Surface, Target, indented, row, styled};
use crate::ui::view::source;

/// A longer name pushes its type to the right, rather than everyone's.
const WIDEST_NAME: usize = 18;
/// From this width on, the source stands beside the list.
const SIDE_BY_SIDE: u16 = 110;

impl Definitions {
    /// Gives the actions for the footer, unless keys go to the prompt.
    pub fn draw(
        &mut self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        name: &str,
    ) -> Option<Vec<Action>> {
        self.header(surface, frame.header, name);
        let prompt_height = if frame.body.height >= 14 { 5 } else { 4 };
        let [top, prompt] = Layout::vertical([Fill(1), Length(prompt_height)]).areas(frame.body);
        let [list, source] = if top.width >= SIDE_BY_SIDE {
            Layout::horizontal([Fill(1), Fill(1)]).areas(top)
        } else if top.height >= 12 {
            let wanted = self.rows.len().min(999) as u16 + 2;
            Layout::vertical([Length(wanted.clamp(3, top.height * 3 / 5)), Fill(1)]).areas(top)
        } else {
            [top, Rect::ZERO]
        };
        self.list(surface, list);
        if !source.is_empty() {
            self.source(surface, source);
        }
        self.prompt(surface, prompt);
        let actions = [
            Action::Down,
            Action::Fold,
            Action::Expression,
            Action::Edit,
            Action::Samples,
        ];
        (!self.is_typing).then(|| actions.into())
    }

    /// For the footer, while keys go to the prompt.
    pub fn keys(&self, can_go_back: bool) -> Vec<(String, &'static str)> {
        let escape = match self.line.text() {
            "" if can_go_back => "back",
            "" => "edit, help, quit",
            _ => "clear",
        };
        let history = self.line.has_history().then_some(("↑", "earlier"));
        let keys = [("Enter", "step"), ("Tab", "complete")]
            .into_iter()
            .chain(history);
        keys.chain([("PgDn", "browse"), ("Esc", escape)])
            .map(|(key, word)| (key.into(), word))
            .collect()
    }

    fn header(&self, surface: &mut Surface, area: Rect, name: &str) {
        let theme = surface.theme;
        let values = self
            .rows
            .iter()
            .filter(|row| matches!(row.kind, RowKind::Value(_)))
            .count();
        let mut status = vec![styled(count(values, "definition"), theme.header)];
        if let set_aside @ 1.. = self.document.set_aside.own().count() {
            status.extend([
                styled(" · ", theme.muted),
                styled(format!("{set_aside} set aside"), theme.caution),
            ]);
        }
        chrome::header(surface, area, name, status);
    }

    fn list(&mut self, surface: &mut Surface, area: Rect) {
        let theme = surface.theme;
        let inner = surface.frame(
            area,
            vec![styled("Definitions", theme.header)],
            !self.is_typing,
        );
        let height = usize::from(inner.height).max(1);
        if self.rows.is_empty() {
            surface.line(
                inner,
                styled(
                    "This file defines nothing, but its imports are in scope.",
                    theme.muted,
                ),
            );
        }
        if !(self.drawn_from..self.drawn_from + height).contains(&self.selected) {
            self.drawn_from = self.selected.saturating_sub(height / 2);
        }
        self.drawn_from = self.drawn_from.min(self.rows.len().saturating_sub(height));
        let widths = self
            .rows
            .iter()
            .filter(|row| !matches!(row.kind, RowKind::Type))
            .map(|row| prefix_form(row.name).width());
        let names = widths
            .filter(|&width| width <= WIDEST_NAME)
            .max()
            .unwrap_or(0);
        for (line, (index, listed)) in self
            .rows
            .iter()
            .enumerate()
            .skip(self.drawn_from)
            .take(height)
            .enumerate()
        {
            let pointer = styled(if index == self.selected { "▶ " } else { "  " }, theme.key);
            let rest = self.row_text(
                surface,
                listed,
                names,
                usize::from(inner.width).saturating_sub(2),
            );
            surface.line(row(inner, line), [vec![pointer], rest].concat());
            surface.hit(row(inner, line), Target::Definition(index));
        }
        if self.rows.len() > height {
            let place = styled(
                format!("{} of {}", self.selected + 1, self.rows.len()),
                theme.muted,
            );
            surface.on_border(row(area, usize::from(area.height) - 1), 0, vec![place]);
        }
    }

    /// `names` is the width of the column of names.
    fn row_text(
        &self,
        surface: &Surface,
        listed: &Row,
        names: usize,
        width: usize,
    ) -> Vec<Span<'static>> {
        let theme = surface.theme;
        let name = prefix_form(listed.name);
        let name = format!("{name}{}", " ".repeat(names.saturating_sub(name.width())));
        let fitted = |text: &str| shorten(text, width.saturating_sub(name.width() + 4).max(1));
        match &listed.kind {
            RowKind::Type => {
                let written = self.document.sources.main().on_one_line(listed.span);
                vec![styled(shorten(&written, width.max(1)), theme.constructor)]
            }
            RowKind::Value(None) => vec![styled(&name, theme.name)],
            RowKind::Value(Some(written)) => {
                vec![
                    styled(&name, theme.name),
                    styled(" :: ", theme.muted),
                    styled(fitted(written), theme.text),
                ]
            }
            RowKind::SetAside(need, _) => {
                let why = fitted(&format!("set aside: needs {need}").replace('`', ""));
                vec![styled(format!("{name} -- {why}"), theme.muted)]
            }
        }
    }

    fn source(&self, surface: &mut Surface, area: Rect) {
        let file = self.document.sources.main();
        let selected = self.rows.get(self.selected);
        let bytes = selected
            .and_then(|row| file.range(row.span))
            .unwrap_or(0..0);
        let title = format!("{}:{}", file.short_name(), file.place(bytes.start).line);
        let mut inner = surface.frame(area, vec![styled(title, surface.theme.header)], false);
        if let Some(RowKind::SetAside(_, error)) = selected.map(|row| &row.kind) {
            let why = Text::prose(&Text::requote(&error.message));
            let needed = draw::wrap(&draw::toned(&why), inner.width.into())
                .len()
                .min(3) as u16;
            let [reason, rest] = Layout::vertical([Length(needed), Fill(1)])
                .spacing(u16::from(inner.height > 8))
                .areas(inner);
            surface.prose(reason, &why);
            inner = rest;
        }
        source::excerpt(surface, inner, &self.document, bytes);
    }

    fn prompt(&mut self, surface: &mut Surface, area: Rect) {
        let theme = surface.theme;
        let inner = surface.frame(
            area,
            vec![styled("Step an expression", theme.header)],
            self.is_typing,
        );
        let [typed, below] = Layout::vertical([Length(1), Fill(1)]).areas(inner);
        surface.hit(area, Target::Action(Action::Expression));
        surface.line(typed, styled("› ", theme.key));
        let typed = indented(typed, 2);
        self.line.area.set_cursor_style(if self.is_typing {
            Style::new().reversed()
        } else {
            Style::new()
        });
        self.line.area.render(typed, surface.buffer);
        match (&self.line.completion, &self.line.verdict) {
            (Some(completion), _) => candidates(surface, indented(below, 2), completion),
            (_, Some(LineReading::Ready(Some(written)))) => {
                surface.line(
                    below,
                    vec![styled("✓ ", theme.good), styled(":: ", theme.muted)],
                );
                surface.prose(indented(below, 5), &Text::prose(&Text::quote(written)));
            }
            (_, Some(LineReading::Ready(None))) => surface.line(
                below,
                vec![styled("✓ ", theme.good), "ready to step".into()],
            ),
            (
                _,
                Some(LineReading::Mistaken {
                    message,
                    hint,
                    place,
                }),
            ) => {
                surface.line(below, styled("✗", theme.bad));
                let hint = hint
                    .as_ref()
                    .map_or(String::new(), |hint| format!(" — {hint}"));
                surface.prose(
                    indented(below, 2),
                    &Text::prose(&Text::requote(&format!("{message}{hint}"))),
                );
                let text = self.line.text();
                if let Some((before, marked)) = place
                    .as_ref()
                    .and_then(|bytes| text.get(..bytes.start).zip(text.get(bytes.clone())))
                {
                    let scrolled = usize::from(self.line.area.scroll_offset().1);
                    let start = indented(typed, before.width().saturating_sub(scrolled));
                    let width = (before.width() + marked.width())
                        .saturating_sub(scrolled)
                        .min(marked.width());
                    surface.buffer.set_style(
                        Rect {
                            width: start.width.min(width.min(999) as u16),
                            ..start
                        },
                        theme.culprit,
                    );
                }
            }
            (_, Some(LineReading::Empty) | None) => {
                surface.line(indented(below, 2), styled(self.invitation(), theme.muted))
            }
        }
    }

    fn invitation(&self) -> &'static str {
        match (
            !self.document.program.has_tasks(),
            &self.document.set_aside.main,
        ) {
            (false, _) => "Type an expression, or press Enter to step the file's own.",
            (true, Some(_)) => "main is set aside. Type an expression that uses the rest.",
            (true, None) => "Type an expression that uses these definitions.",
        }
    }
}

/// On one line, which starts late enough to show the chosen one.
fn candidates(surface: &mut Surface, area: Rect, Completion { candidates, chosen }: &Completion) {
    let theme = surface.theme;
    let mut room = usize::from(area.width).saturating_sub(2);
    let up_to_chosen = candidates[..=chosen.unwrap_or(0)].iter().rev();
    let fitting = up_to_chosen.take_while(|name| {
        let fits = name.width() + 2 <= room;
        room = room.saturating_sub(name.width() + 2);
        fits
    });
    let first = chosen.unwrap_or(0) + 1 - fitting.count().max(1);
    let mut spans = Vec::new();
    for (index, name) in candidates
        .iter()
        .enumerate()
        .skip(first)
        .take(area.width.into())
    {
        spans.extend([
            styled(
                name,
                if Some(index) == *chosen {
                    theme.selected
                } else {
                    theme.name
                },
            ),
            "  ".into(),
        ]);
    }
    surface.line(area, spans);
    surface.line(
        row(area, 1),
        styled(
            format!("{}; Tab takes the next", count(candidates.len(), "name")),
            theme.muted,
        ),
    );
}
