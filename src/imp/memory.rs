//! The state of an IMP run, and the arithmetic on it.
//!
//! Only the newest state is kept. The last few before it are found by undoing assignments.

use std::collections::VecDeque;
use std::fmt;

use super::board::{STATE, placeholder};
use super::fingerprint;
use super::program::{Construct, Operator, Phrase, State};
use crate::machine::{End, Status, too_large};
use crate::scene::{MOST_TEXT, Mark, Marks, Panel, Row, Text, Tone, subscript};
use crate::source::Span;
use crate::term::{Integer, Name};

/// How many earlier states can be shown, and how many locations of one on a line.
const REMEMBERED: usize = 40;
const LOCATIONS_ON_A_LINE: usize = 16;

/// States are numbered from σ₀, and each assignment makes the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Version(pub usize);

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "σ{}", subscript(self.0))
    }
}

#[derive(Clone)]
pub struct Memory {
    state: State,
    pub version: Version,
    /// The last assignments, each with the value that it replaced.
    replaced: VecDeque<(&'static str, Option<Integer>)>,
    /// Whether the last step assigned, and how much arithmetic it did.
    is_fresh: bool,
    pub effort: usize,
}

/// `{x = 1, y = 2}`
fn write_state(state: &State, text: &mut Text) {
    text.push("{", Tone::Muted);
    for (index, (name, value)) in state.iter().take(LOCATIONS_ON_A_LINE + 1).enumerate() {
        let separator = if index > 0 { ", " } else { "" };
        text.push(separator, Tone::Muted);
        if index == LOCATIONS_ON_A_LINE {
            text.push("…", Tone::Muted);
        } else {
            text.push(&format!("{name} = "), Tone::Plain);
            text.push(&value.brief(), Tone::Literal);
        }
    }
    text.push("}", Tone::Muted);
}

impl Memory {
    pub fn new(state: &State) -> Memory {
        Memory {
            state: state.clone(),
            version: Version(0),
            replaced: VecDeque::new(),
            is_fresh: false,
            effort: 0,
        }
    }

    pub fn begin_step(&mut self) {
        self.is_fresh = false;
        self.effort = 0;
    }

    pub fn size(&self) -> u64 {
        self.state.len() as u64
    }

    pub fn read(&mut self, name: Name, span: Span) -> Result<Phrase, End> {
        self.effort += 1;
        let unset = || End {
            span,
            ..End::new(
                Status::Stuck,
                format!("the location `{name}` is read before it is set"),
            )
        };
        self.state
            .get(name.as_str())
            .map(|n| Phrase::leaf(Construct::Number(n.clone()), span))
            .ok_or_else(unset)
    }

    /// How to mark the phrase that comes next.
    pub fn mark_for(&self, next: &Phrase) -> Mark {
        match next.construct() {
            Construct::Location(name) if !self.state.contains_key(name.as_str()) => Mark::Culprit,
            _ => Mark::Redex,
        }
    }

    /// The parser lets only a number be assigned.
    pub fn write(&mut self, name: Name, value: &Phrase) {
        if let Construct::Number(n) = value.construct() {
            let old = self.state.insert(name.as_str(), n.clone());
            self.replaced.truncate(REMEMBERED);
            self.replaced.push_front((name.as_str(), old));
            self.version.0 += 1;
            self.is_fresh = true;
        }
    }

    /// The location that the last step assigned, and its value.
    pub fn written(&self) -> Option<(&'static str, &Integer)> {
        if !self.is_fresh {
            return None;
        }
        let &(name, _) = self.replaced.front()?;
        Some((name, self.state.get(name)?))
    }

    /// Applies an operator to two values.
    pub fn operate(
        &mut self,
        operator: Operator,
        [left, right]: [&Phrase; 2],
        span: Span,
    ) -> Result<Phrase, End> {
        let (Construct::Number(n), Construct::Number(m)) = (left.construct(), right.construct())
        else {
            // These are truth values, and `∧` and `∨` give one of their operands.
            let value = if decides(operator, left) { left } else { right };
            return Ok(value.with_span(span));
        };
        self.effort += 1 + (n.bits() + m.bits()) as usize / 256;
        let result = match operator {
            Operator::Plus => n.plus(m).map(Construct::Number),
            Operator::Minus => n.minus(m).map(Construct::Number),
            Operator::Times => n.times(m).map(Construct::Number),
            Operator::AtMost => Ok(Construct::Truth(n <= m)),
            Operator::Less => Ok(Construct::Truth(n < m)),
            Operator::AtLeast => Ok(Construct::Truth(n >= m)),
            Operator::Greater => Ok(Construct::Truth(n > m)),
            Operator::Unequal => Ok(Construct::Truth(n != m)),
            _ => Ok(Construct::Truth(n == m)),
        };
        result
            .map(|value| Phrase::leaf(value, span))
            .map_err(|large| End {
                span,
                ..End::new(Status::Limit, large.to_string())
            })
    }

    pub fn fingerprint(&self, print: &mut Vec<u32>) {
        // Locations are only ever added, so within a run their number says which they are.
        for n in self.state.values() {
            fingerprint::add_number(n, print);
        }
        print.push(self.state.len() as u32);
    }

    /// The state as the answer of a run, unless its text would be too long.
    pub fn in_full(&self, memory: usize) -> Result<String, End> {
        let length: u64 = self
            .state
            .iter()
            .map(|(name, n)| name.len() as u64 + n.bits() * 3 / 10)
            .sum();
        if length > MOST_TEXT.min(memory / 64) as u64 {
            return Err(too_large());
        }
        let each: Vec<String> = self
            .state
            .iter()
            .map(|(name, n)| format!("{name} = {n}"))
            .collect();
        Ok(format!("{{{}}}", each.join(", ")))
    }

    /// Adds the state to a line.
    pub fn write_out(&self, text: &mut Text) {
        let start = text.string.len();
        write_state(&self.state, text);
        text.enclose(start, STATE, Marks::default());
    }

    /// A row for each location.
    pub fn panel(&self, title: &str, budget: usize) -> Panel {
        let written = self.written().map(|(name, _)| name);
        let first = self
            .state
            .keys()
            .position(|&name| Some(name) == written)
            .unwrap_or(0)
            .saturating_sub(budget / 2);
        let mut rows = Vec::new();
        for (index, (&name, n)) in self.state.iter().enumerate().skip(first).take(budget) {
            let is_written = Some(name) == written;
            let note = match self.replaced.front() {
                Some((_, Some(old))) if is_written => format!("was {}", old.brief()),
                Some((_, None)) if is_written => "new".into(),
                _ => String::new(),
            };
            let text = Text::of([
                (format!("{name} = "), Tone::Plain),
                (n.brief(), Tone::Literal),
            ]);
            rows.push(Row {
                marks: Marks::default().and(is_written, Mark::Result),
                note,
                ..Row::new(STATE.child(index), text)
            });
        }
        let omitted = self.state.len() - rows.len();
        if rows.is_empty() {
            rows.push(placeholder(STATE, "empty"));
        }
        Panel {
            omitted,
            ..Panel::new(title, rows)
        }
    }

    /// A row for each of the last states, newest first.
    pub fn history(&self) -> Panel {
        let mut state: State = self
            .state
            .iter()
            .take(LOCATIONS_ON_A_LINE + REMEMBERED + 2)
            .map(|(name, n)| (*name, n.clone()))
            .collect();
        let mut rows = Vec::new();
        for age in 0..=self.replaced.len() {
            let version = Version(self.version.0 - age);
            let mut text = Text::of([
                (version.to_string(), Tone::Name),
                (" = ".into(), Tone::Muted),
            ]);
            write_state(&state, &mut text);
            rows.push(Row {
                marks: Marks::default().and(age == 0 && self.is_fresh, Mark::Result),
                ..Row::new(STATE.child(version.0), text)
            });
            // Undoing an assignment gives the state before it.
            match self.replaced.get(age) {
                Some((name, Some(old))) => {
                    if let Some(n) = state.get_mut(name) {
                        *n = old.clone();
                    }
                }
                Some((name, None)) => {
                    state.remove(name);
                }
                None => {}
            }
        }
        Panel {
            omitted: self.version.0 + 1 - rows.len(),
            ..Panel::new("States, newest first", rows)
        }
    }
}

/// Whether the left operand alone gives the value: `∧` and `∨` are sequential.
pub fn decides(operator: Operator, left: &Phrase) -> bool {
    matches!(
        (operator, left.truth()),
        (Operator::And, Some(false)) | (Operator::Or, Some(true))
    )
}

pub fn negated(truth: &Phrase, span: Span) -> Phrase {
    Phrase::leaf(Construct::Truth(truth.truth() == Some(false)), span)
}
