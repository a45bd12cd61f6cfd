//! Deciding whether an expression that comes with no file is a lambda term or Haskell.

use super::{Checking, Input, LoadOptions, load};
use crate::source::ErrorKind;
use crate::syntax::{Module, haskell, lam};
use crate::term::Notation;

impl Input {
    /// Reads it as Haskell if it is no lambda term, or an open one whose names Haskell knows. Gives
    /// what the user should be told.
    pub fn choose_notation(&mut self) -> Option<String> {
        let as_lambda = self.free_names(false);
        if as_lambda.as_ref().is_some_and(|free| free.is_empty()) {
            return None;
        }
        let input = Input {
            notation: Notation::Haskell,
            ..self.clone()
        };
        let options = LoadOptions {
            checking: Checking::Typed,
            ..LoadOptions::default()
        };
        let is_haskell = match (load(&input, &mut input.sources(), options), as_lambda) {
            (Ok(_), _) => true,
            (Err(error), Some(_)) if error.kind == ErrorKind::Type => {
                return Some(format!(
                    "this is read as an open lambda term, since as Haskell it is ill typed: {}",
                    error.message
                ));
            }
            (Err(_), Some(_)) => false,
            // It is wrong in both, so the one that gets further explains why.
            (Err(_), None) => {
                let sources = input.sources();
                let has_books_signs = ["λ", ":="]
                    .iter()
                    .any(|sign| sources.main().text.contains(sign));
                haskell::parse_expression(sources.main(), &Module::default()).is_ok()
                    && !self.parses_as_lambda()
                    && !has_books_signs
            }
        };
        if !is_haskell {
            return None;
        }
        self.notation = Notation::Haskell;
        Some("this is read as Haskell; --lang lam reads it as a lambda term".into())
    }

    fn parses_as_lambda(&self) -> bool {
        lam::parse(self.sources().main(), Default::default()).is_ok()
    }
}
