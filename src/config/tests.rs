//! Loading settings, keys and themes from a folder of the user's.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::{Color, Style};

use super::{Action, Config, THEMES};

/// Loads a config folder that holds these files. An error comes back as `file:line: message`.
fn load(files: &[(&str, &str)]) -> Result<Config, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("themes")).unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    Config::load(Some(&folder.path().join("config.toml")), None).map_err(|error| {
        let (file, bytes) = error.sources.locate(error.diagnostic.span).unwrap();
        format!(
            "{}:{}: {}",
            file.name.rsplit('/').next().unwrap(),
            file.place(bytes.start).line,
            error.diagnostic.message
        )
    })
}

fn action(config: &Config, code: KeyCode, modifiers: KeyModifiers) -> Option<Action> {
    config.keys.action(KeyEvent::new(code, modifiers))
}

#[test]
fn every_action_has_a_default_key_and_every_theme_loads() {
    let config = load(&[]).unwrap();
    assert!(
        Action::ALL
            .iter()
            .all(|&action| config.keys.labels(action).count() > 0)
    );
    assert_eq!(
        action(&config, KeyCode::Char('G'), KeyModifiers::SHIFT),
        Some(Action::End)
    );
    assert_eq!(
        action(&config, KeyCode::Char('g'), KeyModifiers::NONE),
        Some(Action::Start)
    );
    assert_eq!(
        action(&config, KeyCode::Char('?'), KeyModifiers::SHIFT),
        Some(Action::Help)
    );
    assert_eq!(
        action(&config, KeyCode::BackTab, KeyModifiers::SHIFT),
        Some(Action::PreviousPane)
    );
    assert!(
        THEMES
            .iter()
            .all(|(name, _)| Config::load(None, Some(name)).is_ok())
    );
}

#[test]
fn a_users_file_patches_the_defaults() {
    let config = load(&[
        (
            "config.toml",
            "\u{feff}[stepper]\r\nstrategy = 'name'\r\ntheme = 'mine'\r\n[keys]\r\nstep = 'p'",
        ),
        ("themes/mine.toml", "edge = 'red on #102030'"),
    ])
    .unwrap();
    assert_eq!(
        (config.strategy.name, config.play_interval.as_millis()),
        ("name", 700)
    );
    assert_eq!(
        action(&config, KeyCode::Char('p'), KeyModifiers::NONE),
        Some(Action::Step)
    );
    assert_eq!(action(&config, KeyCode::Right, KeyModifiers::NONE), None);
    assert_eq!(
        action(&config, KeyCode::Left, KeyModifiers::NONE),
        Some(Action::Back)
    );
    assert_eq!(
        config.theme.edge,
        Style::new().fg(Color::Red).bg(Color::Rgb(16, 32, 48))
    );
    assert_eq!(config.theme.muted, load(&[]).unwrap().theme.muted);
}

#[test]
fn an_error_is_reported_with_its_file_and_line() {
    for (text, expected) in [
        (
            "[stepper]\nstrategy = 'grpah'",
            "config.toml:2: there is no strategy called `grpah`",
        ),
        (
            "[stepper]\n\ntheme = 'neon'",
            "config.toml:3: there is no theme called `neon`",
        ),
        ("[stepper]\nmouse = 'no'", "config.toml:2: invalid type"),
        (
            "[stepper]\nspeed = 3",
            "config.toml:2: unknown field `speed`",
        ),
        (
            "[keys]\nstpe = 'x'",
            "config.toml:2: there is no action called `stpe`",
        ),
        (
            "[keys]\nstep = 'x'\nback = ['y', 'x']",
            "config.toml:3: `x` is already given to `step`",
        ),
        (
            "[keys]\nstep = 'hyper-x'",
            "config.toml:2: `hyper-x` is not a key",
        ),
        ("[keys]\nstep = '1'", "config.toml:2: `1` cannot be bound"),
        ("\n[keys", "config.toml:2: "),
        (
            "[stepper]\ntheme = 'dark'",
            "dark.toml:2: `blurple` is not a colour",
        ),
    ] {
        let found = load(&[
            ("config.toml", text),
            ("themes/dark.toml", "\nedge = 'bold blurple'"),
        ])
        .unwrap_err();
        assert!(found.starts_with(expected), "{found}");
    }
}
