//! States as SVG: one for a page to embed, or a whole run as a strip of them.

use std::fmt::Write;

use super::figure::Figure;
use super::transcript::{TraceDocument, runs};
use crate::scene::{Board, Scene, Tone, shorten};
use crate::source::visible_char;

/// The size of a character.
const CELL: (f32, f32) = (8.5, 19.0);
const MARGIN: f32 = 5.0;
const LONGEST_LINE: usize = 100;

pub const STYLE: &str = "\
svg text{font:14px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:currentColor;white-space:pre}
svg .edge{fill:none;stroke:#8b93a1;stroke-width:1.2}svg .spine{stroke:#d6336c;stroke-width:2.4}svg .shared{stroke:#1c7ed6}
svg .next{fill:#d6336c}svg .last{fill:#2b8a3e}svg .root{fill:#fff;font-weight:bold}svg .note{font-size:12px}
.binder{color:#7057e8}.literal{color:#0c8599}.muted{color:#7d8591}.tag{color:#1c7ed6;font-weight:bold}.strong{font-weight:bold}
.redex{color:#d6336c;text-decoration:underline}";

/// Text that stays text in XML and HTML.
pub fn escaped(text: &str) -> String {
    text.chars()
        .map(visible_char)
        .fold(String::new(), |safe, c| match c {
            '<' => safe + "&lt;",
            '>' => safe + "&gt;",
            '&' => safe + "&amp;",
            '"' => safe + "&quot;",
            '\u{fffe}' | '\u{ffff}' => safe + "\u{fffd}",
            _ => safe + c.encode_utf8(&mut [0; 4]),
        })
}

pub fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Binder | Tone::Keyword => "binder",
        Tone::Literal | Tone::Constructor => "literal",
        Tone::Muted => "muted",
        Tone::Shared(_) => "tag",
        Tone::Quote | Tone::Name | Tone::Operator => "strong",
        Tone::Plain => "",
    }
}

/// Elements, and the columns and rows that they take up.
pub struct Drawing {
    elements: String,
    size: (f32, f32),
}

impl Drawing {
    pub fn of_figure(figure: &Figure) -> Drawing {
        let (mut elements, at) = (String::new(), |(x, y): (f32, f32)| {
            ((x + MARGIN) * CELL.0, (y + 1.5) * CELL.1)
        });
        for edge in &figure.edges {
            let is_shared = figure
                .edges
                .iter()
                .filter(|other| other.to == edge.to)
                .count()
                > 1;
            let [a, b, c, d] = figure
                .curve(edge)
                .map(at)
                .map(|(x, y)| format!("{x:.0} {y:.0}"));
            let class = if edge.is_spine {
                " spine"
            } else if is_shared {
                " shared"
            } else {
                ""
            };
            _ = write!(
                elements,
                r#"<path class="edge{class}" d="M{a}C{b} {c} {d}"/>"#
            );
        }
        for point in &figure.points {
            let ((x, y), half) = (
                at((point.x, point.y)),
                (point.label.chars().count() as f32 / 2.0 + 0.7) * CELL.0,
            );
            let root = [(point.is_last, "last"), (point.is_next, "next")]
                .into_iter()
                .find(|(applies, _)| *applies)
                .map(|(_, class)| class);
            if let Some(class) = root {
                _ = write!(
                    elements,
                    r#"<rect class="{class}" x="{:.0}" y="{:.0}" width="{:.0}" height="18" rx="5"/>"#,
                    x - half,
                    y - 9.0,
                    2.0 * half
                );
            }
            let class = root.map_or(class(point.tone), |_| "root");
            _ = write!(
                elements,
                r#"<text class="{class}" x="{x:.0}" y="{:.0}" text-anchor="middle">{}</text>"#,
                y + 5.0,
                escaped(&point.label)
            );
            if !point.note.is_empty() {
                _ = write!(
                    elements,
                    r#"<text class="note {}" x="{:.0}" y="{:.0}">{}</text>"#,
                    root.unwrap_or("tag"),
                    x + half + 3.0,
                    y + 4.0,
                    escaped(&point.note)
                );
            }
        }
        Drawing {
            elements,
            size: (figure.width + 2.0 * MARGIN, figure.height + 2.0),
        }
    }

    fn of_board(board: &Board) -> Drawing {
        let mut drawing = Drawing {
            elements: String::new(),
            size: (0.0, 0.0),
        };
        for panel in board.tiers.iter().flat_map(|tier| &tier.panels) {
            drawing.add_line(&[(panel.title.clone(), "strong")]);
            for row in panel.rows.iter().take(40) {
                let pieces = runs(&row.text).into_iter().map(|(text, glyph, _)| {
                    (
                        text,
                        if row.is_faded {
                            "muted"
                        } else if row.marks.is_next() {
                            "redex"
                        } else {
                            class(glyph.tone)
                        },
                    )
                });
                drawing.add_line(
                    &[("  ".into(), "")]
                        .into_iter()
                        .chain(pieces)
                        .chain([(format!("  {}", row.note), "muted")])
                        .collect::<Vec<_>>(),
                );
            }
        }
        drawing
    }

    fn of_scene(scene: &Scene) -> Drawing {
        scene
            .board
            .as_ref()
            .map_or_else(|| Drawing::of_figure(&Figure::of(scene)), Drawing::of_board)
    }

    fn add_line(&mut self, pieces: &[(String, &str)]) {
        let mut room = LONGEST_LINE;
        self.size.1 += 1.0;
        _ = write!(
            self.elements,
            r#"<text xml:space="preserve" y="{:.0}">"#,
            self.size.1 * CELL.1
        );
        for (text, class) in pieces {
            let text = if room > 0 {
                shorten(text, room)
            } else {
                String::new()
            };
            room -= text.chars().count();
            _ = write!(
                self.elements,
                r#"<tspan class="{class}">{}</tspan>"#,
                escaped(&text)
            );
        }
        self.elements.push_str("</text>");
        self.size.0 = self.size.0.max((LONGEST_LINE - room) as f32);
    }

    /// Puts another drawing with its corner at this column and row.
    fn place(&mut self, other: &Drawing, (x, y): (f32, f32)) {
        _ = writeln!(
            self.elements,
            r#"<g transform="translate({:.0} {:.0})">{}</g>"#,
            x * CELL.0,
            y * CELL.1,
            other.elements
        );
        self.size = (
            self.size.0.max(x + other.size.0),
            self.size.1.max(y + other.size.1),
        );
    }

    pub fn element(&self, attributes: &str, head: &str) -> String {
        let (width, height) = (self.size.0 * CELL.0, self.size.1 * CELL.1);
        format!(
            r#"<svg{attributes} width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">{head}{}</svg>"#,
            self.elements
        )
    }
}

/// Steps go downwards, and compared runs stand side by side.
pub fn strip(document: &TraceDocument) -> String {
    let blank = || Drawing {
        elements: String::new(),
        size: (0.0, 0.0),
    };
    let mut page = blank();
    for section in &document.sections {
        let (top, mut left) = (page.size.1, 2.0);
        for transcript in section {
            let mut column = blank();
            column.add_line(&[(transcript.strategy.clone(), "strong")]);
            for moment in &transcript.moments {
                column.size.1 += 0.5;
                let term = runs(&moment.scene.line)
                    .into_iter()
                    .map(|(text, glyph, is_next)| {
                        (text, if is_next { "redex" } else { class(glyph.tone) })
                    });
                column.add_line(
                    &[(format!("{} {}  ", moment.step, moment.rule()), "muted")]
                        .into_iter()
                        .chain(term)
                        .collect::<Vec<_>>(),
                );
                column.place(&Drawing::of_scene(&moment.scene), (2.0, column.size.1));
            }
            column.add_line(&[(transcript.ending.clone(), "strong")]);
            page.place(&column, (left, top + 0.5));
            left += column.size.0 + 4.0;
        }
    }
    page.size = (page.size.0 + 2.0, page.size.1 + 1.0);
    let head = format!(
        r##"<title>{}</title><style>{STYLE}</style><rect width="100%" height="100%" fill="#fff"/>"##,
        escaped(&document.title)
    );
    page.element(r#" xmlns="http://www.w3.org/2000/svg""#, &head)
}
