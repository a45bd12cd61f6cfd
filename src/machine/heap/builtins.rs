//! The steps that apply a built-in. `values` works out the result, and this builds it in the heap.
//!
//! A built-in is reached in one of two ways. `a + b`, written with all its operands, evaluates them
//! *in place*, as in Grange's figure 3.20. Any other is called like a function, on cells.

use std::mem;

use super::arguments::{Arguments, operand_position};
use super::cell::{HeapAddress, HeapContent, Pointers, Value};
use super::code::{ClosureOp, CodeId};
use super::rules::{Did, Stepped};
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::Rule;
use crate::machine::values::{Obstacle, Template, builtins};
use crate::term::{Atom, Constructor, Prim, deep};

impl HeapMachine {
    /// The control is `prim` with a cell for each of its arguments.
    pub(super) fn call_built_in(&mut self, prim: Prim) -> Stepped {
        let arguments = Arguments::in_cells(self, self.control.value().arguments());
        match builtins::apply(&arguments, prim) {
            Ok(result) => {
                self.aside = result.aside();
                self.go_on_with(&result);
                Ok((Rule::of_built_in(prim), Did::Called))
            }
            Err(obstacle) => self.evaluate_first(obstacle),
        }
    }

    /// The control is the value of an operand of the built-in `code`, whose frame is on top of the
    /// stack. It is the second operand if `first` is given.
    pub(super) fn operate(&mut self, code: CodeId, first: Option<Value>) -> Stepped {
        let ClosureOp::BuiltIn {
            prim, ref others, ..
        } = self.compiled[code].op
        else {
            unreachable!("an operand's frame belongs to a built-in")
        };
        let value = self.control.value();
        if prim == Prim::Seq
            && let Some(inside) = self.inside_newtype(value)
        {
            // The frame stays, since `seq` waits for what is in the box.
            self.control = Control::Cell(inside);
            return Ok((Rule::BuiltIn(Prim::Seq), Did::Called));
        }
        let operands = match &first {
            Some(first) => Arguments::in_place(self, first, Some(value)),
            None => Arguments::in_place(self, value, None),
        };
        let outcome = builtins::apply(&operands, prim);
        self.origin = self.compiled[code].term.span();
        match outcome {
            Err(Obstacle::Needs(..)) => return self.second_operand(code, others[0]),
            Err(obstacle) => return self.fail(obstacle),
            Ok(Template::Existing(operand)) => {
                let environment = self.stack.pop();
                // A later operand is a branch to run. The first is in the control already.
                if let Some(position @ 1..) = operand_position(operand) {
                    self.control = Control::Code(others[position - 1], environment);
                }
            }
            Ok(result) => {
                self.stack.pop();
                self.go_on_with(&result);
            }
        }
        Ok((Rule::of_built_in(prim), Did::Called))
    }

    fn inside_newtype(&self, value: &Value) -> Option<HeapAddress> {
        let operand = Arguments::in_place(self, value, None);
        operand.inspect_first().inside_newtype().copied()
    }

    /// `n ⊕ b`: `n` waits on the stack while `b` is evaluated, in the environment kept for it.
    fn second_operand(&mut self, built_in: CodeId, second: CodeId) -> Stepped {
        let environment = self.stack.pop();
        let previous = mem::replace(&mut self.control, Control::Code(second, environment));
        if let Control::Value(first) = previous {
            self.stack
                .push(Continuation::Second(built_in, first.head), first.pointers);
        }
        Ok((Rule::Push, Did::BeganSecondOperand))
    }

    /// The head of a built-in's result becomes the control, and its arguments go on the stack.
    pub(super) fn go_on_with(&mut self, result: &Template<HeapAddress>) {
        let mut head = result;
        while let Template::App(both) = head {
            let [function, argument] = &**both;
            let cell = self.store(argument);
            self.stack.push(Continuation::Argument, [cell]);
            head = function;
        }
        self.control = match head {
            Template::Atom(atom) => Control::Value(Value::atom(atom.clone())),
            other => Control::Cell(self.store(other)),
        };
    }

    /// The cell for a part of a built-in's result.
    pub(super) fn store(&mut self, template: &Template<HeapAddress>) -> HeapAddress {
        match template {
            Template::Existing(at) => *at,
            Template::Aside(both) => self.store(&both.1),
            Template::Atom(atom) => self.store_value(Value::atom(atom.clone())),
            Template::App(both) => {
                let [function, argument] = &**both;
                let function = deep(|| self.store(function));
                let argument = deep(|| self.store(argument));
                self.heaps
                    .allocate(self.application_thunk(function, argument))
            }
            Template::Text(text, rest) => {
                let mut list = deep(|| self.store(rest));
                for c in text.chars().rev() {
                    let head = self.store_value(Value::atom(Atom::Char(c)));
                    let fields = Pointers::from_slice(&[head, list]);
                    list = self.store_value(Value::data(Constructor::cons().into(), fields));
                }
                list
            }
        }
    }

    pub(super) fn store_value(&mut self, value: Value) -> HeapAddress {
        self.heaps.allocate(HeapContent::Value(value))
    }
}
