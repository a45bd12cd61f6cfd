//! The one way from a user's text to a checked program, for the commands, the stepper and the
//! library alike.
//!
//! It parses the file and the modules that it imports, resolves their names, lowers them, and
//! checks their types. It reads no file itself: it asks a [`ModuleFinder`].
//!
//! - `input`, `letters`, `guess`, `doubts`: the text, and how to read it
//! - `parse`, `modules`: from there to the syntax of every module
//! - `contents`, `set_aside`: what to tell the user about the declarations

mod contents;
mod doubts;
mod guess;
mod input;
mod letters;
mod modules;
mod parse;
mod set_aside;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use self::contents::{Declared, DeclaredKind};
pub use self::input::Input;
pub use self::modules::{Importer, ModuleFinder, ModuleSearch};
use self::parse::{Library, ParsedProgram};
pub use self::set_aside::SetAsideReport;
use crate::lower::{Fallthrough, Lowered, WrittenBinder, lower};
use crate::resolve::{Resolution, ResolvedProgram};
use crate::source::{Diagnostic, ErrorKind, Sources};
use crate::stages::{self, Stage};
use crate::stdlib;
use crate::syntax::ParseTree;
use crate::term::{Name, Notation, Origin, Program};
use crate::types::{self, Checker, Lacking, TypedItem};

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
}

/// A file that has been read: what was written, and what it means.
pub struct Loaded<P = Rc<Program>> {
    pub tree: ParseTree,
    pub program: P,
    pub contents: Vec<Declared>,
    pub set_aside: SetAsideReport,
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
    let parsed = ParsedProgram::new(input, sources)?;
    let Checked {
        resolution,
        lowered,
        mut checker,
    } = check(&parsed, sources, options)?;
    let mut program = lowered.program;
    resolution.second_names.spell(&mut program);
    let must_be_typed = options.checking == Checking::Typed && input.notation != Notation::Lambda;
    let mut types = Vec::new();
    if options.checking == Checking::Typed
        && let Some(checker) = &mut checker
    {
        let in_a_definition = checker.first_type_error();
        types = program
            .entries
            .iter()
            .map(|entry| checker.expression(&entry.term))
            .collect();
        let type_error = in_a_definition.or_else(|| types.iter().find_map(|of| of.clone().err()));
        if must_be_typed && let Some(type_error) = type_error {
            return Err(with_way_out(type_error));
        }
    }
    if options.encoding == Encoding::Church {
        let plain = lower_for_encoding(&parsed, &resolution.program, sources)?;
        program = Rc::new(stages::church(&plain, &*church_encodings(sources)?)?);
    }
    if let Some(mut checker) = checker.take_if(|_| options.checking == Checking::Typed) {
        types::reify(
            &mut checker,
            types,
            Rc::make_mut(&mut program),
            options.encoding == Encoding::BuiltIn,
        );
    }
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
        program,
        names: resolution.names,
        binders: lowered.binders,
        checker,
    })
}

/// The program at `stage`, with only the parts of the library that it uses. Its types need not be
/// right.
pub fn translate(
    input: &Input,
    sources: &mut Sources,
    stage: Stage,
) -> Result<(Program, SetAsideReport), Diagnostic> {
    let parsed = ParsedProgram::new(input, sources)?;
    let options = LoadOptions {
        checking: Checking::Untyped,
        ..LoadOptions::default()
    };
    let resolved = check(&parsed, sources, options)?.resolution.program;
    let program = match stage.encodes_data() {
        true => lower_for_encoding(&parsed, &resolved, sources)?,
        false => lower(&resolved, sources, Fallthrough::Fail).program,
    };
    let staged = stages::translate(&program, stage, || church_encodings(sources))?;
    Ok((staged, SetAsideReport::new(&resolved, &parsed.remarks)))
}

struct Checked {
    resolution: Resolution,
    lowered: Lowered,
    checker: Option<Checker>,
}

/// Only its type shows that a definition would use a class, so lowering and checking take turns
/// until nothing more is set aside.
fn check(
    parsed: &ParsedProgram,
    sources: &Sources,
    options: LoadOptions,
) -> Result<Checked, Diagnostic> {
    let mut resolution = parsed.resolve(Library::Plain, options.checking != Checking::Untyped)?;
    let resolved = &mut resolution.program;
    let is_lambda = resolved.notation == Notation::Lambda;
    let needs_types = match options.checking {
        _ if is_lambda => {
            options.checking == Checking::Typed && options.encoding == Encoding::Church
        }
        Checking::Typed | Checking::Deferred => true,
        Checking::Untyped => resolved
            .instances
            .iter()
            .any(|instance| instance.class.is_structural()),
    };
    loop {
        set_aside::refuse_expressions(resolved)?;
        let lowered = lower(resolved, sources, Fallthrough::NextEquation);
        let mut checker =
            match needs_types.then(|| Checker::new(&lowered.program, types::Settings::default())) {
                Some(Ok(checker)) => checker,
                Some(Err(error)) if !is_lambda && (options.checking != Checking::Deferred) => {
                    return Err(with_way_out(error));
                }
                _ => {
                    return Ok(Checked {
                        resolution,
                        lowered,
                        checker: None,
                    });
                }
            };
        let lacking = checker.lacking();
        if lacking.is_empty() {
            return Ok(Checked {
                resolution,
                lowered,
                checker: Some(checker),
            });
        }
        for Lacking { subject, cause } in lacking {
            let declaration = match subject {
                TypedItem::Definition(id) => lowered.definitions[id.0 as usize],
                TypedItem::Entry(position) => lowered.entries[position],
            };
            resolved.set_aside(declaration, cause);
        }
        resolved.spread_setting_aside();
    }
}

fn with_way_out(error: Diagnostic) -> Diagnostic {
    match error.kind {
        ErrorKind::Limit => error.hint("--untyped runs the program without checking it"),
        _ => error,
    }
}

/// The program over the library for encoded data, with the same declarations set aside.
fn lower_for_encoding(
    parsed: &ParsedProgram,
    checked: &ResolvedProgram,
    sources: &Sources,
) -> Result<Rc<Program>, Diagnostic> {
    let mut resolved = parsed.resolve(Library::Encoded, false)?.program;
    let own: Vec<_> = resolved
        .ids()
        .filter(|&id| resolved[id].origin != Origin::Library)
        .collect();
    for (id, earlier) in own.into_iter().zip(
        checked
            .top_level()
            .filter(|declared| declared.origin != Origin::Library),
    ) {
        if let Some(set_aside) = &earlier.set_aside {
            resolved.set_aside(id, set_aside.cause.as_ref().clone());
        }
    }
    Ok(lower(&resolved, sources, Fallthrough::NextEquation).program)
}

fn church_encodings(sources: &mut Sources) -> Result<Rc<Program>, Diagnostic> {
    let resolved = parse::alone(sources.add(stdlib::CHURCH.name, stdlib::CHURCH.text))?;
    Ok(lower(&resolved, sources, Fallthrough::NextEquation).program)
}
