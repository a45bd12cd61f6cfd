//! From a file, standard input, `-e` or a sample to a program and the options it runs with.

#![expect(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it reads the input"
)]

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Parser;

use super::arguments::{FirstLine, InputArguments, Options};
use super::console::Stop;
use crate::config::FileError;
use crate::load::{self, Checking, DeclaredKind, Loaded, Results};
use crate::machine::Limits;
use crate::module_files::ModuleFiles;
use crate::runnable::Runnable;
use crate::samples::{SAMPLES, Sample};
use crate::source::{Diagnostic, ErrorKind, MAX_SOURCE_BYTES, Sources, decode, nearest};
use crate::strategy::{Purpose, Strategy};
use crate::syntax::{elsa, options_comment};
use crate::term::journal::Surroundings;
use crate::term::{Entry, Notation, Paradigm};
use crate::timeline::StepBudget;
use crate::types::Algorithm;
use crate::ui::{Document, GivenProgram, Opener};

pub const STEP_LIMIT: u64 = 1_000_000;

/// Text that has been read, but not yet parsed.
pub struct InputText {
    pub input: load::Input,
    pub sources: Sources,
    /// What was wrong with the bytes, if anything.
    undecodable: Option<Diagnostic>,
    lesson: Option<&'static str>,
    /// What the user should know of how it is read.
    pub note: Option<String>,
    /// It is an expression that came with no file, and so may be Haskell.
    pub may_be_haskell: bool,
    pub modules: Arc<ModuleFiles>,
    /// Its seed is settled by the options.
    surroundings: Surroundings,
}

impl InputArguments {
    pub fn is_empty(&self) -> bool {
        self.names_no_program() && self.after_dashes.is_empty()
    }

    fn names_no_program(&self) -> bool {
        self.file.is_none() && self.expression.is_none() && self.sample.is_none()
    }

    /// The program's file and its arguments. If no program comes before `--`, the file is the first
    /// word after it.
    fn file_and_arguments(&self) -> (Option<PathBuf>, &[String]) {
        match self.after_dashes.split_first() {
            Some((file, arguments)) if self.names_no_program() => (Some(file.into()), arguments),
            _ => (self.file.clone(), &self.after_dashes),
        }
    }

    /// With the seed of `options`. The rest is never a file's to say.
    pub fn surroundings(&self, options: &Options) -> Surroundings {
        let (_, arguments) = self.file_and_arguments();
        Surroundings {
            arguments: arguments.to_vec(),
            seed: options.seed.unwrap_or(0),
            allows_files: self.allow_files,
        }
    }

    pub fn module_files(&self) -> Result<Arc<ModuleFiles>, Stop> {
        match self.folders.iter().find(|folder| !folder.is_dir()) {
            Some(wrong) => Err(Stop::Usage(format!(
                "-i {}: there is no such folder",
                wrong.display()
            ))),
            None => Ok(Arc::new(ModuleFiles::new(self.folders.clone()))),
        }
    }

    pub fn read(&self) -> Result<InputText, Stop> {
        let modules = self.module_files()?;
        let mut expression = self.expression.clone();
        let sample = self.sample.as_deref().map(sample).transpose()?;
        let (file, _) = self.file_and_arguments();
        let (name, bytes) = match (&file, sample) {
            (Some(path), _) => (
                if path == Path::new("-") {
                    "<stdin>".into()
                } else {
                    path.display().to_string()
                },
                read_file(path)?,
            ),
            (None, Some(sample)) => (sample.file.into(), sample.text.into()),
            (None, None) => match expression.take() {
                Some(text) => ("expression".into(), text.trim_start().into()),
                None => {
                    return Err(Stop::Usage(
                        "give a file, - for standard input, -e EXPR or --sample NAME".into(),
                    ));
                }
            },
        };
        let (text, undecodable) = decode(&bytes).map_or_else(
            |problem| (String::new(), Some(problem)),
            |text| (text, None),
        );
        let notation = Notation::of_extension(
            &Path::new(&name)
                .extension()
                .unwrap_or_default()
                .to_string_lossy(),
        );
        let input = load::Input {
            expression,
            is_expression: file.is_none() && sample.is_none(),
            path: file.filter(|path| path.is_file()),
            finder: Some(modules.clone()),
            ..load::Input::new(&name, &text, notation)
        };
        Ok(InputText {
            sources: input.sources(),
            may_be_haskell: input.is_expression,
            modules,
            surroundings: self.surroundings(&Options::default()),
            input,
            undecodable,
            lesson: sample.map(Sample::summary),
            note: None,
        })
    }
}

/// Reads one byte past the limit at most, so that an endless input ends.
fn read_file(path: &Path) -> Result<Vec<u8>, Stop> {
    let mut bytes = Vec::new();
    let most = MAX_SOURCE_BYTES as u64 + 1;
    let read = match path == Path::new("-") {
        true => std::io::stdin().take(most).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| {
        let written = path.display().to_string();
        let hint = match nearest(
            &written,
            [
                "run", "calc", "trace", "compare", "show", "type", "unify", "equiv", "check",
                "samples", "config",
            ],
        ) {
            Some(command) if command != written => {
                format!("\ndid you mean the command `{command}`?")
            }
            _ if Sample::named(&written).is_some() => {
                format!("\nfor the sample, write --sample {written}")
            }
            _ if written.contains(['\\', 'λ', '(', '=']) => {
                "\nfor an expression, put -e before it".into()
            }
            _ => String::new(),
        };
        Stop::Usage(format!("cannot read {written}: {error}{hint}"))
    })
}

pub fn sample(name: &str) -> Result<&'static Sample, Stop> {
    Sample::named(name).ok_or_else(|| {
        let hint = nearest(name, SAMPLES.iter().map(Sample::name))
            .map_or("`thunkscope samples` lists them".into(), |near| {
                format!("did you mean `{near}`?")
            });
        Stop::Usage(format!("there is no sample called `{name}`; {hint}"))
    })
}

impl InputText {
    /// `given`, completed by the options in the file's first line. This also settles the notation.
    pub fn options(&mut self, given: &Options) -> Result<Options, Diagnostic> {
        if let Some(error) = self.undecodable.take() {
            return Err(error);
        }
        let defaults = self.first_line(given)?;
        let mut given = given.clone();
        self.input.notation = given.lang.or(defaults.lang).unwrap_or(self.input.notation);
        let names_notation = given.lang.or(defaults.lang).is_some() || given.letters || given.words;
        self.note = None;
        if given.over(defaults.clone()).unifies() {
            given.fit_to(Paradigm::Functional);
            return Ok(given.over(defaults));
        }
        if self.may_be_haskell && !names_notation {
            self.note = self.input.choose_notation();
        }
        // What was given for one program does not bind a sample that is opened after it.
        given.fit_to(self.input.notation.paradigm());
        let options = given.over(defaults);
        self.input.start = options
            .state
            .clone()
            .or(options.tape.clone())
            .unwrap_or_default();
        self.input.is_in_letters = options.letters;
        if !options.letters
            && !options.words
            && !elsa::is_elsa(self.sources.main())
            && let Some(note) = self.input.choose_letters()
        {
            self.note = Some(note);
        }
        if options.strategies.iter().any(|strategy| strategy.unifies()) {
            return Ok(options);
        }
        let notes = self
            .note
            .take()
            .into_iter()
            .chain(Runnable::doubts(&self.input));
        self.note = notes.reduce(|earlier, next| format!("{earlier}. Also, {next}"));
        Ok(options)
    }

    pub fn load(&mut self, given: &Options) -> Result<(Loaded<Runnable>, Options), Diagnostic> {
        self.load_as(given, None)
    }

    /// With this kind of `checking`, whatever the options say.
    pub fn load_as(
        &mut self,
        given: &Options,
        checking: Option<Checking>,
    ) -> Result<(Loaded<Runnable>, Options), Diagnostic> {
        let options = self.options(given)?;
        let mut written = self.written(&options);
        written.options.checking = checking.unwrap_or(written.options.checking);
        self.sources = self.input.sources();
        let mut loaded = written.load(&mut self.sources)?;
        if let Runnable::Problem(problem) = &loaded.program {
            self.note = problem.note();
        }
        // Definitions can be typed even if there is nothing to evaluate.
        let infers = options
            .strategies
            .first()
            .is_some_and(|strategy| strategy.purpose == Purpose::Typing);
        if infers
            && checking.is_none()
            && !loaded.program.has_tasks()
            && !loaded.tree.branches.is_empty()
            && let Runnable::Functional(program) = &mut loaded.program
        {
            std::rc::Rc::make_mut(program)
                .entries
                .push(Entry::nothing());
        }
        Ok((loaded, options))
    }

    /// The same, for a command that needs something to evaluate.
    pub fn load_runnable(
        &mut self,
        given: &Options,
    ) -> Result<(Loaded<Runnable>, Options), Diagnostic> {
        let (loaded, options) = self.load(given)?;
        if !loaded.program.has_tasks() {
            return Err(self.nothing_to_evaluate(loaded));
        }
        Ok((loaded, options))
    }

    fn nothing_to_evaluate(&self, loaded: Loaded<Runnable>) -> Diagnostic {
        let example = loaded.contents.iter().find(|declared| {
            matches!(declared.kind, DeclaredKind::Value(_)) && !declared.name.is_operator()
        });
        let hint = match (self.input.notation, example) {
            (Notation::Lambda, _) if loaded.tree.branches.is_empty() => {
                "write an expression, such as (\\x. x + x) (2 * 3)".into()
            }
            (Notation::Lambda, _) => "names followed by `=` are a definition (`==` compares): \
                 add an expression in the first column, or give one with -e"
                .into(),
            (_, Some(example)) if self.input.path.is_some() => format!(
                "there is no `main`: give an expression, as in -e '{} …', \
                 or type one in the stepper: thunkscope {}",
                example.name, self.input.name
            ),
            _ => "define `main`, or give an expression with -e".into(),
        };
        match loaded.set_aside.main {
            Some(error) => error.hint("give an expression with -e to use the rest of the file"),
            None => Diagnostic::new(ErrorKind::Syntax, "there is nothing to evaluate").hint(hint),
        }
    }

    /// For the stepper. A file may have nothing to evaluate, and an ill-typed one opens at the
    /// equation that fails.
    pub fn open(&mut self, given: &Options) -> Result<Document, Diagnostic> {
        let given = &Options {
            results: Results::AsData,
            ..given.clone()
        };
        let error = match self.load(given) {
            Ok((loaded, _))
                if loaded.tree.branches.is_empty()
                    && !loaded.program.has_tasks()
                    && !self.is_a_haskell_file() =>
            {
                return Err(self.nothing_to_evaluate(loaded));
            }
            Ok((loaded, options)) => return Ok(self.document(loaded, options)),
            Err(error) if error.kind == ErrorKind::Type => error,
            Err(other) => return Err(other),
        };
        let inferring = Options {
            strategies: vec![Strategy::inferring(Algorithm::W)],
            church: false,
            ..given.clone()
        };
        let (loaded, options) = self.load_runnable(&inferring).map_err(|_| error.clone())?;
        Ok(Document {
            type_error: Some(error),
            ..self.document(loaded, options)
        })
    }

    /// An empty one opens all the same, to be written.
    fn is_a_haskell_file(&self) -> bool {
        self.input.path.is_some() && self.input.notation.is_haskell()
    }

    /// Whether the editor is the place to mend the mistake.
    pub fn can_be_mended(&self, error: &Diagnostic) -> bool {
        let is_in_a_file = self
            .sources
            .locate(error.span)
            .is_some_and(|(file, _)| !file.is_given_expression());
        self.input.path.is_some() && is_in_a_file
    }

    /// Refuses flags that are for another kind of program.
    pub fn check_usage(self, given: &Options) -> Result<InputText, Stop> {
        let notation = given
            .lang
            .or_else(|| self.first_line(given).ok()?.lang)
            .unwrap_or(self.input.notation);
        match given.clone().fit_to(notation.paradigm()) {
            Some(misfit) => Err(Stop::Usage(format!(
                "{misfit}\nthe input is read as .{}; --lang changes that",
                notation.extension()
            ))),
            None => Ok(self),
        }
    }

    fn first_line(&self, given: &Options) -> Result<Options, Diagnostic> {
        let file = self.sources.main();
        let Some((written, start)) = options_comment(&file.text) else {
            return Ok(Options::default());
        };
        let span =
            file.span(start + written.len() - written.trim_start().len()..start + written.len());
        let wrong = |complaint: &str| {
            Diagnostic::syntax(span, format!("in the options comment: {complaint}"))
        };
        let mut options = FirstLine::try_parse_from(written.split_whitespace())
            .map(|line| line.options)
            .map_err(|error| {
                wrong(
                    error
                        .to_string()
                        .lines()
                        .next()
                        .unwrap_or_default()
                        .trim_start_matches("error: "),
                )
                .hint("it takes the flags that `thunkscope run --help` lists under Evaluation")
            })?;
        let misfit = options.fit_to(
            given
                .lang
                .or(options.lang)
                .unwrap_or(self.input.notation)
                .paradigm(),
        );
        match misfit {
            Some(misfit) => Err(wrong(&misfit)),
            None => Ok(options),
        }
    }

    fn written(&self, options: &Options) -> GivenProgram {
        GivenProgram {
            input: self.input.clone(),
            options: options.loading(),
            is_problem: options.unifies(),
        }
    }

    fn document(&mut self, loaded: Loaded<Runnable>, options: Options) -> Document {
        let budget = StepBudget {
            steps: options.max_steps.unwrap_or(STEP_LIMIT),
            memory: options.max_memory.unwrap_or(Limits::MEMORY),
        };
        Document {
            written: self.written(&options),
            stage: None,
            sources: std::mem::replace(&mut self.sources, self.input.sources()),
            type_error: None,
            note: self.note.take(),
            tree: loaded.tree,
            program: loaded.program,
            contents: loaded.contents,
            set_aside: loaded.set_aside,
            warnings: loaded.warnings,
            names: loaded.names,
            surroundings: Surroundings {
                seed: options.seed.unwrap_or(0),
                ..self.surroundings.clone()
            },
            tuning: options.stepper_tuning(),
            strategies: options.strategies,
            budget,
            lesson: self.lesson,
        }
    }
}

/// How the stepper reads a text: a sample, an edit, or a file that has changed.
pub fn opener(given: Options, surroundings: Surroundings, modules: Arc<ModuleFiles>) -> Opener {
    // Each text knows its own notation by now.
    let given = Options {
        lang: None,
        ..given
    };
    Box::new(move |input| {
        let mut text = InputText {
            input: load::Input {
                finder: Some(modules.clone()),
                ..input.clone()
            },
            sources: input.sources(),
            undecodable: None,
            lesson: None,
            note: None,
            may_be_haskell: input.is_expression && input.notation == Notation::Lambda,
            modules: modules.clone(),
            surroundings: surroundings.clone(),
        };
        let mut given = given.clone();
        // A sample is a program, even if the app was started on equations.
        if input.path.is_none() && Sample::named(&input.name).is_some() {
            given.strategies.retain(|strategy| !strategy.unifies());
        }
        text.open(&given)
            .map_err(|diagnostic| FileError::new(diagnostic, text.sources))
    })
}

/// The app as these arguments would open it.
#[cfg(test)]
pub fn app_for_test(
    config: crate::config::Config,
    arguments: &[&str],
    drafts: Option<std::path::PathBuf>,
) -> crate::ui::App {
    let arguments = super::Arguments::parse_from(["thunkscope"].iter().chain(arguments)).stepper;
    let (start, modules) =
        super::stepping::start(&mut super::Console::new(), &arguments, true).unwrap();
    let places = crate::ui::Places {
        drafts,
        history: None,
    };
    crate::ui::App::new(
        config,
        start,
        places,
        modules.clone(),
        opener(
            arguments.options.clone(),
            arguments.input.surroundings(&arguments.options),
            modules,
        ),
    )
}
