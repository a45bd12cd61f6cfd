//! The fast evaluator: call by need on compiled code, with no steps to show.
//!
//! - `compile`, `strictness`, `emit`, `liveness`, `code`: terms to instructions
//! - `word`, `heap`, `link`: values, objects and the stack
//! - `collector`, `roots`: freeing what is no longer needed
//! - `transfers`, `instructions`: the hot loop, between bodies and within one
//! - `arithmetic`, `quick`: the common cases of the built-ins
//! - `run`, `slow`: what the hot loop leaves to the rules that every machine has
//! - `catching`: errors that a `try` waits for
//! - `result`: output and normal forms
//!
//! It leaves three things to the strategy `graph`, so that the two agree: a result in which a
//! built-in or a pattern waits for a variable, proving that a state repeats, and the wording of a
//! failure that comes early. A *trial* is a short run on `graph` for one of the last two.

mod arithmetic;
mod catching;
mod code;
mod collector;
mod compile;
mod emit;
mod heap;
mod instructions;
mod link;
mod liveness;
mod quick;
mod result;
mod roots;
mod run;
mod slow;
mod strictness;
#[cfg(test)]
mod tests;
mod transfers;
mod word;

use std::rc::Rc;
use std::time::Duration;

use self::code::{Code, Constructors, Global, Pc};
use self::heap::Heap;
use self::link::{FIRST_BASE, Link, Waiter};
use self::word::{ObjectKind, Word};
use crate::machine::values::Template;
use crate::machine::{Answer, End, Limits, Run, Tuning};
use crate::strategy::Strategy;
use crate::term::journal::Question;
use crate::term::{Entry, Program, budget};

/// How many calls lie between two looks at the limits.
const FUEL: i64 = 1 << 15;
/// After this many calls or bytes of output, `graph` gets its steps to find a loop in.
const CALLS_BEFORE_TRIAL: u64 = 20_000_000;
const OUTPUT_BEFORE_TRIAL: usize = 1 << 16;
const TRIAL_STEPS: u64 = 100_000;

/// Why evaluation stops short of an answer.
enum Halt {
    End(End),
    /// An error: the triple for a `try` that waits, and the end of the run if none does.
    Error(Box<Template<Word>>, End),
    /// The result is a term that only `graph` can write.
    Symbolic,
    /// `graph` has been tried, and has found the end.
    Decided(Box<Run>),
}

/// How far a run has got, for whoever is waiting.
pub struct Progress<'a> {
    pub calls: u64,
    /// What is certain to be printed.
    pub output: &'a str,
    pub need: Option<Need<'a>>,
}

/// What the run wants of whoever is waiting, before it goes on.
#[derive(Clone, Copy)]
pub enum Need<'a> {
    /// An answer in the journal. Without one, the run ends as waiting.
    Answer(&'a Question),
    /// This line written out. It is the run's traced line of this number, from 1.
    Trace(u64, &'a str),
}

/// What [`evaluate`] comes to.
pub enum Finish {
    Answer(Answer),
    /// With what had been printed.
    Failure(End, String),
    /// To be finished by the caller.
    Graph(Box<Run>),
}

struct Evaluator<'a> {
    program: &'a Rc<Program>,
    entry: &'a Entry,
    code: &'a Code,
    constructors: Constructors,
    heap: Heap,
    /// The slots of every frame, and the links between them.
    stack: Vec<Word>,
    /// Where the innermost frame started when the hot loop was last left.
    base: usize,
    globals: Vec<Word>,
    /// The parts of the result that are still to be written.
    roots: Vec<Word>,
    output: String,
    /// The latest `Apply`, to blame if what it applies is not a function.
    last_call: Pc,
    /// How many calls are left before the next look at the limits.
    fuel: i64,
    calls: u64,
    traced: u64,
    /// The limit, in bytes.
    memory: usize,
    /// Whether `graph` has yet to be tried.
    is_untried: bool,
    watch: &'a mut dyn FnMut(Progress) -> Option<End>,
}

fn on_graph(program: &Rc<Program>, entry: &Entry) -> Box<Run> {
    let machine = Strategy::standard().start(program, entry, Tuning::default());
    Box::new(Run::new(machine))
}

/// The run on `graph`, if that ends soon.
fn trial(program: &Rc<Program>, entry: &Entry, memory: usize) -> Option<Box<Run>> {
    let mut run = on_graph(program, entry);
    let limits = Limits {
        steps: Some(TRIAL_STEPS),
        time: Duration::from_secs(1),
        memory: memory.min(128 << 20),
    };
    run.finish(&limits);
    let has_ended = run.end().is_some_and(|end| end.question.is_none());
    has_ended.then_some(run)
}

/// Evaluates `entry` in at most `memory` bytes. `watch` is called now and then, and can end the
/// run.
pub fn evaluate(
    program: &Rc<Program>,
    entry: &Entry,
    memory: usize,
    watch: &mut dyn FnMut(Progress) -> Option<End>,
) -> Finish {
    if program.has_eta {
        return Finish::Graph(on_graph(program, entry));
    }
    let finish = match program.with_strict_newtypes() {
        Some(program) => {
            let entry = Entry {
                term: entry.term.with_strict_newtypes(),
                ..*entry
            };
            unaided(&Rc::new(program), &entry, memory, true, watch)
        }
        None => unaided(program, entry, memory, true, watch),
    };
    match finish {
        Ok(answer) => Finish::Answer(answer),
        Err((Halt::Decided(run), _)) => Finish::Graph(run),
        Err((Halt::Symbolic, _)) => Finish::Graph(on_graph(program, entry)),
        Err((Halt::End(end) | Halt::Error(_, end), output)) => {
            if budget::spent().is_none()
                && let Some(run) = trial(program, entry, memory)
            {
                return Finish::Graph(run);
            }
            Finish::Failure(end, output)
        }
    }
}

/// Compiles and runs, without handing over to `graph`. A halt comes with what had been printed.
fn unaided(
    program: &Rc<Program>,
    entry: &Entry,
    memory: usize,
    is_untried: bool,
    watch: &mut dyn FnMut(Progress) -> Option<End>,
) -> Result<Answer, (Halt, String)> {
    let (code, constructors) = compile::compile(program, &entry.term);
    let mut heap = Heap::new();
    let mut allocate = |global: &Global| match global {
        Global::Thunk(body) => heap.allocate(ObjectKind::Thunk, body.0, &[]),
        Global::Number(n) => heap.integer(n),
        Global::Real(x) => heap.real(*x),
    };
    let globals = code.globals.iter().map(&mut allocate).collect();
    let root = match code.entry {
        Some(body) => allocate(&Global::Thunk(body)),
        None => Word::FAIL,
    };
    let mut evaluator = Evaluator {
        program,
        entry,
        code: &code,
        constructors,
        heap,
        stack: vec![Link::new(Waiter::Stop, 0, 0).into()],
        base: FIRST_BASE,
        globals,
        roots: Vec::new(),
        output: String::new(),
        last_call: 0,
        fuel: FUEL,
        calls: 0,
        traced: 0,
        memory,
        is_untried,
        watch,
    };
    evaluator.make_room();
    evaluator
        .answer(root, entry.output)
        .map_err(|halt| (halt, evaluator.output))
}

impl Evaluator<'_> {
    /// Collects if that is due, and looks at the limits. The innermost frame has `filled` slots.
    #[cold]
    fn pause(&mut self, filled: usize) -> Result<(), Halt> {
        if self.heap.is_full() {
            self.collect(filled);
        }
        let bytes = self.heap.bytes() + size_of_val(&self.stack[..]) + size_of_val(&self.roots[..]);
        if bytes > self.memory {
            return Err(Halt::End(budget::Spent::Memory(self.memory).into()));
        }
        self.calls += (FUEL - self.fuel) as u64;
        self.fuel = FUEL;
        let may_be_looping =
            self.calls > CALLS_BEFORE_TRIAL || self.output.len() > OUTPUT_BEFORE_TRIAL;
        if self.is_untried && may_be_looping {
            self.is_untried = false;
            if let Some(run) = trial(self.program, self.entry, self.memory) {
                return Err(Halt::Decided(run));
            }
        }
        // Until the trial is over, `graph` may yet be the one to write the output.
        let output = if self.is_untried { "" } else { &self.output };
        let progress = Progress {
            calls: self.calls,
            output,
            need: None,
        };
        match (self.watch)(progress) {
            Some(end) => Err(Halt::End(end)),
            None => Ok(()),
        }
    }

    /// Lets the watcher see to it, after all that has been printed before.
    #[cold]
    fn turn_to_watcher(&mut self, need: Need) -> Result<(), Halt> {
        let progress = Progress {
            calls: self.calls,
            output: &self.output,
            need: Some(need),
        };
        (self.watch)(progress).map_or(Ok(()), |end| Err(Halt::End(end)))
    }
}
