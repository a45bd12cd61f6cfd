//! Interned names.

use std::cell::RefCell;
use std::fmt;

use rustc_hash::FxHashMap;

/// A name, compared and copied as a number. Spellings live as long as the process.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

#[derive(Default)]
struct Table {
    names: FxHashMap<&'static str, Name>,
    spellings: Vec<&'static str>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

impl Name {
    pub fn new(spelling: &str) -> Name {
        TABLE.with_borrow_mut(|table| {
            if let Some(&name) = table.names.get(spelling) {
                return name;
            }
            let (name, spelling) = (Name(table.spellings.len() as u32), &*String::leak(spelling.into()));
            table.spellings.push(spelling);
            table.names.insert(spelling, name);
            name
        })
    }

    pub fn as_str(self) -> &'static str {
        TABLE.with_borrow(|table| table.spellings[self.0 as usize])
    }

    pub fn number(self) -> u32 {
        self.0
    }

    /// The spelling up to the first prime.
    pub fn stem(self) -> &'static str {
        self.as_str().split('\'').next().unwrap_or_default()
    }

    /// The `n`th other spelling of this name, from 1: `x'`, `x''`, `x'3`, `x'4`, …
    pub fn variant(self, n: usize) -> Name {
        let stem = self.stem();
        // A numeral that the user bound as a name would not read back with a prime after it.
        let stem = if stem.starts_with(|c: char| c.is_alphabetic() || c == '_') { stem } else { "n" };
        Name::new(&if n <= 2 { format!("{stem}{}", "'".repeat(n)) } else { format!("{stem}'{n}") })
    }

    /// This name or, if that is `taken`, its first variant that is not.
    pub fn avoiding(self, mut taken: impl FnMut(Name) -> bool) -> Name {
        let mut candidates = std::iter::once(self).chain((1..).map(|n| self.variant(n)));
        candidates.find(|&candidate| !taken(candidate)).unwrap_or(self)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
