//! The table of strategies. A row here is all that the commands and the screens know of one.

use std::rc::Rc;

use super::Machine;
use super::graph::Graph;
use super::reduce::{Reach, Reducer};
use super::tree::Zipper;
use crate::term::{Entry, Program};

/// Whether a function is entered before its argument is evaluated, or after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Normal,
    Applicative,
}

#[derive(Debug)]
pub struct Strategy {
    pub name: &'static str,
    /// The machine and the order, for a heading.
    pub title: &'static str,
    pub summary: &'static str,
    pub order: Order,
    /// The same machine in the other order.
    opposite: &'static str,
    start: fn(&Rc<Program>, &Entry, Order) -> Box<dyn Machine>,
}

pub static STRATEGIES: &[Strategy] = &[
    Strategy {
        name: "graph",
        title: "graph · normal order",
        summary: "shares arguments, overwrites each redex",
        order: Order::Normal,
        opposite: "graph-applicative",
        start: graph,
    },
    Strategy {
        name: "graph-applicative",
        title: "graph · applicative order",
        summary: "the same, but arguments first",
        order: Order::Applicative,
        opposite: "graph",
        start: graph,
    },
    Strategy {
        name: "normal",
        title: "tree · normal order",
        summary: "leftmost outermost; copies arguments",
        order: Order::Normal,
        opposite: "applicative",
        start: tree,
    },
    Strategy {
        name: "applicative",
        title: "tree · applicative order",
        summary: "leftmost innermost; arguments first",
        order: Order::Applicative,
        opposite: "normal",
        start: tree,
    },
    Strategy {
        name: "name",
        title: "tree · call by name",
        summary: "outermost, and never under a lambda",
        order: Order::Normal,
        opposite: "value",
        start: weak_tree,
    },
    Strategy {
        name: "value",
        title: "tree · call by value",
        summary: "arguments first, never under a lambda",
        order: Order::Applicative,
        opposite: "name",
        start: weak_tree,
    },
];

fn graph(program: &Rc<Program>, entry: &Entry, order: Order) -> Box<dyn Machine> {
    Box::new(Reducer::new(Graph::new(program, &entry.term), entry.output, order, Reach::NormalForm))
}

fn tree(program: &Rc<Program>, entry: &Entry, order: Order) -> Box<dyn Machine> {
    Box::new(Reducer::new(Zipper::new(program, &entry.term), entry.output, order, Reach::NormalForm))
}

fn weak_tree(program: &Rc<Program>, entry: &Entry, order: Order) -> Box<dyn Machine> {
    Box::new(Reducer::new(Zipper::new(program, &entry.term), entry.output, order, Reach::WeakHead))
}

impl PartialEq for Strategy {
    fn eq(&self, other: &Strategy) -> bool {
        self.name == other.name
    }
}

impl Strategy {
    pub fn named(name: &str) -> Option<&'static Strategy> {
        STRATEGIES.iter().find(|strategy| strategy.name == name)
    }

    /// The one to use when none is asked for.
    pub fn standard() -> &'static Strategy {
        &STRATEGIES[0]
    }

    pub fn opposite(&'static self) -> &'static Strategy {
        Strategy::named(self.opposite).unwrap_or(self)
    }

    pub fn start(&self, program: &Rc<Program>, entry: &Entry) -> Box<dyn Machine> {
        (self.start)(program, entry, self.order)
    }
}
