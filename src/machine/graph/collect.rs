//! Marking and sweeping, for what reference counts cannot reclaim: cycles that were cut loose, and
//! chains of indirections.
//!
//! A small graph that may have cycles is swept after every step, so its size is exact. Once that
//! has cost enough, a graph is swept only when it has doubled.

use super::Graph;
use super::arena::Arena;
use super::cell::{GraphAddress, GraphContent};
use crate::term::Node;

#[derive(Clone)]
pub struct GraphCollector {
    may_have_cycles: bool,
    /// How many more cells may be visited for the sake of an exact size.
    budget: usize,
    /// How many cells the last sweep left.
    survivors: usize,
}

impl Default for GraphCollector {
    fn default() -> Self {
        GraphCollector {
            may_have_cycles: false,
            budget: 300_000,
            survivors: 0,
        }
    }
}

impl GraphCollector {
    pub fn expect_cycles(&mut self) {
        self.may_have_cycles = true;
    }
}

impl Graph {
    #[inline]
    pub(super) fn collect_if_due(&mut self) {
        let collector = &mut self.collector;
        let cost = self.arena.capacity();
        if collector.may_have_cycles && collector.budget >= cost {
            collector.budget -= cost;
        } else if self.arena.in_use() < (2 * collector.survivors).max(cost / 2) + 4096 {
            return;
        } else {
            self.inventories.clear();
        }
        let references = self.mark();
        self.sweep(&references);
        self.collector.survivors = self.arena.in_use();
    }

    /// Counts every reference afresh from the roots, and points edges past indirections.
    /// It writes only the cells that change, so that the others stay shared with checkpoints.
    #[inline(never)]
    fn mark(&mut self) -> Vec<u32> {
        let arena = &mut self.arena;
        let mut references = vec![0; arena.capacity()];
        let mut pending: Vec<GraphAddress> = self
            .constants
            .values()
            .chain(self.hoisted.values())
            .copied()
            .chain([self.root])
            .collect();
        while let Some(at) = pending.pop() {
            references[at.index()] += 1;
            let is_first_visit = references[at.index()] == 1;
            if !is_first_visit {
                continue;
            }
            for position in 0..arena[at].content.edges().len() {
                let old = arena[at].content.edges()[position];
                let mut child = old;
                while let GraphContent::Indirection(target) = arena[child].content
                    && self.overwritten != Some(child)
                {
                    child = target;
                }
                if child != old {
                    arena[at].content.edges_mut()[position] = child;
                }
                pending.push(child);
            }
        }
        references
    }

    /// Gives each cell the count that marking found, and frees those that have no reference.
    fn sweep(&mut self, references: &[u32]) {
        let arena = &mut self.arena;
        for (at, &count) in arena.addresses().zip(references) {
            if arena[at].references != count {
                arena[at].references = count;
            }
            if count == 0 && !matches!(arena[at].content, GraphContent::Free) {
                arena.discard(at);
            }
        }
    }
}

/// The number of nodes in the term that the graph stands for; `None` if that is endless.
pub fn unfolded_size(arena: &Arena, root: GraphAddress) -> Option<u64> {
    #[derive(Clone, Copy)]
    enum Count {
        NotBegun,
        Begun,
        Done(u64),
    }
    /// A cell on the path from the root.
    struct Visit {
        at: GraphAddress,
        next_edge: usize,
        /// The sizes of the children before that edge, added up.
        below: u64,
    }
    let begin = |at| Visit {
        at,
        next_edge: 0,
        below: 0,
    };
    // A local function is shown by its name, so a cycle through its equations is not written out.
    let edges = |at: GraphAddress| match &arena[at].content {
        GraphContent::Node(Node::Form(form)) if form.shape.function_name().is_some() => &[],
        content => content.edges(),
    };
    let mut counts = vec![Count::NotBegun; arena.capacity()];
    let mut path = vec![begin(root)];
    counts[root.index()] = Count::Begun;
    loop {
        let visit = path.last_mut()?;
        let Some(&child) = edges(visit.at).get(visit.next_edge) else {
            let is_node = matches!(arena[visit.at].content, GraphContent::Node(_));
            let size = visit.below.saturating_add(u64::from(is_node));
            counts[visit.at.index()] = Count::Done(size);
            path.pop();
            if path.is_empty() {
                return Some(size);
            }
            continue;
        };
        match counts[child.index()] {
            // The child is also an ancestor, so this is a cycle.
            Count::Begun => return None,
            Count::Done(size) => {
                visit.next_edge += 1;
                visit.below = visit.below.saturating_add(size);
            }
            Count::NotBegun => {
                counts[child.index()] = Count::Begun;
                path.push(begin(child));
            }
        }
    }
}
