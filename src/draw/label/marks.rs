//! How a vertex's marks show: its emphasis, the name before it and the notes after it.

use super::Tense;
use crate::draw::{Emphasis, Glyph, Selection, glyphs};
use crate::scene::{Diagram, Mark, Tone, Vertex, VertexId, VertexKind};

/// A vertex with its name and notes, as one row of a list.
pub fn vertex_glyphs(diagram: &Diagram, vertex: VertexId, selection: Selection) -> Vec<Glyph> {
    let vertex = &diagram[vertex];
    let emphasis = match emphasis(vertex, Tense::After, selection) {
        Emphasis::RedexRoot => Emphasis::Redex,
        Emphasis::ResultRoot => Emphasis::Result,
        Emphasis::Selected | Emphasis::New => Emphasis::None,
        other => other,
    };
    let label = glyphs(&vertex.label, vertex.tone, emphasis);
    [
        lead(vertex),
        label,
        notes(vertex, Tense::After, last_word(vertex)),
    ]
    .concat()
}

pub fn is_cut_loose(vertex: &Vertex, tense: Tense) -> bool {
    match (tense, vertex.cell) {
        (Tense::Before(cut_loose), Some(cell)) => cut_loose.contains(&cell),
        _ => false,
    }
}

pub(super) fn emphasis(vertex: &Vertex, tense: Tense, selection: Selection) -> Emphasis {
    let marks = vertex.marks;
    let after = matches!(tense, Tense::After);
    match selection.emphasis(vertex.key, vertex.binder) {
        Some(emphasis) => emphasis,
        None if marks.has(Mark::Culprit) => Emphasis::Culprit,
        None if after && marks.is_last() => Emphasis::ResultRoot,
        // Before and after a step have one colour, so that the other always means what is to come.
        None if !after && marks.has(Mark::Redex) => Emphasis::ResultRoot,
        None if marks.has(Mark::Redex) || marks.has(Mark::Current) => Emphasis::RedexRoot,
        None if is_cut_loose(vertex, tense) => Emphasis::CutLoose,
        None if after && marks.has(Mark::Renamed) => Emphasis::Renamed,
        None if after && marks.has(Mark::New) => Emphasis::New,
        None => Emphasis::None,
    }
}

pub(super) fn lead(vertex: &Vertex) -> Vec<Glyph> {
    match &vertex.tag {
        Some((tag, name))
            if !name.is_empty()
                && *name != vertex.label
                && vertex.kind != VertexKind::Indirection =>
        {
            glyphs(&format!("{name}: "), Tone::Shared(*tag), Emphasis::None)
        }
        _ => Vec::new(),
    }
}

/// The word for the root of the last step. The textbook's would seem to be about `f` if it stood
/// beside a call of `f`.
pub fn last_word(vertex: &Vertex) -> &'static str {
    let is_the_root_itself = vertex.label == "@" || vertex.kind == VertexKind::Indirection;
    if vertex.marks.has(Mark::Overwritten) && is_the_root_itself {
        "overwritten"
    } else {
        "result"
    }
}

/// Each mark is also a word, so that none depends on colour.
pub(super) fn notes(vertex: &Vertex, tense: Tense, last: &'static str) -> Vec<Glyph> {
    let marks = vertex.marks;
    let after = matches!(tense, Tense::After);
    let mut words: Vec<(&str, Emphasis)> = Vec::new();
    if marks.has(Mark::Redex) && after && marks.is_last() {
        // The node itself has the colour of the last step.
        words.push(("also next", Emphasis::RedexNote));
    } else if marks.has(Mark::Redex) && after {
        words.push(("next", Emphasis::RedexNote));
    } else if marks.has(Mark::Redex) {
        words.push(("redex", Emphasis::ResultNote));
    } else if after && marks.has(Mark::Reducible) {
        words.push(("redex", Emphasis::RedexNote));
    }
    if marks.has(Mark::Culprit) || marks.has(Mark::Current) {
        words.push(("here", Emphasis::RedexNote));
    }
    for (applies, word) in [
        (marks.has(Mark::Copy), "copy"),
        (marks.has(Mark::Renamed), "renamed"),
        (marks.is_last(), last),
    ] {
        if after && applies {
            words.push((word, Emphasis::ResultNote));
        }
    }
    let mut notes = Vec::new();
    for (word, emphasis) in words {
        let gap = if notes.is_empty() { " " } else { " · " };
        notes.extend(glyphs(&format!("{gap}{word}"), Tone::Plain, emphasis));
    }
    notes
}
