//! One page, with nothing outside it, that steps with the arrow keys. Its style and its script are
//! in `page.html`.

use std::fmt::Write;

use super::figure::Figure;
use super::heaps::HeapsFigure;
use super::svg::{self, Drawing, escaped, segment_class};
use super::transcript::{TraceDocument, Transcript, segments};
use crate::scene::{Board, Panel, Row, Text, Tone};
use crate::timeline::Moment;

const CONTROLS: &str = concat!(
    r#"<button value="-1">← back</button><button value="1">step →</button>"#,
    r#"<input type="range" aria-label="step"><output></output>"#,
);

fn term(text: &Text) -> String {
    let mut html = String::new();
    for segment in segments(text) {
        let text = escaped(&segment.text);
        match segment_class(&segment) {
            "" => html.push_str(&text),
            class => _ = write!(html, r#"<span class="{class}">{text}</span>"#),
        }
    }
    html
}

fn sentence(text: &Text) -> String {
    let mut html = String::new();
    for segment in segments(text) {
        let text = escaped(&segment.text);
        if segment.tone == Tone::Quote {
            _ = write!(html, "<code>{text}</code>");
        } else {
            html.push_str(&text);
        }
    }
    html
}

fn table_row(row: &Row) -> String {
    let class = if row.is_faded {
        "muted"
    } else if row.marks.is_next() {
        "redex"
    } else if row.marks.is_last() {
        "written"
    } else {
        ""
    };
    let term = term(&row.text);
    let note = escaped(&row.note);
    format!(r#"<tr class="{class}"><td>{term}<td class="muted">{note}"#)
}

fn table(panel: &Panel) -> String {
    let title = escaped(&panel.title);
    let rows: String = panel.rows.iter().map(table_row).collect();
    format!("<table><caption>{title}</caption>{rows}</table>")
}

fn tables(board: &Board) -> String {
    let mut html = String::new();
    for tier in &board.tiers {
        let tables: String = tier.panels.iter().map(table).collect();
        _ = write!(html, r#"<div class="tier">{tables}</div>"#);
    }
    html
}

fn state(moment: &Moment, ending: Option<&str>) -> String {
    let picture = match &moment.scene.board {
        Some(_) if let Some(heaps) = HeapsFigure::of(moment) => heaps.element(),
        Some(board) => tables(board),
        None => Drawing::of_figure(&Figure::of(moment)).element("", ""),
    };
    let ending = match ending {
        Some(ending) => format!(r#" <span class="end">{}</span>"#, escaped(ending)),
        None => String::new(),
    };
    let step = moment.step;
    let rule = escaped(moment.rule());
    let term = term(&moment.scene.line);
    let sentence = sentence(&moment.sentence());
    format!(
        "<div class=\"state\"><code><span class=\"muted\">{step} {rule}</span>  {term}</code>\
         <p class=\"sentence\">{sentence}{ending}</p>{picture}</div>\n"
    )
}

fn article(transcript: &Transcript) -> String {
    let mut html = format!("<article><h2>{}</h2>\n", escaped(&transcript.strategy));
    if let Some((last, earlier)) = transcript.moments.split_last() {
        for moment in earlier {
            html.push_str(&state(moment, None));
        }
        html.push_str(&state(last, Some(&transcript.ending)));
    }
    html + "</article>"
}

pub fn page(document: &TraceDocument) -> String {
    let title = escaped(&document.title);
    let mut content = format!("<title>{title}</title>\n");
    _ = writeln!(content, "<header><h1>{title}</h1>{CONTROLS}</header>");
    for section in &document.sections {
        let articles: String = section.iter().map(article).collect();
        _ = writeln!(content, "<section>{articles}</section>");
    }
    include_str!("page.html")
        .replace("/* shared */", svg::STYLE)
        .replacen("<!-- content -->", &content, 1)
}
