//! The stack of continuations (Grange 3.4.4).
//!
//! A *frame* is a continuation together with the pointers that it needs. Whenever the control
//! becomes a value, the top frame says what is to be done with it.

use super::cell::{HeapAddress, Pointers, ValueHead};
use super::code::CodeId;
use crate::machine::paged::PagedStack;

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
    frames: PagedStack<(Continuation, Pointers)>,
}

impl Stack {
    pub fn push(
        &mut self,
        continuation: Continuation,
        pointers: impl IntoIterator<Item = HeapAddress>,
    ) {
        self.frames
            .push((continuation, pointers.into_iter().collect()));
    }

    pub fn top(&self) -> Option<(&Continuation, &[HeapAddress])> {
        let (continuation, pointers) = self.frames.last()?;
        Some((continuation, pointers))
    }

    /// Removes the top frame, and gives its pointers.
    pub fn pop(&mut self) -> Pointers {
        self.frames
            .pop()
            .map(|(_, pointers)| pointers)
            .unwrap_or_default()
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// From the top down.
    pub fn frames(&self) -> impl Iterator<Item = (&Continuation, &[HeapAddress])> {
        let frames = self.frames.downwards();
        frames.map(|(continuation, pointers)| (continuation, &pointers[..]))
    }

    /// The pointers of all frames from the top down, which are Grange's stack N: the roots that the
    /// stack holds.
    pub fn pointers(&self) -> impl Iterator<Item = HeapAddress> {
        self.frames()
            .flat_map(|(_, pointers)| pointers.iter().rev().copied())
    }

    /// From the top down, each with its place counted from the bottom.
    pub fn numbered_frames(
        &self,
    ) -> impl Iterator<Item = (usize, (&Continuation, &[HeapAddress]))> {
        (0..self.depth()).rev().zip(self.frames())
    }

    pub fn bytes(&self) -> usize {
        self.frames.bytes()
    }

    pub fn unshared_bytes(&self) -> usize {
        self.frames.unshared_bytes()
    }
}
