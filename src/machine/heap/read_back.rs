//! A value or a cell as the term it stands for.
//!
//! A term cannot hold a cycle, so a cell that leads back to itself, a *knot*, becomes a `letrec`.

use rustc_hash::FxHashMap;

use super::HeapMachine;
use super::cell::{HeapAddress, HeapContent, Value, ValueHead};
use super::code::CodeId;
use crate::source::Span;
use crate::term::{Name, Node, Prim, Shape, ShapeKind, Substitution, Term, deep};

struct Reader<'a> {
    machine: &'a HeapMachine,
    done: FxHashMap<HeapAddress, Term>,
    /// The cells being read, each with the name it was given if it was met again inside itself.
    open: FxHashMap<HeapAddress, Option<Name>>,
    /// The names that the open cells have been given.
    knots: Vec<Name>,
}

impl HeapMachine {
    fn reader(&self) -> Reader<'_> {
        Reader {
            machine: self,
            done: FxHashMap::default(),
            open: FxHashMap::default(),
            knots: Vec::new(),
        }
    }

    pub(super) fn cell_as_term(&self, at: HeapAddress) -> Term {
        self.reader().cell(at, None)
    }

    /// The result, with the fields that are not yet evaluated as their expressions.
    pub(super) fn result_so_far(&self) -> Term {
        match &self.finishing {
            Some(finishing) => self.reader().value(&finishing.value),
            None => self.entry.term.clone(),
        }
    }
}

impl Reader<'_> {
    /// A cell that is part of itself becomes a `letrec`, named as the variable that leads back
    /// to it.
    fn cell(&mut self, at: HeapAddress, variable: Option<Name>) -> Term {
        if let Some(term) = self.done.get(&at) {
            return term.clone();
        }
        if let Some(knot) = self.open.get_mut(&at) {
            let name = *knot.get_or_insert_with(|| {
                variable
                    .unwrap_or(Name::new("it"))
                    .avoiding(|name| self.knots.contains(&name))
            });
            if !self.knots.contains(&name) {
                self.knots.push(name);
            }
            return Term::var(name, Span::NONE);
        }
        self.open.insert(at, None);
        let mut term = deep(|| match &self.machine.heaps.read(at).content {
            HeapContent::Value(value) => self.value(value),
            HeapContent::Thunk(code, environment) => self.closure(*code, environment),
            HeapContent::BlackHole(_) => Term::atom(Prim::BlackHole, Span::NONE),
        });
        if let Some(Some(name)) = self.open.remove(&at) {
            self.knots.retain(|&other| other != name);
            term = Term::form(
                Shape::new(ShapeKind::LetRec(vec![name])),
                vec![term, Term::var(name, Span::NONE)],
                Span::NONE,
            );
        }
        // A term that mentions a cell still being read means nothing outside it.
        if !self.knots.iter().any(|&name| term.has_free(name)) {
            self.done.insert(at, term.clone());
        }
        term
    }

    fn value(&mut self, value: &Value) -> Term {
        let head = match &value.head {
            ValueHead::Atom(atom) => Term::atom(atom.clone(), Span::NONE),
            ValueHead::Closure(code, _) => self.closure(*code, value.environment()),
        };
        value.arguments().iter().fold(head, |applied, &argument| {
            Term::app(applied, self.cell(argument, None), Span::NONE)
        })
    }

    fn closure(&mut self, code: CodeId, environment: &[HeapAddress]) -> Term {
        let code = &self.machine.compiled[code];
        // A local function is written as its name, so there is no need to look inside it.
        if matches!(code.term.node(), Node::Form(form) if form.shape.function_name().is_some()) {
            return code.term.clone();
        }
        let mut values: Vec<(Name, Term)> = Vec::new();
        for (name, slot) in code.scope.places() {
            if code.term.has_free(name) && values.iter().all(|&(hiding, _)| hiding != name) {
                values.push((name, self.cell(environment[slot.0], Some(name))));
            }
        }
        Substitution::apply(&code.term, &values, &mut Vec::new())
    }
}
