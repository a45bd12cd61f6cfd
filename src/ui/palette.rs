//! Everything that can be asked for by name: the entries of the command palette, and how what is
//! typed is matched against them.

use std::path::PathBuf;

use super::breakpoints::Breakpoint;
use super::overlay::Choice;
use super::stepper::Stepper;
use super::view::View;
use crate::config::{Action, Keymap};
use crate::export::Format;
use crate::runnable::Task;
use crate::samples::SAMPLES;
use crate::term::{Name, Program, Term};

/// The most functions of the file, and the most that it calls, that are offered as breakpoints.
const MOST_FUNCTIONS: usize = 2000;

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

fn breakpoint_entry(breakpoint: Breakpoint, stepper: &Stepper) -> PaletteEntry {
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

fn action_entry(action: Action, keys: &Keymap) -> PaletteEntry {
    let description = action.description();
    let help = match keys.labels(action).next() {
        Some(key) => format!("{} ({key})", description.help),
        None => description.help.into(),
    };
    entry(
        description.name.replace('_', " "),
        help,
        PaletteCommand::Act(action),
    )
}

fn choice_entry(first_word: &str, choice: Choice) -> PaletteEntry {
    let (name, summary) = choice.words();
    let label = format!("{first_word} {}", name.to_lowercase());
    entry(label, summary, PaletteCommand::Choose(choice))
}

fn export_entry(format: Format, file: Option<&str>) -> PaletteEntry {
    let [name, _, summary] = format.words();
    let label = match file {
        Some(file) => format!("export {name} {file}"),
        None => format!("export {name}"),
    };
    entry(
        label,
        summary,
        PaletteCommand::Export(format, file.map(PathBuf::from)),
    )
}

/// Those that are set come first, then the line of the next step, the user's functions, the rules
/// and the other functions that may be called.
fn breakpoints(stepper: &mut Stepper) -> Vec<Breakpoint> {
    let origin = stepper.lane_mut().timeline.now().scene.origin;
    let document = &stepper.document;
    let file = document.sources.main();
    let mut candidates = Vec::new();
    if let Some(bytes) = file.range(origin) {
        candidates.push(Breakpoint::Line(file.place(bytes.start).line));
    }
    let own = document
        .tree
        .branches
        .iter()
        .filter_map(|branch| branch.defines);
    candidates.extend(own.take(MOST_FUNCTIONS).map(Breakpoint::Function));
    let (_, tally) = stepper.lane().timeline.scouted();
    candidates.extend(tally.iter().map(|(rule, _)| Breakpoint::Rule(rule.name())));
    if let Task::Term(program, entry) = document.program.task(stepper.expression) {
        let called = functions_called(&program, &entry.term);
        candidates.extend(called.into_iter().map(Breakpoint::Function));
    }
    let mut found = stepper.breakpoints.clone();
    for breakpoint in candidates {
        if !found.contains(&breakpoint) {
            found.push(breakpoint);
        }
    }
    found
}

/// All that takes no argument.
pub fn entries(stepper: Option<&mut Stepper>, keys: &Keymap) -> Vec<PaletteEntry> {
    let mut all = match stepper {
        Some(stepper) => stepper_entries(stepper, keys),
        None => [Action::Edit, Action::Expression, Action::Help, Action::Quit]
            .map(|action| action_entry(action, keys))
            .into(),
    };
    for (index, sample) in SAMPLES.iter().enumerate() {
        let label = format!("sample {}", sample.name());
        all.push(entry(
            label,
            sample.summary(),
            PaletteCommand::Sample(index),
        ));
    }
    all
}

fn stepper_entries(stepper: &mut Stepper, keys: &Keymap) -> Vec<PaletteEntry> {
    let go_to = PaletteCommand::Complete("goto ");
    let mut all = vec![entry("goto N".into(), "go to a step", go_to)];
    for format in Format::ALL {
        all.push(export_entry(format, None));
    }
    for &action in Action::ALL.iter() {
        if action != Action::Palette {
            all.push(action_entry(action, keys));
        }
    }
    for strategy in stepper.lane().timeline.strategy().peers() {
        all.push(choice_entry("strategy", Choice::Strategy(strategy)));
    }
    for view in View::all(stepper.lane_mut()) {
        all.push(choice_entry("view", Choice::View(view)));
    }
    if stepper.is_functional() {
        for stage in Choice::stages() {
            all.push(choice_entry("stage", stage));
        }
    }
    for breakpoint in breakpoints(stepper) {
        all.push(breakpoint_entry(breakpoint, stepper));
    }
    all
}

/// What `query` asks for if it has an argument.
pub fn with_argument(query: &str, stepper: &Stepper) -> Option<PaletteEntry> {
    let words: Vec<&str> = query.split_whitespace().collect();
    let number = |digits: &str| digits.replace(['_', ','], "").parse::<u64>().ok();
    match words[..] {
        [step] | ["goto" | "go", step] => {
            let step = number(step)?;
            let label = format!("goto {step}");
            Some(entry(label, "go to that step", PaletteCommand::GoTo(step)))
        }
        ["break", line] | ["break", "line", line] => {
            let line = number(line)? as usize;
            let is_in_file = stepper.document.sources.main().line(line).is_some();
            is_in_file.then(|| breakpoint_entry(Breakpoint::Line(line), stepper))
        }
        ["export", name, _, ..] => {
            let format = Format::ALL.into_iter().find(|format| {
                let [own_name, ..] = format.words();
                own_name == name
            })?;
            let (_, file) = query.trim().split_once(name)?;
            Some(export_entry(format, Some(file.trim())))
        }
        _ => None,
    }
}

/// How an entry matches a query, the closest way first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Closeness {
    WholeLabel,
    WholeWords,
    StartOfLabel,
    WithinLabel,
    WithinLabelOrHelp,
}

/// `query` is in lower case.
fn closeness(entry: &PaletteEntry, query: &str) -> Option<Closeness> {
    let label = entry.label.to_lowercase();
    let help = entry.help.to_lowercase();
    let words = || query.split_whitespace();
    if label == query.trim() {
        Some(Closeness::WholeLabel)
    } else if words().all(|word| label.split(' ').any(|own| own == word)) {
        Some(Closeness::WholeWords)
    } else if label.starts_with(query) {
        Some(Closeness::StartOfLabel)
    } else if words().all(|word| label.contains(word)) {
        Some(Closeness::WithinLabel)
    } else if words().all(|word| label.contains(word) || help.contains(word)) {
        Some(Closeness::WithinLabelOrHelp)
    } else {
        None
    }
}

/// The entries that have every word of `query`, the closest first.
pub fn matching<'a>(all: &'a [PaletteEntry], query: &str) -> Vec<&'a PaletteEntry> {
    let query = query.to_lowercase();
    let mut found: Vec<(Closeness, &PaletteEntry)> = all
        .iter()
        .filter_map(|entry| Some((closeness(entry, &query)?, entry)))
        .collect();
    // A first word and a space, such as `break `, ask for the entries that start so.
    if query.ends_with(' ') && all.iter().any(|entry| entry.label.starts_with(&query)) {
        found.retain(|(_, entry)| entry.label.starts_with(&query));
    }
    found.sort_by_key(|&(closeness, _)| closeness);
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
        .take(MOST_FUNCTIONS)
        .collect()
}
