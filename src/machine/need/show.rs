//! The state as one term, with the moves of the labels that find its redex, and a sentence about
//! the step.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::NeedRedex;
use super::{BODY, LetBinding, MOST_NESTED, NeedMachine, Slot};
use crate::machine::tree::Zipper;
use crate::machine::{Answer, End, reduce};
use crate::scene::{
    Key, Label, Mark, Outline, Request, Routes, Scene, Shift, Structure, Terms, Text, shorten,
};
use crate::source::Span;
use crate::term::child::{ARGUMENT, FUNCTION, LAMBDA_BODY, LET_BODY, LET_BOUND};
use crate::term::{Atom, Name, Node, Shape, ShapeKind, Substitution, Term, deep};

const MOST_SHIFTS: usize = 300;
/// How far out from the redex copies of functions are looked for.
const MOST_CALLS_NAMED: usize = 200;

impl NeedMachine {
    /// The bindings that a slot mentions, each with the term that does.
    fn mentioned(&self, slot: Slot) -> Vec<(Slot, Term)> {
        let term = self.term_of(slot);
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            let is_free = !matches!(part.node(), Node::Var(name) if !term.has_free(*name));
            if is_free && let Some(slot) = self.slot_of(part) {
                found.push((slot, part.clone()));
            }
            pending.extend(
                part.node()
                    .children()
                    .iter()
                    .filter(|child| seen.insert(child.address())),
            );
        }
        found
    }

    /// At most `most` of the bindings that `starts` lead to, nearest first.
    fn reached(&self, starts: impl Iterator<Item = Slot>, most: usize) -> Vec<Slot> {
        let mut pending: VecDeque<Slot> = starts.collect();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while found.len() < most
            && let Some(slot) = pending.pop_front()
        {
            if seen.insert(slot) {
                if slot != BODY {
                    found.push(slot);
                }
                pending.extend(self.mentioned(slot).into_iter().map(|(slot, _)| slot));
            }
        }
        found.sort_unstable();
        found
    }

    /// The term, and the bindings in it. If they are not nested they are one `letrec`, of those
    /// still in use.
    pub(super) fn whole(&self, most: usize) -> (Term, Vec<Slot>) {
        let body = self.term_of(BODY).clone();
        let binding = |slot: &Slot| &self.slots[slot.0];
        if let Some(nesting) = &self.nesting {
            let wrap = |inner, slot| {
                Term::form(
                    Shape::new(ShapeKind::Let(binding(slot).name)),
                    vec![self.term_of(*slot).clone(), inner],
                    Span::NONE,
                )
            };
            return (nesting.iter().rfold(body, wrap), nesting.clone());
        }
        let slots = self.reached(
            self.demands
                .iter()
                .rev()
                .take(most / 4)
                .map(|demand| demand.slot)
                .chain([BODY]),
            most,
        );
        if slots.is_empty() {
            return (body, slots);
        }
        let shape = Shape::new(ShapeKind::LetRec(
            slots.iter().map(|slot| binding(slot).name).collect(),
        ));
        let children = slots
            .iter()
            .map(|&slot| self.term_of(slot).clone())
            .chain([body])
            .collect();
        (Term::form(shape, children, Span::NONE), slots)
    }

    /// Haskell can write a function of several equations only by its name. So a copy that `cp` made
    /// of one is written as the variable that is bound to it.
    fn naming_copied_functions(&self, mut whole: Term, shown: &[Slot]) -> Term {
        let mut names = FxHashMap::default();
        for &slot in shown {
            let term = self.term_of(slot);
            if let Node::Form(form) = term.node()
                && form.shape.function_name().is_some()
            {
                names
                    .entry(term.address())
                    .or_insert(self.slots[slot.0].name);
            }
        }
        if names.is_empty() {
            return whole;
        }
        // A copy is made to be called, so it heads a spine on the way to something that is
        // demanded.
        let ways = self.demands.iter().rev().flat_map(|demand| {
            let inside = demand.route();
            (0..=inside.len())
                .rev()
                .map(move |depth| (demand.slot, &inside[..depth]))
        });
        for (slot, inside) in ways.take(MOST_CALLS_NAMED) {
            let Some(mut route) = self.route_to(slot, shown) else {
                continue;
            };
            route.extend(inside);
            let (head, arguments) = whole.subterm(&route).spine();
            if !arguments.is_empty()
                && let Some(&name) = names.get(&head.address())
            {
                let variable = Term::new(Node::Var(name), head.site());
                route.extend(std::iter::repeat_n(FUNCTION, arguments.len()));
                whole = whole.with_subterm(&route, variable);
            }
        }
        whole
    }

    /// The way to a slot's term in the whole, if it is one of `shown` or the body.
    pub(super) fn route_to(&self, slot: Slot, shown: &[Slot]) -> Option<Vec<usize>> {
        let place = shown
            .iter()
            .position(|&other| other == slot)
            .or((slot == BODY).then_some(shown.len()))?;
        Some(match self.nesting {
            Some(_) => std::iter::repeat_n(LET_BODY, place)
                .chain((slot != BODY).then_some(LET_BOUND))
                .collect(),
            None => Vec::from_iter((!shown.is_empty()).then_some(place)),
        })
    }

    /// The slot with the bindings put in place of their variables, as far as that ends.
    fn written_out(&self, slot: Slot, done: &mut FxHashMap<Slot, Option<Term>>) -> Option<Term> {
        if let Some(known) = done.get(&slot) {
            return known.clone();
        }
        done.insert(slot, None);
        let mut term = self.term_of(slot).clone();
        let mut meanings: Vec<(Name, Term)> = Vec::new();
        for (other, mention) in self.mentioned(slot) {
            match (mention.node(), deep(|| self.written_out(other, done))) {
                (&Node::Var(name), Some(value)) => meanings.push((name, value)),
                (Node::Atom(constant), Some(value)) => {
                    term = term.bottom_up(&|part| {
                        if matches!(part.node(), Node::Atom(atom) if atom == constant) {
                            value.clone()
                        } else {
                            part
                        }
                    })
                }
                _ => {}
            }
        }
        let term = Substitution::apply(&term, &meanings, &mut Vec::new());
        done.insert(slot, Some(term.clone()));
        Some(term)
    }

    fn result(&self) -> Zipper {
        Zipper::new(
            &self.program,
            self.written_out(BODY, &mut FxHashMap::default())
                .as_ref()
                .unwrap_or(self.term_of(BODY)),
        )
    }

    /// The redex, and a sentence about contracting it.
    pub(super) fn told(&self, redex: &NeedRedex) -> (String, String) {
        let term = self.redex();
        let quote =
            |term: &Term| Text::quote(shorten(&Outline::brief(&self.program, term, 40), 30));
        let bound = |binding: &Term| {
            binding
                .node()
                .let_names()
                .iter()
                .map(Text::quote)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let sentence = match redex {
            NeedRedex::LetBeta => {
                let name = term.subterm(&[FUNCTION]).node().binders(LAMBDA_BODY)[0];
                // The state then shows it under another name, lest the `let` seem recursive.
                let parameter = if term.subterm(&[ARGUMENT]).has_free(name) {
                    "the parameter".into()
                } else {
                    Text::quote(name)
                };
                format!(
                    "The argument {} is not substituted: a {} binds it to {parameter}, \
                     so that it is shared.",
                    quote(term.subterm(&[ARGUMENT])),
                    Text::quote("let")
                )
            }
            NeedRedex::Copy(slot) => format!(
                "{} is needed and is bound to a value, so {} is copied to this one use.",
                quote(term),
                quote(self.term_of(*slot))
            ),
            NeedRedex::LetLet => format!(
                "The binding of {} moves out of that of {}, to uncover its value.",
                bound(term),
                Text::quote(self.slots[self.current().slot.0].name)
            ),
            NeedRedex::LetApp(child) => format!(
                "The binding of {} moves out of the application that waits for its body.",
                bound(term.subterm(&[*child]))
            ),
            NeedRedex::Name => {
                format!(
                    "The parts of {} are bound to names, so that copying it repeats no work.",
                    quote(term)
                )
            }
            NeedRedex::Constant(_) => format!(
                "{} is bound to its definition, once for all its uses.",
                quote(term)
            ),
            NeedRedex::Other(reduce::Redex::Clause { .. }) => format!(
                "A clause matches {}; each part that it names \
                 and that is not a mere name gets a {}.",
                quote(term),
                Text::quote("let")
            ),
            NeedRedex::Other(reduce::Redex::Fix) => {
                format!("{} becomes a binding that refers to itself.", quote(term))
            }
            NeedRedex::Other(other) => {
                format!(
                    "{} is {}.",
                    quote(term),
                    quote(&Zipper::new(&self.program, term).contractum(term, other))
                )
            }
        };
        (Outline::brief(&self.program, term, 200), sentence)
    }

    /// A sentence, after a space, for each binding from the slot `first` on that had to be renamed.
    pub(super) fn renamings_since(&self, first: usize) -> String {
        let renamed = self.slots[first..]
            .iter()
            .filter(|binding| binding.name != binding.wanted);
        let told = renamed.take(4).map(|LetBinding { name, wanted, .. }| {
            format!(
                " {} is taken, so it becomes {}.",
                Text::quote(wanted),
                Text::quote(name)
            )
        });
        told.collect()
    }

    /// Sabel's four rules for shifting labels.
    fn shifts(&self, shown: &[Slot]) -> Vec<Shift> {
        let key = |route: &[usize]| {
            route
                .iter()
                .fold(Key::default().child(0), |key, &child| key.child(child))
        };
        let mut shifts = vec![Shift {
            labels: vec![(key(&[]), Label::Star)],
            reason: Shift::START,
        }];
        let body = self.route_to(BODY, shown).unwrap_or_default();
        shifts.extend((1..=body.len()).map(|depth| Shift {
            labels: vec![(key(&body[..depth]), Label::Star)],
            reason: "(1) into the body of the let",
        }));
        let mut waiting = None;
        for (index, demand) in self.demands.iter().enumerate().take(MOST_SHIFTS) {
            let Some(mut route) = self.route_to(demand.slot, shown) else {
                continue;
            };
            let mut shift = |route: &[usize], reason| {
                shifts.push(Shift {
                    labels: [(key(route), Label::Diamond)]
                        .into_iter()
                        .chain(waiting)
                        .collect(),
                    reason,
                })
            };
            match (demand.slot, index) {
                (BODY, _) => {}
                (_, 0) => shift(&route, "into a field of the result"),
                (_, 1) => shift(&route, "(3) to the binding of the variable"),
                _ => shift(
                    &route,
                    "(2), (3) to the binding of this variable, which waits in its turn",
                ),
            }
            let last = match &self.next {
                _ if index + 1 < self.demands.len() => None,
                Ok(NeedRedex::LetBeta) => Some(FUNCTION),
                Ok(NeedRedex::LetApp(child)) => Some(*child),
                _ => None,
            };
            for child in demand.route().iter().copied().chain(last) {
                route.push(child);
                shift(
                    &route,
                    if child == FUNCTION {
                        "(4) into the function"
                    } else {
                        "into the operand"
                    },
                );
            }
            waiting = Some((key(&route), Label::Ring));
        }
        if let Ok(NeedRedex::Copy(value)) = &self.next
            && let Some(route) = self.route_to(*value, shown)
        {
            shifts.push(Shift {
                labels: [(key(&route), Label::Diamond)]
                    .into_iter()
                    .chain(waiting)
                    .collect(),
                reason: "(3) to the binding of the variable: a value",
            });
        }
        shifts
    }
}

pub fn scene(machine: &NeedMachine, request: &Request) -> Scene {
    let (mut term, shown) = machine.whole(MOST_NESTED);
    if machine.program.style.notation.is_haskell() {
        term = machine.naming_copied_functions(term, &shown);
    }
    let current = machine.current();
    let (mark, origin) = match &machine.next {
        Ok(redex) => (
            Some(Mark::Redex),
            redex.source().unwrap_or(machine.redex().span()),
        ),
        Err(end) if end.question.is_some() => (Some(Mark::Redex), end.span),
        Err(end) => ((end.span != Span::NONE).then_some(Mark::Culprit), end.span),
    };
    let next = machine
        .route_to(current.slot, &shown)
        .map(|route| [&route, current.route()].concat())
        .zip(mark);
    let outline = Outline::near(
        &Terms(&machine.program),
        &term,
        &Routes {
            next,
            ..Routes::default()
        },
        request,
    );
    let mut scene = Scene::new(outline, request, Structure::Tree, origin, Vec::new());
    scene.search = Some(machine.shifts(&shown));
    scene
}

/// Data is written out. A function stays under its `let`s, and reads as what it is without them.
pub fn answer(machine: &NeedMachine, memory: usize) -> Result<Answer, End> {
    let written_out = reduce::answer(&machine.result(), machine.output, memory);
    if machine.is_data(BODY)
        || matches!(
            machine.term_of(BODY).node(),
            Node::Atom(Atom::Int(_) | Atom::Real(_) | Atom::Char(_))
        )
    {
        return written_out;
    }
    let under_lets = reduce::answer(
        &Zipper::new(&machine.program, &machine.whole(usize::MAX).0),
        machine.output,
        memory,
    )?;
    Ok(written_out.map_or(under_lets.clone(), |plain| Answer {
        result: under_lets.result,
        ..plain
    }))
}

pub fn output_so_far(machine: &NeedMachine, most: usize) -> String {
    if machine.agenda.is_some() {
        reduce::output_so_far(&machine.result(), machine.output, most)
    } else {
        String::new()
    }
}
