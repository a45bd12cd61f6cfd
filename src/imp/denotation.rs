//! The denotational semantics (Sabel 6.3), applied to the given state. A step uses one equation for `C`.
//!
//! A loop means the least fixed point of `Γ u = cond B⟦b⟧ (u ∘ C⟦c⟧) id`, which is the union of `φ₀ = ∅` and
//! `φₙ₊₁ = Γ φₙ`. If the test held in the first n states that the body leads through, then `φₙ₊₁` on the first
//! of them is `φ₁` on the next. So each approximation is tried from where the last gave out.

use std::collections::VecDeque;

use super::memory::{Memory, Version, decides, negated};
use super::write::{self, ROOT, Writer, brief};
use super::{ImpRule, Semantics, Taken, board, fingerprint_of};
use crate::imp::program::{Construct, Phrase};
use crate::machine::End;
use crate::scene::{Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, shorten, subscript};
use crate::term::deep;

/// How many approximations of a loop are shown.
const SHOWN: usize = 40;

#[derive(Clone)]
struct Approximations {
    repetition: Phrase,
    /// How many loops are around it.
    nesting: usize,
    start: Version,
    /// The number of the last that was tried, and the states in which the last few made their test.
    tried: usize,
    tested: VecDeque<Version>,
    is_defined: bool,
}

#[derive(Clone)]
enum Meaning {
    /// `C⟦c⟧`
    Command(Phrase),
    /// `Fix(Γ)`
    Fixed(Box<Approximations>),
}

#[derive(Clone)]
pub struct Denotation {
    /// Functions that are composed: the last is applied first.
    pending: Vec<Meaning>,
    size: u64,
    nesting: usize,
    /// The loop that was finished last.
    finished: Option<Box<Approximations>>,
    last: Option<ImpRule>,
}

/// `A⟦a⟧σ` or `B⟦b⟧σ`, by definitions 6.3.2 and 6.3.3.
fn value(expression: &Phrase, memory: &mut Memory) -> Result<Phrase, End> {
    deep(|| match expression.shape() {
        (Construct::Location(name), _) => memory.read(*name, expression.span()),
        (Construct::Not, [operand]) => Ok(negated(&value(operand, memory)?, expression.span())),
        (Construct::Operation(operator), [left, right]) => {
            let left = value(left, memory)?;
            let right = if decides(*operator, &left) {
                left.clone()
            } else {
                value(right, memory)?
            };
            memory.operate(*operator, [&left, &right], expression.span())
        }
        _ => Ok(expression.clone()),
    })
}

fn meaning(letter: char, phrase: &Phrase) -> String {
    format!("{letter}⟦{}⟧", shorten(&brief(phrase), 36))
}

fn phi(n: usize) -> String {
    format!("φ{}", subscript(n))
}

impl Meaning {
    fn phrase(&self) -> &Phrase {
        match self {
            Meaning::Command(command) => command,
            Meaning::Fixed(chain) => &chain.repetition,
        }
    }
}

impl Approximations {
    /// The functional of an inner loop has primes.
    fn gamma(&self) -> String {
        if self.nesting == 0 {
            "Γ".into()
        } else {
            crate::term::Name::new("Γ")
                .variant(self.nesting)
                .to_string()
        }
    }

    fn panel(&self, is_fresh: bool) -> Panel {
        let [test, body] = [('B', 0), ('C', 1)]
            .map(|(letter, part)| meaning(letter, &self.repetition.parts()[part]));
        let row = |n: usize, middle: String, result: String, note: String| {
            let text = Text::of([
                (format!("{} {}", phi(n), self.start), Tone::Name),
                (format!("{middle} = "), Tone::Plain),
                (result, Tone::Literal),
            ]);
            Row {
                note,
                marks: Marks::default().and(is_fresh && n == self.tried, Mark::Result),
                ..Row::new(Key(4).child(n), text)
            }
        };
        let first = self.tried + 1 - self.tested.len();
        let mut rows = Vec::from_iter(
            (first == 1).then(|| row(0, String::new(), "⊥".into(), format!("{} is ∅", phi(0)))),
        );
        for (n, state) in (first..).zip(&self.tested) {
            let is_defined = self.is_defined && n == self.tried;
            let middle = if n == 1 {
                String::new()
            } else {
                format!(" = {} {state}", phi(1))
            };
            rows.push(row(
                n,
                middle,
                if is_defined {
                    state.to_string()
                } else {
                    "⊥".into()
                },
                format!(
                    "test {} in {state}",
                    if is_defined { "False" } else { "True" }
                ),
            ));
        }
        Panel {
            is_active: is_fresh,
            ..Panel::new(
                format!("{} u = cond {test} (u ∘ {body}) id", self.gamma()),
                rows,
            )
        }
    }
}

impl Denotation {
    fn push(&mut self, meaning: Meaning) {
        self.size += meaning.phrase().size();
        self.pending.push(meaning);
    }

    /// The loop that has just been finished, or else the innermost one, or else the last.
    fn current_loop(&self) -> Option<&Approximations> {
        let open = self.pending.iter().rev().find_map(|meaning| {
            if let Meaning::Fixed(chain) = meaning {
                Some(&**chain)
            } else {
                None
            }
        });
        let is_just_finished = self.last == Some(ImpRule::Approximate) && self.finished.is_some();
        open.filter(|_| !is_just_finished)
            .or(self.finished.as_deref())
    }

    /// Tries the next approximation, whose test has given `holds`.
    fn approximate(&mut self, mut chain: Box<Approximations>, holds: bool, state: Version) {
        (chain.tried, chain.is_defined, self.finished) = (chain.tried + 1, !holds, None);
        chain.tested.push_back(state);
        (chain.tested.len() > SHOWN).then(|| chain.tested.pop_front());
        if holds {
            let body = chain.repetition.parts()[1].clone();
            self.push(Meaning::Fixed(chain));
            self.push(Meaning::Command(body));
        } else {
            (self.finished, self.nesting) = (Some(chain), self.nesting - 1);
        }
    }

    /// Definitions 6.3.4 and 6.3.5. `result` is the value of the command's expression, if it has one.
    fn unfold(&mut self, command: &Phrase, result: &Phrase, memory: &mut Memory) -> ImpRule {
        match command.shape() {
            (Construct::Assign(name), _) => {
                memory.write(*name, result);
                ImpRule::Update
            }
            (Construct::Sequence, [first, second]) => {
                [second, first]
                    .into_iter()
                    .for_each(|part| self.push(Meaning::Command(part.clone())));
                ImpRule::Compose
            }
            (Construct::If, [_, yes, no]) => {
                self.push(Meaning::Command(
                    if result.truth() == Some(true) {
                        yes
                    } else {
                        no
                    }
                    .clone(),
                ));
                ImpRule::Cond
            }
            (Construct::While, _) => {
                let chain = Approximations {
                    repetition: command.clone(),
                    nesting: self.nesting,
                    start: memory.version,
                    tried: 0,
                    tested: VecDeque::new(),
                    is_defined: false,
                };
                self.push(Meaning::Fixed(Box::new(chain)));
                self.nesting += 1;
                ImpRule::Fix
            }
            _ => ImpRule::Identity,
        }
    }
}

impl Semantics for Denotation {
    fn new(command: &Phrase) -> Denotation {
        Denotation {
            pending: vec![Meaning::Command(command.clone())],
            size: command.size(),
            nesting: 0,
            finished: None,
            last: None,
        }
    }

    fn is_finished(&self) -> bool {
        self.pending.is_empty()
    }

    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End> {
        let first = &self.pending[self.pending.len() - 1];
        let subject = first.phrase().clone();
        let has_expression = matches!(first, Meaning::Fixed(_))
            || matches!(subject.construct(), Construct::Assign(_) | Construct::If);
        let result = if has_expression {
            value(&subject.parts()[0], memory)?
        } else {
            subject.clone()
        };
        self.size -= subject.size();
        let rule = match self.pending.pop() {
            Some(Meaning::Fixed(chain)) => {
                self.approximate(chain, result.truth() == Some(true), memory.version);
                ImpRule::Approximate
            }
            _ => self.unfold(&subject, &result, memory),
        };
        self.last = Some(rule);
        Ok(Taken {
            rule,
            subject,
            result,
        })
    }

    fn tell(
        &self,
        Taken {
            rule,
            subject,
            result,
        }: &Taken,
        memory: &Memory,
    ) -> String {
        let now = memory.version;
        let evaluated = |letter, state: Version| {
            Text::quote(format!(
                "{} {state} = {}",
                meaning(letter, &subject.parts()[0]),
                result.label()
            ))
        };
        match (rule, self.current_loop(), memory.written()) {
            (_, _, Some((name, n))) => {
                let before = Version(now.0 - 1);
                format!("{}, so the new state is {}.", evaluated('A', before), Text::quote(format!("{now} = {before}[{}/{name}]", n.brief())))
            }
            (ImpRule::Compose, ..) => "A sequence means the composition of its commands' meanings. The first is applied first, so it stands on the right.".into(),
            (ImpRule::Cond, ..) => format!("{}, so {} picks the meaning of that branch.", evaluated('B', now), Text::quote("cond")),
            (ImpRule::Fix, Some(chain), _) => {
                format!("The loop means the least fixed point of {}. Its first approximation {} is defined nowhere.", Text::quote(chain.gamma()), Text::quote(phi(0)))
            }
            (ImpRule::Approximate, Some(chain), _) => {
                let tried = Text::quote(format!("{} {}", phi(chain.tried), chain.start));
                match chain.is_defined {
                    true => format!("{}, so {tried} is defined, as {}. Every later approximation agrees, so the fixed point does.", evaluated('B', now), Text::quote(now)),
                    false => format!("{}, so {tried} is undefined. {} goes through the body once more.", evaluated('B', now), Text::quote(phi(chain.tried + 1))),
                }
            }
            _ => format!("{} means the identity, which leaves the state as it is.", Text::quote("skip")),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let first = self.pending.len().saturating_sub(budget / 16 + 1);
        let (shown, mut line) = (&self.pending[first..], Writer::new(0));
        line.sign(if first > 0 {
            "(… ∘ "
        } else if shown.len() > 1 {
            "("
        } else {
            ""
        });
        for (index, function) in shown.iter().enumerate() {
            line.sign(if index > 0 { " ∘ " } else { "" });
            let (start, is_next, key) = (
                line.text.string.len(),
                index + 1 == shown.len(),
                Key(3).child(first + index),
            );
            match function {
                Meaning::Fixed(chain) => line
                    .text
                    .push(&format!("Fix({})", chain.gamma()), Tone::Name),
                Meaning::Command(command) => {
                    line.text.push("C⟦", Tone::Name);
                    line.budget = budget / shown.len();
                    line.phrase(command, if is_next { ROOT } else { key.child(0) });
                    line.text.push("⟧", Tone::Name);
                }
            }
            line.text
                .enclose(start, key, Marks::default().and(is_next, Mark::Redex));
        }
        line.sign(if first > 0 || shown.len() > 1 {
            ") "
        } else if shown.is_empty() {
            ""
        } else {
            " "
        });
        let mut applied = line.text.clone();
        applied.push(&memory.version.to_string(), Tone::Name);
        memory.write_out(&mut line.text);
        line.text.enclose(0, Key(0), Marks::default());

        let is_fresh = matches!(self.last, Some(ImpRule::Fix | ImpRule::Approximate));
        let no_loop = || {
            Panel::new(
                "Approximations",
                vec![Row::new(
                    Key(4),
                    Text::of([("no loop so far", Tone::Muted)]),
                )],
            )
        };
        let tiers = vec![
            Tier {
                share: 2,
                panels: vec![
                    Panel::new("Meaning", vec![Row::new(Key(3), applied)]),
                    memory.history(),
                ],
            },
            Tier {
                share: 3,
                panels: vec![
                    self.current_loop()
                        .map_or_else(no_loop, |chain| chain.panel(is_fresh)),
                ],
            },
        ];
        let next = self.pending.last().map_or(
            Phrase::leaf(Construct::Skip, Default::default()),
            |meaning| meaning.phrase().clone(),
        );
        let marks = Vec::from_iter(self.pending.last().map(|_| (ROOT, Mark::Redex)));
        Scene::with_board(
            board("Denotation", tiers),
            line.text,
            write::diagram(&next, budget, &marks),
            next.span(),
        )
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.pending[..]) + self.nesting * 512
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        print.push(self.pending.len() as u32);
        for function in &self.pending {
            print.push(matches!(function, Meaning::Fixed(_)).into());
            fingerprint_of(function.phrase(), print);
        }
        true
    }
}
