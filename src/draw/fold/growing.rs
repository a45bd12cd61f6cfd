//! Growing a picture outwards from the action, one move at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fitter::{Choice, Fitter};
use crate::draw::label::{Dress, Look};
use crate::draw::layout::{Layout, Placed};
use crate::scene::{Diagram, Tone, VertexId, VertexKind};

/// The search for more to show gives up after this many moves did not fit, or did.
const MOST_REFUSED: usize = 24;
const MOST_MOVES: usize = 150;
const MOST_NARROWINGS: usize = 3;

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

/// One way to show a little more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Show(VertexId, Look),
    /// Start from the root, or from the parent of the top.
    ToTheRoot,
    Climb,
}

impl Fitter<'_> {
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
            leans: FxHashMap::default(),
            is_tight: false,
        }
    }

    /// Starts from the least that shows the centres, and makes every move that still fits. Gives
    /// each choice on the way.
    pub(super) fn grown(&self) -> Vec<Choice> {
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
        self.restore_texts(&mut choices);
        choices
    }

    /// A text that was shortened or opened on the way may have room again, since later moves shift it.
    fn restore_texts(&self, choices: &mut Vec<Choice>) {
        let mut shortened: Vec<VertexId> =
            choices[choices.len() - 1].cuts.keys().copied().collect();
        shortened.sort_unstable();
        for vertex in shortened {
            let last = &choices[choices.len() - 1];
            let restored = (0..last.cuts[&vertex]).find_map(|cuts| {
                let mut longer = last.clone();
                longer.cuts.insert(vertex, cuts);
                self.fits(&longer, &self.layout(&longer)).then_some(longer)
            });
            choices.extend(restored);
        }
        for vertex in (0..self.diagram().vertices.len()).map(VertexId) {
            let last = &choices[choices.len() - 1];
            let is_asked_for = self.framing.opened.contains(&self.diagram()[vertex].key);
            if self.labeller.has_ports
                && last.looks[vertex.0] == Look::Open
                && self.is_waiting_function(vertex)
                && !is_asked_for
            {
                let mut written = last.clone();
                written.looks[vertex.0] = Look::Written;
                let is_whole = !self
                    .label(vertex, self.dress(&written, vertex))
                    .is_shortened();
                if is_whole && self.fits(&written, &self.layout(&written)) {
                    choices.push(written);
                }
            }
        }
    }

    /// The choice if it fits. One that is too wide is set tight, and may then have its widest text
    /// opened or shortened, up to `most` times.
    fn narrowed(&self, mut choice: Choice, most: usize) -> Option<(Choice, Layout)> {
        if most > 0 && self.labeller.has_ports && !choice.is_tight {
            choice.is_tight = self.layout(&choice).size().0 > self.room(&choice).0;
        }
        for _ in 0..most {
            let layout = self.layout(&choice);
            let (columns, rows) = self.room(&choice);
            let (width, height) = layout.size();
            if width <= columns || height > rows || !self.labeller.has_ports {
                return self.fits(&choice, &layout).then_some((choice, layout));
            }
            let can_give_way = |placed: &&Placed| {
                let Dress { look, cuts, .. } = self.dress(&choice, placed.vertex);
                look != Look::Open && cuts < Dress::MOST_CUTS && self.may_open(placed.vertex)
            };
            let widest = layout
                .nodes
                .iter()
                .filter(can_give_way)
                .max_by_key(|placed| self.readiness_to_give_way(placed))?
                .vertex;
            let opened = self
                .after(&choice, Move::Show(widest, Look::Open))
                .filter(|opened| {
                    let (new_width, new_height) = self.layout(opened).size();
                    (!self.stays_text(widest) || self.would_lose_its_cycle(&choice, widest))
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

    /// A wide text gives way first, and one around the action only if it is much the wider.
    fn readiness_to_give_way(&self, placed: &Placed) -> usize {
        let length = placed.label.lead.len() + placed.label.body.len();
        if self.labeller.is_on_the_way[placed.vertex.0] {
            length * 3 / 4
        } else {
            length
        }
    }

    /// Drawn as a tree, a shared function would seem to be a part of its call.
    fn stays_text(&self, id: VertexId) -> bool {
        self.diagram()[id].kind == VertexKind::Form || self.is_waiting_function(id)
    }

    fn is_waiting_function(&self, id: VertexId) -> bool {
        let vertex = &self.diagram()[id];
        vertex.tag.is_some() && vertex.tone == Tone::Binder && !self.labeller.is_on_the_way[id.0]
    }

    /// Whether a shorter text of a function would leave out where it calls itself.
    fn would_lose_its_cycle(&self, choice: &Choice, id: VertexId) -> bool {
        let shorter = Dress {
            cuts: self.dress(choice, id).cuts + 1,
            ..Look::Written.into()
        };
        self.is_waiting_function(id)
            && self.labeller.frontier(id).contains(&id)
            && self
                .label(id, shorter)
                .links
                .iter()
                .all(|link| link.to != id)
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
            _ if self.stays_text(id) => None,
            VertexKind::ListCell => Some(cost + 1),
            _ if has_wires && text.is_shortened() => Some(cost + 1),
            _ if has_wires || id == Diagram::ROOT => Some(OPENING_COST + cost),
            _ if text.is_shortened() => Some(2 * OPENING_COST + cost),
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
