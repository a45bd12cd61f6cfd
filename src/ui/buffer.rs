//! The text that is being worked on, and how it stands to its file.

#![expect(clippy::disallowed_methods, reason = "it reads the edited file")]

use std::io;
use std::path::{Path, PathBuf};

use super::storage::{Draft, DraftLock, write_atomically};
use crate::load::Input;
use crate::module_files::{Stamp, stamp};
use crate::source::decode;
use crate::term::Notation;

pub struct EditBuffer {
    /// With the text as it has been edited.
    pub input: Input,
    /// The text as it was given, loaded or saved.
    clean: String,
    /// When the file was changed and how long it was, at the last look.
    stamp: Stamp,
    /// The file was not there at the last look.
    is_gone: bool,
    draft_lock: Option<DraftLock>,
    /// Whether the text has changed since its draft was written.
    is_draft_stale: bool,
}

/// What has happened to the file since the last look.
pub enum Change {
    /// The file has changed, and its text has been taken up.
    Reloaded,
    Gone,
    /// The file has changed, and so has the text.
    Conflict,
}

impl EditBuffer {
    pub fn new(input: Input) -> EditBuffer {
        EditBuffer {
            clean: input.text.clone(),
            input,
            stamp: None,
            is_gone: false,
            draft_lock: None,
            is_draft_stale: false,
        }
    }

    pub fn restored(draft_lock: DraftLock, draft: Draft) -> EditBuffer {
        let mut edit_buffer = EditBuffer::new(Input {
            path: draft.path,
            ..Input::new(&draft.name, "", Notation::of_extension(&draft.notation))
        });
        edit_buffer.clean = draft
            .base
            .or_else(|| edit_buffer.on_disk())
            .unwrap_or_default();
        edit_buffer.input.text = draft.text;
        edit_buffer.draft_lock = Some(draft_lock);
        edit_buffer
    }

    /// In full, so that a draft finds its file from any folder.
    pub fn path(&self) -> Option<PathBuf> {
        let path = self.input.path.as_ref()?;
        Some(std::path::absolute(path).unwrap_or(path.clone()))
    }

    pub fn is_unsaved(&self) -> bool {
        self.input.text != self.clean || self.is_gone
    }

    pub fn set_text(&mut self, text: String) {
        if text != self.input.text {
            self.is_draft_stale = true;
        }
        self.input.text = text;
    }

    fn on_disk(&self) -> Option<String> {
        let bytes = std::fs::read(self.input.path.as_ref()?).ok()?;
        decode(&bytes).ok()
    }

    /// Whether saving would overwrite what someone else has written.
    pub fn has_conflict(&self) -> bool {
        self.on_disk()
            .is_some_and(|text| text != self.clean && text != self.input.text)
    }

    /// Takes up a change to the file, unless that would lose unsaved text. An editor may replace
    /// the file rather than write to it, so this asks by name.
    pub fn look_at_file(&mut self) -> Option<Change> {
        let now = stamp(self.input.path.as_ref()?);
        let was_gone = self.is_gone;
        self.is_gone = now.is_none();
        if self.is_gone != was_gone {
            self.is_draft_stale = true;
            if self.is_gone {
                return Some(Change::Gone);
            }
        }
        if now == self.stamp {
            return None;
        }
        self.stamp = now;
        let text = self.on_disk()?;
        if text == self.clean {
            return None;
        }
        if self.is_unsaved() && text != self.input.text {
            return Some(Change::Conflict);
        }
        self.clean = text.clone();
        self.input.text = text;
        self.is_draft_stale = true;
        Some(Change::Reloaded)
    }

    /// As UTF-8, with the line ends that the file has.
    pub fn save_to(&mut self, path: &Path) -> io::Result<()> {
        let has_returns = std::fs::read(path).is_ok_and(|bytes| bytes.contains(&b'\r'));
        let line_end = if has_returns { "\r\n" } else { "\n" };
        write_atomically(path, &self.input.text.replace('\n', line_end))?;
        if self.input.path.is_none() {
            self.input.name = path.display().to_string();
            self.input.path = Some(path.into());
        }
        self.clean.clone_from(&self.input.text);
        self.is_gone = false;
        self.discard_draft();
        Ok(())
    }

    /// Brings the copy of the unsaved text up to date.
    pub fn keep_draft(&mut self, folder: &Path) -> io::Result<()> {
        if !self.is_draft_stale {
            return Ok(());
        }
        self.is_draft_stale = false;
        if !self.is_unsaved() {
            self.discard_draft();
            return Ok(());
        }
        let draft_lock = match self.draft_lock.take() {
            Some(draft_lock) => draft_lock,
            None => DraftLock::new(folder)?,
        };
        let mut draft = Draft::new(
            &self.input.name,
            self.input.notation.extension(),
            self.path().as_deref(),
            &self.input.text,
        );
        if self.input.path.is_some() {
            draft.base = Some(self.clean.clone());
        }
        self.draft_lock.insert(draft_lock).keep(&draft)
    }

    pub fn discard_draft(&mut self) {
        self.is_draft_stale = false;
        if let Some(draft_lock) = self.draft_lock.take() {
            draft_lock.discard();
        }
    }
}
