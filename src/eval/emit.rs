//! One body to instructions. A term is compiled *strictly* where its value is needed, and *lazily* where
//! it is an argument.

use rustc_hash::FxHashMap;

use super::code::{Arithmetic, Comparison, Op, Pc, Slot, Slots, Target};
use super::compile::{Compiler, RuntimeAtom, arity, peeled};
use super::word::{BodyId, ObjectKind, Unpacked, Word};
use crate::source::Span;
use crate::term::{Atom, Form, Integer, Name, Node, Pattern, Prim, ShapeKind, Term, deep};

/// A term nested deeper than this gets a body of its own, which keeps frames small.
const DEEPEST: usize = 48;

pub struct Emitter<'a, 'b> {
    compiler: &'a mut Compiler<'b>,
    scope: FxHashMap<Name, Vec<Slot>>,
    /// The first free slot, and the most that have been in use.
    top: Slot,
    frame: Slot,
    depth: usize,
}

fn small(term: &Term) -> Option<i32> {
    if let Node::Atom(Atom::Int(Integer::Small(n))) = term.node() {
        i32::try_from(*n).ok()
    } else {
        None
    }
}

fn is_leaf(term: &Term) -> bool {
    matches!(term.node(), Node::Var(_) | Node::Atom(_))
}

fn prim_of(term: &Term) -> Option<Prim> {
    if let Node::Atom(Atom::Prim(prim)) = term.node() {
        Some(*prim)
    } else {
        None
    }
}

impl<'a, 'b> Emitter<'a, 'b> {
    /// Gives the size of its frame.
    pub fn body(
        compiler: &'a mut Compiler<'b>,
        term: &Term,
        arity: Slot,
        captured: &[Name],
    ) -> Slot {
        let top = arity + captured.len() as Slot;
        let scope = captured
            .iter()
            .zip(arity..)
            .map(|(&name, slot)| (name, vec![slot]))
            .collect();
        let mut emitter = Emitter {
            compiler,
            scope,
            top,
            frame: top,
            depth: 0,
        };
        match (term.node(), peeled(term)) {
            _ if arity == 0 => emitter.strict(term, Target::RETURN),
            (Node::Form(form), _) => emitter.clauses(
                form,
                &(0..arity).collect::<Vec<_>>(),
                Target::RETURN,
                term.span(),
            ),
            (_, (parameters, body)) => {
                emitter.within(&parameters, 0.., |this| this.strict(body, Target::RETURN))
            }
        }
        emitter.frame
    }

    fn emit(&mut self, op: Op, span: Span) -> Pc {
        self.compiler.code.ops.push(op);
        self.compiler.code.spans.push(span);
        self.compiler.code.ops.len() as Pc - 1
    }

    /// Has the jumps at `sources` go to the next instruction.
    fn land(&mut self, sources: impl IntoIterator<Item = Pc>) {
        let (here, ops) = (
            self.compiler.code.ops.len() as Pc,
            &mut self.compiler.code.ops,
        );
        for source in sources {
            if let Op::Jump { to: otherwise }
            | Op::Compare { otherwise, .. }
            | Op::CompareWith { otherwise, .. }
            | Op::Branch { otherwise, .. }
            | Op::MatchData { otherwise, .. }
            | Op::MatchWord { otherwise, .. } = &mut ops[source as usize]
            {
                *otherwise = here;
            }
        }
    }

    fn take(&mut self, count: usize) -> Slot {
        self.top += count as Slot;
        self.frame = self.frame.max(self.top);
        self.top - count as Slot
    }

    fn within(
        &mut self,
        names: &[Name],
        slots: impl IntoIterator<Item = Slot>,
        inside: impl FnOnce(&mut Self),
    ) {
        names
            .iter()
            .zip(slots)
            .for_each(|(&name, slot)| self.scope.entry(name).or_default().push(slot));
        deep(|| inside(self));
        names
            .iter()
            .for_each(|name| _ = self.scope.entry(*name).or_default().pop());
    }

    fn slot_of(&self, term: &Term) -> Option<Slot> {
        if let Node::Var(name) = term.node() {
            self.scope.get(name)?.last().copied()
        } else {
            None
        }
    }

    /// A body for `term`, what kind of object holds it, and the slots that it captures.
    fn closure(&mut self, term: &Term) -> (ObjectKind, BodyId, Slots) {
        let in_scope = |name: Name| Some((name, *self.scope.get(&name)?.last()?));
        let (names, slots): (Vec<Name>, Vec<Slot>) = term
            .free_variables()
            .into_iter()
            .filter_map(in_scope)
            .unzip();
        let fields = self.compiler.code.add_list(slots);
        match arity(term) {
            0 => (ObjectKind::Thunk, self.compiler.thunk(term, names), fields),
            _ => (
                ObjectKind::Closure,
                self.compiler.function(term, names),
                fields,
            ),
        }
    }

    /// A slot that holds `term`, evaluated or not.
    fn lazy(&mut self, term: &Term) -> Slot {
        self.slot_of(term).unwrap_or_else(|| {
            let slot = self.take(1);
            self.lazy_into(term, slot);
            slot
        })
    }

    fn lazy_into(&mut self, term: &Term, to: Slot) {
        let (span, top, (head, arguments)) = (term.span(), self.top, term.spine());
        self.depth += 1;
        let op = match (head.node(), &arguments[..]) {
            (Node::Var(name), []) => self.slot_of(term).map_or_else(
                || Op::Load {
                    to,
                    word: self.compiler.free(*name),
                },
                |from| Op::Move { to, from },
            ),
            (Node::Atom(atom), []) => match self.compiler.atom(atom, span) {
                RuntimeAtom::Word(word) => Op::Load { to, word },
                RuntimeAtom::Global(index) => Op::Global { to, index },
            },
            (Node::Atom(Atom::Con(constructor)), fields)
                if fields.len() == constructor.arity() && self.depth <= DEEPEST + 2 =>
            {
                let slots: Vec<Slot> = fields
                    .iter()
                    .map(|field| deep(|| self.lazy(field)))
                    .collect();
                Op::Allocate {
                    to,
                    kind: ObjectKind::Data,
                    id: self.compiler.constructors.id(constructor).0,
                    fields: self.compiler.code.add_list(slots),
                }
            }
            _ => {
                // Arithmetic on numbers that are already there costs less than a thunk, and cannot fail unseen.
                if let (Some(op), &[left, right]) =
                    (prim_of(head).and_then(Arithmetic::of), &arguments[..])
                    && let Some(left) = self.slot_of(left)
                {
                    let guess = self
                        .slot_of(right)
                        .map(|right| Op::Speculate {
                            op,
                            to,
                            left,
                            right,
                        })
                        .or(small(right).map(|right| Op::SpeculateWith {
                            op,
                            to,
                            left,
                            right,
                        }));
                    guess
                        .into_iter()
                        .for_each(|guess| _ = self.emit(guess, span));
                }
                match self.closure(term) {
                    (ObjectKind::Closure, body, Slots { length: 0, .. }) => Op::Load {
                        to,
                        word: Word::function(body),
                    },
                    (kind, body, fields) => Op::Allocate {
                        to,
                        kind,
                        id: body.0,
                        fields,
                    },
                }
            }
        };
        self.emit(op, span);
        (self.top, self.depth) = (top, self.depth - 1);
    }

    /// A slot with the value of `term`; or for a variable its own slot, which may still hold a thunk.
    fn operand(&mut self, term: &Term) -> Slot {
        if is_leaf(term) {
            return self.lazy(term);
        }
        let slot = self.take(1);
        self.strict(term, Target(slot));
        slot
    }

    /// The same for both operands of a built-in, which are evaluated from left to right.
    fn operands(&mut self, left: &Term, right: &Term) -> (Slot, Result<Slot, i32>) {
        let slot = self.operand(left);
        if is_leaf(left) && !is_leaf(right) {
            self.emit(Op::Evaluate { slot }, left.span());
        }
        (
            slot,
            small(right).map_or_else(|| Ok(self.operand(right)), Err),
        )
    }

    fn deliver(&mut self, slot: Slot, target: Target, span: Span) {
        if target == Target::RETURN {
            self.emit(Op::Return { slot }, span);
        } else {
            self.emit(Op::Evaluate { slot }, span);
            self.emit(
                Op::Move {
                    to: target.0,
                    from: slot,
                },
                span,
            );
        }
    }

    fn strict(&mut self, term: &Term, target: Target) {
        let (top, nests) = (self.top, usize::from(target != Target::RETURN));
        self.depth += nests;
        deep(|| self.strict_here(term, target));
        (self.top, self.depth) = (top, self.depth - nests);
    }

    fn strict_here(&mut self, term: &Term, target: Target) {
        let (span, (head, arguments)) = (term.span(), term.spine());
        match (head.node(), prim_of(head), &arguments[..]) {
            _ if self.depth > DEEPEST => self.suspended(term, target),
            (Node::Form(form), _, []) if let ShapeKind::Let(name) = form.shape.kind => {
                let slot = self.lazy(&form.children[0]);
                self.within(&[name], [slot], |this| {
                    this.strict(&form.children[1], target)
                });
            }
            (Node::Form(form), _, []) if let ShapeKind::LetRec(names) = &form.shape.kind => {
                self.letrec(names, &form.children, target)
            }
            (.., []) => self.suspended(term, target),
            (Node::Atom(Atom::Con(constructor)), _, fields)
                if fields.len() == constructor.arity() =>
            {
                self.suspended(term, target)
            }
            (Node::Lam(lambda, body), _, &[argument]) => {
                let slot = self.lazy(argument);
                self.within(&[lambda.parameter], [slot], |this| {
                    this.strict(body, target)
                });
            }
            (Node::Form(form), _, &[subject])
                if let Some(matcher) =
                    form.shape.as_match().filter(|matcher| matcher.arity == 1) =>
            {
                let is_needed = matcher
                    .clauses
                    .first()
                    .is_some_and(|first| !first.patterns[0].is_trivial());
                let slot = if is_needed {
                    self.operand(subject)
                } else {
                    self.lazy(subject)
                };
                self.clauses(form, &[slot], target, span);
            }
            (_, Some(prim), &[condition, yes, no]) if prim.is_conditional() => {
                self.choose(condition, prim, [Ok(yes), Ok(no)], target, span)
            }
            (_, Some(Prim::And), &[first, second]) => {
                self.choose(first, Prim::And, [Ok(second), Err(false)], target, span)
            }
            (_, Some(Prim::Or), &[first, second]) => {
                self.choose(first, Prim::Or, [Err(true), Ok(second)], target, span)
            }
            (_, Some(prim), &[_, _]) if Comparison::of(prim).is_some() => {
                self.choose(term, Prim::If, [Err(true), Err(false)], target, span)
            }
            (_, Some(prim), &[left, right]) if let Some(op) = Arithmetic::of(prim) => {
                let (left, right) = self.operands(left, right);
                let to = if target == Target::RETURN {
                    self.take(1)
                } else {
                    target.0
                };
                self.emit(
                    right.map_or_else(
                        |right| Op::CalculateWith {
                            op,
                            to,
                            left,
                            right,
                        },
                        |right| Op::Calculate {
                            op,
                            to,
                            left,
                            right,
                        },
                    ),
                    span,
                );
                (target == Target::RETURN).then(|| self.emit(Op::Return { slot: to }, span));
            }
            (_, Some(Prim::Seq), &[first, second]) if !self.compiler.program.style.is_lambda() => {
                let slot = self.operand(first);
                self.emit(Op::Evaluate { slot }, span);
                self.strict(second, target);
            }
            (_, Some(Prim::Section), &[operator, right, left]) => self.strict(
                &Term::apply(operator.clone(), [left.clone(), right.clone()], span),
                target,
            ),
            _ => self.call(head, &arguments, target, span),
        }
    }

    /// Builds `term` as an argument would be, and evaluates that.
    fn suspended(&mut self, term: &Term, target: Target) {
        let slot = self.lazy(term);
        self.deliver(slot, target, term.span());
    }

    fn call(&mut self, head: &Term, arguments: &[&Term], target: Target, span: Span) {
        let count = arguments.len() as u32;
        let known = match head.node() {
            Node::Atom(atom)
                if let RuntimeAtom::Word(word) = self.compiler.atom(atom, span)
                    && let Unpacked::Function(body) = word.unpack() =>
            {
                Some(body).filter(|body| self.compiler.code.bodies[body.0 as usize].arity == count)
            }
            _ => None,
        };
        let callee = known.ok_or_else(|| self.operand(head));
        let base = self.take(arguments.len());
        arguments
            .iter()
            .zip(base..)
            .for_each(|(argument, slot)| self.lazy_into(argument, slot));
        self.emit(
            callee.map_or_else(
                |function| Op::Apply {
                    function,
                    base,
                    count,
                    target,
                },
                |body| Op::Call {
                    body,
                    base,
                    count,
                    target,
                },
            ),
            span,
        );
    }

    fn letrec(&mut self, names: &[Name], children: &[Term], target: Target) {
        let first = self.take(names.len());
        self.within(names, first.., |this| {
            let closures: Vec<_> = children[..names.len()]
                .iter()
                .map(|value| this.closure(value))
                .collect();
            for (&(kind, body, fields), to) in closures.iter().zip(first..) {
                this.emit(
                    Op::Reserve {
                        to,
                        kind,
                        id: body.0,
                        length: fields.length,
                    },
                    Span::NONE,
                );
            }
            closures
                .iter()
                .zip(first..)
                .for_each(|(&(.., fields), object)| {
                    _ = this.emit(Op::Fill { object, fields }, Span::NONE)
                });
            this.strict(&children[names.len()], target);
        });
    }

    /// Goes on if `condition` holds, and gives the jumps that are taken if it does not.
    fn test(&mut self, condition: &Term, prim: Prim, span: Span) -> Vec<Pc> {
        let (top, (head, arguments), mut jumps) = (self.top, condition.spine(), Vec::new());
        let slot = match (prim_of(head), &arguments[..]) {
            (Some(Prim::And), &[first, second]) if self.depth < DEEPEST => {
                self.depth += 1;
                jumps = [
                    self.test(first, Prim::And, condition.span()),
                    self.test(second, prim, span),
                ]
                .concat();
                self.depth -= 1;
                return jumps;
            }
            (Some(comparison), &[left, right]) if let Some(holds) = Comparison::of(comparison) => {
                let (left, right) = self.operands(left, right);
                let op = right.map_or_else(
                    |right| Op::CompareWith {
                        holds,
                        left,
                        right,
                        otherwise: 0,
                    },
                    |right| Op::Compare {
                        holds,
                        left,
                        right,
                        otherwise: 0,
                    },
                );
                jumps.push(self.emit(op, condition.span()));
                self.take(1)
            }
            _ => self.operand(condition),
        };
        jumps.push(self.emit(
            Op::Branch {
                slot,
                prim,
                otherwise: 0,
            },
            span,
        ));
        self.top = top;
        jumps
    }

    /// Each branch is a term or a boolean.
    fn choose(
        &mut self,
        condition: &Term,
        prim: Prim,
        [yes, no]: [Result<&Term, bool>; 2],
        target: Target,
        span: Span,
    ) {
        let branch = |this: &mut Self, branch: Result<&Term, bool>| {
            this.strict(
                &branch
                    .cloned()
                    .unwrap_or_else(|truth| Term::atom(truth, span)),
                target,
            )
        };
        let failures = self.test(condition, prim, span);
        branch(self, yes);
        let exit = self.leave(target);
        self.land(failures);
        branch(self, no);
        self.land(exit);
    }

    /// The jump past the other branches, unless this one has returned.
    fn leave(&mut self, target: Target) -> Option<Pc> {
        (target != Target::RETURN).then(|| self.emit(Op::Jump { to: 0 }, Span::NONE))
    }

    fn clauses(&mut self, form: &Form<Term>, arguments: &[Slot], target: Target, span: Span) {
        let (top, mut exits, mut tests) = (self.top, Vec::new(), Vec::new());
        for (clause, body) in form
            .shape
            .as_match()
            .iter()
            .flat_map(|matcher| &matcher.clauses)
            .zip(&form.children)
        {
            let (mut bound, mut failures) = (Vec::new(), Vec::new());
            clause
                .patterns
                .iter()
                .zip(arguments)
                .for_each(|(pattern, &slot)| {
                    self.pattern(pattern, slot, &mut bound, &mut failures)
                });
            self.within(&clause.binders, bound, |this| this.strict(body, target));
            exits.extend(self.leave(target));
            tests.extend(failures.iter().copied());
            self.land(failures);
            self.top = top;
        }
        self.compiler.code.shapes.push(form.shape.clone());
        let (shape, to) = (self.compiler.code.shapes.len() as u32 - 1, self.take(1));
        let arguments = self.compiler.code.add_list(arguments.iter().copied());
        let mismatch = self.emit(
            Op::Mismatch {
                shape,
                arguments,
                to,
            },
            span,
        );
        self.compiler
            .code
            .mismatches
            .extend(tests.into_iter().map(|test| (test, mismatch)));
        self.deliver(to, target, span);
        self.land(exits);
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        slot: Slot,
        bound: &mut Vec<Slot>,
        failures: &mut Vec<Pc>,
    ) {
        let span = Span::NONE;
        bound.extend(
            matches!(
                pattern,
                Pattern::Variable | Pattern::As(_) | Pattern::Kept(_)
            )
            .then_some(slot),
        );
        match pattern {
            Pattern::Variable | Pattern::Wildcard => {}
            Pattern::As(inner) | Pattern::Kept(inner) => self.pattern(inner, slot, bound, failures),
            Pattern::Strict(inner) => {
                self.emit(Op::Evaluate { slot }, span);
                self.pattern(inner, slot, bound, failures);
            }
            Pattern::Literal(literal) => match self.compiler.atom(literal, span) {
                RuntimeAtom::Word(word) => failures.push(self.emit(
                    Op::MatchWord {
                        slot,
                        word,
                        otherwise: 0,
                    },
                    span,
                )),
                RuntimeAtom::Global(index) => {
                    let (right, result) = (self.take(1), self.take(1));
                    self.emit(Op::Global { to: right, index }, span);
                    let holds = Comparison::EQUAL;
                    failures.push(self.emit(
                        Op::Compare {
                            holds,
                            left: slot,
                            right,
                            otherwise: 0,
                        },
                        span,
                    ));
                    failures.push(self.emit(
                        Op::Branch {
                            slot: result,
                            prim: Prim::If,
                            otherwise: 0,
                        },
                        span,
                    ));
                }
            },
            Pattern::Data(constructor, fields) => {
                let (id, first) = (
                    self.compiler.constructors.id(constructor),
                    self.take(fields.len()),
                );
                failures.push(self.emit(
                    Op::MatchData {
                        slot,
                        id,
                        first,
                        otherwise: 0,
                    },
                    span,
                ));
                fields
                    .iter()
                    .zip(first..)
                    .for_each(|(field, slot)| self.pattern(field, slot, bound, failures));
            }
        }
    }
}
