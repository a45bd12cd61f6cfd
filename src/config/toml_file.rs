//! Reading a TOML file, and pointing at what is wrong in it.

#![expect(clippy::disallowed_methods, reason = "it reads the file")]

use std::ops::Range;
use std::path::Path;
use std::{fs, io};

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::source::{Diagnostic, ErrorKind, Sources, Span, decode, nearest};

/// An error in a file, with the file for showing where.
#[derive(Debug)]
pub struct FileError {
    pub diagnostic: Box<Diagnostic>,
    pub sources: Sources,
}

impl FileError {
    pub fn new(diagnostic: Diagnostic, sources: Sources) -> FileError {
        let diagnostic = Box::new(diagnostic);
        FileError {
            diagnostic,
            sources,
        }
    }
}

/// A TOML file being read.
pub(super) struct TomlFile(Sources);

impl TomlFile {
    /// `None` if there is no such file.
    pub(super) fn read(path: &Path) -> Result<Option<TomlFile>, FileError> {
        let name = path.display().to_string();
        let unreadable = |why: String| {
            FileError::new(
                Diagnostic::new(ErrorKind::Syntax, format!("cannot read {name}: {why}")),
                Sources::new(&name, ""),
            )
        };
        match fs::read(path) {
            Ok(bytes) => {
                let text = decode(&bytes).map_err(|error| unreadable(error.message))?;
                Ok(Some(TomlFile::of(&name, &with_plain_spaces(text))))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unreadable(error.to_string())),
        }
    }

    pub(super) fn of(name: &str, text: &str) -> TomlFile {
        TomlFile(Sources::new(name, text))
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        toml::from_str(&self.0.main().text)
            .map_err(|error| self.error(error.span().unwrap_or(0..0), error.message()))
    }

    pub(super) fn span(&self, bytes: Range<usize>) -> Span {
        self.0.main().span(bytes)
    }

    pub(super) fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.span(bytes), message)
    }

    pub(super) fn unknown<'a>(
        &self,
        what: &str,
        word: &Spanned<String>,
        known: impl Iterator<Item = &'a str> + Clone,
    ) -> Diagnostic {
        unknown(what, word.get_ref(), known).at(self.span(word.span()))
    }

    /// The one of `choices` that `word` names. `what` says what they are, for the error.
    pub(super) fn choose<T: Copy>(
        &self,
        what: &str,
        word: &Spanned<String>,
        choices: &[(&str, T)],
    ) -> Result<T, Diagnostic> {
        match choices.iter().find(|(name, _)| name == word.get_ref()) {
            Some(&(_, chosen)) => Ok(chosen),
            None => Err(self.unknown(what, word, choices.iter().map(|(name, _)| *name))),
        }
    }

    /// Runs `patch` on this file. An error takes the file with it, so that it can be shown.
    pub(super) fn apply(
        self,
        patch: impl FnOnce(&TomlFile) -> Result<(), Diagnostic>,
    ) -> Result<(), FileError> {
        patch(&self)
            .map_err(|diagnostic| FileError::new(self.naming_odd_spaces(diagnostic), self.0))
    }

    /// Inside quotes, such a space makes a right word wrong for no reason that can be seen.
    fn naming_odd_spaces(&self, diagnostic: Diagnostic) -> Diagnostic {
        let file = self.0.main();
        let written = file
            .range(diagnostic.span)
            .and_then(|bytes| file.text.get(bytes));
        let Some(space) = written.and_then(|text| text.chars().find(|&c| is_odd_space(c))) else {
            return diagnostic;
        };
        let name = match space {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
            _ => "an unusual space",
        };
        diagnostic.hint(format!("there is {name} (U+{:04X}) in it", space as u32))
    }
}

fn is_odd_space(c: char) -> bool {
    c.is_whitespace() && !c.is_ascii()
}

/// Text that is copied from a web page has no-break spaces, which TOML takes only inside quotes.
fn with_plain_spaces(text: String) -> String {
    if text.parse::<toml::Table>().is_ok() {
        text
    } else {
        text.replace(is_odd_space, " ")
    }
}

/// The error for a `word` that is none of those `known`.
pub(super) fn unknown<'a>(
    what: &str,
    word: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Diagnostic {
    let hint = match nearest(word, known.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("there are: {}", known.collect::<Vec<_>>().join(", ")),
    };
    Diagnostic::new(
        ErrorKind::Syntax,
        format!("there is no {what} called `{word}`"),
    )
    .hint(hint)
}
