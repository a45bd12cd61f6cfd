//! The search for the next redex, kept between steps so that a step does not start from the root.
//!
//! It is a stack of tasks, each of which brings one subterm to a *goal*. A task unwinds the spine
//! of its subterm; in applicative order it then has the operands evaluated; and it asks
//! [`analyse`] what the head makes of them. Once there is no redex at the head, it walks back up
//! the spine through the arguments, left to right.

use std::rc::Rc;

use super::analyse::{Analysis, analyse, inspect, is_lambda, matcher};
use super::analyse::{StoredCall, is_eta};
use super::{BodyStore, Redex, Store};

use crate::machine::values::{Obstacle, Seen};
use crate::machine::{End, Order, Status};
use crate::term::{
    Atom, DefinitionId, Facts, MatchStyle, Name, Node, Prim, Program, ShapeKind, deep,
};

/// Where a strategy stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    WeakHead,
    /// Under lambdas, but into no argument that is not needed.
    Head,
    /// Into the fields of data, but into no function.
    Value,
    NormalForm,
}

#[derive(Clone, Debug)]
pub enum Found<R> {
    /// The focus is its root.
    Redex(Redex<R>),
    End(End),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    /// Weak head normal form, by the outermost redex.
    Head,
    /// The same, and so for the body of a lambda.
    HeadNormal,
    /// Weak head normal form, operands first.
    Value,
    /// No redex, except in branches that wait for a variable.
    Settled,
    /// Settled, and then each such branch in turn brought to normal form.
    Normal,
}

impl Goal {
    fn facts(self) -> Facts {
        match self {
            Goal::Head | Goal::HeadNormal => Facts::NONE,
            Goal::Value => Facts::VALUE,
            Goal::Settled => Facts::SETTLED,
            Goal::Normal => Facts::NORMAL,
        }
    }
}

/// Why the search went into a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    None,
    /// A built-in or a pattern cannot go on without the argument at this position.
    Needed(Consumer, usize),
    /// The same, for a built-in that a guard is waiting for.
    Guarding(Prim, usize),
    /// The order evaluates arguments before the call.
    Argument,
    /// The order evaluates a function's body before the call.
    Function,
    /// It is the body of a lambda that nothing applies.
    Body,
    Branch,
    /// The user picked it.
    Chosen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumer {
    BuiltIn(Prim),
    Function(Name),
    Pattern,
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// The focus is somewhere on the spine.
    Unwind,
    /// The focus is the head with `taken` arguments.
    Arguments { taken: usize, prim: Option<Prim> },
    /// The focus is the subterm, and its children before `next` are in normal form.
    Children { next: usize },
}

#[derive(Clone, Debug)]
struct SearchTask {
    goal: Goal,
    phase: Phase,
    demand: Demand,
    /// The depth of the subterm, and the depth to go back to afterwards.
    base: usize,
    back: usize,
}

#[derive(Clone)]
pub struct Search {
    pub order: Order,
    reach: Reach,
    tasks: Vec<SearchTask>,
    trail: Option<Trail>,
    /// The least depth that the focus has had since the last step.
    pub least: usize,
}

/// The way back to the last step: up to depth `fork`, then down by `moves`, last move first.
#[derive(Clone)]
struct Trail {
    fork: usize,
    moves: Vec<usize>,
}

/// Further than this, the last step is out of sight.
const LONGEST_TRAIL: usize = 64;

impl Search {
    pub fn new(order: Order, reach: Reach) -> Search {
        let mut search = Search {
            order,
            reach,
            tasks: Vec::new(),
            trail: None,
            least: 0,
        };
        search.begin();
        search
    }

    fn begin(&mut self) {
        let goal = match (self.reach, self.order) {
            (Reach::NormalForm, _) => Goal::Normal,
            (Reach::Head, _) => Goal::HeadNormal,
            (Reach::Value, _) => Goal::Settled,
            (Reach::WeakHead, Order::Normal) => Goal::Head,
            (Reach::WeakHead, Order::Applicative) => Goal::Value,
        };
        self.tasks.clear();
        self.push(goal, Demand::None, 0, 0);
    }

    pub fn restart(&mut self, store: &mut impl Store) {
        self.up_to(store, 0);
        store.forget_facts();
        self.begin();
    }

    pub fn note_step(&mut self, store: &impl Store) {
        let mut moves = self
            .trail
            .take()
            .map(|trail| trail.moves)
            .unwrap_or_default();
        moves.clear();
        self.trail = Some(Trail {
            fork: store.depth(),
            moves,
        });
        self.least = store.depth();
    }

    pub fn lose_trail(&mut self) {
        self.trail = None;
    }

    /// The route to the last step from the node at depth `top`, given the `route` to the focus.
    pub fn way_back(&self, top: usize, route: &[usize]) -> Option<Vec<usize>> {
        let Trail { fork, moves } = self.trail.as_ref()?;
        Some(
            route[..fork.checked_sub(top)?]
                .iter()
                .chain(moves.iter().rev())
                .copied()
                .collect(),
        )
    }

    /// Why the search is where it is.
    pub fn demand(&self) -> Demand {
        // A branch is a task for normal form with a task for settling on top of it.
        let nearest = self
            .tasks
            .iter()
            .rev()
            .take(2)
            .map(|task| task.demand)
            .find(|&demand| demand != Demand::None);
        let mut waiting = self
            .tasks
            .iter()
            .rev()
            .take(8)
            .map_while(|task| match task.demand {
                Demand::Needed(Consumer::BuiltIn(prim), _) => Some(prim),
                _ => None,
            });
        match nearest {
            Some(Demand::Needed(Consumer::BuiltIn(prim), position))
                if prim != Prim::Guard && waiting.any(|prim| prim == Prim::Guard) =>
            {
                Demand::Guarding(prim, position)
            }
            other => other.unwrap_or(Demand::None),
        }
    }

    pub fn bytes(&self) -> usize {
        self.tasks.len() * size_of::<SearchTask>()
    }

    pub fn run<S: Store>(&mut self, store: &mut S) -> Found<S::Ref> {
        while let Some(task) = self.tasks.last() {
            let (goal, base) = (task.goal, task.base);
            let found = match task.phase {
                Phase::Unwind => self.unwind(store, goal, base),
                Phase::Arguments { taken: 0, .. } if self.is_eta_next(store) => {
                    self.set_phase(Phase::Unwind);
                    Some(Found::Redex(Redex::Eta))
                }
                Phase::Arguments { taken, prim } => {
                    self.next_argument(store, base, taken, prim);
                    None
                }
                Phase::Children { next } => self.next_child(store, next),
            };
            if let Some(found) = found {
                return found;
            }
        }
        Found::End(match (self.reach, store.unfolded_size()) {
            (Reach::WeakHead, _) => End::new(Status::Done, "weak head normal form"),
            (Reach::Head, _) => End::new(Status::Done, "head normal form"),
            (Reach::Value, Some(_)) => End::new(Status::Done, "value"),
            (Reach::NormalForm, Some(_)) => End::new(Status::Done, "normal form"),
            (_, None) => End::new(
                Status::Loop,
                "no redex is left, but the graph has a cycle: the term it stands for is endless",
            ),
        })
    }

    /// In applicative order, the body of the lambda comes first.
    fn is_eta_next<S: Store>(&self, store: &S) -> bool {
        is_eta(store, store.focus())
            && (self.order == Order::Normal
                || !is_pending(
                    store,
                    &store.node(store.focus()).children()[0],
                    Goal::Settled,
                ))
    }

    /// Drops the search, and moves the focus to the node at `depth` above it and then along `route`.
    pub fn jump(&mut self, store: &mut impl Store, depth: usize, route: &[usize]) {
        self.up_to(store, depth);
        route.iter().for_each(|&child| store.down(child));
        self.tasks.clear();
        self.push(Goal::Head, Demand::Chosen, 0, 0);
    }

    fn push(&mut self, goal: Goal, demand: Demand, base: usize, back: usize) {
        let phase = if goal == Goal::Normal {
            Phase::Children { next: 0 }
        } else {
            Phase::Unwind
        };
        self.tasks.push(SearchTask {
            goal,
            phase,
            demand,
            base,
            back,
        });
    }

    /// Starts a task on the subterm that `route` leads to from the focus.
    fn enter(&mut self, store: &mut impl Store, route: &[usize], goal: Goal, demand: Demand) {
        let back = store.depth();
        route.iter().for_each(|&child| store.down(child));
        self.push(goal, demand, store.depth(), back);
    }

    fn set_phase(&mut self, phase: Phase) {
        if let Some(task) = self.tasks.last_mut() {
            task.phase = phase;
        }
    }

    fn finish(&mut self, store: &mut impl Store) {
        if let Some(task) = self.tasks.pop() {
            self.up_to(store, task.base);
            store.learn(task.goal.facts());
            self.up_to(store, task.back);
        }
    }

    fn up_to(&mut self, store: &mut impl Store, depth: usize) {
        self.least = self.least.min(depth);
        while store.depth() > depth {
            let child = store.up();
            match &mut self.trail {
                Some(trail) if store.depth() >= trail.fork => {}
                Some(trail) if trail.moves.len() < LONGEST_TRAIL => {
                    trail.moves.push(child);
                    trail.fork -= 1;
                }
                _ => self.trail = None,
            }
        }
    }

    fn halt<S: Store>(
        &mut self,
        store: &mut S,
        depth: usize,
        status: Status,
        reason: impl Into<String>,
    ) -> Option<Found<S::Ref>> {
        self.up_to(store, depth);
        Some(Found::End(End {
            span: store.site(store.focus()).span,
            ..End::new(status, reason)
        }))
    }

    fn unwind<S: Store>(
        &mut self,
        store: &mut S,
        goal: Goal,
        base: usize,
    ) -> Option<Found<S::Ref>> {
        let done_with = Facts::NEUTRAL.with(goal.facts());
        while matches!(store.node(store.focus()), Node::App(_))
            && !store.facts(store.focus()).has(done_with)
        {
            if store.depth() - base > store.longest_spine() {
                return self.halt(
                    store,
                    base,
                    Status::Loop,
                    "this application is its own function: a black hole",
                );
            }
            store.down(0);
        }
        let (head, count) = (store.depth(), store.depth() - base);
        if self.order == Order::Applicative
            && goal != Goal::Head
            && self.enter_operand(store, goal, count)
        {
            return None;
        }
        let verdict = match (
            analyse(&StoredCall::at_focus(store), store.focus(), count),
            store.node(store.focus()),
        ) {
            (Analysis::Value, &Node::Atom(Atom::Global(id, _)))
                if count == 0
                    && !known(store, store.focus()).has(if goal == Goal::HeadNormal {
                        Facts::NORMAL
                    } else {
                        goal.facts()
                    }) =>
            {
                Analysis::Redex(0, Redex::Unfold(id))
            }
            (verdict, _) => verdict,
        };
        match verdict {
            Analysis::Redex(taken, redex) => {
                if self.reach == Reach::WeakHead
                    && self.order == Order::Applicative
                    && passes_non_value(store, taken, &redex)
                {
                    let reason = "call by value passes only values, and this argument waits for a free variable";
                    return self.halt(store, head - taken, Status::Stuck, reason);
                }
                self.up_to(store, head - taken);
                return Some(Found::Redex(redex));
            }
            Analysis::Blocked(taken, Obstacle::Halt(status, reason)) => {
                return self.halt(store, head - taken, status, reason);
            }
            Analysis::Blocked(_, Obstacle::Needs(position, inside)) => {
                return self.enter_needed(store, position, &inside);
            }
            Analysis::Blocked(taken, Obstacle::Variable) if taken > 0 => {
                self.up_to(store, head - taken);
                store.learn(Facts::NEUTRAL);
                (0..taken).for_each(|_| store.down(0));
            }
            Analysis::Blocked(_, Obstacle::Variable) | Analysis::Value => {}
        }
        let is_function = !matches!(
            store.node(store.focus()),
            Node::Var(_) | Node::App(_) | Node::Atom(Atom::Con(_) | Atom::Free(_))
        );
        match (goal, store.node(store.focus())) {
            (Goal::HeadNormal, Node::Lam(..)) => {
                store.down(0);
                self.tasks
                    .last_mut()
                    .into_iter()
                    .for_each(|task| (task.base, task.demand) = (base + 1, Demand::Body));
            }
            (Goal::Settled, _) if self.reach == Reach::Value && is_function => self.finish(store),
            (Goal::Settled, &Node::Atom(Atom::Prim(prim))) => self.set_phase(Phase::Arguments {
                taken: 0,
                prim: Some(prim),
            }),
            (Goal::Settled, _) => self.set_phase(Phase::Arguments {
                taken: 0,
                prim: None,
            }),
            _ => self.finish(store),
        }
        None
    }

    /// Applicative order: the function, then each argument the call takes, and only then the call.
    fn enter_operand<S: Store>(&mut self, store: &mut S, goal: Goal, count: usize) -> bool {
        let head = store.node(store.focus());
        // A fixed point unrolls before anything is reduced inside its lambda.
        let goal = if matches!(head, Node::Atom(Atom::Prim(prim)) if prim.is_fixed_point()) {
            Goal::Value
        } else {
            goal
        };
        let operands = match head {
            Node::Lam(_, body)
                if count > 0 && goal == Goal::Settled && is_pending(store, body, goal) =>
            {
                self.enter(store, &[0], goal, Demand::Function);
                return true;
            }
            Node::Form(form)
                if matches!(form.shape.kind, ShapeKind::Let(_))
                    && is_pending(store, &form.children[0], goal) =>
            {
                self.enter(store, &[0], goal, Demand::Argument);
                return true;
            }
            Node::Lam(..) => 1,
            _ if is_lambda(store, head) => {
                usize::from(known(store, store.focus()).has(goal.facts()))
            }
            Node::Atom(Atom::Prim(prim)) => (0..prim.arity())
                .take_while(|&position| !prim.is_branch(position))
                .count(),
            Node::Atom(Atom::Con(constructor)) => constructor.arity(),
            _ => matcher(store, head).map_or(0, |matcher| matcher.arity),
        };
        let Some(position) = (0..operands.min(count))
            .find(|&position| is_pending(store, store.argument(position), goal))
        else {
            return false;
        };
        self.up_to(store, store.depth() - position - 1);
        self.enter(store, &[1], goal, Demand::Argument);
        true
    }

    fn enter_needed<S: Store>(
        &mut self,
        store: &mut S,
        position: usize,
        inside: &[usize],
    ) -> Option<Found<S::Ref>> {
        let head = store.node(store.focus());
        let consumer = match (head, matcher(store, head).map(|matcher| matcher.style)) {
            (Node::Atom(Atom::Prim(prim)), _) => Consumer::BuiltIn(*prim),
            (_, Some(MatchStyle::Equations(name))) => Consumer::Function(name),
            _ => Consumer::Pattern,
        };
        let needed = inside.iter().fold(store.argument(position), |at, &child| {
            &store.node(at).children()[child]
        });
        let is_black_hole = store.is_on_path(needed);
        self.up_to(store, store.depth() - position - 1);
        let back = store.depth();
        [1].iter()
            .chain(inside)
            .for_each(|&child| store.down(child));
        self.push(
            Goal::Head,
            Demand::Needed(consumer, position),
            store.depth(),
            back,
        );
        match is_black_hole {
            true => self.halt(
                store,
                store.depth(),
                Status::Loop,
                "this value is needed to compute itself: a black hole",
            ),
            false => None,
        }
    }

    /// There is no redex at the head. Settles a lambda's body, or one more argument.
    fn next_argument<S: Store>(
        &mut self,
        store: &mut S,
        base: usize,
        taken: usize,
        prim: Option<Prim>,
    ) {
        let node = store.node(store.focus());
        match node {
            Node::Lam(_, body) if is_pending(store, body, Goal::Settled) => {
                return self.enter(store, &[0], Goal::Settled, Demand::Body);
            }
            Node::App([_, argument])
                if taken > 0
                    && !prim.is_some_and(|prim| prim.is_branch(taken - 1))
                    && is_pending(store, argument, Goal::Settled) =>
            {
                return self.enter(store, &[1], Goal::Settled, Demand::None);
            }
            _ => {}
        }
        let is_normal = |child: &S::Ref| known(store, child).has(Facts::NORMAL);
        let mut facts = if !node.children().is_empty() && node.children().iter().all(is_normal) {
            Facts::NORMAL
        } else {
            Facts::SETTLED
        };
        if let Node::App([function, _]) = node
            && known(store, function).has(Facts::NEUTRAL)
        {
            facts = facts.with(Facts::NEUTRAL);
        }
        store.learn(facts);
        if store.depth() == base {
            self.finish(store);
        } else {
            self.up_to(store, store.depth() - 1);
            self.set_phase(Phase::Arguments {
                taken: taken + 1,
                prim,
            });
        }
    }

    fn next_child<S: Store>(&mut self, store: &mut S, next: usize) -> Option<Found<S::Ref>> {
        let facts = known(store, store.focus());
        let node = store.node(store.focus());
        // ERROR as a branch that may never be taken is a constant like any other.
        let unfinished = |child: &S::Ref| {
            is_pending(store, child, Goal::Normal)
                && !matches!(store.node(child), Node::Atom(Atom::Prim(Prim::Error)))
        };
        if facts.has(Facts::NORMAL) {
            self.finish(store);
        } else if next == 0 && !facts.has(Facts::SETTLED) {
            self.enter(store, &[], Goal::Settled, Demand::None);
        } else if let &Node::Atom(Atom::Global(id, _)) = node {
            return Some(Found::Redex(Redex::Unfold(id)));
        } else if let Some(position) =
            (next..node.children().len()).find(|&position| unfinished(&node.children()[position]))
        {
            let is_branch = !known(store, &node.children()[position]).has(Facts::SETTLED);
            self.set_phase(Phase::Children { next: position + 1 });
            self.enter(
                store,
                &[position],
                Goal::Normal,
                if is_branch {
                    Demand::Branch
                } else {
                    Demand::None
                },
            );
        } else {
            self.finish(store);
        }
        None
    }
}

/// Whether the search still has to go into a subterm. It never goes round a cycle.
fn is_pending<S: Store>(store: &S, at: &S::Ref, goal: Goal) -> bool {
    !known(store, at).has(goal.facts()) && !store.is_on_path(at)
}

/// Sabel 3.5: the argument of a call by value must be an abstraction, a variable or data.
fn passes_non_value<S: Store>(store: &S, taken: usize, redex: &Redex<S::Ref>) -> bool {
    let waits = |at: &S::Ref| {
        matches!(
            (store.node(at), inspect(store, at)),
            (Node::App(_), Seen::Neutral)
        )
    };
    match redex {
        Redex::Beta | Redex::Clause { .. } => {
            (0..taken).any(|position| waits(store.argument(position)))
        }
        Redex::Let => waits(&store.node(store.focus()).children()[0]),
        _ => false,
    }
}

/// What is known of a node, from earlier searches or at a glance.
fn known<S: Store>(store: &S, at: &S::Ref) -> Facts {
    match store.node(at) {
        Node::App(_) | Node::Lam(..) => store.facts(at),
        Node::Var(_) | Node::Atom(Atom::Free(_)) => Facts::NORMAL.with(Facts::NEUTRAL),
        Node::Atom(Atom::Prim(Prim::Error | Prim::BlackHole)) => Facts::NONE,
        Node::Atom(Atom::Global(id, _)) => definition_facts::<S::Body>(store.program(), *id),
        Node::Atom(_) => Facts::NORMAL,
        form => match matcher(store, form).map(|matcher| matcher.style) {
            Some(MatchStyle::Equations(_)) => Facts::NORMAL,
            _ => store.facts(at),
        },
    }
}

/// A name needs unfolding only where the term it stands for has a redex to offer. So a function
/// whose body is already reduced stays a name until it is applied, and data is always unfolded.
fn definition_facts<B: BodyStore>(program: &Rc<Program>, id: DefinitionId) -> Facts {
    let definition = program.definition(id);
    if let Some(facts) = definition.facts.get() {
        return facts;
    }
    let mut facts = match definition.equations() {
        Some(_) => Facts::NORMAL,
        None if definition.is_lambda() => Facts::VALUE,
        None => Facts::NONE,
    };
    for goal in [Goal::Settled, Goal::Normal] {
        // A definition that meets itself sees what is known so far, and is unfolded.
        definition.facts.set(Some(facts));
        let mut search = Search {
            order: Order::Normal,
            reach: Reach::WeakHead,
            tasks: Vec::new(),
            trail: None,
            least: 0,
        };
        search.push(goal, Demand::None, 0, 0);
        let mut is_reduced = || {
            deep(|| {
                matches!(
                    search.run(&mut B::of(program, &definition.body)),
                    Found::End(End {
                        status: Status::Done,
                        ..
                    })
                )
            })
        };
        if definition.is_lambda() && is_reduced() {
            facts = goal.facts();
        }
    }
    definition.facts.set(Some(facts));
    facts
}
