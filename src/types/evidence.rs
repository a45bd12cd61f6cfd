//! What inference finds out for `specialise`: which instance each use of a name means.
//!
//! *Evidence* says why a predicate holds. Lowering copies some terms, ids and all, and each copy
//! may be typed otherwise. So the checker types an unshared copy, and knows a term by its address.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::store::Type;
use crate::term::{ClassId, InstanceId, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermAddress(usize);

impl TermAddress {
    pub fn of(term: &Term) -> TermAddress {
        TermAddress(term.address())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EvidenceId(usize);

#[derive(Clone, Debug)]
pub enum Evidence {
    /// None has been found, or none is needed to run the program.
    Unknown(ClassId),
    /// The caller gives it.
    Parameter(ClassId),
    Same(EvidenceId),
    /// An instance, with evidence for its context.
    Instance(InstanceId, Vec<EvidenceId>),
    /// The superclass at this position of the class that other evidence is for.
    Superclass(EvidenceId, usize),
    /// With plain types: there is no instance, and the built-ins go by the value.
    Structural(ClassId, Type),
}

/// A use of an overloaded name or literal.
#[derive(Clone, Debug)]
pub enum Use {
    /// The term that the name is bound to, and evidence for its context.
    Applied(TermAddress, Vec<EvidenceId>),
    /// It passes on the parameters of its own group.
    WithinGroup(TermAddress),
    Literal(EvidenceId),
}

/// A number in a pattern stands for a test with `==`.
#[derive(Clone, Copy, Debug)]
pub struct LiteralPattern {
    pub number: EvidenceId,
    pub equality: EvidenceId,
}

#[derive(Default)]
pub struct Findings {
    evidence: Vec<Evidence>,
    pub uses: FxHashMap<TermAddress, Use>,
    /// By the term that an overloaded name is bound to.
    pub parameters: FxHashMap<TermAddress, Vec<EvidenceId>>,
    /// Those of one clause from left to right, by its body.
    pub literal_patterns: FxHashMap<TermAddress, Vec<LiteralPattern>>,
}

impl Findings {
    pub(super) fn add(&mut self, evidence: Evidence) -> EvidenceId {
        self.evidence.push(evidence);
        EvidenceId(self.evidence.len() - 1)
    }

    pub(super) fn settle(&mut self, id: EvidenceId, evidence: Evidence) {
        self.evidence[id.0] = evidence;
    }
}

impl Index<EvidenceId> for Findings {
    type Output = Evidence;

    fn index(&self, id: EvidenceId) -> &Evidence {
        &self.evidence[id.0]
    }
}
