//! The steps of Grange's figure 3.20, with its misprints put right: `eval` on code, and `continue`
//! on a value.

use super::cell::{HeapAddress, HeapContent, Pointers, Value, ValueHead};
use super::code::{Closure, ClosureOp, CodeId, Compiled, EnvironmentSlot, Operand};
use super::stack::Continuation;
use super::{Control, Finishing, HeapMachine};
use crate::machine::{End, Rule, Status};
use crate::term::{Atom, DefinitionId};

/// What a step did, beyond what its rule says.
#[derive(Clone, Debug)]
pub enum Did {
    /// It evaluated this code.
    Ran(CodeId),
    /// It went on to a built-in's second operand.
    Turned,
    /// It found a value in this cell, or a thunk. If a call needed it, that is now on the stack.
    Read {
        at: HeapAddress,
        was_thunk: bool,
        for_call: bool,
    },
    Updated(HeapAddress),
    /// It applied the clause at this position of these clauses.
    Matched(CodeId, usize),
    Called,
    Collected,
}

pub type Stepped = Result<(Rule, Did), End>;

pub fn trimmed(environment: &[HeapAddress], trimmer: &[EnvironmentSlot]) -> Pointers {
    trimmer.iter().map(|slot| environment[slot.0]).collect()
}

/// The value that code is without taking a step, if it is one.
fn immediate(compiled: &Compiled, code: CodeId, environment: &[HeapAddress]) -> Option<Value> {
    match &compiled[code].op {
        ClosureOp::Atom(atom) => Some(Value::atom(atom.clone())),
        ClosureOp::Function(closure) => Some(Value::closure(
            closure.code,
            trimmed(environment, &closure.trimmer),
        )),
        ClosureOp::Lambda(_) | ClosureOp::Clauses(..) => {
            Some(Value::closure(code, environment.into()))
        }
        ClosureOp::Construct(constructor, fields) => {
            let field = |field: &Operand| {
                if let Operand::Variable(slot) = field {
                    Some(environment[slot.0])
                } else {
                    None
                }
            };
            Some(Value {
                pointers: fields.iter().map(field).collect::<Option<_>>()?,
                head: ValueHead::Atom(constructor.clone()),
            })
        }
        _ => None,
    }
}

/// What goes in a new cell: a value if the code already is one, and otherwise a thunk.
fn suspended(compiled: &Compiled, closure: &Closure, environment: &[HeapAddress]) -> HeapContent {
    let environment = trimmed(environment, &closure.trimmer);
    match &compiled[closure.code].op {
        ClosureOp::Atom(Atom::Prim(prim)) if prim.arity() == 0 => {
            HeapContent::Thunk(closure.code, environment)
        }
        _ => immediate(compiled, closure.code, &environment).map_or(
            HeapContent::Thunk(closure.code, environment),
            HeapContent::Value,
        ),
    }
}

impl HeapMachine {
    pub(super) fn evaluate(&mut self) -> Stepped {
        match &mut self.control {
            Control::Code(code, environment) => {
                let (code, environment) = (*code, std::mem::take(environment));
                self.run(code, environment)
            }
            Control::Cell(at) => {
                let at = *at;
                self.lookup(at, false)
            }
            Control::Value(_) => self.resume(),
        }
    }

    fn run(&mut self, code: CodeId, mut environment: Pointers) -> Stepped {
        let compiled = self.compiled.clone();
        self.origin = Some(compiled[code].term.span())
            .filter(|span| span.start > 0)
            .unwrap_or(self.origin);
        let (rule, control) = match &compiled[code].op {
            ClosureOp::Variable(slot) => {
                let at = environment[slot.0];
                return self
                    .lookup(at, false)
                    .inspect_err(|_| self.control = Control::Code(code, environment));
            }
            ClosureOp::Constant(id) => {
                let at = self.constant(*id);
                return self
                    .lookup(at, false)
                    .inspect_err(|_| self.control = Control::Code(code, environment));
            }
            // `f a` waits for the value of `f`, with `a` in a cell.
            ClosureOp::Apply(function, arguments) => {
                let cells: Pointers = arguments
                    .iter()
                    .map(|argument| self.cell_for(argument, &environment))
                    .collect();
                cells
                    .into_iter()
                    .rev()
                    .for_each(|argument| self.stack.push(Continuation::Argument, [argument]));
                (Rule::Push, Control::Code(*function, environment))
            }
            // `a ⊕ b` waits for the value of `a`, and keeps for `b` the environment that `b` stands in.
            ClosureOp::BuiltIn { first, trimmer, .. } => {
                self.stack.push(
                    Continuation::First(code),
                    trimmer.iter().map(|slot| environment[slot.0]),
                );
                (Rule::Push, Control::Code(*first, environment))
            }
            ClosureOp::Construct(constructor, fields) => {
                let pointers = fields
                    .iter()
                    .map(|field| self.cell_for(field, &environment))
                    .collect();
                (
                    Rule::Let,
                    Control::Value(Value {
                        head: ValueHead::Atom(constructor.clone()),
                        pointers,
                    }),
                )
            }
            ClosureOp::Let(value, body) => {
                let at = self.cell_for(value, &environment);
                environment.push(at);
                (Rule::Let, Control::Code(*body, environment))
            }
            ClosureOp::LetRec(values, body) => {
                let first = environment.len();
                environment.extend(values.iter().map(|_| self.heaps.fresh()));
                for (value, &at) in values.iter().zip(&environment[first..]) {
                    self.heaps
                        .write(at, suspended(&compiled, value, &environment));
                }
                (Rule::Let, Control::Code(*body, environment))
            }
            ClosureOp::Atom(_)
            | ClosureOp::Function(_)
            | ClosureOp::Lambda(_)
            | ClosureOp::Clauses(..) => {
                unreachable!("settling has made it a value")
            }
        };
        self.control = control;
        Ok((rule, Did::Ran(code)))
    }

    fn cell_for(&mut self, operand: &Operand, environment: &[HeapAddress]) -> HeapAddress {
        match operand {
            Operand::Variable(slot) => environment[slot.0],
            Operand::Constant(id) => self.constant(*id),
            Operand::Fresh(closure) => {
                self.heaps
                    .allocate(suspended(&self.compiled, closure, environment))
            }
        }
    }

    fn constant(&mut self, id: DefinitionId) -> HeapAddress {
        let place = self
            .constants
            .binary_search_by_key(&id.0, |(known, _)| known.0)
            .unwrap_or_else(|place| {
                let content = suspended(
                    &self.compiled,
                    &Closure {
                        trimmer: Box::new([]),
                        code: self.compiled.definition(id),
                    },
                    &[],
                );
                self.constants
                    .insert(place, (id, self.heaps.allocate(content)));
                place
            });
        self.constants[place].1
    }

    /// A value is returned. A thunk is run, with an update waiting; it cannot be taken out of the
    /// idle heap, so a black hole with a newer stamp goes into the live one.
    pub(super) fn lookup(&mut self, at: HeapAddress, for_call: bool) -> Stepped {
        let (control, was_thunk) = match &self.heaps.read(at).content {
            HeapContent::Value(value) => (Control::Value(value.clone()), false),
            HeapContent::Thunk(code, environment) => {
                (Control::Code(*code, environment.clone()), true)
            }
            HeapContent::BlackHole => {
                return Err(End::new(
                    Status::Loop,
                    format!("the value of {at} is needed to compute itself: a black hole"),
                ));
            }
        };
        if let (Control::Value(call), true) =
            (std::mem::replace(&mut self.control, control), for_call)
        {
            self.stack
                .push(Continuation::Retry(call.head), call.pointers);
            self.record_lookup(at);
        }
        if was_thunk {
            self.heaps.write(at, HeapContent::BlackHole);
            self.stack.push(Continuation::Update, [at]);
        }
        Ok((
            Rule::Lookup,
            Did::Read {
                at,
                was_thunk,
                for_call,
            },
        ))
    }

    /// The control is a call with all its arguments, or a value that the top frame is waiting for.
    fn resume(&mut self) -> Stepped {
        let Control::Value(value) = &self.control else {
            unreachable!("only a value is resumed with")
        };
        if self.wanted(value) == Some(0) {
            return self.call();
        }
        match self.stack.top() {
            Some((Continuation::Update, &[at])) => {
                self.heaps.write(at, HeapContent::Value(value.clone()));
                self.stack.pop();
                Ok((Rule::Update, Did::Updated(at)))
            }
            Some((&Continuation::First(code), _)) => self.operate(code, None),
            Some((Continuation::Second(code, head), pointers)) => self.operate(
                *code,
                Some(Value {
                    head: head.clone(),
                    pointers: pointers.into(),
                }),
            ),
            _ => self.call(),
        }
    }

    /// Does what takes no step: code that is a value becomes one, a function gathers its arguments,
    /// a call that was waiting comes back, and the result is searched for a field to evaluate.
    pub(super) fn settle(&mut self) {
        if self.recorder.is_some() && self.last_evaluated {
            self.record_control();
        }
        if let Control::Code(code, environment) = &self.control
            && let Some(value) = immediate(&self.compiled, *code, environment)
        {
            self.control = Control::Value(value);
        }
        while let Control::Value(value) = &self.control
            && let wanted = self.wanted(value)
            && wanted != Some(0)
        {
            self.record_value();
            match self.stack.top() {
                Some((Continuation::Argument, &[argument])) if wanted.is_some() => {
                    self.stack.pop();
                    if let Control::Value(function) = &mut self.control {
                        function.pointers.push(argument);
                    }
                }
                Some((Continuation::Retry(head), _)) => {
                    self.control = Control::Value(Value {
                        head: head.clone(),
                        pointers: self.stack.pop(),
                    })
                }
                Some(_) => return,
                None => return self.next_field(),
            }
        }
    }

    /// With nothing left on the stack, the fields of the result are evaluated from left to right.
    fn next_field(&mut self) {
        let Control::Value(value) = &self.control else {
            return;
        };
        fn fields(value: &Value) -> impl Iterator<Item = (HeapAddress, bool)> {
            let is_data = matches!(value.head, ValueHead::Atom(Atom::Con(_) | Atom::Free(_)));
            value
                .pointers
                .iter()
                .rev()
                .filter(move |_| is_data)
                .map(|&field| (field, false))
        }
        let finishing = self.finishing.get_or_insert_with(|| Finishing {
            value: value.clone(),
            agenda: fields(value).collect(),
            visited: Default::default(),
            is_cyclic: false,
        });
        while let Some(&(at, is_leaving)) = finishing.agenda.last() {
            let HeapContent::Value(value) = &self.heaps.read(at).content else {
                self.control = Control::Cell(at);
                return self.record_control();
            };
            finishing.agenda.pop();
            match finishing.visited.get(&at) {
                _ if is_leaving => _ = finishing.visited.insert(at, true),
                Some(has_been_left) => finishing.is_cyclic |= !has_been_left,
                None => {
                    finishing.visited.insert(at, false);
                    finishing
                        .agenda
                        .extend([(at, true)].into_iter().chain(fields(value)));
                }
            }
        }
        self.control = Control::Value(finishing.value.clone());
        self.end = Some(match finishing.is_cyclic {
            true => End::new(
                Status::Loop,
                "every field is evaluated, but they form a cycle: the value is endless",
            ),
            false => End::new(Status::Done, "value"),
        });
    }
}
