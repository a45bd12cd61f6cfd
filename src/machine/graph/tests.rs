//! What the graph does only when it is large must not change what it means or shows.

use proptest::prelude::*;

use super::numbers::{NumberReader, NumberWriter};
use crate::machine::Run;
use crate::scene::Request;
use crate::testing::{DECLARATIONS, program, rich_term, seeded, strategy};

/// The result, and how many nodes were written on the way.
fn finished(text: &str, name: &str) -> (String, usize) {
    let program = program(text);
    let mut run = Run::new(strategy(name).start(&program, &program.entries[0], Default::default()));
    let effort = std::iter::from_fn(|| run.step())
        .map(|event| event.effort)
        .sum();
    (run.machine().answer(1 << 28).unwrap().result, effort)
}

/// `link` is one binding, with `#` for its own number and `@` for the one before.
fn chain(link: &str, length: usize) -> String {
    let numbered = |i: usize| {
        link.replace('#', &(i + 1).to_string())
            .replace('@', &i.to_string())
    };
    let links: String = (0..length).map(numbered).collect();
    format!("\\z. let x0 = 0 in {links} \\y. y z x{length}")
}

#[test]
fn a_long_chain_of_lets_gives_what_a_tree_gives_for_the_cost_of_a_few_copies() {
    for link in [
        "let x# = x@ + 1 in ",
        "let x# = x@ in ",
        "let x# = (let t = x@ in succ t) in ",
        "let f = \\a. (let b = a + 1 in b) in let x# = f x@ in ",
        "letrec f = \\n. if n == 0 then x@ else f (n - 1) in let x# = f 1 + 1 in ",
        "letrec x# = x@ in ",
    ] {
        let (expected, _) = finished(&chain(link, 1100), "normal");
        for name in ["graph", "graph-applicative", "graph-full"] {
            let (result, effort) = finished(&chain(link, 1100), name);
            assert_eq!(result, expected, "{name}: {link}");
            assert!(effort < 100 * 1100, "{name}: {link}: {effort}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_graph_that_is_packed_at_every_step_shows_the_same(text in rich_term()) {
        let program = program(&format!("{DECLARATIONS}{text}"));
        let mut plain = strategy("graph").start(&program, &program.entries[0], Default::default());
        plain.name_shared_parts();
        let mut packed = plain.fork();
        let request = Request::with_budget(200);
        for _ in 0..20 {
            packed.pack();
            packed = packed.fork();
            prop_assert_eq!(packed.scene(&request), plain.scene(&request));
            prop_assert_eq!(packed.step().is_some(), plain.step().is_some());
        }
    }
}

#[test]
fn numbers_are_read_as_they_were_written() {
    let numbers = [0, -1, 63, 64, -65, 1 << 40, i64::MAX, i64::MIN];
    let mut writer = NumberWriter::default();
    for number in numbers {
        writer.write(number);
    }
    let bytes = writer.finish();
    let mut reader = NumberReader::new(&bytes);
    assert_eq!(numbers.map(|_| reader.read()), numbers);
}
