//! What a machine that rewrites the user's own terms lets a calculation see.
//!
//! The *path* is the nodes from the root down to the next redex, and a *depth* is a place on it.

use std::rc::Rc;

use super::Event;
use crate::scene::{Excerpt, Structure};
use crate::term::{Clause, Match, Shape};

pub trait Followed {
    fn structure(&self) -> Structure;

    /// The length of the path.
    fn depth(&self) -> usize;

    /// A depth above which the path is as it was before the last step, when `earlier` led along it.
    fn unchanged_above(&self, earlier: &[usize]) -> usize;

    /// The child positions that lead from the node at `depth` to the next redex.
    fn route_from(&self, depth: usize) -> Vec<usize>;

    /// The node at `depth`, with all that is at most `levels` below it or below the path.
    fn around_path(&self, depth: usize, levels: usize) -> Excerpt;

    /// The subterm at `depth`, or about `most` of its nodes: those near the path, and near the end
    /// of `other_route`.
    fn subterm(&self, depth: usize, other_route: &[usize], most: usize) -> Excerpt;

    /// The next step, if there is one.
    fn upcoming(&self) -> Option<Upcoming>;
}

pub enum Upcoming {
    /// It contracts the redex at the end of the path, by this clause if it applies one.
    Redex(Event, Option<ChosenClause>),
    /// It only moves or copies bindings, and the state before it is not worth a look.
    Bookkeeping,
    /// It is a step of the calculation by itself, for this reason.
    Whole(Event, &'static str),
}

/// One of the clauses of a function, a `case` or a lambda.
#[derive(Clone, Debug)]
pub struct ChosenClause {
    shape: Rc<Shape>,
    pub index: usize,
}

impl ChosenClause {
    /// `None` if the shape has no such clause.
    pub fn new(shape: &Rc<Shape>, index: usize) -> Option<ChosenClause> {
        shape.as_match()?.clauses.get(index)?;
        let shape = shape.clone();
        Some(ChosenClause { shape, index })
    }

    pub fn matcher(&self) -> &Match {
        self.shape
            .as_match()
            .expect("it was made from a shape that has clauses")
    }

    pub fn clause(&self) -> &Clause {
        &self.matcher().clauses[self.index]
    }
}
