//! The cells of the graph, and the counts of references by which they are reclaimed.
//!
//! A *tag* is the number by which the screen refers to a cell that is shared.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};
use std::{mem, slice};

use crate::scene::Tag;
use crate::term::{Atom, Facts, Name, Node, Prim, Site};

/// How many of the nodes that a step cuts loose are remembered, for a scene to show.
const MOST_RECLAIMED_SHOWN: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GraphAddress(u32);

impl GraphAddress {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The innermost binder whose body a cell is part of. For a variable, the binder that binds it.
pub type BinderScope = Option<GraphAddress>;

#[derive(Clone, Debug)]
pub enum GraphContent {
    Node(Node<GraphAddress>),
    Indirection(GraphAddress),
    Free,
}

impl GraphContent {
    pub const BLACK_HOLE: GraphContent =
        GraphContent::Node(Node::Atom(Atom::Prim(Prim::BlackHole)));

    pub fn edges(&self) -> &[GraphAddress] {
        match self {
            GraphContent::Node(node) => node.children(),
            GraphContent::Indirection(target) => slice::from_ref(target),
            GraphContent::Free => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [GraphAddress] {
        match self {
            GraphContent::Node(node) => node.children_mut(),
            GraphContent::Indirection(target) => slice::from_mut(target),
            GraphContent::Free => &mut [],
        }
    }
}

#[derive(Clone, Debug)]
pub struct GraphCell {
    pub content: GraphContent,
    pub scope: BinderScope,
    pub site: Site,
    pub facts: Facts,
    pub references: u32,
    /// How many times it lies on the search's path.
    pub visits: u32,
    /// The step that made it.
    pub born: u32,
    pub tag: Option<Tag>,
    /// The `letrec` or top-level name whose value it is.
    pub name: Option<Name>,
}

#[derive(Clone, Default)]
pub struct Arena {
    cells: Vec<GraphCell>,
    free: Vec<GraphAddress>,
    /// How many cells hold a node; indirections are not counted.
    pub nodes: u64,
    pub step: u32,
    /// How many cells this step has made.
    pub made: usize,
    /// The first nodes that this step cut loose.
    pub reclaimed: Vec<GraphAddress>,
    /// Cells that gained a second reference in this step.
    pub maybe_shared: Vec<GraphAddress>,
    highest_tag: u32,
    spare_tags: VecDeque<Tag>,
}

impl Index<GraphAddress> for Arena {
    type Output = GraphCell;

    fn index(&self, at: GraphAddress) -> &GraphCell {
        &self.cells[at.index()]
    }
}

impl IndexMut<GraphAddress> for Arena {
    fn index_mut(&mut self, at: GraphAddress) -> &mut GraphCell {
        &mut self.cells[at.index()]
    }
}

impl Arena {
    pub fn addresses(&self) -> impl Iterator<Item = GraphAddress> + use<> {
        (0..self.cells.len() as u32).map(GraphAddress)
    }

    pub fn capacity(&self) -> usize {
        self.cells.len()
    }

    pub fn bytes(&self) -> usize {
        self.capacity() * size_of::<GraphCell>()
    }

    pub fn in_use(&self) -> usize {
        self.cells.len() - self.free.len()
    }

    pub fn begin_step(&mut self) {
        self.step = self.step.wrapping_add(1);
        self.made = 0;
        self.reclaimed.clear();
    }

    /// A cell for [`Arena::write`] to fill. Until then it is a black hole.
    pub fn reserve(&mut self, scope: BinderScope, site: Site) -> GraphAddress {
        let cell = GraphCell {
            content: GraphContent::BLACK_HOLE,
            scope,
            site,
            facts: Facts::NONE,
            references: 0,
            visits: 0,
            born: self.step,
            tag: None,
            name: None,
        };
        self.nodes += 1;
        self.made += 1;
        match self.free.pop() {
            Some(at) => {
                self[at] = cell;
                at
            }
            None => {
                self.cells.push(cell);
                GraphAddress(self.cells.len() as u32 - 1)
            }
        }
    }

    /// Puts `content` in a cell, and reclaims whatever only the old content kept alive.
    pub fn write(&mut self, at: GraphAddress, content: GraphContent) {
        let content = match content {
            // A cell that is defined as itself, as in `x = x`, has no value.
            GraphContent::Indirection(target) if self.resolve(target) == at => {
                GraphContent::BLACK_HOLE
            }
            GraphContent::Indirection(target) => GraphContent::Indirection(self.resolve(target)),
            other => other,
        };
        for &child in content.edges() {
            self.retain(child);
        }
        if let GraphContent::Indirection(target) = content {
            // Those who shared this cell now share its target, under the name they knew.
            self.nodes -= 1;
            self[target].name = self[target].name.or(self[at].name);
            if self[target].tag.is_none() {
                self[target].tag = self[at].tag.take();
            }
        }
        self[at].facts = Facts::NONE;
        let old = mem::replace(&mut self[at].content, content);
        for &child in old.edges() {
            self.release(child);
        }
    }

    /// Follows indirections to the node that they lead to.
    pub fn resolve(&self, mut at: GraphAddress) -> GraphAddress {
        while let GraphContent::Indirection(target) = self[at].content {
            at = target;
        }
        at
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

    pub fn retain(&mut self, at: GraphAddress) {
        self[at].references += 1;
        if self[at].references == 2 {
            self.maybe_shared.push(at);
        }
    }

    /// Drops one reference. If it was the last, frees the cell and releases its children.
    pub fn release(&mut self, mut at: GraphAddress) {
        let mut pending = Vec::new();
        loop {
            self[at].references -= 1;
            if self[at].references == 0 {
                let dead = self.discard(at);
                // The last child skips the stack, so that freeing a chain allocates nothing.
                if let Some((&last, others)) = dead.edges().split_last() {
                    pending.extend(others);
                    at = last;
                    continue;
                }
            }
            match pending.pop() {
                Some(next) => at = next,
                None => return,
            }
        }
    }

    /// Frees a cell without regard to the counts, and gives what it held.
    pub fn discard(&mut self, at: GraphAddress) -> GraphContent {
        let content = mem::replace(&mut self[at].content, GraphContent::Free);
        if matches!(content, GraphContent::Node(_)) {
            self.nodes -= 1;
            if self.reclaimed.len() < MOST_RECLAIMED_SHOWN {
                self.reclaimed.push(at);
            }
        }
        if let Some(tag) = self[at].tag.take() {
            self.spare_tags.push_back(tag);
        }
        self.free.push(at);
        content
    }

    /// Numbers the cells that this step left shared. A cell keeps its number for life. Numbers
    /// stay short by being used again, but not soon.
    pub fn tag_shared_cells(&mut self, with_atoms: bool) {
        let mut candidates = mem::take(&mut self.maybe_shared);
        for candidate in candidates.drain(..) {
            let at = self.resolve(candidate);
            let is_drawn_shared = match &self[at].content {
                GraphContent::Node(Node::Var(_) | Node::Atom(Atom::Prim(_) | Atom::Con(_)))
                | GraphContent::Free => false,
                GraphContent::Node(Node::Atom(_)) if !with_atoms && self[at].name.is_none() => {
                    false
                }
                GraphContent::Node(Node::Form(form)) if form.shape.function_name().is_some() => {
                    false
                }
                _ => self[candidate].references > 1,
            };
            if is_drawn_shared && self[at].tag.is_none() {
                self[at].tag = Some(self.next_tag());
            }
        }
        self.maybe_shared = candidates;
    }

    fn next_tag(&mut self) -> Tag {
        let may_reuse = self.highest_tag >= 99 && self.spare_tags.len() > 30;
        if may_reuse && let Some(tag) = self.spare_tags.pop_front() {
            return tag;
        }
        self.highest_tag += 1;
        Tag(self.highest_tag)
    }
}
