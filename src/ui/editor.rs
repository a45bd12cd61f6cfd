//! The editor: the text, and under it what is wrong with it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Clear, Widget};
use ratatui_textarea::{CursorMove, DataCursor, TextArea};
use unicode_width::UnicodeWidthChar;

use super::chrome::{self, ScreenFrame};
use super::surface::{Surface, indented, row, styled};
use crate::config::{Action, FileError};
use crate::scene::Text;
use crate::source::{Diagnostic, Place, Sources, Span, visible_char};

/// The columns from one tab stop to the next.
const TAB: usize = 8;

/// What reading a text gave: perhaps a note on how it was read, or an error.
pub type Verdict = Result<Option<String>, FileError>;

pub struct Editor {
    area: TextArea<'static>,
    /// `None` while the text has yet to be read.
    pub verdict: Option<Verdict>,
    pub rereading: Rereading,
    /// Where the text was last drawn.
    drawn: Rect,
    /// The cursor has jumped, and should be drawn with lines below it.
    must_centre: bool,
}

/// Reading a long text takes longer than a frame, so a key is shown before the text is read again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rereading {
    Done,
    AfterTheFrame,
    Due,
}

/// Says whether the text changed.
pub fn type_key(area: &mut TextArea, key: KeyEvent) -> bool {
    // AltGr, which many keyboards need for a backslash, can arrive as Ctrl and Alt.
    let may_be_alt_gr = key
        .modifiers
        .contains(KeyModifiers::CONTROL | KeyModifiers::ALT);
    match key.code {
        KeyCode::Char(c) if may_be_alt_gr && !c.is_ascii_alphabetic() => {
            area.insert_str(c.to_string())
        }
        _ => area.input(key),
    }
}

/// `line 3`, with the name of the file if that is not the user's own.
pub fn whereabouts(sources: &Sources, span: Span) -> Option<String> {
    let (file, bytes) = sources.locate(span)?;
    if file.is_given_expression() {
        return None;
    }
    let line = file.place(bytes.start).line;
    Some(if std::ptr::eq(file, sources.main()) {
        format!("line {line}")
    } else {
        format!("{}, line {line}", file.name)
    })
}

pub fn message_with_hint(diagnostic: &Diagnostic) -> String {
    match &diagnostic.hint {
        Some(hint) => format!("{} — {hint}", diagnostic.message),
        None => diagnostic.message.clone(),
    }
}

/// How many columns the first `count` characters of a line take.
fn columns_of(line: &str, count: usize) -> usize {
    let mut columns = 0;
    for c in line.chars().take(count) {
        if c == '\t' {
            columns = (columns / TAB + 1) * TAB;
        } else {
            columns += c.width().unwrap_or(0);
        }
    }
    columns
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
            rereading: Rereading::Done,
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
            // A line feed arrives as this, and the text area would delete the line for it.
            (KeyCode::Char('j'), KeyModifiers::CONTROL) => self.area.insert_str("\n"),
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
        let DataCursor(_, column) = self.area.cursor();
        if column > 0 {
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
            let line = (at.y - self.drawn.y).saturating_add(top);
            self.area.move_cursor(CursorMove::Jump(line, column));
        }
    }

    /// The place of the error, and how many characters it has on that line.
    pub fn error_place(&self) -> Option<(Place, usize)> {
        let (Some(Err(error)), Rereading::Done) = (&self.verdict, self.rereading) else {
            return None;
        };
        let file = error.sources.main();
        let bytes = file.range(error.diagnostic.span)?;
        let place = file.place(bytes.start);
        let length = file.text[bytes].chars().take_while(|&c| c != '\n').count();
        Some((place, length.max(1)))
    }

    pub fn draw(
        &mut self,
        surface: &mut Surface,
        frame: &ScreenFrame,
        name: &str,
        shows_lambda: bool,
    ) {
        let theme = surface.theme;
        let DataCursor(line, column) = self.area.cursor();
        let status = format!("line {}, column {}", line + 1, column + 1);
        chrome::header(
            surface,
            frame.header,
            name,
            vec![styled(status, theme.muted)],
        );
        let verdict_height = if frame.body.height >= 14 { 3 } else { 2 };
        let [top, bottom] = Layout::vertical([Fill(1), Length(verdict_height)]).areas(frame.body);
        self.drawn = surface.frame(top, vec![styled("Editor", theme.header)], true);
        self.draw_text(surface);
        self.mute_comments(surface);
        self.swap_symbols(surface, shows_lambda);
        self.mark_error(surface);
        self.draw_verdict(surface, bottom);
    }

    fn draw_text(&mut self, surface: &mut Surface) {
        let theme = surface.theme;
        let DataCursor(line, _) = self.area.cursor();
        self.area.set_line_number_style(theme.muted);
        self.area.set_selection_style(theme.selected);
        self.area.render(self.drawn, surface.buffer);
        // Drawing has scrolled just far enough to show the cursor, so centring scrolls on from
        // there and draws again.
        let height = usize::from(self.drawn.height);
        if self.must_centre && line >= height {
            let below = self.area.lines().len() - 1 - line;
            self.area.scroll((below.min(height / 2) as i16, 0));
            Clear.render(self.drawn, surface.buffer);
            surface.buffer.set_style(self.drawn, theme.text);
            self.area.render(self.drawn, surface.buffer);
        }
        self.must_centre = false;
    }

    fn mute_comments(&self, surface: &mut Surface) {
        let (above, _) = self.area.scroll_offset();
        let shown = self
            .area
            .lines()
            .iter()
            .skip(above.into())
            .take(self.drawn.height.into());
        for (index, line) in shown.enumerate() {
            if line.trim_start().starts_with("--") {
                surface
                    .buffer
                    .set_style(row(self.drawn, index), surface.theme.muted);
            }
        }
    }

    /// Shows `\` as `λ` if that is wanted, and a stand-in for each character that cannot be seen.
    fn swap_symbols(&self, surface: &mut Surface, shows_lambda: bool) {
        for at in self.drawn.positions() {
            let cell = &mut surface.buffer[at];
            let shown = match cell.symbol().chars().next() {
                Some('\\') if shows_lambda => 'λ',
                Some(c) if visible_char(c) != c => visible_char(c),
                _ => continue,
            };
            cell.set_char(shown);
        }
    }

    fn mark_error(&self, surface: &mut Surface) {
        let Some((Place { line, column }, length)) = self.error_place() else {
            return;
        };
        let (above, left) = self.area.scroll_offset();
        let Some(row_on_screen) = (line - 1).checked_sub(above.into()) else {
            return;
        };
        let text = self.area.lines().get(line - 1).map_or("", String::as_str);
        let margin = usize::from(self.area.line_number_width());
        let on_screen = |count| (columns_of(text, count) + margin).saturating_sub(left.into());
        let start = on_screen(column - 1);
        let end = on_screen(column - 1 + length);
        let mut marked = indented(row(self.drawn, row_on_screen), start);
        marked.width = marked.width.min((end - start).clamp(1, 999) as u16);
        surface.buffer.set_style(marked, surface.theme.culprit);
    }

    fn draw_verdict(&self, surface: &mut Surface, area: Rect) {
        let theme = surface.theme;
        let (lead, style, message) = match &self.verdict {
            Some(Err(error)) => {
                let lead = match whereabouts(&error.sources, error.diagnostic.span) {
                    Some(place) => format!("✗ {place}:"),
                    None => "✗".into(),
                };
                (lead, theme.bad, message_with_hint(&error.diagnostic))
            }
            Some(Ok(Some(note))) => ("✓".into(), theme.caution, note.clone()),
            _ => ("✓".into(), theme.good, "ready to step".into()),
        };
        surface.line(indented(area, 1), styled(&lead, style));
        let rest = indented(area, lead.chars().count() + 2);
        surface.prose(rest, &Text::prose(&Text::requote(&message)));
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
