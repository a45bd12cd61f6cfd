//! Applicative order: the function, then each argument that the call takes, and only then the
//! call. The parts that come before the call are its *operands*.

use super::known::{is_pending, known};
use super::{Demand, Goal, Search};
use crate::machine::reduce::analyse::{inspect, is_lambda, matcher};
use crate::machine::reduce::{Redex, Store};
use crate::machine::values::Seen;
use crate::term::child::{ARGUMENT, LAMBDA_BODY, LET_BOUND};
use crate::term::{Atom, Node, ShapeKind};

/// An operand, and the goal that it has yet to reach.
pub struct Operand {
    place: Place,
    goal: Goal,
}

enum Place {
    /// The body of the lambda that is applied.
    Body,
    /// The term that a `let` binds.
    Bound,
    /// The argument at this position.
    Argument(usize),
}

/// With the focus at a head that has this many `arguments`, the first operand still to evaluate.
pub fn pending_operand(store: &impl Store, goal: Goal, arguments: usize) -> Option<Operand> {
    let head = store.node(store.focus());
    let goal = match head {
        // A fixed point unrolls before anything is reduced inside its lambda.
        Node::Atom(Atom::Prim(prim)) if prim.is_fixed_point() => Goal::Value,
        _ => goal,
    };
    let place = match head {
        Node::Lam(_, body)
            if arguments > 0 && goal == Goal::Settled && is_pending(store, body, goal) =>
        {
            Place::Body
        }
        Node::Form(form)
            if matches!(form.shape.kind, ShapeKind::Let(_))
                && is_pending(store, &form.children[LET_BOUND], goal) =>
        {
            Place::Bound
        }
        _ => {
            let operands = arguments_before_call(store, head, goal).min(arguments);
            let position = (0..operands)
                .find(|&position| is_pending(store, store.argument(position), goal))?;
            Place::Argument(position)
        }
    };
    Some(Operand { place, goal })
}

/// How many arguments are evaluated before `head`, which is in focus, is called.
fn arguments_before_call<S: Store>(store: &S, head: &Node<S::Ref>, goal: Goal) -> usize {
    match head {
        Node::Lam(..) => 1,
        // A name for a lambda is unfolded first if its body has work left in it.
        _ if is_lambda(store, head) => usize::from(known(store, store.focus()).has(goal.facts())),
        Node::Atom(Atom::Prim(prim)) => (0..prim.arity())
            .take_while(|&position| !prim.is_branch(position))
            .count(),
        Node::Atom(Atom::Con(constructor)) => constructor.arity(),
        _ => matcher(store, head).map_or(0, |matcher| matcher.arity),
    }
}

impl Search {
    pub(super) fn enter_operand(&mut self, store: &mut impl Store, operand: Operand) {
        let Operand { place, goal } = operand;
        match place {
            Place::Body => self.enter(store, &[LAMBDA_BODY], goal, Demand::Function),
            Place::Bound => self.enter(store, &[LET_BOUND], goal, Demand::Argument),
            Place::Argument(position) => {
                self.up_to_application(store, position);
                self.enter(store, &[ARGUMENT], goal, Demand::Argument);
            }
        }
    }
}

/// Sabel 3.5: the argument of a call by value must be an abstraction, a variable or data.
pub fn passes_non_value<S: Store>(store: &S, taken: usize, redex: &Redex<S::Ref>) -> bool {
    let waits = |at: &S::Ref| {
        matches!(store.node(at), Node::App(_)) && matches!(inspect(store, at), Seen::Neutral)
    };
    match redex {
        Redex::Beta | Redex::Clause { .. } => {
            (0..taken).any(|position| waits(store.argument(position)))
        }
        Redex::Let => waits(&store.node(store.focus()).children()[LET_BOUND]),
        _ => false,
    }
}
