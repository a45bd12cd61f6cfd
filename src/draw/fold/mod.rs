//! Fitting a diagram to a pane: what matters is drawn, and the rest is written.
//!
//! The *action* is the root of the last step and that of the next. A picture starts as the least
//! that shows them, and grows by moves for as long as it fits.

mod fitter;
mod growing;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use self::fitter::{Fitter, Merit};
use super::label::{self, Labeller, Tense};
use super::paint::Picture;
use super::was::{caption, note_beside};
use super::{Emphasis, Selection};
use crate::scene::{Detail, Diagram, Key, Role, Scene, VertexId};

/// The lengths of text to try, where text has wires and where it is only a summary.
const TEXT_ROOMS: [usize; 2] = [56, 14];
const SUMMARY_ROOMS: [usize; 2] = [14, 0];

/// How to show a scene.
#[derive(Clone, Copy)]
pub struct Framing<'a> {
    pub width: usize,
    pub height: usize,
    pub detail: Detail,
    pub selection: Selection,
    /// The vertices that the user has folded, and those the user has asked to see.
    pub folded: &'a FxHashSet<Key>,
    pub opened: &'a FxHashSet<Key>,
    /// To show the scene as the state before a step: the cells which that step cuts loose.
    pub cut_loose: Option<&'a FxHashSet<Key>>,
    /// What the root of the last step was, if the picture is to say.
    pub was: Option<&'a str>,
}

impl<'a> Framing<'a> {
    /// With nothing selected, folded or opened. `none` is an empty set.
    pub fn plain(
        (width, height): (usize, usize),
        detail: Detail,
        none: &'a FxHashSet<Key>,
    ) -> Self {
        Framing {
            width,
            height,
            detail,
            selection: Selection::default(),
            folded: none,
            opened: none,
            cut_loose: None,
            was: None,
        }
    }
}

pub fn picture(scene: &Scene, framing: Framing) -> Picture {
    let diagram = scene.diagram(framing.detail);
    let picture = best_around(scene, framing, &action(diagram, framing));
    // The view leaves the action only when the selection has left the view.
    let is_shown = picture
        .rows
        .iter()
        .flatten()
        .any(|glyph| glyph.emphasis == Emphasis::Selected);
    if let Some(key) = framing.selection.node
        && (!is_shown || framing.opened.contains(&key) && picture.crowded_out.contains(&key))
        && let Some(selected) = diagram.find(|vertex| vertex.key == key)
    {
        return best_around(
            scene,
            framing,
            &[&[selected], &action(diagram, framing)[..]].concat(),
        );
    }
    picture
}

/// The vertices to show, most important first. The root stands in if nothing is marked.
fn action(diagram: &Diagram, framing: Framing) -> Vec<VertexId> {
    let last = diagram
        .find(|vertex| vertex.marks.is_last())
        .filter(|_| framing.cut_loose.is_none());
    let next = diagram.find(|vertex| vertex.marks.is_next());
    let mut action: Vec<VertexId> = last.into_iter().chain(next).collect();
    action.dedup();
    if action.is_empty() {
        action.push(Diagram::ROOT);
    }
    action
}

/// The picture says what the root was. If that has no room in it, a row is kept below it.
fn best_around(scene: &Scene, framing: Framing, centres: &[VertexId]) -> Picture {
    let mut picture = best_in_room(scene, framing, centres);
    let Some(was) = framing.was else {
        return picture;
    };
    let rows_above = usize::from(picture.above > 0);
    let room = (framing.width, framing.height.saturating_sub(rows_above));
    let root = picture
        .nodes
        .iter()
        .position(|node| scene.diagram(framing.detail)[node.vertex].marks.is_last());
    let word = last_word(scene, framing.detail);
    if root.is_some_and(|root| note_beside(&mut picture, root, word, was, room)) {
        return picture;
    }
    if picture.rows.len() >= room.1 {
        let height = framing.height.saturating_sub(1);
        picture = best_in_room(scene, Framing { height, ..framing }, centres);
    }
    let spare_rows = room.1.saturating_sub(picture.rows.len()).clamp(1, 2);
    picture.caption = caption(root.map(|_| word), was, framing.width, spare_rows);
    picture
}

/// A student's word, except for a lambda term.
fn last_word(scene: &Scene, detail: Detail) -> &'static str {
    let diagram = scene.diagram(detail);
    let is_lambda = scene
        .outline
        .as_ref()
        .is_none_or(|outline| outline.is_lambda());
    match diagram.find(|vertex| vertex.marks.is_last()) {
        Some(root) if is_lambda => label::last_word(&diagram[root]),
        _ => "changed",
    }
}

/// Tries long texts before short ones.
fn best_in_room(scene: &Scene, framing: Framing, centres: &[VertexId]) -> Picture {
    let diagram = scene.diagram(framing.detail);
    let has_ports = framing.detail == Detail::Calls && scene.outline.is_some();
    let parents = parents(diagram);
    let mut is_on_the_way = vec![false; diagram.vertices.len()];
    for &centre in centres {
        for vertex in std::iter::successors(Some(centre), |below| parents[below.0]) {
            is_on_the_way[vertex.0] = true;
        }
    }
    let written = scene
        .line
        .regions
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, region)| region.role == Role::Whole);
    let regions = written.map(|(index, region)| (region.key, index)).collect();
    let rooms: &[usize] = if has_ports {
        &TEXT_ROOMS
    } else {
        &SUMMARY_ROOMS
    };
    let mut best: Option<(Merit, Picture)> = None;
    for &text_room in rooms {
        let labeller = Labeller {
            diagram,
            line: &scene.line,
            regions: &regions,
            tense: framing.cut_loose.map_or(Tense::After, Tense::Before),
            selection: framing.selection,
            has_ports,
            centres,
            is_on_the_way: &is_on_the_way,
            text_room,
            label_room: framing.width,
            last: last_word(scene, framing.detail),
        };
        let (merit, picture) = Fitter::new(labeller, framing, &parents).fitted();
        if merit.fits && (picture.is_whole || has_ports && merit.centres == centres.len()) {
            return picture;
        }
        if best.as_ref().is_none_or(|(known, _)| merit > *known) {
            best = Some((merit, picture));
        }
    }
    best.map(|(_, picture)| picture).unwrap_or_default()
}

/// For each vertex, the parent on the spine if it has one, and otherwise its first.
fn parents(diagram: &Diagram) -> Vec<Option<VertexId>> {
    let mut parents = vec![None; diagram.vertices.len()];
    let mut reached = FxHashSet::from_iter([Diagram::ROOT]);
    let mut pending = VecDeque::from([Diagram::ROOT]);
    while let Some(parent) = pending.pop_front() {
        let mut children: Vec<(usize, VertexId)> = diagram[parent]
            .children
            .iter()
            .copied()
            .enumerate()
            .collect();
        children.sort_by_key(|&(position, _)| diagram[parent].onward != Some(position));
        for (position, child) in children {
            if !reached.insert(child) {
                continue;
            }
            parents[child.0] = Some(parent);
            if diagram[parent].onward == Some(position) {
                pending.push_front(child)
            } else {
                pending.push_back(child)
            }
        }
    }
    parents
}
