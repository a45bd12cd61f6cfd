//! Text that knows what each piece of it is, and which node it shows.
//!
//! A [`Tone`] says what a run of characters is, and a [`Region`] which node a range of them shows.

use std::fmt::Display;
use std::ops::Range;

use super::{Key, Marks, Tag};

/// The limit, in bytes, on a printed result, type or stage.
pub const MOST_TEXT: usize = 64 << 20;

/// No term is written with a control character, so this one cannot be mistaken for part of one.
const QUOTE: char = '\x02';

/// What a piece of text is. A theme gives each tone a look.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Binder,
    Literal,
    Operator,
    /// A defined name or a built-in function.
    Name,
    Constructor,
    Keyword,
    Muted,
    /// A term quoted in a sentence.
    Quote,
    Shared(Tag),
}

/// The bytes that show one node, without the brackets around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    pub bytes: Range<usize>,
    pub key: Key,
    pub marks: Marks,
    pub bracketed: bool,
    pub role: Role,
    /// For a variable, the node that binds it.
    pub binder: Option<Key>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The node written out.
    Whole,
    /// A lambda whose `λ` is that of the lambda around it.
    Parameter,
    /// A tag or an indirection; the node itself is written out in another region.
    Reference,
    /// One `tag = term` after `where`.
    Clause,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub string: String,
    /// Where each run of one tone ends.
    tones: Vec<(usize, Tone)>,
    /// Outer regions come before those inside them.
    pub regions: Vec<Region>,
}

impl Text {
    pub fn push(&mut self, piece: &str, tone: Tone) {
        self.string.push_str(piece);
        match self.tones.last_mut() {
            Some((end, last)) if *last == tone => *end = self.string.len(),
            _ => self.tones.push((self.string.len(), tone)),
        }
    }

    /// Puts `piece` at a byte, outside the region at `beside` and those within that.
    pub(super) fn insert(&mut self, at: usize, piece: &str, tone: Tone, beside: usize) {
        let mut changed = Text::default();
        for (byte, c, old) in self.characters() {
            if byte == at {
                changed.push(piece, tone);
            }
            changed.push(c.encode_utf8(&mut [0; 4]), old);
        }
        if at == self.string.len() {
            changed.push(piece, tone);
        }
        self.string = changed.string;
        self.tones = changed.tones;
        let is_before = at <= self.regions[beside].bytes.start;
        for (index, region) in self.regions.iter_mut().enumerate() {
            // Where the piece meets the end of a region, only an outer region takes it in.
            let is_outer = index < beside;
            let Range { start, end } = &mut region.bytes;
            if *start > at || *start == at && !(is_outer && is_before) {
                *start += piece.len();
            }
            if *end > at || *end == at && is_outer && !is_before {
                *end += piece.len();
            }
        }
    }

    /// Text in several tones.
    pub fn of<S: AsRef<str>>(pieces: impl IntoIterator<Item = (S, Tone)>) -> Text {
        let mut text = Text::default();
        for (piece, tone) in pieces {
            text.push(piece.as_ref(), tone);
        }
        text
    }

    /// Makes a region of all that has been written since byte `start`.
    pub fn enclose(&mut self, start: usize, key: Key, marks: Marks) {
        let place = self
            .regions
            .partition_point(|region| region.bytes.start < start);
        self.regions.insert(
            place,
            Region {
                bytes: start..self.string.len(),
                key,
                marks,
                bracketed: false,
                role: Role::Whole,
                binder: None,
            },
        );
    }

    pub fn append(&mut self, other: &Text) {
        let offset = self.string.len();
        self.string.push_str(&other.string);
        self.tones
            .extend(other.tones.iter().map(|&(end, tone)| (end + offset, tone)));
        self.regions
            .extend(other.regions.iter().map(|region| Region {
                bytes: region.bytes.start + offset..region.bytes.end + offset,
                ..*region
            }));
    }

    /// The text of the region at `index`, with `filler` in place of each region inside it that
    /// `is_hole`.
    pub fn part(&self, index: usize, is_hole: impl Fn(&Region) -> bool, filler: &str) -> Text {
        let whole = self.regions[index].bytes.clone();
        let inside = self.regions[index..]
            .iter()
            .take_while(|region| region.bytes.start < whole.end);
        let mut part = Text::default();
        // Each hole's end here, and how far it moves what follows it.
        let mut holes: Vec<(usize, isize)> = vec![(whole.start, -(whole.start as isize))];
        let mut kept = Vec::new();
        for (position, region) in inside.enumerate() {
            let (done, _) = holes[holes.len() - 1];
            if region.bytes.start < done {
                continue;
            }
            if position == 0 || !is_hole(region) {
                kept.push((region, None));
                continue;
            }
            let margin = usize::from(region.bracketed);
            part.push_range(self, done..(region.bytes.start - margin).max(done));
            let start = part.string.len();
            part.push(filler, Tone::Plain);
            kept.push((region, Some(start..part.string.len())));
            let end = (region.bytes.end + margin).min(whole.end);
            holes.push((end, part.string.len() as isize - end as isize));
        }
        let (done, _) = holes[holes.len() - 1];
        part.push_range(self, done..whole.end);
        let moved = |byte: usize| {
            let (_, shift) = holes[holes.partition_point(|&(end, _)| end <= byte) - 1];
            byte.saturating_add_signed(shift)
        };
        for (position, (region, hole)) in kept.into_iter().enumerate() {
            part.regions.push(Region {
                bracketed: region.bracketed && hole.is_none() && position > 0,
                bytes: hole.unwrap_or_else(|| moved(region.bytes.start)..moved(region.bytes.end)),
                ..*region
            });
        }
        part
    }

    fn push_range(&mut self, other: &Text, bytes: Range<usize>) {
        let mut start = bytes.start;
        let first = other.tones.partition_point(|&(end, _)| end <= start);
        for &(end, tone) in &other.tones[first..] {
            if start >= bytes.end {
                break;
            }
            self.push(&other.string[start..end.min(bytes.end)], tone);
            start = end;
        }
    }

    /// Whether it goes on after `where` with what it shares.
    pub fn has_where(&self) -> bool {
        self.regions
            .iter()
            .any(|region| region.role == Role::Clause)
    }

    /// The same text with `lead` in front.
    pub fn after(mut self, lead: &str, tone: Tone) -> Text {
        self.string.insert_str(0, lead);
        for (end, _) in &mut self.tones {
            *end += lead.len();
        }
        self.tones.insert(0, (lead.len(), tone));
        for region in &mut self.regions {
            region.bytes.start += lead.len();
            region.bytes.end += lead.len();
        }
        self
    }

    pub fn plain(string: &str) -> Text {
        let mut text = Text::default();
        text.push(string, Tone::Plain);
        text
    }

    /// A sentence in which terms stand between the characters that [`Text::quote`] adds.
    pub fn prose(sentence: &str) -> Text {
        let mut text = Text::default();
        for (position, piece) in sentence.split(QUOTE).enumerate() {
            let tone = if position % 2 == 0 {
                Tone::Plain
            } else {
                Tone::Quote
            };
            text.push(piece, tone);
        }
        text
    }

    /// `term` ready to be put in a sentence for [`Text::prose`].
    pub fn quote(term: impl Display) -> String {
        format!("{QUOTE}{term}{QUOTE}")
    }

    /// A message whose terms stand in backticks, ready for [`Text::prose`].
    pub fn requote(message: &str) -> String {
        message.replace('`', QUOTE.encode_utf8(&mut [0; 4]))
    }

    /// A sentence for a place that has no styles.
    pub fn with_backticks(&self) -> String {
        let mut sentence = String::new();
        let mut start = 0;
        for &(end, tone) in &self.tones {
            let piece = &self.string[start..end];
            if tone == Tone::Quote {
                sentence.extend(["`", piece, "`"]);
            } else {
                sentence.push_str(piece);
            }
            start = end;
        }
        sentence
    }

    /// Each character with its offset and tone.
    pub fn characters(&self) -> impl Iterator<Item = (usize, char, Tone)> {
        let mut runs = self.tones.iter().peekable();
        self.string.char_indices().map(move |(at, c)| {
            while runs.next_if(|(end, _)| *end <= at).is_some() {}
            (at, c, runs.peek().map_or(Tone::Plain, |(_, tone)| *tone))
        })
    }
}

pub fn on_one_line(text: &str) -> String {
    text.replace('\n', " ⏎ ")
}

/// `text` cut to `most` characters, the last of which then says so.
pub fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some(_) => format!(
            "{}…",
            text.chars().take(most - 1).collect::<String>().trim_end()
        ),
        None => text.into(),
    }
}

pub fn subscript(n: usize) -> String {
    n.to_string()
        .chars()
        .filter_map(|digit| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32))
        .collect()
}

/// `once`, `twice`, or `3 times`.
pub fn times(count: usize) -> String {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{count} times"),
    }
}

/// `both`, or `all 3`.
pub fn all_of(count: usize) -> String {
    if count == 2 {
        "both".into()
    } else {
        format!("all {count}")
    }
}
