//! A run for Graphviz: a cluster for each state.

use std::fmt::Write;

use super::figure::{detail, note};
use super::transcript::TraceDocument;
use crate::scene::shorten;
use crate::source::visible_char;

fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.chars()
            .map(visible_char)
            .collect::<String>()
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

pub fn graph(document: &TraceDocument) -> String {
    let mut text = format!("digraph {} {{\n", quoted(&document.title));
    text.push_str(
        "  graph [ordering=out, pack=16, packmode=array_tu4, fontname=monospace, color=gray80, ranksep=0.3];\n",
    );
    text.push_str(
        "  node [shape=plaintext, fontname=monospace, width=0.3, height=0.3];\n  edge [arrowsize=0.5, color=gray40];\n",
    );
    let states = document.sections.iter().flatten().flat_map(|transcript| {
        transcript
            .moments
            .iter()
            .map(move |moment| (transcript, moment))
    });
    for (number, (transcript, moment)) in states.enumerate() {
        let caption = format!(
            "{}, step {} {}",
            transcript.strategy,
            moment.step,
            moment.rule()
        );
        _ = writeln!(
            text,
            "  subgraph cluster_{number} {{\n    sortv={number}; label={} + \"\\n\" + {};",
            quoted(caption.trim_end()),
            quoted(&shorten(&moment.scene.line.string, 60))
        );
        for (index, vertex) in moment
            .scene
            .diagram(detail(&moment.scene))
            .vertices
            .iter()
            .enumerate()
        {
            let fill = [
                (vertex.marks.is_last(), "#b2f2bb"),
                (vertex.marks.is_next(), "#fcc2d7"),
            ]
            .into_iter()
            .find(|(applies, _)| *applies);
            let fill = fill.map_or(String::new(), |(_, colour)| {
                format!(", style=\"filled,rounded\", fillcolor=\"{colour}\"")
            });
            _ = writeln!(
                text,
                "    n{number}_{index} [label={}{fill}];",
                quoted(format!("{} {}", vertex.label, note(vertex)).trim_end())
            );
            for (position, child) in vertex.children.iter().enumerate() {
                let spine = if vertex.onward == Some(position) {
                    " [color=\"#d6336c\", penwidth=2]"
                } else {
                    ""
                };
                _ = writeln!(
                    text,
                    "    n{number}_{index} -> n{number}_{}{spine};",
                    child.0
                );
            }
        }
        text.push_str("  }\n");
    }
    text + "}"
}
