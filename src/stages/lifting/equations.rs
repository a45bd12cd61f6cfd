//! Lambdas as equations. A supercombinator is written as equations, which are reduced only when
//! they have all their arguments, and then in one step (Leombruni 5.2.1).

use crate::source::Span;
use crate::term::{Clause, Match, MatchStyle, Name, Node, Pattern, Shape, ShapeKind, Term};

/// A closed lambda as a function that takes its arguments in one step.
pub fn as_equation(term: &Term, name: Name) -> Term {
    let (parameters, body) = split_lambdas(term);
    let clause = clause_over(&parameters, term.span());
    equations(name, 0, vec![(clause, body)], term.span())
}

/// The parameters of a run of lambdas, and the body under them.
pub fn split_lambdas(mut term: &Term) -> (Vec<Name>, Term) {
    let mut parameters = Vec::new();
    while let Node::Lam(lambda, body) = term.node() {
        parameters.push(lambda.parameter);
        term = body;
    }
    (parameters, term.clone())
}

/// The clause whose patterns are these variables.
pub fn clause_over(parameters: &[Name], span: Span) -> Clause {
    let patterns = vec![Pattern::Variable; parameters.len()];
    Clause::made(patterns, parameters.into(), span)
}

/// The function `name`, whose first `added` parameters are extra ones.
pub fn equations(name: Name, added: usize, clauses: Vec<(Clause, Term)>, span: Span) -> Term {
    let (clauses, bodies): (Vec<Clause>, _) = clauses.into_iter().unzip();
    let matcher = Match {
        style: MatchStyle::Equations(name),
        arity: clauses[0].patterns.len(),
        clauses,
        skipped: 0,
        added,
    };
    Term::form(Shape::new(ShapeKind::Match(matcher)), bodies, span)
}
