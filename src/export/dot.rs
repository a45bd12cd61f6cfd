//! A run for Graphviz: a cluster for each state.

use std::fmt::Write;

use super::figure::{detail, note};
use super::transcript::TraceDocument;
use crate::scene::{Vertex, shorten};
use crate::source::visible_char;
use crate::timeline::Moment;

const DEFAULTS: &str = concat!(
    "  graph [ordering=out, pack=16, packmode=array_tu4, fontname=monospace, color=gray80, ",
    "ranksep=0.3];\n",
    "  node [shape=plaintext, fontname=monospace, width=0.3, height=0.3];\n",
    "  edge [arrowsize=0.5, color=gray40];\n",
);

fn quoted(text: &str) -> String {
    let visible: String = text.chars().map(visible_char).collect();
    let escaped = visible
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;");
    format!("\"{escaped}\"")
}

pub fn graph(document: &TraceDocument) -> String {
    let mut text = format!("digraph {} {{\n{DEFAULTS}", quoted(&document.title));
    let mut number = 0;
    for transcript in document.sections.iter().flatten() {
        for moment in &transcript.moments {
            write_cluster(&mut text, number, &transcript.strategy, moment);
            number += 1;
        }
    }
    text + "}"
}

/// `number` keeps the names of this state's nodes apart from those of the others.
fn write_cluster(text: &mut String, number: usize, strategy: &str, moment: &Moment) {
    let scene = &moment.scene;
    let caption = format!("{strategy}, step {} {}", moment.step, moment.rule());
    let caption = quoted(caption.trim_end());
    let term = quoted(&shorten(&scene.line.string, 60));
    _ = writeln!(text, "  subgraph cluster_{number} {{");
    _ = writeln!(
        text,
        "    sortv={number}; label={caption} + \"\\n\" + {term};"
    );
    for (index, vertex) in scene.diagram(detail(scene)).vertices.iter().enumerate() {
        let label = quoted(format!("{} {}", vertex.label, note(vertex)).trim_end());
        _ = writeln!(
            text,
            "    n{number}_{index} [label={label}{}];",
            fill(vertex)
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

/// The attributes that colour what the last step wrote, and the next redex.
fn fill(vertex: &Vertex) -> String {
    let colour = if vertex.marks.is_last() {
        "#b2f2bb"
    } else if vertex.marks.is_next() {
        "#fcc2d7"
    } else {
        return String::new();
    };
    format!(", style=\"filled,rounded\", fillcolor=\"{colour}\"")
}
