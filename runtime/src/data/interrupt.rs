//! Stopping a computation from outside, when its time is up or the user presses Ctrl-C.
//!
//! A signal only records the reason. The interpreter and long-running primitives look for it with
//! [`check`]; generated code has no such polls, and is stopped where it stands.

use std::cell::Cell;
use std::io;
use std::time::{Duration, Instant};

use crate::memory::error::Limit;
use crate::platform::pending::{self, Reason};
use crate::platform::{self, Clock, Timer};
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

/// Makes a request to terminate act as Ctrl-C does.
pub fn catch_termination() {
    platform::catch_termination();
}

/// Interrupts the thread that made it once the time has passed, unless it is dropped first. The
/// pending reason belongs to the process, so a process has one deadline at a time.
pub struct Deadline(Option<Timer>);

impl Deadline {
    /// The signal repeats, in case the first finds generated code between two safe places.
    const REPEAT: Duration = Duration::from_millis(5);

    pub fn after(time: Duration) -> io::Result<Deadline> {
        Ok(Deadline(Some(Timer::start(Clock::Wall, time, Deadline::REPEAT)?)))
    }
}

impl Drop for Deadline {
    fn drop(&mut self) {
        // The timer stops first, or it could note the reason again.
        drop(self.0.take());
        pending::withdraw(Reason::TimeIsUp);
    }
}

thread_local! {
    /// The time that counts against this thread although it did not spend it on a processor.
    static CHARGED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    /// The [`work_time`] at which the current [`Allowance`] ends.
    static DUE: Cell<Option<Duration>> = const { Cell::new(None) };
}

/// The clock for time limits, which a busy machine does not move: this thread's processor time,
/// with the time that it has chosen to wait and the work that it has given to other threads.
pub(crate) fn work_time() -> Duration {
    platform::thread_time() + CHARGED.get()
}

/// How long to wait for so much work before the machine is blamed.
pub(crate) fn wall_time(work: Duration) -> Duration {
    work * 20 + Duration::from_secs(30)
}

/// Moves [`work_time`] on.
pub(crate) fn charge(time: Duration) {
    CHARGED.set(CHARGED.get() + time);
    if DUE.get().is_some_and(|due| work_time() >= due) {
        pending::note(Reason::TimeIsUp);
    }
}

/// Does something that blocks at the program's own wish, so that the wait counts against its limit.
pub fn waiting<T>(wait: impl FnOnce() -> T) -> T {
    let Some(due) = DUE.get() else { return wait() };
    let started = Instant::now();
    // Without a timer, the allowance's own wall clock ends the wait.
    let _timer = Timer::start(Clock::Wall, due.saturating_sub(work_time()), Deadline::REPEAT);
    let result = wait();
    charge(started.elapsed());
    result
}

/// Like a [`Deadline`], but in [`work_time`], with a wall clock behind it.
pub(crate) struct Allowance {
    _deadlines: [Deadline; 2],
    /// The end of the allowance that this one is within.
    outer: Option<Duration>,
}

impl Allowance {
    pub fn of(time: Duration) -> io::Result<Allowance> {
        let due = work_time() + time;
        let working = Deadline(Some(Timer::start(Clock::Thread, time, Deadline::REPEAT)?));
        let (deadlines, outer) = ([working, Deadline::after(wall_time(time))?], DUE.get());
        DUE.set(Some(outer.map_or(due, |outer| outer.min(due))));
        Ok(Allowance { _deadlines: deadlines, outer })
    }

    /// Whether the wall clock ran out before the program had had its time.
    pub fn was_starved(&self) -> bool {
        pending::get() == Some(Reason::TimeIsUp) && DUE.get().is_some_and(|due| work_time() < due)
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        // One that outlives its outer allowance must not bring that back.
        DUE.set(DUE.get().and(self.outer));
    }
}
