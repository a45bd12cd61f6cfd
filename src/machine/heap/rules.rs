//! The steps of Grange's figure 3.20, with its misprints put right: `eval` on code, and `continue`
//! on a value.
//!
//! Laziness is the life of a thunk:
//!
//! 1. [`suspended`] makes it, for a `let` or an argument. Nothing is evaluated yet.
//! 2. [`HeapMachine::lookup`] runs it when its value is first needed, and pushes an update frame.
//! 3. [`HeapMachine::update_thunk`] overwrites it when that frame receives the value.

use std::mem;

use super::cell::{HeapAddress, HeapContent, Pointers, Value};
use super::code::{Closure, ClosureOp, CodeId, Compiled, EnvironmentSlot, Operand};
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::{End, Rule, Status};
use crate::term::{Atom, DefinitionId};

/// What a step did, beyond what its rule says.
#[derive(Clone, Copy, Debug)]
pub enum Did {
    /// It evaluated this code.
    Ran(CodeId),
    /// It went on to a built-in's second operand.
    BeganSecondOperand,
    /// It found a value in this cell, or a thunk.
    Read {
        at: HeapAddress,
        was_thunk: bool,
        needed_by: NeededBy,
    },
    /// It overwrote the thunk at this address, which had this code, with its value.
    Updated(HeapAddress, CodeId),
    /// It applied the clause at this position of these clauses.
    Matched(CodeId, usize),
    Called,
    /// It cut the stack back to a `try`, after an error.
    Caught,
    Collected,
}

/// Why a cell is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NeededBy {
    /// The control is that cell, or a variable that stands for it.
    Control,
    /// The control is a call that cannot go on without it, and waits on the stack meanwhile.
    Call,
}

pub type Stepped = Result<(Rule, Did), End>;

impl HeapMachine {
    /// Applies the one rule that fits the control.
    pub(super) fn evaluate(&mut self) -> Stepped {
        match &mut self.control {
            Control::Code(code, environment) => {
                let code = *code;
                let environment = mem::take(environment);
                self.eval(code, environment)
            }
            &mut Control::Cell(at) => self.lookup(at, NeededBy::Control),
            Control::Value(_) => self.continue_with_value(),
        }
    }

    /// Grange's `eval`: the code says which rule applies.
    fn eval(&mut self, code: CodeId, environment: Pointers) -> Stepped {
        let compiled = self.compiled.clone();
        let span = compiled[code].term.span();
        if span.start > 0 {
            self.origin = span;
        }
        let rule = match &compiled[code].op {
            ClosureOp::Variable(slot) => {
                return self.variable(environment[slot.0], code, environment);
            }
            ClosureOp::Constant(id) => {
                let at = self.constant(*id);
                return self.variable(at, code, environment);
            }
            ClosureOp::Apply(function, arguments) => {
                self.application(*function, arguments, environment)
            }
            ClosureOp::BuiltIn { first, trimmer, .. } => {
                self.first_operand(code, *first, trimmer, environment)
            }
            ClosureOp::Construct(constructor, fields) => {
                self.construct(constructor, fields, &environment)
            }
            ClosureOp::Let(value, body) => self.plain_let(value, *body, environment),
            ClosureOp::LetRec(values, body) => self.letrec(values, *body, environment),
            ClosureOp::Atom(_)
            | ClosureOp::Function(_)
            | ClosureOp::Lambda(_)
            | ClosureOp::Clauses(..) => {
                unreachable!("settling has made it a value")
            }
        };
        Ok((rule, Did::Ran(code)))
    }

    /// Grange's `continue`: the top frame says what is done with the value. A call that has all its
    /// arguments is not a value yet, and is made first.
    fn continue_with_value(&mut self) -> Stepped {
        let value = self.control.value();
        if self.is_saturated(value) {
            return self.call();
        }
        match self.stack.top() {
            Some((Continuation::Update, &[thunk])) => self.update_thunk(thunk),
            Some((&Continuation::First(code), _)) => self.operate(code, None),
            Some((Continuation::Second(code, head), pointers)) => {
                let first = Value {
                    head: head.clone(),
                    pointers: pointers.into(),
                };
                self.operate(*code, Some(first))
            }
            _ => self.call(),
        }
    }

    /// `x`: the cell that it stands for is looked up.
    fn variable(&mut self, at: HeapAddress, code: CodeId, environment: Pointers) -> Stepped {
        let stepped = self.lookup(at, NeededBy::Control);
        if stepped.is_err() {
            // The run ends here, and its last state is still shown.
            self.control = Control::Code(code, environment);
        }
        stepped
    }

    /// What the cell holds becomes the control: a value is returned, and a thunk is run.
    pub(super) fn lookup(&mut self, at: HeapAddress, needed_by: NeededBy) -> Stepped {
        let control = match &self.heaps.read(at).content {
            HeapContent::Value(value) => Control::Value(value.clone()),
            HeapContent::Thunk(code, environment) => Control::Code(*code, environment.clone()),
            HeapContent::BlackHole(_) => {
                let reason = format!("the value of {at} is needed to compute itself: a black hole");
                return Err(End::new(Status::Loop, reason));
            }
        };
        let was_thunk = matches!(control, Control::Code(..));
        let previous = mem::replace(&mut self.control, control);
        if needed_by == NeededBy::Call
            && let Control::Value(call) = previous
        {
            self.stack
                .push(Continuation::Retry(call.head), call.pointers);
            self.record_lookup(at);
        }
        if let Control::Code(code, _) = self.control {
            self.await_update(at, code);
        }
        Ok((
            Rule::Lookup,
            Did::Read {
                at,
                was_thunk,
                needed_by,
            },
        ))
    }

    /// A thunk has started to run. An update frame waits for its value, and until that comes a
    /// black hole holds its place, so a thunk that needs itself is caught.
    ///
    /// Grange takes the cell out of the heap instead. The machine may not change the idle heap, so
    /// here the black hole goes into the live one, where its newer stamp hides the thunk.
    fn await_update(&mut self, thunk: HeapAddress, code: CodeId) {
        self.heaps.write(thunk, HeapContent::BlackHole(code));
        self.stack.push(Continuation::Update, [thunk]);
    }

    /// The update: a thunk has been run, and its value, which is the control, is written to its
    /// address. All who share the thunk hold that address, so none of them runs it again. The value
    /// stays the control, for the next frame down.
    ///
    /// The write goes to the live heap, whichever heap the thunk was made in. A copy in the idle
    /// heap is never read again, and a later collection removes it.
    fn update_thunk(&mut self, thunk: HeapAddress) -> Stepped {
        let value = self.control.value().clone();
        let HeapContent::BlackHole(code) = self.heaps.read(thunk).content else {
            unreachable!("a black hole holds the place of a thunk until its update");
        };
        self.heaps.write(thunk, HeapContent::Value(value));
        self.stack.pop();
        Ok((Rule::Update, Did::Updated(thunk, code)))
    }

    /// `f a b`: the arguments get cells and wait on the stack, `a` on top, while `f` is evaluated.
    fn application(
        &mut self,
        function: CodeId,
        arguments: &[Operand],
        environment: Pointers,
    ) -> Rule {
        let cells = self.cells_for(arguments, &environment);
        for &cell in cells.iter().rev() {
            self.stack.push(Continuation::Argument, [cell]);
        }
        self.control = Control::Code(function, environment);
        Rule::Push
    }

    /// `a ⊕ b`: `a` is evaluated, while `⊕` waits on the stack with the environment that `b` needs.
    fn first_operand(
        &mut self,
        built_in: CodeId,
        first: CodeId,
        trimmer: &[EnvironmentSlot],
        environment: Pointers,
    ) -> Rule {
        let kept = trimmer.iter().map(|slot| environment[slot.0]);
        self.stack.push(Continuation::First(built_in), kept);
        self.control = Control::Code(first, environment);
        Rule::Push
    }

    /// `C a b`: it is a value as soon as its fields have cells.
    fn construct(
        &mut self,
        constructor: &Atom,
        fields: &[Operand],
        environment: &[HeapAddress],
    ) -> Rule {
        let cells = self.cells_for(fields, environment);
        self.control = Control::Value(Value::data(constructor.clone(), cells));
        Rule::Let
    }

    /// `let x = a in e`: `a` gets a cell, and `e` is evaluated with `x` standing for that.
    fn plain_let(&mut self, value: &Operand, body: CodeId, mut environment: Pointers) -> Rule {
        let at = self.cell_for(value, &environment);
        environment.push(at);
        self.control = Control::Code(body, environment);
        Rule::Let
    }

    /// `letrec x = a; … in e`: each name gets its address before any cell is written, so they can
    /// point at each other and at themselves.
    fn letrec(&mut self, values: &[Closure], body: CodeId, mut environment: Pointers) -> Rule {
        let first = environment.len();
        environment.extend(values.iter().map(|_| self.heaps.fresh()));
        for (value, &at) in values.iter().zip(&environment[first..]) {
            let content = suspended(&self.compiled, value, &environment);
            self.heaps.write(at, content);
        }
        self.control = Control::Code(body, environment);
        Rule::Let
    }

    fn cells_for(&mut self, operands: &[Operand], environment: &[HeapAddress]) -> Pointers {
        operands
            .iter()
            .map(|operand| self.cell_for(operand, environment))
            .collect()
    }

    /// A variable has a cell already, which is shared. Anything else gets a new one.
    fn cell_for(&mut self, operand: &Operand, environment: &[HeapAddress]) -> HeapAddress {
        match operand {
            Operand::Variable(slot) => environment[slot.0],
            Operand::Constant(id) => self.constant(*id),
            Operand::Fresh(closure) => {
                let content = suspended(&self.compiled, closure, environment);
                self.heaps.allocate(content)
            }
        }
    }

    /// The one cell of a top-level constant, which is made at its first use.
    fn constant(&mut self, id: DefinitionId) -> HeapAddress {
        let found = self
            .constants
            .binary_search_by_key(&id.0, |(known, _)| known.0);
        match found {
            Ok(place) => self.constants[place].1,
            Err(place) => {
                let closure = Closure {
                    trimmer: Box::new([]),
                    code: self.compiled.definition(id),
                };
                let at = self
                    .heaps
                    .allocate(suspended(&self.compiled, &closure, &[]));
                self.constants.insert(place, (id, at));
                at
            }
        }
    }
}

/// What goes in a new cell: a value if the code already is one, and otherwise a thunk.
fn suspended(compiled: &Compiled, closure: &Closure, environment: &[HeapAddress]) -> HeapContent {
    let environment = trimmed(environment, &closure.trimmer);
    // A built-in that takes no arguments, such as `ERROR`, is a call that has yet to be made.
    let is_call =
        matches!(compiled[closure.code].op, ClosureOp::Atom(Atom::Prim(prim)) if prim.arity() == 0);
    if !is_call && let Some(value) = immediate(compiled, closure.code, &environment) {
        return HeapContent::Value(value);
    }
    HeapContent::Thunk(closure.code, environment)
}

/// The value that code is without taking a step, if it is one.
pub fn immediate(compiled: &Compiled, code: CodeId, environment: &[HeapAddress]) -> Option<Value> {
    match &compiled[code].op {
        ClosureOp::Atom(atom) => Some(Value::atom(atom.clone())),
        ClosureOp::Function(closure) => {
            let kept = trimmed(environment, &closure.trimmer);
            Some(Value::closure(closure.code, kept))
        }
        ClosureOp::Lambda(_) | ClosureOp::Clauses(..) => {
            Some(Value::closure(code, environment.into()))
        }
        ClosureOp::Construct(constructor, fields) => {
            let mut cells = Pointers::new();
            for field in fields {
                // Giving a field a cell takes a step.
                let Operand::Variable(slot) = field else {
                    return None;
                };
                cells.push(environment[slot.0]);
            }
            Some(Value::data(constructor.clone(), cells))
        }
        _ => None,
    }
}

/// The part of an environment that a closure keeps. The rest is left for the collector.
fn trimmed(environment: &[HeapAddress], trimmer: &[EnvironmentSlot]) -> Pointers {
    trimmer.iter().map(|slot| environment[slot.0]).collect()
}
