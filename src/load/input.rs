//! A user's text, and how to read it.

use std::path::PathBuf;
use std::sync::Arc;

use super::ModuleFinder;
use crate::source::Sources;
use crate::term::Notation;

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub text: String,
    pub notation: Notation,
    /// The file that the text is from, beside which its imports are looked for.
    pub path: Option<PathBuf>,
    /// Without one, only the library can be imported.
    pub finder: Option<Arc<dyn ModuleFinder>>,
    /// To evaluate in the text's scope, in place of its own expressions or its `main`.
    pub expression: Option<String>,
    /// The text was given as an expression, so in Haskell it need not be a module.
    pub is_expression: bool,
    /// In `.lam`: whether `fx` is `f x`, and whether arrows stand between the expressions.
    pub is_in_letters: bool,
    pub is_worked: bool,
    /// The state that an IMP program starts from, or the tape of a Turing machine. `expression`
    /// replaces it.
    pub start: String,
}

impl Input {
    pub fn new(name: &str, text: &str, notation: Notation) -> Input {
        Input {
            name: name.into(),
            text: text.into(),
            notation,
            path: None,
            finder: None,
            expression: None,
            is_expression: false,
            is_in_letters: false,
            is_worked: false,
            start: String::new(),
        }
    }

    pub fn sources(&self) -> Sources {
        Sources::new(&self.name, &self.text)
    }
}
