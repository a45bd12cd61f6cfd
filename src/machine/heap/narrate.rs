//! A sentence about each step, made just after it is taken.

use super::cell::HeapAddress;
use super::code::{ClosureOp, CodeId};
use super::collector::CollectorPhase;
use super::heaps::Marking;
use super::rules::{Did, NeededBy};
use super::{Control, HeapMachine};
use crate::machine::values::ordinal;
use crate::machine::{Account, Event, MarkRate, Rule};
use crate::scene::{Outline, Text, count, shorten};
use crate::term::{Match, MatchStyle, Node};

const LONGEST_QUOTE: usize = 28;

/// What a sentence needs to know of the state before its step.
pub struct Before {
    control: String,
    /// The top frame with the control in its hole.
    frame: String,
    last_address: HeapAddress,
    cells: usize,
}

fn quote(text: &str) -> String {
    Text::quote(shorten(text, LONGEST_QUOTE))
}

impl HeapMachine {
    pub(super) fn before(&self) -> Before {
        let control = self.control_shown().expression;
        let frame = match (&self.control, self.stack.top()) {
            (Control::Value(value), Some((continuation, pointers)))
                if !self.is_saturated(value) =>
            {
                let filling = self.applied(&value.head, &value.pointers);
                self.frame_shown(continuation, pointers, &filling)
                    .expression
            }
            _ => control.clone(),
        };
        Before {
            control,
            frame,
            last_address: self.heaps.last_address(),
            cells: self.cells(),
        }
    }

    pub(super) fn account(&self, event: Event, did: &Did, before: Before) -> Account {
        let mut sentence = match *did {
            Did::Ran(code) => self.tell_code(code, &before),
            Did::BeganSecondOperand => format!(
                "the first operand is {}; it waits on the stack while the second is evaluated, \
                 in its own environment",
                quote(&before.control)
            ),
            Did::Read {
                at,
                was_thunk,
                needed_by,
            } => self.tell_lookup(at, was_thunk, needed_by, &before),
            Did::Updated(at, _) => self.tell_update(at, &before),
            Did::Matched(code, index) => self.tell_match(code, index),
            Did::Called => self.tell_call(event.rule, &before),
            Did::Caught => format!(
                "{} fails, and the stack is cut back to the {} that catches the error",
                quote(&before.frame),
                Text::quote("try")
            ),
            Did::Collected => self.tell_collection(event.rule, &before),
        };
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        if let Some(marked) = self.just_marked() {
            sentence = format!("{sentence}. Meanwhile the collector marks {marked}");
        }
        let redex = match did {
            Did::Collected => String::new(),
            Did::Ran(_) | Did::Read { .. } => before.control,
            _ => before.frame,
        };
        Account::new(event, redex, Text::prose(&format!("{sentence}.")))
    }

    /// The cells that the last step made, as `#3` or `#3 to #5`.
    fn new_cells(&self, before: &Before) -> Option<String> {
        let first = Text::quote(HeapAddress(before.last_address.0 + 1));
        let last = Text::quote(self.heaps.last_address());
        let live = self.live_name();
        match self.heaps.last_address().0 - before.last_address.0 {
            0 => None,
            1 => Some(format!("the new cell {first} of heap {live}")),
            2 => Some(format!("the new cells {first} and {last} of heap {live}")),
            _ => Some(format!("the new cells {first} to {last} of heap {live}")),
        }
    }

    pub(super) fn matcher_of(&self, code: CodeId) -> Option<&Match> {
        match self.compiled[code].term.node() {
            Node::Form(form) => form.shape.as_match(),
            _ => None,
        }
    }

    pub(super) fn is_case(&self, code: CodeId) -> bool {
        self.matcher_of(code)
            .is_some_and(|matcher| matcher.style == MatchStyle::Case)
    }

    fn tell_code(&self, code: CodeId, before: &Before) -> String {
        let was = quote(&before.control);
        let made = self.new_cells(before);
        match &self.compiled[code].op {
            ClosureOp::Apply(function, _) if self.is_case(*function) => format!(
                "what this {} inspects is in {}",
                Text::quote("case"),
                made.unwrap_or("a cell already".into())
            ),
            ClosureOp::Apply(..) => match made {
                Some(made) => format!(
                    "the arguments of {was} are passed as cells; \
                     what is not a variable goes unevaluated into {made}"
                ),
                None => {
                    format!("the arguments of {was} already have cells, and are passed as those")
                }
            },
            ClosureOp::BuiltIn { prim, .. } if prim.is_conditional() => {
                "the branches wait on the stack while the condition is evaluated".into()
            }
            ClosureOp::BuiltIn { prim, .. } => format!(
                "{} waits on the stack while its first operand is evaluated",
                Text::quote(prim.name())
            ),
            ClosureOp::Construct(..) => match made {
                Some(made) => format!("{was} is a value once its fields have cells: {made}"),
                None => format!("{was} is a value once its fields have cells"),
            },
            // What is left is a `let` or a `letrec`.
            _ => {
                let node = self.compiled[code].term.node();
                let body = node.children().len() - 1;
                let names: Vec<String> = node.binders(body).iter().map(Text::quote).collect();
                format!(
                    "the environment now has {} as {}",
                    names.join(", "),
                    made.unwrap_or("a cell that was already there".into())
                )
            }
        }
    }

    fn tell_lookup(
        &self,
        at: HeapAddress,
        was_thunk: bool,
        needed_by: NeededBy,
        before: &Before,
    ) -> String {
        let was = quote(&before.control);
        let cell = Text::quote(at);
        let lead = match needed_by {
            NeededBy::Call => format!("{was} needs {cell}, which"),
            NeededBy::Control if before.control == at.to_string() => cell,
            NeededBy::Control => format!("{was} is {cell}, which"),
        };
        if was_thunk {
            let live = self.live_name();
            format!(
                "{lead} is a thunk: it runs now, \
                 and a black hole in heap {live} holds its place until the update"
            )
        } else if let Some(idle) = self.heaps.idle_copy(at)
            && idle.stamp == self.heaps.read(at).stamp
        {
            format!(
                "{lead} is already a value; its newest copy is read from heap {}",
                self.idle_name()
            )
        } else {
            format!("{lead} is already a value")
        }
    }

    fn tell_update(&self, at: HeapAddress, before: &Before) -> String {
        let value = quote(&before.control);
        let cell = Text::quote(at);
        let live = self.live_name();
        let ending = if self.heaps.idle_copy(at).is_some() {
            "; the read-only heap keeps an older copy"
        } else {
            ", so it is never evaluated again"
        };
        format!("{value} is written to {cell} in heap {live}{ending}")
    }

    fn tell_match(&self, code: CodeId, index: usize) -> String {
        let Some(matcher) = self.matcher_of(code) else {
            return String::new();
        };
        let heading = Outline::heading_of(&self.program, &matcher.clauses[index], matcher.style);
        let noun = match matcher.style {
            MatchStyle::Equations(_) => "equation",
            MatchStyle::Case | MatchStyle::Lambda => "alternative",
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

    fn tell_call(&self, rule: Rule, before: &Before) -> String {
        let was = quote(&before.control);
        let now = quote(&self.control_shown().expression);
        match rule {
            Rule::Beta => format!(
                "{was} goes on with the body, \
                 where the parameter stands for the argument's cell; nothing is copied"
            ),
            Rule::Fix => format!(
                "the fixed point is {}, which holds the function applied to that same cell",
                self.new_cells(before).unwrap_or_default()
            ),
            Rule::Church => {
                format!("{was} is used as a function, so it becomes its Church encoding")
            }
            Rule::BuiltIn(prim) if prim.is_branch(1) => {
                let name = Text::quote(prim.name());
                format!("{name} has {was}, so it goes on with {now}")
            }
            _ => format!("{} gives {now}", quote(&before.frame)),
        }
    }

    fn tell_collection(&self, rule: Rule, before: &Before) -> String {
        match (&self.collector.phase, rule) {
            (CollectorPhase::Marked(marking), _) => self.tell_mark(marking),
            (_, Rule::Swap) => self.tell_swap(),
            _ => self.tell_prune(before.cells - self.cells()),
        }
    }

    fn tell_swap(&self) -> String {
        let live = self.live_name();
        let idle = self.idle_name();
        format!(
            "the heaps swap roles, and no cell moves: \
             the machine now writes to {live}, and {idle} is read-only and can be collected"
        )
    }

    fn tell_mark(&self, marking: &Marking) -> String {
        let live = self.live_name();
        let idle = self.idle_name();
        let unreachable = marking.unreachable.len();
        let superseded = marking.superseded.len();
        let kept = self.heaps.idle_count() - unreachable - superseded;
        let lead = match self.tuning.mark_rate {
            MarkRate::AtOnce => "the collector follows pointers from the control and the stack",
            MarkRate::Cells(_) => "the collector has followed every pointer from the roots",
        };
        format!(
            "{lead}; in heap {idle} it finds {kept} in use, {unreachable} unreachable \
             and {superseded} with a newer copy in {live}"
        )
    }

    fn tell_prune(&self, removed: usize) -> String {
        let idle = self.idle_name();
        if removed == 0 {
            return format!("heap {idle} has nothing to remove");
        }
        let cells = count(removed, "cell");
        format!("the collector removes {cells} from heap {idle}; the writable heap is not touched")
    }
}
