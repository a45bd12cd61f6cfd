//! Code that evaluates a term to weak head normal form, and sends the value to a [`Target`].

use super::conditionals::Arm;
use super::lazy::Closure;
use super::{DEEPEST, Emitter, Operand, as_immediate, as_prim, is_leaf};
use crate::eval::arithmetic::{Arithmetic, Comparison};
use crate::eval::code::{Op, Slot, Target};
use crate::source::Span;
use crate::term::{Atom, Name, Node, Prim, ShapeKind, Term, deep};

impl Emitter<'_, '_> {
    /// Evaluates `term`. The slots that this takes are free again afterwards.
    pub(super) fn strict(&mut self, term: &Term, target: Target) {
        let first_free = self.first_free;
        // A term in tail position does not count as nested.
        let nesting = usize::from(target != Target::RETURN);
        self.depth += nesting;
        let call_site = self.call_site;
        deep(|| match self.inlined(term) {
            Some(inlined) => {
                if term.span() != Span::NONE {
                    self.call_site = term.span();
                }
                self.strict(&inlined, target);
            }
            None => self.strict_by_shape(term, target),
        });
        self.call_site = call_site;
        self.evaluated.add(target.0);
        self.first_free = first_free;
        self.depth -= nesting;
    }

    fn strict_by_shape(&mut self, term: &Term, target: Target) {
        let span = term.span();
        let (head, arguments) = term.spine();
        match (head.node(), &arguments[..]) {
            _ if self.depth > DEEPEST => self.build_and_evaluate(term, target),
            (Node::Form(form), []) if let ShapeKind::Let(name) = form.shape.kind => {
                let value = &form.children[0];
                let body = &form.children[1];
                self.plain_let(name, value, body, target);
            }
            (Node::Form(form), []) if let ShapeKind::LetRec(names) = &form.shape.kind => {
                let values = &form.children[..names.len()];
                let body = &form.children[names.len()];
                self.letrec(names, values, body, target);
            }
            (_, []) => self.build_and_evaluate(term, target),
            (Node::Atom(Atom::Con(constructor)), fields) if fields.len() == constructor.arity() => {
                if target == Target::RETURN {
                    let fields = fields.iter().map(|field| self.lazy(field)).collect();
                    let id = self.compiler.constructors.id(constructor).0;
                    self.emit(Op::Construct { id, fields }, span);
                } else {
                    self.build_and_evaluate(term, target);
                }
            }
            (Node::Lam(lambda, body), &[argument]) => {
                self.plain_let(lambda.parameter, argument, body, target);
            }
            (Node::Form(form), _)
                if let Some(matcher) = form.shape.as_match()
                    && matcher.arity == arguments.len() =>
            {
                let slots = self.arguments(head, &arguments, 0);
                self.clauses(form, &slots, target, span);
            }
            _ => self.application(term, head, &arguments, target),
        }
    }

    /// `term` is `head` applied to `arguments`. Some built-ins are done in place, and everything
    /// else is a call.
    fn application(&mut self, term: &Term, head: &Term, arguments: &[&Term], target: Target) {
        let span = term.span();
        match (as_prim(head), arguments) {
            (Some(prim), &[condition, yes, no]) if prim.is_conditional() => {
                let arms = [Arm::Term(yes), Arm::Term(no)];
                self.conditional(condition, prim, arms, target, span);
            }
            (Some(Prim::And), &[first, second]) => {
                let arms = [Arm::Term(second), Arm::Boolean(false)];
                self.conditional(first, Prim::And, arms, target, span);
            }
            (Some(Prim::Or), &[first, second]) => {
                let arms = [Arm::Boolean(true), Arm::Term(second)];
                self.conditional(first, Prim::Or, arms, target, span);
            }
            (Some(prim), &[_, _]) if Comparison::of(prim).is_some() => {
                let arms = [Arm::Boolean(true), Arm::Boolean(false)];
                self.conditional(term, Prim::If, arms, target, span);
            }
            (Some(prim), &[left, right]) if let Some(op) = Arithmetic::of(prim) => {
                self.arithmetic(op, left, right, target, span);
            }
            (Some(Prim::Seq), &[first, second]) if !self.compiler.program.style.is_lambda() => {
                let slot = self.operand(first);
                self.evaluate(slot, span);
                self.strict(second, target);
            }
            (Some(Prim::Coerce), &[only]) => self.strict(only, target),
            (Some(Prim::Section), &[operator, right, left]) => {
                let applied = Term::apply(operator.clone(), [left.clone(), right.clone()], span);
                self.strict(&applied, target);
            }
            _ => self.call(head, arguments, target, span),
        }
    }

    /// Builds `term` as an argument would be, and evaluates that.
    fn build_and_evaluate(&mut self, term: &Term, target: Target) {
        if target == Target::RETURN || self.slot_of(term).is_some() {
            let slot = self.lazy(term);
            self.deliver(slot, target, term.span());
        } else {
            self.lazy_into(term, target.0);
            self.evaluate(target.0, term.span());
        }
    }

    /// Sends the value of `slot` to `target`.
    pub(super) fn deliver(&mut self, slot: Slot, target: Target, span: Span) {
        if target == Target::RETURN {
            self.emit(Op::Return { slot }, span);
        } else {
            let Target(to) = target;
            self.evaluate(slot, span);
            self.emit(Op::Move { to, from: slot }, span);
        }
    }

    /// `let name = value in body`, which is also `(λname. body) value`. The value needs no thunk if
    /// the body is going to evaluate it first.
    fn plain_let(&mut self, name: Name, value: &Term, body: &Term, target: Target) {
        let needed = self.compiler.strictness.of_term(body).order;
        let slot = match needed.iter().position(|&other| other == name) {
            Some(place) if !is_leaf(value) => {
                for &earlier in &needed[..place] {
                    if let Some(slot) = self.slot_named(earlier) {
                        self.evaluate(slot, body.span());
                    }
                }
                self.operand(value)
            }
            _ => self.lazy(value),
        };
        self.with_bound(&[name], [slot], |this| this.strict(body, target));
    }

    /// Each name gets its object before any is filled in, so they can point at each other.
    fn letrec(&mut self, names: &[Name], values: &[Term], body: &Term, target: Target) {
        let first = self.take_slots(names.len());
        self.with_bound(names, first.., |this| {
            let closures: Vec<Closure> = values.iter().map(|value| this.closure(value)).collect();
            for (closure, to) in closures.iter().zip(first..) {
                let reserve = Op::Reserve {
                    to,
                    kind: closure.kind,
                    id: closure.body.0,
                    length: closure.captured.len() as u32,
                };
                this.emit(reserve, Span::NONE);
            }
            for (closure, object) in closures.into_iter().zip(first..) {
                let fields = closure.captured;
                this.emit(Op::Fill { object, fields }, Span::NONE);
            }
            this.strict(body, target);
        });
    }

    fn arithmetic(
        &mut self,
        op: Arithmetic,
        left: &Term,
        right: &Term,
        target: Target,
        span: Span,
    ) {
        let (left, right) = self.operands(left, right);
        let to = match target {
            Target::RETURN => self.take_slots(1),
            Target(slot) => slot,
        };
        let calculate = match right {
            Operand::Slot(right) => Op::Calculate {
                op,
                to,
                left,
                right,
            },
            Operand::Immediate(right) => Op::CalculateWith {
                op,
                to,
                left,
                right,
            },
        };
        self.emit(calculate, span);
        if target == Target::RETURN {
            self.emit(Op::Return { slot: to }, span);
        }
    }

    /// A slot with the value of `term`. That of a variable or an atom may still hold a thunk.
    pub(super) fn operand(&mut self, term: &Term) -> Slot {
        if is_leaf(term) {
            return self.lazy(term);
        }
        let slot = self.take_slots(1);
        self.strict(term, Target(slot));
        slot
    }

    /// The same for both operands of a built-in, which are evaluated from left to right. The next
    /// instruction must be one that evaluates them.
    pub(super) fn operands(&mut self, left: &Term, right: &Term) -> (Slot, Operand) {
        let first = self.operand(left);
        if !is_leaf(right) {
            self.evaluate(first, left.span());
        }
        self.evaluated.add(first);
        if let Some(word) = as_immediate(right) {
            return (first, Operand::Immediate(word));
        }
        let second = self.operand(right);
        self.evaluated.add(second);
        (first, Operand::Slot(second))
    }
}
