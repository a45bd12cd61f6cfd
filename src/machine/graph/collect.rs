//! Marking and sweeping, for what reference counts cannot reclaim: cycles that were cut loose, and
//! chains of indirections.
//!
//! A small graph that may have cycles is swept after every step, so its size is exact. Once that
//! has cost enough, a graph is swept only when it has doubled.

use super::Graph;
use super::arena::{Arena, GraphAddress, GraphContent};
use crate::term::Node;

#[derive(Clone)]
pub struct GraphCollector {
    may_have_cycles: bool,
    /// How many more cells may be visited for the sake of an exact size.
    budget: usize,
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
    pub(super) fn collect_if_due(&mut self) {
        let (collector, cost) = (&mut self.collector, self.arena.capacity());
        if collector.may_have_cycles && collector.budget >= cost {
            collector.budget -= cost;
        } else if self.arena.in_use() < (2 * collector.survivors).max(cost / 2) + 4096 {
            return;
        }
        self.collect();
        self.collector.survivors = self.arena.in_use();
    }

    /// Counts every reference afresh from the roots, and frees the cells that have none.
    fn collect(&mut self) {
        let arena = &mut self.arena;
        arena.addresses().for_each(|at| arena[at].references = 0);
        let mut pending: Vec<GraphAddress> = self
            .constants
            .values()
            .chain(self.hoisted.values())
            .copied()
            .chain([self.root])
            .collect();
        while let Some(at) = pending.pop() {
            arena[at].references += 1;
            for position in 0..if arena[at].references == 1 {
                arena[at].content.edges().len()
            } else {
                0
            } {
                let mut child = arena[at].content.edges()[position];
                while let GraphContent::Indirection(target) = arena[child].content
                    && self.overwritten != Some(child)
                {
                    child = target;
                }
                arena[at].content.edges_mut()[position] = child;
                pending.push(child);
            }
        }
        for at in arena.addresses() {
            if arena[at].references == 0 && !matches!(arena[at].content, GraphContent::Free) {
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
    // A local function is shown by its name, so a cycle through its equations is not written out.
    let edges = |at: GraphAddress| match &arena[at].content {
        GraphContent::Node(Node::Form(form)) if form.shape.function_name().is_some() => &[],
        content => content.edges(),
    };
    let mut counts = vec![Count::NotBegun; arena.capacity()];
    let mut path = vec![(root, 0, 0u64)];
    counts[root.index()] = Count::Begun;
    loop {
        let (at, next, below) = path.last_mut()?;
        match edges(*at)
            .get(*next)
            .map(|&child| (child, counts[child.index()]))
        {
            Some((_, Count::Begun)) => return None,
            Some((_, Count::Done(size))) => {
                (*next, *below) = (*next + 1, below.saturating_add(size))
            }
            Some((child, Count::NotBegun)) => {
                counts[child.index()] = Count::Begun;
                path.push((child, 0, 0));
            }
            None => {
                let size = below.saturating_add(u64::from(matches!(
                    arena[*at].content,
                    GraphContent::Node(_)
                )));
                counts[at.index()] = Count::Done(size);
                path.pop();
                if path.is_empty() {
                    return Some(size);
                }
            }
        }
    }
}
