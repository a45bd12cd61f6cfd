//! A run for Graphviz: a cluster for each state.

use std::fmt::Write;

use super::figure::{detail, picture};
use super::transcript::TraceDocument;
use crate::scene::{Tone, Vertex, shorten};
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
    let picture = picture(moment);
    for (index, node) in picture.nodes.iter().enumerate() {
        let label = quoted(node.text.trim());
        let fill = fill(&scene.diagram(detail(scene))[node.vertex]);
        _ = writeln!(text, "    n{number}_{index} [label={label}{fill}];");
    }
    if !picture.caption.is_empty() {
        let caption: String = picture
            .caption
            .iter()
            .flatten()
            .map(|glyph| glyph.symbol)
            .collect();
        _ = writeln!(text, "    was{number} [label={}];", quoted(&caption));
    }
    for edge in &picture.edges {
        let (from, to) = (edge.from, edge.to);
        let look = match (edge.is_spine, edge.tone) {
            (true, _) => " [color=\"#d6336c\", penwidth=2]",
            (false, Tone::Shared(_)) => " [color=\"#1c7ed6\"]",
            (false, _) => "",
        };
        _ = writeln!(text, "    n{number}_{from} -> n{number}_{to}{look};");
        // A list runs sideways.
        if edge.is_tail && picture.nodes[from].row == picture.nodes[to].row {
            _ = writeln!(
                text,
                "    {{ rank=same; n{number}_{from}; n{number}_{to} }}"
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
