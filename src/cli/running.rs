//! The `run` command.

use std::rc::Rc;

use super::arguments::Job;
use super::commands::{Done, limits, one_strategy, prepare};
use super::console::{Console, Stop, stopped};
use super::progress::ProgressLine;
use crate::eval::{self, Finish};
use crate::export::json;
use crate::machine::{Answer, End, LastLine, Limits, Run, Status, Tuning};
use crate::runnable::Task;
use crate::strategy::Strategy;
use crate::term::{Entry, Program, budget};
use crate::timeline::Outcome;

/// How many more bytes of an unfinished output are printed at one look, and how many of a cyclic one.
const OUTPUT_AT_A_TIME: usize = 1 << 20;
const CYCLE_BEGINNING: usize = 400;

/// One expression while it runs: its output so far, or else a line of progress.
struct Watcher<'a> {
    console: &'a mut Console,
    progress: ProgressLine,
    prints: bool,
    is_last: bool,
    printed: usize,
    /// Why the output could not be written.
    failure: Option<Stop>,
}

/// The answer, or the end with what was printed before it.
type Ending = Result<Answer, (End, String)>;

impl Watcher<'_> {
    fn look(&mut self, output: &str, done: u64, unit: &str) -> Option<End> {
        match output
            .trim_end_matches('\n')
            .get(self.printed..)
            .filter(|fresh| self.prints && !fresh.is_empty())
        {
            Some(fresh) => {
                self.progress.clear();
                self.printed += fresh.len();
                self.failure = self.console.output(fresh).err();
            }
            // The line would overwrite output on the same terminal.
            None if self.printed == 0 => self.progress.show(done, unit),
            None => {}
        }
        self.failure
            .as_ref()
            .map(|_| End::new(Status::Limit, "the output is closed"))
    }

    fn step(
        &mut self,
        mut run: Run,
        strategy: &'static Strategy,
        limits: &Limits,
    ) -> (Outcome, String) {
        // Each look at the output costs all of it, so they come ever further apart.
        let mut next_look = 1 << 16;
        let end = run.finish_watched(limits, |run| {
            let is_due = self.prints && run.steps >= next_look;
            next_look += if is_due { next_look / 2 } else { 0 };
            self.look(
                &if is_due {
                    run.machine().output_so_far(self.printed + OUTPUT_AT_A_TIME)
                } else {
                    String::new()
                },
                run.steps,
                "step",
            )
        });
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

    fn evaluate(&mut self, program: &Rc<Program>, entry: &Entry, limits: &Limits) -> Ending {
        let mut calls = 0;
        let finish = eval::evaluate(program, entry, limits.memory, &mut |progress| {
            calls = progress.calls;
            self.look(progress.output, calls, "call")
                .or_else(|| budget::look(0).map(End::from))
        });
        match (finish, budget::spent()) {
            (Finish::Graph(run), None) => ending(self.step(*run, Strategy::standard(), limits)),
            (Finish::Answer(answer), None) => Ok(answer),
            (Finish::Failure(end, output), spent) => Err((
                spent.map_or(end, |spent| stopped(spent, calls, "call")),
                output,
            )),
            (_, Some(spent)) => Err((stopped(spent, calls, "call"), String::new())),
        }
    }
}

fn ending((outcome, beginning): (Outcome, String)) -> Ending {
    outcome
        .answer
        .unwrap_or(Err(outcome.end))
        .map_err(|end| (end, beginning))
}

pub fn run(console: &mut Console, job: &Job) -> Done {
    let (sources, loaded, options) = prepare(console, job)?;
    let (strategy, limits, program) = (
        one_strategy(job, &options, &loaded.program)?,
        limits(&options, None),
        &loaded.program,
    );
    // Only a machine has steps to count.
    let is_fast = options.strategies.is_empty()
        && options.max_steps.is_none()
        && program.paradigm() == crate::term::Paradigm::Functional;
    for (index, task) in program.tasks().enumerate() {
        let budget = console.allow(&limits);
        let progress = ProgressLine::new(if is_fast { "running" } else { strategy.name });
        let mut watcher = Watcher {
            console,
            progress,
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
            let run = Run::new(strategy.start_on(
                &task,
                Tuning {
                    is_concurrent: true,
                    ..options.tuning()
                },
            ));
            let stepped = watcher.step(run, strategy, &limits);
            let object = job.json.then(|| json::outcome(&stepped.0, &sources));
            (ending(stepped), object)
        };
        let (printed, failure) = (watcher.printed, watcher.failure.take());
        drop((watcher, budget));
        failure.map_or(Ok(()), Err)?;
        console.note(
            ended
                .as_ref()
                .map_or_else(|(end, _)| end.status, |_| Status::Done),
        );
        match (object, ended) {
            (Some(object), _) => console.object(object)?,
            (_, Ok(answer)) => {
                console.output(answer.result.get(printed..).unwrap_or_default())?;
                match answer.last_line {
                    LastLine::Ended => console.line("")?,
                    LastLine::Open if answer.result.is_empty() => {}
                    LastLine::Open => console.close_line()?,
                }
                if !answer.readings.is_empty() {
                    console.remark(&format!("  reads as {}", answer.readings.join(" or ")));
                }
            }
            (_, Err((end, beginning))) => {
                let rest = beginning.get(printed..).unwrap_or_default();
                console.output(rest)?;
                if (printed > 0 || !rest.is_empty()) && !rest.ends_with('\n') {
                    console.close_line()?;
                }
                console.diagnose(end.status.name(), &end.diagnostic(), &sources);
            }
        }
        console.stop_if_interrupted()?;
    }
    Ok(())
}
