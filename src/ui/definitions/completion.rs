//! Completing a name with Tab.

use crate::term::Name;

pub fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

/// The name that `text` ends in, with any qualifier.
pub fn last_word(text: &str) -> &str {
    let start_of_word = |text: &str| text.trim_end_matches(is_name_part).len();
    let mut start = start_of_word(text);
    while let Some(before) = text[..start].strip_suffix('.')
        && before[start_of_word(before)..].starts_with(char::is_uppercase)
    {
        start = start_of_word(before);
    }
    &text[start..]
}

/// The names that a word may be the start of. Tab first adds what they share, and then goes through
/// them.
pub struct Completion {
    pub candidates: Vec<&'static str>,
    pub chosen: Option<usize>,
}

impl Completion {
    /// The file's `own` names come first, and are all that is offered for an empty word.
    pub fn new(word: &str, own: &[Name], in_scope: &[Name]) -> Completion {
        let fits = |name: &&Name| !name.is_operator() && name.as_str().starts_with(word);
        let own: Vec<Name> = own.iter().filter(fits).copied().collect();
        let is_own: rustc_hash::FxHashSet<Name> = own.iter().copied().collect();
        let others = in_scope
            .iter()
            .filter(fits)
            .filter(|name| !word.is_empty() && !is_own.contains(name));
        Completion {
            candidates: own.iter().chain(others).map(|name| name.as_str()).collect(),
            chosen: None,
        }
    }

    pub fn shared_start(&self) -> &'static str {
        let shared = |one: &'static str, other: &'static str| {
            let alike = one.chars().zip(other.chars()).take_while(|(a, b)| a == b);
            &one[..alike.map(|(c, _)| c.len_utf8()).sum()]
        };
        self.candidates
            .iter()
            .copied()
            .reduce(shared)
            .unwrap_or_default()
    }

    pub fn choose_next(&mut self, backwards: bool) -> Option<&'static str> {
        let last = self.candidates.len().checked_sub(1)?;
        let next = match (self.chosen, backwards) {
            (None | Some(0), true) => last,
            (Some(chosen), true) => chosen - 1,
            (Some(chosen), false) if chosen < last => chosen + 1,
            (_, false) => 0,
        };
        self.chosen = Some(next);
        Some(self.candidates[next])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_qualifier_belongs_to_the_word_and_a_composition_does_not() {
        assert_eq!(last_word("map (Data.List.so"), "Data.List.so");
        assert_eq!(last_word("length.wor"), "wor");
        assert_eq!(last_word("f "), "");
    }
}
