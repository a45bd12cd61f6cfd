//! The cells of the graph, and the counts of references by which they are reclaimed.

use std::collections::VecDeque;
use std::mem;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use super::cell::{BLACK_HOLE, BinderScope, CellRecord, GraphAddress, GraphCell, GraphContent};
use crate::machine::paged::{PagedStack, PagedVector};
use crate::term::{Atom, Facts, Node, Site};

/// How many of the nodes that a step cuts loose are remembered, for a scene to show.
const MOST_RECLAIMED_SHOWN: usize = 4096;

#[derive(Clone, Default)]
pub struct Arena {
    cells: PagedVector<GraphCell>,
    records: PagedVector<CellRecord>,
    /// How many addresses have ever been in use.
    capacity: usize,
    free: PagedStack<GraphAddress>,
    /// How many cells hold a node; indirections are not counted.
    pub nodes: u64,
    pub step: u32,
    /// How many cells this step has made.
    pub made: usize,
    /// The first nodes that this step cut loose.
    pub reclaimed: Vec<GraphAddress>,
    /// Cells that gained a second reference in this step.
    pub maybe_shared: Vec<GraphAddress>,
    /// The children of freed cells that have yet to lose their reference. Empty between calls.
    orphans: Vec<GraphAddress>,
    highest_tag: u32,
    spare_tags: VecDeque<NonZeroU32>,
}

impl Index<GraphAddress> for Arena {
    type Output = GraphCell;

    #[inline(always)]
    fn index(&self, at: GraphAddress) -> &GraphCell {
        &self.cells[at.index()]
    }
}

impl IndexMut<GraphAddress> for Arena {
    #[inline(always)]
    fn index_mut(&mut self, at: GraphAddress) -> &mut GraphCell {
        &mut self.cells[at.index()]
    }
}

impl Arena {
    #[inline(always)]
    pub fn record(&self, at: GraphAddress) -> &CellRecord {
        &self.records[at.index()]
    }

    #[inline(always)]
    pub fn record_mut(&mut self, at: GraphAddress) -> &mut CellRecord {
        &mut self.records[at.index()]
    }

    pub fn addresses(&self) -> impl Iterator<Item = GraphAddress> + use<> {
        (0..self.capacity).map(GraphAddress::at_index)
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.capacity * (size_of::<GraphCell>() + size_of::<CellRecord>())
    }

    pub fn unshared_bytes(&self) -> usize {
        let lists = self.free.unshared_bytes() + self.spare_tags.len() * size_of::<NonZeroU32>();
        self.cells.unshared_bytes() + self.records.unshared_bytes() + lists
    }

    #[inline]
    pub fn in_use(&self) -> usize {
        self.capacity - self.free.len()
    }

    #[inline]
    pub fn begin_step(&mut self) {
        self.step = self.step.wrapping_add(1);
        self.made = 0;
        self.reclaimed.clear();
    }

    /// An address for [`Arena::fill`]. Until then it must not be read or pointed at.
    #[inline(always)]
    pub fn claim(&mut self, scope: BinderScope, site: Site) -> GraphAddress {
        self.nodes += 1;
        self.made += 1;
        let at = self.free.pop().unwrap_or_else(|| self.grow());
        *self.record_mut(at) = CellRecord {
            scope,
            site,
            born: self.step,
            tag_number: None,
            name: None,
        };
        at
    }

    #[cold]
    fn grow(&mut self) -> GraphAddress {
        let at = GraphAddress::at_index(self.capacity);
        self.make_room_for(at);
        self.capacity += 1;
        at
    }

    #[inline]
    pub fn make_room_for(&mut self, at: GraphAddress) {
        self.cells.grow_to(at.index());
        self.records.grow_to(at.index());
    }

    /// Drops every cell and record, and keeps the count of them.
    pub fn drop_tables(&mut self) {
        self.cells = PagedVector::default();
        self.records = PagedVector::default();
    }

    /// Puts the first node in a cell that has just been claimed.
    #[inline(always)]
    pub fn fill(&mut self, at: GraphAddress, node: Node<GraphAddress>) {
        for &child in node.children() {
            self.retain(child);
        }
        self.occupy(at, node);
    }

    /// The same for the commonest node. It is written where it will stand, and never moved there.
    #[inline(always)]
    pub fn fill_application(
        &mut self,
        at: GraphAddress,
        function: GraphAddress,
        argument: GraphAddress,
    ) {
        self.retain(function);
        self.retain(argument);
        self.occupy(at, Node::App([function, argument]));
    }

    #[inline(always)]
    fn occupy(&mut self, at: GraphAddress, node: Node<GraphAddress>) {
        let cell = &mut self[at];
        cell.references = 0;
        cell.visits = 0;
        cell.facts = Facts::NONE;
        // A free cell owns nothing, and to find that out by dropping it takes a call.
        mem::forget(mem::replace(&mut cell.content, GraphContent::Node(node)));
    }

    /// A new cell for a node that has no children.
    #[inline(always)]
    pub fn allocate_atom(&mut self, atom: Atom, scope: BinderScope, site: Site) -> GraphAddress {
        let at = self.claim(scope, site);
        self.occupy(at, Node::Atom(atom));
        at
    }

    #[inline(always)]
    pub fn allocate(
        &mut self,
        node: Node<GraphAddress>,
        scope: BinderScope,
        site: Site,
    ) -> GraphAddress {
        let at = self.claim(scope, site);
        self.fill(at, node);
        at
    }

    /// A cell that can be pointed at before it is written. Until then it is a black hole.
    pub fn reserve(&mut self, scope: BinderScope, site: Site) -> GraphAddress {
        self.allocate(BLACK_HOLE, scope, site)
    }

    #[inline(always)]
    pub fn write(&mut self, at: GraphAddress, node: Node<GraphAddress>) {
        for &child in node.children() {
            self.retain(child);
        }
        self.replace(at, GraphContent::Node(node));
    }

    pub fn write_indirection(&mut self, at: GraphAddress, target: GraphAddress) {
        let target = self.resolve(target);
        if target == at {
            // A cell that is defined as itself, as in `x = x`, has no value.
            return self.write(at, BLACK_HOLE);
        }
        self.retain(target);
        self.nodes -= 1;
        // Those who shared this cell now share its target, under the name they knew.
        let CellRecord {
            name, tag_number, ..
        } = *self.record(at);
        if name.is_some() && self.record(target).name.is_none() {
            self.record_mut(target).name = name;
        }
        if tag_number.is_some() && self.record(target).tag_number.is_none() {
            self.record_mut(target).tag_number = self.record_mut(at).tag_number.take();
        }
        self.replace(at, GraphContent::Indirection(target));
    }

    /// Puts `content` in a cell, and reclaims whatever only the old content kept alive.
    #[inline(always)]
    fn replace(&mut self, at: GraphAddress, content: GraphContent) {
        let cell = &mut self[at];
        cell.facts = Facts::NONE;
        if let GraphContent::Node(Node::App([function, argument])) = cell.content {
            mem::forget(mem::replace(&mut cell.content, content));
            self.release(function);
            self.release(argument);
            return;
        }
        let old = mem::replace(&mut cell.content, content);
        for &child in old.edges() {
            self.release(child);
        }
    }

    /// Follows indirections to the node that they lead to.
    #[inline(always)]
    pub fn resolve(&self, mut at: GraphAddress) -> GraphAddress {
        while let GraphContent::Indirection(target) = self[at].content {
            at = target;
        }
        at
    }

    /// The cell at [`Arena::resolve`].
    #[inline(always)]
    pub fn resolved_cell(&self, at: GraphAddress) -> &GraphCell {
        let mut cell = &self[at];
        while let GraphContent::Indirection(target) = cell.content {
            cell = &self[target];
        }
        cell
    }

    /// Points an edge straight at the node it leads to, past any indirections.
    pub fn short_circuit(&mut self, parent: GraphAddress, position: usize) -> GraphAddress {
        let old = self[parent].content.edges()[position];
        let target = self.resolve(old);
        if target != old {
            self[target].references += 1;
            self[parent].content.edges_mut()[position] = target;
            self.release(old);
        }
        target
    }

    /// Points an edge at another node.
    pub fn redirect(&mut self, parent: GraphAddress, position: usize, target: GraphAddress) {
        self.retain(target);
        let old = mem::replace(&mut self[parent].content.edges_mut()[position], target);
        self.release(old);
    }

    #[inline(always)]
    pub fn retain(&mut self, at: GraphAddress) {
        let cell = &mut self[at];
        cell.references += 1;
        if cell.references == 2 {
            self.maybe_shared.push(at);
        }
    }

    /// Drops one reference. If it was the last, frees the cell and releases its children.
    #[inline(always)]
    pub fn release(&mut self, at: GraphAddress) {
        if self.drop_reference(at) {
            self.reclaim(at);
        }
    }

    /// Drops one reference, and says whether none is left.
    #[inline(always)]
    fn drop_reference(&mut self, at: GraphAddress) -> bool {
        let cell = &mut self[at];
        cell.references -= 1;
        cell.references == 0
    }

    /// Frees a cell that has no reference, and all that only it kept alive.
    fn reclaim(&mut self, mut at: GraphAddress) {
        loop {
            let content = &mut self[at].content;
            match *content {
                GraphContent::Node(Node::App([function, argument])) => {
                    mem::forget(mem::take(content));
                    self.recycle(at, true);
                    self.orphans.push(function);
                    // The last child skips the stack.
                    if self.drop_reference(argument) {
                        at = argument;
                        continue;
                    }
                }
                GraphContent::Node(Node::Atom(Atom::Prim(_))) => {
                    mem::forget(mem::take(content));
                    self.recycle(at, true);
                }
                _ => {
                    let dead = self.discard(at);
                    self.orphans.extend(dead.edges());
                }
            }
            loop {
                let Some(orphan) = self.orphans.pop() else {
                    return;
                };
                if self.drop_reference(orphan) {
                    at = orphan;
                    break;
                }
            }
        }
    }

    /// Frees a cell without regard to the counts, and gives what it held.
    #[inline(always)]
    pub fn discard(&mut self, at: GraphAddress) -> GraphContent {
        let dead = mem::take(&mut self[at].content);
        self.recycle(at, matches!(dead, GraphContent::Node(_)));
        dead
    }

    /// Makes the address and the tag of a freed cell available again.
    #[inline(always)]
    fn recycle(&mut self, at: GraphAddress, held_a_node: bool) {
        if held_a_node {
            self.nodes -= 1;
            if self.reclaimed.len() < MOST_RECLAIMED_SHOWN {
                self.reclaimed.push(at);
            }
        }
        if let Some(number) = self.record(at).tag_number {
            self.record_mut(at).tag_number = None;
            self.spare_tags.push_back(number);
        }
        self.free.push(at);
    }

    /// Numbers the cells that this step left shared. A cell keeps its number for life. Numbers
    /// stay short by being used again, but not soon.
    #[inline]
    pub fn tag_shared_cells(&mut self, with_atoms: bool) {
        for position in 0..self.maybe_shared.len() {
            let candidate = self.maybe_shared[position];
            if self[candidate].references <= 1 {
                continue;
            }
            let at = self.resolve(candidate);
            let is_drawn_shared = match &self[at].content {
                GraphContent::Node(Node::Var(_) | Node::Atom(Atom::Prim(_) | Atom::Con(_)))
                | GraphContent::Free => false,
                GraphContent::Node(Node::Atom(_)) => with_atoms || self.record(at).name.is_some(),
                GraphContent::Node(node) => node.function_name().is_none(),
                GraphContent::Indirection(_) => true,
            };
            if is_drawn_shared && self.record(at).tag_number.is_none() {
                self.record_mut(at).tag_number = self.next_tag();
            }
        }
        self.maybe_shared.clear();
    }

    fn next_tag(&mut self) -> Option<NonZeroU32> {
        let may_reuse = self.highest_tag >= 99 && self.spare_tags.len() > 30;
        if may_reuse {
            return self.spare_tags.pop_front();
        }
        self.highest_tag += 1;
        NonZeroU32::new(self.highest_tag)
    }
}
