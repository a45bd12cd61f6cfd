//! Traces, comparisons, syntax trees and programs as plain text.

use unicode_width::UnicodeWidthStr;

use crate::machine::{Rule, Status};
use crate::scene::MOST_TEXT;
use crate::scene::{Outline, Role, Scene, shorten};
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
        text = format!(
            "{text}\n{:lead$}{}",
            "",
            "^".repeat(line.string[redex.bytes.clone()].width())
        );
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
        crate::scene::count(outcome.steps, "step"),
        result_with_readings(outcome, most).unwrap_or(end.reason.clone())
    )
}

pub fn comparison(outcomes: &[Outcome]) -> String {
    let row = |outcome: &Outcome| {
        let end = outcome.reported_end();
        let result = result_with_readings(outcome, 40).unwrap_or_else(|| {
            if end.status == Status::Done {
                String::new()
            } else {
                end.reason.clone()
            }
        });
        [
            outcome.strategy.name.into(),
            end.title().into(),
            outcome.steps.to_string(),
            outcome.peak_size.to_string(),
            outcome.tally.to_string(),
            result,
        ]
    };
    let heading = [
        "strategy",
        "outcome",
        "steps",
        "peak size",
        "by rule",
        "result",
    ]
    .map(String::from);
    let rows: Vec<[String; 6]> = [heading]
        .into_iter()
        .chain(outcomes.iter().map(row))
        .collect();
    let cell = |(column, text): (usize, &String)| {
        let padding = " ".repeat(
            rows.iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0)
                - text.width(),
        );
        if matches!(column, 2 | 3) {
            format!("{padding}{text}")
        } else {
            format!("{text}{padding}")
        }
    };
    let line = |row: &[String; 6]| {
        row.iter()
            .enumerate()
            .map(cell)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_string()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// `None` if the text would be too long.
pub fn parse_tree(tree: &ParseTree) -> Option<String> {
    // Read backwards, a branch is the last of its parent's unless one at its depth has been seen since.
    let (mut is_last, mut seen) = (vec![true; tree.branches.len()], Vec::new());
    for (index, branch) in tree.branches.iter().enumerate().rev() {
        seen.resize(branch.depth + 1, false);
        is_last[index] = !std::mem::replace(&mut seen[branch.depth], true);
    }
    let (mut text, mut guides) = (String::new(), Vec::new());
    for (branch, is_last) in tree.branches.iter().zip(is_last) {
        guides.truncate(branch.depth.saturating_sub(1));
        text.extend(guides.iter().copied());
        if branch.depth > 0 {
            text.push_str(if is_last { "└─ " } else { "├─ " });
            guides.push(if is_last { "   " } else { "│  " });
        }
        text.extend([&branch.label, "\n"]);
        (text.len() <= MOST_TEXT).then_some(())?;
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
    let sections = sections
        .iter()
        .filter(|items| !items.is_empty())
        .map(|items| items.join("\n"));
    Some(sections.collect::<Vec<_>>().join("\n\n")).filter(|text| text.len() <= MOST_TEXT)
}

pub fn signature(name: &str, written: &str) -> String {
    if Name::new(name).is_operator() {
        format!("({name}) :: {written}")
    } else {
        format!("{name} :: {written}")
    }
}

fn data_type(constructor: &Constructor) -> String {
    let spelled = |name: Name| {
        if name.is_operator() {
            format!("`{name}`")
        } else {
            name.to_string()
        }
    };
    let variant = |member: &ConstructorDeclaration| match &member.fields[..] {
        _ if let Some(level) = member.infix => format!("{} _ _ at {level}", spelled(member.name)),
        [] => format!("{}{}", spelled(member.name), " _".repeat(member.arity)),
        fields => format!(
            "{} {{{}}}",
            spelled(member.name),
            fields
                .iter()
                .map(|&field| spelled(field))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    };
    let name = if let DataDeclaration::Declared(name) = constructor.family {
        name
    } else {
        constructor.name
    };
    format!(
        "data {name} = {}",
        constructor
            .members
            .iter()
            .map(variant)
            .collect::<Vec<_>>()
            .join(" | ")
    )
}
