//! The `check` command: a reduction that was written out by hand, or each block of an Elsa file.

use super::arguments::Job;
use super::commands::{Done, limits, one_strategy, read};
use super::console::{Console, Stop};
use super::input::{InputText, STEP_LIMIT};
use super::judging::{load, require_terms};
use crate::export::json;
use crate::judge::elsa::ElsaMarker;
use crate::judge::fault::MarkedWorking;
use crate::judge::working;
use crate::machine::Status;
use crate::scene::count;
use crate::source::Sources;
use crate::syntax::{elsa, lam};
use crate::term::Name;

/// What a verdict is about.
enum Work {
    /// With the name of what chose the redexes.
    Reduction(&'static str),
    Block(Name),
}

pub fn check(console: &mut Console, job: &Job) -> Done {
    let text = read(console, job)?;
    if text.input.expression.is_none() && elsa::is_elsa(text.sources.main()) {
        check_blocks(console, job, text)
    } else {
        check_reduction(console, job, text)
    }
}

fn check_reduction(console: &mut Console, job: &Job, mut text: InputText) -> Done {
    text.input.is_worked = true;
    let (loaded, options) = load(console, &mut text, &job.options, job.json)?;
    let program = require_terms(&loaded.program)?;
    // Unless a strategy is named, any redex may be taken.
    let strategy = one_strategy(job, &options, &loaded.program)?;
    let strategy = Some(strategy).filter(|_| !options.strategies.is_empty());
    let sources = &text.sources;
    let given = sources
        .users_files()
        .find(|file| file.is_given_expression());
    let arrows = if program.style.is_lambda() {
        lam::arrows(given.unwrap_or(sources.main()))
            .map_err(|error| console.refuse(&error, sources, job.json))?
    } else {
        Vec::new()
    };
    let limits = limits(&options, Some(STEP_LIMIT));
    let _budget = console.allow(&limits);
    let marked = working::mark(program, &arrows, strategy, &limits);
    let chooser = if arrows.iter().any(|arrow| arrow.strategy.is_some()) {
        "the strategies on its arrows"
    } else {
        strategy.map_or("any redex", |strategy| strategy.name)
    };
    report(console, job, Work::Reduction(chooser), marked, sources)
}

fn check_blocks(console: &mut Console, job: &Job, mut text: InputText) -> Done {
    if !job.options.strategies.is_empty() {
        return Err(Stop::Usage(
            "-s is not for an Elsa file, whose arrows name the strategy: =n> or =p>".into(),
        ));
    }
    text.may_be_haskell = false;
    let (options, file) = text
        .options(&job.options)
        .and_then(|options| Ok((options, elsa::parse(text.sources.main())?)))
        .map_err(|error| console.refuse(&error, &text.sources, job.json))?;
    if file.blocks.is_empty() {
        console.mention(Some("there is no `eval` or `conf` block to check".into()));
    }
    let limits = limits(&options, Some(STEP_LIMIT));
    let marker = ElsaMarker::new(&file, limits);
    for block in &file.blocks {
        let _budget = console.allow(&limits);
        let marked = marker.mark(block);
        let work = Work::Block(block.name.name);
        report(console, job, work, marked, &text.sources)?;
        console.stop_if_interrupted()?;
    }
    Ok(())
}

fn report(
    console: &mut Console,
    job: &Job,
    work: Work,
    MarkedWorking { right, verdict }: MarkedWorking,
    sources: &Sources,
) -> Done {
    let status = match &verdict {
        Ok(_) => Status::Done,
        Err((_, error)) => json::status_of(error),
    };
    console.note(status);
    if job.json {
        let verdict = verdict
            .as_deref()
            .map_err(|(fault, error)| (fault.name(), error));
        let mut object = json::marking(right, verdict, sources);
        if let Work::Block(name) = work {
            object.insert("name".into(), name.as_str().into());
        }
        return console.object(object);
    }
    let steps = count(right, "step");
    match (verdict, work) {
        (Ok(ending), Work::Reduction(chooser)) => {
            console.line(&format!("right: {steps} by {chooser}, and {ending}"))
        }
        (Ok(ending), Work::Block(name)) => {
            console.line(&format!("right: `{name}` has {steps}, and {ending}"))
        }
        (Err((_, error)), _) => {
            let title = match status {
                Status::Limit => status.name(),
                _ => "wrong",
            };
            console.diagnose(title, &error, sources);
            Ok(())
        }
    }
}
