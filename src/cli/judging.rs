//! The commands that judge terms.

use std::path::Path;

use super::arguments::Job;
use super::arguments::{Equivalence, InputArguments, Options};
use super::commands::{Done, limits};
use super::commands::{one_strategy, read};
use super::console::{Console, Stop};
use crate::export::json;
use crate::judge::Subject;
use crate::judge::contexts::{self, Finding};
use crate::judge::equality::{self, Verdict};
use crate::judge::working::{self, MarkedWorking};
use crate::machine::Status;
use crate::runnable::Runnable;
use crate::scene::{count, shorten};
use crate::strategy::Strategy;
use crate::term::Program;
use std::rc::Rc;

const STEPS: u64 = 200_000;

fn require_terms(program: &Runnable) -> Result<&Rc<Program>, Stop> {
    program.functional().ok_or_else(|| {
        Stop::Usage(format!(
            "this command judges terms, not {}",
            program.paradigm().programs()
        ))
    })
}

fn subject(
    console: &mut Console,
    written: &str,
    options: &Options,
    as_json: bool,
) -> Result<Subject, Stop> {
    let input = match Path::new(written) {
        file if file.extension().is_some() && file.is_file() || written.ends_with(".lam") => {
            InputArguments {
                file: Some(file.into()),
                ..InputArguments::default()
            }
        }
        _ => InputArguments {
            expression: Some(written.into()),
            ..InputArguments::default()
        },
    };
    let mut text = input.read()?.check_usage(options)?;
    // An open term means the same on both sides only if both are lambda terms.
    text.may_be_haskell = false;
    let (loaded, _) = text
        .load_runnable(options)
        .map_err(|mistake| console.refuse(&mistake, &text.sources, as_json))?;
    console.mention(text.note.take());
    console.mention(loaded.set_aside.note());
    let program = require_terms(&loaded.program)?;
    Ok(Subject {
        entry: program.entries[program.entries.len() - 1].clone(),
        program: program.clone(),
    })
}

pub fn equiv(console: &mut Console, arguments: &Equivalence) -> Done {
    let Equivalence {
        terms,
        contextual,
        options,
        json: as_json,
    } = arguments;
    let subjects = [
        subject(console, &terms[0], options, *as_json)?,
        subject(console, &terms[1], options, *as_json)?,
    ];
    let (status, result, reason, witness) = if *contextual {
        let strategy = match options.strategies[..] {
            [] => Strategy::named("name"),
            [only] => Some(only).filter(|strategy| matches!(strategy.name, "name" | "value")),
            _ => None,
        };
        let strategy =
            strategy.ok_or(Stop::Usage("--contextual takes -s name or -s value".into()))?;
        match contexts::search(&subjects, strategy, &limits(options, None)) {
            Finding::Separating {
                context,
                ends,
                other,
            } => {
                let [one, another] = [ends, 1 - ends].map(|side| shorten(terms[side].trim(), 40));
                let reason = format!(
                    "by {}, in the context `{context}`, `{one}` ends and `{another}` does not ({other})",
                    strategy.name
                );
                (
                    Status::Done,
                    "different",
                    reason,
                    Some(("context", context)),
                )
            }
            Finding::None { tried, undecided } => {
                let limited = if undecided > 0 {
                    format!("; in {undecided} of them a run met its limit")
                } else {
                    String::new()
                };
                let reason = format!(
                    "none of {} tells them apart by {}, which does not prove them equivalent{limited}",
                    count(tried, "small context"),
                    strategy.name
                );
                (Status::Limit, "unknown", reason, None)
            }
        }
    } else {
        let meeting = |term: &str| format!("both reduce to `{}`", shorten(term, 200));
        match equality::compare(&subjects, &limits(options, Some(STEPS))) {
            Verdict::Alpha => (
                Status::Done,
                "alpha",
                "they differ at most in the names of bound variables".into(),
                None,
            ),
            Verdict::Beta(term) => (Status::Done, "beta", meeting(&term), Some(("term", term))),
            Verdict::Eta(term) => (
                Status::Done,
                "eta",
                format!("with eta, {}", meeting(&term)),
                Some(("term", term)),
            ),
            Verdict::Different(reason) => (Status::Done, "different", reason, None),
            Verdict::Unknown(reason) => (Status::Limit, "unknown", reason, None),
        }
    };
    console.note(status);
    match result {
        _ if *as_json => console.object(json::verdict(status, result, &reason, witness)),
        "different" | "unknown" => console.line(&format!("{result}: {reason}")),
        _ => console.line(&format!("equal up to {result}: {reason}")),
    }
}

pub fn check(console: &mut Console, job: &Job) -> Done {
    let mut text = read(console, job)?;
    text.input.is_worked = true;
    text.may_be_haskell = false;
    let (loaded, options) = text
        .load_runnable(&job.options)
        .map_err(|mistake| console.refuse(&mistake, &text.sources, job.json))?;
    console.mention(text.note.take());
    console.mention(loaded.set_aside.note());
    let program = require_terms(&loaded.program)?;
    let strategy = one_strategy(job, &options, &loaded.program)
        .map(|strategy| Some(strategy).filter(|_| !options.strategies.is_empty()))?;
    let MarkedWorking { right, verdict } = working::mark(program, strategy);
    let status = verdict
        .as_ref()
        .map_or_else(|(_, mistake)| json::status_of(mistake), |_| Status::Done);
    console.note(status);
    match verdict {
        _ if job.json => console.object(json::marking(
            right,
            verdict
                .as_deref()
                .map_err(|(fault, mistake)| (fault.name(), mistake)),
            &text.sources,
        )),
        Ok(ending) => console.line(&format!(
            "right: {} by {}, and {ending}",
            count(right, "step"),
            strategy.map_or("any redex", |strategy| strategy.name)
        )),
        Err((_, mistake)) => {
            console.diagnose("wrong", &mistake, &text.sources);
            Ok(())
        }
    }
}
