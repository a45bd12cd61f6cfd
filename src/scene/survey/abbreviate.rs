//! The nodes that are shown as a leaf because they have a name or number of their own: local
//! functions, Church encodings, and integers too long to write.

use super::walk::{Purpose, Visit};
use crate::scene::{Nodes, PartKind, Spelling};
use crate::term::{Atom, Node, ShapeKind};

const MOST_BITS: u64 = 4096;
const LARGEST_NUMERAL: u32 = 100_000;

/// The leaf that stands for a node, if it has one.
pub(super) fn abbreviation<N: Nodes>(
    nodes: &N,
    at: &N::Ref,
    purpose: Purpose,
    visit: Visit,
) -> Option<PartKind> {
    match (nodes.node(at), purpose) {
        (Node::Form(form), Purpose::Scene(_))
            if let ShapeKind::Member { names, member } = &form.shape.kind =>
        {
            Some(PartKind::Function(names[*member]))
        }
        // A function's equations are written out only where it is defined.
        (Node::Form(form), _) if !visit.is_bound => {
            form.shape.function_name().map(PartKind::Function)
        }
        (Node::Atom(Atom::Int(n)), Purpose::Scene(_)) if n.bits() > MOST_BITS => {
            Some(PartKind::Huge(n.bits()))
        }
        // An encoding is written out while a step uses it.
        (Node::Lam(lambda, _), Purpose::Scene(request)) if !visit.is_in_use() => {
            match (request.spelling, lambda.encodes.as_deref()) {
                (Spelling::Full, _) | (Spelling::Names, None) => None,
                (_, Some(encoded)) => Some(PartKind::Atom(encoded.clone())),
                (Spelling::Numbers, None) => church_numeral(nodes, at).map(PartKind::Numeral),
            }
        }
        _ => None,
    }
}

/// Which of a numeral's two lambdas binds a variable.
#[derive(PartialEq, Eq)]
enum Parameter {
    F,
    X,
}

/// `n`, if the node is `λf x. fⁿ x`.
fn church_numeral<N: Nodes>(nodes: &N, outer: &N::Ref) -> Option<u32> {
    let Node::Lam(f, inner) = nodes.node(outer) else {
        return None;
    };
    let Node::Lam(x, body) = nodes.node(inner) else {
        return None;
    };
    let parameter = |variable: &N::Ref| {
        let Node::Var(name) = nodes.node(variable) else {
            return None;
        };
        // A graph knows each variable's binder. In a tree it is the nearest of that name.
        match nodes.binder(variable) {
            Some(binder) if nodes.identity(outer) == Some(binder) => Some(Parameter::F),
            Some(binder) if nodes.identity(inner) == Some(binder) => Some(Parameter::X),
            None if x.parameter == *name => Some(Parameter::X),
            None if f.parameter == *name => Some(Parameter::F),
            _ => None,
        }
    };
    let mut body = body;
    let mut count = 0;
    while let Node::App([function, argument]) = nodes.node(body)
        && parameter(function) == Some(Parameter::F)
        && count < LARGEST_NUMERAL
    {
        body = argument;
        count += 1;
    }
    (parameter(body) == Some(Parameter::X)).then_some(count)
}
