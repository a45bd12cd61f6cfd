//! The keys of the screen that lists a file's definitions.

use crossterm::event::{KeyCode, KeyEvent};

use super::files::Leaving;
use super::{App, TerminalCommand};
use crate::config::Action;
use crate::load::Input;
use crate::ui::definitions::{Definitions, LineReading};
use crate::ui::document::Document;

impl App {
    /// Says whether the open text is a file of definitions, so that the screen is now up.
    pub(super) fn open_definitions(&mut self) -> bool {
        if let Some(definitions) = &mut self.definitions {
            definitions.is_typing = true;
            return true;
        }
        let input = self.with_expression("");
        match (self.open)(&input) {
            Ok(document) if document.lists_definitions() => self.show_definitions(document),
            _ => return false,
        }
        true
    }

    pub(super) fn show_definitions(&mut self, document: Document) {
        match &mut self.definitions {
            Some(definitions) => definitions.reload(document),
            None => {
                self.definitions = Some(Definitions::new(
                    document,
                    self.history.newest_first().cloned().collect(),
                ))
            }
        }
    }

    /// With no text, the file's own expressions.
    pub(super) fn with_expression(&self, text: &str) -> Input {
        Input {
            expression: (!text.trim().is_empty()).then(|| text.into()),
            ..self.edit_buffer.input.clone()
        }
    }

    /// Reads the expression, once for each frame in which it has changed.
    pub(super) fn check_expression(&mut self) {
        let Some(line) = self
            .definitions
            .as_ref()
            .map(|definitions| &definitions.line)
            .filter(|line| line.verdict.is_none())
        else {
            return;
        };
        let verdict = match line.text().trim() {
            "" => LineReading::Empty,
            text if text.starts_with(':') => LineReading::Mistaken {
                message: "of GHCi's commands there is only `:q`".into(),
                hint: Some(
                    "a type shows as you type, and a file that changes is read again".into(),
                ),
                place: None,
            },
            _ => LineReading::of((self.open)(&self.with_expression(line.text()))),
        };
        if let Some(definitions) = &mut self.definitions {
            definitions.line.verdict = Some(verdict);
        }
    }

    pub(super) fn key_in_definitions(&mut self, key: KeyEvent) -> TerminalCommand {
        if key.code == KeyCode::Enter {
            return self.step_typed_expression();
        }
        let Some(definitions) = &mut self.definitions else {
            return TerminalCommand::Nothing;
        };
        match key.code {
            KeyCode::Esc if !definitions.line.text().is_empty() => definitions.line.set_text(""),
            KeyCode::Esc if self.stepper.is_some() => self.definitions = None,
            KeyCode::Esc => definitions.is_typing = false,
            KeyCode::PageDown | KeyCode::PageUp => {
                definitions.is_typing = false;
                definitions.select_by(if key.code == KeyCode::PageDown { 1 } else { -1 });
            }
            KeyCode::Tab | KeyCode::BackTab => {
                definitions.complete(key.code == KeyCode::BackTab);
                definitions.follow_the_typing();
            }
            _ => {
                definitions.line.key(key);
                definitions.follow_the_typing();
            }
        }
        TerminalCommand::Redraw
    }

    fn step_typed_expression(&mut self) -> TerminalCommand {
        self.check_expression();
        let Some(definitions) = &self.definitions else {
            return TerminalCommand::Nothing;
        };
        if matches!(definitions.line.text().trim(), ":q" | ":quit") {
            return self.leave(Leaving::Quit);
        }
        let can_step = match definitions.line.verdict {
            Some(LineReading::Ready(_)) => true,
            Some(LineReading::Empty) => definitions.document.program.has_tasks(),
            _ => false,
        };
        if can_step {
            let text = definitions.line.text().trim().to_string();
            self.history.add(&text);
            self.edit_buffer.input = self.with_expression(&text);
            self.definitions = None;
            self.notice = self.reload(false).err();
        }
        TerminalCommand::Redraw
    }

    /// Says whether the action means something in the list.
    pub(super) fn act_in_definitions(&mut self, action: Action, count: u64) -> bool {
        let Some(definitions) = self.definitions.as_mut().filter(|_| !self.in_gallery) else {
            return false;
        };
        let count = count as isize;
        match action {
            Action::Up => definitions.select_by(-count),
            Action::Down => definitions.select_by(count),
            Action::PageUp => definitions.select_by_pages(-count),
            Action::PageDown => definitions.select_by_pages(count),
            Action::Start => definitions.select_by(isize::MIN),
            Action::End => definitions.select_by(isize::MAX),
            Action::Fold | Action::Step => definitions.take_selected(),
            Action::Cancel | Action::NextPane | Action::PreviousPane => {
                definitions.is_typing = true
            }
            Action::Quit
            | Action::Help
            | Action::Suspend
            | Action::Expression
            | Action::Edit
            | Action::EditOutside
            | Action::Save
            | Action::Samples
            | Action::Palette => return false,
            _ => {
                self.notice = Some(format!(
                    "Step an expression first: {} types one.",
                    self.config.keys.label(Action::Expression)
                ))
            }
        }
        true
    }
}
