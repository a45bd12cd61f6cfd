//! The palette and the other prompts, and doing what is typed into them.

use crossterm::event::{KeyCode, KeyEvent};

use super::{App, Leaving, TerminalCommand, standing_alone, untitled};
use crate::ui::editor::message_with_hint;
use crate::ui::palette::{self, PaletteCommand, PaletteEntry};
use crate::ui::prompt::{Asking, Prompt};

impl App {
    /// Behind the gallery or the definitions, a stepper takes no commands.
    fn offers_stepper_commands(&self) -> bool {
        !self.in_gallery && self.definitions.is_none()
    }

    /// With `start` already typed.
    pub(super) fn open_palette(&mut self, start: &str) {
        let stepper = if self.offers_stepper_commands() {
            self.stepper.as_mut()
        } else {
            None
        };
        let entries = palette::entries(stepper, &self.config.keys);
        self.prompt = Some(Prompt::new(Asking::Command(entries), start));
        self.update_prompt();
    }

    pub(super) fn ask_for_expression(&mut self) {
        if !self.in_gallery && self.open_definitions() {
            return;
        }
        let notation = if self.in_gallery {
            untitled().notation
        } else {
            self.edit_buffer.input.notation
        };
        let mut prompt = Prompt::new(Asking::Expression(notation.paradigm()), "");
        prompt.listed = self
            .history
            .newest_first()
            .map(|earlier| PaletteEntry {
                label: earlier.clone(),
                help: String::new(),
                command: PaletteCommand::Complete(""),
            })
            .collect();
        self.prompt = Some(prompt);
    }

    /// The prompt's text has changed, so the palette lists what matches it now.
    pub(super) fn update_prompt(&mut self) {
        let stepper = if self.offers_stepper_commands() {
            self.stepper.as_ref()
        } else {
            None
        };
        let Some(prompt) = &mut self.prompt else {
            return;
        };
        prompt.complaint = None;
        prompt.selected = None;
        if let Asking::Command(all) = &prompt.asking {
            let exact = stepper.and_then(|stepper| palette::with_argument(prompt.text(), stepper));
            let mut others = palette::matching(all, prompt.text());
            if let Some(exact) = &exact {
                others.retain(|entry| entry.label != exact.label);
            }
            prompt.listed = exact.iter().chain(others).cloned().collect();
            prompt.selected = Some(0);
        }
    }

    pub(super) fn key_in_prompt(&mut self, key: KeyEvent) -> TerminalCommand {
        let Some(prompt) = &mut self.prompt else {
            return TerminalCommand::Nothing;
        };
        let text = prompt.text().trim().to_string();
        match (key.code, &prompt.asking) {
            (KeyCode::Esc, _) => self.prompt = None,
            (KeyCode::Enter, Asking::Command(_)) => {
                let selected = prompt.selected.unwrap_or(0);
                return self.run_entry(selected);
            }
            (KeyCode::Enter, Asking::Expression(_)) => return self.step_expression(text),
            (KeyCode::Enter, Asking::FileName(_)) if text.is_empty() => {}
            (KeyCode::Enter, Asking::FileName(then)) => {
                let then = then.clone();
                self.prompt = None;
                return self.save_as(text.into(), then);
            }
            _ => {
                let has_changed = prompt.key(key);
                if has_changed {
                    self.update_prompt();
                }
            }
        }
        TerminalCommand::Redraw
    }

    /// In the open file's scope; with no text, the file's own expressions again. From the
    /// gallery it stands alone.
    fn step_expression(&mut self, text: String) -> TerminalCommand {
        let input = if self.in_gallery {
            standing_alone(&text)
        } else {
            self.with_expression(&text)
        };
        if let Err(error) = (self.open)(&input)
            && let Some(prompt) = &mut self.prompt
        {
            prompt.complaint = Some(message_with_hint(&error.diagnostic));
            return TerminalCommand::Redraw;
        }
        self.history.add(&text);
        self.prompt = None;
        if self.in_gallery {
            return self.leave(Leaving::Expression(text));
        }
        self.edit_buffer.input = input;
        _ = self.reload(false);
        TerminalCommand::Redraw
    }

    pub(super) fn run_entry(&mut self, index: usize) -> TerminalCommand {
        let Some(entry) = self
            .prompt
            .as_ref()
            .and_then(|prompt| prompt.listed.get(index))
        else {
            return TerminalCommand::Nothing;
        };
        let command = entry.command.clone();
        self.prompt = None;
        match (command, &mut self.stepper) {
            (PaletteCommand::Act(action), _) => return self.act(action, 1),
            (PaletteCommand::Choose(choice), _) => self.choose(choice),
            (PaletteCommand::Sample(index), _) => return self.leave(Leaving::Sample(index)),
            (PaletteCommand::Complete(start), _) => self.open_palette(start),
            (PaletteCommand::Export(format, path), _) => self.notice = self.export(format, path),
            (PaletteCommand::GoTo(step), Some(stepper)) => stepper.go_to(step),
            (PaletteCommand::Break(breakpoint), Some(stepper)) => {
                self.notice = Some(stepper.toggle_breakpoint(breakpoint, &self.config.keys))
            }
            (_, None) => {}
        }
        TerminalCommand::Redraw
    }
}
