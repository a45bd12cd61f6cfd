//! The abstract machine (Sabel 6.2.3): an environment, a task, and a stack of what is to be done after it.

use super::memory::{Memory, decides, negated};
use super::small_step::tell_calculation;
use super::write::{self, ROOT, Writer, quoted};
use super::{ImpRule, Semantics, Taken, board, fingerprint_of, once_more};
use crate::imp::program::{Construct, Operator, Phrase};
use crate::machine::End;
use crate::scene::{Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone};
use crate::source::Span;
use crate::term::Name;

/// Each is given as the book writes it. A span is that of the phrase which the entry will finish.
#[derive(Clone)]
enum StackEntry {
    Command(Phrase),
    /// `[T: c₁, F: c₂]`
    Branches([Phrase; 2], Span),
    /// `x :=`
    Assign(Name, Span),
    /// `(+ a)`
    RightOperand(Operator, Phrase, Span),
    /// `(n +)`
    LeftValue(Phrase, Operator, Span),
    /// `¬`
    Not(Span),
}

impl StackEntry {
    fn phrases(&self) -> &[Phrase] {
        match self {
            StackEntry::Command(phrase)
            | StackEntry::RightOperand(_, phrase, _)
            | StackEntry::LeftValue(phrase, ..) => std::slice::from_ref(phrase),
            StackEntry::Branches(both, _) => both,
            StackEntry::Assign(..) | StackEntry::Not(_) => &[],
        }
    }

    fn size(&self) -> u64 {
        1 + self.phrases().iter().map(Phrase::size).sum::<u64>()
    }

    fn write(&self, writer: &mut Writer, key: Key) {
        let start = writer.text.string.len();
        let mut between = |before: &str, phrase: Option<(usize, &Phrase)>, after: &str| {
            writer.text.push(before, Tone::Operator);
            phrase
                .into_iter()
                .for_each(|(position, phrase)| writer.phrase(phrase, key.child(position)));
            writer.text.push(after, Tone::Operator);
        };
        match self {
            StackEntry::Command(command) => between("", Some((0, command)), ""),
            StackEntry::Branches([yes, no], _) => {
                between("[T: ", Some((0, yes)), ", ");
                between("F: ", Some((1, no)), "]");
            }
            StackEntry::Assign(name, _) => between(name.as_str(), None, " :="),
            StackEntry::RightOperand(operator, right, _) => {
                between(&format!("({} ", operator.symbol()), Some((0, right)), ")")
            }
            StackEntry::LeftValue(left, operator, _) => {
                between("(", Some((0, left)), &format!(" {})", operator.symbol()))
            }
            StackEntry::Not(_) => between("¬", None, ""),
        }
        writer.text.enclose(start, key, Marks::default());
    }

    fn quoted(&self) -> String {
        let mut writer = Writer::new(30);
        self.write(&mut writer, ROOT);
        Text::quote(crate::scene::shorten(&writer.text.string, 40))
    }
}

#[derive(Clone)]
pub struct StackMachine {
    task: Phrase,
    stack: Vec<StackEntry>,
    stack_size: u64,
    has_pushed: bool,
}

/// A task that is not finished is taken apart: the rule, the next task, and what goes on the stack.
fn take_apart(
    task: &Phrase,
    memory: &mut Memory,
) -> Result<(ImpRule, Phrase, Option<StackEntry>), End> {
    let span = task.span();
    let (rule, entry) = match task.shape() {
        (Construct::Location(name), _) => {
            return Ok((ImpRule::Location, memory.read(*name, span)?, None));
        }
        (Construct::Sequence, [_, second]) => (ImpRule::Split, StackEntry::Command(second.clone())),
        (Construct::Assign(name), _) => (ImpRule::Push, StackEntry::Assign(*name, span)),
        (Construct::If, [_, yes, no]) => (
            ImpRule::Push,
            StackEntry::Branches([yes.clone(), no.clone()], span),
        ),
        (Construct::While, _) => (
            ImpRule::While,
            StackEntry::Branches([once_more(task), Phrase::leaf(Construct::Skip, span)], span),
        ),
        (Construct::Operation(operator), [_, right]) => (
            ImpRule::Push,
            StackEntry::RightOperand(*operator, right.clone(), span),
        ),
        _ => (ImpRule::Push, StackEntry::Not(span)),
    };
    Ok((rule, task.parts()[0].clone(), Some(entry)))
}

/// A finished task meets the top of the stack. The subject is the two put together.
fn resume(
    value: &Phrase,
    top: &StackEntry,
    memory: &mut Memory,
) -> Result<(Taken, Option<StackEntry>), End> {
    let taken = |rule, subject, result| {
        Ok((
            Taken {
                rule,
                subject,
                result,
            },
            None,
        ))
    };
    let operation = |operator, left: &Phrase, right: &Phrase, span| {
        Phrase::new(
            Construct::Operation(operator),
            [left.clone(), right.clone()],
            span,
        )
    };
    let is_true = value.truth() == Some(true);
    match top {
        StackEntry::Command(next) => taken(ImpRule::Skip, value.clone(), next.clone()),
        StackEntry::Branches([yes, _], span) if is_true => {
            taken(ImpRule::IfTrue, value.with_span(*span), yes.clone())
        }
        StackEntry::Branches([_, no], span) => {
            taken(ImpRule::IfFalse, value.with_span(*span), no.clone())
        }
        &StackEntry::Assign(name, span) => {
            memory.write(name, value);
            taken(
                ImpRule::Assign,
                Phrase::new(Construct::Assign(name), [value.clone()], span),
                Phrase::leaf(Construct::Skip, span),
            )
        }
        &StackEntry::RightOperand(operator, ref right, span) if operator.is_logical() => {
            let next = if decides(operator, value) {
                value
            } else {
                right
            };
            taken(
                ImpRule::of_operator(operator, value.truth()),
                operation(operator, value, right, span),
                next.clone(),
            )
        }
        &StackEntry::RightOperand(operator, ref right, span) => Ok((
            Taken {
                rule: ImpRule::Right,
                subject: value.clone(),
                result: right.clone(),
            },
            Some(StackEntry::LeftValue(value.clone(), operator, span)),
        )),
        &StackEntry::LeftValue(ref left, operator, span) => {
            let result = memory.operate(operator, [left, value], span)?;
            taken(
                ImpRule::of_operator(operator, result.truth()),
                operation(operator, left, value, span),
                result,
            )
        }
        &StackEntry::Not(span) => taken(
            if is_true {
                ImpRule::NotTrue
            } else {
                ImpRule::NotFalse
            },
            Phrase::new(Construct::Not, [value.clone()], span),
            negated(value, span),
        ),
    }
}

impl Semantics for StackMachine {
    fn new(command: &Phrase) -> StackMachine {
        StackMachine {
            task: command.clone(),
            stack: Vec::new(),
            stack_size: 0,
            has_pushed: false,
        }
    }

    fn is_finished(&self) -> bool {
        self.task.is_finished() && self.stack.is_empty()
    }

    fn advance(&mut self, memory: &mut Memory) -> Result<Taken, End> {
        let (taken, pushed) = match self.stack.last().filter(|_| self.task.is_finished()) {
            Some(top) => {
                let resumed = resume(&self.task, top, memory)?;
                self.stack_size -= self.stack.pop().as_ref().map_or(0, StackEntry::size);
                resumed
            }
            None => take_apart(&self.task, memory).map(|(rule, result, pushed)| {
                (
                    Taken {
                        rule,
                        subject: self.task.clone(),
                        result,
                    },
                    pushed,
                )
            })?,
        };
        (self.task, self.has_pushed) = (taken.result.clone(), pushed.is_some());
        self.stack_size += pushed.as_ref().map_or(0, StackEntry::size);
        self.stack.extend(pushed);
        Ok(taken)
    }

    fn tell(&self, taken: &Taken, memory: &Memory) -> String {
        let (task, top) = (
            quoted(&self.task),
            self.stack
                .last()
                .map(StackEntry::quoted)
                .unwrap_or_default(),
        );
        match taken.rule {
            ImpRule::Split => format!(
                "The first command, {task}, becomes the task, and the rest waits on the stack."
            ),
            ImpRule::While => format!(
                "The test {task} becomes the task. The stack keeps both ways on: the body and the loop again, or nothing."
            ),
            ImpRule::Push if *taken.subject.construct() == Construct::If => {
                format!("The test {task} becomes the task, and both branches wait on the stack.")
            }
            ImpRule::Push => {
                format!("{task} becomes the task, and {top} waits on the stack for its value.")
            }
            ImpRule::Right => {
                format!(
                    "The left value waits on the stack as {top}, and the right operand {task} becomes the task."
                )
            }
            ImpRule::Skip => format!("The task is done, so {task} comes off the stack."),
            ImpRule::IfTrue | ImpRule::IfFalse => format!(
                "The test is {}, so its branch {task} comes off the stack, and the other is dropped.",
                quoted(&taken.subject)
            ),
            ImpRule::OrFalse | ImpRule::AndTrue => format!(
                "The left side is {}, which does not decide, so {task} becomes the task.",
                quoted(&taken.subject.parts()[0])
            ),
            _ => tell_calculation(taken, memory),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let next = (!self.is_finished()).then(|| (ROOT, memory.mark_for(&self.task)));
        let shown = || {
            self.stack
                .iter()
                .enumerate()
                .rev()
                .take(budget / 8 + 1)
                .map(|(height, entry)| (Key(3).child(height), entry))
        };
        let omitted = self.stack.len() - shown().count();

        let mut line = Writer {
            marks: next.as_slice(),
            ..Writer::new(budget)
        };
        line.sign("(");
        memory.write_out(&mut line.text);
        line.sign(", ");
        line.phrase(&self.task, ROOT);
        line.sign(", ");
        for (key, entry) in shown() {
            entry.write(&mut line, key);
            line.sign(" · ");
        }
        line.sign(if omitted > 0 { "…)" } else { "[])" });
        line.text.enclose(0, Key(0), Marks::default());

        let mut task = Writer {
            marks: next.as_slice(),
            ..Writer::new(budget)
        };
        task.phrase(&self.task, ROOT);
        let row = |(index, (key, entry)): (usize, (Key, &StackEntry))| {
            let mut writer = Writer::new(60);
            entry.write(&mut writer, key);
            Row {
                marks: Marks::default().and(index == 0 && self.has_pushed, Mark::Result),
                ..Row::new(key, writer.text)
            }
        };
        let empty = self
            .stack
            .is_empty()
            .then(|| Row::new(Key(3), Text::of([("empty", Tone::Muted)])));
        let stack = Panel {
            omitted,
            ..Panel::new(
                "Stack, top first",
                shown().enumerate().map(row).chain(empty).collect(),
            )
        };
        let tiers = vec![
            Tier {
                share: 1,
                panels: vec![Panel::new("Task", vec![Row::new(ROOT, task.text)])],
            },
            Tier {
                share: 4,
                panels: vec![stack, memory.panel("Environment", budget)],
            },
        ];
        Scene::with_board(
            board("Machine", tiers),
            line.text,
            write::diagram(&self.task, budget, next.as_slice()),
            next.map_or(Span::NONE, |_| self.task.span()),
        )
    }

    fn size(&self) -> u64 {
        self.task.size() + self.stack_size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.stack[..])
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        fingerprint_of(&self.task, print);
        print.push(self.stack.len() as u32);
        for entry in &self.stack {
            print.extend(match *entry {
                StackEntry::Command(_) => [0, 0],
                StackEntry::Branches(..) => [1, 0],
                StackEntry::Assign(name, _) => [2, name.number()],
                StackEntry::RightOperand(operator, ..) => [3, operator as u32],
                StackEntry::LeftValue(_, operator, _) => [4, operator as u32],
                StackEntry::Not(_) => [5, 0],
            });
            entry
                .phrases()
                .iter()
                .for_each(|phrase| fingerprint_of(phrase, print));
        }
        true
    }
}
