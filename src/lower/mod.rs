//! Resolved syntax to core terms, much as the Haskell Report translates it.
//!
//! Each translation records the form that it was written in, as a [`Sugar`] under the id of its
//! root. What is set aside is left out. Nothing here can fail: `resolve` has found the mistakes.
//!
//! - `top_level`, `classes`: definitions, and the expressions to evaluate
//! - `bindings`, `clauses`, `patterns`: blocks, equations and guards, and what they bind
//! - `expressions`, `sugar`, `records`: everything else

mod bindings;
mod classes;
mod clauses;
mod expressions;
mod patterns;
mod records;
mod sugar;
mod top_level;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::resolve::tree::{ValueId, VariableSpelling};
use crate::resolve::{ResolvedProgram, TopLevelId};
use crate::source::{Sources, Span};
use crate::term::{
    Atom, Clause, Declarations, Name, NodeId, Origin, Program, Site, Sugar, Sugars, Term,
};

/// What an equation becomes when its guards all fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallthrough {
    /// A call of the equations after it.
    NextEquation,
    /// `FAIL`, for a stage that puts a fat bar between the equations.
    Fail,
}

pub struct Lowered {
    pub program: Rc<Program>,
    /// The declaration that each definition comes from, and each entry.
    pub definitions: Vec<TopLevelId>,
    pub entries: Vec<TopLevelId>,
    pub binders: Vec<WrittenBinder>,
}

/// A name that the user's file binds, and where its type is found.
#[derive(Clone, Copy, Debug)]
pub struct WrittenBinder {
    pub name: Name,
    pub span: Span,
    pub place: BinderPlace,
    pub bound_by: BoundBy,
}

#[derive(Clone, Copy, Debug)]
pub enum BinderPlace {
    Pattern(VariableSpelling),
    /// A declaration with no signature, which starts here.
    Declaration(Span),
}

#[derive(Clone, Copy, Debug)]
pub enum BoundBy {
    /// A lambda or a clause, at this position among its binders.
    Parameter(NodeId, usize),
    /// It is defined as this term.
    Definition(NodeId),
}

pub fn lower(resolved: &ResolvedProgram, sources: &Sources, fallthrough: Fallthrough) -> Lowered {
    let lowering = Lowering {
        resolved,
        fallthrough,
        globals: FxHashMap::default(),
        declarations: Declarations {
            nodes: resolved.nodes.clone(),
            ..Declarations::default()
        },
        sugars: Sugars::default(),
        deferred: FxHashMap::default(),
        closures: Default::default(),
        binders: Vec::new(),
        origin: Origin::Library,
        is_in_definition: false,
        invented: InventedNames::unlike_those_in(sources),
    };
    lowering.program(sources.library())
}

struct Lowering<'a> {
    resolved: &'a ResolvedProgram,
    fallthrough: Fallthrough,
    globals: FxHashMap<ValueId, Atom>,
    declarations: Declarations,
    sugars: Sugars,
    deferred: FxHashMap<Name, Clause>,
    closures: FxHashSet<NodeId>,
    binders: Vec<WrittenBinder>,
    origin: Origin,
    /// A definition is put in place under binders that must not capture its free variables.
    is_in_definition: bool,
    invented: InventedNames,
}

/// Names such as `arg'1`, with as many primes as set them apart from all that the user wrote.
struct InventedNames {
    primes: String,
    count: usize,
    made: FxHashSet<Name>,
}

impl InventedNames {
    fn unlike_those_in(sources: &Sources) -> InventedNames {
        let is_written = |primes: &str| {
            sources.users_files().any(|file| {
                let following = file
                    .text
                    .match_indices(primes)
                    .map(|(at, _)| &file.text[at + primes.len()..]);
                following
                    .into_iter()
                    .any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            })
        };
        let mut primes = String::from("'");
        while is_written(&primes) {
            primes.push('\'');
        }
        InventedNames {
            primes,
            count: 0,
            made: FxHashSet::default(),
        }
    }

    fn next(&mut self, stem: &str) -> Name {
        self.count += 1;
        let name = Name::new(&format!("{stem}{}{}", self.primes, self.count));
        self.made.insert(name);
        name
    }
}

impl Lowering<'_> {
    /// For a term that has no node of its own in the resolved program.
    fn new_site(&mut self, span: Span) -> Site {
        self.declarations.nodes.site(span)
    }

    /// The term with an id, so that something can be recorded of it.
    fn identified(&mut self, term: Term) -> Term {
        if term.site().node != NodeId::NONE {
            return term;
        }
        let site = self.new_site(term.span());
        term.at(site)
    }

    /// The term as the translation of the node at `site`, which was written as `sugar`.
    fn written_as(&mut self, term: Term, site: Site, sugar: Sugar) -> Term {
        self.sugars.record(site.node, sugar);
        term.at(site)
    }

    fn note_binder(&mut self, binder: WrittenBinder) {
        if self.origin == Origin::User {
            self.binders.push(binder);
        }
    }
}
