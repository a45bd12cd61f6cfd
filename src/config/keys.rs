//! Which key does what.

use std::collections::BTreeMap;

use crokey::{KeyCombination, OneToThree};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use toml::{Spanned, Value};

use super::{Action, TomlFile};
use crate::source::Diagnostic;

/// The `[keys]` table: for the name of an action, a key or a list of keys.
pub(super) type WrittenKeys = BTreeMap<Spanned<String>, Spanned<Value>>;

#[derive(Clone, Debug, Default)]
pub struct Keymap {
    /// An action's first key is the one the footer shows.
    bindings: Vec<(KeyCombination, Action)>,
}

impl Keymap {
    /// An action that is named loses its earlier keys, and a key that is given loses its earlier
    /// action.
    pub(super) fn patch(
        &mut self,
        written: &WrittenKeys,
        document: &TomlFile,
    ) -> Result<(), Diagnostic> {
        let actions: Vec<(&str, Action)> = Action::ALL
            .iter()
            .map(|&action| (action.description().name, action))
            .collect();
        // In the order of the file, so that a clash is reported at the later of the two.
        let mut entries: Vec<_> = written.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        let mut given: Vec<(KeyCombination, Action)> = Vec::new();
        for (name, keys) in entries {
            let action = document.choose("action", name, &actions)?;
            self.bindings.retain(|(_, bound)| *bound != action);
            let listed = match keys.get_ref() {
                Value::Array(several) => several.as_slice(),
                one => std::slice::from_ref(one),
            };
            for key in listed {
                let spelling = key.as_str().ok_or_else(|| {
                    document.error(keys.span(), "a key is written in quotes, as in \"x\"")
                })?;
                let key = parse(spelling)
                    .map_err(|why| document.error(keys.span(), format!("`{spelling}` {why}")))?;
                if let Some((_, other)) = given
                    .iter()
                    .find(|(taken, other)| *taken == key && *other != action)
                {
                    let message = format!(
                        "`{spelling}` is already given to `{}`",
                        other.description().name
                    );
                    return Err(document.error(keys.span(), message));
                }
                given.push((key, action));
            }
        }
        self.bindings
            .retain(|(key, _)| given.iter().all(|(taken, _)| taken != key));
        self.bindings.extend(given);
        Ok(())
    }

    pub fn action(&self, mut event: KeyEvent) -> Option<Action> {
        // Terminals differ on whether `?` comes with shift.
        if matches!(event.code, KeyCode::Char(c) if !c.is_ascii_alphabetic()) {
            event.modifiers.remove(KeyModifiers::SHIFT);
        }
        let pressed = KeyCombination::from(event);
        self.bindings
            .iter()
            .find(|(key, _)| *key == pressed)
            .map(|&(_, action)| action)
    }

    /// The keys of an action, as a person would name them.
    pub fn labels(&self, action: Action) -> impl Iterator<Item = String> {
        self.bindings
            .iter()
            .filter(move |(_, bound)| *bound == action)
            .map(|(key, _)| label(*key))
    }

    pub fn label(&self, action: Action) -> String {
        self.labels(action)
            .next()
            .unwrap_or_else(|| format!("the key for `{}`", action.description().name))
    }
}

fn parse(spelling: &str) -> Result<KeyCombination, &'static str> {
    let mut characters = spelling.chars();
    let key = match (characters.next(), characters.next()) {
        (Some('0'..='9'), None) => return Err("cannot be bound: digits make a count"),
        // crokey would read `G` as `g`.
        (Some(c), None) => KeyCombination::from(KeyEvent::from(KeyCode::Char(c))),
        _ if spelling.eq_ignore_ascii_case("shift-tab") => {
            KeyCombination::new(KeyCode::BackTab, KeyModifiers::SHIFT)
        }
        _ => crokey::parse(spelling).map_err(|_| "is not a key")?,
    };
    match key.codes {
        OneToThree::One(KeyCode::Char('c')) if key.modifiers == KeyModifiers::CONTROL => {
            Err("cannot be bound: it always quits")
        }
        OneToThree::One(_) => Ok(key),
        _ => Err("is more than one key"),
    }
}

fn label(key: KeyCombination) -> String {
    let name: String = match *key.codes.first() {
        KeyCode::Left => "←".into(),
        KeyCode::Right => "→".into(),
        KeyCode::Up => "↑".into(),
        KeyCode::Down => "↓".into(),
        KeyCode::BackTab => "Tab".into(),
        KeyCode::PageUp => "PgUp".into(),
        KeyCode::PageDown => "PgDn".into(),
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(c) => c.into(),
        KeyCode::F(number) => format!("F{number}"),
        other => format!("{other:?}"),
    };
    // A character shows by itself whether it is shifted.
    let shows_shift = !matches!(key.codes.first(), KeyCode::Char(_));
    let mut label = String::new();
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        label.push_str("Ctrl-");
    }
    if key.modifiers.contains(KeyModifiers::ALT) {
        label.push_str("Alt-");
    }
    if shows_shift && key.modifiers.contains(KeyModifiers::SHIFT) {
        label.push_str("Shift-");
    }
    label.push_str(&name);
    label
}
