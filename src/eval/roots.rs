//! Where a collection starts from: the globals, the unwritten parts of the result, and the live
//! slots of the stack.

use super::Evaluator;
use super::code::Code;
use super::collector::Collection;
use super::link::{FIRST_BASE, Link, Waiter};
use super::word::Word;

impl Evaluator<'_> {
    /// The innermost frame has `filled` slots.
    pub(super) fn collect(&mut self, filled: usize) {
        let mut collection = Collection::start(&mut self.heap);
        let entered = &mut self.stack[self.base..][..filled];
        for word in entered
            .iter_mut()
            .chain(&mut self.globals)
            .chain(&mut self.roots)
        {
            *word = collection.keep(*word);
        }
        let frames = keep_stack(&mut collection, self.code, &mut self.stack, self.base);
        collection.finish(self.globals.len() + self.roots.len(), frames);
    }
}

/// Keeps what the frames before `base` need, and gives how many it has looked at. A minor
/// collection stops at a settled link, so a deep stack is not walked again and again.
fn keep_stack(
    collection: &mut Collection,
    code: &Code,
    stack: &mut [Word],
    mut base: usize,
) -> usize {
    let mut frames = 0;
    let mut outermost_young = base;
    while base > FIRST_BASE {
        let link = Link::before(stack, base);
        if link.is_settled() && !collection.is_major {
            break;
        }
        stack[base - 1] = link.with_settled(false).into();
        let waiter = base - link.distance();
        if keep_frame(collection, code, &mut stack[waiter..base - 1], link) {
            outermost_young = waiter;
        }
        base = waiter;
        frames += 1;
    }
    let mut settled = outermost_young;
    while settled > base {
        let link = Link::before(stack, settled);
        stack[settled - 1] = link.with_settled(true).into();
        settled -= link.distance();
    }
    frames
}

/// Keeps the live slots of the frame that waits at `link`, and says whether any stays young.
#[inline(always)]
fn keep_frame(collection: &mut Collection, code: &Code, frame: &mut [Word], link: Link) -> bool {
    let length = frame.len();
    let mut has_young = false;
    if link.is(Waiter::Call) || link.is(Waiter::Retry) {
        for &slot in &code.live[link.resume() as usize] {
            // The slot that a call's result goes to is live, but for now it holds the link.
            if (slot as usize) < length {
                has_young |= keep_slot(collection, &mut frame[slot as usize]);
            }
        }
    }
    if link.has_thunk() {
        has_young |= keep_slot(collection, &mut frame[length - 1]);
    }
    if link.is(Waiter::Apply) {
        for argument in frame {
            has_young |= keep_slot(collection, argument);
        }
    }
    has_young
}

#[inline(always)]
fn keep_slot(collection: &mut Collection, slot: &mut Word) -> bool {
    *slot = collection.keep(*slot);
    collection.is_young(*slot)
}
