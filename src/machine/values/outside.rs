//! The built-ins that concern the world outside the program.

use super::builtins::{BuiltInCall, BuiltInResult};
use super::{Obstacle, Seen, Template, Values};
use crate::machine::Status;

impl<S: Values> BuiltInCall<'_, S> {
    pub fn input_line(&self) -> BuiltInResult<S> {
        self.int(0)?;
        Ok(Template::string(""))
    }

    pub fn ask(&self) -> BuiltInResult<S> {
        let text = match self.value(1)? {
            Seen::Data(request, _) if request.name.as_str() == "Seed" => "0",
            Seen::Data(request, _) if !request.name.as_str().ends_with("File") => "",
            _ => {
                let reason = "a program touches no file without --allow-files";
                return Err(Obstacle::Halt(Status::Error, reason.into()));
            }
        };
        Ok(Template::tuple([Template::int(0), Template::string(text)]))
    }

    pub fn trace(&self) -> BuiltInResult<S> {
        self.string(0, 10_000)?;
        Ok(self.argument(1))
    }
}
