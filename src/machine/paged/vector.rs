//! A vector in shared pages.

use std::array;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// With smaller pages a clone costs more, and with larger ones each scattered write does.
const ITEMS_A_PAGE: usize = 128;

type Page<T> = [T; ITEMS_A_PAGE];

/// It grows a page at a time, and what has not been written is the default.
#[derive(Clone, Default)]
pub struct PagedVector<T> {
    pages: Vec<Rc<Page<T>>>,
}

impl<T: Clone + Default> PagedVector<T> {
    /// Makes sure that there is an item at `index`.
    #[inline]
    pub fn grow_to(&mut self, index: usize) {
        while self.pages.len() <= index / ITEMS_A_PAGE {
            self.pages.push(Rc::new(array::from_fn(|_| T::default())));
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        let page = self.pages.get(index / ITEMS_A_PAGE)?;
        Some(&page[index % ITEMS_A_PAGE])
    }

    pub fn bytes(&self) -> usize {
        self.pages.len() * size_of::<Page<T>>()
    }

    pub fn unshared_bytes(&self) -> usize {
        super::unshared_bytes(&self.pages)
    }
}

impl<T> Index<usize> for PagedVector<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.pages[index / ITEMS_A_PAGE][index % ITEMS_A_PAGE]
    }
}

impl<T: Clone> IndexMut<usize> for PagedVector<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let page = &mut self.pages[index / ITEMS_A_PAGE];
        let items = if Rc::get_mut(page).is_some() {
            Rc::get_mut(page).expect("the page is not shared")
        } else {
            unshare(page)
        };
        &mut items[index % ITEMS_A_PAGE]
    }
}

/// Kept out of line, so that a write to a page of one's own is only a few instructions.
#[cold]
#[inline(never)]
fn unshare<T: Clone>(page: &mut Rc<Page<T>>) -> &mut Page<T> {
    Rc::make_mut(page)
}
