//! The expressions that have been stepped, kept from one start to the next.

#![expect(clippy::disallowed_methods, reason = "it keeps the history on disk")]

use std::io;
use std::path::{Path, PathBuf};

use super::storage::write_file;

const MOST_KEPT: usize = 200;

pub struct History {
    /// Oldest first.
    lines: Vec<String>,
    /// One expression a line.
    file: Option<PathBuf>,
}

impl History {
    pub fn new(file: Option<PathBuf>) -> History {
        let mut history = History {
            lines: Vec::new(),
            file,
        };
        history.read();
        history
    }

    fn read(&mut self) {
        if let Some(file) = &self.file
            && let Ok(text) = std::fs::read_to_string(file)
        {
            self.lines = text
                .lines()
                .filter(|line| !line.is_empty())
                .map(String::from)
                .collect();
        }
    }

    fn write(&self, file: &Path) -> io::Result<()> {
        if let Some(folder) = file.parent() {
            std::fs::create_dir_all(folder)?;
        }
        write_file(file, &(self.lines.join("\n") + "\n"))
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &String> {
        self.lines.iter().rev()
    }

    /// Another instance may have added to the file. If that cannot be written, the history lasts
    /// until the end of this run.
    pub fn add(&mut self, expression: &str) {
        if expression.is_empty() {
            return;
        }
        self.read();
        self.lines.retain(|earlier| earlier != expression);
        self.lines.push(expression.into());
        let excess = self.lines.len().saturating_sub(MOST_KEPT);
        self.lines.drain(..excess);
        if let Some(file) = &self.file
            && self.write(file).is_err()
        {
            self.file = None;
        }
    }
}
