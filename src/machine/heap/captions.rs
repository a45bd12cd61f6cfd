//! What the last step did and what the next will do, each in a few words for the picture.

use super::cell::{HeapAddress, HeapContent};
use super::code::{ClosureOp, CodeId};
use super::collector::{CollectorPhase, CollectorStep};
use super::rules::Did;
use super::stack::Continuation;
use super::words::hole;
use super::{Control, HeapMachine};
use crate::machine::Rule;
use crate::scene::{Outline, Text, count, shorten};

const LONGEST_QUOTE: usize = 22;

fn quote(code: &str) -> String {
    Text::quote(shorten(code, LONGEST_QUOTE))
}

/// A few cells by their addresses, and more by their number.
fn listed(cells: &[HeapAddress]) -> String {
    match cells {
        [one] => one.to_string(),
        [one, two] => format!("{one} and {two}"),
        [one, two, three] => format!("{one}, {two} and {three}"),
        _ => count(cells.len(), "cell"),
    }
}

impl HeapMachine {
    /// The cells that the mark spread to in the last step, if there are any.
    pub(super) fn just_marked(&self) -> Option<String> {
        let cells = &self.collector.just_marked;
        (!cells.is_empty()).then(|| listed(cells))
    }

    pub(super) fn last_caption(&self) -> String {
        let Some((rule, did)) = self.last_step else {
            return "nothing yet: both heaps are empty".into();
        };
        let control = self.control_quoted();
        let mut caption = match did {
            Did::Collected => return self.collection_caption(rule),
            Did::Ran(code) => self.code_caption(code),
            Did::BeganSecondOperand => "the first operand is ready, and waits on the stack".into(),
            Did::Read {
                at,
                was_thunk: true,
                ..
            } => format!("began to evaluate the thunk {at}"),
            Did::Read { at, .. } => format!("read {at}, which is already a value"),
            Did::Updated(at, _) => {
                let value = self.content_shown(&self.heaps.read(at).content).expression;
                let value = quote(&value);
                format!("wrote the value {value} into {at}")
            }
            Did::Matched(code, index) => match self.matcher_of(code) {
                Some(matcher) => {
                    let heading =
                        Outline::heading_of(&self.program, &matcher.clauses[index], matcher.style);
                    format!("matched {}: its body runs now", quote(&heading))
                }
                None => String::new(),
            },
            Did::Caught => "an error was caught, and the stack cut back".into(),
            Did::Called => match rule {
                Rule::BuiltIn(prim) => format!("{} gave {control}", quote(prim.name())),
                Rule::Fix => format!("made {control}, a cell that points at itself"),
                Rule::Church => "turned data into the function that encodes it".into(),
                _ => format!("called a function, giving {control}"),
            },
        };
        if let Some(marked) = self.just_marked() {
            caption = format!("{caption}; collector marked {marked}");
        }
        caption
    }

    fn control_quoted(&self) -> String {
        quote(&self.with_addresses(&self.control_shown()))
    }

    fn frame_quoted(&self, continuation: &Continuation, pointers: &[HeapAddress]) -> String {
        quote(&self.with_addresses(&self.frame_shown(continuation, pointers, &hole())))
    }

    fn code_caption(&self, code: CodeId) -> String {
        let new = self.before_step.last_address.0 + 1..=self.heaps.last_address().0;
        let made: Vec<HeapAddress> = new.map(HeapAddress).collect();
        if !made.is_empty() {
            return format!("made {} in heap {}", listed(&made), self.live_name());
        }
        match &self.compiled[code].op {
            ClosureOp::BuiltIn { .. } if let Some((frame, pointers)) = self.stack.top() => {
                format!(
                    "put {} on the stack to wait",
                    self.frame_quoted(frame, pointers)
                )
            }
            ClosureOp::Apply(..) => "passed cells as arguments, copying nothing".into(),
            _ => "used cells that were already there".into(),
        }
    }

    fn collection_caption(&self, rule: Rule) -> String {
        let live = self.live_name();
        let idle = self.idle_name();
        if let CollectorPhase::Marked(marking) = &self.collector.phase {
            return match marking.condemned().count() {
                0 => format!("the mark is over: heap {idle} has nothing to remove"),
                cells => format!(
                    "the mark is over: {} of heap {idle} can go",
                    count(cells, "cell")
                ),
            };
        }
        if rule == Rule::Swap {
            return format!(
                "the heaps swapped: writes went to {idle}, and now go to {live}; no cell moved"
            );
        }
        let mut removed = self.just_removed();
        removed.sort_unstable();
        if removed.is_empty() {
            format!("the collector finished, and removed nothing from heap {idle}")
        } else {
            format!(
                "the collector removed {} from heap {idle}",
                listed(&removed)
            )
        }
    }

    /// The cells that the last step pruned.
    pub(super) fn just_removed(&self) -> Vec<HeapAddress> {
        match (&self.last_step, &self.pruned) {
            (Some((Rule::Prune, _)), Some(marking)) => marking.condemned().collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn next_caption(&self) -> String {
        if let Some(end) = &self.end {
            return format!("nothing: the run has ended ({})", end.title());
        }
        let idle = self.idle_name();
        match (self.collector.due(&self.heaps), &self.collector.phase) {
            (Some(CollectorStep::Swap), _) => {
                format!("the heaps swap, so {idle} becomes the writable one")
            }
            (Some(CollectorStep::Mark), _) => {
                format!("the mark ends: what it has not reached in heap {idle} is garbage")
            }
            (_, CollectorPhase::Marked(marking)) if marking.condemned().next().is_none() => {
                format!("the collector finishes with {idle}; garbage elsewhere waits for a swap")
            }
            (Some(CollectorStep::Prune), _) => {
                format!("the collector removes the cells of heap {idle} that have a ✗")
            }
            (None, CollectorPhase::Spreading(marker)) if let Some(at) = marker.upcoming() => {
                format!("{}; collector marks {at}", self.evaluation_caption())
            }
            (None, _) => self.evaluation_caption(),
        }
    }

    /// Whether the next step is one of evaluation.
    pub(super) fn evaluates_next(&self) -> bool {
        self.end.is_none() && self.collector.due(&self.heaps).is_none()
    }

    /// The frame that takes the control's value next, if that is what comes next.
    pub(super) fn receiving_frame(&self) -> Option<(&Continuation, &[HeapAddress])> {
        match &self.control {
            Control::Value(value) if !self.is_saturated(value) => self.stack.top(),
            _ => None,
        }
    }

    /// The cell that the next step of evaluation reads or updates.
    pub(super) fn next_cell(&self) -> Option<HeapAddress> {
        match &self.control {
            Control::Cell(at) => Some(*at),
            Control::Code(code, environment) => match self.compiled[*code].op {
                ClosureOp::Variable(slot) => Some(environment[slot.0]),
                ClosureOp::Constant(id) => {
                    let known = self.constants.iter().find(|&&(known, _)| known == id);
                    known.map(|&(_, at)| at)
                }
                _ => None,
            },
            Control::Value(_) => match self.receiving_frame()? {
                (Continuation::Update, &[thunk]) => Some(thunk),
                _ => None,
            },
        }
    }

    fn evaluation_caption(&self) -> String {
        let control = self.control_quoted();
        match (&self.control, self.next_cell(), self.receiving_frame()) {
            (Control::Value(_), Some(at), _) => format!("write the value {control} into {at}"),
            (_, Some(at), _) => match self.heaps.read(at).content {
                HeapContent::Thunk(..) => format!("evaluate the thunk {at}"),
                HeapContent::Value(_) => format!("read the value in {at}"),
                HeapContent::BlackHole(_) => format!("read {at}, which needs its own value"),
            },
            (_, _, Some((continuation, pointers))) => {
                format!(
                    "hand {control} to {}",
                    self.frame_quoted(continuation, pointers)
                )
            }
            (Control::Code(code, _), ..) => match &self.compiled[*code].op {
                ClosureOp::Constant(_) => format!("give {control} a cell, and look it up"),
                ClosureOp::Apply(function, _) if self.is_case(*function) => {
                    "pass a cell for the case to inspect".into()
                }
                ClosureOp::Apply(..) => {
                    format!("begin the call {control}: each argument is passed as a cell")
                }
                ClosureOp::BuiltIn { prim, .. } if prim.is_conditional() => {
                    "evaluate the condition".into()
                }
                ClosureOp::BuiltIn { prim, .. } => {
                    format!("evaluate the first operand of {}", quote(prim.name()))
                }
                ClosureOp::Construct(..) => "give each field a cell".into(),
                _ => "give what the let names a cell".into(),
            },
            _ => match self.needed_by_call() {
                Some(at) => format!("evaluate the thunk {at}, which the call needs"),
                None => format!("call {control}"),
            },
        }
    }
}
