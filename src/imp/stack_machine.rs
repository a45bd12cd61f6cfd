//! The abstract machine (Sabel 6.2.3): an environment, a task, and a stack of what is to be done
//! after it.
//!
//! A task that is not finished is taken apart, and one that is meets the top of the stack.

use super::board::{LINE, ROOT, WORK, board, placeholder};
use super::memory::{Memory, decides, negated};
use super::program::part::{FIRST, LEFT};
use super::program::{Construct, Operator, Phrase, once_more};
use super::small_step::tell_calculation;
use super::write::{self, Writer, quoted};
use super::{ImpRule, Semantics, Taken, fingerprint};
use crate::machine::End;
use crate::scene::{Key, Mark, Marks, Panel, Row, Scene, Text, Tier, Tone, shorten};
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
            if let Some((position, phrase)) = phrase {
                writer.phrase(phrase, key.child(position));
            }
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
        Text::quote(shorten(&writer.text.string, 40))
    }
}

#[derive(Clone)]
pub struct StackMachine {
    task: Phrase,
    stack: Vec<StackEntry>,
    stack_size: u64,
    has_pushed: bool,
}

/// A step of the machine. Its result is the next task.
struct Transition {
    taken: Taken,
    pushed: Option<StackEntry>,
}

impl Transition {
    fn new(rule: ImpRule, subject: Phrase, result: Phrase) -> Transition {
        Transition {
            taken: Taken {
                rule,
                subject,
                result,
            },
            pushed: None,
        }
    }

    fn pushing(mut self, entry: StackEntry) -> Transition {
        self.pushed = Some(entry);
        self
    }
}

/// A task that is not finished is taken apart: its first part is next, and the rest is pushed.
fn take_apart(task: &Phrase, memory: &mut Memory) -> Result<Transition, End> {
    let span = task.span();
    let (rule, entry) = match task.shape() {
        (Construct::Location(name), _) => {
            let value = memory.read(*name, span)?;
            return Ok(Transition::new(ImpRule::Location, task.clone(), value));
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
    let first = task.parts()[FIRST].clone();
    Ok(Transition::new(rule, task.clone(), first).pushing(entry))
}

/// A finished task meets the top of the stack. The subject is the two put together.
fn resume(value: &Phrase, top: &StackEntry, memory: &mut Memory) -> Result<Transition, End> {
    let operation = |operator, left: &Phrase, right: &Phrase, span| {
        Phrase::new(
            Construct::Operation(operator),
            [left.clone(), right.clone()],
            span,
        )
    };
    Ok(match top {
        StackEntry::Command(next) => Transition::new(ImpRule::Skip, value.clone(), next.clone()),
        StackEntry::Branches([yes, _], span) if value.is_true() => {
            Transition::new(ImpRule::IfTrue, value.with_span(*span), yes.clone())
        }
        StackEntry::Branches([_, no], span) => {
            Transition::new(ImpRule::IfFalse, value.with_span(*span), no.clone())
        }
        &StackEntry::Assign(name, span) => {
            memory.write(name, value);
            Transition::new(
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
            Transition::new(
                ImpRule::of_operator(operator, value.truth()),
                operation(operator, value, right, span),
                next.clone(),
            )
        }
        &StackEntry::RightOperand(operator, ref right, span) => {
            Transition::new(ImpRule::Right, value.clone(), right.clone())
                .pushing(StackEntry::LeftValue(value.clone(), operator, span))
        }
        &StackEntry::LeftValue(ref left, operator, span) => {
            let result = memory.operate(operator, [left, value], span)?;
            Transition::new(
                ImpRule::of_operator(operator, result.truth()),
                operation(operator, left, value, span),
                result,
            )
        }
        &StackEntry::Not(span) => {
            let rule = if value.is_true() {
                ImpRule::NotTrue
            } else {
                ImpRule::NotFalse
            };
            let subject = Phrase::new(Construct::Not, [value.clone()], span);
            Transition::new(rule, subject, negated(value, span))
        }
    })
}

impl StackMachine {
    /// The entries that a scene has room for, from the top down.
    fn shown(&self, budget: usize) -> impl Iterator<Item = (Key, &StackEntry)> {
        self.stack
            .iter()
            .enumerate()
            .rev()
            .take(budget / 8 + 1)
            .map(|(height, entry)| (WORK.child(height), entry))
    }

    fn omitted(&self, budget: usize) -> usize {
        self.stack.len() - self.shown(budget).count()
    }

    /// `(environment, task, stack)`
    fn line(&self, marks: &[(Key, Mark)], memory: &Memory, budget: usize) -> Text {
        let mut line = Writer {
            marks,
            ..Writer::new(budget)
        };
        line.sign("(");
        memory.write_out(&mut line.text);
        line.sign(", ");
        line.phrase(&self.task, ROOT);
        line.sign(", ");
        for (key, entry) in self.shown(budget) {
            entry.write(&mut line, key);
            line.sign(" · ");
        }
        let bottom = if self.omitted(budget) > 0 {
            "…)"
        } else {
            "[])"
        };
        line.sign(bottom);
        line.text.enclose(0, LINE, Marks::default());
        line.text
    }

    fn task_panel(&self, marks: &[(Key, Mark)], budget: usize) -> Panel {
        let mut writer = Writer {
            marks,
            ..Writer::new(budget)
        };
        writer.phrase(&self.task, ROOT);
        Panel::new("Task", vec![Row::new(ROOT, writer.text)])
    }

    fn stack_panel(&self, budget: usize) -> Panel {
        let mut rows = Vec::new();
        for (index, (key, entry)) in self.shown(budget).enumerate() {
            let mut writer = Writer::new(60);
            entry.write(&mut writer, key);
            rows.push(Row {
                marks: Marks::default().and(index == 0 && self.has_pushed, Mark::Result),
                ..Row::new(key, writer.text)
            });
        }
        if self.stack.is_empty() {
            rows.push(placeholder(WORK, "empty"));
        }
        Panel {
            omitted: self.omitted(budget),
            ..Panel::new("Stack, top first", rows)
        }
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
        let Transition { taken, pushed } = match self.stack.last() {
            Some(top) if self.task.is_finished() => {
                let transition = resume(&self.task, top, memory)?;
                self.stack_size -= top.size();
                self.stack.pop();
                transition
            }
            _ => take_apart(&self.task, memory)?,
        };
        self.task = taken.result.clone();
        self.has_pushed = pushed.is_some();
        if let Some(entry) = pushed {
            self.stack_size += entry.size();
            self.stack.push(entry);
        }
        Ok(taken)
    }

    fn tell(&self, taken: &Taken, memory: &Memory) -> String {
        let task = quoted(&self.task);
        let top = self
            .stack
            .last()
            .map(StackEntry::quoted)
            .unwrap_or_default();
        match taken.rule {
            ImpRule::Split => format!(
                "The first command, {task}, becomes the task, and the rest waits on the stack."
            ),
            ImpRule::While => format!(
                "The test {task} becomes the task. The stack keeps both ways on: \
                 the body and the loop again, or nothing."
            ),
            ImpRule::Push if *taken.subject.construct() == Construct::If => {
                format!("The test {task} becomes the task, and both branches wait on the stack.")
            }
            ImpRule::Push => {
                format!("{task} becomes the task, and {top} waits on the stack for its value.")
            }
            ImpRule::Right => {
                format!(
                    "The left value waits on the stack as {top}, \
                     and the right operand {task} becomes the task."
                )
            }
            ImpRule::Skip => format!("The task is done, so {task} comes off the stack."),
            ImpRule::IfTrue | ImpRule::IfFalse => format!(
                "The test is {}, so its branch {task} comes off the stack, \
                 and the other is dropped.",
                quoted(&taken.subject)
            ),
            ImpRule::OrFalse | ImpRule::AndTrue => format!(
                "The left side is {}, which does not decide, so {task} becomes the task.",
                quoted(&taken.subject.parts()[LEFT])
            ),
            _ => tell_calculation(taken, memory),
        }
    }

    fn scene(&self, memory: &Memory, budget: usize) -> Scene {
        let next = (!self.is_finished()).then(|| (ROOT, memory.mark_for(&self.task)));
        let marks = next.as_slice();
        let tiers = vec![
            Tier {
                share: 1,
                panels: vec![self.task_panel(marks, budget)],
            },
            Tier {
                share: 4,
                panels: vec![
                    self.stack_panel(budget),
                    memory.panel("Environment", budget),
                ],
            },
        ];
        let origin = if self.is_finished() {
            Span::NONE
        } else {
            self.task.span()
        };
        Scene::with_board(
            board("Machine", tiers),
            self.line(marks, memory, budget),
            write::diagram(&self.task, budget, marks),
            origin,
        )
    }

    fn size(&self) -> u64 {
        self.task.size() + self.stack_size
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.stack[..])
    }

    fn fingerprint(&self, print: &mut Vec<u32>) -> bool {
        fingerprint::add_phrase(&self.task, print);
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
            for phrase in entry.phrases() {
                fingerprint::add_phrase(phrase, print);
            }
        }
        true
    }
}
