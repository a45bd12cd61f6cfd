//! Where the user's files are kept.
//!
//! An XDG variable that is set wins on every system. The `directories` crate reads those variables
//! only where they are native, and only if they hold an absolute path, so they are read here first.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it finds the user's folders"
)]

use std::env;
use std::path::{Path, PathBuf};

use directories::ProjectDirs;

const APPLICATION: &str = "thunkscope";

/// Where the user's config is: the path given, or under `$XDG_CONFIG_HOME`, or where the system
/// keeps such files.
pub fn path(given: Option<&Path>) -> Option<PathBuf> {
    if let Some(given) = given {
        return Some(given.into());
    }
    let folder = match xdg_folder("XDG_CONFIG_HOME") {
        Some(folder) => folder,
        None => system_folders()?.config_dir().into(),
    };
    Some(folder.join("config.toml"))
}

/// Where unsaved text and the history are kept: under `$XDG_STATE_HOME`, or where the system keeps
/// such files.
pub fn state_folder() -> Option<PathBuf> {
    if let Some(folder) = xdg_folder("XDG_STATE_HOME") {
        return Some(folder);
    }
    let system = system_folders()?;
    Some(system.state_dir().unwrap_or(system.data_local_dir()).into())
}

fn xdg_folder(variable: &str) -> Option<PathBuf> {
    let home = env::var_os(variable).filter(|home| !home.is_empty())?;
    Some(Path::new(&home).join(APPLICATION))
}

fn system_folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", APPLICATION)
}
