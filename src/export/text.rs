//! Traces, comparisons, syntax trees and programs as plain text.

use unicode_width::UnicodeWidthStr;

use crate::machine::{Rule, Status};
use crate::scene::{MOST_TEXT, Outline, Role, Scene, count, on_one_line, shorten};
use crate::syntax::ParseTree;
use crate::term::{
    Constructor, ConstructorDeclaration, DataDeclaration, Name, Origin, Program, Term,
};
use crate::timeline::Outcome;

/// The columns that a trace keeps for the step's number and rule.
pub const TRACE_MARGIN: usize = 16;

/// One state of a trace, with the redex that comes next underlined on a row of its own.
pub fn trace_row(step: u64, rule: Option<Rule>, scene: &Scene) -> String {
    let line = &scene.line;
    let mut text = format!(
        "{step:>4}  {:<9} {}",
        rule.map_or("", Rule::name),
        line.string
    );
    if let Some(redex) = line
        .regions
        .iter()
        .find(|region| region.marks.is_next() && region.role == Role::Whole)
    {
        let lead = text[..text.len() - line.string.len() + redex.bytes.start].width();
        let underline = "^".repeat(line.string[redex.bytes.clone()].width());
        text = format!("{text}\n{:lead$}{underline}", "");
    }
    text
}

/// A result followed by what else it is.
pub fn result_with_readings(outcome: &Outcome, most: usize) -> Option<String> {
    let answer = outcome.answer()?;
    let readings = if answer.readings.is_empty() {
        String::new()
    } else {
        format!("  (reads as {})", answer.readings.join(" or "))
    };
    Some(format!("{}{readings}", shorten(&answer.result, most)))
}

/// How a run ends, in a line.
pub fn ending(outcome: &Outcome, most: usize) -> String {
    let end = outcome.reported_end();
    format!(
        "{} after {}: {}",
        end.title(),
        count(outcome.steps, "step"),
        result_with_readings(outcome, most).unwrap_or(end.reason.clone())
    )
}

enum Alignment {
    Left,
    Right,
}

const COMPARISON_COLUMNS: [(&str, Alignment); 6] = [
    ("strategy", Alignment::Left),
    ("outcome", Alignment::Left),
    ("steps", Alignment::Right),
    ("peak size", Alignment::Right),
    ("by rule", Alignment::Left),
    ("result", Alignment::Left),
];

fn comparison_row(outcome: &Outcome) -> [String; 6] {
    let end = outcome.reported_end();
    let result = match result_with_readings(outcome, 40) {
        Some(result) => on_one_line(&result),
        None if end.status == Status::Done => String::new(),
        None => end.reason.clone(),
    };
    [
        outcome.strategy.name.into(),
        end.title().into(),
        outcome.steps.to_string(),
        outcome.peak_size.to_string(),
        outcome.tally.to_string(),
        result,
    ]
}

/// A table with a row for each outcome.
pub fn comparison(outcomes: &[Outcome]) -> String {
    let mut rows = vec![COMPARISON_COLUMNS.map(|(heading, _)| heading.to_string())];
    rows.extend(outcomes.iter().map(comparison_row));
    for (column, (_, alignment)) in COMPARISON_COLUMNS.iter().enumerate() {
        let width = rows
            .iter()
            .map(|row| row[column].width())
            .max()
            .unwrap_or(0);
        for row in &mut rows {
            let cell = &mut row[column];
            let padding = " ".repeat(width - cell.width());
            match alignment {
                Alignment::Left => cell.push_str(&padding),
                Alignment::Right => cell.insert_str(0, &padding),
            }
        }
    }
    let lines: Vec<String> = rows
        .iter()
        .map(|row| row.join("  ").trim_end().to_string())
        .collect();
    lines.join("\n")
}

/// For each branch, whether it is the last of its parent's.
fn last_branches(tree: &ParseTree) -> Vec<bool> {
    // Read backwards, it is the last unless one at its depth has been seen since.
    let mut is_last = vec![true; tree.branches.len()];
    let mut seen = Vec::new();
    for (index, branch) in tree.branches.iter().enumerate().rev() {
        seen.resize(branch.depth + 1, false);
        is_last[index] = !seen[branch.depth];
        seen[branch.depth] = true;
    }
    is_last
}

/// `None` if the text would be too long.
pub fn parse_tree(tree: &ParseTree) -> Option<String> {
    let mut text = String::new();
    let mut guides = Vec::new();
    for (branch, is_last) in tree.branches.iter().zip(last_branches(tree)) {
        guides.truncate(branch.depth.saturating_sub(1));
        text.extend(guides.iter().copied());
        if branch.depth > 0 {
            let fork = if is_last { "└─ " } else { "├─ " };
            let guide = if is_last { "   " } else { "│  " };
            text.push_str(fork);
            guides.push(guide);
        }
        text.extend([&branch.label, "\n"]);
        if text.len() > MOST_TEXT {
            return None;
        }
    }
    Some(text.trim_end().into())
}

/// The program in the `.lam` notation. `None` if the text would be too long.
pub fn program(program: &Program) -> Option<String> {
    let item =
        |name, term: &Term| Some(Outline::of_item(program, term, MOST_TEXT / 4)?.as_item(name));
    let definitions = |origin| {
        let these = program
            .definitions()
            .iter()
            .filter(move |definition| definition.origin == origin);
        these
            .map(|definition| item(Some(definition.name), &definition.body))
            .collect::<Option<Vec<_>>>()
    };
    let headed = |heading: &str, origin| {
        let mut items = definitions(origin)?;
        if !items.is_empty() {
            items.insert(0, heading.into());
        }
        Some(items)
    };
    let entries = program
        .entries
        .iter()
        .map(|entry| item(None, &entry.term))
        .collect::<Option<_>>()?;
    let sections = [
        program
            .data_types()
            .iter()
            .map(|constructor| data_type(constructor))
            .collect(),
        definitions(Origin::User)?,
        entries,
        headed("-- From other modules", Origin::Imported)?,
        headed("-- From the prelude", Origin::Library)?,
    ];
    let sections: Vec<String> = sections
        .iter()
        .filter(|items| !items.is_empty())
        .map(|items| items.join("\n"))
        .collect();
    let text = sections.join("\n\n");
    (text.len() <= MOST_TEXT).then_some(text)
}

pub fn signature(name: &str, written: &str) -> String {
    if Name::new(name).is_operator() {
        format!("({name}) :: {written}")
    } else {
        format!("{name} :: {written}")
    }
}

/// The declaration of the type that `constructor` belongs to.
fn data_type(constructor: &Constructor) -> String {
    let name = match constructor.data_type {
        DataDeclaration::Declared(name) => name,
        _ => constructor.name,
    };
    let constructors: Vec<String> = constructor
        .siblings
        .iter()
        .map(constructor_declaration)
        .collect();
    format!("data {name} = {}", constructors.join(" | "))
}

fn constructor_declaration(declaration: &ConstructorDeclaration) -> String {
    let name = spelled(declaration.name);
    if let Some(level) = declaration.infix {
        format!("{name} _ _ at {level}")
    } else if declaration.fields.is_empty() {
        format!("{name}{}", " _".repeat(declaration.arity))
    } else {
        let fields: Vec<String> = declaration.fields.iter().copied().map(spelled).collect();
        format!("{name} {{{}}}", fields.join(", "))
    }
}

fn spelled(name: Name) -> String {
    if name.is_operator() {
        format!("`{name}`")
    } else {
        name.to_string()
    }
}
