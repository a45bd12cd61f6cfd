//! Graph reduction, after Leombruni chapter 4.
//!
//! An argument is passed as a pointer, a function's body is instantiated afresh for each call, and
//! the result overwrites the root of the redex, so whoever shares that root shares the work.
//!
//! - `arena`: the cells, and reclaiming them by reference count
//! - `instantiate`: copying a body, from the program or from the graph
//! - `float`: what full laziness keeps from being copied
//! - `rules`: one function for each rule
//! - `collect`: reclaiming the cycles that counting misses

mod arena;
mod collect;
mod float;
mod instantiate;
mod rules;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::reduce::redex_at;
use super::reduce::{Contraction, Redex, Store, Window};
use crate::scene::{Key, Mark, Marks, Nodes, Outline, Structure, Tag};

use crate::term::{DefinitionId, Facts, Name, Node, Program, Site, Style, Term};
use arena::{Arena, GraphAddress, GraphCell, GraphContent};
use collect::GraphCollector;
use rustc_hash::FxHashSet;

/// What kind of program a graph runs, and how much it shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Plain,
    FullyLazy,
    Supercombinators,
    Combinators,
}

#[derive(Clone)]
pub struct Graph {
    dialect: Dialect,
    program: Rc<Program>,
    arena: Arena,
    root: GraphAddress,
    /// The one node of each top-level constant in use, so that it is evaluated once.
    constants: FxHashMap<DefinitionId, GraphAddress>,
    /// With full laziness, the same for each closed part of a definition, by its address.
    hoisted: FxHashMap<usize, GraphAddress>,
    /// Each node above the focus, and which of its children the search went into.
    path: Vec<(GraphAddress, usize)>,
    focus: GraphAddress,
    /// The cell that the last step overwrote. If it is an indirection, edges to it are left as they
    /// are until the next step, so that it can be seen.
    overwritten: Option<GraphAddress>,
    /// The edges that were left so.
    detours: Vec<(GraphAddress, usize)>,
    collector: GraphCollector,
}

impl Graph {
    pub fn new(program: &Rc<Program>, term: &Term, dialect: Dialect) -> Graph {
        let mut arena = Arena::default();
        let root = arena.reserve(None, term.site());
        arena.retain(root);
        let mut graph = Graph {
            program: program.clone(),
            arena,
            root,
            constants: FxHashMap::default(),
            hoisted: FxHashMap::default(),
            dialect,
            path: Vec::new(),
            focus: root,
            overwritten: None,
            detours: Vec::new(),
            collector: GraphCollector::default(),
        };
        graph.build_over(root, term, &[]);
        graph.arena.tag_shared_cells(program.style.is_lambda());
        graph.arena.begin_step();
        graph.arrive(root);
        graph
    }

    fn cell(&self, at: GraphAddress) -> &GraphCell {
        &self.arena[self.arena.resolve(at)]
    }

    fn arrive(&mut self, at: GraphAddress) {
        self.focus = self.arena.resolve(at);
        self.arena[self.focus].visits += 1;
    }

    fn close_detours(&mut self) {
        while let Some((parent, child)) = self.detours.pop() {
            self.arena.short_circuit(parent, child);
        }
        let root = self.arena.resolve(self.root);
        self.arena[root].references += 1;
        self.arena.release(std::mem::replace(&mut self.root, root));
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
        (self.cell(*at).tag, self.cell(*at).name)
    }
}

impl Store for Graph {
    const STRUCTURE: Structure = Structure::Graph;

    type Body = super::tree::Zipper;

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
        &self.arena[self.path[self.path.len() - 1 - position].0]
            .content
            .edges()[1]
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
        } else if self.focus != root {
            self.detours.extend(self.path.last());
        }
        self.collect_if_due();
        self.arena.tag_shared_cells(self.program.style.is_lambda());
        Contraction {
            written: self.arena.made,
            disturbed_path,
        }
    }

    fn window(&self, levels: usize) -> Window<GraphAddress> {
        let frames = &self.path[self.path.len() - levels..];
        let top = if levels == self.path.len() {
            self.root
        } else {
            frames.first().map_or(self.focus, |frame| frame.0)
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
        self.arena.capacity() * size_of::<GraphCell>()
            + self.path.len() * size_of::<(GraphAddress, usize)>()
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
        let (binder, mut pending, mut seen) =
            (self.arena.resolve(*binder), vec![*at], FxHashSet::default());
        while let Some(at) = pending.pop().map(|at| self.arena.resolve(at)) {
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
        self.arena
            .addresses()
            .for_each(|at| self.arena[at].facts = Facts::NONE);
    }
}

impl Graph {
    /// Goes back to the root without walking the path, whose cells may have been reclaimed.
    fn leave_path(&mut self) {
        self.arena
            .addresses()
            .for_each(|at| self.arena[at].visits = 0);
        self.path.clear();
        self.arrive(self.root);
    }
}
