//! The programs in the gallery, in the order a course might show them.

use crate::syntax::options_comment;
use crate::term::Notation;

#[derive(Debug)]
pub struct Sample {
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! samples {
    ($($file:literal)*) => {
        pub const SAMPLES: &[Sample] = &[$(Sample {
            file: $file,
            text: include_str!(concat!("../samples/", $file)),
        },)*];
    };
}

samples! {
    "sharing.lam" "overwriting.lam" "copying.lam" "indirection.lam" "orders.lam" "omega.lam"
    "capture.lam" "weak-head.lam" "combinators.lam" "church-arithmetic.lam" "church-if.lam"
    "cyclic-y.lam" "endless-list.lam" "black-hole.lam" "equations.hs" "infinite-list.hs" "fibs.hs"
    "folds.hs" "knot.hs" "lazy-sort.hs" "mutual.l" "stream.l" "first-swap.lam" "two-copies.lam"
    "space-leak.hs" "trimming.l" "let-calculus.lam" "confluence.lam" "full-laziness.lam"
    "lifting.lam" "no-variables.lam" "unification.lam" "occurs-check.lam" "type-error.hs"
    "two-typings.hs" "large-types.l" "countdown.imp" "four-semantics.imp" "approximations.imp"
    "unset.imp" "increment.tm" "busy-beaver.tm" "guessing.tm" "turing-simulator.hs"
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
    pub fn lesson(&self) -> &'static str {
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
