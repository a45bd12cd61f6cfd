//! Following a file's imports to the user's other modules.

use std::fmt::Debug;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::Input;
use crate::resolve::AbsentModule;
use crate::source::{Diagnostic, ErrorKind, File, MAX_SOURCE_BYTES, Sources};
use crate::stdlib;
use crate::syntax::{Identifier, Module, haskell};
use crate::term::{Name, Notation, deep};

/// All the files of a program together may be this much larger than one.
const MOST_BYTES: usize = 4 * MAX_SOURCE_BYTES;

/// The user's file, whose place and name decide where its imports are.
#[derive(Clone, Copy)]
pub struct Importer<'a> {
    pub path: Option<&'a Path>,
    pub module: &'a str,
}

pub enum ModuleSearch {
    Found {
        name: String,
        text: String,
        notation: Notation,
    },
    /// With the folders that were searched, and the `.hs` file that each would have held.
    Absent {
        folders: Vec<String>,
        paths: Vec<String>,
    },
    /// There is a file, and why it is not read.
    Refused(String),
}

pub trait ModuleFinder: Debug + Send + Sync {
    fn find(&self, module: &str, importer: Importer) -> ModuleSearch;
}

pub enum Dependency {
    Found(Module),
    Absent(AbsentModule),
}

pub fn parse_haskell(file: &File, notation: Notation) -> Result<Module, Diagnostic> {
    match notation {
        Notation::LiterateHaskell => haskell::parse(&file.with_text(haskell::code_of(&file.text))),
        _ => haskell::parse(file),
    }
}

#[derive(Default)]
pub struct Dependencies {
    /// The modules outside the library, each after those that it imports.
    pub modules: Vec<Dependency>,
    pub library: Vec<&'static str>,
    /// On the search for those that are absent.
    pub remarks: Vec<String>,
}

pub fn dependencies(
    main: &Module,
    input: &Input,
    sources: &mut Sources,
) -> Result<Dependencies, Diagnostic> {
    let mut walk = Walk {
        input,
        sources,
        main: main.name(),
        open: Vec::new(),
        done: FxHashSet::default(),
        found: Dependencies::default(),
    };
    walk.imports_of(main)?;
    Ok(walk.found)
}

struct Walk<'a> {
    input: &'a Input,
    sources: &'a mut Sources,
    main: Name,
    /// The modules whose imports are being followed, outermost first.
    open: Vec<Name>,
    done: FxHashSet<Name>,
    found: Dependencies,
}

impl Walk<'_> {
    fn imports_of(&mut self, module: &Module) -> Result<(), Diagnostic> {
        self.open.push(module.name());
        for import in module.imports() {
            deep(|| self.follow(import.module))?;
        }
        self.open.pop();
        Ok(())
    }

    /// As in GHC, a module of the user's is preferred to the library's, except for the Prelude.
    fn follow(&mut self, imported: Identifier) -> Result<(), Diagnostic> {
        let name = imported.name;
        let is_in_library = stdlib::has_module(name.as_str());
        match self.open.iter().position(|&open| open == name) {
            _ if name.as_str() == "Prelude" => return Ok(()),
            Some(_) if is_in_library => {
                self.found.library.push(name.as_str());
                return Ok(());
            }
            Some(start) => return Err(cycle(&self.open[start..], imported)),
            None if !self.done.insert(name) => return Ok(()),
            None => {}
        }
        let importer = Importer {
            path: self.input.path.as_deref(),
            module: self.main.as_str(),
        };
        let nowhere = ModuleSearch::Absent {
            folders: Vec::new(),
            paths: Vec::new(),
        };
        match self
            .input
            .finder
            .as_ref()
            .map_or(nowhere, |finder| finder.find(name.as_str(), importer))
        {
            ModuleSearch::Found {
                name,
                text,
                notation,
            } => {
                let module = self.parse(&name, &text, notation, imported)?;
                self.imports_of(&module)?;
                self.found.modules.push(Dependency::Found(module));
            }
            ModuleSearch::Absent { .. } if is_in_library => self.found.library.push(name.as_str()),
            ModuleSearch::Absent { folders, .. } if folders.is_empty() => {
                self.note_absent(name, "is not in the library".into(), None)
            }
            ModuleSearch::Absent { folders, paths } => {
                let reason = format!("is not in the library, nor at {}", paths.join(" or "));
                self.note_absent(
                    name,
                    reason,
                    Some(format!(
                        "modules were looked for in {}",
                        folders.join(" and ")
                    )),
                );
            }
            ModuleSearch::Refused(why) => {
                self.note_absent(name, format!("is not read: {why}"), Some(why))
            }
        }
        Ok(())
    }

    fn note_absent(&mut self, name: Name, reason: String, remark: Option<String>) {
        self.found
            .modules
            .push(Dependency::Absent(AbsentModule { name, reason }));
        if let Some(remark) = remark
            && !self.found.remarks.contains(&remark)
        {
            self.found.remarks.push(remark);
        }
    }

    fn parse(
        &mut self,
        path: &str,
        text: &str,
        notation: Notation,
        imported: Identifier,
    ) -> Result<Module, Diagnostic> {
        if self.sources.size() + text.len() > MOST_BYTES {
            let message =
                "the modules of this program are together larger than the limit of 64 MiB";
            return Err(Diagnostic::new(ErrorKind::Limit, message).at(imported.span));
        }
        let module = parse_haskell(self.sources.add(path, text), notation)?;
        if module.name() != imported.name {
            let message = format!(
                "{path} holds the module `{}`, not `{}`",
                module.name(),
                imported.name
            );
            return Err(Diagnostic::scope(imported.span, message).hint(format!(
                "its first line should be `module {} where`",
                imported.name
            )));
        }
        Ok(module)
    }
}

/// `imported` closes the cycle that starts with the first of `modules`.
fn cycle(modules: &[Name], imported: Identifier) -> Diagnostic {
    let onward: Vec<String> = modules[1..]
        .iter()
        .chain([&imported.name])
        .map(|module| format!("`{module}`"))
        .collect();
    let message = format!(
        "the imports form a cycle: `{}` imports {}",
        modules[0],
        onward.join(", which imports ")
    );
    Diagnostic::scope(imported.span, message).hint("move what they share into a module of its own")
}
