//! Timers, which send signals.

use std::ffi::c_int;
use std::time::Duration;
use std::{io, mem, ptr};

use super::checked;
use super::signals::{install, on_interrupt};

#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// Runs only while the calling thread has a processor.
    Thread,
}

/// Signals the thread that made it, until it is dropped.
pub struct Timer(pub(super) libc::timer_t);

impl Timer {
    /// Interrupts with `Reason::TimeIsUp`.
    pub fn start(clock: Clock, first: Duration, period: Duration) -> io::Result<Timer> {
        install(libc::SIGALRM, on_interrupt, 0);
        let timer = Timer::idle(clock, libc::SIGALRM)?;
        timer.set(first, period).map(|()| timer)
    }

    pub(super) fn idle(clock: Clock, signal: c_int) -> io::Result<Timer> {
        let clock = match clock {
            Clock::Wall => libc::CLOCK_MONOTONIC,
            Clock::Thread => libc::CLOCK_THREAD_CPUTIME_ID,
        };
        // SAFETY: zero is a valid `sigevent`, and every pointer is to a local.
        unsafe {
            let mut event: libc::sigevent = mem::zeroed();
            event.sigev_notify = libc::SIGEV_THREAD_ID;
            event.sigev_signo = signal;
            event.sigev_notify_thread_id = rustix::thread::gettid().as_raw_pid();
            let mut id = mem::zeroed();
            checked(libc::timer_create(clock, &mut event, &mut id))?;
            Ok(Timer(id))
        }
    }

    /// It is safe in a signal handler.
    pub(super) fn set(&self, first: Duration, period: Duration) -> io::Result<()> {
        let spec = |time: Duration| libc::timespec {
            tv_sec: time.as_secs().min(i32::MAX as u64) as _,
            tv_nsec: time.subsec_nanos().into(),
        };
        let schedule = libc::itimerspec {
            // Zero would disarm it.
            it_value: spec(first.max(Duration::from_nanos(1))),
            it_interval: spec(period),
        };
        // SAFETY: the timer is ours, and the pointer is to a local.
        checked(unsafe { libc::timer_settime(self.0, 0, &schedule, ptr::null_mut()) }).map(drop)
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the timer is ours, and is deleted once.
        unsafe { libc::timer_delete(self.0) };
    }
}
