//! The types that `t` shows: of the program as written, and of the state on screen.

use crate::runnable::Runnable;
use crate::source::Diagnostic;
use crate::types::{Checker, Sites};

pub struct ShownTypes {
    pub checker: Checker,
    pub sites: Sites,
}

impl ShownTypes {
    pub fn new(program: &Runnable, expression: usize) -> Result<ShownTypes, Diagnostic> {
        let program = program.typable()?;
        let mut checker = Checker::new(program, Default::default())?;
        checker
            .first_type_error()
            .filter(|_| !program.style.is_lambda())
            .map_or(Ok(()), Err)?;
        for (index, entry) in program.entries.iter().enumerate() {
            checker
                .expression(&entry.term)
                .map(|_| ())
                .or_else(|mistake| {
                    if index == expression {
                        Err(mistake)
                    } else {
                        Ok(())
                    }
                })?;
        }
        Ok(ShownTypes {
            sites: checker.sites(),
            checker,
        })
    }
}
