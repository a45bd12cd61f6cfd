//! The syntax tree as labelled branches, for a person to browse.

mod builder;

use builder::Builder;
use rustc_hash::FxHashMap;

use super::ast::Module;
use crate::source::{File, Span};
use crate::term::{Fixity, Name};

/// The fixity of each operator that stands between operands, by where it is written.
pub type Fixities = FxHashMap<Span, Fixity>;

/// The branches in the order they are read; each item of the file is one with depth 0.
#[derive(Debug, Default)]
pub struct ParseTree {
    pub branches: Vec<Branch>,
}

#[derive(Debug)]
pub struct Branch {
    pub label: String,
    pub kind: BranchKind,
    pub depth: usize,
    pub span: Span,
    pub defines: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BranchKind {
    Construct,
    Binder,
    Name,
    Operator,
    Literal,
    /// Any part of a declaration that is set aside.
    SetAside,
}

impl ParseTree {
    pub fn add(&mut self, label: impl Into<String>, kind: BranchKind, depth: usize, span: Span) {
        self.branches.push(Branch {
            label: label.into(),
            kind,
            depth,
            span,
            defines: None,
        });
    }

    /// `declarations` are in the order of their text.
    pub fn mark_set_aside(&mut self, declarations: &[Span]) {
        for branch in &mut self.branches {
            let before =
                declarations.partition_point(|declared| declared.start <= branch.span.start);
            let latest = declarations[..before].last();
            if latest.is_some_and(|declared| declared.contains(branch.span)) {
                branch.kind = BranchKind::SetAside;
            }
        }
    }

    pub fn new(module: &Module, file: &File, fixities: &Fixities) -> ParseTree {
        Builder::tree_of(module, file, fixities)
    }
}
