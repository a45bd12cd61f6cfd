//! A run as a document for pdflatex: the steps with each redex underlined, the derivation, and the
//! first few pictures.

use std::fmt::Write;

use super::figure::{Figure, Highlight};
use super::transcript::{Segment, TraceDocument, Transcript, segments};
use crate::scene::{Board, Derivation, Judgement, Text, Tone, shorten};

const MOST_PICTURES: usize = 12;
/// A derivation with more judgements is a list, since its tree would not fit a page.
const LARGEST_TREE: usize = 14;
/// A long term is spread over several lines of the document's source.
const WORDS_A_LINE: usize = 12;

const PREAMBLE: &str = concat!(
    r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,tikz}
\setlength{\parindent}{0pt}
\newcommand{\step}[3]{\par\smallskip\hangindent=9em\makebox[2em][r]{#1}\quad",
    r"\sbox0{\small #2\quad}\ifdim\wd0>6em\usebox0\else\makebox[6em][l]{\usebox0}\fi{\ttfamily #3}\par}
\newcommand{\redex}[1]{\underline{\vphantom{(}#1}}
\newcommand{\fitted}[1]{\sbox0{#1}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}",
    r"\else\usebox0\fi}
\begin{document}
\raggedright
"
);

const SYMBOLS: &[(char, &str)] = &[
    ('λ', r"\lambda"),
    ('α', r"\alpha"),
    ('β', r"\beta"),
    ('η', r"\eta"),
    ('σ', r"\sigma"),
    ('τ', r"\tau"),
    ('φ', r"\varphi"),
    ('Γ', r"\Gamma"),
    ('Ω', r"\Omega"),
    ('→', r"\rightarrow"),
    ('↦', r"\mapsto"),
    ('⇓', r"\Downarrow"),
    ('↓', r"\downarrow"),
    ('⊥', r"\bot"),
    ('□', r"\square"),
    ('…', r"\ldots"),
    ('≐', r"\doteq"),
    ('∀', r"\forall"),
    ('·', r"\cdot"),
    ('‹', r"\langle"),
    ('›', r"\rangle"),
    ('⟨', r"\langle"),
    ('⟩', r"\rangle"),
    ('⟦', r"[\!["),
    ('⟧', r"]\!]"),
    ('≤', r"\leq"),
    ('¬', r"\neg"),
    ('∧', r"\wedge"),
    ('∨', r"\vee"),
    ('∘', r"\circ"),
    ('⏎', r"\hookleftarrow"),
    ('\n', r"\hookleftarrow"),
    ('∅', r"\emptyset"),
    ('•', r"\bullet"),
    ('●', r"\bullet"),
    ('▼', r"\blacktriangledown"),
];

/// Text that stays text in a typewriter font. What pdflatex has no glyph for is given by its
/// number.
pub(super) fn escaped(text: &str) -> String {
    text.chars().map(escaped_char).collect()
}

fn escaped_char(c: char) -> String {
    match c {
        ' ' => r"\ ".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
            format!(r"\symbol{{{}}}", c as u32)
        }
        '!'..='}' => c.into(),
        // These draw a tape, and must be as wide as a letter.
        '│' => "|".into(),
        '─' => "-{}".into(),
        '━' => "=".into(),
        '╌' => ":".into(),
        '┬' | '┴' | '╰' | '╯' => "+".into(),
        '▲' => r"\symbol{94}".into(),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        _ if let Some((_, command)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == c) => {
            format!("${command}$")
        }
        _ => format!(r"{{\small[U+{:04X}]}}", c as u32),
    }
}

fn typewriter(text: &str) -> String {
    format!(r"\texttt{{{}}}", escaped(text))
}

fn term(text: &Text) -> String {
    segments(text)
        .chunk_by(|one, next| one.is_next == next.is_next)
        .map(stretch)
        .collect()
}

/// Segments that are all in the redex, or all outside it. The redex is underlined a word at a time,
/// so that lines can break inside it.
fn stretch(segments: &[Segment]) -> String {
    let is_redex = segments[0].is_next;
    let text: String = segments
        .iter()
        .map(|segment| segment.text.as_str())
        .collect();
    let mut latex = String::new();
    for (index, word) in text.split_inclusive(' ').enumerate() {
        if index > 0 && index % WORDS_A_LINE == 0 {
            latex.push_str("%\n");
        }
        if is_redex {
            _ = write!(latex, r"\redex{{{}}}\allowbreak{{}}", escaped(word));
        } else {
            latex.push_str(&escaped(word));
        }
    }
    latex
}

/// A column is as wide as a character of the typewriter font.
fn picture(figure: &Figure) -> String {
    let mut text = String::from(
        "\\begin{tikzpicture}[x=0.525em, y=-1.2em, baseline=0pt, >=stealth, \
         every node/.style={inner xsep=0pt, inner ysep=1pt, anchor=base west, font=\\ttfamily}]\n",
    );
    for stroke in &figure.strokes {
        let points: Vec<String> = stroke
            .points
            .iter()
            .map(|(x, y)| format!("({x:.1},{y:.1})"))
            .collect();
        let style = match (stroke.is_spine, stroke.tone) {
            (true, _) => "very thick",
            (false, Tone::Plain) => "gray",
            (false, _) => "blue!60!black",
        };
        let arrow = if stroke.has_arrow { ", ->" } else { "" };
        _ = writeln!(text, r"\draw[{style}{arrow}] {};", points.join(" -- "));
    }
    for run in figure.runs.iter().filter(|run| !run.text.trim().is_empty()) {
        let style = match run.highlight {
            Highlight::Next => "draw, rounded corners=2pt",
            Highlight::Last => "fill=black!15, rounded corners=2pt",
            Highlight::NextNote | Highlight::LastNote => r"font=\ttfamily\slshape",
            Highlight::None => "",
        };
        let (x, y) = run.start;
        let label = escaped(&run.text);
        _ = writeln!(
            text,
            r"\node[{style}] at ({:.1},{:.2}) {{{label}}};",
            x - 0.5,
            y + 0.25
        );
    }
    text + r"\end{tikzpicture}"
}

fn tables(board: &Board) -> String {
    let mut text = String::from("\\begin{tabular}[t]{ll}\n");
    for panel in board.tiers.iter().flat_map(|tier| &tier.panels) {
        _ = writeln!(text, r"\hline {} \\", typewriter(&panel.title));
        for row in panel.rows.iter().take(12) {
            let content = typewriter(&shorten(&row.text.string, 70));
            _ = writeln!(text, r"\quad{content} & {} \\", typewriter(&row.note));
        }
    }
    text + r"\end{tabular}"
}

fn claim(judgement: &Judgement) -> String {
    let mut claim = shorten(&judgement.claim, 200);
    if judgement.is_open {
        claim.push('?');
    }
    typewriter(&claim)
}

fn derivation(derivation: &Derivation) -> String {
    if derivation.judgements.len() > LARGEST_TREE {
        derivation_as_list(derivation)
    } else {
        derivation_as_tree(derivation)
    }
}

fn derivation_as_list(derivation: &Derivation) -> String {
    let mut text = String::new();
    for judgement in derivation.judgements.iter().take(500) {
        _ = writeln!(
            text,
            r"\par\hspace*{{{}em}}{{\small ({}) {}}}",
            judgement.depth.min(25),
            judgement.rule,
            claim(judgement)
        );
    }
    text
}

fn derivation_as_tree(derivation: &Derivation) -> String {
    // Read backwards, a judgement's premises are the deeper ones that have just been finished.
    let mut finished: Vec<(usize, String)> = Vec::new();
    for judgement in derivation.judgements.iter().rev() {
        let mut premises = Vec::new();
        while let Some((_, premise)) = finished.pop_if(|(depth, _)| *depth > judgement.depth) {
            premises.push(premise);
        }
        let tree = format!(
            "\\dfrac{{{}}}{{\\text{{{}}}}}\\,\\text{{\\scriptsize {}}}%\n",
            premises.join(r"\qquad "),
            claim(judgement),
            judgement.rule
        );
        finished.push((judgement.depth, tree));
    }
    finished
        .iter()
        .rev()
        .map(|(_, tree)| format!("\\par\\medskip\\fitted{{${tree}$}}\n"))
        .collect()
}

fn subsection(transcript: &Transcript) -> String {
    let mut text = format!("\\subsection*{{{}}}\n", typewriter(&transcript.strategy));
    for moment in &transcript.moments {
        let rule = typewriter(moment.rule());
        let term = term(&moment.scene.line);
        _ = writeln!(text, r"\step{{{}}}{{{rule}}}{{{term}}}", moment.step);
    }
    let ending = typewriter(&shorten(&transcript.ending, 500));
    _ = writeln!(text, r"\par\medskip {ending}\par");
    if let Some(proof) = &transcript.derivation
        && !proof.judgements.is_empty()
    {
        text.push_str("\\subsubsection*{Derivation}\n");
        _ = writeln!(text, "{}", derivation(proof));
    }
    text.push_str("\\subsubsection*{States}\n");
    for moment in transcript.moments.iter().take(MOST_PICTURES) {
        let state = match &moment.scene.board {
            Some(board) => tables(board),
            None => picture(&Figure::of(moment)),
        };
        _ = writeln!(
            text,
            "\\fitted{{\\textbf{{{}}}\\ {state}\\rule[-2em]{{0pt}}{{4em}}}}\\qquad\\allowbreak",
            moment.step
        );
    }
    text
}

pub fn document(document: &TraceDocument) -> String {
    let runs: String = document.sections.iter().flatten().map(subsection).collect();
    format!(
        "{PREAMBLE}\\section*{{{}}}\n{runs}\\end{{document}}",
        typewriter(&document.title)
    )
}
