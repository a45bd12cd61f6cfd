//! The frame being drawn: writing to it in the theme's styles, and noting what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Padding, Widget};

use super::overlay::Choice;
use crate::config::{Action, Config, Keymap, Theme};
use crate::draw::{self, Glyph};
use crate::samples::Lesson;
use crate::scene::{Key, Text};
use crate::source::visible_char;

/// Something that can be clicked.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Pane(usize),
    Node(Key),
    Branch(usize),
    Judgement(usize),
    /// By its number on screen, and by how many of the machine's steps lead to it.
    Step(u64),
    State(u64),
    Action(Action),
    Choice(Choice),
    Sample(usize),
    Lesson(Lesson),
    Definition(usize),
    /// A row of the palette.
    Entry(usize),
    /// An answer to a question, by its key.
    Answer(char),
}

/// Where a target was drawn.
pub struct Hit {
    pub area: Rect,
    pub target: Target,
}

pub struct Surface<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub keys: &'a Keymap,
    pub hits: Vec<Hit>,
}

/// One row of an area; empty if the area has no such row.
pub fn row(area: Rect, index: usize) -> Rect {
    Rect {
        y: area.y.saturating_add(index.min(9999) as u16),
        height: 1,
        ..area
    }
    .intersection(area)
}

/// An area without its first `columns`.
pub fn indented(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect {
        x: area.x + columns,
        width: area.width - columns,
        ..area
    }
}

pub fn styled(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(
        text.as_ref().chars().map(visible_char).collect::<String>(),
        style,
    )
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer, config: &'a Config) -> Self {
        buffer.set_style(buffer.area, config.theme.text);
        Surface {
            buffer,
            theme: &config.theme,
            keys: &config.keys,
            hits: Vec::new(),
        }
    }

    pub fn hit(&mut self, area: Rect, target: Target) {
        self.hits.push(Hit { area, target });
    }

    pub fn line<'l>(&mut self, area: Rect, line: impl Into<Line<'l>>) {
        line.into().render(area, self.buffer);
    }

    pub fn spans(&self, glyphs: &[Glyph]) -> Vec<Span<'static>> {
        let runs = glyphs.chunk_by(|a, b| (a.tone, a.emphasis) == (b.tone, b.emphasis));
        runs.map(|run| {
            Span::styled(
                run.iter().map(|glyph| glyph.symbol).collect::<String>(),
                self.theme.glyph(run[0]),
            )
        })
        .collect()
    }

    pub fn glyphs(&mut self, area: Rect, glyphs: &[Glyph]) {
        self.line(area, self.spans(glyphs));
    }

    pub fn rows(&mut self, area: Rect, rows: &[Vec<Glyph>]) {
        for (index, glyphs) in rows.iter().enumerate().take(area.height.into()) {
            self.glyphs(row(area, index), glyphs);
        }
    }

    /// Wrapped text. If it runs over, its last row says so.
    pub fn prose(&mut self, area: Rect, text: &Text) {
        let rows = draw::wrap(&draw::toned(text), area.width.into());
        self.rows(area, &rows);
        if rows.len() > area.height.into() && !area.is_empty() {
            self.line(
                row(area, usize::from(area.height) - 1),
                Line::from(styled("…", self.theme.muted)).right_aligned(),
            );
        }
    }

    /// A titled box, and the area inside it. The focused one is marked as well as coloured.
    pub fn frame(&mut self, area: Rect, title: Vec<Span<'static>>, focused: bool) -> Rect {
        let style = if focused {
            self.theme.focus
        } else {
            self.theme.border
        };
        let lead = styled(if focused { "─ ● " } else { "─ " }, style);
        let plain = Style::reset().patch(self.theme.text);
        let title = title
            .into_iter()
            .map(|span| Span::styled(span.content, plain.patch(span.style)));
        let title: Line = [lead]
            .into_iter()
            .chain(title)
            .chain([" ".into()])
            .collect();
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(style)
            .title(title)
            .padding(Padding::horizontal(1));
        let inner = block.inner(area);
        block.render(area, self.buffer);
        inner
    }

    /// A remark at the right of a box's top or bottom border, if there is room beside `taken`
    /// columns.
    pub fn on_border(&mut self, border: Rect, taken: usize, remark: Vec<Span<'static>>) {
        let remark: Line = [" ".into()]
            .into_iter()
            .chain(remark)
            .chain([" ".into()])
            .collect();
        if remark.width() > 2 && remark.width() + taken + 4 <= border.width.into() {
            let area = Rect {
                x: border.right() - 2 - remark.width() as u16,
                width: remark.width() as u16,
                ..border
            };
            self.buffer
                .set_style(area, Style::reset().patch(self.theme.text));
            self.line(area, remark);
        }
    }
}
