//! A proof drawn with bars. The kind of line says how a judgement stands: heavy if the last step
//! was about it, dotted while it is open, and plain once it is proved.

use ratatui::layout::Rect;
use ratatui::text::Span;

use super::excerpt::Excerpt;
use super::figure::{DOTS, Piece, Role};
use super::proof::{Node, Proof, abridged};
use crate::draw::{Emphasis, glyphs};
use crate::scene::{Tone, count};
use crate::ui::surface::{Surface, Target, indented, row, styled};

const LAST_BAR: &str = "━";
const OPEN_BAR: &str = "┄";
const PROVED_BAR: &str = "─";

/// Centred, and standing on the bottom of the area, so that it grows upwards.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    proof: &Proof,
    excerpt: &Excerpt,
    selected: Option<Node>,
) {
    let figure = excerpt.figure();
    let margin = usize::from(area.width).saturating_sub(figure.width()) / 2;
    let left = figure.left();
    let mut bottom = usize::from(area.height).saturating_sub(1);
    if let Some(conclusion) = proof.conclusion(excerpt.base()) {
        let middle = figure.pieces.first().map_or(0, |claim| {
            claim
                .columns
                .start
                .midpoint(claim.columns.end)
                .abs_diff(left)
        });
        draw_way_down(
            surface,
            row(area, bottom),
            margin + middle,
            proof,
            conclusion,
        );
        bottom = bottom.saturating_sub(1);
    }
    let goal = proof.goal();
    for piece in &figure.pieces {
        let Some(line) = bottom.checked_sub(piece.level) else {
            continue;
        };
        let start = indented(row(area, line), margin + piece.columns.start.abs_diff(left));
        let place = Rect {
            width: start.width.min(piece.columns.len() as u16),
            ..start
        };
        let emphasis = emphasis(proof, piece.node, selected, goal);
        let spans = spans(surface, proof, piece, emphasis);
        surface.line(place, spans);
        surface.hit(place, Target::Judgement(proof.index(piece.node)));
    }
}

/// Says, from the `column` under the lowest claim, how far it is to the root.
fn draw_way_down(surface: &mut Surface, area: Rect, column: usize, proof: &Proof, next: Node) {
    let rules = count(proof.path_to_root(next).count(), "more rule");
    let words = format!("{DOTS} {rules} below");
    let last_start = usize::from(area.width).saturating_sub(words.chars().count());
    let place = indented(area, column.min(last_start));
    surface.line(place, styled(words, surface.theme.muted));
    surface.hit(place, Target::Judgement(proof.index(next)));
}

pub fn emphasis(proof: &Proof, node: Node, selected: Option<Node>, goal: Option<Node>) -> Emphasis {
    let index = Some(proof.index(node));
    if selected == Some(node) {
        Emphasis::Selected
    } else if proof.derivation.culprit == index {
        Emphasis::Culprit
    } else if proof.derivation.last == index {
        Emphasis::Result
    } else if goal == Some(node) {
        Emphasis::Redex
    } else {
        Emphasis::None
    }
}

fn spans(
    surface: &Surface,
    proof: &Proof,
    piece: &Piece,
    emphasis: Emphasis,
) -> Vec<Span<'static>> {
    let theme = surface.theme;
    let width = piece.columns.len();
    match &piece.role {
        Role::Claim => surface.spans(&abridged(proof.claim(piece.node, emphasis), width)),
        Role::Bar => {
            let (line, style) = if proof.derivation.last == Some(proof.index(piece.node)) {
                (LAST_BAR, theme.result_note)
            } else if proof.judgement(piece.node).is_open {
                (OPEN_BAR, theme.edge)
            } else {
                (PROVED_BAR, theme.edge)
            };
            vec![styled(line.repeat(width), style)]
        }
        Role::Rule(name) => surface.spans(&glyphs(name, Tone::Keyword, Emphasis::None)),
        Role::Omission(dots) => vec![styled(dots, theme.muted)],
    }
}

/// What the signs now on screen mean, the most needed first.
pub fn key(proof: &Proof, excerpt: &Excerpt) -> Vec<String> {
    let mut entries = Vec::new();
    if excerpt.omitted() > 0 {
        entries.push(format!("{DOTS} {} left out", excerpt.omitted()));
    }
    let figure = excerpt.figure();
    let bars = figure.pieces.iter().filter(|piece| piece.role == Role::Bar);
    let (last, others): (Vec<&Piece>, Vec<&Piece>) =
        bars.partition(|bar| proof.derivation.last == Some(proof.index(bar.node)));
    if !last.is_empty() && proof.derivation.culprit.is_some() {
        entries.push("✗ fails here".into());
    } else if !last.is_empty() {
        entries.push(format!("{} this step", LAST_BAR.repeat(2)));
    }
    if others.iter().any(|bar| proof.judgement(bar.node).is_open) {
        entries.push(format!("{} unfinished", OPEN_BAR.repeat(2)));
    }
    entries
}
