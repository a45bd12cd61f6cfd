//! Pattern matching. Clauses are tried from top to bottom and their patterns from left to right,
//! and a test that fails jumps to the next clause.

use super::{Emitter, UNPATCHED};
use crate::eval::code::{Comparison, Op, Pc, Slot, Target};
use crate::eval::compile::RuntimeAtom;
use crate::source::Span;
use crate::term::{Atom, Form, Pattern, Prim, Term};

/// What the patterns of one clause have been compiled to.
#[derive(Default)]
struct ClauseHead {
    /// The slot of each of the clause's binders.
    bound: Vec<Slot>,
    /// The tests, which jump to the next clause if they fail.
    tests: Vec<Pc>,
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
        let matcher = form.shape.as_match();
        let clauses = matcher.iter().flat_map(|matcher| &matcher.clauses);
        for (clause, body) in clauses.zip(&form.children) {
            let mut head = ClauseHead::default();
            for (pattern, &slot) in clause.patterns.iter().zip(arguments) {
                self.pattern(pattern, slot, &mut head);
            }
            self.with_bound(&clause.binders, head.bound, |this| {
                this.strict(body, target)
            });
            exits.extend(self.leave_branch(target));
            all_tests.extend_from_slice(&head.tests);
            self.land(head.tests);
            self.first_free = first_free;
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
        let arguments = self.compiler.code.add_list(arguments.iter().copied());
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
                self.emit(Op::Evaluate { slot }, Span::NONE);
                self.pattern(inner, slot, head);
            }
            Pattern::Literal(literal) => self.literal_pattern(literal, slot, head),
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
            RuntimeAtom::Word(word) => {
                let test = Op::MatchWord {
                    slot,
                    word,
                    otherwise,
                };
                head.tests.push(self.emit(test, span));
            }
            // A large integer or a real does not fit in a word, so it is compared as `==` would.
            RuntimeAtom::Global(index) => {
                let right = self.take_slots(1);
                let result = self.take_slots(1);
                self.emit(Op::Global { to: right, index }, span);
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
