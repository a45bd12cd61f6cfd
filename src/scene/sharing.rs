//! Which shared nodes a scene shows as shared, and which it writes again at each use.

use super::Nodes;
use crate::term::{Atom, Node, Program};

/// A value of more nodes than this is long. A list takes four for each member.
const SHORT: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// It is written anew for each edge to it, and so is what lies below it.
    AtEachUse,
    /// It has a name if several of the scene's edges lead to it.
    WhereEdgesMeet,
    /// It has a name even if its other users are out of sight.
    Always,
}

/// What a shared node is called.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SharedNames {
    /// `#1`, unless it is a constant or a `letrec` binds it.
    #[default]
    Numbers,
    /// After the variable that shared it.
    Variables,
}

/// Edges that meet at a bound variable or at the name of a function would only be clutter. So
/// would those to each number of a Haskell program, except in the step that computes it.
pub fn by_kind<N: Nodes>(nodes: &N, at: &N::Ref) -> Sharing {
    let is_worth_sharing = match nodes.node(at) {
        Node::Var(_) | Node::Atom(Atom::Prim(_) | Atom::Con(_)) => false,
        Node::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_)) => {
            nodes.style().is_lambda() || nodes.marks(at).is_last()
        }
        Node::Atom(Atom::Global(..)) => {
            let (_, name) = nodes.label(at);
            name.is_some()
        }
        node => node.function_name().is_none(),
    };
    if is_worth_sharing {
        Sharing::WhereEdgesMeet
    } else {
        Sharing::AtEachUse
    }
}

/// Whether the node is data, a lambda or a function short of its arguments, with no work in it.
pub fn is_short_value<N: Nodes>(nodes: &N, program: &Program, at: &N::Ref) -> bool {
    // Each node comes with whether it is in the body of a function, where nothing is work yet.
    let mut pending = vec![(at, false)];
    for _ in 0..SHORT {
        let Some((at, is_below_function)) = pending.pop() else {
            return true;
        };
        let node = nodes.node(at);
        // A function may point at a node that is no part of its body.
        let is_captured = nodes.identity(at).is_some() && nodes.binder(at).is_none();
        let is_in_function = is_below_function && !is_captured || node.is_function();
        if nodes.is_cut(at) || !is_in_function && is_work(nodes, program, at) {
            return false;
        }
        if node.function_name().is_none() {
            pending.extend(node.children().iter().map(|child| (child, is_in_function)));
        }
    }
    false
}

fn is_work<N: Nodes>(nodes: &N, program: &Program, at: &N::Ref) -> bool {
    let mut head = nodes.node(at);
    let mut arguments = 0;
    while let Node::App([function, _]) = head
        && arguments < SHORT
    {
        head = nodes.node(function);
        arguments += 1;
    }
    match head {
        Node::Atom(Atom::Con(_)) => false,
        Node::Atom(_) | Node::Var(_) if arguments == 0 => false,
        Node::Atom(Atom::Prim(prim)) => arguments >= prim.arity(),
        _ => {
            let shape = program.clauses_of(head, |child| nodes.node(child));
            let matcher = shape.and_then(|shape| shape.as_match());
            matcher.is_none_or(|matcher| arguments >= matcher.arity)
        }
    }
}
