//! States as SVG: one for a page to embed, or a whole run as a strip of them.

use std::fmt::Write;

use super::figure::{Figure, Highlight, Point, Run, Stroke};
use super::heaps::HeapsFigure;
use super::transcript::{Segment, TraceDocument, Transcript, segments};
use crate::scene::{Board, Row, Tag, Tone, shorten};
use crate::source::visible_char;
use crate::timeline::Moment;

/// The size of a character, in pixels.
const CELL_WIDTH: f32 = 8.5;
const CELL_HEIGHT: f32 = 19.0;
/// The columns on each side of a figure.
const MARGIN: f32 = 2.0;
/// The length and half the width of an arrowhead, in pixels.
const ARROWHEAD: Point = (8.0, 4.0);
const LONGEST_LINE: usize = 100;

/// Shared nodes take these in turn.
const SHARED_CLASSES: [&str; 4] = ["tag tag0", "tag tag1", "tag tag2", "tag tag3"];

pub const STYLE: &str = "\
svg text{font:14px 'DejaVu Sans Mono',Menlo,Consolas,monospace;\
    fill:currentColor;white-space:pre}
svg .edge{fill:none;stroke:currentColor;stroke-width:1.3;stroke-linejoin:round}\
    svg .arrow{fill:currentColor}svg .wire{color:#8b93a1}svg .spine{color:#d6336c;stroke-width:2.4}
svg .next{fill:#d6336c}svg .last{fill:#2b8a3e}svg .root{fill:#fff;font-weight:bold}
.tag0{color:#d9730d}.tag1{color:#1c7ed6}.tag2{color:#9c36b5}.tag3{color:#a07800}
.binder{color:#7057e8}.literal{color:#0c8599}.muted{color:#7d8591}\
    .tag{font-weight:bold}.strong{font-weight:bold}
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
        Tone::Shared(Tag(number)) => {
            SHARED_CLASSES[number.saturating_sub(1) as usize % SHARED_CLASSES.len()]
        }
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
fn pixels((x, y): Point) -> Point {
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
        for stroke in &figure.strokes {
            drawing.add_stroke(stroke);
        }
        for run in &figure.runs {
            drawing.add_run(run);
        }
        drawing
    }

    fn add_stroke(&mut self, stroke: &Stroke) {
        let class = match (stroke.is_spine, stroke.tone) {
            (true, Tone::Plain) => "spine".into(),
            (false, Tone::Plain) => "wire".into(),
            (true, tone) => format!(r#"{}" style="stroke-width:2.4"#, tone_class(tone)),
            (false, tone) => tone_class(tone).to_string(),
        };
        let points: Vec<Point> = stroke.points.iter().copied().map(pixels).collect();
        let listed = |points: &[Point]| -> String {
            points
                .iter()
                .map(|(x, y)| format!("{x:.0},{y:.0} "))
                .collect()
        };
        _ = write!(
            self.elements,
            r#"<polyline class="edge {class}" points="{}"/>"#,
            listed(&points)
        );
        if let (true, &[.., (from_x, from_y), (x, y)]) = (stroke.has_arrow, &points[..]) {
            let distance = (x - from_x).hypot(y - from_y);
            let (along_x, along_y) = ((x - from_x) / distance, (y - from_y) / distance);
            let (length, half) = ARROWHEAD;
            let barb = |side: f32| {
                (
                    x - length * along_x + side * along_y,
                    y - length * along_y - side * along_x,
                )
            };
            let head = listed(&[(x, y), barb(half), barb(-half)]);
            _ = write!(
                self.elements,
                r#"<polygon class="arrow {class}" points="{head}"/>"#
            );
        }
    }

    fn add_run(&mut self, run: &Run) {
        let (middle, y) = pixels(run.start);
        let x = middle - CELL_WIDTH / 2.0;
        let width = run.columns as f32 * CELL_WIDTH;
        let (background, class) = match run.highlight {
            Highlight::Next => (Some("next"), "root"),
            Highlight::Last => (Some("last"), "root"),
            Highlight::NextNote => (None, "next"),
            Highlight::LastNote => (None, "last"),
            Highlight::None => (None, tone_class(run.tone)),
        };
        if let Some(class) = background {
            let top = y - 9.0;
            _ = write!(
                self.elements,
                r#"<rect class="{class}" x="{x:.0}" y="{top:.0}" width="{width:.0}" height="18" rx="5"/>"#
            );
        }
        let baseline = y + 5.0;
        let text = escaped(&run.text);
        _ = write!(
            self.elements,
            r#"<text class="{class}" xml:space="preserve" x="{x:.1}" y="{baseline:.0}">{text}</text>"#
        );
    }

    fn of_board(moment: &Moment, board: &Board) -> Drawing {
        if let Some(HeapsFigure {
            elements,
            columns,
            rows,
        }) = HeapsFigure::of(moment)
        {
            return Drawing {
                elements,
                columns,
                rows,
            };
        }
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

    fn of_moment(moment: &Moment) -> Drawing {
        match &moment.scene.board {
            Some(board) => Drawing::of_board(moment, board),
            None => Drawing::of_figure(&Figure::of(moment)),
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
            column.place(&Drawing::of_moment(moment), 2.0, column.rows);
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
