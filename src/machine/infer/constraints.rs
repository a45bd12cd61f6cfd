//! The constraints of an inference with classes: where each comes from, and how it is solved.

use super::Inference;
use super::board::{MOST_ROWS, constraint_key};
use super::narrate::quote;
use crate::scene::{Mark, Marks, Panel, Row, Text, Tone};
use crate::types::log::{Deed, LoggedPredicate, Resolution};
use crate::types::{Needer, TypePrinter};

impl Inference {
    pub(super) fn predicate(&self, index: usize) -> String {
        TypePrinter::at(&self.record.store, self.time)
            .predicate(&self.record.log.predicates[index].predicate)
    }

    fn needer(&self, index: usize) -> String {
        match self.record.log.predicates[index].need.by {
            Needer::Name(name) => name.to_string(),
            Needer::Number => "a number".into(),
            Needer::Text => "a string".into(),
            Needer::Annotation => "an annotation".into(),
            Needer::Result => "printing".into(),
            Needer::Superclass(_) | Needer::Field(_) => "an instance".into(),
        }
    }

    pub(super) fn requiring(&self, index: usize) -> String {
        let predicate = quote(&self.predicate(index));
        match self.record.log.predicates[index].need.by {
            Needer::Name(name) => format!(
                "The type of {} has a context, so this use of it needs {predicate}.",
                quote(name.as_str())
            ),
            Needer::Number => format!(
                "A number can have any type that is in its class, so this one needs {predicate}."
            ),
            _ => format!("Here {} needs {predicate}.", self.needer(index)),
        }
    }

    pub(super) fn resolving(&self, index: usize, resolution: Resolution) -> String {
        let predicate = quote(&self.predicate(index));
        match resolution {
            Resolution::Instance(instance) => {
                let title = self.record.program.declarations[instance].title;
                let all = &self.record.log.predicates;
                let further: Vec<String> = (index + 1..all.len())
                    .filter(|&later| all[later].added == self.time)
                    .map(|later| quote(&self.predicate(later)))
                    .collect();
                let provided = if further.is_empty() {
                    String::new()
                } else {
                    format!(", provided that {} does", further.join(" and "))
                };
                format!(
                    "{predicate} holds by {}{provided}.",
                    quote(&format!("instance {title}"))
                )
            }
            Resolution::Given => {
                format!("{predicate} holds, since the context of the signature gives it.")
            }
            Resolution::Again => format!("{predicate} has been solved already."),
            Resolution::Quantified => format!(
                "Nothing here decides the type in {predicate}, so it is left to each caller, in the context."
            ),
            Resolution::Defaulted(chosen) => format!(
                "Nothing decides the type in {predicate}, so it is {} by default.",
                quote(&self.written(chosen, self.time))
            ),
            Resolution::Failed => {
                format!("No instance and no context gives {predicate}, so there is no type.")
            }
        }
    }
}

/// There is none until the group on show has a constraint. Those that wait come first.
pub fn constraints_panel(machine: &Inference) -> Option<Panel> {
    let all = &machine.record.log.predicates;
    let is_shown = |logged: &LoggedPredicate| {
        logged.added <= machine.time && logged.taken >= machine.section_start()
    };
    let mut shown: Vec<usize> = (0..all.len())
        .filter(|&index| is_shown(&all[index]))
        .collect();
    shown.sort_by_key(|&index| all[index].taken < machine.time);
    let rows: Vec<Row> = shown
        .iter()
        .take(MOST_ROWS)
        .map(|&index| row(machine, index))
        .collect();
    (!rows.is_empty()).then(|| Panel {
        is_active: next_constraint(machine).is_some(),
        omitted: shown.len() - rows.len(),
        ..Panel::new("Constraints", rows)
    })
}

fn next_constraint(machine: &Inference) -> Option<usize> {
    match machine.next_step()?.deed {
        Deed::Resolved(index, _) => Some(index),
        _ => None,
    }
}

fn row(machine: &Inference, index: usize) -> Row {
    let logged = &machine.record.log.predicates[index];
    let outcome =
        match (logged.taken <= machine.time).then(|| machine.step_before(logged.taken).deed) {
            Some(Deed::Resolved(_, resolution)) => Some(resolution),
            _ => None,
        };
    let note = match outcome {
        None => format!("for {}", machine.needer(index)),
        Some(Resolution::Failed) => "fails".into(),
        Some(Resolution::Given) => "given".into(),
        Some(Resolution::Quantified) => "in the context".into(),
        Some(Resolution::Instance(_) | Resolution::Again | Resolution::Defaulted(_)) => {
            "by an instance".into()
        }
    };
    let marks = match outcome {
        Some(Resolution::Failed) => Mark::Culprit.into(),
        _ if next_constraint(machine) == Some(index) => Mark::Redex.into(),
        _ if logged.added == machine.time => Mark::Result.into(),
        _ => Marks::default(),
    };
    let mut text = Text::plain(&machine.predicate(index));
    if logged.taken < machine.time {
        text = Text::default();
        text.push(&machine.predicate(index), Tone::Muted);
    }
    Row {
        key: constraint_key(index),
        text,
        note,
        marks,
        ..Row::default()
    }
}
