//! The text that is being worked on, and how it stands to its file.

#![expect(clippy::disallowed_methods, reason = "it reads the edited file")]

use std::io;
use std::path::{Path, PathBuf};

use super::storage::{Draft, DraftLock, write_file};
use crate::load::Input;
use crate::module_files::{Stamp, stamp};
use crate::source::{SavedEncoding, Unencodable, decode, encode};
use crate::term::Notation;

pub struct EditBuffer {
    /// With the text as it has been edited.
    pub input: Input,
    /// The text as it was given, loaded or saved.
    clean: String,
    /// When the file was changed and how long it was, at the last look.
    stamp: Stamp,
    /// What it held then. If it is deleted, this still says how to encode it.
    last_bytes: Vec<u8>,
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

pub enum SaveError {
    Unencodable(Unencodable),
    Io(io::Error),
}

impl EditBuffer {
    pub fn new(input: Input) -> EditBuffer {
        EditBuffer {
            clean: input.text.clone(),
            input,
            stamp: None,
            last_bytes: Vec::new(),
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
            .or_else(|| decode(&edit_buffer.on_disk()?).ok())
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

    fn on_disk(&self) -> Option<Vec<u8>> {
        std::fs::read(self.input.path.as_ref()?).ok()
    }

    /// Whether saving would overwrite what someone else has written.
    pub fn has_conflict(&self) -> bool {
        let is_ours = |text: String| text == self.clean || text == self.input.text;
        self.on_disk()
            .is_some_and(|bytes| !decode(&bytes).is_ok_and(is_ours))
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
        self.last_bytes = self.on_disk()?;
        let text = decode(&self.last_bytes).ok()?;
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

    /// What was not edited keeps its bytes.
    pub fn save_to(&mut self, path: &Path, encoding: SavedEncoding) -> Result<(), SaveError> {
        let on_disk = path.is_file().then(|| std::fs::read(path).ok()).flatten();
        let old = on_disk.as_ref().unwrap_or(&self.last_bytes);
        let bytes = encode(&self.input.text, old, encoding).map_err(SaveError::Unencodable)?;
        write_file(path, &bytes).map_err(SaveError::Io)?;
        self.last_bytes = bytes;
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
        let draft = self.draft();
        self.draft_lock(folder)?.keep(&draft)
    }

    /// A file with the text, for the user's own editor. If the app ends before the draft is next
    /// kept, the next start offers what that file holds.
    pub fn lend(&mut self, folder: &Path) -> io::Result<PathBuf> {
        self.is_draft_stale = true;
        let draft = Draft {
            base: (!self.is_gone).then(|| self.clean.clone()),
            ..self.draft()
        };
        self.draft_lock(folder)?.lend(&draft)
    }

    fn draft(&self) -> Draft {
        let Input {
            name,
            notation,
            text,
            ..
        } = &self.input;
        Draft {
            base: self.input.path.is_some().then(|| self.clean.clone()),
            ..Draft::new(name, notation.extension(), self.path().as_deref(), text)
        }
    }

    fn draft_lock(&mut self, folder: &Path) -> io::Result<&mut DraftLock> {
        let draft_lock = match self.draft_lock.take() {
            Some(draft_lock) => draft_lock,
            None => DraftLock::new(folder)?,
        };
        Ok(self.draft_lock.insert(draft_lock))
    }

    pub fn discard_draft(&mut self) {
        self.is_draft_stale = false;
        if let Some(draft_lock) = self.draft_lock.take() {
            draft_lock.discard();
        }
    }
}
