//! The stages on the way down to the lambda calculus. Each is a program in the `.lam` notation.
//!
//! - `tidy`: what every stage starts with
//! - `pattern_lambdas`: equations to the enriched calculus, and to the applied one
//! - `recursion`: recursion without `letrec`
//! - `scott`, `church`, `handlers`: data as functions
//! - `lifting`: supercombinators
//! - `combinators`: `S`, `K`, `I` and their kin

mod church;
mod combinators;

mod handlers;
mod lifting;
mod pattern_lambdas;
mod recursion;
mod scott;
mod tidy;

use std::rc::Rc;

pub use church::encode as church;
pub use combinators::{Abstraction, compile as combinators, compile_closed};
pub use lifting::{Laziness, Lift, as_equation, lift};

use crate::source::{Diagnostic, Span};
use crate::term::{
    Atom, Clause, Definition, Entry, IoAction, Manner, Name, Node, Pattern, Program, Style, Term,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Dictionaries,
    Enriched,
    Applied,
    Scott,
    Church,
    Lifted,
    LiftedFull,
    Ski,
    SkiTurner,
}

impl Stage {
    pub const ALL: [Stage; 9] = [
        Stage::Dictionaries,
        Stage::Enriched,
        Stage::Applied,
        Stage::Scott,
        Stage::Church,
        Stage::Lifted,
        Stage::LiftedFull,
        Stage::Ski,
        Stage::SkiTurner,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Stage::Dictionaries => "dictionaries",
            Stage::Enriched => "enriched",
            Stage::Applied => "applied",
            Stage::Scott => "scott",
            Stage::Church => "church",
            Stage::Lifted => "lifted",
            Stage::LiftedFull => "lifted-full",
            Stage::Ski => "ski",
            Stage::SkiTurner => "ski-turner",
        }
    }

    /// Whether data is gone from it, so that the built-ins which inspect data are of no use.
    pub fn encodes_data(self) -> bool {
        matches!(self, Stage::Scott | Stage::Church)
    }

    pub fn summary(self) -> &'static str {
        match self {
            Stage::Dictionaries => "instances as data, passed to each function",
            Stage::Enriched => "pattern lambdas and the fat bar",
            Stage::Applied => "no patterns and no let; Y recurses",
            Stage::Scott => "data as functions; no fixed point",
            Stage::Church => "pure lambda terms, numbers too",
            Stage::Lifted => "supercombinators",
            Stage::LiftedFull => "fully lazy supercombinators",
            Stage::Ski => "S, K and I; no variables",
            Stage::SkiTurner => "smaller, with B, C and their kin",
        }
    }
}

/// The program at `stage`, with only the parts of the library that it uses. `encodings` gives the
/// definitions that [`church()`] needs.
pub fn translate(
    program: &Program,
    stage: Stage,
    encodings: impl FnOnce() -> Result<Rc<Program>, Diagnostic>,
) -> Result<Program, Diagnostic> {
    let program = tidy::for_lambda(program, stage)?;
    let patternless = || rewrite(&program, |term| Ok(pattern_lambdas::applied(term)));
    let lifted = |laziness| patternless().map(|program| lift(&program, laziness, usize::MAX).0);
    let compiled = |abstraction| {
        combinators(&recursion::by_y(&patternless()?), abstraction)
            .map(|program| combinators::with_definitions(&program))
    };
    let staged = match stage {
        Stage::Lifted => lifted(Laziness::Plain)?,
        Stage::LiftedFull => lifted(Laziness::Full)?,
        Stage::Ski => compiled(Abstraction::Plain)?,
        Stage::SkiTurner => compiled(Abstraction::Turner)?,
        Stage::Dictionaries | Stage::Enriched => {
            rewrite(&program, |term| Ok(pattern_lambdas::enriched(term)))?
        }
        Stage::Applied => recursion::by_y(&patternless()?),
        Stage::Scott => recursion::by_passing(&scott::encode(&program)?),
        Stage::Church => return church(&program, &*encodings()?),
    };
    let entries = staged.entries.iter().map(with_explicit_output).collect();
    Ok(Program::new(
        staged.into_definitions(),
        entries,
        Rc::default(),
    ))
}

/// `.lam` writes a result as a term unless it is told to print it.
fn with_explicit_output(entry: &Entry) -> Entry {
    let action = match entry.output.manner {
        Manner::Term => return entry.clone(),
        Manner::Value | Manner::Printed => IoAction::Print,
        Manner::Text => IoAction::PutStrLn,
    };
    Entry {
        term: call(action.constructor(), [entry.term.clone()], Span::NONE),
        output: Manner::Term.into(),
        is_main: false,
    }
}

/// The program with this one expression, and only the definitions that it needs.
pub fn narrowed(program: &Program, entry: &Entry) -> Program {
    let mut alone = program.clone();
    alone.entries = vec![entry.clone()];
    tidy::keeping(&alone, |_| false, |definition| definition.name, |term| term)
}

type Rewritten = Result<Term, Diagnostic>;

/// The same program with each of its terms passed through `pass`.
fn rewrite(program: &Program, pass: impl Fn(&Term) -> Rewritten) -> Result<Program, Diagnostic> {
    let definitions = program.definitions().iter().map(|old| {
        Ok(Definition {
            is_derived: old.is_derived,
            ..Definition::new(old.name, pass(&old.body)?, old.origin)
        })
    });
    let entries = program.entries.iter().map(|entry| {
        Ok(Entry {
            term: pass(&entry.term)?,
            ..*entry
        })
    });
    let style = Rc::new(Style {
        library: program.style.library,
        invented: program.style.invented.clone(),
        ..Style::default()
    });
    Ok(Program::new(
        definitions.collect::<Result<_, Diagnostic>>()?,
        entries.collect::<Result<_, Diagnostic>>()?,
        style,
    ))
}

/// A name like `stem` that is neither free in `terms` nor among `taken`.
fn fresh(stem: &str, terms: &[Term], taken: &[Name]) -> Name {
    Name::new(stem)
        .avoiding(|name| taken.contains(&name) || terms.iter().any(|term| term.has_free(name)))
}

/// `(λname. body) value`
fn bind(name: Name, value: Term, body: Term, span: Span) -> Term {
    Term::app(Term::lam(name, body, span), value, span)
}

/// `let name = value in body` as `(λname. body) value`, given the `children` of the `let`.
fn let_as_redex(name: Name, children: &[Term], span: Span) -> Term {
    let [value, body] = children else {
        unreachable!("a let has a value and a body")
    };
    bind(name, value.clone(), body.clone(), span)
}

/// `head arguments…`
fn call(head: impl Into<Atom>, arguments: impl IntoIterator<Item = Term>, span: Span) -> Term {
    Term::apply(Term::atom(head, span), arguments, span)
}

fn variables(names: &[Name], span: Span) -> impl Iterator<Item = Term> {
    names.iter().map(move |&name| Term::var(name, span))
}

/// Whether every pattern is a variable, so that the clause is no more than a run of lambdas.
fn has_only_variables(clause: &Clause) -> bool {
    clause
        .patterns
        .iter()
        .all(|pattern| *pattern == Pattern::Variable)
}

fn atom_of(term: &Term) -> Option<&Atom> {
    if let Node::Atom(atom) = term.node() {
        Some(atom)
    } else {
        None
    }
}
