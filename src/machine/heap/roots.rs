//! The roots: the cells that the control, the stack and the result so far can still use.
//!
//! The control's environment is not trimmed as it runs, which would cost something at every step.
//! Its unused slots are passed over here instead, so they may name cells that are gone.

use super::cell::{HeapAddress, HeapContent, Pointers};
use super::code::{ClosureOp, CodeId, EnvironmentSlot};
use super::constants::ConstantFinder;
use super::marker::Marker;
use super::stack::Continuation;
use super::{Control, HeapMachine};
use crate::term::{DefinitionId, Name};

impl HeapMachine {
    /// A marker that starts from the roots as they are now.
    pub(super) fn marker(&self) -> Marker {
        let mut finder = self.constant_finder();
        let mut roots = self.held_by_control(&mut finder).into_vec();
        roots.extend(self.stack.pointers());
        for (continuation, _) in self.stack.frames() {
            if finder.has_found_all() {
                break;
            }
            self.search_frame(continuation, &mut finder, &mut roots);
        }
        roots.extend(self.held_by_result(&mut finder));
        roots.extend(self.permanent_constants().iter().map(|&(_, at)| at));
        Marker::new(roots, finder)
    }

    pub(super) fn constant_finder(&self) -> ConstantFinder {
        let collectable: &[_] = if self.tuning.trims {
            &self.constants
        } else {
            &[]
        };
        ConstantFinder::new(self.compiled.mentions.clone(), collectable)
    }

    /// Without trimming, a constant is a root from its first use on.
    pub(super) fn permanent_constants(&self) -> &[(DefinitionId, HeapAddress)] {
        if self.tuning.trims {
            &[]
        } else {
            &self.constants
        }
    }

    /// The variables of its environment that `code` keeps alive, last first.
    pub(super) fn kept_variables(&self, code: CodeId) -> Vec<(Name, EnvironmentSlot)> {
        let code = &self.compiled[code];
        self.compiled.kept(&[&code.term], &code.scope)
    }

    pub(super) fn held_by_control(&self, finder: &mut ConstantFinder) -> Pointers {
        let mut held = Pointers::new();
        match &self.control {
            Control::Code(code, environment) => {
                let kept = self.kept_variables(*code);
                held.extend(kept.iter().rev().map(|(_, slot)| environment[slot.0]));
                finder.search_code(*code, &mut held);
            }
            Control::Cell(at) => held.push(*at),
            Control::Value(value) => {
                held.extend_from_slice(&value.pointers);
                finder.search_head(&value.head, &mut held);
            }
        }
        held
    }

    pub(super) fn held_by_frame(
        &self,
        continuation: &Continuation,
        pointers: &[HeapAddress],
        finder: &mut ConstantFinder,
    ) -> Pointers {
        let mut held = Pointers::from_slice(pointers);
        self.search_frame(continuation, finder, &mut held);
        held
    }

    pub(super) fn held_by_result(&self, finder: &mut ConstantFinder) -> Pointers {
        let mut held = Pointers::new();
        if let Some(finishing) = &self.finishing {
            held.extend_from_slice(&finishing.value.pointers);
            finder.search_head(&finishing.value.head, &mut held);
        }
        held
    }

    /// Finds the constants that a frame's code can reach.
    fn search_frame(
        &self,
        continuation: &Continuation,
        finder: &mut ConstantFinder,
        found: &mut impl Extend<HeapAddress>,
    ) {
        match continuation {
            Continuation::Argument | Continuation::Update => {}
            Continuation::First(code) => {
                if let ClosureOp::BuiltIn { others, .. } = &self.compiled[*code].op {
                    for &operand in others {
                        finder.search_code(operand, found);
                    }
                }
            }
            Continuation::Second(_, head) | Continuation::Retry(head) => {
                finder.search_head(head, found)
            }
        }
    }
}

pub fn held_by_cell(content: &HeapContent, finder: &mut ConstantFinder) -> Pointers {
    let mut held = Pointers::from_slice(content.pointers());
    finder.search_content(content, &mut held);
    held
}
