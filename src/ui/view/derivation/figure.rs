//! Where the claims and bars of a proof go: premises side by side above a bar, the rule's name at
//! its right, and the conclusion centred below.
//!
//! A [`Figure`] is [`Piece`]s on *levels*, which count rows up from the lowest conclusion. Premises
//! are pushed together level by level, so a wide proof may reach out over a low neighbour.

use std::collections::BTreeMap;
use std::ops::Range;

use super::proof::{Node, Proof};

/// The columns between premises.
const GAP: isize = 2;
/// What stands for judgements that are not drawn.
pub const DOTS: &str = "┇";
/// The rule of a judgement that is too young to have one.
const UNKNOWN_RULE: &str = "…";

/// The judgements to draw, each with the columns for its claim. They hang together, so the first
/// is the lowest.
pub type Shown = BTreeMap<Node, usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Claim,
    Bar,
    Rule(String),
    /// For a run of premises that are not drawn. Its node is the first of them, or else the
    /// judgement that they are folded into.
    Omission(String),
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub node: Node,
    pub role: Role,
    pub level: usize,
    pub columns: Range<isize>,
}

#[derive(Default)]
pub struct Figure {
    pub pieces: Vec<Piece>,
    /// The columns that each level takes up.
    outline: Vec<Range<isize>>,
}

impl Figure {
    /// The proof of `node`, as far as it is shown.
    pub fn of(proof: &Proof, shown: &Shown, node: Node) -> Figure {
        let claim = shown[&node] as isize;
        let premises = proof.premises(node);
        let folded = proof.folded(node);
        if folded > 0 {
            return Figure::under_dots(node, claim, node, format!("{DOTS} {folded} folded"));
        }
        if let Some(&first) = premises.first()
            && !premises.iter().any(|premise| shown.contains_key(premise))
        {
            return Figure::under_dots(node, claim, first, DOTS.into());
        }

        let above = Figure::side_by_side(proof, shown, premises);
        let base = above.outline.first().cloned().unwrap_or(0..0);
        let bar = centred(claim.max(base.end - base.start), &base);
        let mut figure = Figure::default();
        figure.put(node, Role::Claim, 0, centred(claim, &bar));
        figure.put(node, Role::Bar, 1, bar.clone());
        if let Some(name) = rule_name(proof, node) {
            let columns = bar.end + 1..bar.end + 1 + length(&name);
            figure.put(node, Role::Rule(name), 1, columns);
        }
        if premises.is_empty() {
            // What reached out just above an axiom would read as its premise.
            figure.reserve(2, bar);
        }
        figure.lay_over(above, 2, 0);
        figure
    }

    fn under_dots(node: Node, claim: isize, omitted: Node, dots: String) -> Figure {
        let mut figure = Figure::default();
        figure.put(node, Role::Claim, 0, 0..claim);
        let columns = centred(length(&dots), &(0..claim));
        figure.put(omitted, Role::Omission(dots), 1, columns);
        figure.reserve(1, 0..claim);
        figure.reserve(2, 0..claim);
        figure
    }

    fn side_by_side(proof: &Proof, shown: &Shown, premises: &[Node]) -> Figure {
        let is_omitted = |node: &Node| !shown.contains_key(node);
        let mut figure = Figure::default();
        for run in premises.chunk_by(|left, right| is_omitted(left) && is_omitted(right)) {
            let mut next = Figure::default();
            if is_omitted(&run[0]) {
                next.put(run[0], Role::Omission(DOTS.into()), 0, 0..1);
            } else {
                next = Figure::of(proof, shown, run[0]);
            }
            let levels = figure.outline.iter().zip(&next.outline);
            let shifts = levels.map(|(left, right)| left.end + GAP - right.start);
            let shift = shifts.max().unwrap_or(0);
            figure.lay_over(next, 0, shift);
        }
        figure
    }

    /// Adds another figure, `lift` levels up and `shift` columns to the right.
    fn lay_over(&mut self, other: Figure, lift: usize, shift: isize) {
        let moved = |columns: Range<isize>| columns.start + shift..columns.end + shift;
        for (level, columns) in other.outline.into_iter().enumerate() {
            self.reserve(level + lift, moved(columns));
        }
        for piece in other.pieces {
            self.pieces.push(Piece {
                level: piece.level + lift,
                columns: moved(piece.columns),
                ..piece
            });
        }
    }

    fn put(&mut self, node: Node, role: Role, level: usize, columns: Range<isize>) {
        self.reserve(level, columns.clone());
        self.pieces.push(Piece {
            node,
            role,
            level,
            columns,
        });
    }

    /// Levels are begun in order, from the lowest.
    fn reserve(&mut self, level: usize, columns: Range<isize>) {
        match self.outline.get_mut(level) {
            Some(taken) => *taken = taken.start.min(columns.start)..taken.end.max(columns.end),
            None => self.outline.push(columns),
        }
    }

    pub fn left(&self) -> isize {
        let starts = self.outline.iter().map(|columns| columns.start);
        starts.min().unwrap_or(0)
    }

    pub fn width(&self) -> usize {
        let ends = self.outline.iter().map(|columns| columns.end);
        ends.max().unwrap_or(0).abs_diff(self.left())
    }

    pub fn height(&self) -> usize {
        let tops = self.pieces.iter().map(|piece| piece.level + 1);
        tops.max().unwrap_or(0)
    }
}

fn rule_name(proof: &Proof, node: Node) -> Option<String> {
    let rule = proof.judgement(node).rule;
    if proof.derivation.culprit == Some(proof.index(node)) {
        Some(format!("{rule} ✗"))
    } else {
        (rule != UNKNOWN_RULE).then(|| rule.into())
    }
}

fn length(text: &str) -> isize {
    text.chars().count() as isize
}

fn centred(width: isize, on: &Range<isize>) -> Range<isize> {
    let start = on.start + (on.end - on.start - width).div_euclid(2);
    start..start + width
}
