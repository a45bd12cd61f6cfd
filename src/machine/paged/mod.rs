//! Collections whose clones share what neither has changed.
//!
//! Their items lie in reference-counted *pages*. A clone copies only the list of pages, and a page
//! is copied when it is first written afterwards. So a checkpoint of a machine costs what was
//! written since the one before.

mod stack;
#[cfg(test)]
mod tests;
mod vector;

use std::rc::Rc;

pub use stack::PagedStack;
pub use vector::PagedVector;

/// The memory of a list of pages, and of those pages that no clone shares.
fn unshared_bytes<P: ?Sized>(pages: &[Rc<P>]) -> usize {
    let own = pages.iter().filter(|page| Rc::strong_count(page) == 1);
    size_of_val(pages) + own.map(|page| size_of_val(&**page)).sum::<usize>()
}
