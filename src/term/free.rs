//! The set of free variables that every term carries, so that a substitution can skip a subterm
//! without looking inside it.

use std::rc::Rc;

use super::Name;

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
    pub fn contains(&self, name: Name) -> Option<bool> {
        match (bit(name), self.late.as_deref()) {
            (0, Some(Late::Listed(names))) => Some(names.contains(&name)),
            (0, Some(Late::TooMany)) => None,
            (bit, _) => Some(self.early & bit != 0),
        }
    }

    /// `None` when the set is too large to say.
    pub fn names(&self) -> Option<Vec<Name>> {
        let bits =
            std::iter::successors(Some(self.early), |bits| Some(bits & bits.wrapping_sub(1)))
                .take_while(|&bits| bits != 0);
        let early = bits.map(|bits| Name::numbered(bits.trailing_zeros()));
        match self.late.as_deref() {
            Some(Late::TooMany) => None,
            Some(Late::Listed(names)) => Some(early.chain(names.iter().copied()).collect()),
            None => Some(early.collect()),
        }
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
            Rc::new(if names.len() > MOST_LISTED {
                Late::TooMany
            } else {
                Late::Listed(names)
            })
        }
    }
}
