//! The state of an IMP run, and the arithmetic on it.

use std::collections::VecDeque;

use crate::imp::program::{Construct, Operator, Phrase, State};
use crate::machine::{End, Status, too_large};
use crate::scene::MOST_TEXT;
use crate::scene::{Key, Mark, Marks, Panel, Row, Text, Tone, subscript};
use crate::source::Span;
use crate::term::{Integer, Name};

/// How many earlier states can be shown, and how many locations of one on a line.
const REMEMBERED: usize = 40;
const LOCATIONS_ON_A_LINE: usize = 16;

/// States are numbered from σ₀, and each assignment makes the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Version(pub usize);

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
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

pub fn fingerprint_of(n: &Integer, print: &mut Vec<u32>) {
    let digits = n.to_big().to_u32_digits().1;
    print.extend(
        [u32::from(n.is_negative()), digits.len() as u32]
            .into_iter()
            .chain(digits),
    );
}

/// `{x = 1, y = 2}`
fn listed<'a>(cells: impl Iterator<Item = (&'a str, &'a Integer)>, text: &mut Text) {
    text.push("{", Tone::Muted);
    for (index, (name, value)) in cells.take(LOCATIONS_ON_A_LINE + 1).enumerate() {
        text.push(if index > 0 { ", " } else { "" }, Tone::Muted);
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
        (self.is_fresh, self.effort) = (false, 0);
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
        if matches!(next.construct(), Construct::Location(name) if !self.state.contains_key(name.as_str()))
        {
            Mark::Culprit
        } else {
            Mark::Redex
        }
    }

    /// The parser lets only a number be assigned.
    pub fn write(&mut self, name: Name, value: &Phrase) {
        if let Construct::Number(n) = value.construct() {
            let old = self.state.insert(name.as_str(), n.clone());
            self.replaced.truncate(REMEMBERED);
            self.replaced.push_front((name.as_str(), old));
            (self.version.0, self.is_fresh) = (self.version.0 + 1, true);
        }
    }

    /// The location that the last step assigned, and its value.
    pub fn written(&self) -> Option<(&'static str, &Integer)> {
        let &(name, _) = self.replaced.front().filter(|_| self.is_fresh)?;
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
            return Ok(if decides(operator, left) { left } else { right }.with_span(span));
        };
        self.effort += 1 + (n.bits() + m.bits()) as usize / 256;
        let result = match operator {
            Operator::Plus => n.plus(m).map(Construct::Number),
            Operator::Minus => n.minus(m).map(Construct::Number),
            Operator::Times => n.times(m).map(Construct::Number),
            Operator::AtMost => Ok(Construct::Truth(n <= m)),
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
        self.state.values().for_each(|n| fingerprint_of(n, print));
        print.push(self.state.len() as u32);
    }

    pub fn in_full(&self, memory: usize) -> Result<String, End> {
        let length: u64 = self
            .state
            .iter()
            .map(|(name, n)| name.len() as u64 + n.bits() * 3 / 10)
            .sum();
        (length <= MOST_TEXT.min(memory / 64) as u64)
            .then_some(())
            .ok_or_else(too_large)?;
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
        listed(self.state.iter().map(|(name, n)| (*name, n)), text);
        text.enclose(start, Key(1), Marks::default());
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
        let row = |(index, (&name, n)): (usize, (&&str, &Integer))| Row {
            marks: Marks::default().and(Some(name) == written, Mark::Result),
            note: match self.replaced.front().filter(|_| Some(name) == written) {
                Some((_, Some(old))) => format!("was {}", old.brief()),
                Some((_, None)) => "new".into(),
                None => String::new(),
            },
            ..Row::new(
                Key(1).child(index),
                Text::of([
                    (format!("{name} = "), Tone::Plain),
                    (n.brief(), Tone::Literal),
                ]),
            )
        };
        let rows: Vec<Row> = self
            .state
            .iter()
            .enumerate()
            .skip(first)
            .take(budget)
            .map(row)
            .collect();
        let omitted = self.state.len() - rows.len();
        Panel {
            omitted,
            ..Panel::new(
                title,
                if rows.is_empty() {
                    vec![Row::new(Key(1), Text::of([("empty", Tone::Muted)]))]
                } else {
                    rows
                },
            )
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
            listed(state.iter().map(|(name, n)| (*name, n)), &mut text);
            rows.push(Row {
                marks: Marks::default().and(age == 0 && self.is_fresh, Mark::Result),
                ..Row::new(Key(1).child(version.0), text)
            });
            match self.replaced.get(age) {
                Some((name, Some(old))) => state
                    .get_mut(name)
                    .into_iter()
                    .for_each(|n| *n = old.clone()),
                Some((name, None)) => _ = state.remove(name),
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
