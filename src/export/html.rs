//! One page, with nothing outside it, that steps with the arrow keys.

use super::figure::Figure;
use super::svg::{self, Drawing, class, escaped};
use super::transcript::{TraceDocument, Transcript, runs};
use crate::scene::{Board, Panel, Row, Text, Tone};
use crate::timeline::Moment;

fn term(text: &Text) -> String {
    let span = |(text, glyph, is_next): (String, crate::draw::Glyph, bool)| match if is_next {
        "redex"
    } else {
        class(glyph.tone)
    } {
        "" => escaped(&text),
        class => format!(r#"<span class="{class}">{}</span>"#, escaped(&text)),
    };
    runs(text).into_iter().map(span).collect()
}

fn sentence(text: &Text) -> String {
    runs(text)
        .into_iter()
        .map(|(text, glyph, _)| {
            if glyph.tone == Tone::Quote {
                format!("<code>{}</code>", escaped(&text))
            } else {
                escaped(&text)
            }
        })
        .collect()
}

fn tables(board: &Board) -> String {
    let row = |row: &Row| {
        let class = [
            (row.is_faded, "muted"),
            (row.marks.is_next(), "redex"),
            (row.marks.is_last(), "written"),
        ]
        .into_iter()
        .find(|(applies, _)| *applies)
        .map_or("", |(_, class)| class);
        format!(
            r#"<tr class="{class}"><td>{}<td class="muted">{}"#,
            term(&row.text),
            escaped(&row.note)
        )
    };
    let table = |panel: &Panel| {
        format!(
            "<table><caption>{}</caption>{}</table>",
            escaped(&panel.title),
            panel.rows.iter().map(row).collect::<String>()
        )
    };
    board
        .tiers
        .iter()
        .map(|tier| {
            format!(
                r#"<div class="tier">{}</div>"#,
                tier.panels.iter().map(table).collect::<String>()
            )
        })
        .collect()
}

fn state(moment: &Moment, ending: Option<&str>) -> String {
    let picture = moment.scene.board.as_ref().map_or_else(
        || Drawing::of_figure(&Figure::of(&moment.scene)).element("", ""),
        tables,
    );
    let ending = ending.map_or(String::new(), |ending| {
        format!(r#" <span class="end">{}</span>"#, escaped(ending))
    });
    let (step, rule, term, sentence) = (
        moment.step,
        escaped(moment.rule()),
        term(&moment.scene.line),
        sentence(&moment.sentence()),
    );
    format!(
        "<div class=\"state\"><code><span class=\"muted\">{step} {rule}</span>  {term}</code><p class=\"sentence\">{sentence}{ending}</p>{picture}</div>\n"
    )
}

fn article(transcript: &Transcript) -> String {
    let states = transcript
        .moments
        .iter()
        .enumerate()
        .map(|(index, moment)| {
            state(
                moment,
                (index + 1 == transcript.moments.len()).then_some(&transcript.ending),
            )
        });
    format!(
        "<article><h2>{}</h2>\n{}</article>",
        escaped(&transcript.strategy),
        states.collect::<String>()
    )
}

pub fn page(document: &TraceDocument) -> String {
    let (frame, title) = (
        include_str!("page.html").replace("/* shared */", svg::STYLE),
        escaped(&document.title),
    );
    let controls = r#"<button value="-1">← back</button><button value="1">step →</button><input type="range" aria-label="step"><output></output>"#;
    let sections: String = document
        .sections
        .iter()
        .map(|section| {
            format!(
                "<section>{}</section>\n",
                section.iter().map(article).collect::<String>()
            )
        })
        .collect();
    frame.replacen(
        "<!-- content -->",
        &format!("<title>{title}</title>\n<header><h1>{title}</h1>{controls}</header>\n{sections}"),
        1,
    )
}
