//! Copying a machine's nodes into an [`Outline`], nearest to the redex first.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::outline::{Outline, Part, PartId, PartKind, ShownBinder};
use super::{Key, Mark, Marks, Request, Spelling, Tag, naming};

use crate::term::{Atom, Name, Node, Program, ShapeKind, Site, Style, Term};

/// Read access to nodes. Only the first three methods mean anything for a tree.
pub trait Nodes {
    type Ref: Clone;

    /// The node, looking through indirections.
    fn node<'a>(&'a self, at: &'a Self::Ref) -> &'a Node<Self::Ref>;

    fn site(&self, at: &Self::Ref) -> Site;

    fn style(&self) -> &Rc<Style>;

    /// What makes this the same node when it is reached by another edge.
    fn identity(&self, _at: &Self::Ref) -> Option<Key> {
        None
    }

    /// The identity of the node that binds this variable.
    fn binder(&self, _at: &Self::Ref) -> Option<Key> {
        None
    }

    /// The key and target of an indirection that is worth showing.
    fn indirection(&self, _at: &Self::Ref) -> Option<(Key, Self::Ref)> {
        None
    }

    fn marks(&self, _at: &Self::Ref) -> Marks {
        Marks::default()
    }

    fn is_redex(&self, _at: &Self::Ref) -> bool {
        false
    }

    /// The number and name to use if the node turns out to be shared.
    fn label(&self, _at: &Self::Ref) -> (Option<Tag>, Option<Name>) {
        (None, None)
    }
}

/// Plain terms, outside any machine.
pub struct Terms<'a>(pub &'a Program);

impl Nodes for Terms<'_> {
    type Ref = Term;

    fn node<'a>(&'a self, at: &'a Term) -> &'a Node<Term> {
        at.node()
    }

    fn site(&self, at: &Term) -> Site {
        at.site()
    }

    fn style(&self) -> &Rc<Style> {
        &self.0.style
    }
}

/// The ways from the top of a survey to the places that matter, as child positions.
#[derive(Default)]
pub struct Routes {
    /// How many levels lie above the top.
    pub above: usize,
    /// To where evaluation stands, and how to mark that place.
    pub next: Option<(Vec<usize>, Mark)>,
    /// To where the last step happened, and how to mark that place.
    pub last: Option<(Vec<usize>, Mark)>,
}

impl Outline {
    /// The nodes around `routes`, within the request's budget.
    pub fn near<N: Nodes>(nodes: &N, top: &N::Ref, routes: &Routes, request: &Request) -> Outline {
        let mut outline = Outline {
            above: routes.above,
            style: nodes.style().clone(),
            ..Outline::default()
        };
        let mut survey = Survey::new(nodes, &mut outline, Purpose::Scene(request), routes);
        let start = Visit {
            next: routes.next.is_some().then_some(0),
            last: routes.last.is_some().then_some(0),
            ..Visit::default()
        };
        survey.reach(top, Key::default().child(routes.above), start);
        survey.run();
        survey.tag_shared_parts();
        naming::resolve(&mut outline);
        outline
    }

    /// A term that is in no machine, on one line and within a budget of nodes.
    pub fn brief(program: &Program, term: &Term, budget: usize) -> String {
        Outline::near(
            &Terms(program),
            term,
            &Routes::default(),
            &Request::with_budget(budget),
        )
        .plain(Outline::ROOT)
    }

    /// A clause's left side.
    pub fn heading_of(
        program: &Program,
        clause: &crate::term::Clause,
        style: crate::term::MatchStyle,
    ) -> String {
        Outline {
            style: program.style.clone(),
            ..Outline::default()
        }
        .heading(clause, style)
    }

    /// A definition's body or an expression, in full. `None` if it has more than `most` nodes.
    pub fn of_item(program: &Program, term: &Term, most: usize) -> Option<Outline> {
        Outline::unshared(
            &Terms(program),
            term,
            Visit {
                is_bound: true,
                ..Visit::default()
            },
            None,
            most,
        )
    }

    /// The whole term written out, with the definitions of `program` in place of their names
    /// where that ends. `None` if it has more than `most` nodes.
    pub fn whole<N: Nodes>(
        nodes: &N,
        top: &N::Ref,
        program: Option<&Program>,
        most: usize,
    ) -> Option<Outline> {
        Outline::unshared(nodes, top, Visit::default(), program, most)
    }

    fn unshared<N: Nodes>(
        nodes: &N,
        top: &N::Ref,
        start: Visit,
        program: Option<&Program>,
        most: usize,
    ) -> Option<Outline> {
        let (mut outline, routes) = (
            Outline {
                style: nodes.style().clone(),
                ..Outline::default()
            },
            Routes::default(),
        );
        let mut survey = Survey::new(nodes, &mut outline, Purpose::Whole(most), &routes);
        survey.reach(top, Key::default(), start);
        survey.run();
        let mut done = 0;
        while let Some(part) = outline
            .parts
            .get(done)
            .filter(|_| outline.parts.len() <= most)
        {
            if let (Some(program), &PartKind::Atom(Atom::Global(id, _))) = (program, &part.kind)
                && let definition = program.definition(id)
                && !definition.recursive
                && let Some(body) = definition
                    .as_lambda
                    .as_ref()
                    .or(Some(&definition.body).filter(|_| definition.equations().is_none()))
            {
                let terms = Terms(program);
                let mut survey = Survey::new(&terms, &mut outline, Purpose::Whole(most), &routes);
                survey.describe(body, PartId(done as u32), Visit::default());
                survey.run();
            } else {
                done += 1;
            }
        }
        (outline.parts.len() <= most).then(|| {
            naming::resolve(&mut outline);
            outline
        })
    }
}

#[derive(Clone, Copy)]
enum Purpose<'a> {
    Scene(&'a Request),
    /// Everything up to this many nodes, with sharing undone.
    Whole(usize),
}

/// What is known about a node from the way it was reached.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// How many moves of each route lead here.
    next: Option<usize>,
    last: Option<usize>,
    /// It is the redex's function, or lies on the way to that.
    in_head: bool,
    /// It is the equations of a function that the `let` above it defines.
    is_bound: bool,
    /// How many more levels to look into, even past the budget.
    grace: u8,
}

struct Survey<'a, N: Nodes> {
    nodes: &'a N,
    outline: &'a mut Outline,
    purpose: Purpose<'a>,
    routes: &'a Routes,
    pending: VecDeque<(N::Ref, PartId, Visit)>,
    seen: FxHashMap<Key, PartId>,
}

impl<'a, N: Nodes> Survey<'a, N> {
    fn new(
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
        }
    }

    fn run(&mut self) {
        while let Some((at, id, mut visit)) = self.pending.pop_front() {
            let count = self.outline.parts.len();
            let affordable = match self.purpose {
                Purpose::Whole(most) if count > most => return,
                Purpose::Whole(_) => true,
                Purpose::Scene(request) => {
                    if request.opened.contains(&self.outline[id].key) {
                        visit.grace = 8;
                    }
                    count < request.budget
                        || visit.grace > 0
                        || visit.next.is_some()
                        || visit.last.is_some()
                }
            };
            if affordable || self.nodes.node(&at).children().is_empty() {
                self.describe(&at, id, visit);
            }
        }
    }

    /// The part for a node, made and queued if the node is new.
    fn reach(&mut self, at: &N::Ref, position: Key, visit: Visit) -> PartId {
        let is_scene = matches!(self.purpose, Purpose::Scene(_));
        let indirection = self.nodes.indirection(at).filter(|_| is_scene);
        let identity = match &indirection {
            Some((key, _)) => Some(*key),
            None => self
                .nodes
                .identity(at)
                .filter(|_| !is_scene || visit.is_bound || self.is_worth_sharing(at)),
        };
        let fresh = PartId(self.outline.parts.len() as u32);
        let id = identity
            .filter(|_| is_scene)
            .map_or(fresh, |key| *self.seen.entry(key).or_insert(fresh));
        let on_route = visit.next.is_some() || visit.last.is_some() || visit.in_head;
        if id == fresh {
            let (tag, name) = if is_scene {
                self.nodes.label(at)
            } else {
                (None, None)
            };
            let key = identity.unwrap_or(position);
            let Site { span, node } = self.nodes.site(at);
            let marks = if indirection.is_some() || !is_scene {
                Marks::default()
            } else {
                self.nodes.marks(at)
            };
            let cell = identity.or_else(|| self.nodes.identity(at));
            self.outline.parts.push(Part {
                kind: PartKind::Elided,
                children: 0..0,
                key,
                cell,
                marks,
                span,
                node,
                tag,
                name,
                onward: None,
            });
        }
        match (on_route, id == fresh) {
            (true, _) => self.pending.push_front((at.clone(), id, visit)),
            (false, true) => self.pending.push_back((at.clone(), id, visit)),
            (false, false) => {}
        }
        id
    }

    /// Edges that meet at a bound variable or at the name of a function would only be clutter. So
    /// would those to each number of a Haskell program, except in the step that computes it.
    fn is_worth_sharing(&self, at: &N::Ref) -> bool {
        match self.nodes.node(at) {
            Node::Var(_) | Node::Atom(Atom::Prim(_) | Atom::Con(_)) => false,
            Node::Atom(Atom::Int(_) | Atom::Char(_)) => {
                self.nodes.style().is_lambda() || self.nodes.marks(at).is_last()
            }
            Node::Atom(Atom::Global(..)) => self.nodes.label(at).1.is_some(),
            Node::Form(form) => form.shape.function_name().is_none(),
            _ => true,
        }
    }

    /// Fills in a part. A shared part that a route reaches later is described again, to pass the route on.
    fn describe(&mut self, at: &N::Ref, id: PartId, mut visit: Visit) {
        let is_scene = matches!(self.purpose, Purpose::Scene(_));
        let follow = |route: &Option<(Vec<usize>, Mark)>, moves: Option<usize>| {
            route
                .as_ref()
                .zip(moves)
                .map(|((route, mark), moves)| route.get(moves).copied().ok_or(*mark))
        };
        let (next, last) = (
            follow(&self.routes.next, visit.next),
            follow(&self.routes.last, visit.last),
        );
        if let Some((_, target)) = self.nodes.indirection(at).filter(|_| is_scene) {
            self.outline[id].marks.add(Mark::Overwritten);
            self.outline[id].onward = self.outline[id].onward.or(next.map(|_| 0));
            let child = self.reach(
                &target,
                self.outline[id].key.child(0),
                Visit {
                    last: None,
                    ..visit
                },
            );
            return self.fill(id, PartKind::Indirection, &[child]);
        }
        for arrival in [next, last] {
            if let Some(Err(mark)) = arrival {
                self.outline[id].marks.add(mark);
            }
        }
        if matches!(self.purpose, Purpose::Scene(request) if request.marks_every_redex && self.nodes.is_redex(at))
        {
            self.outline[id].marks.add(Mark::Reducible);
        }
        let node = self.nodes.node(at);
        visit.in_head |= matches!(next, Some(Err(_)));
        let in_use = visit.in_head || matches!(next, Some(Ok(_))) || last.is_some();
        if let Some(kind) = self.folded(at, in_use, visit.is_bound) {
            return self.fill(id, kind, &[]);
        }
        let onward = next
            .and_then(Result::ok)
            .or((visit.in_head && matches!(node, Node::App(_))).then_some(0));
        // A spine that runs in a circle comes back to a part that already has its way on.
        let goes_on = visit.in_head && self.outline[id].onward.is_none();
        self.outline[id].onward = onward
            .and_then(|child| u16::try_from(child).ok())
            .or(self.outline[id].onward);
        let (kind, binds) = match node {
            Node::Var(name) => (
                PartKind::Var {
                    name: *name,
                    binder: self
                        .nodes
                        .binder(at)
                        .map_or(ShownBinder::Nearest, ShownBinder::Keyed),
                },
                0,
            ),
            Node::Atom(atom) => (PartKind::Atom(atom.clone()), 0),
            Node::App(_) => (PartKind::App, 0),
            Node::Lam(lambda, _) => (PartKind::Lam(lambda.parameter), 0),
            Node::Form(form) => (PartKind::Form(form.shape.clone()), form.shape.bound_terms()),
        };
        let (key, first) = (self.outline[id].key, self.outline.links.len());
        let described = self.outline.children(id).to_vec();
        for (position, child) in node.children().iter().enumerate() {
            let onto = |step: Option<Result<usize, Mark>>, moves: Option<usize>| {
                moves.filter(|_| step == Some(Ok(position))).map(|n| n + 1)
            };
            let visit = Visit {
                next: onto(next, visit.next),
                last: onto(last, visit.last),
                in_head: goes_on && onward == Some(position),
                is_bound: position < binds
                    && defines(
                        self.nodes.node(child),
                        node.binders(node.children().len() - 1).get(position),
                    ),
                grace: visit.grace.saturating_sub(1),
            };
            let link = match described.get(position) {
                Some(&known) if visit.next.is_none() && visit.last.is_none() && !visit.in_head => {
                    known
                }
                _ => self.reach(child, key.child(position), visit),
            };
            self.outline.links.push(link);
        }
        self.outline[id].kind = kind;
        self.outline[id].children = first as u32..self.outline.links.len() as u32;
    }

    fn fill(&mut self, id: PartId, kind: PartKind, children: &[PartId]) {
        let first = self.outline.links.len() as u32;
        self.outline.links.extend(children);
        self.outline[id].kind = kind;
        self.outline[id].children = first..self.outline.links.len() as u32;
    }

    /// The leaf that stands for a node with a name or number of its own.
    fn folded(&self, at: &N::Ref, in_use: bool, is_bound: bool) -> Option<PartKind> {
        match (self.nodes.node(at), self.purpose) {
            (Node::Form(form), purpose) => match (&form.shape.kind, purpose) {
                (ShapeKind::Member { names, member }, Purpose::Scene(_)) => {
                    Some(PartKind::Function(names[*member]))
                }
                _ => form
                    .shape
                    .function_name()
                    .filter(|_| !is_bound)
                    .map(PartKind::Function),
            },
            (Node::Atom(Atom::Int(n)), Purpose::Scene(_)) if n.bits() > 4096 => {
                Some(PartKind::Huge(n.bits()))
            }
            (Node::Lam(lambda, _), Purpose::Scene(request))
                if request.spelling != Spelling::Full && !in_use =>
            {
                let number = || {
                    self.numeral(at)
                        .filter(|_| request.spelling == Spelling::Numbers)
                };
                lambda
                    .encodes
                    .as_deref()
                    .cloned()
                    .map(PartKind::Atom)
                    .or_else(|| number().map(PartKind::Numeral))
            }
            _ => None,
        }
    }

    fn numeral(&self, at: &N::Ref) -> Option<u32> {
        const LONGEST: u32 = 100_000;
        let Node::Lam(f, inner) = self.nodes.node(at) else {
            return None;
        };
        let Node::Lam(x, body) = self.nodes.node(inner) else {
            return None;
        };
        let binder_of =
            |variable: &N::Ref| match (self.nodes.node(variable), self.nodes.binder(variable)) {
                (Node::Var(_), Some(binder)) => [at, inner]
                    .iter()
                    .position(|lambda| self.nodes.identity(lambda) == Some(binder)),
                (Node::Var(name), None) => {
                    [f, x].iter().rposition(|lambda| lambda.parameter == *name)
                }
                _ => None,
            };
        let (mut body, mut count) = (body, 0);
        while let Node::App([function, argument]) = self.nodes.node(body)
            && binder_of(function) == Some(0)
            && count < LONGEST
        {
            (body, count) = (argument, count + 1);
        }
        (binder_of(body) == Some(1)).then_some(count)
    }

    /// Keeps a tag only where several edges meet, counting those that pass through an indirection.
    fn tag_shared_parts(&mut self) {
        let outline = &mut *self.outline;
        let mut edges = vec![0u32; outline.parts.len()];
        let parents = outline
            .ids()
            .filter(|&id| !matches!(outline[id].kind, PartKind::Indirection));
        for child in parents
            .flat_map(|id| outline.children(id))
            .chain([&Outline::ROOT])
        {
            edges[child.0 as usize] += 1;
            edges[outline.direct(*child).0 as usize] += u32::from(outline.direct(*child) != *child);
        }
        for (part, edges) in outline.parts.iter_mut().zip(edges) {
            part.tag = (edges > 1).then(|| part.tag.unwrap_or(Tag(0)));
        }
    }
}

/// Whether a node is the equations of the function that it is bound as, and not merely some function.
fn defines<R>(bound: &Node<R>, name: Option<&Name>) -> bool {
    matches!(bound, Node::Form(form) if form.shape.function_name().zip(name).is_some_and(|(own, name)| own.stem() == name.stem()))
}
