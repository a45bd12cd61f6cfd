//! Making the machine that a row of the table stands for.

use std::rc::Rc;

use crate::machine::{
    Dialect, End, Graph, Inference, Machine, Order, Reach, Reducer, Tuning, Zipper,
};
use crate::stages::{Abstraction, Laziness, combinators, lift, narrowed};
use crate::term::{Entry, Program};
use crate::types::{Algorithm, Settings};

pub fn graph(program: &Rc<Program>, entry: &Entry, order: Order, _: Tuning) -> Box<dyn Machine> {
    on_graph(program, entry, order, Dialect::Plain)
}

pub fn on_graph(
    program: &Rc<Program>,
    entry: &Entry,
    order: Order,
    dialect: Dialect,
) -> Box<dyn Machine> {
    let reach = if matches!(dialect, Dialect::Plain | Dialect::FullyLazy) {
        Reach::NormalForm
    } else {
        Reach::Value
    };
    Box::new(Reducer::new(
        Graph::new(program, &entry.term, dialect),
        entry.output,
        order,
        reach,
    ))
}

/// Graph reduction of the supercombinators that lambda lifting makes of the program.
pub fn lifted(program: &Program, entry: &Entry, laziness: Laziness) -> Box<dyn Machine> {
    let (lifted, _, _) = lift(&narrowed(program, entry), laziness, usize::MAX);
    let lifted = Rc::new(lifted);
    on_graph(
        &lifted,
        &lifted.entries[0],
        Order::Normal,
        Dialect::Supercombinators,
    )
}

/// Graph reduction of the program compiled to combinators.
pub fn compiled(program: &Rc<Program>, entry: &Entry) -> Box<dyn Machine> {
    match combinators(&narrowed(program, entry), Abstraction::Turner).map(Rc::new) {
        Ok(compiled) => on_graph(
            &compiled,
            &compiled.entries[0],
            Order::Normal,
            Dialect::Combinators,
        ),
        Err(limit) => Box::new(Reducer::halted(
            Zipper::new(program, &entry.term),
            entry.output,
            End::caused_by(limit),
        )),
    }
}

pub fn tree(program: &Rc<Program>, entry: &Entry, order: Order, _: Tuning) -> Box<dyn Machine> {
    on_tree(program, entry, order, Reach::NormalForm)
}

pub fn weak_tree(
    program: &Rc<Program>,
    entry: &Entry,
    order: Order,
    _: Tuning,
) -> Box<dyn Machine> {
    on_tree(program, entry, order, Reach::WeakHead)
}

pub fn on_tree(
    program: &Rc<Program>,
    entry: &Entry,
    order: Order,
    reach: Reach,
) -> Box<dyn Machine> {
    Box::new(Reducer::new(
        Zipper::new(program, &entry.term),
        entry.output,
        order,
        reach,
    ))
}

pub fn inference(
    program: &Rc<Program>,
    entry: &Entry,
    algorithm: Algorithm,
    tuning: Tuning,
) -> Box<dyn Machine> {
    let settings = Settings {
        algorithm,
        ..tuning.typing
    };
    Box::new(Inference::new(program, entry, settings))
}
