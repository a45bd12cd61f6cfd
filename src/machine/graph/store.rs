//! The graph as the search and the scenes see it: nodes, a focus, and the path to the focus.
//!
//! An edge that leads through an indirection is pointed past it when the search goes down it. The
//! exception is a *detour*: an edge through the indirection that the last step made, which is kept
//! for one step so that it can be drawn.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::arena::{GraphAddress, GraphCell, GraphContent};
use super::{Dialect, Graph, collect};
use crate::machine::reduce::{Contraction, Redex, Store, Window, redex_at};
use crate::machine::tree::Zipper;
use crate::scene::{
    Key, Mark, Marks, Nodes, Outline, SharedNames, Sharing, Structure, Tag, sharing_by_kind,
};
use crate::term::child::ARGUMENT;
use crate::term::{Atom, Facts, Name, Node, Program, Site, Style};

impl Graph {
    fn cell(&self, at: GraphAddress) -> &GraphCell {
        &self.arena[self.arena.resolve(at)]
    }

    /// Makes `at` the focus.
    pub(super) fn arrive(&mut self, at: GraphAddress) {
        self.focus = self.arena.resolve(at);
        self.arena[self.focus].visits += 1;
    }

    fn close_detours(&mut self) {
        while let Some((parent, child)) = self.detours.pop() {
            self.arena.short_circuit(parent, child);
        }
        let root = self.arena.resolve(self.root);
        self.arena[root].references += 1;
        self.arena.release(mem::replace(&mut self.root, root));
    }

    /// Goes back to the root without walking the path, whose cells may have been reclaimed.
    fn leave_path(&mut self) {
        for at in self.arena.addresses() {
            self.arena[at].visits = 0;
        }
        self.path.clear();
        self.arrive(self.root);
    }
}

fn key(at: GraphAddress) -> Key {
    Key(at.index() as u64)
}

impl Nodes for Graph {
    type Ref = GraphAddress;

    fn node<'a>(&'a self, at: &'a GraphAddress) -> &'a Node<GraphAddress> {
        match &self.cell(*at).content {
            GraphContent::Node(node) => node,
            _ => unreachable!("no edge leads to a free cell"),
        }
    }

    fn style(&self) -> &Rc<Style> {
        &self.program.style
    }

    fn site(&self, at: &GraphAddress) -> Site {
        self.cell(*at).site
    }

    fn identity(&self, at: &GraphAddress) -> Option<Key> {
        Some(key(self.arena.resolve(*at)))
    }

    fn binder(&self, at: &GraphAddress) -> Option<Key> {
        self.cell(*at).scope.map(key)
    }

    fn indirection(&self, at: &GraphAddress) -> Option<(Key, GraphAddress)> {
        let mut at = *at;
        while let GraphContent::Indirection(target) = self.arena[at].content {
            if self.overwritten == Some(at) {
                return Some((key(at), target));
            }
            at = target;
        }
        None
    }

    fn is_redex(&self, at: &GraphAddress) -> bool {
        redex_at(self, at).is_some()
    }

    fn marks(&self, at: &GraphAddress) -> Marks {
        let mut marks = Marks::default();
        if self.overwritten.is_some() && self.cell(*at).born == self.arena.step {
            marks.add(Mark::New);
        }
        if self.overwritten == Some(self.arena.resolve(*at)) {
            marks.add(Mark::Overwritten);
        }
        marks
    }

    fn label(&self, at: &GraphAddress) -> (Option<Tag>, Option<Name>) {
        let at = self.arena.resolve(*at);
        let cell = &self.arena[at];
        let is_made_up = |name: &Name| self.names.is_some() && self.style().invented.contains(name);
        let declared = cell.name.filter(|name| !is_made_up(name));
        match cell.content {
            // A constant that is not unfolded yet is its own name.
            GraphContent::Node(Node::Atom(Atom::Global(..))) => (cell.tag, declared),
            _ => (cell.tag, self.name_of(at).or(declared)),
        }
    }

    fn shared_names(&self) -> SharedNames {
        match self.names {
            Some(_) => SharedNames::Variables,
            None => SharedNames::Numbers,
        }
    }

    fn sharing(&self, at: &GraphAddress) -> Sharing {
        let cell = self.cell(*at);
        let is_short = self.names.is_some()
            && cell.tag.is_some()
            && !cell.content.edges().is_empty()
            && self.is_written_in_place(*at);
        if is_short {
            Sharing::AtEachUse
        } else {
            sharing_by_kind(self, at)
        }
    }
}

impl Store for Graph {
    const STRUCTURE: Structure = Structure::Graph;

    type Body = Zipper;

    fn program(&self) -> &Rc<Program> {
        &self.program
    }

    fn focus(&self) -> &GraphAddress {
        &self.focus
    }

    fn depth(&self) -> usize {
        self.path.len()
    }

    fn down(&mut self, child: usize) {
        let parent = self.focus;
        let target = self.arena[parent].content.edges()[child];
        if self.indirection(&target).is_some() {
            self.detours.push((parent, child));
            self.arrive(target);
        } else {
            let target = self.arena.short_circuit(parent, child);
            self.arrive(target);
        }
        self.path.push((parent, child));
    }

    fn up(&mut self) -> usize {
        let Some((parent, child)) = self.path.pop() else {
            return 0;
        };
        self.arena[self.focus].visits -= 1;
        self.focus = parent;
        child
    }

    fn argument(&self, position: usize) -> &GraphAddress {
        let (application, _) = self.path[self.path.len() - 1 - position];
        &self.arena[application].content.edges()[ARGUMENT]
    }

    fn hold(&self, at: &GraphAddress) -> GraphAddress {
        self.arena.resolve(*at)
    }

    fn facts(&self, at: &GraphAddress) -> Facts {
        self.cell(*at).facts
    }

    fn learn(&mut self, facts: Facts) {
        let cell = &mut self.arena[self.focus];
        cell.facts = cell.facts.with(facts);
    }

    fn contract(&mut self, redex: &Redex<GraphAddress>) -> Contraction {
        self.close_detours();
        let root = self.focus;
        self.arena[root].visits -= 1;
        let disturbed_path = self.arena[root].visits > 0;
        self.arena.begin_step();
        self.apply_rule(root, redex);
        self.overwritten = Some(root);
        self.arrive(root);
        if disturbed_path {
            self.leave_path();
        } else if self.focus != root
            && let Some(&edge) = self.path.last()
        {
            // The root has become an indirection.
            self.detours.push(edge);
        }
        self.collect_if_due();
        let candidates = match self.names {
            Some(_) => self.arena.maybe_shared.clone(),
            None => Vec::new(),
        };
        self.arena.tag_shared_cells(self.program.style.is_lambda());
        self.name_shared_cells(root, &candidates);
        Contraction {
            allocated: self.arena.made,
            disturbed_path,
        }
    }

    fn window(&self, levels: usize) -> Window<GraphAddress> {
        let frames = &self.path[self.path.len() - levels..];
        let top = if levels == self.path.len() {
            self.root
        } else {
            frames.first().map_or(self.focus, |&(parent, _)| parent)
        };
        Window {
            top,
            route: frames.iter().map(|&(_, child)| child).collect(),
        }
    }

    fn root(&self) -> GraphAddress {
        self.root
    }

    fn size(&self) -> u64 {
        self.arena.nodes
    }

    fn unfolded_size(&self) -> Option<u64> {
        collect::unfolded_size(&self.arena, self.root)
    }

    fn bytes(&self) -> usize {
        let names = self.names.as_ref().map_or(0, |names| names.bytes());
        self.arena.bytes() + names + self.path.len() * size_of::<(GraphAddress, usize)>()
    }

    fn name_shared_parts(&mut self) {
        // Combinators have no variables to name anything after.
        if self.dialect != Dialect::Combinators {
            self.names = Some(Box::default());
        }
    }

    fn cut_loose(&self) -> Vec<Key> {
        self.arena.reclaimed.iter().copied().map(key).collect()
    }

    /// A binder is pointed out as respelled only in the step that made it.
    fn annotate(&self, outline: &mut Outline) {
        for part in outline.ids() {
            let marks = &mut outline[part].marks;
            if marks.has(Mark::Respelled) && (marks.has(Mark::New) || marks.is_last()) {
                marks.add(Mark::Renamed);
            }
        }
    }

    fn mentions(&self, at: &GraphAddress, binder: &GraphAddress, _name: Name) -> bool {
        let binder = self.arena.resolve(*binder);
        let mut pending = vec![*at];
        let mut seen = FxHashSet::default();
        while let Some(at) = pending.pop() {
            let at = self.arena.resolve(at);
            match self.node(&at) {
                Node::Var(_) if self.arena[at].scope == Some(binder) => return true,
                node if at != binder && seen.insert(at) => pending.extend(node.children()),
                _ => {}
            }
        }
        false
    }

    fn is_as_written(&self) -> bool {
        matches!(self.dialect, Dialect::Plain | Dialect::FullyLazy)
    }

    fn is_on_path(&self, at: &GraphAddress) -> bool {
        self.cell(*at).visits > 0
    }

    fn longest_spine(&self) -> usize {
        self.arena.in_use()
    }

    fn forget_facts(&mut self) {
        for at in self.arena.addresses() {
            self.arena[at].facts = Facts::NONE;
        }
    }
}
