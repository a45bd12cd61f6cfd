//! The commands and their flags. A doc comment on a command or a flag is what `--help` prints.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::export::{Format, NotesFormat};
use crate::imp::parse_state;
use crate::load::{Checking, Encoding, LoadOptions, Results};
use crate::machine::{MarkRate, Schedule, Tuning};
use crate::stages::Stage;
use crate::strategy::{Purpose, STRATEGIES, Strategy};
use crate::term::{Notation, Paradigm};
use crate::types::{Algorithm, Settings};

const EXAMPLES: &str = "\
Examples:
  thunkscope                                  pick a sample
  thunkscope -e '(\\x. x + x) (2 * 3)'         step a term with the arrow keys
  thunkscope file.lam -s normal -s graph      compare two strategies side by side
  thunkscope run --church -e '2 ** 3'         print a result";

/// Watch functional programs evaluate. With no command, this opens the stepper.
#[derive(Debug, Parser)]
#[command(name = "thunkscope", version)]
#[command(args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub stepper: StepperArguments,
    /// Read the settings from this file
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Print the result of each expression
    Run(Job),
    /// Print the steps as a textbook does: one equation or operation each
    Calc {
        #[command(flatten)]
        job: Job,
        /// Any but text is a document for lecture notes
        #[arg(long, value_enum, default_value = "text")]
        format: Calculated,
    },
    /// Print each step, its rule and its redex
    Trace {
        #[command(flatten)]
        job: Job,
        /// Add a sentence about each step
        #[arg(long)]
        explain: bool,
        /// Any but text takes several strategies, to compare
        #[arg(long, default_value = "text", value_parser = traced())]
        format: Traced,
    },
    /// Print a table of how each strategy fares
    Compare(Job),
    /// Print the program at a stage of its translation
    Show {
        #[command(flatten)]
        job: Job,
        #[arg(long, value_parser = shown())]
        stage: Shown,
    },
    /// Print the type of each definition and expression
    Type {
        #[command(flatten)]
        job: Job,
        #[command(flatten)]
        arguments: TypeArguments,
    },
    /// Solve equations between types, such as -e 'a -> b = Int -> Bool'; -s unify steps them
    Unify {
        #[command(flatten)]
        job: Job,
        /// Print the equations after each rule first
        #[arg(long)]
        steps: bool,
    },
    /// Say whether two terms are equal up to alpha, beta or eta
    Equiv(Equivalence),
    /// Check a reduction that was written out, by -s STRATEGY or by any redex, or an Elsa file
    Check(Job),
    /// List the samples, or print one
    Samples { name: Option<String> },
    /// Print the default settings, and check your own
    Config {
        /// Print only where your own settings go
        #[arg(long)]
        path: bool,
        /// Print a built-in theme, to start your own from
        #[arg(long, value_name = "NAME", conflicts_with = "path")]
        theme: Option<String>,
    },
    /// Print a script that completes commands in your shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

/// What `calc` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Calculated {
    Text,
    Markdown,
    Latex,
    Html,
}

impl Calculated {
    pub fn notes(self) -> Option<NotesFormat> {
        match self {
            Calculated::Text => None,
            Calculated::Markdown => Some(NotesFormat::Markdown),
            Calculated::Latex => Some(NotesFormat::Latex),
            Calculated::Html => Some(NotesFormat::Html),
        }
    }
}

/// What `trace` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Traced {
    Text,
    Document(Format),
}

#[derive(Debug, Args)]
pub struct TypeArguments {
    /// How recursive definitions are typed
    #[arg(long, default_value = "w", value_parser = algorithm())]
    pub algorithm: Algorithm,
    /// Print the program with a type on every binder
    #[arg(long)]
    pub annotate: bool,
    /// Print each step of the inference first
    #[arg(long)]
    pub steps: bool,
}

#[derive(Debug, Args)]
pub struct Equivalence {
    /// Two terms, or files that each end in one
    #[arg(num_args = 2, required = true, value_names = ["A", "B"])]
    pub terms: Vec<String>,
    /// Look for a context that tells them apart, under -s name or -s value
    #[arg(long)]
    pub contextual: bool,
    #[command(flatten)]
    pub options: Options,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

/// What `show` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Tree,
    Stage(Stage),
}

#[derive(Debug, Args)]
pub struct StepperArguments {
    #[command(flatten)]
    pub input: InputArguments,
    #[command(flatten)]
    pub options: Options,
    /// default, dark, light, colour-blind, monochrome, or one of your own
    #[arg(long, value_name = "NAME")]
    pub theme: Option<String>,
    /// Draw with ASCII characters only
    #[arg(long)]
    pub ascii: bool,
}

#[derive(Debug, Args)]
pub struct Job {
    #[command(flatten)]
    pub input: InputArguments,
    #[command(flatten)]
    pub options: Options,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Default, Args)]
pub struct InputArguments {
    /// A program, or - for standard input
    pub file: Option<PathBuf>,
    /// An expression; with a file, it is evaluated in that file's scope
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// One of the programs that `thunkscope samples` lists
    #[arg(long, value_name = "NAME", conflicts_with = "file")]
    pub sample: Option<String>,
    /// Also look for imported Haskell modules in this folder; may be repeated
    #[arg(short = 'i', long = "include", value_name = "FOLDER")]
    pub folders: Vec<PathBuf>,
    /// Let the program read and write files, but only beneath the current folder
    #[arg(long)]
    pub allow_files: bool,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGUMENT")]
    pub after_dashes: Vec<String>,
}

/// What a file's first line can set as well.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Evaluation")]
pub struct Options {
    /// How to evaluate; several are compared
    #[arg(short, long = "strategy", value_name = "STRATEGY", value_parser = strategy())]
    pub strategies: Vec<&'static Strategy>,
    /// The notation, if the file's extension does not say
    #[arg(long, value_parser = notation())]
    pub lang: Option<Notation>,
    /// Read λfx.f(fx) letter by letter
    #[arg(long, conflicts_with = "words")]
    pub letters: bool,
    /// Read every name whole
    #[arg(long)]
    pub words: bool,
    /// Run without checking types
    #[arg(long)]
    pub untyped: bool,
    /// Type Haskell without classes: a number is an Int, and == takes anything
    #[arg(long)]
    pub plain_types: bool,
    /// The command decides it.
    #[arg(skip)]
    pub results: Results,
    /// Turn numbers, booleans and data into pure lambda terms
    #[arg(long)]
    pub church: bool,
    /// Also reduce \x. f x to f
    #[arg(long)]
    pub eta: bool,
    /// When `heap` swaps: auto, off, every:N steps, or chance:P at each step [default: auto]
    #[arg(long, value_name = "WHEN")]
    pub gc: Option<Schedule>,
    /// How many cells `heap` marks at each step, or all at once [default: 1 in the stepper, else all]
    #[arg(long, value_name = "N")]
    pub mark_rate: Option<MarkRate>,
    /// Picks a program's random numbers, and the run that --gc chance:P takes [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Have the closures of `heap` keep their whole environment
    #[arg(long)]
    pub no_trim: bool,
    /// The state that an IMP program starts from, such as x=3,y=0
    #[arg(long, value_name = "STATE", value_parser = state)]
    pub state: Option<String>,
    /// The tape that a Turing machine starts on
    #[arg(long = "input", value_name = "TAPE", allow_hyphen_values = true)]
    pub tape: Option<String>,
    /// Give iterative typing this many rounds [default: 50]
    #[arg(long, value_name = "N")]
    pub max_rounds: Option<u32>,
    /// End iterative typing with a Milner step when its rounds are used up
    #[arg(long)]
    pub milner_step: bool,
    /// Stop after this many steps [default: 1000 for trace, 1000000 for compare and the stepper]
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Stop after this long [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop at this much memory, such as 500M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub max_memory: Option<usize>,
}

#[derive(Debug, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct FirstLine {
    #[command(flatten)]
    pub options: Options,
}

impl Options {
    /// Leaves out all that is only for other programs, and says what the first such thing was.
    pub fn fit_to(&mut self, paradigm: Paradigm) -> Option<String> {
        if self.unifies() && !self.strategies.iter().all(|strategy| strategy.unifies()) {
            self.strategies.retain(|strategy| !strategy.unifies());
            return Some("equations between types take no strategy but unify".into());
        }
        let mut misfits: Vec<(String, Paradigm)> = Vec::new();
        for strategy in &self.strategies {
            if strategy.paradigm() != paradigm {
                misfits.push((format!("-s {}", strategy.name), strategy.paradigm()));
            }
        }
        self.strategies
            .retain(|strategy| strategy.paradigm() == paradigm);
        if paradigm != Paradigm::Imperative && self.state.is_some() {
            self.state = None;
            misfits.push(("--state".into(), Paradigm::Imperative));
        }
        if paradigm != Paradigm::Turing && self.tape.is_some() {
            self.tape = None;
            misfits.push(("--input".into(), Paradigm::Turing));
        }
        if paradigm != Paradigm::Functional && self.church {
            self.church = false;
            misfits.push(("--church".into(), Paradigm::Functional));
        }
        let (flag, meant) = misfits.first()?;
        Some(format!(
            "{flag} is for {}, not for {}",
            meant.programs(),
            paradigm.programs()
        ))
    }

    /// Whether the input is to be read as a unification problem.
    pub fn unifies(&self) -> bool {
        self.strategies.iter().any(|strategy| strategy.unifies())
    }

    /// A program whose inference is what runs needs no checking first.
    pub fn loading(&self) -> LoadOptions {
        let infers = self
            .strategies
            .first()
            .is_some_and(|strategy| strategy.purpose == Purpose::Typing);
        LoadOptions {
            encoding: if self.church {
                Encoding::Church
            } else {
                Encoding::BuiltIn
            },
            checking: if infers {
                Checking::Deferred
            } else if self.untyped {
                Checking::Untyped
            } else {
                Checking::Typed
            },
            has_eta: self.eta,
            has_plain_types: self.plain_types
                || self
                    .strategies
                    .contains(&Strategy::inferring(Algorithm::Iterative)),
            results: self.results,
        }
    }

    pub fn tuning(&self) -> Tuning {
        Tuning {
            schedule: self.gc.unwrap_or_default(),
            mark_rate: self.mark_rate.unwrap_or_default(),
            seed: self.seed.unwrap_or(0),
            trims: !self.no_trim,
            typing: Settings {
                rounds: self.max_rounds.unwrap_or(Settings::default().rounds),
                ends_by_milner_step: self.milner_step,
                ..Settings::default()
            },
            ..Tuning::default()
        }
    }

    /// The same, with a thread of its own for the collector.
    pub fn concurrent_tuning(&self) -> Tuning {
        Tuning {
            is_concurrent: true,
            ..self.tuning()
        }
    }

    /// The same for the stepper, where the mark is slow enough to be watched.
    pub fn stepper_tuning(&self) -> Tuning {
        Tuning {
            mark_rate: self.mark_rate.unwrap_or(MarkRate::SLOWEST),
            usual_mark_rate: MarkRate::SLOWEST,
            ..self.tuning()
        }
    }

    /// These options, with `defaults` for those that are not set.
    pub fn over(&self, defaults: Options) -> Options {
        Options {
            strategies: if self.strategies.is_empty() {
                defaults.strategies
            } else {
                self.strategies.clone()
            },
            lang: self.lang.or(defaults.lang),
            letters: self.letters || (defaults.letters && !self.words),
            words: self.words || (defaults.words && !self.letters),
            plain_types: self.plain_types || defaults.plain_types,
            results: self.results,
            untyped: self.untyped || defaults.untyped,
            church: self.church || defaults.church,
            eta: self.eta || defaults.eta,
            gc: self.gc.or(defaults.gc),
            mark_rate: self.mark_rate.or(defaults.mark_rate),
            seed: self.seed.or(defaults.seed),
            state: self.state.clone().or(defaults.state),
            tape: self.tape.clone().or(defaults.tape),
            no_trim: self.no_trim || defaults.no_trim,
            max_rounds: self.max_rounds.or(defaults.max_rounds),
            milner_step: self.milner_step || defaults.milner_step,
            max_steps: self.max_steps.or(defaults.max_steps),
            timeout: self.timeout.or(defaults.timeout),
            max_memory: self.max_memory.or(defaults.max_memory),
        }
    }
}

fn strategy() -> impl TypedValueParser<Value = &'static Strategy> {
    let names = STRATEGIES
        .iter()
        .map(|strategy| PossibleValue::new(strategy.name).help(strategy.summary));
    PossibleValuesParser::new(names)
        .try_map(|name| Strategy::named(&name).ok_or("no such strategy"))
}

fn shown() -> impl TypedValueParser<Value = Shown> {
    let stages = Stage::ALL.map(|stage| PossibleValue::new(stage.name()).help(stage.summary()));
    let names = [PossibleValue::new("tree").help("the syntax tree, as parsed")]
        .into_iter()
        .chain(stages);
    PossibleValuesParser::new(names).map(|name| {
        Stage::ALL
            .into_iter()
            .find(|stage| stage.name() == name)
            .map_or(Shown::Tree, Shown::Stage)
    })
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(["w", "iterative"]).map(|name| {
        if name == "w" {
            Algorithm::W
        } else {
            Algorithm::Iterative
        }
    })
}

fn traced() -> impl TypedValueParser<Value = Traced> {
    let mut names = vec![PossibleValue::new("text")];
    for format in Format::ALL {
        let [name, _extension, summary] = format.words();
        names.push(PossibleValue::new(name).help(summary));
    }
    PossibleValuesParser::new(names)
        .map(|name| Format::named(&name).map_or(Traced::Text, Traced::Document))
}

fn notation() -> impl TypedValueParser<Value = Notation> {
    PossibleValuesParser::new(Notation::ALL.map(Notation::extension))
        .map(|extension| Notation::of_extension(&extension))
}

fn state(written: &str) -> Result<String, String> {
    parse_state(written).map(|_| written.into())
}

fn seconds(written: &str) -> Result<Duration, &'static str> {
    let number = written.parse::<f64>().ok().filter(|&number| number > 0.0);
    number
        .and_then(|number| Duration::try_from_secs_f64(number).ok())
        .ok_or("expected a number of seconds above 0")
}

fn bytes(written: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 500M or 2G";
    let unit_start = written.find(char::is_alphabetic).unwrap_or(written.len());
    let (number, unit) = written.split_at(unit_start);
    let unit: u32 = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => 1 << 10,
        "M" | "MB" | "MIB" => 1 << 20,
        "G" | "GB" | "GIB" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    let number: f64 = number.trim().parse().map_err(|_| EXPECTED)?;
    let size = number * f64::from(unit);
    if size >= 1.0 {
        Ok(size as usize)
    } else {
        Err(EXPECTED)
    }
}
