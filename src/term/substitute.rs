//! Capture-avoiding substitution (Leombruni 2.3).
//!
//! A binder *shadows* a variable that is being replaced if it has the same name. It *captures* if
//! its name is free in a value that is put under it, and must then be renamed (α-conversion). A
//! binder keeps its name unless it really would capture.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::stored::Stored;
use super::{Form, Lambda, Name, Node, SHALLOW, Shape, Term, budget, deep};

/// A binder that had to change its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub from: Name,
    pub to: Name,
}

/// Replaces several variables at once.
pub struct Substitution<'a> {
    values: &'a [(Name, Term)],
    renamings: &'a mut Vec<Renaming>,
    /// Results for large subterms that are stored once and used often. Without it, a term that
    /// shares much would be unfolded to its full size.
    done: FxHashMap<*const Stored, Term>,
}

impl Term {
    /// The term with `value` for each free `name`.
    pub fn replacing(&self, name: Name, value: &Term) -> Term {
        Substitution::apply(self, &[(name, value.clone())], &mut Vec::new())
    }
}

impl<'a> Substitution<'a> {
    /// `term` with each name replaced by its value. Renamed binders are added to `renamings`.
    pub fn apply(
        term: &Term,
        values: &'a [(Name, Term)],
        renamings: &'a mut Vec<Renaming>,
    ) -> Term {
        Substitution {
            values,
            renamings,
            done: FxHashMap::default(),
        }
        .term(term)
    }

    fn term(&mut self, term: &Term) -> Term {
        let is_absent = |(name, _): &(Name, Term)| term.0.free.contains(*name) == Some(false);
        if self.values.iter().all(is_absent) {
            return term.clone();
        }
        if term.size() <= SHALLOW {
            return self.rebuild(term);
        }
        if budget::is_spent(0) {
            return term.clone();
        }
        // What is held only once cannot be met again, so its result is not worth keeping.
        if Rc::strong_count(&term.0) == 1 {
            return deep(|| self.rebuild(term));
        }
        if let Some(result) = self.done.get(&Rc::as_ptr(&term.0)) {
            return result.clone();
        }
        let result = deep(|| self.rebuild(term));
        self.done.insert(Rc::as_ptr(&term.0), result.clone());
        result
    }

    fn rebuild(&mut self, term: &Term) -> Term {
        let node = match term.node() {
            Node::Var(name) => {
                let value = self.values.iter().find(|(replaced, _)| replaced == name);
                return value.map_or(term, |(_, value)| value).clone();
            }
            Node::Atom(_) => return term.clone(),
            Node::App([function, argument]) => {
                Node::App([self.term(function), self.term(argument)])
            }
            Node::Lam(lambda, body) if self.can_pass(lambda.parameter) => {
                Node::Lam(lambda.clone(), self.term(body))
            }
            Node::Lam(lambda, body) => {
                let mut parameter = [lambda.parameter];
                let values = self.enter(&mut parameter, std::slice::from_ref(body));
                let body = Substitution::apply(body, &values, self.renamings);
                let [parameter] = parameter;
                let encodes = lambda.encodes.clone();
                Node::Lam(Lambda { parameter, encodes }, body)
            }
            Node::Form(form) => Node::Form(Box::new(self.form(form))),
        };
        Term::new(node, term.site())
    }

    fn form(&mut self, form: &Form<Term>) -> Form<Term> {
        let mut shape: Rc<Shape> = form.shape.clone();
        let mut children = Vec::with_capacity(form.children.len());
        // A scope is a run of children that are under the same binders.
        let scope_length = if shape.is_group() {
            form.children.len()
        } else {
            1
        };
        for scope in form.children.chunks(scope_length) {
            let first = children.len();
            let binders = shape.binders(first);
            if binders.iter().all(|&binder| self.can_pass(binder)) {
                children.extend(scope.iter().map(|child| self.term(child)));
            } else {
                let values = self.enter(Rc::make_mut(&mut shape).binders_mut(first), scope);
                for child in scope {
                    children.push(Substitution::apply(child, &values, self.renamings));
                }
            }
        }
        Form { shape, children }
    }

    /// Whether the substitution can go under `binder` unchanged: it neither shadows nor captures.
    fn can_pass(&self, binder: Name) -> bool {
        self.values
            .iter()
            .all(|(name, value)| *name != binder && !value.has_free(binder))
    }

    /// Renames those of `binders` that would capture, and gives what to substitute in their
    /// `scope`.
    fn enter(&mut self, binders: &mut [Name], scope: &[Term]) -> Vec<(Name, Term)> {
        let used = |name: Name| scope.iter().any(|child| child.has_free(name));
        let live = self
            .values
            .iter()
            .filter(|(name, _)| !binders.contains(name) && used(*name));
        let mut values: Vec<(Name, Term)> = live.cloned().collect();
        for index in 0..binders.len() {
            let would_capture = |name: Name| values.iter().any(|(_, value)| value.has_free(name));
            let from = binders[index];
            if would_capture(from) {
                let to = from
                    .avoiding(|name| would_capture(name) || used(name) || binders.contains(&name));
                binders[index] = to;
                values.push((from, Term::var(to, scope[0].span())));
                self.renamings.push(Renaming { from, to });
            }
        }
        values
    }
}
