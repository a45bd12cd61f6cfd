//! A run as a document for pdflatex: the steps with each redex underlined, the derivation, and the first few pictures.

use std::fmt::Write;

use super::figure::Figure;
use super::transcript::{TraceDocument, Transcript, runs};
use crate::scene::{Board, Derivation, Text, shorten};

const MOST_PICTURES: usize = 12;
/// A derivation with more judgements is a list, since its tree would not fit a page.
const LARGEST_TREE: usize = 14;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,tikz}
\setlength{\parindent}{0pt}
\newcommand{\step}[3]{\par\smallskip\hangindent=9em\makebox[2em][r]{#1}\quad\makebox[6em][l]{\small #2}{\ttfamily #3}\par}
\newcommand{\redex}[1]{\underline{\vphantom{(}#1}}
\newcommand{\fitted}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
\begin{document}
\raggedright
";

#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('λ', r"\lambda"), ('α', r"\alpha"), ('β', r"\beta"), ('η', r"\eta"), ('σ', r"\sigma"), ('φ', r"\varphi"), ('Γ', r"\Gamma"),
    ('Ω', r"\Omega"), ('→', r"\rightarrow"), ('↦', r"\mapsto"), ('⇓', r"\Downarrow"), ('↓', r"\downarrow"), ('⊥', r"\bot"),
    ('□', r"\square"), ('…', r"\ldots"), ('≐', r"\doteq"), ('∀', r"\forall"), ('·', r"\cdot"), ('‹', r"\langle"), ('›', r"\rangle"),
    ('⟨', r"\langle"), ('⟩', r"\rangle"), ('⟦', r"[\!["), ('⟧', r"]\!]"), ('≤', r"\leq"), ('¬', r"\neg"), ('∧', r"\wedge"),
    ('∨', r"\vee"), ('∘', r"\circ"),  ('⏎', r"\hookleftarrow"), ('\n', r"\hookleftarrow"), ('∅', r"\emptyset"), 
];

/// Text that stays text in a typewriter font. What pdflatex has no glyph for is given by its number.
fn escaped(text: &str) -> String {
    text.chars().fold(String::new(), |safe, c| {
        safe + &match c {
            ' ' => r"\ ".into(),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
                format!(r"\symbol{{{}}}", c as u32)
            }
            '!'..='}' => c.into(),
            // These draw a tape, and must be as wide as a letter.
            '│' => "|".into(),
            '─' => "-{}".into(),
            '┬' | '┴' => "+".into(),
            '▲' => r"\symbol{94}".into(),
            '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
            _ if let Some((_, command)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == c) => {
                format!("${command}$")
            }
            _ => format!(r"{{\small[U+{:04X}]}}", c as u32),
        }
    })
}

fn typed(text: &str) -> String {
    format!(r"\texttt{{{}}}", escaped(text))
}

/// The redex is underlined a word at a time, so that lines can break inside it.
fn term(text: &Text) -> String {
    let runs = runs(text);
    let piece = |alike: &[(String, crate::draw::Glyph, bool)]| {
        let text: String = alike.iter().map(|(text, ..)| text.as_str()).collect();
        let words = text.split_inclusive(' ').map(|word| {
            if alike[0].2 {
                format!(r"\redex{{{}}}\allowbreak{{}}", escaped(word))
            } else {
                escaped(word)
            }
        });
        words
            .collect::<Vec<_>>()
            .chunks(12)
            .map(<[String]>::concat)
            .collect::<Vec<_>>()
            .join("%\n")
    };
    runs.chunk_by(|one, next| one.2 == next.2)
        .map(piece)
        .collect()
}

fn picture(figure: &Figure) -> String {
    let mut text = String::from(
        "\\begin{tikzpicture}[x=0.55em, y=-1.1em, baseline=0pt, every node/.style={inner sep=2pt, font=\\ttfamily}]\n",
    );
    for edge in &figure.edges {
        let [a, b, c, d] = figure.curve(edge).map(|(x, y)| format!("({x:.1},{y:.1})"));
        _ = writeln!(
            text,
            r"\draw[{}] {a} .. controls {b} and {c} .. {d};",
            if edge.is_spine { "very thick" } else { "gray" }
        );
    }
    for point in &figure.points {
        let frame = [
            (point.is_next, "draw, "),
            (point.is_last, "fill=black!15, "),
        ]
        .into_iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, style)| style)
        .collect::<String>();
        _ = writeln!(
            text,
            r"\node[{frame}rounded corners=2pt] (n) at ({:.1},{:.1}) {{{}}};",
            point.x,
            point.y,
            escaped(&point.label)
        );
        if !point.note.is_empty() {
            _ = writeln!(
                text,
                r"\node[right] at (n.east) {{\scriptsize {}}};",
                escaped(&point.note)
            );
        }
    }
    text + r"\end{tikzpicture}"
}

fn tables(board: &Board) -> String {
    let mut text = String::from("\\begin{tabular}[t]{ll}\n");
    for panel in board.tiers.iter().flat_map(|tier| &tier.panels) {
        _ = writeln!(text, r"\hline {} \\", typed(&panel.title));
        panel.rows.iter().take(12).for_each(|row| {
            _ = writeln!(
                text,
                r"\quad{} & {} \\",
                typed(&shorten(&row.text.string, 70)),
                typed(&row.note)
            )
        });
    }
    text + r"\end{tabular}"
}

fn derivation(derivation: &Derivation) -> String {
    let claim = |judgement: &crate::scene::Judgement| {
        typed(&(shorten(&judgement.claim, 200) + if judgement.is_open { "?" } else { "" }))
    };
    if derivation.judgements.len() > LARGEST_TREE {
        let line = |judgement: &crate::scene::Judgement| {
            format!(
                "\\par\\hspace*{{{}em}}{{\\small ({}) {}}}\n",
                judgement.depth.min(25),
                judgement.rule,
                claim(judgement)
            )
        };
        return derivation.judgements.iter().take(500).map(line).collect();
    }
    // Read backwards, a judgement's premises are the deeper ones that have just been finished.
    let mut finished: Vec<(usize, String)> = Vec::new();
    for judgement in derivation.judgements.iter().rev() {
        let premises: Vec<String> =
            std::iter::from_fn(|| finished.pop_if(|(depth, _)| *depth > judgement.depth))
                .map(|(_, premise)| premise)
                .collect();
        finished.push((
            judgement.depth,
            format!(
                "\\dfrac{{{}}}{{\\text{{{}}}}}\\,\\text{{\\scriptsize {}}}%\n",
                premises.join(r"\qquad "),
                claim(judgement),
                judgement.rule
            ),
        ));
    }
    finished
        .iter()
        .rev()
        .map(|(_, tree)| format!("\\par\\medskip\\fitted{{${tree}$}}\n"))
        .collect()
}

fn run(transcript: &Transcript) -> String {
    let mut text = format!("\\subsection*{{{}}}\n", typed(&transcript.strategy));
    transcript.moments.iter().for_each(|moment| {
        _ = writeln!(
            text,
            r"\step{{{}}}{{{}}}{{{}}}",
            moment.step,
            typed(moment.rule()),
            term(&moment.scene.line)
        )
    });
    _ = writeln!(
        text,
        r"\par\medskip {}\par",
        typed(&shorten(&transcript.ending, 500))
    );
    if let Some(proof) = transcript
        .derivation
        .as_ref()
        .filter(|proof| !proof.judgements.is_empty())
    {
        _ = writeln!(
            text,
            "\\subsubsection*{{Derivation}}\n{}",
            derivation(proof)
        );
    }
    text.push_str("\\subsubsection*{States}\n");
    for moment in transcript.moments.iter().take(MOST_PICTURES) {
        let state = moment
            .scene
            .board
            .as_ref()
            .map_or_else(|| picture(&Figure::of(&moment.scene)), tables);
        _ = writeln!(
            text,
            "\\fitted{{\\textbf{{{}}}\\ {state}\\rule[-2em]{{0pt}}{{4em}}}}\\qquad\\allowbreak",
            moment.step
        );
    }
    text
}

pub fn document(document: &TraceDocument) -> String {
    let runs: String = document.sections.iter().flatten().map(run).collect();
    format!(
        "{PREAMBLE}\\section*{{{}}}\n{runs}\\end{{document}}",
        typed(&document.title)
    )
}
