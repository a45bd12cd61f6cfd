//! The size of the state over a whole run, in bounded space.

const MOST_GROUPS: usize = 1024;

pub struct Sizes {
    /// The largest size in each group of `stride` states.
    groups: Vec<u64>,
    stride: u64,
    states: u64,
}

impl Sizes {
    pub fn new(first: u64) -> Sizes {
        Sizes {
            groups: vec![first],
            stride: 1,
            states: 1,
        }
    }

    pub fn push(&mut self, size: u64) {
        match self.groups.get_mut((self.states / self.stride) as usize) {
            Some(largest) => *largest = size.max(*largest),
            None => self.groups.push(size),
        }
        self.states += 1;
        if self.groups.len() > MOST_GROUPS {
            self.groups = merged(&self.groups, 2);
            self.stride *= 2;
        }
    }

    /// Forgets the states after `step`.
    pub fn truncate(&mut self, step: u64) {
        self.states = step + 1;
        self.groups.truncate((step / self.stride) as usize + 1);
    }

    /// At most `columns` sizes, and how many states each stands for.
    pub fn chart(&self, columns: usize) -> (Vec<u64>, u64) {
        let together = self.groups.len().div_ceil(columns.max(1));
        (
            merged(&self.groups, together),
            self.stride * together as u64,
        )
    }
}

fn merged(groups: &[u64], together: usize) -> Vec<u64> {
    groups
        .chunks(together)
        .filter_map(|chunk| chunk.iter().copied().max())
        .collect()
}
