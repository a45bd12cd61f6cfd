//! The `type` command.

use super::arguments::{Job, TypeArguments};
use super::commands::{Done, read};
use super::console::Console;
use crate::export::{annotated, json, text};
use crate::load::{Checking, Loaded};
use crate::scene::Request;
use crate::source::{Diagnostic, ErrorKind};
use crate::strategy::Strategy;
use crate::term::Entry;
use crate::types::{Algorithm, Checker};

pub fn types(console: &mut Console, job: &Job, arguments: &TypeArguments) -> Done {
    let mut input = read(console, job)?;
    let checked = input
        .load_as(&job.options, Some(Checking::Deferred))
        .and_then(|(loaded, options)| {
            let program = loaded.program.typable()?.clone();
            let mut loaded = loaded.map(|_| program);
            let mut tuning = options.tuning();
            tuning.typing.algorithm = arguments.algorithm;
            if loaded.tree.branches.is_empty() && loaded.program.entries.is_empty() {
                return Err(Diagnostic::new(
                    ErrorKind::Syntax,
                    "there is nothing to type: the program is empty",
                ));
            }
            let begun = loaded
                .checker
                .take()
                .filter(|_| arguments.algorithm == Algorithm::W && !options.church);
            let checker = begun.map_or_else(|| Checker::new(&loaded.program, tuning.typing), Ok)?;
            Ok((checker, loaded, tuning))
        });
    let (mut checker, loaded, tuning) =
        checked.map_err(|mistake| console.refuse(&mistake, &input.sources, job.json))?;
    let Loaded {
        program,
        set_aside,
        binders,
        ..
    } = loaded;
    console.mention(input.note.take());
    console.mention(set_aside.note());
    let (whole_file, mistake) = (Entry::nothing(), checker.first_type_error());
    let entries = if program.entries.is_empty() {
        std::slice::from_ref(&whole_file)
    } else {
        &program.entries
    };
    // In `.lam`, an ill-typed definition matters only to the expressions that use it.
    let is_fatal = !program.style.is_lambda() || program.entries.is_empty();
    if let Some(mistake) = mistake.as_ref().filter(|_| !is_fatal && !job.json) {
        console.diagnose("left out", mistake, &input.sources);
    }
    for (index, entry) in entries.iter().enumerate() {
        let mut steps = Vec::new();
        let mut machine = arguments
            .steps
            .then(|| Strategy::inferring(arguments.algorithm).start(&program, entry, tuning));
        while let Some(account) = machine
            .as_mut()
            .and_then(|machine| machine.step_aloud(&Request::with_budget(0)))
        {
            steps.push(account);
        }
        for (number, account) in steps.iter().enumerate().filter(|_| !job.json) {
            console.line(&format!(
                "{:>4}  {:<11} {}",
                number + 1,
                account.event.rule.name(),
                account.sentence.with_backticks()
            ))?;
        }
        let reported = mistake
            .clone()
            .filter(|_| is_fatal)
            .map_or_else(|| checker.report(Some(entry)), Err)
            .and_then(|types| {
                let too_long = || {
                    Diagnostic::new(
                        ErrorKind::Limit,
                        "the annotated program is longer than the limit of 64 MiB",
                    )
                };
                let annotated = arguments.annotate.then(|| {
                    let notation = input.input.notation;
                    let sites = checker.sites();
                    let text = if notation.is_haskell() && !job.options.church {
                        annotated::haskell(&input.sources, notation, Some(entry), &binders, &sites)
                    } else {
                        annotated::terms(&program, Some(entry), &types, &sites)
                    };
                    text.ok_or_else(too_long)
                });
                Ok((annotated.transpose()?, types))
            });
        match reported {
            _ if job.json => {
                let mut object = match &reported {
                    Ok((annotated, types)) => json::types(types, annotated.as_deref()),
                    Err(mistake) => {
                        console.note(json::status_of(mistake));
                        json::failure(mistake, &input.sources)
                    }
                };
                object.extend(json::set_aside(&set_aside));
                object.extend(arguments.steps.then(|| json::inference(&steps)));
                console.object(object)?;
            }
            Ok((Some(annotated), _)) => console.line(&annotated)?,
            Ok((None, types)) => {
                let fresh = if index == 0 {
                    &types[..]
                } else {
                    &types[types.len() - 1..]
                };
                fresh.iter().try_for_each(|(name, written)| {
                    console.line(&text::signature(name, written))
                })?;
                for declared in set_aside.own() {
                    console.line(&format!(
                        "-- {} is set aside: it needs {}",
                        declared.title, declared.need
                    ))?;
                }
            }
            Err(mistake) => _ = console.refuse(&mistake, &input.sources, false),
        }
    }
    Ok(())
}
