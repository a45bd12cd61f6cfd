//! Taking the overloading out of a Haskell program (Jones, "Dictionary-free overloading by partial
//! evaluation").
//!
//! A *dictionary* says which instance a predicate means. Nearly all are known before the program
//! runs, so an overloaded definition gets a *copy* for each choice of them, in which every method is
//! that of its instance. No machine then needs a rule for classes, and no state shows a dictionary.
//! Polymorphic recursion would need endlessly many copies; there the dictionaries are *passed*, as
//! ordinary data.
//!
//! - `dictionaries`: from the checker's evidence to dictionaries
//! - `terms`, `literals`: a term under the dictionaries that its copy is given
//! - `methods`, `actions`: what a method means at an instance, and what `IO` is made of
//! - `copies`, `locals`: the copies of top-level and of local definitions
//! - `passing`: dictionaries as data
//! - `entry`: the expression to evaluate, and how its value is written

mod actions;
mod copies;
mod dictionaries;
mod entry;
mod literals;
mod locals;
mod methods;
mod passing;
mod terms;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::actions::Actions;
use self::copies::Copies;
use self::dictionaries::{Dictionaries, DictionaryId};
use self::entry::Printing;
use self::locals::LocalCopy;
use crate::source::Diagnostic;
use crate::term::{Declarations, Name, NodeIds, Overloaded, Program, Style, Term};
use crate::types::evidence::{EvidenceId, TermAddress};
use crate::types::{Checker, Reifier, TypedEntry};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub results: Results,
    /// A stage lists all of the user's definitions, and has no way to write a type.
    pub is_for_a_stage: bool,
    /// Data will be encoded as functions, so no built-in may make or inspect any.
    pub encodes_data: bool,
    /// The user's definitions take their dictionaries as arguments, to show the translation.
    pub passes_dictionaries: bool,
}

/// What becomes of a value whose instance of `Show` was written by hand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Results {
    /// That instance shows it, as in GHCi.
    #[default]
    Shown,
    /// The run ends at the value itself.
    AsData,
}

type Specialised = Result<Term, Diagnostic>;

struct Specialiser<'a> {
    checker: &'a mut Checker,
    program: Rc<Program>,
    declarations: Rc<Declarations>,
    options: Options,
    actions: Actions,
    dictionaries: Dictionaries,
    /// The dictionaries of the copies that are being made.
    given: FxHashMap<EvidenceId, DictionaryId>,
    copies: Copies,
    /// The copies that are wanted of the local definitions in scope, by the term that each binds.
    locals: FxHashMap<TermAddress, Vec<LocalCopy>>,
    /// The top-level body that is being copied, and the names in it once a new one is needed.
    body: Option<Term>,
    taken: FxHashSet<Name>,
    printing: Option<Printing>,
    style: Style,
    nodes: NodeIds,
    reifier: Reifier,
}

/// `checker` has typed `program`, and `entries` are its entries. What it could not type is taken to
/// be at the default types.
pub fn specialise(
    program: &Rc<Program>,
    checker: &mut Checker,
    entries: &[TypedEntry],
    options: Options,
) -> Result<Program, Diagnostic> {
    let mut specialiser = Specialiser::new(program, checker, options, Actions::Output);
    let mut specialised = specialiser.entries(entries)?;
    if specialiser.needs_interpreter(&specialised) {
        specialiser = Specialiser::new(program, checker, options, Actions::Interpreted);
        specialised = specialiser.entries(entries)?;
    }
    if options.is_for_a_stage {
        specialiser.copy_unused()?;
    }
    let Specialiser {
        copies,
        mut style,
        reifier,
        ..
    } = specialiser;
    style.type_reps = reifier.type_reps;
    let (definitions, originals) = copies.finish();
    let mut result = Program::new(definitions, specialised, Rc::new(style));
    result.declarations = program.declarations.clone();
    result.overloaded = Some(Rc::new(Overloaded {
        program: program.clone(),
        originals,
    }));
    Ok(result)
}

impl<'a> Specialiser<'a> {
    fn new(
        program: &Rc<Program>,
        checker: &'a mut Checker,
        options: Options,
        actions: Actions,
    ) -> Self {
        Specialiser {
            checker,
            program: program.clone(),
            declarations: program.declarations.clone(),
            options,
            actions,
            dictionaries: Dictionaries::default(),
            given: FxHashMap::default(),
            copies: Copies::of(program),
            locals: FxHashMap::default(),
            body: None,
            taken: FxHashSet::default(),
            printing: None,
            style: (*program.style).clone(),
            nodes: program.declarations.nodes.clone(),
            reifier: Reifier::default(),
        }
    }

    fn begin_body(&mut self, body: Option<&Term>) {
        self.body = body.cloned();
        self.taken.clear();
    }

    /// A name like `stem` that the current body does not bind.
    fn new_name(&mut self, stem: Name) -> Name {
        if let Some(body) = self.body.take() {
            body.for_each_node(|node| {
                for child in 0..node.children().len() {
                    self.taken.extend(node.binders(child));
                }
            });
        }
        let name = stem.avoiding(|name| self.taken.contains(&name));
        self.taken.insert(name);
        name
    }
}
