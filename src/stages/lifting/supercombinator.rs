//! Making one supercombinator from an abstraction that has no other inside (Leombruni 5.2.2).
//!
//! What is free in it becomes extra parameters, the outermost first (5.2.4), and a last parameter
//! that is only passed on is dropped (5.2.3).

use rustc_hash::FxHashSet;

use super::equations::{clause_over, equations, split_lambdas};
use super::free::replace_free;
use super::{Laziness, Lifter, Naming};
use crate::stages::{atom_of, call, has_only_variables};
use crate::term::{
    Atom, Clause, DefinitionId, Match, MatchStyle, Name, Node, Pattern, Prim, Shape, ShapeKind,
    Term,
};

/// What an abstraction has become.
pub struct Lifted {
    /// The supercombinator, applied to `extras`.
    pub call: Term,
    pub extras: Vec<Term>,
    /// `None` if a supercombinator that was already there would do.
    pub made: Option<DefinitionId>,
}

impl Lifter {
    pub(super) fn supercombinator(&mut self, function: &Term, naming: Naming) -> Lifted {
        let span = function.span();
        let (closed, mut extras) = self.abstract_free(function);
        // With the outermost first, the lambdas around this one can often be dropped in their turn.
        extras.sort_by_cached_key(|(_, extra)| self.level(extra));
        let (added, extras): (Vec<Name>, Vec<Term>) = extras.into_iter().unzip();

        let mut clauses = self.clauses(&closed, &added);
        if let ([(clause, body)], Node::Lam(..)) = (&mut clauses[..], closed.node()) {
            let mut parameters = clause.binders.clone();
            self.drop_redundant(&mut parameters, body, naming);
            if parameters.is_empty() {
                let call = Term::apply(body.clone(), extras.clone(), span);
                return Lifted {
                    call,
                    extras,
                    made: None,
                };
            }
            *clause = clause_over(&parameters, clause.span);
        }

        let (id, name) = match naming {
            Naming::Own(id) if extras.is_empty() => (id, self.definitions[id.0 as usize].name),
            Naming::After(name) => self.reserve(Some(name), span),
            _ => self.reserve(None, span),
        };
        let definition = &mut self.definitions[id.0 as usize];
        if let [(clause, body)] = &clauses[..]
            && has_only_variables(clause)
            && self.is_lambda
        {
            definition.as_lambda = Some(Term::lambdas(&clause.binders, body.clone(), span));
        }
        definition.body = if let Node::Form(form) = closed.node()
            && let Some(old) = form.shape.as_match()
            && let MatchStyle::Equations(old_name) = old.style
        {
            let shown_name = match naming {
                Naming::Own(_) => old_name,
                Naming::After(_) | Naming::Anonymous => name,
            };
            let (clauses, bodies) = clauses.into_iter().unzip();
            let matcher = Match {
                style: MatchStyle::Equations(shown_name),
                arity: old.arity + added.len(),
                clauses,
                skipped: old.skipped,
                added: added.len(),
            };
            Term::form(Shape::new(ShapeKind::Match(matcher)), bodies, span)
        } else {
            // Some of the extra parameters may have been dropped again.
            let (first, _) = &clauses[0];
            let added = added.len().min(first.patterns.len());
            equations(name, added, clauses, span)
        };
        Lifted {
            call: call(Atom::Global(id, name), extras.clone(), span),
            extras,
            made: Some(id),
        }
    }

    /// The function with a variable for each thing that is taken out of it, and those variables
    /// with what they stand for.
    fn abstract_free(&mut self, function: &Term) -> (Term, Vec<(Name, Term)>) {
        let mut extras: Vec<(Name, Term)> = Vec::new();
        let mut spelled = names_in(function);
        let closed = replace_free(function, &mut Vec::new(), &mut |part| match part.node() {
            &Node::Var(name) => {
                if extras.iter().all(|(known, _)| *known != name) {
                    extras.push((name, part.clone()));
                }
                Some(part.clone())
            }
            _ if self.laziness == Laziness::Plain || !self.is_work(part) => None,
            // A constant expression needs no parameter: it becomes a definition.
            _ if self.level(part).is_none() => {
                let (id, name) = self.reserve(Some(Name::new("c")), function.span());
                self.definitions[id.0 as usize].body = part.clone();
                Some(Term::atom(Atom::Global(id, name), part.span()))
            }
            _ => {
                let name = Name::new("e").avoiding(|name| !spelled.insert(name));
                extras.push((name, part.clone()));
                Some(Term::var(name, part.span()))
            }
        });
        (closed, extras)
    }

    /// `$f x y = $g x y` becomes `$f = $g`, by η-reduction, if `$g` is waiting for those arguments.
    fn drop_redundant(&self, parameters: &mut Vec<Name>, body: &mut Term, naming: Naming) {
        while let Node::App([rest, last]) = body.node()
            && let Some(&parameter) = parameters.last()
            && matches!(last.node(), Node::Var(name) if *name == parameter)
            && let (head, _) = rest.spine()
            && matches!(atom_of(head), Some(Atom::Global(..)))
            && self.arguments_lacking(rest) > 0
            && !rest.has_free(parameter)
        {
            // Without any parameter, it must be just another name for what it calls.
            let can_vanish = atom_of(rest).is_some() && !matches!(naming, Naming::Own(_));
            if parameters.len() == 1 && !can_vanish {
                break;
            }
            *body = rest.clone();
            parameters.pop();
        }
    }

    /// The function's clauses, with `added` as their first parameters.
    fn clauses(&self, function: &Term, added: &[Name]) -> Vec<(Clause, Term)> {
        let span = function.span();
        let mut clauses = Vec::new();
        if let Node::Form(form) = function.node()
            && let Some(matcher) = form.shape.as_match()
        {
            for (clause, body) in matcher.clauses.iter().zip(&form.children) {
                clauses.push((clause.clone(), body.clone()));
            }
            // A pattern lambda gives `FAIL` where its pattern does not match.
            if matcher.style == MatchStyle::Lambda && self.is_lambda {
                clauses.push((Clause::anything(1, span), Term::atom(Prim::Fail, span)));
            }
        } else {
            let (parameters, body) = split_lambdas(function);
            clauses.push((clause_over(&parameters, span), body));
        }
        for (clause, _) in &mut clauses {
            let variables = added.iter().map(|_| Pattern::Variable);
            clause.patterns = variables.chain(clause.patterns.iter().cloned()).collect();
            clause.binders.splice(0..0, added.iter().copied());
        }
        clauses
    }
}

/// Every name that `term` uses or binds.
fn names_in(term: &Term) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    term.for_each_node(|node| {
        if let Node::Var(name) = node {
            names.insert(*name);
        }
        for child in 0..node.children().len() {
            names.extend(node.binders(child));
        }
    });
    names
}
