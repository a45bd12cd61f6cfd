//! Notes on a `.lam` text that has two likely readings.

use super::Input;
use super::letters::LONGEST;
use crate::resolve::is_constructor_in_lambda;
use crate::source::Sources;
use crate::syntax::lam;

impl Input {
    /// Those of the text, and of the expression that is given with it.
    pub fn lambda_doubts(&self) -> Vec<String> {
        let mode = lam::LexingMode {
            is_known: Some(&is_constructor_in_lambda),
            is_worked: self.is_worked,
            ..lam::LexingMode::default()
        };
        let mut doubts = Vec::new();
        for text in [Some(&self.text), self.expression.as_ref()]
            .into_iter()
            .flatten()
        {
            // A longer text was written by a program, and finding them reads it a second time.
            if text.len() <= LONGEST {
                let sources = Sources::new(&self.name, text);
                doubts.extend(lam::doubts(sources.main(), mode, &is_constructor_in_lambda));
            }
        }
        doubts.dedup();
        doubts
    }
}
