//! A running count of the bytes that terms and large integers hold on this thread.
//!
//! Terms share memory, so their size says little about it; the memory limit reads this instead.

use std::cell::Cell;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static EVER: Cell<usize> = const { Cell::new(0) };
}

#[inline]
pub(super) fn claim(bytes: usize) {
    LIVE.set(LIVE.get() + bytes);
    EVER.set(EVER.get().wrapping_add(bytes));
}

#[inline]
pub(super) fn release(bytes: usize) {
    LIVE.set(LIVE.get().saturating_sub(bytes));
}

#[inline]
pub fn live_bytes() -> usize {
    LIVE.get()
}

/// All bytes claimed so far, wrapping around. The difference of two readings measures work done.
#[inline]
pub fn claimed_bytes() -> usize {
    EVER.get()
}
