//! The lines of standard input, for a program that reads them.
//!
//! A thread does the reading, so that Ctrl-C is heard meanwhile. It is started by the first read,
//! and reads only when more is wanted.

#![expect(clippy::disallowed_methods, reason = "it reads standard input")]

use std::collections::VecDeque;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::machine::{End, Status};
use crate::term::budget;
use crate::term::journal::LONGEST_TEXT;

const CHUNK: usize = 1 << 16;

#[derive(Default)]
pub struct StandardInput {
    reader: Option<Reader>,
    /// What has been read and not yet given out.
    unread: VecDeque<u8>,
    is_over: bool,
}

struct Reader {
    wants: Sender<()>,
    /// An empty one is the end of the input.
    chunks: Receiver<Vec<u8>>,
}

impl Reader {
    fn start() -> Reader {
        let (wants, wanted) = channel();
        let (sender, chunks) = channel();
        let read = move || while wanted.recv().is_ok() && sender.send(next_chunk()).is_ok() {};
        // Without a thread, the input is at its end.
        _ = std::thread::Builder::new().name("input".into()).spawn(read);
        Reader { wants, chunks }
    }
}

/// An input that cannot be read is at its end.
fn next_chunk() -> Vec<u8> {
    let mut chunk = vec![0; CHUNK];
    loop {
        match io::stdin().read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            read => {
                chunk.truncate(read.unwrap_or(0));
                return chunk;
            }
        }
    }
}

impl StandardInput {
    pub fn is_terminal(&self) -> bool {
        io::stdin().is_terminal()
    }

    /// Whether the next line can be had without waiting.
    pub fn is_ready(&self) -> bool {
        self.is_over || self.unread.contains(&b'\n')
    }

    /// With its line break, unless it is the last. At the end it is empty.
    pub fn next_line(&mut self) -> Result<String, End> {
        while !self.is_ready() {
            if self.unread.len() > LONGEST_TEXT {
                return Err(End::new(
                    Status::Limit,
                    "a line of the input is longer than the limit of 8 MiB",
                ));
            }
            let reader = self.reader.get_or_insert_with(Reader::start);
            _ = reader.wants.send(());
            let chunk = budget::receive_off_the_clock(&reader.chunks)?.unwrap_or_default();
            self.is_over = chunk.is_empty();
            self.unread.extend(chunk);
        }
        let line_break = self.unread.iter().position(|&byte| byte == b'\n');
        let length = line_break.map_or(self.unread.len(), |place| place + 1);
        let line: Vec<u8> = self.unread.drain(..length).collect();
        Ok(String::from_utf8_lossy(&line).into_owned())
    }
}
