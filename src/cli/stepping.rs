//! Opening the stepper.

#![expect(
    clippy::disallowed_methods,
    reason = "it asks whether there is a terminal"
)]

use std::io::{ErrorKind, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use super::arguments::StepperArguments;
use super::commands::{Done, load_config, report};
use super::console::{Console, Stop, colour_is_forbidden};
use super::input;
use crate::config::{self, Theme};
use crate::module_files::ModuleFiles;
use crate::ui::{self, App, MOST_PANES, Places, Start};

/// What the app opens on. On a terminal, a file with a mistake opens in the editor.
pub fn start(
    console: &mut Console,
    arguments: &StepperArguments,
    is_terminal: bool,
) -> Result<(Start, Arc<ModuleFiles>), Stop> {
    if arguments.input.is_empty() {
        return Ok((Start::Gallery, arguments.input.module_files()?));
    }
    let mut text = arguments.input.read()?.check_usage(&arguments.options)?;
    let start = match text.open(&arguments.options) {
        Ok(document) => Start::Document(Box::new(document)),
        Err(error) if is_terminal && text.can_be_mended(&error) => Start::Editor(text.input),
        Err(error) => return Err(console.refuse(&error, &text.sources, false)),
    };
    Ok((start, text.modules))
}

pub fn step(
    console: &mut Console,
    arguments: &StepperArguments,
    config_path: Option<&Path>,
) -> Done {
    let mut config = load_config(console, config_path, arguments.theme.as_deref())?;
    config.ascii |= arguments.ascii;
    if colour_is_forbidden() {
        config.theme = Theme::load("monochrome", None).map_err(|error| report(console, error))?;
    }
    let is_terminal = std::io::stdout().is_terminal();
    let (start, modules) = start(console, arguments, is_terminal)?;
    let mut strategies = &arguments.options.strategies;
    if let Start::Document(document) = &start {
        console.mention(document.set_aside.note());
        strategies = &document.strategies;
    }
    if strategies.len() > MOST_PANES {
        return Err(Stop::Usage(format!(
            "the stepper compares at most {MOST_PANES} strategies; \
             `thunkscope compare` takes any number"
        )));
    }
    if !is_terminal {
        return Err(Stop::Usage(
            "the stepper needs a terminal; use `thunkscope run` for the result \
             or `thunkscope trace` for the steps"
                .into(),
        ));
    }
    let state = config::state_folder();
    let places = Places {
        drafts: state.as_ref().map(|folder| folder.join("drafts")),
        history: state.map(|folder| folder.join("history")),
    };
    let surroundings = arguments.input.surroundings(&arguments.options);
    let opener = input::opener(arguments.options.clone(), surroundings, modules.clone());
    let app = App::new(config, start, places, modules, opener);
    ui::run(app).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedPipe,
        _ => Stop::Usage(format!("cannot use the terminal: {error}")),
    })
}
