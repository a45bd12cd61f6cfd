//! Bytes to text, for programs, config and themes alike.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Diagnostic, ErrorKind};

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A file's text with its own line ends, and how it was stored.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: &'static Encoding,
    /// The byte-order mark, which may be empty.
    pub mark: &'a [u8],
}

/// Decodes a file as editors save it, and ends every line with a single line feed.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let text = decode_exactly(bytes)?.text;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub(super) fn decode_exactly(bytes: &[u8]) -> Result<Decoded<'_>, Diagnostic> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Diagnostic::new(
            ErrorKind::Limit,
            "the file is larger than the limit of 16 MiB",
        ));
    }
    let (encoding, mark_length) = match marked_encoding(bytes) {
        Some(marked) => marked,
        None if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        // Every letter of the notations that Windows-1252 can hold is ASCII, so a wrong guess
        // at the code page can change only comments and the look of names.
        None => (WINDOWS_1252, 0),
    };
    let (mark, body) = bytes.split_at(mark_length);
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) else {
        let name = encoding.name();
        return Err(not_text(&format!(
            "it starts as {name} but does not go on that way"
        )));
    };
    if text.contains('\0') {
        return Err(not_text("it holds zero bytes"));
    }
    Ok(Decoded {
        text,
        encoding,
        mark,
    })
}

/// The encoding that the first bytes give away, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        // Without a mark, UTF-16 shows in the zero byte beside an ASCII character.
        [1..=0x7f, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=0x7f, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn not_text(why: &str) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Syntax,
        format!("the file cannot be read as text: {why}"),
    )
    .hint("save it as UTF-8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_encodings_give_the_same_text() {
        let utf16 = |text: &str| {
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        };
        let files = [
            "café\r\nx".into(),
            "\u{feff}café\nx".into(),
            utf16("\u{feff}café\r\nx"),
            utf16("café\rx"),
            b"caf\xe9\nx".to_vec(),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes).unwrap(), "café\nx");
        }
    }

    #[test]
    fn a_binary_file_is_refused() {
        assert!(
            decode(b"\x7fELF\0\0")
                .unwrap_err()
                .message
                .contains("zero bytes")
        );
    }
}
