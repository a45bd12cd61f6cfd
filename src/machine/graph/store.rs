//! The graph as the search and the scenes see it: nodes, a focus, and the path to the focus.
//!
//! An edge that leads through an indirection is pointed past it when the search goes down it. The
//! exception is a *detour*: an edge through the indirection that the last step made, which is kept
//! for one step so that it can be drawn.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::cell::{CellRecord, GraphAddress, GraphCell, GraphContent};
use super::{Dialect, Graph, collect};
use crate::machine::reduce::{Contraction, Redex, Store, Window, redex_at};
use crate::machine::tree::Zipper;
use crate::scene::{
    Key, Mark, Marks, Nodes, Outline, SharedNames, Sharing, Structure, Tag, sharing_by_kind,
};
use crate::term::{Atom, Facts, Name, Node, Program, Site, Style};

impl Graph {
    #[inline(always)]
    fn cell(&self, at: GraphAddress) -> &GraphCell {
        self.arena.resolved_cell(at)
    }

    #[inline(always)]
    fn record(&self, at: GraphAddress) -> &CellRecord {
        self.arena.record(self.arena.resolve(at))
    }

    /// Makes `at` the focus.
    #[inline(always)]
    pub(super) fn arrive(&mut self, at: GraphAddress) {
        self.focus = self.arena.resolve(at);
        let cell = &mut self.arena[self.focus];
        cell.visits = cell.visits.wrapping_add(1);
    }

    /// The focus is about to go elsewhere. Says whether its cell is still on the path then.
    #[inline(always)]
    fn depart(&mut self) -> bool {
        let cell = &mut self.arena[self.focus];
        cell.visits = cell.visits.wrapping_sub(1);
        cell.visits > 0
    }

    /// The search goes down an edge to the indirection `target`.
    #[inline(never)]
    fn go_through(&mut self, parent: GraphAddress, child: usize, target: GraphAddress) {
        if self.indirection(&target).is_some() {
            self.detours.push((parent, child));
            self.arrive(target);
        } else {
            let target = self.arena.short_circuit(parent, child);
            self.arrive(target);
        }
    }

    #[inline]
    fn close_detours(&mut self) {
        while let Some((parent, child)) = self.detours.pop() {
            self.arena.short_circuit(parent, child);
        }
        let root = self.arena.resolve(self.root);
        if root != self.root {
            self.arena[root].references += 1;
            self.arena.release(mem::replace(&mut self.root, root));
        }
    }

    /// Goes back to the root without walking the path, whose cells may have been reclaimed.
    #[cold]
    fn leave_path(&mut self) {
        for at in self.arena.addresses() {
            if self.arena[at].visits > 0 {
                self.arena[at].visits = 0;
            }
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

    #[inline(always)]
    fn node<'a>(&'a self, at: &'a GraphAddress) -> &'a Node<GraphAddress> {
        self.node_and_facts(at).0
    }

    fn style(&self) -> &Rc<Style> {
        &self.program.style
    }

    #[inline]
    fn site(&self, at: &GraphAddress) -> Site {
        self.record(*at).site
    }

    fn identity(&self, at: &GraphAddress) -> Option<Key> {
        Some(key(self.arena.resolve(*at)))
    }

    fn binder(&self, at: &GraphAddress) -> Option<Key> {
        self.record(*at).scope.map(key)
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
        if self.overwritten.is_some() && self.record(*at).born == self.arena.step {
            marks.add(Mark::New);
        }
        if self.overwritten == Some(self.arena.resolve(*at)) {
            marks.add(Mark::Overwritten);
        }
        marks
    }

    fn label(&self, at: &GraphAddress) -> (Option<Tag>, Option<Name>) {
        let at = self.arena.resolve(*at);
        let record = self.arena.record(at);
        let is_made_up = |name: &Name| self.names.is_some() && self.style().invented.contains(name);
        let declared = record.name.filter(|name| !is_made_up(name));
        match self.arena[at].content {
            // A constant that is not unfolded yet is its own name.
            GraphContent::Node(Node::Atom(Atom::Global(..))) => (record.tag(), declared),
            _ => (record.tag(), self.name_of(at).or(declared)),
        }
    }

    fn shared_names(&self) -> SharedNames {
        match self.names {
            Some(_) => SharedNames::Variables,
            None => SharedNames::Numbers,
        }
    }

    fn sharing(&self, at: &GraphAddress) -> Sharing {
        let is_short = self.names.is_some()
            && self.record(*at).tag().is_some()
            && !self.cell(*at).content.edges().is_empty()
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

    #[inline]
    fn program(&self) -> &Rc<Program> {
        &self.program
    }

    #[inline]
    fn focus(&self) -> &GraphAddress {
        &self.focus
    }

    #[inline]
    fn depth(&self) -> usize {
        self.path.len()
    }

    #[inline(always)]
    fn down(&mut self, child: usize) {
        let parent = self.focus;
        let target = match &self.arena[parent].content {
            GraphContent::Node(Node::App(both)) => both[child],
            other => other.edges()[child],
        };
        let cell = &mut self.arena[target];
        if matches!(cell.content, GraphContent::Indirection(_)) {
            self.go_through(parent, child, target);
        } else {
            cell.visits = cell.visits.wrapping_add(1);
            self.focus = target;
        }
        self.path.push((parent, child as u32));
    }

    #[inline(always)]
    fn up(&mut self) -> usize {
        let Some((parent, child)) = self.path.pop() else {
            return 0;
        };
        self.depart();
        self.focus = parent;
        child as usize
    }

    #[inline(always)]
    fn argument(&self, position: usize) -> &GraphAddress {
        let &(application, _) = self.path.under(position);
        match &self.arena[application].content {
            GraphContent::Node(Node::App([_, argument])) => argument,
            _ => unreachable!("a spine is made of applications"),
        }
    }

    #[inline(always)]
    fn hold(&self, at: &GraphAddress) -> GraphAddress {
        self.arena.resolve(*at)
    }

    #[inline]
    fn facts(&self, at: &GraphAddress) -> Facts {
        self.cell(*at).facts
    }

    #[inline(always)]
    fn node_and_facts<'a>(&'a self, at: &'a GraphAddress) -> (&'a Node<GraphAddress>, Facts) {
        let mut cell = &self.arena[*at];
        loop {
            match &cell.content {
                GraphContent::Node(node) => return (node, cell.facts),
                GraphContent::Indirection(target) => cell = &self.arena[*target],
                GraphContent::Free => unreachable!("no edge leads to a free cell"),
            }
        }
    }

    #[inline(always)]
    fn learn(&mut self, facts: Facts) {
        let cell = &mut self.arena[self.focus];
        cell.facts = cell.facts.with(facts);
    }

    fn contract(&mut self, redex: &Redex<GraphAddress>) -> Contraction {
        self.close_detours();
        let root = self.focus;
        let disturbed_path = self.depart();
        self.arena.begin_step();
        self.apply_rule(root, redex);
        self.overwritten = Some(root);
        self.arrive(root);
        if disturbed_path {
            self.leave_path();
        } else if self.focus != root
            && let Some(&(parent, child)) = self.path.last()
        {
            // The root has become an indirection.
            self.detours.push((parent, child as usize));
        }
        self.collect_if_due();
        self.label_shared_cells(root);
        Contraction {
            allocated: self.arena.made,
            disturbed_path,
        }
    }

    fn window(&self, levels: usize) -> Window<GraphAddress> {
        let top = match levels {
            _ if levels == self.path.len() => self.root,
            0 => self.focus,
            _ => self.path.under(levels - 1).0,
        };
        let frames = (0..levels).rev().map(|above| self.path.under(above));
        Window {
            top,
            route: frames.map(|&(_, child)| child as usize).collect(),
        }
    }

    fn root(&self) -> GraphAddress {
        self.root
    }

    #[inline]
    fn size(&self) -> u64 {
        self.arena.nodes
    }

    fn unfolded_size(&self) -> Option<u64> {
        collect::unfolded_size(&self.arena, self.root)
    }

    #[inline]
    fn bytes(&self) -> usize {
        let names = self.names.as_ref().map_or(0, |names| names.bytes());
        self.arena.bytes() + names + self.path.bytes() + self.inventories.bytes()
    }

    fn unshared_bytes(&self) -> usize {
        let names = self
            .names
            .as_ref()
            .map_or(0, |names| names.unshared_bytes());
        let packed = self.packed.as_ref().map_or(0, |packed| packed.bytes());
        let cells = self.arena.unshared_bytes() + names + packed;
        cells + self.path.unshared_bytes() + self.inventories.bytes()
    }

    fn pack(&mut self) {
        // An inventory knows its `let` by the step that made it, which packing forgets.
        if !self.inventories.is_empty() {
            return;
        }
        self.packed = Some(Rc::new(self.packed_cells()));
        self.arena.drop_tables();
        if let Some(names) = &mut self.names {
            names.drop_labels();
        }
    }

    fn unpack(&mut self) {
        if let Some(packed) = self.packed.take() {
            self.unpack_cells(&packed);
        }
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
                Node::Var(_) if self.arena.record(at).scope == Some(binder) => return true,
                node if at != binder && seen.insert(at) => pending.extend(node.children()),
                _ => {}
            }
        }
        false
    }

    fn is_as_written(&self) -> bool {
        matches!(self.dialect, Dialect::Plain | Dialect::FullyLazy)
    }

    #[inline(always)]
    fn is_on_path(&self, at: &GraphAddress) -> bool {
        self.cell(*at).visits > 0
    }

    #[inline(always)]
    fn longest_spine(&self) -> usize {
        self.arena.in_use()
    }

    fn forget_facts(&mut self) {
        for at in self.arena.addresses() {
            if self.arena[at].facts != Facts::NONE {
                self.arena[at].facts = Facts::NONE;
            }
        }
        self.inventories.clear();
    }
}
