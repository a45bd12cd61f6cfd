//! What can be moved out of a lambda: its free variables, its maximal free expressions, and the `let`s
//! that do not depend on it (Leombruni 5.3). All of it relies on binders being distinct.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Atom, Form, Lambda, Name, Node, Term, deep};

/// The term with no binder inside another of its name, and no `let` sharing a name with any binder.
/// Its free variables become atoms.
pub fn with_distinct_binders(term: &Term) -> Term {
    let mut renamer = Renamer::default();
    term.for_each_node(|node| {
        renamer
            .spelled
            .extend((0..node.children().len()).flat_map(|child| node.binders(child)))
    });
    renamer.term(term)
}

#[derive(Default)]
struct Renamer {
    scope: FxHashMap<Name, Vec<Name>>,
    /// Every name that is or was in the term, and for those of the binders so far, whether it was a `let`.
    spelled: FxHashSet<Name>,
    used: FxHashMap<Name, bool>,
    variants: FxHashMap<&'static str, usize>,
}

impl Renamer {
    fn enter(&mut self, name: &mut Name, is_let: bool) {
        let (old, is_in_scope) = (
            *name,
            self.scope.get(name).is_some_and(|names| !names.is_empty()),
        );
        let clashes = is_in_scope
            || self
                .used
                .get(name)
                .is_some_and(|&was_let| was_let || is_let);
        while clashes && !self.spelled.insert(*name) {
            let count = self.variants.entry(old.stem()).or_default();
            *count += 1;
            *name = old.variant(*count);
        }
        self.used.insert(*name, is_let);
        self.scope.entry(old).or_default().push(*name);
    }

    fn within(&mut self, names: &mut [Name], is_let: bool, scope: &[Term]) -> Vec<Term> {
        let old = names.to_vec();
        names.iter_mut().for_each(|name| self.enter(name, is_let));
        let renamed = scope.iter().map(|child| self.term(child)).collect();
        old.iter()
            .for_each(|name| _ = self.scope.entry(*name).or_default().pop());
        renamed
    }

    fn term(&mut self, term: &Term) -> Term {
        let node = deep(|| match term.node() {
            Node::Var(name) => self
                .scope
                .get(name)
                .and_then(|names| names.last())
                .map_or(Node::Atom(Atom::Free(*name)), |&new| Node::Var(new)),
            Node::Lam(lambda, body) => {
                let mut parameter = [lambda.parameter];
                let body = self
                    .within(&mut parameter, false, std::slice::from_ref(body))
                    .remove(0);
                Node::Lam(
                    Lambda {
                        parameter: parameter[0],
                        encodes: None,
                    },
                    body,
                )
            }
            Node::Form(form) => {
                let (mut shape, mut children) = ((*form.shape).clone(), Vec::new());
                let is_let = shape.as_match().is_none();
                for scope in form.children.chunks(if shape.is_group() {
                    form.children.len()
                } else {
                    1
                }) {
                    let renamed = self.within(shape.binders_mut(children.len()), is_let, scope);
                    children.extend(renamed);
                }
                Node::Form(Box::new(Form {
                    shape: Rc::new(shape),
                    children,
                }))
            }
            other => other.map(|_, child| self.term(child)),
        });
        Term::new(node, term.site())
    }
}

fn mentions(term: &Term, names: &[Name]) -> bool {
    !term.is_closed() && names.iter().any(|&name| term.has_free(name))
}

/// Rebuilds a node from what `change` makes of each child, with the child's binders added to `inner`.
fn descend(
    term: &Term,
    inner: &mut Vec<Name>,
    mut change: impl FnMut(&Term, &mut Vec<Name>) -> Term,
) -> Term {
    let node = term.node().map(|position, child| {
        let outer = inner.len();
        inner.extend(term.node().binders(position));
        let changed = deep(|| change(child, inner));
        inner.truncate(outer);
        changed
    });
    Term::new(node, term.site())
}

/// `term` without the `let`s that mention none of `inner`. They are added to `floated`, outermost first.
pub fn float_lets(term: &Term, inner: &mut Vec<Name>, floated: &mut Vec<Term>) -> Term {
    match term.node() {
        Node::Form(form)
            if let (None, Some((body, values))) =
                (form.shape.as_match(), form.children.split_last())
                && !values.iter().any(|value| mentions(value, inner)) =>
        {
            floated.push(term.clone());
            deep(|| float_lets(body, inner, floated))
        }
        _ => descend(term, inner, |child, inner| {
            float_lets(child, inner, floated)
        }),
    }
}

/// `term` with what `replace` gives for each largest part that mentions none of `inner`. Where it gives
/// nothing, the parts of that part are tried.
pub fn replace_free(
    term: &Term,
    inner: &mut Vec<Name>,
    replace: &mut dyn FnMut(&Term) -> Option<Term>,
) -> Term {
    let replaced = if mentions(term, inner) {
        None
    } else {
        replace(term)
    };
    replaced.unwrap_or_else(|| {
        descend(term, inner, |child, inner| {
            replace_free(child, inner, replace)
        })
    })
}
