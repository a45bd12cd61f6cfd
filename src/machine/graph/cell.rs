//! What the graph keeps at an address.
//!
//! The *cell* holds what the search reads and what counting needs. The rest is in its *record*,
//! which lies in a table to one side. A *tag* is the number by which the screen refers to a cell
//! that is shared.

use std::num::NonZeroU32;
use std::slice;

use crate::scene::Tag;
use crate::term::{Atom, Facts, Name, Node, Prim, Site};

/// It counts from 1, so that an optional address is no larger than an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GraphAddress(NonZeroU32);

impl GraphAddress {
    #[inline]
    pub fn at_index(index: usize) -> GraphAddress {
        GraphAddress(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0.get() - 1) as usize
    }
}

/// The innermost binder whose body a cell is part of. For a variable, the binder that binds it.
pub type BinderScope = Option<GraphAddress>;

#[derive(Clone, Debug, Default)]
pub enum GraphContent {
    Node(Node<GraphAddress>),
    Indirection(GraphAddress),
    #[default]
    Free,
}

pub const BLACK_HOLE: Node<GraphAddress> = Node::Atom(Atom::Prim(Prim::BlackHole));

impl GraphContent {
    #[inline(always)]
    pub fn edges(&self) -> &[GraphAddress] {
        match self {
            GraphContent::Node(node) => node.children(),
            GraphContent::Indirection(target) => slice::from_ref(target),
            GraphContent::Free => &[],
        }
    }

    #[inline]
    pub fn edges_mut(&mut self) -> &mut [GraphAddress] {
        match self {
            GraphContent::Node(node) => node.children_mut(),
            GraphContent::Indirection(target) => slice::from_mut(target),
            GraphContent::Free => &mut [],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct GraphCell {
    pub content: GraphContent,
    pub references: u32,
    /// How many times it lies on the search's path. Only on a spine that runs in a circle does this
    /// wrap around, and the search then goes all the way back.
    pub visits: u16,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CellRecord {
    pub scope: BinderScope,
    pub site: Site,
    /// The step that made it.
    pub born: u32,
    pub tag_number: Option<NonZeroU32>,
    /// The `letrec` or top-level name whose value it is.
    pub name: Option<Name>,
}

impl CellRecord {
    #[inline]
    pub fn tag(&self) -> Option<Tag> {
        self.tag_number.map(|number| Tag(number.get()))
    }
}

const _: () = assert!(size_of::<GraphCell>() <= 40 && size_of::<CellRecord>() <= 28);
