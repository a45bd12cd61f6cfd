//! Where a key or a pasted text goes.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{App, Leaving, TerminalCommand};
use crate::config::Action;

/// The shortcuts that still work while an expression is typed.
const SHORTCUTS_WHILE_TYPING: &[Action] = &[Action::Save, Action::Suspend, Action::Help];

impl App {
    pub(super) fn key(&mut self, key: KeyEvent) -> TerminalCommand {
        self.notice = None;
        if key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL {
            // Asked twice, it leaves the unsaved text to be offered at the next start.
            if self.question.is_some() {
                return TerminalCommand::Quit;
            }
            return self.leave(Leaving::Quit);
        }
        if self.question.is_some() {
            self.answer(key.code)
        } else if self.is_typing_input() {
            self.key_in_input(key);
            TerminalCommand::Redraw
        } else if self.prompt.is_some() {
            self.key_in_prompt(key)
        } else if self.editor.is_some() {
            self.key_in_editor(key)
        } else if self.is_typing_an_expression() && !self.is_shortcut(key, SHORTCUTS_WHILE_TYPING) {
            self.key_in_definitions(key)
        } else {
            self.key_as_action(key)
        }
    }

    /// Digits add up to a count, which says how often to do the action of the next key.
    fn key_as_action(&mut self, key: KeyEvent) -> TerminalCommand {
        if let KeyCode::Char(c) = key.code
            && key.modifiers == KeyModifiers::NONE
            && let Some(digit) = c.to_digit(10)
        {
            // Only the last nine digits count, so that it cannot overflow.
            let earlier_digits = self.count.unwrap_or(0) % 100_000_000;
            self.count = Some(earlier_digits * 10 + u64::from(digit));
            return TerminalCommand::Redraw;
        }
        let count = self.count.take().unwrap_or(1);
        match self.config.keys.action(key) {
            Some(action) => self.act(action, count),
            None => TerminalCommand::Redraw,
        }
    }

    /// Whether the key is bound to one of the actions, and types nothing.
    pub(super) fn is_shortcut(&self, key: KeyEvent, actions: &[Action]) -> bool {
        let has_modifier = key
            .modifiers
            .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
        if !has_modifier && !matches!(key.code, KeyCode::F(_)) {
            return false;
        }
        let bound = self.config.keys.action(key);
        bound.is_some_and(|action| actions.contains(&action))
    }

    pub(super) fn paste(&mut self, text: &str) -> TerminalCommand {
        if self.question.is_some() {
            return TerminalCommand::Redraw;
        }
        if let Some(prompt) = &mut self.prompt {
            prompt.paste(text);
            self.update_prompt();
        } else if let Some(editor) = &mut self.editor {
            editor.paste(text);
            self.note_edit();
        } else if self.is_typing_an_expression()
            && let Some(definitions) = &mut self.definitions
        {
            definitions.line.paste(text);
            definitions.follow_the_typing();
        } else {
            return self.open_and_paste(text);
        }
        TerminalCommand::Redraw
    }

    /// Text that is pasted over the stepper or the gallery is something to step, and never a run of
    /// keys. One line is an expression, and several go to the editor.
    fn open_and_paste(&mut self, text: &str) -> TerminalCommand {
        self.overlay = None;
        let has_several_lines = text.trim().contains(['\n', '\r']);
        let action = if has_several_lines {
            Action::Edit
        } else {
            Action::Expression
        };
        let command = self.act(action, 1);
        if let Some(editor) = &mut self.editor {
            editor.go_to_a_last_empty_line();
        }
        let takes_text =
            self.prompt.is_some() || self.editor.is_some() || self.is_typing_an_expression();
        if takes_text {
            self.paste(text)
        } else {
            command
        }
    }
}
