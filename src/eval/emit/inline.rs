//! Putting the body of a small function in the place of its call.
//!
//! A `.lam` result shows its lambdas with the names of their parameters, which a substitution may
//! change, so nothing is inlined in that notation.

use super::{Emitter, is_leaf};
use crate::eval::compile::{arity, peel_lambdas};
use crate::term::{Atom, Name, Node, Pattern, Substitution, Term};

/// The most nodes in a function that is inlined.
const LARGEST_INLINED: u64 = 24;

impl Emitter<'_, '_> {
    /// What to evaluate instead of `term`, if that is a call of a small function.
    pub(super) fn inlined(&mut self, term: &Term) -> Option<Term> {
        let program = self.compiler.program;
        let (head, arguments) = term.spine();
        let Node::Atom(Atom::Global(id, _)) = head.node() else {
            return None;
        };
        let definition = program.definition(*id);
        let function = &definition.body;
        if program.style.is_lambda()
            || definition.recursive
            || definition.is_constant()
            || !function.is_closed()
            || function.size() > LARGEST_INLINED.min(self.compiler.inlining_budget)
        {
            return None;
        }
        let (taken, spare) = arguments.split_at_checked(arity(function))?;
        let inlined = match substituted(function, taken) {
            Some(body) => Term::apply(body, spare.iter().copied().cloned(), term.span()),
            None if spare.is_empty() && definition.equations().is_some() => Term::apply(
                function.clone(),
                taken.iter().copied().cloned(),
                term.span(),
            ),
            None => return None,
        };
        self.compiler.inlining_budget -= function.size();
        Some(inlined)
    }
}

/// The body of `function` with the arguments for its parameters. `None` if it has patterns, or if
/// that could repeat the work of an argument.
fn substituted(function: &Term, arguments: &[&Term]) -> Option<Term> {
    let (parameters, body) = plain_parameters(function)?;
    let mut values = Vec::new();
    // A later parameter hides an earlier one of the same name.
    for (&parameter, &argument) in parameters.iter().zip(arguments).rev() {
        if !is_leaf(argument) && uses(body, parameter) > 1 {
            return None;
        }
        values.push((parameter, argument.clone()));
    }
    Some(Substitution::apply(body, &values, &mut Vec::new()))
}

/// The parameters and the body, if no argument is matched against anything.
fn plain_parameters(function: &Term) -> Option<(Vec<Name>, &Term)> {
    let Node::Form(form) = function.node() else {
        return Some(peel_lambdas(function));
    };
    let clause = form.shape.as_match()?.clauses.first()?;
    let is_plain = clause
        .patterns
        .iter()
        .all(|pattern| *pattern == Pattern::Variable);
    is_plain.then(|| (clause.binders.clone(), &form.children[0]))
}

/// How often evaluating `term` may use `name`. A use inside a function counts as more than one.
fn uses(term: &Term, name: Name) -> usize {
    match term.node() {
        _ if !term.has_free(name) => 0,
        Node::Var(_) => 1,
        node if node.is_function() => 2,
        node => node.children().iter().map(|child| uses(child, name)).sum(),
    }
}
