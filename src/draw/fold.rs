//! Fitting a diagram to a pane: what is near the action is drawn, and the rest folds into text.
//!
//! The *action* is the root of the last step and that of the next. A vertex is *open* if its
//! children are drawn. One that is folded shows a *summary*, the start of its term's text.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::layout::{Layout, VisiblePart};
use super::paint::{Label, Painter, Picture, Tense};
use super::{Emphasis, Glyph, Selection, glyphs, line};
use crate::scene::{Detail, Diagram, Key, Scene, Tone, VertexId};

const LONGEST_SUMMARY: usize = 14;
/// A picture with fewer labels is tried again without summaries, which may be what crowds the rest
/// out.
const FEWEST_LABELS: usize = 7;
/// A diagram with more vertices than the pane has room for is not even tried whole.
const CELLS_A_VERTEX: usize = 6;
/// The search for more to show gives up after this many vertices did not fit.
const MOST_REFUSED: usize = 40;

// A picture grows by its cheapest move first. A move costs that of the one before it, and more.
/// To open a vertex that is shown only because it lies on the way to the action.
const BYSTANDER_COST: i32 = 4;
const FIRST_CLIMB_COST: i32 = 3;
const CLIMB_COST: i32 = 5;
/// To open a child that is on the spine or shared, and any other child.
const NEAR_COST: i32 = 1;
const CHILD_COST: i32 = 2;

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
}

pub fn picture(scene: &Scene, framing: Framing) -> Picture {
    let summarised = fitted(scene, framing, false);
    let is_starved = !summarised.is_whole && summarised.labels.len() < FEWEST_LABELS;
    if is_starved {
        let terse = fitted(scene, framing, true);
        if terse.labels.len() > summarised.labels.len() {
            return terse;
        }
    }
    summarised
}

fn fitted(scene: &Scene, framing: Framing, is_terse: bool) -> Picture {
    let diagram = scene.diagram(framing.detail);
    let tense = framing.cut_loose.map_or(Tense::After, Tense::Before);
    let painter = Painter {
        diagram,
        tense,
        selection: framing.selection,
    };
    let fitter = Fitter {
        scene,
        diagram,
        framing,
        painter,
        is_terse,
        labels: vec![Default::default(); diagram.vertices.len()],
        parents: parents(diagram),
    };
    let picture = fitter.around(&action(diagram, tense));
    // The view leaves the action only when the selection has left the view.
    let is_shown = |key: Key| picture.labels.iter().any(|(.., shown)| *shown == key);
    if let Some(key) = framing.selection.node
        && !picture.is_whole
        && (framing.opened.contains(&key) || !is_shown(key))
        && let Some(selected) = diagram.find(|vertex| vertex.key == key)
    {
        return fitter.around(&[selected]);
    }
    picture
}

/// The vertices to show, most important first. The root stands in if nothing is marked.
fn action(diagram: &Diagram, tense: Tense) -> Vec<VertexId> {
    let last = match tense {
        Tense::After => diagram.find(|vertex| vertex.marks.is_last()),
        Tense::Before(_) => None,
    };
    let next = diagram.find(|vertex| vertex.marks.is_next());
    let mut action: Vec<VertexId> = last.into_iter().chain(next).collect();
    if action.is_empty() {
        action.push(Diagram::ROOT);
    }
    action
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

struct Fitter<'a> {
    scene: &'a Scene,
    diagram: &'a Diagram,
    framing: Framing<'a>,
    painter: Painter<'a>,
    /// Whether a folded vertex shows only its own label.
    is_terse: bool,
    /// Each vertex's label when folded and when open, made on first use.
    labels: Vec<[OnceCell<Label>; 2]>,
    parents: Vec<Option<VertexId>>,
}

/// What is drawn: the vertex at the top, and which vertices show their children.
#[derive(Clone)]
struct Choice {
    top: VertexId,
    open: Vec<bool>,
}

/// One way to show a little more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Open(VertexId),
    /// Show the parent of the top.
    Climb,
}

impl Fitter<'_> {
    fn label(&self, vertex: VertexId, open: bool) -> &Label {
        self.labels[vertex.0][usize::from(open)].get_or_init(|| {
            let is_folded = !open && self.has_children(vertex);
            let summary = is_folded.then(|| self.summary(vertex));
            self.painter.label(vertex, summary)
        })
    }

    /// A folded vertex's text, or only its own label if the text would be mostly ellipses.
    fn summary(&self, vertex: VertexId) -> Vec<Glyph> {
        let vertex = &self.diagram[vertex];
        if !self.is_terse
            && let Some(text) = line::summary(&self.scene.line, vertex.key, LONGEST_SUMMARY)
            && text.iter().filter(|glyph| glyph.symbol == '…').count() <= 1
            && text.first().is_some_and(|first| first.symbol != '…')
        {
            return text;
        }
        glyphs(&format!("{} …", vertex.label), Tone::Muted, Emphasis::None)
    }

    fn has_children(&self, vertex: VertexId) -> bool {
        !self.diagram[vertex].children.is_empty()
    }

    fn layout(&self, choice: &Choice) -> Layout {
        let label = |vertex, open| self.label(vertex, open).reach();
        let tag = |vertex| self.painter.tag(vertex).reach();
        Layout::new(&VisiblePart {
            diagram: self.diagram,
            top: choice.top,
            open: &choice.open,
            label: &label,
            tag: &tag,
        })
    }

    /// A row is kept free to say how much lies above the top.
    fn fits(&self, choice: &Choice) -> bool {
        let layout = self.layout(choice);
        layout.width <= self.framing.width
            && layout.height + usize::from(self.above(choice.top) > 0) <= self.framing.height
    }

    fn ancestors(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(self.parents[vertex.0], |below| self.parents[below.0])
    }

    fn above(&self, top: VertexId) -> usize {
        self.diagram.above + self.ancestors(top).count()
    }

    fn may_open(&self, vertex: VertexId) -> bool {
        !self.framing.folded.contains(&self.diagram[vertex].key)
    }

    /// The largest picture that fits and shows the first of `centres`, and the others if it can.
    fn around(&self, centres: &[VertexId]) -> Picture {
        let count = self.diagram.vertices.len();
        let whole = Choice {
            top: Diagram::ROOT,
            open: (0..count)
                .map(|vertex| self.may_open(VertexId(vertex)))
                .collect(),
        };
        let is_whole =
            count <= self.framing.width * self.framing.height / CELLS_A_VERTEX && self.fits(&whole);
        let choice = if is_whole { whole } else { self.grown(centres) };
        let layout = self.layout(&choice);
        let centre = centres
            .iter()
            .copied()
            .find(|centre| layout.order.contains(centre))
            .unwrap_or(choice.top);
        let picture = self.painter.paint(
            &layout,
            |vertex| self.label(vertex, choice.open[vertex.0]).clone(),
            centre,
        );
        let crowded_out = layout
            .order
            .iter()
            .filter(|&&vertex| !choice.open[vertex.0] && self.has_children(vertex))
            .map(|&vertex| self.diagram[vertex].key)
            .collect();
        Picture {
            is_whole,
            above: self.above(choice.top),
            crowded_out,
            ..picture
        }
    }

    /// The least that shows all of `centres`: the ways to them from their nearest common ancestor.
    fn joining(&self, centres: &[VertexId]) -> Choice {
        let way = |centre: VertexId| [centre].into_iter().chain(self.ancestors(centre));
        let top = way(centres[0])
            .find(|&above| {
                centres
                    .iter()
                    .all(|&other| way(other).any(|on_way| on_way == above))
            })
            .unwrap_or(Diagram::ROOT);
        let mut open = vec![false; self.diagram.vertices.len()];
        for &centre in centres.iter().filter(|&&centre| centre != top) {
            let below_top = self.ancestors(centre).take_while(|&above| above != top);
            for above in below_top.chain([top]) {
                open[above.0] = self.may_open(above);
            }
        }
        Choice { top, open }
    }

    /// Starts from the least that shows `centres`, and makes every move that still fits.
    fn grown(&self, centres: &[VertexId]) -> Choice {
        let mut choice = self.joining(centres);
        if !self.fits(&choice) {
            choice = self.joining(&centres[..1]);
        }
        let mut queue = BinaryHeap::from([Reverse((FIRST_CLIMB_COST, Move::Climb))]);
        for vertex in self.layout(&choice).order {
            let cost = if centres.contains(&vertex) {
                0
            } else {
                BYSTANDER_COST
            };
            queue.push(Reverse((cost, Move::Open(vertex))));
        }
        let mut refused = 0;
        while refused < MOST_REFUSED
            && let Some(Reverse((cost, next))) = queue.pop()
        {
            let mut wider = choice.clone();
            let vertex = match next {
                Move::Open(vertex) => {
                    if choice.open[vertex.0] || !self.has_children(vertex) {
                        continue;
                    }
                    vertex
                }
                Move::Climb => {
                    let Some(parent) = self.parents[choice.top.0] else {
                        continue;
                    };
                    wider.top = parent;
                    parent
                }
            };
            wider.open[vertex.0] = self.may_open(vertex);
            if !wider.open[vertex.0] || !self.fits(&wider) {
                refused += 1;
                continue;
            }
            choice = wider;
            if next == Move::Climb {
                queue.push(Reverse((cost + CLIMB_COST, Move::Climb)));
            }
            for (position, &child) in self.diagram[vertex].children.iter().enumerate() {
                let is_near = self.diagram[vertex].onward == Some(position)
                    || self.diagram[child].tag.is_some();
                let more = if is_near { NEAR_COST } else { CHILD_COST };
                queue.push(Reverse((cost + more, Move::Open(child))));
            }
        }
        choice
    }
}
