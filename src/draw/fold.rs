//! Fitting a diagram to a pane: what matters is drawn, and the rest is written.
//!
//! The *action* is the root of the last step and that of the next. A picture starts as the least
//! that shows them, and grows by [`Move`]s for as long as it fits.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::{self, Dress, Label, Labeller, Look, Tense};
use super::layout::{EdgeName, Layout, Placed, Route, VisiblePart, Wiring};
use super::paint::{Picture, paint};
use super::was::{caption, note_beside};
use super::{Emphasis, Selection, width};
use crate::scene::{Detail, Diagram, Key, Role, Scene, VertexId, VertexKind};

/// The lengths of text to try, where text has wires and where it is only a summary.
const TEXT_ROOMS: [usize; 2] = [56, 14];
const SUMMARY_ROOMS: [usize; 2] = [14, 0];
/// A diagram with more vertices than the pane has room for is not even tried whole.
const CELLS_A_VERTEX: usize = 6;
/// The search for more to show gives up after this many moves did not fit, or did.
const MOST_REFUSED: usize = 24;
const MOST_MOVES: usize = 150;
const MOST_NARROWINGS: usize = 3;
/// How often the layout is made again, with names for the edges that found no way through.
const MOST_REWIRINGS: usize = 4;

// A picture grows by its cheapest move first. A move costs that of the one before it, and more.
/// To open a vertex that is shown only because it lies on the way to the action.
const BYSTANDER_COST: i32 = 4;
const FIRST_CLIMB_COST: i32 = 3;
const CLIMB_COST: i32 = 5;
/// To show more of a child that is on the spine or shared, and of any other child.
const NEAR_COST: i32 = 1;
const CHILD_COST: i32 = 2;
/// What opening costs besides, where text would do. It comes after all that shows more.
const OPENING_COST: i32 = 1000;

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
        let fitter = Fitter {
            labeller,
            framing,
            parents: &parents,
            labels: RefCell::default(),
        };
        let (merit, picture) = fitter.fitted();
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

/// How good a picture is. The first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    fits: bool,
    centres: usize,
    shared_vertices: usize,
    levels_above: Reverse<usize>,
    shortened_texts: Reverse<usize>,
    /// Where nothing is written, the vertices that are drawn, in fours.
    drawn: usize,
}

struct Fitter<'a> {
    labeller: Labeller<'a>,
    framing: Framing<'a>,
    parents: &'a [Option<VertexId>],
    labels: RefCell<FxHashMap<(VertexId, Dress), Rc<Label>>>,
}

/// What is drawn: the vertex at the top, and the look of each vertex.
#[derive(Clone)]
struct Choice {
    top: VertexId,
    looks: Vec<Look>,
    /// See [`Dress::cuts`].
    cuts: FxHashMap<VertexId, u8>,
}

/// One way to show a little more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Show(VertexId, Look),
    /// Start from the root, or from the parent of the top.
    ToTheRoot,
    Climb,
}

impl Fitter<'_> {
    fn diagram(&self) -> &Diagram {
        self.labeller.diagram
    }

    /// A vertex that has no text of its own is open if it has wires at all.
    fn look(&self, choice: &Choice, vertex: VertexId) -> Look {
        let labeller = &self.labeller;
        let look = choice.looks[vertex.0];
        let has_wires =
            look == Look::Written || labeller.has_ports && labeller.is_on_the_way[vertex.0];
        if has_wires && !labeller.can_be_text(vertex) && self.may_open(vertex) {
            Look::Open
        } else {
            look
        }
    }

    fn dress(&self, choice: &Choice, vertex: VertexId) -> Dress {
        Dress {
            look: self.look(choice, vertex),
            cuts: choice.cuts.get(&vertex).copied().unwrap_or(0),
        }
    }

    fn label(&self, vertex: VertexId, dress: Dress) -> Rc<Label> {
        let mut labels = self.labels.borrow_mut();
        let label = labels
            .entry((vertex, dress))
            .or_insert_with(|| Rc::new(self.labeller.label(vertex, dress, 0)));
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
            Some(&users) => Rc::new(
                self.labeller
                    .label(vertex, self.dress(choice, vertex), users),
            ),
            None => self.label(vertex, self.dress(choice, vertex)),
        };
        let name_width = |vertex| width(&self.labeller.name(vertex));
        use_part(&VisiblePart {
            top: choice.top,
            label: &label,
            name_width: &name_width,
            named,
        })
    }

    fn layout(&self, choice: &Choice) -> Layout {
        self.with_part(
            choice,
            (&FxHashMap::default(), &FxHashSet::default()),
            Layout::new,
        )
    }

    /// A row is kept free to say how much lies above the top.
    fn room(&self, choice: &Choice) -> (usize, usize) {
        let caption = usize::from(self.above(choice.top) > 0);
        (
            self.framing.width,
            self.framing.height.saturating_sub(caption),
        )
    }

    fn fits(&self, choice: &Choice, layout: &Layout) -> bool {
        let (width, height) = layout.size();
        let (columns, rows) = self.room(choice);
        width <= columns && height <= rows
    }

    fn ancestors(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(self.parents[vertex.0], |below| self.parents[below.0])
    }

    fn above(&self, top: VertexId) -> usize {
        self.diagram().above + self.ancestors(top).count()
    }

    fn may_open(&self, vertex: VertexId) -> bool {
        let vertex = &self.diagram()[vertex];
        !vertex.children.is_empty() && !self.framing.folded.contains(&vertex.key)
    }

    /// The largest picture that fits and shows the first of the centres, and the others if it can.
    fn fitted(&self) -> (Merit, Picture) {
        let mut choices = self
            .whole()
            .map_or_else(|| self.grown(), |whole| vec![whole]);
        // Notes and names take room that growing did not allow for.
        let (choice, layout, wiring, fits) = loop {
            let choice = choices.pop().expect("a picture grows from a first choice");
            let (layout, wiring) = self.wired(&choice);
            let fits = wiring.failed.is_empty() && self.fits(&choice, &layout);
            if fits || choices.is_empty() {
                break (choice, layout, wiring, fits);
            }
        };
        let centres = self.labeller.centres;
        let mut picture = paint(&self.labeller, &layout, &wiring);
        let centre = centres
            .iter()
            .find_map(|&centre| picture.nodes.iter().find(|node| node.vertex == centre));
        picture.centre = centre.map_or((0, 0), |node| (node.row, node.anchor));
        picture.above = self.above(choice.top);
        let is_complete = |label: &Label| !label.is_shortened && label.mentions.is_empty();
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
                    .filter(|placed| self.labeller.has_ports && placed.label.is_shortened)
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
    fn wired(&self, choice: &Choice) -> (Layout, Wiring) {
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
    fn hidden_users(&self, layout: &Layout) -> FxHashMap<VertexId, usize> {
        let mut users: FxHashMap<VertexId, isize> = FxHashMap::default();
        let is_shared = |vertex: &VertexId| self.diagram()[*vertex].tag.is_some();
        for placed in layout
            .nodes
            .iter()
            .filter(|placed| is_shared(&placed.vertex))
        {
            users.insert(placed.vertex, -(placed.incoming.len() as isize));
        }
        // The edge from the top's own parent is told of above the picture.
        let top = layout[Layout::TOP].vertex;
        let mentions = layout
            .nodes
            .iter()
            .flat_map(|placed| &placed.label.mentions);
        let told = mentions
            .chain(self.parents[top.0].map(|_| &top))
            .map(|&vertex| (vertex, -1));
        let edges = self
            .diagram()
            .vertices
            .iter()
            .flat_map(|vertex| &vertex.children);
        for (vertex, change) in edges.map(|&vertex| (vertex, 1)).chain(told) {
            users.entry(vertex).and_modify(|count| *count += change);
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
        };
        let (layout, wiring) = Some(&choice)
            .filter(|choice| self.fits(choice, &self.layout(choice)))
            .map(|choice| self.wired(choice))?;
        (wiring.failed.is_empty() && self.fits(&choice, &layout)).then_some(choice)
    }

    /// The least that shows all of `centres`: the ways to them from their nearest common ancestor.
    fn joining(&self, centres: &[VertexId]) -> Choice {
        let way = |centre: VertexId| [centre].into_iter().chain(self.ancestors(centre));
        let is_common = |&above: &VertexId| {
            centres
                .iter()
                .all(|&other| way(other).any(|on_way| on_way == above))
        };
        let top = way(centres[0]).find(is_common).unwrap_or(Diagram::ROOT);
        let mut looks = vec![Look::Closed; self.diagram().vertices.len()];
        for &centre in centres
            .iter()
            .filter(|&&centre| centre != top && !self.labeller.has_ports)
        {
            let below_top = self.ancestors(centre).take_while(|&above| above != top);
            for above in below_top.chain([top]).filter(|&above| self.may_open(above)) {
                looks[above.0] = Look::Open;
            }
        }
        Choice {
            top,
            looks,
            cuts: FxHashMap::default(),
        }
    }

    /// Starts from the least that shows the centres, and makes every move that still fits. Gives
    /// each choice on the way.
    fn grown(&self) -> Vec<Choice> {
        let centres = self.labeller.centres;
        let starts = [self.joining(&centres[..1]), self.joining(centres)];
        let mut choices = vec![starts[0].clone()];
        choices.extend(
            starts
                .into_iter()
                .filter_map(|start| Some(self.narrowed(start, MOST_NARROWINGS)?.0)),
        );
        let mut queue = BinaryHeap::from([Reverse((FIRST_CLIMB_COST, Move::Climb))]);
        if self.labeller.has_ports {
            queue.push(Reverse((FIRST_CLIMB_COST - 1, Move::ToTheRoot)));
        }
        let mut offered = FxHashSet::default();
        let first = &choices[choices.len() - 1];
        for placed in &self.layout(first).nodes {
            let cost = if centres.contains(&placed.vertex) {
                0
            } else {
                BYSTANDER_COST
            };
            offered.insert(placed.vertex);
            queue.extend(self.moves_at(placed.vertex, cost));
        }
        let mut refused = 0;
        while refused < MOST_REFUSED
            && choices.len() < MOST_MOVES
            && let Some(Reverse((cost, next))) = queue.pop()
        {
            let Some(wider) = self.after(&choices[choices.len() - 1], next) else {
                continue;
            };
            // Opening what text shows as well is not worth shortening anything.
            let opens_the_redex =
                matches!(next, Move::Show(vertex, _) if self.diagram()[vertex].marks.is_next());
            let narrowings = if cost < OPENING_COST || opens_the_redex {
                MOST_NARROWINGS
            } else {
                0
            };
            let keeps_the_centres = |(_, layout): &(Choice, Layout)| {
                centres
                    .iter()
                    .all(|centre| !offered.contains(centre) || layout.shows(*centre))
            };
            let Some((wider, layout)) = self.narrowed(wider, narrowings).filter(keeps_the_centres)
            else {
                refused += 1;
                continue;
            };
            if next == Move::Climb {
                queue.push(Reverse((cost + CLIMB_COST, Move::Climb)));
            }
            for vertex in layout
                .nodes
                .iter()
                .map(|placed| placed.vertex)
                .filter(|&vertex| offered.insert(vertex))
            {
                let is_near =
                    self.diagram()[vertex].onward.is_some() || self.diagram()[vertex].tag.is_some();
                let more = if is_near { NEAR_COST } else { CHILD_COST };
                queue.extend(self.moves_at(vertex, cost % OPENING_COST + more));
            }
            choices.push(wider);
        }
        choices
    }

    /// The choice if it fits. One that is too wide may have its widest text opened or shortened, up
    /// to `most` times.
    fn narrowed(&self, mut choice: Choice, most: usize) -> Option<(Choice, Layout)> {
        for _ in 0..most {
            let layout = self.layout(&choice);
            let (columns, rows) = self.room(&choice);
            let (width, height) = layout.size();
            if width <= columns || height > rows || !self.labeller.has_ports {
                return self.fits(&choice, &layout).then_some((choice, layout));
            }
            let can_give_way = |placed: &&Placed| {
                let Dress { look, cuts } = self.dress(&choice, placed.vertex);
                look != Look::Open && cuts < Dress::MOST_CUTS && self.may_open(placed.vertex)
            };
            let widest = layout
                .nodes
                .iter()
                .filter(can_give_way)
                .max_by_key(|placed| placed.label.body.len())?
                .vertex;
            let opened = self
                .after(&choice, Move::Show(widest, Look::Open))
                .filter(|opened| {
                    let (new_width, new_height) = self.layout(opened).size();
                    self.diagram()[widest].kind != VertexKind::Form
                        && new_width < width
                        && new_height <= rows
                });
            match opened {
                Some(opened) => choice = opened,
                None => *choice.cuts.entry(widest).or_default() += 1,
            }
        }
        let layout = self.layout(&choice);
        self.fits(&choice, &layout).then_some((choice, layout))
    }

    /// The moves that show more of a vertex, with their costs.
    fn moves_at(&self, id: VertexId, cost: i32) -> Vec<Reverse<(i32, Move)>> {
        let show = |cost, look| Reverse((cost, Move::Show(id, look)));
        let vertex = &self.diagram()[id];
        if !self.may_open(id) {
            return Vec::new();
        }
        if !self.labeller.has_ports {
            return vec![show(cost, Look::Open)];
        }
        if self.framing.opened.contains(&vertex.key) {
            return vec![show(-1, Look::Open)];
        }
        let has_wires = !self.labeller.frontier(id).is_empty();
        let text = self.label(id, Look::Written.into());
        let opening = match vertex.kind {
            VertexKind::Form => None,
            VertexKind::ListCell if text.is_shortened => Some(cost + 1),
            VertexKind::ListCell => Some(OPENING_COST),
            _ if has_wires && text.is_shortened => Some(cost + 1),
            _ if has_wires || id == Diagram::ROOT => Some(OPENING_COST + cost),
            _ if text.is_shortened => Some(2 * OPENING_COST + cost),
            _ => None,
        };
        let writing = has_wires.then(|| show(cost, Look::Written));
        writing
            .into_iter()
            .chain(opening.map(|cost| show(cost, Look::Open)))
            .collect()
    }

    /// `None` if the move changes nothing.
    fn after(&self, choice: &Choice, next: Move) -> Option<Choice> {
        let mut wider = choice.clone();
        match next {
            Move::Show(vertex, look) if choice.looks[vertex.0] >= look => return None,
            Move::Show(vertex, look) => wider.looks[vertex.0] = look,
            Move::ToTheRoot if choice.top == Diagram::ROOT => return None,
            Move::ToTheRoot => wider.top = Diagram::ROOT,
            Move::Climb => {
                wider.top = self.parents[choice.top.0]?;
                if !self.labeller.has_ports {
                    wider.looks[wider.top.0] =
                        Some(Look::Open).filter(|_| self.may_open(wider.top))?;
                }
            }
        }
        // The wires that its text had now leave from the texts of its children.
        if let Move::Show(vertex, Look::Open) = next
            && choice.looks[vertex.0] == Look::Written
        {
            for &child in self.diagram()[vertex]
                .children
                .iter()
                .filter(|&&child| !self.labeller.stands_out(child))
            {
                wider.looks[child.0] = wider.looks[child.0].max(Look::Written);
            }
        }
        Some(wider)
    }
}
