//! The `trace` command: each step as it is taken, or the whole run as a document.

use std::rc::Rc;

use super::arguments::{Job, Options};
use super::commands::{Done, limits, one_strategy, prepare};
use super::console::Console;
use super::outside::Outside;
use crate::export::{self, Format, TraceDocument, Transcript, json, text};
use crate::load::Loaded;
use crate::machine::{Limits, Run};
use crate::runnable::Task;
use crate::scene::Request;
use crate::strategy::Strategy;
use crate::timeline::{Moment, Outcome};

pub const TRACE_LIMIT: u64 = 1000;
/// How many nodes around the redex a line of a trace shows.
const TRACE_BUDGET: usize = 4000;

pub fn as_text(console: &mut Console, job: &Job, explain: bool) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let strategy = one_strategy(job, &options, &program)?;
    let limits = limits(&options, Some(TRACE_LIMIT));
    let request = Request::with_budget(TRACE_BUDGET);
    let mut outside = Outside::new(job.input.surroundings(&options));
    for (index, task) in program.tasks().enumerate() {
        outside.begin();
        let _budget = console.allow(&limits);
        let mut run = Run::new(strategy.start_on(&task, options.tuning()));
        let mut scene = run.machine().scene(&request);
        // The object of the last step also says how the run ended, so each waits for the next.
        let mut waiting = json::start(&scene.line.string);
        if !job.json {
            let gap = if index > 0 { "\n" } else { "" };
            console.line(&format!("{gap}{}", text::trace_row(0, None, &scene)))?;
        }
        let end = loop {
            if let Some(end) = outside.stop(console, &mut run, &limits) {
                break end;
            }
            let Some(account) = run.step_aloud(&request) else {
                continue;
            };
            let before = std::mem::replace(&mut scene, run.machine().scene(&request));
            if job.json {
                let step = json::step(run.steps, &account, &before.line.string, &scene.line.string);
                // The object for the start is printed only if there are no steps.
                if run.steps > 1 {
                    console.object(waiting)?;
                }
                waiting = step;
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
        if job.json {
            waiting.extend(json::outcome(&outcome, &sources));
            console.object(waiting)?;
        } else if outcome.answer().is_some() {
            console.line(&text::ending(&outcome, usize::MAX))?;
        } else {
            console.diagnose(end.status.name(), &end.diagnostic(), &sources);
        }
        console.stop_if_interrupted()?;
    }
    Ok(())
}

pub fn as_document(console: &mut Console, job: &Job, format: Format) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let limits = limits(&options, Some(TRACE_LIMIT));
    let strategies = if options.strategies.is_empty() {
        vec![Strategy::standard_for(program.paradigm())]
    } else {
        options.strategies.clone()
    };
    let mut sections = Vec::new();
    let mut outside = Outside::new(job.input.surroundings(&options));
    for task in program.tasks() {
        outside.begin();
        let transcripts = strategies
            .iter()
            .map(|strategy| transcribe(console, &mut outside, &task, strategy, &options, &limits));
        sections.push(transcripts.collect());
    }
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

/// Runs `task` to its end, and keeps every state.
fn transcribe(
    console: &mut Console,
    outside: &mut Outside,
    task: &Task,
    strategy: &'static Strategy,
    options: &Options,
    limits: &Limits,
) -> Transcript {
    let request = Request::with_budget(export::BUDGET);
    let _budget = console.allow(limits);
    let mut run = Run::new(strategy.start_for_reading(task, options.tuning()));
    let mut moments = vec![Moment::of(&run, None, &request)];
    let end = loop {
        if let Some(end) = outside.stop(console, &mut run, limits) {
            break end;
        }
        if let Some(account) = run.step_aloud(&request) {
            moments.push(Moment::of(&run, Some(account), &request));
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
}
