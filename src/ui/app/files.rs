//! Editing, saving and reloading, and the questions that keep text from being lost.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{App, TerminalCommand, standing_alone, untitled};
use crate::config::{Action, FileError};
use crate::load::Input;
use crate::samples::SAMPLES;
use crate::scene::{Text, shorten};
use crate::source::decode;
use crate::term::Notation;
use crate::ui::buffer::{Change, EditBuffer};
use crate::ui::document::Document;
use crate::ui::editor::{Editor, whereabouts};
use crate::ui::overlay::dialog;
use crate::ui::prompt::{Asking, Prompt};
use crate::ui::stepper::Stepper;
use crate::ui::storage::{Draft, DraftLock};
use crate::ui::surface::{Surface, Target, indented, row, styled};

/// What puts the open text away.
#[derive(Clone, Debug)]
pub enum Leaving {
    Quit,
    NewProgram,
    Sample(usize),
    Expression(String),
}

pub enum Question {
    Unsaved(Leaving),
    /// The file has changed outside, or the name that was given is taken. Then what the saving was for.
    Overwrite(PathBuf, Option<Leaving>),
    Recover(DraftLock, Draft),
}

impl Question {
    pub fn draw(&self, surface: &mut Surface, screen: Rect, edit_buffer: &EditBuffer) {
        let name =
            |name: &str| Text::quote(Path::new(name).file_name().unwrap_or_default().display());
        let (title, text, answers): (_, _, &[(char, &str)]) = match self {
            Question::Unsaved(_) => (
                "Unsaved text",
                format!(
                    "{} has changes that are not saved.",
                    name(&edit_buffer.input.name)
                ),
                &[('s', "save"), ('d', "discard")],
            ),
            Question::Overwrite(path, _) => (
                "Overwrite?",
                format!(
                    "{} has other text in it, which saving would replace.",
                    name(&path.to_string_lossy())
                ),
                &[('o', "overwrite")],
            ),
            Question::Recover(_, draft) => {
                let last = draft
                    .text
                    .lines()
                    .rfind(|line| !line.trim().is_empty())
                    .unwrap_or_default();
                (
                    "Unsaved text was found",
                    format!(
                        "An edit of {} was never saved. It ends with {}",
                        name(&draft.name),
                        Text::quote(shorten(last, 50))
                    ),
                    &[('r', "restore"), ('d', "discard")],
                )
            }
        };
        let later = if matches!(self, Question::Recover(..)) {
            "Esc keeps it for later"
        } else {
            "Esc goes back"
        };
        let inner = dialog(surface, screen, title, (56, 4), later.into());
        surface.prose(
            Rect {
                height: inner.height.saturating_sub(1),
                ..inner
            },
            &Text::prose(&text),
        );
        for (index, (letter, word)) in answers.iter().enumerate() {
            let place = indented(
                row(inner, usize::from(inner.height).saturating_sub(1)),
                14 * index,
            );
            surface.line(
                place,
                vec![
                    styled(format!("{letter} "), surface.theme.key),
                    (*word).into(),
                ],
            );
            surface.hit(
                Rect {
                    width: place.width.min(12),
                    ..place
                },
                Target::Answer(*letter),
            );
        }
    }
}

/// One line, for the footer or a prompt.
pub fn brief(
    FileError {
        diagnostic,
        sources,
    }: &FileError,
) -> String {
    match whereabouts(sources, diagnostic.span) {
        Some(place) => format!("{place}: {}", diagnostic.message),
        None => diagnostic.message.clone(),
    }
}

impl App {
    /// A file is offered its own draft, and any other start the newest.
    pub(super) fn offer_draft(&mut self) {
        let found = self.drafts.as_ref().and_then(|folder| {
            DraftLock::abandoned(folder, |draft| {
                self.edit_buffer.path().is_none() || draft.path == self.edit_buffer.path()
            })
        });
        self.question = found.map(|(draft_lock, draft)| Question::Recover(draft_lock, draft));
    }

    /// Says whether there is news.
    pub(super) fn tend_files(&mut self) -> bool {
        let notice = match (
            self.drafts
                .as_ref()
                .map(|folder| self.edit_buffer.keep_draft(folder)),
            self.edit_buffer.look_at_file(),
        ) {
            (_, Some(Change::Conflict)) => {
                "The file has changed outside. Your unsaved text is kept, and saving will ask."
                    .into()
            }
            (_, Some(Change::Gone)) => {
                "The file is gone. Its text is kept, and saving writes it again.".into()
            }
            (_, Some(Change::Reloaded)) => {
                self.editor = self
                    .editor
                    .take()
                    .map(|_| Editor::new(&self.edit_buffer.input.text));
                self.reload(true)
                    .err()
                    .unwrap_or("The file has changed, and has been read again.".into())
            }
            (Some(Err(error)), _) => format!("No copy of the unsaved text can be kept: {error}."),
            _ => match self
                .modules
                .take_change()
                .filter(|_| self.edit_buffer.input.notation.is_haskell())
            {
                Some(module) => self.reload_for(&module),
                None => return false,
            },
        };
        self.notice = Some(notice);
        true
    }

    /// An imported module has changed. Gives what to say.
    fn reload_for(&mut self, module: &Path) -> String {
        if let Some(editor) = &mut self.editor {
            editor.verdict = None;
        }
        let name = module.file_name().unwrap_or_default().display();
        self.reload(true)
            .err()
            .unwrap_or(format!("{name} has changed, and has been read again."))
    }

    /// Steps the text on the buffer. If that cannot be read, the stepper keeps what it has.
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
            Err(mistake)
                if mistake
                    .sources
                    .locate(mistake.diagnostic.span)
                    .is_some_and(|(file, _)| file.is_given_expression())
                    && self.open_definitions() =>
            {
                self.stepper = None;
                self.in_gallery = false;
                if let (Some(text), Some(definitions)) = (
                    self.edit_buffer.input.expression.take(),
                    &mut self.definitions,
                ) {
                    definitions.line.set_text(&text);
                }
            }
            Err(mistake) => return Err(format!("Not stepped: {}.", brief(&mistake))),
        }
        Ok(())
    }

    /// Steps the document, or lists its definitions if it has nothing to evaluate.
    pub(super) fn show(&mut self, document: Document, keeps_place: bool) {
        self.notice = document.note.clone();
        self.in_gallery = false;
        if !document.program.has_tasks() {
            self.stepper = None;
            return self.show_definitions(document);
        }
        if self.stepper.is_none() || document.mistake.is_some() {
            self.definitions = None;
        }
        match &mut self.stepper {
            Some(stepper) => stepper.reload(document, &self.config, keeps_place),
            None => self.stepper = Some(Stepper::new(document, &self.config)),
        }
    }

    /// With its undo history, unless the text has changed since. It opens at a mistake, at the selected
    /// definition, or where it was left.
    pub(super) fn open_editor(&mut self) {
        let kept = self
            .closed_editor
            .take()
            .filter(|editor| editor.text() == self.edit_buffer.input.text);
        let selected = self.definitions.as_ref().and_then(|definitions| {
            let file = definitions.document.sources.main();
            Some(file.place(file.range(definitions.selected_span()?)?.start))
        });
        self.editor
            .insert(kept.unwrap_or_else(|| Editor::new(&self.edit_buffer.input.text)))
            .verdict = None;
        self.check_edit();
        if let Some(editor) = &mut self.editor
            && let Some(place) = editor.mistake().map(|(place, _)| place).or(selected)
        {
            editor.go_to(place);
        }
    }

    pub(super) fn key_in_editor(&mut self, key: KeyEvent) -> TerminalCommand {
        // Save may have been given a letter, which must still be typed.
        let saves = self.is_shortcut(key, &[Action::Save]);
        match key.code {
            _ if saves => return self.save(None),
            KeyCode::Esc => {
                self.closed_editor = self.editor.take();
                let is_stepped = self.stepper.as_ref().is_some_and(|stepper| {
                    stepper.document.written.input.text == self.edit_buffer.input.text
                });
                if !is_stepped && let Err(why) = self.reload(false) {
                    (self.notice, self.in_gallery) = (
                        Some(why).filter(|_| !self.edit_buffer.input.text.is_empty()),
                        !self.has_program(),
                    );
                }
            }
            _ if self.editor.as_mut().is_some_and(|editor| editor.key(key)) => self.note_edit(),
            _ => {}
        }
        TerminalCommand::Redraw
    }

    pub(super) fn note_edit(&mut self) {
        if let Some(editor) = &mut self.editor {
            self.edit_buffer.set_text(editor.text());
            editor.verdict = None;
        }
    }

    /// Reads the editor's text, once for each frame in which it has changed.
    pub(super) fn check_edit(&mut self) {
        if let Some(editor) = self
            .editor
            .as_mut()
            .filter(|editor| editor.verdict.is_none())
        {
            editor.verdict =
                Some((self.open)(&self.edit_buffer.input).and_then(
                    |document| match document.mistake {
                        Some(diagnostic) => Err(FileError {
                            diagnostic,
                            sources: document.sources,
                        }),
                        None => Ok(document.note),
                    },
                ));
        }
    }

    /// Runs `$VISUAL` or `$EDITOR` on a copy of the text, and takes up the result as an edit of its own.
    pub fn edit_outside(&mut self) {
        let (was_saved, text) = (
            !self.edit_buffer.is_unsaved() && self.edit_buffer.path().is_some(),
            run_editor(&self.edit_buffer.input),
        );
        let text = match text {
            Ok(text) => text,
            Err(error) => {
                return self.notice = Some(format!("The editor did not finish: {error}."));
            }
        };
        self.edit_buffer.set_text(text);
        // Whoever saved in that editor has saved the file.
        if was_saved && self.edit_buffer.is_unsaved() {
            self.save(None);
        }
        self.notice = self.reload(false).err().or(self.notice.take());
    }

    /// Asks for what it must first, and goes on to `then` once the text is safe.
    pub(super) fn save(&mut self, then: Option<Leaving>) -> TerminalCommand {
        match self.edit_buffer.path() {
            Some(path) if self.edit_buffer.has_conflict() => {
                self.question = Some(Question::Overwrite(path, then))
            }
            Some(path) => return self.write(&path, then),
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
        if !path.exists() {
            return self.write(&path, then);
        }
        self.question = Some(Question::Overwrite(path, then));
        TerminalCommand::Redraw
    }

    fn write(&mut self, path: &Path, then: Option<Leaving>) -> TerminalCommand {
        let is_named = self.edit_buffer.path().is_some();
        if let Err(error) = self.edit_buffer.save_to(path) {
            self.notice = Some(format!("{} was not saved: {error}.", path.display()));
            return TerminalCommand::Redraw;
        }
        if !is_named {
            self.edit_buffer.input.notation =
                Notation::of_extension(&path.extension().unwrap_or_default().to_string_lossy());
            self.note_edit();
            _ = self.reload(true);
        }
        self.notice = Some(format!("Saved {}.", self.edit_buffer.input.name));
        then.map_or(TerminalCommand::Redraw, |leaving| self.leave(leaving))
    }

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

    fn replace_buffer(&mut self, edit_buffer: EditBuffer) {
        self.edit_buffer = edit_buffer;
        self.stepper = None;
        self.definitions = None;
        self.in_gallery = true;
    }

    fn leave_anyway(&mut self, leaving: Leaving) -> TerminalCommand {
        self.edit_buffer.discard_draft();
        let (input, lesson) = match &leaving {
            Leaving::Quit => return TerminalCommand::Quit,
            Leaving::NewProgram => (untitled(), None),
            &Leaving::Sample(index) => (
                Input::new(
                    SAMPLES[index].file,
                    SAMPLES[index].text,
                    SAMPLES[index].notation(),
                ),
                Some(SAMPLES[index].lesson()),
            ),
            Leaving::Expression(text) => (standing_alone(text), None),
        };
        self.replace_buffer(EditBuffer::new(input));
        match leaving {
            Leaving::NewProgram => self.editor = Some(Editor::new("")),
            _ => self.notice = self.reload(false).err().or(self.notice.take()),
        }
        self.stepper
            .iter_mut()
            .for_each(|stepper| stepper.document.lesson = lesson);
        TerminalCommand::Redraw
    }

    pub(super) fn answer(&mut self, key: KeyCode) -> TerminalCommand {
        match (self.question.take(), key) {
            (_, KeyCode::Esc) => {}
            (Some(Question::Unsaved(leaving)), KeyCode::Char('s')) => {
                return self.save(Some(leaving));
            }
            (Some(Question::Unsaved(leaving)), KeyCode::Char('d')) => {
                return self.leave_anyway(leaving);
            }
            (Some(Question::Overwrite(path, then)), KeyCode::Char('o')) => {
                return self.write(&path, then);
            }
            (Some(Question::Recover(draft_lock, _)), KeyCode::Char('d')) => draft_lock.discard(),
            (Some(Question::Recover(draft_lock, draft)), KeyCode::Char('r') | KeyCode::Enter) => {
                self.editor = Some(Editor::new(&draft.text));
                self.replace_buffer(EditBuffer::restored(draft_lock, draft));
            }
            (question, _) => self.question = question,
        }
        TerminalCommand::Redraw
    }
}

fn run_editor(input: &Input) -> io::Result<String> {
    let editor = ["VISUAL", "EDITOR"].into_iter().find_map(|name| {
        std::env::var(name)
            .ok()
            .filter(|editor| !editor.trim().is_empty())
    });
    let editor = editor.ok_or_else(|| io::Error::other("neither $VISUAL nor $EDITOR is set"))?;
    let copy = tempfile::Builder::new()
        .prefix("thunkscope-")
        .suffix(&format!(".{}", input.notation.extension()))
        .tempfile()?
        .into_temp_path();
    std::fs::write(&copy, &input.text)?;
    // The variable may hold arguments too, so a shell reads it.
    let status = match cfg!(windows) {
        true => Command::new("cmd")
            .arg("/C")
            .arg(&editor)
            .arg(&copy)
            .status()?,
        false => Command::new("sh")
            .arg("-c")
            .arg(format!("{editor} \"$1\""))
            .arg("editor")
            .arg(&copy)
            .status()?,
    };
    status
        .success()
        .then_some(())
        .ok_or_else(|| io::Error::other(format!("`{editor}` ended with {status}")))?;
    decode(&std::fs::read(&copy)?).map_err(|mistake| io::Error::other(mistake.message))
}
