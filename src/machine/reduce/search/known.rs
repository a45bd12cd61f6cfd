//! What is known of a subterm without searching it.
//!
//! The search records [`Facts`] on the subterms that it has finished. They may spare a later
//! search, but must never change which redex is found.

use std::rc::Rc;

use super::{Demand, Found, Goal, Reach, Search};
use crate::machine::reduce::analyse::matcher;
use crate::machine::reduce::{BodyStore, Store};
use crate::machine::{Order, Status};
use crate::term::{Atom, DefinitionId, Facts, MatchStyle, Node, Prim, Program, Term, deep};

/// Whether the search still has to go into a subterm. It never goes round a cycle.
pub fn is_pending<S: Store>(store: &S, at: &S::Ref, goal: Goal) -> bool {
    !known(store, at).has(goal.facts()) && !store.is_on_path(at)
}

/// What is known of a node, from earlier searches or at a glance.
pub fn known<S: Store>(store: &S, at: &S::Ref) -> Facts {
    match store.node(at) {
        Node::App(_) | Node::Lam(..) => store.facts(at),
        Node::Var(_) | Node::Atom(Atom::Free(_)) => Facts::NORMAL.with(Facts::NEUTRAL),
        Node::Atom(Atom::Prim(Prim::Error | Prim::BlackHole)) => Facts::NONE,
        Node::Atom(Atom::Global(id, _)) => definition_facts::<S::Body>(store.program(), *id),
        Node::Atom(_) => Facts::NORMAL,
        form => match matcher(store, form).map(|matcher| matcher.style) {
            Some(MatchStyle::Equations(_)) => Facts::NORMAL,
            _ => store.facts(at),
        },
    }
}

/// A name needs unfolding only where the term it stands for has a redex to offer. So a function
/// whose body is already reduced stays a name until it is applied, and data is always unfolded.
fn definition_facts<B: BodyStore>(program: &Rc<Program>, id: DefinitionId) -> Facts {
    let definition = program.definition(id);
    if let Some(facts) = definition.facts.get() {
        return facts;
    }
    let mut facts = match definition.equations() {
        Some(_) => Facts::NORMAL,
        None if definition.is_lambda() => Facts::VALUE,
        None => Facts::NONE,
    };
    for goal in [Goal::Settled, Goal::Normal] {
        // A definition that meets itself sees what is known so far, and is unfolded.
        definition.facts.set(Some(facts));
        if definition.is_lambda() && has_reached::<B>(program, &definition.body, goal) {
            facts = goal.facts();
        }
    }
    definition.facts.set(Some(facts));
    facts
}

/// Whether a search of `body` for this goal ends without finding a redex.
fn has_reached<B: BodyStore>(program: &Rc<Program>, body: &Term, goal: Goal) -> bool {
    let mut search = Search::without_tasks(Order::Normal, Reach::WeakHead);
    search.push(goal, Demand::None, 0, 0);
    let found = deep(|| search.run(&mut B::of(program, body)));
    matches!(found, Found::End(end) if end.status == Status::Done)
}
