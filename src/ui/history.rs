//! The expressions that have been stepped, kept from one start to the next.

use std::path::PathBuf;

use super::storage::write_atomically;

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
        if let Some(text) = self
            .file
            .as_ref()
            .and_then(|file| std::fs::read_to_string(file).ok())
        {
            self.lines = text
                .lines()
                .filter(|line| !line.is_empty())
                .map(String::from)
                .collect();
        }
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
        self.lines
            .drain(..self.lines.len().saturating_sub(MOST_KEPT));
        let write = |file: &PathBuf| {
            file.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            write_atomically(file, &(self.lines.join("\n") + "\n"))
        };
        if self.file.as_ref().is_some_and(|file| write(file).is_err()) {
            self.file = None;
        }
    }
}
