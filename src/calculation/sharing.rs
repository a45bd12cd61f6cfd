//! Which shared nodes a line names, and which it writes in place.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::scene::{CopyId, Excerpt};
use crate::term::{Atom, Node, Program, Sugar};

/// A value of more nodes than this is long. A list takes four for each member.
const SHORT: usize = 40;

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

/// Only what is unevaluated, cyclic or long is named. A part that mentions the variable of a lambda
/// around it would mean something else in a `where`, so it is named only if it must be.
pub fn deserves_a_name(excerpt: &Excerpt, program: &Program, id: CopyId) -> bool {
    if excerpt[id].node.children().is_empty() || is_short_value(excerpt, program, id) {
        return false;
    }
    let inside = reached(excerpt, id);
    let is_cyclic = inside[0].1 > 1;
    let is_generator = matches!(excerpt.sugar(id), Some(Sugar::Generator));
    !is_generator && (is_cyclic || !is_open(excerpt, &inside))
}

fn is_open(excerpt: &Excerpt, nodes: &[(CopyId, usize)]) -> bool {
    let inside: FxHashSet<CopyId> = nodes.iter().map(|&(id, _)| id).collect();
    inside.iter().any(|&id| {
        matches!(excerpt[id].node, Node::Var(_))
            && excerpt
                .binder_of(id)
                .is_some_and(|binder| !inside.contains(&binder))
    })
}

/// Whether the node is data, a lambda or a function short of its arguments, with no work in it.
fn is_short_value(excerpt: &Excerpt, program: &Program, id: CopyId) -> bool {
    // Each node comes with whether it is in the body of a function, where nothing is work yet.
    let mut pending = vec![(id, false)];
    for _ in 0..SHORT {
        let Some((id, is_in_function)) = pending.pop() else {
            return true;
        };
        let node = &excerpt[id].node;
        let is_function = is_function(node);
        if !is_in_function && !is_function && is_work(excerpt, program, id) {
            return false;
        }
        let children = node.children().iter();
        pending.extend(children.map(|&child| (child, is_in_function || is_function)));
    }
    false
}

pub fn is_function(node: &Node<CopyId>) -> bool {
    match node {
        Node::Lam(..) => true,
        Node::Form(form) => form.shape.as_match().is_some(),
        _ => false,
    }
}

fn is_work(excerpt: &Excerpt, program: &Program, id: CopyId) -> bool {
    let (head, arguments) = excerpt.spine(id);
    match &excerpt[head].node {
        Node::Atom(Atom::Con(_)) => false,
        Node::Atom(_) | Node::Var(_) if arguments.is_empty() => false,
        Node::Atom(Atom::Prim(prim)) => arguments.len() >= prim.arity(),
        Node::Atom(Atom::Global(id, _)) => {
            let equations = program.definition(*id).equations();
            let matcher = equations.and_then(|equations| equations.shape.as_match());
            matcher.is_none_or(|matcher| arguments.len() >= matcher.arity)
        }
        _ => true,
    }
}
