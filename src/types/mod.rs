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
//! - `kinds`, `classes`, `instances`, `derive`: the declarations of classes, and what they must keep to
//! - `schemes`, `constraints`, `defaulting`, `class_errors`: predicates, and solving them
//! - `evidence`, `entry`: what `specialise` is told
//! - `sites`: the types of the parts of a program, or of a state
//! - `reify`: what types tell the printing of values

mod axioms;
mod built_in;
mod class_errors;
mod classes;
mod constraints;
mod data_types;
mod defaulting;
mod derivation;
mod derive;
mod entry;
pub mod evidence;
mod groups;
mod instances;
mod kinds;
pub mod log;
mod matching;
mod patterns;
mod print;
mod reify;
mod schemes;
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

use self::classes::{KnownClass, SuperclassEvidence};
pub use self::constraints::Needer;
use self::constraints::{Given, Wanted};
use self::data_types::CheckedDataType;
pub use self::entry::TypedEntry;
use self::evidence::Findings;
use self::instances::Instances;
use self::kinds::Kinds;
use self::log::Log;
pub use self::print::TypePrinter;
pub use self::reify::Reifier;
use self::schemes::{Context, Scheme};
pub use self::sites::Sites;
use self::store::Level;
pub use self::store::{Time, Type, TypeConstructor, TypeStore};
pub use self::top_level::Body;
use self::unify::TypeEquation;
use self::written::TypeVariables;
use crate::scene::MOST_TEXT;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    Cause, ClassId, DataDeclaration, DefinitionId, Discipline, Entry, InstanceId, Membership, Name,
    NodeId, Origin, Overloaded, Program, Site, Term,
};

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

/// Something that would use an instance which is set aside.
pub struct Lacking {
    pub subject: TypedItem,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub enum TypedItem {
    Definition(DefinitionId),
    Instance(InstanceId),
    Entry(usize),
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
    scope: FxHashMap<Name, Vec<Scheme>>,
    /// The scheme or the type error of each definition that has been typed.
    globals: Vec<Option<Result<Scheme, Diagnostic>>>,
    /// The types of free variables, where those are allowed.
    free: Option<FxHashMap<Name, Type>>,
    /// The type variables that `forall` and the signatures of patterns have brought into scope.
    type_variables: TypeVariables,
    data_types: FxHashMap<DataDeclaration, CheckedDataType>,
    kinds: Kinds,
    classes: FxHashMap<ClassId, Rc<KnownClass>>,
    instances: Instances,
    superclass_evidence: FxHashMap<InstanceId, Rc<SuperclassEvidence>>,
    contexts: Vec<Context>,
    wanted: Vec<Wanted>,
    givens: Vec<Given>,
    pub findings: Findings,
    /// The copies that the findings are about: those of definitions, and all that have been made.
    bodies: FxHashMap<Body, Term>,
    kept: Vec<Term>,
    /// What is being typed, and by which rules.
    owner: Option<TypedItem>,
    is_plain: bool,
    is_in_the_library: bool,
    is_at_the_prompt: bool,
    pub lacking: Vec<Lacking>,
    /// One that showed only when all definitions had been typed.
    late_error: Option<Diagnostic>,
    /// The program that runs, if it is a specialisation. `originals` is the same while one of its
    /// states is typed.
    specialised: Option<Rc<Overloaded>>,
    originals: Option<Rc<Overloaded>>,
    /// The type of each term.
    sites: Vec<(Site, Option<Type>)>,
    /// The type of each binder, by its position in a construct.
    binders: Vec<(NodeId, usize, Scheme)>,
    /// The type of each name that is defined, with the site of its body.
    defined: Vec<(Site, Name, Scheme)>,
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
        let program = program.as_typed();
        let all = program.definitions();
        let own = (0..all.len()).filter(|&position| all[position].origin != Origin::Library);
        let used = program
            .entries
            .iter()
            .flat_map(|entry| entry.term.definitions_used());
        checker.infer_definitions(own.chain(used).collect(), None);
        Ok(checker)
    }

    /// One that takes no notice of the user's types and definitions, for running what has no types.
    pub fn of_library_alone(program: &Rc<Program>) -> Result<Checker, Diagnostic> {
        let mut stripped = (**program).clone();
        let declarations = Rc::make_mut(&mut stripped.declarations);
        declarations
            .types
            .retain(|declared| declared.origin == Origin::Library);
        declarations
            .instances
            .retain(|declared| declared.origin == Origin::Library);
        declarations.file = Default::default();
        let mut checker = Checker::blank(&Rc::new(stripped), Settings::default())?;
        for (id, definition) in (0..).map(DefinitionId).zip(program.definitions()) {
            if definition.origin != Origin::Library {
                checker.globals[id.0 as usize] =
                    Some(Ok(checker.store.variable(Level::GENERIC).into()));
                checker
                    .bodies
                    .insert(Body::Written(id), definition.body.clone());
            }
        }
        Ok(checker)
    }

    /// A checker that has read the declarations of types, and typed nothing yet.
    fn blank(program: &Rc<Program>, settings: Settings) -> Result<Checker, Diagnostic> {
        let mut checker = Checker {
            program: program.as_typed().clone(),
            settings,
            store: TypeStore::default(),
            log: None,
            level: Level::TOP,
            equations: VecDeque::new(),
            scope: FxHashMap::default(),
            globals: vec![None; program.as_typed().definitions().len()],
            free: None,
            type_variables: FxHashMap::default(),
            data_types: FxHashMap::default(),
            kinds: Kinds::default(),
            classes: FxHashMap::default(),
            instances: Instances::default(),
            superclass_evidence: FxHashMap::default(),
            contexts: Vec::new(),
            wanted: Vec::new(),
            givens: Vec::new(),
            findings: Findings::default(),
            bodies: FxHashMap::default(),
            kept: Vec::new(),
            owner: None,
            is_plain: false,
            is_in_the_library: false,
            is_at_the_prompt: false,
            lacking: Vec::new(),
            late_error: None,
            specialised: program.overloaded.clone(),
            originals: None,
            sites: Vec::new(),
            binders: Vec::new(),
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
        let entry = &checker.entry_as_typed(entry);
        let program = program.as_typed();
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

    /// Haskell has one expression, which is typed as it was before it was specialised.
    pub fn entry_as_typed(&self, entry: &Entry) -> Entry {
        let written = self.specialised.as_ref().and(self.program.entries.last());
        written.unwrap_or(entry).clone()
    }

    fn is_haskell(&self) -> bool {
        self.program.style.notation.is_haskell()
    }

    fn has_classes(&self) -> bool {
        self.program.declarations.discipline == Discipline::Classes
    }

    /// The type of an expression of the program, as text.
    pub fn type_of(&mut self, entry: &Entry) -> Result<String, Diagnostic> {
        let scheme = self.expression(&self.entry_as_typed(entry).term)?;
        Ok(TypePrinter::new(&self.store, &[]).short_qualified(&self.context_of(scheme), scheme.of))
    }

    /// The type error among the user's definitions that comes first in the file.
    pub fn first_type_error(&self) -> Option<Diagnostic> {
        let errors = self
            .globals
            .iter()
            .filter_map(|typed| typed.as_ref()?.as_ref().err());
        errors
            .min_by_key(|error| error.span.start)
            .or(self.late_error.as_ref())
            .cloned()
    }

    pub fn ill_typed(&self) -> impl Iterator<Item = DefinitionId> {
        let all = (0..).map(DefinitionId).zip(&self.globals);
        all.filter(|(_, typed)| matches!(typed, Some(Err(_))))
            .map(|(id, _)| id)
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
        let mut named: Vec<(Name, Span, Scheme)> = Vec::new();
        let program = self.program.clone();
        for (id, definition) in program.own_definitions() {
            let is_listed = match program.declarations.members.get(&id) {
                Some(membership) => matches!(membership, Membership::Method(..)),
                None => !definition.is_derived,
            };
            if is_listed
                && let Ok(scheme) = self.global_scheme(id)
                && self.globals[id.0 as usize].is_some()
            {
                named.push((definition.name, definition.body.span(), scheme));
            }
        }
        if let Some(entry) = entry.map(|entry| self.entry_as_typed(entry))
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
            let Ok(text) = TypePrinter::new(&self.store, &[]).qualified(
                &self.context_of(scheme),
                scheme.of,
                room,
            ) else {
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
