//! How an open `.lam` result starts, while the rest of it is still being reduced.
//!
//! A call of a free variable is *settled*: no step can change its head, or how many arguments it
//! has. The text stops at the first part that is not, and also at a lambda, whose parameter may yet
//! have to be renamed.

use crate::scene::Nodes;
use crate::term::{Atom, Node};

/// A shorter beginning is no sign of a long result, and is not worth printing.
const SHORTEST: usize = 80;

/// What is still to be written.
enum Piece<R> {
    Argument(R),
    Closing,
}

/// At most about `most` bytes of it.
pub fn of_open_term<N: Nodes>(nodes: &N, root: &N::Ref, most: usize) -> String {
    let mut text = String::new();
    let mut pending = vec![Piece::Argument(root)];
    while let Some(piece) = pending.pop().filter(|_| text.len() <= most) {
        let Piece::Argument(at) = piece else {
            text.push(')');
            continue;
        };
        let Some((head, arguments)) = settled(nodes, at, most) else {
            break;
        };
        match (text.is_empty(), arguments.is_empty()) {
            (true, _) => {}
            (false, true) => text.push(' '),
            (false, false) => {
                text.push_str(" (");
                pending.push(Piece::Closing);
            }
        }
        text.push_str(&head);
        pending.extend(arguments.into_iter().map(Piece::Argument));
    }
    if text.len() < SHORTEST {
        text.clear();
    }
    text
}

/// The head as it is written, and the arguments from the last. The spine of a graph may be a
/// circle, so it is followed for `most` nodes only.
fn settled<'a, N: Nodes>(
    nodes: &'a N,
    mut at: &'a N::Ref,
    most: usize,
) -> Option<(String, Vec<&'a N::Ref>)> {
    let mut arguments = Vec::new();
    while let Node::App([function, argument]) = nodes.node(at)
        && arguments.len() < most
    {
        arguments.push(argument);
        at = function;
    }
    let is_plain = |c: char| c != 'λ' && c.is_alphanumeric();
    let head = match nodes.node(at) {
        Node::Var(name) | Node::Atom(Atom::Free(name)) if name.as_str().chars().all(is_plain) => {
            name.to_string()
        }
        Node::Atom(Atom::Int(n)) if arguments.is_empty() && !n.is_negative() => n.to_string(),
        _ => return None,
    };
    Some((head, arguments))
}
