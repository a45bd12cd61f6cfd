//! The programs in the gallery, as lessons in the order that a course meets them.

use std::ops::Range;

use crate::syntax::options_comment;
use crate::term::Notation;

#[derive(Debug)]
pub struct Sample {
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! lessons {
    ($($title:literal: $($file:literal)*,)*) => {
        /// Lesson after lesson.
        pub const SAMPLES: &[Sample] = &[$($(Sample {
            file: $file,
            text: include_str!(concat!("../samples/", $file)),
        },)*)*];

        /// The title of each lesson, and how many samples it has.
        const LESSONS: &[(&str, usize)] = &[$(($title, [$($file),*].len()),)*];
    };
}

lessons! {
    "First steps in Haskell":
        "square.hs" "recursion.hs" "insertion.hs" "equations.hs" "comprehension.hs",
    "Lazy lists":
        "infinite-list.hs" "lazy-sort.hs" "sieve.hs" "fibs.hs" "folds.hs" "knot.hs",
    "Classes and monads":
        "shapes.hs" "maybe-chain.hs" "state.hs" "parser.hs",
    "The lambda calculus":
        "capture.lam" "combinators.lam" "omega.lam" "church-arithmetic.lam",
    "Orders of evaluation":
        "orders.lam" "confluence.lam" "weak-head.lam" "church-if.lam",
    "Graph reduction":
        "sharing.lam" "copying.lam" "overwriting.lam" "indirection.lam" "let-calculus.lam",
    "Recursion as a cycle":
        "endless-list.lam" "cyclic-y.lam" "black-hole.lam",
    "Types":
        "type-error.hs" "unification.lam" "occurs-check.lam" "two-typings.hs" "large-types.l",
    "Compiling, and L":
        "mutual.l" "stream.l" "lifting.lam" "full-laziness.lam" "no-variables.lam",
    "The heap and its leaks":
        "first-swap.lam" "two-copies.lam" "space-leak.hs" "trimming.l",
    "Imperative semantics":
        "countdown.imp" "unset.imp" "proof-tree.imp" "four-semantics.imp" "approximations.imp",
    "Turing machines":
        "increment.tm" "busy-beaver.tm" "guessing.tm" "turing-simulator.hs",
}

/// Samples on one subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lesson(usize);

impl Lesson {
    const LAST: Lesson = Lesson(LESSONS.len() - 1);

    pub fn all() -> impl Iterator<Item = Lesson> {
        (0..LESSONS.len()).map(Lesson)
    }

    /// That of a place in [`SAMPLES`].
    pub fn of(sample: usize) -> Lesson {
        let found = Lesson::all().find(|lesson| lesson.samples().contains(&sample));
        found.unwrap_or(Lesson::LAST)
    }

    /// From 1.
    pub fn number(self) -> usize {
        self.0 + 1
    }

    pub fn title(self) -> &'static str {
        let (title, _) = LESSONS[self.0];
        title
    }

    /// Its places in [`SAMPLES`].
    pub fn samples(self) -> Range<usize> {
        let start = LESSONS[..self.0].iter().map(|(_, size)| size).sum();
        let (_, size) = LESSONS[self.0];
        start..start + size
    }

    /// Stops at the first lesson, as [`Lesson::later`] does at the last.
    pub fn earlier(self, by: usize) -> Lesson {
        Lesson(self.0.saturating_sub(by))
    }

    pub fn later(self, by: usize) -> Lesson {
        Lesson(self.0.saturating_add(by).min(Lesson::LAST.0))
    }
}

impl Sample {
    /// By its name, with or without the extension.
    pub fn named(name: &str) -> Option<&'static Sample> {
        SAMPLES
            .iter()
            .find(|sample| sample.file == name || sample.name() == name)
    }

    pub fn notation(&self) -> Notation {
        Notation::of_extension(self.file.rsplit('.').next().unwrap_or_default())
    }

    pub fn name(&self) -> &'static str {
        self.file.split('.').next().unwrap_or(self.file)
    }

    /// What it teaches: its first comment that is not the options.
    pub fn summary(&self) -> &'static str {
        let lines = self
            .text
            .lines()
            .skip(usize::from(options_comment(self.text).is_some()));
        lines
            .filter_map(|line| line.strip_prefix("-- "))
            .next()
            .unwrap_or_default()
    }
}
