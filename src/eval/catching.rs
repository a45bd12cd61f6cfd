//! An error, and the `try` that catches it.

use super::link::{Waiter, links};
use super::transfers::Next;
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
        let Some((callee, link)) = links(&self.stack, self.base)
            .find(|(_, link)| link.waiter() == Waiter::Call && link.resume() == waits_at)
        else {
            return Err(Halt::End(end));
        };
        let base = callee - link.distance();
        let triple = self.build(triple);
        for (above, link) in links(&self.stack, self.base).take_while(|&(above, _)| above > callee)
        {
            // A thunk that was being evaluated has lost its body to a black hole. It becomes
            // `throw triple`, so that it fails alike when it is next needed.
            if link.has_thunk() {
                let header = Word::header(ObjectKind::Thunk, throw, 1);
                self.heap.overwrite(self.stack[above - 2], header, triple);
            }
        }
        let result = self.build(&Template::caught(Template::Existing(triple)));
        Ok(Next::Evaluate(result, base))
    }
}
