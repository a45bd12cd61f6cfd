//! The steps that apply a function to its arguments: a lambda, clauses, a fixed point, or a number
//! or boolean that is used as a function.
//!
//! A function gathers its arguments from the stack one by one. With all of them it is *saturated*,
//! and the next step makes the call.

use std::rc::Rc;

use super::arguments::Arguments;
use super::cell::{HeapAddress, HeapContent, Pointers, Value, ValueHead};
use super::code::{ClosureOp, CodeId, Encoding};
use super::rules::{Did, NeededBy, Stepped};
use super::{Control, HeapMachine};
use crate::machine::values::matching::{self, Selected};
use crate::machine::values::{Obstacle, Seen, builtins};
use crate::machine::{End, Rule, Status};
use crate::term::child::ARGUMENT;
use crate::term::{Atom, MAX_NUMERAL, MatchStyle, Prim, numeral_too_large};

impl HeapMachine {
    /// The control is a saturated function, or data with an argument on the stack.
    pub(super) fn call(&mut self) -> Stepped {
        let call = self.control.value();
        if let Some(code) = self.function_code(&call.head) {
            return match self.compiled[code].op {
                ClosureOp::Lambda(body) => self.beta(body),
                _ => self.match_clauses(code),
            };
        }
        match call.head {
            ValueHead::Atom(Atom::Prim(prim)) if prim.is_fixed_point() => {
                self.fixed_point(call.arguments()[0])
            }
            ValueHead::Atom(Atom::Prim(prim)) => self.call_built_in(prim),
            _ => self.church(),
        }
    }

    /// `(λx. e) a`: goes on with `e`, where `x` stands for the cell of `a`. Nothing is copied.
    fn beta(&mut self, body: CodeId) -> Stepped {
        // The closure's environment and then its argument are just what the body expects.
        let environment = self.control.value().pointers.clone();
        self.control = Control::Code(body, environment);
        Ok((Rule::Beta, Did::Called))
    }

    /// `f a b`: goes on with the body of the first clause that matches, where the variables of its
    /// patterns stand for the cells that they matched.
    fn match_clauses(&mut self, code: CodeId) -> Stepped {
        let ClosureOp::Clauses(shape, bodies) = &self.compiled[code].op else {
            unreachable!("a closure is a lambda or clauses")
        };
        let matcher = shape.as_match().expect("clauses are compiled from a match");
        let call = self.control.value();
        match matching::select(&Arguments::in_cells(self, call.arguments()), matcher) {
            Ok(Some(Selected { index, values })) => {
                let rule = match matcher.style {
                    MatchStyle::Equations(_) => Rule::Equation,
                    MatchStyle::Case => Rule::Case,
                    MatchStyle::Lambda => Rule::Beta,
                };
                let environment = call.environment().iter().copied().chain(values).collect();
                self.control = Control::Code(bodies[index], environment);
                self.origin = matcher.clauses[index].span;
                Ok((rule, Did::Matched(code, index)))
            }
            Ok(None) => {
                self.control = Control::Value(Value::atom(Prim::Fail));
                Ok((Rule::Beta, Did::Called))
            }
            Err(obstacle) => self.evaluate_first(obstacle),
        }
    }

    /// The call waits on the stack while the argument that it needs, or a field of it, is
    /// evaluated.
    pub(super) fn evaluate_first(&mut self, obstacle: Obstacle) -> Stepped {
        match self.cell_in_the_way(&obstacle) {
            Some(needed) => self.lookup(needed, NeededBy::Call),
            None => self.fail(obstacle),
        }
    }

    /// The control has met an obstacle which no evaluation removes.
    pub(super) fn fail(&mut self, obstacle: Obstacle) -> Stepped {
        match obstacle {
            Obstacle::Error(sort, message) => self.raise(sort, message),
            Obstacle::Asks(question) => Err(End::waiting(question)),
            Obstacle::Halt(status, reason) => Err(End::new(status, reason)),
            _ => Err(End::new(
                Status::Stuck,
                "the value of a free variable is needed",
            )),
        }
    }

    /// The thunk that the control must evaluate next, if it is a call that cannot be made yet.
    pub(super) fn needed_by_call(&self) -> Option<HeapAddress> {
        let Control::Value(call) = &self.control else {
            return None;
        };
        if !self.is_saturated(call) {
            return None;
        }
        let arguments = Arguments::in_cells(self, call.arguments());
        if let ValueHead::Atom(Atom::Prim(prim)) = call.head
            && !prim.is_fixed_point()
        {
            return self.cell_in_the_way(&builtins::apply(&arguments, prim).err()?);
        }
        let ClosureOp::Clauses(shape, _) = &self.compiled[self.function_code(&call.head)?].op
        else {
            return None;
        };
        self.cell_in_the_way(&matching::select(&arguments, shape.as_match()?).err()?)
    }

    fn cell_in_the_way(&self, obstacle: &Obstacle) -> Option<HeapAddress> {
        let Obstacle::Needs(position, route) = obstacle else {
            return None;
        };
        let mut needed = self.control.value().arguments()[*position];
        // The route takes data for applications: to reach a field, it goes into the function once
        // for every field after that one, and then into the argument.
        for moves in route.split_inclusive(|&child| child == ARGUMENT) {
            let fields = self.heaps.read(needed).content.pointers();
            needed = fields[fields.len() - moves.len()];
        }
        Some(needed)
    }

    /// `Y f` is a cell that holds `f` applied to that same cell.
    fn fixed_point(&mut self, function: HeapAddress) -> Stepped {
        let knot = self.heaps.fresh();
        self.heaps
            .write(knot, self.application_thunk(function, knot));
        self.control = Control::Cell(knot);
        Ok((Rule::Fix, Did::Called))
    }

    pub(super) fn application_thunk(
        &self,
        function: HeapAddress,
        argument: HeapAddress,
    ) -> HeapContent {
        let environment = Pointers::from_slice(&[function, argument]);
        HeapContent::Thunk(self.compiled.apply, environment)
    }

    /// `n a  →  (λf x. fⁿ x) a`, and likewise for a boolean.
    fn church(&mut self) -> Stepped {
        let encoding = self.encoding_of(self.control.value())?;
        let code = match self.compiled.known_encoding(encoding) {
            Some(code) => code,
            None => Rc::make_mut(&mut self.compiled).add_encoding(&self.program, encoding),
        };
        self.control = Control::Value(Value::closure(code, Pointers::new()));
        Ok((Rule::Church, Did::Called))
    }

    /// The function that data stands for. If there is none, applying it ends the run.
    fn encoding_of(&self, data: &Value) -> Result<Encoding, End> {
        let style = &self.program.style;
        match Arguments::in_place(self, data, None).inspect_first() {
            Seen::Int(n) if style.is_lambda() && !n.is_negative() => match n.to_u32() {
                Some(n) if n <= MAX_NUMERAL => Ok(Encoding::Numeral(n)),
                _ => Err(End::new(Status::Limit, numeral_too_large())),
            },
            Seen::Data(constructor, _)
                if style.is_lambda()
                    && let Some(truth) = constructor.truth() =>
            {
                Ok(Encoding::Boolean(truth))
            }
            other => {
                let what = other.description(style);
                let reason = format!("{what} is applied to an argument, but it is not a function");
                Err(End::new(Status::Stuck, reason))
            }
        }
    }

    /// The code of a lambda or clauses, whether it is a closure or a top-level name.
    fn function_code(&self, head: &ValueHead) -> Option<CodeId> {
        match head {
            ValueHead::Closure(code, _) => Some(*code),
            ValueHead::Atom(Atom::Global(id, _)) => Some(self.compiled.definition(*id)),
            ValueHead::Atom(_) => None,
        }
    }

    pub(super) fn is_saturated(&self, value: &Value) -> bool {
        self.missing_arguments(value) == Some(0)
    }

    /// How many more arguments the value takes before there is something to do. `None` if it is
    /// data and takes none.
    pub(super) fn missing_arguments(&self, value: &Value) -> Option<usize> {
        let arity = match &value.head {
            ValueHead::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_)) => return None,
            ValueHead::Atom(Atom::Con(constructor)) => {
                let missing = constructor.arity() - value.pointers.len();
                return (missing > 0).then_some(missing);
            }
            // These take any number of arguments, and are never called.
            ValueHead::Atom(Atom::Free(_) | Atom::Accessor(..)) => return Some(1),
            ValueHead::Atom(Atom::Prim(Prim::Fail)) => 1,
            ValueHead::Atom(Atom::Prim(prim)) => prim.arity(),
            function => match &self.compiled[self.function_code(function)?].op {
                ClosureOp::Clauses(shape, _) => shape.as_match()?.arity,
                _ => 1,
            },
        };
        Some(arity - value.arguments().len())
    }
}
