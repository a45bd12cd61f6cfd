//! A state as a book would have it: with the shortcuts taken, and without what lowering added.
//!
//! A node that is written as another has that one as its *stand-in*.

use rustc_hash::FxHashMap;

use super::Context;
use super::actions::{put_back, untie_loops};
use super::sharing::{named, reached};
use super::shortcuts::{Shortcut, shortcut};
use crate::scene::{CopyId, Excerpt};
use crate::term::{Atom, Node, NodeId, Prim, Sugar};

pub struct Edited {
    pub excerpt: Excerpt,
    pub subject: CopyId,
    /// The number of edges to each node, and the nodes that go by a name.
    pub parents: FxHashMap<CopyId, usize>,
    pub named: Vec<CopyId>,
}

#[derive(Default)]
pub struct StandIns(FxHashMap<CopyId, CopyId>);

impl StandIns {
    pub fn insert(&mut self, node: CopyId, stand_in: CopyId) {
        // A pattern binding can define a variable as itself.
        if self.of(stand_in) != node {
            self.0.insert(node, stand_in);
        }
    }

    pub fn of(&self, mut id: CopyId) -> CopyId {
        while let Some(&other) = self.0.get(&id) {
            id = other;
        }
        id
    }

    /// Points every edge at the stand-in of its node.
    pub fn put_into(&self, excerpt: &mut Excerpt) {
        for id in excerpt.ids() {
            for child in excerpt[id].node.children_mut() {
                *child = self.of(*child);
            }
        }
    }

    /// What becomes of a route once they are put in. It ends early at a node that is left out.
    fn shortened(&self, excerpt: &Excerpt, mut at: CopyId, route: &[usize]) -> Vec<usize> {
        let mut shown = self.of(at);
        let mut kept = Vec::new();
        for &child in route {
            let Some(next) = excerpt.follow(at, &[child]) else {
                break;
            };
            if at == shown {
                kept.push(child);
                shown = self.of(next);
            }
            at = next;
        }
        kept
    }
}

impl Context {
    /// The subterm that `subject` leads to. The `routes` start there, and are changed to fit.
    pub(super) fn edit<'a>(
        &self,
        mut excerpt: Excerpt,
        subject: &[usize],
        routes: impl IntoIterator<Item = &'a mut Vec<usize>>,
    ) -> Edited {
        let subject = excerpt
            .follow(Excerpt::ROOT, subject)
            .unwrap_or(Excerpt::ROOT);
        let mut stand_ins = StandIns::default();
        let mut routes: Vec<_> = routes.into_iter().collect();
        if !self.is_lambda() {
            untie_loops(&mut excerpt, &self.program);
            put_back(
                &mut excerpt,
                &self.library,
                subject,
                &mut routes,
                &mut stand_ins,
            );
            self.take_shortcuts(&mut excerpt, &mut stand_ins);
        }
        for route in routes {
            *route = stand_ins.shortened(&excerpt, subject, route);
        }
        stand_ins.put_into(&mut excerpt);
        let subject = stand_ins.of(subject);
        let mut parents: FxHashMap<_, _> = reached(&excerpt, subject).into_iter().collect();
        parents.extend(reached(&excerpt, stand_ins.of(Excerpt::ROOT)));
        let named = named(&excerpt, &self.program, subject, &parents);
        Edited {
            excerpt,
            subject,
            parents,
            named,
        }
    }

    fn take_shortcuts(&self, excerpt: &mut Excerpt, stand_ins: &mut StandIns) {
        for id in excerpt.ids() {
            match shortcut(excerpt, &self.library, id) {
                Some(Shortcut::To(result)) => {
                    stand_ins.insert(id, result);
                    excerpt[result].name = excerpt[result].name.or(excerpt[id].name);
                    excerpt[result].tag = excerpt[result].tag.or(excerpt[id].tag);
                }
                Some(Shortcut::Atom(atom)) => become_atom(excerpt, id, atom),
                None => respell(excerpt, id),
            }
        }
    }
}

/// Takes out what lowering and typing added to a name.
fn respell(excerpt: &mut Excerpt, id: CopyId) {
    match excerpt[id].node {
        Node::Atom(Atom::Global(definition, name)) => {
            excerpt[id].node = Node::Atom(Atom::Global(definition, name.with_all_equations()));
        }
        Node::App([function, _]) => {
            let untyped = match excerpt[function].node {
                Node::Atom(Atom::Prim(Prim::ShowAs)) => Prim::Show,
                Node::Atom(Atom::Prim(Prim::ShowsPrecAs)) => Prim::ShowsPrec,
                Node::Atom(Atom::Prim(Prim::ShowsTailAs)) => Prim::ShowsTail,
                _ => return,
            };
            become_atom(excerpt, id, untyped.into());
        }
        _ => {}
    }
}

/// The first line has `2` as it was typed, even where that is a `Double`.
pub fn keep_numbers_as_typed(excerpt: &mut Excerpt) {
    for id in excerpt.ids() {
        if let (Node::Atom(Atom::Real(_)), Some(Sugar::Whole(n))) =
            (&excerpt[id].node, excerpt.sugar(id))
        {
            excerpt[id].node = Node::Atom(n.clone().into());
        }
    }
}

fn become_atom(excerpt: &mut Excerpt, id: CopyId, atom: Atom) {
    excerpt[id].node = Node::Atom(atom);
    excerpt[id].site.node = NodeId::NONE;
}
