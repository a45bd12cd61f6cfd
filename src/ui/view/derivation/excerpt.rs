//! Which judgements of a proof are drawn with bars: all if they fit, and otherwise those nearest to
//! one of them, the *centre*.

use std::collections::VecDeque;

use ratatui::layout::Size;

use super::figure::{Figure, Shown};
use super::proof::{Node, Proof, abridged};
use crate::draw::{self, Emphasis};

/// A claim that does not fit whole is tried in these many columns.
const ABRIDGED_WIDTHS: [usize; 3] = [48, 34, SHORT];
/// All claims are cut to this if a long one would crowd out half of the others.
const SHORT: usize = 26;
/// The columns kept for the name of a rule.
const RULE_WIDTH: usize = 8;
/// With fewer judgements than this in sight, an outline says more.
const FEWEST: usize = 3;

pub struct Excerpt<'a> {
    proof: &'a Proof<'a>,
    room: Size,
    /// The most columns for a claim other than the centre's.
    widest: usize,
    shown: Shown,
}

impl<'a> Excerpt<'a> {
    pub fn around(proof: &'a Proof<'a>, centre: Node, room: Size) -> Excerpt<'a> {
        let widest = usize::from(room.width).saturating_sub(RULE_WIDTH).max(2);
        let empty = |widest| Excerpt {
            proof,
            room,
            widest,
            shown: Shown::new(),
        };
        let mut whole = empty(usize::MAX);
        if whole.show_all(centre) {
            return whole;
        }
        let long = empty(widest).grown_from(centre, widest);
        let short = empty(widest.min(SHORT)).grown_from(centre, widest);
        if short.shown.len() >= 2 * long.shown.len() {
            short
        } else {
            long
        }
    }

    fn grown_from(mut self, centre: Node, columns: usize) -> Excerpt<'a> {
        let proof = self.proof;
        self.shown.insert(centre, self.claim_width(centre, columns));
        self.show_together(proof.premises(centre));
        if centre == proof.current()
            && let Some(goal) = proof.goal()
        {
            self.show_way(centre, goal);
        }
        self.spread_from(centre);
        self
    }

    /// The lowest judgement that is shown.
    pub fn base(&self) -> Node {
        self.shown.keys().next().copied().unwrap_or(Node(0))
    }

    pub fn figure(&self) -> Figure {
        Figure::of(self.proof, &self.shown, self.base())
    }

    /// How many judgements there was no room for.
    pub fn omitted(&self) -> usize {
        self.proof.size() - self.shown.len()
    }

    pub fn shows_in_full(&self, node: Node) -> bool {
        self.shown.get(&node) == Some(&self.claim_width(node, usize::MAX))
    }

    /// Whether it shows enough to be read as a proof.
    pub fn is_legible(&self) -> bool {
        self.fits() && self.shown.len() >= FEWEST.min(self.proof.size())
    }

    fn claim_width(&self, node: Node, most: usize) -> usize {
        draw::width(&abridged(self.proof.claim(node, Emphasis::None), most))
    }

    /// A row goes to saying so if the root is out of sight.
    fn fits(&self) -> bool {
        let figure = self.figure();
        let is_cut_below = self.proof.conclusion(self.base()).is_some();
        figure.width() <= self.room.width.into()
            && figure.height() + usize::from(is_cut_below) <= self.room.height.into()
    }

    /// Tries the whole proof that `centre` is part of, with no claim abridged.
    fn show_all(&mut self, centre: Node) -> bool {
        let proof = self.proof;
        let mut tier: Vec<Node> = proof.path_to_root(centre).last().into_iter().collect();
        for _ in 0..self.room.height / 2 {
            if tier.len() > self.room.width.into() {
                return false;
            }
            for &node in &tier {
                self.shown.insert(node, self.claim_width(node, usize::MAX));
            }
            let premises = tier.iter().flat_map(|&node| proof.premises(node));
            tier = premises.copied().collect();
        }
        tier.is_empty() && self.fits()
    }

    /// Adds all of the nodes or none, abridged no more than they must be. Says whether they are
    /// shown now.
    fn show_together(&mut self, nodes: &[Node]) -> bool {
        let is_new = |node: &Node| !self.shown.contains_key(node);
        let added: Vec<Node> = nodes.iter().copied().filter(is_new).collect();
        if added.is_empty() {
            return true;
        }
        let widest = self.widest;
        let narrower = ABRIDGED_WIDTHS.into_iter().filter(|&most| most < widest);
        for most in [widest].into_iter().chain(narrower) {
            for &node in &added {
                self.shown.insert(node, self.claim_width(node, most));
            }
            if self.fits() {
                return true;
            }
        }
        for node in &added {
            self.shown.remove(node);
        }
        false
    }

    /// Goes down from one judgement and up to another, for as long as there is room.
    fn show_way(&mut self, from: Node, to: Node) {
        let mut up: Vec<Node> = self.proof.path_to_root(to).collect();
        up.reverse();
        for node in self.proof.path_to_root(from) {
            if !self.show_together(&[node]) {
                return;
            }
            if let Ok(fork) = up.binary_search(&node) {
                for &node in &up[fork..] {
                    if !self.show_together(&[node]) {
                        break;
                    }
                }
                return;
            }
        }
    }

    /// Adds neighbours, nearest first. A rule reads best with all its premises, so those are tried
    /// together before they are tried singly.
    fn spread_from(&mut self, centre: Node) {
        let proof = self.proof;
        let mut queue = VecDeque::from([(centre, None)]);
        while let Some((node, came_from)) = queue.pop_front() {
            let premises = proof.premises(node);
            self.show_together(premises);
            for neighbour in premises.iter().copied().chain(proof.conclusion(node)) {
                if Some(neighbour) != came_from && self.show_together(&[neighbour]) {
                    queue.push_back((neighbour, Some(node)));
                }
            }
        }
    }
}
