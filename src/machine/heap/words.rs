//! The parts of the state as text: the control, a frame of the stack, and what a cell holds.

use std::{fmt, slice};

use super::cell::{HeapAddress, HeapContent, Value, ValueHead};
use super::code::{ClosureOp, CodeId};
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::scene::Outline;
use crate::source::Span;
use crate::term::{Atom, Name, Substitution, Term};

/// More variables than this are left out of an environment.
const MOST_VARIABLES: usize = 8;

/// An expression, and the environment that it stands in.
#[derive(Clone, Debug, Default)]
pub struct Shown {
    pub expression: String,
    pub environment: String,
    /// The expression as a term, and the cell of each variable. One comes before any that it hides.
    term: Option<Term>,
    variables: Vec<(Name, HeapAddress)>,
}

impl Shown {
    fn without_environment(expression: String) -> Shown {
        Shown {
            expression,
            ..Shown::default()
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.expression)?;
        if !self.environment.is_empty() {
            write!(f, "  with {}", self.environment)?;
        }
        Ok(())
    }
}

/// A term that is printed as this text.
fn placeholder(text: &str) -> Term {
    Term::atom(Atom::Placeholder(text.into()), Span::NONE)
}

fn address_term(at: HeapAddress) -> Term {
    placeholder(&at.to_string())
}

/// The place in a frame for the value that it waits for.
pub fn hole() -> Term {
    placeholder("□")
}

pub fn kind_of(content: &HeapContent) -> &'static str {
    match content {
        HeapContent::Thunk(..) => "thunk",
        HeapContent::Value(_) => "value",
        HeapContent::BlackHole(_) => "black hole",
    }
}

impl HeapMachine {
    pub(super) fn written(&self, term: &Term, budget: usize) -> String {
        Outline::brief(&self.program, term, budget)
    }

    /// A heap keeps its name, `A` or `B`, when the roles are swapped.
    pub(super) fn live_name(&self) -> char {
        if self.heaps.swaps.is_multiple_of(2) {
            'A'
        } else {
            'B'
        }
    }

    pub(super) fn idle_name(&self) -> char {
        if self.heaps.swaps.is_multiple_of(2) {
            'B'
        } else {
            'A'
        }
    }

    /// `term` with the variables of an environment that are kept for `codes`, which share a scope.
    fn shown(&self, term: &Term, codes: &[CodeId], environment: &[HeapAddress]) -> Shown {
        let mut variables = Vec::new();
        if let Some(&first) = codes.first() {
            let users: Vec<&Term> = codes
                .iter()
                .map(|&code| &self.compiled[code].term)
                .collect();
            for (name, slot) in self.compiled.kept(&users, &self.compiled[first].scope) {
                variables.push((name, environment[slot.0]));
            }
        }
        let mut bindings: Vec<String> = variables
            .iter()
            .take(MOST_VARIABLES)
            .map(|(name, at)| format!("{name} ↦ {at}"))
            .collect();
        if variables.len() > MOST_VARIABLES {
            bindings.push("…".into());
        }
        bindings.reverse();
        Shown {
            expression: self.written(term, 120),
            environment: bindings.join(", "),
            term: Some(term.clone()),
            variables,
        }
    }

    /// The expression with the cell of each variable after its name, as in `n#2 + 1`.
    pub(super) fn with_addresses(&self, shown: &Shown) -> String {
        let Some(term) = &shown.term else {
            return shown.expression.clone();
        };
        let mut addressed: Vec<(Name, Term)> = Vec::new();
        for &(name, at) in &shown.variables {
            if term.has_free(name) && addressed.iter().all(|&(hiding, _)| hiding != name) {
                addressed.push((name, placeholder(&format!("{name}{at}"))));
            }
        }
        self.written(&Substitution::apply(term, &addressed, &mut Vec::new()), 60)
    }

    fn code_shown(&self, code: CodeId, environment: &[HeapAddress]) -> Shown {
        self.shown(&self.compiled[code].term, &[code], environment)
    }

    /// A head applied to the addresses of its arguments.
    pub(super) fn applied(&self, head: &ValueHead, pointers: &[HeapAddress]) -> Term {
        let function = match head {
            ValueHead::Atom(atom) => Term::atom(atom.clone(), Span::NONE),
            ValueHead::Closure(code, _) => self.compiled[*code].term.clone(),
        };
        let arguments = pointers[head.environment_length()..].iter().copied();
        Term::apply(function, arguments.map(address_term), Span::NONE)
    }

    fn applied_shown(&self, head: &ValueHead, pointers: &[HeapAddress]) -> Shown {
        let code = match head {
            ValueHead::Atom(_) => None,
            ValueHead::Closure(code, _) => Some(*code),
        };
        let environment = &pointers[..head.environment_length()];
        self.shown(&self.applied(head, pointers), code.as_slice(), environment)
    }

    pub(super) fn value_shown(&self, value: &Value) -> Shown {
        self.applied_shown(&value.head, &value.pointers)
    }

    pub(super) fn content_shown(&self, content: &HeapContent) -> Shown {
        match content {
            HeapContent::Thunk(code, environment) => self.code_shown(*code, environment),
            HeapContent::Value(value) => self.value_shown(value),
            HeapContent::BlackHole(_) => Shown::default(),
        }
    }

    pub(super) fn control_shown(&self) -> Shown {
        match &self.control {
            Control::Code(code, environment) => self.code_shown(*code, environment),
            Control::Cell(at) => Shown::without_environment(at.to_string()),
            Control::Value(value) => self.value_shown(value),
        }
    }

    /// A frame with `hole` where the value that it waits for goes.
    pub(super) fn frame_shown(
        &self,
        continuation: &Continuation,
        pointers: &[HeapAddress],
        hole: &Term,
    ) -> Shown {
        match continuation {
            Continuation::Argument => {
                let call = Term::app(hole.clone(), address_term(pointers[0]), Span::NONE);
                Shown::without_environment(self.written(&call, 20))
            }
            Continuation::Update => Shown::without_environment(format!("update {}", pointers[0])),
            Continuation::First(code) => {
                let call = self.with_operands(*code, slice::from_ref(hole));
                match &self.compiled[*code].op {
                    ClosureOp::BuiltIn { others, .. } => self.shown(&call, others, pointers),
                    _ => self.shown(&call, &[], &[]),
                }
            }
            Continuation::Second(code, head) => {
                let call = self.with_operands(*code, &[self.applied(head, pointers), hole.clone()]);
                Shown::without_environment(self.written(&call, 60))
            }
            Continuation::Retry(head) => {
                let call = self.applied_shown(head, pointers);
                Shown {
                    expression: format!("resume {}", call.expression),
                    ..call
                }
            }
        }
    }

    /// The built-in `code`, with `given` in place of its first operands.
    fn with_operands(&self, code: CodeId, given: &[Term]) -> Term {
        let (head, operands) = self.compiled[code].term.spine();
        let remaining = operands[given.len()..].iter().copied();
        Term::apply(
            head.clone(),
            given.iter().chain(remaining).cloned(),
            Span::NONE,
        )
    }
}
