//! How far a subterm is known to be reduced.
//!
//! Facts are a cache. They may spare the search for a redex some work, but never change its result.

/// What a search has found out about a subterm, kept so that it is not searched again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Facts(u8);

impl Facts {
    pub const NONE: Facts = Facts(0);
    /// Its head waits for a variable, and applying it to more arguments will not change that.
    pub const NEUTRAL: Facts = Facts(1);
    /// Call by value has nothing left to do in it.
    pub const VALUE: Facts = Facts(2);
    /// It has no redex, except perhaps in branches that wait for a variable.
    pub const SETTLED: Facts = Facts(Facts::VALUE.0 | 4);
    /// It has no redex at all.
    pub const NORMAL: Facts = Facts(Facts::SETTLED.0 | 8);
    /// A step of parallel reduction contracts nothing in it.
    pub const DEVELOPED: Facts = Facts(16);

    #[inline]
    pub fn has(self, wanted: Facts) -> bool {
        self.0 & wanted.0 == wanted.0
    }

    #[inline]
    pub fn with(self, more: Facts) -> Facts {
        Facts(self.0 | more.0)
    }
}
