//! The program that is open, as it was written or at a stage of its translation.

use std::rc::Rc;

use crate::export::text;
use crate::lower::{Encoding, Input, Loaded, Stage, translate};
use crate::machine::{Strategy, Tuning};
use crate::source::Diagnostic;
use crate::source::Sources;
use crate::syntax::ParseTree;
use crate::term::{Notation, Program};
use crate::timeline::Allowance;
use crate::types::{self, Checking};

/// What the user gave.
#[derive(Clone)]
pub struct Written {
    pub input: Input,
    pub encoding: Encoding,
    pub checking: Checking,
    pub has_eta: bool,
}

impl Written {
    pub fn load(&self, sources: &mut Sources) -> Result<Loaded, Diagnostic> {
        let mut loaded = types::load(&self.input, sources, self.encoding, self.checking)?;
        Rc::make_mut(&mut loaded.program).has_eta = self.has_eta;
        Ok(loaded)
    }
}

pub struct Document {
    pub written: Written,
    /// If this is set, the rest is the text of that stage, read back.
    pub stage: Option<Stage>,
    pub sources: Sources,
    pub tree: ParseTree,
    /// It has at least one expression.
    pub program: Rc<Program>,
    /// Several are compared; with none, the config decides.
    pub strategies: Vec<&'static Strategy>,
    pub tuning: Tuning,
    pub allowance: Allowance,
    /// Its type error. It then opens at the equation that fails.
    pub mistake: Option<Diagnostic>,
    /// What the user should know of how it was read.
    pub note: Option<String>,
    /// What it teaches, if it is a sample.
    pub lesson: Option<&'static str>,
}

impl Document {
    /// The text of a stage, or why there is none.
    pub fn stage_text(&self, stage: Stage) -> Result<String, String> {
        let input = &self.written.input;
        let program = translate(input, &mut input.sources(), stage)
            .map_err(|why| format!("There is no {} stage: {}.", stage.name(), why.message))?;
        text::program(&program).ok_or_else(|| "This stage is too long to show.".into())
    }

    /// The same program at another stage, or as it was written.
    pub fn at(&self, stage: Option<Stage>) -> Result<Document, String> {
        let written = match stage {
            Some(stage) => Written {
                input: Input::new(
                    &self.written.input.name,
                    &self.stage_text(stage)?,
                    Notation::Lambda,
                ),
                encoding: Encoding::BuiltIn,
                checking: Checking::Untyped,
                has_eta: self.written.has_eta,
            },
            None => self.written.clone(),
        };
        let mut sources = written.input.sources();
        let Loaded { tree, program } = written.load(&mut sources).map_err(|why| why.message)?;
        Ok(Document {
            written: self.written.clone(),
            stage,
            sources,
            tree,
            program,
            strategies: self.strategies.clone(),
            mistake: None,
            note: None,
            ..*self
        })
    }
}
