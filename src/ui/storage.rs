//! Writing files so that no text is lost: whole or not at all, and with a copy of what is unsaved.
//!
//! That copy is a *draft*. It outlives a crash, and the next start offers it again. While the
//! user's own editor has the text, the file that it edits is *lent* from beside the draft, and what
//! that file holds is the newer text.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it writes files and drafts"
)]

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::source::decode;
use crate::term::Notation;

/// Of the format of drafts.
const VERSION: u32 = 1;

/// Gives the file other contents, and keeps its permissions, its owner and every link to it. It is
/// replaced in one move, unless a new file could not be all that.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    if !path.exists() {
        // An empty file is made first, for the permissions that a new one gets. A link to nothing
        // gets its target this way.
        File::options().append(true).create(true).open(path)?;
    }
    let path = path.canonicalize()?;
    let old = path.metadata()?;
    if old.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    let Some(mut new) = replacement_for(&path, &old) else {
        return overwrite(&path, contents.as_ref());
    };
    new.write_all(contents.as_ref())?;
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(|failed| failed.error)?;
    Ok(())
}

/// An empty file beside the old one and with its owner, if that can take its place.
fn replacement_for(path: &Path, old: &Metadata) -> Option<NamedTempFile> {
    if !old.is_file() {
        return None;
    }
    let new = NamedTempFile::new_in(path.parent()?).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return None;
        }
        let made = new.as_file().metadata().ok()?;
        if (made.uid(), made.gid()) != (old.uid(), old.gid()) {
            fchown(new.as_file(), Some(old.uid()), Some(old.gid())).ok()?;
        }
    }
    Some(new)
}

/// Writes in place. The file is cut only at the end, so if the disk fills up there is still room to
/// put the old contents back.
fn overwrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    if !path.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let old = std::fs::read(path)?;
    let mut file = File::options().write(true).open(path)?;
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let written = put(contents);
    if written.is_err() {
        _ = put(&old);
    }
    written
}

/// Whether saving there would replace something.
pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// `path`, or if that is taken the same with a number.
pub fn unused_path(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().display();
    let extension = path.extension().unwrap_or_default();
    let mut candidate = path.to_path_buf();
    let mut number: u32 = 1;
    // A link to nothing takes its name too.
    while candidate.symlink_metadata().is_ok() {
        number += 1;
        candidate = path
            .with_file_name(format!("{stem}-{number}"))
            .with_added_extension(extension);
    }
    candidate
}

/// Unsaved text, as it is kept in a TOML file. A later version may add fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub version: u32,
    pub name: String,
    /// The notation's extension.
    pub notation: String,
    /// The file that it is an edit of.
    pub path: Option<PathBuf>,
    pub text: String,
    /// What that file held when the edit began, to tell whether it has changed since.
    pub base: Option<String>,
}

impl Draft {
    pub fn new(name: &str, notation: &str, path: Option<&Path>, text: &str) -> Draft {
        Draft {
            version: VERSION,
            name: name.into(),
            notation: notation.into(),
            path: path.map(Into::into),
            text: text.into(),
            base: None,
        }
    }

    fn read(path: &Path) -> Option<Draft> {
        let text = std::fs::read_to_string(path).ok()?;
        toml::from_str(&text).ok()
    }

    /// Where the file is that is lent from the draft at `path`. An editor goes by its extension.
    fn lent_from(&self, path: &Path) -> PathBuf {
        path.with_extension(Notation::of_extension(&self.notation).extension())
    }
}

/// The file of one draft. Its lock tells other instances that the text still has an owner.
pub struct DraftLock {
    path: PathBuf,
    lent: Option<PathBuf>,
    _lock: File,
}

impl DraftLock {
    fn claim(path: PathBuf) -> io::Result<DraftLock> {
        let lock = File::create(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(DraftLock {
            path,
            lent: None,
            _lock: lock,
        })
    }

    pub fn new(folder: &Path) -> io::Result<DraftLock> {
        std::fs::create_dir_all(folder)?;
        let (_, path) = tempfile::Builder::new()
            .prefix("draft-")
            .suffix(".toml")
            .tempfile_in(folder)?
            .keep()?;
        DraftLock::claim(path)
    }

    /// The newest draft that no running instance has, and that is `wanted`.
    pub fn abandoned(folder: &Path, wanted: impl Fn(&Draft) -> bool) -> Option<(DraftLock, Draft)> {
        let mut files: Vec<PathBuf> = folder
            .read_dir()
            .ok()?
            .flatten()
            .map(|file| file.path())
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "toml")
            })
            .collect();
        files.sort_by_key(|path| path.metadata().and_then(|about| about.modified()).ok());
        for path in files.into_iter().rev() {
            if let Some(draft) = Draft::read(&path)
                && wanted(&draft)
                && let Ok(draft_lock) = DraftLock::claim(path)
                && let Some(found) = draft_lock.with_lent_text(draft)
            {
                return Some(found);
            }
        }
        None
    }

    /// `None` if the text was lent and has not been changed. Its files then stay, since the editor
    /// may have outlived the app and may yet write.
    fn with_lent_text(mut self, mut draft: Draft) -> Option<(DraftLock, Draft)> {
        let lent = draft.lent_from(&self.path);
        if let Some(text) = std::fs::read(&lent)
            .ok()
            .and_then(|bytes| decode(&bytes).ok())
        {
            if draft.base.as_ref() == Some(&text) {
                return None;
            }
            draft.text = text;
            self.lent = Some(lent);
        }
        Some((self, draft))
    }

    pub fn keep(&mut self, draft: &Draft) -> io::Result<()> {
        let text = toml::to_string(draft).map_err(io::Error::other)?;
        write_file(&self.path, text)?;
        self.remove_lent();
        Ok(())
    }

    /// Keeps the draft, and gives a file with its text for an editor.
    pub fn lend(&mut self, draft: &Draft) -> io::Result<PathBuf> {
        self.keep(draft)?;
        // It is made with the permissions of the draft, which only its owner can read.
        let lent = draft.lent_from(&self.path);
        let mut file = NamedTempFile::new_in(self.path.parent().unwrap_or(Path::new(".")))?;
        file.write_all(draft.text.as_bytes())?;
        file.persist(&lent).map_err(|failed| failed.error)?;
        self.lent = Some(lent.clone());
        Ok(lent)
    }

    fn remove_lent(&mut self) {
        if let Some(lent) = self.lent.take() {
            _ = std::fs::remove_file(lent);
        }
    }

    pub fn discard(mut self) {
        _ = std::fs::remove_file(&self.path);
        _ = std::fs::remove_file(self.path.with_extension("lock"));
        self.remove_lent();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_of_version_1_opens_whole_and_only_when_nobody_has_it() {
        let folder = tempfile::tempdir().unwrap();
        let written = "version = 1\nname = 'a.lam'\nnotation = 'lam'\npath = 'a.lam'\n\
                       text = \"\\\\x. x\\n\"\n";
        std::fs::write(folder.path().join("old.toml"), written).unwrap();
        let (draft_lock, draft) = DraftLock::abandoned(folder.path(), |_| true).unwrap();
        assert_eq!(
            draft,
            Draft::new("a.lam", "lam", Some(Path::new("a.lam")), "\\x. x\n")
        );
        assert!(DraftLock::abandoned(folder.path(), |_| true).is_none());
        draft_lock.discard();
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }

    #[cfg(unix)]
    #[test]
    fn saving_keeps_a_link_and_the_permissions() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        write_file(&file, "old").unwrap();
        std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write_file(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(
            (
                std::fs::read_to_string(&file).unwrap().as_str(),
                file.metadata().unwrap().permissions().mode() & 0o777
            ),
            ("new", 0o640)
        );
    }

    #[cfg(unix)]
    #[test]
    fn saving_keeps_a_hard_link() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        write_file(&file, "the old text").unwrap();
        std::fs::hard_link(&file, &link).unwrap();
        write_file(&file, "new").unwrap();
        assert_eq!(std::fs::read(&link).unwrap(), b"new");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[cfg(unix)]
    #[test]
    fn saving_through_a_link_to_nothing_makes_its_target() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write_file(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(std::fs::read(&file).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn saving_keeps_the_owner() {
        use std::os::unix::fs::{MetadataExt, chown};
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        write_file(&file, "old").unwrap();
        // Only root can give a file away. For anyone else the owner stays their own.
        _ = chown(&file, Some(4321), Some(8765));
        let owner = || {
            file.metadata()
                .map(|about| (about.uid(), about.gid()))
                .unwrap()
        };
        let before = owner();
        write_file(&file, "new").unwrap();
        assert_eq!(owner(), before);
    }
}
