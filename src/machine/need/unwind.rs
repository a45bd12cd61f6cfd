//! The search inside one slot: unwinding the spine of applications, to see what its head can do.
//!
//! Beyond Sabel 3.6, an operand that a built-in or a pattern needs is searched like a function.

use super::demand::SlotDemand;
use super::search::{NeedRedex, is_let};
use super::{NeedMachine, Slot};
use crate::machine::End;
use crate::machine::reduce::{Redex, applied_data, inspect};
use crate::machine::tree::Zipper;
use crate::machine::values::{Obstacle, Seen, Template, Values, builtins, matching};
use crate::scene::Outline;
use crate::term::child::FUNCTION;
use crate::term::{Atom, DefinitionId, Match, Node, Prim, Style, Term};

pub enum Finding {
    Redex(NeedRedex),
    /// A variable whose value is needed, and its binding.
    Needs(Slot),
    /// A variable whose value is needed, but which has no binding.
    FreeVariable,
    /// An error: its message, and the triple that a `try` would give.
    Error(String, Template<Term>),
    Value,
}

/// What the head of a spine makes of its arguments.
enum Outcome {
    /// The finding is at the head with this many of the arguments.
    Found {
        taken: usize,
        finding: Finding,
    },
    /// The head is a value, or has too few arguments to do anything.
    Value,
    /// The head is a `let`, and has no arguments.
    BareLet,
    Blocked(Obstacle),
}

impl Outcome {
    fn redex(taken: usize, redex: NeedRedex) -> Outcome {
        let finding = Finding::Redex(redex);
        Outcome::Found { taken, finding }
    }

    fn at_head(finding: Finding) -> Outcome {
        Outcome::Found { taken: 0, finding }
    }
}

impl NeedMachine {
    /// Searches the slot being evaluated from its focus on, and leaves the focus on what it finds.
    pub(super) fn unwind(&mut self) -> Result<Finding, End> {
        loop {
            let count = self.current_mut().unwind();
            let outcome = self.examine_head(count);
            let demand = self.current_mut();
            let head = demand.depth();
            match outcome {
                Outcome::Found { taken, finding } => {
                    demand.up_to(head - taken);
                    return Ok(finding);
                }
                Outcome::Value => {
                    if !demand.leave_operand() {
                        demand.up_to(0);
                        return Ok(Finding::Value);
                    }
                }
                Outcome::BareLet => return Ok(Finding::Redex(float_let(demand))),
                Outcome::Blocked(Obstacle::Needs(position, inside)) => {
                    demand.enter_operand(position, &inside);
                }
                Outcome::Blocked(obstacle) => return stop_at(obstacle, demand),
            }
        }
    }

    /// The focus is a head with `count` arguments.
    fn examine_head(&self, count: usize) -> Outcome {
        let head = self.redex();
        let call = NeedCall {
            store: Zipper::new(&self.program, head),
            machine: self,
            count,
        };
        let is_applied = count > 0;
        match head.node() {
            _ if is_let(head) && is_applied => Outcome::redex(1, NeedRedex::LetApp(FUNCTION)),
            _ if is_let(head) => Outcome::BareLet,
            Node::Var(_) | Node::Atom(Atom::Free(_)) => self.variable(head),
            Node::Lam(..) if is_applied => Outcome::redex(1, NeedRedex::LetBeta),
            _ if let Some(matcher) = self.matcher(head) => call.clauses(matcher),
            &Node::Atom(Atom::Global(id, _)) => self.global(id, is_applied),
            &Node::Atom(Atom::Prim(prim)) => call.built_in(prim),
            Node::Atom(data) => call.data(data, head),
            Node::Lam(..) | Node::Form(_) | Node::App(_) => Outcome::Value,
        }
    }

    fn variable(&self, variable: &Term) -> Outcome {
        match self.slot_of(variable) {
            Some(binding) => Outcome::at_head(Finding::Needs(binding)),
            None => Outcome::at_head(Finding::FreeVariable),
        }
    }

    /// A constant is shared like a variable, once it has a binding. A function is unfolded at each
    /// call.
    fn global(&self, id: DefinitionId, is_applied: bool) -> Outcome {
        if self.program.definition(id).is_constant() {
            match self.constants.get(&id) {
                Some(&binding) => Outcome::at_head(Finding::Needs(binding)),
                None => Outcome::redex(0, NeedRedex::Constant(id)),
            }
        } else if is_applied {
            Outcome::redex(0, NeedRedex::Other(Redex::Unfold(id)))
        } else {
            Outcome::Value
        }
    }

    fn matcher<'a>(&'a self, head: &'a Term) -> Option<&'a Match> {
        self.program.clauses_of(head.node(), Term::node)?.as_match()
    }
}

/// The `let` in focus moves out of the application just above it, which is then the redex. If there
/// is none, it moves out of the slot's own binding.
fn float_let(demand: &mut SlotDemand) -> NeedRedex {
    let Some(&child) = demand.route().last() else {
        return NeedRedex::LetLet;
    };
    demand.up_to(demand.depth() - 1);
    NeedRedex::LetApp(child)
}

/// The head in focus has met an obstacle that no evaluation removes. Its whole spine is blamed.
fn stop_at(obstacle: Obstacle, demand: &mut SlotDemand) -> Result<Finding, End> {
    let finding = match obstacle {
        Obstacle::Error(sort, message) => {
            let triple = sort.triple(&message, || demand.argument(0).clone());
            Ok(Finding::Error(message, triple))
        }
        Obstacle::Asks(question) => Err(End::waiting(question)),
        Obstacle::Halt(status, reason) => Err(End::new(status, reason)),
        Obstacle::Variable | Obstacle::Needs(..) => Ok(Finding::FreeVariable),
    };
    demand.up_to(demand.base());
    finding
}

/// To a call, a variable is something to evaluate.
struct NeedCall<'a> {
    store: Zipper,
    machine: &'a NeedMachine,
    /// How many arguments the head has.
    count: usize,
}

impl NeedCall<'_> {
    fn clauses(&self, matcher: &Match) -> Outcome {
        self.if_saturated(matcher.arity, || {
            let selected = matching::select(self, matcher)?;
            Ok(Redex::selected(matcher, selected))
        })
    }

    fn built_in(&self, prim: Prim) -> Outcome {
        if prim.is_fixed_point() {
            return self.if_saturated(1, || Ok(Redex::Fix));
        }
        let arity = if prim == Prim::Fail { 1 } else { prim.arity() };
        self.if_saturated(arity, || {
            let result = builtins::apply(self, prim)?;
            Ok(Redex::BuiltIn(prim, result))
        })
    }

    /// Data is a value, unless it has an argument beyond its fields.
    fn data(&self, data: &Atom, head: &Term) -> Outcome {
        let fields = match data {
            Atom::Con(constructor) => constructor.arity(),
            _ => 0,
        };
        self.if_saturated(fields + 1, || applied_data(self.style(), data, head.span()))
    }

    /// Tries a rule that takes `arity` arguments, if there are as many.
    fn if_saturated(
        &self,
        arity: usize,
        rule: impl FnOnce() -> Result<Redex<Term>, Obstacle>,
    ) -> Outcome {
        if self.count < arity {
            return Outcome::Value;
        }
        match rule() {
            Ok(redex) => Outcome::redex(arity, NeedRedex::Other(redex)),
            Err(obstacle) => Outcome::Blocked(obstacle),
        }
    }
}

impl Values for NeedCall<'_> {
    type Ref = Term;

    fn inspect<'a>(&'a self, at: &'a Term) -> Seen<'a, Term> {
        match inspect(&self.store, at) {
            Seen::Neutral => Seen::Unevaluated,
            seen => seen,
        }
    }

    fn argument(&self, position: usize) -> &Term {
        self.machine.current().argument(position)
    }

    fn hold(&self, at: &Term) -> Term {
        at.clone()
    }

    fn quote(&self, at: &Term) -> String {
        Outline::brief(&self.machine.program, at, 40)
    }

    fn style(&self) -> &Style {
        &self.machine.program.style
    }
}
