//! Clocks and the calendar.

use std::os::unix::thread::JoinHandleExt;
use std::thread::JoinHandle;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

/// How long this process has had a processor.
pub fn processor_time() -> Duration {
    read(ClockId::ProcessCPUTime)
}

/// How long this thread has had a processor.
pub fn thread_time() -> Duration {
    read(ClockId::ThreadCPUTime)
}

/// How long another thread has had a processor, or zero if it has ended.
pub fn time_of_thread(thread: &JoinHandle<()>) -> Duration {
    // SAFETY: the handle keeps the thread's id valid.
    read_other(|clock| unsafe { libc::pthread_getcpuclockid(thread.as_pthread_t(), clock) })
}

/// Reads the clock that `find` names, if it returns zero.
pub(super) fn read_other(find: impl FnOnce(&mut libc::clockid_t) -> libc::c_int) -> Duration {
    let (mut clock, mut time) = (0, libc::timespec { tv_sec: 0, tv_nsec: 0 });
    if find(&mut clock) == 0 {
        // SAFETY: the pointer is to a local.
        unsafe { libc::clock_gettime(clock, &mut time) };
    }
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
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
