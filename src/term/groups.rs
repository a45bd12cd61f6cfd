//! Dependency analysis: splitting definitions into the groups that really need each other.
//!
//! The groups are the strongly connected components of the graph of who mentions whom.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::{Name, Shape, ShapeKind, Site, Term};

/// Among more bindings than this, it is cheaper to list what each mentions than to ask for each
/// pair.
const FEW_BINDINGS: usize = 32;

/// Definitions that need each other, or one that is in no cycle.
pub struct Group {
    pub members: Vec<usize>,
    pub recursive: bool,
}

impl Group {
    /// The `let` or `letrec` of its members among `bindings`.
    pub fn around(&self, bindings: &[(Name, Term)], body: Term, site: impl Into<Site>) -> Term {
        let (names, mut children): (Vec<Name>, Vec<Term>) = self
            .members
            .iter()
            .map(|&member| bindings[member].clone())
            .unzip();
        children.push(body);
        let kind = if self.recursive {
            ShapeKind::LetRec(names)
        } else {
            ShapeKind::Let(names[0])
        };
        Term::form(Shape::new(kind), children, site)
    }
}

/// The groups of definitions, each after those it uses. `uses` lists what each definition mentions.
pub fn dependency_groups(uses: &[Vec<usize>]) -> Vec<Group> {
    // Numbering them backwards leaves independent definitions in the order they were written.
    let backwards = |position: usize| uses.len() - 1 - position;
    let mut graph = DiGraph::<(), ()>::new();
    for _ in uses {
        graph.add_node(());
    }
    for (user, used) in uses.iter().enumerate() {
        for &used in used {
            let from = NodeIndex::new(backwards(user));
            let to = NodeIndex::new(backwards(used));
            graph.add_edge(from, to, ());
        }
    }
    let group = |nodes: Vec<NodeIndex>| {
        let mut members: Vec<usize> = nodes.iter().map(|node| backwards(node.index())).collect();
        members.sort_unstable();
        Group {
            recursive: members.len() > 1 || uses[members[0]].contains(&members[0]),
            members,
        }
    };
    kosaraju_scc(&graph).into_iter().map(group).collect()
}

/// The same for local bindings that all see each other.
pub fn binding_groups(bindings: &[(Name, Term)]) -> Vec<Group> {
    let positions: FxHashMap<Name, usize> =
        bindings.iter().map(|(name, _)| *name).zip(0..).collect();
    let uses_of = |(_, term): &(Name, Term)| -> Vec<usize> {
        if bindings.len() <= FEW_BINDINGS {
            return (0..bindings.len())
                .filter(|&used| term.has_free(bindings[used].0))
                .collect();
        }
        let mut used: Vec<usize> = term
            .free_variables()
            .iter()
            .filter_map(|name| positions.get(name).copied())
            .collect();
        used.sort_unstable();
        used.dedup();
        used
    };
    dependency_groups(&bindings.iter().map(uses_of).collect::<Vec<_>>())
}
