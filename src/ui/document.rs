//! The program that is open, as it was written or at a stage of its translation.

use crate::export::text;
use crate::load::{Checking, Declared, Input, LoadOptions, Loaded, SetAsideReport, translate};
use crate::machine::Tuning;
use crate::runnable::Runnable;
use crate::source::{Diagnostic, Sources};
use crate::stages::Stage;
use crate::strategy::Strategy;
use crate::syntax::ParseTree;
use crate::term::journal::Surroundings;
use crate::term::{Name, Notation};
use crate::timeline::StepBudget;

/// What the user gave.
#[derive(Clone)]
pub struct GivenProgram {
    pub input: Input,
    pub options: LoadOptions,
    /// It is equations between types, whatever its notation says.
    pub is_problem: bool,
}

impl GivenProgram {
    pub fn load(&self, sources: &mut Sources) -> Result<Loaded<Runnable>, Diagnostic> {
        if self.is_problem {
            return Runnable::load_problem(&self.input, sources);
        }
        Runnable::load(&self.input, sources, self.options)
    }
}

pub struct Document {
    pub written: GivenProgram,
    /// If this is set, the rest is the text of that stage, read back.
    pub stage: Option<Stage>,
    pub sources: Sources,
    pub tree: ParseTree,
    /// A stepper's has at least one expression.
    pub program: Runnable,
    pub contents: Vec<Declared>,
    pub set_aside: SetAsideReport,
    pub warnings: Vec<Diagnostic>,
    /// What an expression in its scope can name.
    pub names: Vec<Name>,
    /// Several are compared; with none, the config decides.
    pub strategies: Vec<&'static Strategy>,
    pub tuning: Tuning,
    pub surroundings: Surroundings,
    pub budget: StepBudget,
    /// Its type error. It then opens at the equation that fails.
    pub type_error: Option<Diagnostic>,
    /// What the user should know of how it was read.
    pub note: Option<String>,
    /// What it teaches, if it is a sample.
    pub lesson: Option<&'static str>,
}

impl Document {
    /// Whether an expression is asked for under the list of its definitions.
    pub fn lists_definitions(&self) -> bool {
        let has_definitions = !self.contents.is_empty() || self.set_aside.own().next().is_some();
        let is_typed = !self.program.is_lambda() && has_definitions;
        !self.program.has_tasks() || is_typed && self.type_error.is_none()
    }

    /// The text of a stage, or why there is none.
    pub fn stage_text(&self, stage: Stage) -> Result<String, String> {
        let input = &self.written.input;
        let (program, _) = translate(input, &mut input.sources(), stage)
            .map_err(|why| format!("There is no {} stage: {}.", stage.name(), why.message))?;
        text::program(&program).ok_or_else(|| "This stage is too long to show.".into())
    }

    /// The same program at another stage, or as it was written.
    pub fn at(&self, stage: Option<Stage>) -> Result<Document, String> {
        let written = match stage {
            Some(stage) => GivenProgram {
                input: Input::new(
                    &self.written.input.name,
                    &self.stage_text(stage)?,
                    Notation::Lambda,
                ),
                options: LoadOptions {
                    checking: Checking::Untyped,
                    has_eta: self.written.options.has_eta,
                    ..LoadOptions::default()
                },
                is_problem: false,
            },
            None => self.written.clone(),
        };
        let mut sources = written.input.sources();
        let loaded = written.load(&mut sources).map_err(|why| why.message)?;
        if !loaded.program.has_tasks() {
            return Err("There is nothing to evaluate at that stage.".into());
        }
        Ok(Document {
            written: self.written.clone(),
            stage,
            sources,
            tree: loaded.tree,
            program: loaded.program,
            contents: loaded.contents,
            set_aside: loaded.set_aside,
            warnings: loaded.warnings,
            names: loaded.names,
            strategies: self.strategies.clone(),
            surroundings: self.surroundings.clone(),
            type_error: None,
            note: None,
            ..*self
        })
    }
}
