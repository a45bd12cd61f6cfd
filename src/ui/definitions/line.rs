//! The line that an expression is typed in.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::Style;
use ratatui_textarea::TextArea;

use super::completion::{Completion, last_word};
use crate::config::FileError;
use crate::source::ErrorKind;
use crate::term::Name;
use crate::types::Checker;
use crate::ui::Document;
use crate::ui::editor::type_key;

/// What reading the expression gave.
pub enum LineReading {
    Empty,
    /// With its type, if it has one.
    Ready(Option<String>),
    /// With the bytes of the line that are at fault, if any are.
    Mistaken {
        message: String,
        hint: Option<String>,
        place: Option<Range<usize>>,
    },
}

impl LineReading {
    /// `opened` is the file with the expression.
    pub fn of(opened: Result<Document, FileError>) -> LineReading {
        let FileError {
            diagnostic,
            sources,
        } = match opened {
            Ok(Document {
                type_error: Some(diagnostic),
                sources,
                ..
            }) => FileError::new(diagnostic, sources),
            Ok(document) => return LineReading::Ready(type_of_expression(&document)),
            Err(error) => error,
        };
        let (message, place) = match sources.locate(diagnostic.span) {
            Some((file, bytes)) if file.is_given_expression() => (diagnostic.message, Some(bytes)),
            Some((file, bytes)) if diagnostic.kind == ErrorKind::Syntax => {
                let line = file.place(bytes.start).line;
                (
                    format!("{}:{line}: {}", file.short_name(), diagnostic.message),
                    None,
                )
            }
            _ => (diagnostic.message, None),
        };
        LineReading::Mistaken {
            message,
            hint: diagnostic.hint,
            place,
        }
    }
}

fn type_of_expression(document: &Document) -> Option<String> {
    let program = document.program.functional()?;
    let entry = program.entries.last()?;
    Checker::new(program, Default::default())
        .ok()?
        .type_of(entry)
        .ok()
}

pub struct Line {
    pub(super) area: TextArea<'static>,
    /// `None` while the text has yet to be read.
    pub verdict: Option<LineReading>,
    pub(super) completion: Option<Completion>,
    /// Newest first.
    history: Vec<String>,
    /// The one that is shown, and what had been typed before going back to it.
    recalled: Option<(usize, String)>,
}

impl Line {
    pub fn new(history: Vec<String>) -> Line {
        let mut area = TextArea::default();
        area.set_cursor_line_style(Style::new());
        Line {
            area,
            verdict: None,
            completion: None,
            history,
            recalled: None,
        }
    }

    pub fn text(&self) -> &str {
        &self.area.lines()[0]
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.area.cursor().1).collect()
    }

    pub fn has_history(&self) -> bool {
        !self.history.is_empty()
    }

    pub fn set_text(&mut self, text: &str) {
        self.area.clear();
        self.paste(text);
    }

    pub fn paste(&mut self, text: &str) {
        self.area.insert_str(
            text.trim_end_matches(['\r', '\n'])
                .replace(char::is_control, " "),
        );
        self.verdict = None;
        self.completion = None;
    }

    pub fn key(&mut self, key: KeyEvent) {
        self.completion = None;
        match (key.code, key.modifiers) {
            (KeyCode::Up, _) => self.recall_earlier(),
            (KeyCode::Down, _) => self.recall_later(),
            (KeyCode::Char('u'), KeyModifiers::CONTROL) => self.set_text(""),
            _ if type_key(&mut self.area, key) => {
                // A shortcut can break the line.
                if let lines @ [_, _, ..] = self.area.lines() {
                    self.set_text(&lines.concat());
                }
                self.verdict = None;
            }
            _ => {}
        }
    }

    fn recall_earlier(&mut self) {
        let next = self.recalled.as_ref().map_or(0, |(shown, _)| shown + 1);
        if let Some(earlier) = self.history.get(next).cloned() {
            let typed = self
                .recalled
                .take()
                .map_or_else(|| self.text().into(), |(_, typed)| typed);
            self.recalled = Some((next, typed));
            self.set_text(&earlier);
        }
    }

    fn recall_later(&mut self) {
        match self.recalled.take() {
            Some((0, typed)) => self.set_text(&typed),
            Some((shown, typed)) => {
                self.recalled = Some((shown - 1, typed));
                self.set_text(&self.history[shown - 1].clone());
            }
            None => {}
        }
    }

    pub(super) fn complete(&mut self, own: &[Name], in_scope: &[Name], backwards: bool) {
        let before = self.before_cursor();
        let word = last_word(&before);
        let (mut completion, is_new) = match self.completion.take() {
            Some(earlier) => (earlier, false),
            None => (Completion::new(word, own, in_scope), true),
        };
        let completed = match completion.shared_start() {
            shared if is_new && shared.len() > word.len() => Some(shared),
            _ => completion.choose_next(backwards),
        };
        if let Some(completed) = completed {
            for _ in word.chars() {
                self.area.delete_char();
            }
            self.paste(completed);
        }
        self.completion = Some(completion).filter(|completion| completion.candidates.len() > 1);
    }
}
