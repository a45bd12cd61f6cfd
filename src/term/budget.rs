//! The time and memory that this thread may use, for work that is too long to wait for its end.
//!
//! A copy or a calculation that finds the budget spent gives up and leaves a wrong result. So whoever
//! sets one must ask [`spent`] before believing anything, and the stepper sets none.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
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
            Spent::Memory(bytes @ ..0x10_0000) => {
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

struct Terms {
    started: Instant,
    time: Duration,
    memory: usize,
    interrupted: Arc<AtomicBool>,
}

thread_local! {
    static TERMS: RefCell<Option<Terms>> = const { RefCell::new(None) };
    static SPENT: Cell<Option<Spent>> = const { Cell::new(None) };
    static UNTIL_LOOK: Cell<u32> = const { Cell::new(0) };
}

/// The budget holds for as long as this lives.
pub struct Budget(());

impl Budget {
    pub fn grant(time: Duration, memory: usize, interrupted: &Arc<AtomicBool>) -> Budget {
        TERMS.set(Some(Terms {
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
        TERMS.set(None);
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
    let found = TERMS.with_borrow(|terms| match terms.as_ref()? {
        Terms { interrupted, .. } if interrupted.load(Ordering::Relaxed) => {
            Some(Spent::Interrupted)
        }
        Terms { started, time, .. } if started.elapsed() > *time => Some(Spent::Time(*time)),
        Terms { memory, .. } => (bytes.saturating_add(allocation_count::live_bytes()) > *memory)
            .then_some(Spent::Memory(*memory)),
    });
    SPENT.set(spent().or(found));
    spent()
}

/// For each node of a long copy. It looks only now and then.
#[inline]
pub fn is_spent(bytes: usize) -> bool {
    let left = UNTIL_LOOK.get();
    UNTIL_LOOK.set(left.checked_sub(1).unwrap_or(1 << 14));
    if left == 0 { look(bytes) } else { spent() }.is_some()
}

/// Does work that cannot look for itself on another thread, and leaves it there if the budget runs out.
pub fn awaiting<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Spent> {
    if TERMS.with_borrow(Option::is_none) {
        return Ok(work());
    }
    look(0).map_or(Ok(()), Err)?;
    let (sender, receiver) = channel();
    std::thread::spawn(move || sender.send(work()));
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => look(0).map_or(Ok(()), Err)?,
            Err(RecvTimeoutError::Disconnected) => return Err(Spent::Interrupted),
        }
    }
}
