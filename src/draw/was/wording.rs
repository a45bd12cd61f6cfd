//! The ways to write what a node was, in less and less room.

use unicode_width::UnicodeWidthStr;

use crate::scene::shorten;

/// In a wide pane, no more of the text than this stands beside the node, on each line and in all.
pub const LONGEST_LINE: usize = 52;
const LONGEST_NOTE: usize = 80;
/// What is in brackets is worth an ellipsis only if it is longer than this.
const SHORT: usize = 7;
/// With less than this, as in `was […]`, the start of the text says more.
const SHORTEST_OUTLINE: usize = 12;
/// The lengths to cut a text to when leaving out its brackets is not enough.
const CUTS: [usize; 3] = [32, 22, 14];
/// A break inside brackets is as bad as a line that is this much longer.
const NESTED_BREAK_COST: usize = 4;
const INDENT: &str = "  ";

/// The longest first. What is deepest in brackets is left out first, so that the call stays whole.
pub fn abridgements(was: &str) -> Vec<String> {
    let whole = format!("was {was}");
    let depths = depths(&whole);
    let deepest = depths.iter().map(|&(_, depth)| depth).max().unwrap_or(0);
    let mut texts: Vec<String> = (1..=deepest.min(LONGEST_NOTE / 4) + 1)
        .rev()
        .map(|depth| shallower_than(depth, &depths))
        .collect();
    texts.retain(|text| *text == whole || text.chars().count() >= SHORTEST_OUTLINE);
    let outline = texts.last().cloned().unwrap_or(whole);
    texts.extend(CUTS.map(|length| shorten(&outline, length)));
    texts.retain(|text| text.chars().count() <= LONGEST_NOTE);
    texts.dedup();
    texts
}

/// Each character, and how many brackets it is in. A bracket is not in itself.
fn depths(text: &str) -> Vec<(char, usize)> {
    let symbols: Vec<char> = text.chars().collect();
    let mut depths = Vec::new();
    let mut depth = 0usize;
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (place, &symbol) in symbols.iter().enumerate() {
        let is_character = place > 0 && symbols[place - 1..].starts_with(&['\'', symbol, '\'']);
        let is_literal = is_in_string || is_character;
        if matches!(symbol, ')' | ']') && !is_literal {
            depth = depth.saturating_sub(1);
        }
        depths.push((symbol, depth));
        if matches!(symbol, '(' | '[') && !is_literal {
            depth += 1;
        }
        is_in_string ^= symbol == '"' && !is_character && !is_escaped;
        is_escaped = is_in_string && symbol == '\\' && !is_escaped;
    }
    depths
}

fn shallower_than(limit: usize, depths: &[(char, usize)]) -> String {
    let mut text = String::new();
    for run in depths.chunk_by(|left, right| (left.1 < limit) == (right.1 < limit)) {
        if run[0].1 >= limit && run.len() > SHORT {
            text.push('…');
        } else {
            text.extend(run.iter().map(|&(symbol, _)| symbol));
        }
    }
    text
}

/// The text in two lines of about one length, if it has a space after `was` and its first word.
pub fn in_two_lines(text: &str) -> Option<Vec<String>> {
    let spaces = text.char_indices().zip(depths(text));
    let spaces = spaces.filter(|(_, (symbol, _))| *symbol == ' ').skip(1);
    let breaks = spaces.map(|((at, _), (_, depth))| {
        let lines = vec![
            text[..at].to_string(),
            format!("{INDENT}{}", &text[at + 1..]),
        ];
        let longest = lines[0].width().max(lines[1].width());
        (longest + NESTED_BREAK_COST * depth, lines)
    });
    breaks.min().map(|(_, lines)| lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_brackets_are_left_out_first() {
        assert_eq!(
            abridgements("take 1 (7 : sieve [x | x <- xs, odd x])")[1..3],
            ["was take 1 (7 : sieve […])", "was take 1 (…)"]
        );
    }

    #[test]
    fn a_bracket_in_a_literal_opens_nothing() {
        let was = r#"f '(' "\"[" long enough"#;
        assert_eq!(abridgements(was)[0], format!("was {was}"));
        assert!(depths(was).iter().all(|&(_, depth)| depth == 0));
    }
}
