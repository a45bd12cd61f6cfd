//! With the spine unwound: is this a redex, a value, or waiting for something?
//!
//! The cases are those of Leombruni 4.2.1, by what stands at the head.

use super::{Redex, Store};
use crate::machine::Status;
use crate::machine::values::{Fields, Obstacle, Seen, Values, builtins, matching};
use crate::scene::{Outline, Request, Routes, Structure};
use crate::source::Span;
use crate::term::{
    Atom, Constructor, Facts, Integer, MAX_NUMERAL, Match, Node, Prim, ShapeKind, Style, Term,
    numeral_too_large,
};

pub enum Analysis<R> {
    /// The head with this many of its arguments is a redex.
    Redex(usize, Redex<R>),
    /// In weak head normal form.
    Value,
    /// The head with this many of its arguments cannot be contracted.
    Blocked(usize, Obstacle),
}

/// The clauses that `head` applies, whether it is written out, a defined name, or in a `letrec`.
#[inline]
pub fn matcher<'a, S: Store>(store: &'a S, head: &'a Node<S::Ref>) -> Option<&'a Match> {
    let shape = store.program().clauses_of(head, |child| store.node(child));
    shape?.as_match()
}

/// Whether `head` is a lambda, or a name for one.
pub fn is_lambda<S: Store>(store: &S, head: &Node<S::Ref>) -> bool {
    match head {
        Node::Atom(Atom::Global(id, _)) => store.program().definition(*id).is_lambda(),
        _ => matches!(head, Node::Lam(..)),
    }
}

/// The tip of a spine.
enum Tip<'a, R> {
    /// The head, and how many arguments it has.
    Head(&'a Node<R>, usize),
    /// The spine is known to wait for a variable.
    Neutral,
    Cyclic,
}

#[inline(always)]
fn tip<'a, S: Store>(store: &'a S, mut at: &'a S::Ref) -> Tip<'a, S::Ref> {
    let mut count = 0;
    loop {
        match store.node_and_facts(at) {
            (_, facts) if facts.has(Facts::NEUTRAL) => return Tip::Neutral,
            (Node::App(_), _) if count > store.longest_spine() => return Tip::Cyclic,
            (Node::App([function, _]), _) => {
                at = function;
                count += 1;
            }
            (head, _) => return Tip::Head(head, count),
        }
    }
}

/// Puts the arguments of the spine at `at` in `arguments`, which has a place for each.
#[inline(always)]
fn gather<'a, S: Store>(store: &'a S, mut at: &'a S::Ref, arguments: &mut [&'a S::Ref]) {
    for place in arguments.iter_mut().rev() {
        if let Node::App([function, argument]) = store.node(at) {
            *place = argument;
            at = function;
        }
    }
}

/// What the node at `at` is, as far as can be told without evaluating it.
pub fn inspect<'a, S: Store>(store: &'a S, at: &'a S::Ref) -> Seen<'a, S::Ref> {
    let (head, count) = match tip(store, at) {
        Tip::Head(head, count) => (head, count),
        Tip::Neutral => return Seen::Neutral,
        Tip::Cyclic => return Seen::Unevaluated,
    };
    match head {
        Node::Var(_) | Node::Atom(Atom::Free(_)) => Seen::Neutral,
        Node::Atom(Atom::Int(n)) if count == 0 => Seen::Int(n.clone()),
        Node::Atom(Atom::Real(x)) if count == 0 => Seen::Real(*x),
        Node::Atom(Atom::Char(c)) if count == 0 => Seen::Char(*c),
        Node::Atom(Atom::Prim(Prim::Fail)) if count == 0 => Seen::Fail,
        Node::Atom(Atom::Prim(prim)) if count < prim.arity() => Seen::Function,
        Node::Atom(Atom::Prim(_)) => Seen::Unevaluated,
        Node::Atom(Atom::Con(constructor)) if count < constructor.arity() => Seen::Function,
        Node::Atom(Atom::Con(constructor)) if count == 0 => Seen::Data(constructor, Vec::new()),
        Node::Atom(Atom::Con(constructor)) if count == constructor.arity() => {
            let mut fields = vec![at; count];
            gather(store, at, &mut fields);
            Seen::Data(constructor, fields)
        }
        head if count == 0 && is_lambda(store, head) => Seen::Function,
        head if matcher(store, head).is_some_and(|matcher| count < matcher.arity) => Seen::Function,
        _ => Seen::Unevaluated,
    }
}

/// The redex that `at` is the root of, wherever the focus is.
pub fn redex_at<S: Store>(store: &S, at: &S::Ref) -> Option<Redex<S::Ref>> {
    const LONGEST_CALL: usize = 64;
    let mut head = at;
    let mut arguments = Vec::new();
    while let Node::App([function, argument]) = store.node(head) {
        if arguments.len() >= LONGEST_CALL {
            return None;
        }
        arguments.push(argument);
        head = function;
    }
    arguments.reverse();
    let call = StoredCall {
        store,
        arguments: Some(&arguments),
    };
    match analyse(&call, head, arguments.len()) {
        Analysis::Redex(taken, redex) if taken == arguments.len() => Some(redex),
        // That redex has its root further down the spine.
        Analysis::Redex(..) => None,
        _ if is_eta(store, at) => Some(Redex::Eta),
        _ => None,
    }
}

/// Whether `at` is `λx. f x` with no `x` in `f`, in a program that has the η rule.
pub fn is_eta<S: Store>(store: &S, at: &S::Ref) -> bool {
    if !store.program().has_eta {
        return false;
    }
    let Node::Lam(lambda, body) = store.node(at) else {
        return false;
    };
    let Node::App([function, last]) = store.node(body) else {
        return false;
    };
    matches!(store.node(last), Node::Var(_))
        && store.mentions(last, at, lambda.parameter)
        && !store.mentions(function, at, lambda.parameter)
}

/// `at` is the head of a spine with `count` arguments.
#[inline(always)]
pub fn analyse<S: Store>(call: &StoredCall<S>, at: &S::Ref, count: usize) -> Analysis<S::Ref> {
    let store = call.store;
    let head = store.node(at);
    match head {
        Node::Lam(..) if count == 0 => Analysis::Value,
        Node::Lam(..) => Analysis::Redex(1, Redex::Beta),
        // The search stops unwinding at an application only when it is known to be neutral.
        Node::Var(_) | Node::Atom(Atom::Free(_) | Atom::Accessor(..)) | Node::App(_) => {
            Analysis::Blocked(0, Obstacle::Variable)
        }
        &Node::Atom(Atom::Prim(prim)) => {
            let arity = if prim == Prim::Fail { 1 } else { prim.arity() };
            if_saturated(count, arity, || built_in(call, prim))
        }
        _ if let Some(matcher) = matcher(store, head) => {
            if_saturated(count, matcher.arity, || clause(call, matcher))
        }
        Node::Atom(Atom::Global(..)) if count == 0 && is_lambda(store, head) => Analysis::Value,
        Node::Atom(Atom::Global(id, _)) => Analysis::Redex(0, Redex::Unfold(*id)),
        Node::Atom(data @ Atom::Con(constructor)) => {
            if_saturated(count, constructor.arity() + 1, || {
                applied_data(store.style(), data, store.site(at).span)
            })
        }
        Node::Atom(data) => if_saturated(count, 1, || {
            applied_data(store.style(), data, store.site(at).span)
        }),
        Node::Form(form) => match form.shape.kind {
            ShapeKind::Let(_) => Analysis::Redex(0, Redex::Let),
            ShapeKind::LetRec(_) => Analysis::Redex(0, Redex::LetRec),
            _ => Analysis::Redex(0, Redex::Member),
        },
    }
}

/// A head that takes `arity` arguments is a value while it has fewer. With enough, it is a redex,
/// unless `attempt` meets an obstacle.
#[inline(always)]
fn if_saturated<R>(
    count: usize,
    arity: usize,
    attempt: impl FnOnce() -> Result<Redex<R>, Obstacle>,
) -> Analysis<R> {
    if count < arity {
        return Analysis::Value;
    }
    match attempt() {
        Ok(redex) => Analysis::Redex(arity, redex),
        Err(obstacle) => Analysis::Blocked(arity, obstacle),
    }
}

fn clause<S: Store>(call: &StoredCall<S>, matcher: &Match) -> Result<Redex<S::Ref>, Obstacle> {
    matching::select(call, matcher).map(|selected| Redex::selected(matcher, selected))
}

/// `fix` waits for its function, as in Jebus. `Y f` unrolls even when `f` is a variable, and on a
/// graph it ties its knot without looking at `f` at all.
#[inline(always)]
fn built_in<S: Store>(call: &StoredCall<S>, prim: Prim) -> Result<Redex<S::Ref>, Obstacle> {
    if !prim.is_fixed_point() {
        return builtins::apply(call, prim).map(|result| Redex::BuiltIn(prim, result));
    }
    match (call.inspect(call.argument(0)), prim, S::STRUCTURE) {
        (Seen::Unevaluated, Prim::Fix, _) | (Seen::Unevaluated, _, Structure::Tree) => {
            Err(Obstacle::Needs(0, Vec::new()))
        }
        (Seen::Neutral, Prim::Fix, _) => Err(Obstacle::Variable),
        _ => Ok(Redex::Fix),
    }
}

/// A call in a store.
pub struct StoredCall<'a, S: Store> {
    pub store: &'a S,
    /// If these are not given, the store's focus is the head.
    pub arguments: Option<&'a [&'a S::Ref]>,
}

impl<'a, S: Store> StoredCall<'a, S> {
    #[inline]
    pub fn at_focus(store: &'a S) -> Self {
        StoredCall {
            store,
            arguments: None,
        }
    }
}

impl<S: Store> Values for StoredCall<'_, S> {
    type Ref = S::Ref;

    fn inspect<'a>(&'a self, at: &'a S::Ref) -> Seen<'a, S::Ref> {
        inspect(self.store, at)
    }

    #[inline(always)]
    fn data<'a>(&'a self, at: &'a S::Ref) -> Option<(&'a Constructor, Fields<'a, S::Ref>)> {
        match tip(self.store, at) {
            Tip::Head(Node::Atom(Atom::Con(constructor)), count)
                if count == constructor.arity() =>
            {
                let mut fields = Fields::from_elem(at, count);
                gather(self.store, at, &mut fields);
                Some((constructor, fields))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn small_integer(&self, at: &S::Ref) -> Option<i64> {
        match self.store.node(at) {
            &Node::Atom(Atom::Int(Integer::Small(n))) => Some(n),
            _ => None,
        }
    }

    #[inline(always)]
    fn argument(&self, position: usize) -> &S::Ref {
        match self.arguments {
            Some(arguments) => arguments[position],
            None => self.store.argument(position),
        }
    }

    #[inline]
    fn hold(&self, at: &S::Ref) -> S::Ref {
        self.store.hold(at)
    }

    fn quote(&self, at: &S::Ref) -> String {
        Outline::near(
            self.store,
            at,
            &Routes::default(),
            &Request::with_budget(40),
        )
        .plain(Outline::ROOT)
    }

    fn style(&self) -> &Style {
        self.store.style()
    }
}

/// In `.lam`, a number or a boolean in function position becomes its Church encoding. Other data
/// is stuck.
pub fn applied_data<R>(style: &Style, data: &Atom, span: Span) -> Result<Redex<R>, Obstacle> {
    let what = match data {
        Atom::Int(n) if !n.is_negative() && style.is_lambda() => {
            let n = n
                .to_u32()
                .filter(|&n| n <= MAX_NUMERAL)
                .ok_or(Obstacle::Halt(Status::Limit, numeral_too_large()))?;
            return Ok(Redex::Church(Term::numeral(n, span)));
        }
        Atom::Con(constructor) => match constructor.truth() {
            Some(truth) if style.is_lambda() => {
                return Ok(Redex::Church(Term::selector(truth, span)));
            }
            _ => constructor.description(style),
        },
        Atom::Int(n) => Seen::<R>::Int(n.clone()).description(style),
        Atom::Real(x) => Seen::<R>::Real(*x).description(style),
        _ => "a character".into(),
    };
    Err(Obstacle::Halt(
        Status::Stuck,
        format!("{what} is applied to an argument, but it is not a function"),
    ))
}
