//! States as SVG: one for a page to embed, or a whole run as a strip of them.

use std::fmt::Write;

use super::figure::{Edge, Figure, Point};
use super::transcript::{Segment, TraceDocument, Transcript, segments};
use crate::scene::{Board, Row, Scene, Tone, shorten};
use crate::source::visible_char;

/// The size of a character, in pixels.
const CELL_WIDTH: f32 = 8.5;
const CELL_HEIGHT: f32 = 19.0;
/// The columns on each side of a figure.
const MARGIN: f32 = 5.0;
const LONGEST_LINE: usize = 100;

pub const STYLE: &str = "\
svg text{font:14px 'DejaVu Sans Mono',Menlo,Consolas,monospace;\
    fill:currentColor;white-space:pre}
svg .edge{fill:none;stroke:#8b93a1;stroke-width:1.2}svg .spine{stroke:#d6336c;stroke-width:2.4}\
    svg .shared{stroke:#1c7ed6}
svg .next{fill:#d6336c}svg .last{fill:#2b8a3e}svg .root{fill:#fff;font-weight:bold}\
    svg .note{font-size:12px}
.binder{color:#7057e8}.literal{color:#0c8599}.muted{color:#7d8591}\
    .tag{color:#1c7ed6;font-weight:bold}.strong{font-weight:bold}
.redex{color:#d6336c;text-decoration:underline}";

/// Text that stays text in XML and HTML.
pub fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars().map(visible_char) {
        match c {
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '&' => safe.push_str("&amp;"),
            '"' => safe.push_str("&quot;"),
            '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ => safe.push(c),
        }
    }
    safe
}

fn tone_class(tone: Tone) -> &'static str {
    match tone {
        Tone::Binder | Tone::Keyword => "binder",
        Tone::Literal | Tone::Constructor => "literal",
        Tone::Muted => "muted",
        Tone::Shared(_) => "tag",
        Tone::Quote | Tone::Name | Tone::Operator => "strong",
        Tone::Plain => "",
    }
}

pub fn segment_class(segment: &Segment) -> &'static str {
    if segment.is_next {
        "redex"
    } else {
        tone_class(segment.tone)
    }
}

/// A figure's column and row, in pixels.
fn pixels((x, y): (f32, f32)) -> (f32, f32) {
    ((x + MARGIN) * CELL_WIDTH, (y + 1.5) * CELL_HEIGHT)
}

/// Elements, and the columns and rows that they take up.
#[derive(Default)]
pub struct Drawing {
    elements: String,
    columns: f32,
    rows: f32,
}

impl Drawing {
    pub fn of_figure(figure: &Figure) -> Drawing {
        let mut drawing = Drawing {
            elements: String::new(),
            columns: figure.width + 2.0 * MARGIN,
            rows: figure.height + 2.0,
        };
        for edge in &figure.edges {
            drawing.add_edge(figure, edge);
        }
        for point in &figure.points {
            drawing.add_point(point);
        }
        drawing
    }

    fn add_edge(&mut self, figure: &Figure, edge: &Edge) {
        let curve = figure.curve(edge).map(pixels);
        let [a, b, c, d] = curve.map(|(x, y)| format!("{x:.0} {y:.0}"));
        let class = if edge.is_spine {
            " spine"
        } else if figure.is_shared(edge) {
            " shared"
        } else {
            ""
        };
        _ = write!(
            self.elements,
            r#"<path class="edge{class}" d="M{a}C{b} {c} {d}"/>"#
        );
    }

    fn add_point(&mut self, point: &Point) {
        let (x, y) = pixels((point.x, point.y));
        let half_width = (point.label.chars().count() as f32 / 2.0 + 0.7) * CELL_WIDTH;
        let highlight = if point.is_last {
            Some("last")
        } else if point.is_next {
            Some("next")
        } else {
            None
        };
        if let Some(class) = highlight {
            _ = write!(
                self.elements,
                r#"<rect class="{class}" x="{:.0}" y="{:.0}" width="{:.0}" height="18" rx="5"/>"#,
                x - half_width,
                y - 9.0,
                2.0 * half_width
            );
        }
        let class = match highlight {
            Some(_) => "root",
            None => tone_class(point.tone),
        };
        _ = write!(
            self.elements,
            r#"<text class="{class}" x="{x:.0}" y="{:.0}" text-anchor="middle">{}</text>"#,
            y + 5.0,
            escaped(&point.label)
        );
        if !point.note.is_empty() {
            _ = write!(
                self.elements,
                r#"<text class="note {}" x="{:.0}" y="{:.0}">{}</text>"#,
                highlight.unwrap_or("tag"),
                x + half_width + 3.0,
                y + 4.0,
                escaped(&point.note)
            );
        }
    }

    fn of_board(board: &Board) -> Drawing {
        let mut drawing = Drawing::default();
        for panel in board.tiers.iter().flat_map(|tier| &tier.panels) {
            drawing.add_line(&[(panel.title.clone(), "strong")]);
            for row in panel.rows.iter().take(40) {
                drawing.add_row(row);
            }
        }
        drawing
    }

    fn add_row(&mut self, row: &Row) {
        let mut pieces = vec![("  ".to_string(), "")];
        for segment in segments(&row.text) {
            let class = if row.is_faded {
                "muted"
            } else if row.marks.is_next() {
                "redex"
            } else {
                tone_class(segment.tone)
            };
            pieces.push((segment.text, class));
        }
        pieces.push((format!("  {}", row.note), "muted"));
        self.add_line(&pieces);
    }

    fn of_scene(scene: &Scene) -> Drawing {
        match &scene.board {
            Some(board) => Drawing::of_board(board),
            None => Drawing::of_figure(&Figure::of(scene)),
        }
    }

    /// A column with each state of a run, as a line and as a picture.
    fn of_transcript(transcript: &Transcript) -> Drawing {
        let mut column = Drawing::default();
        column.add_line(&[(transcript.strategy.clone(), "strong")]);
        for moment in &transcript.moments {
            column.rows += 0.5;
            let mut pieces = vec![(format!("{} {}  ", moment.step, moment.rule()), "muted")];
            for segment in segments(&moment.scene.line) {
                let class = segment_class(&segment);
                pieces.push((segment.text, class));
            }
            column.add_line(&pieces);
            column.place(&Drawing::of_scene(&moment.scene), 2.0, column.rows);
        }
        column.add_line(&[(transcript.ending.clone(), "strong")]);
        column
    }

    /// Adds a line at the bottom. Each piece is a text and its class.
    fn add_line(&mut self, pieces: &[(String, &str)]) {
        let mut room = LONGEST_LINE;
        self.rows += 1.0;
        let y = self.rows * CELL_HEIGHT;
        _ = write!(self.elements, r#"<text xml:space="preserve" y="{y:.0}">"#);
        for (text, class) in pieces {
            let text = if room > 0 {
                shorten(text, room)
            } else {
                String::new()
            };
            room -= text.chars().count();
            let text = escaped(&text);
            _ = write!(self.elements, r#"<tspan class="{class}">{text}</tspan>"#);
        }
        self.elements.push_str("</text>");
        self.columns = self.columns.max((LONGEST_LINE - room) as f32);
    }

    /// Puts another drawing with its corner at this column and row.
    fn place(&mut self, other: &Drawing, column: f32, row: f32) {
        _ = writeln!(
            self.elements,
            r#"<g transform="translate({:.0} {:.0})">{}</g>"#,
            column * CELL_WIDTH,
            row * CELL_HEIGHT,
            other.elements
        );
        self.columns = self.columns.max(column + other.columns);
        self.rows = self.rows.max(row + other.rows);
    }

    /// The whole as an `<svg>` element, with `head` before what is drawn.
    pub fn element(&self, attributes: &str, head: &str) -> String {
        let width = self.columns * CELL_WIDTH;
        let height = self.rows * CELL_HEIGHT;
        let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
        let view = format!(r#"viewBox="0 0 {width:.0} {height:.0}""#);
        let elements = &self.elements;
        format!("<svg{attributes} {size} {view}>{head}{elements}</svg>")
    }
}

/// Steps go downwards, and compared runs stand side by side.
pub fn strip(document: &TraceDocument) -> String {
    let mut page = Drawing::default();
    for section in &document.sections {
        let top = page.rows;
        let mut left = 2.0;
        for transcript in section {
            let column = Drawing::of_transcript(transcript);
            page.place(&column, left, top + 0.5);
            left += column.columns + 4.0;
        }
    }
    page.columns += 2.0;
    page.rows += 1.0;
    let title = escaped(&document.title);
    let background = r##"<rect width="100%" height="100%" fill="#fff"/>"##;
    let head = format!("<title>{title}</title><style>{STYLE}</style>{background}");
    page.element(r#" xmlns="http://www.w3.org/2000/svg""#, &head)
}
