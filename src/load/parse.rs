//! The syntax of all the files of a program, and handing it to the resolver.

use rustc_hash::FxHashMap;

use super::Input;
use super::library::{Library, standard_fixities};
use super::modules::{Dependency, dependencies, parse_haskell};
use crate::resolve::{Resolution, ResolvedProgram, Resolver};
use crate::source::{Diagnostic, File, Sources, Span};
use crate::stdlib;
use crate::syntax::{Declaration, Item, Module, haskell, l, lam};
use crate::term::{Discipline, Name, Notation};

pub struct ParsedProgram {
    pub notation: Notation,
    pub library: Library,
    /// Each comes after those that it imports.
    imported: Vec<Dependency>,
    pub main: Module,
    /// What was given to evaluate in place of the file's own expressions.
    given: Option<Vec<Item>>,
    /// On the search for the modules that are absent.
    pub remarks: Vec<String>,
}

impl ParsedProgram {
    pub fn new(input: &Input, sources: &mut Sources) -> Result<ParsedProgram, Diagnostic> {
        let mut parsed = ParsedProgram {
            notation: input.notation,
            library: Library::default(),
            imported: Vec::new(),
            main: Module::default(),
            given: None,
            remarks: Vec::new(),
        };
        match input.notation {
            Notation::Lambda => parsed.read_lambda(input, sources)?,
            Notation::L => {
                parsed.main = l::parse(sources.main())?.into();
                parsed.given = input
                    .expression
                    .as_ref()
                    .map(|text| l::parse(sources.add_given_expression(text)))
                    .transpose()?;
            }
            Notation::Haskell | Notation::LiterateHaskell => parsed.read_haskell(input, sources)?,
            Notation::Imp | Notation::Turing => {
                let message = "only functional programs are translated";
                return Err(Diagnostic::syntax(Span::NONE, message));
            }
        }
        Ok(parsed)
    }

    fn read_lambda(&mut self, input: &Input, sources: &mut Sources) -> Result<(), Diagnostic> {
        self.library.add(&[stdlib::LAMBDA], sources)?;
        let resolver = self.resolver(Discipline::Plain, false)?;
        let parse = |file: &File, is_known: &dyn Fn(Name) -> bool| {
            lam::parse(
                file,
                lam::LexingMode {
                    is_known: Some(is_known),
                    is_in_letters: input.is_in_letters,
                    is_worked: input.is_worked,
                },
            )
        };
        self.main = parse(sources.main(), &|name| resolver.is_predefined(name))?.into();
        if let Some(text) = &input.expression {
            let defines = |item: &Item, name| match item {
                Item::Declaration(Declaration::Function(equation)) => equation.name.name == name,
                _ => false,
            };
            let is_known = |name| {
                resolver.is_predefined(name)
                    || self.main.items.iter().any(|item| defines(item, name))
            };
            self.given = Some(parse(sources.add_given_expression(text), &is_known)?);
        }
        Ok(())
    }

    fn read_haskell(&mut self, input: &Input, sources: &mut Sources) -> Result<(), Diagnostic> {
        self.main = main_module(input, sources.main())?;
        self.library.add(stdlib::PRELUDE, sources)?;
        let found = dependencies(&self.main, input, sources)?;
        self.library.add(&found.library, sources)?;
        self.imported = found.modules;
        self.remarks = found.remarks;
        if let Some(text) = &input.expression {
            self.given = Some(vec![Item::Expression(haskell::parse_expression(
                sources.add_given_expression(text),
                &self.main,
            )?)]);
        }
        Ok(())
    }

    /// One that knows the library.
    fn resolver(&self, discipline: Discipline, checks_types: bool) -> Result<Resolver, Diagnostic> {
        let mut resolver =
            Resolver::new(self.notation, discipline, checks_types, standard_fixities());
        self.library.resolve(&mut resolver)?;
        Ok(resolver)
    }

    pub fn resolve(
        &self,
        discipline: Discipline,
        checks_types: bool,
    ) -> Result<Resolution, Diagnostic> {
        let mut resolver = self.resolver(discipline, checks_types)?;
        for dependency in &self.imported {
            match dependency {
                Dependency::Found(module) => resolver.add_imported(module)?,
                Dependency::Absent(module) => resolver.add_absent(module.clone()),
            }
        }
        resolver.finish(&self.main, self.given.as_deref())
    }
}

/// A `.lam` file that has nothing but the built-ins in scope.
pub fn alone(file: &File) -> Result<ResolvedProgram, Diagnostic> {
    let module = lam::parse(file, lam::LexingMode::default())?.into();
    Ok(Resolver::new(
        Notation::Lambda,
        Discipline::Plain,
        false,
        FxHashMap::default(),
    )
    .finish(&module, None)?
    .program)
}

/// A text that was given as an expression may still be definitions.
fn main_module(input: &Input, file: &File) -> Result<Module, Diagnostic> {
    match input
        .is_expression
        .then(|| haskell::parse_expression(file, &Module::default()))
    {
        Some(Ok(expr)) => Ok(vec![Item::Expression(expr)].into()),
        Some(Err(error)) if !input.text.contains(" = ") => Err(error),
        _ => parse_haskell(file, input.notation),
    }
}
