//! The `trace` command.

use std::rc::Rc;
use std::time::Instant;

use super::arguments::Job;
use super::commands::{Done, limits, one_strategy, prepare};
use super::console::Console;
use crate::export::{self, Format, TraceDocument, Transcript, json, text};
use crate::load::Loaded;
use crate::machine::Run;
use crate::runnable::Task;
use crate::scene::Request;
use crate::strategy::Strategy;
use crate::timeline::{Moment, Outcome};

const TRACE_LIMIT: u64 = 1000;
/// How many nodes around the redex a line of a trace shows.
const TRACE_BUDGET: usize = 4000;

pub fn as_text(console: &mut Console, job: &Job, explain: bool) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let (strategy, limits) = (
        one_strategy(job, &options, &program)?,
        limits(&options, Some(TRACE_LIMIT)),
    );
    let request = Request::with_budget(TRACE_BUDGET);
    for (index, task) in program.tasks().enumerate() {
        let _budget = console.allow(&limits);
        let (mut run, started) = (
            Run::new(strategy.start_on(&task, options.tuning())),
            Instant::now(),
        );
        let mut scene = run.machine().scene(&request);
        // The object of the last step also says how the run ended, so each waits for the next.
        let mut waiting = json::start(&scene.line.string);
        if !job.json {
            console.line(&format!(
                "{}{}",
                if index > 0 { "\n" } else { "" },
                text::trace_row(0, None, &scene)
            ))?;
        }
        let end = loop {
            if let Some(end) = run.stop(&limits, started) {
                break end;
            }
            let Some(account) = run.step_aloud(&request) else {
                continue;
            };
            let before = std::mem::replace(&mut scene, run.machine().scene(&request));
            if job.json {
                let earlier = std::mem::replace(
                    &mut waiting,
                    json::step(run.steps, &account, &before.line.string, &scene.line.string),
                );
                (run.steps > 1)
                    .then(|| console.object(earlier))
                    .transpose()?;
                continue;
            }
            if explain {
                console.line(&format!(
                    "{:margin$}-- {}",
                    "",
                    account.sentence.string,
                    margin = text::TRACE_MARGIN
                ))?;
            }
            console.line(&text::trace_row(
                run.steps,
                Some(account.event.rule),
                &scene,
            ))?;
        };
        let outcome = Outcome::new(strategy, &run, end, limits.memory, None);
        let outcome = console.conclude(outcome);
        let end = outcome.reported_end();
        console.note(end.status);
        match outcome.answer() {
            _ if job.json => console.object(
                waiting
                    .into_iter()
                    .chain(json::outcome(&outcome, &sources))
                    .collect(),
            )?,
            Some(_) => console.line(&text::ending(&outcome, usize::MAX))?,
            None => console.diagnose(end.status.name(), &end.diagnostic(), &sources),
        }
        console.stop_if_interrupted()?;
    }
    Ok(())
}

pub fn as_document(console: &mut Console, job: &Job, format: Format) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let (limits, request) = (
        limits(&options, Some(TRACE_LIMIT)),
        Request::with_budget(export::BUDGET),
    );
    let strategies = if options.strategies.is_empty() {
        vec![Strategy::standard_for(program.paradigm())]
    } else {
        options.strategies.clone()
    };
    let mut transcript = |task: &Task, strategy: &'static Strategy| {
        let (_budget, mut run, started) = (
            console.allow(&limits),
            Run::new(strategy.start_on(task, options.tuning())),
            Instant::now(),
        );
        let mut moments = vec![Moment::of(&run, None, &request)];
        let end = loop {
            match run.stop(&limits, started) {
                Some(end) => break end,
                None => moments.extend(
                    run.step_aloud(&request)
                        .map(|account| Moment::of(&run, Some(account), &request)),
                ),
            }
        };
        let outcome = console.conclude(Outcome::new(strategy, &run, end, limits.memory, None));
        console.note(outcome.reported_end().status);

        Transcript {
            strategy: strategy.heading(options.tuning()),
            moments,
            ending: text::ending(&outcome, 200),
            derivation: run.machine().derivation().map(Rc::new),
        }
    };
    let sections = program
        .tasks()
        .map(|task| {
            strategies
                .iter()
                .map(|strategy| transcript(&task, strategy))
                .collect()
        })
        .collect();
    let written = format.write(&TraceDocument {
        title: sources.main().short_name().into(),
        sections,
    });
    if job.json {
        console.object(json::stage(&written, None))
    } else {
        console.line(&written)
    }
}
