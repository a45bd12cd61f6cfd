//! Graph reduction, after Leombruni chapter 4.
//!
//! An argument is passed as a pointer, a function's body is instantiated afresh for each call, and
//! the result overwrites the root of the redex, so whoever shares that root shares the work.
//!
//! - `rules`: one function for each rule, and `update`, which overwrites the root
//! - `instantiate`: copying a body that is in the graph
//! - `build`: the same for a body that is a term of the program
//! - `lets`: how a long chain of `let`s avoids copying
//! - `store`: how the search moves about the graph. It is the search that unwinds the spine: see
//!   `unwind` in `reduce/search/spine.rs`
//! - `cell`, `arena`: the cells, and reclaiming them by reference count
//! - `collect`: reclaiming the cycles that counting misses
//! - `names`: what shared nodes are called
//! - `packed`, `numbers`: a large graph as a checkpoint keeps it
//! - `float`: what full laziness keeps from being copied

mod arena;
mod build;
mod cell;
mod collect;
mod float;
mod instantiate;
mod lets;
mod names;
mod numbers;
mod packed;
mod rules;
mod store;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use arena::Arena;
use cell::GraphAddress;
use collect::GraphCollector;
use instantiate::Copies;
use lets::Inventories;
use names::NodeNames;
use packed::PackedCells;
use rustc_hash::FxHashMap;

use super::paged::PagedStack;
use crate::scene::Nodes;
use crate::term::{DefinitionId, Program, Term, budget};

/// What kind of program a graph runs, and how much it shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Plain,
    FullyLazy,
    Supercombinators,
    Combinators,
}

#[derive(Clone)]
pub struct Graph {
    dialect: Dialect,
    program: Rc<Program>,
    arena: Arena,
    root: GraphAddress,
    /// The one node of each top-level constant in use, so that it is evaluated once.
    constants: FxHashMap<DefinitionId, GraphAddress>,
    /// With full laziness, the same for each closed part of a definition, by its address.
    hoisted: FxHashMap<usize, GraphAddress>,
    /// Each node above the focus, and which of its children the search went into.
    path: PagedStack<(GraphAddress, u32)>,
    focus: GraphAddress,
    /// The cell that the last step overwrote. If it is an indirection, edges to it are left as
    /// they are until the next step, so that it can be seen.
    overwritten: Option<GraphAddress>,
    /// The edges that were left so.
    detours: Vec<(GraphAddress, usize)>,
    collector: GraphCollector,
    names: Option<Box<NodeNames>>,
    inventories: Inventories,
    /// Empty between steps, and kept so that a step need not allocate it.
    copies: Copies,
    /// The cells, their records and their labels, while they are not in their tables.
    packed: Option<Rc<PackedCells>>,
}

impl Graph {
    pub fn new(program: &Rc<Program>, term: &Term, dialect: Dialect) -> Graph {
        let mut arena = Arena::default();
        let root = arena.reserve(None, term.site());
        arena.retain(root);
        let mut graph = Graph {
            program: program.clone(),
            arena,
            root,
            constants: FxHashMap::default(),
            hoisted: FxHashMap::default(),
            dialect,
            path: PagedStack::default(),
            focus: root,
            overwritten: None,
            detours: Vec::new(),
            collector: GraphCollector::default(),
            names: None,
            inventories: Inventories::default(),
            copies: Copies::default(),
            packed: None,
        };
        graph.instantiate_term(root, term, &[]);
        graph.arena.tag_shared_cells(program.style.is_lambda());
        graph.arena.begin_step();
        graph.arrive(root);
        graph
    }

    /// The child of `parent` at `position`, past any indirections.
    #[inline]
    fn child(&self, parent: GraphAddress, position: usize) -> GraphAddress {
        self.arena.resolve(self.node(&parent).children()[position])
    }

    /// Whether a step has to stop making cells. What is not filled in then stays a black hole.
    fn is_out_of_budget(&self) -> bool {
        budget::is_spent(self.arena.bytes())
    }
}
