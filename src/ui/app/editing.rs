//! Editing the open text: in the app's editor, or in the user's own.

use crossterm::event::{KeyCode, KeyEvent};

use super::{App, TerminalCommand};
use crate::config::{Action, FileError};
use crate::source::Place;
use crate::ui::document::Document;
use crate::ui::editor::{Editor, Rereading, Verdict};
use crate::ui::outside_editor::{self, Edited};

/// An ill-typed program can be opened, but in the editor its type error counts as an error.
fn verdict_on(document: Document) -> Verdict {
    match document.type_error {
        Some(diagnostic) => Err(FileError::new(diagnostic, document.sources)),
        None => Ok(document.note),
    }
}

impl App {
    /// With its undo history, unless the text has changed since. It opens at an error, at the
    /// selected definition, or where it was left.
    pub(super) fn open_editor(&mut self) {
        let text = &self.edit_buffer.input.text;
        let mut editor = match self.closed_editor.take() {
            Some(editor) if editor.text() == *text => editor,
            _ => Editor::new(text),
        };
        editor.verdict = Some((self.open)(&self.edit_buffer.input).and_then(verdict_on));
        editor.rereading = Rereading::Done;
        let error_place = editor.error_place().map(|(place, _)| place);
        if let Some(place) = error_place.or(self.place_of_selected_definition()) {
            editor.go_to(place);
        }
        self.editor = Some(editor);
    }

    fn place_of_selected_definition(&self) -> Option<Place> {
        let definitions = self.definitions.as_ref()?;
        let file = definitions.document.sources.main();
        let bytes = file.range(definitions.selected_span()?)?;
        Some(file.place(bytes.start))
    }

    pub(super) fn key_in_editor(&mut self, key: KeyEvent) -> TerminalCommand {
        // Save may have been given a letter, which must still be typed.
        if self.is_shortcut(key, &[Action::Save]) {
            return self.save(None);
        }
        if key.code == KeyCode::Esc {
            self.close_editor();
        } else if let Some(editor) = &mut self.editor {
            let has_changed = editor.key(key);
            if has_changed {
                self.note_edit();
            }
        }
        TerminalCommand::Redraw
    }

    /// Steps the text, unless that is what is being stepped already.
    fn close_editor(&mut self) {
        self.closed_editor = self.editor.take();
        let is_stepped = self.stepper.as_ref().is_some_and(|stepper| {
            stepper.document.written.input.text == self.edit_buffer.input.text
        });
        if !is_stepped && let Err(why) = self.reload(false) {
            let is_empty = self.edit_buffer.input.text.is_empty();
            self.notice = if is_empty { None } else { Some(why) };
            self.in_gallery = !self.has_program();
        }
    }

    /// Copies the editor's text to the buffer, and has it read again after the next frame.
    pub(super) fn note_edit(&mut self) {
        if let Some(editor) = &mut self.editor {
            self.edit_buffer.set_text(editor.text());
            editor.rereading = Rereading::AfterTheFrame;
        }
    }

    pub(super) fn is_rereading(&self) -> bool {
        let editor = self.editor.as_ref();
        editor.is_some_and(|editor| editor.rereading != Rereading::Done)
    }

    /// To be called once between frames. Says whether the next has a new verdict to show.
    pub(super) fn tend_editor(&mut self) -> bool {
        let Some(editor) = &mut self.editor else {
            return false;
        };
        match editor.rereading {
            Rereading::Done => false,
            Rereading::AfterTheFrame => {
                editor.rereading = Rereading::Due;
                false
            }
            Rereading::Due => {
                editor.rereading = Rereading::Done;
                editor.verdict = None;
                true
            }
        }
    }

    /// Reads the editor's text, if it has no verdict.
    pub(super) fn check_edit(&mut self) {
        if let Some(editor) = &mut self.editor
            && editor.verdict.is_none()
        {
            editor.verdict = Some((self.open)(&self.edit_buffer.input).and_then(verdict_on));
        }
    }

    /// Runs `$VISUAL` or `$EDITOR` on a copy of the text, and takes up the result as an edit of its
    /// own.
    pub fn edit_outside(&mut self) {
        let was_saved = !self.edit_buffer.is_unsaved() && self.edit_buffer.path().is_some();
        let before = self.edit_buffer.input.text.clone();
        let copy = (self.drafts.as_ref()).and_then(|folder| self.edit_buffer.lend(folder).ok());
        let Edited { text, status } = match outside_editor::edit(&self.edit_buffer.input, copy) {
            Ok(edited) => edited,
            Err(error) => {
                self.notice = Some(format!("The editor did not finish: {error}."));
                return;
            }
        };
        if !status.success() && text == before {
            self.notice = Some(format!("The editor did not finish ({status})."));
            return;
        }
        self.edit_buffer.set_text(text);
        self.reload_or_say_why();
        if !status.success() {
            self.notice = Some(format!(
                "The editor failed ({status}). Its text is kept, but not saved."
            ));
        } else if was_saved && self.edit_buffer.is_unsaved() {
            // Whoever saved in that editor has saved the file.
            let about_the_text = self.notice.take();
            self.save(None);
            if !self.edit_buffer.is_unsaved() {
                self.notice = about_the_text.or(self.notice.take());
            }
        }
    }
}
