//! A choice of what to draw, laid out and wired, and how good the picture is.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Framing;
use super::mending::Wired;
use crate::draw::label::{Dress, Label, Labeller, Look};
use crate::draw::layout::{EdgeName, Layout, Route, VisiblePart, Wiring};
use crate::draw::paint::{Picture, paint};
use crate::draw::width;
use crate::scene::{Detail, Diagram, VertexId, VertexKind};

/// A diagram with more vertices than the pane has room for is not even tried whole.
const CELLS_A_VERTEX: usize = 6;
/// How often the layout is made again, with names for the edges that found no way through.
const MOST_REWIRINGS: usize = 4;

/// How good a picture is. The first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit {
    pub(super) fits: bool,
    pub(super) centres: usize,
    shared_vertices: usize,
    levels_above: Reverse<usize>,
    shortened_texts: Reverse<usize>,
    /// Where nothing is written, the vertices that are drawn, in fours.
    drawn: usize,
}

pub(super) struct Fitter<'a> {
    pub(super) labeller: Labeller<'a>,
    pub(super) framing: Framing<'a>,
    pub(super) parents: &'a [Option<VertexId>],
    /// How many edges lead to each vertex.
    incoming: Vec<usize>,
    labels: RefCell<FxHashMap<(VertexId, Dress), Rc<Label>>>,
}

/// What is drawn: the vertex at the top, and the look of each vertex.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) top: VertexId,
    pub(super) looks: Vec<Look>,
    /// See [`Dress::cuts`].
    pub(super) cuts: FxHashMap<VertexId, u8>,
    pub(super) leans: FxHashMap<VertexId, i32>,
    /// See [`VisiblePart::is_tight`].
    pub(super) is_tight: bool,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(
        labeller: Labeller<'a>,
        framing: Framing<'a>,
        parents: &'a [Option<VertexId>],
    ) -> Self {
        let mut incoming = vec![0; parents.len()];
        for child in labeller
            .diagram
            .vertices
            .iter()
            .flat_map(|vertex| &vertex.children)
        {
            incoming[child.0] += 1;
        }
        Fitter {
            incoming,
            labeller,
            framing,
            parents,
            labels: RefCell::default(),
        }
    }

    pub(super) fn diagram(&self) -> &Diagram {
        self.labeller.diagram
    }

    /// A vertex that has no text of its own is open if it has wires at all. So is a list cell, so
    /// that a list is drawn in one way.
    fn look(&self, choice: &Choice, vertex: VertexId) -> Look {
        let labeller = &self.labeller;
        let look = choice.looks[vertex.0];
        let has_wires =
            look != Look::Closed || labeller.has_ports && labeller.is_on_the_way[vertex.0];
        let is_drawn_cell = labeller.draws_cells
            && self.diagram()[vertex].kind == VertexKind::ListCell
            && (has_wires || self.diagram()[vertex].tag.is_some());
        if (is_drawn_cell || has_wires && !labeller.can_be_text(vertex)) && self.may_open(vertex) {
            Look::Open
        } else {
            look
        }
    }

    pub(super) fn dress(&self, choice: &Choice, vertex: VertexId) -> Dress {
        Dress {
            look: self.look(choice, vertex),
            cuts: choice.cuts.get(&vertex).copied().unwrap_or(0),
            lean: choice.leans.get(&vertex).copied().unwrap_or_default(),
        }
    }

    pub(super) fn label(&self, vertex: VertexId, dress: Dress) -> Rc<Label> {
        let mut labels = self.labels.borrow_mut();
        let label = labels
            .entry((vertex, dress))
            .or_insert_with(|| Rc::new(self.labeller.label(vertex, dress, None)));
        label.clone()
    }

    /// Hands `use_part` the choice, with a note at each vertex that has `hidden_users`.
    fn with_part<T>(
        &self,
        choice: &Choice,
        (hidden_users, named): (&FxHashMap<VertexId, usize>, &FxHashSet<EdgeName>),
        use_part: impl FnOnce(&VisiblePart) -> T,
    ) -> T {
        let label = |vertex| match hidden_users.get(&vertex) {
            Some(_) => Rc::new(self.labeller.label(
                vertex,
                self.dress(choice, vertex),
                Some(self.diagram().uses(vertex)),
            )),
            None => self.label(vertex, self.dress(choice, vertex)),
        };
        let name_width = |vertex| width(&self.labeller.name(vertex));
        use_part(&VisiblePart {
            top: choice.top,
            label: &label,
            name_width: &name_width,
            named,
            is_tight: choice.is_tight,
        })
    }

    pub(super) fn layout(&self, choice: &Choice) -> Layout {
        self.with_part(
            choice,
            (&FxHashMap::default(), &FxHashSet::default()),
            Layout::new,
        )
    }

    /// A row is kept free to say how much lies above the top.
    pub(super) fn room(&self, choice: &Choice) -> (usize, usize) {
        let caption = usize::from(self.above(choice.top) > 0);
        (
            self.framing.width,
            self.framing.height.saturating_sub(caption),
        )
    }

    pub(super) fn fits(&self, choice: &Choice, layout: &Layout) -> bool {
        let (width, height) = layout.size();
        let (columns, rows) = self.room(choice);
        width <= columns && height <= rows
    }

    pub(super) fn ancestors(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(self.parents[vertex.0], |below| self.parents[below.0])
    }

    fn above(&self, top: VertexId) -> usize {
        self.diagram().above + self.ancestors(top).count()
    }

    pub(super) fn may_open(&self, vertex: VertexId) -> bool {
        let vertex = &self.diagram()[vertex];
        !vertex.children.is_empty() && !self.framing.folded.contains(&vertex.key)
    }

    /// The largest picture that fits and shows the first of the centres, and the others if it can.
    pub(super) fn fitted(&self) -> (Merit, Picture) {
        let mut choices = self
            .whole()
            .map_or_else(|| self.grown(), |whole| vec![whole]);
        // Notes and names take room that growing did not allow for.
        let (mut wired, fits) = loop {
            let choice = choices.pop().expect("a picture grows from a first choice");
            let (layout, wiring) = self.wired(&choice);
            let fits = wiring.failed.is_empty() && self.fits(&choice, &layout);
            if fits || choices.is_empty() {
                break (
                    Wired {
                        choice,
                        layout,
                        wiring,
                    },
                    fits,
                );
            }
        };
        if fits && self.labeller.has_ports {
            wired = self.mended(wired);
        }
        let Wired {
            choice,
            layout,
            wiring,
        } = wired;
        let centres = self.labeller.centres;
        let mut picture = paint(&self.labeller, &layout, &wiring);
        let centre = centres
            .iter()
            .find_map(|&centre| picture.nodes.iter().find(|node| node.vertex == centre));
        picture.centre = centre.map_or((0, 0), |node| (node.row, node.anchor));
        picture.above = self.above(choice.top);
        let is_cell = |vertex: VertexId| self.diagram()[vertex].kind == VertexKind::ListCell;
        picture.starts_in_a_list = self.diagram().above == 0
            && is_cell(choice.top)
            && self.ancestors(choice.top).all(is_cell);
        let is_complete = |label: &Label| !label.is_shortened() && label.mentions.is_empty();
        picture.is_whole = choice.top == Diagram::ROOT
            && layout.nodes.iter().all(|placed| is_complete(&placed.label));
        let drawn = layout.nodes.iter().map(|placed| placed.vertex);
        let open: FxHashSet<VertexId> = drawn
            .filter(|&vertex| self.look(&choice, vertex) == Look::Open)
            .collect();
        let vertices = self.diagram().vertices.iter().enumerate();
        let folded = vertices.filter(|(index, vertex)| {
            !vertex.children.is_empty() && !open.contains(&VertexId(*index))
        });
        picture.crowded_out = folded.map(|(_, vertex)| vertex.key).collect();
        let merit = Merit {
            fits,
            centres: centres
                .iter()
                .filter(|&&centre| layout.shows(centre))
                .count(),
            shared_vertices: layout
                .nodes
                .iter()
                .filter(|placed| placed.incoming.len() > 1)
                .count()
                .min(2),
            levels_above: Reverse(if self.labeller.has_ports {
                picture.above
            } else {
                0
            }),
            shortened_texts: Reverse(
                layout
                    .nodes
                    .iter()
                    .filter(|placed| self.labeller.has_ports && placed.label.is_shortened())
                    .count(),
            ),
            drawn: if self.labeller.has_ports {
                0
            } else {
                layout.nodes.len() / 4
            },
        };
        (merit, picture)
    }

    /// The layout with its wires. An edge that has no way through ends at a name, which needs room.
    pub(super) fn wired(&self, choice: &Choice) -> (Layout, Wiring) {
        let hidden_users = self.hidden_users(&self.layout(choice));
        let mut named = FxHashSet::default();
        let mut rewirings = 0;
        loop {
            let (layout, wiring) = self.with_part(choice, (&hidden_users, &named), |part| {
                let layout = Layout::new(part);
                let wiring = layout.wiring(part, self.room(choice));
                (layout, wiring)
            });
            let known = named.len();
            let is_stem = |route: &Route| *route == Route::Stem;
            named.extend(
                wiring
                    .failed
                    .iter()
                    .filter(|(_, route)| !is_stem(route))
                    .map(|&(name, _)| name),
            );
            rewirings += 1;
            if named.len() == known || rewirings == MOST_REWIRINGS {
                return (layout, wiring);
            }
        }
    }

    /// For each shared vertex that is drawn, the edges to it that are neither drawn nor written.
    pub(super) fn hidden_users(&self, layout: &Layout) -> FxHashMap<VertexId, usize> {
        let mut users: FxHashMap<VertexId, isize> = FxHashMap::default();
        let is_shared = |vertex: &VertexId| self.diagram()[*vertex].tag.is_some();
        for placed in layout
            .nodes
            .iter()
            .filter(|placed| is_shared(&placed.vertex))
        {
            let unwired = self.incoming[placed.vertex.0] as isize - placed.incoming.len() as isize;
            users.insert(placed.vertex, unwired);
        }
        // The edge from the top's own parent is told of above the picture.
        let top = layout[Layout::TOP].vertex;
        let mentions = layout
            .nodes
            .iter()
            .flat_map(|placed| &placed.label.mentions);
        for &told in mentions.chain(self.parents[top.0].map(|_| &top)) {
            users.entry(told).and_modify(|count| *count -= 1);
        }
        let is_told = self.labeller.has_ports
            || self.framing.detail == Detail::EveryNode && self.above(top) > 0;
        let hidden = users.into_iter().filter(|&(_, count)| count > 0 && is_told);
        hidden
            .map(|(vertex, count)| (vertex, count as usize))
            .collect()
    }

    /// Every vertex open, if nothing is to be written and that fits.
    fn whole(&self) -> Option<Choice> {
        let count = self.diagram().vertices.len();
        if self.labeller.has_ports
            || count > self.framing.width * self.framing.height / CELLS_A_VERTEX
        {
            return None;
        }
        let look = |vertex| {
            if self.may_open(VertexId(vertex)) {
                Look::Open
            } else {
                Look::Closed
            }
        };
        let choice = Choice {
            top: Diagram::ROOT,
            looks: (0..count).map(look).collect(),
            cuts: FxHashMap::default(),
            leans: FxHashMap::default(),
            is_tight: false,
        };
        let (layout, wiring) = Some(&choice)
            .filter(|choice| self.fits(choice, &self.layout(choice)))
            .map(|choice| self.wired(choice))?;
        (wiring.failed.is_empty() && self.fits(&choice, &layout)).then_some(choice)
    }
}
