//! Nodes copied out of a machine with their sharing, in a form that can be edited and then written.
//!
//! An [`Outline`](super::Outline) is laid out for the eye. An *excerpt* keeps the nodes as the
//! machine has them, so that they can be recognised and rewritten first.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Key, Nodes, Tag};
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Atom, Name, Node, Site, Style, Sugar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CopyId(usize);

impl CopyId {
    /// A key that no node of a machine has.
    pub fn key(self) -> Key {
        Key(1 << 62 | self.0 as u64)
    }
}

/// The copy of one node.
#[derive(Clone, Debug)]
pub struct Copied {
    pub node: Node<CopyId>,
    pub site: Site,
    /// What the machine knows the node by, if it is a graph.
    pub identity: Option<Key>,
    /// What it is called if it is shared, and its number.
    pub name: Option<Name>,
    pub tag: Option<Tag>,
    /// The identity of the node that binds it, or of the function whose body it is part of.
    pub binder: Option<Key>,
    /// It stands for a node that was left out.
    pub is_cut: bool,
}

#[derive(Clone, Debug)]
pub struct Excerpt {
    copies: Vec<Copied>,
    by_identity: FxHashMap<Key, CopyId>,
    style: Rc<Style>,
    left_out: Name,
}

/// How far to copy below a node.
#[derive(Clone, Copy)]
struct Extent<'a> {
    /// The rest of the route, if the node is on it.
    route: Option<&'a [usize]>,
    levels: usize,
}

impl Excerpt {
    pub const ROOT: CopyId = CopyId(0);

    /// What `top` leads to, up to about `most` nodes. Those on the `routes` come first, and then
    /// those nearest to their ends.
    pub fn near<N: Nodes>(nodes: &N, top: &N::Ref, routes: &[&[usize]], most: usize) -> Excerpt {
        let mut excerpt = Excerpt::empty(nodes);
        let mut pending = VecDeque::from([(top, excerpt.reserve(nodes, top))]);
        for route in routes {
            let mut at = top;
            let mut id = Excerpt::ROOT;
            for &child in *route {
                for reached in excerpt.fill(nodes, at, id) {
                    pending.push_front(reached);
                }
                let Some(next) = nodes.node(at).children().get(child) else {
                    break;
                };
                at = next;
                id = excerpt[id].node.children()[child];
            }
        }
        while let Some((at, id)) = pending.pop_front() {
            if excerpt.copies.len() < most || nodes.node(at).children().is_empty() {
                pending.extend(excerpt.fill(nodes, at, id));
            }
        }
        excerpt
    }

    /// Copies a node into its place, unless that is done. Gives its children that are new.
    fn fill<'a, N: Nodes>(
        &mut self,
        nodes: &'a N,
        at: &'a N::Ref,
        id: CopyId,
    ) -> Vec<(&'a N::Ref, CopyId)> {
        let mut reached = Vec::new();
        if !self[id].is_cut {
            return reached;
        }
        let node = nodes.node(at);
        self[id].is_cut = false;
        self[id].node = node.map(|position, _| {
            let child = &node.children()[position];
            let known = nodes
                .identity(child)
                .and_then(|key| self.by_identity.get(&key));
            known.copied().unwrap_or_else(|| {
                let copy = self.reserve(nodes, child);
                reached.push((child, copy));
                copy
            })
        });
        reached
    }

    /// Whether nothing was left out.
    pub fn is_whole(&self) -> bool {
        self.copies.iter().all(|copy| !copy.is_cut)
    }

    /// The nodes on `route` and those at most `levels` below one of them, with sharing undone.
    /// Only their sites are copied with them, and nothing from inside a binder that is off the
    /// route.
    pub fn around<N: Nodes>(nodes: &N, top: &N::Ref, route: &[usize], levels: usize) -> Excerpt {
        let mut excerpt = Excerpt::empty(nodes);
        let whole = Extent {
            route: Some(route),
            levels,
        };
        let left_out = Atom::Free(excerpt.left_out);
        let mut pending = vec![(top, excerpt.add(left_out.clone(), nodes.site(top)), whole)];
        while let Some((at, id, extent)) = pending.pop() {
            let node = nodes.node(at);
            let is_entered = extent.route.is_some() || matches!(node, Node::App(_));
            excerpt[id].node = node.map(|position, _| {
                let child = &node.children()[position];
                let copy = excerpt.add(left_out.clone(), nodes.site(child));
                match extent.route {
                    Some([next, rest @ ..]) if *next == position => {
                        pending.push((
                            child,
                            copy,
                            Extent {
                                route: Some(rest),
                                levels,
                            },
                        ));
                    }
                    _ if is_entered && extent.levels > 0 => {
                        // A call is told by its head, however many arguments it has.
                        let levels = extent.levels
                            - usize::from(position != FUNCTION || !matches!(node, Node::App(_)));
                        pending.push((
                            child,
                            copy,
                            Extent {
                                route: None,
                                levels,
                            },
                        ));
                    }
                    _ => {}
                }
                copy
            });
        }
        excerpt
    }

    fn empty(nodes: &impl Nodes) -> Excerpt {
        Excerpt {
            copies: Vec::new(),
            by_identity: FxHashMap::default(),
            style: nodes.style().clone(),
            left_out: Name::new("…"),
        }
    }

    /// A copy that has the node's site, and stands for something left out until it is filled in.
    fn reserve<N: Nodes>(&mut self, nodes: &N, at: &N::Ref) -> CopyId {
        let id = self.add(Atom::Free(self.left_out), nodes.site(at));
        let identity = nodes.identity(at);
        self[id].identity = identity;
        (self[id].tag, self[id].name) = nodes.label(at);
        self[id].is_cut = true;
        self[id].binder = nodes.binder(at);
        if let Some(identity) = identity {
            self.by_identity.insert(identity, id);
        }
        id
    }

    pub fn add(&mut self, atom: Atom, site: Site) -> CopyId {
        self.copies.push(Copied {
            node: Node::Atom(atom),
            site,
            identity: None,
            name: None,
            tag: None,
            binder: None,
            is_cut: false,
        });
        CopyId(self.copies.len() - 1)
    }

    /// `head` applied to nodes that are there already.
    pub fn call(&mut self, head: Atom, arguments: &[CopyId], span: Span) -> CopyId {
        let mut applied = self.add(head, span.into());
        for &argument in arguments {
            let function = applied;
            applied = self.add(Atom::Free(self.left_out), span.into());
            self[applied].node = Node::App([function, argument]);
        }
        applied
    }

    /// A parent comes before its children, except where it shares them.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = CopyId> + use<> {
        (0..self.copies.len()).map(CopyId)
    }

    /// The node that binds a variable of a graph.
    pub fn binder_of(&self, variable: CopyId) -> Option<CopyId> {
        self.by_identity.get(&self[variable].binder?).copied()
    }

    /// The form that the node was written in.
    pub fn sugar(&self, id: CopyId) -> Option<&Sugar> {
        self.style.sugars.of(self[id].site.node)
    }

    pub fn follow(&self, from: CopyId, route: &[usize]) -> Option<CopyId> {
        route.iter().try_fold(from, |at, &child| {
            self[at].node.children().get(child).copied()
        })
    }

    /// The head of an application and its arguments, first to last.
    pub fn spine(&self, id: CopyId) -> (CopyId, Vec<CopyId>) {
        let mut head = id;
        let mut arguments = Vec::new();
        // The count ends a spine that runs in a circle.
        while let Node::App(children) = &self[head].node
            && arguments.len() < self.copies.len()
        {
            arguments.push(children[ARGUMENT]);
            head = children[FUNCTION];
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl Index<CopyId> for Excerpt {
    type Output = Copied;

    fn index(&self, id: CopyId) -> &Copied {
        &self.copies[id.0]
    }
}

impl IndexMut<CopyId> for Excerpt {
    fn index_mut(&mut self, id: CopyId) -> &mut Copied {
        &mut self.copies[id.0]
    }
}

impl Nodes for Excerpt {
    type Ref = CopyId;

    fn node<'a>(&'a self, at: &'a CopyId) -> &'a Node<CopyId> {
        &self[*at].node
    }

    fn site(&self, at: &CopyId) -> Site {
        self[*at].site
    }

    fn style(&self) -> &Rc<Style> {
        &self.style
    }

    /// The nodes of a tree have none, unless they were given one by [`CopyId::key`].
    fn identity(&self, at: &CopyId) -> Option<Key> {
        self[*at].identity
    }

    fn binder(&self, at: &CopyId) -> Option<Key> {
        self[*at].binder
    }

    fn is_cut(&self, at: &CopyId) -> bool {
        self[*at].is_cut
    }
}
