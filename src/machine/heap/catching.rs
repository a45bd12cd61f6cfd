//! An error, and the `try` that catches it.

use super::HeapMachine;
use super::cell::{HeapAddress, Value, ValueHead};
use super::rules::{Did, Stepped};
use super::stack::Continuation;
use crate::machine::values::{ErrorSort, Template};
use crate::machine::{End, Rule, Status};
use crate::term::{Atom, Prim};

fn is_try(continuation: &Continuation) -> bool {
    matches!(
        continuation,
        Continuation::Retry(ValueHead::Atom(Atom::Prim(Prim::Try)))
    )
}

impl HeapMachine {
    /// The control has failed. The stack is cut back to the innermost `try`, which gives the error
    /// as its result. If there is none, the run ends.
    pub(super) fn raise(&mut self, sort: ErrorSort, message: String) -> Stepped {
        let Some(above) = self.stack.frames().position(|(frame, _)| is_try(frame)) else {
            return Err(End::new(Status::Error, message));
        };
        let triple = sort.triple(&message, || self.control.value().arguments()[0]);
        let triple = self.store(&triple);
        for _ in 0..above {
            self.abandon_frame(triple);
        }
        self.record_error();
        self.stack.pop();
        self.go_on_with(&Template::caught(Template::Existing(triple)));
        Ok((Rule::BuiltIn(Prim::Try), Did::Caught))
    }

    /// A thunk that was being evaluated has lost its code to a black hole. It becomes
    /// `throw triple`, so that it fails alike when it is next needed.
    fn abandon_frame(&mut self, triple: HeapAddress) {
        if let Some((Continuation::Update, &[thunk])) = self.stack.top() {
            let throw = self.store_value(Value::atom(Prim::Throw));
            self.heaps
                .write(thunk, self.application_thunk(throw, triple));
        }
        self.stack.pop();
    }
}
