//! The `type` command.

use super::arguments::{Job, Options, TypeArguments};
use super::commands::{Done, read};
use super::console::Console;
use crate::export::{json, text};
use crate::lower::Loaded;
use crate::machine::{Strategy, Tuning};
use crate::scene::Request;
use crate::source::{Diagnostic, ErrorKind};
use crate::term::Entry;
use crate::types::{Checker, Settings};

pub fn types(console: &mut Console, job: &Job, wishes: &TypeArguments) -> Done {
    let mut input = read(console, job)?;
    let loaded = input
        .load(&Options {
            untyped: true,
            ..job.options.clone()
        })
        .and_then(|(Loaded { program, tree }, options)| {
            let tuning = Tuning {
                typing: Settings {
                    algorithm: wishes.algorithm,
                    ..options.tuning().typing
                },
                ..options.tuning()
            };
            match tree.branches.is_empty() && program.entries.is_empty() {
                true => Err(Diagnostic::new(
                    ErrorKind::Syntax,
                    "there is nothing to type: the program is empty",
                )),
                false => Ok((Checker::new(&program, tuning.typing)?, program, tuning)),
            }
        });
    let (mut checker, program, tuning) =
        loaded.map_err(|mistake| console.refuse(&mistake, &input.sources, job.json))?;
    console.mention(input.note.take());
    let (whole_file, mistake) = (Entry::nothing(), checker.first_mistake());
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
        let mut machine = wishes
            .steps
            .then(|| Strategy::inferring(wishes.algorithm).start(&program, entry, tuning));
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
                let annotated = wishes.annotate.then(|| {
                    text::annotated(&program, Some(entry), &types, &checker.sites())
                        .ok_or_else(too_long)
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
                object.extend(wishes.steps.then(|| json::inference(&steps)));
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
            }
            Err(mistake) => _ = console.refuse(&mistake, &input.sources, false),
        }
    }
    Ok(())
}
