//! The set of free variables that every term carries, so that a substitution can skip a subterm
//! without looking inside it.
//!
//! Names are numbered as they are first met. The first 64 are *early*, and each has a bit in a
//! machine word. The rest are *late*, and are listed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Name, Term, deep};

/// More names than this are not listed, or a long application of distinct variables would take
/// quadratic space.
const MOST_LISTED: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct FreeVariables {
    /// One bit for each of the first 64 names that were interned.
    early: u64,
    late: Option<Rc<Late>>,
}

#[derive(Debug)]
enum Late {
    /// Sorted, and not empty.
    Listed(Vec<Name>),
    TooMany,
}

/// The bit of an early name, or 0 for a late one.
#[inline]
fn bit(name: Name) -> u64 {
    1u64.checked_shl(name.number()).unwrap_or(0)
}

impl FreeVariables {
    pub fn only(name: Name) -> Self {
        FreeVariables {
            early: bit(name),
            late: (bit(name) == 0).then(|| Rc::new(Late::Listed(vec![name]))),
        }
    }

    /// `None` when the set is too large to say.
    #[inline]
    pub fn contains(&self, name: Name) -> Option<bool> {
        match (bit(name), self.late.as_deref()) {
            (0, Some(Late::Listed(names))) => Some(names.contains(&name)),
            (0, Some(Late::TooMany)) => None,
            (bit, _) => Some(self.early & bit != 0),
        }
    }

    /// `None` when the set is too large to say.
    pub fn names(&self) -> Option<Vec<Name>> {
        let late: &[Name] = match self.late.as_deref() {
            Some(Late::TooMany) => return None,
            Some(Late::Listed(names)) => names,
            None => &[],
        };
        let mut names = Vec::new();
        let mut bits = self.early;
        while bits != 0 {
            names.push(Name::numbered(bits.trailing_zeros()));
            // This clears the lowest bit that is set.
            bits &= bits - 1;
        }
        names.extend_from_slice(late);
        Some(names)
    }

    pub fn is_empty(&self) -> bool {
        self.early == 0 && self.late.is_none()
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let late = match (&self.late, &other.late) {
            (None, late) | (late, None) => late.clone(),
            (Some(left), Some(right)) => Some(merge(left, right)),
        };
        FreeVariables {
            early: self.early | other.early,
            late,
        }
    }

    #[inline]
    pub fn without(&self, bound: &[Name]) -> Self {
        let late = match self.late.as_deref() {
            Some(Late::Listed(names)) if names.iter().any(|name| bound.contains(name)) => {
                let rest: Vec<Name> = names
                    .iter()
                    .copied()
                    .filter(|name| !bound.contains(name))
                    .collect();
                (!rest.is_empty()).then(|| Rc::new(Late::Listed(rest)))
            }
            _ => self.late.clone(),
        };
        FreeVariables {
            early: bound
                .iter()
                .fold(self.early, |bits, &name| bits & !bit(name)),
            late,
        }
    }
}

/// The union of two sets of late names. If one holds the other, it is shared and not copied.
fn merge(left: &Rc<Late>, right: &Rc<Late>) -> Rc<Late> {
    match (&**left, &**right) {
        (Late::TooMany, _) => left.clone(),
        (_, Late::TooMany) => right.clone(),
        (Late::Listed(a), Late::Listed(b)) if b.iter().all(|name| a.contains(name)) => left.clone(),
        (Late::Listed(a), Late::Listed(b)) if a.iter().all(|name| b.contains(name)) => {
            right.clone()
        }
        (Late::Listed(a), Late::Listed(b)) => {
            let mut names = [a.as_slice(), b].concat();
            names.sort_unstable();
            names.dedup();
            if names.len() > MOST_LISTED {
                Rc::new(Late::TooMany)
            } else {
                Rc::new(Late::Listed(names))
            }
        }
    }
}

impl Term {
    /// Whether it is known to have no free variable.
    pub fn is_closed(&self) -> bool {
        self.0.free.is_empty()
    }

    /// Whether `name` occurs free. The term is searched only if its set is too large to say.
    pub fn has_free(&self, name: Name) -> bool {
        if let Some(is_free) = self.0.free.contains(name) {
            return is_free;
        }
        let node = self.node();
        let mut children = node.children().iter().enumerate();
        deep(|| {
            children
                .any(|(index, child)| !node.binders(index).contains(&name) && child.has_free(name))
        })
    }

    /// Sorted, and each once.
    pub fn free_variables(&self) -> Vec<Name> {
        let mut found = Vec::new();
        self.gather_free(&mut FxHashMap::default(), &mut found);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// `bound` counts, for each name, the binders of it that lie above this term.
    fn gather_free(&self, bound: &mut FxHashMap<Name, usize>, found: &mut Vec<Name>) {
        if let Some(names) = self.0.free.names() {
            let is_free = |name: &Name| bound.get(name).is_none_or(|&binders| binders == 0);
            found.extend(names.into_iter().filter(is_free));
            return;
        }
        for (index, child) in self.node().children().iter().enumerate() {
            let binders = self.node().binders(index);
            for &name in binders {
                *bound.entry(name).or_default() += 1;
            }
            deep(|| child.gather_free(bound, found));
            for &name in binders {
                *bound.entry(name).or_default() -= 1;
            }
        }
    }
}
