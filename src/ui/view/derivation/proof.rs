//! A derivation as a tree, without what the user has folded away, and the text of its judgements.

use crate::draw::{self, Emphasis, Glyph, glyphs};
use crate::scene::{Derivation, Judgement, Tone};
use crate::ui::view::browser::{Kind, Row};

/// A place in the rows of a [`Proof`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(pub usize);

pub struct Proof<'a> {
    pub derivation: &'a Derivation,
    rows: &'a [Row],
    conclusions: Vec<Option<Node>>,
    premises: Vec<Vec<Node>>,
}

impl<'a> Proof<'a> {
    pub fn new(derivation: &'a Derivation, rows: &'a [Row]) -> Proof<'a> {
        let mut conclusions = Vec::new();
        let mut premises = vec![Vec::new(); rows.len()];
        let mut path: Vec<Node> = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            while path
                .pop_if(|node| rows[node.0].depth >= row.depth)
                .is_some()
            {}
            conclusions.push(path.last().copied());
            if let Some(conclusion) = path.last() {
                premises[conclusion.0].push(Node(place));
            }
            path.push(Node(place));
        }
        Proof {
            derivation,
            rows,
            conclusions,
            premises,
        }
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// Its place among the derivation's judgements.
    pub fn index(&self, node: Node) -> usize {
        self.rows[node.0].item
    }

    /// The node of a judgement, or the folded one that hides it.
    pub fn node(&self, index: usize) -> Node {
        let after = self.rows.partition_point(|row| row.item <= index);
        Node(after.saturating_sub(1))
    }

    pub fn judgement(&self, node: Node) -> &'a Judgement {
        &self.derivation.judgements[self.index(node)]
    }

    /// What it is a premise of.
    pub fn conclusion(&self, node: Node) -> Option<Node> {
        self.conclusions[node.0]
    }

    pub fn premises(&self, node: Node) -> &[Node] {
        &self.premises[node.0]
    }

    /// The node itself, and then each conclusion down to the root.
    pub fn path_to_root(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| self.conclusion(node))
    }

    /// How many judgements the user has folded away above it.
    pub fn folded(&self, node: Node) -> usize {
        if self.rows[node.0].kind != Kind::Closed {
            return 0;
        }
        let end = match self.rows.get(node.0 + 1) {
            Some(next) => next.item,
            None => self.derivation.judgements.len(),
        };
        end - self.index(node) - 1
    }

    /// The innermost judgement that is still open.
    pub fn goal(&self) -> Option<Node> {
        let mut nodes = (0..self.size()).map(Node);
        nodes.rfind(|&node| self.judgement(node).is_open)
    }

    /// Where the work is: what the last step was about, or else the goal, or else the root.
    pub fn current(&self) -> Node {
        let last = self.derivation.last.map(|index| self.node(index));
        last.or(self.goal()).unwrap_or(Node(0))
    }

    /// With `?` for what is not known yet.
    pub fn claim(&self, node: Node, emphasis: Emphasis) -> Vec<Glyph> {
        let judgement = self.judgement(node);
        let mut claim = glyphs(&judgement.claim, Tone::Plain, emphasis);
        if judgement.is_open {
            claim.extend(glyphs("?", Tone::Plain, Emphasis::RedexNote));
        }
        claim
    }
}

/// A claim in at most `room` columns. It loses its middle, since its end is its result.
pub fn abridged(claim: Vec<Glyph>, room: usize) -> Vec<Glyph> {
    if draw::width(&claim) <= room {
        return claim;
    }
    let mut tail = &claim[claim.len().saturating_sub(room / 2)..];
    while draw::width(tail) > room / 2 {
        tail = &tail[1..];
    }
    if let Some(space) = tail.iter().position(|glyph| glyph.symbol == ' ') {
        tail = &tail[space..];
    }
    let head = &claim[..claim.len() - tail.len()];
    [&draw::crop(head, room - draw::width(tail)), tail].concat()
}
