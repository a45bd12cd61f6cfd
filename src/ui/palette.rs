//! Everything that can be asked for by name.

use std::path::PathBuf;

use super::breakpoints::Breakpoint;
use super::overlay::Choice;
use super::stepper::Stepper;
use super::view::View;
use crate::config::{Action, Keymap};
use crate::export::Format;
use crate::runnable::Task;
use crate::samples::SAMPLES;
use crate::stages::Stage;
use crate::strategy::Strategy;
use crate::term::{Name, Program, Term};

#[derive(Clone, Debug)]
pub enum PaletteCommand {
    Act(Action),
    Choose(Choice),
    GoTo(u64),
    Break(Breakpoint),
    Export(Format, Option<PathBuf>),
    Sample(usize),
    /// It needs more words, which are typed after these.
    Complete(&'static str),
}

#[derive(Clone)]
pub struct PaletteEntry {
    pub label: String,
    pub help: String,
    pub command: PaletteCommand,
}

fn entry(label: String, help: impl Into<String>, command: PaletteCommand) -> PaletteEntry {
    PaletteEntry {
        label,
        help: help.into(),
        command,
    }
}

fn breaking(breakpoint: Breakpoint, stepper: &Stepper) -> PaletteEntry {
    let help = if stepper.breakpoints.contains(&breakpoint) {
        "set; this removes it"
    } else {
        "stop there"
    };
    entry(
        format!("break {breakpoint}"),
        help,
        PaletteCommand::Break(breakpoint),
    )
}

/// Those that are set come first, then the line of the next step, the user's functions and the rules.
fn breakpoints(stepper: &mut Stepper) -> Vec<Breakpoint> {
    let origin = stepper.lane_mut().timeline.now().scene.origin;
    let (document, mut found) = (&stepper.document, stepper.breakpoints.clone());
    let line = document
        .sources
        .main()
        .range(origin)
        .map(|bytes| Breakpoint::Line(document.sources.main().place(bytes.start).line));
    let own = document
        .tree
        .branches
        .iter()
        .filter_map(|branch| branch.defines)
        .take(2000)
        .map(Breakpoint::Function);
    let rules = stepper
        .lane()
        .timeline
        .scouted()
        .1
        .iter()
        .map(|(rule, _)| Breakpoint::Rule(rule.name()));
    let called = match document.program.task(stepper.expression) {
        Task::Term(program, entry) => functions_called(&program, &entry.term),
        Task::Imp(_) | Task::Turing(_) => Vec::new(),
    };
    for breakpoint in line
        .into_iter()
        .chain(own)
        .chain(rules)
        .chain(called.into_iter().map(Breakpoint::Function))
    {
        found.extend((!found.contains(&breakpoint)).then_some(breakpoint));
    }
    found
}

/// All that takes no argument.
pub fn entries(stepper: Option<&mut Stepper>, keys: &Keymap) -> Vec<PaletteEntry> {
    let action = |&action: &Action| {
        let key = keys
            .labels(action)
            .next()
            .map_or(String::new(), |key| format!(" ({key})"));
        entry(
            action.description().name.replace('_', " "),
            format!("{}{key}", action.description().help),
            PaletteCommand::Act(action),
        )
    };
    let mut all = Vec::new();
    if let Some(stepper) = stepper {
        all.push(entry(
            "goto N".into(),
            "go to a step",
            PaletteCommand::Complete("goto "),
        ));
        all.extend(Format::ALL.map(|format| {
            entry(
                format!("export {}", format.words()[0]),
                format.words()[2],
                PaletteCommand::Export(format, None),
            )
        }));
        all.extend(
            Action::ALL
                .iter()
                .filter(|&&action| action != Action::Palette)
                .map(action),
        );
        let choosing = |what: &str, choice: Choice| {
            entry(
                format!("{what} {}", choice.words().0.to_lowercase()),
                choice.words().1,
                PaletteCommand::Choose(choice),
            )
        };
        all.extend(
            Strategy::all_for(stepper.document.program.paradigm())
                .map(|strategy| choosing("strategy", Choice::Strategy(strategy))),
        );
        all.extend(View::all(stepper.lane_mut()).map(|view| choosing("view", Choice::View(view))));
        all.extend(
            [None]
                .into_iter()
                .chain(Stage::ALL.map(Some))
                .filter(|_| stepper.is_functional())
                .map(|stage| choosing("stage", Choice::Stage(stage))),
        );
        all.extend(
            breakpoints(stepper)
                .into_iter()
                .map(|breakpoint| breaking(breakpoint, stepper)),
        );
    } else {
        all.extend(
            [Action::Edit, Action::Expression, Action::Help, Action::Quit]
                .iter()
                .map(action),
        );
    }
    all.extend(SAMPLES.iter().enumerate().map(|(index, sample)| {
        entry(
            format!("sample {}", sample.name()),
            sample.lesson(),
            PaletteCommand::Sample(index),
        )
    }));
    all
}

/// What `query` asks for if it has an argument.
pub fn with_argument(query: &str, stepper: &Stepper) -> Option<PaletteEntry> {
    let words: Vec<&str> = query.split_whitespace().collect();
    let number = |digits: &str| digits.replace(['_', ','], "").parse::<u64>().ok();
    match words[..] {
        [step] | ["goto" | "go", step] => number(step).map(|step| {
            entry(
                format!("goto {step}"),
                "go to that step",
                PaletteCommand::GoTo(step),
            )
        }),
        ["break", line] | ["break", "line", line] => {
            let line = number(line)
                .map(|line| line as usize)
                .filter(|&line| stepper.document.sources.main().line(line).is_some());
            line.map(|line| breaking(Breakpoint::Line(line), stepper))
        }
        ["export", name, _, ..] => {
            let (format, file) = (
                Format::ALL
                    .into_iter()
                    .find(|format| format.words()[0] == name)?,
                query.trim().split_once(name)?.1.trim(),
            );
            Some(entry(
                format!("export {name} {file}"),
                format.words()[2],
                PaletteCommand::Export(format, Some(file.into())),
            ))
        }
        _ => None,
    }
}

/// The entries that have every word of `query`, the closest first.
pub fn matching<'a>(all: &'a [PaletteEntry], query: &str) -> Vec<&'a PaletteEntry> {
    let query = query.to_lowercase();
    let rank = |entry: &PaletteEntry| {
        let (label, help) = (entry.label.to_lowercase(), entry.help.to_lowercase());
        let has_all = |test: &dyn Fn(&str) -> bool| query.split_whitespace().all(test);
        let ranks = [
            label == query.trim(),
            has_all(&|word| label.split(' ').any(|own| own == word)),
            label.starts_with(&query),
            has_all(&|word| label.contains(word)),
        ];
        ranks
            .into_iter()
            .chain([has_all(&|word| label.contains(word) || help.contains(word))])
            .position(|holds| holds)
    };
    let mut found: Vec<(usize, &PaletteEntry)> = all
        .iter()
        .filter_map(|entry| Some((rank(entry)?, entry)))
        .collect();
    // A first word and a space, such as `break `, ask for that family alone.
    if query.ends_with(' ') && all.iter().any(|entry| entry.label.starts_with(&query)) {
        found.retain(|(_, entry)| entry.label.starts_with(&query));
    }
    found.sort_by_key(|&(rank, _)| rank);
    found.into_iter().map(|(_, entry)| entry).collect()
}

/// The names of the functions that evaluating `term` may call.
fn functions_called(program: &Program, term: &Term) -> Vec<Name> {
    let is_needed = program.needed_by(term.definitions_used());
    program
        .definitions()
        .iter()
        .zip(is_needed)
        .filter(|(definition, is_needed)| *is_needed && !definition.is_derived)
        .map(|(definition, _)| definition.name)
        .take(2000)
        .collect()
}
