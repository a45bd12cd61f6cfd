//! The parts of a machine as tables, and its run as a proof.
//!
//! A [`Board`] is [`Tier`]s from top to bottom, a tier is [`Panel`]s from left to right, and a
//! panel is [`Row`]s.

use super::{HeapPicture, Key, Mark, Marks, Text};

#[derive(Clone, Debug, PartialEq)]
pub struct Board {
    pub tiers: Vec<Tier>,
    /// A few words for the header, such as `2 swaps`.
    pub status: String,
    /// What the chart of sizes is a chart of, and the figures to put beside it.
    pub chart: Option<(&'static str, String)>,
    pub title: &'static str,
    /// The same state as a picture, for the heap machine while it has few cells.
    pub heaps: Option<HeapPicture>,
}

/// Panels that stand side by side.
#[derive(Clone, Debug, PartialEq)]
pub struct Tier {
    /// Its share of the height, which does not change from step to step.
    pub share: u16,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panel {
    pub title: String,
    pub is_active: bool,
    /// While it has no rows, it leaves its room to the panels beside it.
    pub gives_way: bool,
    pub rows: Vec<Row>,
    /// How many more rows there are than the scene's budget allowed for.
    pub omitted: usize,
    /// For rows that line up and may be too wide, like a tape: the column to keep in view.
    pub focus: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub key: Key,
    pub text: Text,
    /// A remark that goes at the right.
    pub note: String,
    pub marks: Marks,
    /// It is of no more use.
    pub is_faded: bool,
    /// The rows that it points at, and those that lead to it from a root, nearest first.
    pub targets: Vec<Key>,
    pub holders: Vec<Key>,
    /// What to say of it when it is selected.
    pub explanation: Text,
}

impl Panel {
    pub fn new(title: impl Into<String>, rows: Vec<Row>) -> Panel {
        Panel {
            title: title.into(),
            rows,
            ..Panel::default()
        }
    }
}

impl Row {
    pub fn new(key: Key, text: Text) -> Row {
        Row {
            key,
            text,
            ..Row::default()
        }
    }

    /// Whether the user can have the next step use it.
    pub fn is_choice(&self) -> bool {
        self.marks.has(Mark::Reducible)
    }
}

impl Board {
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.tiers
            .iter()
            .flat_map(|tier| &tier.panels)
            .flat_map(|panel| &panel.rows)
    }
}

/// A proof tree, as its judgements in the order they are begun.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Derivation {
    pub judgements: Vec<Judgement>,
    /// Each write to the heap, as a cell and its new content. Heap `n` is heap 0 after `n` more
    /// of them.
    pub writes: Vec<(String, String)>,
    /// The number of steps that it covers, if that is fewer than have been taken.
    pub cut_at: Option<u64>,
    /// What its heaps are called, and how many of the writes make up heap 0.
    pub letter: &'static str,
    pub given: usize,
    /// The judgement that the last step was about, and the one at which the proof has failed.
    pub last: Option<usize>,
    pub culprit: Option<usize>,
    /// In a typing, the equations that are still to be solved.
    pub equations: Option<Vec<String>>,
}

/// One node of a proof. Its premises follow it, one level deeper.
#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub depth: usize,
    pub rule: &'static str,
    pub claim: String,
    /// Its conclusion is not known yet.
    pub is_open: bool,
    /// The numbers of the heaps that it mentions.
    pub heaps: Vec<usize>,
}

impl Derivation {
    /// A longer run is derived only this far.
    pub const MOST_STEPS: u64 = 1500;

    /// The cells of heap `n`, oldest first.
    pub fn heap(&self, n: usize) -> Vec<&(String, String)> {
        let mut cells: Vec<&(String, String)> = Vec::new();
        for write in &self.writes[..self.given + n] {
            match cells.iter_mut().find(|cell| cell.0 == write.0) {
                Some(cell) => *cell = write,
                None => cells.push(write),
            }
        }
        cells
    }
}
