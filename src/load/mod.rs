//! The one way from a user's text to a checked program, for the commands, the stepper and the
//! library alike.
//!
//! It parses the file and the modules that it imports, resolves their names, lowers them, checks
//! their types, and specialises Haskell.
//! It reads no file itself: it asks a [`ModuleFinder`].
//!
//! - `input`, `letters`, `guess`, `doubts`: the text, and how to read it
//! - `parse`, `modules`, `library`: from there to the syntax of every module
//! - `check`: from there to a program with types
//! - `contents`, `set_aside`: what to tell the user about the declarations

mod check;
mod contents;
mod doubts;
mod guess;
mod input;
mod letters;
mod library;
mod modules;
mod parse;
mod set_aside;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use self::check::{Checked, check, has_own_instances};
pub use self::contents::{Declared, DeclaredKind};
pub use self::input::Input;
pub use self::modules::{Importer, ModuleFinder, ModuleSearch};
use self::parse::ParsedProgram;
pub use self::set_aside::SetAsideReport;
use crate::lower::{Fallthrough, WrittenBinder, lower};
use crate::source::{Diagnostic, ErrorKind, Sources};
pub use crate::specialise::Results;
use crate::specialise::{self, specialise};
use crate::stages::{self, Stage};
use crate::stdlib;
use crate::syntax::ParseTree;
use crate::term::{Name, Notation, Program};
use crate::types::{Checker, Reifier, TypedEntry};

/// How numbers, booleans and data are represented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    BuiltIn,
    Church,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checking {
    /// Haskell and L must be well typed.
    #[default]
    Typed,
    /// The same is set aside, but a type error is left for the caller to find and show.
    Deferred,
    Untyped,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LoadOptions {
    pub encoding: Encoding,
    pub checking: Checking,
    /// Whether `λx. f x` is a redex.
    pub has_eta: bool,
    /// Whether Haskell is typed as in Sabel 5, without classes.
    pub has_plain_types: bool,
    pub results: Results,
}

/// A file that has been read: what was written, and what it means.
pub struct Loaded<P = Rc<Program>> {
    pub tree: ParseTree,
    pub program: P,
    pub contents: Vec<Declared>,
    pub set_aside: SetAsideReport,
    /// What GHC would refuse.
    pub warnings: Vec<Diagnostic>,
    /// The values and constructors that an expression in the file's scope can name, in order.
    pub names: Vec<Name>,
    pub binders: Vec<WrittenBinder>,
    /// If checking was deferred, and has been begun.
    pub checker: Option<Checker>,
}

impl<P> Loaded<P> {
    /// For a language without declarations or types.
    pub fn bare(tree: ParseTree, program: P) -> Loaded<P> {
        Loaded {
            tree,
            program,
            contents: Vec::new(),
            set_aside: SetAsideReport::default(),
            warnings: Vec::new(),
            names: Vec::new(),
            binders: Vec::new(),
            checker: None,
        }
    }

    pub fn map<Q>(self, wrap: impl FnOnce(P) -> Q) -> Loaded<Q> {
        Loaded {
            tree: self.tree,
            program: wrap(self.program),
            contents: self.contents,
            set_aside: self.set_aside,
            warnings: self.warnings,
            names: self.names,
            binders: self.binders,
            checker: self.checker,
        }
    }
}

/// Reads a functional program, adding its library and its imports to `sources`, which are
/// [`Input::sources`].
pub fn load(
    input: &Input,
    sources: &mut Sources,
    options: LoadOptions,
) -> Result<Loaded, Diagnostic> {
    let encodes_data = options.encoding == Encoding::Church;
    let mut parsed = parse(input, sources, encodes_data)?;
    let mut checked = check(&mut parsed, sources, options, Fallthrough::NextEquation)?;
    if let Some(type_error) = &checked.type_error
        && options.checking == Checking::Typed
        && input.notation != Notation::Lambda
    {
        return Err(with_way_out(type_error.clone()));
    }
    checked
        .resolution
        .second_names
        .spell(&mut checked.lowered.program);
    let specialising = specialise::Options {
        results: options.results,
        encodes_data,
        ..specialise::Options::default()
    };
    let mut program = match runnable(&mut checked, specialising) {
        Err(_) if options.checking == Checking::Deferred => checked.lowered.program.clone(),
        other => other?,
    };
    if encodes_data {
        program = Rc::new(with_outputs_of(
            &program,
            stages::church(&program, &*church_encodings(sources)?)?,
        ));
    }
    let warnings = warnings(&checked);
    let Checked {
        resolution,
        lowered,
        checker,
        ..
    } = checked;
    if options.has_eta {
        Rc::make_mut(&mut program).has_eta = true;
    }
    let set_aside = SetAsideReport::new(&resolution.program, &parsed.remarks);
    let mut tree = ParseTree::new(&parsed.main, sources.main(), &resolution.fixities);
    tree.mark_set_aside(
        &set_aside
            .own()
            .map(|declared| declared.span)
            .collect::<Vec<_>>(),
    );
    Ok(Loaded {
        tree,
        contents: contents::contents(&resolution.program),
        set_aside,
        warnings,
        program,
        names: resolution.names,
        binders: lowered.binders,
        checker: checker.filter(|_| options.checking == Checking::Deferred),
    })
}

/// The program at `stage`, with only the parts of the library that it uses. Its types need not be
/// right.
pub fn translate(
    input: &Input,
    sources: &mut Sources,
    stage: Stage,
) -> Result<(Program, SetAsideReport), Diagnostic> {
    let encodes_data = stage.encodes_data();
    let mut parsed = parse(input, sources, encodes_data)?;
    let options = LoadOptions {
        checking: Checking::Untyped,
        ..LoadOptions::default()
    };
    let fallthrough = if encodes_data {
        Fallthrough::NextEquation
    } else {
        Fallthrough::Fail
    };
    let mut checked = check(&mut parsed, sources, options, fallthrough)?;
    let specialising = specialise::Options {
        is_for_a_stage: true,
        encodes_data,
        passes_dictionaries: stage == Stage::Dictionaries,
        ..specialise::Options::default()
    };
    let staged = stages::translate(&*runnable(&mut checked, specialising)?, stage, || {
        church_encodings(sources)
    })?;
    Ok((
        staged,
        SetAsideReport::new(&checked.resolution.program, &parsed.remarks),
    ))
}

fn parse(
    input: &Input,
    sources: &mut Sources,
    encodes_data: bool,
) -> Result<ParsedProgram, Diagnostic> {
    let mut parsed = ParsedProgram::new(input, sources)?;
    if encodes_data && input.notation.is_haskell() {
        parsed.library.add(&[stdlib::ENCODED], sources)?;
    }
    Ok(parsed)
}

/// The program with all that its types say about running it.
fn runnable(
    checked: &mut Checked,
    options: specialise::Options,
) -> Result<Rc<Program>, Diagnostic> {
    let program = &checked.lowered.program;
    if !program.style.notation.is_haskell() {
        return Ok(match &mut checked.checker {
            Some(checker) => with_type_reps(program, checker, &checked.entries),
            None => program.clone(),
        });
    }
    let specialised = match (&mut checked.checker, &checked.type_error) {
        (Some(checker), error)
            if error
                .as_ref()
                .is_none_or(|error| error.kind != ErrorKind::Limit) =>
        {
            specialise(program, checker, &checked.entries, options)
        }
        (_, Some(error)) if has_own_instances(program) => Err(error.clone()),
        _ => {
            let entries: Vec<TypedEntry> =
                program.entries.iter().map(TypedEntry::untyped).collect();
            specialise(
                program,
                &mut Checker::of_library_alone(program)?,
                &entries,
                options,
            )
        }
    };
    specialised.map(Rc::new)
}

fn with_type_reps(program: &Program, checker: &mut Checker, typed: &[TypedEntry]) -> Rc<Program> {
    let mut program = program.clone();
    let mut reifier = Reifier::default();
    for (entry, typed) in program.entries.iter_mut().zip(typed) {
        entry.output.type_rep = typed.of.and_then(|of| reifier.type_rep(checker, of));
    }
    Rc::make_mut(&mut program.style).type_reps = reifier.type_reps;
    Rc::new(program)
}

/// Its type tells how to read an encoded result.
fn with_outputs_of(plain: &Program, mut encoded: Program) -> Program {
    for (entry, plain) in encoded.entries.iter_mut().zip(&plain.entries) {
        entry.output.type_rep = plain.output.type_rep;
    }
    Rc::make_mut(&mut encoded.style).type_reps = plain.style.type_reps.clone();
    encoded
}

fn warnings(checked: &Checked) -> Vec<Diagnostic> {
    let mut warnings = checked.resolution.warnings.clone();
    let program = &checked.lowered.program;
    for (entry, typed) in program.entries.iter().zip(&checked.entries) {
        if entry.is_main && !typed.is_action && program.style.notation.is_haskell() {
            let warning = Diagnostic::new(ErrorKind::Type, "`main` is a value, and not an action");
            warnings.push(
                warning
                    .at(entry.term.span())
                    .hint("write `main = print (…)`"),
            );
        }
    }
    for warning in &mut warnings {
        warning.message = format!("GHC would refuse this: {}", warning.message);
    }
    warnings
}

fn with_way_out(error: Diagnostic) -> Diagnostic {
    match error.kind {
        ErrorKind::Limit => error.hint("--untyped runs the program without checking it"),
        _ => error,
    }
}

fn church_encodings(sources: &mut Sources) -> Result<Rc<Program>, Diagnostic> {
    let resolved = parse::alone(sources.add("Church encodings", stdlib::CHURCH))?;
    Ok(lower(&resolved, sources, Fallthrough::NextEquation).program)
}
