//! The `compare` command: each expression under several strategies, as a table.

use super::arguments::{Job, Options};
use super::commands::{Done, limits, prepare};
use super::console::Console;
use super::input::STEP_LIMIT;
use super::outside::Outside;
use super::progress::ProgressLine;
use crate::export::{json, text};
use crate::load::Loaded;
use crate::machine::{Limits, Run};
use crate::runnable::Task;
use crate::scene::Request;
use crate::strategy::Strategy;
use crate::term::Paradigm;
use crate::timeline::{Outcome, verdict};

/// How many nodes of the expression are shown above its table.
const HEADING_BUDGET: usize = 60;

pub fn compare(console: &mut Console, job: &Job) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let limits = limits(&options, Some(STEP_LIMIT));
    let strategies = strategies_to_compare(&options.strategies, program.paradigm());
    let mut outside = Outside::new(job.input.surroundings(&options));
    for (index, task) in program.tasks().enumerate() {
        outside.begin();
        let mut outcomes = Vec::new();
        for &strategy in &strategies {
            let outcome = evaluate(console, &mut outside, &task, strategy, &options, &limits);
            console.note(outcome.reported_end().status);
            outcomes.push(outcome);
        }
        if job.json {
            for outcome in &outcomes {
                console.object(json::outcome(outcome, &sources))?;
            }
        } else {
            // Other machines for terms start from a translation, or from no term at all.
            let plainest = match program.paradigm() {
                Paradigm::Functional => Strategy::normal(),
                _ => strategies[0],
            };
            let start = plainest.start_on(&task, options.tuning());
            let term = start
                .scene(&Request::with_budget(HEADING_BUDGET))
                .line
                .string;
            let gap = if index > 0 { "\n" } else { "" };
            console.line(&format!("{gap}{term}\n\n{}", table_and_verdict(&outcomes)))?;
        }
        console.flush()?;
        console.stop_if_interrupted()?;
    }
    Ok(())
}

/// Those that were named, or a choice of its own if that leaves nothing to compare.
fn strategies_to_compare(
    named: &[&'static Strategy],
    paradigm: Paradigm,
) -> Vec<&'static Strategy> {
    match (named, paradigm) {
        ([] | [_], Paradigm::Turing) | ([], Paradigm::Imperative) => {
            Strategy::all_for(paradigm).collect()
        }
        ([], _) => ["normal", "applicative", "graph", "graph-applicative"]
            .into_iter()
            .filter_map(Strategy::named)
            .collect(),
        (&[only], _) if only.rival() != only => vec![only, only.rival()],
        _ => named.to_vec(),
    }
}

fn evaluate(
    console: &mut Console,
    outside: &mut Outside,
    task: &Task,
    strategy: &'static Strategy,
    options: &Options,
    limits: &Limits,
) -> Outcome {
    let _budget = console.allow(limits);
    let mut progress = ProgressLine::new(strategy.name);
    let mut run = Run::new(strategy.start_on(task, options.concurrent_tuning()));
    let end = loop {
        let end = run.finish_watched(limits, |run| {
            progress.show(run.steps, "step");
            None
        });
        progress.clear();
        if let Some(end) = outside.attend_with_prompts(console, &mut run, end) {
            break end;
        }
    };
    let fresh = strategy.start_on(task, options.tuning());
    console.conclude(Outcome::new(
        strategy,
        &run,
        end,
        limits.memory,
        Some(fresh),
    ))
}

fn table_and_verdict(outcomes: &[Outcome]) -> String {
    let table = text::comparison(outcomes);
    if outcomes.len() <= 1 {
        return table;
    }
    let outcomes: Vec<&Outcome> = outcomes.iter().collect();
    format!("{table}\n\n{}", verdict(&outcomes).with_backticks())
}
