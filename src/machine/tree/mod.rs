//! Reduction of terms as trees: an argument is copied to every place that uses it.
//!
//! The state is a zipper: the subterm in focus, and the parents above it. A parent is rebuilt
//! around its new child only when the search leaves it, so a step costs what it rewrites.

mod pure;
mod rules;

use std::mem;
use std::rc::Rc;

pub use pure::PureNormalOrder;
use rules::Rules;

use super::reduce::{BodyStore, Contraction, Redex, Store, Window, redex_at};
use crate::scene::{Mark, Marks, Nodes, Outline, PartKind, Structure};
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Facts, Name, Node, Prim, Program, Renaming, Site, Style, Term};

#[derive(Clone)]
pub struct Zipper {
    program: Rc<Program>,
    path: Vec<ZipperFrame>,
    focus: Term,
    steps: u64,
    /// It takes the place of a child that has been lent to the focus, which then is freed as soon
    /// as it is reduced.
    stand_in: Term,
    /// What the last step substituted, and the binders it renamed.
    substituted: Option<Term>,
    renamings: Vec<Renaming>,
}

#[derive(Clone)]
struct ZipperFrame {
    /// As it was when the search went down. Its child at `child` may be stale, or a stand-in.
    parent: Term,
    child: usize,
    /// The number of nodes in the whole term outside that child.
    outside: u64,
    /// How many steps had been taken then.
    steps: u64,
}

thread_local! {
    static STAND_IN: Term = Term::atom(Prim::BlackHole, Span::NONE);
}

impl ZipperFrame {
    /// The parent, with `child` in its place.
    fn around(&self, child: Term) -> Term {
        if self.parent.node().children()[self.child].is(&child) {
            self.parent.clone()
        } else {
            self.parent.with_child(self.child, child)
        }
    }
}

impl Zipper {
    pub fn new(program: &Rc<Program>, term: &Term) -> Zipper {
        Zipper {
            program: program.clone(),
            path: Vec::new(),
            focus: term.clone(),
            steps: 0,
            stand_in: STAND_IN.with(Term::clone),
            substituted: None,
            renamings: Vec::new(),
        }
    }

    /// What the redex `term` contracts to.
    pub fn contractum(&self, term: &Term, redex: &Redex<Term>) -> Term {
        Rules {
            program: &self.program,
            renamings: &mut Vec::new(),
            substituted: None,
        }
        .contract(term, redex)
    }

    /// The number of nodes outside the focus.
    fn outside(&self) -> u64 {
        self.path.last().map_or(0, |frame| frame.outside)
    }
}

impl Nodes for Zipper {
    type Ref = Term;

    fn node<'a>(&'a self, at: &'a Term) -> &'a Node<Term> {
        at.node()
    }

    fn style(&self) -> &Rc<Style> {
        &self.program.style
    }

    fn site(&self, at: &Term) -> Site {
        at.site()
    }

    fn is_redex(&self, at: &Term) -> bool {
        redex_at(self, at).is_some()
    }

    fn marks(&self, at: &Term) -> Marks {
        let mut marks = Marks::default();
        if self.substituted.as_ref().is_some_and(|value| value.is(at)) {
            marks.add(Mark::Copy);
        }
        marks
    }
}

impl BodyStore for Zipper {
    fn of(program: &Rc<Program>, body: &Term) -> Zipper {
        Zipper::new(program, body)
    }
}

impl Store for Zipper {
    const STRUCTURE: Structure = Structure::Tree;

    type Body = Zipper;

    fn program(&self) -> &Rc<Program> {
        &self.program
    }

    fn focus(&self) -> &Term {
        &self.focus
    }

    fn depth(&self) -> usize {
        self.path.len()
    }

    #[inline(always)]
    fn down(&mut self, child: usize) {
        let siblings = match self.focus.node() {
            Node::App([_, argument]) if child == FUNCTION => argument.size(),
            Node::App([function, _]) => function.size(),
            node => node
                .children()
                .iter()
                .enumerate()
                .filter(|&(position, _)| position != child)
                .fold(0, |sum, (_, sibling)| sibling.size().saturating_add(sum)),
        };
        let outside = siblings.saturating_add(self.outside()).saturating_add(1);
        let next = self.focus.lend_child(child, &self.stand_in);
        self.path.push(ZipperFrame {
            parent: mem::replace(&mut self.focus, next),
            child,
            outside,
            steps: self.steps,
        });
    }

    fn up(&mut self) -> usize {
        let Some(ZipperFrame {
            parent,
            child,
            steps,
            ..
        }) = self.path.pop()
        else {
            return 0;
        };
        let inner = mem::replace(&mut self.focus, self.stand_in.clone());
        let is_unchanged = steps == self.steps;
        self.focus = parent.put_child(child, inner, is_unchanged);
        child
    }

    fn argument(&self, position: usize) -> &Term {
        let application = &self.path[self.path.len() - 1 - position].parent;
        &application.node().children()[ARGUMENT]
    }

    fn hold(&self, at: &Term) -> Term {
        at.clone()
    }

    fn facts(&self, at: &Term) -> Facts {
        at.facts()
    }

    fn learn(&mut self, facts: Facts) {
        self.focus.learn(facts);
    }

    fn contract(&mut self, redex: &Redex<Term>) -> Contraction {
        self.renamings.clear();
        self.steps += 1;
        let mut rules = Rules {
            program: &self.program,
            renamings: &mut self.renamings,
            substituted: None,
        };
        self.focus = rules.contract(&self.focus, redex);
        self.substituted = rules.substituted;
        Contraction::default()
    }

    fn window(&self, levels: usize) -> Window<Term> {
        let frames = &self.path[self.path.len() - levels..];
        let top = frames
            .iter()
            .rfold(self.focus.clone(), |child, frame| frame.around(child));
        Window {
            top,
            route: frames.iter().map(|frame| frame.child).collect(),
        }
    }

    fn size(&self) -> u64 {
        self.outside().saturating_add(self.focus.size())
    }

    fn unfolded_size(&self) -> Option<u64> {
        Some(self.size())
    }

    fn bytes(&self) -> usize {
        self.path.len() * size_of::<ZipperFrame>()
    }

    fn mentions(&self, at: &Term, _binder: &Term, name: Name) -> bool {
        at.has_free(name)
    }

    fn is_in_a_function(&self) -> bool {
        self.path
            .first()
            .is_some_and(|frame| matches!(frame.parent.node(), Node::Lam(..)))
    }

    fn renamings(&self) -> &[Renaming] {
        &self.renamings
    }

    /// Copies count only inside the result of the step, and only if there are several.
    fn annotate(&self, outline: &mut Outline) {
        let mut pending = Vec::from_iter(outline.find(Marks::is_last));
        let mut copies = Vec::new();
        while let Some(part) = pending.pop() {
            if let PartKind::Lam(name) = outline[part].kind
                && self.renamings.iter().any(|renaming| renaming.to == name)
            {
                outline[part].marks.add(Mark::Renamed);
            }
            if outline[part].marks.has(Mark::Copy) {
                copies.push(part);
            }
            pending.extend(outline.children(part));
        }
        for part in outline.ids() {
            if copies.len() < 2 || !copies.contains(&part) {
                outline[part].marks.remove(Mark::Copy);
            }
        }
    }
}
