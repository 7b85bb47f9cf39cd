//! Clocks and the calendar.

use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

/// How long this process has had a processor.
pub fn processor_time() -> Duration {
    read(ClockId::ProcessCPUTime)
}

/// The time since some fixed moment, on a clock that never goes back.
pub fn steady_time() -> Duration {
    read(ClockId::Monotonic)
}

fn read(clock: ClockId) -> Duration {
    clock_gettime(clock).try_into().unwrap_or_default()
}

/// The year, month, day, hour, minute and second, in the user's time zone.
pub fn local_time(seconds: i64) -> Option<[i32; 6]> {
    // SAFETY: zero is a valid `tm`, and both pointers are to locals.
    let time = unsafe {
        let mut time: libc::tm = std::mem::zeroed();
        (!libc::localtime_r(&seconds, &mut time).is_null()).then_some(time)?
    };
    let year = time.tm_year.checked_add(1900)?;
    Some([year, time.tm_mon + 1, time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec])
}
