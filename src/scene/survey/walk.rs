//! The walk that copies nodes into parts: along the routes first, and otherwise breadth first.
//!
//! A node is *reached* when an edge to it is found, and gets a part that says only that it is left
//! out. It is *described* when its turn comes, if the budget allows, and that reaches its children.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Routes;
use super::abbreviate::abbreviation;
use crate::scene::outline::{Outline, Part, PartId, PartKind, ShownBinder};
use crate::scene::{Key, Mark, Marks, Nodes, Request, Sharing};
use crate::term::child::FUNCTION;
use crate::term::{Name, Node, Site};

/// How many levels are looked into below a node that the user has opened.
const OPENED_LEVELS: u8 = 8;
/// The position of an indirection's only child.
const TARGET: usize = 0;

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    Scene(&'a Request),
    /// Everything up to this many nodes, with sharing undone.
    Whole(usize),
}

/// What is known about a node from the way it was reached.
#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    /// How many moves of each route lead here.
    pub next: Option<usize>,
    pub last: Option<usize>,
    /// It is the redex's function, or lies on the way to that.
    pub in_head: bool,
    /// It is the equations of a function that the `let` above it defines.
    pub is_bound: bool,
    /// It is part of a value that is written anew at each use.
    pub is_repeated: bool,
    /// How many more levels to look into, even past the budget.
    pub grace: u8,
}

impl Visit {
    fn is_on_a_route(self) -> bool {
        self.next.is_some() || self.last.is_some()
    }

    /// Whether the last step or the next has to do with the node.
    pub fn is_in_use(self) -> bool {
        self.is_on_a_route() || self.in_head
    }
}

/// What a route does at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Course {
    /// It does not come this way.
    Elsewhere,
    /// It goes on to the child at this position.
    Onward(usize),
    Ends(Mark),
}

impl Course {
    fn after(route: &Option<(Vec<usize>, Mark)>, moves: Option<usize>) -> Course {
        let (Some((positions, mark)), Some(moves)) = (route, moves) else {
            return Course::Elsewhere;
        };
        match positions.get(moves) {
            Some(&position) => Course::Onward(position),
            None => Course::Ends(*mark),
        }
    }

    /// How many moves lead to the child at `position`, if `moves` lead to its parent.
    fn moves_to(self, position: usize, moves: Option<usize>) -> Option<usize> {
        if self == Course::Onward(position) {
            moves.map(|moves| moves + 1)
        } else {
            None
        }
    }
}

pub(super) struct Survey<'a, N: Nodes> {
    nodes: &'a N,
    outline: &'a mut Outline,
    purpose: Purpose<'a>,
    routes: &'a Routes,
    /// The nodes that are reached and wait to be described.
    pending: VecDeque<(N::Ref, PartId, Visit)>,
    seen: FxHashMap<Key, PartId>,
    /// The parts that go by a name however few edges lead to them.
    pub always_named: Vec<PartId>,
}

impl<'a, N: Nodes> Survey<'a, N> {
    pub fn new(
        nodes: &'a N,
        outline: &'a mut Outline,
        purpose: Purpose<'a>,
        routes: &'a Routes,
    ) -> Self {
        Survey {
            nodes,
            outline,
            purpose,
            routes,
            pending: VecDeque::new(),
            seen: FxHashMap::default(),
            always_named: Vec::new(),
        }
    }

    fn is_scene(&self) -> bool {
        matches!(self.purpose, Purpose::Scene(_))
    }

    pub fn run(&mut self) {
        while let Some((at, id, mut visit)) = self.pending.pop_front() {
            let count = self.outline.parts.len();
            let affordable = match self.purpose {
                Purpose::Whole(most) if count > most => return,
                Purpose::Whole(_) => true,
                Purpose::Scene(request) => {
                    if request.opened.contains(&self.outline[id].key) {
                        visit.grace = OPENED_LEVELS;
                    }
                    count < request.budget || visit.grace > 0 || visit.is_on_a_route()
                }
            };
            let is_leaf = self.nodes.node(&at).children().is_empty();
            if (affordable || is_leaf) && !self.nodes.is_cut(&at) {
                self.describe(&at, id, visit);
            }
        }
    }

    /// The part for a node, made and queued if the node is new. A node with no identity of its own
    /// is keyed by its `position`.
    pub fn reach(&mut self, at: &N::Ref, position: Key, mut visit: Visit) -> PartId {
        let indirection = self.shown_indirection(at);
        let sharing = self.sharing(at, visit);
        let identity = match &indirection {
            Some((key, _)) => Some(*key),
            None if sharing == Sharing::AtEachUse => None,
            None => self.nodes.identity(at),
        };
        if indirection.is_none() {
            visit.is_repeated = sharing == Sharing::AtEachUse;
        }
        let fresh = PartId(self.outline.parts.len() as u32);
        let id = match identity {
            Some(key) if self.is_scene() => *self.seen.entry(key).or_insert(fresh),
            _ => fresh,
        };
        if id == fresh {
            let part = self.elided_part(at, identity, position, indirection.is_some());
            self.outline.parts.push(part);
            if sharing == Sharing::Always {
                self.always_named.push(id);
            }
        }
        if visit.is_in_use() {
            self.pending.push_front((at.clone(), id, visit));
        } else if id == fresh {
            self.pending.push_back((at.clone(), id, visit));
        }
        id
    }

    /// Only a scene shows indirections. A whole term looks through them.
    fn shown_indirection(&self, at: &N::Ref) -> Option<(Key, N::Ref)> {
        if self.is_scene() {
            self.nodes.indirection(at)
        } else {
            None
        }
    }

    fn sharing(&self, at: &N::Ref, visit: Visit) -> Sharing {
        if !self.is_scene() || visit.is_bound && !visit.is_repeated {
            return Sharing::WhereEdgesMeet;
        }
        match self.nodes.sharing(at) {
            Sharing::WhereEdgesMeet if visit.is_repeated => Sharing::AtEachUse,
            sharing => sharing,
        }
    }

    fn elided_part(
        &self,
        at: &N::Ref,
        identity: Option<Key>,
        position: Key,
        is_indirection: bool,
    ) -> Part {
        let (tag, name) = if self.is_scene() {
            self.nodes.label(at)
        } else {
            (None, None)
        };
        let Site { span, node } = self.nodes.site(at);
        let marks = if self.is_scene() && !is_indirection {
            self.nodes.marks(at)
        } else {
            Marks::default()
        };
        Part {
            kind: PartKind::Elided,
            children: 0..0,
            key: identity.unwrap_or(position),
            cell: identity.or_else(|| self.nodes.identity(at)),
            marks,
            span,
            node,
            tag,
            name,
            onward: None,
        }
    }

    /// Fills in a part. A shared part that a route reaches later is described again, to pass the
    /// route on.
    pub fn describe(&mut self, at: &N::Ref, id: PartId, mut visit: Visit) {
        if let Some((_, target)) = self.shown_indirection(at) {
            return self.describe_indirection(&target, id, visit);
        }
        let next = Course::after(&self.routes.next, visit.next);
        let last = Course::after(&self.routes.last, visit.last);
        self.mark(at, id, [next, last]);
        let node = self.nodes.node(at);
        visit.in_head |= matches!(next, Course::Ends(_));
        if let Some(kind) = abbreviation(self.nodes, at, self.purpose, visit) {
            return self.fill(id, kind, &[]);
        }
        let onward = match next {
            Course::Onward(position) => Some(position),
            _ if visit.in_head && matches!(node, Node::App(_)) => Some(FUNCTION),
            _ => None,
        };
        // A spine that runs in a circle comes back to a part that already has its way on.
        let goes_on = visit.in_head && self.outline[id].onward.is_none();
        if let Some(onward) = onward.and_then(|child| u16::try_from(child).ok()) {
            self.outline[id].onward = Some(onward);
        }
        let bound_terms = match node {
            Node::Form(form) => form.shape.bound_terms(),
            _ => 0,
        };
        let key = self.outline[id].key;
        let first = self.outline.links.len();
        let described = self.outline.children(id).to_vec();
        for (position, child) in node.children().iter().enumerate() {
            let visit = Visit {
                next: next.moves_to(position, visit.next),
                last: last.moves_to(position, visit.last),
                in_head: goes_on && onward == Some(position),
                is_bound: position < bound_terms
                    && defines(self.nodes.node(child), bound_name(node, position)),
                is_repeated: visit.is_repeated,
                grace: visit.grace.saturating_sub(1),
            };
            let link = match described.get(position) {
                Some(&known) if !visit.is_in_use() => known,
                _ => self.reach(child, key.child(position), visit),
            };
            self.outline.links.push(link);
        }
        self.outline[id].kind = self.kind(at, node);
        self.outline[id].children = first as u32..self.outline.links.len() as u32;
    }

    /// The last step ends at an indirection, since it wrote it. The way to the next passes through.
    fn describe_indirection(&mut self, target: &N::Ref, id: PartId, visit: Visit) {
        let part = &mut self.outline[id];
        part.marks.add(Mark::Overwritten);
        if part.onward.is_none() && visit.next.is_some() {
            part.onward = Some(TARGET as u16);
        }
        let position = part.key.child(TARGET);
        let child = self.reach(
            target,
            position,
            Visit {
                last: None,
                ..visit
            },
        );
        self.fill(id, PartKind::Indirection, &[child]);
    }

    fn mark(&mut self, at: &N::Ref, id: PartId, courses: [Course; 2]) {
        for course in courses {
            if let Course::Ends(mark) = course {
                self.outline[id].marks.add(mark);
            }
        }
        if let Purpose::Scene(request) = self.purpose
            && request.marks_every_redex
            && self.nodes.is_redex(at)
        {
            self.outline[id].marks.add(Mark::Reducible);
        }
    }

    fn kind(&self, at: &N::Ref, node: &Node<N::Ref>) -> PartKind {
        match node {
            Node::Var(name) => {
                let binder = self
                    .nodes
                    .binder(at)
                    .map_or(ShownBinder::Nearest, ShownBinder::Keyed);
                PartKind::Var {
                    name: *name,
                    binder,
                }
            }
            Node::Atom(atom) => PartKind::Atom(atom.clone()),
            Node::App(_) => PartKind::App,
            Node::Lam(lambda, _) => PartKind::Lam(lambda.parameter),
            Node::Form(form) => PartKind::Form(form.shape.clone()),
        }
    }

    fn fill(&mut self, id: PartId, kind: PartKind, children: &[PartId]) {
        let first = self.outline.links.len() as u32;
        self.outline.links.extend(children);
        self.outline[id].kind = kind;
        self.outline[id].children = first..self.outline.links.len() as u32;
    }
}

/// The name that a `let` gives to its child at `position`. All are in scope in its last child.
fn bound_name<R>(node: &Node<R>, position: usize) -> Option<&Name> {
    node.binders(node.children().len() - 1).get(position)
}

/// Whether a node is the equations of the function that it is bound as, and not merely some
/// function.
fn defines<R>(bound: &Node<R>, name: Option<&Name>) -> bool {
    let (Node::Form(form), Some(name)) = (bound, name) else {
        return false;
    };
    form.shape
        .function_name()
        .is_some_and(|own| name.is_spelling_of(own))
}
