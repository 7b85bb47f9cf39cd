//! Stopping a computation from outside, when its time is up or the user presses Ctrl-C.
//!
//! A signal only records the reason. The interpreter and long-running primitives look for it with
//! [`check`]; generated code has no such polls, and is stopped where it stands.

use std::io;
use std::time::Duration;

use crate::memory::error::Limit;
use crate::platform::pending::{self, Reason};
use crate::platform::{self, Timer};
use crate::{Error, Result};

/// Fails if the computation should stop. It keeps failing until [`clear`] is called.
#[inline]
pub fn check() -> Result<()> {
    match pending::get() {
        None => Ok(()),
        Some(Reason::TimeIsUp) => Err(Error::limit(Limit::Time, "ran out of time")),
        Some(Reason::CtrlC) => Err(Error::limit(Limit::Interrupt, "interrupted")),
    }
}

pub fn clear() {
    pending::clear();
}

/// Makes Ctrl-C an interrupt instead of the end of the process.
pub fn catch_ctrl_c() {
    platform::catch_ctrl_c();
}

/// Interrupts the thread that made it once the time has passed, unless it is dropped first. The
/// pending reason belongs to the process, so a process has one deadline at a time.
pub struct Deadline(Option<Timer>);

impl Deadline {
    /// The signal repeats, in case the first finds generated code between two safe places.
    const REPEAT: Duration = Duration::from_millis(5);

    pub fn after(time: Duration) -> io::Result<Deadline> {
        Ok(Deadline(Some(Timer::start(time, Deadline::REPEAT)?)))
    }
}

impl Drop for Deadline {
    fn drop(&mut self) {
        // The timer stops first, or it could note the reason again.
        drop(self.0.take());
        pending::withdraw(Reason::TimeIsUp);
    }
}
