//! A program of any paradigm, and the runs that can be made of it.
//!
//! A functional program, an IMP program and a Turing machine have nothing in common but that a
//! strategy can start on them. A [`Task`] is what it starts on: one expression, one command in a
//! state, one table with a tape, or one unification problem.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::load::{self, Input, LoadOptions, Loaded};
use crate::source::{Diagnostic, File, Sources, Span};
use crate::syntax::elsa;
use crate::term::{Atom, DefinitionId, Entry, Name, Notation, Paradigm, Program, Term};
use crate::unification::Problem;
use crate::{imp, turing};

#[derive(Clone, Debug)]
pub enum Runnable {
    Functional(Rc<Program>),
    Imp(Rc<imp::ImpProgram>),
    Turing(Rc<turing::TuringProgram>),
    /// Equations between types. They have no notation of their own: the strategy `unify` asks for
    /// them.
    Problem(Rc<Problem>),
}

/// What one run evaluates.
#[derive(Clone, Debug)]
pub enum Task {
    Term(Rc<Program>, Entry),
    Imp(Rc<imp::ImpProgram>),
    Turing(Rc<turing::TuringProgram>),
    Problem(Rc<Problem>),
}

impl Runnable {
    /// Reads `input` in its own notation. An expression given with an IMP program is the state to
    /// start from, and one given with a Turing machine is its tape.
    pub fn load(
        input: &Input,
        sources: &mut Sources,
        options: LoadOptions,
    ) -> Result<Loaded<Runnable>, Diagnostic> {
        let start = input.expression.as_ref().unwrap_or(&input.start);
        match input.notation.paradigm() {
            Paradigm::Functional => {
                let mut loaded = load::load(input, sources, options)?;
                let steps_blocks = input.notation == Notation::Lambda && input.expression.is_none();
                if steps_blocks && elsa::is_elsa(sources.main()) {
                    free_elsas_variables(Rc::make_mut(&mut loaded.program), sources.main())?;
                }
                Ok(loaded.map(Runnable::Functional))
            }
            Paradigm::Imperative => {
                let (tree, program) = imp::read(sources.main(), start)?;
                Ok(Loaded::bare(tree, Runnable::Imp(Rc::new(program))))
            }
            Paradigm::Turing => {
                let (tree, program) = turing::read(sources.main(), start)?;
                Ok(Loaded::bare(tree, Runnable::Turing(Rc::new(program))))
            }
        }
    }

    /// Reads `input` as a unification problem. An expression given with it takes its place.
    pub fn load_problem(
        input: &Input,
        sources: &mut Sources,
    ) -> Result<Loaded<Runnable>, Diagnostic> {
        let file = match &input.expression {
            Some(text) => sources.add_given_expression(text),
            None => sources.main(),
        };
        let (tree, problem) = Problem::read(file)?;
        Ok(Loaded::bare(tree, Runnable::Problem(Rc::new(problem))))
    }

    /// What programs of its kind are called, in a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Runnable::Problem(_) => "unification problems",
            _ => self.paradigm().programs(),
        }
    }

    /// A note for each place where `input` could as well have been meant another way.
    pub fn doubts(input: &Input) -> Vec<String> {
        let start = input.expression.as_ref().unwrap_or(&input.start);
        match input.notation {
            Notation::Lambda => input.lambda_doubts(),
            Notation::Imp => Vec::from_iter(imp::doubt(input.sources().main())),
            Notation::Turing => turing::doubts(input.sources().main(), start),
            _ => Vec::new(),
        }
    }

    pub fn paradigm(&self) -> Paradigm {
        match self {
            Runnable::Functional(_) | Runnable::Problem(_) => Paradigm::Functional,
            Runnable::Imp(_) => Paradigm::Imperative,
            Runnable::Turing(_) => Paradigm::Turing,
        }
    }

    pub fn functional(&self) -> Option<&Rc<Program>> {
        match self {
            Runnable::Functional(program) => Some(program),
            _ => None,
        }
    }

    /// The functional program, or the error that there is nothing to type.
    pub fn typable(&self) -> Result<&Rc<Program>, Diagnostic> {
        self.functional().ok_or_else(|| {
            let message = format!("{} have no types to infer", self.kind());
            Diagnostic::new(crate::source::ErrorKind::Type, message)
        })
    }

    /// Whether it is written in the lambda notation.
    pub fn is_lambda(&self) -> bool {
        self.functional()
            .is_some_and(|program| program.style.is_lambda())
    }

    pub fn task_count(&self) -> usize {
        self.functional().map_or(1, |program| program.entries.len())
    }

    pub fn has_tasks(&self) -> bool {
        self.task_count() > 0
    }

    /// The task at `position`, which is below [`Runnable::task_count`].
    pub fn task(&self, position: usize) -> Task {
        match self {
            Runnable::Functional(program) => {
                Task::Term(program.clone(), program.entries[position].clone())
            }
            Runnable::Imp(program) => Task::Imp(program.clone()),
            Runnable::Turing(program) => Task::Turing(program.clone()),
            Runnable::Problem(problem) => Task::Problem(problem.clone()),
        }
    }

    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        (0..self.task_count()).map(|position| self.task(position))
    }
}

/// Elsa has no prelude and no built-ins, so a block's `K` or `succ` is a free variable unless the
/// file defines it.
fn free_elsas_variables(program: &mut Program, file: &File) -> Result<(), Diagnostic> {
    let defined: FxHashMap<Name, DefinitionId> = program
        .own_definitions()
        .map(|(id, definition)| (definition.name, id))
        .collect();
    for (entry, block) in program.entries.iter_mut().zip(elsa::parse(file)?.blocks) {
        let mut term = elsa::term(&block.start);
        for name in term.free_variables() {
            if let Some(&id) = defined.get(&name) {
                term = term.replacing(name, &Term::atom(Atom::Global(id, name), term.span()));
            }
        }
        if term.free_variables().len() > entry.term.free_variables().len() {
            entry.term = term;
        }
    }
    Ok(())
}

impl Task {
    pub fn paradigm(&self) -> Paradigm {
        match self {
            Task::Term(..) | Task::Problem(_) => Paradigm::Functional,
            Task::Imp(_) => Paradigm::Imperative,
            Task::Turing(_) => Paradigm::Turing,
        }
    }

    /// Whether `span` lies in the library that the program was loaded with.
    pub fn is_in_the_library(&self, span: Span) -> bool {
        match self {
            Task::Term(program, _) => program.style.library.contains(span),
            _ => false,
        }
    }

    /// Whether both evaluate one and the same term.
    pub fn has_the_term_of(&self, other: &Task) -> bool {
        match (self, other) {
            (Task::Term(_, one), Task::Term(_, another)) => one.term.is(&another.term),
            _ => false,
        }
    }
}
