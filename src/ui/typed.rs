//! The types that `t` shows: of the program as written, and of the state on screen.

use crate::runnable::Runnable;
use crate::source::Diagnostic;
use crate::types::{Checker, Sites};

pub struct ShownTypes {
    pub checker: Checker,
    pub sites: Sites,
}

impl ShownTypes {
    /// Fails if the expression that is stepped has no type, or, outside the λ notation, if a
    /// definition has none.
    pub fn new(program: &Runnable, expression: usize) -> Result<ShownTypes, Diagnostic> {
        let program = program.typable()?;
        let mut checker = Checker::new(program, Default::default())?;
        if let Some(type_error) = checker.first_type_error()
            && !program.style.is_lambda()
        {
            return Err(type_error);
        }
        // Every expression is checked, so that the whole program can be shown with its types.
        for (index, entry) in program.entries.iter().enumerate() {
            if let Err(type_error) = checker.type_of(entry)
                && index == expression
            {
                return Err(type_error);
            }
        }
        Ok(ShownTypes {
            sites: checker.sites(),
            checker,
        })
    }
}
