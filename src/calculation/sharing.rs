//! Which shared nodes a line names, and which it writes in place.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::scene::{CopyId, Excerpt, is_short_value};
use crate::term::{Name, Node, Program, Sugar};

/// The nodes that `top` leads to, in the order they are written, each with its number of parents.
pub fn reached(excerpt: &Excerpt, top: CopyId) -> Vec<(CopyId, usize)> {
    let mut order = Vec::new();
    let mut parents: FxHashMap<CopyId, usize> = FxHashMap::default();
    let mut pending = vec![top];
    while let Some(id) = pending.pop() {
        let count = parents.entry(id).or_default();
        *count += 1;
        if *count == 1 {
            order.push(id);
            pending.extend(excerpt[id].node.children().iter().rev());
        }
    }
    order.into_iter().map(|id| (id, parents[&id])).collect()
}

/// The nodes below `subject` that go by a name, in the order they are written. Only what is
/// unevaluated, cyclic or long is named, and in `.lam` all that is shared. `parents` are counted in
/// the whole excerpt, since a side calculation names what it shares with the main line.
pub fn named(
    excerpt: &Excerpt,
    program: &Program,
    subject: CopyId,
    parents: &FxHashMap<CopyId, usize>,
) -> Vec<CopyId> {
    let inside = reached(excerpt, subject);
    let holders: FxHashSet<CopyId> = inside
        .iter()
        .filter_map(|&(id, _)| holder(excerpt, id))
        .collect();
    let mut named = Vec::new();
    for (id, parents_inside) in inside {
        // What a side calculation is about is written out, whoever else has it.
        let parents = if id == subject {
            parents_inside
        } else {
            parents[&id]
        };
        let is_shared = parents > 1 && !holders.contains(&id);
        if holder(excerpt, id).is_some() || is_shared && deserves_a_name(excerpt, program, id) {
            named.push(id);
        }
    }
    named
}

/// If the node is a variable of a pattern binding that has been made: the tuple of them all.
pub fn holder(excerpt: &Excerpt, id: CopyId) -> Option<CopyId> {
    match (excerpt.sugar(id)?, &excerpt[id].node) {
        (Sugar::Selection { .. }, &Node::App([_, holder])) if !is_open(excerpt, holder) => {
            Some(holder)
        }
        _ => None,
    }
}

/// A part that mentions the variable of a lambda around it would mean something else in a `where`,
/// so in Haskell it is named only if it must be.
fn deserves_a_name(excerpt: &Excerpt, program: &Program, id: CopyId) -> bool {
    let node = &excerpt[id].node;
    if node.children().is_empty() || node.function_name().is_some() {
        return false;
    }
    if program.style.is_lambda() {
        return true;
    }
    let is_generator = matches!(excerpt.sugar(id), Some(Sugar::Generator));
    if is_generator || is_short_value(excerpt, program, &id) {
        return false;
    }
    let is_cyclic = || reached(excerpt, id)[0].1 > 1;
    excerpt[id].binder.is_none() || is_cyclic() || !is_open(excerpt, id)
}

fn is_open(excerpt: &Excerpt, top: CopyId) -> bool {
    if excerpt[top].identity.is_some() && excerpt[top].binder.is_none() {
        return false;
    }
    let inside: FxHashSet<CopyId> = reached(excerpt, top)
        .into_iter()
        .map(|(id, _)| id)
        .collect();
    let mut bound: FxHashSet<Name> = FxHashSet::default();
    for &id in &inside {
        let node = &excerpt[id].node;
        bound.extend((0..node.children().len()).flat_map(|child| node.binders(child)));
    }
    inside
        .iter()
        .any(|&id| match (&excerpt[id].node, excerpt[id].binder) {
            (Node::Var(_), Some(_)) => excerpt
                .binder_of(id)
                .is_none_or(|binder| !inside.contains(&binder)),
            (Node::Var(name), None) => !bound.contains(name),
            _ => false,
        })
}
