//! Room on the stack, for recursion over terms as deep as the user cares to write them.

/// Runs `recurse` on a fresh stack segment when the current one is nearly full. Every recursion
/// over data whose depth the user controls goes through here.
pub fn deep<T>(recurse: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, recurse)
}

/// A term this small cannot recurse past the margin that [`deep`] keeps.
pub const SHALLOW: u64 = 48;
