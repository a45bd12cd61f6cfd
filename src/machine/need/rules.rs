//! The rules of the `let` calculus.

use super::search::{NeedRedex, is_trivial};
use super::{BODY, LetBinding, MOST_NESTED, NeedMachine, Slot};
use crate::machine::reduce;
use crate::machine::tree::Zipper;
use crate::source::Span;
use crate::term::{Atom, DefinitionId, Name, Node, Shape, ShapeKind, Substitution, Term};

fn plain_let(name: Name, value: Term, body: Term, span: Span) -> Term {
    Term::form(Shape::new(ShapeKind::Let(name)), vec![value, body], span)
}

/// `body` under a `let` for each value that is not trivial; the others are substituted.
fn sharing(names: &[Name], values: &[Term], body: &Term, span: Span) -> Term {
    let (mut lets, mut meanings): (Vec<(Name, Term)>, _) = (Vec::new(), Vec::new());
    for (&name, value) in names
        .iter()
        .zip(values)
        .filter(|(name, _)| body.has_free(**name))
    {
        let is_taken = |new: Name| {
            values.iter().any(|value| value.has_free(new))
                || lets.iter().any(|(other, _)| *other == new)
                || new != name && (body.has_free(new) || names.contains(&new))
        };
        let new = name.avoiding(is_taken);
        meanings.push((
            name,
            if is_trivial(value) {
                value.clone()
            } else {
                Term::var(new, span)
            },
        ));
        lets.extend((!is_trivial(value)).then(|| (new, value.clone())));
    }
    lets.into_iter().rfold(
        Substitution::apply(body, &meanings, &mut Vec::new()),
        |inner, (name, value)| plain_let(name, value, inner, span),
    )
}

/// The same `let` with other names for what it binds.
fn renamed(binding: &Term, mut rename: impl FnMut(Name) -> Name) -> (Vec<Name>, Vec<Term>, bool) {
    let Node::Form(form) = binding.node() else {
        unreachable!("only a let is renamed")
    };
    let (old, is_recursive) = (form.shape.binders(1), form.shape.is_group());
    let new: Vec<Name> = old.iter().map(|&name| rename(name)).collect();
    let changes: Vec<(Name, Term)> = old
        .iter()
        .zip(&new)
        .filter(|(old, new)| old != new)
        .map(|(&old, &new)| (old, Term::var(new, binding.span())))
        .collect();
    let child = |(position, child): (usize, &Term)| {
        if position == 0 && !is_recursive {
            child.clone()
        } else {
            Substitution::apply(child, &changes, &mut Vec::new())
        }
    };
    (
        new,
        form.children.iter().enumerate().map(child).collect(),
        is_recursive,
    )
}

impl NeedMachine {
    pub(super) fn contract(&mut self, redex: &NeedRedex) {
        let ((slot, route), term) = (self.focus().clone(), self.redex().clone());
        let result = match redex {
            NeedRedex::LetBeta => lbeta(&term),
            NeedRedex::Copy(value) => self.term_of(*value).clone(),
            NeedRedex::LetLet => return self.take_in_let(slot),
            NeedRedex::LetApp(child) => lapp(&term, *child),
            NeedRedex::Name => name_arguments(&term),
            NeedRedex::Constant(id) => return self.bind_constant(*id),
            NeedRedex::Other(reduce::Redex::Fix) => fixed_point(&term),
            NeedRedex::Other(reduce::Redex::Clause { index, values, .. }) => {
                let head = term.spine().0;
                let function = if let Node::Atom(Atom::Global(id, _)) = head.node() {
                    &self.program.definition(*id).body
                } else {
                    head
                };
                sharing(
                    function.node().binders(*index),
                    values,
                    &function.node().children()[*index],
                    term.span(),
                )
            }
            NeedRedex::Other(other) => Zipper::new(&self.program, &term).contractum(&term, other),
        };
        self.set(slot, self.term_of(slot).with_subterm(&route, result));
    }

    /// `let x = (let y = s in t) in …  →  let y = s in let x = t in …`, which is `llet`. For the body it is no step.
    pub(super) fn take_in_let(&mut self, slot: Slot) {
        let binding = self.term_of(slot).clone();
        let first = self.slots.len();
        let (names, mut children, is_recursive) =
            renamed(&binding, |name| self.add_slot(name, &binding));
        children
            .pop()
            .into_iter()
            .for_each(|body| self.set(slot, body));
        children
            .into_iter()
            .zip(first..)
            .for_each(|(value, new)| self.set(Slot(new), value));
        self.nest(first..first + names.len(), slot, is_recursive);
    }

    pub(super) fn bind_constant(&mut self, id: DefinitionId) {
        let (definition, slot) = (self.program.definition(id), Slot(self.slots.len()));
        self.size = self.size.saturating_add(definition.body.size() + 1);
        self.slots.push(LetBinding {
            name: definition.name,
            term: definition.body.clone(),
            is_demanded: false,
        });
        self.constants.insert(id, slot);
        let (outermost, is_recursive) = (
            self.nesting
                .iter()
                .flatten()
                .next()
                .copied()
                .unwrap_or(BODY),
            definition.recursive,
        );
        self.nest(slot.0..slot.0 + 1, outermost, is_recursive);
    }

    /// A binding with `name`, or a variant of it that is free. It holds `for_now` until it is set.
    fn add_slot(&mut self, wanted: Name, for_now: &Term) -> Name {
        let mut name = wanted;
        while self.by_name.contains_key(&name)
            || self.reserved.contains(&name)
            || name != wanted && for_now.node().binders(1).contains(&name)
        {
            let count = self.variants.entry(wanted.stem()).or_default();
            *count += 1;
            name = wanted.variant(*count);
        }
        self.by_name.insert(name, Slot(self.slots.len()));
        self.slots.push(LetBinding {
            name,
            term: Term::var(name, for_now.span()),
            is_demanded: false,
        });
        self.size += 2;
        name
    }

    /// Puts new slots just outside the one at `before`.
    fn nest(&mut self, new: std::ops::Range<usize>, before: Slot, is_recursive: bool) {
        self.nesting
            .take_if(|nesting| is_recursive || nesting.len() >= MOST_NESTED);
        if let Some(nesting) = &mut self.nesting {
            let place = nesting
                .iter()
                .position(|&slot| slot == before)
                .unwrap_or(nesting.len());
            nesting.splice(place..place, new.map(Slot));
        }
    }
}

/// `(λx. s) t  →  let x = t in s`
fn lbeta(redex: &Term) -> Term {
    let (lambda, argument) = (redex.subterm(&[0]), redex.subterm(&[1]));
    plain_let(
        lambda.node().binders(0)[0],
        argument.clone(),
        lambda.subterm(&[0]).clone(),
        redex.span(),
    )
}

/// `(let x = s in t) r  →  let x = s in (t r)`, and likewise for a `let` on the right.
fn lapp(redex: &Term, child: usize) -> Term {
    let (binding, other) = (redex.subterm(&[child]), redex.subterm(&[1 - child]));
    let is_taken = |old: Name, new: Name| {
        other.has_free(new)
            || new != old && (binding.has_free(new) || binding.node().binders(1).contains(&new))
    };
    let (names, mut children, is_recursive) =
        renamed(binding, |old| old.avoiding(|new| is_taken(old, new)));
    children
        .last_mut()
        .into_iter()
        .for_each(|body| *body = redex.with_child(child, body.clone()));
    Term::form(
        Shape::new(if is_recursive {
            ShapeKind::LetRec(names)
        } else {
            ShapeKind::Let(names[0])
        }),
        children,
        binding.span(),
    )
}

/// `C s t  →  let a = s in let b = t in C a b`
fn name_arguments(value: &Term) -> Term {
    let ((head, arguments), span) = (value.spine(), value.span());
    let mut names: Vec<Name> = Vec::new();
    for position in 0..arguments.len() {
        names.push(
            Name::new(["a", "b", "c", "d"][position % 4])
                .avoiding(|name| value.has_free(name) || names.contains(&name)),
        );
    }
    let outline = Term::apply(
        head.clone(),
        names.iter().map(|&name| Term::var(name, span)),
        span,
    );
    sharing(
        &names,
        &arguments.into_iter().cloned().collect::<Vec<_>>(),
        &outline,
        span,
    )
}

/// `Y f  →  letrec r = f r in r`
fn fixed_point(redex: &Term) -> Term {
    let (span, name) = (
        redex.span(),
        Name::new("r").avoiding(|name| redex.has_free(name)),
    );
    let value = Term::app(redex.subterm(&[1]).clone(), Term::var(name, span), span);
    Term::form(
        Shape::new(ShapeKind::LetRec(vec![name])),
        vec![value, Term::var(name, span)],
        span,
    )
}
