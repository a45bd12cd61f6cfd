//! A flat term as ordinary nodes, which an outline can be made from.

use std::rc::Rc;

use super::{Flat, Item};
use crate::scene::{Key, Nodes};
use crate::term::child::ARGUMENT;
use crate::term::{Lambda, Name, Node, Site, Style};

/// The same term as nodes that point at their children.
pub struct Linked<'a> {
    nodes: Vec<Node<usize>>,
    /// For each variable, where its lambda is.
    binders: Vec<usize>,
    style: &'a Rc<Style>,
}

impl<'a> Linked<'a> {
    pub const ROOT: usize = 0;

    pub fn new(flat: &Flat, style: &'a Rc<Style>) -> Linked<'a> {
        let mut nodes: Vec<Node<usize>> = Vec::with_capacity(flat.len());
        let mut binders = vec![0; flat.len()];
        // For the next item: the application whose argument it is, and how many lambdas are around
        // it.
        let mut pending: Vec<(Option<usize>, usize)> = vec![(None, 0)];
        let mut around: Vec<(usize, Name)> = Vec::new();
        for (at, item) in flat.items.iter().enumerate() {
            let (application, depth) = pending.pop().unwrap_or_default();
            if let Some(application) = application {
                nodes[application].children_mut()[ARGUMENT] = at;
            }
            around.truncate(depth);
            let node = match *item {
                Item::Application => {
                    pending.extend([(Some(at), depth), (None, depth)]);
                    // The function is the next item. The argument is put right when it is met.
                    Node::App([at + 1; 2])
                }
                Item::Lambda(parameter) => {
                    around.push((at, parameter));
                    pending.push((None, depth + 1));
                    let lambda = Lambda {
                        parameter,
                        encodes: None,
                    };
                    Node::Lam(lambda, at + 1)
                }
                Item::Variable(level) => {
                    let (binder, name) = around[level as usize];
                    binders[at] = binder;
                    Node::Var(name)
                }
                Item::Atom(atom) => Node::Atom(flat.atoms[atom as usize].clone()),
            };
            nodes.push(node);
        }
        Linked {
            nodes,
            binders,
            style,
        }
    }
}

impl Nodes for Linked<'_> {
    type Ref = usize;

    fn node<'a>(&'a self, at: &'a usize) -> &'a Node<usize> {
        &self.nodes[*at]
    }

    fn site(&self, _at: &usize) -> Site {
        Site::default()
    }

    fn style(&self) -> &Rc<Style> {
        self.style
    }

    fn identity(&self, at: &usize) -> Option<Key> {
        Some(Key(*at as u64))
    }

    fn binder(&self, at: &usize) -> Option<Key> {
        Some(Key(self.binders[*at] as u64))
    }
}
