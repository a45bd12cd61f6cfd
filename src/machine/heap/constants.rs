//! Which top-level constants the code that is still to run can reach.
//!
//! A constant is in no environment: code *mentions* it by name, or mentions a function that does.
//! So the collector follows mentions as it follows pointers, and a constant that no code can come to
//! is garbage like any other cell. GHC calls such a table a static reference table.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{HeapAddress, HeapContent, ValueHead};
use super::code::CodeId;
use crate::term::{Atom, DefinitionId};

/// The top-level names in each piece of code.
#[derive(Clone, Default)]
pub struct Mentions {
    /// In the order they were compiled, so those of one piece of code stand together.
    names: Vec<DefinitionId>,
    of_code: Vec<Range<usize>>,
    bodies: FxHashMap<DefinitionId, CodeId>,
}

/// Where the mentions of a piece of code begin.
#[derive(Clone, Copy)]
pub struct FirstMention(usize);

impl Mentions {
    pub fn begin_code(&self) -> FirstMention {
        FirstMention(self.names.len())
    }

    pub fn mention(&mut self, id: DefinitionId) {
        self.names.push(id);
    }

    /// Called once for each piece of code, in the order of their ids.
    pub fn end_code(&mut self, first: FirstMention) {
        self.of_code.push(first.0..self.names.len());
    }

    pub fn define(&mut self, id: DefinitionId, body: CodeId) {
        self.bodies.insert(id, body);
    }

    fn in_code(&self, code: CodeId) -> &[DefinitionId] {
        &self.names[self.of_code[code.0 as usize].clone()]
    }
}

/// One search for the cells of constants. It finds each of them once.
#[derive(Clone)]
pub struct ConstantFinder {
    mentions: Arc<Mentions>,
    /// The constants that have a cell, and have not been found yet.
    unfound: FxHashMap<DefinitionId, HeapAddress>,
    searched_code: FxHashSet<CodeId>,
    searched_names: FxHashSet<DefinitionId>,
}

impl ConstantFinder {
    pub fn new(mentions: Arc<Mentions>, cells: &[(DefinitionId, HeapAddress)]) -> ConstantFinder {
        ConstantFinder {
            mentions,
            unfound: cells.iter().copied().collect(),
            searched_code: FxHashSet::default(),
            searched_names: FxHashSet::default(),
        }
    }

    pub fn has_found_all(&self) -> bool {
        self.unfound.is_empty()
    }

    pub fn search_content(&mut self, content: &HeapContent, found: &mut impl Extend<HeapAddress>) {
        match content {
            HeapContent::Thunk(code, _) => self.search_code(*code, found),
            HeapContent::Value(value) => self.search_head(&value.head, found),
            HeapContent::BlackHole(_) => {}
        }
    }

    pub fn search_head(&mut self, head: &ValueHead, found: &mut impl Extend<HeapAddress>) {
        match head {
            ValueHead::Closure(code, _) => self.search_code(*code, found),
            ValueHead::Atom(Atom::Global(id, _)) => {
                if let Some(&body) = self.mentions.bodies.get(id) {
                    self.search_code(body, found);
                }
            }
            ValueHead::Atom(_) => {}
        }
    }

    /// A constant that has a cell needs only what is in that cell. A function, or a constant that
    /// has not been used yet, needs all that its definition mentions.
    pub fn search_code(&mut self, code: CodeId, found: &mut impl Extend<HeapAddress>) {
        if self.has_found_all() || !self.searched_code.insert(code) {
            return;
        }
        let mut pending = vec![code];
        while let Some(code) = pending.pop() {
            for id in self.mentions.in_code(code) {
                if !self.searched_names.insert(*id) {
                    continue;
                }
                match self.unfound.remove(id) {
                    Some(at) => found.extend([at]),
                    None => pending.extend(self.mentions.bodies.get(id)),
                }
            }
        }
    }
}
