//! Normal order on a closed term of the pure lambda calculus, for a run of which only the end is
//! wanted.
//!
//! It takes the same steps as a [`Zipper`], by the same substitution. But once the head of a spine
//! is a variable, no later step can change that spine or the lambdas around it. So they are written
//! out as a [`Flat`] row and let go, and only the arguments that are still to be reduced stay terms.
//!
//! A *combinator* here is a run of lambdas around a small body that has none, as a numeral is. Given
//! all its arguments it takes one in each step, but its body is built only once, after the last.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Zipper;
use crate::machine::reduce::fingerprint;
use crate::machine::{
    Account, Answer, End, Event, Flat, Machine, Order, Reach, Reducer, Rule, Status, too_large,
};
use crate::scene::{MOST_TEXT, Request, Scene};
use crate::source::Span;
use crate::term::child::LAMBDA_BODY;
use crate::term::{
    Entry, Manner, Name, Node, Output, Program, Renaming, SHALLOW, Substitution, Term,
    allocation_count,
};

/// Between steps, the head is the lambda of the next redex.
#[derive(Clone)]
pub struct PureNormalOrder {
    program: Rc<Program>,
    output: Output,
    /// The beginning of the normal form.
    finished: Flat,
    head: Term,
    /// The arguments that the head, a combinator, has taken so far. The latest is first.
    taken: Vec<(Name, Term)>,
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

/// Whether `term` is a combinator for which there are enough `arguments`.
fn is_saturated_combinator(term: &Term, arguments: usize) -> bool {
    fn has_no_lambda(term: &Term) -> bool {
        match term.node() {
            Node::App([function, argument]) => has_no_lambda(function) && has_no_lambda(argument),
            node => !matches!(node, Node::Lam(..)),
        }
    }
    match term.node() {
        _ if term.size() > SHALLOW => false,
        Node::Lam(_, body) => arguments > 0 && is_saturated_combinator(body, arguments - 1),
        _ => has_no_lambda(term),
    }
}

/// The size that a small term would have if its variables had `values` of these sizes.
fn size_with(term: &Term, values: &dyn Fn(Name) -> Option<u64>) -> u64 {
    match term.node() {
        &Node::Var(name) => values(name).unwrap_or(1),
        Node::Lam(lambda, body) => {
            let unshadowed = |name| values(name).filter(|_| name != lambda.parameter);
            size_with(body, &unshadowed).saturating_add(1)
        }
        node => node.children().iter().fold(1, |size, child| {
            size_with(child, values).saturating_add(size)
        }),
    }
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
            taken: Vec::new(),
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
                    let function = function.clone();
                    self.push_argument(argument.clone(), self.head.span());
                    function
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

    #[inline]
    fn push_argument(&mut self, term: Term, span: Span) {
        let size = self.pending_size().saturating_add(term.size());
        let depth = self.around.len();
        self.pending.push(Argument {
            term,
            span,
            depth,
            size,
        });
        self.applied += 1;
    }

    /// Makes `body`, with the arguments that have been taken, the head. The applications of its
    /// spine are not built, since the search would only take them apart.
    fn instantiate(&mut self, mut body: &Term) {
        self.renamings.clear();
        while let Node::App([function, argument]) = body.node()
            && body.size() <= SHALLOW
        {
            let argument = Substitution::apply(argument, &self.taken, &mut self.renamings);
            self.push_argument(argument, body.span());
            body = function;
        }
        self.head = Substitution::apply(body, &self.taken, &mut self.renamings);
        self.taken.clear();
    }

    /// The head without the lambdas that have taken their arguments.
    fn rest_of_head(&self) -> &Term {
        let mut rest = &self.head;
        for _ in &self.taken {
            rest = &rest.node().children()[LAMBDA_BODY];
        }
        rest
    }

    /// The head as a [`Zipper`] would have it, which substitutes at each step.
    fn substituted_head(&self) -> Term {
        let mut head = self.head.clone();
        for (_, argument) in self.taken.iter().rev() {
            if let Node::Lam(lambda, body) = head.node() {
                head = body.replacing(lambda.parameter, argument);
            }
        }
        head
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
                    .rfold(self.substituted_head(), |function, argument| {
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
        let Node::Lam(lambda, body) = self.rest_of_head().node() else {
            return None;
        };
        let parameter = lambda.parameter;
        let body = body.clone();
        let takes_another = matches!(body.node(), Node::Lam(..))
            && (!self.taken.is_empty() || is_saturated_combinator(&self.head, self.applied));
        let Argument { term, span, .. } = self.pending.pop()?;
        self.applied -= 1;
        self.taken.insert(0, (parameter, term));
        let claimed_before = allocation_count::claimed_bytes();
        let written_before = self.finished.len();
        if !takes_another {
            self.instantiate(&body);
            self.search();
        }
        let claimed = allocation_count::claimed_bytes().wrapping_sub(claimed_before);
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
        let size_of_value = |name: Name| {
            let (_, value) = self.taken.iter().find(|(taken, _)| *taken == name)?;
            Some(value.size())
        };
        let head = match self.end {
            Some(_) => 0,
            None if self.taken.is_empty() => self.head.size(),
            None => size_with(self.rest_of_head(), &size_of_value),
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
