//! The prompt for a line that the stepped program reads.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::App;
use crate::ui::prompt::{Asking, Prompt};

impl App {
    pub(super) fn is_typing_input(&self) -> bool {
        self.prompt
            .as_ref()
            .is_some_and(|prompt| matches!(prompt.asking, Asking::Input))
    }

    /// Has the prompt open for just as long as a line is wanted. Says whether that changed anything.
    pub(super) fn tend_input(&mut self) -> bool {
        let is_wanted = self
            .shown_stepper()
            .is_some_and(|stepper| stepper.wants_a_line());
        let is_free = self.prompt.is_none() && self.overlay.is_none() && self.question.is_none();
        if is_wanted && is_free {
            self.prompt = Some(Prompt::new(Asking::Input, ""));
        } else if !is_wanted && self.is_typing_input() {
            self.prompt = None;
        } else {
            return false;
        }
        true
    }

    pub(super) fn key_in_input(&mut self, key: KeyEvent) {
        let (Some(prompt), Some(stepper)) = (&mut self.prompt, &mut self.stepper) else {
            return;
        };
        match (key.code, key.modifiers) {
            // A terminal in raw mode reports a line feed as Ctrl-J.
            (KeyCode::Enter, _) | (KeyCode::Char('j'), KeyModifiers::CONTROL) => {
                stepper.give_line(format!("{}\n", prompt.text()));
            }
            (KeyCode::Char('d'), KeyModifiers::CONTROL) => stepper.give_line(prompt.text().into()),
            (KeyCode::Esc, _) => stepper.put_line_off(),
            _ => {
                prompt.key(key);
                return;
            }
        }
        self.prompt = None;
    }
}
