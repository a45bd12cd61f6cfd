//! The picture of the heaps as SVG. It is the terminal's, with its lines and arrowheads as shapes.

use std::fmt::Write;

use super::svg::escaped;
use crate::draw::heaps::{self, Picked};
use crate::draw::{Emphasis, Glyph, width};
use crate::scene::{Tag, Tone};

/// The size of a character, in pixels.
const CELL_WIDTH: f32 = 8.5;
const CELL_HEIGHT: f32 = 19.0;
/// The columns and rows of the picture, and the most cells that look well in them.
const SIZES: [(usize, usize, usize); 3] = [(92, 22, 6), (110, 30, 16), (132, 42, usize::MAX)];
use crate::timeline::Moment;

const LAST: &str = "#2b8a3e";
const NEXT: &str = "#d6336c";
const MUTED: &str = "#7d8591";
const CELL_COLOURS: [&str; 5] = ["#d9770b", "#1c7ed6", "#9c4fe0", "#a07800", "#5c6cf0"];

/// SVG elements, and the columns and rows that they take up.
pub struct HeapsFigure {
    pub elements: String,
    pub columns: f32,
    pub rows: f32,
}

impl HeapsFigure {
    /// `None` for a state that has no heaps, or too many cells in them.
    pub fn of(moment: &Moment) -> Option<HeapsFigure> {
        let picture = moment.scene.board.as_ref()?.heaps.as_ref()?;
        let was = moment
            .account
            .as_ref()
            .map(|account| account.redex.as_str());
        let mut sizes = SIZES
            .iter()
            .filter(|&&(_, _, most)| picture.cells().count() <= most);
        sizes.find_map(|&(columns, rows, _)| {
            let drawn = heaps::picture(picture, was, columns, rows, Picked::default())?;
            let mut figure = HeapsFigure {
                elements: String::new(),
                columns: columns as f32,
                rows: rows as f32 + 1.0,
            };
            for (row, glyphs) in drawn.rows.iter().enumerate() {
                figure.add_row(glyphs, (row as f32 + 1.0) * CELL_HEIGHT);
            }
            Some(figure)
        })
    }

    /// The whole as an `<svg>` element.
    pub fn element(&self) -> String {
        let width = self.columns * CELL_WIDTH;
        let height = self.rows * CELL_HEIGHT;
        let elements = &self.elements;
        format!(
            r#"<svg width="{width}" height="{height}" viewBox="0 0 {width} {height}">{elements}</svg>"#
        )
    }

    /// `y` is the middle of the row.
    fn add_row(&mut self, glyphs: &[Glyph], y: f32) {
        let is_alike = |one: &Glyph, next: &Glyph| {
            let is_text = shape(one.symbol).is_none() && shape(next.symbol).is_none();
            let is_rule = one.symbol == next.symbol && matches!(one.symbol, '─' | '━' | '╌');
            (one.tone, one.emphasis) == (next.tone, next.emphasis) && (is_text || is_rule)
        };
        let mut x = 0.0;
        for run in glyphs.chunk_by(is_alike) {
            let length = width(run) as f32 * CELL_WIDTH;
            match shape(run[0].symbol) {
                Some(_) if run.len() > 1 => self.add_shape(run[0], (x, y), &format!("h{length}")),
                Some(path) => self.add_shape(run[0], (x + CELL_WIDTH / 2.0, y), path),
                None => self.add_text(run, x, y),
            }
            x += length;
        }
    }

    fn add_shape(&mut self, glyph: Glyph, (x, y): (f32, f32), path: &str) {
        let colour = colour(glyph);
        let is_solid = matches!(glyph.symbol, '●' | '▲' | '▼' | '◀' | '▶');
        let fill = if is_solid { colour } else { "none" };
        let stroke = match glyph.symbol {
            '━' | '┃' | '┏' | '┓' | '┗' | '┛' => r#"stroke-width="2.6""#,
            '╌' | '╎' => r#"stroke-dasharray="4.25""#,
            _ => r#"stroke-width="1.4""#,
        };
        _ = write!(
            self.elements,
            r#"<path d="M{x} {y}{path}" fill="{fill}" stroke="{colour}" {stroke}/>"#
        );
    }

    fn add_text(&mut self, run: &[Glyph], x: f32, y: f32) {
        let indentation = run.iter().take_while(|glyph| glyph.symbol == ' ').count();
        let Some(last) = run.iter().rposition(|glyph| glyph.symbol != ' ') else {
            return;
        };
        let run = &run[indentation..=last];
        let x = x + indentation as f32 * CELL_WIDTH;
        let length = width(run) as f32 * CELL_WIDTH;
        let mut fill = colour(run[0]);
        if matches!(run[0].emphasis, Emphasis::ResultRoot | Emphasis::RedexRoot) {
            _ = write!(
                self.elements,
                r#"<rect x="{}" y="{}" width="{}" height="17" rx="4" fill="{fill}"/>"#,
                x - 2.0,
                y - 8.5,
                length + 4.0
            );
            fill = "#fff";
        }
        let weight = match run[0].tone {
            Tone::Name | Tone::Shared(_) => ";font-weight:bold",
            _ => "",
        };
        let text: String = run.iter().map(|glyph| glyph.symbol).collect();
        _ = write!(
            self.elements,
            r#"<text x="{x}" y="{}" textLength="{length}" style="fill:{fill}{weight}">{}</text>"#,
            y + 5.0,
            escaped(&text)
        );
    }
}

fn colour(glyph: Glyph) -> &'static str {
    match (glyph.emphasis, glyph.tone) {
        (Emphasis::ResultRoot | Emphasis::ResultNote | Emphasis::New, _) => LAST,
        (Emphasis::RedexRoot | Emphasis::RedexNote, _) => NEXT,
        (Emphasis::CutLoose, _) => MUTED,
        (_, Tone::Shared(Tag(number))) => {
            CELL_COLOURS[number.saturating_sub(1) as usize % CELL_COLOURS.len()]
        }
        (Emphasis::Edge, _) | (_, Tone::Muted) => MUTED,
        (_, Tone::Keyword) => "#7057e8",
        _ => "currentColor",
    }
}

/// The path that a character of a line stands for, from the middle of its cell.
fn shape(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '─' | '━' | '╌' => "m-4.25 0h8.5",
        '│' | '┃' | '╎' => "m0-9.5v19",
        '┌' | '┏' => "m0 9.5v-9.5h4.25",
        '┐' | '┓' => "m0 9.5v-9.5h-4.25",
        '└' | '┗' => "m0-9.5v9.5h4.25",
        '┘' | '┛' => "m0-9.5v9.5h-4.25",
        '╭' => "m0 9.5q0-9.5 4.25-9.5",
        '╮' => "m0 9.5q0-9.5-4.25-9.5",
        '╰' => "m0-9.5q0 9.5 4.25 9.5",
        '╯' => "m0-9.5q0 9.5-4.25 9.5",
        '├' => "m0-9.5v19m0-9.5h4.25",
        '┤' => "m0-9.5v19m0-9.5h-4.25",
        '┬' => "m-4.25 0h8.5m-4.25 0v9.5",
        '┴' => "m-4.25 0h8.5m-4.25 0v-9.5",
        '┼' => "m-4.25 0h8.5m-4.25-9.5v19",
        '●' => "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
        '▲' => "m0 9.5v-9.5h-4l4-10l4 10h-4",
        '▼' => "m0-9.5v9.5h-4l4 10l4-10h-4",
        '◀' => "m4.25-4l-10 4l10 4z",
        '▶' => "m-4.25-4l10 4l-10 4z",
        _ => return None,
    })
}
