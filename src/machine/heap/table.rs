//! Cells by their addresses, and sets of addresses.
//!
//! Addresses that are close together lie in one *page*. A clone of a table shares its pages until
//! they are written, which is what keeps a checkpoint cheap. They are counted atomically, since the
//! collector's thread reads them.

use std::collections::hash_map::Entry;
use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cell::{HeapAddress, HeapCell};

const ADDRESSES_A_PAGE: usize = u64::BITS as usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PageNumber(u64);

/// The page of an address, and its offset in that page.
#[inline]
fn locate(at: HeapAddress) -> (PageNumber, usize) {
    let size = ADDRESSES_A_PAGE as u64;
    (PageNumber(at.0 / size), (at.0 % size) as usize)
}

/// Most addresses soon lose their cells, so a page has room only for those that are there.
#[derive(Clone)]
struct Page {
    /// For each offset, the place of its cell in `cells`, or [`Page::VACANT`].
    places: [u8; ADDRESSES_A_PAGE],
    cells: Vec<HeapCell>,
}

impl Default for Page {
    fn default() -> Page {
        Page {
            places: [Page::VACANT; ADDRESSES_A_PAGE],
            cells: Vec::new(),
        }
    }
}

impl Page {
    const VACANT: u8 = u8::MAX;

    #[inline]
    fn get(&self, offset: usize) -> Option<&HeapCell> {
        self.cells.get(usize::from(self.places[offset]))
    }

    fn insert(&mut self, offset: usize, cell: HeapCell) -> Option<HeapCell> {
        if let Some(old) = self.cells.get_mut(usize::from(self.places[offset])) {
            return Some(mem::replace(old, cell));
        }
        self.places[offset] = self.cells.len() as u8;
        self.cells.push(cell);
        None
    }

    fn iter(&self) -> impl Iterator<Item = (usize, &HeapCell)> {
        (0..ADDRESSES_A_PAGE).filter_map(|offset| Some((offset, self.get(offset)?)))
    }

    fn bytes(&self) -> usize {
        size_of::<Page>() + self.cells.capacity() * size_of::<HeapCell>()
    }
}

#[derive(Clone, Default)]
pub struct CellTable {
    pages: FxHashMap<PageNumber, Arc<Page>>,
    count: usize,
    /// The memory that cells hold outside the pages.
    extra_bytes: usize,
}

impl CellTable {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn get(&self, at: HeapAddress) -> Option<&HeapCell> {
        let (number, offset) = locate(at);
        self.pages.get(&number)?.get(offset)
    }

    /// Says whether the address is new to the table.
    pub fn insert(&mut self, at: HeapAddress, cell: HeapCell) -> bool {
        let (number, offset) = locate(at);
        self.extra_bytes += cell.content.extra_bytes();
        let page = Arc::make_mut(self.pages.entry(number).or_default());
        let Some(replaced) = page.insert(offset, cell) else {
            self.count += 1;
            return true;
        };
        self.extra_bytes -= replaced.content.extra_bytes();
        false
    }

    /// Takes all the cells of `newer`, in place of its own at the same addresses.
    pub fn absorb(&mut self, newer: CellTable) {
        self.count += newer.count;
        self.extra_bytes += newer.extra_bytes;
        for (number, page) in newer.pages {
            let own = match self.pages.entry(number) {
                Entry::Occupied(own) => Arc::make_mut(own.into_mut()),
                Entry::Vacant(vacant) => {
                    vacant.insert(page);
                    continue;
                }
            };
            for (offset, cell) in page.iter() {
                if let Some(replaced) = own.insert(offset, cell.clone()) {
                    self.count -= 1;
                    self.extra_bytes -= replaced.content.extra_bytes();
                }
            }
        }
    }

    pub fn remove_all(&mut self, condemned: &AddressSet) {
        for (number, &offsets) in &condemned.pages {
            let Some(page) = self.pages.remove(number) else {
                continue;
            };
            let mut kept = Page::default();
            let most_kept = page
                .cells
                .len()
                .saturating_sub(offsets.count_ones() as usize);
            kept.cells.reserve_exact(most_kept);
            for (offset, cell) in page.iter() {
                if offsets & (1 << offset) == 0 {
                    kept.insert(offset, cell.clone());
                } else {
                    self.count -= 1;
                    self.extra_bytes -= cell.content.extra_bytes();
                }
            }
            if !kept.cells.is_empty() {
                self.pages.insert(*number, Arc::new(kept));
            }
        }
        // Going through the pages costs the room that there is for them.
        self.pages.shrink_to(2 * self.pages.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = (HeapAddress, &HeapCell)> {
        self.pages.iter().flat_map(|(number, page)| {
            let first = number.0 * ADDRESSES_A_PAGE as u64;
            page.iter()
                .map(move |(offset, cell)| (HeapAddress(first + offset as u64), cell))
        })
    }

    fn directory_bytes(&self) -> usize {
        self.pages.capacity() * (size_of::<(PageNumber, Arc<Page>)>() + 1)
    }

    pub fn bytes(&self) -> usize {
        let pages = self.pages.len() * size_of::<Page>();
        self.directory_bytes() + pages + self.count * size_of::<HeapCell>() + self.extra_bytes
    }

    pub fn unshared_bytes(&self) -> usize {
        let extra_a_cell = self.extra_bytes.checked_div(self.count).unwrap_or(0);
        let own = self
            .pages
            .values()
            .filter(|page| Arc::strong_count(page) == 1);
        let pages = own.map(|page| page.bytes() + page.cells.len() * extra_a_cell);
        self.directory_bytes() + pages.sum::<usize>()
    }
}

/// One bit for each address.
#[derive(Clone, Default)]
pub struct AddressSet {
    pages: FxHashMap<PageNumber, u64>,
    count: usize,
}

impl AddressSet {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn contains(&self, at: HeapAddress) -> bool {
        let (number, offset) = locate(at);
        let offsets = self.pages.get(&number);
        offsets.is_some_and(|offsets| offsets & (1 << offset) != 0)
    }

    pub fn insert(&mut self, at: HeapAddress) {
        let (number, offset) = locate(at);
        let offsets = self.pages.entry(number).or_default();
        self.count += usize::from(*offsets & (1 << offset) == 0);
        *offsets |= 1 << offset;
    }

    pub fn bytes(&self) -> usize {
        self.pages.capacity() * size_of::<(PageNumber, u64)>()
    }
}

impl FromIterator<HeapAddress> for AddressSet {
    fn from_iter<I: IntoIterator<Item = HeapAddress>>(addresses: I) -> AddressSet {
        let mut set = AddressSet::default();
        for at in addresses {
            set.insert(at);
        }
        set
    }
}
