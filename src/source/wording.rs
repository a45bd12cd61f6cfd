//! What messages are worded with: text that is safe to show, plurals, and "did you mean".

use std::borrow::Cow;

/// A stand-in for a character that a terminal would obey rather than show.
pub fn visible_char(c: char) -> char {
    match c {
        // Unicode has a picture for each of these control characters.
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
    let ending = if n == 1 { "" } else { "s" };
    format!("{n} {noun}{ending}")
}

/// The candidate that `wrong` is most likely a misspelling of.
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (wrong.chars().count() / 3).max(1);
    let lower = wrong.to_lowercase();
    let distance = |candidate: &str| strsim::damerau_levenshtein(&lower, &candidate.to_lowercase());
    candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_characters_are_shown_not_obeyed() {
        assert_eq!(visible("a\x1b[31m\u{9b}\n"), "a␛[31m\u{fffd}\n");
    }
}
