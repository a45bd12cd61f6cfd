//! The editor: the text, and under it what is wrong with it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Clear, Widget};
use ratatui_textarea::{CursorMove, TextArea};
use unicode_width::UnicodeWidthChar;

use super::chrome::{self, ScreenFrame};
use super::surface::{Surface, indented, row, styled};
use crate::config::{Action, FileError};
use crate::scene::Text;
use crate::source::{Place, Sources, Span, visible_char};

const TAB: usize = 8;

pub struct Editor {
    area: TextArea<'static>,
    /// What reading the text gave. `None` while that has yet to be done.
    pub verdict: Option<Result<Option<String>, FileError>>,
    /// Where the text was last drawn.
    drawn: Rect,
    /// The cursor has jumped, and should be drawn with lines below it.
    must_centre: bool,
}

/// Says whether the text changed.
pub fn type_key(area: &mut TextArea, key: KeyEvent) -> bool {
    match key.code {
        // AltGr, which many keyboards need for a backslash, can arrive as Ctrl and Alt.
        KeyCode::Char(c)
            if key
                .modifiers
                .contains(KeyModifiers::CONTROL | KeyModifiers::ALT)
                && !c.is_ascii_alphabetic() =>
        {
            area.insert_str(c.to_string())
        }
        _ => area.input(key),
    }
}

/// `line 3`, with the name of the file if that is not the user's own.
pub fn whereabouts(sources: &Sources, span: Span) -> Option<String> {
    let (file, bytes) = sources
        .locate(span)
        .filter(|(file, _)| !file.is_given_expression())?;
    let line = file.place(bytes.start).line;
    Some(if std::ptr::eq(file, sources.main()) {
        format!("line {line}")
    } else {
        format!("{}, line {line}", file.name)
    })
}

impl Editor {
    pub fn new(text: &str) -> Editor {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.set_cursor_line_style(Style::new());
        area.set_max_histories(10_000);
        area.set_tab_length(TAB as u8);
        area.move_cursor(CursorMove::Bottom);
        area.move_cursor(CursorMove::End);
        Editor {
            area,
            verdict: None,
            drawn: Rect::ZERO,
            must_centre: false,
        }
    }

    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    /// Says whether the text changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        match (key.code, key.modifiers) {
            (KeyCode::Char('z'), KeyModifiers::CONTROL) => self.area.undo(),
            (KeyCode::Char('y'), KeyModifiers::CONTROL) => self.area.redo(),
            (KeyCode::Char('v'), KeyModifiers::CONTROL) => self.area.paste(),
            (KeyCode::Tab, _) => self.area.insert_str("  "),
            _ => type_key(&mut self.area, key),
        }
    }

    pub fn paste(&mut self, text: &str) {
        self.area.insert_str(
            text.replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace('\0', ""),
        );
    }

    pub fn go_to_a_last_empty_line(&mut self) {
        self.area.cancel_selection();
        self.area.move_cursor(CursorMove::Bottom);
        self.area.move_cursor(CursorMove::End);
        if self.area.cursor().1 > 0 {
            self.area.insert_newline();
        }
    }

    pub fn go_to(&mut self, Place { line, column }: Place) {
        self.area.cancel_selection();
        self.area.move_cursor(CursorMove::Top);
        self.area.move_cursor(CursorMove::Head);
        // A jump reaches only as far as a `u16` does.
        for _ in 1..line {
            self.area.move_cursor(CursorMove::Down);
        }
        for _ in 1..column {
            self.area.move_cursor(CursorMove::Forward);
        }
        self.must_centre = true;
    }

    pub fn scroll(&mut self, rows: i16) {
        self.area.scroll((rows, 0));
    }

    pub fn click(&mut self, at: Position) {
        let (top, left) = self.area.scroll_offset();
        if self.drawn.contains(at) {
            let column = (at.x - self.drawn.x + left).saturating_sub(self.area.line_number_width());
            self.area.cancel_selection();
            self.area.move_cursor(CursorMove::Jump(
                (at.y - self.drawn.y).saturating_add(top),
                column,
            ));
        }
    }

    /// The place of the mistake, and how many characters it has on that line.
    pub fn mistake(&self) -> Option<(Place, usize)> {
        let FileError {
            diagnostic,
            sources,
        } = self.verdict.as_ref()?.as_ref().err()?;
        let (file, bytes) = (sources.main(), sources.main().range(diagnostic.span)?);
        Some((
            file.place(bytes.start),
            file.text[bytes]
                .chars()
                .take_while(|&c| c != '\n')
                .count()
                .max(1),
        ))
    }

    pub fn draw(
        &mut self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        name: &str,
        shows_lambda: bool,
    ) {
        let (theme, cursor) = (surface.theme, self.area.cursor());
        chrome::header(
            surface,
            frame.header,
            name,
            vec![styled(
                format!("line {}, column {}", cursor.0 + 1, cursor.1 + 1),
                theme.muted,
            )],
        );
        let [top, bottom] =
            Layout::vertical([Fill(1), Length(if frame.body.height >= 14 { 3 } else { 2 })])
                .areas(frame.body);
        self.drawn = surface.frame(top, vec![styled("Editor", theme.header)], true);
        self.area.set_line_number_style(theme.muted);
        self.area.set_selection_style(theme.selected);
        self.area.render(self.drawn, surface.buffer);
        if std::mem::take(&mut self.must_centre) && cursor.0 >= self.drawn.height.into() {
            let below = self.area.lines().len() - 1 - cursor.0;
            self.area
                .scroll((below.min(usize::from(self.drawn.height) / 2) as i16, 0));
            Clear.render(self.drawn, surface.buffer);
            surface.buffer.set_style(self.drawn, theme.text);
            self.area.render(self.drawn, surface.buffer);
        }
        let first = usize::from(self.area.scroll_offset().0);
        for (index, line) in self
            .area
            .lines()
            .iter()
            .skip(first)
            .take(self.drawn.height.into())
            .enumerate()
        {
            if line.trim_start().starts_with("--") {
                surface
                    .buffer
                    .set_style(row(self.drawn, index), theme.muted);
            }
        }
        for at in self.drawn.positions() {
            let cell = &mut surface.buffer[at];
            match cell.symbol().chars().next() {
                Some('\\') if shows_lambda => _ = cell.set_char('λ'),
                Some(c) if visible_char(c) != c => _ = cell.set_char(visible_char(c)),
                _ => {}
            }
        }
        if let Some((Place { line, column }, length)) = self.mistake() {
            let ((above, left), text) = (
                self.area.scroll_offset(),
                self.area.lines().get(line - 1).map_or("", String::as_str),
            );
            let width = |count: usize| {
                text.chars().take(count).fold(0, |x, c| {
                    if c == '\t' {
                        (x / TAB + 1) * TAB
                    } else {
                        x + c.width().unwrap_or(0)
                    }
                })
            };
            let [start, end] = [column - 1, column - 1 + length].map(|count| {
                (width(count) + usize::from(self.area.line_number_width()))
                    .saturating_sub(left.into())
            });
            if let Some(line) = (line - 1).checked_sub(above.into()) {
                let marked = indented(row(self.drawn, line), start);
                surface.buffer.set_style(
                    Rect {
                        width: marked.width.min((end - start).clamp(1, 999) as u16),
                        ..marked
                    },
                    theme.culprit,
                );
            }
        }
        let (lead, style, told) = match &self.verdict {
            Some(Err(FileError {
                diagnostic,
                sources,
            })) => {
                let lead = whereabouts(sources, diagnostic.span)
                    .map_or("✗".into(), |place| format!("✗ {place}:"));
                (
                    lead,
                    theme.bad,
                    format!(
                        "{}{}",
                        diagnostic.message,
                        diagnostic
                            .hint
                            .as_ref()
                            .map_or(String::new(), |hint| format!(" — {hint}"))
                    ),
                )
            }
            Some(Ok(Some(note))) => ("✓".into(), theme.caution, note.clone()),
            _ => ("✓".into(), theme.good, "ready to step".into()),
        };
        surface.line(indented(bottom, 1), styled(&lead, style));
        surface.prose(
            indented(bottom, lead.chars().count() + 2),
            &Text::prose(&Text::requote(&told)),
        );
    }

    /// For the footer.
    pub fn keys(save: String) -> Vec<(String, &'static str)> {
        [
            ("Esc".into(), "step it"),
            (save, Action::Save.description().brief),
            ("Ctrl-z".into(), "undo"),
            ("Ctrl-y".into(), "redo"),
            ("Shift-→".into(), "select"),
        ]
        .into()
    }
}
