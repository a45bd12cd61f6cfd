//! A stack whose lower part is in shared pages.

use std::rc::Rc;

const ITEMS_A_PAGE: usize = 256;

#[derive(Clone)]
pub struct PagedStack<T> {
    pages: Vec<Rc<[T]>>,
    /// The items above the pages, of which there is one unless the stack is empty. It has room for
    /// two pages, so that pushing and popping in turn moves none.
    top: Vec<T>,
}

impl<T> Default for PagedStack<T> {
    fn default() -> Self {
        PagedStack {
            pages: Vec::new(),
            top: Vec::new(),
        }
    }
}

impl<T: Clone> PagedStack<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.pages.len() * ITEMS_A_PAGE + self.top.len()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.top.len() == 2 * ITEMS_A_PAGE {
            self.put_page_away();
        }
        self.top.push(item);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top.len() == 1 && !self.pages.is_empty() {
            self.fetch_page();
        }
        self.top.pop()
    }

    #[cold]
    fn put_page_away(&mut self) {
        self.pages.push(self.top.drain(..ITEMS_A_PAGE).collect());
    }

    #[cold]
    fn fetch_page(&mut self) {
        if let Some(page) = self.pages.pop() {
            self.top.splice(..0, page.iter().cloned());
        }
    }

    #[inline(always)]
    pub fn last(&self) -> Option<&T> {
        self.top.last()
    }

    #[inline(always)]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.top.last_mut()
    }

    /// The item that has `above` others on top of it.
    #[inline(always)]
    pub fn under(&self, above: usize) -> &T {
        if above < self.top.len() {
            return &self.top[self.top.len() - 1 - above];
        }
        let index = self.len() - 1 - above;
        &self.pages[index / ITEMS_A_PAGE][index % ITEMS_A_PAGE]
    }

    pub fn downwards(&self) -> impl Iterator<Item = &T> {
        let paged = self.pages.iter().flat_map(|page| page.iter());
        paged.chain(&self.top).rev()
    }

    pub fn clear(&mut self) {
        self.pages.clear();
        self.top.clear();
    }

    pub fn bytes(&self) -> usize {
        self.len() * size_of::<T>()
    }

    pub fn unshared_bytes(&self) -> usize {
        super::unshared_bytes(&self.pages) + size_of_val(&self.top[..])
    }
}
