//! Making binders distinct, so that a term can be moved out of a lambda with no name captured.

use std::rc::Rc;
use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Atom, Form, Lambda, Name, Node, Term, deep};

/// The term with no binder inside another of its name, and no `let` sharing a name with any binder.
/// Its free variables become atoms.
pub fn with_distinct_binders(term: &Term) -> Term {
    let mut renamer = Renamer::default();
    term.for_each_node(|node| {
        for child in 0..node.children().len() {
            renamer.spelled.extend(node.binders(child));
        }
    });
    renamer.term(term)
}

#[derive(Default)]
struct Renamer {
    /// The new names for each old one, innermost last.
    scope: FxHashMap<Name, Vec<Name>>,
    /// Every name that is or was in the term.
    spelled: FxHashSet<Name>,
    /// For each binder so far, whether it was a `let`.
    used: FxHashMap<Name, bool>,
    /// How many variants of each stem have been tried.
    variants: FxHashMap<&'static str, usize>,
}

impl Renamer {
    /// Brings a binder into scope, and renames it if it clashes with another.
    fn enter(&mut self, name: &mut Name, is_let: bool) {
        let old = *name;
        let is_in_scope = self.scope.get(name).is_some_and(|names| !names.is_empty());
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

    /// Renames `names`, and the terms that are in their `scope`.
    fn within(&mut self, names: &mut [Name], is_let: bool, scope: &[Term]) -> Vec<Term> {
        let old = names.to_vec();
        for name in names {
            self.enter(name, is_let);
        }
        let renamed = scope.iter().map(|child| self.term(child)).collect();
        for name in old {
            self.scope.entry(name).or_default().pop();
        }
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
                    .within(&mut parameter, false, slice::from_ref(body))
                    .remove(0);
                Node::Lam(
                    Lambda {
                        parameter: parameter[0],
                        encodes: None,
                    },
                    body,
                )
            }
            Node::Form(form) => Node::Form(Box::new(self.form(form))),
            other => other.map(|_, child| self.term(child)),
        });
        Term::new(node, term.site())
    }

    fn form(&mut self, form: &Form<Term>) -> Form<Term> {
        let mut shape = (*form.shape).clone();
        let is_let = shape.as_match().is_none();
        // The children of a `letrec` share their binders. Any other child has its own.
        let children_in_a_scope = if shape.is_group() {
            form.children.len()
        } else {
            1
        };
        let mut children = Vec::new();
        for scope in form.children.chunks(children_in_a_scope) {
            let renamed = self.within(shape.binders_mut(children.len()), is_let, scope);
            children.extend(renamed);
        }
        Form {
            shape: Rc::new(shape),
            children,
        }
    }
}
