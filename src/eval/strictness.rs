//! What a term is certain to evaluate first.
//!
//! An ordinary strictness analysis may reorder evaluation, and so change which error a program ends
//! with, or turn an error into a loop. This one finds only what is evaluated *before anything else*
//! that could fail, loop or trace, and in which order. Evaluating just that ahead of time, in that
//! order, cannot be observed, and needs no thunk.

use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Comparison};
use super::compile::{arity, peel_lambdas};
use crate::term::{Atom, DefinitionId, Name, Node, Pattern, Prim, Program, ShapeKind, Term, deep};

/// How many subterms are looked at for one question, so that a chain of `let`s takes linear time.
const MOST_VISITED: u32 = 32;

/// The variables, or the positions of the arguments, that are evaluated first.
#[derive(Clone)]
pub struct Needs<T> {
    pub order: Vec<T>,
    /// Whether nothing else that can be observed happens on the way to the value.
    is_all: bool,
}

impl<T: Copy + PartialEq> Needs<T> {
    const NOTHING: Self = Needs {
        order: Vec::new(),
        is_all: true,
    };
    const UNKNOWN: Self = Needs {
        order: Vec::new(),
        is_all: false,
    };

    fn only(order: impl IntoIterator<Item = T>) -> Self {
        Needs {
            order: order.into_iter().collect(),
            is_all: true,
        }
    }

    /// These, and after them `later`.
    fn then(mut self, later: impl FnOnce() -> Self) -> Self {
        if self.is_all {
            let later = later();
            for needed in later.order {
                if !self.order.contains(&needed) {
                    self.order.push(needed);
                }
            }
            self.is_all = later.is_all;
        }
        self
    }

    fn and_more(self) -> Self {
        self.then(|| Needs::UNKNOWN)
    }

    /// With each replaced by what evaluating it needs.
    fn through<U: Copy + PartialEq>(&self, mut needs: impl FnMut(T) -> Needs<U>) -> Needs<U> {
        let mut found = Needs::NOTHING;
        for &needed in &self.order {
            found = found.then(|| needs(needed));
        }
        found.is_all &= self.is_all;
        found
    }
}

pub struct Strictness<'a> {
    program: &'a Program,
    definitions: FxHashMap<DefinitionId, Needs<usize>>,
    /// How many more subterms may be looked at for the question in hand.
    budget: u32,
}

impl Strictness<'_> {
    pub fn new(program: &Program) -> Strictness<'_> {
        Strictness {
            program,
            definitions: FxHashMap::default(),
            budget: 0,
        }
    }

    pub fn of_term(&mut self, term: &Term) -> Needs<Name> {
        self.budget = MOST_VISITED;
        self.term(term)
    }

    /// What `head` needs of `count` arguments.
    pub fn of_call(&mut self, head: &Term, count: usize) -> Needs<usize> {
        self.budget = MOST_VISITED;
        self.call(head, count)
    }

    fn term(&mut self, term: &Term) -> Needs<Name> {
        if self.budget == 0 {
            return Needs::UNKNOWN;
        }
        self.budget -= 1;
        let (head, arguments) = term.spine();
        match (head.node(), &arguments[..]) {
            (Node::Var(name), []) => Needs::only([*name]),
            (Node::Var(name), _) => Needs::only([*name]).and_more(),
            (Node::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_)), []) => Needs::NOTHING,
            (Node::Form(form), []) if let ShapeKind::Let(bound) = form.shape.kind => {
                let body = self.term(&form.children[1]);
                body.through(|name| {
                    if name == bound {
                        self.term(&form.children[0])
                    } else {
                        Needs::only([name])
                    }
                })
            }
            _ => {
                let positions = self.call(head, arguments.len());
                positions.through(|position| self.term(arguments[position]))
            }
        }
    }

    fn call(&mut self, head: &Term, count: usize) -> Needs<usize> {
        let (taken, needs) = match head.node() {
            Node::Atom(Atom::Prim(prim)) => (prim.arity(), self.built_in(*prim)),
            Node::Atom(Atom::Global(id, _)) => {
                let definition = self.program.definition(*id);
                if definition.is_constant() {
                    return Needs::UNKNOWN;
                }
                (arity(&definition.body), self.definition(*id))
            }
            node if node.is_function() => (arity(head), self.function(head)),
            _ => return Needs::UNKNOWN,
        };
        if count < taken {
            Needs::UNKNOWN
        } else if count > taken {
            needs.and_more()
        } else {
            needs
        }
    }

    fn built_in(&self, prim: Prim) -> Needs<usize> {
        use Prim::*;
        match prim {
            IntAdd | IntSubtract | IntMultiply => Needs::only([0, 1]),
            Seq if !self.program.style.is_lambda() => Needs::only([0, 1]),
            Coerce => Needs::only([0]),
            If | IfFunction | Guard | And | Or | Not | Negate | IntNegate | Succ | Pred
            | IsZero | Sqrt | Abs | ToInt | ToInteger | ToDouble | FromEnum | Chr => {
                Needs::only([0]).and_more()
            }
            _ if Arithmetic::of(prim).is_some() || Comparison::of(prim).is_some() => {
                Needs::only([0, 1]).and_more()
            }
            _ => Needs::UNKNOWN,
        }
    }

    fn definition(&mut self, id: DefinitionId) -> Needs<usize> {
        if let Some(known) = self.definitions.get(&id) {
            return known.clone();
        }
        // This is what a recursive call finds.
        self.definitions.insert(id, Needs::UNKNOWN);
        let budget = std::mem::replace(&mut self.budget, MOST_VISITED);
        let needs = deep(|| self.function(&self.program.definition(id).body));
        self.budget = budget;
        self.definitions.insert(id, needs.clone());
        needs
    }

    /// What lambdas or clauses need of their arguments.
    fn function(&mut self, function: &Term) -> Needs<usize> {
        let Node::Form(form) = function.node() else {
            let (parameters, body) = peel_lambdas(function);
            let parameters: Vec<(Name, usize)> = parameters.into_iter().zip(0..).collect();
            return self.body(body, &parameters);
        };
        let Some(clause) = form
            .shape
            .as_match()
            .and_then(|matcher| matcher.clauses.first())
        else {
            return Needs::UNKNOWN;
        };
        let mut needs = Needs::NOTHING;
        let mut binders = clause.binders.iter().copied();
        let mut parameters = Vec::new();
        for (position, pattern) in clause.patterns.iter().enumerate() {
            if !pattern.is_trivial() {
                needs.order.push(position);
                if !is_bang(pattern) {
                    return needs.and_more();
                }
            }
            let names = binders.by_ref().take(pattern.binder_count());
            parameters.extend(names.map(|name| (name, position)));
        }
        needs.then(|| self.body(&form.children[0], &parameters))
    }

    /// `parameters` are the names of the arguments, each with its position.
    fn body(&mut self, body: &Term, parameters: &[(Name, usize)]) -> Needs<usize> {
        self.term(body).through(|needed| {
            match parameters.iter().rfind(|(name, _)| *name == needed) {
                Some(&(_, position)) => Needs::only([position]),
                None => Needs::UNKNOWN,
            }
        })
    }
}

/// Whether it evaluates its subject, and then matches whatever that is.
pub fn is_bang(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Strict(inner) => inner.is_trivial(),
        Pattern::As(inner) | Pattern::Kept(inner) => is_bang(inner),
        _ => false,
    }
}
