//! The stack of continuations.

use super::cell::{HeapAddress, Pointers, ValueHead};
use super::code::CodeId;

/// What is to be done with the next value.
#[derive(Clone, Debug)]
pub enum Continuation {
    /// Apply it to the frame's one pointer.
    Argument,
    /// Write it to the frame's one pointer.
    Update,
    /// It is the first operand of this built-in. The pointers are the environment of the others.
    First(CodeId),
    /// It is the second. The head and the pointers are the value of the first.
    Second(CodeId, ValueHead),
    /// It was needed by a call, which the head and the pointers are; try that again.
    Retry(ValueHead),
}

#[derive(Clone, Default)]
pub struct Stack {
    /// Each with the place where its pointers start.
    frames: Vec<(Continuation, usize)>,
    /// The pointers of all frames in a row, which is Grange's stack N: the roots that the stack holds.
    pub pointers: Vec<HeapAddress>,
}

impl Stack {
    pub fn push(
        &mut self,
        continuation: Continuation,
        pointers: impl IntoIterator<Item = HeapAddress>,
    ) {
        self.frames.push((continuation, self.pointers.len()));
        self.pointers.extend(pointers);
    }

    pub fn top(&self) -> Option<(&Continuation, &[HeapAddress])> {
        self.frames
            .last()
            .map(|(continuation, start)| (continuation, &self.pointers[*start..]))
    }

    /// Removes the top frame, and gives its pointers.
    pub fn pop(&mut self) -> Pointers {
        let start = self.frames.pop().map_or(0, |(_, start)| start);
        let pointers = Pointers::from_slice(&self.pointers[start..]);
        self.pointers.truncate(start);
        pointers
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// From the top down.
    pub fn frames(&self) -> impl Iterator<Item = (&Continuation, &[HeapAddress])> {
        self.frames
            .iter()
            .rev()
            .scan(self.pointers.len(), |end, (continuation, start)| {
                Some((
                    continuation,
                    &self.pointers[*start..std::mem::replace(end, *start)],
                ))
            })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.frames[..]) + size_of_val(&self.pointers[..])
    }
}
