//! The steps that apply something: a lambda, clauses, or a built-in.

use std::rc::Rc;

use super::cell::{HeapAddress, HeapContent, Pointers, Value, ValueHead};
use super::code::{ClosureOp, CodeId};
use super::rules::{Did, Stepped};
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::values::{Obstacle, Seen, Template, Values, builtins, matching};
use crate::machine::{End, Rule, Status};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, MAX_NUMERAL, MatchStyle, Prim, Style, Term, deep, numeral_too_large,
};

/// Stand for the operands of a built-in that is evaluated in place, which have no cells.
const IN_PLACE: [HeapAddress; 3] = [
    HeapAddress(u64::MAX),
    HeapAddress(u64::MAX - 1),
    HeapAddress(u64::MAX - 2),
];

/// The heaps as one call sees them.
struct Arguments<'a> {
    machine: &'a HeapMachine,
    cells: &'a [HeapAddress],
    /// The values of those operands in place that are evaluated.
    evaluated: [Option<&'a Value>; 2],
}

impl Values for Arguments<'_> {
    type Ref = HeapAddress;

    fn inspect<'a>(&'a self, at: &'a HeapAddress) -> Seen<'a, HeapAddress> {
        let value = match (u64::MAX - at.0) as usize {
            position @ ..3 => self.evaluated.get(position).copied().flatten(),
            _ => {
                if let HeapContent::Value(value) = &self.machine.heaps.read(*at).content {
                    Some(value)
                } else {
                    None
                }
            }
        };
        match value.map(|value| (&value.head, &value.pointers)) {
            None => Seen::Unevaluated,
            Some((ValueHead::Atom(Atom::Int(n)), _)) => Seen::Int(n.clone()),
            Some((ValueHead::Atom(Atom::Char(c)), _)) => Seen::Char(*c),
            Some((ValueHead::Atom(Atom::Con(constructor)), fields))
                if fields.len() == constructor.arity() =>
            {
                Seen::Data(constructor, fields.iter().collect())
            }
            Some((ValueHead::Atom(Atom::Prim(Prim::Fail)), _)) => Seen::Fail,
            Some((ValueHead::Atom(Atom::Free(_)), _)) => Seen::Neutral,
            Some(_) => Seen::Function,
        }
    }

    fn argument(&self, position: usize) -> &HeapAddress {
        &self.cells[position]
    }

    fn hold(&self, at: &HeapAddress) -> HeapAddress {
        *at
    }

    fn quote(&self, at: &HeapAddress) -> String {
        self.machine.written(&self.machine.cell_as_term(*at), 40)
    }

    fn style(&self) -> &Style {
        &self.machine.program.style
    }
}

fn halted(obstacle: Obstacle) -> End {
    match obstacle {
        Obstacle::Halt(status, reason) => End::new(status, reason),
        _ => End::new(Status::Stuck, "the value of a free variable is needed"),
    }
}

impl HeapMachine {
    /// The code of a lambda or clauses, whether it is a closure or a top-level name.
    fn function(&self, head: &ValueHead) -> Option<CodeId> {
        match head {
            ValueHead::Closure(code, _) => Some(*code),
            ValueHead::Atom(Atom::Global(id, _)) => Some(self.compiled.definition(*id)),
            ValueHead::Atom(_) => None,
        }
    }

    /// How many more arguments the value takes before there is something to do. `None` if it is data
    /// and takes none.
    pub(super) fn wanted(&self, value: &Value) -> Option<usize> {
        let arity = match &value.head {
            ValueHead::Atom(Atom::Int(_) | Atom::Char(_)) => return None,
            ValueHead::Atom(Atom::Con(constructor)) => {
                return Some(constructor.arity() - value.pointers.len()).filter(|&more| more > 0);
            }
            ValueHead::Atom(Atom::Free(_) | Atom::Accessor(..)) => return Some(1),
            ValueHead::Atom(Atom::Prim(Prim::Fail)) => 1,
            ValueHead::Atom(Atom::Prim(prim)) => prim.arity(),
            function => match &self.compiled[self.function(function)?].op {
                ClosureOp::Clauses(shape, _) => shape.as_match()?.arity,
                _ => 1,
            },
        };
        Some(arity - value.split().1.len())
    }

    /// The control is a function with all its arguments, or data with an argument on the stack.
    pub(super) fn call(&mut self) -> Stepped {
        let Control::Value(call) = &self.control else {
            unreachable!("only a value is called")
        };
        let (environment, cells) = call.split();
        let arguments = Arguments {
            machine: self,
            cells,
            evaluated: [None; 2],
        };
        let (code, function) = match (self.function(&call.head), &call.head) {
            (Some(code), _) => (code, &self.compiled[code].op),
            (_, ValueHead::Atom(Atom::Prim(prim))) if prim.is_fixed_point() => {
                return self.fixed_point(cells[0]);
            }
            (_, &ValueHead::Atom(Atom::Prim(prim))) => {
                return match builtins::apply(&arguments, prim) {
                    Ok(result) => Ok((self.become_(&result), (Rule::BuiltIn(prim), Did::Called)).1),
                    Err(obstacle) => self.evaluate_first(obstacle),
                };
            }
            _ => return self.church(),
        };
        let (rule, did, control) = match function {
            // `(λx. e) a` goes on with `e`, where `x` is the cell of `a`.
            ClosureOp::Lambda(body) => (
                Rule::Beta,
                Did::Called,
                Control::Code(*body, call.pointers.clone()),
            ),
            ClosureOp::Clauses(shape, bodies) if let Some(matcher) = shape.as_match() => {
                match matching::select(&arguments, matcher) {
                    Ok(Some(matching::Selected { index, values })) => {
                        let rule = match matcher.style {
                            MatchStyle::Equations(_) => Rule::Equation,
                            MatchStyle::Case => Rule::Case,
                            MatchStyle::Lambda => Rule::Beta,
                        };
                        let control = Control::Code(
                            bodies[index],
                            environment.iter().copied().chain(values).collect(),
                        );
                        self.origin = matcher.clauses[index].span;
                        (rule, Did::Matched(code, index), control)
                    }
                    Ok(None) => (
                        Rule::Beta,
                        Did::Called,
                        Control::Value(Value::atom(Prim::Fail)),
                    ),
                    Err(obstacle) => return self.evaluate_first(obstacle),
                }
            }
            _ => unreachable!("a closure is a lambda or clauses"),
        };
        self.control = control;
        Ok((rule, did))
    }

    /// The call waits on the stack while the argument, or the field of it, that it needs is evaluated.
    fn evaluate_first(&mut self, obstacle: Obstacle) -> Stepped {
        let (Obstacle::Needs(position, route), Control::Value(call)) = (&obstacle, &self.control)
        else {
            return Err(halted(obstacle));
        };
        // The route is in terms of applications: each field lies under one for every field after it.
        let needed = route.split_inclusive(|&child| child == 1).fold(
            call.split().1[*position],
            |at, moves| {
                let fields = self.heaps.read(at).content.pointers();
                fields[fields.len() - moves.len()]
            },
        );
        self.lookup(needed, true)
    }

    /// `Y f` is a cell that holds `f` applied to that same cell.
    fn fixed_point(&mut self, function: HeapAddress) -> Stepped {
        let knot = self.heaps.fresh();
        self.heaps.write(
            knot,
            HeapContent::Thunk(self.compiled.apply, Pointers::from_slice(&[function, knot])),
        );
        self.control = Control::Cell(knot);
        Ok((Rule::Fix, Did::Called))
    }

    fn church(&mut self) -> Stepped {
        let Control::Value(data) = &self.control else {
            unreachable!("only a value is applied")
        };
        let view = Arguments {
            machine: self,
            cells: &[],
            evaluated: [Some(data), None],
        };
        let key = match view.inspect(&IN_PLACE[0]) {
            Seen::Int(n) if view.style().is_lambda() && !n.is_negative() => (
                n.to_u32()
                    .filter(|&n| n <= MAX_NUMERAL)
                    .ok_or_else(|| End::new(Status::Limit, numeral_too_large()))?,
                false,
            ),
            Seen::Data(constructor, _)
                if let (Some(truth), true) = (constructor.truth(), view.style().is_lambda()) =>
            {
                (truth.into(), true)
            }
            other => {
                return Err(End::new(
                    Status::Stuck,
                    format!(
                        "{} is applied to an argument, but it is not a function",
                        other.description(view.style())
                    ),
                ));
            }
        };
        let code = self.compiled.known_encoding(key).unwrap_or_else(|| {
            let encoding = if key.1 {
                Term::selector(key.0 == 1, Span::NONE)
            } else {
                Term::numeral(key.0, Span::NONE)
            };
            Rc::make_mut(&mut self.compiled).add_encoding(&self.program, key, &encoding)
        });
        self.control = Control::Value(Value::closure(code, Pointers::new()));
        Ok((Rule::Church, Did::Called))
    }

    /// The control is the value of an operand of the built-in `code`: the second, if `first` is given.
    pub(super) fn operate(&mut self, code: CodeId, first: Option<Value>) -> Stepped {
        let (ClosureOp::BuiltIn { prim, others, .. }, Control::Value(value)) =
            (&self.compiled[code].op, &self.control)
        else {
            unreachable!("an operand's frame belongs to a built-in")
        };
        let view = Arguments {
            machine: self,
            cells: &IN_PLACE,
            evaluated: [Some(value), None],
        };
        if *prim == Prim::Seq
            && let Some(&inside) = view.inspect(&IN_PLACE[0]).inside_newtype()
        {
            self.control = Control::Cell(inside);
            return Ok((Rule::BuiltIn(Prim::Seq), Did::Called));
        }
        let evaluated = first
            .as_ref()
            .map_or([Some(value), None], |first| [Some(first), Some(value)]);
        let (prim, outcome) = (
            *prim,
            builtins::apply(
                &Arguments {
                    machine: self,
                    cells: &IN_PLACE,
                    evaluated,
                },
                *prim,
            ),
        );
        self.origin = self.compiled[code].term.span();
        match outcome {
            Err(Obstacle::Needs(..)) => {
                let second = Control::Code(others[0], self.stack.pop());
                if let Control::Value(value) = std::mem::replace(&mut self.control, second) {
                    self.stack
                        .push(Continuation::Second(code, value.head), value.pointers);
                }
                return Ok((Rule::Push, Did::Turned));
            }
            Err(obstacle) => return Err(halted(obstacle)),
            Ok(Template::Existing(operand)) => {
                let (branch, environment) = (
                    IN_PLACE[1..].iter().position(|&place| place == operand),
                    self.stack.pop(),
                );
                branch.into_iter().for_each(|branch| {
                    self.control = Control::Code(others[branch], environment.clone())
                });
            }
            Ok(result) => {
                self.stack.pop();
                self.become_(&result);
            }
        }
        Ok((Rule::BuiltIn(prim), Did::Called))
    }

    /// Goes on with the result of a built-in.
    fn become_(&mut self, mut result: &Template<HeapAddress>) {
        while let Template::App(both) = result {
            let argument = self.store(&both[1]);
            self.stack.push(Continuation::Argument, [argument]);
            result = &both[0];
        }
        self.control = match result {
            Template::Atom(atom) => Control::Value(Value::atom(atom.clone())),
            other => Control::Cell(self.store(other)),
        };
    }

    fn store(&mut self, template: &Template<HeapAddress>) -> HeapAddress {
        let content = match template {
            Template::Existing(at) => return *at,
            Template::Atom(atom) => HeapContent::Value(Value::atom(atom.clone())),
            Template::App(both) => {
                let (function, argument) = deep(|| (self.store(&both[0]), self.store(&both[1])));
                HeapContent::Thunk(
                    self.compiled.apply,
                    Pointers::from_slice(&[function, argument]),
                )
            }
            Template::Text(text, rest) => {
                let rest = deep(|| self.store(rest));
                return text.chars().rfold(rest, |tail, c| {
                    let head = self
                        .heaps
                        .allocate(HeapContent::Value(Value::atom(Atom::Char(c))));
                    self.heaps.allocate(HeapContent::Value(Value {
                        head: ValueHead::Atom(Constructor::cons().into()),
                        pointers: Pointers::from_slice(&[head, tail]),
                    }))
                });
            }
        };
        self.heaps.allocate(content)
    }
}
