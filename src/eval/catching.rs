//! An error, and the `try` that catches it.

use super::run::{Next, UPDATE};
use super::word::{BodyId, ObjectKind, Word};
use super::{Evaluator, Halt};
use crate::machine::End;
use crate::machine::values::Template;
use crate::term::Prim;

impl Evaluator<'_> {
    /// Drops the frames above the innermost `try` that waits, and has it give the error as its
    /// result. If there is none, the run comes to this `end`.
    #[cold]
    pub(super) fn catch(&mut self, triple: &Template<Word>, end: End) -> Result<Next, Halt> {
        let BodyId(attempt) = self.code.built_ins[Prim::Try as usize];
        let BodyId(throw) = self.code.built_ins[Prim::Throw as usize];
        let waits_at = self.code.bodies[attempt as usize].entry;
        let Some(place) = self
            .frames
            .iter()
            .rposition(|frame| frame.resume == waits_at)
        else {
            return Err(Halt::End(end));
        };
        let triple = self.build(triple);
        let base = self.frames[place].base as usize;
        for frame in self.frames.drain(place..) {
            // A thunk that was being evaluated has lost its body to a black hole. It becomes
            // `throw triple`, so that it fails alike when it is next needed.
            if frame.resume == UPDATE
                && let Some(at) = self.stack[frame.base as usize].as_pointer()
            {
                self.heap.words[at] = Word::header(ObjectKind::Thunk, throw, 1);
                self.heap.words[at + 1] = triple;
            }
        }
        let result = self.build(&Template::caught(Template::Existing(triple)));
        Ok(Next::Evaluate(result, base))
    }
}
