//! The stack is frames with a *link* before each, which says what waits for that frame's value.
//!
//! A frame's *base* is the place of its first slot. A link has the kind of waiter in its lowest
//! 3 bits, then a bit for the collector, then 28 for the distance back to the waiter's base, and
//! in the highest 32 the instruction that the waiter goes on with.

use super::code::Pc;
use super::word::Word;

/// The base of the outermost frame. The link before it stops the run.
pub const FIRST_BASE: usize = 1;

const SETTLED: u64 = 1 << 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiter {
    /// A body that has made a call. The value takes the place of the link.
    Call,
    /// A body whose instruction has met the thunk that is before the link. The thunk is updated,
    /// and the instruction finds the value there.
    Retry,
    /// Only the thunk before the link. The value goes on to the link before that.
    Update,
    /// Arguments for the value, which are all the slots of the frame before the link.
    Apply,
    Stop,
}

#[derive(Clone, Copy)]
pub struct Link(u64);

impl Link {
    #[inline(always)]
    pub fn new(waiter: Waiter, resume: Pc, distance: usize) -> Link {
        Link(u64::from(resume) << 32 | (distance as u64) << 4 | waiter as u64)
    }

    #[inline(always)]
    pub fn before(stack: &[Word], base: usize) -> Link {
        Link(stack[base - 1].bits())
    }

    #[inline(always)]
    pub fn is(self, waiter: Waiter) -> bool {
        self.0 & 7 == waiter as u64
    }

    pub fn waiter(self) -> Waiter {
        match self.0 & 7 {
            0 => Waiter::Call,
            1 => Waiter::Retry,
            2 => Waiter::Update,
            3 => Waiter::Apply,
            _ => Waiter::Stop,
        }
    }

    #[inline(always)]
    pub fn resume(self) -> Pc {
        (self.0 >> 32) as Pc
    }

    #[inline(always)]
    pub fn distance(self) -> usize {
        (self.0 as u32 >> 4) as usize
    }

    #[inline]
    pub fn has_thunk(self) -> bool {
        self.is(Waiter::Retry) || self.is(Waiter::Update)
    }

    /// The instruction that waits, if one does.
    pub fn instruction(self) -> Option<Pc> {
        match self.waiter() {
            Waiter::Call => self.resume().checked_sub(1),
            Waiter::Retry => Some(self.resume()),
            Waiter::Update | Waiter::Apply | Waiter::Stop => None,
        }
    }

    /// Whether the collector has found that the stack before it points only at old objects. No
    /// frame there can run while the link stands, so that stays true.
    #[inline]
    pub fn is_settled(self) -> bool {
        self.0 & SETTLED != 0
    }

    #[inline]
    pub fn with_settled(self, is_settled: bool) -> Link {
        Link(self.0 & !SETTLED | if is_settled { SETTLED } else { 0 })
    }
}

impl From<Link> for Word {
    #[inline(always)]
    fn from(link: Link) -> Word {
        Word::of_bits(link.0)
    }
}

/// The links from the frame at `base` outwards, each with the base of the frame after it.
pub fn links(stack: &[Word], mut base: usize) -> impl Iterator<Item = (usize, Link)> {
    std::iter::from_fn(move || {
        let link = Link::before(stack, base);
        if link.is(Waiter::Stop) {
            return None;
        }
        let after = base;
        base -= link.distance();
        Some((after, link))
    })
}
