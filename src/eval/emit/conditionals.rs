//! `if`, `&&`, `||` and comparisons, as tests that jump.

use super::{DEEPEST, Emitter, Operand, UNPATCHED, as_prim};
use crate::eval::arithmetic::Comparison;
use crate::eval::code::{Op, Pc, Target};
use crate::source::Span;
use crate::term::{Prim, Term, deep};

/// One of the two ways on from a condition. `a && b` has the arms `b` and `False`.
pub(super) enum Arm<'a> {
    Term(&'a Term),
    Boolean(bool),
}

impl Emitter<'_, '_> {
    /// `prim` is the built-in to blame if the condition is not a boolean.
    pub(super) fn conditional(
        &mut self,
        condition: &Term,
        prim: Prim,
        [yes, no]: [Arm; 2],
        target: Target,
        span: Span,
    ) {
        let failures = self.test(condition, prim, span);
        let evaluated = self.evaluated;
        self.arm(yes, target, span);
        self.evaluated = evaluated;
        let exit = self.leave_branch(target);
        self.land(failures);
        self.arm(no, target, span);
        self.evaluated = evaluated;
        self.land(exit);
    }

    fn arm(&mut self, arm: Arm, target: Target, span: Span) {
        match arm {
            Arm::Term(term) => self.strict(term, target),
            Arm::Boolean(truth) => self.strict(&Term::atom(truth, span), target),
        }
    }

    /// Goes on if `condition` holds, and gives the jumps that are taken if it does not.
    fn test(&mut self, condition: &Term, prim: Prim, span: Span) -> Vec<Pc> {
        if let Some(inlined) = self.inlined(condition) {
            return deep(|| self.test(&inlined, prim, span));
        }
        let first_free = self.first_free;
        let (head, arguments) = condition.spine();
        let mut jumps = Vec::new();
        let otherwise = UNPATCHED;
        let slot = match (as_prim(head), &arguments[..]) {
            (Some(connective @ (Prim::And | Prim::Or)), &[first, second])
                if self.depth < DEEPEST =>
            {
                self.depth += 1;
                let mut failures = self.test(first, connective, condition.span());
                let mut success = None;
                if connective == Prim::Or {
                    success = Some(self.emit(Op::Jump { to: UNPATCHED }, Span::NONE));
                    self.land(failures.drain(..));
                }
                let evaluated = self.evaluated;
                failures.extend(self.test(second, prim, span));
                self.evaluated = evaluated;
                self.land(success);
                self.depth -= 1;
                return failures;
            }
            (Some(comparison), &[left, right]) if let Some(holds) = Comparison::of(comparison) => {
                let (left, right) = self.operands(left, right);
                let compare = match right {
                    Operand::Slot(right) => Op::Compare {
                        holds,
                        left,
                        right,
                        otherwise,
                    },
                    Operand::Immediate(right) => Op::CompareWith {
                        holds,
                        left,
                        right,
                        otherwise,
                    },
                };
                jumps.push(self.emit(compare, condition.span()));
                // The built-in's result goes here, if the comparison cannot be done in place.
                self.take_slots(1)
            }
            _ => self.operand(condition),
        };
        let branch = Op::Branch {
            slot,
            prim,
            otherwise,
        };
        jumps.push(self.emit(branch, span));
        self.first_free = first_free;
        jumps
    }
}
