//! What the shared nodes of a graph are called.
//!
//! A node is named after the last variable that stood for it before it was first shown, which is
//! the one that shared it. From then on it keeps that name.

use rustc_hash::FxHashMap;

use super::steps::Parameter;
use crate::scene::Key;
use crate::term::Name;

#[derive(Default)]
pub struct NodeNames(FxHashMap<Key, NodeName>);

#[derive(Clone, Copy)]
pub struct NodeName {
    pub name: Name,
    pub claim: Claim,
}

/// A name gives way only to one with as strong a claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    LibrarysVariable,
    UsersVariable,
    Shown,
}

impl NodeNames {
    pub fn of(&self, node: Key) -> Option<NodeName> {
        self.0.get(&node).copied()
    }

    pub fn bind(&mut self, parameter: &Parameter) {
        if is_invented(parameter.name) {
            return;
        }
        let claim = if parameter.is_librarys {
            Claim::LibrarysVariable
        } else {
            Claim::UsersVariable
        };
        self.offer(
            parameter.value,
            NodeName {
                name: parameter.name,
                claim,
            },
        );
    }

    pub fn offer(&mut self, node: Key, offered: NodeName) {
        let gives_way =
            |known: NodeName| known.claim != Claim::Shown && known.claim <= offered.claim;
        if self.of(node).is_none_or(gives_way) {
            self.0.insert(node, offered);
        }
    }

    pub fn show(&mut self, node: Key, name: Name) {
        self.0.insert(
            node,
            NodeName {
                name,
                claim: Claim::Shown,
            },
        );
    }

    pub fn forget(&mut self, node: Key) {
        self.0.remove(&node);
    }
}

/// Lowering spells the names that it makes up like `arg'1`.
pub fn is_invented(name: Name) -> bool {
    let spelling = name.as_str();
    spelling == "_"
        || spelling.is_empty()
        || spelling.contains('\'') && spelling.ends_with(|c: char| c.is_ascii_digit())
}

/// `name`, or if that is `taken`, the same with the first digit that is not.
pub fn with_digit(name: Name, taken: impl Fn(Name) -> bool) -> Name {
    if name.is_operator() {
        return name.avoiding(taken);
    }
    let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
    let numbered = (1..).map(|digit: usize| Name::new(&format!("{stem}{digit}")));
    let mut candidates = std::iter::once(name).chain(numbered);
    candidates
        .find(|&candidate| !taken(candidate))
        .unwrap_or(name)
}
