//! Type inference.
//!
//! One checker serves both `type` and the stepper. With a [`Log`] it collects its equations and solves
//! them rule by rule, recording each step; without one it solves each equation at once.
//!
//! - `store`, `print`: types, and their notation
//! - `written`, `built_in`: the types that are given
//! - `terms`, `groups`: the typing rules
//! - `unify`, `mistake`: the unification rules, and what to say when they fail
//! - `instances`: what would need a class
//! - `sites`: the types of the parts of a program, or of a state
//! - `type representations`: what types tell the printing of values

mod built_in;
mod groups;
mod instances;
pub mod log;
mod print;
mod reify;
mod sites;
mod store;
mod terms;
#[cfg(test)]
mod tests;
mod type_error;
mod unify;
mod written;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::groups::GroupMember;
use self::instances::Classes;
pub use self::instances::{Lacking, TypedItem};
use self::log::{Deed, InferenceStep, Log, TypingRule};
pub use self::print::TypePrinter;
pub use self::reify::reify;
pub use self::sites::Sites;
use self::store::Level;
pub use self::store::{Time, Type, TypeStore};
use self::terms::TypedTerm;
use self::written::Unknown;
use crate::scene::MOST_TEXT;
use crate::source::{Diagnostic, ErrorKind, Span};
use crate::term::{
    DataDeclaration, DefinitionId, Entry, Name, NodeId, Origin, Program, Site, Term,
    dependency_groups,
};

/// Types may have this many nodes, and some more for each node of the program.
const MOST_NODES: u64 = 2_000_000;
const NODES_A_TERM: u64 = 30;
/// A recorded inference passes over the definitions that it comes to after this many steps, unless
/// they fail, and gives up after the second number.
const DETAILED_STEPS: usize = 20_000;
const MOST_STEPS: usize = 200_000;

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

pub struct Checker {
    program: Rc<Program>,
    settings: Settings,
    pub store: TypeStore,
    pub log: Option<Log>,
    level: Level,
    equations: VecDeque<unify::TypeEquation>,
    /// The types of the local names, innermost last, and of the definitions that have been typed.
    scope: FxHashMap<Name, Vec<Type>>,
    globals: Vec<Option<TypedTerm>>,
    /// The types of free variables, where those are allowed.
    free: Option<FxHashMap<Name, Type>>,
    /// The type variables that `forall` and the signatures of patterns have brought into scope.
    type_variables: written::TypeVariables,
    data_types: FxHashMap<DataDeclaration, written::CheckedDataType>,
    classes: Classes,
    /// The type of each term, of each binder by its position in a construct, and of each use of `show` and `print`.
    sites: Vec<(Site, Option<Type>)>,
    binders: Vec<(NodeId, usize, Type)>,
    showings: Vec<(NodeId, Type)>,
    /// The same for each name that is defined, with the site of its body.
    defined: Vec<(Site, Name, Type)>,
    /// How many sites, binders and definitions there were before each group or expression.
    owners: Vec<[usize; 3]>,
}

/// Each name with its type as text, or the mistake.
pub type Report = Result<Vec<(String, String)>, Diagnostic>;

impl Checker {
    /// Types the user's definitions, and what they and the expressions need of the prelude. Only a
    /// mistake in a declaration is an error here: each definition keeps its own.
    pub fn new(program: &Rc<Program>, settings: Settings) -> Result<Checker, Diagnostic> {
        let mut checker = Checker::blank(program, settings)?;
        let all = program.definitions();
        let own = (0..all.len()).filter(|&position| all[position].origin != Origin::Library);
        checker.definitions(
            own.chain(
                program
                    .entries
                    .iter()
                    .flat_map(|entry| entry.term.definitions_used()),
            )
            .collect(),
            None,
        );
        Ok(checker)
    }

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
        checker.read_declarations().map(|()| checker)
    }

    /// The same inference with its log, and the types that it ends in. In `.lam` it covers what `entry`
    /// needs, and otherwise the whole file.
    pub fn recorded(
        program: &Rc<Program>,
        entry: &Entry,
        settings: Settings,
    ) -> (TypeStore, Log, Report) {
        let (mut checker, plain) = match Checker::blank(program, settings)
            .and_then(|blank| Ok((blank, Checker::new(program, settings)?)))
        {
            Ok(both) => both,
            Err(mistake) => return (TypeStore::default(), Log::default(), Err(mistake)),
        };
        let mut roots = entry.term.definitions_used();
        roots.extend(
            program
                .own_definitions()
                .map(|(id, _)| id.0 as usize)
                .filter(|_| !program.style.is_lambda() || entry.is_main),
        );
        (checker.log, checker.store.clock) = (Some(Log::default()), Some(Time(1)));
        let result = checker
            .definitions(roots, Some(&plain))
            .map_or_else(|| checker.report(Some(entry)), Err);
        (checker.store, checker.log.unwrap_or_default(), result)
    }

    /// Types the definitions that `roots` need. Given the `plain` inference, it stops at the first mistake and gives it.
    fn definitions(&mut self, roots: Vec<usize>, plain: Option<&Checker>) -> Option<Diagnostic> {
        let program = self.program.clone();
        let (all, is_needed) = (program.definitions(), program.needed_by(roots));
        for (position, definition) in all
            .iter()
            .enumerate()
            .filter(|&(position, _)| is_needed[position])
        {
            self.globals[position] = self
                .signature_of(&definition.body)
                .map(|written| self.signature(&written, Unknown::Quantified));
        }
        let unsigned = |position: usize| {
            let uses = if is_needed[position] {
                all[position].uses()
            } else {
                Vec::new()
            };
            uses.into_iter()
                .filter(|&used| self.globals[used].is_none())
                .collect()
        };
        for group in dependency_groups(&(0..all.len()).map(unsigned).collect::<Vec<_>>())
            .into_iter()
            .filter(|group| is_needed[group.members[0]])
        {
            let member = |&position: &usize| GroupMember {
                name: all[position].name,
                body: &all[position].body,
                global: Some(DefinitionId(position as u32)),
            };
            let (members, first) = (
                group.members.iter().map(member).collect::<Vec<_>>(),
                group.members[0],
            );
            let fails = plain.is_some_and(|plain| matches!(plain.globals[first], Some(Err(_))));
            let is_told = fails
                || all[first].origin == Origin::User
                    && !all[first].is_derived
                    && self
                        .log
                        .as_ref()
                        .is_some_and(|log| log.steps.len() < DETAILED_STEPS);
            let unused = self.log.take_if(|_| !is_told);
            let types = self.outermost_group(&members, group.recursive);
            if types.is_err() {
                self.classes.note_failure(
                    members
                        .iter()
                        .filter_map(|member| member.global)
                        .map(TypedItem::Definition),
                );
            }
            self.log = self.log.take().or(unused);
            for (index, &position) in group.members.iter().enumerate() {
                self.globals[position] = Some(
                    types
                        .as_ref()
                        .map(|types| types[index])
                        .map_err(Clone::clone),
                );
            }
            if let (Err(mistake), Some(_)) = (types, plain) {
                return Some(mistake);
            }
        }
        None
    }

    /// The mistake among the user's definitions that comes first in the file.
    pub fn first_type_error(&self) -> Option<Diagnostic> {
        let mistakes = self
            .globals
            .iter()
            .filter_map(|typed| typed.as_ref()?.as_ref().err());
        mistakes.min_by_key(|mistake| mistake.span.start).cloned()
    }

    pub fn expression(&mut self, term: &Term) -> TypedTerm {
        let types = self.outermost_group(
            &[GroupMember {
                name: Name::new("it"),
                body: term,
                global: None,
            }],
            false,
        )?;
        Ok(types[0])
    }

    fn outermost_group(
        &mut self,
        members: &[GroupMember],
        is_recursive: bool,
    ) -> Result<Vec<Type>, Diagnostic> {
        self.owners.push(self.counts());
        self.classes.begin_definition();
        let types = self.group(members, is_recursive);
        self.equations.clear();
        self.type_variables.clear();
        types
    }

    /// Drops what was recorded of the last expression, which began at these [`Checker::counts`].
    fn forget_since(&mut self, [sites, binders, defined]: [usize; 3]) {
        self.sites.truncate(sites);
        self.binders.truncate(binders);
        self.defined.truncate(defined);
        self.owners.pop();
    }

    /// The definitions that the user wrote and that have a type, and then the expression as `it`, unless it is `main`.
    pub fn report(&mut self, entry: Option<&Entry>) -> Result<Vec<(String, String)>, Diagnostic> {
        let program = self.program.clone();
        let typed = |(id, definition): (DefinitionId, &crate::term::Definition)| {
            Some((
                definition.name,
                definition.body.span(),
                *self.globals[id.0 as usize].as_ref()?.as_ref().ok()?,
            ))
        };
        let mut named: Vec<(Name, Span, Type)> = program
            .own_definitions()
            .filter(|(_, definition)| !definition.is_derived)
            .filter_map(typed)
            .collect();
        if let Some(entry) = entry.filter(|entry| !entry.is_main) {
            named.push((
                Name::new("it"),
                entry.term.span(),
                self.expression(&entry.term)?,
            ));
        }
        let mut room = MOST_TEXT;
        let written = |(name, span, of): (Name, Span, Type)| {
            let text = TypePrinter::new(&self.store, &[])
                .whole(of, room)
                .map_err(|_| {
                    Diagnostic::new(
                        ErrorKind::Limit,
                        format!("the type of `{name}` takes the text past the limit of 64 MiB"),
                    )
                    .at(span)
                })?;
            room -= text.len();
            Ok((name.to_string(), text))
        };
        named.into_iter().map(written).collect()
    }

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

    fn record(&mut self, rule: TypingRule, span: Span, deed: Deed) {
        if let Some(log) = &mut self.log {
            log.step(InferenceStep { rule, span, deed });
            self.store.clock = Some(log.now());
        }
    }
}
