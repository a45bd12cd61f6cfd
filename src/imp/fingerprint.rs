//! Phrases and numbers as lists of integers, which a run compares to prove that it loops.

use super::program::{Construct, Phrase};
use crate::term::Integer;

pub fn add_number(n: &Integer, print: &mut Vec<u32>) {
    let (_sign, digits) = n.to_big().to_u32_digits();
    print.extend([u32::from(n.is_negative()), digits.len() as u32]);
    print.extend(digits);
}

/// Each node gives a tag for its construct, and whatever tells two such nodes apart.
pub fn add_phrase(phrase: &Phrase, print: &mut Vec<u32>) {
    let mut pending = vec![phrase];
    while let Some(phrase) = pending.pop() {
        print.extend(match phrase.construct() {
            Construct::Number(_) => [0, 0],
            Construct::Truth(truth) => [1, u32::from(*truth)],
            Construct::Location(name) => [2, name.number()],
            Construct::Operation(operator) => [3, *operator as u32],
            Construct::Not => [4, 0],
            Construct::Skip => [5, 0],
            Construct::Assign(name) => [6, name.number()],
            Construct::Sequence => [7, 0],
            Construct::If => [8, 0],
            Construct::While => [9, 0],
        });
        if let Construct::Number(n) = phrase.construct() {
            add_number(n, print);
        }
        pending.extend(phrase.parts());
    }
}
