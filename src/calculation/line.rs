//! What is kept of a line: which state it shows, which part of it, and how it came about.
//!
//! A *state* is given by the number of the machine's steps that lead to it. The *path* and *depths*
//! on it are those of [`Followed`](crate::machine::Followed).

use super::reason::Reason;
use crate::machine::Event;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Line {
    pub state: u64,
    /// Its number on the main line, or for a side line, that of the step it leads to.
    pub step: u64,
    /// How many side calculations it is inside.
    pub depth: usize,
    pub(super) subject: Place,
    /// The first line of a calculation has none.
    pub change: Option<Change>,
    /// The innermost call of the user's that the next redex has come from.
    pub(super) users_call: Option<Span>,
}

/// The step that leads to a line.
#[derive(Clone, Debug)]
pub struct Change {
    pub reason: Reason,
    /// The machine's step that the reason is about, and the state before that.
    pub event: Event,
    pub(super) applied_at: u64,
    /// The state before the step: that of the line before, if its redex is what was rewritten.
    pub(super) since: u64,
    /// The root of what was rewritten, unless that is far from the path.
    pub(super) root: Option<Place>,
    /// The depth of that root in the line before, if it is above that line's redex.
    pub(super) was_at: Option<usize>,
}

/// A node: down the path to `depth`, and from there by `route`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub depth: usize,
    pub route: Vec<usize>,
}

/// Which part of which state a scene is to show, and what to mark in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Viewpoint {
    pub state: u64,
    pub(super) subject: Place,
    pub(super) rewritten: Option<Place>,
    /// The depth of the node to mark in place of the next redex.
    pub(super) redex_at: Option<usize>,
}

impl Place {
    pub fn on_path(depth: usize) -> Place {
        let route = Vec::new();
        Place { depth, route }
    }

    /// How far the node is from the root.
    pub fn full_depth(&self) -> usize {
        self.depth + self.route.len()
    }
}

impl Line {
    pub fn viewpoint(&self) -> Viewpoint {
        Viewpoint {
            rewritten: self.change.as_ref().and_then(|change| change.root.clone()),
            ..self.looking_at(self.state)
        }
    }

    /// The line before, with all that the step rewrites as its redex.
    pub fn before(&self) -> Option<Viewpoint> {
        let change = self.change.as_ref()?;
        Some(Viewpoint {
            redex_at: change.was_at,
            ..self.looking_at(change.since)
        })
    }

    /// The state in which the reason's equation was applied. Guards of earlier equations may have
    /// evaluated its arguments since the line before.
    pub fn application(&self) -> Option<Viewpoint> {
        Some(self.looking_at(self.change.as_ref()?.applied_at))
    }

    fn looking_at(&self, state: u64) -> Viewpoint {
        Viewpoint {
            state,
            subject: self.subject.clone(),
            rewritten: None,
            redex_at: None,
        }
    }
}

impl Viewpoint {
    /// Whether a scene from `other` will do for this one.
    pub fn is_served_by(&self, other: &Viewpoint) -> bool {
        (self.state, &self.subject, self.redex_at) == (other.state, &other.subject, other.redex_at)
            && (self.rewritten.is_none() || self.rewritten == other.rewritten)
    }
}
