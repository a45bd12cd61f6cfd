//! A vector in shared pages.

use std::array;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// With smaller pages a clone costs more, and with larger ones each scattered write does.
const ITEMS_A_PAGE: usize = 128;

type Page<T> = [T; ITEMS_A_PAGE];

/// This many items at the start are not shared. Most states have no more, and finding a page would
/// be much of the cost of each step, while copying these is little of that of a checkpoint.
const OWNED_ITEMS: usize = 8 * ITEMS_A_PAGE;

/// It grows a page at a time, and what has not been written is the default.
#[derive(Clone, Default)]
pub struct PagedVector<T> {
    owned: Vec<T>,
    pages: Vec<Rc<Page<T>>>,
}

/// The page of an item that is not owned, and its place there.
#[inline(always)]
fn place_of(index: usize) -> (usize, usize) {
    let index = index.wrapping_sub(OWNED_ITEMS);
    (index / ITEMS_A_PAGE, index % ITEMS_A_PAGE)
}

impl<T: Clone + Default> PagedVector<T> {
    /// Makes sure that there is an item at `index`.
    #[inline]
    pub fn grow_to(&mut self, index: usize) {
        while self.len() <= index {
            if self.owned.len() < OWNED_ITEMS {
                self.owned.resize(self.len() + ITEMS_A_PAGE, T::default());
            } else {
                self.pages.push(Rc::new(array::from_fn(|_| T::default())));
            }
        }
    }

    #[inline]
    fn len(&self) -> usize {
        self.owned.len() + self.pages.len() * ITEMS_A_PAGE
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len()).then(|| &self[index])
    }

    pub fn bytes(&self) -> usize {
        self.len() * size_of::<T>()
    }

    /// The bytes that no clone shares.
    pub fn unshared_bytes(&self) -> usize {
        size_of_val(&self.owned[..]) + super::unshared_bytes(&self.pages)
    }
}

impl<T> Index<usize> for PagedVector<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        if index < self.owned.len() {
            return &self.owned[index];
        }
        let (page, place) = place_of(index);
        &self.pages[page][place]
    }
}

impl<T: Clone> IndexMut<usize> for PagedVector<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        if index < self.owned.len() {
            return &mut self.owned[index];
        }
        let (page, place) = place_of(index);
        let page = &mut self.pages[page];
        // `Rc::make_mut` alone is a call each time.
        let items = if Rc::get_mut(page).is_some() {
            Rc::get_mut(page).expect("the page is not shared")
        } else {
            unshare(page)
        };
        &mut items[place]
    }
}

/// Kept out of line, so that a write to a page of one's own is only a few instructions.
#[cold]
#[inline(never)]
fn unshare<T: Clone>(page: &mut Rc<Page<T>>) -> &mut Page<T> {
    Rc::make_mut(page)
}
