//! Normal order on a closed term of the pure lambda calculus, for a run of which only the end is
//! wanted.
//!
//! It takes the same steps as a [`Zipper`], by the same substitution. But once the head of a spine
//! is a variable, no later step can change that spine or the lambdas around it. So they are written
//! out as a [`Flat`] row and let go, and only the arguments that are still to be reduced stay terms.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Zipper;
use crate::machine::reduce::fingerprint;
use crate::machine::{
    Account, Answer, End, Event, Flat, Machine, Order, Reach, Reducer, Rule, Status, too_large,
};
use crate::scene::{MOST_TEXT, Request, Scene};
use crate::source::Span;
use crate::term::{
    Entry, Manner, Name, Node, Output, Program, Renaming, Substitution, Term, allocation_count,
};

/// Between steps, the head is the lambda of the next redex.
#[derive(Clone)]
pub struct PureNormalOrder {
    program: Rc<Program>,
    output: Output,
    /// The beginning of the normal form.
    finished: Flat,
    head: Term,
    /// What comes after the head, the nearest last.
    pending: Vec<Argument>,
    /// How many of those the head is applied to. The others belong to finished spines.
    applied: usize,
    /// The parameters of the lambdas around the head, and the levels at which each name is bound.
    around: Vec<Name>,
    levels: FxHashMap<Name, Vec<u32>>,
    renamings: Vec<Renaming>,
    end: Option<End>,
}

#[derive(Clone)]
struct Argument {
    term: Term,
    /// That of its application.
    span: Span,
    /// How many lambdas are around it.
    depth: usize,
    /// The number of nodes in it and in all the arguments after it.
    size: u64,
}

fn is_pure(term: &Term) -> bool {
    let mut is_pure = true;
    term.for_each_node(|node| {
        is_pure &= match node {
            Node::Var(_) | Node::App(_) => true,
            Node::Lam(lambda, _) => lambda.encodes.is_none(),
            Node::Atom(_) | Node::Form(_) => false,
        }
    });
    is_pure
}

impl PureNormalOrder {
    /// `None` unless β is the only rule that can apply, and the result is written as a term.
    pub fn new(program: &Rc<Program>, entry: &Entry) -> Option<PureNormalOrder> {
        let is_term = program.style.is_lambda() && entry.output.manner == Manner::Term;
        if !is_term || program.has_eta || !entry.term.is_closed() || !is_pure(&entry.term) {
            return None;
        }
        let mut machine = PureNormalOrder {
            program: program.clone(),
            output: entry.output,
            finished: Flat::default(),
            head: entry.term.clone(),
            pending: Vec::new(),
            applied: 0,
            around: Vec::new(),
            levels: FxHashMap::default(),
            renamings: Vec::new(),
            end: None,
        };
        machine.search();
        Some(machine)
    }

    /// Goes on to the next redex, or to the end.
    fn search(&mut self) {
        loop {
            self.head = match self.head.node() {
                Node::App([function, argument]) => {
                    self.pending.push(Argument {
                        term: argument.clone(),
                        span: self.head.span(),
                        depth: self.around.len(),
                        size: self.pending_size().saturating_add(argument.size()),
                    });
                    self.applied += 1;
                    function.clone()
                }
                Node::Lam(..) if self.applied > 0 => return,
                Node::Lam(lambda, body) => {
                    let levels = self.levels.entry(lambda.parameter).or_default();
                    levels.push(self.around.len() as u32);
                    self.around.push(lambda.parameter);
                    self.finished.push_lambda(lambda.parameter);
                    body.clone()
                }
                &Node::Var(name) => {
                    self.finish_spine(name);
                    let Some(argument) = self.next_argument() else {
                        self.end = Some(End::new(Status::Done, "normal form"));
                        return;
                    };
                    argument
                }
                Node::Atom(_) | Node::Form(_) => unreachable!("the term is pure"),
            };
        }
    }

    /// Writes out the spine whose head is this variable.
    fn finish_spine(&mut self, variable: Name) {
        for _ in 0..self.applied {
            self.finished.push_application();
        }
        self.applied = 0;
        let level = self.levels.get(&variable).and_then(|levels| levels.last());
        self.finished
            .push_variable(level.copied().unwrap_or_default());
    }

    /// Leaves the lambdas that the next argument is not under.
    fn next_argument(&mut self) -> Option<Term> {
        let argument = self.pending.pop()?;
        while self.around.len() > argument.depth
            && let Some(parameter) = self.around.pop()
        {
            self.levels.entry(parameter).or_default().pop();
        }
        Some(argument.term)
    }

    fn pending_size(&self) -> u64 {
        self.pending.last().map_or(0, |argument| argument.size)
    }

    /// The state as one term.
    fn whole(&self) -> Term {
        let (later, applied) = self.pending.split_at(self.pending.len() - self.applied);
        let mut rest: Vec<Term> = later.iter().map(|argument| argument.term.clone()).collect();
        if self.end.is_none() {
            rest.push(
                applied
                    .iter()
                    .rfold(self.head.clone(), |function, argument| {
                        Term::app(function, argument.term.clone(), argument.span)
                    }),
            );
        }
        self.finished.completed(rest)
    }

    /// The ordinary machine in the same state, which knows how to show it.
    fn shown(&self) -> Reducer<Zipper> {
        let zipper = Zipper::new(&self.program, &self.whole());
        Reducer::new(zipper, self.output, Order::Normal, Reach::NormalForm)
    }
}

impl Machine for PureNormalOrder {
    fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    fn step(&mut self) -> Option<Event> {
        let Node::Lam(lambda, body) = self.head.node() else {
            return None;
        };
        let Argument { term, span, .. } = self.pending.pop()?;
        self.applied -= 1;
        self.renamings.clear();
        let claimed_before = allocation_count::claimed_bytes();
        self.head = Substitution::apply(body, &[(lambda.parameter, term)], &mut self.renamings);
        let claimed = allocation_count::claimed_bytes().wrapping_sub(claimed_before);
        let written_before = self.finished.len();
        self.search();
        Some(Event {
            rule: Rule::Beta,
            span,
            effort: claimed / Event::BYTES_A_NODE + self.finished.len() - written_before,
        })
    }

    fn step_aloud(&mut self, request: &Request) -> Option<Account> {
        let account = self.shown().step_aloud(request)?;
        self.step();
        Some(account)
    }

    fn scene(&self, request: &Request) -> Scene {
        self.shown().scene(request)
    }

    fn answer(&self, memory: usize) -> Result<Answer, End> {
        if self.end.is_none() {
            return self.shown().answer(memory);
        }
        if self.finished.len() > MOST_TEXT.min(memory / 16) {
            return Err(too_large());
        }
        self.finished.answer(&self.program, self.output, memory)
    }

    fn size(&self) -> u64 {
        let head = if self.end.is_none() {
            self.head.size()
        } else {
            0
        };
        let spines = (self.finished.len() + self.applied) as u64;
        spines
            .saturating_add(head)
            .saturating_add(self.pending_size())
    }

    fn bytes(&self) -> usize {
        self.finished.bytes() + size_of_val(&self.pending[..])
    }

    fn fingerprint(&self) -> Option<Vec<u32>> {
        let whole = self.whole();
        Some(fingerprint::of(&Zipper::new(&self.program, &whole), &whole))
    }

    fn fork(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::machine::Tuning;
    use crate::strategy::Strategy;
    use crate::testing::{program, pure_term, seeded};

    fn agrees_with_the_zipper(text: &str, steps: usize) {
        let program = program(text);
        let entry = &program.entries[0];
        let mut pure = PureNormalOrder::new(&program, entry).unwrap();
        let mut zipper = Strategy::normal().start(&program, entry, Tuning::default());
        for _ in 0..steps {
            assert_eq!(pure.size(), zipper.size());
            assert_eq!(pure.end(), zipper.end());
            if pure.end().is_some() {
                assert_eq!(pure.answer(1 << 28), zipper.answer(1 << 28));
                return;
            }
            if pure.size() < 300 {
                assert_eq!(pure.fingerprint(), zipper.fingerprint());
                assert_eq!(pure.output_so_far(1000), zipper.output_so_far(1000));
            }
            assert_eq!(pure.step().unwrap().rule, zipper.step().unwrap().rule);
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn it_goes_through_the_states_of_the_zipper(text in pure_term()) {
            agrees_with_the_zipper(&format!("\\x y z y'. {text}"), 40);
        }
    }

    #[test]
    fn a_large_result_is_written_alike() {
        let eleven = format!("(\\f x. {}x{})", "f (".repeat(11), ")".repeat(11));
        agrees_with_the_zipper(&format!("{eleven} (\\f x. f (f x))"), 10_000);
    }
}
