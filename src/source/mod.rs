//! Program text: decoding it, pointing into it, and reporting what is wrong with it.

mod decode;
mod diagnostic;

use std::borrow::Cow;
use std::ops::Range;

pub use decode::{MAX_SOURCE_BYTES, decode};
pub use diagnostic::{Diagnostic, ErrorKind};

/// A stretch of text. All files of a program share one range of offsets, so a span also says
/// which file it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of something nobody wrote. No file starts at offset 0.
    pub const NONE: Span = Span { start: 0, end: 0 };

    /// The least span that covers both.
    pub fn with(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end.max(self.end),
        }
    }
}

/// A line and a column, both counted from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

/// What an expression is called that is given beside a file.
const GIVEN_EXPRESSION: &str = "-e";

/// One named text.
#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub text: String,
    base: u32,
}

impl File {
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
        self.text
            .split_inclusive('\n')
            .map(|line| (start += line.len(), self.span(start - line.len()..start)).1)
            .nth(number.checked_sub(1)?)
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
        self.name
            .rsplit(std::path::is_separator)
            .next()
            .unwrap_or(&self.name)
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
#[derive(Debug)]
pub struct Sources {
    files: Vec<File>,
    library: Span,
}

impl Sources {
    pub fn new(name: &str, text: &str) -> Self {
        Sources {
            files: vec![File {
                name: name.into(),
                text: text.into(),
                base: 1,
            }],
            library: Span::NONE,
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

    /// The files of the library must be added one after the other.
    pub fn add_to_library(&mut self, name: &str, text: &str) -> &File {
        let added = self.add(name, text).span(0..text.len());
        self.library = if self.library == Span::NONE {
            added
        } else {
            self.library.to(added)
        };
        &self.files[self.files.len() - 1]
    }

    /// Where the text of the library is.
    pub fn library(&self) -> Span {
        self.library
    }

    pub fn users_files(&self) -> impl Iterator<Item = &File> {
        self.files
            .iter()
            .filter(|file| !self.library.contains(file.span(0..0)))
    }

    /// How many offsets its files take.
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
            .find_map(|file| Some((file, file.range(span)?)))
    }
}

/// A stand-in for a character that a terminal would obey rather than show.
pub fn visible_char(c: char) -> char {
    match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}

/// `text` made safe to write to a terminal. Line breaks and tabs stay.
pub fn visible(text: &str) -> Cow<'_, str> {
    let shown = |c: char| {
        if matches!(c, '\n' | '\t') {
            c
        } else {
            visible_char(c)
        }
    };
    if text.chars().all(|c| shown(c) == c) {
        Cow::Borrowed(text)
    } else {
        text.chars().map(shown).collect()
    }
}

/// `1 step` or `2 steps`.
pub fn count(n: impl TryInto<u64>, noun: &str) -> String {
    let n = n.try_into().unwrap_or(u64::MAX);
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// The candidate that `wrong` is most likely a misspelling of.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wrong.chars().count() / 3).max(1);
    let lower = wrong.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| {
            (
                strsim::damerau_levenshtein(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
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

    #[test]
    fn escape_characters_are_shown_not_obeyed() {
        assert_eq!(visible("a\x1b[31m\u{9b}\n"), "a␛[31m\u{fffd}\n");
    }
}
