//! What can be moved out of a lambda: its free variables, its maximal free expressions, and the
//! `let`s that do not depend on it (Leombruni 5.3). All of it relies on binders being distinct.
//!
//! `inner` is always the names that are bound between the lambda and the current term.

use crate::term::{Name, Node, Term, deep};

fn mentions(term: &Term, names: &[Name]) -> bool {
    !term.is_closed() && names.iter().any(|&name| term.has_free(name))
}

/// Rebuilds a node from what `change` makes of each child, with the child's binders added to
/// `inner`.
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

/// `term` without the `let`s that mention none of `inner`. They are added to `floated`, outermost
/// first.
pub fn float_lets(term: &Term, inner: &mut Vec<Name>, floated: &mut Vec<Term>) -> Term {
    match term.node() {
        Node::Form(form)
            if form.shape.as_match().is_none()
                && let Some((body, values)) = form.children.split_last()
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

/// `term` with what `replace` gives for each largest part that mentions none of `inner`. Where it
/// gives nothing, the parts of that part are tried.
pub fn replace_free(
    term: &Term,
    inner: &mut Vec<Name>,
    replace: &mut dyn FnMut(&Term) -> Option<Term>,
) -> Term {
    if !mentions(term, inner)
        && let Some(replacement) = replace(term)
    {
        return replacement;
    }
    descend(term, inner, |child, inner| {
        replace_free(child, inner, replace)
    })
}
