//! The `type` command: the types of a program's definitions and expressions, with the steps that
//! infer them or the annotated program if those are asked for.

use std::rc::Rc;

use super::arguments::{Job, Options, TypeArguments};
use super::commands::{Done, read};
use super::console::Console;
use super::input::InputText;
use crate::export::{annotated, json, text};
use crate::load::{Checking, Loaded};
use crate::machine::{Account, Tuning};
use crate::scene::Request;
use crate::source::{Diagnostic, ErrorKind};
use crate::strategy::Strategy;
use crate::term::{Entry, Program};
use crate::types::{Algorithm, Checker};

/// A program whose definitions have been typed.
struct Typing {
    loaded: Loaded,
    checker: Checker,
    tuning: Tuning,
}

/// What there is to print about one well-typed expression.
struct TypeListing {
    /// Each definition's name with its type, and then the expression's.
    types: Vec<(String, String)>,
    annotated: Option<String>,
}

pub fn types(console: &mut Console, job: &Job, arguments: &TypeArguments) -> Done {
    let mut input = read(console, job)?;
    let mut typing = Typing::new(&mut input, job, arguments.algorithm)
        .map_err(|error| console.refuse(&error, &input.sources, job.json))?;
    let program = typing.loaded.program.clone();
    console.mention(input.note.take());
    console.remark_on(&typing.loaded, &input.sources);
    // In `.lam`, an ill-typed definition matters only to the expressions that use it.
    let mut fatal_error = typing.checker.first_type_error();
    if program.style.is_lambda()
        && !program.entries.is_empty()
        && let Some(error) = fatal_error.take()
        && !job.json
    {
        console.diagnose("left out", &error, &input.sources);
    }
    let whole_file = [Entry::nothing()];
    let entries = if program.entries.is_empty() {
        &whole_file[..]
    } else {
        &program.entries
    };
    for (index, entry) in entries.iter().enumerate() {
        let steps = arguments
            .steps
            .then(|| inference_steps(&program, entry, typing.tuning));
        let listing = match &fatal_error {
            Some(error) => Err(error.clone()),
            None => typing.listing(entry, &input, job, arguments.annotate),
        };
        if job.json {
            let mut object = match &listing {
                Ok(listing) => json::types(&listing.types, listing.annotated.as_deref()),
                Err(error) => {
                    console.note(json::status_of(error));
                    json::failure(error, &input.sources)
                }
            };
            object.extend(json::set_aside(&typing.loaded.set_aside));
            if let Some(steps) = &steps {
                object.extend([json::inference(steps)]);
            }
            console.object(object)?;
            continue;
        }
        print_steps(console, &steps.unwrap_or_default())?;
        match listing {
            Ok(TypeListing {
                annotated: Some(annotated),
                ..
            }) => console.line(&annotated)?,
            // The definitions are listed once, with the first expression.
            Ok(TypeListing { types, .. }) if index > 0 => {
                typing.print(console, &types[types.len() - 1..])?
            }
            Ok(TypeListing { types, .. }) => typing.print(console, &types)?,
            Err(error) => _ = console.refuse(&error, &input.sources, false),
        }
    }
    Ok(())
}

impl Typing {
    fn new(input: &mut InputText, job: &Job, algorithm: Algorithm) -> Result<Typing, Diagnostic> {
        let given = Options {
            plain_types: job.options.plain_types || algorithm == Algorithm::Iterative,
            ..job.options.clone()
        };
        let (loaded, options) = input.load_as(&given, Some(Checking::Deferred))?;
        let program = loaded.program.typable()?.clone();
        let mut loaded = loaded.map(|_| program);
        if loaded.tree.branches.is_empty() && loaded.program.entries.is_empty() {
            let message = "there is nothing to type: the program is empty";
            return Err(Diagnostic::new(ErrorKind::Syntax, message));
        }
        let mut tuning = options.tuning();
        tuning.typing.algorithm = algorithm;
        let checker = match loaded.checker.take() {
            Some(begun) if algorithm == Algorithm::W && !options.church => begun,
            _ => Checker::new(&loaded.program, tuning.typing)?,
        };
        Ok(Typing {
            loaded,
            checker,
            tuning,
        })
    }

    fn listing(
        &mut self,
        entry: &Entry,
        input: &InputText,
        job: &Job,
        annotates: bool,
    ) -> Result<TypeListing, Diagnostic> {
        let types = self.checker.report(Some(entry))?;
        if !annotates {
            return Ok(TypeListing {
                types,
                annotated: None,
            });
        }
        let notation = input.input.notation;
        let sites = self.checker.sites();
        let annotated = if notation.is_haskell() && !job.options.church {
            annotated::haskell(
                &input.sources,
                notation,
                Some(entry),
                &self.loaded.binders,
                &sites,
            )
        } else {
            annotated::terms(&self.loaded.program, Some(entry), &types, &sites)
        };
        if annotated.is_none() {
            let message = "the annotated program is longer than the limit of 64 MiB";
            return Err(Diagnostic::new(ErrorKind::Limit, message));
        }
        Ok(TypeListing { types, annotated })
    }

    fn print(&self, console: &mut Console, types: &[(String, String)]) -> Done {
        for (name, written) in types {
            console.line(&text::signature(name, written))?;
        }
        for declared in self.loaded.set_aside.own() {
            console.line(&format!(
                "-- {} is set aside: it needs {}",
                declared.title, declared.need
            ))?;
        }
        Ok(())
    }
}

fn inference_steps(program: &Rc<Program>, entry: &Entry, tuning: Tuning) -> Vec<Account> {
    let mut machine = Strategy::inferring(tuning.typing.algorithm).start(program, entry, tuning);
    std::iter::from_fn(|| machine.step_aloud(&Request::with_budget(0))).collect()
}

fn print_steps(console: &mut Console, steps: &[Account]) -> Done {
    for (number, account) in (1..).zip(steps) {
        let rule = account.event.rule.name();
        let sentence = account.sentence.with_backticks();
        console.line(&format!("{number:>4}  {rule:<11} {sentence}"))?;
    }
    Ok(())
}
