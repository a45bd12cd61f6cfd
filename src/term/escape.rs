//! Characters and strings as literals, with Haskell's escape sequences.

/// Each character that has a named escape, and what follows the backslash.
#[rustfmt::skip]
pub const ESCAPES: &[(char, &str)] = &[
    ('\\', "\\"), ('\'', "'"), ('"', "\""), ('\0', "NUL"), ('\x01', "SOH"),
    ('\x02', "STX"), ('\x03', "ETX"), ('\x04', "EOT"), ('\x05', "ENQ"), ('\x06', "ACK"),
    ('\x07', "a"), ('\x08', "b"), ('\t', "t"), ('\n', "n"), ('\x0b', "v"),
    ('\x0c', "f"), ('\r', "r"), ('\x0e', "SO"), ('\x0f', "SI"), ('\x10', "DLE"),
    ('\x11', "DC1"), ('\x12', "DC2"), ('\x13', "DC3"), ('\x14', "DC4"), ('\x15', "NAK"),
    ('\x16', "SYN"), ('\x17', "ETB"), ('\x18', "CAN"), ('\x19', "EM"), ('\x1a', "SUB"),
    ('\x1b', "ESC"), ('\x1c', "FS"), ('\x1d', "GS"), ('\x1e', "RS"), ('\x1f', "US"),
    ('\x7f', "DEL"),
];

/// `c` as it is written between two `quote` characters, when `next` follows it.
pub fn escaped(c: char, quote: char, next: Option<char>) -> String {
    if (' '..='~').contains(&c) && c != '\\' && c != quote {
        return c.into();
    }
    // `\&` keeps the next character from being read as part of this escape.
    match ESCAPES.iter().find(|(named, _)| *named == c) {
        Some((_, "SO")) if next == Some('H') => "\\SO\\&".into(),
        Some((_, name)) => format!("\\{name}"),
        None if next.is_some_and(|next| next.is_ascii_digit()) => format!("\\{}\\&", c as u32),
        None => format!("\\{}", c as u32),
    }
}

/// A whole literal, with its quotes.
pub fn quoted(characters: &[char], quote: char) -> String {
    let mut literal = String::from(quote);
    for (at, &c) in characters.iter().enumerate() {
        let next = characters.get(at + 1).copied();
        literal.push_str(&escaped(c, quote, next));
    }
    literal.push(quote);
    literal
}
