//! The stack of continuations (Grange 3.4.4).
//!
//! A *frame* is a continuation together with the pointers that it needs. Whenever the control
//! becomes a value, the top frame says what is to be done with it.

use super::cell::{HeapAddress, Pointers, ValueHead};
use super::code::CodeId;

/// What is to be done with the next value.
#[derive(Clone, Debug)]
pub enum Continuation {
    /// Apply it to the frame's one pointer.
    Argument,
    /// It is the value of the thunk at the frame's one pointer: write it there.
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
    /// The pointers of all frames in a row, which is Grange's stack N: the roots that the stack
    /// holds.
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
        let mut end = self.pointers.len();
        self.frames.iter().rev().map(move |(continuation, start)| {
            let pointers = &self.pointers[*start..end];
            end = *start;
            (continuation, pointers)
        })
    }

    /// From the top down, each with its place counted from the bottom.
    pub fn numbered_frames(
        &self,
    ) -> impl Iterator<Item = (usize, (&Continuation, &[HeapAddress]))> {
        (0..self.depth()).rev().zip(self.frames())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.frames[..]) + size_of_val(&self.pointers[..])
    }
}
