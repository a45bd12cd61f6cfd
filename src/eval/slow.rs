//! What the instructions leave to the rules that every machine has: most built-ins, and every failure.

use super::code::Pc;
use super::run::{Continuation, Next};
use super::word::{BodyId, ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt};
use crate::machine::values::{Obstacle, Seen, Template, Values, builtins, matching};
use crate::machine::{End, Status, applied_data};
use crate::scene::Outline;
use crate::source::Span;
use crate::term::{Atom, Integer, MAX_NUMERAL, Prim, Shape, Style, Substitution, Term, deep};

/// How deep a message looks into a value.
const QUOTED_DEPTH: usize = 6;

pub struct View<'a, 'b> {
    pub evaluator: &'a Evaluator<'b>,
    pub arguments: &'a [Word],
}

impl Values for View<'_, '_> {
    type Ref = Word;

    fn inspect<'a>(&'a self, at: &'a Word) -> Seen<'a, Word> {
        let Evaluator {
            heap, constructors, ..
        } = self.evaluator;
        match heap.resolve(*at).unpack() {
            Unpacked::Int(n) => Seen::Int(Integer::Small(n)),
            Unpacked::Char(c) => Seen::Char(c),
            Unpacked::Constant(id) => Seen::Data(&constructors.all[id.0 as usize], Vec::new()),
            Unpacked::Function(_) => Seen::Function,
            Unpacked::Bound(_) | Unpacked::Free(_) => Seen::Neutral,
            Unpacked::Fail => Seen::Fail,
            Unpacked::Pointer(at) => match (heap.words[at].kind(), heap.words[at].id() as usize) {
                (ObjectKind::Data, id) => {
                    Seen::Data(&constructors.all[id], heap.fields(at).iter().collect())
                }
                (ObjectKind::Big, place) => Seen::Int(heap.bigs[place].clone()),
                (ObjectKind::Closure | ObjectKind::Partial, _) => Seen::Function,
                (ObjectKind::Neutral, _) => Seen::Neutral,
                _ => Seen::Unevaluated,
            },
        }
    }

    fn argument(&self, position: usize) -> &Word {
        &self.arguments[position]
    }

    fn hold(&self, at: &Word) -> Word {
        *at
    }

    fn quote(&self, at: &Word) -> String {
        Outline::brief(
            self.evaluator.program,
            &self.evaluator.as_term(*at, QUOTED_DEPTH),
            40,
        )
    }

    fn style(&self) -> &Style {
        &self.evaluator.program.style
    }
}

impl<'b> Evaluator<'b> {
    pub(super) fn view<'a>(&'a self, arguments: &'a [Word]) -> View<'a, 'b> {
        View {
            evaluator: self,
            arguments,
        }
    }

    /// The atom that a value is, or that data is built with.
    pub(super) fn atom_of(&self, word: Word) -> Option<Atom> {
        Some(
            match (
                word.unpack(),
                word.as_pointer().map(|at| self.heap.words[at]),
            ) {
                (Unpacked::Int(n), _) => Integer::Small(n).into(),
                (Unpacked::Char(c), _) => Atom::Char(c),
                (Unpacked::Constant(id), _) => self.constructors.all[id.0 as usize].clone().into(),
                (Unpacked::Free(place), _) => Atom::Free(self.code.free[place as usize]),
                (Unpacked::Fail, _) => Prim::Fail.into(),
                (_, Some(header)) if header.kind() == ObjectKind::Data => {
                    self.constructors.all[header.id() as usize].clone().into()
                }
                (_, Some(header)) if header.kind() == ObjectKind::Big => {
                    self.heap.bigs[header.id() as usize].clone().into()
                }
                _ => return None,
            },
        )
    }

    /// For a message: the word as the term that it stands for, as far as `depth`.
    fn as_term(&self, word: Word, depth: usize) -> Term {
        let (word, span) = (self.heap.resolve(word), Span::NONE);
        let (header, elided) = (
            word.as_pointer().map(|at| self.heap.words[at]),
            Term::atom(Atom::Placeholder("…".into()), span),
        );
        let Some(inner) = depth.checked_sub(1) else {
            return elided;
        };
        let mut fields = word
            .as_pointer()
            .map_or(&[][..], |at| self.heap.fields(at))
            .iter()
            .take(8)
            .map(|&field| self.as_term(field, inner));
        let body = match (word.unpack(), header.map(Word::kind)) {
            (Unpacked::Function(body), _) => body.0,
            (_, Some(ObjectKind::Thunk | ObjectKind::Closure)) => header.map_or(0, Word::id),
            _ => {
                return Term::apply(
                    self.atom_of(word)
                        .map(|atom| Term::atom(atom, span))
                        .or_else(|| fields.next())
                        .unwrap_or(elided),
                    fields,
                    span,
                );
            }
        };
        let origin = &self.code.origins[body as usize];
        let meanings: Vec<_> = origin.captured.iter().copied().zip(&mut fields).collect();
        Term::apply(
            Substitution::apply(
                origin.term.as_ref().unwrap_or(&elided),
                &meanings,
                &mut Vec::new(),
            ),
            fields,
            span,
        )
    }

    /// The part of `word` that a route in terms of applications leads to.
    pub(super) fn part(&self, word: Word, route: &[usize]) -> Word {
        route
            .split_inclusive(|&child| child == 1)
            .fold(word, |data, moves| {
                self.heap.resolve(data).as_pointer().map_or(data, |at| {
                    self.heap.fields(at)[self.heap.words[at].length() - moves.len()]
                })
            })
    }

    /// The instruction's source, or else that of the nearest call that has one.
    fn span_at(&self, pc: Pc) -> Span {
        let waiting = self.frames.iter().rev().take(100).filter_map(|frame| {
            frame
                .resume
                .checked_sub(1)
                .filter(|&call| (call as usize) < self.code.ops.len())
        });
        [pc].into_iter()
            .chain(waiting)
            .map(|pc| self.code.spans[pc as usize])
            .find(|&span| span != Span::NONE)
            .unwrap_or_default()
    }

    fn halt(&self, obstacle: Obstacle, pc: Pc) -> Halt {
        match obstacle {
            Obstacle::Halt(status, reason) => Halt::End(End {
                span: self.span_at(pc),
                ..End::new(status, reason)
            }),
            Obstacle::Variable | Obstacle::Needs(..) => Halt::Symbolic,
        }
    }

    #[cold]
    pub(super) fn black_hole(&self) -> Halt {
        self.halt(
            Obstacle::Halt(
                Status::Loop,
                "this value is needed to compute itself: a black hole".into(),
            ),
            0,
        )
    }

    #[cold]
    pub(super) fn not_a_boolean(&self, prim: Prim, found: Word, pc: Pc) -> Halt {
        builtins::apply(&self.view(&[found; 3]), prim)
            .map_or_else(|obstacle| self.halt(obstacle, pc), |_| Halt::Symbolic)
    }

    /// Whether a value is of the same kind as a literal.
    pub(super) fn are_alike(&self, found: Word, literal: Word) -> bool {
        let view = self.view(&[]);
        matches!(
            (view.inspect(&found), view.inspect(&literal)),
            (Seen::Int(_), Seen::Int(_)) | (Seen::Char(_), Seen::Char(_))
        )
    }

    #[cold]
    pub(super) fn mismatch(&self, shape: &Shape, arguments: &[Word], pc: Pc) -> Result<Word, Halt> {
        match shape
            .as_match()
            .map(|matcher| matching::select(&self.view(arguments), matcher))
        {
            Some(Err(obstacle)) => Err(self.halt(obstacle, pc)),
            _ => Ok(Word::FAIL),
        }
    }

    /// Applies what is not a closure.
    pub(super) fn apply_other(
        &mut self,
        function: Word,
        base: usize,
        count: usize,
    ) -> Result<Next, Halt> {
        let with_first = |this: &mut Self, first: std::ops::Range<usize>, function: Word| {
            let extra = first.len();
            this.make_room(base + count + extra);
            this.stack.copy_within(base..base + count, base + extra);
            this.stack[base..base + extra].copy_from_slice(&this.heap.words[first]);
            Ok(Next::Apply(function, base, count + extra))
        };
        let kind = function
            .as_pointer()
            .map(|at| (at, self.heap.words[at].kind()));
        match (function.unpack(), kind, self.code.numeral) {
            (_, Some((at, ObjectKind::Partial)), _) => with_first(
                self,
                at + 2..at + 1 + self.heap.words[at].length(),
                self.heap.words[at + 1],
            ),
            (Unpacked::Bound(_) | Unpacked::Free(_), ..)
            | (_, Some((_, ObjectKind::Neutral)), _) => {
                let arguments = self.stack[base..base + count].iter();
                Ok(Next::Return(arguments.fold(function, |head, &argument| {
                    self.heap
                        .allocate(ObjectKind::Neutral, 0, [head, argument].into_iter())
                })))
            }
            (Unpacked::Fail, ..) => Ok(Next::Return(function)),
            (Unpacked::Int(n), _, Some(numeral)) if (0..=MAX_NUMERAL.into()).contains(&n) => {
                let partial = self.heap.allocate(
                    ObjectKind::Partial,
                    0,
                    [Word::function(numeral), function].into_iter(),
                );
                Ok(Next::Apply(partial, base, count))
            }
            (Unpacked::Constant(id), _, Some(_))
                if let Some(&selector) = self.code.selectors.get(id.0 as usize) =>
            {
                Ok(Next::Apply(Word::function(selector), base, count))
            }
            _ => {
                match self
                    .atom_of(function)
                    .map(|data| applied_data::<Word>(&self.program.style, &data, Span::NONE))
                {
                    Some(Err(obstacle)) => Err(self.halt(obstacle, self.last_call)),
                    _ => Err(Halt::Symbolic),
                }
            }
        }
    }

    /// The frame at `base` holds the arguments of `prim`.
    pub(super) fn built_in(&mut self, prim: Prim, pc: Pc, base: usize) -> Result<Next, Halt> {
        let arguments = &self.stack[base..base + prim.arity()];
        let outcome = match (prim, arguments) {
            (Prim::EnumFromTo, &[from, to])
                if let Some((a, b)) = from.as_int().zip(to.as_int())
                    && let Some(next) = Word::int(a + 1).filter(|_| a <= b) =>
            {
                let rest = self.heap.allocate(
                    ObjectKind::Thunk,
                    self.code.built_ins[prim as usize].0,
                    [next, to].into_iter(),
                );
                return Ok(Next::Return(self.heap.allocate(
                    ObjectKind::Data,
                    self.cons.0,
                    [from, rest].into_iter(),
                )));
            }
            (Prim::Fix | Prim::Y, &[function]) => match self.view(&[]).inspect(&function) {
                Seen::Unevaluated if prim == Prim::Fix => Err(Obstacle::Needs(0, Vec::new())),
                Seen::Neutral => Err(Obstacle::Variable),
                _ => {
                    let knot = Word::pointer(self.heap.words.len());
                    return Ok(Next::Evaluate(self.application(function, knot), base));
                }
            },
            _ => builtins::apply(&self.view(arguments), prim),
        };
        match outcome {
            Ok(result) => {
                // Work on a large number takes as long as many calls.
                self.fuel -= if let Template::Atom(Atom::Int(n)) = &result {
                    n.bits() as i64 / 16
                } else {
                    10
                };
                Ok(Next::Evaluate(self.build(&result), base))
            }
            Err(Obstacle::Needs(position, route)) => {
                let (scratch, needed) =
                    (prim.arity(), self.part(self.stack[base + position], &route));
                self.frames.push(Continuation {
                    resume: pc,
                    base: base as u32,
                    slot: scratch as u32,
                });
                Ok(Next::Evaluate(needed, base + scratch))
            }
            Err(obstacle) => Err(self.halt(obstacle, pc)),
        }
    }

    fn application(&mut self, function: Word, argument: Word) -> Word {
        self.heap.allocate(
            ObjectKind::Thunk,
            self.code.application.map_or(0, |BodyId(id)| id),
            [function, argument].into_iter(),
        )
    }

    fn build(&mut self, template: &Template<Word>) -> Word {
        let (mut head, mut arguments) = (template, Vec::new());
        while let Template::App(both) = head {
            arguments.insert(0, deep(|| self.build(&both[1])));
            head = &both[0];
        }
        let function = match head {
            Template::Existing(word) => *word,
            Template::Atom(Atom::Int(n)) => self.heap.integer(n),
            Template::Atom(Atom::Char(c)) => Word::char(*c),
            Template::Atom(Atom::Con(constructor)) if arguments.is_empty() => {
                Word::constant(self.constructors.id(constructor))
            }
            Template::Atom(Atom::Con(constructor)) => {
                return self.heap.allocate(
                    ObjectKind::Data,
                    self.constructors.id(constructor).0,
                    arguments.into_iter(),
                );
            }
            // A frame has the arguments of a built-in where it has what a thunk captured.
            Template::Atom(Atom::Prim(prim)) if *prim != Prim::Fail => {
                return self.heap.allocate(
                    ObjectKind::Thunk,
                    self.code.built_ins[*prim as usize].0,
                    arguments.into_iter(),
                );
            }
            Template::Text(text, rest) => {
                let rest = deep(|| self.build(rest));
                text.chars().rfold(rest, |tail, c| {
                    self.heap.allocate(
                        ObjectKind::Data,
                        self.cons.0,
                        [Word::char(c), tail].into_iter(),
                    )
                })
            }
            Template::Atom(_) | Template::App(_) => Word::FAIL,
        };
        arguments.into_iter().fold(function, |applied, argument| {
            self.application(applied, argument)
        })
    }
}
