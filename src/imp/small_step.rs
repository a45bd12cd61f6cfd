//! The small-step semantics (Sabel 6.2.2): a command is a reduction context with a redex in its
//! hole.
//!
//! The context is kept between steps, so the next redex is sought from the last and not from the
//! root.

use super::board::{LINE, ROOT, WORK, board};
use super::memory::{Memory, decides, negated};
use super::program::part::{FIRST, RIGHT, TEST};
use super::program::{Construct, Phrase, once_more};
use super::write::{self, Layout, Writer, quoted};
use super::{ImpRule, Semantics, Taken, fingerprint};
use crate::machine::End;
use crate::scene::{Diagram, Key, Mark, Marks, Panel, Row, Scene, Text, Tier};
use crate::source::Span;

#[derive(Clone)]
pub struct SmallStep {
    /// From the outside in: each phrase around the redex, and which of its parts holds the hole.
    context: Vec<(Phrase, usize)>,
    redex: Phrase,
    size: u64,
    /// Where the result of the last step is.
    result: Option<Place>,
}

/// A place under `depth` frames of the context, and perhaps in one part of what is there.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    part: Option<usize>,
}

/// The part in which the redex lies, unless the phrase is the redex itself. This is the grammar of
/// contexts.
fn hole_of(phrase: &Phrase) -> Option<usize> {
    match phrase.shape() {
        (Construct::While, _) => None,
        (_, [first, ..]) if !first.is_finished() => Some(FIRST),
        (Construct::Operation(operator), [left, right])
            if !decides(*operator, left) && !right.is_finished() =>
        {
            Some(RIGHT)
        }
        _ => None,
    }
}

/// Definition 6.2.11.
fn contract(redex: &Phrase, memory: &mut Memory) -> Result<(ImpRule, Phrase), End> {
    let span = redex.span();
    let skip = || Phrase::leaf(Construct::Skip, span);
    Ok(match redex.shape() {
        (Construct::Location(name), _) => (ImpRule::Location, memory.read(*name, span)?),
        (Construct::Operation(operator), [left, right]) => {
            let value = memory.operate(*operator, [left, right], span)?;
            (
                ImpRule::of_operator(*operator, left.truth().or(value.truth())),
                value,
            )
        }
        (Construct::Not, [value]) if value.is_true() => (ImpRule::NotTrue, negated(value, span)),
        (Construct::Not, [value]) => (ImpRule::NotFalse, negated(value, span)),
        (Construct::Assign(name), [value]) => {
            memory.write(*name, value);
            (ImpRule::Assign, skip())
        }
        (Construct::If, [test, yes, _]) if test.is_true() => (ImpRule::IfTrue, yes.clone()),
        (Construct::If, [_, _, no]) => (ImpRule::IfFalse, no.clone()),
        (Construct::While, [test, _]) => (
            ImpRule::While,
            Phrase::new(
                Construct::If,
                [test.clone(), once_more(redex), skip()],
                span,
            ),
        ),
        // All that is left is `skip; c`.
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

    /// Moves the hole to the next redex. A finished phrase is never one, so its parent is looked
    /// at.
    fn refocus(&mut self) {
        if self.redex.is_finished()
            && let Some((outer, position)) = self.context.pop()
        {
            self.redex = outer.with_part(position, self.redex.clone());
            if self.result.is_some() {
                self.result = Some(Place {
                    depth: self.context.len(),
                    part: Some(position),
                });
            }
        }
        while let Some(position) = hole_of(&self.redex) {
            let inner = self.redex.parts()[position].clone();
            let outer = std::mem::replace(&mut self.redex, inner);
            self.context.push((outer, position));
        }
    }

    /// The key of what lies under `depth` frames, when the outermost `above` are left out.
    fn key_under(&self, above: usize, depth: usize) -> Key {
        self.context[above..depth]
            .iter()
            .fold(ROOT, |key, (_, position)| key.child(*position))
    }

    /// The key of the last result, unless it lies in a frame that is left out.
    fn result_key(&self, above: usize) -> Option<Key> {
        let Place { depth, part } = self.result?;
        if depth < above {
            return None;
        }
        let key = self.key_under(above, depth);
        Some(part.map_or(key, |position| key.child(position)))
    }

    fn redex_panel(&self, hole: Key, marks: &[(Key, Mark)], budget: usize) -> Panel {
        let mut writer = Writer {
            marks,
            ..Writer::new(budget)
        };
        if self.is_finished() {
            writer.sign("none: the command is finished");
        } else {
            writer.phrase(&self.redex, hole);
        }
        Panel::new("Redex", vec![Row::new(WORK, writer.text)])
    }
}

/// `⟨command, state⟩`. `is_cut` says that the command is only the inner part of the whole.
fn configuration(
    command: &Phrase,
    is_cut: bool,
    marks: &[(Key, Mark)],
    memory: &Memory,
    budget: usize,
) -> Text {
    let mut line = Writer {
        marks,
        ..Writer::new(budget)
    };
    let (before, after) = if is_cut {
        ("⟨… ", " …, ")
    } else {
        ("⟨", ", ")
    };
    line.sign(before);
    line.phrase(command, ROOT);
    line.sign(after);
    memory.write_out(&mut line.text);
    line.sign("⟩");
    line.text.enclose(0, LINE, Marks::default());
    line.text
}

/// The command laid out as a program, with `□` for the redex.
fn context_panel(
    command: &Phrase,
    hole: Option<Key>,
    marks: &[(Key, Mark)],
    budget: usize,
) -> Panel {
    let mut writer = Writer {
        hole,
        marks,
        layout: Some(Layout::default()),
        ..Writer::new(budget)
    };
    writer.phrase(command, ROOT);
    let rows = writer
        .into_lines()
        .into_iter()
        .enumerate()
        .map(|(index, text)| Row::new(WORK.child(index), text))
        .collect();
    Panel::new("Reduction context", rows)
}

/// What both this semantics and the machine say of the rules that they have in common.
pub fn tell_calculation(taken: &Taken, memory: &Memory) -> String {
    let Taken {
        rule,
        subject,
        result,
    } = taken;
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
        self.result = Some(Place {
            depth: self.context.len(),
            part: None,
        });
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
                quoted(&taken.subject.parts()[TEST])
            ),
            _ => tell_calculation(taken, memory),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let above = self.context.len().saturating_sub(budget / 4);
        let whole = self.plugged(above);
        let hole = self.key_under(above, self.context.len());
        let is_over = self.is_finished();
        let next = (!is_over).then(|| (hole, memory.mark_for(&self.redex)));
        let result = self.result_key(above).map(|key| (key, Mark::Result));
        let marks: Vec<_> = next.into_iter().chain(result).collect();

        let line = configuration(&whole, above > 0, &marks, memory, budget);
        let context = context_panel(&whole, (!is_over).then_some(hole), &marks, budget);
        let tiers = vec![
            Tier {
                share: 1,
                panels: vec![self.redex_panel(hole, next.as_slice(), budget)],
            },
            Tier {
                share: 4,
                panels: vec![context, memory.panel("State", budget)],
            },
        ];
        let diagram = Diagram {
            above,
            ..write::diagram(&whole, budget, &marks)
        };
        let origin = if is_over {
            Span::default()
        } else {
            self.redex.span()
        };
        Scene::with_board(board("Configuration", tiers), line, diagram, origin)
    }

    fn size(&self) -> u64 {
        self.size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.context[..])
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        fingerprint::add_phrase(&self.plugged(0), print);
        true
    }
}
