//! Settings, keys and themes: the embedded defaults, patched by the user's files.

mod action;
mod keys;
mod paths;
#[cfg(test)]
mod tests;
mod theme;
mod toml_file;

use std::path::Path;
use std::time::Duration;

pub use action::{Action, ActionGroup};
pub use keys::Keymap;
use keys::WrittenKeys;
pub use paths::{path, state_folder};
use serde::Deserialize;
pub use theme::{THEMES, Theme};
use toml::Spanned;
pub use toml_file::FileError;
use toml_file::TomlFile;

use crate::scene::{Detail, Spelling};
use crate::source::Diagnostic;
use crate::strategy::{STRATEGIES, Strategy};

pub const DEFAULTS: &str = include_str!("../../config.toml");

const DETAILS: &[(&str, Option<Detail>)] = &[
    ("auto", None),
    ("nodes", Some(Detail::EveryNode)),
    ("calls", Some(Detail::Calls)),
];

const SPELLINGS: &[(&str, Spelling)] = &[
    ("names", Spelling::Names),
    ("numbers", Spelling::Numbers),
    ("full", Spelling::Full),
];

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

/// `config.toml` as it is written. Whatever it leaves out keeps its earlier value.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default)]
    stepper: WrittenStepper,
    #[serde(default)]
    keys: WrittenKeys,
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

impl Config {
    /// The defaults, patched by the file at `path` if there is one. `theme` overrides the file's
    /// choice.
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
        let defaults = TomlFile::of("the default config", DEFAULTS);
        for document in [defaults].into_iter().chain(users) {
            document.apply(|document| {
                let Written { stepper, keys } = document.parse()?;
                if let Some(name) = &stepper.theme {
                    theme::check_name(name.get_ref(), themes.as_deref())
                        .map_err(|error| error.at(document.span(name.span())))?;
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
        if let Some(word) = &written.strategy {
            let strategies: Vec<_> = STRATEGIES
                .iter()
                .filter(|strategy| !strategy.unifies())
                .map(|strategy| (strategy.name, strategy))
                .collect();
            self.strategy = document.choose("strategy", word, &strategies)?;
        }
        if let Some(word) = &written.detail {
            self.detail = document.choose("level of detail", word, DETAILS)?;
        }
        if let Some(word) = &written.encodings {
            self.spelling = document.choose("way to show encodings", word, SPELLINGS)?;
        }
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
