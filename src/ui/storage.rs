//! Writing files so that no text is lost: whole or not at all, and with a copy of what is unsaved.
//!
//! That copy is a *draft*. It outlives a crash, and the next start offers it again.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it writes files and drafts"
)]

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

/// Of the format of drafts.
const VERSION: u32 = 1;

/// Replaces the file in one move. It keeps its permissions, and a link keeps pointing at it.
pub fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or(path.into());
    let Ok(old) = path.metadata() else {
        // An empty file is made first, for the permissions that a new one gets.
        File::create_new(&path)?;
        return write_atomically(&path, text);
    };
    if old.permissions().readonly() {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    new.write_all(text.as_bytes())?;
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map_err(|failed| failed.error)?;
    Ok(())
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
}

/// The file of one draft. Its lock tells other instances that the text still has an owner.
pub struct DraftLock {
    path: PathBuf,
    _lock: File,
}

impl DraftLock {
    fn claim(path: PathBuf) -> io::Result<DraftLock> {
        let lock = File::create(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(DraftLock { path, _lock: lock })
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
            {
                return Some((draft_lock, draft));
            }
        }
        None
    }

    pub fn keep(&self, draft: &Draft) -> io::Result<()> {
        let text = toml::to_string(draft).map_err(io::Error::other)?;
        write_atomically(&self.path, &text)
    }

    pub fn discard(self) {
        _ = std::fs::remove_file(&self.path);
        _ = std::fs::remove_file(self.path.with_extension("lock"));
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
        write_atomically(&file, "old").unwrap();
        std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write_atomically(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(
            (
                std::fs::read_to_string(&file).unwrap().as_str(),
                file.metadata().unwrap().permissions().mode() & 0o777
            ),
            ("new", 0o640)
        );
    }
}
