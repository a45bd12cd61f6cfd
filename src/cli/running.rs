//! The `run` command. It uses the fast evaluator unless the options ask for steps, and prints a
//! program's output while that is still being made.

use std::rc::Rc;

use super::arguments::Job;
use super::commands::{Done, limits, one_strategy, prepare};
use super::console::{Console, Stop, stopped};
use super::forerunner::Forerunner;
use super::outside::Outside;
use super::progress::ProgressLine;
use crate::eval::{self, Finish, Need};
use crate::export::json;
use crate::machine::values::Channel;
use crate::machine::{Answer, End, LastLine, Limits, Run, Status};
use crate::runnable::Task;
use crate::scene::MOST_TEXT;
use crate::source::Sources;
use crate::strategy::Strategy;
use crate::term::{Entry, Paradigm, Program, budget};
use crate::timeline::Outcome;

/// How many more bytes of an unfinished output are printed at one look, and how many of a cyclic
/// one.
const OUTPUT_AT_A_TIME: usize = 1 << 20;
const CYCLE_BEGINNING: usize = 400;

/// One expression while it runs: its output so far, or else a line of progress.
struct Watcher<'a> {
    console: &'a mut Console,
    outside: &'a mut Outside,
    progress: ProgressLine,
    prints: bool,
    is_last: bool,
    /// How many bytes of the output have been printed.
    printed: usize,
    /// Why the output could not be written.
    failure: Option<Stop>,
}

/// The answer, or the end with what was printed before it.
type Ending = Result<Answer, (End, String)>;

impl Watcher<'_> {
    /// Prints what is new in `output`.
    fn print(&mut self, output: &str) {
        if let Some(fresh) = output.get(self.printed..)
            && self.prints
            && !fresh.is_empty()
        {
            self.progress.clear();
            self.printed += fresh.len();
            self.failure = self.console.output(fresh).err();
        }
    }

    /// The end of the run, if its output could not be written.
    fn closed(&self) -> Option<End> {
        self.failure
            .is_some()
            .then(|| End::new(Status::Limit, "the output is closed"))
    }

    /// Prints what is new in `output`, or else how far the run has got.
    fn look(&mut self, output: &str, done: u64, unit: &str) -> Option<End> {
        self.print(output.trim_end_matches('\n'));
        // The line would overwrite output on the same terminal.
        if self.printed == 0 {
            self.progress.show(done, unit);
        }
        self.closed()
    }

    /// Before the run reads a line or writes to standard error, all its output must be out.
    fn catch_up(&mut self, run: &Run) {
        self.progress.clear();
        if self.prints && run.machine().prints() {
            self.print(&run.machine().output_so_far(MOST_TEXT));
        }
    }

    /// Runs a machine to its end, and answers its questions on the way.
    fn finish(&mut self, run: &mut Run, limits: &Limits) -> End {
        // Each look at the output costs all of it, so they come ever further apart.
        let mut next_look = 1 << 16;
        loop {
            let end = run.finish_watched(limits, |run| {
                if run
                    .aside()
                    .is_some_and(|aside| aside.channel == Channel::Trace)
                {
                    self.catch_up(run);
                    self.outside.pass_on_trace(self.console, run);
                    return self.closed().or_else(|| budget::look(0).map(End::from));
                }
                let mut output = String::new();
                if self.prints && run.steps >= next_look {
                    next_look += next_look / 2;
                    output = run.machine().output_so_far(self.printed + OUTPUT_AT_A_TIME);
                }
                self.look(&output, run.steps, "step")
            });
            if end
                .question
                .as_ref()
                .is_some_and(|question| self.outside.needs_output(question))
            {
                self.catch_up(run);
            }
            let end = match self.closed() {
                Some(closed) => Some(closed),
                None if self.prints => self.outside.attend(self.console, run, end),
                None => self.outside.attend_with_prompts(self.console, run, end),
            };
            if let Some(end) = end {
                return end;
            }
        }
    }

    /// Does what the fast evaluator needs, which has printed `output` by now.
    fn serve(&mut self, need: Need, output: &str) -> Option<End> {
        if !matches!(need, Need::Answer(question) if !self.outside.needs_output(question)) {
            self.progress.clear();
            self.print(output);
        }
        match need {
            _ if self.failure.is_some() => self.closed(),
            Need::Trace(number, line) => {
                self.outside.trace(self.console, number, line);
                budget::look(0).map(End::from)
            }
            Need::Answer(question) => {
                if !self.prints {
                    self.outside
                        .prompt(self.console, question, |_| output.into());
                }
                self.outside.answer(self.console, question).err()
            }
        }
    }

    /// Finishes a run on a machine. If there is no answer, the text is how the output begins.
    fn step(
        &mut self,
        mut run: Run,
        strategy: &'static Strategy,
        limits: &Limits,
    ) -> (Outcome, String) {
        let end = self.finish(&mut run, limits);
        let outcome = self
            .console
            .conclude(Outcome::new(strategy, &run, end, limits.memory, None));
        let more = if outcome.end.status == Status::Loop {
            CYCLE_BEGINNING
        } else {
            OUTPUT_AT_A_TIME
        };
        let beginning = if self.prints && outcome.answer().is_none() {
            run.machine().output_so_far(self.printed + more)
        } else {
            String::new()
        };
        // Freeing a large term takes as long as making it, and the process is about to end.
        if self.is_last {
            std::mem::forget(run);
        }
        (outcome, beginning)
    }

    /// Runs on the fast evaluator, which may hand over to `graph`.
    fn evaluate(&mut self, program: &Rc<Program>, entry: &Entry, limits: &Limits) -> Ending {
        let mut calls = 0;
        let mut forerunner = Forerunner::new(program, entry).filter(|_| self.prints);
        let finish = eval::evaluate(program, entry, limits.memory, &mut |progress| {
            calls = progress.calls;
            if let Some(need) = progress.need {
                return self.serve(need, progress.output);
            }
            let beginning = forerunner
                .as_mut()
                .filter(|_| progress.output.is_empty())
                .and_then(|forerunner| {
                    forerunner.beginning(calls, self.printed + OUTPUT_AT_A_TIME)
                });
            self.look(
                beginning.as_deref().unwrap_or(progress.output),
                calls,
                "call",
            )
            .or_else(|| budget::look(0).map(End::from))
        });
        match (finish, budget::spent()) {
            (Finish::Graph(run), None) => {
                let (outcome, beginning) = self.step(*run, Strategy::standard(), limits);
                ending(outcome, beginning)
            }
            (Finish::Answer(answer), None) => Ok(answer),
            (Finish::Failure(end, output), None) => Err((end, output)),
            (Finish::Failure(_, output), Some(spent)) => {
                Err((stopped(spent, calls, "call"), output))
            }
            (_, Some(spent)) => Err((stopped(spent, calls, "call"), String::new())),
        }
    }
}

fn ending(outcome: Outcome, beginning: String) -> Ending {
    outcome
        .answer
        .unwrap_or(Err(outcome.end))
        .map_err(|end| (end, beginning))
}

pub fn run(console: &mut Console, job: &Job) -> Done {
    let (sources, loaded, options) = prepare(console, job)?;
    let program = &loaded.program;
    let strategy = one_strategy(job, &options, program)?;
    let limits = limits(&options, None);
    // Only a machine has steps to count.
    let is_fast = options.strategies.is_empty()
        && options.max_steps.is_none()
        && program.paradigm() == Paradigm::Functional;
    let name = if is_fast { "running" } else { strategy.name };
    let mut outside = Outside::new(job.input.surroundings(&options));
    for (index, task) in program.tasks().enumerate() {
        outside.begin();
        let budget = console.allow(&limits);
        let mut watcher = Watcher {
            console,
            outside: &mut outside,
            progress: ProgressLine::new(name),
            prints: !job.json,
            is_last: index + 1 == program.task_count(),
            printed: 0,
            failure: None,
        };
        let (ended, object) = if is_fast && let Task::Term(program, entry) = &task {
            let ended = watcher.evaluate(program, entry, &limits);
            let object = job
                .json
                .then(|| json::ending(ended.as_ref().map_err(|(end, _)| end), &sources));
            (ended, object)
        } else {
            let run = Run::new(strategy.start_for_result(&task, options.concurrent_tuning()));
            let (outcome, beginning) = watcher.step(run, strategy, &limits);
            let object = job.json.then(|| json::outcome(&outcome, &sources));
            (ending(outcome, beginning), object)
        };
        let printed = watcher.printed;
        let failure = watcher.failure.take();
        drop(watcher);
        drop(budget);
        if let Some(stop) = failure {
            return Err(stop);
        }
        let status = match &ended {
            Ok(_) => Status::Done,
            Err((end, _)) => end.status,
        };
        console.note(status);
        match (object, ended) {
            (Some(object), _) => console.object(object)?,
            (None, Ok(answer)) => print_answer(console, &answer, printed)?,
            (None, Err((end, beginning))) => {
                print_failure(console, &end, &beginning, printed, &sources)?
            }
        }
        console.stop_if_interrupted()?;
    }
    Ok(())
}

/// The first `printed` bytes of the result are out already.
fn print_answer(console: &mut Console, answer: &Answer, printed: usize) -> Done {
    console.output(answer.result.get(printed..).unwrap_or_default())?;
    match answer.last_line {
        LastLine::Ended if printed > answer.result.len() => {}
        LastLine::Ended => console.line("")?,
        LastLine::Open if answer.result.is_empty() => {}
        LastLine::Open => console.close_line()?,
    }
    if !answer.readings.is_empty() {
        console.remark(&format!("  reads as {}", answer.readings.join(" or ")));
    }
    Ok(())
}

/// Prints the rest of what the program had written, and then why it ended.
fn print_failure(
    console: &mut Console,
    end: &End,
    beginning: &str,
    printed: usize,
    sources: &Sources,
) -> Done {
    let rest = beginning.get(printed..).unwrap_or_default();
    console.output(rest)?;
    let has_output = printed > 0 || !rest.is_empty();
    if has_output && !beginning.ends_with('\n') {
        console.close_line()?;
    }
    console.diagnose(end.status.name(), &end.diagnostic(), sources);
    Ok(())
}
