//! The reduction semantics (Sabel 6.2.2): a command is a reduction context with a redex in its hole.

use super::memory::{Memory, decides, negated};
use super::write::{self, ROOT, Writer, quoted};
use super::{ImpRule, Semantics, Taken, board, fingerprint_of, once_more};
use crate::imp::program::{Construct, Phrase};
use crate::machine::End;
use crate::scene::{Key, Mark, Marks, Panel, Row, Scene, Text, Tier};

#[derive(Clone)]
pub struct SmallStep {
    /// From the outside in: each phrase around the redex, and which of its parts holds the hole.
    context: Vec<(Phrase, usize)>,
    redex: Phrase,
    size: u64,
    /// Where the last result is: under this many frames of the context, and perhaps in one part of what is there.
    result: Option<(usize, Option<usize>)>,
}

/// The part in which the redex lies, unless the phrase is the redex itself. This is the grammar of contexts.
fn hole_of(phrase: &Phrase) -> Option<usize> {
    match phrase.shape() {
        (Construct::While, _) => None,
        (_, [first, ..]) if !first.is_finished() => Some(0),
        (Construct::Operation(operator), [left, right])
            if !decides(*operator, left) && !right.is_finished() =>
        {
            Some(1)
        }
        _ => None,
    }
}

/// Definition 6.2.11.
fn contract(redex: &Phrase, memory: &mut Memory) -> Result<(ImpRule, Phrase), End> {
    let (span, skip) = (redex.span(), || Phrase::leaf(Construct::Skip, redex.span()));
    Ok(match redex.shape() {
        (Construct::Location(name), _) => (ImpRule::Location, memory.read(*name, span)?),
        (Construct::Operation(operator), [left, right]) => {
            let value = memory.operate(*operator, [left, right], span)?;
            (
                ImpRule::of_operator(*operator, left.truth().or(value.truth())),
                value,
            )
        }
        (Construct::Not, [value]) => (
            if value.truth() == Some(true) {
                ImpRule::NotTrue
            } else {
                ImpRule::NotFalse
            },
            negated(value, span),
        ),
        (Construct::Assign(name), [value]) => {
            memory.write(*name, value);
            (ImpRule::Assign, skip())
        }
        (Construct::If, [test, yes, _]) if test.truth() == Some(true) => {
            (ImpRule::IfTrue, yes.clone())
        }
        (Construct::If, [_, _, no]) => (ImpRule::IfFalse, no.clone()),
        (Construct::While, [test, _]) => (
            ImpRule::While,
            Phrase::new(
                Construct::If,
                [test.clone(), once_more(redex), skip()],
                span,
            ),
        ),
        (_, parts) => (ImpRule::Skip, parts.last().unwrap_or(redex).clone()),
    })
}

impl SmallStep {
    /// The redex in its context, without the outermost `above` frames.
    fn plugged(&self, above: usize) -> Phrase {
        self.context[above..]
            .iter()
            .rev()
            .fold(self.redex.clone(), |inner, (outer, position)| {
                outer.with_part(*position, inner)
            })
    }

    /// Moves the hole to the next redex. A finished phrase is never one, so its parent is looked at.
    fn refocus(&mut self) {
        if self.redex.is_finished()
            && let Some((outer, position)) = self.context.pop()
        {
            self.redex = outer.with_part(position, self.redex.clone());
            self.result = self.result.map(|_| (self.context.len(), Some(position)));
        }
        while let Some(position) = hole_of(&self.redex) {
            let inner = self.redex.parts()[position].clone();
            self.context
                .push((std::mem::replace(&mut self.redex, inner), position));
        }
    }
}

/// What both this semantics and the machine say of the rules that they have in common.
pub fn tell_calculation(
    Taken {
        rule,
        subject,
        result,
    }: &Taken,
    memory: &Memory,
) -> String {
    match (rule, memory.written()) {
        (_, Some((name, value))) => format!(
            "{} is now {}, and nothing is left of the assignment.",
            Text::quote(name),
            Text::quote(value.brief())
        ),
        (ImpRule::Location, _) => {
            format!("The location {} holds {}.", quoted(subject), quoted(result))
        }
        (ImpRule::OrTrue | ImpRule::AndFalse, _) => {
            format!(
                "The left side is {}, which decides: the right side is not evaluated.",
                quoted(result)
            )
        }
        _ => format!("{} is {}.", quoted(subject), quoted(result)),
    }
}

impl Semantics for SmallStep {
    fn new(command: &Phrase) -> SmallStep {
        let mut semantics = SmallStep {
            context: Vec::new(),
            redex: command.clone(),
            size: command.size(),
            result: None,
        };
        semantics.refocus();
        semantics
    }

    fn is_finished(&self) -> bool {
        self.redex.is_finished()
    }

    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End> {
        let (rule, result) = contract(&self.redex, memory)?;
        self.size = self.size - self.redex.size() + result.size();
        let subject = std::mem::replace(&mut self.redex, result.clone());
        self.result = Some((self.context.len(), None));
        self.refocus();
        Ok(Taken {
            rule,
            subject,
            result,
        })
    }

    fn tell(&self, taken: &Taken, memory: &Memory) -> String {
        let branch = |truth, word| {
            format!(
                "The test is {}, so the {} branch takes the place of the conditional.",
                Text::quote(truth),
                Text::quote(word)
            )
        };
        match taken.rule {
            ImpRule::Skip => format!(
                "{} has nothing to do, so the command after it comes next.",
                Text::quote("skip")
            ),
            ImpRule::IfTrue => branch("True", "then"),
            ImpRule::IfFalse => branch("False", "else"),
            ImpRule::While => format!(
                "The loop unfolds once: if {} holds, its body runs and then the whole loop again.",
                quoted(&taken.subject.parts()[0])
            ),
            _ => tell_calculation(taken, memory),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let above = self.context.len().saturating_sub(budget / 4);
        let frames = &self.context[above..];
        let whole = self.plugged(above);
        let key_under = |count: usize| {
            frames[..count]
                .iter()
                .fold(ROOT, |key, (_, position)| key.child(*position))
        };
        let (hole, is_over) = (key_under(frames.len()), self.redex.is_finished());
        let result = self.result.and_then(|(depth, part)| {
            Some(
                part.into_iter()
                    .fold(key_under(depth.checked_sub(above)?), Key::child),
            )
        });
        let next = (!is_over).then(|| (hole, memory.mark_for(&self.redex)));
        let marks: Vec<_> = next
            .into_iter()
            .chain(result.map(|key| (key, Mark::Result)))
            .collect();

        let mut line = Writer {
            marks: &marks,
            ..Writer::new(budget)
        };
        line.sign(if above > 0 { "⟨… " } else { "⟨" });
        line.phrase(&whole, ROOT);
        line.sign(if above > 0 { " …, " } else { ", " });
        memory.write_out(&mut line.text);
        line.sign("⟩");
        line.text.enclose(0, Key(0), Marks::default());

        let mut context = Writer {
            hole: (!is_over).then_some(hole),
            marks: &marks,
            layout: Some(Default::default()),
            ..Writer::new(budget)
        };
        context.phrase(&whole, ROOT);
        let context = context
            .into_lines()
            .into_iter()
            .enumerate()
            .map(|(index, text)| Row::new(Key(3).child(index), text))
            .collect();
        let mut redex = Writer {
            marks: next.as_slice(),
            ..Writer::new(budget)
        };
        if is_over {
            redex.sign("none: the command is finished")
        } else {
            redex.phrase(&self.redex, hole)
        }
        let tiers = vec![
            Tier {
                share: 1,
                panels: vec![Panel::new("Redex", vec![Row::new(Key(3), redex.text)])],
            },
            Tier {
                share: 4,
                panels: vec![
                    Panel::new("Reduction context", context),
                    memory.panel("State", budget),
                ],
            },
        ];
        let diagram = crate::scene::Diagram {
            above,
            ..write::diagram(&whole, budget, &marks)
        };
        Scene::with_board(
            board("Configuration", tiers),
            line.text,
            diagram,
            if is_over {
                Default::default()
            } else {
                self.redex.span()
            },
        )
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.context[..])
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        fingerprint_of(&self.plugged(0), print);
        true
    }
}
