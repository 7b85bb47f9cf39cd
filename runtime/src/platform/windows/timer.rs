//! Timers. One thread keeps them all, and interrupts the program when one is due.

use std::collections::BTreeMap;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, thread};

use windows_sys::Win32::System::Threading::{SetThreadPriority, THREAD_PRIORITY_TIME_CRITICAL};

use super::{checked, clock, signals};
use crate::platform::pending::Reason;

#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// Runs only while the calling thread has a processor.
    Thread,
}

/// Interrupts until it is dropped.
pub struct Timer(u64);

struct Alarm {
    /// Whose processor time it follows, if not the wall clock.
    thread: Option<Arc<OwnedHandle>>,
    due: Duration,
    period: Duration,
    /// It cannot be due before this, in [`clock::steady_time`].
    next_look: Duration,
}

struct Alarms {
    by_number: BTreeMap<u64, Alarm>,
    /// The keeper starts with the first.
    issued: u64,
}

static ALARMS: Mutex<Alarms> = Mutex::new(Alarms { by_number: BTreeMap::new(), issued: 0 });
static CHANGED: Condvar = Condvar::new();

fn alarms() -> MutexGuard<'static, Alarms> {
    ALARMS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Timer {
    /// Interrupts with [`Reason::TimeIsUp`].
    pub fn start(clock: Clock, first: Duration, period: Duration) -> io::Result<Timer> {
        let thread = matches!(clock, Clock::Thread).then(signals::this_thread).transpose()?;
        let next_look = clock::steady_time().saturating_add(first);
        let mut alarm = Alarm { thread, due: first, period, next_look };
        alarm.due = alarm.now().saturating_add(first);
        let mut alarms = alarms();
        if alarms.issued == 0 {
            let keeper = thread::Builder::new().spawn(keep_time)?;
            let priority = THREAD_PRIORITY_TIME_CRITICAL;
            // SAFETY: the handle is open.
            checked(unsafe { SetThreadPriority(keeper.as_raw_handle(), priority) })?;
        }
        alarms.issued += 1;
        let number = alarms.issued;
        alarms.by_number.insert(number, alarm);
        CHANGED.notify_one();
        Ok(Timer(number))
    }
}

impl Drop for Timer {
    /// The keeper interrupts only while it holds the lock, so no interrupt comes after this.
    fn drop(&mut self) {
        alarms().by_number.remove(&self.0);
    }
}

impl Alarm {
    fn now(&self) -> Duration {
        let of_thread = |thread: &Arc<OwnedHandle>| clock::of_thread(thread.as_raw_handle());
        self.thread.as_ref().map_or_else(clock::steady_time, of_thread)
    }

    /// A thread's time passes no faster than the wall clock, so what is left is a safe wait.
    fn look(&mut self) {
        let left = self.due.saturating_sub(self.now());
        if left.is_zero() {
            signals::interrupt(Reason::TimeIsUp);
        }
        self.next_look = clock::steady_time().saturating_add(left.max(self.period));
    }
}

fn keep_time() {
    let mut alarms = alarms();
    loop {
        let now = clock::steady_time();
        alarms.by_number.values_mut().filter(|it| it.next_look <= now).for_each(Alarm::look);
        let next = alarms.by_number.values().map(|alarm| alarm.next_look).min();
        let wait = next.map_or(Duration::MAX, |next| next.saturating_sub(clock::steady_time()));
        alarms = CHANGED.wait_timeout(alarms, wait).unwrap_or_else(PoisonError::into_inner).0;
    }
}
