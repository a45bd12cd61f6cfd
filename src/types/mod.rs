//! Type inference (Sabel, chapter 5).
//!
//! One checker serves both `type` and the stepper. With a [`Log`] it collects its equations and
//! solves them rule by rule, recording each step; without one it solves each equation at once.
//!
//! A *scheme* is a type with quantified variables. A definition's type is *generalised* to a
//! scheme, which each use *instantiates* with fresh variables. To *unify* two types is to solve
//! their variables so that they are equal.
//!
//! - `store`, `print`: types, and their notation
//! - `written`, `data_types`, `built_in`: the types that are given
//! - `axioms`, `terms`, `patterns`: the typing rules for terms
//! - `groups`, `top_level`: the rules for definitions, and the order in which they are typed
//! - `unify`, `type_error`: the unification rules, and what to say when they fail
//! - `log`, `derivation`: the record of an inference, and the writing of it
//! - `instances`: what would need a class
//! - `sites`: the types of the parts of a program, or of a state
//! - `reify`: what types tell the printing of values

mod axioms;
mod built_in;
mod data_types;
mod derivation;
mod groups;
mod instances;
pub mod log;
mod patterns;
mod print;
mod reify;
mod sites;
mod store;
mod terms;
#[cfg(test)]
mod tests;
mod top_level;
mod type_error;
mod unify;
mod written;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::data_types::CheckedDataType;
use self::instances::Classes;
pub use self::instances::{Lacking, TypedItem};
use self::log::Log;
pub use self::print::TypePrinter;
pub use self::reify::reify;
pub use self::sites::Sites;
use self::store::Level;
pub use self::store::{Time, Type, TypeStore};
use self::terms::TypedTerm;
use self::unify::TypeEquation;
use self::written::TypeVariables;
use crate::scene::MOST_TEXT;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{DataDeclaration, Entry, Name, NodeId, Origin, Program, Site};

/// Types may have this many nodes, and some more for each node of the program.
const MOST_NODES: u64 = 2_000_000;
const NODES_A_TERM: u64 = 30;
/// A recorded inference gives up after this many steps.
const MOST_STEPS: usize = 200_000;

/// How recursive definitions are typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    W,
    Iterative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub algorithm: Algorithm,
    pub rounds: u32,
    pub ends_by_milner_step: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            algorithm: Algorithm::W,
            rounds: 50,
            ends_by_milner_step: false,
        }
    }
}

/// The state of an inference.
pub struct Checker {
    program: Rc<Program>,
    settings: Settings,
    pub store: TypeStore,
    pub log: Option<Log>,
    level: Level,
    equations: VecDeque<TypeEquation>,
    /// The schemes of the local names, innermost last.
    scope: FxHashMap<Name, Vec<Type>>,
    /// The scheme or the type error of each definition that has been typed.
    globals: Vec<Option<TypedTerm>>,
    /// The types of free variables, where those are allowed.
    free: Option<FxHashMap<Name, Type>>,
    /// The type variables that `forall` and the signatures of patterns have brought into scope.
    type_variables: TypeVariables,
    data_types: FxHashMap<DataDeclaration, CheckedDataType>,
    classes: Classes,
    /// The type of each term.
    sites: Vec<(Site, Option<Type>)>,
    /// The type of each binder, by its position in a construct.
    binders: Vec<(NodeId, usize, Type)>,
    /// The type of each use of `show` and `print`.
    showings: Vec<(NodeId, Type)>,
    /// The type of each name that is defined, with the site of its body.
    defined: Vec<(Site, Name, Type)>,
    /// How many sites, binders and definitions there were before each group or expression.
    owners: Vec<[usize; 3]>,
}

/// Each name with its type as text, or the type error.
pub type Report = Result<Vec<(String, String)>, Diagnostic>;

impl Checker {
    /// Types the user's definitions, and what they and the expressions need of the prelude. Only a
    /// faulty declaration is an error here: each definition keeps its own type error.
    pub fn new(program: &Rc<Program>, settings: Settings) -> Result<Checker, Diagnostic> {
        let mut checker = Checker::blank(program, settings)?;
        let all = program.definitions();
        let own = (0..all.len()).filter(|&position| all[position].origin != Origin::Library);
        let used = program
            .entries
            .iter()
            .flat_map(|entry| entry.term.definitions_used());
        checker.infer_definitions(own.chain(used).collect(), None);
        Ok(checker)
    }

    /// A checker that has read the declarations of types, and typed nothing yet.
    fn blank(program: &Rc<Program>, settings: Settings) -> Result<Checker, Diagnostic> {
        let mut checker = Checker {
            program: program.clone(),
            settings,
            store: TypeStore::default(),
            log: None,
            level: Level::TOP,
            equations: VecDeque::new(),
            scope: FxHashMap::default(),
            globals: vec![None; program.definitions().len()],
            free: None,
            type_variables: FxHashMap::default(),
            data_types: FxHashMap::default(),
            classes: Classes::default(),
            sites: Vec::new(),
            binders: Vec::new(),
            showings: Vec::new(),
            defined: Vec::new(),
            owners: Vec::new(),
        };
        checker
            .store
            .allow(MOST_NODES + NODES_A_TERM * checker.program.size().min(1 << 22));
        checker.read_declarations()?;
        Ok(checker)
    }

    /// The same inference with its log, and the types that it ends in. In `.lam` it covers what
    /// `entry` needs, and otherwise the whole file.
    pub fn recorded(
        program: &Rc<Program>,
        entry: &Entry,
        settings: Settings,
    ) -> (TypeStore, Log, Report) {
        let checkers = Checker::blank(program, settings)
            .and_then(|blank| Ok((blank, Checker::new(program, settings)?)));
        let (mut checker, plain) = match checkers {
            Ok(both) => both,
            Err(error) => return (TypeStore::default(), Log::default(), Err(error)),
        };
        let mut roots = entry.term.definitions_used();
        if !program.style.is_lambda() || entry.is_main {
            roots.extend(program.own_definitions().map(|(id, _)| id.0 as usize));
        }
        checker.log = Some(Log::default());
        checker.store.clock = Some(Time(1));
        let report = match checker.infer_definitions(roots, Some(&plain)) {
            Some(type_error) => Err(type_error),
            None => checker.report(Some(entry)),
        };
        (checker.store, checker.log.unwrap_or_default(), report)
    }

    /// The type error among the user's definitions that comes first in the file.
    pub fn first_type_error(&self) -> Option<Diagnostic> {
        let errors = self
            .globals
            .iter()
            .filter_map(|typed| typed.as_ref()?.as_ref().err());
        errors.min_by_key(|error| error.span.start).cloned()
    }

    /// Drops what was recorded of the last expression, which began at these [`Checker::counts`].
    fn forget_since(&mut self, [sites, binders, defined]: [usize; 3]) {
        self.sites.truncate(sites);
        self.binders.truncate(binders);
        self.defined.truncate(defined);
        self.owners.pop();
    }

    /// The definitions that the user wrote and that have a type, and then the expression as `it`,
    /// unless it is `main`.
    pub fn report(&mut self, entry: Option<&Entry>) -> Report {
        let mut named: Vec<(Name, Span, Type)> = Vec::new();
        for (id, definition) in self.program.own_definitions() {
            if !definition.is_derived
                && let Some(Ok(scheme)) = self.globals[id.0 as usize]
            {
                named.push((definition.name, definition.body.span(), scheme));
            }
        }
        if let Some(entry) = entry
            && !entry.is_main
        {
            named.push((
                Name::new("it"),
                entry.term.span(),
                self.expression(&entry.term)?,
            ));
        }
        let mut room = MOST_TEXT;
        let mut report = Vec::new();
        for (name, span, scheme) in named {
            let Ok(text) = TypePrinter::new(&self.store, &[]).whole(scheme, room) else {
                let message =
                    format!("the type of `{name}` takes the text past the limit of 64 MiB");
                return Err(Diagnostic::new(ErrorKind::Limit, message).at(span));
            };
            room -= text.len();
            report.push((name.to_string(), text));
        }
        Ok(report)
    }

    /// How many sites, binders and definitions have been recorded.
    fn counts(&self) -> [usize; 3] {
        [self.sites.len(), self.binders.len(), self.defined.len()]
    }

    fn within_limits(&self, span: Span) -> Result<(), Diagnostic> {
        let reason = match &self.log {
            _ if self.store.is_exhausted() => {
                "the types here grow past the limit of 2,000,000 nodes"
            }
            Some(log) if log.steps.len() > MOST_STEPS => {
                "an inference is stepped for at most 200,000 steps"
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::new(ErrorKind::Limit, reason).at(span))
    }
}
