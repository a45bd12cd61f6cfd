//! The parts of the state as text, and a sentence about each step.

use super::cell::{HeapAddress, HeapContent, Value, ValueHead};
use super::code::{ClosureOp, CodeId};
use super::collector::CollectorPhase;
use super::rules::Did;
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::machine::values::ordinal;
use crate::machine::{Account, Event, Rule};
use crate::scene::{Outline, Text, count, shorten};
use crate::source::Span;
use crate::term::{Atom, MatchStyle, Node, Term};

const LONGEST_QUOTE: usize = 28;
/// More variables than this are left out of an environment.
const MOST_VARIABLES: usize = 8;

/// An expression, and the environment that it stands in.
#[derive(Clone, Debug, Default)]
pub struct Shown {
    pub expression: String,
    pub environment: String,
}

impl std::fmt::Display for Shown {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}{}{}",
            self.expression,
            if self.environment.is_empty() {
                ""
            } else {
                "  with "
            },
            self.environment
        )
    }
}

/// What a sentence needs to know of the state before its step.
pub struct Before {
    control: Shown,
    /// The top frame with the control in its hole.
    frame: String,
    last_address: HeapAddress,
    cells: usize,
}

fn word(text: &str) -> Term {
    Term::atom(Atom::Placeholder(text.into()), Span::NONE)
}

fn quote(text: &str) -> String {
    Text::quote(shorten(text, LONGEST_QUOTE))
}

impl HeapMachine {
    pub(super) fn written(&self, term: &Term, budget: usize) -> String {
        Outline::brief(&self.program, term, budget)
    }

    /// `A` or `B`: the live heap's name, and the idle one's.
    pub(super) fn heap_names(&self) -> (char, char) {
        if self.heaps.swaps.is_multiple_of(2) {
            ('A', 'B')
        } else {
            ('B', 'A')
        }
    }

    fn shown(&self, term: &Term, code: Option<CodeId>, environment: &[HeapAddress]) -> Shown {
        let places = code
            .into_iter()
            .flat_map(|code| self.compiled[code].scope.places());
        let mut variables: Vec<String> = places
            .take(MOST_VARIABLES)
            .map(|(name, slot)| format!("{name} ↦ {}", environment[slot.0]))
            .collect();
        variables.extend((environment.len() > MOST_VARIABLES).then(|| "…".into()));
        variables.reverse();
        Shown {
            expression: self.written(term, 120),
            environment: variables.join(", "),
        }
    }

    pub(super) fn code_shown(&self, code: CodeId, environment: &[HeapAddress]) -> Shown {
        self.shown(&self.compiled[code].term, Some(code), environment)
    }

    /// A head applied to cells, the code of its environment if it has one, and that environment.
    fn applied<'a>(
        &self,
        head: &ValueHead,
        pointers: &'a [HeapAddress],
    ) -> (Term, Option<CodeId>, &'a [HeapAddress]) {
        let (function, code, length) = match head {
            ValueHead::Atom(atom) => (Term::atom(atom.clone(), Span::NONE), None, 0),
            ValueHead::Closure(code, length) => (
                self.compiled[*code].term.clone(),
                Some(*code),
                *length as usize,
            ),
        };
        (
            Term::apply(
                function,
                pointers[length..].iter().map(|at| word(&at.to_string())),
                Span::NONE,
            ),
            code,
            &pointers[..length],
        )
    }

    pub(super) fn value_shown(&self, value: &Value) -> Shown {
        let (term, code, environment) = self.applied(&value.head, &value.pointers);
        self.shown(&term, code, environment)
    }

    pub(super) fn content_shown(&self, content: &HeapContent) -> (&'static str, Shown) {
        match content {
            HeapContent::Thunk(code, environment) => ("thunk", self.code_shown(*code, environment)),
            HeapContent::Value(value) => ("value", self.value_shown(value)),
            HeapContent::BlackHole => ("black hole", Shown::default()),
        }
    }

    pub(super) fn control_shown(&self) -> Shown {
        match &self.control {
            Control::Code(code, environment) => self.code_shown(*code, environment),
            Control::Cell(at) => Shown {
                expression: at.to_string(),
                ..Shown::default()
            },
            Control::Value(value) => self.value_shown(value),
        }
    }

    /// A frame with `hole` where the value that it waits for goes.
    pub(super) fn frame_shown(
        &self,
        continuation: &Continuation,
        pointers: &[HeapAddress],
        hole: &Term,
    ) -> Shown {
        let plain = |expression| Shown {
            expression,
            ..Shown::default()
        };
        let with_operands = |code: CodeId, given: &[Term]| {
            let (head, operands) = self.compiled[code].term.spine();
            Term::apply(
                head.clone(),
                given
                    .iter()
                    .chain(operands[given.len()..].iter().copied())
                    .cloned(),
                Span::NONE,
            )
        };
        match continuation {
            Continuation::Argument => plain(self.written(
                &Term::app(hole.clone(), word(&pointers[0].to_string()), Span::NONE),
                20,
            )),
            Continuation::Update => plain(format!("update {}", pointers[0])),
            Continuation::First(code) => {
                let other = if let ClosureOp::BuiltIn { others, .. } = &self.compiled[*code].op {
                    others.first().copied()
                } else {
                    None
                };
                self.shown(
                    &with_operands(*code, std::slice::from_ref(hole)),
                    other,
                    if other.is_some() { pointers } else { &[] },
                )
            }
            Continuation::Second(code, head) => plain(self.written(
                &with_operands(*code, &[self.applied(head, pointers).0, hole.clone()]),
                60,
            )),
            Continuation::Retry(head) => {
                let (term, code, environment) = self.applied(head, pointers);
                let call = self.shown(&term, code, environment);
                Shown {
                    expression: format!("resume {}", call.expression),
                    ..call
                }
            }
        }
    }

    fn is_case(&self, code: CodeId) -> bool {
        matches!(self.compiled[code].term.node(), Node::Form(form) if form.shape.as_match().is_some_and(|matcher| matcher.style == MatchStyle::Case))
    }

    pub(super) fn hole() -> Term {
        word("□")
    }

    pub(super) fn before(&self) -> Before {
        let frame = match (&self.control, self.stack.top()) {
            (Control::Value(value), Some((continuation, pointers)))
                if self.wanted(value) != Some(0) =>
            {
                self.frame_shown(
                    continuation,
                    pointers,
                    &self.applied(&value.head, &value.pointers).0,
                )
                .expression
            }
            _ => self.control_shown().expression,
        };
        Before {
            control: self.control_shown(),
            frame,
            last_address: self.heaps.last_address(),
            cells: self.cells(),
        }
    }

    pub(super) fn account(&self, event: Event, did: &Did, before: Before) -> Account {
        let mut sentence = match did {
            Did::Collected => self.collection(event.rule, &before),
            _ => self.evaluation(event.rule, did, &before),
        };
        sentence
            .get_mut(..1)
            .into_iter()
            .for_each(|first| first.make_ascii_uppercase());
        let redex = match did {
            Did::Collected => String::new(),
            Did::Ran(_) | Did::Read { .. } => before.control.expression,
            _ => before.frame,
        };
        Account {
            event,
            redex,
            sentence: Text::prose(&format!("{sentence}.")),
        }
    }

    /// The cells that the last step made, as `#3` or `#3 to #5`.
    fn new_cells(&self, before: &Before) -> Option<String> {
        let (first, last) = (
            HeapAddress(before.last_address.0 + 1),
            self.heaps.last_address(),
        );
        let (live, _) = self.heap_names();
        (first <= last).then(|| match last.0 - first.0 {
            0 => format!("the new cell {} of heap {live}", Text::quote(first)),
            more => format!(
                "the new cells {} {} {} of heap {live}",
                Text::quote(first),
                if more == 1 { "and" } else { "to" },
                Text::quote(last)
            ),
        })
    }

    fn evaluation(&self, rule: Rule, did: &Did, before: &Before) -> String {
        let (was, now, live) = (
            quote(&before.control.expression),
            quote(&self.control_shown().expression),
            self.heap_names().0,
        );
        let made = self.new_cells(before);
        match *did {
            Did::Ran(code) => match (&self.compiled[code].op, made) {
                (ClosureOp::Apply(function, _), made) if self.is_case(*function) => format!(
                    "what this {} inspects is in {}",
                    Text::quote("case"),
                    made.unwrap_or("a cell already".into())
                ),
                (ClosureOp::Apply(..), Some(made)) => format!(
                    "the arguments of {was} are passed as cells; what is not a variable goes unevaluated into {made}"
                ),
                (ClosureOp::Apply(..), None) => {
                    format!("the arguments of {was} already have cells, and are passed as those")
                }
                (ClosureOp::BuiltIn { prim, .. }, _) if prim.is_conditional() => {
                    "the branches wait on the stack while the condition is evaluated".into()
                }
                (ClosureOp::BuiltIn { prim, .. }, _) => {
                    format!(
                        "{} waits on the stack while its first operand is evaluated",
                        Text::quote(prim.name())
                    )
                }
                (ClosureOp::Construct(..), made) => format!(
                    "{was} is a value once its fields have cells{}",
                    made.map_or(String::new(), |made| format!(": {made}"))
                ),
                (_, made) => {
                    let node = self.compiled[code].term.node();
                    let names: Vec<String> = node
                        .binders(node.children().len() - 1)
                        .iter()
                        .map(Text::quote)
                        .collect();
                    format!(
                        "the environment now has {} as {}",
                        names.join(", "),
                        made.unwrap_or("a cell that was already there".into())
                    )
                }
            },
            Did::Turned => format!(
                "the first operand is {was}; it waits on the stack while the second is evaluated, in its own environment"
            ),
            Did::Read {
                at,
                was_thunk,
                for_call,
            } => {
                let (cell, is_named) =
                    (Text::quote(at), before.control.expression != at.to_string());
                let lead = match (for_call, is_named) {
                    (true, _) => format!("{was} needs {cell}, which"),
                    (_, true) => format!("{was} is {cell}, which"),
                    _ => cell,
                };
                match (
                    was_thunk,
                    self.heaps
                        .idle_copy(at)
                        .filter(|idle| idle.stamp == self.heaps.read(at).stamp),
                ) {
                    (true, _) => format!(
                        "{lead} is a thunk: it runs now, and a black hole in heap {live} holds its place until the update"
                    ),
                    (false, Some(_)) => {
                        format!(
                            "{lead} is already a value; its newest copy is read from the idle heap"
                        )
                    }
                    (false, None) => format!("{lead} is already a value"),
                }
            }
            Did::Updated(at) => {
                let stale = if self.heaps.idle_copy(at).is_some() {
                    "; the idle heap keeps an older copy"
                } else {
                    ", so it is never evaluated again"
                };
                format!(
                    "{was} is written to {} in heap {live}{stale}",
                    Text::quote(at)
                )
            }
            Did::Matched(code, index) => {
                let Node::Form(form) = self.compiled[code].term.node() else {
                    return String::new();
                };
                let Some(matcher) = form.shape.as_match() else {
                    return String::new();
                };
                let heading =
                    Outline::heading_of(&self.program, &matcher.clauses[index], matcher.style);
                let noun = if matches!(matcher.style, MatchStyle::Equations(_)) {
                    "equation"
                } else {
                    "alternative"
                };
                let which = if matcher.skipped + matcher.clauses.len() == 1 {
                    String::new()
                } else {
                    format!("{} ", ordinal(matcher.skipped + index))
                };
                format!(
                    "the {which}{noun} {} matches, and its body is next",
                    quote(&heading)
                )
            }
            _ => match rule {
                Rule::Beta => format!(
                    "{was} goes on with the body, where the parameter stands for the argument's cell; nothing is copied"
                ),
                Rule::Fix => format!(
                    "the fixed point is {}, which holds the function applied to that same cell",
                    made.unwrap_or_default()
                ),
                Rule::Church => {
                    format!("{was} is used as a function, so it becomes its Church encoding")
                }
                Rule::BuiltIn(prim) if prim.is_branch(1) => {
                    format!(
                        "{} has {was}, so it goes on with {now}",
                        Text::quote(prim.name())
                    )
                }
                _ => format!("{} gives {now}", quote(&before.frame)),
            },
        }
    }

    fn collection(&self, rule: Rule, before: &Before) -> String {
        let (live, idle) = self.heap_names();
        match (&self.collector.phase, rule) {
            (CollectorPhase::Marked(marking), _) => {
                let (unreachable, superseded) =
                    (marking.unreachable.len(), marking.superseded.len());
                let kept = self.heaps.idle_count() - unreachable - superseded;
                format!(
                    "the collector follows pointers from the control and the stack; in heap {idle} it finds {kept} in use, {unreachable} unreachable and {superseded} with a newer copy in {live}"
                )
            }
            (_, Rule::Swap) => format!(
                "the heaps swap roles, and no cell moves: the machine now writes to {live}, and {idle} is idle and can be collected"
            ),
            _ if before.cells == self.cells() => format!("heap {idle} has nothing to remove"),
            _ => format!(
                "the collector removes {} from heap {idle}; the live heap is not touched",
                count(before.cells - self.cells(), "cell")
            ),
        }
    }
}
