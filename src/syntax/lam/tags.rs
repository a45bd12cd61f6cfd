//! *Tags* such as `#1`, which a trace gives to shared parts.
//!
//! `#` also starts a comment, so a tag is a name only in a file whose `where` defines it.

use rustc_hash::FxHashSet;

pub fn at_start(text: &str) -> Option<&str> {
    let after = text
        .strip_prefix('#')?
        .trim_start_matches(|c: char| c.is_ascii_digit());
    let tag = &text[..text.len() - after.len()];
    (tag.len() > 1).then_some(tag)
}

/// The tags that stand before an `=`, at the start of a binding after some `where`.
pub fn defined(text: &str) -> FxHashSet<&str> {
    let mut tags = FxHashSet::default();
    let mut has_met_where = false;
    let is_comment = |line: &str| {
        ["--", "//", "# "]
            .iter()
            .any(|opener| line.starts_with(opener))
    };
    for line in text.lines().filter(|line| !is_comment(line.trim_start())) {
        let clause = match line.split_once("where") {
            Some((_, clause)) => clause,
            None if has_met_where => line,
            None => continue,
        };
        has_met_where = true;
        for binding in clause
            .split("where")
            .flat_map(|part| part.split(';'))
            .map(str::trim_start)
        {
            let is_bound = |tag: &&str| binding[tag.len()..].trim_start().starts_with('=');
            tags.extend(at_start(binding).filter(is_bound));
        }
    }
    tags
}
