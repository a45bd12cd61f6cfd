//! Which equation or alternative matched, and what its variables were given, in words.

use crate::machine::reduce::analyse::matcher;
use crate::machine::reduce::{Redex, Store};
use crate::machine::values::ordinal;
use crate::scene::{Outline, Request, Routes, Text, shorten};
use crate::term::{Clause, MatchStyle, Node, Pattern};

/// The clause that a step applies, in words.
pub struct Matched {
    heading: String,
    /// Its position among all the equations or alternatives, and whether it is the only one.
    position: usize,
    is_alone: bool,
    /// `x = 1` for each of its variables.
    pub(super) bindings: Vec<String>,
}

impl Matched {
    /// Must be made before the step, while the arguments are still there.
    pub fn new<S: Store>(store: &S, redex: &Redex<S::Ref>, before: &Outline) -> Option<Matched> {
        let Redex::Clause { index, values, .. } = redex else {
            return None;
        };
        let mut head = store.node(store.focus());
        while let Node::App([function, _]) = head {
            head = store.node(function);
        }
        let matcher = matcher(store, head)?;
        let clause = &matcher.clauses[*index];
        let variables = clause
            .binders
            .iter()
            .zip(values)
            .zip(written_by_the_user(clause))
            .filter(|&(_, is_written)| is_written);
        let bindings = variables
            .map(|((name, value), _)| {
                format!(
                    "{name} = {}",
                    shorten(&value_text(store, value, before), 18)
                )
            })
            .collect();
        let heading = Text::quote(shorten(&before.heading(clause, matcher.style), 40));
        Some(Matched {
            heading,
            position: matcher.skipped + index,
            is_alone: matcher.skipped + matcher.clauses.len() == 1,
            bindings,
        })
    }

    pub(super) fn told(&self, style: MatchStyle) -> String {
        let noun = match style {
            MatchStyle::Equations(_) => "equation",
            MatchStyle::Case => "alternative",
            MatchStyle::Lambda => "pattern",
        };
        let which = if self.is_alone {
            String::new()
        } else {
            format!("{} ", ordinal(self.position))
        };
        let with = if self.bindings.is_empty() {
            String::new()
        } else {
            let first_few: Vec<String> = self.bindings.iter().take(4).map(Text::quote).collect();
            let more = if self.bindings.len() > first_few.len() {
                ", …"
            } else {
                ""
            };
            format!(" with {}{more}", first_few.join(", "))
        };
        format!("the {which}{noun} {} matches{with}", self.heading)
    }
}

/// For each variable of the clause, whether the user wrote it.
fn written_by_the_user(clause: &Clause) -> Vec<bool> {
    let mut is_written = Vec::new();
    for pattern in clause.patterns.iter() {
        pattern.walk(&mut |part| match part {
            Pattern::Variable | Pattern::As(_) => is_written.push(true),
            Pattern::Kept(_) => is_written.push(false),
            _ => {}
        });
    }
    is_written
}

/// A shared value that is in view goes by its tag, unless it is a leaf.
fn value_text<S: Store>(store: &S, value: &S::Ref, before: &Outline) -> String {
    let cell = store.identity(value);
    let Some(part) = before
        .ids()
        .find(|&id| cell.is_some() && before[id].cell == cell)
    else {
        let outline = Outline::near(store, value, &Routes::default(), &Request::with_budget(40));
        return outline.plain(Outline::ROOT);
    };
    before.mention(part)
}
