//! What comes from outside: keys and clicks, signals, and the closing of the terminal.
//!
//! crossterm never leaves its read loop once the terminal has closed. So it reads on a thread of
//! its own, which can be left behind. That thread reads only when asked, since the terminal is at
//! times the shell's or an editor's.

#![expect(clippy::disallowed_methods, reason = "it reads the terminal")]

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use crossterm::event::{self, Event};
use signal_hook::consts::{SIGTERM, TERM_SIGNALS};

/// How long the reader may be overdue before it is asked whether the app must end.
const GRACE: Duration = Duration::from_millis(50);

pub struct Events {
    /// Each is how long to wait for one event.
    requests: Sender<Duration>,
    answers: Receiver<io::Result<Option<Event>>>,
    is_terminated: Arc<AtomicBool>,
    /// By a key such as Ctrl-C, which signals every process on the terminal.
    is_interrupted: Arc<AtomicBool>,
}

/// A closed terminal answers no questions, not even whether it is one. SIGHUP cannot be relied on:
/// it goes to the shell, which may ignore it or not pass it on.
pub fn terminal_is_closed() -> bool {
    !io::stdout().is_terminal()
}

fn read(patience: Duration) -> io::Result<Option<Event>> {
    if event::poll(patience)? {
        event::read().map(Some)
    } else {
        Ok(None)
    }
}

impl Events {
    pub fn listen() -> io::Result<Events> {
        let is_terminated = Arc::new(AtomicBool::new(false));
        let is_interrupted = Arc::new(AtomicBool::new(false));
        for &signal in TERM_SIGNALS {
            let flag = match signal {
                SIGTERM => &is_terminated,
                _ => &is_interrupted,
            };
            signal_hook::flag::register(signal, flag.clone())?;
        }
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGHUP, is_terminated.clone())?;

        let (requests, asked) = channel();
        let (answer, answers) = channel();
        std::thread::Builder::new().spawn(move || {
            for patience in asked {
                _ = answer.send(read(patience));
            }
        })?;
        Ok(Events {
            requests,
            answers,
            is_terminated,
            is_interrupted,
        })
    }

    pub fn must_end(&self) -> bool {
        self.is_terminated.load(Ordering::Relaxed)
            || self.is_interrupted.load(Ordering::Relaxed)
            || terminal_is_closed()
    }

    /// For a Ctrl-C that was meant for another program.
    pub fn forget_interruption(&self) {
        self.is_interrupted.store(false, Ordering::Relaxed);
    }

    /// `None` if nothing comes within `patience`, or if the app must end.
    pub fn next(&self, patience: Duration) -> io::Result<Option<Event>> {
        self.requests.send(patience).map_err(io::Error::other)?;
        loop {
            match self.answers.recv_timeout(patience + GRACE) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) if self.must_end() => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}
