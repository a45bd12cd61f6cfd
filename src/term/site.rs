//! Where a term comes from.

use crate::source::Span;

/// The identity of a node of the resolved program. What is known of a node is keyed by it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// For a term that is only a part of some translation, or that a machine made.
    pub const NONE: NodeId = NodeId(0);
}

/// Hands out each [`NodeId`] once.
#[derive(Clone, Debug, Default)]
pub struct NodeIds {
    last: u32,
}

impl NodeIds {
    pub fn site(&mut self, span: Span) -> Site {
        self.last += 1;
        Site {
            span,
            node: NodeId(self.last),
        }
    }
}

/// The text that a term stands for, and the node whose translation it is the root of. A copy of a
/// term keeps its site, so a state can still be written in the forms that its program used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub span: Span,
    pub node: NodeId,
}

impl From<Span> for Site {
    fn from(span: Span) -> Site {
        Site {
            span,
            node: NodeId::NONE,
        }
    }
}
