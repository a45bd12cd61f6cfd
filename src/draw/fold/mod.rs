//! Fitting a diagram to a pane: what matters is drawn, and the rest is written.
//!
//! The *action* is the root of the last step and that of the next. A picture starts as the least
//! that shows them, and grows by moves for as long as it fits. Then it is mended, to hide less.

mod fitter;
mod growing;
mod loss;
mod mending;
mod neighbours;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::fitter::{Fitter, Merit};
use super::label::{self, Labeller, Tense};
use super::paint::Picture;
use super::was::{caption, with_note};
use super::{Emphasis, Selection};
use crate::scene::{Detail, Diagram, Key, Role, Scene, Tag, Vertex, VertexId};

/// The lengths of text to try, where text has wires and where it is only a summary. Each comes with
/// [`Labeller::draws_cells`].
const TEXT_ROOMS: [(usize, bool); 3] = [(56, true), (56, false), (14, false)];
const SUMMARY_ROOMS: [(usize, bool); 2] = [(14, false), (0, false)];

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
    /// The state before that step, which has the names that `was` uses.
    pub earlier: Option<&'a Scene>,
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
            earlier: None,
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

/// The picture says what the root was. If that has no room in it, it gives up rows until it has.
fn best_around(scene: &Scene, framing: Framing, centres: &[VertexId]) -> Picture {
    let mut picture = best_in_room(scene, framing, centres);
    let Some(was) = framing.was else {
        return picture;
    };
    let diagram = scene.diagram(framing.detail);
    let word = last_word(scene, framing.detail);
    let rows_for = |picture: &Picture| {
        framing
            .height
            .saturating_sub(usize::from(picture.above > 0))
    };
    let root_in = |picture: &Picture| {
        let mut nodes = picture.nodes.iter();
        nodes.position(|node| diagram[node.vertex].marks.is_last())
    };
    let noted = |picture: &Picture| {
        let room = (framing.width, rows_for(picture));
        let (noted, _) = with_note(picture, root_in(picture)?, word, was, room)?;
        Some(noted)
    };
    if let Some(noted) = noted(&picture) {
        return noted;
    }
    if picture.rows.len() >= rows_for(&picture) {
        let height = framing.height.saturating_sub(1);
        picture = best_in_room(scene, Framing { height, ..framing }, centres);
        if let Some(noted) = noted(&picture) {
            return noted;
        }
    }
    picture.caption = vec![caption(root_in(&picture).map(|_| word), was, framing.width)];
    picture
}

/// The names in what the root was that the step has taken from their vertices, which are no longer
/// shared. The picture keeps them for this one step.
fn former_names(diagram: &Diagram, framing: Framing) -> FxHashMap<VertexId, (Tag, String)> {
    let mut names = FxHashMap::default();
    let (Some(was), Some(earlier)) = (framing.was, framing.earlier) else {
        return names;
    };
    let words: FxHashSet<&str> = was
        .split(|symbol: char| !symbol.is_alphanumeric() && !"_'#".contains(symbol))
        .collect();
    for old in &earlier.diagram(framing.detail).vertices {
        let Some((tag, name)) = old.tag.as_ref().filter(|_| old.cell.is_some()) else {
            continue;
        };
        let has_the_name =
            |vertex: &Vertex| vertex.tag.as_ref().is_some_and(|(_, now)| now == name);
        let is_nameless = |vertex: &Vertex| {
            vertex.cell == old.cell && vertex.tag.is_none() && !vertex.marks.is_last()
        };
        if !name.is_empty()
            && words.contains(name.as_str())
            && diagram.find(has_the_name).is_none()
            && let Some(vertex) = diagram.find(is_nameless)
        {
            names.insert(vertex, (*tag, name.clone()));
        }
    }
    names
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
    let former_names = former_names(diagram, framing);
    let rooms: &[(usize, bool)] = if has_ports {
        &TEXT_ROOMS
    } else {
        &SUMMARY_ROOMS
    };
    let mut best: Option<(Merit, Picture)> = None;
    for &(text_room, draws_cells) in rooms {
        let labeller = Labeller {
            diagram,
            line: &scene.line,
            regions: &regions,
            former_names: &former_names,
            tense: framing.cut_loose.map_or(Tense::After, Tense::Before),
            selection: framing.selection,
            has_ports,
            draws_cells,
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
