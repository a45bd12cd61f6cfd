//! The denotational semantics on screen: the functions that are still to apply, the approximations
//! of a loop, and the steps in words.

use super::{Approximations, Denotation, Meaning};
use crate::imp::board::{APPROXIMATIONS, LINE, ROOT, WORK, board, placeholder};
use crate::imp::memory::{Memory, Version};
use crate::imp::program::part::{BODY, FIRST, TEST};
use crate::imp::program::{Construct, Phrase};
use crate::imp::write::{self, Writer, brief};
use crate::imp::{ImpRule, Taken};
use crate::scene::{Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, shorten, subscript};
use crate::source::Span;
use crate::term::Name;

/// `A⟦a⟧`, `B⟦b⟧` or `C⟦c⟧`.
fn meaning(letter: char, phrase: &Phrase) -> String {
    format!("{letter}⟦{}⟧", shorten(&brief(phrase), 36))
}

fn phi(n: usize) -> String {
    format!("φ{}", subscript(n))
}

impl Approximations {
    /// The functional of an inner loop has primes.
    fn gamma(&self) -> String {
        if self.nesting == 0 {
            "Γ".into()
        } else {
            Name::new("Γ").variant(self.nesting).to_string()
        }
    }

    /// A row for each of the last approximations. `is_fresh` says that the last step was this
    /// loop's.
    fn panel(&self, is_fresh: bool) -> Panel {
        let row = |n: usize, middle: String, result: String, note: String| {
            let text = Text::of([
                (format!("{} {}", phi(n), self.start), Tone::Name),
                (format!("{middle} = "), Tone::Plain),
                (result, Tone::Literal),
            ]);
            Row {
                note,
                marks: Marks::default().and(is_fresh && n == self.tried, Mark::Result),
                ..Row::new(APPROXIMATIONS.child(n), text)
            }
        };
        let first = self.tried + 1 - self.tested.len();
        let mut rows = Vec::new();
        if first == 1 {
            rows.push(row(
                0,
                String::new(),
                "⊥".into(),
                format!("{} is ∅", phi(0)),
            ));
        }
        for (n, state) in (first..).zip(&self.tested) {
            let middle = if n == 1 {
                String::new()
            } else {
                format!(" = {} {state}", phi(1))
            };
            let (result, truth) = if self.is_defined && n == self.tried {
                (state.to_string(), "False")
            } else {
                ("⊥".into(), "True")
            };
            rows.push(row(n, middle, result, format!("test {truth} in {state}")));
        }
        let test = meaning('B', &self.repetition.parts()[TEST]);
        let body = meaning('C', &self.repetition.parts()[BODY]);
        let title = format!("{} u = cond {test} (u ∘ {body}) id", self.gamma());
        Panel {
            is_active: is_fresh,
            ..Panel::new(title, rows)
        }
    }
}

impl Denotation {
    /// The loop that has just been finished, or else the innermost one, or else the last.
    fn current_loop(&self) -> Option<&Approximations> {
        let finished = self.finished.as_deref();
        if self.last_rule == Some(ImpRule::Approximate) && finished.is_some() {
            return finished;
        }
        let innermost = self.pending.iter().rev().find_map(|meaning| match meaning {
            Meaning::FixedPoint(chain) => Some(&**chain),
            Meaning::Command(_) => None,
        });
        innermost.or(finished)
    }

    /// `(C⟦c₂⟧ ∘ C⟦c₁⟧) `, ready for a state to be written after it.
    fn composition(&self, budget: usize) -> Text {
        let first = self.pending.len().saturating_sub(budget / 16 + 1);
        let shown = &self.pending[first..];
        let (open, close) = match shown.len() {
            _ if first > 0 => ("(… ∘ ", ") "),
            0 => ("", ""),
            1 => ("", " "),
            _ => ("(", ") "),
        };
        let mut line = Writer::new(0);
        line.sign(open);
        for (index, function) in shown.iter().enumerate() {
            let separator = if index > 0 { " ∘ " } else { "" };
            line.sign(separator);
            let start = line.text.string.len();
            let is_next = index + 1 == shown.len();
            let key = WORK.child(first + index);
            match function {
                Meaning::FixedPoint(chain) => {
                    let name = format!("Fix({})", chain.gamma());
                    line.text.push(&name, Tone::Name);
                }
                Meaning::Command(command) => {
                    let command_key = if is_next { ROOT } else { key.child(0) };
                    line.text.push("C⟦", Tone::Name);
                    line.budget = budget / shown.len();
                    line.phrase(command, command_key);
                    line.text.push("⟧", Tone::Name);
                }
            }
            let marks = Marks::default().and(is_next, Mark::Redex);
            line.text.enclose(start, key, marks);
        }
        line.sign(close);
        line.text
    }

    fn loop_panel(&self) -> Panel {
        let is_fresh = matches!(self.last_rule, Some(ImpRule::Fix | ImpRule::Approximate));
        match self.current_loop() {
            Some(chain) => chain.panel(is_fresh),
            None => Panel::new(
                "Approximations",
                vec![placeholder(APPROXIMATIONS, "no loop so far")],
            ),
        }
    }
}

pub fn scene(semantics: &Denotation, memory: &Memory, budget: usize) -> Scene {
    // The panel names the state, and the line spells it out.
    let mut line = semantics.composition(budget);
    let mut applied = line.clone();
    applied.push(&memory.version.to_string(), Tone::Name);
    memory.write_out(&mut line);
    line.enclose(0, LINE, Marks::default());

    let meaning_panel = Panel::new("Meaning", vec![Row::new(WORK, applied)]);
    let tiers = vec![
        Tier {
            share: 2,
            panels: vec![meaning_panel, memory.history()],
        },
        Tier {
            share: 3,
            panels: vec![semantics.loop_panel()],
        },
    ];
    let (next, mark) = match semantics.pending.last() {
        Some(meaning) => (meaning.phrase().clone(), Some((ROOT, Mark::Redex))),
        None => (Phrase::leaf(Construct::Skip, Span::default()), None),
    };
    let diagram = write::diagram(&next, budget, mark.as_slice());
    Scene::with_board(board("Denotation", tiers), line, diagram, next.span())
}

pub fn sentence(semantics: &Denotation, taken: &Taken, memory: &Memory) -> String {
    let now = memory.version;
    let evaluated = |letter, state: Version| {
        let expression = meaning(letter, &taken.subject.parts()[FIRST]);
        Text::quote(format!("{expression} {state} = {}", taken.result.label()))
    };
    if let Some((name, n)) = memory.written() {
        let before = Version(now.0 - 1);
        let update = Text::quote(format!("{now} = {before}[{}/{name}]", n.brief()));
        return format!("{}, so the new state is {update}.", evaluated('A', before));
    }
    match (taken.rule, semantics.current_loop()) {
        (ImpRule::Compose, _) => String::from(
            "A sequence means the composition of its commands' meanings. \
             The first is applied first, so it stands on the right.",
        ),
        (ImpRule::Cond, _) => format!(
            "{}, so {} picks the meaning of that branch.",
            evaluated('B', now),
            Text::quote("cond")
        ),
        (ImpRule::Fix, Some(chain)) => format!(
            "The loop means the least fixed point of {}. \
             Its first approximation {} is defined nowhere.",
            Text::quote(chain.gamma()),
            Text::quote(phi(0))
        ),
        (ImpRule::Approximate, Some(chain)) => {
            let test = evaluated('B', now);
            let tried = Text::quote(format!("{} {}", phi(chain.tried), chain.start));
            if chain.is_defined {
                format!(
                    "{test}, so {tried} is defined, as {}. \
                     Every later approximation agrees, so the fixed point does.",
                    Text::quote(now)
                )
            } else {
                format!(
                    "{test}, so {tried} is undefined. {} goes through the body once more.",
                    Text::quote(phi(chain.tried + 1))
                )
            }
        }
        _ => format!(
            "{} means the identity, which leaves the state as it is.",
            Text::quote("skip")
        ),
    }
}
