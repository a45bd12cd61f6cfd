//! What the world outside has told this thread's run.
//!
//! Machines do no I/O. A built-in that needs a line of input or the *reply* to a *request* looks it
//! up here. If it is not here yet, the machine waits with a [`Question`], and whoever drives the run
//! finds the answer, writes it down, and resumes the machine. So any number of machines can go over
//! the same ground, and a line is read or a file written only once.
//!
//! Until a journal is begun, the input is at its end and no file may be touched.

use std::cell::RefCell;
use std::fmt;

use rustc_hash::FxHashMap;

use super::allocation_count;

/// The most bytes in a line of input, or in what is read from or written to a file at once.
pub const LONGEST_TEXT: usize = 8 << 20;

/// What a run is given before it starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Surroundings {
    pub arguments: Vec<String>,
    pub seed: u64,
    pub allows_files: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Question {
    /// The line of standard input that has this number, from 0.
    Line(usize),
    /// A request, and its number in the run.
    Request(u32, OutsideRequest),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OutsideRequest {
    File(FileRequest),
    WriteError(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileRequest {
    pub access: FileAccess,
    pub path: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileAccess {
    Read,
    Write,
    Append,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OutsideReply {
    /// With what was read, if anything.
    Done(String),
    NoSuchFile,
    PermissionDenied,
    Failed(String),
    /// The program may not do this, and its run ends for this reason.
    Refused(String),
}

/// What the program is about to do, as in "read a line".
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Question::Line(_) => f.write_str("read a line"),
            Question::Request(_, OutsideRequest::WriteError(_)) => {
                f.write_str("write to standard error")
            }
            Question::Request(_, OutsideRequest::File(request)) => request.fmt(f),
        }
    }
}

impl fmt::Display for FileRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.access {
            FileAccess::Read => "read",
            FileAccess::Write => "write",
            FileAccess::Append => "append to",
        };
        write!(f, "{verb} `{:.200}`", self.path)
    }
}

#[derive(Default)]
struct Journal {
    surroundings: Surroundings,
    /// Each with its line break.
    lines: Vec<String>,
    is_input_over: bool,
    replies: FxHashMap<u32, OutsideReply>,
    /// What it has added to the count of bytes in use.
    bytes: usize,
}

impl Journal {
    /// An endless input must meet the memory limit.
    fn count(&mut self, text: &str) {
        let bytes = text.len() + 64;
        self.bytes += bytes;
        allocation_count::claim(bytes);
    }
}

thread_local! {
    static JOURNAL: RefCell<Option<Journal>> = const { RefCell::new(None) };
}

/// Forgets every answer, for a new run.
pub fn begin(surroundings: Surroundings) {
    let earlier = JOURNAL.replace(Some(Journal {
        surroundings,
        ..Journal::default()
    }));
    allocation_count::release(earlier.map_or(0, |journal| journal.bytes));
}

fn read<T>(look: impl FnOnce(&Journal) -> T) -> Option<T> {
    JOURNAL.with_borrow(|journal| journal.as_ref().map(look))
}

fn write(change: impl FnOnce(&mut Journal)) {
    JOURNAL.with_borrow_mut(|journal| journal.as_mut().map(change));
}

pub fn surroundings() -> Surroundings {
    read(|journal| journal.surroundings.clone()).unwrap_or_default()
}

/// Whether anything has been answered.
pub fn has_entries() -> bool {
    read(|journal| journal.bytes > 0) == Some(true)
}

/// The line with its line break, or an empty text beyond the last. `None` if that is not known yet.
pub fn line(number: usize) -> Option<String> {
    let known = read(|journal| match journal.lines.get(number) {
        Some(line) => Some(line.clone()),
        None => journal.is_input_over.then(String::new),
    });
    known.unwrap_or(Some(String::new()))
}

/// `None` if it has not been carried out yet.
pub fn reply(number: u32, request: &OutsideRequest) -> Option<OutsideReply> {
    if let OutsideRequest::File(file) = request
        && read(|journal| journal.surroundings.allows_files) != Some(true)
    {
        let reason =
            format!("the program wants to {file}, which it may do only with --allow-files");
        return Some(OutsideReply::Refused(reason));
    }
    let known = read(|journal| journal.replies.get(&number).cloned());
    known.unwrap_or(Some(OutsideReply::Done(String::new())))
}

pub fn has_answer(question: &Question) -> bool {
    match question {
        Question::Line(number) => line(*number).is_some(),
        Question::Request(number, request) => reply(*number, request).is_some(),
    }
}

/// The next line of the input. One that has no line break is the last.
pub fn add_line(line: String) {
    write(|journal| {
        journal.is_input_over |= !line.ends_with('\n');
        journal.count(&line);
        journal.lines.push(line);
    });
}

pub fn add_reply(number: u32, reply: OutsideReply) {
    write(|journal| {
        journal.count(match &reply {
            OutsideReply::Done(text) => text,
            _ => "",
        });
        journal.replies.insert(number, reply);
    });
}
