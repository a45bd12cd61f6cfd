//! Running the user's own editor on a copy of the text.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it starts the editor, and reads what that wrote"
)]

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use super::storage::unused_path;
use crate::load::Input;
use crate::source::decode;

/// What the copy held when the editor had ended.
pub struct Edited {
    pub text: String,
    pub status: ExitStatus,
}

/// `copy` is a file that holds the text and outlives a crash. Without one, a temporary file does.
pub fn edit(input: &Input, copy: Option<PathBuf>) -> io::Result<Edited> {
    let editor = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|editor| !editor.trim().is_empty())
        .ok_or_else(|| io::Error::other("neither $VISUAL nor $EDITOR is set"))?;
    if let Some(copy) = copy {
        return edit_file(&editor, &copy);
    }
    let copy = tempfile::Builder::new()
        .prefix("thunkscope-")
        .suffix(&format!(".{}", input.notation.extension()))
        .tempfile()?
        .into_temp_path();
    std::fs::write(&copy, &input.text)?;
    edit_file(&editor, &copy)
}

fn edit_file(editor: &str, copy: &Path) -> io::Result<Edited> {
    let status = through_a_shell(editor).arg(copy).status()?;
    match decode(&std::fs::read(copy)?) {
        Ok(text) => Ok(Edited { text, status }),
        Err(error) => {
            // The copy is about to be removed, and nothing else has what was written.
            let kept = unused_path(&copy.with_added_extension("unread"));
            std::fs::rename(copy, &kept)?;
            let message = format!("{}; it is kept as {}", error.message, kept.display());
            Err(io::Error::other(message))
        }
    }
}

/// The editor's command, lacking only the file. It may hold arguments too, so a shell reads it.
fn through_a_shell(editor: &str) -> Command {
    if cfg!(windows) {
        let mut command = Command::new("cmd");
        command.arg("/C").arg(editor);
        command
    } else {
        let mut command = Command::new("sh");
        command
            .arg("-c")
            .arg(format!("{editor} \"$1\""))
            .arg("editor");
        command
    }
}
