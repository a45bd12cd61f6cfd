//! The `unify` command: the most general unifier of equations between types, with its steps if those
//! are asked for.

use std::time::Instant;

use super::arguments::Job;
use super::commands::{Done, limits, prepare};
use super::console::{Console, Stop};
use crate::export::json;
use crate::machine::{Machine, Run, Status};
use crate::runnable::Runnable;
use crate::scene::Request;
use crate::strategy::Strategy;
use crate::timeline::Outcome;
use crate::unification::Unification;

/// About how many nodes of the equations a step shows.
const BUDGET: usize = 4000;

pub fn unify(console: &mut Console, mut job: Job, shows_steps: bool) -> Done {
    let strategy = Strategy::unifying();
    // Any other strategy is then refused as a wrong use.
    job.options.strategies.insert(0, strategy);
    let (sources, loaded, options) = prepare(console, &job)?;
    let Runnable::Problem(problem) = &loaded.program else {
        return Err(Stop::Usage("this is no unification problem".into()));
    };
    let limits = limits(&options, None);
    let _budget = console.allow(&limits);
    let request = Request::with_budget(BUDGET);
    let equations = |run: &Run| run.machine().scene(&request).line.string;
    let mut run = Run::new(Box::new(Unification::new(problem)));
    let mut steps = Vec::new();
    if shows_steps && !job.json {
        console.line(&format!("{:>4}  {:<11} {}", 0, "", equations(&run)))?;
    }
    let started = Instant::now();
    let end = loop {
        if let Some(end) = run.stop(&limits, started) {
            break end;
        }
        let Some(account) = run.step_aloud(&request).filter(|_| shows_steps) else {
            continue;
        };
        if job.json {
            steps.push((account, equations(&run)));
        } else {
            let rule = account.event.rule.name();
            console.line(&format!("{:>4}  {rule:<11} {}", run.steps, equations(&run)))?;
        }
    };
    let outcome = console.conclude(Outcome::new(strategy, &run, end, limits.memory, None));
    let end = outcome.reported_end();
    console.note(end.status);
    if job.json {
        // A run shows only what every machine has, so the steps are taken again for the unifier.
        let mut machine = Unification::new(problem);
        if end.status != Status::Limit {
            while machine.step().is_some() {}
        }
        let mut object = json::outcome(&outcome, &sources);
        object.extend(json::unification(&machine, shows_steps.then_some(&steps)));
        return console.object(object);
    }
    match outcome.answer() {
        Some(answer) => console.line(&answer.result),
        None => {
            console.diagnose(end.status.name(), &end.diagnostic(), &sources);
            Ok(())
        }
    }
}
