//! The next redex: through the `let`s, down the functions, and into the binding of a variable that is needed.
//!
//! Beyond the book, an operand that a built-in or a pattern needs is searched like a function.

use super::{BODY, NeedMachine, Slot};
use crate::machine::reduce::{self, applied_data, inspect};
use crate::machine::tree::Zipper;
use crate::machine::values::{Obstacle, Seen, Values, builtins, matching};
use crate::machine::{End, Rule, Status};
use crate::scene::Outline;
use crate::source::Span;
use crate::term::{Atom, DefinitionId, Match, Node, Prim, Style, Term};

#[derive(Clone, Debug)]
pub enum NeedRedex {
    LetBeta,
    /// The variable in focus gets the value in this slot.
    Copy(Slot),
    LetLet,
    /// The `let` that is this child of the application in focus moves out of it.
    LetApp(usize),
    /// Data or a partial application is about to be shared, so its arguments get names.
    Name,
    /// A top-level constant gets its binding.
    Constant(DefinitionId),
    /// What trees do too.
    Other(reduce::Redex<Term>),
}

impl NeedRedex {
    pub fn rule(&self) -> Rule {
        match self {
            NeedRedex::LetBeta => Rule::LetBeta,
            NeedRedex::Copy(_) => Rule::Copy,
            NeedRedex::LetLet => Rule::LetLet,
            NeedRedex::LetApp(_) => Rule::LetApp,
            NeedRedex::Name => Rule::Let,
            NeedRedex::Constant(_) => Rule::Unfold,
            NeedRedex::Other(redex) => redex.rule(),
        }
    }

    pub fn source(&self) -> Option<Span> {
        if let NeedRedex::Other(redex) = self {
            redex.source()
        } else {
            None
        }
    }
}

enum Finding {
    Redex(NeedRedex),
    Variable(Option<Slot>),
    Value,
}

/// To a call, a variable is something to evaluate.
struct NeedCall<'a> {
    store: Zipper,
    machine: &'a NeedMachine,
    arguments: Vec<&'a Term>,
}

impl Values for NeedCall<'_> {
    type Ref = Term;

    fn inspect<'a>(&'a self, at: &'a Term) -> Seen<'a, Term> {
        match inspect(&self.store, at) {
            Seen::Neutral => Seen::Unevaluated,
            seen => seen,
        }
    }

    fn argument(&self, position: usize) -> &Term {
        self.arguments[position]
    }

    fn hold(&self, at: &Term) -> Term {
        at.clone()
    }

    fn quote(&self, at: &Term) -> String {
        Outline::brief(&self.machine.program, at, 40)
    }

    fn style(&self) -> &Style {
        &self.machine.program.style
    }
}

pub fn is_let(term: &Term) -> bool {
    matches!(term.node(), Node::Form(form) if form.shape.as_match().is_none())
}

/// Whether copying it can repeat no work.
pub fn is_trivial(term: &Term) -> bool {
    matches!(term.node(), Node::Var(_) | Node::Atom(_))
}

impl NeedMachine {
    pub(super) fn slot_of(&self, term: &Term) -> Option<Slot> {
        match term.node() {
            Node::Var(name) => self.by_name.get(name).copied(),
            Node::Atom(Atom::Global(id, _)) => self.constants.get(id).copied(),
            _ => None,
        }
    }

    /// Leaves the focus on what it finds.
    pub(super) fn search(&mut self) -> Result<NeedRedex, End> {
        loop {
            let slot = self.focus().0;
            while slot == BODY && is_let(self.term_of(BODY)) {
                self.take_in_let(BODY);
            }
            let mut route = Vec::new();
            let finding = self.find(self.term_of(slot), &mut route);
            self.demands
                .last_mut()
                .into_iter()
                .for_each(|demand| demand.1 = std::mem::take(&mut route));
            match finding.map_err(|end| End {
                span: self.redex().span(),
                ..end
            })? {
                Finding::Redex(redex) => return Ok(redex),
                Finding::Variable(None) => {
                    return Err(End::new(Status::Done, "weak head normal form"));
                }
                Finding::Variable(Some(needed)) => self.demand(needed)?,
                Finding::Value
                    if !self.term_of(slot).spine().1.into_iter().all(is_trivial)
                        && (slot != BODY || self.is_data(BODY)) =>
                {
                    return Ok(NeedRedex::Name);
                }
                Finding::Value if self.demands.len() > 1 => {
                    self.slots[slot.0].is_demanded = false;
                    self.demands.pop();
                    return Ok(NeedRedex::Copy(slot));
                }
                Finding::Value => self.next_field(slot)?,
            }
        }
    }

    fn demand(&mut self, slot: Slot) -> Result<(), End> {
        if std::mem::replace(&mut self.slots[slot.0].is_demanded, true) {
            let reason = format!(
                "`{}` is needed to compute itself: a black hole",
                self.slots[slot.0].name
            );
            return Err(End {
                span: self.redex().span(),
                ..End::new(Status::Loop, reason)
            });
        }
        self.demands.push((slot, Vec::new()));
        Ok(())
    }

    pub(super) fn is_data(&self, slot: Slot) -> bool {
        let (head, fields) = self.term_of(slot).spine();
        matches!(head.node(), Node::Atom(Atom::Con(constructor)) if constructor.arity() == fields.len())
    }

    /// `done` is evaluated, and is the result or a field of it. Its own fields come next.
    fn next_field(&mut self, done: Slot) -> Result<(), End> {
        let fields: Vec<Term> = if self.is_data(done) {
            self.term_of(done)
                .spine()
                .1
                .into_iter()
                .rev()
                .cloned()
                .collect()
        } else {
            Vec::new()
        };
        let mut agenda = self.agenda.take().unwrap_or_default();
        agenda.push((done, true));
        for field in fields {
            if let Node::Atom(Atom::Global(id, _)) = field.node()
                && self.slot_of(&field).is_none()
                && self.program.definition(*id).is_constant()
            {
                self.bind_constant(*id);
            }
            agenda.extend(self.slot_of(&field).map(|slot| (slot, false)));
        }
        self.slots[done.0].is_demanded = false;
        self.visited.insert(done, false);
        let result = loop {
            match agenda
                .pop()
                .map(|(slot, is_leaving)| (slot, is_leaving, self.visited.get(&slot)))
            {
                None if self.is_data(BODY) || is_trivial(self.term_of(BODY)) => {
                    break Err(End::new(Status::Done, "value"));
                }
                None => break Err(End::new(Status::Done, "weak head normal form")),
                Some((slot, true, _)) => _ = self.visited.insert(slot, true),
                Some((_, _, Some(true))) => {}
                Some((_, _, Some(false))) => {
                    break Err(End::new(
                        Status::Loop,
                        "the fields form a cycle: the value is endless",
                    ));
                }
                Some((slot, _, None)) => {
                    self.demands.clear();
                    break self.demand(slot);
                }
            }
        };
        self.agenda = Some(agenda);
        result
    }

    fn matcher<'a>(&'a self, head: &'a Term) -> Option<&'a Match> {
        match head.node() {
            Node::Atom(Atom::Global(id, _)) => {
                self.program.definition(*id).equations()?.shape.as_match()
            }
            Node::Form(form) => form.shape.as_match(),
            _ => None,
        }
    }

    /// Searches one term, and leaves in `route` the way to what it finds.
    fn find(&self, mut term: &Term, route: &mut Vec<usize>) -> Result<Finding, End> {
        loop {
            let ((head, arguments), base) = (term.spine(), route.len());
            let (count, call) = (
                arguments.len(),
                NeedCall {
                    store: Zipper::new(&self.program, head),
                    machine: self,
                    arguments,
                },
            );
            let mut found = |taken: usize, finding: Finding| {
                route.extend(std::iter::repeat_n(0, count - taken));
                Ok(finding)
            };
            let other = |redex| Finding::Redex(NeedRedex::Other(redex));
            let (taken, outcome) = match head.node() {
                _ if is_let(head) && count > 0 => {
                    return found(1, Finding::Redex(NeedRedex::LetApp(0)));
                }
                _ if is_let(head) => {
                    return Ok(Finding::Redex(
                        route.pop().map_or(NeedRedex::LetLet, NeedRedex::LetApp),
                    ));
                }
                Node::Var(_) | Node::Atom(Atom::Free(_)) => {
                    return found(0, Finding::Variable(self.slot_of(head)));
                }
                Node::Lam(..) if count > 0 => return found(1, Finding::Redex(NeedRedex::LetBeta)),
                _ if let Some(matcher) = self.matcher(head) => (
                    matcher.arity,
                    (count >= matcher.arity).then(|| {
                        matching::select(&call, matcher)
                            .map(|selected| reduce::Redex::selected(matcher, selected))
                    }),
                ),
                &Node::Atom(Atom::Global(id, _)) if self.program.definition(id).is_constant() => {
                    return found(
                        0,
                        self.slot_of(head)
                            .map_or(Finding::Redex(NeedRedex::Constant(id)), |slot| {
                                Finding::Variable(Some(slot))
                            }),
                    );
                }
                &Node::Atom(Atom::Global(id, _)) if count > 0 => {
                    return found(0, other(reduce::Redex::Unfold(id)));
                }
                &Node::Atom(Atom::Prim(prim)) if prim.is_fixed_point() => {
                    (1, (count > 0).then_some(Ok(reduce::Redex::Fix)))
                }
                &Node::Atom(Atom::Prim(prim)) => {
                    let arity = if prim == Prim::Fail { 1 } else { prim.arity() };
                    (
                        arity,
                        (count >= arity).then(|| {
                            builtins::apply(&call, prim)
                                .map(|result| reduce::Redex::BuiltIn(prim, result))
                        }),
                    )
                }
                Node::Atom(Atom::Global(..)) | Node::Lam(..) | Node::Form(_) | Node::App(_) => {
                    (0, None)
                }
                Node::Atom(data) => {
                    let arity = if let Atom::Con(constructor) = data {
                        constructor.arity() + 1
                    } else {
                        1
                    };
                    (
                        arity,
                        (count >= arity)
                            .then(|| applied_data(&self.program.style, data, head.span())),
                    )
                }
            };
            match outcome {
                None => return Ok(Finding::Value),
                Some(Ok(redex)) => return found(taken, other(redex)),
                Some(Err(Obstacle::Needs(position, inside))) => {
                    route.extend(
                        std::iter::repeat_n(0, count - 1 - position)
                            .chain([1])
                            .chain(inside),
                    );
                    term = term.subterm(&route[base..]);
                }
                Some(Err(Obstacle::Halt(status, reason))) => return Err(End::new(status, reason)),
                Some(Err(Obstacle::Variable)) => return Ok(Finding::Variable(None)),
            }
        }
    }
}
