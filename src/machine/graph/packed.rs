//! A large graph in a few bytes a cell, for a checkpoint that has little to share.
//!
//! Reduction writes all over a large graph, so that no page stays as it was for long. But most cells
//! are alike except for their edges. What they have in common is a *profile*, which is stored once.
//! A cell is then the number of its profile, followed by the numbers that the profile calls for.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Graph;
use super::cell::{CellRecord, GraphAddress, GraphCell, GraphContent};
use super::names::NodeLabel;
use super::numbers::{NumberReader, NumberWriter};
use crate::term::{Atom, Facts, Integer, Node};

pub struct PackedCells {
    profiles: Vec<Profile>,
    /// The nodes of [`Kind::Listed`].
    nodes: Vec<Node<GraphAddress>>,
    numbers: Box<[u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Profile {
    kind: Kind,
    references: u32,
    visits: u16,
    facts: Facts,
    /// Without its tag. Of its birth, all that matters is whether the last step made it.
    record: CellRecord,
    has_tag: bool,
    /// With 0 for any digit.
    label: Option<NodeLabel>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Indirection,
    Application,
    SmallInteger,
    Listed,
}

/// The number that stands for a free cell. Those of profiles come after it.
const FREE: i64 = -1;

impl PackedCells {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.profiles[..]) + size_of_val(&self.nodes[..]) + self.numbers.len()
    }
}

#[derive(Default)]
struct Packer {
    /// Each with the place in `nodes` that it used last, which its next cell is likely to want.
    profiles: IndexMap<Profile, usize, FxBuildHasher>,
    nodes: Vec<Node<GraphAddress>>,
    numbers: NumberWriter,
}

impl Packer {
    fn content(&mut self, at: GraphAddress, content: &GraphContent, profile: usize) {
        match content {
            &GraphContent::Node(Node::Atom(Atom::Int(Integer::Small(n)))) => self.numbers.write(n),
            GraphContent::Node(Node::App(_))
            | GraphContent::Indirection(_)
            | GraphContent::Free => {
                for target in content.edges() {
                    self.numbers
                        .write(target.index() as i64 - at.index() as i64);
                }
            }
            GraphContent::Node(node) => {
                let place = &mut self.profiles[profile];
                let is_the_same = match (self.nodes.get(*place), node) {
                    (Some(Node::Atom(last)), Node::Atom(atom)) => last == atom,
                    (Some(Node::Var(last)), Node::Var(name)) => last == name,
                    _ => false,
                };
                if !is_the_same {
                    *place = self.nodes.len();
                    self.nodes.push(node.clone());
                }
                self.numbers.write(*place as i64);
            }
        }
    }
}

impl Graph {
    pub(super) fn packed_cells(&self) -> PackedCells {
        let mut packer = Packer::default();
        for at in self.arena.addresses() {
            let label = self.label_of(at);
            let Some(profile) = self.profile(at, label) else {
                packer.numbers.write(FREE);
                continue;
            };
            let entry = packer.profiles.entry(profile);
            let number = entry.index();
            entry.or_default();
            packer.numbers.write(number as i64);
            packer.content(at, &self.arena[at].content, number);
            if let Some(tag) = self.arena.record(at).tag_number {
                packer.numbers.write(tag.get().into());
            }
            if let Some(digit) = label.and_then(|label| label.digit) {
                packer.numbers.write(digit.into());
            }
        }
        packer.nodes.shrink_to_fit();
        PackedCells {
            profiles: packer.profiles.into_keys().collect(),
            nodes: packer.nodes,
            numbers: packer.numbers.finish(),
        }
    }

    /// `None` for a free cell.
    fn profile(&self, at: GraphAddress, label: Option<NodeLabel>) -> Option<Profile> {
        let cell = &self.arena[at];
        let kind = match cell.content {
            GraphContent::Free => return None,
            GraphContent::Indirection(_) => Kind::Indirection,
            GraphContent::Node(Node::App(_)) => Kind::Application,
            GraphContent::Node(Node::Atom(Atom::Int(Integer::Small(_)))) => Kind::SmallInteger,
            GraphContent::Node(_) => Kind::Listed,
        };
        let record = self.arena.record(at);
        let is_new = record.born == self.arena.step;
        Some(Profile {
            kind,
            references: cell.references,
            visits: cell.visits,
            facts: cell.facts,
            record: CellRecord {
                born: if is_new { record.born } else { 0 },
                tag_number: None,
                ..*record
            },
            has_tag: record.tag_number.is_some(),
            label: label.map(|label| NodeLabel {
                born: 0,
                digit: label.digit.and(Some(0)),
                ..label
            }),
        })
    }

    /// Puts the cells back in an arena whose tables are empty.
    pub(super) fn unpack_cells(&mut self, packed: &PackedCells) {
        let mut numbers = NumberReader::new(&packed.numbers);
        for at in self.arena.addresses() {
            self.arena.make_room_for(at);
            let Ok(number) = usize::try_from(numbers.read()) else {
                continue;
            };
            let profile = &packed.profiles[number];
            let mut edge = || GraphAddress::at_index((at.index() as i64 + numbers.read()) as usize);
            let content = match profile.kind {
                Kind::Indirection => GraphContent::Indirection(edge()),
                Kind::Application => GraphContent::Node(Node::App([edge(), edge()])),
                Kind::SmallInteger => {
                    GraphContent::Node(Node::Atom(Integer::Small(numbers.read()).into()))
                }
                Kind::Listed => GraphContent::Node(packed.nodes[numbers.read() as usize].clone()),
            };
            self.arena[at] = GraphCell {
                content,
                references: profile.references,
                visits: profile.visits,
                facts: profile.facts,
            };
            let record = self.arena.record_mut(at);
            *record = profile.record;
            if profile.has_tag {
                record.tag_number = (numbers.read() as u32).try_into().ok();
            }
            if let Some(label) = profile.label {
                let digit = label.digit.map(|_| numbers.read() as u32);
                self.set_label(at, NodeLabel { digit, ..label });
            }
        }
    }
}
