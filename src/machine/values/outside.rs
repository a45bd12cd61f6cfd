//! The built-ins that concern the world outside the program. They only read the [`journal`].

use std::rc::Rc;

use super::builtins::{BuiltInCall, BuiltInResult, error};
use super::{Obstacle, Seen, Template, Values};
use crate::machine::Status;
use crate::term::journal::{
    self, FileAccess, FileRequest, LONGEST_TEXT, OutsideReply, OutsideRequest, Question,
};

/// A traced line is cut off here, since the string may be endless.
const LONGEST_TRACE: usize = 10_000;

/// Text that a terminal would show beside the program's output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Aside {
    pub channel: Channel,
    pub text: Rc<str>,
}

/// A line or a request comes with its number, since a tree may evaluate it many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    Input(usize),
    Error(u32),
    Trace,
}

impl<R> Template<R> {
    fn with_aside(self, channel: Channel, text: &str) -> Template<R> {
        let text = text.into();
        Template::Aside(Box::new((Aside { channel, text }, self)))
    }

    #[inline]
    pub fn aside(&self) -> Option<Aside> {
        match self {
            Template::Aside(both) => Some(both.0.clone()),
            _ => None,
        }
    }
}

impl<S: Values> BuiltInCall<'_, S> {
    pub fn input_line(&self) -> BuiltInResult<S> {
        let number = self.serial_number()? as usize;
        match journal::line(number) {
            Some(line) => Ok(Template::string(&line).with_aside(Channel::Input(number), &line)),
            None => Err(Obstacle::Asks(Box::new(Question::Line(number)))),
        }
    }

    /// `ask n request path text  →  (code, text)`
    pub fn ask(&self) -> BuiltInResult<S> {
        let number = self.serial_number()?;
        let seen = self.value(1)?;
        let name = match &seen {
            Seen::Data(constructor, _) => constructor.name.as_str(),
            _ => "",
        };
        let request = match name {
            "ReadFile" => self.file_request(FileAccess::Read)?,
            "WriteFile" => self.file_request(FileAccess::Write)?,
            "AppendFile" => self.file_request(FileAccess::Append)?,
            "WriteError" => OutsideRequest::WriteError(self.whole_string(3)?),
            "Arguments" => {
                let arguments = journal::surroundings().arguments;
                let joined: String = arguments.iter().map(|one| format!("{one}\0")).collect();
                return result_of(OutsideReply::Done(joined));
            }
            "Seed" => {
                return result_of(OutsideReply::Done(journal::surroundings().seed.to_string()));
            }
            _ => return Err(self.wrong(1, "a request", &seen)),
        };
        match (journal::reply(number, &request), request) {
            (None, request) => Err(Obstacle::Asks(Box::new(Question::Request(number, request)))),
            (Some(reply), OutsideRequest::File(_)) => result_of(reply),
            (Some(reply), OutsideRequest::WriteError(text)) => {
                Ok(result_of(reply)?.with_aside(Channel::Error(number), &text))
            }
        }
    }

    /// `trace text x  →  x`
    pub fn trace(&self) -> BuiltInResult<S> {
        let line = self.string(0, LONGEST_TRACE)? + "\n";
        Ok(self.argument(1).with_aside(Channel::Trace, &line))
    }

    fn serial_number(&self) -> Result<u32, Obstacle> {
        let number = self.int(0)?.to_u32();
        number.ok_or_else(|| {
            error(format!(
                "`{}` counts from 0, and below 2^32",
                self.prim.name()
            ))
        })
    }

    fn file_request(&self, access: FileAccess) -> Result<OutsideRequest, Obstacle> {
        Ok(OutsideRequest::File(FileRequest {
            access,
            path: self.whole_string(2)?,
            text: self.whole_string(3)?,
        }))
    }

    fn whole_string(&self, position: usize) -> Result<String, Obstacle> {
        let text = self.string(position, LONGEST_TEXT + 1)?;
        if text.len() > LONGEST_TEXT {
            let reason = "this text is longer than the limit of 8 MiB for one write";
            return Err(Obstacle::Halt(Status::Limit, reason.into()));
        }
        Ok(text)
    }
}

/// A refusal is not the program's to catch.
fn result_of<R>(reply: OutsideReply) -> Result<Template<R>, Obstacle> {
    let (code, text) = match &reply {
        OutsideReply::Done(text) => (0, text.as_str()),
        OutsideReply::NoSuchFile => (1, "No such file or directory"),
        OutsideReply::PermissionDenied => (2, "Permission denied"),
        OutsideReply::Failed(description) => (3, description.as_str()),
        OutsideReply::Refused(reason) => return Err(Obstacle::Halt(Status::Error, reason.clone())),
    };
    Ok(Template::tuple([
        Template::int(code),
        Template::string(text),
    ]))
}
