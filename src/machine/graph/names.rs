//! What the shared nodes of a graph are called. Only a graph that is being watched keeps this.
//!
//! A node is named after the last variable that stood for it before it became shared, and keeps
//! that name. A *digit* sets it apart from the other shared nodes of that variable.

use std::mem;

use rustc_hash::FxHashMap;

use super::Graph;
use super::cell::{GraphAddress, GraphContent};
use crate::machine::paged::PagedVector;
use crate::scene::is_short_value;
use crate::source::Span;
use crate::term::{Name, Sugar};

/// A name is looked for among this many digits. After those, numbers only go up.
const DIGITS_REUSED: u32 = 10;

#[derive(Clone, Default)]
pub struct NodeNames {
    /// By address. One that is older than its cell is left over from another node.
    labels: PagedVector<Option<NodeLabel>>,
    /// The last node that each variable gave its name with each reusable digit.
    holders: FxHashMap<(Name, u32), GraphAddress>,
    highest_digits: FxHashMap<Name, u32>,
    /// The nodes that a variable has come to stand for in this step.
    bound: Vec<GraphAddress>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeLabel {
    pub born: u32,
    pub variable: Name,
    pub author: Author,
    /// It has one once it is shared.
    pub digit: Option<u32>,
    /// Its users reach it through an indirection, so its own count does not show them.
    pub is_inherited: bool,
}

/// Who wrote a variable. A name gives way only to one with as strong a claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Author {
    Nobody,
    Library,
    User,
}

impl Graph {
    #[inline]
    pub(super) fn label_of(&self, at: GraphAddress) -> Option<NodeLabel> {
        let label = (*self.names.as_ref()?.labels.get(at.index())?)?;
        let is_free = matches!(self.arena[at].content, GraphContent::Free);
        (label.born == self.arena.record(at).born && !is_free).then_some(label)
    }

    #[inline]
    pub(super) fn set_label(&mut self, at: GraphAddress, label: NodeLabel) {
        if let Some(names) = &mut self.names {
            names.labels.grow_to(at.index());
            let born = self.arena.record(at).born;
            names.labels[at.index()] = Some(NodeLabel { born, ..label });
        }
    }

    pub(super) fn name_of(&self, at: GraphAddress) -> Option<Name> {
        let label = self.label_of(at)?;
        Some(label.variable.with_digit(label.digit? as usize))
    }

    fn is_shared(&self, at: GraphAddress, label: NodeLabel) -> bool {
        self.arena[at].references > 1 || label.is_inherited || self.is_selection(at)
    }

    /// A variable of a pattern binding goes by its name even if it is used once.
    fn is_selection(&self, at: GraphAddress) -> bool {
        let sugar = self
            .program
            .style
            .sugars
            .of(self.arena.record(at).site.node);
        matches!(sugar, Some(Sugar::Selection { .. }))
    }

    /// The step is about to have variables, written at `span`, stand for these nodes.
    #[inline]
    pub(super) fn note_variables(&mut self, variables: &[(Name, GraphAddress)], span: Span) {
        if self.names.is_some() {
            for &(variable, at) in variables {
                self.note_variable(variable, self.arena.resolve(at), span);
            }
        }
    }

    fn note_variable(&mut self, variable: Name, at: GraphAddress, span: Span) {
        let style = &self.program.style;
        if style.invented.contains(&variable) || matches!(variable.as_str(), "" | "_") {
            return;
        }
        let author = if style.is_librarys(span) {
            Author::Library
        } else {
            Author::User
        };
        let gives_way = |label: NodeLabel| match (label.digit, label.author) {
            (_, Author::Nobody) => true,
            (None, known) => known <= author,
            (Some(_), known) => known < author && !self.is_shared(at, label),
        };
        if self.label_of(at).is_none_or(gives_way) {
            self.set_label(at, NodeLabel::new(variable, author));
        }
        if let Some(names) = &mut self.names {
            names.bound.push(at);
        }
    }

    /// After a step at `root`: tags the cells that it left shared. They and those just bound get
    /// names, if names are kept.
    #[inline]
    pub(super) fn label_shared_cells(&mut self, root: GraphAddress) {
        let with_atoms = self.program.style.is_lambda();
        let Some(names) = &mut self.names else {
            return self.arena.tag_shared_cells(with_atoms);
        };
        let mut candidates = mem::take(&mut names.bound);
        candidates.extend(&self.arena.maybe_shared);
        self.arena.tag_shared_cells(with_atoms);
        self.pass_name_on(root);
        self.name_shared_cells(&candidates);
        if let Some(names) = &mut self.names {
            candidates.clear();
            names.bound = candidates;
        }
    }

    fn name_shared_cells(&mut self, candidates: &[GraphAddress]) {
        for &candidate in candidates {
            // The step may have dropped the node that it bound.
            if matches!(self.arena[candidate].content, GraphContent::Free) {
                continue;
            }
            let at = self.arena.resolve(candidate);
            let record = self.arena.record(at);
            let is_shared = record.tag().is_some() && self.arena[candidate].references > 1;
            let known = self.label_of(at);
            if known.is_some_and(|label| label.digit.is_some())
                || !is_shared && !self.is_selection(at)
                || self.is_written_in_place(at)
            {
                continue;
            }
            let label = match (known, record.name) {
                (_, Some(declared)) if !self.program.style.invented.contains(&declared) => {
                    NodeLabel::new(declared, Author::User)
                }
                (Some(label), _) => label,
                (None, _) => NodeLabel::new(Name::new("x"), Author::Nobody),
            };
            let digit = Some(self.claim_digit(label.variable, at));
            self.set_label(at, NodeLabel { digit, ..label });
        }
    }

    /// Those who shared a root that became an indirection know its target by the root's name.
    fn pass_name_on(&mut self, root: GraphAddress) {
        let target = self.arena.resolve(root);
        let Some(label) = self.label_of(root).filter(|_| target != root) else {
            return;
        };
        let is_shared = self.is_shared(root, label);
        let keeps_its_own = |own: NodeLabel| {
            own.digit.is_some() && (self.is_shared(target, own) || label.digit.is_none())
        };
        if self.label_of(target).is_some_and(keeps_its_own) {
            return;
        }
        self.set_label(
            target,
            NodeLabel {
                is_inherited: is_shared,
                ..label
            },
        );
        if let (Some(names), Some(digit @ ..DIGITS_REUSED)) = (&mut self.names, label.digit) {
            names.holders.insert((label.variable, digit), target);
        }
    }

    /// The lowest digit that no node of this variable is shown with.
    fn claim_digit(&mut self, variable: Name, at: GraphAddress) -> u32 {
        let free = (0..DIGITS_REUSED).find(|&digit| self.release_digit(variable, digit));
        let Some(names) = &mut self.names else {
            return 0;
        };
        if let Some(digit) = free {
            names.holders.insert((variable, digit), at);
            return digit;
        }
        let highest = names
            .highest_digits
            .entry(variable)
            .or_insert(DIGITS_REUSED - 1);
        *highest += 1;
        *highest
    }

    /// Takes a digit from the node that has it, unless that is still shown by its name.
    fn release_digit(&mut self, variable: Name, digit: u32) -> bool {
        let holders = self.names.as_ref().map(|names| &names.holders);
        let Some(&holder) = holders.and_then(|holders| holders.get(&(variable, digit))) else {
            return true;
        };
        let Some(label) = self.label_of(holder) else {
            return true;
        };
        let is_node = matches!(self.arena[holder].content, GraphContent::Node(_));
        if !is_node || (label.variable, label.digit) != (variable, Some(digit)) {
            return true;
        }
        if self.is_shared(holder, label) && !self.is_written_in_place(holder) {
            return false;
        }
        self.set_label(
            holder,
            NodeLabel {
                digit: None,
                ..label
            },
        );
        true
    }

    /// In `.lam` every shared node is seen to be shared.
    pub(super) fn is_written_in_place(&self, at: GraphAddress) -> bool {
        !self.program.style.is_lambda() && is_short_value(self, &self.program, &at)
    }
}

impl NodeLabel {
    fn new(variable: Name, author: Author) -> NodeLabel {
        NodeLabel {
            born: 0,
            variable,
            author,
            digit: None,
            is_inherited: false,
        }
    }
}

impl NodeNames {
    pub fn drop_labels(&mut self) {
        self.labels = PagedVector::default();
    }

    pub fn bytes(&self) -> usize {
        self.labels.bytes()
    }

    pub fn unshared_bytes(&self) -> usize {
        self.labels.unshared_bytes()
    }
}
