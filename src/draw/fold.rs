//! Fitting a diagram to a pane: what is near the action is drawn, and the rest folds into text.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::layout::{Layout, VisiblePart};
use super::paint::{Label, Painter, Picture, Tense};
use super::{Emphasis, Glyph, Selection, glyphs, line};
use crate::scene::{Detail, Diagram, Key, Scene, Tone, VertexId};

const LONGEST_SUMMARY: usize = 14;
/// A picture with fewer labels is tried again without summaries, which may be what crowds the rest out.
const FEWEST_LABELS: usize = 7;
/// A diagram with more vertices than the pane has room for is not even tried whole.
const CELLS_A_VERTEX: usize = 6;
/// The search for more to show gives up after this many vertices did not fit.
const MOST_REFUSED: usize = 40;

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
    let terse = is_starved.then(|| fitted(scene, framing, true));
    terse
        .filter(|terse| terse.labels.len() > summarised.labels.len())
        .unwrap_or(summarised)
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
    let next = diagram.find(|vertex| vertex.marks.is_next());
    let last = diagram
        .find(|vertex| vertex.marks.is_last())
        .filter(|_| framing.cut_loose.is_none());
    let action: Vec<VertexId> = last.into_iter().chain(next).collect();
    let picture = fitter.around(if action.is_empty() {
        &[Diagram::ROOT]
    } else {
        &action
    });
    // The view leaves the action only when the selection has left the view.
    let wants_room = |key: Key| {
        framing.opened.contains(&key) || picture.labels.iter().all(|(.., shown)| *shown != key)
    };
    match framing
        .selection
        .node
        .filter(|&key| wants_room(key))
        .and_then(|key| diagram.find(|vertex| vertex.key == key))
    {
        Some(selected) if !picture.is_whole => fitter.around(&[selected]),
        _ => picture,
    }
}

/// For each vertex, the parent on the spine if it has one, and otherwise its first.
fn parents(diagram: &Diagram) -> Vec<Option<VertexId>> {
    let mut parents = vec![None; diagram.vertices.len()];
    let (mut reached, mut pending) = (
        FxHashSet::from_iter([Diagram::ROOT]),
        std::collections::VecDeque::from([Diagram::ROOT]),
    );
    while let Some(parent) = pending.pop_front() {
        let mut children: Vec<(usize, VertexId)> = diagram[parent]
            .children
            .iter()
            .copied()
            .enumerate()
            .collect();
        children.sort_by_key(|&(position, _)| diagram[parent].onward != Some(position));
        for (position, child) in children
            .into_iter()
            .filter(|&(_, child)| reached.insert(child))
        {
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
            let summary = || {
                let is_telling = |text: &Vec<Glyph>| {
                    text.iter().filter(|glyph| glyph.symbol == '…').count() <= 1
                        && text.first().is_some_and(|first| first.symbol != '…')
                };
                let written =
                    line::summary(&self.scene.line, self.diagram[vertex].key, LONGEST_SUMMARY)
                        .filter(|text| !self.is_terse && is_telling(text));
                written.unwrap_or_else(|| {
                    glyphs(
                        &format!("{} …", self.diagram[vertex].label),
                        Tone::Muted,
                        Emphasis::None,
                    )
                })
            };
            self.painter.label(
                vertex,
                (!open && !self.diagram[vertex].children.is_empty()).then(summary),
            )
        })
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
        let is_crowded_out = |vertex: &&VertexId| {
            !choice.open[vertex.0] && !self.diagram[**vertex].children.is_empty()
        };
        let crowded_out = layout
            .order
            .iter()
            .filter(is_crowded_out)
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
            self.ancestors(centre)
                .take_while(|&above| above != top)
                .chain([top])
                .for_each(|above| open[above.0] = self.may_open(above));
        }
        Choice { top, open }
    }

    fn grown(&self, centres: &[VertexId]) -> Choice {
        let mut choice = Some(self.joining(centres))
            .filter(|joined| self.fits(joined))
            .unwrap_or_else(|| self.joining(&centres[..1]));
        let shown = self.layout(&choice).order;
        let first_cost = |vertex: &VertexId| if centres.contains(vertex) { 0 } else { 4 };
        let mut queue: BinaryHeap<_> = shown
            .iter()
            .map(|vertex| Reverse((first_cost(vertex), Move::Open(*vertex))))
            .collect();
        queue.push(Reverse((3, Move::Climb)));
        let mut refused = 0;
        while let Some(Reverse((cost, next))) = queue.pop().filter(|_| refused < MOST_REFUSED) {
            let mut wider = choice.clone();
            let vertex = match next {
                Move::Open(vertex)
                    if choice.open[vertex.0] || self.diagram[vertex].children.is_empty() =>
                {
                    continue;
                }
                Move::Open(vertex) => vertex,
                Move::Climb => match self.parents[choice.top.0] {
                    Some(parent) => (wider.top = parent, parent).1,
                    None => continue,
                },
            };
            wider.open[vertex.0] = self.may_open(vertex);
            if !wider.open[vertex.0] || !self.fits(&wider) {
                refused += 1;
                continue;
            }
            choice = wider;
            if next == Move::Climb {
                queue.push(Reverse((cost + 5, Move::Climb)));
            }
            for (position, &child) in self.diagram[vertex].children.iter().enumerate() {
                let is_near = self.diagram[vertex].onward == Some(position)
                    || self.diagram[child].tag.is_some();
                queue.push(Reverse((
                    cost + if is_near { 1 } else { 2 },
                    Move::Open(child),
                )));
            }
        }
        choice
    }
}
