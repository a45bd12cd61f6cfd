//! Names for the positions of a node's children. A *route* is a list of such positions.

/// `f` in `f a`
pub const FUNCTION: usize = 0;
/// `a` in `f a`
pub const ARGUMENT: usize = 1;

/// `e` in `λx. e`
pub const LAMBDA_BODY: usize = 0;

/// `a` in `let x = a in e`
pub const LET_BOUND: usize = 0;
/// `e` in `let x = a in e`
pub const LET_BODY: usize = 1;
