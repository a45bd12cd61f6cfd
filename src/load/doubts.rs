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
        let texts = [Some(&self.text), self.expression.as_ref()];
        // A longer text was written by a program, and finding them reads it a second time.
        for text in texts
            .into_iter()
            .flatten()
            .filter(|text| text.len() <= LONGEST)
        {
            let sources = Sources::new(&self.name, text);
            let found = lam::doubts(sources.main(), mode, &is_constructor_in_lambda);
            doubts.extend(found.about_tokens);
            if !found.about_names.is_empty() && self.free_names(self.is_in_letters).is_some() {
                doubts.extend(found.about_names);
            }
        }
        doubts.dedup();
        doubts
    }
}
