//! Work that a book does at once, and a lazy machine only when it is needed.
//!
//! `take 2 (x:xs)` gives `x : take (2 - 1) xs`, where a book has `take 1`. A line shows such a node
//! as its result, and the step that the machine takes there later is not shown.

use super::library::Library;
use crate::scene::{CopyId, Excerpt};
use crate::term::{Atom, Constructor, Integer, Node, NodeId, Prim, Sugar};

pub enum Shortcut {
    /// The result is a node that is already there.
    To(CopyId),
    Atom(Atom),
}

pub fn shortcut(excerpt: &Excerpt, library: &Library, id: CopyId) -> Option<Shortcut> {
    let (head, arguments) = excerpt.spine(id);
    if let Some(&Sugar::Selection { position, .. }) = excerpt.sugar(id) {
        return selected(excerpt, *arguments.first()?, position);
    }
    if let Some(Sugar::Unwrapping) = excerpt.sugar(id) {
        return selected(excerpt, *arguments.first()?, 0);
    }
    match (&excerpt[head].node, &arguments[..]) {
        (Node::Atom(Atom::Prim(Prim::Subtract | Prim::IntSubtract)), &[count, step])
            if library.wrote(excerpt[head].site.span) && library.wrote(excerpt[step].site.span) =>
        {
            let rest = position(excerpt, count)?.minus(&position(excerpt, step)?);
            Some(Shortcut::Atom(Atom::Int(rest.ok()?)))
        }
        // A range with no node of its own is what a step left of a longer one.
        (Node::Atom(Atom::Prim(Prim::EnumFromTo | Prim::EnumFromThenTo)), _)
            if excerpt[id].site.node == NodeId::NONE
                && is_empty_range(excerpt, head, &arguments)? =>
        {
            Some(Shortcut::Atom(Constructor::nil().into()))
        }
        (_, &[first, rest]) if joins_a_comprehension(excerpt, library, id) => {
            is_nil(&excerpt[first].node).then_some(Shortcut::To(rest))
        }
        _ => None,
    }
}

/// Whether the node is a comprehension that starts with a generator.
pub fn is_comprehension(excerpt: &Excerpt, id: CopyId) -> bool {
    match excerpt.spine(id).1[..] {
        [function, _] => matches!(excerpt.sugar(function), Some(Sugar::Generator)),
        _ => false,
    }
}

/// Whether the node is the `++` between what one element of a generator gave and the rest.
pub fn joins_a_comprehension(excerpt: &Excerpt, library: &Library, id: CopyId) -> bool {
    let (head, arguments) = excerpt.spine(id);
    library.is_append(&excerpt[head].node)
        && library.wrote(excerpt[head].site.span)
        && matches!(arguments[..], [_, rest] if is_comprehension(excerpt, rest))
}

/// A variable of a pattern binding, once the right side has matched.
fn selected(excerpt: &Excerpt, holder: CopyId, position: usize) -> Option<Shortcut> {
    let (head, fields) = excerpt.spine(holder);
    match excerpt[head].node {
        Node::Atom(Atom::Con(_)) => fields.get(position).copied().map(Shortcut::To),
        _ => None,
    }
}

fn is_nil(node: &Node<CopyId>) -> bool {
    matches!(node, Node::Atom(Atom::Con(constructor)) if constructor.is_nil())
}

/// A number, or the place of a character or a constructor in its type.
fn position(excerpt: &Excerpt, id: CopyId) -> Option<Integer> {
    match &excerpt[id].node {
        Node::Atom(Atom::Int(n)) => Some(n.clone()),
        Node::Atom(Atom::Char(c)) => Some(Integer::Small(*c as i64)),
        Node::Atom(Atom::Con(constructor)) => Some(Integer::Small(constructor.index as i64)),
        _ => None,
    }
}

fn is_empty_range(excerpt: &Excerpt, head: CopyId, bounds: &[CopyId]) -> Option<bool> {
    let at = |id| position(excerpt, id);
    match (&excerpt[head].node, bounds) {
        (Node::Atom(Atom::Prim(Prim::EnumFromTo)), &[from, to]) => Some(at(from)? > at(to)?),
        (_, &[from, then, to]) if at(then)? < at(from)? => Some(at(from)? < at(to)?),
        (_, &[from, _, to]) => Some(at(from)? > at(to)?),
        _ => None,
    }
}
