//! Finding the user's modules on disk, and noticing when one of them changes.
//!
//! Teachers open their students' files, so an import reads only `.hs` and `.lhs` files, and only
//! beneath the folders that are allowed: the root that the file's own module name implies, and
//! those given with `-i`. Links are followed before that is checked.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it reads imported modules"
)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::load::{Importer, ModuleFinder, ModuleSearch};
use crate::source::{MAX_SOURCE_BYTES, decode};
use crate::term::Notation;

/// When a file was changed and how long it was; `None` if it is not there.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    let about = path.metadata().ok()?;
    Some((about.modified().ok()?, about.len()))
}

#[derive(Debug, Default)]
pub struct ModuleFiles {
    folders: Vec<PathBuf>,
    /// Each path that has been tried, as it was then.
    seen: Mutex<FxHashMap<PathBuf, Stamp>>,
}

impl ModuleFiles {
    /// `folders` are searched after the file's own root.
    pub fn new(folders: Vec<PathBuf>) -> ModuleFiles {
        ModuleFiles {
            folders,
            seen: Mutex::default(),
        }
    }

    /// A module's file that has changed, come or gone since it was looked for. All are then
    /// forgotten, until the program is read again.
    pub fn take_change(&self) -> Option<PathBuf> {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        let changed = seen
            .iter()
            .find(|(path, then)| stamp(path) != **then)?
            .0
            .clone();
        seen.clear();
        Some(changed)
    }

    /// Says whether there is a file.
    fn look_at(&self, path: &Path) -> bool {
        let now = stamp(path);
        self.seen
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(path.into())
            .or_insert(now);
        now.is_some()
    }
}

/// For `module Data.Pile` in `src/Data/Pile.hs` it is `src`. If the folders do not spell the name,
/// it is the file's own.
fn root(path: &Path, module: &str) -> PathBuf {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let inner: PathBuf = module
        .rsplit_once('.')
        .map_or("", |(inner, _)| inner)
        .split_terminator('.')
        .collect();
    let climbed = |folder: &Path| {
        let above = folder
            .ancestors()
            .nth(inner.components().count())
            .filter(|_| folder.ends_with(&inner))?;
        Some(if above.as_os_str().is_empty() {
            PathBuf::from(".")
        } else {
            above.into()
        })
    };
    climbed(folder)
        .or_else(|| climbed(&folder.canonicalize().ok()?))
        .unwrap_or(folder.into())
}

fn read(path: &Path, allowed: &[PathBuf]) -> Result<String, String> {
    let shown = path.display();
    let target = path
        .canonicalize()
        .map_err(|error| format!("{shown}: {error}"))?;
    if !allowed
        .iter()
        .filter_map(|folder| folder.canonicalize().ok())
        .any(|folder| target.starts_with(folder))
    {
        return Err(format!(
            "{shown} leads outside the program's folder, and those given with -i"
        ));
    }
    if !target.is_file()
        || !target
            .extension()
            .is_some_and(|extension| extension == "hs" || extension == "lhs")
    {
        return Err(format!("{shown} does not lead to a .hs or .lhs file"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(&target)
        .and_then(|file| {
            file.take(MAX_SOURCE_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
        })
        .map_err(|error| format!("{shown}: {error}"))?;
    decode(&bytes).map_err(|error| format!("{shown}: {}", error.message))
}

fn shown(path: &Path) -> String {
    path.strip_prefix(".").unwrap_or(path).display().to_string()
}

impl ModuleFinder for ModuleFiles {
    fn find(&self, module: &str, importer: Importer) -> ModuleSearch {
        let own = importer.path.map(|path| root(path, importer.module));
        let folders: Vec<PathBuf> = own
            .into_iter()
            .chain(self.folders.iter().cloned())
            .collect();
        let relative: PathBuf = module.split('.').collect();
        let file_in = |folder: &Path, notation: Notation| {
            folder.join(&relative).with_extension(notation.extension())
        };
        for folder in &folders {
            for notation in [Notation::Haskell, Notation::LiterateHaskell] {
                let path = file_in(folder, notation);
                if self.look_at(&path) {
                    return match read(&path, &folders) {
                        Ok(text) => ModuleSearch::Found {
                            name: shown(&path),
                            text,
                            notation,
                        },
                        Err(why) => ModuleSearch::Refused(why),
                    };
                }
            }
        }
        let named = |folder: &PathBuf| match shown(folder) {
            name if name.is_empty() => "the current folder".into(),
            name => name,
        };
        ModuleSearch::Absent {
            folders: folders.iter().map(named).collect(),
            paths: folders
                .iter()
                .map(|folder| shown(&file_in(folder, Notation::Haskell)))
                .collect(),
        }
    }
}
