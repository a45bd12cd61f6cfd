//! Reloading and saving the open text, and leaving it for another without losing anything.
//!
//! The files themselves are read and written by [`EditBuffer`].

use std::io;
use std::path::{Path, PathBuf};

use super::question::Question;
use super::{App, TerminalCommand, standing_alone, untitled};
use crate::config::FileError;
use crate::load::Input;
use crate::samples::SAMPLES;
use crate::source::SavedEncoding;
use crate::term::Notation;
use crate::ui::buffer::{Change, EditBuffer, SaveError};
use crate::ui::document::Document;
use crate::ui::editor::{Editor, whereabouts};
use crate::ui::prompt::{Asking, Prompt};
use crate::ui::stepper::Stepper;
use crate::ui::storage;

/// What puts the open text away.
#[derive(Clone, Debug)]
pub enum Leaving {
    Quit,
    NewProgram,
    Sample(usize),
    Expression(String),
}

/// One line, for the footer.
fn brief(error: &FileError) -> String {
    let message = &error.diagnostic.message;
    match whereabouts(&error.sources, error.diagnostic.span) {
        Some(place) => format!("{place}: {message}"),
        None => message.clone(),
    }
}

/// Whether the error lies in the expression that was asked for, and not in a file.
fn is_in_given_expression(error: &FileError) -> bool {
    let place = error.sources.locate(error.diagnostic.span);
    place.is_some_and(|(file, _)| file.is_given_expression())
}

impl App {
    /// Keeps the draft up to date, and looks for changes on disk. Says whether there is news.
    pub(super) fn tend_files(&mut self) -> bool {
        let kept = self.keep_draft();
        let notice = if let Some(change) = self.edit_buffer.look_at_file() {
            self.take_up(change)
        } else if let Err(error) = kept {
            format!("No copy of the unsaved text can be kept: {error}.")
        } else if let Some(module) = self.modules.take_change()
            && self.edit_buffer.input.notation.is_haskell()
        {
            self.reload_for(&module)
        } else {
            return false;
        };
        self.notice = Some(notice);
        true
    }

    pub fn keep_draft(&mut self) -> io::Result<()> {
        match &self.drafts {
            Some(folder) => self.edit_buffer.keep_draft(folder),
            None => Ok(()),
        }
    }

    /// The open file has changed. Gives what to say.
    fn take_up(&mut self, change: Change) -> String {
        match change {
            Change::Conflict => {
                "The file has changed outside. Your unsaved text is kept, and saving will ask."
                    .into()
            }
            Change::Gone => {
                "The file is gone. Its text is kept, and saving writes it again.".into()
            }
            Change::Reloaded => {
                if self.editor.is_some() {
                    self.editor = Some(Editor::new(&self.edit_buffer.input.text));
                }
                match self.reload(true) {
                    Ok(()) => "The file has changed, and has been read again.".into(),
                    Err(why) => why,
                }
            }
        }
    }

    /// An imported module has changed. Gives what to say.
    fn reload_for(&mut self, module: &Path) -> String {
        if let Some(editor) = &mut self.editor {
            editor.verdict = None;
        }
        let name = module.file_name().unwrap_or_default().display();
        match self.reload(true) {
            Ok(()) => format!("{name} has changed, and has been read again."),
            Err(why) => why,
        }
    }

    /// Steps the text in the buffer. If that cannot be read, the stepper keeps what it has.
    pub(super) fn reload(&mut self, keeps_place: bool) -> Result<(), String> {
        if self.definitions.is_some()
            && let Ok(document) = (self.open)(&self.with_expression(""))
            && document.lists_definitions()
        {
            self.show_definitions(document);
        }
        match (self.open)(&self.edit_buffer.input) {
            Ok(document) => self.show(document, keeps_place),
            // The expression no longer fits the file, which is itself in order.
            Err(error) if is_in_given_expression(&error) && self.open_definitions() => {
                self.stepper = None;
                self.in_gallery = false;
                if let Some(text) = self.edit_buffer.input.expression.take()
                    && let Some(definitions) = &mut self.definitions
                {
                    definitions.line.set_text(&text);
                }
            }
            Err(error) => return Err(format!("Not stepped: {}.", brief(&error))),
        }
        Ok(())
    }

    /// Steps the text in the buffer from its start, or says in the footer why not.
    pub(super) fn reload_or_say_why(&mut self) {
        if let Err(why) = self.reload(false) {
            self.notice = Some(why);
        }
    }

    /// Steps the document, or lists its definitions if it has nothing to evaluate.
    pub(super) fn show(&mut self, document: Document, keeps_place: bool) {
        self.notice = document.note.clone();
        self.in_gallery = false;
        if !document.program.has_tasks() {
            self.stepper = None;
            self.show_definitions(document);
            return;
        }
        if self.stepper.is_none() || document.type_error.is_some() {
            self.definitions = None;
        }
        match &mut self.stepper {
            Some(stepper) => stepper.reload(document, &self.config, keeps_place),
            None => self.stepper = Some(Stepper::new(document, &self.config)),
        }
    }

    /// Asks for what it must first, and goes on to `then` once the text is safe.
    pub(super) fn save(&mut self, then: Option<Leaving>) -> TerminalCommand {
        match self.edit_buffer.path() {
            Some(path) if self.edit_buffer.has_conflict() => {
                self.question = Some(Question::Overwrite(path, then))
            }
            Some(path) => return self.write(&path, SavedEncoding::AsBefore, then),
            None => {
                let name = Path::new(&self.edit_buffer.input.name)
                    .with_extension(self.edit_buffer.input.notation.extension());
                self.prompt = Some(Prompt::new(
                    Asking::FileName(then),
                    &name.to_string_lossy().replace(['<', '>'], ""),
                ));
            }
        }
        TerminalCommand::Redraw
    }

    pub(super) fn save_as(&mut self, path: PathBuf, then: Option<Leaving>) -> TerminalCommand {
        if !storage::exists(&path) {
            return self.write(&path, SavedEncoding::AsBefore, then);
        }
        self.question = Some(Question::Overwrite(path, then));
        TerminalCommand::Redraw
    }

    pub(super) fn write(
        &mut self,
        path: &Path,
        encoding: SavedEncoding,
        then: Option<Leaving>,
    ) -> TerminalCommand {
        let is_named = self.edit_buffer.path().is_some();
        // Some files are written in place, and a crash in the middle of that must lose nothing.
        _ = self.keep_draft();
        if let Err(failure) = self.edit_buffer.save_to(path, encoding) {
            match failure {
                SaveError::Unencodable(what) => {
                    self.question = Some(Question::Recode(path.into(), what, then))
                }
                SaveError::Io(error) => {
                    self.notice = Some(format!("{} was not saved: {error}.", path.display()))
                }
            }
            return TerminalCommand::Redraw;
        }
        if !is_named {
            // The name that it has just been given may be that of another notation.
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            self.edit_buffer.input.notation = Notation::of_extension(&extension);
            self.note_edit();
            _ = self.reload(true);
        }
        self.notice = Some(format!("Saved {}.", self.edit_buffer.input.name));
        match then {
            Some(leaving) => self.leave(leaving),
            None => TerminalCommand::Redraw,
        }
    }

    /// Asks first if there is unsaved text.
    pub(super) fn leave(&mut self, leaving: Leaving) -> TerminalCommand {
        match leaving {
            // From the gallery, an edit that could not be stepped is taken up again.
            Leaving::NewProgram
                if !self.has_program()
                    && (self.edit_buffer.is_unsaved() || self.edit_buffer.path().is_some()) =>
            {
                self.open_editor()
            }
            _ if self.edit_buffer.is_unsaved() => self.question = Some(Question::Unsaved(leaving)),
            _ => return self.leave_anyway(leaving),
        }
        TerminalCommand::Redraw
    }

    pub(super) fn replace_buffer(&mut self, edit_buffer: EditBuffer) {
        self.edit_buffer = edit_buffer;
        self.stepper = None;
        self.definitions = None;
        self.in_gallery = true;
    }

    pub(super) fn leave_anyway(&mut self, leaving: Leaving) -> TerminalCommand {
        self.edit_buffer.discard_draft();
        let (input, lesson) = match &leaving {
            Leaving::Quit => return TerminalCommand::Quit,
            Leaving::NewProgram => (untitled(), None),
            Leaving::Sample(index) => {
                let sample = &SAMPLES[*index];
                let input = Input::new(sample.file, sample.text, sample.notation());
                (input, Some(sample.summary()))
            }
            Leaving::Expression(text) => (standing_alone(text), None),
        };
        self.replace_buffer(EditBuffer::new(input));
        match leaving {
            Leaving::NewProgram => self.editor = Some(Editor::new("")),
            _ => self.reload_or_say_why(),
        }
        if let Some(stepper) = &mut self.stepper {
            stepper.document.lesson = lesson;
        }
        TerminalCommand::Redraw
    }
}
