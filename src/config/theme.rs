//! The look of each role that a cell can have.
//!
//! A *role* is what a cell is there for, such as `binder` or `redex`. A theme gives each a style.
//! The role `shared` has a list of styles, which shared nodes take in turn.

#![expect(clippy::disallowed_methods, reason = "it looks for theme files")]

use std::collections::BTreeMap;
use std::path::Path;

use ratatui::style::{Color, Modifier, Style};
use toml::{Spanned, Value};

use super::toml_file::{FileError, TomlFile, unknown};
use crate::draw::{Emphasis, Glyph};
use crate::scene::{Tag, Tone};
use crate::source::{Diagnostic, Sources};

/// The first is the one that all others patch.
pub const THEMES: &[(&str, &str)] = &[
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    (
        "colour-blind",
        include_str!("../../themes/colour-blind.toml"),
    ),
    ("monochrome", include_str!("../../themes/monochrome.toml")),
];

macro_rules! roles {
    ($($role:ident)*) => {
        #[derive(Clone, Debug, Default)]
        pub struct Theme {
            $(pub $role: Style,)*
            shared: Vec<Style>,
        }

        const ROLES: &[&str] = &[$(stringify!($role),)* "shared"];

        impl Theme {
            fn role_mut(&mut self, name: &str) -> Option<&mut Style> {
                match name {
                    $(stringify!($role) => Some(&mut self.$role),)*
                    _ => None,
                }
            }
        }
    };
}

roles! {
    text muted header border focus key good caution bad
    binder literal operator name constructor keyword quote
    redex redex_root redex_note spine culprit result result_root result_note
    new cut_loose renamed edge selected related
}

/// The names of the themes in `folder`. One that cannot be read has none.
fn themes_in(folder: &Path) -> Vec<String> {
    let Ok(files) = folder.read_dir() else {
        return Vec::new();
    };
    files
        .flatten()
        .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.into()))
        .collect()
}

pub(super) fn check_name(name: &str, folder: Option<&Path>) -> Result<(), Diagnostic> {
    let own = folder.map(themes_in).unwrap_or_default();
    let known = THEMES
        .iter()
        .map(|(name, _)| *name)
        .chain(own.iter().map(String::as_str));
    if known.clone().any(|theme| theme == name) {
        Ok(())
    } else {
        Err(unknown("theme", name, known))
    }
}

impl Theme {
    /// The default theme, patched by the built-in theme and then by the user's file of that name.
    pub fn load(name: &str, folder: Option<&Path>) -> Result<Theme, FileError> {
        check_name(name, folder)
            .map_err(|diagnostic| FileError::new(diagnostic, Sources::new(name, "")))?;
        let mut documents = Vec::new();
        for (position, &(built_in, text)) in THEMES.iter().enumerate() {
            let is_default = position == 0;
            if is_default || built_in == name {
                documents.push(TomlFile::of(built_in, text));
            }
        }
        if let Some(folder) = folder
            && let Some(own) = TomlFile::read(&folder.join(format!("{name}.toml")))?
        {
            documents.push(own);
        }
        let mut theme = Theme::default();
        for document in documents {
            document.apply(|document| theme.patch(document))?;
        }
        Ok(theme)
    }

    fn patch(&mut self, document: &TomlFile) -> Result<(), Diagnostic> {
        for (role, value) in document.parse::<BTreeMap<Spanned<String>, Spanned<Value>>>()? {
            let style = |written: &Value| {
                let words = written
                    .as_str()
                    .ok_or("a style is written in quotes, as in \"bold red\"".to_string());
                words
                    .and_then(parse_style)
                    .map_err(|why| document.error(value.span(), why))
            };
            match (self.role_mut(role.get_ref()), value.get_ref()) {
                (Some(slot), written) => *slot = style(written)?,
                (None, _) if role.get_ref() != "shared" => {
                    return Err(document.unknown("role", &role, ROLES.iter().copied()));
                }
                (None, Value::Array(styles)) if !styles.is_empty() => {
                    self.shared = styles.iter().map(style).collect::<Result<_, _>>()?
                }
                (None, written) => self.shared = vec![style(written)?],
            }
        }
        Ok(())
    }

    pub fn tone(&self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Binder => self.binder,
            Tone::Literal => self.literal,
            Tone::Operator => self.operator,
            Tone::Name => self.name,
            Tone::Constructor => self.constructor,
            Tone::Keyword => self.keyword,
            Tone::Muted => self.muted,
            Tone::Quote => self.quote,
            Tone::Shared(Tag(number)) => {
                self.shared[number.saturating_sub(1) as usize % self.shared.len()]
            }
        }
    }

    pub fn glyph(&self, glyph: Glyph) -> Style {
        let tone = self.tone(glyph.tone);
        let emphasis = match glyph.emphasis {
            Emphasis::None => return tone,
            Emphasis::CutLoose => return self.cut_loose,
            Emphasis::Redex => self.redex,
            Emphasis::EarlierRedex => Style::new().underlined(),
            Emphasis::ResultInRedex => self.result.underlined(),
            Emphasis::RedexRoot => self.redex_root,
            Emphasis::RedexNote => self.redex_note,
            Emphasis::Result => self.result,
            Emphasis::ResultRoot => self.result_root,
            Emphasis::ResultNote => self.result_note,
            Emphasis::Culprit => self.culprit,
            Emphasis::New => self.new,
            Emphasis::Edge | Emphasis::EarlierSpine => self.edge,
            Emphasis::Spine => self.spine,
            Emphasis::Renamed => self.renamed,
            Emphasis::Selected => self.selected,
            Emphasis::Related => self.related,
        };
        // A shared node keeps its colour through a highlight that only tints.
        match (glyph.tone, glyph.emphasis) {
            (Tone::Shared(_), Emphasis::Edge | Emphasis::Spine | Emphasis::EarlierSpine) => {
                emphasis.patch(tone).remove_modifier(Modifier::BOLD)
            }
            (Tone::Shared(_), Emphasis::Redex | Emphasis::Result) => emphasis.patch(tone),
            _ => tone.patch(emphasis),
        }
    }
}

/// Reads a style such as `bold red on black`.
fn parse_style(written: &str) -> Result<Style, String> {
    let colour = |word: &str| {
        word.parse::<Color>()
            .map_err(|_| format!("`{word}` is not a colour or an attribute"))
    };
    let mut style = Style::new();
    let mut words = written.split_whitespace();
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "strike" => style.add_modifier(Modifier::CROSSED_OUT),
            "on" => style.bg(colour(words.next().ok_or("`on` needs a colour after it")?)?),
            _ if style.fg.is_some() && colour(word).is_ok() => {
                return Err("a second colour needs `on` before it".into());
            }
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}
