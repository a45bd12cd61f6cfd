//! What each command does.

use std::path::Path;
use std::time::Duration;

use super::arguments::Arguments;
use super::arguments::{Job, Options, Shown};
use super::console::{Console, Exit, Stop};
use super::input::{self, STEP_LIMIT};
use super::progress::ProgressLine;
use crate::config::{self, Config, FileError, THEMES, Theme};
use crate::export::{json, text};
use crate::load::{Checking, Loaded, translate};
use crate::machine::{Limits, Run, Status, Tuning};
use crate::runnable::Runnable;
use crate::samples::SAMPLES;
use crate::scene::Request;
use crate::source::{Diagnostic, ErrorKind, Sources};
use crate::stages::Stage;
use crate::strategy::Strategy;
use crate::term::Paradigm;
use crate::timeline::{Outcome, verdict};

use clap::CommandFactory;

const TIME_LIMIT: Duration = Duration::from_secs(60);

pub type Done = Result<(), Stop>;

pub fn read(console: &mut Console, job: &Job) -> Result<input::InputText, Stop> {
    let text = job
        .input
        .read()
        .and_then(|text| text.check_usage(&job.options));
    if let (Err(Stop::Usage(message)), true) = (&text, job.json) {
        console.object(json::failure(
            &Diagnostic::new(ErrorKind::Runtime, message),
            &Sources::new("", ""),
        ))?;
    }
    text
}

pub fn prepare(
    console: &mut Console,
    job: &Job,
) -> Result<(Sources, Loaded<Runnable>, Options), Stop> {
    let mut text = read(console, job)?;
    match text.load_runnable(&job.options) {
        Ok((loaded, options)) => {
            console.mention(text.note.take());
            console.mention(loaded.set_aside.note());
            Ok((text.sources, loaded, options))
        }
        Err(diagnostic) => {
            console.mention(text.note.take());
            Err(console.refuse(&diagnostic, &text.sources, job.json))
        }
    }
}

pub fn limits(options: &Options, steps: Option<u64>) -> Limits {
    Limits {
        steps: options.max_steps.or(steps),
        time: options.timeout.unwrap_or(TIME_LIMIT),
        memory: options.max_memory.unwrap_or(Limits::MEMORY),
    }
}

/// A file may name several strategies for the stepper to compare; the command line may not.
pub fn one_strategy(
    job: &Job,
    options: &Options,
    program: &Runnable,
) -> Result<&'static Strategy, Stop> {
    match job.options.strategies.len() {
        0 | 1 => Ok(options
            .strategies
            .first()
            .copied()
            .unwrap_or(Strategy::standard_for(program.paradigm()))),
        _ => Err(Stop::Usage(
            "this command takes one strategy; `thunkscope compare` takes several".into(),
        )),
    }
}

pub fn compare(console: &mut Console, job: &Job) -> Done {
    let (sources, Loaded { program, .. }, options) = prepare(console, job)?;
    let limits = limits(&options, Some(STEP_LIMIT));
    let strategies = match options.strategies[..] {
        [] | [_] if program.paradigm() == Paradigm::Turing => {
            Strategy::all_for(Paradigm::Turing).collect()
        }
        [] if program.paradigm() == Paradigm::Imperative => {
            Strategy::all_for(Paradigm::Imperative).collect()
        }
        [] => ["normal", "applicative", "graph", "graph-applicative"]
            .into_iter()
            .filter_map(Strategy::named)
            .collect(),
        [only] => vec![only, only.rival()],
        _ => options.strategies.clone(),
    };
    for (index, task) in program.tasks().enumerate() {
        let evaluate = |&strategy: &&'static Strategy| {
            let (_budget, mut progress) =
                (console.allow(&limits), ProgressLine::new(strategy.name));
            let mut run = Run::new(strategy.start_on(
                &task,
                Tuning {
                    is_concurrent: true,
                    ..options.tuning()
                },
            ));
            let end = run.finish_watched(&limits, |run| {
                progress.show(run.steps, "step");
                None
            });
            console.conclude(Outcome::new(
                strategy,
                &run,
                end,
                limits.memory,
                Some(strategy.start_on(&task, options.tuning())),
            ))
        };
        let outcomes: Vec<Outcome> = strategies.iter().map(evaluate).collect();
        outcomes
            .iter()
            .for_each(|outcome| console.note(outcome.reported_end().status));
        if job.json {
            outcomes
                .iter()
                .try_for_each(|outcome| console.object(json::outcome(outcome, &sources)))?;
        } else {
            let term = strategies[0]
                .start_on(&task, options.tuning())
                .scene(&Request::with_budget(60))
                .line
                .string;
            let conclusion = if outcomes.len() > 1 {
                format!(
                    "\n\n{}",
                    verdict(&outcomes.iter().collect::<Vec<_>>()).with_backticks()
                )
            } else {
                String::new()
            };
            console.line(&format!(
                "{}{term}\n\n{}{conclusion}",
                if index > 0 { "\n" } else { "" },
                text::comparison(&outcomes)
            ))?;
        }
        console.flush()?;
        console.stop_if_interrupted()?;
    }
    Ok(())
}

pub fn show(console: &mut Console, job: &Job, shown: Shown) -> Done {
    let mut input = read(console, job)?;
    let mut sizes = None;
    let written = match shown {
        Shown::Tree => input
            .load_as(
                &Options {
                    church: false,
                    ..job.options.clone()
                },
                Some(Checking::Untyped),
            )
            .map(|(loaded, _)| text::parse_tree(&loaded.tree)),
        Shown::Stage(stage) => input.options(&job.options).and_then(|_| {
            let before = matches!(stage, Stage::Ski | Stage::SkiTurner)
                .then(|| translate(&input.input, &mut input.input.sources(), Stage::Applied));
            let (program, set_aside) = translate(&input.input, &mut input.sources, stage)?;
            console.mention(set_aside.note());
            sizes = before
                .and_then(Result::ok)
                .map(|(before, _)| [before.size(), program.size()]);
            Ok(text::program(&program))
        }),
    };
    console.mention(input.note.take());
    let written = written.and_then(|written| match written {
        Some(text) if text.is_empty() => Err(Diagnostic::new(
            ErrorKind::Syntax,
            "there is nothing to show: the program is empty",
        )),
        Some(text) => Ok(text),
        None => Err(Diagnostic::new(
            ErrorKind::Limit,
            "this stage is longer than the limit of 64 MiB of text",
        )),
    });
    match written {
        Ok(text) if job.json => console.object(json::stage(&text, sizes)),
        Ok(text) => {
            console.line(&text)?;
            sizes.into_iter().for_each(|[before, after]| {
                console.remark(&format!("  size {after}, from {before} as lambda terms"))
            });
            Ok(())
        }
        Err(diagnostic) => Err(console.refuse(&diagnostic, &input.sources, job.json)),
    }
}

pub fn samples(console: &mut Console, name: Option<&str>) -> Done {
    if let Some(name) = name {
        return console.line(input::sample(name)?.text.trim_end());
    }
    let width = SAMPLES
        .iter()
        .map(|sample| sample.name().len())
        .max()
        .unwrap_or(0);
    SAMPLES.iter().try_for_each(|sample| {
        console.line(&format!("{:width$}  {}", sample.name(), sample.lesson()))
    })
}

pub fn completions(console: &mut Console, shell: clap_complete::Shell) -> Done {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "thunkscope", &mut script);
    console.piece(&String::from_utf8_lossy(&script))
}

/// One page, with a section for each command.
pub fn manual(console: &mut Console) -> Done {
    let (mut page, mut command) = (
        Vec::new(),
        Arguments::command().disable_help_subcommand(true),
    );
    command.build();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    for subcommand in command.get_subcommands() {
        let (mut section, man) = (Vec::new(), clap_mangen::Man::new(subcommand.clone()));
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        page.extend(
            format!(
                ".SH \"THUNKSCOPE {}\"\n",
                subcommand.get_name().to_uppercase()
            )
            .bytes(),
        );
        page.extend(
            String::from_utf8_lossy(&section)
                .replace(".SH ", ".SS ")
                .bytes(),
        );
    }
    console.piece(&String::from_utf8_lossy(&page))
}

pub fn report(
    console: &mut Console,
    FileError {
        diagnostic,
        sources,
    }: FileError,
) -> Stop {
    console.diagnose(Status::Error.name(), &diagnostic, &sources);
    console.raise(Exit::Usage);
    Stop::Reported
}

pub fn load_config(
    console: &mut Console,
    given: Option<&Path>,
    theme: Option<&str>,
) -> Result<Config, Stop> {
    if let Some(missing) = given.filter(|path| !path.exists()) {
        return Err(Stop::Usage(format!(
            "cannot read {}: there is no such file",
            missing.display()
        )));
    }
    Config::load(config::path(given).as_deref(), theme).map_err(|mistake| report(console, mistake))
}

pub fn config(
    console: &mut Console,
    given: Option<&Path>,
    only_path: bool,
    theme: Option<&str>,
) -> Done {
    if let Some(name) = theme {
        Theme::load(name, None).map_err(|mistake| report(console, mistake))?;
        return THEMES
            .iter()
            .filter(|(built_in, _)| *built_in == name)
            .try_for_each(|(_, text)| console.line(text.trim_end()));
    }
    let path = config::path(given).ok_or(Stop::Usage(
        "there is no home folder to keep settings in; use --config".into(),
    ))?;
    if only_path {
        return console.line(&path.display().to_string());
    }
    console.line(config::DEFAULTS.trim_end())?;
    load_config(console, given, None)?;
    console.remark(&format!(
        "Your own settings {} {}",
        if path.exists() { "are in" } else { "go in" },
        path.display()
    ));
    Ok(())
}
