//! What the commands share, from reading a program to loading the settings, and the small commands:
//! `samples`, `completions`, `man` and `config`.

#![expect(clippy::disallowed_methods, reason = "it looks for the config file")]

use std::path::Path;
use std::time::Duration;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::{Arguments, Job, Options};
use super::console::{Console, Exit, Stop};
use super::input::{self, InputText};
use crate::config::{self, Config, FileError, THEMES, Theme};
use crate::export::json;
use crate::load::Loaded;
use crate::machine::{Limits, Status};
use crate::runnable::Runnable;
use crate::samples::SAMPLES;
use crate::source::{Diagnostic, ErrorKind, Sources};
use crate::strategy::Strategy;

const TIME_LIMIT: Duration = Duration::from_secs(60);

pub type Done = Result<(), Stop>;

/// The text of the program. With `--json`, a wrong use is reported as an object too.
pub fn read(console: &mut Console, job: &Job) -> Result<InputText, Stop> {
    let text = job
        .input
        .read()
        .and_then(|text| text.check_usage(&job.options));
    if job.json
        && let Err(Stop::Usage(message)) = &text
    {
        console.object(json::failure(
            &Diagnostic::new(ErrorKind::Runtime, message),
            &Sources::new("", ""),
        ))?;
    }
    text
}

/// Reads and loads the program. The options are the job's, over those of the file's first line.
pub fn prepare(
    console: &mut Console,
    job: &Job,
) -> Result<(Sources, Loaded<Runnable>, Options), Stop> {
    prepare_with(console, job, &job.options)
}

pub fn prepare_with(
    console: &mut Console,
    job: &Job,
    given: &Options,
) -> Result<(Sources, Loaded<Runnable>, Options), Stop> {
    let mut text = read(console, job)?;
    match text.load_runnable(given) {
        Ok((loaded, options)) => {
            console.mention(text.note.take());
            console.remark_on(&loaded, &text.sources);
            Ok((text.sources, loaded, options))
        }
        Err(diagnostic) => {
            console.mention(text.note.take());
            Err(console.refuse(&diagnostic, &text.sources, job.json))
        }
    }
}

/// `steps` is the command's own limit, for when the options give none.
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
    if job.options.strategies.len() > 1 {
        return Err(Stop::Usage(
            "this command takes one strategy; `thunkscope compare` takes several".into(),
        ));
    }
    let named = options.strategies.first().copied();
    Ok(named.unwrap_or(Strategy::standard_for(program.paradigm())))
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
    for sample in SAMPLES {
        console.line(&format!("{:width$}  {}", sample.name(), sample.summary()))?;
    }
    Ok(())
}

pub fn completions(console: &mut Console, shell: Shell) -> Done {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "thunkscope", &mut script);
    console.piece(&String::from_utf8_lossy(&script))
}

/// One page, with a section for each command.
pub fn manual(console: &mut Console) -> Done {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    Man::new(command.clone()).render(&mut page)?;
    for subcommand in command.get_subcommands() {
        let man = Man::new(subcommand.clone());
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        let name = subcommand.get_name().to_uppercase();
        let subsections = String::from_utf8_lossy(&sections).replace(".SH ", ".SS ");
        page.extend(format!(".SH \"THUNKSCOPE {name}\"\n{subsections}").bytes());
    }
    console.piece(&String::from_utf8_lossy(&page))
}

/// Reports an error in the settings or in a theme.
pub fn report(console: &mut Console, error: FileError) -> Stop {
    console.diagnose(Status::Error.name(), &error.diagnostic, &error.sources);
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
    Config::load(config::path(given).as_deref(), theme).map_err(|error| report(console, error))
}

pub fn config(
    console: &mut Console,
    given: Option<&Path>,
    only_path: bool,
    theme: Option<&str>,
) -> Done {
    if let Some(name) = theme {
        Theme::load(name, None).map_err(|error| report(console, error))?;
        for (built_in, text) in THEMES {
            if *built_in == name {
                console.line(text.trim_end())?;
            }
        }
        return Ok(());
    }
    let path = config::path(given).ok_or(Stop::Usage(
        "there is no home folder to keep settings in; use --config".into(),
    ))?;
    if only_path {
        return console.line(&path.display().to_string());
    }
    console.line(config::DEFAULTS.trim_end())?;
    load_config(console, given, None)?;
    let verb = if path.exists() { "are in" } else { "go in" };
    console.remark(&format!("Your own settings {verb} {}", path.display()));
    Ok(())
}
