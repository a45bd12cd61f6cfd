//! Rules that rewrite one subterm, applied by hand and not by a machine, and comparing the results.
//!
//! A *route* is the way from the root to a subterm, as the position of each child that is entered.

use crate::source::Span;
use crate::syntax::arrow::NormalForm;
use crate::term::child::ARGUMENT;
use crate::term::{Atom, Name, Node, Prim, Shape, ShapeKind, Substitution, Term, budget, deep};

/// What `wanted` first gives for a subterm and its route, from the outside in and left to right.
pub fn find<T>(term: &Term, mut wanted: impl FnMut(&Term, &[usize]) -> Option<T>) -> Option<T> {
    let mut route = Vec::new();
    // Each subterm with the length of its parent's route, and its position there.
    let mut pending = vec![(term, 0, None)];
    while let Some((subterm, depth, position)) = pending.pop() {
        route.truncate(depth);
        route.extend(position);
        if budget::is_spent(0) {
            return None;
        }
        if let Some(found) = wanted(subterm, &route) {
            return Some(found);
        }
        for (position, child) in subterm.node().children().iter().enumerate().rev() {
            pending.push((child, route.len(), Some(position)));
        }
    }
    None
}

/// Whether `rule`, used once somewhere in `term`, gives a term that `is_wanted`.
pub fn leads_to(
    term: &Term,
    rule: impl Fn(&Term) -> Option<Term>,
    is_wanted: impl Fn(&Term) -> bool,
) -> bool {
    let found = find(term, |subterm, route| {
        let result = term.with_subterm(route, rule(subterm)?);
        is_wanted(&result).then_some(())
    });
    found.is_some()
}

pub fn is_beta_redex(term: &Term) -> bool {
    matches!(term.node(), Node::App([function, _]) if matches!(function.node(), Node::Lam(..)))
}

/// The result of a β-step, and whether a binder had to be renamed for it.
fn contract(redex: &Term) -> Option<(Term, bool)> {
    let Node::App([function, argument]) = redex.node() else {
        return None;
    };
    let Node::Lam(lambda, body) = function.node() else {
        return None;
    };
    let mut renamings = Vec::new();
    let values = [(lambda.parameter, argument.clone())];
    let result = Substitution::apply(body, &values, &mut renamings);
    Some((result, !renamings.is_empty()))
}

/// `(λx. e) a  →  e[a/x]`
pub fn beta(redex: &Term) -> Option<Term> {
    contract(redex).map(|(result, _)| result)
}

/// The same, but not where a binder would have to be renamed.
pub fn beta_without_renaming(redex: &Term) -> Option<Term> {
    let (result, has_renamed) = contract(redex)?;
    (!has_renamed).then_some(result)
}

/// `λx. f x  →  f`
pub fn eta(redex: &Term) -> Option<Term> {
    if let Node::Lam(lambda, body) = redex.node()
        && let Node::App([function, argument]) = body.node()
        && matches!(argument.node(), Node::Var(name) if *name == lambda.parameter)
        && !function.has_free(lambda.parameter)
    {
        return Some(function.clone());
    }
    None
}

/// `λf. (λx. f (x x)) (λx. f (x x))`
fn currys_combinator() -> Term {
    let [f, x] = ["f", "x"].map(Name::new);
    let variable = |name| Term::var(name, Span::NONE);
    let apply = |function, argument| Term::app(function, argument, Span::NONE);
    let body = apply(variable(f), apply(variable(x), variable(x)));
    let half = Term::lam(x, body, Span::NONE);
    Term::lam(f, apply(half.clone(), half), Span::NONE)
}

/// `Y f  →  f (Y f)`, for the built-in or for the term that it stands for (Leombruni 2.4.1).
pub fn unroll(redex: &Term) -> Option<Term> {
    let Node::App([function, argument]) = redex.node() else {
        return None;
    };
    let is_fixed_point = match function.node() {
        Node::Atom(Atom::Prim(prim)) => prim.is_fixed_point(),
        Node::Lam(..) => are_alpha_equivalent(function, &currys_combinator()),
        _ => false,
    };
    is_fixed_point.then(|| Term::app(argument.clone(), redex.clone(), redex.span()))
}

/// What a construct is defined to be, in Leombruni's sections 2.4.1 and 3.3.
pub fn meaning(term: &Term) -> Option<Term> {
    let span = term.span();
    match term.node() {
        Node::Atom(Atom::Prim(Prim::Y)) => Some(currys_combinator()),
        Node::Form(form) => match (&form.shape.kind, &form.children[..]) {
            // let v = b in e  ≡  (λv. e) b
            (&ShapeKind::Let(name), [bound, body]) => {
                let function = Term::lam(name, body.clone(), span);
                Some(Term::app(function, bound.clone(), span))
            }
            // letrec v = b in e  ≡  let v = Y (λv. b) in e
            (ShapeKind::LetRec(names), [bound, body]) => {
                let name = *names.first()?;
                let function = Term::lam(name, bound.clone(), span);
                let bound = Term::app(Term::atom(Prim::Y, span), function, span);
                let shape = Shape::new(ShapeKind::Let(name));
                Some(Term::form(shape, vec![bound, body.clone()], span))
            }
            _ => None,
        },
        _ => None,
    }
}

/// Whether a redex at the end of `route` keeps `term` out of that normal form.
pub fn spoils(form: NormalForm, term: &Term, route: &[usize]) -> bool {
    let mut at = term;
    for &position in route {
        let is_sheltered = match form {
            NormalForm::Strong => false,
            NormalForm::Weak => at.node().is_function(),
            NormalForm::Head => matches!(at.node(), Node::App(_)) && position == ARGUMENT,
        };
        match at.node().children().get(position) {
            Some(child) if !is_sheltered => at = child,
            _ => return false,
        }
    }
    true
}

/// The first β-redex that keeps `term` out of that normal form.
pub fn spoiling_redex(form: NormalForm, term: &Term) -> Option<Term> {
    find(term, |subterm, route| {
        (is_beta_redex(subterm) && spoils(form, term, route)).then(|| subterm.clone())
    })
}

/// Whether it has only variables, applications and lambdas.
pub fn is_pure(term: &Term) -> bool {
    let is_other = |node: &Node<Term>| matches!(node, Node::Atom(_) | Node::Form(_));
    find(term, |subterm, _| is_other(subterm.node()).then_some(())).is_none()
}

/// The parameters of the lambdas that have been entered in two terms at once, outermost first.
#[derive(Default)]
pub struct PairedBinders(Vec<(Name, Name)>);

impl PairedBinders {
    pub fn under<T>(&mut self, pair: (Name, Name), inside: impl FnOnce(&mut Self) -> T) -> T {
        self.0.push(pair);
        let result = deep(|| inside(self));
        self.0.pop();
        result
    }

    /// Whether a variable of the one term and one of the other have the same binder, or are the
    /// same free variable.
    pub fn agree(&self, one: Name, other: Name) -> bool {
        let mut pairs = self.0.iter().rev();
        match pairs.find(|&&(left, right)| left == one || right == other) {
            Some(&pair) => pair == (one, other),
            None => one == other,
        }
    }
}

/// Whether the names of bound variables count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likeness {
    Identical,
    UpToRenaming,
}

impl Likeness {
    /// For pure terms.
    pub fn holds(self, one: &Term, other: &Term) -> bool {
        one.size() == other.size() && self.difference(one, other).is_none()
    }

    /// The first two subterms, in the same place, at which two pure terms differ.
    pub fn difference<'a>(self, one: &'a Term, other: &'a Term) -> Option<[&'a Term; 2]> {
        self.difference_under(&mut PairedBinders::default(), one, other)
    }

    fn difference_under<'a>(
        self,
        binders: &mut PairedBinders,
        one: &'a Term,
        other: &'a Term,
    ) -> Option<[&'a Term; 2]> {
        match (one.node(), other.node()) {
            (&Node::Var(left), &Node::Var(right)) if binders.agree(left, right) => None,
            (Node::App(these), Node::App(those)) => these
                .iter()
                .zip(those)
                .find_map(|(this, that)| deep(|| self.difference_under(binders, this, that))),
            (Node::Lam(left, this), Node::Lam(right, that))
                if self == Likeness::UpToRenaming || left.parameter == right.parameter =>
            {
                binders.under((left.parameter, right.parameter), |binders| {
                    self.difference_under(binders, this, that)
                })
            }
            _ => Some([one, other]),
        }
    }
}

/// For pure terms.
pub fn are_alpha_equivalent(one: &Term, other: &Term) -> bool {
    Likeness::UpToRenaming.holds(one, other)
}

/// The term with what each `where` shares written out at its uses, unless that is cyclic. `None`
/// if it has no `where`.
pub fn unshared(term: &Term) -> Option<Term> {
    let mut has_where = false;
    term.for_each_node(|node| {
        has_where |= matches!(node, Node::Form(form) if form.shape.is_group());
    });
    has_where.then(|| term.bottom_up(&|part| written_out(&part).unwrap_or(part)))
}

fn written_out(term: &Term) -> Option<Term> {
    let Node::Form(form) = term.node() else {
        return None;
    };
    let (ShapeKind::LetRec(names), [values @ .., body]) = (&form.shape.kind, &form.children[..])
    else {
        return None;
    };
    let mut bindings: Vec<(Name, Term)> = names.iter().copied().zip(values.to_vec()).collect();
    let mut body = body.clone();
    while !bindings.is_empty() {
        let needs_no_other =
            |(_, value): &(Name, Term)| !bindings.iter().any(|(name, _)| value.has_free(*name));
        let place = bindings.iter().position(needs_no_other)?;
        let ready = [bindings.swap_remove(place)];
        body = Substitution::apply(&body, &ready, &mut Vec::new());
        for (_, value) in &mut bindings {
            *value = Substitution::apply(value, &ready, &mut Vec::new());
        }
    }
    Some(body)
}
