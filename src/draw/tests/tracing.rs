//! Reads a picture's wires off its characters as an eye would, and holds them against its graph.
//!
//! A *net* is a set of cells that wires join. It leaves some labels and arrives at others.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use crate::draw::canvas::{self, DOWN, LEFT, RIGHT, UP};
use crate::draw::{DrawnNode, Picture, width};
use crate::scene::{Diagram, VertexId};

const OPPOSITE: [usize; 4] = [DOWN, UP, RIGHT, LEFT];

type Cell = (usize, usize);

#[derive(Default)]
struct Net {
    leaves: BTreeSet<VertexId>,
    arrives: BTreeSet<VertexId>,
    ends_at_a_name: bool,
}

struct Reader<'a>(&'a Picture);

impl Reader<'_> {
    fn symbol(&self, (x, y): Cell) -> char {
        let glyph = self.0.rows.get(y).and_then(|row| row.get(x));
        glyph.map_or(' ', |glyph| glyph.symbol)
    }

    fn is_text(&self, (x, y): Cell) -> bool {
        let covers = |(row, start, glyphs): &(usize, usize, Vec<_>)| {
            *row == y && (*start..start + width(glyphs)).contains(&x)
        };
        self.0.texts.iter().any(covers)
    }

    fn pointing(&self, cell: Cell) -> Option<usize> {
        let position = "▲▼◀▶→".chars().position(|arrow| arrow == self.symbol(cell));
        position
            .filter(|_| !self.is_text(cell))
            .map(|position| position.min(RIGHT))
    }

    fn arms(&self, cell: Cell) -> [bool; 4] {
        match self.symbol(cell) {
            '╌' => canvas::arms('─'),
            '╎' => canvas::arms('│'),
            symbol => canvas::arms(symbol),
        }
    }

    /// The vertex whose label, with its name and the notes beside it, has this cell.
    fn vertex_at(&self, (x, y): Cell) -> Option<VertexId> {
        let in_row = self.0.nodes.iter().filter(|node| node.row == y);
        let is_reached = |node: &&DrawnNode| {
            let mut between = x.min(node.anchor)..=x.max(node.anchor);
            between.all(|column| self.is_text((column, y)))
        };
        in_row
            .filter(is_reached)
            .min_by_key(|node| node.anchor.abs_diff(x))
            .map(|node| node.vertex)
    }
}

fn beside((x, y): Cell, direction: usize) -> Cell {
    [
        (x, y.wrapping_sub(1)),
        (x, y + 1),
        (x.wrapping_sub(1), y),
        (x + 1, y),
    ][direction]
}

/// The drawn vertices that `from` leads to, through none but vertices that are not drawn.
fn true_targets(picture: &Picture, diagram: &Diagram, from: VertexId) -> BTreeSet<VertexId> {
    let mut seen = BTreeSet::new();
    let mut pending = diagram[from].children.clone();
    let mut found = BTreeSet::new();
    while let Some(vertex) = pending.pop() {
        if picture.nodes.iter().any(|node| node.vertex == vertex) {
            found.insert(vertex);
        } else if seen.insert(vertex) {
            pending.extend(&diagram[vertex].children);
        }
    }
    found
}

/// What is wrong with the wires: a crossing, a loose end, one that is no edge, or an edge without one.
pub fn faults(picture: &Picture, diagram: &Diagram) -> Vec<String> {
    let reader = Reader(picture);
    let mut faults = Vec::new();
    let index = |(x, y): Cell| y * picture.width + x;
    let cells = || (0..picture.rows.len()).flat_map(|y| (0..picture.width).map(move |x| (x, y)));
    let mut joined = UnionFind::new(picture.width * picture.rows.len());
    // Each end of a net: a cell of it, the label that it touches, and whether it arrives there.
    let mut ends = Vec::new();
    for cell in cells() {
        for direction in (0..4).filter(|&direction| reader.arms(cell)[direction]) {
            let next = beside(cell, direction);
            if reader.arms(next)[OPPOSITE[direction]] || reader.pointing(next).is_some() {
                joined.union(index(cell), index(next));
            } else if reader.is_text(next) {
                ends.push((cell, next, direction == DOWN));
            } else {
                faults.push(format!("a crossing or a loose end at {cell:?}"));
            }
        }
        if let Some(direction) = reader.pointing(cell) {
            let next = beside(cell, direction);
            let target = if reader.is_text(next) {
                next
            } else {
                beside(next, direction)
            };
            ends.push((cell, target, true));
            let behind = beside(cell, OPPOSITE[direction]);
            if reader.is_text(behind) && is_a_start(picture, behind, cell) {
                ends.push((cell, behind, false));
            }
        }
    }
    let mut nets: BTreeMap<usize, Net> = BTreeMap::new();
    for (cell, label, arrives) in ends {
        let net = nets.entry(joined.find(index(cell))).or_default();
        match (reader.vertex_at(label), arrives) {
            (Some(vertex), true) => _ = net.arrives.insert(vertex),
            (Some(vertex), false) => _ = net.leaves.insert(vertex),
            (None, _) => net.ends_at_a_name = true,
        }
    }
    for net in nets.values() {
        let targets = |&from: &VertexId| true_targets(picture, diagram, from);
        let reached: BTreeSet<VertexId> = net.leaves.iter().flat_map(targets).collect();
        let leads_nowhere =
            |from: &VertexId| targets(from).is_disjoint(&net.arrives) && !net.ends_at_a_name;
        if !net.arrives.is_subset(&reached) || net.leaves.iter().any(leads_nowhere) {
            faults.push(format!(
                "no edges lead from {:?} to {:?}",
                net.leaves, net.arrives
            ));
        }
    }
    for from in picture.nodes.iter().map(|node| node.vertex) {
        for to in true_targets(picture, diagram, from) {
            let is_wired = nets
                .values()
                .any(|net| net.leaves.contains(&from) && net.arrives.contains(&to));
            let is_folded = picture.crowded_out.contains(&diagram[from].key);
            if !is_wired && !is_folded && diagram[to].tag.is_none() {
                faults.push(format!("no wire leads from {from:?} to {to:?}"));
            }
        }
    }
    faults
}

/// An arrowhead that touches a label is either all of a wire from it, or only passes below it.
fn is_a_start(picture: &Picture, label: Cell, arrow: Cell) -> bool {
    picture
        .edges
        .iter()
        .any(|edge| edge.cells == [label, arrow])
}
