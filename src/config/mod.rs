//! Settings, keys and themes: the embedded defaults, patched by the user's files.

mod action;
mod keys;
#[cfg(test)]
mod tests;
mod theme;

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

pub use action::{Action, ActionGroup};
pub use keys::Keymap;
pub use theme::{THEMES, Theme};

use crate::scene::{Detail, Spelling};
use crate::source::{Diagnostic, ErrorKind, Sources, decode, nearest};
use crate::strategy::{STRATEGIES, Strategy};

pub const DEFAULTS: &str = include_str!("../../config.toml");

#[derive(Clone, Debug)]
pub struct Config {
    pub strategy: &'static Strategy,
    pub theme: Theme,
    pub play_interval: Duration,
    /// `None` leaves the choice to the size of the pane.
    pub detail: Option<Detail>,
    pub spelling: Spelling,
    pub step_over_prelude: bool,
    pub mouse: bool,
    pub shows_lambda: bool,
    pub ascii: bool,
    pub keys: Keymap,
}

/// A mistake in a file, with the file for showing where.
#[derive(Debug)]
pub struct FileError {
    pub diagnostic: Diagnostic,
    pub sources: Sources,
}

/// A TOML file being read.
struct TomlFile(Sources);

impl TomlFile {
    /// `None` if there is no such file.
    fn read(path: &Path) -> Result<Option<TomlFile>, FileError> {
        let name = path.display().to_string();
        let unreadable = |why: String| FileError {
            diagnostic: Diagnostic::new(ErrorKind::Syntax, format!("cannot read {name}: {why}")),
            sources: Sources::new(&name, ""),
        };
        match std::fs::read(path) {
            Ok(bytes) => Ok(Some(TomlFile::of(
                &name,
                &decode(&bytes).map_err(|problem| unreadable(problem.message))?,
            ))),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unreadable(error.to_string())),
        }
    }

    fn of(name: &str, text: &str) -> TomlFile {
        TomlFile(Sources::new(name, text))
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        toml::from_str(&self.0.main().text)
            .map_err(|error| self.error(error.span().unwrap_or(0..0), error.message()))
    }

    fn error(&self, bytes: std::ops::Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(self.0.main().span(bytes), message)
    }

    fn unknown<'a>(
        &self,
        what: &str,
        word: &Spanned<String>,
        known: impl Iterator<Item = &'a str> + Clone,
    ) -> Diagnostic {
        unknown(what, word.get_ref(), known).at(self.0.main().span(word.span()))
    }

    fn apply(
        self,
        patch: impl FnOnce(&TomlFile) -> Result<(), Diagnostic>,
    ) -> Result<(), FileError> {
        patch(&self).map_err(|diagnostic| FileError {
            diagnostic,
            sources: self.0,
        })
    }
}

fn unknown<'a>(what: &str, word: &str, known: impl Iterator<Item = &'a str> + Clone) -> Diagnostic {
    let hint = match nearest(word, known.clone()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("there are: {}", known.collect::<Vec<_>>().join(", ")),
    };
    Diagnostic::new(
        ErrorKind::Syntax,
        format!("there is no {what} called `{word}`"),
    )
    .hint(hint)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default)]
    stepper: WrittenStepper,
    #[serde(default)]
    keys: keys::Written,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenStepper {
    strategy: Option<Spanned<String>>,
    theme: Option<Spanned<String>>,
    play_interval: Option<Spanned<u64>>,
    detail: Option<Spanned<String>>,
    encodings: Option<Spanned<String>>,
    step_over_prelude: Option<bool>,
    mouse: Option<bool>,
    show_lambda: Option<bool>,
    ascii: Option<bool>,
}

/// Where the user's config is: the path given, or under `$XDG_CONFIG_HOME`, or where the system keeps such files.
pub fn path(given: Option<&Path>) -> Option<PathBuf> {
    let xdg = || {
        std::env::var_os("XDG_CONFIG_HOME")
            .filter(|home| !home.is_empty())
            .map(|home| Path::new(&home).join("thunkscope"))
    };
    let system = || {
        directories::ProjectDirs::from("", "", "thunkscope").map(|dirs| dirs.config_dir().into())
    };
    given
        .map(PathBuf::from)
        .or_else(|| Some(xdg().or_else(system)?.join("config.toml")))
}

/// Where unsaved text and the history are kept: under `$XDG_STATE_HOME`, or where the system keeps such files.
pub fn state_folder() -> Option<PathBuf> {
    let xdg = std::env::var_os("XDG_STATE_HOME")
        .filter(|home| !home.is_empty())
        .map(|home| Path::new(&home).join("thunkscope"));
    let system = || {
        directories::ProjectDirs::from("", "", "thunkscope")
            .map(|dirs| dirs.state_dir().unwrap_or(dirs.data_local_dir()).into())
    };
    xdg.or_else(system)
}

impl Config {
    /// The defaults, patched by the file at `path` if there is one. `theme` overrides the file's choice.
    pub fn load(path: Option<&Path>, theme: Option<&str>) -> Result<Config, FileError> {
        let mut config = Config {
            strategy: Strategy::standard(),
            theme: Theme::default(),
            play_interval: Duration::ZERO,
            detail: None,
            spelling: Spelling::default(),
            step_over_prelude: false,
            mouse: true,
            shows_lambda: true,
            ascii: false,
            keys: Keymap::default(),
        };
        let themes = path
            .and_then(Path::parent)
            .map(|folder| folder.join("themes"));
        let users = path.map(TomlFile::read).transpose()?.flatten();
        let mut theme_name = String::new();
        for document in [TomlFile::of("the default config", DEFAULTS)]
            .into_iter()
            .chain(users)
        {
            document.apply(|document| {
                let Written { stepper, keys } = document.parse()?;
                if let Some(name) = &stepper.theme {
                    theme::check_name(name.get_ref(), themes.as_deref())
                        .map_err(|wrong| wrong.at(document.0.main().span(name.span())))?;
                    theme_name.clone_from(name.get_ref());
                }
                config.patch(&stepper, document)?;
                config.keys.patch(&keys, document)
            })?;
        }
        config.theme = Theme::load(theme.unwrap_or(&theme_name), themes.as_deref())?;
        Ok(config)
    }

    fn patch(&mut self, written: &WrittenStepper, document: &TomlFile) -> Result<(), Diagnostic> {
        fn choose<T: Copy>(
            setting: &mut T,
            word: &Option<Spanned<String>>,
            what: &str,
            choices: &[(&str, T)],
            document: &TomlFile,
        ) -> Result<(), Diagnostic> {
            if let Some(word) = word {
                let chosen = choices.iter().find(|(name, _)| name == word.get_ref());
                *setting = chosen
                    .ok_or_else(|| {
                        document.unknown(what, word, choices.iter().map(|(name, _)| *name))
                    })?
                    .1;
            }
            Ok(())
        }
        let strategies: Vec<_> = STRATEGIES
            .iter()
            .map(|strategy| (strategy.name, strategy))
            .collect();
        choose(
            &mut self.strategy,
            &written.strategy,
            "strategy",
            &strategies,
            document,
        )?;
        let details = [
            ("auto", None),
            ("nodes", Some(Detail::EveryNode)),
            ("calls", Some(Detail::Calls)),
        ];
        choose(
            &mut self.detail,
            &written.detail,
            "level of detail",
            &details,
            document,
        )?;
        let spellings = [
            ("names", Spelling::Names),
            ("numbers", Spelling::Numbers),
            ("full", Spelling::Full),
        ];
        choose(
            &mut self.spelling,
            &written.encodings,
            "way to show encodings",
            &spellings,
            document,
        )?;
        if let Some(interval) = &written.play_interval {
            if !(1..=60_000).contains(interval.get_ref()) {
                return Err(document.error(
                    interval.span(),
                    "the interval is in milliseconds, from 1 to 60000",
                ));
            }
            self.play_interval = Duration::from_millis(*interval.get_ref());
        }
        self.step_over_prelude = written.step_over_prelude.unwrap_or(self.step_over_prelude);
        self.shows_lambda = written.show_lambda.unwrap_or(self.shows_lambda);
        self.mouse = written.mouse.unwrap_or(self.mouse);
        self.ascii = written.ascii.unwrap_or(self.ascii);
        Ok(())
    }
}
