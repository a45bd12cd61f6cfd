//! What the scenes of the four semantics have in common: the board, and the keys of what is on it.

use crate::scene::{Board, Key, Row, Text, Tier, Tone};

/// The whole of the line that sums a state up.
pub const LINE: Key = Key(0);
/// The state. Its locations, or its earlier versions, are known by their positions under it.
pub const STATE: Key = Key(1);
/// A scene's main phrase. Its parts are known by their positions under it.
pub const ROOT: Key = Key(2);
/// What is left to do: the lines of a context, a stack, judgements, or composed functions.
pub const WORK: Key = Key(3);
/// The approximations of a loop.
pub const APPROXIMATIONS: Key = Key(4);

pub fn board(title: &'static str, tiers: Vec<Tier>) -> Board {
    Board {
        tiers,
        status: String::new(),
        chart: None,
        heaps: None,
        title,
    }
}

/// The only row of a panel that has nothing to show.
pub fn placeholder(key: Key, words: &str) -> Row {
    Row::new(key, Text::of([(words, Tone::Muted)]))
}
