//! From a file, standard input, `-e` or a sample to a program and the options it runs with.

use std::io::Read;
use std::path::Path;

use clap::Parser;

use crate::config::Mistake;
use crate::machine::{Purpose, Strategy};
use crate::term::Entry;
use crate::types::Algorithm;
use crate::ui::Opener;

use super::arguments::{FirstLine, Input, Options};
use super::console::Stop;
use crate::lower::{self, Loaded};
use crate::machine::Limits;
use crate::samples::{SAMPLES, Sample};
use crate::source::{Diagnostic, ErrorKind, MAX_SOURCE_BYTES, Sources, decode, nearest};
use crate::syntax::options_comment;
use crate::term::Notation;
use crate::timeline::Allowance;
use crate::ui::{Document, Written};

pub const STEP_LIMIT: u64 = 1_000_000;

/// Text that has been read, but not yet parsed.
pub struct Text {
    pub input: lower::Input,
    pub sources: Sources,
    /// What was wrong with the bytes, if anything.
    undecodable: Option<Diagnostic>,
    lesson: Option<&'static str>,
    /// What the user should know of how it is read.
    pub note: Option<String>,
}

impl Input {
    pub fn is_empty(&self) -> bool {
        self.file.is_none() && self.expression.is_none() && self.sample.is_none()
    }

    pub fn read(&self) -> Result<Text, Stop> {
        let mut expression = self.expression.clone();
        let sample = self.sample.as_deref().map(sample).transpose()?;
        let (name, bytes) = match (&self.file, sample) {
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
        let input = lower::Input {
            expression,
            is_expression: self.file.is_none() && sample.is_none(),
            ..lower::Input::new(&name, &text, notation)
        };
        Ok(Text {
            sources: input.sources(),
            input,
            undecodable,
            lesson: sample.map(Sample::lesson),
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
                "run", "trace", "compare", "show", "type", "equiv", "check", "samples", "config",
            ],
        ) {
            Some(command) if command != written => {
                format!("\ndid you mean the command `{command}`?")
            }
            _ if Sample::named(&written).is_some() => {
                format!("\nfor the sample, write --sample {written}")
            }
            _ if written.contains(['\\', 'λ', '(']) => {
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

impl Text {
    /// `given`, completed by the options in the file's first line. This also settles the notation.
    pub fn options(&mut self, given: &Options) -> Result<Options, Diagnostic> {
        self.undecodable.take().map_or(Ok(()), Err)?;
        let (mut given, defaults) = (given.clone(), self.first_line(given)?);
        self.input.notation = given.lang.or(defaults.lang).unwrap_or(self.input.notation);
        // What was given for one program does not bind a sample that is opened after it.
        given.fit_to(self.input.notation.paradigm());
        let options = given.over(defaults);
        self.input.start = options
            .state
            .clone()
            .or(options.tape.clone())
            .unwrap_or_default();
        self.input.is_in_letters = options.letters;
        self.note = (!options.letters && !options.words)
            .then(|| self.input.choose_letters())
            .flatten();
        Ok(options)
    }

    pub fn load(&mut self, given: &Options) -> Result<(Loaded, Options), Diagnostic> {
        let options = self.options(given)?;
        self.sources = self.input.sources();
        let loaded = self.written(&options).load(&mut self.sources)?;
        Ok((loaded, options))
    }

    /// The same, for a command that needs something to evaluate.
    pub fn load_runnable(&mut self, given: &Options) -> Result<(Loaded, Options), Diagnostic> {
        let (mut loaded, options) = self.load(given)?;
        // Definitions can be typed even if there is nothing to evaluate.
        let infers = options
            .strategies
            .first()
            .is_some_and(|strategy| strategy.purpose == Purpose::Typing);
        if infers && loaded.program.entries.is_empty() && !loaded.tree.branches.is_empty() {
            std::rc::Rc::make_mut(&mut loaded.program)
                .entries
                .push(Entry::nothing());
        }
        if loaded.program.entries.is_empty() {
            let hint = match loaded.tree.branches.is_empty() {
                _ if self.input.notation != Notation::Lambda => {
                    "define `main`, or give an expression with -e"
                }
                true => "write an expression, such as (\\x. x + x) (2 * 3)",
                false => {
                    "names followed by `=` are a definition (`==` compares): add an expression in the first column, or give one with -e"
                }
            };
            return Err(
                Diagnostic::new(ErrorKind::Syntax, "there is nothing to evaluate").hint(hint),
            );
        }
        Ok((loaded, options))
    }

    /// For the stepper, where an ill-typed program opens at the equation that fails.
    pub fn open(&mut self, given: &Options) -> Result<Document, Diagnostic> {
        let mistake = match self.load_runnable(given) {
            Ok((loaded, options)) => return Ok(self.document(loaded, options)),
            Err(mistake) if mistake.kind == ErrorKind::Type => mistake,
            Err(other) => return Err(other),
        };
        let (loaded, options) = self
            .load_runnable(&Options {
                strategies: vec![Strategy::inferring(Algorithm::W)],
                church: false,
                ..given.clone()
            })
            .map_err(|_| mistake.clone())?;
        Ok(Document {
            mistake: Some(mistake),
            ..self.document(loaded, options)
        })
    }

    /// Refuses flags that are for another kind of program.
    pub fn check_usage(self, given: &Options) -> Result<Text, Stop> {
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
        misfit.map_or(Ok(options), |misfit| Err(wrong(&misfit)))
    }

    fn written(&self, options: &Options) -> Written {
        Written {
            input: self.input.clone(),
            encoding: options.encoding(),
            checking: options.checking(),
            has_eta: options.eta,
        }
    }

    fn document(&mut self, Loaded { tree, program }: Loaded, options: Options) -> Document {
        let allowance = Allowance {
            steps: options.max_steps.unwrap_or(STEP_LIMIT),
            memory: options.max_memory.unwrap_or(Limits::MEMORY),
        };
        Document {
            written: self.written(&options),
            stage: None,
            sources: std::mem::replace(&mut self.sources, self.input.sources()),
            mistake: None,
            note: self.note.take(),
            tree,
            program,
            tuning: options.tuning(),
            strategies: options.strategies,
            allowance,
            lesson: self.lesson,
        }
    }
}

/// How the stepper reads a text: a sample, an edit, or a file that has changed.
pub fn opener(given: Options) -> Opener {
    // Each text knows its own notation by now.
    let given = Options {
        lang: None,
        ..given
    };
    Box::new(move |input| {
        let mut text = Text {
            input: input.clone(),
            sources: input.sources(),
            undecodable: None,
            lesson: None,
            note: None,
        };
        text.open(&given).map_err(|diagnostic| Mistake {
            diagnostic,
            sources: text.sources,
        })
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
    let document = (!arguments.input.is_empty()).then(|| {
        arguments
            .input
            .read()
            .unwrap()
            .open(&arguments.options)
            .unwrap()
    });
    crate::ui::App::new(
        config,
        document,
        arguments.input.file,
        drafts,
        opener(arguments.options),
    )
}
