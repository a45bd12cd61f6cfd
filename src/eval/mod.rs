//! The fast evaluator: call by need on compiled code, with no steps to show.
//!
//! - `compile`, `emit`, `liveness`, `code`: terms to instructions
//! - `word`, `heap`: values, and their collector
//! - `run`, `slow`: the instructions, and what they leave to the rules that every machine has
//! - `result`: output and normal forms
//!
//! It leaves three things to `graph`, so that the two agree: a result in which a built-in or a pattern
//! waits for a variable, proving that a state repeats, and the wording of a failure that comes early.

mod code;
mod compile;
mod emit;
mod heap;
mod liveness;
mod result;
mod run;
mod slow;
#[cfg(test)]
mod tests;
mod word;

use std::ops::Range;
use std::rc::Rc;

use self::code::{Code, Constructors, Global, Pc};
use self::heap::Heap;
use self::run::{APPLY, Continuation, UPDATE};
use self::word::{ConstructorId, ObjectKind, Word};
use crate::machine::{Answer, End, Limits, Run, Tuning};
use crate::strategy::Strategy;
use crate::term::{Constructor, Entry, Program, budget};

/// How many calls lie between two looks at the limits.
const FUEL: i64 = 1 << 15;
/// After this many calls or bytes of output, `graph` gets its steps to find a loop in.
const CALLS_BEFORE_TRIAL: u64 = 20_000_000;
const OUTPUT_BEFORE_TRIAL: usize = 1 << 16;
const TRIAL_STEPS: u64 = 100_000;

enum Halt {
    End(End),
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
}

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
    cons: ConstructorId,
    heap: Heap,
    stack: Vec<Word>,
    frames: Vec<Continuation>,
    globals: Vec<Word>,
    /// The parts of the result that are still to be written.
    roots: Vec<Word>,
    output: String,
    last_call: Pc,
    fuel: i64,
    calls: u64,
    memory: usize,
    /// Whether `graph` has yet to be tried.
    is_untried: bool,
    watch: &'a mut dyn FnMut(Progress) -> Option<End>,
}

fn on_graph(program: &Rc<Program>, entry: &Entry) -> Box<Run> {
    Box::new(Run::new(Strategy::standard().start(
        program,
        entry,
        Tuning::default(),
    )))
}

/// The run on `graph`, if that ends soon.
fn trial(program: &Rc<Program>, entry: &Entry, memory: usize) -> Option<Box<Run>> {
    let mut run = on_graph(program, entry);
    let limits = Limits {
        steps: Some(TRIAL_STEPS),
        time: std::time::Duration::from_secs(1),
        memory: memory.min(128 << 20),
    };
    run.finish(&limits);
    run.end().is_some().then_some(run)
}

/// `watch` is called now and then, and can end the run.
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
        Err((Halt::End(end), output)) => {
            let is_worth_trying = budget::spent().is_none();
            is_worth_trying
                .then(|| trial(program, entry, memory))
                .flatten()
                .map_or(Finish::Failure(end, output), Finish::Graph)
        }
    }
}

fn unaided(
    program: &Rc<Program>,
    entry: &Entry,
    memory: usize,
    is_untried: bool,
    watch: &mut dyn FnMut(Progress) -> Option<End>,
) -> Result<Answer, (Halt, String)> {
    let ((code, mut constructors), mut heap) =
        (compile::compile(program, &entry.term), Heap::new());
    let mut global = |global: &Global| match global {
        Global::Thunk(body) => heap.allocate(ObjectKind::Thunk, body.0, [].into_iter()),
        Global::Number(n) => heap.integer(n),
    };
    let (globals, root) = (
        code.globals.iter().map(&mut global).collect(),
        code.entry
            .map_or(Word::FAIL, |body| global(&Global::Thunk(body))),
    );
    let (cons, stack, (frames, roots, output)) = (
        constructors.id(&Constructor::cons()),
        vec![Word::FAIL; 1024],
        Default::default(),
    );
    let mut evaluator = Evaluator {
        program,
        entry,
        code: &code,
        constructors,
        cons,
        heap,
        stack,
        frames,
        globals,
        roots,
        output,
        last_call: 0,
        fuel: FUEL,
        calls: 0,
        memory,
        is_untried,
        watch,
    };
    evaluator
        .answer(root, entry.output)
        .map_err(|halt| (halt, evaluator.output))
}

impl Evaluator<'_> {
    /// Collects if that is due, and looks at the limits. `entered` are the slots of the frame that is starting.
    #[cold]
    fn pause(&mut self, entered: Range<usize>) -> Result<(), Halt> {
        if self.heap.words.len() > self.heap.threshold {
            self.collect(entered);
        }
        let bytes = self.heap.bytes()
            + size_of_val(&self.stack[..])
            + size_of_val(&self.frames[..])
            + size_of_val(&self.roots[..]);
        if bytes > self.memory {
            return Err(Halt::End(budget::Spent::Memory(self.memory).into()));
        }
        self.calls += (FUEL - std::mem::replace(&mut self.fuel, FUEL)) as u64;
        if self.is_untried
            && (self.calls > CALLS_BEFORE_TRIAL || self.output.len() > OUTPUT_BEFORE_TRIAL)
        {
            self.is_untried = false;
            trial(self.program, self.entry, self.memory)
                .map_or(Ok(()), |run| Err(Halt::Decided(run)))?;
        }
        let progress = Progress {
            calls: self.calls,
            output: if self.is_untried { "" } else { &self.output },
        };
        (self.watch)(progress).map_or(Ok(()), |end| Err(Halt::End(end)))
    }

    fn collect(&mut self, entered: Range<usize>) {
        let Evaluator {
            heap, stack, code, ..
        } = self;
        heap.flip();
        for word in stack[entered]
            .iter_mut()
            .chain(&mut self.globals)
            .chain(&mut self.roots)
        {
            *word = heap.keep(*word);
        }
        for &Continuation { resume, base, slot } in &self.frames {
            let frame = &mut stack[base as usize..];
            let mut keep = |slot: u32| frame[slot as usize] = heap.keep(frame[slot as usize]);
            match resume {
                UPDATE => keep(0),
                APPLY => (0..slot).for_each(keep),
                _ => code
                    .live
                    .get(resume as usize)
                    .iter()
                    .flat_map(|&&live| code.list(live))
                    .filter(|&&live| live != slot)
                    .for_each(|&live| keep(live)),
            }
        }
        heap.finish(self.frames.len() + self.roots.len());
    }
}
