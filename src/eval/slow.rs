//! The slow paths: most built-ins, applying what is not a closure, and every failure.
//!
//! These are left to the rules that every machine has, in `machine::values`, so that results and
//! messages are the same as when stepping. Those rules see the heap through a [`View`].

use super::code::Pc;
use super::link::{Link, Waiter, links};
use super::quick::{self, cons_cell};
use super::transfers::Next;
use super::word::{BodyId, ObjectKind, Unpacked, Word};
use super::{Evaluator, Halt, Need};
use crate::machine::values::{Obstacle, Seen, Template, Values, builtins, matching};
use crate::machine::{End, Status, applied_data};
use crate::scene::Outline;
use crate::source::Span;
use crate::term::child::ARGUMENT;
use crate::term::{
    Atom, Integer, MAX_NUMERAL, Prim, Real, Shape, Style, Substitution, Term, deep, journal,
};

/// How deep a message looks into a value.
const QUOTED_DEPTH: usize = 6;

/// The heap, and the arguments of a built-in or a match.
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
        let word = heap.resolve(*at);
        match word.unpack() {
            Unpacked::Int(n) => Seen::Int(Integer::Small(n)),
            Unpacked::Double(x) => Seen::Real(Real::double(x)),
            Unpacked::Char(c) => Seen::Char(c),
            Unpacked::Constant(id) => Seen::Data(&constructors.all[id.0 as usize], Vec::new()),
            Unpacked::Function(_) => Seen::Function,
            Unpacked::Bound(_) | Unpacked::Free(_) => Seen::Neutral,
            Unpacked::Fail => Seen::Fail,
            Unpacked::Pointer(at) => match (heap.words[at].kind(), heap.words[at].id() as usize) {
                (ObjectKind::Data, id) => {
                    Seen::Data(&constructors.all[id], heap.fields(at).iter().collect())
                }
                (ObjectKind::Big, _) => Seen::Int(heap.big(at).clone()),
                _ if let Some(x) = heap.as_real(word) => Seen::Real(x),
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
        let term = self.evaluator.as_term(*at, QUOTED_DEPTH);
        Outline::brief(self.evaluator.program, &term, 40)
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
        let constructor = |id: u32| self.constructors.all[id as usize].clone().into();
        match word.unpack() {
            Unpacked::Int(n) => Some(Integer::Small(n).into()),
            Unpacked::Double(x) => Some(Real::double(x).into()),
            Unpacked::Char(c) => Some(Atom::Char(c)),
            Unpacked::Constant(id) => Some(constructor(id.0)),
            Unpacked::Free(place) => Some(Atom::Free(self.code.free[place as usize])),
            Unpacked::Fail => Some(Prim::Fail.into()),
            Unpacked::Pointer(at) => {
                let header = self.heap.words[at];
                match header.kind() {
                    ObjectKind::Data => Some(constructor(header.id())),
                    ObjectKind::Big => Some(self.heap.big(at).clone().into()),
                    _ => self.heap.as_real(word).map(Atom::Real),
                }
            }
            Unpacked::Function(_) | Unpacked::Bound(_) => None,
        }
    }

    /// The body of a function or a thunk.
    pub(super) fn body_of(&self, word: Word) -> Option<BodyId> {
        match (word.unpack(), self.heap.kind_of(word)) {
            (Unpacked::Function(body), _) => Some(body),
            (Unpacked::Pointer(at), Some(ObjectKind::Thunk | ObjectKind::Closure)) => {
                Some(BodyId(self.heap.words[at].id()))
            }
            _ => None,
        }
    }

    /// For a message: the word as the term that it stands for, as far as `depth`.
    fn as_term(&self, word: Word, depth: usize) -> Term {
        let word = self.heap.resolve(word);
        let span = Span::NONE;
        let elided = Term::atom(Atom::Placeholder("…".into()), span);
        if depth == 0 {
            return elided;
        }
        let fields = self.heap.fields_of(word).iter().take(8);
        let mut fields = fields.map(|&field| self.as_term(field, depth - 1));
        let head = if let Some(body) = self.body_of(word) {
            let source = &self.code.sources[body.0 as usize];
            let captured: Vec<_> = source.captured.iter().copied().zip(&mut fields).collect();
            let term = source.term.as_ref().unwrap_or(&elided);
            Substitution::apply(term, &captured, &mut Vec::new())
        } else if let Some(atom) = self.atom_of(word) {
            Term::atom(atom, span)
        } else {
            // The first field of a partial or a neutral application is its function.
            fields.next().unwrap_or(elided)
        };
        Term::apply(head, fields, span)
    }

    /// The part of `word` that a route leads to. Routes see data as a constructor applied to one
    /// field after another, so the nth field from the end is n moves away.
    pub(super) fn part(&self, word: Word, route: &[usize]) -> Word {
        let mut part = word;
        for moves in route.split_inclusive(|&child| child == ARGUMENT) {
            if let Some(at) = self.heap.resolve(part).as_pointer() {
                let fields = self.heap.fields(at);
                part = fields[fields.len() - moves.len()];
            }
        }
        part
    }

    /// The instruction's source, or else that of the nearest call that has one.
    fn span_at(&self, pc: Pc) -> Span {
        let waiting = links(&self.stack, self.base)
            .take(100)
            .filter_map(|(_, link)| link.instruction());
        [pc].into_iter()
            .chain(waiting)
            .map(|pc| self.code.spans[pc as usize])
            .find(|&span| span != Span::NONE)
            .unwrap_or_default()
    }

    /// `arguments` are those of the call that has met the obstacle.
    fn halt(&self, obstacle: Obstacle, arguments: &[Word], pc: Pc) -> Halt {
        let end = |status, reason: String| End {
            span: self.span_at(pc),
            ..End::new(status, reason)
        };
        match obstacle {
            Obstacle::Halt(status, reason) => Halt::End(end(status, reason)),
            Obstacle::Asks(question) => Halt::End(End::waiting(question)),
            Obstacle::Error(sort, message) => {
                let triple = sort.triple(&message, || arguments[0]);
                Halt::Error(Box::new(triple), end(Status::Error, message))
            }
            Obstacle::Variable | Obstacle::Needs(..) => Halt::Symbolic,
        }
    }

    #[cold]
    pub(super) fn black_hole(&self) -> Halt {
        let reason = "this value is needed to compute itself: a black hole";
        self.halt(Obstacle::Halt(Status::Loop, reason.into()), &[], 0)
    }

    #[cold]
    pub(super) fn not_a_boolean(&self, prim: Prim, found: Word, pc: Pc) -> Halt {
        match builtins::apply(&self.view(&[found; 3]), prim) {
            Err(obstacle) => self.halt(obstacle, &[found], pc),
            Ok(_) => Halt::Symbolic,
        }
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
        if let Some(matcher) = shape.as_match()
            && let Err(obstacle) = matching::select(&self.view(arguments), matcher)
        {
            return Err(self.halt(obstacle, arguments, pc));
        }
        Ok(Word::FAIL)
    }

    /// Applies what is not a function.
    pub(super) fn apply_other(
        &mut self,
        function: Word,
        base: usize,
        count: usize,
    ) -> Result<Next, Halt> {
        match (function.unpack(), self.heap.kind_of(function)) {
            (Unpacked::Bound(_) | Unpacked::Free(_), _) | (_, Some(ObjectKind::Neutral)) => {
                let mut neutral = function;
                for &argument in &self.stack[base..base + count] {
                    neutral = self
                        .heap
                        .allocate(ObjectKind::Neutral, 0, &[neutral, argument]);
                }
                Ok(Next::Return(neutral, base))
            }
            (Unpacked::Fail, _) => Ok(Next::Return(function, base)),
            // In `.lam`, a number or a boolean acts as its Church encoding.
            (Unpacked::Int(n), _)
                if let Some(numeral) = self.code.numeral
                    && (0..=MAX_NUMERAL.into()).contains(&n) =>
            {
                let fields = [Word::function(numeral), function];
                let partial = self.heap.allocate(ObjectKind::Partial, 0, &fields);
                Ok(Next::Apply(partial, base, count))
            }
            (Unpacked::Constant(id), _)
                if let Some(&selector) = self.code.selectors.get(id.0 as usize) =>
            {
                Ok(Next::Apply(Word::function(selector), base, count))
            }
            _ => Err(self.not_a_function(function)),
        }
    }

    fn not_a_function(&self, applied: Word) -> Halt {
        if let Some(data) = self.atom_of(applied)
            && let Err(obstacle) = applied_data::<Word>(&self.program.style, &data, Span::NONE)
        {
            return self.halt(obstacle, &[], self.last_call);
        }
        Halt::Symbolic
    }

    /// The frame at `base` holds the arguments of `prim`.
    pub(super) fn built_in(&mut self, prim: Prim, pc: Pc, base: usize) -> Result<Next, Halt> {
        let arguments = &self.stack[base..base + prim.arity()];
        let outcome = match (prim, arguments) {
            (Prim::Fix | Prim::Y, &[function]) => match self.view(&[]).inspect(&function) {
                Seen::Unevaluated if prim == Prim::Fix => Err(Obstacle::Needs(0, Vec::new())),
                Seen::Neutral => Err(Obstacle::Variable),
                _ => {
                    // The application is allocated next, so it is its own argument.
                    let knot = Word::pointer(self.heap.top, ObjectKind::Thunk);
                    return Ok(Next::Evaluate(self.application(function, knot), base));
                }
            },
            _ => builtins::apply(&self.view(arguments), prim),
        };
        match outcome {
            Ok(result) => {
                if prim == Prim::Trace
                    && let Some(aside) = result.aside()
                {
                    self.traced += 1;
                    self.turn_to_watcher(Need::Trace(self.traced, &aside.text))?;
                }
                // Work on a large number takes as long as many calls.
                self.fuel -= if let Template::Atom(Atom::Int(n)) = &result {
                    n.bits() as i64 / 16
                } else {
                    10
                };
                Ok(Next::Evaluate(self.build(&result), base))
            }
            Err(Obstacle::Asks(question)) => {
                self.turn_to_watcher(Need::Answer(&question))?;
                if !journal::has_answer(&question) {
                    return Err(Halt::End(End::waiting(question)));
                }
                self.built_in(prim, pc, base)
            }
            Err(Obstacle::Needs(position, route)) => {
                // The built-in is tried again afterwards, and finds the value through the thunk.
                let needed = self.part(self.stack[base + position], &route);
                let distance = prim.arity() + 1;
                self.stack[base + distance - 1] = Link::new(Waiter::Call, pc, distance).into();
                Ok(Next::Evaluate(needed, base + distance))
            }
            Err(obstacle) => Err(self.halt(obstacle, &self.stack[base..], pc)),
        }
    }

    /// A thunk for `function argument`.
    fn application(&mut self, function: Word, argument: Word) -> Word {
        self.heap.allocate(
            ObjectKind::Thunk,
            self.code.application.map_or(0, |BodyId(id)| id),
            &[function, argument],
        )
    }

    /// Builds the result of a built-in in the heap.
    pub(super) fn build(&mut self, template: &Template<Word>) -> Word {
        let mut head = template;
        let mut arguments = Vec::new();
        while let Template::App(both) = head {
            let [function, argument] = &**both;
            arguments.insert(0, deep(|| self.build(argument)));
            head = function;
        }
        let function = match head {
            Template::Existing(word) => *word,
            Template::Aside(both) => self.build(&both.1),
            Template::Atom(Atom::Int(n)) => self.heap.integer(n),
            Template::Atom(Atom::Real(x)) => self.heap.real(*x),
            Template::Atom(Atom::Char(c)) => Word::char(*c),
            Template::Atom(Atom::Con(constructor)) if arguments.is_empty() => {
                Word::constant(self.constructors.id(constructor))
            }
            Template::Atom(Atom::Con(constructor)) => {
                return self.heap.allocate(
                    ObjectKind::Data,
                    self.constructors.id(constructor).0,
                    &arguments,
                );
            }
            Template::Atom(Atom::Prim(prim)) if *prim != Prim::Fail => {
                return quick::thunk(&mut self.heap, self.code, *prim, &arguments);
            }
            Template::Text(text, rest) => {
                let rest = deep(|| self.build(rest));
                text.chars().rfold(rest, |tail, c| {
                    cons_cell(&mut self.heap, self.code, Word::char(c), tail)
                })
            }
            Template::Atom(_) | Template::App(_) => Word::FAIL,
        };
        arguments.into_iter().fold(function, |applied, argument| {
            self.application(applied, argument)
        })
    }
}
