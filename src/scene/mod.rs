//! Plain data that says what a machine's state looks like. Screens and exports read only this.
//!
//! A machine that reduces terms gets there in two moves: [`survey`] copies the part of its state
//! that is near the redex into an [`Outline`], and the outline is then written as a [`Text`] and
//! arranged as a [`Diagram`].

mod binders;
mod board;
mod diagram;
mod excerpt;
mod function_names;
mod heaps;
mod labels;
mod nameless;
mod naming;
mod nodes;
mod outline;
mod print;
mod sharing;
mod survey;
mod text;

pub use binders::Binders;
pub use board::{Board, Derivation, Judgement, Panel, Row, Tier};
pub use diagram::{Detail, Diagram, Vertex, VertexId, VertexKind};
pub use excerpt::{CopyId, Excerpt};
pub use heaps::{CellKind, CellPicture, Fate, HeapPicture, HeapRegion, HeapRole, RootPicture};
pub use labels::{Label, Shift};
pub use nodes::{Nodes, Terms};
pub use outline::{Outline, PartId, PartKind};
use rustc_hash::FxHashSet;
pub use sharing::{SharedNames, Sharing, by_kind as sharing_by_kind, is_short_value};
pub use survey::Routes;
pub use text::{
    MOST_TEXT, Region, Role, Text, Tone, all_of, on_one_line, shorten, subscript, times,
};

use crate::source::Span;
pub use crate::source::count;

/// Names one node in every view of a scene, and from step to step for as long as it stays put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key(pub u64);

impl Key {
    /// The key of a node that is known only by its position under this one.
    pub fn child(self, position: usize) -> Key {
        let mixed =
            (self.0.rotate_left(23) ^ (position as u64 + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Key(mixed | 1 << 63)
    }
}

/// The part a node plays in the step just taken or in the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// The root of the next redex.
    Redex,
    /// Where evaluation went wrong, or needs its own value.
    Culprit,
    /// The graph node that the last step overwrote.
    Overwritten,
    /// The subterm that the last step put in place of the redex.
    Result,
    /// One of several copies of an argument.
    Copy,
    New,
    /// A binder that is spelled differently so that it captures nothing.
    Renamed,
    /// The same, but only for as long as it must be: the machine still has the old name.
    Respelled,
    /// The root of any redex, when all are asked for.
    Reducible,
    /// In a graph of states: the one that the run is in.
    Current,
}

/// A set of marks, a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks(u16);

impl From<Mark> for Marks {
    fn from(mark: Mark) -> Marks {
        Marks(1 << mark as u8)
    }
}

impl Marks {
    /// These marks, and `mark` too if it `applies`.
    pub fn and(mut self, applies: bool, mark: Mark) -> Marks {
        if applies {
            self.add(mark);
        }
        self
    }

    pub fn has(self, mark: Mark) -> bool {
        self.0 & 1 << mark as u8 != 0
    }

    pub fn add(&mut self, mark: Mark) {
        self.0 |= 1 << mark as u8;
    }

    pub fn remove(&mut self, mark: Mark) {
        self.0 &= !(1 << mark as u8);
    }

    /// Whether evaluation stands here.
    pub fn is_next(self) -> bool {
        self.has(Mark::Redex) || self.has(Mark::Culprit) || self.has(Mark::Current)
    }

    /// Whether the last step happened here.
    pub fn is_last(self) -> bool {
        self.has(Mark::Overwritten) || self.has(Mark::Result)
    }
}

/// The number of a shared node, which also picks its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tag(pub u32);

/// How Church encodings are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// An encoding that `--church` put in place keeps its name until it is applied.
    #[default]
    Names,
    /// Besides, every Church numeral is shown as its number.
    Numbers,
    Full,
}

/// How much of a state to describe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// Roughly how many nodes. Those furthest from the redex are left out.
    pub budget: usize,
    pub spelling: Spelling,
    /// Nodes to look into however far away they are.
    pub opened: FxHashSet<Key>,
    pub binders: Binders,
    pub marks_every_redex: bool,
    /// For a quiz: nothing but the outline gives away which redex is next.
    pub hides_next: bool,
}

impl Request {
    pub fn with_budget(budget: usize) -> Request {
        Request {
            budget,
            spelling: Spelling::default(),
            opened: FxHashSet::default(),
            binders: Binders::default(),
            marks_every_redex: false,
            hides_next: false,
        }
    }
}

/// Whether a state is a tree, in which arguments are copied, or a graph, in which they are shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    Tree,
    Graph,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub structure: Structure,
    pub line: Text,
    every_node: Diagram,
    calls: Diagram,
    /// Where the next redex comes from in the source.
    pub origin: Span,
    /// The cells of the scene before this one that the last step cut loose.
    pub cut_loose: Vec<Key>,
    /// For a machine that has more parts than a term.
    pub board: Option<Board>,
    /// For one that has only a term: what the rest was made from.
    pub outline: Option<Outline>,
    /// How the next redex is found, if the way to it does not say.
    pub search: Option<Vec<Shift>>,
}

impl Scene {
    pub fn new(
        outline: Outline,
        request: &Request,
        structure: Structure,
        origin: Span,
        cut_loose: Vec<Key>,
    ) -> Scene {
        let mut shown = outline.with_binders(request.binders);
        if request.hides_next {
            for id in outline.ids() {
                let part = &mut shown.to_mut()[id];
                part.marks.remove(Mark::Redex);
                part.onward = None;
            }
        }
        let origin = if request.hides_next {
            Span::NONE
        } else {
            origin
        };
        Scene {
            structure,
            line: shown.line(),
            every_node: Diagram::new(&shown, Detail::EveryNode),
            calls: Diagram::new(&shown, Detail::Calls),
            origin,
            cut_loose,
            board: None,
            search: None,
            outline: Some(outline),
        }
    }

    pub fn of_diagram(diagram: Diagram) -> Scene {
        Scene {
            structure: Structure::Graph,
            line: Text::default(),
            every_node: diagram.clone(),
            calls: diagram,
            origin: Span::default(),
            cut_loose: Vec::new(),
            board: None,
            outline: None,
            search: None,
        }
    }

    pub fn with_board(board: Board, line: Text, diagram: Diagram, origin: Span) -> Scene {
        Scene {
            line,
            origin,
            board: Some(board),
            ..Scene::of_diagram(diagram)
        }
    }

    pub fn diagram(&self, detail: Detail) -> &Diagram {
        match detail {
            Detail::EveryNode => &self.every_node,
            Detail::Calls => &self.calls,
        }
    }
}
