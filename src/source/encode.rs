//! Edited text back to the bytes of its file, so that only what was edited changes.
//!
//! Every encoding that is read here gives each character one spelling, so the same characters come
//! out as the same bytes. That holds for a file in another code page too: it is shown as
//! Windows-1252, which has a character for every byte.

use std::time::{Duration, Instant};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use similar::{Algorithm, capture_diff_slices_deadline};

use super::decode::{Decoded, decode, decode_exactly};

/// After this long, lines are matched up more roughly.
const LONGEST_COMPARISON: Duration = Duration::from_millis(500);

const LINE_ENDS: [&str; 3] = ["\r", "\r\n", "\n"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedEncoding {
    AsBefore,
    Utf8,
}

/// A character that the file's encoding has no bytes for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unencodable {
    pub character: char,
    /// From 1.
    pub line: usize,
}

/// `text` for the file that holds `old`, with that file's byte-order mark and line ends.
pub fn encode(text: &str, old: &[u8], wanted: SavedEncoding) -> Result<Vec<u8>, Unencodable> {
    let Ok(Decoded {
        text: old_text,
        encoding,
        mark,
    }) = decode_exactly(old)
    else {
        return Ok(text.into());
    };
    let ended = with_line_ends(text, &old_text);
    if wanted == SavedEncoding::Utf8 {
        return Ok(ended.into());
    }
    if encoding == WINDOWS_1252 {
        return match first_unencodable(text) {
            Some(unencodable) => Err(unencodable),
            None => Ok(WINDOWS_1252.encode(&ended).0.into()),
        };
    }
    let unit_bytes = match encoding {
        _ if encoding == UTF_16LE => u16::to_le_bytes,
        _ if encoding == UTF_16BE => u16::to_be_bytes,
        _ => return Ok([mark, ended.as_bytes()].concat()),
    };
    let body: Vec<u8> = ended.encode_utf16().flat_map(unit_bytes).collect();
    // Without a mark, UTF-16 is known only by an ASCII character at its start.
    if mark.is_empty() && !decode(&body).is_ok_and(|read| read == text) {
        return Ok([&unit_bytes(0xfeff)[..], &body].concat());
    }
    Ok([mark, &body].concat())
}

fn first_unencodable(text: &str) -> Option<Unencodable> {
    let is_lacking = |c: &char| {
        let (_, _, has_failed) = WINDOWS_1252.encode(c.encode_utf8(&mut [0; 4]));
        has_failed
    };
    text.lines().zip(1..).find_map(|(written, line)| {
        let character = written.chars().filter(|c| !c.is_ascii()).find(is_lacking)?;
        Some(Unencodable { character, line })
    })
}

/// Each line without its end, and each end. The last line has none.
fn lines_and_ends(mut text: &str) -> (Vec<&str>, Vec<&str>) {
    let mut lines = Vec::new();
    let mut ends = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let length = if text[at..].starts_with("\r\n") { 2 } else { 1 };
        lines.push(&text[..at]);
        ends.push(&text[at..at + length]);
        text = &text[at + length..];
    }
    lines.push(text);
    (lines, ends)
}

/// A line that was in `old`, or that replaces one, ends as that did. A new one ends as most do.
fn with_line_ends(text: &str, old: &str) -> String {
    let (old_lines, old_ends) = lines_and_ends(old);
    let uses = |end: &&str| old_ends.iter().filter(|old_end| *old_end == end).count();
    let usual = LINE_ENDS.into_iter().max_by_key(uses).unwrap_or("\n");
    if uses(&usual) == old_ends.len() {
        return text.replace('\n', usual);
    }
    let lines: Vec<&str> = text.split('\n').collect();
    let mut ends = vec![usual; lines.len() - 1];
    let deadline = Instant::now() + LONGEST_COMPARISON;
    for change in capture_diff_slices_deadline(Algorithm::Myers, &old_lines, &lines, Some(deadline))
    {
        for (was, is) in change.old_range().zip(change.new_range()) {
            if let (Some(&old_end), Some(end)) = (old_ends.get(was), ends.get_mut(is)) {
                *end = old_end;
            }
        }
    }
    let mut ended = String::new();
    for (line, end) in lines.iter().zip(ends.into_iter().chain([""])) {
        ended.push_str(line);
        // Right after a return, a line feed would be read as the same line's end.
        if end == "\n" && ended.ends_with('\r') {
            ended.push('\r');
        }
        ended.push_str(end);
    }
    ended
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn edited(old: &[u8], from: &str, to: &str) -> Result<Vec<u8>, Unencodable> {
        let text = decode(old).unwrap().replace(from, to);
        encode(&text, old, SavedEncoding::AsBefore)
    }

    fn utf16(text: &str, unit_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit_bytes).collect()
    }

    #[test]
    fn an_edit_changes_its_own_bytes_and_no_others() {
        let files: [fn(&str) -> Vec<u8>; 7] = [
            |x| [b"-- \x9elu\x9dou\xe8k\xfd \x81\r\n", x.as_bytes()].concat(),
            |x| format!("\u{feff}-- λ\n{x}\n").into(),
            |x| format!("a\r\nb\n{x}\rc\n\r\n").into(),
            |x| format!("a\r{x}\r").into(),
            |x| utf16(&format!("\u{feff}λ𝜆\r\n{x}"), u16::to_le_bytes),
            |x| utf16(&format!("\u{feff}λ𝜆\n{x}"), u16::to_be_bytes),
            |x| utf16(&format!("a λ\r\n{x}"), u16::to_le_bytes),
        ];
        for file in files {
            assert_eq!(edited(&file("old"), "old", "newer"), Ok(file("newer")));
        }
    }

    #[test]
    fn a_new_line_ends_as_most_do() {
        let saved = edited(b"a\r\nb\nc\r\n", "a\n", "new\na\n");
        assert_eq!(saved.unwrap(), b"new\r\na\r\nb\nc\r\n");
    }

    #[test]
    fn a_character_that_does_not_fit_is_named() {
        let unencodable = Unencodable {
            character: 'λ',
            line: 2,
        };
        assert_eq!(edited(b"\xe9\nx", "x", "λx"), Err(unencodable));
    }

    #[test]
    fn utf16_gains_a_mark_only_if_it_could_not_be_read_without() {
        let saved = edited(&utf16("x", u16::to_le_bytes), "x", "λ");
        assert_eq!(saved.unwrap(), utf16("\u{feff}λ", u16::to_le_bytes));
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn bytes_that_were_read_are_written_back(old in prop::collection::vec(
            prop_oneof![1u8.., Just(b'\r'), Just(b'\n')], 0..24,
        )) {
            if let Ok(text) = decode(&old) {
                prop_assert_eq!(encode(&text, &old, SavedEncoding::AsBefore), Ok(old));
            }
        }

        #[test]
        fn text_that_was_written_is_read_back(old in "[ab\r\n]{0,12}", text in "[ab\n]{0,12}") {
            let saved = encode(&text, old.as_bytes(), SavedEncoding::AsBefore).unwrap();
            prop_assert_eq!(decode(&saved).unwrap(), text);
        }
    }
}
