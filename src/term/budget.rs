//! The time and memory that this thread may use, for work that is too long to wait for its end.
//!
//! A copy or a calculation that finds the budget spent gives up and leaves a wrong result. So
//! whoever sets one must ask [`spent`] before believing anything, and the stepper sets none.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::allocation_count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spent {
    Time(Duration),
    Memory(usize),
    Interrupted,
}

impl fmt::Display for Spent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Spent::Time(time) => {
                write!(
                    f,
                    "no end within the limit of {} seconds; --timeout raises it",
                    time.as_secs_f64()
                )
            }
            Spent::Memory(bytes) if bytes < 1 << 20 => {
                write!(
                    f,
                    "memory use passed the limit of {bytes} bytes; --max-memory raises it"
                )
            }
            Spent::Memory(bytes) => {
                write!(
                    f,
                    "memory use passed the limit of {} MiB; --max-memory raises it",
                    bytes >> 20
                )
            }
            Spent::Interrupted => f.write_str("interrupted"),
        }
    }
}

struct Limits {
    started: Instant,
    time: Duration,
    memory: usize,
    interrupted: Arc<AtomicBool>,
}

impl Limits {
    fn exceeded(&self, bytes: usize) -> Option<Spent> {
        if self.interrupted.load(Ordering::Relaxed) {
            Some(Spent::Interrupted)
        } else if self.started.elapsed() > self.time {
            Some(Spent::Time(self.time))
        } else if bytes.saturating_add(allocation_count::live_bytes()) > self.memory {
            Some(Spent::Memory(self.memory))
        } else {
            None
        }
    }
}

/// How many calls of [`is_spent`] pass between two looks at the clock.
const CALLS_BETWEEN_LOOKS: u32 = 1 << 14;

/// How long a wait goes on between two looks.
const PATIENCE: Duration = Duration::from_millis(20);

thread_local! {
    static LIMITS: RefCell<Option<Limits>> = const { RefCell::new(None) };
    static SPENT: Cell<Option<Spent>> = const { Cell::new(None) };
    static UNTIL_LOOK: Cell<u32> = const { Cell::new(0) };
}

/// The budget holds for as long as this lives.
pub struct Budget(());

impl Budget {
    pub fn grant(time: Duration, memory: usize, interrupted: &Arc<AtomicBool>) -> Budget {
        LIMITS.set(Some(Limits {
            started: Instant::now(),
            time,
            memory,
            interrupted: interrupted.clone(),
        }));
        SPENT.set(None);
        Budget(())
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        LIMITS.set(None);
        SPENT.set(None);
    }
}

/// What has been found to be used up.
#[inline]
pub fn spent() -> Option<Spent> {
    SPENT.get()
}

/// Looks now. `bytes` are in use besides terms.
pub fn look(bytes: usize) -> Option<Spent> {
    let found = LIMITS.with_borrow(|limits| limits.as_ref()?.exceeded(bytes));
    SPENT.set(spent().or(found));
    spent()
}

/// For each node of a long copy. It looks only now and then.
#[inline]
pub fn is_spent(bytes: usize) -> bool {
    let left = UNTIL_LOOK.get();
    if left == 0 {
        UNTIL_LOOK.set(CALLS_BETWEEN_LOOKS);
        look(bytes).is_some()
    } else {
        UNTIL_LOOK.set(left - 1);
        spent().is_some()
    }
}

/// Waits for a message, and does not count the time that this takes. `None` if the sender has gone.
pub fn receive_off_the_clock<T>(receiver: &Receiver<T>) -> Result<Option<T>, Spent> {
    loop {
        let since = Instant::now();
        let received = receiver.recv_timeout(PATIENCE);
        LIMITS.with_borrow_mut(|limits| {
            if let Some(limits) = limits {
                limits.started += since.elapsed();
            }
        });
        if let Some(spent) = look(0) {
            return Err(spent);
        }
        if !matches!(received, Err(RecvTimeoutError::Timeout)) {
            return Ok(received.ok());
        }
    }
}

/// Does work that cannot look for itself on another thread, and leaves it there if the budget runs
/// out.
pub fn awaiting<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Spent> {
    if LIMITS.with_borrow(Option::is_none) {
        return Ok(work());
    }
    if let Some(spent) = look(0) {
        return Err(spent);
    }
    let (sender, receiver) = channel();
    std::thread::spawn(move || sender.send(work()));
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                if let Some(spent) = look(0) {
                    return Err(spent);
                }
            }
            Err(RecvTimeoutError::Disconnected) => return Err(Spent::Interrupted),
        }
    }
}
