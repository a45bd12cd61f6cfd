//! A line to type in: a command, an expression, or a file's name.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_textarea::TextArea;

use super::app::Leaving;
use super::overlay::{dialog, list_row};
use super::palette::PaletteEntry;
use super::surface::{Surface, Target, indented, row, styled};
use crate::scene::Text;
use crate::term::Paradigm;

const MOST_LISTED: usize = 12;

pub enum Asking {
    /// With all that can be asked for.
    Command(Vec<PaletteEntry>),
    /// In the scope of a program of this kind.
    Expression(Paradigm),
    /// A line for the program that is stepped. It is drawn with the output.
    Input,
    /// With what the saving is for.
    FileName(Option<Leaving>),
}

pub struct Prompt {
    pub asking: Asking,
    line: TextArea<'static>,
    /// The commands that match, or the earlier expressions, newest first.
    pub listed: Vec<PaletteEntry>,
    pub selected: Option<usize>,
    /// Why the last answer was not taken.
    pub complaint: Option<String>,
}

impl Prompt {
    pub fn new(asking: Asking, text: &str) -> Prompt {
        let mut prompt = Prompt {
            asking,
            line: TextArea::default(),
            listed: Vec::new(),
            selected: None,
            complaint: None,
        };
        prompt.line.set_cursor_line_style(Style::new());
        prompt.paste(text);
        // A name is only a suggestion, which typing replaces.
        if matches!(prompt.asking, Asking::FileName(_)) {
            prompt.line.set_selection_style(Style::new().reversed());
            prompt.line.select_all();
        }
        prompt
    }

    pub fn text(&self) -> &str {
        &self.line.lines()[0]
    }

    pub fn set_text(&mut self, text: &str) {
        self.line.clear();
        self.paste(text);
    }

    pub fn paste(&mut self, text: &str) {
        self.line.insert_str(
            text.trim_end_matches(['\r', '\n'])
                .replace(char::is_control, " "),
        );
    }

    /// Says whether the text changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        // Earlier expressions lie upwards, and further commands downwards.
        let is_history = matches!(self.asking, Asking::Expression(_));
        let onwards = match key.code {
            KeyCode::Down | KeyCode::Tab => !is_history,
            KeyCode::Up | KeyCode::BackTab => is_history,
            _ => return self.type_key(key),
        };
        self.move_selection(onwards);
        if is_history && let Some(selected) = self.selected {
            let earlier = self.listed[selected].label.clone();
            self.set_text(&earlier);
        }
        false
    }

    /// Says whether the text changed.
    fn type_key(&mut self, key: KeyEvent) -> bool {
        let has_changed = self.line.input(key);
        // A shortcut can break the line.
        if self.line.lines().len() > 1 {
            self.set_text(&self.line.lines().concat());
        }
        has_changed
    }

    /// The list wraps round at both ends.
    fn move_selection(&mut self, onwards: bool) {
        let count = self.listed.len();
        self.selected = match self.selected {
            _ if count == 0 => None,
            None => Some(0),
            Some(selected) if onwards => Some((selected + 1) % count),
            Some(selected) => Some((selected + count - 1) % count),
        };
    }

    /// Only the text and its cursor.
    pub fn draw_line(&self, surface: &mut Surface, area: Rect) {
        self.line.render(area, surface.buffer);
    }

    pub fn draw(&mut self, surface: &mut Surface, screen: Rect) {
        let (title, hint, below) = match self.asking {
            Asking::Command(_) => ("Commands", "Enter runs · Esc closes", MOST_LISTED),
            Asking::Expression(paradigm) => {
                let title = match paradigm {
                    Paradigm::Functional => "Step an expression",
                    Paradigm::Imperative => "Start from a state, such as x=3, y=0",
                    Paradigm::Turing => "Start on another tape",
                };
                (title, "↑ earlier ones · Enter steps · Esc closes", 2)
            }
            Asking::Input => return,
            Asking::FileName(_) => ("Save as", "Enter saves · Esc closes", 2),
        };
        let inner = dialog(surface, screen, title, (72, 1 + below), hint.into());
        surface.line(inner, styled("› ", surface.theme.key));
        self.draw_line(surface, indented(row(inner, 0), 2));
        let rest = Rect {
            y: inner.y + 1,
            height: inner.height.saturating_sub(1),
            ..inner
        };
        if let Some(complaint) = &self.complaint {
            surface.prose(rest, &Text::prose(&Text::requote(complaint)));
        } else if matches!(self.asking, Asking::Command(_)) {
            self.draw_commands(surface, rest);
        }
    }

    fn draw_commands(&self, surface: &mut Surface, area: Rect) {
        if self.listed.is_empty() {
            surface.line(area, styled("  nothing matches", surface.theme.muted));
            return;
        }
        let height = usize::from(area.height);
        let first = (self.selected.unwrap_or(0) + 1).saturating_sub(height);
        for (index, entry) in self.listed.iter().enumerate().skip(first).take(height) {
            list_row(
                surface,
                row(area, index - first),
                [&format!("{:24}", entry.label), &entry.help],
                Some(index) == self.selected,
                Target::Entry(index),
            );
        }
    }
}
