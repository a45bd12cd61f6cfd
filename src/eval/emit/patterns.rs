//! Pattern matching. Clauses are tried from top to bottom and their patterns from left to right,
//! and a test that fails jumps to the next clause.

use super::{Emitter, UNPATCHED};
use crate::eval::arithmetic::Comparison;
use crate::eval::code::{Op, Pc, Slot, Target};
use crate::eval::compile::RuntimeAtom;
use crate::eval::strictness::is_bang;
use crate::source::Span;
use crate::term::{Atom, Clause, Form, Pattern, Prim, Term};

/// What the patterns of one clause have been compiled to.
#[derive(Default)]
struct ClauseHead {
    /// The slot of each of the clause's binders.
    bound: Vec<Slot>,
    /// The tests, which jump to the next clause if they fail.
    tests: Vec<Pc>,
}

/// The first pattern of a clause that can fail: its position, and how many fields it has, if it is
/// a constructor's.
fn first_test(clause: &Clause) -> Option<(usize, usize)> {
    let can_fail = |pattern: &Pattern| !pattern.is_trivial() && !is_bang(pattern);
    let position = clause.patterns.iter().position(can_fail)?;
    let mut pattern = &clause.patterns[position];
    while let Pattern::As(inner) | Pattern::Kept(inner) = pattern {
        pattern = inner;
    }
    match pattern {
        Pattern::Data(_, fields) => Some((position, fields.len())),
        _ => None,
    }
}

/// Whether `first` is for a constructor without fields, such as `[]`, and `second` for one with
/// fields, which is the likelier. They evaluate the same to find out, and at most one can match, so
/// they may be tried in either order.
fn is_base_case_first(first: &Clause, second: &Clause) -> bool {
    let (Some((position, 0)), Some((other, 1..))) = (first_test(first), first_test(second)) else {
        return false;
    };
    let mut before = first
        .patterns
        .iter()
        .zip(second.patterns.iter())
        .take(position);
    position == other && before.all(|(a, b)| is_bang(a) == is_bang(b))
}

/// The clauses of `form` with their bodies, in the order in which to try them.
fn likeliest_first(form: &Form<Term>) -> Vec<(&Clause, &Term)> {
    let matcher = form.shape.as_match();
    let clauses = matcher.iter().flat_map(|matcher| &matcher.clauses);
    let mut clauses: Vec<_> = clauses.zip(&form.children).collect();
    for next in 1..clauses.len() {
        if is_base_case_first(clauses[next - 1].0, clauses[next].0) {
            clauses.swap(next - 1, next);
        }
    }
    clauses
}

impl Emitter<'_, '_> {
    /// Matches the slots `arguments` against the clauses of `form`, and evaluates the body of the
    /// first that fits.
    pub(super) fn clauses(
        &mut self,
        form: &Form<Term>,
        arguments: &[Slot],
        target: Target,
        span: Span,
    ) {
        let first_free = self.first_free;
        let mut exits = Vec::new();
        let mut all_tests = Vec::new();
        // What is evaluated whichever clause matches.
        let mut evaluated = self.evaluated;
        for (number, (clause, body)) in likeliest_first(form).into_iter().enumerate() {
            let mut head = ClauseHead::default();
            for (pattern, &slot) in clause.patterns.iter().zip(arguments) {
                let is_certain = number == 0 && head.tests.is_empty();
                self.pattern(pattern, slot, &mut head);
                if is_certain && !pattern.is_trivial() {
                    evaluated.add(slot);
                }
            }
            self.with_bound(&clause.binders, head.bound, |this| {
                this.strict(body, target)
            });
            exits.extend(self.leave_branch(target));
            all_tests.extend_from_slice(&head.tests);
            self.land(head.tests);
            self.first_free = first_free;
            self.evaluated = evaluated;
        }
        let result = self.mismatch(form, arguments, &all_tests, span);
        self.deliver(result, target, span);
        self.land(exits);
    }

    /// Emits what follows the last clause, and gives the slot of its result. Each of `tests` comes
    /// straight here if it meets a value of the wrong kind.
    fn mismatch(
        &mut self,
        form: &Form<Term>,
        arguments: &[Slot],
        tests: &[Pc],
        span: Span,
    ) -> Slot {
        let shape = self.compiler.code.shapes.len() as u32;
        self.compiler.code.shapes.push(form.shape.clone());
        let to = self.take_slots(1);
        let arguments = arguments.into();
        let op = Op::Mismatch {
            shape,
            arguments,
            to,
        };
        let mismatch = self.emit(op, span);
        for &test in tests {
            self.compiler.code.mismatches.insert(test, mismatch);
        }
        to
    }

    fn pattern(&mut self, pattern: &Pattern, slot: Slot, head: &mut ClauseHead) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Variable => head.bound.push(slot),
            Pattern::As(inner) | Pattern::Kept(inner) => {
                head.bound.push(slot);
                self.pattern(inner, slot, head);
            }
            Pattern::Strict(inner) => {
                self.evaluate(slot, Span::NONE);
                self.pattern(inner, slot, head);
            }
            Pattern::Literal(literal) => {
                self.literal_pattern(literal, slot, head);
                self.evaluated.add(slot);
            }
            Pattern::Data(constructor, fields) => {
                let id = self.compiler.constructors.id(constructor);
                let first = self.take_slots(fields.len());
                let test = Op::MatchData {
                    slot,
                    id,
                    first,
                    otherwise: UNPATCHED,
                };
                head.tests.push(self.emit(test, Span::NONE));
                self.evaluated.add(slot);
                for (field, slot) in fields.iter().zip(first..) {
                    self.pattern(field, slot, head);
                }
            }
        }
    }

    fn literal_pattern(&mut self, literal: &Atom, slot: Slot, head: &mut ClauseHead) {
        let span = Span::NONE;
        let otherwise = UNPATCHED;
        match self.compiler.atom(literal, span) {
            RuntimeAtom::Word(word) if word.as_double().is_none() => {
                let test = Op::MatchWord {
                    slot,
                    word,
                    otherwise,
                };
                head.tests.push(self.emit(test, span));
            }
            // Equal reals or large integers need not be the same word, so they are compared as `==`
            // would.
            _ => {
                let right = self.lazy(&Term::atom(literal.clone(), span));
                let result = self.take_slots(1);
                let compare = Op::Compare {
                    holds: Comparison::EQUAL,
                    left: slot,
                    right,
                    otherwise,
                };
                head.tests.push(self.emit(compare, span));
                let branch = Op::Branch {
                    slot: result,
                    prim: Prim::If,
                    otherwise,
                };
                head.tests.push(self.emit(branch, span));
            }
        }
    }
}
