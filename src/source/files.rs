//! The texts of a program.
//!
//! Its files are laid end to end in one range of offsets. A file's *base* is where it starts. Each
//! file of the library has the same base in every program, so it need be parsed only once.

use std::ops::Range;
use std::path::is_separator;
use std::rc::Rc;

use super::{Place, Span};

/// What an expression is called that is given beside a file.
const GIVEN_EXPRESSION: &str = "-e";

/// Where the library starts, and the room for each of its files.
const LIBRARY_BASE: u32 = 1 << 30;
const LIBRARY_FILE_ROOM: u32 = 1 << 17;

/// One named text.
#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub text: String,
    base: u32,
}

impl File {
    /// The file that has this `place` in the library.
    pub fn of_library(place: usize, name: &str, text: String) -> File {
        File {
            name: name.into(),
            text,
            base: LIBRARY_BASE + place as u32 * LIBRARY_FILE_ROOM,
        }
    }

    /// The span of a range of this file's bytes.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span {
            start: self.base + bytes.start as u32,
            end: self.base + bytes.end as u32,
        }
    }

    /// The bytes that `span` covers, if it is in this file.
    pub fn range(&self, span: Span) -> Option<Range<usize>> {
        let start = span.start.checked_sub(self.base)? as usize;
        let end = (span.end.checked_sub(self.base)? as usize).min(self.text.len());
        (start <= end).then_some(start..end)
    }

    /// The span of a line, counted from 1.
    pub fn line(&self, number: usize) -> Option<Span> {
        let mut start = 0;
        for (line, line_number) in self.text.split_inclusive('\n').zip(1..) {
            let end = start + line.len();
            if number == line_number {
                return Some(self.span(start..end));
            }
            start = end;
        }
        None
    }

    /// The same file with other text of the same length, so that spans into either fit both.
    pub fn with_text(&self, text: String) -> File {
        File {
            name: self.name.clone(),
            text,
            base: self.base,
        }
    }

    /// The text of `span`, with a space for each line break.
    pub fn on_one_line(&self, span: Span) -> String {
        let text = self.range(span).map_or("", |bytes| &self.text[bytes]);
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is an expression that was given to evaluate in a file's scope.
    pub fn is_given_expression(&self) -> bool {
        self.name == GIVEN_EXPRESSION
    }

    /// Without its folders.
    pub fn short_name(&self) -> &str {
        self.name.rsplit(is_separator).next().unwrap_or(&self.name)
    }

    pub fn place(&self, byte: usize) -> Place {
        let before = &self.text[..byte];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Place {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

/// The files of one program. The first is the user's own.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<File>,
    library: Vec<Rc<File>>,
}

impl Sources {
    pub fn new(name: &str, text: &str) -> Self {
        Sources {
            files: vec![File {
                name: name.into(),
                text: text.into(),
                base: 1,
            }],
            library: Vec::new(),
        }
    }

    pub fn add(&mut self, name: &str, text: &str) -> &File {
        let base = self.size() as u32 + 1;
        self.files.push(File {
            name: name.into(),
            text: text.into(),
            base,
        });
        &self.files[self.files.len() - 1]
    }

    pub fn add_given_expression(&mut self, text: &str) -> &File {
        self.add(GIVEN_EXPRESSION, text)
    }

    pub fn add_to_library(&mut self, file: &Rc<File>) {
        if self.library.iter().all(|known| known.base != file.base) {
            self.library.push(file.clone());
        }
    }

    /// Where the text of the library is.
    pub fn library(&self) -> Span {
        Span {
            start: LIBRARY_BASE,
            end: u32::MAX,
        }
    }

    pub fn users_files(&self) -> impl Iterator<Item = &File> {
        self.files.iter()
    }

    /// How many offsets the user's files take.
    pub fn size(&self) -> usize {
        self.files
            .last()
            .map_or(0, |last| last.base as usize + last.text.len())
    }

    pub fn main(&self) -> &File {
        &self.files[0]
    }

    /// The file that `span` is in, and the bytes of it that are meant.
    pub fn locate(&self, span: Span) -> Option<(&File, Range<usize>)> {
        self.files
            .iter()
            .chain(self.library.iter().map(Rc::as_ref))
            .find_map(|file| Some((file, file.range(span)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_finds_its_own_file_and_counts_characters() {
        let mut sources = Sources::new("a", "λx.\nλy. z");
        let prelude = sources.add("b", "K").span(0..1);
        assert_eq!(sources.main().place(10), Place { line: 2, column: 5 });
        assert_eq!(
            sources.locate(prelude).map(|(file, _)| file.name.as_str()),
            Some("b")
        );
        assert!(sources.locate(Span::NONE).is_none());
    }
}
