//! Nodes copied out of a machine with their sharing, in a form that can be edited and then written.
//!
//! An [`Outline`](super::Outline) is laid out for the eye. An *excerpt* keeps the nodes as the
//! machine has them, so that they can be recognised and rewritten first.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Key, Nodes};
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Atom, Name, Node, Site, Style, Sugar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CopyId(usize);

/// The copy of one node.
#[derive(Clone, Debug)]
pub struct Copied {
    pub node: Node<CopyId>,
    pub site: Site,
    /// What the machine knows the node by, if it is a graph.
    pub identity: Option<Key>,
    /// What the program calls it, if it is a constant or is bound by a `letrec`.
    pub name: Option<Name>,
    binder: Option<Key>,
}

#[derive(Clone, Debug)]
pub struct Excerpt {
    copies: Vec<Copied>,
    by_identity: FxHashMap<Key, CopyId>,
    style: Rc<Style>,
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

    /// All that `top` leads to. `None` if that is more than `most` nodes.
    pub fn whole<N: Nodes>(nodes: &N, top: &N::Ref, most: usize) -> Option<Excerpt> {
        let mut excerpt = Excerpt::empty(nodes);
        let mut pending = VecDeque::from([(top, excerpt.reserve(nodes, top))]);
        while let Some((at, id)) = pending.pop_front() {
            let node = nodes.node(at);
            excerpt[id].node = node.map(|position, _| {
                let child = &node.children()[position];
                let known = nodes
                    .identity(child)
                    .and_then(|key| excerpt.by_identity.get(&key));
                known.copied().unwrap_or_else(|| {
                    let copy = excerpt.reserve(nodes, child);
                    pending.push_back((child, copy));
                    copy
                })
            });
            if excerpt.copies.len() > most {
                return None;
            }
        }
        Some(excerpt)
    }

    /// The nodes on `route` and those at most `levels` below one of them, with sharing undone.
    /// Nothing is copied from inside a binder that is off the route.
    pub fn around<N: Nodes>(nodes: &N, top: &N::Ref, route: &[usize], levels: usize) -> Excerpt {
        let mut excerpt = Excerpt::empty(nodes);
        let whole = Extent {
            route: Some(route),
            levels,
        };
        let mut pending = vec![(top, excerpt.reserve(nodes, top), whole)];
        while let Some((at, id, extent)) = pending.pop() {
            let node = nodes.node(at);
            let is_entered = extent.route.is_some() || matches!(node, Node::App(_));
            excerpt[id].node = node.map(|position, _| {
                let child = &node.children()[position];
                let copy = excerpt.reserve(nodes, child);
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
                        let levels = extent.levels - 1;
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
        }
    }

    /// A copy that has the node's site, and stands for something left out until it is filled in.
    fn reserve<N: Nodes>(&mut self, nodes: &N, at: &N::Ref) -> CopyId {
        let id = self.add(Atom::Free(Name::new("…")), nodes.site(at));
        let identity = nodes.identity(at);
        self[id].identity = identity;
        self[id].name = nodes.label(at).1;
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
            binder: None,
        });
        CopyId(self.copies.len() - 1)
    }

    /// A parent comes before its children, except where it shares them.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = CopyId> + use<> {
        (0..self.copies.len()).map(CopyId)
    }

    /// The copy that a part of an outline of this excerpt shows.
    pub fn shown_as(&self, key: Key) -> Option<CopyId> {
        let index = usize::try_from(key.0).ok()?;
        (index < self.copies.len()).then_some(CopyId(index))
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

    fn identity(&self, at: &CopyId) -> Option<Key> {
        Some(Key(at.0 as u64))
    }

    fn binder(&self, at: &CopyId) -> Option<Key> {
        self.identity(&self.binder_of(*at)?)
    }
}
