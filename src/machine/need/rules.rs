//! The rules of the `let` calculus: `lbeta`, `cp`, `llet` and `lapp` of Sabel 3.6, and those that
//! data, clauses and fixed points need besides.

use std::ops::Range;

use super::search::{NeedRedex, is_trivial};
use super::{BODY, LetBinding, MOST_NESTED, NeedMachine, Slot};
use crate::machine::reduce::Redex;
use crate::machine::tree::Zipper;
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION};
use crate::term::{Atom, DefinitionId, Name, Node, Shape, ShapeKind, Substitution, Term};

impl NeedMachine {
    pub(super) fn contract(&mut self, redex: &NeedRedex) {
        let term = self.redex().clone();
        let result = match redex {
            NeedRedex::LetBeta => lbeta(&term),
            NeedRedex::Copy(binding) => self.cp(*binding),
            NeedRedex::LetLet => return self.take_in_let(),
            NeedRedex::LetApp(child) => lapp(&term, *child),
            NeedRedex::Name => name_arguments(&term),
            NeedRedex::Constant(id) => return self.bind_constant(*id),
            NeedRedex::Other(Redex::Fix) => fixed_point(&term),
            NeedRedex::Other(Redex::Clause { index, values, .. }) => {
                self.clause(&term, *index, values)
            }
            NeedRedex::Other(other) => Zipper::new(&self.program, &term).contractum(&term, other),
        };
        self.replace_redex(result);
    }

    /// `let x = v in … x …  →  let x = v in … v …`, for the one `x` that is needed.
    fn cp(&self, binding: Slot) -> Term {
        self.term_of(binding).clone()
    }

    /// `let x = (let y = s in t) in …  →  let y = s in let x = t in …`, which is `llet`. For the
    /// body it is no step.
    pub(super) fn take_in_let(&mut self) {
        let slot = self.current().slot;
        let binding = self.redex().clone();
        let first = self.slots.len();
        let inner = renamed(&binding, |name| self.add_slot(name, &binding));
        self.replace_redex(inner.body);
        for (position, value) in inner.values.into_iter().enumerate() {
            self.set(Slot(first + position), value);
        }
        self.nest(first..first + inner.names.len(), slot, inner.is_recursive);
    }

    /// `f v₁ … vₙ`: the body of the clause that matches, under `let`s for what its patterns name.
    fn clause(&self, call: &Term, index: usize, matched: &[Term]) -> Term {
        let (head, _) = call.spine();
        let function = match head.node() {
            Node::Atom(Atom::Global(id, _)) => self.program.definition(*id).body.node(),
            function => function,
        };
        let body = &function.children()[index];
        sharing(function.binders(index), matched, body, call.span())
    }

    /// A top-level constant gets one binding for all its uses, outside every other.
    pub(super) fn bind_constant(&mut self, id: DefinitionId) {
        let definition = self.program.definition(id);
        let slot = Slot(self.slots.len());
        self.size = self.size.saturating_add(definition.body.size() + 1);
        self.slots.push(LetBinding {
            name: definition.name,
            wanted: definition.name,
            term: definition.body.clone(),
            demand: None,
        });
        self.constants.insert(id, slot);
        let outermost = match self.nesting.as_deref() {
            Some(&[first, ..]) => first,
            _ => BODY,
        };
        self.nest(slot.0..slot.0 + 1, outermost, definition.recursive);
    }

    /// A slot for a name that the `let` in `binding` binds. It is called `wanted`, or a variant of
    /// that which is free, and holds a stand-in until it is set.
    fn add_slot(&mut self, wanted: Name, binding: &Term) -> Name {
        let mut name = wanted;
        while self.by_name.contains_key(&name)
            || self.reserved.contains(&name)
            || (name != wanted && names_bound_by(binding).contains(&name))
        {
            let count = self.variants.entry(wanted.stem()).or_default();
            *count += 1;
            name = wanted.variant(*count);
        }
        self.by_name.insert(name, Slot(self.slots.len()));
        self.slots.push(LetBinding {
            name,
            wanted,
            term: Term::var(name, binding.span()),
            demand: None,
        });
        // One node for the `let`, and one for the stand-in.
        self.size += 2;
        name
    }

    /// Puts new slots just outside the one at `before`.
    fn nest(&mut self, new: Range<usize>, before: Slot, is_recursive: bool) {
        let Some(nesting) = &mut self.nesting else {
            return;
        };
        if is_recursive || nesting.len() >= MOST_NESTED {
            self.nesting = None;
            return;
        }
        let place = nesting
            .iter()
            .position(|&slot| slot == before)
            .unwrap_or(nesting.len());
        nesting.splice(place..place, new.map(Slot));
    }
}

/// `(λx. s) t  →  let x = t in s`
fn lbeta(redex: &Term) -> Term {
    let Node::App([function, argument]) = redex.node() else {
        unreachable!("the redex is an application")
    };
    let Node::Lam(lambda, body) = function.node() else {
        unreachable!("its function is a lambda")
    };
    plain_let(
        lambda.parameter,
        argument.clone(),
        body.clone(),
        redex.span(),
    )
}

/// `(let x = s in t) r  →  let x = s in (t r)`, and likewise for a `let` on the right.
fn lapp(redex: &Term, child: usize) -> Term {
    let other_child = if child == FUNCTION {
        ARGUMENT
    } else {
        FUNCTION
    };
    let binding = redex.subterm(&[child]);
    let other = redex.subterm(&[other_child]);
    // The other side comes under the `let`, which must not capture a variable of it.
    let is_taken = |old: Name, new: Name| {
        other.has_free(new)
            || (new != old && (binding.has_free(new) || names_bound_by(binding).contains(&new)))
    };
    let inner = renamed(binding, |old| old.avoiding(|new| is_taken(old, new)));
    let mut children = inner.values;
    children.push(redex.with_child(child, inner.body));
    let kind = if inner.is_recursive {
        ShapeKind::LetRec(inner.names)
    } else {
        ShapeKind::Let(inner.names[0])
    };
    Term::form(Shape::new(kind), children, binding.span())
}

/// `C s t  →  let a = s in let b = t in C a b`
fn name_arguments(value: &Term) -> Term {
    let (head, arguments) = value.spine();
    let span = value.span();
    let mut names: Vec<Name> = Vec::new();
    for letter in ["a", "b", "c", "d"]
        .into_iter()
        .cycle()
        .take(arguments.len())
    {
        let is_taken = |name| value.has_free(name) || names.contains(&name);
        names.push(Name::new(letter).avoiding(is_taken));
    }
    let variables = names.iter().map(|&name| Term::var(name, span));
    let body = Term::apply(head.clone(), variables, span);
    let values: Vec<Term> = arguments.into_iter().cloned().collect();
    sharing(&names, &values, &body, span)
}

/// `Y f  →  letrec r = f r in r`
fn fixed_point(redex: &Term) -> Term {
    let span = redex.span();
    let name = Name::new("r").avoiding(|name| redex.has_free(name));
    let function = redex.subterm(&[ARGUMENT]).clone();
    let value = Term::app(function, Term::var(name, span), span);
    Term::form(
        Shape::new(ShapeKind::LetRec(vec![name])),
        vec![value, Term::var(name, span)],
        span,
    )
}

fn plain_let(name: Name, value: Term, body: Term, span: Span) -> Term {
    Term::form(Shape::new(ShapeKind::Let(name)), vec![value, body], span)
}

/// `body` under a `let` for each value that is not trivial; the others are substituted.
fn sharing(names: &[Name], values: &[Term], body: &Term, span: Span) -> Term {
    let mut lets: Vec<(Name, Term)> = Vec::new();
    let mut replacements = Vec::new();
    for (&name, value) in names.iter().zip(values) {
        if !body.has_free(name) {
            continue;
        }
        let is_taken = |new: Name| {
            values.iter().any(|value| value.has_free(new))
                || lets.iter().any(|(other, _)| *other == new)
                || (new != name && (body.has_free(new) || names.contains(&new)))
        };
        let new = name.avoiding(is_taken);
        if is_trivial(value) {
            replacements.push((name, value.clone()));
        } else {
            replacements.push((name, Term::var(new, span)));
            lets.push((new, value.clone()));
        }
    }
    let mut term = Substitution::apply(body, &replacements, &mut Vec::new());
    for (name, value) in lets.into_iter().rev() {
        term = plain_let(name, value, term, span);
    }
    term
}

/// A `let` or `letrec`, taken apart.
struct LetParts {
    names: Vec<Name>,
    values: Vec<Term>,
    body: Term,
    is_recursive: bool,
}

/// The names that a `let` or `letrec` binds in its body, which is its last child.
fn names_bound_by(binding: &Term) -> &[Name] {
    let node = binding.node();
    node.binders(node.children().len() - 1)
}

/// The same `let` with other names for what it binds.
fn renamed(binding: &Term, mut rename: impl FnMut(Name) -> Name) -> LetParts {
    let Node::Form(form) = binding.node() else {
        unreachable!("only a let is renamed")
    };
    let mut names = Vec::new();
    let mut changes = Vec::new();
    for &old in names_bound_by(binding) {
        let new = rename(old);
        names.push(new);
        if new != old {
            changes.push((old, Term::var(new, binding.span())));
        }
    }
    let change = |term: &Term| Substitution::apply(term, &changes, &mut Vec::new());
    let (body, values) = form.children.split_last().expect("a let has a body");
    let is_recursive = form.shape.is_group();
    // Only a `letrec` binds its names in its own values.
    let values = if is_recursive {
        values.iter().map(change).collect()
    } else {
        values.to_vec()
    };
    LetParts {
        names,
        values,
        body: change(body),
        is_recursive,
    }
}
