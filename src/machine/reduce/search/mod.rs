//! The search for the next redex (Leombruni 4.2). It is kept between steps, so that a step does
//! not start from the root.
//!
//! The search is a stack of *tasks*, each of which brings one subterm to a *goal*. A task unwinds
//! the spine of its subterm and looks for a redex at the head. If something else must be evaluated
//! first, it pushes a task for that, and tries again when that task has finished.
//!
//! - `goals`: one function for each goal
//! - `spine`: unwinding the spine, and acting on what stands at its head
//! - `applicative`: what applicative order evaluates before a call
//! - `known`: what is known of a subterm without searching it
//! - `demand`: why the search went where it did
//! - `trail`: the way back to the last step

mod applicative;
mod demand;
mod goals;
mod known;
mod spine;
mod trail;

pub use demand::{Consumer, Demand};
use goals::{Goal, Phase};
use trail::Trail;

use super::{Redex, Store};
use crate::machine::paged::PagedStack;
use crate::machine::{End, Order, Status};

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

#[derive(Clone, Debug)]
struct SearchTask {
    goal: Goal,
    phase: Phase,
    demand: Demand,
    /// The depth of the subterm.
    base: usize,
    /// The depth to go back to afterwards.
    back: usize,
}

#[derive(Clone)]
pub struct Search {
    pub order: Order,
    reach: Reach,
    tasks: PagedStack<SearchTask>,
    trail: Option<Trail>,
    /// The least depth that the focus has had since the last step.
    pub least: usize,
}

impl Search {
    pub fn new(order: Order, reach: Reach) -> Search {
        let mut search = Search::without_tasks(order, reach);
        search.begin();
        search
    }

    fn without_tasks(order: Order, reach: Reach) -> Search {
        Search {
            order,
            reach,
            tasks: PagedStack::default(),
            trail: None,
            least: 0,
        }
    }

    /// Moves the focus to the next redex, or says why there is none.
    pub fn run<S: Store>(&mut self, store: &mut S) -> Found<S::Ref> {
        while let Some(task) = self.tasks.last() {
            let SearchTask { phase, base, .. } = *task;
            let found = match task.goal {
                Goal::WeakHead => self.seek_weak_head_normal_form(store, base),
                Goal::HeadNormal => self.seek_head_normal_form(store, base),
                Goal::Value => self.seek_value(store, base),
                Goal::Settled => self.settle(store, base, phase),
                Goal::Normal => self.seek_normal_form(store, phase),
            };
            if let Some(found) = found {
                return found;
            }
        }
        Found::End(self.end_without_redex(store))
    }

    fn end_without_redex(&self, store: &impl Store) -> End {
        let is_finite = store.unfolded_size().is_some();
        match self.reach {
            Reach::WeakHead => End::new(Status::Done, "weak head normal form"),
            Reach::Head => End::new(Status::Done, "head normal form"),
            Reach::Value if is_finite => End::new(Status::Done, "value"),
            Reach::NormalForm if is_finite => End::new(Status::Done, "normal form"),
            Reach::Value | Reach::NormalForm => End::new(
                Status::Loop,
                "no redex is left, but the graph has a cycle: the term it stands for is endless",
            ),
        }
    }

    /// Leaves one task, for the whole term.
    fn begin(&mut self) {
        let goal = match (self.reach, self.order) {
            (Reach::NormalForm, _) => Goal::Normal,
            (Reach::Head, _) => Goal::HeadNormal,
            (Reach::Value, _) => Goal::Settled,
            (Reach::WeakHead, Order::Normal) => Goal::WeakHead,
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

    /// Drops the search, and moves the focus up to `depth` and then down along `route`.
    pub fn jump(&mut self, store: &mut impl Store, depth: usize, route: &[usize]) {
        self.up_to(store, depth);
        descend(store, route);
        self.tasks.clear();
        self.push(Goal::WeakHead, Demand::Chosen, 0, 0);
    }

    /// Has `rewrite` replace the subterm at `depth` on the path with one that it reduces to. The tasks
    /// that were inside it are dropped, and the one around it starts again.
    pub fn rewrite_at<S: Store>(
        &mut self,
        store: &mut S,
        depth: usize,
        rewrite: impl FnOnce(&mut S),
    ) {
        self.up_to(store, depth);
        rewrite(store);
        self.least = depth;
        self.lose_trail();
        while let Some(&SearchTask { base, back, .. }) = self.tasks.last()
            && base > depth
        {
            self.tasks.pop();
            self.up_to(store, back);
        }
        self.set_phase(Phase::Start);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.tasks.bytes()
    }

    pub fn unshared_bytes(&self) -> usize {
        self.tasks.unshared_bytes()
    }

    #[inline(always)]
    fn push(&mut self, goal: Goal, demand: Demand, base: usize, back: usize) {
        self.tasks.push(SearchTask {
            goal,
            phase: Phase::Start,
            demand,
            base,
            back,
        });
    }

    /// Starts a task on the subterm that `route` leads to from the focus.
    fn enter(&mut self, store: &mut impl Store, route: &[usize], goal: Goal, demand: Demand) {
        let back = store.depth();
        descend(store, route);
        self.push(goal, demand, store.depth(), back);
    }

    fn set_phase(&mut self, phase: Phase) {
        if let Some(task) = self.tasks.last_mut() {
            task.phase = phase;
        }
    }

    /// Ends the top task, and records that its subterm has reached the goal.
    #[inline]
    fn finish(&mut self, store: &mut impl Store) {
        if let Some(task) = self.tasks.pop() {
            self.up_to(store, task.base);
            store.learn(task.goal.facts());
            self.up_to(store, task.back);
        }
    }

    #[inline(always)]
    fn up_to(&mut self, store: &mut impl Store, depth: usize) {
        self.least = self.least.min(depth);
        while store.depth() > depth {
            let child = store.up();
            self.extend_trail(store.depth(), child);
        }
    }

    /// Ends the run, and blames the node at `depth` on the path.
    fn halt<S: Store>(
        &mut self,
        store: &mut S,
        depth: usize,
        status: Status,
        reason: impl Into<String>,
    ) -> Found<S::Ref> {
        self.stop(store, depth, End::new(status, reason))
    }

    /// The tasks are kept, so a search that only waits can be run on.
    fn stop<S: Store>(&mut self, store: &mut S, depth: usize, end: End) -> Found<S::Ref> {
        self.up_to(store, depth);
        Found::End(End {
            span: store.site(store.focus()).span,
            ..end
        })
    }
}

#[inline]
fn descend(store: &mut impl Store, route: &[usize]) {
    for &child in route {
        store.down(child);
    }
}
