//! The modules of the library that a program needs. Each is parsed once, however often the editor
//! loads the program.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::resolve::{Namespace, Resolver, Visibility};
use crate::source::{Diagnostic, File, Sources};
use crate::stdlib;
use crate::syntax::{Module, haskell, lam};
use crate::term::{Associativity, Fixity, Name};

struct LibraryModule {
    name: Name,
    files: Vec<Rc<File>>,
    syntax: Module,
    in_ghc: Vec<(Namespace, Name)>,
}

thread_local! {
    static PARSED: RefCell<FxHashMap<Name, &'static LibraryModule>> = RefCell::default();
}

impl LibraryModule {
    fn named(name: Name) -> Result<&'static LibraryModule, Diagnostic> {
        if let Some(known) = PARSED.with_borrow(|parsed| parsed.get(&name).copied()) {
            return Ok(known);
        }
        let files: Vec<Rc<File>> = stdlib::files_of(name.as_str())
            .map(|(place, file)| Rc::new(File::of_library(place, &file.name(), file.text())))
            .collect();
        let mut syntax = Module::default();
        for file in &files {
            let mut part = match name.as_str() {
                stdlib::LAMBDA => lam::parse(file, lam::LexingMode::default())?.into(),
                _ => haskell::parse(file)?,
            };
            syntax.items.append(&mut part.items);
            part.items = syntax.items;
            syntax = part;
        }
        let (values, types) = stdlib::exports_in_ghc(name.as_str());
        let values = values
            .into_iter()
            .map(|name| (Namespace::Value, Name::new(name)));
        let types = types
            .into_iter()
            .map(|name| (Namespace::Type, Name::new(name)));
        // Like the spellings of names it lives as long as the process, whose end it would only delay.
        let module: &LibraryModule = Box::leak(Box::new(LibraryModule {
            name,
            files,
            syntax,
            in_ghc: values.chain(types).collect(),
        }));
        PARSED.with_borrow_mut(|parsed| parsed.insert(name, module));
        Ok(module)
    }
}

/// Each module comes after those that it imports.
#[derive(Default)]
pub struct Library(Vec<&'static LibraryModule>);

impl Library {
    /// Says whether any of them is new.
    pub fn add(&mut self, modules: &[&str], sources: &mut Sources) -> Result<bool, Diagnostic> {
        let before = self.0.len();
        for name in modules.iter().map(|name| Name::new(name)) {
            if self.0.iter().any(|known| known.name == name) {
                continue;
            }
            let module = LibraryModule::named(name)?;
            let imported: Vec<&str> = module
                .syntax
                .imports()
                .map(|import| import.module.name.as_str())
                .collect();
            self.add(&imported, sources)?;
            for file in &module.files {
                sources.add_to_library(file);
            }
            self.0.push(module);
        }
        Ok(self.0.len() > before)
    }

    pub fn resolve(&self, resolver: &mut Resolver) -> Result<(), Diagnostic> {
        for module in &self.0 {
            let visibility = match module.name.as_str() {
                name if stdlib::is_internal(name) => Visibility::Internal,
                name if name == stdlib::LAMBDA || stdlib::UNIMPORTED.contains(&name) => {
                    Visibility::Unimported
                }
                _ => Visibility::Imported,
            };
            resolver.add_library(&module.syntax, visibility, module.in_ghc.iter().copied())?;
        }
        Ok(())
    }
}

pub fn standard_fixities() -> FxHashMap<Name, Fixity> {
    let mut fixities = FxHashMap::default();
    for &(declaration, operators) in stdlib::FIXITIES {
        let (keyword, level) = declaration.split_once(' ').unwrap_or_default();
        let associativity = Associativity::ALL
            .into_iter()
            .find(|known| known.keyword() == keyword);
        let fixity = Fixity::new(
            associativity.unwrap_or(Associativity::Left),
            level.parse().unwrap_or(9),
        );
        fixities.extend(
            operators
                .split_whitespace()
                .map(|operator| (Name::new(operator), fixity)),
        );
    }
    fixities
}
