//! The heap machine's state as a picture: roots, two heaps of cells, and the pointers between them.
//!
//! A pointer is the [`Key`] of the cell that it leads to. Where things go is left to `draw`.

use super::{Key, Tag, Text};

#[derive(Clone, Debug, PartialEq)]
pub struct HeapPicture {
    /// What the last step did and what the next will do, in a line each.
    pub last: Text,
    pub next: Text,
    pub control: RootPicture,
    /// The frames from the top down, and below them any other roots.
    pub stack: Vec<RootPicture>,
    /// Heap A and heap B.
    pub heaps: [HeapRegion; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct RootPicture {
    pub key: Key,
    pub text: Text,
    pub pointers: Vec<Key>,
    /// How many frames it stands for.
    pub frames: usize,
    /// What the last step did to it, in a word.
    pub change: Option<&'static str>,
    /// It is what the last step made of its redex.
    pub is_result: bool,
    /// The address of the cell that the last step took it from.
    pub read_from: Option<String>,
    pub is_next: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeapRole {
    Live,
    Idle,
}

#[derive(Clone, Debug, PartialEq)]
pub struct HeapRegion {
    pub name: char,
    pub role: HeapRole,
    /// Whether the last step gave it that role.
    pub is_just_swapped: bool,
    /// What is going on in it.
    pub activity: String,
    /// Whether that is the next step.
    pub is_next: bool,
    pub cells: Vec<CellPicture>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Thunk,
    Value,
    BlackHole,
}

/// Whether a copy of a cell stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    InUse,
    /// No root leads to it any more.
    Garbage,
    /// The other heap has a newer copy.
    Superseded,
    /// The last step pruned it, and only its place is left.
    Removed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CellPicture {
    pub key: Key,
    /// Its address, such as `#3`, and the colour of that.
    pub address: String,
    pub tag: Tag,
    pub kind: CellKind,
    pub text: Text,
    /// None unless it is in use.
    pub pointers: Vec<Key>,
    pub fate: Fate,
    pub is_marked: bool,
    /// The mark is over, and the next step prunes it.
    pub is_condemned: bool,
    /// In how many places its value is wanted, if the picture shows more than one.
    pub uses: usize,
    /// Whether the other heap has an older copy of it.
    pub has_older_copy: bool,
    /// The newer copy, if this one is superseded and that one is in use.
    pub successor: Option<Key>,
    /// The heap that its value will be written to, if it is running in the other.
    pub value_goes_to: Option<char>,
    /// The code of the thunk that the last step wrote it over.
    pub was: Option<String>,
    /// What the last step did to it, in a word or two.
    pub change: Option<&'static str>,
    pub is_next: bool,
}

impl HeapRole {
    /// What a heap is for while it has this role. The paper's words mislead without the paper: the
    /// idle heap is still read, and the live one may be empty.
    pub fn purpose(self) -> &'static str {
        match self {
            HeapRole::Live => "writable",
            HeapRole::Idle => "read-only",
        }
    }
}

impl HeapPicture {
    pub fn cells(&self) -> impl Iterator<Item = &CellPicture> {
        self.heaps.iter().flat_map(|heap| &heap.cells)
    }
}
