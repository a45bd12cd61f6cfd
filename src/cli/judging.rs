//! The `equiv` command, which compares two terms, and reading terms in order to judge them.

#![expect(
    clippy::disallowed_methods,
    reason = "it tells a file from an expression"
)]

use std::path::Path;
use std::rc::Rc;

use super::arguments::{Equivalence, InputArguments, Options};
use super::commands::{Done, limits};
use super::console::{Console, Stop};
use super::input::InputText;
use crate::export::json;
use crate::judge::Subject;
use crate::judge::contexts::{self, Finding};
use crate::judge::equality::{self, Verdict};
use crate::load::Loaded;
use crate::machine::Status;
use crate::runnable::Runnable;
use crate::scene::{count, shorten};
use crate::strategy::Strategy;
use crate::term::Program;

/// The limit on steps in the search for a term that both sides reduce to.
const STEPS: u64 = 200_000;

/// What `equiv` has to say.
struct Report {
    relation: Relation,
    reason: String,
    /// The term or the context that shows it, after the name of its field in JSON.
    witness: Option<(&'static str, String)>,
}

#[derive(Clone, Copy)]
enum Relation {
    /// With the name of the conversion that it takes.
    EqualUpTo(&'static str),
    Different,
    Unknown,
}

pub fn require_terms(program: &Runnable) -> Result<&Rc<Program>, Stop> {
    program
        .functional()
        .ok_or_else(|| Stop::Usage(format!("this command judges terms, not {}", program.kind())))
}

/// An open term means the same on both sides only if both are lambda terms, so an expression is
/// never taken for Haskell here.
pub fn load(
    console: &mut Console,
    text: &mut InputText,
    options: &Options,
    as_json: bool,
) -> Result<(Loaded<Runnable>, Options), Stop> {
    text.may_be_haskell = false;
    let (loaded, options) = text
        .load_runnable(options)
        .map_err(|error| console.refuse(&error, &text.sources, as_json))?;
    console.mention(text.note.take());
    console.remark_on(&loaded, &text.sources);
    Ok((loaded, options))
}

/// One side of `equiv`: a term, or a file that ends in one.
fn subject(
    console: &mut Console,
    written: &str,
    options: &Options,
    as_json: bool,
) -> Result<Subject, Stop> {
    let path = Path::new(written);
    let is_file = (path.extension().is_some() && path.is_file()) || written.ends_with(".lam");
    let mut input = InputArguments::default();
    if is_file {
        input.file = Some(path.into());
    } else {
        input.expression = Some(written.into());
    }
    let mut text = input.read()?.check_usage(options)?;
    let (loaded, _) = load(console, &mut text, options, as_json)?;
    let program = require_terms(&loaded.program)?;
    Ok(Subject {
        entry: program.entries[program.entries.len() - 1].clone(),
        program: program.clone(),
    })
}

pub fn equiv(console: &mut Console, arguments: &Equivalence) -> Done {
    let Equivalence { terms, options, .. } = arguments;
    let subjects = [
        subject(console, &terms[0], options, arguments.json)?,
        subject(console, &terms[1], options, arguments.json)?,
    ];
    let Report {
        relation,
        reason,
        witness,
    } = if arguments.contextual {
        by_contexts(&subjects, terms, options)?
    } else {
        by_conversion(&subjects, options)
    };
    let (status, result) = match relation {
        Relation::EqualUpTo(conversion) => (Status::Done, conversion),
        Relation::Different => (Status::Done, "different"),
        Relation::Unknown => (Status::Limit, "unknown"),
    };
    console.note(status);
    if arguments.json {
        return console.object(json::verdict(status, result, &reason, witness));
    }
    match relation {
        Relation::EqualUpTo(_) => console.line(&format!("equal up to {result}: {reason}")),
        Relation::Different | Relation::Unknown => console.line(&format!("{result}: {reason}")),
    }
}

fn by_conversion(subjects: &[Subject; 2], options: &Options) -> Report {
    let meeting = |term: &str| format!("both reduce to `{}`", shorten(term, 200));
    match equality::compare(subjects, &limits(options, Some(STEPS))) {
        Verdict::Alpha => Report {
            relation: Relation::EqualUpTo("alpha"),
            reason: "they differ at most in the names of bound variables".into(),
            witness: None,
        },
        Verdict::Beta(term) => Report {
            relation: Relation::EqualUpTo("beta"),
            reason: meeting(&term),
            witness: Some(("term", term)),
        },
        Verdict::Eta(term) => Report {
            relation: Relation::EqualUpTo("eta"),
            reason: format!("with eta, {}", meeting(&term)),
            witness: Some(("term", term)),
        },
        Verdict::Different(reason) => Report {
            relation: Relation::Different,
            reason,
            witness: None,
        },
        Verdict::Unknown(reason) => Report {
            relation: Relation::Unknown,
            reason,
            witness: None,
        },
    }
}

/// Looks for a context in which only one of the two ends. `written` is how the user gave them.
fn by_contexts(
    subjects: &[Subject; 2],
    written: &[String],
    options: &Options,
) -> Result<Report, Stop> {
    let strategy = match options.strategies[..] {
        [] => Strategy::named("name"),
        [only] if matches!(only.name, "name" | "value") => Some(only),
        _ => None,
    };
    let strategy = strategy.ok_or(Stop::Usage("--contextual takes -s name or -s value".into()))?;
    let name = strategy.name;
    match contexts::search(subjects, strategy, &limits(options, None)) {
        Finding::Separating {
            context,
            ends,
            other,
        } => {
            let ending = shorten(written[ends].trim(), 40);
            let endless = shorten(written[1 - ends].trim(), 40);
            let reason = format!(
                "by {name}, in the context `{context}`, `{ending}` ends \
                 and `{endless}` does not ({other})"
            );
            Ok(Report {
                relation: Relation::Different,
                reason,
                witness: Some(("context", context)),
            })
        }
        Finding::None { tried, undecided } => {
            let mut reason = format!(
                "none of {} tells them apart by {name}, which does not prove them equivalent",
                count(tried, "small context")
            );
            if undecided > 0 {
                reason += &format!("; in {undecided} of them a run met its limit");
            }
            Ok(Report {
                relation: Relation::Unknown,
                reason,
                witness: None,
            })
        }
    }
}
