//! Paged collections must behave as plain vectors do, whatever happens to their clones.

use proptest::prelude::*;

use super::{PagedStack, PagedVector};
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn every_clone_of_a_stack_keeps_its_items(
        moves in prop::collection::vec((0..900usize, 0..900usize), 1..8),
    ) {
        let mut paged = PagedStack::default();
        let mut plain = Vec::new();
        let mut saved = Vec::new();
        for (round, (pushes, pops)) in moves.into_iter().enumerate() {
            for item in 0..pushes {
                paged.push((round, item));
                plain.push((round, item));
            }
            for _ in 0..pops {
                prop_assert_eq!(paged.pop(), plain.pop());
                prop_assert_eq!(paged.last(), plain.last());
            }
            saved.push((paged.clone(), plain.clone()));
        }
        for (paged, plain) in saved {
            prop_assert!(paged.downwards().eq(plain.iter().rev()));
            let indexed = (0..paged.len()).map(|above| paged.under(above));
            prop_assert!(indexed.eq(plain.iter().rev()));
        }
    }
}

#[test]
fn a_write_to_a_vector_copies_one_page_and_leaves_its_clone_alone() {
    let mut vector = PagedVector::<u64>::default();
    vector.grow_to(100_000);
    let saved = vector.clone();
    vector[50_000] = 1;
    vector[5] = 2;
    assert_eq!((saved[5], vector[5], vector.get(200_000)), (0, 2, None));
    assert_eq!((saved[50_000], vector[50_000]), (0, 1));
    assert!(vector.unshared_bytes() < vector.bytes() / 50);
    drop(saved);
    assert!(vector.unshared_bytes() >= vector.bytes());
}
