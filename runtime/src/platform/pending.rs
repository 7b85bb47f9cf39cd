//! The interrupt that a handler has noted and the program has yet to obey.

use std::sync::atomic::{AtomicU8, Ordering};

/// A later reason in this list takes the place of an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    TimeIsUp = 1,
    CtrlC = 2,
}

const NONE: u8 = 0;

static PENDING: AtomicU8 = AtomicU8::new(NONE);

#[inline]
pub fn get() -> Option<Reason> {
    match PENDING.load(Ordering::Relaxed) {
        NONE => None,
        reason if reason == Reason::TimeIsUp as u8 => Some(Reason::TimeIsUp),
        _ => Some(Reason::CtrlC),
    }
}

pub fn note(reason: Reason) {
    PENDING.fetch_max(reason as u8, Ordering::Relaxed);
}

/// Forgets `reason`, if it is the one that is pending.
pub fn withdraw(reason: Reason) {
    let _ = PENDING.compare_exchange(reason as u8, NONE, Ordering::Relaxed, Ordering::Relaxed);
}

pub fn clear() {
    PENDING.store(NONE, Ordering::Relaxed);
}
